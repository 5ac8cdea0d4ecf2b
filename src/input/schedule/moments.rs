//! Moments that a planner types: now, actual times, pins and breakdowns.

use crate::input::scalar::{Scalar, Scalars, is_bare_date, time_of_day};
use crate::shop::Ticks;
use crate::wording::quoted;
use crate::{Breakdown, Error, Result, Shop, Time, Unit};

/// Stands between the two times of a breakdown.
pub(crate) const UNTIL: &str = "..";
/// Stands between two breakdowns in one cell.
pub(crate) const NEXT_BREAKDOWN: &str = "; ";
const NANOS_A_SECOND: i128 = 1_000_000_000;

/// The seconds since midnight of a text like `06:00` or `8:00 AM`, in a shop that has dates.
fn bare_time(text: &str, scalars: &Scalars) -> Option<i64> {
    let nanos = time_of_day(text.trim()).filter(|_| scalars.clock.start.is_some() && !text.trim().ends_with('h'))?;
    Some((nanos / NANOS_A_SECOND) as i64)
}

/// A number, a duration since the shop's start, or a date. A time of day alone could be any day's, or a duration.
pub(in crate::input) fn moment(scalars: &mut Scalars, value: Scalar) -> Result<Ticks> {
    if let Some((seconds, start)) = bare_time(value.text, scalars).zip(scalars.clock.start) {
        let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
        let length = if minutes > 0 { format!("{hours}h {minutes}min") } else { format!("{hours}h") };
        return Err(Error::input(format!("{} does not say which day it means", quoted(value.text))).with_help(format!(
            "write the date too, like \"{} {hours:02}:{minutes:02}\", or \"{length}\" for that long after the shop's start",
            start.date()
        )));
    }
    scalars.scheduled(value)
}

/// The same for something that happened on the floor, of which the day alone says too little.
pub(super) fn exact_moment(scalars: &mut Scalars, value: Scalar) -> Result<Ticks> {
    if is_bare_date(value.text) && scalars.clock.unit != Some(Unit::Days) {
        return Err(Error::input(format!("{} has no time of day", quoted(value.text)))
            .with_help("write it like 2027-01-04 06:00"));
    }
    moment(scalars, value)
}

/// `MACHINE=FROM..UNTIL`. After a date, `UNTIL` may be a later time of the same day.
pub(in crate::input) fn breakdown(text: &str, scalars: &mut Scalars) -> Result<Breakdown> {
    let parts = text.rsplit_once('=').and_then(|(machine, times)| Some((machine, times.split_once(UNTIL)?)));
    let (machine, (from, until)) = parts.ok_or_else(|| {
        Error::input(format!("{} is not a breakdown", quoted(text)))
            .with_help("write it like \"Saw=2027-01-04 09:00..2027-01-04 12:00\" or Saw=180..360")
    })?;
    let stops = moment(scalars, from.trim().into())?;
    let same_day = match (bare_time(until, scalars), scalars.date(from.trim())) {
        (Some(seconds), Ok(date)) => {
            let midnight = date.date().at(0, 0, 0, 0);
            scalars.clock.ticks_at(midnight.saturating_add(jiff::SignedDuration::from_secs(seconds)))
        }
        _ => None,
    };
    let resumes = same_day.map_or_else(|| exact_moment(scalars, until.trim().into()), Ok)?;
    Ok(Breakdown::new(machine, Time(stops), Time(resumes)))
}

/// The breakdowns of one cell of a plan. A machine's name may hold any sign.
pub(super) fn breakdowns(text: &str, scalars: &mut Scalars) -> Result<Vec<Breakdown>> {
    let mut found = Vec::new();
    let mut begins = 0;
    for (end, _) in text.match_indices(NEXT_BREAKDOWN) {
        if let Ok(breakdown) = breakdown(&text[begins..end], scalars) {
            found.push(breakdown);
            begins = end + NEXT_BREAKDOWN.len();
        }
    }
    found.push(breakdown(&text[begins..], scalars)?);
    Ok(found)
}

impl Breakdown {
    /// The text that [`breakdown`] reads.
    pub(crate) fn text(&self, shop: &Shop) -> String {
        format!("{}={}{UNTIL}{}", self.machine, shop.moment(self.from.0), shop.moment(self.until.0))
    }
}
