//! A job starts after its release and the jobs that it comes after, and passes its stages in order.

use super::{Checker, ViolationKind};
use crate::shop::{Job, Ticks, Time};
use crate::wording::quoted;

impl Checker<'_> {
    /// Returns when each job ends, as far as it is placed.
    pub(super) fn check_routes(&mut self) -> Vec<Ticks> {
        let shop = self.shop;
        let mut ends = vec![0; shop.jobs.len()];
        for &index in &shop.precedence_order {
            let job = &shop.jobs[index];
            let mut last: Option<(usize, Ticks)> = None;
            for op in job.ops.clone() {
                let Some(slot) = (self.slot)(op) else { continue };
                if slot.start < job.release {
                    let limit = if job.release > 0 { "its release at" } else { "time" };
                    let problem = format!("starts at {}, before {limit} {}", Time(slot.start), Time(job.release));
                    self.report(ViolationKind::Release, op, problem);
                }
                match last {
                    Some((before, end)) => self.check_arrival(op, slot.start, before, end),
                    None => self.check_predecessors(op, slot.start, job, &ends),
                }
                last = Some((op, slot.end));
            }
            let ready = job.after.iter().map(|&before| ends[before]).fold(job.release, Ticks::max);
            ends[index] = last.map_or(ready, |(_, end)| end);
        }
        ends
    }

    /// `before` is the job's last placed operation before `op`, and ends at `end`.
    fn check_arrival(&mut self, op: usize, start: Ticks, before: usize, end: Ticks) {
        let stage = self.shop.stage_of(before);
        // Across an operation with no slot, a leave that was filled in is only a guess.
        let leave = if before + 1 == op { self.leave(before, end) } else { end };
        let arrival = if self.has_started(op) { end } else { leave + stage.transport };
        if start < arrival {
            let way = match stage.transport {
                0 if leave > end => "leaves",
                0 => "ends at",
                _ => "arrives by transport from",
            };
            let problem = format!(
                "starts at {}, before it {way} stage {} at {}",
                Time(start),
                quoted(&stage.name),
                Time(arrival)
            );
            self.report(ViolationKind::StageOrder, op, problem);
        }
    }

    fn check_predecessors(&mut self, op: usize, start: Ticks, job: &Job, ends: &[Ticks]) {
        for &before in job.after.iter().filter(|&&before| start < ends[before]) {
            let name = quoted(&self.shop.jobs[before].name);
            let end = Time(ends[before]);
            let problem = format!("starts at {}, before job {name}, which it comes after, ends at {end}", Time(start));
            self.report(ViolationKind::Precedence, op, problem);
        }
    }
}
