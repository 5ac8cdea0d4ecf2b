//! One agent's problem: the windows that each of its operations could take, and its closed-form answer.

use super::coalition::Board;
use crate::schedule::Slot;
use crate::shop::{FOREVER, Shop, Ticks, Time};
use crate::timing::StartRange;
use std::cmp::Reverse;
use std::fmt::Write;
use std::ops::Range;

/// Idle time of a machine in which an operation could run, its changeovers allowed for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub machine: usize,
    /// Since when the machine would stand idle.
    pub opens: Ticks,
    pub starts: StartRange,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub op: usize,
    pub transport_before: Ticks,
    /// In the best placement it ends no later than this.
    pub latest_end: Ticks,
    windows: Range<usize>,
}

/// Filled again for every bid, so that bidding allocates nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Request {
    pub job: usize,
    pub ready: Ticks,
    pub steps: Vec<Step>,
    windows: Vec<Window>,
}

impl Window {
    /// The earliest run in this window of a job that is there at `arrival`.
    #[inline]
    pub fn slot(&self, arrival: Ticks) -> Option<Slot> {
        let start = arrival.max(self.starts.earliest);
        (start <= self.starts.latest).then_some(Slot { machine: self.machine, start, end: start + self.starts.elapsed })
    }

    /// Among windows that tie the smallest wins: the least idle time, then the first machine in the file.
    #[inline]
    pub fn preference(&self) -> (Reverse<Ticks>, usize) {
        (Reverse(self.opens), self.machine)
    }
}

impl Request {
    pub fn fill(&mut self, shop: &Shop, board: &Board, job: usize, ready: Ticks) {
        (self.job, self.ready) = (job, ready);
        self.steps.clear();
        self.windows.clear();
        // The job reaches each stage between these two times, whichever machines it takes.
        let (mut soonest, mut latest, mut transport_before) = (ready, ready, 0);
        for op in shop.jobs[job].ops.clone() {
            let first = self.windows.len();
            let mut latest_end = 0;
            for machine in shop.stage_of(op).machines.clone() {
                let Some(elapsed) = shop.duration(op, machine) else { continue };
                if board.offers_gaps {
                    self.add_idle_windows(shop, board, op, machine, soonest..latest);
                } else {
                    let opens = board.machines[machine].end;
                    self.windows.push(Window {
                        machine,
                        opens,
                        starts: StartRange { earliest: opens, latest: FOREVER, elapsed },
                    });
                }
                latest_end =
                    latest_end.max(self.windows.last().and_then(|last| last.slot(latest)).map_or(0, |slot| slot.end));
            }
            self.steps.push(Step { op, transport_before, latest_end, windows: first..self.windows.len() });
            transport_before = shop.transport_after(op);
            (soonest, latest) = (soonest + shop.ops[op].time + transport_before, latest_end + transport_before);
        }
    }

    /// Adds the windows of `machine`, up to the first that suits even the latest arrival.
    fn add_idle_windows(&mut self, shop: &Shop, board: &Board, op: usize, machine: usize, arrival: Range<Ticks>) {
        let queue = &board.queues[machine];
        let calendar = &shop.machines[machine].calendar;
        for position in queue.partition_point(|(_, slot)| slot.start <= arrival.start)..=queue.len() {
            let (before, next) = (position.checked_sub(1).map(|before| queue[before]), queue.get(position));
            let free = before.map_or(shop.machines[machine].initial.end, |(_, slot)| slot.end);
            if next.is_some_and(|(_, slot)| slot.start - free < shop.ops[op].time) {
                continue;
            }
            let end_by = next.map(|&(next, slot)| match shop.changeover(machine, Some(shop.job_of(op).family), next) {
                0 => slot.start,
                changeover => calendar.advance(free, calendar.work_between(free, slot.start) - changeover),
            });
            let previous =
                before.map_or(shop.machines[machine].initial, |(before, slot)| shop.left_by(before, slot.end));
            let opens = shop.set_up_at(op, machine, previous);
            for mut starts in shop.start_ranges(op, machine, opens.max(arrival.start)) {
                starts.latest = starts.latest.min(end_by.map_or(FOREVER, |end| end - starts.elapsed));
                if starts.latest < starts.earliest {
                    break;
                }
                self.windows.push(Window { machine, opens, starts });
                if starts.latest >= arrival.end {
                    return;
                }
            }
        }
    }

    pub fn windows(&self, step: &Step) -> &[Window] {
        &self.windows[step.windows.clone()]
    }

    /// The closed form: each operation in turn takes the window in which it ends first. Returns the job's end.
    #[inline]
    pub fn earliest_fit(&self, mut placed: impl FnMut(Slot)) -> Ticks {
        self.steps.iter().fold(self.ready, |clock, step| {
            let fits = self
                .windows(step)
                .iter()
                .filter_map(|window| Some((window.slot(clock + step.transport_before)?, window)));
            let (slot, _) = fits
                .min_by_key(|(slot, window)| (slot.end, window.preference()))
                .expect("every operation has a machine, and every machine a window for the latest arrival");
            placed(slot);
            slot.end
        })
    }

    /// The exact times of a choice of one window a step, or `None` where a window closes too soon.
    pub fn follow(&self, choice: &[usize]) -> Option<Vec<Slot>> {
        let mut clock = self.ready;
        let timed = self.steps.iter().zip(choice).map(|(step, &window)| {
            self.windows(step)[window].slot(clock + step.transport_before).inspect(|slot| clock = slot.end)
        });
        timed.collect()
    }

    /// The model's data, for a person.
    pub fn describe(&self, shop: &Shop) -> String {
        let mut text = format!("the job is ready at {}", Time(self.ready));
        for step in &self.steps {
            let _ = write!(text, "\n  {}, after transport of {}:", shop.describe(step.op), Time(step.transport_before));
            for Window { machine, starts, .. } in self.windows(step) {
                let name = crate::wording::quoted(&shop.machines[*machine].name);
                let _ = write!(text, "\n    {name}: T = {}, t = {}", Time(starts.earliest), Time(starts.elapsed));
                if starts.latest < FOREVER {
                    let _ = write!(text, ", start by {}", Time(starts.latest));
                }
            }
        }
        text
    }
}
