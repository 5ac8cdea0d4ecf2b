//! From the hours that a shop states to calendars.

use super::calendar::Week;
use super::clock::{DAY_SECONDS, WEEK_SECONDS};
use super::spec::Hours;
use super::{Calendar, Clock, Span};
use crate::{Error, Result};
use std::sync::Arc;

/// `wider` with the hours of a level within it.
pub(super) fn narrowed(wider: &Calendar, hours: &Hours, clock: Clock) -> Result<Calendar> {
    let mut calendar = wider.clone();
    let mut off = hours.down.clone();
    if hours.shifts.is_some() || !hours.holidays.is_empty() {
        let (unit, since_monday) = clock.unit.zip(clock.seconds_into_week()).ok_or_else(|| {
            Error::input("shifts and holidays need the shop's `unit` and `start`")
                .with_help("add lines like `unit: min` and `start: 2027-01-04 06:00` at the top")
        })?;
        if let Some(shifts) = &hours.shifts {
            // Each unbroken stretch is rounded by its length, so that a job just as long still fits it.
            let stretches = Week::new(
                WEEK_SECONDS,
                shifts.iter().map(|&(from, until)| (from - since_monday, until - since_monday)),
            );
            let ticks = |&(from, until): &(i64, i64)| {
                (unit.ticks_of_seconds(from), unit.ticks_of_seconds(from) + unit.ticks_of_seconds(until - from))
            };
            let week = stretches
                .and_then(|week| Week::new(unit.ticks_of_seconds(WEEK_SECONDS), week.shifts.iter().map(ticks)));
            calendar.week = week.map(Arc::new);
        }
        let midnights = hours.holidays.iter().filter_map(|day| clock.ticks_at(day.at(0, 0, 0, 0)));
        off.extend(midnights.map(|midnight| (midnight, midnight + unit.ticks_of_seconds(DAY_SECONDS))));
    }
    if !off.is_empty() {
        let from_time_zero: Vec<Span> = off.iter().map(|&(from, until)| (from.max(0), until)).collect();
        calendar.off = wider.off.and(&from_time_zero.into());
    }
    Ok(calendar)
}
