//! Shifts, holidays and stops.

use super::numbers;
use crate::shop::clock::{DAY_SECONDS, time_of_day_text};
use crate::shop::{Clock, Span, Time, spec};
use crate::wording::quoted;
use crate::{Error, Result};
use jiff::civil::{self, Date, DateTime};

/// When a shop, a stage, a machine or a pool works. The nearest shifts apply, and the time off of all levels adds up.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Hours {
    /// `None` leaves the shifts to the level above.
    pub shifts: Option<Vec<Shift>>,
    /// Whole days off, like `2027-01-06`.
    pub holidays: Vec<String>,
    /// Stops, each from a time until another.
    pub down: Vec<(Time, Time)>,
}

/// Working time that comes again every week.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// The day on which it begins.
    pub day: Weekday,
    /// A time of day, like `06:00`.
    pub from: String,
    /// A time of day. Where it is not after `from`, it is one of the next day.
    pub until: String,
}

/// A day of the week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Weekday {
    Monday,
    Tuesday,
    Wednesday,
    Thursday,
    Friday,
    Saturday,
    Sunday,
}

impl Weekday {
    /// The five working days.
    pub const MONDAY_TO_FRIDAY: [Self; 5] =
        [Self::Monday, Self::Tuesday, Self::Wednesday, Self::Thursday, Self::Friday];
    /// The whole week, from Monday.
    pub const ALL: [Self; 7] =
        [Self::Monday, Self::Tuesday, Self::Wednesday, Self::Thursday, Self::Friday, Self::Saturday, Self::Sunday];
}

impl Hours {
    /// Hours that take nothing away.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a shift, like `06:00` to `14:00`, on each of `days`.
    pub fn shift(mut self, days: impl IntoIterator<Item = Weekday>, from: &str, until: &str) -> Self {
        let shifts = days.into_iter().map(|day| Shift { day, from: from.to_owned(), until: until.to_owned() });
        self.shifts.get_or_insert_default().extend(shifts);
        self
    }

    /// Adds a whole day off, like `2027-01-06`.
    pub fn holiday(mut self, date: impl Into<String>) -> Self {
        self.holidays.push(date.into());
        self
    }

    /// Adds a stop.
    pub fn down(mut self, from: impl Into<Time>, until: impl Into<Time>) -> Self {
        self.down.push((from.into(), until.into()));
        self
    }

    pub(super) fn of(hours: &spec::Hours) -> Self {
        Self {
            shifts: hours.shifts.as_ref().map(|shifts| shifts.iter().copied().map(Shift::of).collect()),
            holidays: hours.holidays.iter().map(Date::to_string).collect(),
            down: hours.down.iter().map(|&(from, until)| (Time(from), Time(until))).collect(),
        }
    }

    pub(super) fn to_spec(&self, clock: Clock) -> Result<spec::Hours> {
        Ok(spec::Hours {
            shifts: self.shifts.as_deref().map(week).transpose()?,
            holidays: self.holidays.iter().map(|date| day(date)).collect::<Result<_>>()?,
            down: self.down.iter().map(|&(from, until)| stop(from, until, clock)).collect::<Result<_>>()?,
        })
    }
}

impl Shift {
    fn of((from, until): (i64, i64)) -> Self {
        let day = from / DAY_SECONDS;
        let until = until - day * DAY_SECONDS;
        Self {
            day: Weekday::ALL[day as usize],
            from: time_of_day_text(from % DAY_SECONDS),
            until: time_of_day_text(if until > DAY_SECONDS { until - DAY_SECONDS } else { until }),
        }
    }

    /// In seconds from Monday 00:00.
    fn span(&self) -> Result<(i64, i64)> {
        let from = seconds_of_day(&self.from)?;
        let until = seconds_of_day(&self.until)?;
        if from == DAY_SECONDS {
            return Err(Error::input("a shift begins at 24:00").with_help("begin it at 00:00 of the next day"));
        }
        let midnight = self.day as i64 * DAY_SECONDS;
        Ok((midnight + from, midnight + if until > from { until } else { until + DAY_SECONDS }))
    }
}

fn week(shifts: &[Shift]) -> Result<Vec<(i64, i64)>> {
    let mut spans = shifts.iter().map(Shift::span).collect::<Result<Vec<_>>>()?;
    spans.sort_unstable();
    spans.dedup();
    Ok(spans)
}

fn stop(from: Time, until: Time, clock: Clock) -> Result<Span> {
    if until < from {
        return Err(Error::input("a stop ends before it begins").with_help("give the earlier end first"));
    }
    Ok((numbers::point(from, clock)?, numbers::point(until, clock)?))
}

fn day(text: &str) -> Result<Date> {
    Date::strptime("%Y-%m-%d", text).map_err(|_| unreadable(text, "a day", "2027-01-06"))
}

pub(super) fn moment(text: &str) -> Result<DateTime> {
    const FORMATS: [&str; 3] = ["%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S%.f", "%Y-%m-%d"];
    let parsed = FORMATS.iter().find_map(|format| DateTime::strptime(format, text).ok());
    parsed.ok_or_else(|| unreadable(text, "a date", "2027-01-04 06:00"))
}

pub(super) fn seconds_of_day(text: &str) -> Result<i64> {
    if text == "24:00" {
        return Ok(DAY_SECONDS);
    }
    let parsed = ["%H:%M", "%H:%M:%S"].iter().find_map(|format| civil::Time::strptime(format, text).ok());
    let time = parsed.ok_or_else(|| unreadable(text, "a time of day", "06:00"))?;
    Ok(time.duration_since(civil::Time::midnight()).as_secs())
}

fn unreadable(text: &str, wanted: &str, example: &str) -> Error {
    Error::input(format!("{} is not {wanted}", quoted(text))).with_help(format!("write it like {example}"))
}
