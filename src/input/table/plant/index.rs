//! Finds the stage, machine, pool or job that a cell names.

use super::layout::Key;
use super::records::Record;
use crate::input::table::names::Names;
use crate::shop::spec::{ShopSpec, StageSpec};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result};
use std::collections::HashMap;

/// The names of one kind.
pub struct Numbers<'s> {
    key: Key,
    in_order: Vec<&'s String>,
    names: Names<'s>,
    numbers: HashMap<&'s str, usize>,
}

impl<'s> Numbers<'s> {
    pub fn new(key: Key, names: impl Iterator<Item = &'s String>) -> Self {
        let in_order: Vec<&String> = names.collect();
        let numbers = in_order.iter().map(|name| name.as_str()).zip(0..).collect();
        Self { key, names: Names::new(in_order.iter().copied()), numbers, in_order }
    }

    /// `None` where the cell is empty.
    pub fn in_row(&self, record: Record) -> Result<Option<usize>> {
        let Some(cell) = record.cell(self.key) else { return Ok(None) };
        let name = self.names.in_cell(cell.intact()?).ok_or_else(|| {
            let help = if self.in_order.is_empty() {
                format!("the workbook has no {}s yet: list it on their sheet", self.key)
            } else {
                suggestion(cell.text(), self.in_order.iter().map(|name| name.as_str()))
            };
            Error::input(format!("unknown {} {}", self.key, quoted(cell.text()))).with_help(help).at(cell.origin)
        })?;
        Ok(Some(self.numbers[name]))
    }

    pub fn required(&self, record: Record) -> Result<usize> {
        self.in_row(record)?.ok_or_else(|| record.lacks(self.key))
    }
}

/// A stage, or one of its machines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub stage: usize,
    pub machine: Option<usize>,
}

pub struct Index<'s> {
    stages: Numbers<'s>,
    machines: Vec<Numbers<'s>>,
    pub pools: Numbers<'s>,
}

impl<'s> Index<'s> {
    pub fn of(plant: &'s ShopSpec) -> Self {
        let machines = |stage: &'s StageSpec| Numbers::new(Key::Machine, stage.machines.iter().map(|each| &each.name));
        Self {
            stages: Numbers::new(Key::Stage, plant.stages.iter().map(|stage| &stage.name)),
            machines: plant.stages.iter().map(machines).collect(),
            pools: Numbers::new(Key::Pool, plant.pools.iter().map(|pool| &pool.name)),
        }
    }

    /// A machine needs no stage beside it where only one stage has such a machine.
    pub fn place(&self, record: Record) -> Result<Option<Place>> {
        if let Some(stage) = self.stages.in_row(record)? {
            return Ok(Some(Place { stage, machine: self.machines[stage].in_row(record)? }));
        }
        let Some(cell) = record.cell(Key::Machine) else { return Ok(None) };
        let mut stages = (0..self.machines.len()).filter(|&stage| self.machines[stage].names.in_cell(cell).is_some());
        match (stages.next(), stages.next()) {
            (Some(stage), None) => Ok(Some(Place { stage, machine: self.machines[stage].in_row(record)? })),
            (Some(_), Some(_)) => {
                Err(record
                    .error(format!("several stages have a machine {}", quoted(cell.text())), "name its stage too"))
            }
            (None, _) => {
                let all = self.machines.iter().flat_map(|machines| &machines.in_order).map(|name| name.as_str());
                Err(Error::input(format!("unknown machine {}", quoted(cell.text())))
                    .with_help(suggestion(cell.text(), all))
                    .at(cell.origin))
            }
        }
    }

    pub fn required_place(&self, record: Record) -> Result<Place> {
        self.place(record)?.ok_or_else(|| record.lacks(Key::Stage))
    }
}
