//! Among plans that are equally good, finds one that moves little.

use crate::Schedule;
use crate::run::Watch;
use crate::schedule::{Placed, Slot};
use crate::shop::{Score, Shop, Ticks};
use crate::timing::{Decoder, Reorder, Step};

/// Operations that settling may time in all.
const EFFORT: usize = 40_000_000;

/// Of two schedules that end equal, the one that comes from `mended` wins.
pub(super) fn settle(
    shop: &Shop,
    planned: &Placed,
    mended: Option<Schedule>,
    found: Schedule,
    watch: Watch,
) -> Schedule {
    let mut goal = mended.as_ref().map_or(found.score, |mended| mended.score.min(found.score));
    if !shop.old_places.is_empty() {
        // Where moving counts in the score, only the objective must be reached first.
        goal.moved = u32::MAX;
    }
    let settled = |start| Settler::new(shop, planned, start, goal).run(watch);
    let from_mended = mended.map(settled);
    let from_found = settled(found);
    from_mended.filter(|from_mended| from_mended.0 <= from_found.0).unwrap_or(from_found).1
}

/// Smaller is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rating {
    score: Score,
    moved: usize,
    distance: i128,
    /// How many of the moved operations have another machine.
    reassigned: usize,
}

struct Settler<'a> {
    shop: &'a Shop,
    planned: &'a Placed,
    goal: Score,
    /// Those of the best schedule, in the order of their starts, except during an attempt.
    steps: Vec<Step>,
    decoder: Decoder<'a>,
    reorder: Reorder,
    best: Schedule,
    rating: Rating,
    effort: usize,
}

impl<'a> Settler<'a> {
    fn new(shop: &'a Shop, planned: &'a Placed, start: Schedule, goal: Score) -> Self {
        Self {
            shop,
            planned,
            goal,
            steps: start.steps(shop),
            decoder: Decoder::new(shop),
            reorder: Reorder::new(shop),
            rating: rate(planned, &start.slots, start.score),
            best: start,
            effort: EFFORT,
        }
    }

    fn run(mut self, watch: Watch) -> (Rating, Schedule) {
        self.attempt(|settler| settler.hold(|_| true));
        let mut improved = true;
        while std::mem::take(&mut improved) && self.effort > 0 && !watch.stopped() {
            for job in (0..self.shop.jobs.len()).take_while(|_| !watch.stopped()) {
                let ops: Vec<usize> = self.shop.jobs[job].ops.clone().collect();
                if self.rating.score > self.goal {
                    improved |= self.bring_forward(&ops);
                    continue;
                }
                improved |= self.restore(&ops);
                for op in ops {
                    improved |= self.restore(&[op]) | self.trade_machines(op);
                }
            }
        }
        (self.rating, self.best)
    }

    /// Makes a change, and keeps it if the rating improves.
    fn attempt(&mut self, change: impl FnOnce(&mut Self)) -> bool {
        let Some(effort) = self.effort.checked_sub(2 * self.shop.ops.len() + 1) else {
            self.effort = 0;
            return false;
        };
        self.effort = effort;
        let before = self.steps.clone();
        change(self);
        let timed = self.decoder.follow(&self.steps).then(|| self.decoder.timed());
        let rating = timed.map(|timed| rate(self.planned, timed.slots(), timed.tally().score(self.shop)));
        let Some(rating) = rating.filter(|rating| *rating < self.rating) else {
            self.steps = before;
            return false;
        };
        self.rating = rating;
        self.best = self.decoder.timed().schedule();
        self.steps.sort_by_key(|step| self.best.slots[step.op].start);
        true
    }

    /// Lets the operations that are `chosen` start no earlier than they were planned to.
    fn hold(&mut self, chosen: impl Fn(usize) -> bool) {
        for step in self.steps.iter_mut().filter(|step| chosen(step.op)) {
            step.not_before = self.planned[step.op].map_or(0, |slot| slot.start);
        }
    }

    /// Puts `op` on `machine`, ahead of the operations that now start at `time` or later.
    fn put(&mut self, op: usize, machine: usize, time: Ticks) {
        let Some(from) = self.steps.iter().position(|step| step.op == op) else { return };
        self.steps[from].machine = Some(machine);
        let behind = self.steps.iter().position(|step| step.op != op && self.best.slots[step.op].start >= time);
        let behind = behind.unwrap_or(self.steps.len());
        self.reorder.shift(self.shop, &mut self.steps, from, if behind > from { behind - 1 } else { behind });
    }

    /// Tries the old machines and times for `ops`.
    fn restore(&mut self, ops: &[usize]) -> bool {
        let old = |&op: &usize| Some((op, self.planned[op].filter(|old| has_moved(*old, self.best.slots[op]))?));
        let moved: Vec<(usize, Slot)> = ops.iter().filter_map(old).collect();
        let put_back = |settler: &mut Self| moved.iter().for_each(|&(op, old)| settler.put(op, old.machine, old.start));
        let put_back_and_hold = |settler: &mut Self| {
            put_back(settler);
            settler.hold(|op| ops.contains(&op));
        };
        !moved.is_empty() && (self.attempt(put_back_and_hold) || self.attempt(put_back))
    }

    /// Lets the machine of `op` and its old one exchange all their work from `op` on.
    fn trade_machines(&mut self, op: usize) -> bool {
        let now = self.best.slots[op];
        let Some(old) = self.planned[op].filter(|old| old.machine != now.machine) else { return false };
        self.attempt(|settler| {
            for step in settler.steps.iter_mut().filter(|step| settler.best.slots[step.op].start >= now.start) {
                if step.machine == Some(now.machine) {
                    step.machine = Some(old.machine);
                } else if step.machine == Some(old.machine) {
                    step.machine = Some(now.machine);
                }
            }
        })
    }

    /// Tries a new operation at each place of its stage, so that the old plan may reach the goal too.
    fn bring_forward(&mut self, ops: &[usize]) -> bool {
        let mut improved = false;
        let planned = self.planned;
        for &op in ops.iter().filter(|&&op| planned[op].is_none()) {
            for machine in self.shop.eligible(op) {
                if self.effort == 0 {
                    return improved;
                }
                let queue = self.steps.iter().filter(|step| step.machine == Some(machine));
                let times: Vec<Ticks> = queue.map(|step| self.best.slots[step.op].start).chain([Ticks::MAX]).collect();
                for time in times {
                    improved |= self.attempt(|settler| settler.put(op, machine, time));
                }
            }
        }
        improved
    }
}

pub(super) fn has_moved(old: Slot, new: Slot) -> bool {
    (old.machine, old.start) != (new.machine, new.start)
}

fn rate(planned: &Placed, slots: &[Slot], score: Score) -> Rating {
    let mut rating = Rating { score, moved: 0, distance: 0, reassigned: 0 };
    for (old, new) in planned.iter().zip(slots) {
        if let Some(old) = old.filter(|old| has_moved(*old, *new)) {
            rating.moved += 1;
            rating.reassigned += usize::from(old.machine != new.machine);
            rating.distance += i128::from((old.start - new.start).abs());
        }
    }
    rating
}
