//! The market of a real shop: values come from agents placing their jobs in the coalition's schedule.

use super::coalition::{Board, Coalition};
use super::forecast::Forecast;
use super::games::Market;
use super::placer::Placer;
use super::request::Request;
use super::urgency::urgency;
use crate::bound::StageBound;
use crate::run::Bid;
use crate::run::Found;
use crate::run::Watch;
use crate::schedule::{Schedule, Slot};
use crate::shop::{Shop, Tally, Ticks, Value};
use crate::timing::{Decoder, steps_of};
use crate::wording::counted;
use crate::{Options, Result};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Closed-form work of fewer steps than this is done sooner than it is shared out.
const WORTH_SHARING: usize = 30_000;
/// The clock is read after about so many closed-form steps.
const STEPS_BETWEEN_LOOKS: usize = 20_000;

pub(super) struct ShopFloor<'a> {
    shop: &'a Shop,
    placer: Placer<'a>,
    watch: Watch<'a>,
    forecast: &'a Forecast<'a>,
    threads: usize,
    coalition: Coalition<'a>,
    /// Each job's end alone in an empty shop.
    alone_ends: Vec<Ticks>,
    /// The end that each job's last bid promised.
    bid_ends: Vec<Ticks>,
    entered: Vec<bool>,
    stage_bound: StageBound,
    /// The members' score if none of them ever waited.
    unhindered: Tally,
    one_after_another: f64,
}

/// What one thread reuses from bid to bid.
#[derive(Default)]
struct Desk {
    request: Request,
    board: Option<Board>,
}

/// The end that a job can reach, and the score of the others around it.
type Quote = (usize, Ticks, Tally);

impl<'a> ShopFloor<'a> {
    pub fn new(shop: &'a Shop, options: &'a Options, watch: Watch<'a>, forecast: &'a Forecast<'a>) -> Result<Self> {
        Ok(Self {
            shop,
            placer: Placer::new(shop, options, watch, forecast)?,
            watch,
            forecast,
            threads: options.thread_count(),
            coalition: Coalition::new(shop),
            alone_ends: Vec::new(),
            bid_ends: vec![0; shop.jobs.len()],
            entered: vec![false; shop.jobs.len()],
            stage_bound: StageBound::new(shop),
            unhindered: Tally::default(),
            one_after_another: 0.0,
        })
    }

    /// The threads to play in, where more than one would pay.
    pub fn pool(&mut self) -> Option<ThreadPool> {
        let pays = self.placer.uses_solver() || self.shop.ops.len() * self.shop.jobs.len() > 4 * WORTH_SHARING;
        let pool = (pays && self.threads > 1)
            .then(|| ThreadPoolBuilder::new().num_threads(self.threads).build().ok())
            .flatten();
        if pool.is_none() {
            self.threads = 1;
        }
        pool
    }

    /// Asks each of `jobs`, side by side where that pays. The answers keep the jobs' order.
    fn ask(
        &self,
        jobs: &[usize],
        steps_each: usize,
        quote: impl Fn(&mut Desk, usize) -> Result<Option<Quote>> + Sync,
    ) -> Result<Option<Vec<Quote>>> {
        let solving = self.placer.uses_solver();
        let side_by_side = self.threads > 1 && (solving || jobs.len() * steps_each > WORTH_SHARING);
        let batch = if solving { 1 } else { (STEPS_BETWEEN_LOOKS / steps_each.max(1)).max(1) };
        let ask_batch = |desk: &mut Desk, jobs: &[usize]| {
            self.forecast.tell();
            if self.watch.stopped() {
                return Ok(None);
            }
            jobs.iter().filter_map(|&job| quote(desk, job).transpose()).collect::<Result<Vec<_>>>().map(Some)
        };
        let batches: Vec<_> = if side_by_side {
            jobs.par_chunks(batch).with_max_len(1).map_init(Desk::default, ask_batch).collect()
        } else {
            let mut desk = Desk::default();
            jobs.chunks(batch).map(|jobs| ask_batch(&mut desk, jobs)).collect()
        };
        Ok(batches.into_iter().collect::<Result<Option<Vec<_>>>>()?.map(|batches| batches.concat()))
    }

    fn quote(&self, request: &mut Request, board: &Board, job: usize) -> Result<Option<Quote>> {
        request.fill(self.shop, board, job, self.shop.job_ready(job, &board.job_ends));
        Ok(Some((job, self.placer.end(request)?, board.tally)))
    }

    fn entry_quotes(&self, jobs: &[usize]) -> Result<Option<Vec<Quote>>> {
        let board = &self.coalition.board;
        let steps_each = if board.offers_gaps { self.shop.ops.len() } else { self.shop.machines.len() };
        self.ask(jobs, steps_each, |desk, job| {
            self.quote(&mut desk.request, board, job).inspect(|_| self.forecast.count(1))
        })
    }

    fn bid(&mut self, (job, end, others): Quote) -> Bid {
        self.bid_ends[job] = end;
        let alone = self.shop.value_alone(job, self.alone_ends[job]);
        Bid {
            job,
            coalition: self.value(),
            joined: others.with(&self.shop.jobs[job], end).score(self.shop).value,
            alone,
            urgency: None,
        }
    }

    /// Its work on the fastest machines.
    fn least_work(&self, job: usize) -> Ticks {
        self.shop.ops[self.shop.jobs[job].ops.clone()].iter().map(|op| op.time).sum()
    }

    fn earliest_end(&self, job: usize) -> Ticks {
        self.shop.jobs[job].ready + self.least_work(job)
    }

    fn place(&mut self, job: usize) -> Result<()> {
        let (mut request, board) = (Request::default(), &self.coalition.board);
        request.fill(self.shop, board, job, self.shop.job_ready(job, &board.job_ends));
        self.coalition.add(job, &self.placer.place(&request, self.bid_ends[job])?);
        Ok(())
    }

    fn with_the_rest_behind(&self, slots: &[Slot]) -> Schedule {
        let shop = self.shop;
        let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
        order.sort_by_key(|&job| shop.urgency_key(job));
        let mut decoder = Decoder::new(shop);
        let fits = decoder.follow(&steps_of(shop, &|op| self.entered[shop.ops[op].job].then(|| slots[op])))
            && shop.respecting_precedence(&order).into_iter().all(|job| decoder.append_job(job));
        assert!(fits, "without rules of the line, every job fits behind the others");
        decoder.timed().schedule()
    }

    /// The schedule. Jobs that have not entered go behind the others in closed form, the most pressing first.
    pub fn finish(self) -> Found {
        let shop = self.shop;
        let left = self.entered.iter().filter(|&&entered| !entered).count();
        let slots = self.coalition.slots();
        let schedule = if left == 0 { Schedule::from_slots(shop, slots) } else { self.with_the_rest_behind(&slots) };
        let mut found = Found { stats: self.placer.stats(), ..schedule.into() };
        found.stats.placed_after_cut = left as u64;
        found.cut_short = self.placer.cut_short();
        found
            .notes
            .extend((left > 0).then(|| {
                format!("The last {} went in by the closed form, without negotiation.", counted(left, "job"))
            }));
        if left == 0 && found.cut_short.is_some() {
            found.notes.push("A solve was cut short, and the closed form answered in its place.".into());
        }
        found
    }
}

impl Market for ShopFloor<'_> {
    fn value(&self) -> Value {
        self.coalition.board.tally.score(self.shop).value
    }

    fn entry_bids(&mut self, jobs: &[usize]) -> Result<Option<Vec<Bid>>> {
        let is_first = self.alone_ends.is_empty();
        let everyone: Vec<usize> = if is_first { (0..self.shop.jobs.len()).collect() } else { Vec::new() };
        let Some(mut quotes) = self.entry_quotes(if is_first { &everyone } else { jobs })? else { return Ok(None) };
        if is_first {
            self.alone_ends = quotes.iter().map(|quote| quote.1).collect();
            quotes = jobs.iter().map(|&job| quotes[job]).collect();
        }
        let mut bids: Vec<Bid> = quotes.iter().map(|&quote| self.bid(quote)).collect();
        if !self.shop.objective.is_makespan() {
            let now = quotes.iter().map(|&(job, end, _)| end - self.least_work(job)).min().unwrap_or(0);
            for bid in &mut bids {
                bid.urgency =
                    urgency(self.shop.objective.leading(), &self.shop.jobs[bid.job], self.bid_ends[bid.job], now);
            }
        }
        Ok(Some(bids))
    }

    fn member_bids(&mut self, members: &[usize]) -> Result<Option<Vec<Bid>>> {
        let quotes = self.ask(&self.coalition.critical(members), self.shop.ops.len(), |desk, job| {
            let board = desk.board.get_or_insert_with(|| Board::empty(self.shop));
            self.coalition.without(job, board);
            let at_best = board.tally.with(&self.shop.jobs[job], self.earliest_end(job)).score(self.shop).value;
            if at_best < self.value() { self.quote(&mut desk.request, board, job) } else { Ok(None) }
        })?;
        let by_gain = !self.shop.objective.is_makespan();
        let with_gain =
            |bid: Bid| Bid { urgency: by_gain.then(|| Value(bid.coalition.0 - bid.joined.0).into()), ..bid };
        Ok(quotes.map(|quotes| quotes.into_iter().map(|quote| with_gain(self.bid(quote))).collect()))
    }

    fn enter(&mut self, job: usize) -> Result<()> {
        self.entered[job] = true;
        self.stage_bound.add(self.shop, job);
        self.unhindered = self.unhindered.with(&self.shop.jobs[job], self.earliest_end(job));
        self.one_after_another += self.alone_ends[job] as f64;
        self.place(job)
    }

    fn reschedule(&mut self, job: usize) -> Result<()> {
        self.coalition.remove(job);
        self.place(job)
    }

    fn someone_waits(&self) -> bool {
        self.coalition.someone_waits()
    }

    fn share_of_upper_bound(&self) -> f64 {
        self.coalition.board.tally.makespan as f64 / self.one_after_another
    }

    fn lower_bound(&self) -> Value {
        if self.shop.objective.is_makespan() {
            Value::of_ticks(self.stage_bound.value(self.shop))
        } else {
            self.unhindered.score(self.shop).value
        }
    }
}
