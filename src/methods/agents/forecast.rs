//! How long the negotiation will still take, if the bids go on at their pace so far.

use super::manager::entry_bids_in_all;
use crate::run::Watch;
use crate::{Progress, Shop};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(super) struct Forecast<'a> {
    watch: Watch<'a>,
    started: Instant,
    bids_in_all: u64,
    bids_made: AtomicU64,
    /// The run's age at the last forecast, in whole seconds. There is one forecast a second, and none in the first.
    told_at: AtomicU64,
}

impl<'a> Forecast<'a> {
    pub fn new(shop: &Shop, watch: Watch<'a>) -> Self {
        Self {
            watch,
            started: Instant::now(),
            bids_in_all: entry_bids_in_all(shop),
            bids_made: AtomicU64::new(0),
            told_at: AtomicU64::new(0),
        }
    }

    /// Counts bids to enter. The inner game's are not counted, so their time shows in the pace.
    pub fn count(&self, bids: usize) {
        self.bids_made.fetch_add(bids as u64, Relaxed);
    }

    /// Tells the observer, if a forecast is due.
    pub fn tell(&self) {
        let age = self.started.elapsed();
        if self.told_at.fetch_max(age.as_secs(), Relaxed) >= age.as_secs() {
            return;
        }
        let remaining = at_the_same_pace(age, self.bids_made.load(Relaxed), self.bids_in_all);
        let remaining = self.watch.remaining().map_or(remaining, |allowed| allowed.min(remaining));
        self.watch.observer.progress(Progress::Forecast { remaining });
    }
}

/// A first bid that is still under way counts as made: it takes at least that long.
fn at_the_same_pace(spent: Duration, made: u64, in_all: u64) -> Duration {
    let seconds = spent.as_secs_f64() / made.max(1) as f64 * in_all.saturating_sub(made) as f64;
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_takes_as_long_a_bid_as_the_start() {
        assert_eq!(at_the_same_pace(Duration::from_secs(2), 100, 1100), Duration::from_secs(20));
        assert_eq!(at_the_same_pace(Duration::from_secs(2), 0, 50), Duration::from_secs(100));
        assert_eq!(at_the_same_pace(Duration::from_secs(2), 60, 50), Duration::ZERO);
    }
}
