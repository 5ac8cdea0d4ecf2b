//! How long each round is. Short rounds give a good schedule early and show how fast the kernel runs. One long round
//! then takes the rest, since a slow cooling ends lower than several quick ones.

use super::budget::Budget;
use std::time::{Duration, Instant};

/// Each short round is this much longer than the one before.
const GROWTH: f64 = 1.5;
/// The short rounds end once they have taken this share of the run,
const SHORT_SHARE: f64 = 0.08;
/// and none takes more than this share of the time left.
const LONGEST_SHORT_ROUND: f64 = 0.2;
/// The long round leaves this share of the time for building its schedule.
const RESERVE: f64 = 0.02;
/// A round by the clock is laid out for at least so many candidates, so that no phase comes away empty.
const FEWEST_EXPECTED: f64 = 1000.0;

pub(super) struct Pace {
    /// Of the next short round, in candidates.
    length: u64,
    longest: u64,
    /// The limit on the candidates of a thread, where there is one. The clock then decides nothing.
    limit: Option<u64>,
    spent: u64,
    began: Instant,
    round_began: Instant,
    /// Of a thread in the last round.
    candidates_a_second: f64,
}

impl Pace {
    pub fn new(shortest: u64, longest: u64, limit: Option<u64>) -> Self {
        let now = Instant::now();
        let longest = longest.max(shortest);
        Self { length: shortest, longest, limit, spent: 0, began: now, round_began: now, candidates_a_second: 0.0 }
    }

    pub fn is_spent(&self) -> bool {
        self.limit.is_some_and(|limit| self.spent >= limit)
    }

    /// The next round. With `stays_short` it is never the long one.
    pub fn begin_round(&mut self, time_left: Option<Duration>, stays_short: bool) -> Budget {
        self.round_began = Instant::now();
        let budget = match (self.limit, time_left) {
            (Some(limit), _) => {
                let is_long = !stays_short && (self.spent + self.length) as f64 >= SHORT_SHARE * limit as f64;
                Budget::counted((limit - self.spent).min(if is_long { self.longest } else { self.length }))
            }
            (None, Some(left)) => {
                let elapsed = self.began.elapsed().as_secs_f64();
                let is_long = !stays_short && self.spent > 0 && elapsed >= SHORT_SHARE * (elapsed + left.as_secs_f64());
                if is_long {
                    self.filling(left.mul_f64(1.0 - RESERVE))
                } else {
                    Budget::counted(self.length).within(left.mul_f64(LONGEST_SHORT_ROUND))
                }
            }
            (None, None) => Budget::counted(self.length),
        };
        self.spent = self.spent.saturating_add(budget.candidates);
        self.length = ((self.length as f64 * GROWTH) as u64).min(self.longest);
        budget
    }

    /// Notes how many candidates a thread has `tried`.
    pub fn end_round(&mut self, tried: u64) {
        self.candidates_a_second = tried as f64 / self.round_began.elapsed().as_secs_f64();
    }

    /// The first of as few equal rounds as fill `time`.
    fn filling(&self, time: Duration) -> Budget {
        let expected = self.candidates_a_second * time.as_secs_f64();
        let expected = if expected.is_finite() { expected.max(FEWEST_EXPECTED) } else { FEWEST_EXPECTED };
        let rounds = (expected / self.longest as f64).ceil();
        Budget::timed(time.div_f64(rounds), (expected / rounds) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::{Duration, Pace};

    fn lengths(mut pace: Pace) -> Vec<u64> {
        let no_time = Some(Duration::ZERO);
        std::iter::from_fn(|| (!pace.is_spent()).then(|| pace.begin_round(no_time, false).candidates)).collect()
    }

    #[test]
    fn a_limit_on_candidates_is_spent_exactly_and_mostly_in_one_round_whatever_the_clock_says() {
        assert_eq!(lengths(Pace::new(100, u64::MAX, Some(10_000))), [100, 150, 225, 9525]);
        assert_eq!(lengths(Pace::new(100, 4000, Some(10_000))), [100, 150, 225, 4000, 4000, 1525]);
    }
}
