//! The sheet of settings.

use super::layout::{Key, SETTING_ROWS};
use super::records::{Record, Records};
use crate::input::scalar::Scalars;
use crate::input::table::grid::Cell;
use crate::input::table::names::name;
use crate::input::table::vocabulary::key;
use crate::input::{ReadOptions, check_format, values};
use crate::shop::Clock;
use crate::shop::spec::ShopSpec;
use crate::wording::{quoted, suggestion};
use crate::{Error, Result};
use std::collections::HashMap;

struct Settings<'r, 'a>(HashMap<Key, Record<'r, 'a>>);

/// A shop with nothing but its settings. `unnamed` is its name where it has none.
pub fn read(sheet: &Records, unnamed: String, options: &ReadOptions) -> Result<ShopSpec> {
    // A later format may have settings that this one lacks, so it is looked at first.
    for record in sheet.iter().filter(|&record| known(record) == Some(Key::Format)) {
        record.read(Key::Value, |cell| check_format(cell.text()))?;
    }
    let settings = Settings::of(sheet)?;
    let mut scalars = Scalars::new(Clock::default(), options);
    let stated = Clock {
        unit: settings.read(Key::Unit, |cell| values::unit(cell.text()))?,
        start: settings.read(Key::Start, |cell| scalars.date(cell.text()))?,
    };
    let of_clock = settings.0.get(&Key::Start).or(settings.0.get(&Key::Unit));
    let located = |error: Error| of_clock.iter().fold(error, |error, record| error.at(record.row.first().origin));
    let due_time = settings.read(Key::DueTime, |cell| values::due_time(cell.text()))?;
    Ok(ShopSpec {
        name: settings.read(Key::Name, name)?.unwrap_or(unnamed),
        clock: options.clock(stated).map_err(located)?,
        due_time: options.seconds_of_due_time()?.or(due_time),
        objective: settings.read(Key::Objective, |cell| values::terms(cell.text(), &mut scalars))?.unwrap_or_default(),
        same_order: settings.read(Key::SameOrder, |cell| values::truth(cell.text()))?.unwrap_or(false),
        ..ShopSpec::default()
    })
}

fn known(record: Record) -> Option<Key> {
    let typed = key(record.cell(Key::Setting)?.text());
    SETTING_ROWS.iter().map(|row| row.0).find(|known| key(known.name()) == typed)
}

impl<'r, 'a> Settings<'r, 'a> {
    fn of(sheet: &'r Records<'a>) -> Result<Self> {
        let mut settings = HashMap::new();
        for record in sheet.iter() {
            let typed = record.cell(Key::Setting).ok_or_else(|| record.lacks(Key::Setting))?.text();
            let setting = known(record).ok_or_else(|| {
                let choices = suggestion(typed, SETTING_ROWS.iter().map(|row| row.0.name()));
                record.error(format!("unknown setting {}", quoted(typed)), &choices)
            })?;
            if !sheet.has(Key::Value) {
                return Err(record.lacks(Key::Value));
            }
            if settings.insert(setting, record).is_some() {
                return Err(
                    record.error(format!("the setting {} is given twice", quoted(typed)), "keep one of the two")
                );
            }
        }
        Ok(Self(settings))
    }

    fn read<T>(&self, setting: Key, read: impl FnOnce(Cell) -> Result<T>) -> Result<Option<T>> {
        let Some(cell) = self.0.get(&setting).and_then(|record| record.cell(Key::Value)) else { return Ok(None) };
        cell.intact().and_then(read).map(Some).map_err(|error| error.about(format_args!("`{setting}`")).at(cell.origin))
    }
}
