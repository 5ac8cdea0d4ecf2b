//! The outer and the inner game. They see values only, and not how a value is obtained.

use super::manager::JobSets;
use crate::run::{Bid, Game, Index, InnerGame, InnerStart, InnerStop, Offer, Round, Rule};
use crate::{Observer, Progress, Result, Shop, Value};

/// Where values come from. Bids are in the order of the jobs asked, and `None` where the run was cut short.
pub(super) trait Market {
    /// v(S).
    fn value(&self) -> Value;
    fn entry_bids(&mut self, jobs: &[usize]) -> Result<Option<Vec<Bid>>>;
    /// Members who provably cannot improve v(S) may be left out.
    fn member_bids(&mut self, members: &[usize]) -> Result<Option<Vec<Bid>>>;
    fn enter(&mut self, job: usize) -> Result<()>;
    fn reschedule(&mut self, job: usize) -> Result<()>;
    fn someone_waits(&self) -> bool;
    /// The makespan as a share of the members' makespans alone, added up.
    fn share_of_upper_bound(&self) -> f64;
    /// No schedule of the members has a value below this.
    fn lower_bound(&self) -> Value;
}

pub(super) struct Games<'a> {
    shop: &'a Shop,
    sets: JobSets<'a>,
    rule: &'a dyn Rule,
    inner: InnerGame,
    observer: &'a dyn Observer,
    pub rounds: usize,
}

impl<'a> Games<'a> {
    pub fn new(shop: &'a Shop, rule: &'a dyn Rule, inner: InnerGame, observer: &'a dyn Observer) -> Self {
        Self { shop, sets: JobSets::new(shop), rule, inner, observer, rounds: 0 }
    }

    /// Plays until every job is scheduled. False where the run was cut short.
    pub fn play(&mut self, market: &mut impl Market) -> Result<bool> {
        let total = self.shop.jobs.len();
        for done in 1..=total {
            let game = if done == 1 { Game::First } else { Game::Outer };
            let Some(bids) = market.entry_bids(self.sets.schedulable())? else { return Ok(false) };
            let winner = self.winner(game, &bids);
            if let Some(job) = winner {
                market.enter(job)?;
                self.sets.schedule(job);
            }
            self.record(game, &bids, winner, market.value(), None);
            if done > 1 && self.inner.start != InnerStart::Never && !self.play_inner(market)? {
                return Ok(false);
            }
            self.observer.progress(Progress::Steps { done, total });
        }
        Ok(true)
    }

    fn play_inner(&mut self, market: &mut impl Market) -> Result<bool> {
        let stop = if self.inner_starts(market) { self.reason_to_stop(market, 0) } else { Some(InnerStop::NotStarted) };
        if stop.is_some() {
            self.record(Game::Inner, &[], None, market.value(), stop);
            return Ok(true);
        }
        let members = self.sets.movable();
        for played in 1.. {
            let before = market.value();
            let Some(bids) = market.member_bids(&members)? else { return Ok(false) };
            let winner = self.winner(Game::Inner, &bids);
            let stop = match winner {
                None => Some(InnerStop::NaturallyStable),
                Some(job) => {
                    market.reschedule(job)?;
                    let gained_little = before.0 - market.value().0 < self.inner.least_gain.0;
                    self.reason_to_stop(market, played).or(gained_little.then_some(InnerStop::SmallGain))
                }
            };
            self.record(Game::Inner, &bids, winner, market.value(), stop);
            if stop.is_some() {
                break;
            }
        }
        Ok(true)
    }

    fn inner_starts(&self, market: &impl Market) -> bool {
        let near_upper_bound = || market.share_of_upper_bound() >= 1.0 - self.inner.upper_bound_tolerance;
        match self.inner.start {
            InnerStart::Waiting => market.someone_waits(),
            InnerStart::NearUpperBound => near_upper_bound(),
            InnerStart::Either => market.someone_waits() || near_upper_bound(),
            InnerStart::Always => true,
            InnerStart::Never => false,
        }
    }

    fn reason_to_stop(&self, market: &impl Market, played: usize) -> Option<InnerStop> {
        if market.value().gap_to(market.lower_bound()).is_some_and(|gap| gap <= self.inner.lower_bound_tolerance) {
            Some(InnerStop::NearBound)
        } else {
            (played >= self.inner.most_rounds).then_some(InnerStop::RoundCap)
        }
    }

    fn offer(&self, game: Game, bid: &Bid) -> Offer {
        let longest_enters = game == Game::First && self.shop.objective.is_makespan();
        let index = if longest_enters { Index::from(bid.alone) } else { self.rule.index(bid) };
        Offer { bid: *bid, index, competes: game != Game::Inner || bid.joined < bid.coalition }
    }

    fn winner(&self, game: Game, bids: &[Bid]) -> Option<usize> {
        let competing = bids.iter().map(|bid| self.offer(game, bid)).filter(|offer| offer.competes);
        // Only a larger index displaces an earlier job.
        competing.reduce(|best, offer| if offer.index > best.index { offer } else { best }).map(|offer| offer.bid.job)
    }

    fn record(&mut self, game: Game, bids: &[Bid], winner: Option<usize>, value: Value, stop: Option<InnerStop>) {
        self.rounds += 1;
        if self.observer.wants_rounds() {
            let offers = bids.iter().map(|bid| self.offer(game, bid)).collect();
            self.observer.round(&Round { number: self.rounds, game, offers, winner, value, stop });
        }
    }
}
