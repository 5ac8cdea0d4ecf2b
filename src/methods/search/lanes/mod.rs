//! The search for plain shops: anneals the order in which jobs enter, with later stages first come first served,
//! and tries a batch of moves at once in vector lanes.

mod balance;
mod line;
mod moves;
mod scalar;
#[cfg(test)]
mod tests;
mod vector;
mod walk;

use super::race::Runner;
use super::stages::schedule_in_order_of;
use crate::random::Random;
use crate::run::Watch;
use crate::shop::{Features, Ticks};
use crate::{Schedule, Shop};
use line::{ByJob, Line};
use moves::{BATCH, Entry};
use walk::Walk;

/// The features that the kernel is right for.
const SUPPORTED: Features = Features::PAPER;

/// What each move of a batch leads to, in granules.
#[derive(Clone, Debug, Default, PartialEq)]
struct Outcomes {
    makespans: [u64; BATCH],
    /// The sum of the last ends, one for each machine of the last stage. It gives the search a slope.
    last_ends: [u64; BATCH],
}

pub(super) struct Lanes<'a> {
    shop: &'a Shop,
    /// The shop, and its mirror image: the stages reversed, and time running backwards.
    lines: [Line; 2],
    vectors: bool,
}

impl<'a> Lanes<'a> {
    /// `None` where the shop needs the general search.
    pub fn new(shop: &'a Shop, vectors: bool) -> Option<Self> {
        let line = (shop.fits(SUPPORTED) && shop.jobs.len() > 1).then(|| Line::new(shop)).flatten()?;
        let mirror = line.mirrored();
        Some(Self { shop, lines: [line, mirror], vectors })
    }

    pub fn balanced_start(&self, watch: Watch) -> Schedule {
        self.schedule(&Entry { mirrored: false, order: balance::best_order(&self.lines[0], watch), delays: Vec::new() })
    }

    /// The best schedule of one cooling from the runner's start.
    pub fn anneal(&self, candidates: u64, turn: usize, random: &mut Random, runner: &mut Runner) -> Option<Schedule> {
        let (line, batches) = (&self.lines[0], candidates.div_ceil(BATCH as u64));
        let mut entry = self.entry_of(runner.start(), turn % 2 == 1);
        // Giving way makes the search much wider, which only a long cooling can use.
        if !line.giving_way().is_empty() && batches > 4 * (line.jobs as u64).pow(2) && random.below(4) > 0 {
            entry.delays = vec![ByJob::new(vec![0; line.jobs]); line.stages.len()];
        }
        let schedule = self.schedule(&Walk::new(self, entry, batches, random).go(random, runner)?);
        runner.offer(&schedule);
        Some(schedule)
    }

    fn line(&self, entry: &Entry) -> &Line {
        &self.lines[usize::from(entry.mirrored)]
    }

    fn entry_of(&self, schedule: &Schedule, mirrored: bool) -> Entry {
        let mut order: Vec<u32> = (0..self.shop.jobs.len() as u32).collect();
        let first_start = |job: usize| self.shop.jobs[job].ops.clone().next().map_or(0, |op| schedule.slots[op].start);
        order.sort_by_key(|&job| if mirrored { -schedule.job_ends[job as usize] } else { first_start(job as usize) });
        Entry { mirrored, order, delays: Vec::new() }
    }

    fn schedule(&self, entry: &Entry) -> Schedule {
        let (shop, line) = (self.shop, self.line(entry));
        let mut starts = vec![0; shop.ops.len()];
        scalar::Decoder::new(line).decode(line, &entry.order, &entry.delays, |stage, job, start, end| {
            let (stage, start) =
                if entry.mirrored { (shop.stages.len() - 1 - stage, -(end as Ticks)) } else { (stage, start as Ticks) };
            if let Some(op) = shop.op_at(job, stage) {
                starts[op] = start;
            }
        });
        schedule_in_order_of(shop, &starts)
    }
}
