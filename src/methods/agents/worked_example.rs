//! The games on the paper's table of values, for which it gives no processing times.

use super::games::{Games, Market};
use crate::run::{Bid, Game, Index, InnerGame, InnerStart, InnerStop, NamedRule, Round};
use crate::{NewJob, Observer, Result, Shop, Time, Value};
use std::sync::Mutex;

const ALONE: [u32; 3] = [15, 18, 11];

#[derive(Default)]
struct Table {
    members: Vec<usize>,
    value: u32,
}

fn value(units: u32) -> Value {
    Time::from(units).into()
}

impl Table {
    fn with(&self, job: usize) -> u32 {
        match (&self.members[..], self.value, job) {
            ([], ..) => ALONE[job],
            ([1], _, 0) | ([1, 0], 25, 0) => 25,
            ([1], _, 2) => 21,
            ([1, 0], _, 0 | 1) => 24,
            ([1, 0], 24, 2) | ([1, 0, 2], ..) => 31,
            state => panic!("the paper has no value for {state:?}"),
        }
    }
}

impl Market for Table {
    fn value(&self) -> Value {
        value(self.value)
    }

    fn entry_bids(&mut self, jobs: &[usize]) -> Result<Option<Vec<Bid>>> {
        let coalition = self.value();
        let bid = |&job| Bid { job, coalition, joined: value(self.with(job)), alone: value(ALONE[job]), urgency: None };
        Ok(Some(jobs.iter().map(bid).collect()))
    }

    fn member_bids(&mut self, members: &[usize]) -> Result<Option<Vec<Bid>>> {
        self.entry_bids(members)
    }

    fn enter(&mut self, job: usize) -> Result<()> {
        self.reschedule(job)?;
        self.members.push(job);
        Ok(())
    }

    fn reschedule(&mut self, job: usize) -> Result<()> {
        self.value = self.with(job);
        Ok(())
    }

    fn someone_waits(&self) -> bool {
        true
    }

    fn share_of_upper_bound(&self) -> f64 {
        f64::from(self.value) / f64::from(self.members.iter().map(|&job| ALONE[job]).sum::<u32>())
    }

    fn lower_bound(&self) -> Value {
        value(18)
    }
}

impl Observer for Mutex<Vec<Round>> {
    fn wants_rounds(&self) -> bool {
        true
    }

    fn round(&self, round: &Round) {
        self.lock().unwrap().push(round.clone());
    }
}

fn play(inner: InnerGame) -> Vec<Round> {
    let job = |name| NewJob::new(name, [1]);
    let shop = Shop::builder("paper").stage("any", 1).job(job("1")).job(job("2")).job(job("3")).build().unwrap();
    let rounds = Mutex::default();
    assert!(Games::new(&shop, &NamedRule::Shapley, inner, &rounds).play(&mut Table::default()).unwrap());
    rounds.into_inner().unwrap()
}

#[test]
fn the_table_leads_to_the_papers_winners_indices_and_makespan() {
    let rounds = play(InnerGame::default());
    let course: Vec<_> =
        rounds.iter().map(|round| (round.game, round.winner.map(|job| job + 1), round.value, round.stop)).collect();
    let stable = Some(InnerStop::NaturallyStable);
    assert_eq!(
        course,
        [
            (Game::First, Some(2), value(18), None),
            (Game::Outer, Some(1), value(25), None),
            (Game::Inner, Some(2), value(24), None),
            (Game::Inner, None, value(24), stable),
            (Game::Outer, Some(3), value(31), None),
            (Game::Inner, None, value(31), stable),
        ]
    );
    let indices = |round: usize| rounds[round].offers.iter().map(|offer| offer.index).collect::<Vec<_>>();
    assert_eq!(indices(1), [Index::new(11, 25), Index::new(7, 21)]);
    assert_eq!(indices(2), [Index::new(75, 250), Index::new(85, 240)]);
    assert_eq!(indices(4), [Index::new(9, 31)]);
}

#[test]
fn each_condition_starts_or_stops_the_inner_game() {
    let stops = |inner| play(inner).iter().filter_map(|round| round.stop).collect::<Vec<_>>();
    let inner = InnerGame::default();
    assert_eq!(stops(inner.most_rounds(1))[0], InnerStop::RoundCap);
    assert_eq!(stops(inner.least_gain(Time::from(2)))[0], InnerStop::SmallGain);
    // 25 is 39 % above the bound of 18, and 24 is 33 %.
    assert_eq!(stops(inner.lower_bound_tolerance(0.35))[0], InnerStop::NearBound);
    // 25 is 76 % of 15 + 18, and 31 is 70 % of 15 + 18 + 11.
    let near = inner.start(InnerStart::NearUpperBound).upper_bound_tolerance(0.25);
    assert_eq!(stops(near), [InnerStop::NaturallyStable, InnerStop::NotStarted]);
}
