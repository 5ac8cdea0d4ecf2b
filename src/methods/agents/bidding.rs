//! Asks the agents of one round for their quotes, side by side where that pays.

use super::coalition::Coalition;
use super::forecast::Forecast;
use super::placer::Placer;
use super::request::Request;
use super::retiming::{PLAIN_KERNEL, Retimer, retime_plain};
use crate::Result;
use crate::run::Watch;
use crate::shop::{Feature, Score, Shop, Tally, Ticks};
use crate::timing::Timetable;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Closed-form work of fewer steps than this is done sooner than it is shared out.
const WORTH_SHARING: usize = 30_000;
/// Threads are started only where the largest rounds are well above that.
const WORTH_THREADS: usize = 4 * WORTH_SHARING;
/// The clock is read after about so many closed-form steps.
const STEPS_BETWEEN_LOOKS: usize = 20_000;

/// What an agent can reach.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    pub job: usize,
    pub end: Ticks,
    /// 0 unless the objective counts them.
    pub added_changeovers: Ticks,
    /// Of the coalition with the job in its new place.
    pub score: Score,
}

pub(super) struct Bidding<'a> {
    shop: &'a Shop,
    pub placer: Placer<'a>,
    watch: Watch<'a>,
    forecast: &'a Forecast<'a>,
    threads: usize,
}

/// What one thread reuses from bid to bid within a round.
#[derive(Default)]
struct Scratch<'a> {
    request: Request,
    timetable: Option<Timetable>,
    retimer: Option<Retimer<'a>>,
}

impl<'a> Bidding<'a> {
    pub fn new(shop: &'a Shop, placer: Placer<'a>, watch: Watch<'a>, forecast: &'a Forecast<'a>) -> Self {
        Self { shop, placer, watch, forecast, threads: 1 }
    }

    /// The threads to play in, where more than one would pay.
    pub fn start_threads(&mut self, threads: usize) -> Option<ThreadPool> {
        let pays = self.placer.uses_solver() || self.shop.ops.len() * self.shop.jobs.len() > WORTH_THREADS;
        let pool = (pays && threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build())?.ok()?;
        self.threads = threads;
        Some(pool)
    }

    /// The quotes of those of `jobs` that have a placement. `None` where the run was cut short.
    pub fn to_enter(&self, timetable: &Timetable, jobs: &[usize]) -> Result<Option<Vec<Quote>>> {
        let steps_each = if timetable.offers_gaps { self.shop.ops.len() } else { self.shop.machines.len() };
        self.ask(jobs, steps_each, |scratch, job| {
            self.quote(&mut scratch.request, timetable, job).inspect(|_| self.forecast.count(1))
        })
    }

    /// The quotes of those of `members` that might do better in another place. `None` where the run was cut short.
    pub fn to_move(&self, coalition: &Coalition, members: &[usize]) -> Result<Option<Vec<Quote>>> {
        let shop = self.shop;
        let present = coalition.timetable.tally.score(shop);
        // A job between two others can shorten their changeover, so the others' value is no bound then.
        let might_gain = |others: Tally, job: usize| {
            let at_best = others.with(&shop.jobs[job], unhindered_end(shop, job)).score(shop);
            at_best.value < present.value || shop.has(Feature::ChangeoverTime)
        };
        self.ask(members, shop.ops.len(), |scratch, job| {
            let timetable = scratch.timetable.get_or_insert_with(|| Timetable::new(shop));
            if shop.fits(PLAIN_KERNEL) {
                retime_plain(coalition, job, timetable);
                if !might_gain(timetable.tally, job) {
                    return Ok(None);
                }
            } else {
                let retimer = scratch.retimer.get_or_insert_with(|| Retimer::new(shop));
                let tally = retimer.time_without(coalition, job).filter(|&others| might_gain(others, job));
                let Some(tally) = tally else { return Ok(None) };
                let ops = &shop.jobs[job].ops;
                timetable.copy_times(retimer.timed(), coalition.order.iter().copied().filter(|op| !ops.contains(op)));
                timetable.tally = tally;
            }
            let quote = self.quote(&mut scratch.request, timetable, job)?;
            Ok(quote.filter(|quote| quote.score.overrun <= present.overrun))
        })
    }

    #[inline]
    fn quote(&self, request: &mut Request, timetable: &Timetable, job: usize) -> Result<Option<Quote>> {
        let shop = self.shop;
        if !request.fill(shop, timetable, job) {
            return Ok(None);
        }
        let end = self.placer.end(request)?;
        let mut added_changeovers = 0;
        if shop.has(Feature::ChangeoverTime) && shop.has(Feature::Changeovers) {
            added_changeovers = timetable.added_changeover_time(shop, job, &self.placer.place(request, end)?);
        }
        let mut tally = timetable.tally.with(&shop.jobs[job], end);
        tally.changeover_time += added_changeovers;
        Ok(Some(Quote { job, end, added_changeovers, score: tally.score(shop) }))
    }

    /// The answers keep the order of `jobs`.
    fn ask(
        &self,
        jobs: &[usize],
        steps_each: usize,
        quote: impl Fn(&mut Scratch<'a>, usize) -> Result<Option<Quote>> + Sync,
    ) -> Result<Option<Vec<Quote>>> {
        let solving = self.placer.uses_solver();
        let side_by_side = self.threads > 1 && (solving || jobs.len() * steps_each > WORTH_SHARING);
        let chunk_size = if solving { 1 } else { (STEPS_BETWEEN_LOOKS / steps_each.max(1)).max(1) };
        let ask_chunk = |scratch: &mut Scratch<'a>, jobs: &[usize]| {
            self.forecast.tell();
            if self.watch.stopped() {
                return Ok(None);
            }
            jobs.iter().filter_map(|&job| quote(scratch, job).transpose()).collect::<Result<Vec<_>>>().map(Some)
        };
        let chunks: Vec<_> = if side_by_side {
            jobs.par_chunks(chunk_size).with_max_len(1).map_init(Scratch::default, ask_chunk).collect()
        } else {
            let mut scratch = Scratch::default();
            jobs.chunks(chunk_size).map(|jobs| ask_chunk(&mut scratch, jobs)).collect()
        };
        Ok(chunks.into_iter().collect::<Result<Option<Vec<_>>>>()?.map(|chunks| chunks.concat()))
    }
}

/// The work of `job` on the fastest machines.
pub(super) fn least_work(shop: &Shop, job: usize) -> Ticks {
    shop.ops[shop.jobs[job].ops.clone()].iter().map(|op| op.time).sum()
}

/// No placement of `job` ends earlier.
pub(super) fn unhindered_end(shop: &Shop, job: usize) -> Ticks {
    shop.jobs[job].ready + least_work(shop, job)
}
