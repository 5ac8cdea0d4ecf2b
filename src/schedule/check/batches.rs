//! `batch`: the jobs that a machine starts together end together, are of one family, and fit.

use super::{Checker, Timetable, ViolationKind, Work};
use crate::shop::{Millionths, Time};
use crate::wording::{listed, quoted};

impl Checker<'_> {
    pub(super) fn check_batches(&mut self, timetable: &Timetable) {
        for stage in &self.shop.stages {
            let Some(capacity) = stage.batch else { continue };
            for machine in stage.machines.clone() {
                for batch in timetable.turns(self.shop, machine) {
                    if !batch.iter().all(|work| self.has_started(work.op)) {
                        self.check_batch(machine, batch, capacity);
                    }
                }
            }
        }
    }

    fn check_batch(&mut self, machine: usize, batch: &[Work], capacity: i64) {
        let shop = self.shop;
        let Some((last, others)) = batch.split_last() else { return };
        let shares = || format!("shares a batch on {} at {}", quoted(&shop.machines[machine].name), Time(last.start));
        let family = |work: &Work| &shop.spec.jobs[shop.ops[work.op].job].family;
        for work in others {
            let with_last = format!("{} with job {}", shares(), self.job_name(last.op));
            if work.end != last.end {
                let problem = format!("{with_last}, but ends at {} and not at {}", Time(work.end), Time(last.end));
                self.report(ViolationKind::Batch, work.op, problem);
            }
            if family(work) != family(last) {
                self.report(ViolationKind::Batch, work.op, format!("{with_last}, which is not of its family"));
            }
        }
        let size = batch.iter().map(|work| shop.job_of(work.op).size).fold(0, i64::saturating_add);
        if size > capacity {
            let problem = format!(
                "{} with {}: their sizes add up to {}, and a batch holds {}",
                shares(),
                listed(others.iter().map(|work| self.job_name(work.op))),
                Millionths(size),
                Millionths(capacity)
            );
            self.report(ViolationKind::Batch, last.op, problem);
        }
    }
}
