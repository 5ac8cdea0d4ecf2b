//! When a machine works: weekly shifts, less downtime and holidays.

use super::Ticks;
use super::time_off::{TimeOff, merged};
use std::sync::Arc;

/// Later than any time in a schedule, with room to add to it.
pub(crate) const FOREVER: Ticks = Ticks::MAX / 2;

/// From the first time until, and not including, the second.
pub(crate) type Span = (Ticks, Ticks);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Calendar {
    /// `None` works around the clock.
    pub week: Option<Arc<Week>>,
    pub off: TimeOff,
}

/// Shifts that repeat. Each starts in `0..length`; the last may run over into the next week.
#[derive(Debug, PartialEq)]
pub(crate) struct Week {
    pub length: Ticks,
    pub shifts: Vec<Span>,
    pub work: Ticks,
}

impl Week {
    /// `None` where the shifts leave no break.
    pub fn new(length: Ticks, shifts: impl IntoIterator<Item = Span>) -> Option<Self> {
        let folded = shifts.into_iter().flat_map(|(from, until)| {
            let start = from.rem_euclid(length);
            let end = start + (until - from);
            [(start, end.min(length)), (0, end - length)]
        });
        let mut shifts = merged(folded.collect());
        let work = shifts.iter().map(|(from, until)| until - from).sum();
        if let [(0, first_end), .., (_, last_end)] = &mut shifts[..]
            && *last_end == length
        {
            *last_end += *first_end;
            shifts.remove(0);
        }
        (work < length).then_some(Self { length, shifts, work })
    }

    /// The shifts that this week and `other`, of the same length, have in common.
    fn and(&self, other: &Self) -> Option<Self> {
        // A shift that runs over also meets those of the week before and the week after.
        let theirs = [-self.length, 0, self.length]
            .into_iter()
            .flat_map(|offset| other.shifts.iter().map(move |shift| (shift.0 + offset, shift.1 + offset)));
        let common =
            theirs.flat_map(|theirs| self.shifts.iter().map(move |ours| (ours.0.max(theirs.0), ours.1.min(theirs.1))));
        Self::new(self.length, common.filter(|(from, until)| from < until))
    }

    /// The first shift that ends after `time`.
    #[inline]
    fn shift_from(&self, time: Ticks) -> Span {
        let Some(&(_, last_end)) = self.shifts.last() else { return (FOREVER, FOREVER) };
        let into_week = time.rem_euclid(self.length);
        let monday = time - into_week;
        if into_week < last_end - self.length {
            return (time, monday + last_end - self.length);
        }
        let (base, (from, until)) = match self.shifts.get(self.shifts.partition_point(|shift| shift.1 <= into_week)) {
            Some(&shift) => (monday, shift),
            None => (monday + self.length, self.shifts[0]),
        };
        (time.max(base + from), base + until)
    }
}

impl Calendar {
    #[inline]
    pub fn always_works(&self) -> bool {
        self.week.is_none() && self.off.is_empty()
    }

    /// The longest stretch that keeps coming back.
    pub fn longest_stretch(&self) -> Ticks {
        self.week
            .as_ref()
            .map_or(FOREVER, |week| week.shifts.iter().map(|(from, until)| until - from).max().unwrap_or(0))
    }

    /// The calendar that works while this one and `other` both do.
    pub fn and(&self, other: &Self) -> Self {
        let week = match (&self.week, &other.week) {
            (Some(ours), Some(theirs)) if ours != theirs => ours.and(theirs).map(Arc::new),
            (ours, theirs) => ours.clone().or_else(|| theirs.clone()),
        };
        Self { week, off: self.off.and(&other.off) }
    }

    /// The calendar without its downtime and holidays.
    pub fn shifts_alone(&self) -> Self {
        Self { week: self.week.clone(), off: TimeOff::default() }
    }

    /// Whether `other` is this very calendar, and not only an equal one.
    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// The first unbroken stretch of working time at or after `time`.
    #[inline]
    pub fn stretch_from(&self, mut time: Ticks) -> Span {
        loop {
            let (from, until) = self.week.as_ref().map_or((time, FOREVER), |week| week.shift_from(time));
            let off = self.off.next(from);
            if from < off.0 || from >= FOREVER {
                return (from, until.min(off.0));
            }
            time = off.1;
        }
    }

    /// The stretches of working time from `time` on.
    pub fn stretches(&self, time: Ticks) -> impl Iterator<Item = Span> {
        std::iter::successors(Some(self.stretch_from(time)), |last| {
            (last.1 < FOREVER).then(|| self.stretch_from(last.1))
        })
    }

    /// Whole weeks from `time` that no downtime touches, at most `most(week)`: their length and their work.
    fn clear_weeks(&self, time: Ticks, most: impl Fn(&Week) -> i64) -> (Ticks, Ticks) {
        match &self.week {
            Some(week) if most(week) > 0 => {
                let weeks = most(week).min((self.off.next(time).0 - time).max(0) / week.length);
                (weeks * week.length, weeks * week.work)
            }
            _ => (0, 0),
        }
    }

    /// The earliest time by which the machine has worked for `work` since `time`.
    #[inline]
    pub fn advance(&self, mut time: Ticks, mut work: Ticks) -> Ticks {
        while work > 0 {
            let (from, until) = self.stretch_from(time);
            if work <= until - from || until >= FOREVER {
                return from + work;
            }
            work -= until - from;
            let (skipped, done) =
                self.clear_weeks(until, |week| if work > week.work { (work - 1) / week.work } else { 0 });
            (time, work) = (until + skipped, work - done);
        }
        time
    }

    /// The earliest start at or after `time` of `work` done in one stretch. It must fit the longest stretch.
    #[inline]
    pub fn fit_whole(&self, mut time: Ticks, work: Ticks) -> Ticks {
        loop {
            let (from, until) = self.stretch_from(time);
            if work <= until - from || until >= FOREVER {
                return from;
            }
            time = until;
        }
    }

    /// Working time from `time` until `end`.
    pub fn work_between(&self, mut time: Ticks, end: Ticks) -> Ticks {
        let mut work = 0;
        while time < end {
            let (from, until) = self.stretch_from(time);
            work += (until.min(end) - from).max(0);
            let (skipped, done) = self.clear_weeks(until, |week| (end - until) / week.length);
            (time, work) = (until + skipped, work + done);
        }
        work
    }

    /// The spans in which the machine is off, from `time` until `end`.
    pub fn breaks(&self, time: Ticks, end: Ticks) -> impl Iterator<Item = Span> {
        self.stretches(time)
            .scan(time, move |since, (from, until)| {
                let off = (*since < end).then_some((*since, from.min(end)));
                *since = until;
                off
            })
            .filter(|(from, until)| from < until)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn agrees_with_counting_ticks_one_by_one() {
        const LENGTH: i64 = 20;
        let mut random = Random::new(1, 0);
        for _ in 0..500 {
            let mut spans = |count, range| -> Vec<Span> {
                let mut span = || (random.below(range) as i64, 1 + random.below(9) as i64);
                (0..count).map(|_| span()).map(|(from, length)| (from, from + length)).collect()
            };
            let (shifts, off) = (spans(3, 20), spans(2, 90));
            let works = |t: i64| {
                shifts.iter().any(|s| (t - s.0).rem_euclid(LENGTH) < s.1 - s.0)
                    && !off.iter().any(|o| (o.0..o.1).contains(&t))
            };
            let calendar =
                Calendar { week: Week::new(LENGTH, shifts.clone()).map(Arc::new), off: merged(off.clone()).into() };
            let (time, work) = (random.below(60) as i64, 1 + random.below(70) as i64);

            let end = (time..).filter(|&t| works(t)).nth(work as usize - 1).unwrap() + 1;
            assert_eq!(calendar.advance(time, work), end);
            assert_eq!(calendar.work_between(time, end), work);
            assert_eq!(calendar.breaks(time, end).map(|(a, b)| b - a).sum::<i64>(), end - time - work);
            let whole = work.min(calendar.longest_stretch());
            assert_eq!(calendar.fit_whole(time, whole), (time..).find(|&t| (t..t + whole).all(works)).unwrap());
        }
    }

    #[test]
    fn two_calendars_together_work_when_both_do() {
        let mut random = Random::new(2, 0);
        // Enough spans that the time off stays in two layers.
        let mut calendar = |stops: usize| {
            let mut span = |range, longest| {
                let from = random.below(range) as i64;
                (from, from + 1 + random.below(longest) as i64)
            };
            let shifts = [span(20, 12), span(20, 12)];
            let off: Vec<Span> = (0..stops).map(|_| span(900, 3)).collect();
            Calendar { week: Week::new(20, shifts).map(Arc::new), off: off.into() }
        };
        for stops in [0, 3, 70].repeat(30) {
            let (first, second) = (calendar(stops), calendar(stops));
            let both = first.and(&second);
            let works = |calendar: &Calendar, time| calendar.stretch_from(time).0 == time;
            assert!((0..1000).all(|time| works(&both, time) == (works(&first, time) && works(&second, time))));
            assert_eq!(both.work_between(0, 1000), (0..1000).filter(|&time| works(&both, time)).count() as i64);
        }
    }
}
