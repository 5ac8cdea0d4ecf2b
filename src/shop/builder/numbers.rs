//! The ranges that a shop file's reader holds numbers to, for numbers that come from code.

use crate::shop::{Clock, ONE, Ticks, Time};
use crate::{Error, Result, limits};

pub(super) fn duration(time: Time) -> Result<Ticks> {
    if (0..=limits::TOTAL_TICKS).contains(&time.0) {
        return Ok(time.0);
    }
    Err(Error::input("a time is negative or above 10^12").with_help("correct the time"))
}

/// Only a point that has a date can lie before time 0.
pub(super) fn point(time: Time, clock: Clock) -> Result<Ticks> {
    let is_earlier_date = (-limits::TOTAL_TICKS..0).contains(&time.0) && clock.date_at(time.0).is_some();
    if is_earlier_date { Ok(time.0) } else { duration(time) }
}

pub(super) fn weight(number: f64) -> Result<i64> {
    if number == 0.0 { Ok(0) } else { factor("weight", number) }
}

/// The nearest number of millionths, which must be above 0.
pub(super) fn factor(noun: &str, number: f64) -> Result<i64> {
    let millionths = (number * ONE as f64).round();
    if (1.0..=limits::LARGEST_FACTOR as f64).contains(&millionths) {
        return Ok(millionths as i64);
    }
    Err(Error::input(format!("{number} is no {noun}")).with_help("give a number from 0.000001 to 10^9"))
}

pub(super) fn count(things: &str, number: u32, least: u32) -> Result<u32> {
    if number >= least && i64::from(number) * ONE <= limits::LARGEST_FACTOR {
        return Ok(number);
    }
    Err(Error::input(format!("{number} is not a number of {things}"))
        .with_help(format!("give a whole number from {least} to 10^9")))
}

pub(super) fn of_millionths(millionths: i64) -> f64 {
    millionths as f64 / ONE as f64
}
