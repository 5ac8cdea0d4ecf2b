//! The shop's wall clock: its unit of time and the date of time 0.

use super::{TICKS_PER_UNIT, Ticks};
use crate::wording::named_enum;
use jiff::SignedDuration;
use jiff::civil::DateTime;

pub(crate) const DAY_SECONDS: i64 = 86_400;
pub(crate) const WEEK_SECONDS: i64 = 7 * DAY_SECONDS;

named_enum! {
    /// What a time of 1 means.
    pub enum Unit as "unit" {
        /// A second.
        Seconds = "s",
        /// A minute.
        Minutes = "min",
        /// An hour.
        Hours = "h",
        /// A day.
        Days = "d",
    }
}

impl Unit {
    pub(crate) fn seconds(self) -> i64 {
        match self {
            Self::Seconds => 1,
            Self::Minutes => 60,
            Self::Hours => 3600,
            Self::Days => DAY_SECONDS,
        }
    }

    /// The nearest number of ticks.
    pub(crate) fn ticks_of_millis(self, millis: i128) -> i128 {
        let per_tick = i128::from(self.seconds());
        (2 * millis + per_tick).div_euclid(2 * per_tick)
    }

    pub(crate) fn ticks_of_seconds(self, seconds: i64) -> Ticks {
        self.ticks_of_millis(i128::from(seconds) * i128::from(TICKS_PER_UNIT)) as Ticks
    }
}

/// Wall-clock time knows no time zone: every day has 24 hours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Clock {
    pub unit: Option<Unit>,
    pub start: Option<DateTime>,
}

impl Clock {
    pub fn ticks_at(&self, date: DateTime) -> Option<Ticks> {
        Some(self.unit?.ticks_of_millis(date.duration_since(self.start?).as_millis()) as Ticks)
    }

    pub fn date_at(&self, time: Ticks) -> Option<DateTime> {
        let millis = time.checked_mul(self.unit?.seconds())?;
        // A tick of an hour is 3.6 s, so 14:20 comes back as 14:19:59. Prefer the minute that the tick stands for.
        let minute = millis.checked_add(30_000)?.div_euclid(60_000) * 60_000;
        let on_the_minute = self.unit?.ticks_of_millis(minute.into()) == time.into();
        self.start?.checked_add(SignedDuration::from_millis(if on_the_minute { minute } else { millis })).ok()
    }

    /// The date of `time`, if it gives the same time back.
    pub fn exact_date(&self, time: Ticks) -> Option<DateTime> {
        self.date_at(time).filter(|&date| self.ticks_at(date) == Some(time))
    }

    pub fn date_text(&self, time: Ticks) -> Option<String> {
        self.date_at(time).map(date_text)
    }

    /// Seconds from Monday 00:00 to time 0.
    pub fn seconds_into_week(&self) -> Option<i64> {
        let start = self.start?;
        let into_day = start.time().duration_since(jiff::civil::Time::midnight()).as_secs();
        Some(i64::from(start.weekday().to_monday_zero_offset()) * DAY_SECONDS + into_day)
    }
}

/// "2027-01-04 06:00", with seconds only where there are any.
pub(crate) fn date_text(date: DateTime) -> String {
    let whole_minute = date.second() == 0 && date.subsec_nanosecond() == 0;
    date.strftime(if whole_minute { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S%.f" }).to_string()
}

/// "06:00" for so many seconds since midnight, with seconds only where there are any.
pub(crate) fn time_of_day_text(seconds: i64) -> String {
    let beyond_the_minute = if seconds % 60 > 0 { format!(":{:02}", seconds % 60) } else { String::new() };
    format!("{:02}:{:02}{beyond_the_minute}", seconds / 3600, seconds / 60 % 60)
}
