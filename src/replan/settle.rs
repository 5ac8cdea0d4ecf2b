//! Among plans that are equally good, finds one that moves little.

use crate::Schedule;
use crate::run::Watch;
use crate::schedule::{Placed, Queues, Slot, Timer, append_job};
use crate::shop::{Score, Shop, Ticks};

/// Operations that settling may time in all.
const EFFORT: usize = 40_000_000;

/// The old plan's machines and order, with everything as early as it can be.
pub(super) fn mend(shop: &Shop, planned: &Placed) -> Schedule {
    // A job keeps its place only if all of it has one, and so do the jobs that it comes after.
    let mut keeps = vec![false; shop.jobs.len()];
    for &job in &shop.precedence_order {
        keeps[job] = shop.jobs[job].ops.clone().all(|op| planned[op].is_some())
            && shop.jobs[job].after.iter().all(|&before| keeps[before]);
    }
    let mut old: Vec<(usize, Slot)> =
        (0..shop.ops.len()).filter(|&op| keeps[shop.ops[op].job]).filter_map(|op| Some((op, planned[op]?))).collect();
    old.sort_by_key(|(_, slot)| slot.start);
    let (mut queues, mut machines): (Queues, _) = (vec![Vec::new(); shop.machines.len()], shop.initial_states());
    for (op, slot) in old {
        queues[slot.machine].push(op);
        machines[slot.machine] = shop.left_by(op, slot.end.max(machines[slot.machine].end));
    }
    for &job in shop.precedence_order.iter().filter(|&&job| !keeps[job]) {
        append_job(shop, job, shop.jobs[job].ready, &mut machines, |op, slot| queues[slot.machine].push(op));
    }
    // A new `after` may run against the old order.
    Schedule::from_queues(shop, &queues).unwrap_or_else(|| Schedule::from_job_order(shop, &shop.precedence_order))
}

/// Of two starts that end equal, the first wins.
pub(super) fn settle(shop: &Shop, planned: &Placed, starts: [Schedule; 2], watch: Watch) -> Schedule {
    let goal = starts[0].score.min(starts[1].score);
    let settled = starts.into_iter().map(|start| Settler::new(shop, planned, start, goal).run(watch));
    settled.min_by_key(|(rating, _)| *rating).map(|(_, schedule)| schedule).expect("there are two starts")
}

/// The score; how many operations moved; and how far.
type Rating = (Score, usize, i128);

struct Settler<'a> {
    shop: &'a Shop,
    planned: &'a Placed,
    goal: Score,
    queues: Queues,
    /// An operation that is held does not start before its old time.
    held: Vec<bool>,
    timer: Timer,
    best: (Rating, Vec<Slot>),
    effort: usize,
}

impl<'a> Settler<'a> {
    fn new(shop: &'a Shop, planned: &'a Placed, start: Schedule, goal: Score) -> Self {
        let (queues, held, timer) = (start.queues(shop), vec![false; shop.ops.len()], Timer::new(shop));
        let best = (rate(planned, &start.slots, start.score), start.slots);
        Self { shop, planned, goal, queues, held, timer, best, effort: EFFORT }
    }

    fn run(mut self, watch: Watch) -> (Rating, Schedule) {
        let all: Vec<usize> = (0..self.shop.ops.len()).collect();
        self.attempt(|settler| settler.hold(&all));
        let mut improved = true;
        while std::mem::take(&mut improved) && self.effort > 0 && !watch.stopped() {
            for job in (0..self.shop.jobs.len()).take_while(|_| !watch.stopped()) {
                let ops: Vec<usize> = self.shop.jobs[job].ops.clone().collect();
                if self.best.0.0 > self.goal {
                    improved |= self.bring_forward(&ops);
                    continue;
                }
                improved |= self.restore(&ops);
                for op in ops {
                    improved |= self.restore(&[op]) | self.trade_machines(op);
                }
            }
        }
        (self.best.0, Schedule::from_slots(self.shop, self.best.1))
    }

    /// Makes a change, and keeps it if the rating improves.
    fn attempt(&mut self, change: impl FnOnce(&mut Self)) -> bool {
        let Some(effort) = self.effort.checked_sub(2 * self.shop.ops.len() + self.queues.len()) else {
            self.effort = 0;
            return false;
        };
        let before = (self.queues.clone(), self.held.clone());
        self.effort = effort;
        change(self);
        let hold = |op: usize| self.planned[op].filter(|_| self.held[op]).map_or(0, |slot| slot.start);
        let timed = self.timer.time_queues(self.shop, &self.queues, hold);
        let rating =
            timed.map(|()| rate(self.planned, &self.timer.slots, Score::of_ends(self.shop, &self.timer.job_ends)));
        let better = rating.filter(|rating| *rating < self.best.0);
        match better {
            Some(rating) => self.best = (rating, self.timer.slots.clone()),
            None => (self.queues, self.held) = before,
        }
        better.is_some()
    }

    fn hold(&mut self, ops: &[usize]) {
        ops.iter().for_each(|&op| self.held[op] = true);
    }

    /// Puts `op` on `machine`, among the operations that now start around `time`.
    fn put(&mut self, op: usize, machine: usize, time: Ticks) {
        self.queues[self.best.1[op].machine].retain(|&other| other != op);
        let place = self.queues[machine].iter().take_while(|&&other| self.best.1[other].start < time).count();
        self.queues[machine].insert(place, op);
    }

    /// Tries the old machines and times for `ops`.
    fn restore(&mut self, ops: &[usize]) -> bool {
        let old = |&op: &usize| Some((op, self.planned[op].filter(|old| has_moved(*old, self.best.1[op]))?));
        let moved: Vec<(usize, Slot)> = ops.iter().filter_map(old).collect();
        let put_back = |settler: &mut Self| moved.iter().for_each(|&(op, old)| settler.put(op, old.machine, old.start));
        !moved.is_empty()
            && (self.attempt(|settler| {
                put_back(settler);
                settler.hold(ops);
            }) || self.attempt(put_back))
    }

    /// Lets the machine of `op` and its old one exchange all their work from `op` on.
    fn trade_machines(&mut self, op: usize) -> bool {
        let now = self.best.1[op];
        let Some(old) = self.planned[op].filter(|old| old.machine != now.machine) else { return false };
        self.attempt(|settler| {
            let mut tail = |machine: usize| {
                let stays = settler.queues[machine]
                    .iter()
                    .take_while(|&&other| settler.best.1[other].start < now.start)
                    .count();
                settler.queues[machine].split_off(stays)
            };
            let (ours, theirs) = (tail(now.machine), tail(old.machine));
            settler.queues[old.machine].extend(ours);
            settler.queues[now.machine].extend(theirs);
        })
    }

    /// Tries a new operation at each earlier place of its stage, so that the old plan may reach the goal too.
    fn bring_forward(&mut self, ops: &[usize]) -> bool {
        let mut improved = false;
        for &op in ops.iter().filter(|&&op| self.planned[op].is_none()).collect::<Vec<_>>() {
            for machine in self.shop.eligible(op) {
                let times: Vec<Ticks> =
                    self.queues[machine].iter().map(|&other| self.best.1[other].start).chain([Ticks::MAX]).collect();
                for time in times {
                    improved |= self.attempt(|settler| settler.put(op, machine, time));
                }
            }
        }
        improved
    }
}

fn has_moved(old: Slot, new: Slot) -> bool {
    (old.machine, old.start) != (new.machine, new.start)
}

fn rate(planned: &Placed, slots: &[Slot], score: Score) -> Rating {
    let moved = planned
        .iter()
        .zip(slots)
        .filter_map(|(old, new)| Some(old.filter(|old| has_moved(*old, *new))?.start - new.start));
    moved.fold((score, 0, 0), |(score, count, distance), shift| (score, count + 1, distance + i128::from(shift.abs())))
}
