//! The sheet of changeovers: one row a pair of families, or a matrix with one column a family.

use super::index::{Index, Place};
use super::layout::Key;
use super::records::{Record, Records, is_note};
use crate::Result;
use crate::input::scalar::Scalars;
use crate::input::table::names::unquoted;
use crate::shop::Ticks;
use crate::shop::spec::{ChangeoverSpec, ShopSpec};
use crate::wording::quoted;
use std::collections::{HashMap, HashSet};

/// The changeovers of one stage or machine.
#[derive(Default)]
struct Table {
    rows: Vec<(String, Vec<(String, Ticks)>)>,
    numbers: HashMap<String, usize>,
    pairs: HashSet<(usize, String)>,
}

pub fn add(sheet: &Records, plant: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
    let index = Index::of(plant);
    let mut tables: HashMap<Place, Table> = HashMap::new();
    for record in sheet.iter() {
        let place = index.required_place(record)?;
        let stage = &plant.stages[place.stage];
        let own = place.machine.map_or(Some(&stage.changeover), |machine| stage.machines[machine].changeover.as_ref());
        if matches!(own, Some(ChangeoverSpec::BetweenFamilies(_))) {
            let (kind, other) = if place.machine.is_some() { ("machine", "Machines") } else { ("stage", "Stages") };
            let cause = format!("this {kind} has one changeover for all families too, on the sheet {other}");
            return Err(record.error(cause, "clear that cell, or remove these rows"));
        }
        let times = times(record, sheet, scalars)?;
        let table = tables.entry(place).or_default();
        match record.name(Key::From)? {
            Some(from) => table.add(from, times, record)?,
            None if times.is_empty() => {}
            None => return Err(record.lacks(Key::From)),
        }
    }
    for (place, table) in tables {
        let stage = &mut plant.stages[place.stage];
        match place.machine {
            Some(machine) => stage.machines[machine].changeover = Some(ChangeoverSpec::Table(table.rows)),
            None => stage.changeover = ChangeoverSpec::Table(table.rows),
        }
    }
    Ok(())
}

/// The families that a row leads to, each with its time.
fn times(record: Record, sheet: &Records, scalars: &mut Scalars) -> Result<Vec<(String, Ticks)>> {
    let mut times = match (record.name(Key::To)?, record.duration(Key::Time, scalars)?) {
        (Some(to), Some(time)) => vec![(to, time)],
        (Some(_), None) => return Err(record.lacks(Key::Time)),
        (None, Some(_)) => return Err(record.lacks(Key::To)),
        (None, None) => Vec::new(),
    };
    for column in sheet.others.iter().filter(|column| !sheet.has(Key::To) && !is_note(column)) {
        let family = unquoted(&column.title).unwrap_or_else(|| column.title.clone());
        times.extend(column.as_plain_name().duration(record.row, None, scalars)?.map(|time| (family, time)));
    }
    Ok(times)
}

impl Table {
    fn add(&mut self, from: String, times: Vec<(String, Ticks)>, record: Record) -> Result<()> {
        let number = *self.numbers.entry(from.clone()).or_insert(self.rows.len());
        if let Some((to, _)) = times.iter().find(|(to, _)| !self.pairs.insert((number, to.clone()))) {
            let cause = format!("the changeover from {} to {} is given twice", quoted(&from), quoted(to));
            return Err(record.error(cause, "keep one of the two"));
        }
        if number == self.rows.len() {
            self.rows.push((from, Vec::new()));
        }
        self.rows[number].1.extend(times);
        Ok(())
    }
}
