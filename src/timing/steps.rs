//! The decisions that make a schedule, and the ways from orders and schedules to them and back.

use super::profile::Profile;
use super::{Builder, Decoder};
use crate::limits;
use crate::random::Random;
use crate::schedule::{Queues, Schedule, Slot, common_order};
use crate::shop::{Feature, Shop, Ticks};
use std::cmp::Reverse;

/// What is decided about one operation. Its place in a list decides the rest: it goes behind the steps before it on
/// its machine, and has the pools and places that they leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub op: usize,
    /// `None` takes the best one when its turn comes. A batch goes by its first step.
    pub machine: Option<usize>,
    /// It starts no earlier, though it could.
    pub not_before: Ticks,
    /// Neighbours in the list that have the same label are one batch, as far as the stage allows.
    pub batch: u32,
    /// Its job's place in the one order of `same_order`. Jobs have different ranks.
    pub rank: u32,
    /// Its job enters the buffer before it only while so many other places stay free, and else keeps its machine.
    pub spare_places: u32,
}

/// No times were found that keep the waiting limits and buffers: those of this job, where one is to blame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unfit(pub Option<usize>);

impl Step {
    /// As early as it can, on its best machine, in a batch of its own.
    #[inline]
    pub fn of(op: usize) -> Self {
        Self { op, machine: None, not_before: 0, batch: op as u32, rank: 0, spare_places: 0 }
    }

    /// A batch label that is no operation's own, and almost surely no neighbour's.
    pub fn fresh_label(random: &mut Random) -> u32 {
        random.within(limits::OPERATIONS.most..u32::MAX as usize) as u32
    }
}

/// The steps of the operations that have a slot, in the order of their starts. Only machines and starts are read.
pub(crate) fn steps_of(shop: &Shop, slot: &dyn Fn(usize) -> Option<Slot>) -> Vec<Step> {
    // Later stages go first, since a job that moves on frees a machine or a place for one that starts just then.
    let turn = |op: usize, slot: Slot| (!shop.pin(op).has_started, slot.start);
    let key = |op: usize| slot(op).map(|slot| (turn(op, slot), Reverse(slot.machine), op));
    let mut keys: Vec<_> = (0..shop.ops.len()).filter_map(key).collect();
    keys.sort_unstable();
    let mut steps = Vec::with_capacity(keys.len());
    for batch in keys.chunk_by(|key, next| (key.0, key.1) == (next.0, next.1)) {
        let (_, Reverse(machine), first) = batch[0];
        steps.extend(batch.iter().map(|&(.., op)| Step {
            machine: Some(machine),
            batch: first as u32,
            ..Step::of(op)
        }));
    }
    if shop.has(Feature::SameOrder) {
        add_ranks(shop, slot, &mut steps);
    }
    steps
}

/// The ranks stay below the number of jobs, and operations with no slot are taken to come last. Jobs that keep no common order rank last.
fn add_ranks(shop: &Shop, slot: &dyn Fn(usize) -> Option<Slot>, steps: &mut [Step]) {
    let mut ranks = vec![None; shop.jobs.len()];
    let mut next = 0;
    let slot = |op: usize| shop.binds_order(op).then(|| slot(op).unwrap_or(Slot::LAST));
    for job in common_order(shop, &slot).into_iter().chain(steps.iter().map(|step| shop.ops[step.op].job)) {
        if ranks[job].is_none() {
            ranks[job] = Some(next);
            next += 1;
        }
    }
    steps.iter_mut().for_each(|step| step.rank = ranks[shop.ops[step.op].job].unwrap_or_default());
}

/// The slot of `op`, if it has started.
#[inline]
pub(super) fn started_slot(shop: &Shop, op: usize) -> Option<Slot> {
    let pin = Some(shop.pin(op)).filter(|pin| pin.has_started)?;
    Some(Slot { machine: pin.machine?, start: pin.start?, end: pin.end })
}

impl Schedule {
    /// Appends all jobs in `order`, each put off until its predecessors have come. The error is a job whose waiting
    /// limits fit no shifts; in a shop within [`Features::QUEUES`](crate::shop::Features) there is none.
    pub(crate) fn from_job_order(shop: &Shop, order: &[usize]) -> Result<Self, Unfit> {
        let mut decoder = Decoder::new(shop);
        if !decoder.begin_with_started_work() {
            return Err(Unfit(None));
        }
        match shop.respecting_precedence(order).into_iter().find(|&job| !decoder.append_job(job)) {
            Some(job) => Err(Unfit(Some(job))),
            None => Ok(decoder.timed().schedule()),
        }
    }

    /// The schedule that `steps` lead to, if they list every operation in a possible order.
    pub(crate) fn from_steps(shop: &Shop, steps: &[Step]) -> Option<Self> {
        let mut decoder = Decoder::new(shop);
        decoder.follow(steps).then(|| decoder.timed().schedule())
    }

    /// In a shop within [`Features::QUEUES`](crate::shop::Features): every operation of `queues` as early as it can.
    /// `None` where the queues wait for each other in a circle.
    pub(crate) fn from_queues(shop: &Shop, queues: &Queues) -> Option<Self> {
        let mut builder = Builder::new(shop);
        let mut rests: Vec<&[usize]> = queues.iter().map(Vec::as_slice).collect();
        while builder.placed() < shop.ops.len() {
            let placed_before = builder.placed();
            for (machine, rest) in rests.iter_mut().enumerate() {
                while let Some((&op, behind)) = rest.split_first()
                    && let Some(arrival) = builder.arrival(op)
                {
                    let (start, end) = builder.earliest(op, machine, arrival)?;
                    builder.commit(op, Slot { machine, start, end });
                    *rest = behind;
                }
            }
            if builder.placed() == placed_before {
                return None;
            }
        }
        Some(builder.schedule())
    }

    /// The same decisions with needless waiting taken out, unless that is worse.
    pub(crate) fn left_shifted(self, shop: &Shop) -> Self {
        Self::from_steps(shop, &self.steps(shop)).filter(|shifted| shifted.score <= self.score).unwrap_or(self)
    }

    /// Its decisions, in the order of their starts. Where moving counts, what is in its old place is held there.
    pub(crate) fn steps(&self, shop: &Shop) -> Vec<Step> {
        let mut steps = steps_of(shop, &|op| Some(self.slots[op]));
        for step in &mut steps {
            let Slot { machine, start, .. } = self.slots[step.op];
            step.not_before = if shop.old_place(step.op) == Some((machine, start)) { start } else { 0 };
        }
        if shop.has(Feature::CountedBuffers) {
            self.add_spare_places(shop, &mut steps);
        }
        steps
    }

    /// A job that stayed on its machine leaves to later steps the places that it left them here.
    fn add_spare_places(&self, shop: &Shop, steps: &mut [Step]) {
        let mut places = vec![Profile::default(); shop.stages.len()];
        for step in steps {
            let Some(before) = shop.op_before(step.op) else { continue };
            let Some(size) = shop.stage_of(before).buffer else { continue };
            let places = &mut places[shop.ops[before].stage];
            let (enters, start) = (self.arrival(shop, step.op), self.slots[step.op].start);
            let has_stayed = self.leave(before) > self.slots[before].end;
            if has_stayed && places.peak((enters - 1, enters)) < size.into() {
                let used = if enters < start { places.peak((enters, start)) as u32 + 1 } else { 0 };
                step.spare_places = size.saturating_sub(used);
            }
            places.add((enters, start), 1);
        }
    }
}
