//! The walk over orders of whole jobs.

use super::job_order::JobOrder;
use crate::methods::search::annealing::Neighbourhood;
use crate::methods::search::cost::{Cost, Rating};
use crate::methods::search::draw;
use crate::random::Random;
use crate::shop::Feature;
use crate::timing::{Decoder, Reorder, Step};
use crate::{Schedule, Shop};

const LONGEST_BLOCK: usize = 6;
/// A partner of the same family is drawn again at most so often.
const TRIES_FOR_ONE_FAMILY: usize = 8;

#[derive(Clone, Copy)]
enum Move {
    Insert,
    Swap,
    InsertBlock,
    /// Puts a job next to one of its family, to save a changeover or to share its batches.
    Join,
    /// Takes a job out of its group, or puts it into that of the job before.
    Regroup,
    /// Gives one operation a certain machine, or the best again.
    Reassign,
}

pub(super) struct JobWalk<'a> {
    shop: &'a Shop,
    order: JobOrder,
    kept_leads: Vec<Step>,
    /// The operation that the last move reassigned, and the machine that it had.
    reassigned: Option<(usize, Option<usize>)>,
    best: JobOrder,
    move_shares: [(Move, u32); 6],
    /// Those of the started work, and then those of the order.
    steps: Vec<Step>,
    started: usize,
    decoder: Decoder<'a>,
    reorder: Reorder,
}

impl<'a> JobWalk<'a> {
    /// `None` where there is nothing to order.
    pub fn new(shop: &'a Shop, order: JobOrder) -> Option<Self> {
        let mut decoder = Decoder::choosing(shop, order.choice);
        if order.leads.is_empty() || !decoder.begin_with_started_work() {
            return None;
        }
        let has_batches = shop.has(Feature::Batches);
        let machines_differ =
            shop.stages.iter().any(|stage| stage.machine_count() > 1 && !stage.has_identical_machines());
        let share_if = |condition: bool, share: u32| if condition { share } else { 0 };
        let move_shares = [
            (Move::Insert, 4),
            (Move::Swap, 4),
            (Move::InsertBlock, 2),
            (Move::Join, share_if(has_batches || shop.has(Feature::Changeovers), 3)),
            (Move::Regroup, share_if(has_batches, 2)),
            (Move::Reassign, share_if(machines_differ, 2)),
        ];
        Some(Self {
            shop,
            kept_leads: order.leads.clone(),
            reassigned: None,
            best: order.clone(),
            order,
            move_shares,
            steps: decoder.steps().to_vec(),
            started: decoder.steps().len(),
            decoder,
            reorder: Reorder::new(shop),
        })
    }

    pub fn into_best(mut self) -> Option<(JobOrder, Schedule)> {
        self.order = self.best.clone();
        self.decode().then(|| (self.best, self.decoder.timed().schedule()))
    }

    fn decode(&mut self) -> bool {
        self.steps.truncate(self.started);
        self.order.write_steps(self.shop, &mut self.steps);
        self.decoder.follow(&self.steps)
    }

    fn job_at(&self, place: usize) -> usize {
        self.shop.ops[self.order.leads[place].op].job
    }

    /// Returns the job's new place. It leaves its group.
    fn insert(&mut self, from: usize, to: usize, random: &mut Random) -> usize {
        let place = self.reorder.shift(self.shop, &mut self.order.leads, from, to);
        self.leave_group(place, random);
        place
    }

    fn leave_group(&mut self, place: usize, random: &mut Random) {
        if self.shop.has(Feature::Batches) {
            self.order.leads[place].batch = Step::fresh_label(random);
        }
    }

    /// Jobs that may share a batch also change groups.
    fn swap(&mut self, first: usize, second: usize, random: &mut Random) {
        let are_akin = self.shop.are_akin(self.job_at(first), self.job_at(second));
        let leads = &mut self.order.leads;
        leads.swap(first, second);
        if are_akin {
            (leads[first].batch, leads[second].batch) = (leads[second].batch, leads[first].batch);
        } else {
            self.leave_group(first, random);
            self.leave_group(second, random);
        }
    }

    /// Moves the whole group at `from`, or where that is one job a few neighbours, just past `to`.
    fn insert_block(&mut self, from: usize, to: usize, random: &mut Random) {
        let leads = &mut self.order.leads;
        let in_group = |lead: &&Step| lead.batch == leads[from].batch;
        let first = from - leads[..from].iter().rev().take_while(in_group).count();
        let mut length = leads[first..].iter().take_while(in_group).count();
        if length == 1 {
            length = random.within(2..LONGEST_BLOCK + 1).min(leads.len() - first);
        }
        if to < first {
            leads[to..first + length].rotate_right(length);
        } else {
            let last = (to.max(first + length)).min(leads.len() - 1);
            leads[first..=last].rotate_left(length);
        }
    }

    fn join(&mut self, from: usize, reach: usize, random: &mut Random) {
        let shop = self.shop;
        let job = self.job_at(from);
        let mut partners = (0..TRIES_FOR_ONE_FAMILY).map(|_| random.near(from, reach, self.order.leads.len()));
        let Some(to) = partners.find(|&to| shop.are_akin(job, self.job_at(to))) else { return };
        let label = self.order.leads[to].batch;
        let place = self.insert(from, to, random);
        if shop.has(Feature::Batches) {
            self.order.leads[place].batch = label;
        }
    }

    fn regroup(&mut self, place: usize, random: &mut Random) {
        let before = place.saturating_sub(1);
        let are_akin = self.shop.are_akin(self.job_at(before), self.job_at(place));
        let leads = &mut self.order.leads;
        if leads[before].batch != leads[place].batch && are_akin {
            leads[place].batch = leads[before].batch;
        } else {
            self.leave_group(place, random);
        }
    }

    fn reassign(&mut self, place: usize, random: &mut Random) {
        let lead = self.order.leads[place].op;
        let op = random.within(lead..self.shop.job_of(lead).ops.end);
        let drawn = random.within(self.shop.stage_of(op).machines.clone());
        let old = self.order.machines[op];
        self.reassigned = Some((op, old));
        self.order.machines[op] = Some(drawn).filter(|_| old.is_none() && self.shop.duration(op, drawn).is_some());
    }
}

impl Neighbourhood for JobWalk<'_> {
    fn change(&mut self, random: &mut Random) {
        let from = random.below(self.order.leads.len());
        let reach = draw::reach(random);
        let to = random.near(from, reach, self.order.leads.len());
        match random.by_share(&self.move_shares) {
            Move::Insert => drop(self.insert(from, to, random)),
            Move::Swap => self.swap(from, to, random),
            Move::InsertBlock => self.insert_block(from, to, random),
            Move::Join => self.join(from, reach, random),
            Move::Regroup => self.regroup(from, random),
            Move::Reassign => self.reassign(from, random),
        }
    }

    fn rate(&mut self, cost: &Cost) -> Option<Rating> {
        self.decode().then(|| super::rate(self.shop, self.decoder.timed(), cost))
    }

    fn keep(&mut self) {
        self.kept_leads.copy_from_slice(&self.order.leads);
        self.reassigned = None;
    }

    fn undo(&mut self) {
        self.order.leads.copy_from_slice(&self.kept_leads);
        if let Some((op, machine)) = self.reassigned.take() {
            self.order.machines[op] = machine;
        }
    }

    fn save_kept(&mut self) {
        self.best.leads.copy_from_slice(&self.kept_leads);
        self.best.machines.copy_from_slice(&self.order.machines);
        if let Some((op, machine)) = self.reassigned {
            self.best.machines[op] = machine;
        }
    }
}
