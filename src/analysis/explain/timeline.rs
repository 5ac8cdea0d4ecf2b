//! A schedule seen from its machines.

use crate::schedule::{Queues, Schedule};
use crate::shop::{Previous, Shop, Span, Ticks};

pub(crate) struct Timeline<'a> {
    pub shop: &'a Shop,
    pub schedule: &'a Schedule,
    pub queues: Queues,
    /// Each operation's place in its queue.
    positions: Vec<u32>,
}

/// What the machines of a stage do until the makespan, summed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StageLoad {
    pub work: Ticks,
    pub changeovers: Ticks,
    /// The time in which they are not off.
    pub available: f64,
}

impl StageLoad {
    /// The share of the available time that work and changeovers fill.
    pub fn share(&self) -> f64 {
        self.share_of(self.work + self.changeovers)
    }

    pub fn share_of(&self, time: Ticks) -> f64 {
        time as f64 / self.available.max(1.0)
    }
}

impl<'a> Timeline<'a> {
    pub fn new(shop: &'a Shop, schedule: &'a Schedule) -> Self {
        let queues = schedule.queues(shop);
        let mut positions = vec![0; shop.ops.len()];
        for (position, &op) in queues.iter().flat_map(|queue| queue.iter().enumerate()) {
            positions[op] = position as u32;
        }
        Self { shop, schedule, queues, positions }
    }

    /// All machines where there are at most `few`, and otherwise those that have work.
    pub fn machines_to_show(&self, few: usize) -> Vec<usize> {
        let all = 0..self.queues.len();
        all.filter(|&machine| self.queues.len() <= few || !self.queues[machine].is_empty()).collect()
    }

    /// The operations that the machine of `op` runs before it.
    pub fn ahead_of(&self, op: usize) -> &[usize] {
        &self.queues[self.schedule.slots[op].machine][..self.positions[op] as usize]
    }

    /// The state in which `op` finds its machine.
    pub fn previous(&self, op: usize) -> Previous {
        let slots = &self.schedule.slots;
        let initial = self.shop.machines[slots[op].machine].initial;
        self.ahead_of(op).last().map_or(initial, |&before| self.shop.left_by(before, slots[before].end))
    }

    /// The working time of the changeover before `op`.
    pub fn changeover(&self, op: usize) -> Ticks {
        self.shop.changeover(self.schedule.slots[op].machine, self.previous(op).family, op)
    }

    /// A schedule does not say when a changeover is done. It is taken to begin as soon as the machine is free.
    pub fn changeover_span(&self, op: usize) -> Span {
        let previous = self.previous(op);
        (previous.end, self.shop.set_up_at(op, self.schedule.slots[op].machine, previous))
    }

    /// The working time of `op`, pauses left out.
    pub fn work(&self, op: usize) -> Ticks {
        let slot = self.schedule.slots[op];
        self.shop.duration(op, slot.machine).unwrap_or(slot.end - slot.start)
    }

    pub fn loads(&self) -> Vec<StageLoad> {
        let mut loads = vec![StageLoad::default(); self.shop.stages.len()];
        for machine in &self.shop.machines {
            loads[machine.stage].available += machine.calendar.work_between(0, self.schedule.makespan().0) as f64;
        }
        for (index, op) in self.shop.ops.iter().enumerate() {
            loads[op.stage].work += self.work(index);
            loads[op.stage].changeovers += self.changeover(index);
        }
        loads
    }
}
