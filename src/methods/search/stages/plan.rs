//! An order of operations for each stage, with times that follow each change and can be taken back.

use super::placer::{Link, Placers};
use super::timer::Timer;
use crate::schedule::Slot;
use crate::shop::{Feature, Previous, Shop, Ticks};
use crate::timing::MachineChoice;

const CLEAN: usize = usize::MAX;

#[derive(Clone, Copy)]
enum Change {
    Shifted { stage: usize, from: usize, to: usize },
    Swapped(usize, usize),
    Assigned(usize, Option<usize>),
}

pub(super) struct Plan<'a> {
    pub shop: &'a Shop,
    pub orders: Vec<Vec<usize>>,
    /// Each operation's place in its stage's order.
    pub places: Vec<usize>,
    /// An operation that is not assigned to a machine takes the best one when its turn comes. So does any
    /// among identical machines, where that loses nothing.
    pub assigned: Vec<Option<usize>>,
    pub slots: Vec<Slot>,
    job_ends: Vec<Ticks>,
    /// For each stage, the first place that must be timed again.
    stale_from: Vec<usize>,
    machines: Vec<Previous>,
    placers: Placers<'a>,
    changes: Vec<Change>,
    old_slots: Vec<(usize, Slot)>,
    /// With `after`, a stage may wait for a later one, and everything is timed again.
    timer: Option<Timer>,
}

impl<'a> Plan<'a> {
    /// `rank` must grow along every chain of `after`.
    pub fn new(
        shop: &'a Shop,
        choice: MachineChoice,
        rank: impl Fn(usize) -> Ticks,
        machine: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut orders = shop.ops_by_stage();
        let mut places = vec![0; shop.ops.len()];
        for order in &mut orders {
            order.sort_by_cached_key(|&op| rank(op));
            order.iter().enumerate().for_each(|(place, &op)| places[op] = place);
        }
        let mut plan = Self {
            shop,
            orders,
            places,
            assigned: (0..shop.ops.len()).map(machine).collect(),
            slots: vec![Slot::default(); shop.ops.len()],
            job_ends: shop.jobs.iter().map(|job| job.ready).collect(),
            stale_from: vec![0; shop.stages.len()],
            machines: shop.initial_states(),
            placers: Placers::new(shop, choice),
            changes: Vec::new(),
            old_slots: Vec::with_capacity(shop.ops.len()),
            timer: shop.has(Feature::Precedence).then(|| Timer::new(shop)),
        };
        plan.retime().expect("orders that follow `after` cannot wait for each other");
        plan.keep();
        plan
    }

    pub fn job_ends(&self) -> &[Ticks] {
        self.timer.as_ref().map_or(&self.job_ends, |timer| &timer.job_ends)
    }

    /// The sum of the ends of the last operations in the last stage's order, one for each of its machines.
    pub fn last_stage_ends(&self) -> f64 {
        let last = self.orders.len() - 1;
        let slots = self.timer.as_ref().map_or(&self.slots, |timer| &timer.slots);
        let end_of = |machine| self.orders[last].iter().rev().map(|&op| slots[op]).find(|slot| slot.machine == machine);
        self.shop.stages[last].machines.clone().filter_map(end_of).map(|slot| slot.end as f64).sum()
    }

    /// Moves `op` to `place` in its stage's order.
    pub fn shift(&mut self, op: usize, place: usize) {
        self.change(Change::Shifted { stage: self.shop.ops[op].stage, from: self.places[op], to: place });
    }

    /// Lets two operations of a stage change places.
    pub fn swap(&mut self, a: usize, b: usize) {
        self.change(Change::Swapped(a, b));
    }

    /// Assigns `op` to `machine` if that can run it, and otherwise frees it.
    pub fn assign(&mut self, op: usize, machine: Option<usize>) {
        let machine = machine.filter(|&machine| self.shop.duration(op, machine).is_some());
        if machine != self.assigned[op] && !self.shop.stage_of(op).has_identical_machines() {
            self.change(Change::Assigned(op, machine));
        }
    }

    fn change(&mut self, change: Change) {
        let (stage, place) = match change {
            Change::Shifted { stage, from, to } => (stage, from.min(to)),
            Change::Swapped(a, b) => (self.shop.ops[a].stage, self.places[a].min(self.places[b])),
            Change::Assigned(op, _) => (self.shop.ops[op].stage, self.places[op]),
        };
        self.stale_from[stage] = self.stale_from[stage].min(place);
        let inverse = self.apply(change);
        self.changes.push(inverse);
    }

    /// Returns the change that takes it back.
    fn apply(&mut self, change: Change) -> Change {
        match change {
            Change::Shifted { stage, from, to } => {
                let moved = &mut self.orders[stage][from.min(to)..=from.max(to)];
                if from < to {
                    moved.rotate_left(1)
                } else {
                    moved.rotate_right(1)
                }
                moved.iter().zip(from.min(to)..).for_each(|(&op, place)| self.places[op] = place);
                Change::Shifted { stage, from: to, to: from }
            }
            Change::Swapped(a, b) => {
                self.orders[self.shop.ops[a].stage].swap(self.places[a], self.places[b]);
                self.places.swap(a, b);
                change
            }
            Change::Assigned(op, machine) => Change::Assigned(op, std::mem::replace(&mut self.assigned[op], machine)),
        }
    }

    /// Brings the times up to date. `None` where the orders wait for each other.
    pub fn retime(&mut self) -> Option<()> {
        let shop = self.shop;
        if let Some(timer) = &mut self.timer {
            self.machines.iter_mut().zip(&shop.machines).for_each(|(state, machine)| *state = machine.initial);
            let place = |stage, op, arrival| {
                Some(self.placers.of_stage(stage).place(
                    op,
                    self.placers.links[op],
                    self.assigned[op],
                    arrival,
                    &mut self.machines,
                ))
            };
            return timer.run(shop, &self.orders, place);
        }
        for stage in 0..self.orders.len() {
            let from = std::mem::replace(&mut self.stale_from[stage], CLEAN);
            if from != CLEAN {
                self.restore_machines(stage, from);
                self.retime_stage(stage, from);
            }
        }
        Some(())
    }

    /// Sets the machines of `stage` to their state before `place`.
    fn restore_machines(&mut self, stage: usize, place: usize) {
        let machines = self.shop.stages[stage].machines.clone();
        let mut unseen = machines.len();
        machines.for_each(|machine| self.machines[machine] = self.shop.machines[machine].initial);
        for &op in self.orders[stage][..place].iter().rev() {
            let slot = self.slots[op];
            if slot.end > self.machines[slot.machine].end {
                self.machines[slot.machine] = self.shop.left_by(op, slot.end);
                unseen -= 1;
                if unseen == 0 {
                    break;
                }
            }
        }
    }

    fn retime_stage(&mut self, stage: usize, from: usize) {
        let slots = &mut self.slots[..];
        let places = &self.places[..];
        let placer = self.placers.of_stage(stage);
        for &op in &self.orders[stage][from..] {
            let link = self.placers.links[op];
            let arrival = link.lag + if link.is_first { 0 } else { slots[op - 1].end };
            let slot = placer.place(op, link, self.assigned[op], arrival, &mut self.machines);
            let old = std::mem::replace(&mut slots[op], slot);
            self.old_slots.push((op, old));
            match link.next_stage {
                None => self.job_ends[link.job as usize] = slot.end,
                Some(next) => {
                    let stale_from = &mut self.stale_from[usize::from(next)];
                    *stale_from = (*stale_from).min(if old.end == slot.end { CLEAN } else { places[op + 1] });
                }
            }
        }
    }

    /// Sorts each stage's order by start, so that neighbours in it are neighbours in time. No operation gets later.
    pub fn sort_by_start(&mut self) {
        for order in &mut self.orders {
            order.sort_unstable_by_key(|&op| (self.slots[op].start, op));
            for (place, &op) in order.iter().enumerate() {
                self.places[op] = place;
                self.assigned[op] = Some(self.slots[op].machine);
            }
        }
        self.stale_from.fill(0);
    }

    pub fn keep(&mut self) {
        self.changes.clear();
        self.old_slots.clear();
        if let Some(timer) = &self.timer {
            self.slots.copy_from_slice(&timer.slots);
        }
    }

    pub fn undo(&mut self) {
        while let Some(change) = self.changes.pop() {
            self.apply(change);
        }
        for (op, slot) in self.old_slots.drain(..) {
            self.slots[op] = slot;
            if let Link { next_stage: None, job, .. } = self.placers.links[op] {
                self.job_ends[job as usize] = slot.end;
            }
        }
    }

    /// The slots as they were at the last [`Self::keep`].
    pub fn copy_slots_before_change(&self, slots: &mut Vec<Slot>) {
        slots.clone_from(&self.slots);
        self.old_slots.iter().for_each(|&(op, slot)| slots[op] = slot);
    }
}
