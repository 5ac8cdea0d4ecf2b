//! How many units of something are in use over time: a step function.

use crate::shop::{Span, Ticks};

/// Each entry holds from its time until the next one's. The first begins before all time, and neighbours differ.
#[derive(Clone, Debug)]
pub(crate) struct Profile(Vec<(Ticks, i64)>);

/// Work is added near the end, so this many entries are looked at from there before the rest is bisected.
const LOOKED_AT_FROM_THE_END: usize = 16;

impl Default for Profile {
    fn default() -> Self {
        Self(vec![(Ticks::MIN, 0)])
    }
}

impl Profile {
    /// The sum of so many units over each span.
    pub fn of(mut holdings: Vec<(Span, u32)>) -> Self {
        holdings.sort_unstable();
        let mut profile = Self::default();
        for (span, units) in holdings {
            profile.add(span, units.into());
        }
        profile
    }

    /// Each span in which some units are in use, and how many.
    pub fn spans(&self) -> impl Iterator<Item = (Span, i64)> {
        self.0.windows(2).map(|pair| ((pair[0].0, pair[1].0), pair[0].1)).filter(|&(_, units)| units > 0)
    }

    /// What is in use at `time`.
    pub fn at(&self, time: Ticks) -> i64 {
        self.0[self.index_at(time)].1
    }

    /// The entry that holds at `time`.
    #[inline]
    fn index_at(&self, time: Ticks) -> usize {
        let recent = self.0.len().saturating_sub(LOOKED_AT_FROM_THE_END);
        match self.0[recent..].iter().rposition(|entry| entry.0 <= time) {
            Some(index) => recent + index,
            None => self.0[..recent].partition_point(|entry| entry.0 <= time) - 1,
        }
    }

    /// The end of the last stretch that touches `span` and has more than `most` in use.
    #[inline]
    pub fn crowded_until(&self, (from, until): Span, most: i64) -> Option<Ticks> {
        if from >= until {
            return None;
        }
        for index in (0..=self.index_at(until - 1)).rev() {
            let (since, used) = self.0[index];
            if used > most {
                return Some(self.0.get(index + 1).map_or(Ticks::MAX, |next| next.0));
            }
            if since <= from {
                break;
            }
        }
        None
    }

    /// The first time in `span` at which more than `most` is in use.
    #[inline]
    pub fn crowded_from(&self, (from, until): Span, most: i64) -> Option<Ticks> {
        let mut touching = self.0[self.index_at(from)..].iter().take_while(|entry| entry.0 < until);
        touching.find(|entry| entry.1 > most).map(|entry| entry.0.max(from))
    }

    /// The most that is in use during `span`.
    pub fn peak(&self, (from, until): Span) -> i64 {
        let touching = self.0[self.index_at(from)..].iter().take_while(|entry| entry.0 < until);
        touching.map(|entry| entry.1).max().unwrap_or(0)
    }

    /// Uses `units` more during `span`. Negative units give them back.
    #[inline]
    pub fn add(&mut self, (from, until): Span, units: i64) {
        if from >= until {
            return;
        }
        let first = self.split_at(from);
        let behind = self.split_at(until);
        self.0[first..behind].iter_mut().for_each(|entry| entry.1 += units);
        self.join_at(behind);
        self.join_at(first);
    }

    /// Returns the entry that begins at `time`.
    #[inline]
    fn split_at(&mut self, time: Ticks) -> usize {
        let index = self.index_at(time);
        if self.0[index].0 == time {
            return index;
        }
        self.0.insert(index + 1, (time, self.0[index].1));
        index + 1
    }

    #[inline]
    fn join_at(&mut self, index: usize) {
        if self.0[index].1 == self.0[index - 1].1 {
            self.0.remove(index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn agrees_with_counting_tick_by_tick() {
        const HORIZON: usize = 120;
        let mut random = Random::new(1, 0);
        let mut span = || {
            let from = random.below(HORIZON - 10);
            (from, from + 1 + random.below(9))
        };
        let mut profile = Profile::default();
        let mut counts = [0; HORIZON];
        let spans: Vec<_> = (0..60).map(|_| span()).collect();
        for (&(from, until), units) in spans.iter().map(|span| (span, 1)).chain(spans.iter().map(|span| (span, -1))) {
            profile.add((from as Ticks, until as Ticks), units);
            counts[from..until].iter_mut().for_each(|count| *count += units);

            let (from, until) = span();
            let asked = (from as Ticks, until as Ticks);
            assert_eq!(profile.peak(asked), *counts[from..until].iter().max().unwrap());
            let first_crowded = (from..until).find(|&time| counts[time] > 1);
            assert_eq!(profile.crowded_from(asked, 1), first_crowded.map(|time| time as Ticks));
            let last_crowded = (from..until).rfind(|&time| counts[time] > 1);
            let its_end = last_crowded.map(|time| (time..).find(|&later| counts[later] != counts[time]).unwrap());
            assert_eq!(profile.crowded_until(asked, 1), its_end.map(|time| time as Ticks));
        }
        assert_eq!(profile.0.len(), 1);
    }
}
