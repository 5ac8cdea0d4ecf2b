//! The search for plain shops: anneals the order in which jobs enter, with later stages first come first served,
//! and tries a batch of moves at once in vector lanes.

mod balance;
mod cooling;
mod line;
mod moves;
mod scalar;
#[cfg(test)]
mod tests;
mod vector;

use super::budget::Budget;
use super::race::Runner;
use super::stages::schedule_in_order_of;
use crate::random::Random;
use crate::run::Watch;
use crate::shop::{Features, Ticks};
use crate::{Schedule, Shop};
use cooling::Cooling;
use line::{ByJob, Line};
use moves::{BATCH, EntryOrder};

/// The features that the kernel is right for.
const SUPPORTED: Features = Features::PAPER;
/// Overtaking makes the search much wider, which only a cooling of so many batches for each pair of jobs can use.
const BATCHES_FOR_OVERTAKING: u64 = 4;
/// Even then, one cooling in so many does without.
const ONE_ORDER_EVERY: usize = 4;

/// What each move of a batch leads to, in granules.
#[derive(Clone, Debug, Default, PartialEq)]
struct Outcomes {
    makespans: [u64; BATCH],
    /// The sum of the last ends, one for each machine of the last stage. It gives the search a slope.
    last_ends: [u64; BATCH],
}

pub(super) struct Lanes<'a> {
    shop: &'a Shop,
    /// The shop, and the same with its stages reversed and time running backwards, which has the same optimum.
    lines: [Line; 2],
    vectors: bool,
}

impl<'a> Lanes<'a> {
    /// `None` where the shop needs another kernel.
    pub fn new(shop: &'a Shop, vectors: bool) -> Option<Self> {
        let line = (shop.fits(SUPPORTED) && shop.jobs.len() > 1).then(|| Line::new(shop)).flatten()?;
        let mirror = line.mirrored();
        Some(Self { shop, lines: [line, mirror], vectors })
    }

    pub fn balanced_start(&self, watch: Watch) -> Schedule {
        self.schedule(&EntryOrder {
            mirrored: false,
            order: balance::best_order(&self.lines[0], watch),
            delays: Vec::new(),
        })
    }

    /// The best schedule of one cooling from the runner's start.
    pub fn anneal(&self, budget: Budget, turn: usize, random: &mut Random, runner: &mut Runner) -> Option<Schedule> {
        let line = &self.lines[0];
        let batches = budget.candidates.div_ceil(BATCH as u64);
        let mut entry = self.entry_of(runner.start(), turn % 2 == 1);
        let is_long = batches > BATCHES_FOR_OVERTAKING * (line.jobs as u64).pow(2);
        if !line.overtaking_stages().is_empty() && is_long && random.below(ONE_ORDER_EVERY) > 0 {
            entry.delays = vec![ByJob::new(vec![0; line.jobs]); line.stages.len()];
        }
        let schedule = self.schedule(&Cooling::new(self, entry, budget, random).run(random, runner)?);
        runner.offer(&schedule);
        Some(schedule)
    }

    fn line(&self, entry: &EntryOrder) -> &Line {
        &self.lines[usize::from(entry.mirrored)]
    }

    fn entry_of(&self, schedule: &Schedule, mirrored: bool) -> EntryOrder {
        let mut order: Vec<u32> = (0..self.shop.jobs.len() as u32).collect();
        let first_start = |job: usize| self.shop.jobs[job].ops.clone().next().map_or(0, |op| schedule.slots[op].start);
        order.sort_by_key(|&job| if mirrored { -schedule.job_ends[job as usize] } else { first_start(job as usize) });
        EntryOrder { mirrored, order, delays: Vec::new() }
    }

    fn schedule(&self, entry: &EntryOrder) -> Schedule {
        let shop = self.shop;
        let line = self.line(entry);
        let mut starts = vec![0; shop.ops.len()];
        scalar::Decoder::new(line).decode(line, &entry.order, &entry.delays, |stage, job, start, end| {
            let stage = if entry.mirrored { shop.stages.len() - 1 - stage } else { stage };
            let start = if entry.mirrored { -(end as Ticks) } else { start as Ticks };
            if let Some(op) = shop.op_at(job, stage) {
                starts[op] = start;
            }
        });
        schedule_in_order_of(shop, &starts)
    }
}
