//! The sheets that add to single operations: needs, times by machine, and pins.

use super::index::{Index, Numbers};
use super::layout::Key;
use super::records::{Record, Records};
use crate::Result;
use crate::input::scalar::Scalars;
use crate::input::values::whole_number;
use crate::shop::spec::{ShopSpec, Work};
use crate::shop::{Need, Ticks, added_up};
use crate::wording::quoted;
use std::collections::BTreeMap;

fn jobs_of(shop: &ShopSpec) -> Numbers<'_> {
    Numbers::new(Key::Job, shop.jobs.iter().map(|job| &job.name))
}

pub fn add_needs(sheet: &Records, shop: &mut ShopSpec) -> Result<()> {
    let index = Index::of(shop);
    let jobs = jobs_of(shop);
    let mut needs: BTreeMap<(usize, Option<usize>), Vec<Need>> = BTreeMap::new();
    for record in sheet.iter() {
        let units = record.read(Key::Units, |cell| whole_number(cell.text(), "units", 0))?.unwrap_or(1);
        let owner = (index.required_place(record)?.stage, jobs.in_row(record)?);
        needs.entry(owner).or_default().push(Need { pool: index.pools.required(record)?, units });
    }
    for ((stage, job), needs) in needs {
        match job {
            Some(job) => shop.jobs[job].visit_mut(stage).needs = added_up(needs),
            None => shop.stages[stage].needs = added_up(needs),
        }
    }
    Ok(())
}

pub fn add_machine_times(sheet: &Records, shop: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
    let index = Index::of(shop);
    let jobs = jobs_of(shop);
    let mut choices: BTreeMap<(usize, usize), (Record, BTreeMap<usize, Ticks>)> = BTreeMap::new();
    for record in sheet.iter() {
        let job = jobs.required(record)?;
        let place = index.required_place(record)?;
        let machine = place.machine.ok_or_else(|| record.lacks(Key::Machine))?;
        let time = record.duration(Key::Time, scalars)?.ok_or_else(|| record.lacks(Key::Time))?;
        let name = quoted(&shop.jobs[job].name);
        if shop.jobs[job].work_at(place.stage).is_some() {
            let cause = format!("job {name} has a time at this stage among the orders too");
            return Err(record.error(cause, "clear that cell, or remove these rows"));
        }
        let (_, times) = choices.entry((job, place.stage)).or_insert((record, BTreeMap::new()));
        if times.insert(machine, time).is_some() {
            return Err(record.error(format!("job {name} has two times on this machine"), "keep one of the two"));
        }
    }
    for ((job, stage), (first, times)) in choices {
        let work =
            Work::on_machines(times.into_iter().collect()).map_err(|error| error.at(first.row.first().origin))?;
        let steps = &mut shop.jobs[job].steps;
        let position = steps.partition_point(|step| step.0 < stage);
        steps.splice(position..position, work.map(|work| (stage, work)));
    }
    Ok(())
}

pub fn add_pins(sheet: &Records, shop: &mut ShopSpec, scalars: &mut Scalars) -> Result<()> {
    let index = Index::of(shop);
    let jobs = jobs_of(shop);
    let mut pins = BTreeMap::new();
    for record in sheet.iter() {
        let job = jobs.required(record)?;
        let place = index.required_place(record)?;
        let start = record.point(Key::Start, scalars)?;
        if place.machine.is_none() && start.is_none() {
            return Err(
                record.error("the pin has neither a machine nor a start", "give one or both, or remove the row")
            );
        }
        if pins.insert((job, place.stage), (place.machine, start)).is_some() {
            let cause = format!("job {} is pinned twice at this stage", quoted(&shop.jobs[job].name));
            return Err(record.error(cause, "keep one row, with the machine and the start"));
        }
    }
    for ((job, stage), (machine, start)) in pins {
        let visit = shop.jobs[job].visit_mut(stage);
        visit.machine = machine;
        visit.start = start;
    }
    Ok(())
}
