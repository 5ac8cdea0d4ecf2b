//! `buffer`: a job keeps its machine until a place is free from its arrival until its next operation starts.
//!
//! That is known only when the next operation is placed. If the machine has been given to another job too soon by
//! then, the leave is held back and what follows is timed again.

use super::Step;
use super::builder::{Builder, Hold, Refusal};
use super::profile::Profile;
use crate::schedule::Slot;
use crate::shop::{FOREVER, Shop, Ticks};

#[derive(Clone)]
pub(super) struct Buffers {
    /// For each stage, the places in use.
    places: Vec<Profile>,
    /// For each machine, its turns in order: the first operation of each batch.
    turns: Vec<Vec<usize>>,
    /// For each placed operation, its turn on its machine.
    turn_of: Vec<usize>,
    /// For each job that has passed a buffer: its leave, and when its machine was free, as they were taken before.
    assumed: Vec<(Ticks, Ticks)>,
}

impl Buffers {
    pub fn new(shop: &Shop) -> Self {
        let if_needed = |count: usize| if shop.has_buffers() { count } else { 0 };
        Self {
            places: vec![Profile::default(); if_needed(shop.stages.len())],
            turns: vec![Vec::new(); if_needed(shop.machines.len())],
            turn_of: vec![0; if_needed(shop.ops.len())],
            assumed: Vec::new(),
        }
    }
}

impl Builder<'_> {
    /// Settles when the job of `step`, which goes on at `start`, leaves the machine that it comes from.
    #[inline]
    pub(super) fn pass_buffer(&mut self, step: &Step, start: Ticks) -> Result<(), Refusal> {
        let shop = self.shop;
        let Some(before) = shop.op_before(step.op) else { return Ok(()) };
        let Some(size) = shop.stage_of(before).buffer else { return Ok(()) };
        if let Some(left) = shop.pin(before).leave {
            return self.give_up_place(before, (left + shop.stage_of(before).transport, start), size);
        }
        let (stage, machine) = (shop.ops[before].stage, self.slots[before].machine);
        let transport = shop.stages[stage].transport;
        let arrival = self.leaves[before] + transport;
        let enters = match size.saturating_sub(step.spare_places) {
            0 => start,
            usable => {
                let full_until = self.buffers.places[stage].crowded_until((arrival, start), i64::from(usable) - 1);
                full_until.map_or(arrival, |time| time.min(start))
            }
        };
        let leave = enters - transport;
        let follower = self.buffers.turns[machine].get(self.buffers.turn_of[before] + 1).copied();
        if let Some(follower) = follower
            && enters > arrival
            && shop.set_up_at(follower, machine, shop.left_by(before, leave)) > self.slots[follower].start
        {
            return Err(Refusal::Delay(before, Hold { leave, ..Hold::default() }));
        }
        self.buffers.assumed.push((self.leaves[before], self.machines[machine].end));
        self.buffers.places[stage].add((enters, start), 1);
        self.leaves[before] = leave;
        self.machines[machine].end = self.machines[machine].end.max(leave);
        Ok(())
    }

    /// Whether the last job on `machine` has an operation to go to that is not placed yet.
    #[inline]
    pub(super) fn is_occupied(&self, machine: usize) -> bool {
        self.buffers.turns[machine].last().is_some_and(|&op| !self.shop.is_last(op) && !self.is_placed(op + 1))
    }

    /// Notes the turn of `op` on `machine`.
    #[inline]
    pub(super) fn queue_up(&mut self, op: usize, machine: usize, joins: bool) {
        let turns = &mut self.buffers.turns[machine];
        if !joins {
            turns.push(op);
        }
        self.buffers.turn_of[op] = turns.len() - 1;
        self.claim_place(op, 1);
    }

    #[inline]
    pub(super) fn undo_buffers(&mut self, op: usize, slot: Slot) {
        let shop = self.shop;
        self.claim_place(op, -1);
        self.buffers.turns[slot.machine].pop_if(|first| *first == op);
        let Some(before) = shop.op_before(op).filter(|&before| shop.can_block(before)) else { return };
        let places = &mut self.buffers.places[shop.ops[before].stage];
        if shop.pin(before).leave.is_some() {
            places.add((slot.start, FOREVER), 1);
        } else if let Some((leave, machine_free)) = self.buffers.assumed.pop() {
            places.add((self.leaves[before] + shop.stage_of(before).transport, slot.start), -1);
            self.leaves[before] = leave;
            self.machines[self.slots[before].machine].end = machine_free;
        }
    }

    /// When replanning, a job that has already left its machine has its place before all others, for as long as it takes.
    #[inline]
    fn claim_place(&mut self, op: usize, sign: i64) {
        let shop = self.shop;
        if let Some(left) = shop.pin(op).leave.filter(|_| shop.can_block(op)) {
            self.buffers.places[shop.ops[op].stage].add((left + shop.stage_of(op).transport, FOREVER), sign);
        }
    }

    fn give_up_place(&mut self, op: usize, stay: (Ticks, Ticks), size: u32) -> Result<(), Refusal> {
        let shop = self.shop;
        let places = &mut self.buffers.places[shop.ops[op].stage];
        let is_binding = !shop.pin(op).is_excused && !shop.pin(op + 1).has_started;
        if is_binding && places.crowded_until((stay.0.max(shop.now), stay.1), size.into()).is_some() {
            return Err(Refusal::Impossible);
        }
        places.add((stay.1, FOREVER), -1);
        Ok(())
    }
}
