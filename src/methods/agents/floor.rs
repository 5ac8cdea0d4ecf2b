//! The market of a real shop: values come from agents placing their jobs in the coalition's schedule.

use super::bidding::{Bidding, Quote, least_work, unhindered_end};
use super::coalition::Coalition;
use super::games::Market;
use super::priority::{Priority, priorities};
use super::request::Request;
use super::urgency::urgency;
use crate::bound::StageBound;
use crate::run::{Bid, Found, no_schedule};
use crate::schedule::Schedule;
use crate::shop::{Features, Shop, Tally, Ticks, Value};
use crate::timing::{Decoder, Step};
use crate::wording::counted;
use crate::{Method, Result};

pub(super) struct ShopFloor<'a> {
    shop: &'a Shop,
    bidding: Bidding<'a>,
    coalition: Coalition<'a>,
    priorities: Vec<Priority>,
    /// How many jobs of more than ordinary priority have not entered.
    pressing_left: usize,
    /// Each job's end alone in an empty shop.
    alone_ends: Vec<Ticks>,
    /// The end that each job's last bid promised.
    bid_ends: Vec<Ticks>,
    stage_bound: StageBound,
    /// The members' score if none of them ever waited.
    unhindered: Tally,
    /// The members' ends alone, added up.
    one_after_another: f64,
}

impl<'a> ShopFloor<'a> {
    pub fn new(shop: &'a Shop, bidding: Bidding<'a>) -> Self {
        let priorities = priorities(shop);
        Self {
            shop,
            bidding,
            coalition: Coalition::new(shop),
            pressing_left: priorities.iter().filter(|&&priority| priority != Priority::Ordinary).count(),
            priorities,
            alone_ends: Vec::new(),
            bid_ends: vec![0; shop.jobs.len()],
            stage_bound: StageBound::new(shop),
            unhindered: Tally::default(),
            one_after_another: 0.0,
        }
    }

    /// `None` where the negotiation cannot go on: the run was cut short, or one of `jobs` has no placement.
    fn entry_quotes(&mut self, jobs: &[usize]) -> Result<Option<Vec<Quote>>> {
        let ask = |jobs: &[usize]| {
            let quotes = self.bidding.to_enter(&self.coalition.timetable, jobs);
            quotes.map(|quotes| quotes.filter(|quotes| quotes.len() == jobs.len()))
        };
        if !self.coalition.members.is_empty() {
            return ask(jobs);
        }
        // The shop is still empty, so this round gives every job's end alone.
        let Some(quotes) = ask(&(0..self.shop.jobs.len()).collect::<Vec<_>>())? else { return Ok(None) };
        self.alone_ends = quotes.iter().map(|quote| quote.end).collect();
        Ok(Some(jobs.iter().map(|&job| quotes[job]).collect()))
    }

    fn most_pressing(&self, jobs: &[usize]) -> Vec<usize> {
        let first = jobs.iter().map(|&job| self.priorities[job]).min();
        jobs.iter().copied().filter(|&job| Some(self.priorities[job]) == first).collect()
    }

    fn bids(&mut self, quotes: &[Quote]) -> Vec<Bid> {
        let coalition = self.value();
        let bid = |&Quote { job, end, score, .. }: &Quote| {
            self.bid_ends[job] = end;
            let alone = self.shop.value_alone(job, self.alone_ends[job]);
            Bid { job, coalition, joined: score.value, alone, urgency: None }
        };
        quotes.iter().map(bid).collect()
    }

    fn place(&mut self, job: usize) -> Result<()> {
        let mut request = Request::default();
        assert!(request.fill(self.shop, &self.coalition.timetable, job), "the winner has bid with this very request");
        self.coalition.add(job, &self.bidding.placer.place(&request, self.bid_ends[job])?);
        Ok(())
    }

    /// The jobs that have not entered go behind the others in closed form, the most pressing first.
    fn with_the_rest_behind(&self) -> Result<Schedule> {
        let shop = self.shop;
        let coalition = &self.coalition;
        // Under rules of the line, the members' own starts are the times that are known to fit.
        let not_before = |op: usize| if shop.fits(Features::QUEUES) { 0 } else { coalition.slots[op].start };
        let steps = coalition.order.iter().map(|&op| Step { not_before: not_before(op), ..coalition.step(op) });
        let mut decoder = Decoder::new(shop);
        if !decoder.follow(&steps.collect::<Vec<_>>()) {
            return Err(no_schedule::not_found(shop, Method::Agents, &[]));
        }
        let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
        order.sort_by_key(|&job| (self.priorities[job], shop.urgency_key(job)));
        match shop.respecting_precedence(&order).into_iter().find(|&job| !decoder.append_job(job)) {
            Some(unfit) => Err(no_schedule::not_found(shop, Method::Agents, &[unfit])),
            None => Ok(decoder.timed().schedule()),
        }
    }

    /// The schedule, or an attempt that misses deadlines or pins.
    pub fn finish(self) -> Result<Found> {
        let left = self.shop.jobs.len() - self.coalition.members.len();
        let schedule = if left == 0 { self.coalition.into_schedule() } else { self.with_the_rest_behind()? };
        let mut found = Found { stats: self.bidding.placer.stats(), ..schedule.into() };
        found.stats.placed_after_cut = left as u64;
        found.cut_short = self.bidding.placer.cut_short();
        if left > 0 {
            let jobs = counted(left, "job");
            found.notes.push(format!("The last {jobs} went in by the closed form, without negotiation."));
        } else if found.cut_short.is_some() {
            found.notes.push("A solve was cut short, and the closed form answered in its place.".into());
        }
        Ok(found)
    }
}

impl Market for ShopFloor<'_> {
    fn value(&self) -> Value {
        self.coalition.timetable.tally.score(self.shop).value
    }

    fn entry_bids(&mut self, jobs: &[usize]) -> Result<Option<Vec<Bid>>> {
        let shop = self.shop;
        let quotes = match self.pressing_left {
            // A deadline is missed, and more jobs will not mend that.
            0 if self.coalition.timetable.tally.overrun > 0 => None,
            0 => self.entry_quotes(jobs)?,
            _ => self.entry_quotes(&self.most_pressing(jobs))?,
        };
        let Some(quotes) = quotes else { return Ok(None) };
        let mut bids = self.bids(&quotes);
        if !shop.objective.is_makespan() {
            let now = quotes.iter().map(|quote| quote.end - least_work(shop, quote.job)).min().unwrap_or(0);
            bids.iter_mut().zip(&quotes).for_each(|(bid, quote)| bid.urgency = urgency(shop, quote, now));
        }
        Ok(Some(bids))
    }

    fn member_bids(&mut self, members: &[usize]) -> Result<Option<Vec<Bid>>> {
        // A move could take the time that a job with a deadline or a pin still needs.
        let movers = if self.pressing_left > 0 { Vec::new() } else { self.coalition.critical(members) };
        let Some(quotes) = self.bidding.to_move(&self.coalition, &movers)? else { return Ok(None) };
        let mut bids = self.bids(&quotes);
        if !self.shop.objective.is_makespan() {
            bids.iter_mut().for_each(|bid| bid.urgency = Some(Value(bid.coalition.0 - bid.joined.0).into()));
        }
        Ok(Some(bids))
    }

    fn enter(&mut self, job: usize) -> Result<()> {
        self.pressing_left -= usize::from(self.priorities[job] != Priority::Ordinary);
        self.stage_bound.add(self.shop, job);
        self.unhindered = self.unhindered.with(&self.shop.jobs[job], unhindered_end(self.shop, job));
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
        self.coalition.timetable.tally.makespan as f64 / self.one_after_another
    }

    fn lower_bound(&self) -> Value {
        if self.shop.objective.is_makespan() {
            Value::of_ticks(self.stage_bound.value(self.shop))
        } else {
            self.unhindered.score(self.shop).value
        }
    }
}
