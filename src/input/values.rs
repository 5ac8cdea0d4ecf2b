//! The values of a plant that a shop file and a workbook spell alike.

use super::scalar::{Scalar, Scalars, WEEKDAYS, position, time_of_day, unit_named};
use crate::shop::clock::DAY_SECONDS;
use crate::shop::{ONE, Term, Terms};
use crate::wording::{grouped, quoted};
use crate::{Error, Objective, Result, Unit};
use jiff::civil::Date;

const MOST_HOLIDAYS: usize = 1_000_000;
const DASHES: [char; 3] = ['-', '–', '—'];

/// A lone m may be minutes or months.
pub fn unit(word: &str) -> Result<Unit> {
    unit_named(word).filter(|_| word != "m").map_or_else(|| word.parse(), Ok)
}

/// Of a job, or of all that a batch holds.
pub fn size(scalars: &mut Scalars, value: Scalar) -> Result<i64> {
    match scalars.factor(value)? {
        0 => Err(Error::input(format!("{} is no size", quoted(value.text)))
            .with_help("give a number above 0, or leave it out")),
        size => Ok(size),
    }
}

pub fn speed(scalars: &mut Scalars, value: Scalar) -> Result<i64> {
    match scalars.factor(value)? {
        0 => Err(Error::input("at a speed of 0 nothing is ever finished").with_help("give a speed above 0")),
        speed => Ok(speed),
    }
}

/// Seconds since midnight.
pub fn due_time(text: &str) -> Result<i64> {
    const NANOS: i128 = 1_000_000_000;
    time_of_day(text.trim()).map(|nanos| (nanos / NANOS) as i64).ok_or_else(|| {
        Error::input(format!("{} is not a time of day", quoted(text)))
            .with_help("write it like \"17:00\"; \"24:00\" is the end of the day")
    })
}

pub fn truth(text: &str) -> Result<bool> {
    match &*text.to_lowercase() {
        "true" | "yes" | "on" => Ok(true),
        "false" | "no" | "off" => Ok(false),
        _ => Err(Error::input(format!("{} is neither true nor false", quoted(text))).with_help("write true or false")),
    }
}

/// A count of `things`, from `least` on.
pub fn whole_number(text: &str, things: &str, least: u32) -> Result<u32> {
    /// As for the other plain numbers of a shop.
    const MOST: f64 = 1e9;
    let is_allowed = |number: &f64| (f64::from(least)..=MOST).contains(number) && number.fract() == 0.0;
    text.trim().parse().ok().filter(is_allowed).map(|number| number as u32).ok_or_else(|| {
        Error::input(format!("{} is not a number of {things}", quoted(text)))
            .with_help(format!("give a whole number from {least} to 10^9"))
    })
}

/// "mon-fri", "sat,sun" or "daily", with Monday as 0.
pub fn weekdays(text: &str) -> Result<Vec<usize>> {
    let day = |word: &str| {
        position(&WEEKDAYS, &word.trim().to_lowercase()).ok_or_else(|| {
            Error::input(format!("unknown day {}", quoted(word.trim())))
                .with_help("write mon, tue, wed, thu, fri, sat or sun, a range like mon-fri, or daily")
        })
    };
    let mut named = [text.trim().eq_ignore_ascii_case("daily"); 7];
    for range in text.split(',').filter(|_| !text.trim().eq_ignore_ascii_case("daily")) {
        let (first, last) = range.split_once(DASHES).unwrap_or((range, range));
        let (first, last) = (day(first)?, day(last)?);
        (0..=(last + 7 - first) % 7).for_each(|step| named[(first + step) % 7] = true);
    }
    Ok((0..7).filter(|&day| named[day]).collect())
}

/// Seconds from the day's midnight. A shift that does not end after its start ends on the next day.
pub fn shift(text: &str) -> Result<(i64, i64)> {
    let seconds = |text: &str| time_of_day(text.trim()).map(|nanos| (nanos / 1_000_000_000) as i64);
    let ends = text.split_once(DASHES).and_then(|(from, until)| seconds(from).zip(seconds(until)));
    let (from, until) = ends.filter(|ends| ends.0 < DAY_SECONDS).ok_or_else(|| {
        Error::input(format!("{} is not a shift", quoted(text))).with_help("write it like \"06:00-14:00\"")
    })?;
    Ok((from, if until > from { until } else { until + DAY_SECONDS }))
}

pub fn backwards() -> Error {
    Error::input("it ends before it begins").with_help("give the earlier end first")
}

/// Counts the days off of a shop, which ranges and aliases multiply.
#[derive(Default)]
pub struct DaysOff(usize);

impl DaysOff {
    pub fn between(&mut self, first: Date, last: Date) -> Result<impl Iterator<Item = Date> + use<>> {
        let days = usize::try_from(last.duration_since(first).as_secs() / DAY_SECONDS).map_err(|_| backwards())? + 1;
        self.0 += days;
        if self.0 > MOST_HOLIDAYS {
            return Err(Error::input(format!("over the limit of {} days off", grouped(MOST_HOLIDAYS as u64)))
                .with_help("check the years, and give a long stop as downtime, from one time to another")
                .over_limit());
        }
        Ok(std::iter::successors(Some(first), |day| day.tomorrow().ok()).take(days))
    }
}

/// An objective like `NAME` or `NAME[=WEIGHT],...`.
pub fn terms(text: &str, scalars: &mut Scalars) -> Result<Terms> {
    if !text.contains([',', '=']) {
        return text.parse::<Objective>().map(Terms::from);
    }
    let term = |term: &str| match term.split_once('=') {
        Some((name, weight)) => Ok(Term { objective: name.parse()?, weight: scalars.factor(weight.into())? }),
        None => Ok(Term { objective: term.parse()?, weight: ONE }),
    };
    Terms::weighted(text.split(',').map(term).collect::<Result<_>>()?)
}
