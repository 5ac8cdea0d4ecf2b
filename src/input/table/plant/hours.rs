//! The sheets of shifts and of time off.

use super::index::{Index, Place};
use super::layout::Key;
use super::records::{Record, Records};
use crate::Result;
use crate::input::scalar::Scalars;
use crate::input::values::{self, DaysOff};
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::{Hours, ShopSpec};
use std::collections::HashMap;

/// Whose hours a row gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Plant,
    Place(Place),
    Pool(usize),
}

pub fn add(shifts: &Records, time_off: &[&Records], plant: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
    let index = Index::of(plant);
    let mut hours: HashMap<Owner, Hours> = HashMap::new();
    for record in shifts.iter() {
        add_shift(record, hours.entry(owner(record, &index)?).or_default().shifts.get_or_insert_default())?;
    }
    let mut days_off = DaysOff::default();
    for record in time_off.iter().flat_map(|sheet| sheet.iter()) {
        let own = hours.entry(owner(record, &index)?).or_default();
        add_time_off(record, own, &mut days_off, scalars).map_err(|error| error.at(record.row.first().origin))?;
    }
    for (owner, mut hours) in hours {
        if let Some(shifts) = &mut hours.shifts {
            shifts.sort_unstable();
            shifts.dedup();
        }
        *match owner {
            Owner::Plant => &mut plant.hours,
            Owner::Place(Place { stage, machine: None }) => &mut plant.stages[stage].hours,
            Owner::Place(Place { stage, machine: Some(machine) }) => &mut plant.stages[stage].machines[machine].hours,
            Owner::Pool(pool) => &mut plant.pools[pool].hours,
        } = hours;
    }
    Ok(())
}

fn owner(record: Record, index: &Index) -> Result<Owner> {
    match (index.place(record)?, index.pools.in_row(record)?) {
        (None, None) => Ok(Owner::Plant),
        (Some(place), None) => Ok(Owner::Place(place)),
        (None, Some(pool)) => Ok(Owner::Pool(pool)),
        (Some(_), Some(_)) => {
            Err(record.error("the row names a pool and a stage or machine", "give each a row of its own"))
        }
    }
}

/// Days with no times are days with no work.
fn add_shift(record: Record, week: &mut Vec<(i64, i64)>) -> Result<()> {
    let days = record.read(Key::Days, |cell| values::weekdays(cell.text()))?.ok_or_else(|| record.lacks(Key::Days))?;
    // A number alone is a full hour.
    let on_the_clock = |text: &str| if text.parse::<u8>().is_ok() { format!("{text}:00") } else { text.to_owned() };
    let until = record.read(Key::Until, |cell| Ok(on_the_clock(cell.text())))?;
    let shift = record.read(Key::From, |cell| match &until {
        Some(until) => values::shift(&format!("{}-{until}", on_the_clock(cell.text()))),
        None => values::shift(cell.text()).map_err(|_| record.lacks(Key::Until)),
    })?;
    match shift {
        None if until.is_some() || !record.has_column(Key::From) => Err(record.lacks(Key::From)),
        None => Ok(()),
        Some((from, until)) => {
            let midnights = days.into_iter().map(|day| day as i64 * DAY_SECONDS);
            week.extend(midnights.map(|midnight| (midnight + from, midnight + until)));
            Ok(())
        }
    }
}

/// Whole days are holidays, and all else is a stop. A stop until a day lasts to the end of that day.
fn add_time_off(record: Record, hours: &mut Hours, days_off: &mut DaysOff, scalars: &mut Scalars) -> Result<()> {
    let day = |key| Ok(record.date(key, scalars)?.filter(|date| !date.has_time).map(|date| date.at.date()));
    let first: Result<_> = day(Key::From);
    let (first, last) = (first?, day(Key::Until)?);
    if let Some(first) = first.filter(|_| last.is_some() || record.cell(Key::Until).is_none()) {
        hours.holidays.extend(days_off.between(first, last.unwrap_or(first))?);
        return Ok(());
    }
    let from = record.point(Key::From, scalars)?.ok_or_else(|| record.lacks(Key::From))?;
    let until = record.point(Key::Until, scalars)?.ok_or_else(|| record.lacks(Key::Until))?;
    let rest_of_day = last.and(scalars.clock.unit).map_or(0, |unit| unit.ticks_of_seconds(DAY_SECONDS));
    if until + rest_of_day < from {
        return Err(values::backwards());
    }
    hours.down.push((from, until + rest_of_day));
    Ok(())
}
