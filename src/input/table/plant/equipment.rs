//! The sheets of stages, machines and pools.

use super::index::Numbers;
use super::layout::Key;
use super::records::{Record, Records};
use crate::input::scalar::Scalars;
use crate::input::table::heading::scalar;
use crate::input::table::names::folded;
use crate::input::{machine_count, values};
use crate::shop::ONE;
use crate::shop::spec::{ChangeoverSpec, Hours, MachineSpec, PoolSpec, StageSpec};
use crate::wording::{counted, quoted};
use crate::{Error, Result, limits};
use std::collections::HashSet;

/// With no rows of `stages`, they are those that the `machines` name, in that order.
pub fn stages(stages: &Records, machines: &Records, scalars: &mut Scalars) -> Result<Vec<StageSpec>> {
    let mut specs = Vec::new();
    let mut seen = HashSet::new();
    let is_listed = stages.iter().next().is_some();
    for record in if is_listed { stages } else { machines }.iter() {
        let name = record.name(Key::Stage)?.ok_or_else(|| record.lacks(Key::Stage))?;
        if is_listed {
            specs.push(stage(record, distinct(name, record, Key::Stage, &mut seen)?, scalars)?);
        } else if seen.insert(folded(&name)) {
            specs.push(StageSpec::numbered(&name, 0, record.row.first().origin));
        }
        limits::STAGES.check(specs.len()).map_err(|error| error.at(record.row.first().origin))?;
    }
    let numbers = Numbers::new(Key::Stage, specs.iter().map(|stage| &stage.name));
    let mut listed = vec![Vec::new(); specs.len()];
    for record in machines.iter() {
        let own = &mut listed[numbers.required(record)?];
        own.push(machine(record, scalars)?);
        limits::MACHINES.check(own.len()).map_err(|error| error.at(record.row.first().origin))?;
    }
    specs.iter_mut().zip(listed).try_for_each(|(stage, listed)| equip(stage, listed))?;
    Ok(specs)
}

fn stage(record: Record, name: String, scalars: &mut Scalars) -> Result<StageSpec> {
    let count = record.read(Key::Machines, |cell| machine_count(cell.text()))?.unwrap_or(0);
    Ok(StageSpec {
        transport: record.duration(Key::Transport, scalars)?.unwrap_or(0),
        resumable: record.read(Key::Resumable, |cell| values::truth(cell.text()))?.unwrap_or(false),
        changeover: record.duration(Key::Changeover, scalars)?.map(ChangeoverSpec::BetweenFamilies).unwrap_or_default(),
        setup: record.duration(Key::Setup, scalars)?.unwrap_or(0),
        buffer: record.read(Key::Buffer, |cell| values::whole_number(cell.text(), "places", 0))?,
        max_wait: record.duration(Key::MaxWait, scalars)?,
        batch: record.read(Key::Batch, |cell| values::size(scalars, scalar(cell)))?,
        ..StageSpec::numbered(&name, count, record.row.first().origin)
    })
}

fn machine(record: Record, scalars: &mut Scalars) -> Result<MachineSpec> {
    let name = record.name(Key::Machine)?.ok_or_else(|| record.lacks(Key::Machine))?;
    Ok(MachineSpec {
        speed: record.read(Key::Speed, |cell| values::speed(scalars, scalar(cell)))?.unwrap_or(ONE),
        family: record.name(Key::Family)?,
        changeover: record.duration(Key::Changeover, scalars)?.map(ChangeoverSpec::BetweenFamilies),
        ..MachineSpec::new(name, record.row.first().origin)
    })
}

/// Gives `stage` the machines that are `listed` for it, in place of those that it only counts.
fn equip(stage: &mut StageSpec, listed: Vec<MachineSpec>) -> Result<()> {
    let error = match (stage.machines.len(), listed.len()) {
        (0, 0) => Error::input("it has no machines")
            .with_help("give their number in the column \"machines\", or list them on the sheet Machines"),
        (_, 0) => return Ok(()),
        (count, rows) if count == 0 || count == rows => {
            stage.machines = listed;
            return Ok(());
        }
        (count, rows) => {
            Error::input(format!("it has {}, but the sheet Machines lists {rows}", counted(count, "machine")))
                .with_help("list every one of them, or clear their number")
        }
    };
    Err(error.about(format_args!("stage {}", quoted(&stage.name))).at(stage.origin))
}

pub fn pools(sheet: &Records) -> Result<Vec<PoolSpec>> {
    limits::POOLS.check(sheet.iter().count())?;
    let mut seen = HashSet::new();
    let pool = |record: Record| {
        let name = record.name(Key::Pool)?.ok_or_else(|| record.lacks(Key::Pool))?;
        Ok(PoolSpec {
            origin: record.row.first().origin,
            name: distinct(name, record, Key::Pool, &mut seen)?,
            size: record.read(Key::Size, |cell| values::whole_number(cell.text(), "units", 1))?.unwrap_or(1),
            hours: Hours::default(),
        })
    };
    sheet.iter().map(pool).collect()
}

/// Refuses a name that was `seen`, before the rows that name it can be blamed.
fn distinct(name: String, record: Record, kind: Key, seen: &mut HashSet<String>) -> Result<String> {
    if seen.insert(name.clone()) {
        return Ok(name);
    }
    Err(record.error(format!("the {kind} name {} is given twice", quoted(&name)), &format!("keep one row a {kind}")))
}
