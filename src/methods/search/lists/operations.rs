//! The walk over lists of single operations: the activity lists of project scheduling, with a machine for each.

use crate::methods::search::annealing::Neighbourhood;
use crate::methods::search::cost::{Cost, Rating};
use crate::methods::search::draw;
use crate::random::Random;
use crate::schedule::Slot;
use crate::shop::Feature;
use crate::timing::{Builder, Decoder, Reorder, Step};
use crate::{Schedule, Shop};
use std::ops::Range;

#[derive(Clone, Copy)]
enum Move {
    /// Moves one operation past any step, which matters for pools and buffers.
    Shift,
    Insert(Machines),
    Swap,
    /// Gives one operation, or its whole batch, another machine.
    Reassign,
    /// Puts an operation into another's batch, or takes it out of its own.
    Rebatch,
    /// Changes how readily a job takes a place in a buffer.
    Spare,
}

/// Which machine an inserted operation takes.
#[derive(Clone, Copy)]
enum Machines {
    Keep,
    Best,
    /// That of the operation that it moves next to.
    Join,
}

pub(super) struct OperationWalk<'a> {
    shop: &'a Shop,
    steps: Vec<Step>,
    /// For each operation, where its step is.
    positions: Vec<usize>,
    kept: Vec<Step>,
    kept_slots: Vec<Slot>,
    best: Vec<Step>,
    /// Whether operations on identical machines take the best one in their turn. That repairs what a move breaks, but
    /// under waiting limits and buffers it cannot reach every schedule.
    frees_machines: bool,
    move_shares: [(Move, u32); 8],
    decoder: Decoder<'a>,
    reorder: Reorder,
}

impl<'a> OperationWalk<'a> {
    pub fn new(shop: &'a Shop, start: &Schedule, decoder: Decoder<'a>, random: &mut Random) -> Self {
        let mut walk = Self::with_named_machines(shop, start, decoder);
        if random.coin() {
            walk.frees_machines = true;
            walk.normalise();
            if walk.decode().is_none() {
                walk.frees_machines = false;
                walk.normalise();
            }
        }
        walk
    }

    pub fn with_named_machines(shop: &'a Shop, start: &Schedule, decoder: Decoder<'a>) -> Self {
        let share_if = |feature: Feature, share: u32| if shop.has(feature) { share } else { 0 };
        let move_shares = [
            (Move::Swap, 4),
            (Move::Insert(Machines::Keep), 2),
            (Move::Insert(Machines::Best), 2),
            (Move::Insert(Machines::Join), 1),
            (Move::Reassign, 2),
            (Move::Shift, 1 + share_if(Feature::Pools, 3)),
            (Move::Rebatch, share_if(Feature::Batches, 4)),
            (Move::Spare, share_if(Feature::CountedBuffers, 1)),
        ];
        let steps = start.steps(shop);
        let mut walk = Self {
            shop,
            positions: vec![0; steps.len()],
            kept: steps.clone(),
            kept_slots: start.slots.clone(),
            best: steps.clone(),
            steps,
            frees_machines: false,
            move_shares,
            decoder,
            reorder: Reorder::new(shop),
        };
        walk.normalise();
        walk
    }

    /// The times of the steps as they are. `None` where they have none.
    pub fn decode(&mut self) -> Option<&Builder<'a>> {
        self.decoder.follow(&self.steps).then(|| self.decoder.timed())
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn position(&self, op: usize) -> usize {
        self.positions[op]
    }

    /// As it was last kept.
    pub fn slot(&self, op: usize) -> Slot {
        self.kept_slots[op]
    }

    pub fn into_best(mut self) -> Option<Schedule> {
        self.decoder.follow(&self.best).then(|| self.decoder.timed().schedule())
    }

    fn note_positions(&mut self, range: Range<usize>) {
        range.for_each(|position| self.positions[self.steps[position].op] = position);
    }

    pub fn step(&mut self, op: usize) -> &mut Step {
        &mut self.steps[self.positions[op]]
    }

    /// Another operation of the same stage, at most `reach` of them away in the list.
    pub fn partner(&self, op: usize, reach: usize, random: &mut Random) -> usize {
        let shop = self.shop;
        let position = self.positions[op];
        let at_stage = |step: &&Step| shop.ops[step.op].stage == shop.ops[op].stage;
        let distance = 1 + random.below(reach.min(shop.jobs.len()));
        let later = || self.steps[position + 1..].iter().filter(at_stage).take(distance).last();
        let earlier = || self.steps[..position].iter().rev().filter(at_stage).take(distance).last();
        let found = if random.coin() { later().or_else(earlier) } else { earlier().or_else(later) };
        found.map_or(op, |step| step.op)
    }

    /// Moves the step of `op` just past the one at `to`.
    pub fn shift(&mut self, op: usize, to: usize) {
        let from = self.positions[op];
        self.reorder.shift(self.shop, &mut self.steps, from, to);
        self.note_positions(from.min(to)..from.max(to) + 1);
    }

    /// Moves `op` just past `other`, and past the rest of its batch unless it `joins` that.
    fn shift_past(&mut self, op: usize, other: usize, joins: bool) {
        let later = self.positions[op] < self.positions[other];
        let mut to = self.positions[other];
        let label = self.steps[to].batch;
        while let Some(next) = if later { Some(to + 1) } else { to.checked_sub(1) }
            && self.steps.get(next).is_some_and(|step| step.batch == label)
        {
            to = next;
        }
        self.shift(op, to);
        if joins {
            let machine = self.step(other).machine;
            let step = self.step(op);
            step.batch = label;
            step.machine = machine;
        }
    }

    fn assign(&mut self, op: usize, machine: Option<usize>) {
        let machine = machine.filter(|&machine| self.shop.duration(op, machine).is_some());
        self.step(op).machine = machine.filter(|_| !self.is_free(op));
    }

    fn is_free(&self, op: usize) -> bool {
        self.frees_machines && self.shop.stage_of(op).equal_times && !self.shop.stage_of(op).has_changeovers
    }

    /// The operations of the jobs of `op` and `other` at the stages in `scope` that both visit.
    fn pairs(
        &self,
        op: usize,
        other: usize,
        scope: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (usize, usize)> + use<'a> {
        let shop = self.shop;
        let in_scope = shop.job_of(op).ops.clone().filter(move |&ours| scope.contains(&shop.ops[ours].stage));
        in_scope.filter_map(move |ours| Some((ours, shop.op_at(shop.ops[other].job, shop.ops[ours].stage)?)))
    }

    /// Moves the job of `op` just past the job of `other`, at the stages in `scope`.
    fn insert_job(&mut self, op: usize, other: usize, scope: Range<usize>, machines: Machines, random: &mut Random) {
        let later = self.positions[op] < self.positions[other];
        for (ours, theirs) in self.pairs(op, other, scope) {
            if (self.positions[ours] < self.positions[theirs]) == later {
                let joins = self.shop.stage_of(ours).batch.is_some() && random.coin();
                self.shift_past(ours, theirs, joins);
            }
            match machines {
                Machines::Keep => {}
                Machines::Best => self.assign(ours, None),
                Machines::Join => self.assign(ours, Some(self.kept_slots[theirs].machine)),
            }
        }
        let (from, to) = (self.step(op).rank, self.step(other).rank);
        self.change_ranks(|rank| match rank {
            _ if rank == from => to,
            _ if from < rank && rank <= to => rank - 1,
            _ if to <= rank && rank < from => rank + 1,
            _ => rank,
        });
    }

    /// Lets two jobs change places, machines and batches at the stages in `scope`.
    fn swap_jobs(&mut self, op: usize, other: usize, scope: Range<usize>) {
        let (first_rank, second_rank) = (self.step(op).rank, self.step(other).rank);
        for (ours, theirs) in self.pairs(op, other, scope) {
            let (our_step, their_step) = (*self.step(ours), *self.step(theirs));
            *self.step(ours) = Step { op: theirs, rank: their_step.rank, ..our_step };
            *self.step(theirs) = Step { op: ours, rank: our_step.rank, ..their_step };
            self.positions.swap(ours, theirs);
            self.assign(ours, their_step.machine);
            self.assign(theirs, our_step.machine);
        }
        self.restore_route(op);
        self.restore_route(other);
        self.change_ranks(|rank| match rank {
            _ if rank == first_rank => second_rank,
            _ if rank == second_rank => first_rank,
            _ => rank,
        });
    }

    /// Puts the steps of the job of `op` back into the order of its route.
    fn restore_route(&mut self, op: usize) {
        for next in self.shop.job_of(op).ops.clone().skip(1) {
            let (from, to) = (self.positions[next], self.positions[next - 1]);
            if from < to {
                self.steps[from..=to].rotate_left(1);
                self.note_positions(from..to + 1);
            }
        }
    }

    fn change_ranks(&mut self, new_rank: impl Fn(u32) -> u32) {
        if self.shop.has(Feature::SameOrder) {
            self.steps.iter_mut().for_each(|step| step.rank = new_rank(step.rank));
        }
    }

    fn reassign(&mut self, op: usize, other: usize, random: &mut Random) {
        let machine = Some(random.within(self.shop.stage_of(op).machines.clone()));
        let label = self.step(op).batch;
        let batch = self.steps[..self.positions[op]].iter().rev().take_while(|step| step.batch == label);
        self.assign(batch.last().map_or(op, |first| first.op), machine);
        if random.coin() {
            self.assign(other, None);
        }
    }
}

impl Neighbourhood for OperationWalk<'_> {
    fn change(&mut self, random: &mut Random) {
        let shop = self.shop;
        let op = random.below(shop.ops.len());
        let reach = draw::reach(random);
        let other = self.partner(op, reach, random);
        let scope = draw::scope(shop.ops[op].stage, shop.stages.len(), random);
        let buffer_before = shop.op_before(op).and_then(|before| shop.stage_of(before).buffer).unwrap_or(0);
        match random.by_share(&self.move_shares) {
            Move::Insert(machines) => self.insert_job(op, other, scope, machines, random),
            Move::Swap => self.swap_jobs(op, other, scope),
            Move::Reassign if !self.is_free(op) => self.reassign(op, other, random),
            Move::Rebatch if shop.stage_of(op).batch.is_some() => {
                self.step(op).batch = Step::fresh_label(random);
                if random.coin() {
                    self.shift_past(op, other, true);
                }
            }
            Move::Spare if buffer_before > 0 => {
                self.step(op).spare_places = random.below(buffer_before as usize + 1) as u32
            }
            _ => {
                let to =
                    random.near(self.positions[op], reach.saturating_mul(2).min(self.steps.len()), self.steps.len());
                self.shift(op, to);
            }
        }
    }

    /// Sorts the list by start, so that neighbours in it are neighbours in time, and names the machines.
    fn normalise(&mut self) {
        self.steps.sort_by_key(|step| self.kept_slots[step.op].start);
        self.note_positions(0..self.steps.len());
        for op in 0..self.steps.len() {
            self.assign(op, Some(self.kept_slots[op].machine));
        }
    }

    fn rate(&mut self, cost: &Cost) -> Option<Rating> {
        self.decoder.follow(&self.steps).then(|| super::rate(self.shop, self.decoder.timed(), cost))
    }

    fn keep(&mut self) {
        self.kept.copy_from_slice(&self.steps);
        self.kept_slots.copy_from_slice(self.decoder.timed().slots());
    }

    fn undo(&mut self) {
        self.steps.copy_from_slice(&self.kept);
        self.note_positions(0..self.steps.len());
    }

    fn save_kept(&mut self) {
        self.best.copy_from_slice(&self.kept);
    }
}
