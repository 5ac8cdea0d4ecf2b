//! A plan may give each time twice, as a number and as a date. Both count: they must agree, or else differ all by the
//! same amount, as they do in a plan that was made with another start.

use crate::error::{Origin, message};
use crate::input::scalar::{Scalar, Scalars, is_number};
use crate::input::{DateOrder, ReadOptions, Times};
use crate::shop::{Clock, Ticks, Time};
use crate::wording::quoted;
use crate::{Error, Operation, Plan, Result, Setting, Shop};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub(super) enum Field {
    Start,
    End,
    Leave,
    PinStart,
}

/// One time of one operation, as a number, a date or both.
pub(super) struct Stamp<'a> {
    /// The operation's place in the plan.
    pub line: usize,
    pub field: Field,
    pub number: Option<Ticks>,
    pub date: Option<Scalar<'a>>,
    pub origin: Origin,
}

/// A date, and how far from it a time may lie that is shown as that date.
#[derive(Clone, Copy)]
struct Dated {
    time: Ticks,
    leeway: Ticks,
}

/// Gives the operations of `plan` their times.
pub(super) fn settle(
    plan: &mut Plan,
    stamps: &[Stamp],
    scalars: &Scalars,
    shop: &Shop,
    times: Option<Times>,
) -> Result<()> {
    let about = |stamp: &Stamp, error: Error| error.about(subject(&plan.operations[stamp.line])).at(stamp.origin);
    let dates = match read_dates(stamps, scalars, times) {
        Ok(dates) => dates,
        Err((stamp, error)) => in_an_order_that_agrees(stamps, scalars.clock).ok_or_else(|| about(stamp, error))?,
    };
    let shift = likeliest_shift(stamps, &dates);
    let mut settled = Vec::with_capacity(stamps.len());
    for (stamp, date) in stamps.iter().zip(&dates) {
        settled.push(match (stamp.number, date) {
            (Some(number), None) => number.saturating_add(shift),
            (Some(number), Some(date)) if date.agrees_with(number, shift) => number + shift,
            (Some(number), Some(date)) if times.is_none() => {
                return Err(about(stamp, disagreement(stamp.field, number, shift, date.time, shop)));
            }
            (_, date) => date.map_or(0, |date| date.time),
        });
    }
    for (stamp, time) in stamps.iter().zip(settled.into_iter().map(Time)) {
        let operation = &mut plan.operations[stamp.line];
        match stamp.field {
            Field::Start => operation.start = time,
            Field::End => operation.end = time,
            Field::Leave => operation.leave = Some(time),
            Field::PinStart => operation.pin_start = Some(time),
        }
    }
    if shift != 0 {
        let (theirs, ours) = (shop.moment(shift), shop.moment(0));
        plan.notes.push(format!("its numbers count from {theirs} and the shop's from {ours}, so its dates were taken"));
    }
    Ok(())
}

pub(super) fn subject(operation: &Operation) -> String {
    format!("job {} at stage {}", quoted(&operation.job), quoted(&operation.stage))
}

impl Dated {
    fn agrees_with(self, number: Ticks, shift: Ticks) -> bool {
        number.saturating_add(shift).abs_diff(self.time) <= self.leeway.unsigned_abs()
    }
}

fn read_dates<'s, 'a>(
    stamps: &'s [Stamp<'a>],
    scalars: &Scalars,
    times: Option<Times>,
) -> std::result::Result<Vec<Option<Dated>>, (&'s Stamp<'a>, Error)> {
    let has_dates = scalars.clock.date_at(0).is_some();
    let date_of = |stamp: &Stamp| {
        let Some(value) = stamp.date else { return Ok(None) };
        // Beside a number, a mark like #### or a date that has lost its format says nothing.
        let is_no_date = !value.text.contains(|c: char| c.is_ascii_digit()) || is_number(value.text);
        if stamp.number.is_some() && (!has_dates || is_no_date || times == Some(Times::Numbers)) {
            return Ok(None);
        }
        let date = scalars.date(value.text)?;
        // A spreadsheet shows dates to the minute or the second, and saves a CSV as it shows it.
        let shown_seconds = if date.second() == 0 { 59 } else { 1 };
        let leeway = scalars.clock.unit.map_or(0, |unit| unit.ticks_of_seconds(shown_seconds)).max(1);
        Ok(Some(Dated { time: scalars.ticks_at(date, value)?, leeway }))
    };
    stamps.iter().map(|stamp| date_of(stamp).map_err(|error| (stamp, error))).collect()
}

/// The numbers settle whether a date like 04/01/2027 is in January.
fn in_an_order_that_agrees(stamps: &[Stamp], clock: Clock) -> Option<Vec<Option<Dated>>> {
    DateOrder::ALL.iter().find_map(|&order| {
        let dates = read_dates(stamps, &Scalars::new(clock, &ReadOptions::new().date_order(order)), None).ok()?;
        let agrees = |(stamp, date): (&Stamp, &Option<Dated>)| match (stamp.number, date) {
            (Some(number), Some(date)) => date.agrees_with(number, 0),
            (number, _) => number.is_some(),
        };
        stamps.iter().zip(&dates).all(agrees).then_some(dates)
    })
}

/// What to add to the numbers so that they agree with most of the dates.
fn likeliest_shift(stamps: &[Stamp], dates: &[Option<Dated>]) -> Ticks {
    let pairs = || stamps.iter().zip(dates).filter_map(|(stamp, date)| stamp.number.zip(*date));
    let agreeing = |shift: Ticks| pairs().filter(|(number, date)| date.agrees_with(*number, shift)).count();
    let mut shifts = HashMap::<Ticks, usize>::new();
    for (number, date) in pairs().filter(|(number, date)| !date.agrees_with(*number, 0)) {
        *shifts.entry(date.time.saturating_sub(number)).or_default() += 1;
    }
    let commonest = shifts.into_iter().max_by_key(|&(shift, count)| (count, shift)).map(|(shift, _)| shift);
    commonest.filter(|&shift| agreeing(shift) > agreeing(0)).unwrap_or(0)
}

fn disagreement(field: Field, number: Ticks, shift: Ticks, date: Ticks, shop: &Shop) -> Error {
    let name = match field {
        Field::Start => "start",
        Field::End => "end",
        Field::Leave => "leave",
        Field::PinStart => "pin_start",
    };
    let (meant, date) = (shop.moment(number.saturating_add(shift)), shop.moment(date));
    Error::input(format!("its `{name}` of {} is {meant}, but its `{name}_date` is {date}", Time(number))).with_help(
        message![
            "say which count with ",
            Setting::Times.to(Times::Dates),
            " or ",
            Setting::Times.to(Times::Numbers),
            ", or make the two agree"
        ],
    )
}
