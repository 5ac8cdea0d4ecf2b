//! A shop's values as the cells from which they are read back exactly.

use crate::input::quoting;
use crate::output::sheet::Cell;
use crate::shop::clock::{DAY_SECONDS, date_text};
use crate::shop::spec::ShopSpec;
use crate::shop::{Clock, ONE, Ticks, Time};
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use std::borrow::Cow;

/// A spreadsheet's number for an earlier day is taken for a duration.
const FIRST_YEAR: i16 = 1930;

pub fn spelt(text: Cow<'_, str>) -> Cell<'_> {
    match text {
        Cow::Borrowed(text) => Cell::Text(text),
        Cow::Owned(text) => Cell::Made(text),
    }
}

pub fn name(name: &str) -> Cell<'_> {
    spelt(quoting::text(name))
}

pub fn optional<'a, T>(value: Option<T>, cell: impl FnOnce(T) -> Cell<'a>) -> Cell<'a> {
    value.map_or(Cell::Empty, cell)
}

/// Empty for no time.
pub fn length(time: Ticks) -> Cell<'static> {
    if time == 0 { Cell::Empty } else { Cell::time(time) }
}

pub fn millionths(value: i64) -> Cell<'static> {
    Cell::Number(value as f64 / ONE as f64)
}

/// Empty for 1.
pub fn factor(value: i64) -> Cell<'static> {
    if value == ONE { Cell::Empty } else { millionths(value) }
}

pub fn yes(is_so: bool) -> Cell<'static> {
    if is_so { Cell::Text("yes") } else { Cell::Empty }
}

pub fn day(day: Date) -> Cell<'static> {
    if day.year() < FIRST_YEAR { Cell::Made(day.to_string()) } else { Cell::Day(day) }
}

pub fn date(date: DateTime) -> Cell<'static> {
    if date.year() < FIRST_YEAR || date.subsec_nanosecond() > 0 {
        Cell::Made(date_text(date))
    } else {
        Cell::Date(date)
    }
}

/// A date where the shop has dates, and the date gives the same time back.
pub fn point(time: Ticks, clock: Clock) -> Cell<'static> {
    /// A whole number of eight digits or more may be taken for a date like 20270108.
    const LIKE_A_DATE: Ticks = 20_000_000_000;
    match (clock.exact_date(time), clock.start.and(clock.unit)) {
        (Some(exact), _) => date(exact),
        (None, Some(unit)) => Cell::Made(format!("{} {unit}", Time(time))),
        (None, None) if time >= LIKE_A_DATE => Cell::Made(format!("{:.3}", Time(time).as_f64())),
        (None, None) => Cell::time(time),
    }
}

/// A point by which a job is to end: only its day, where that means the same.
pub fn deadline(time: Ticks, shop: &ShopSpec) -> Cell<'static> {
    let Some(exact) = shop.clock.exact_date(time) else { return point(time, shop.clock) };
    let is_midnight = |date: DateTime| date.time() == jiff::civil::Time::midnight();
    let day_start = exact.checked_sub(SignedDuration::from_secs(shop.due_time.unwrap_or(DAY_SECONDS)));
    match day_start.ok().filter(|&start| is_midnight(start)) {
        Some(start) => day(start.date()),
        // A date cell at midnight is read as its day alone.
        None if is_midnight(exact) => Cell::Made(date_text(exact)),
        None => date(exact),
    }
}
