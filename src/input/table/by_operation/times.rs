//! The times in a table of operations.

use super::groups::{Group, OperationRow};
use crate::error::{Origin, message};
use crate::input::scalar::Scalars;
use crate::input::table::column::Column;
use crate::input::table::columns::Table;
use crate::input::table::reading::Reading;
use crate::input::table::stages::{Machines, Steps};
use crate::input::table::suspicion::Suspicion;
use crate::input::table::vocabulary::Role;
use crate::shop::Ticks;
use crate::shop::spec::{JobSpec, Work};
use crate::wording::{listed, quoted};
use crate::{Error, Message, Result, Setting};

pub struct Times<'a> {
    pub run: Column<'a>,
    pub setup: Option<Column<'a>>,
    pub units: Option<Column<'a>>,
}

/// One row's work.
struct Entry {
    row: u32,
    origin: Origin,
    step: Option<u64>,
    machine: Option<usize>,
    run: Ticks,
    setup: Option<Ticks>,
}

/// The first row of each kind that the user should hear of.
#[derive(Default)]
struct Remarks {
    untimed: Option<String>,
    added_up: Option<String>,
}

impl<'a> Times<'a> {
    pub fn take(table: &mut Table<'a>) -> Result<Self> {
        // In such a table, "Setup (2)" is no stage and "Planned setup" is no stage's setup.
        for column in table.columns.iter_mut().filter(|column| column.role.is_none() && column.has_times) {
            let is_setup =
                column.heading.role() == Some(Role::Setup) || column.heading.stage_with(Role::Setup).is_some();
            column.role = is_setup.then_some(Role::Setup);
        }
        let setup = table.take_only(Role::Setup)?;
        let units = table.take_best(Role::Unit);
        let run = match table.take_only(Role::Time)? {
            Some(run) => run,
            None => Self::take_unnamed(table)?,
        };
        if let Some(units) = table
            .columns
            .iter()
            .find(|column| column.heading.role() == Some(Role::Unit) && column.title.to_lowercase().contains("time"))
        {
            return Err(Error::input(format!("column {} has a value that is no unit of time", units.label()))
                .with_help("write s, min, h or d")
                .at(units.origin));
        }
        Ok(Self { run, setup, units })
    }

    /// A column of total times, or else the only one that may hold times.
    fn take_unnamed(table: &mut Table<'a>) -> Result<Column<'a>> {
        if let Some(total) = table.take_only(Role::Total)? {
            // The quantity is in it already.
            table
                .columns
                .iter_mut()
                .filter(|column| column.role == Some(Role::Quantity))
                .for_each(|column| column.role = Some(Role::Detail));
            return Ok(total);
        }
        let may_be = |column: &&Column| {
            column.role.is_none() && column.has_times && Suspicion::of(column, &table.rows, false).is_none()
        };
        let mut columns: Vec<&Column> = table.columns.iter().filter(may_be).collect();
        let speaks_of_time =
            |column: &&Column| column.heading.unit.is_some() || column.heading.stage_with(Role::Time).is_some();
        if columns.iter().any(speaks_of_time) {
            columns.retain(speaks_of_time);
        }
        let error = match columns[..] {
            [only] => return table.remove(only.index).ok_or_else(|| Error::input("the column of times is missing")),
            [] => Error::input("no column says how long each operation takes"),
            [first, ..] => {
                let titles = listed(columns.iter().map(|column| &column.title));
                Error::input(format!("several columns may say how long each operation takes: {titles}"))
                    .at(first.origin)
            }
        };
        Err(error.with_help(message!["head it \"time\", or name it with ", Setting::Column.to("time=HEADING")]))
    }

    pub fn columns(&self) -> Vec<&Column<'a>> {
        self.setup.iter().chain([&self.run]).collect()
    }

    /// A job for each group, with its name and its operations. `machine` is the column that names machines.
    pub fn jobs(&self, groups: &[Group], machine: Option<&Column>, reading: &mut Reading) -> Result<Vec<JobSpec>> {
        let stages = &reading.spec.stages;
        let machines = Machines::of(stages);
        let mut steps = Steps::default();
        let mut remarks = Remarks::default();
        let mut entries = Vec::new();
        let mut job_of = |group: &Group| {
            let mut job = JobSpec::new(group.name.clone(), group.origin);
            job.steps.reserve_exact(group.rows.len().min(stages.len()));
            for visit in group.rows.chunk_by(|one, next| one.stage == next.stage) {
                let Some(stage) = visit[0].stage else {
                    visit.iter().try_for_each(|each| self.refuse_time(each))?;
                    continue;
                };
                entries.clear();
                for each in visit {
                    let named = machines.named(stage, machine.and_then(|column| column.value(each.row)))?;
                    entries.push(self.entry(each, named, &mut reading.scalars, &mut remarks)?);
                }
                let (mut work, setup) = work_of(&entries, &mut remarks)?;
                // A table's own machines are all alike.
                if let Some(Work::Only(times)) = work.as_ref().filter(|_| !reading.has_plant)
                    && times.len() == stages[stage].machines.len()
                    && times.iter().all(|time| time.1 == times[0].1)
                {
                    work = Some(Work::Anywhere(times[0].1));
                }
                steps.add(&mut job, stage, work, setup);
            }
            Result::Ok(job)
        };
        let jobs = groups
            .iter()
            .map(|group| job_of(group).map_err(|error| error.about(format_args!("job {}", quoted(&group.name)))));
        let jobs = jobs.collect::<Result<_>>()?;
        reading.warnings.extend(steps.warning().into_iter().chain(remarks.warnings()));
        Ok(jobs)
    }

    fn entry(
        &self,
        source: &OperationRow,
        machine: Option<usize>,
        scalars: &mut Scalars,
        remarks: &mut Remarks,
    ) -> Result<Entry> {
        let run = self.run.duration(source.row, self.units.as_ref(), scalars)?;
        let setup =
            self.setup.as_ref().map(|setup| setup.duration(source.row, self.units.as_ref(), scalars)).transpose()?;
        if source.row.get(self.run.index).is_none() {
            remarks.untimed.get_or_insert_with(|| source.row.label());
        }
        Ok(Entry {
            row: source.row.number(),
            origin: source.row.first().origin,
            step: source.step.map(|step| step.1),
            machine,
            run: run.unwrap_or(0),
            setup: setup.flatten(),
        })
    }

    fn refuse_time(&self, each: &OperationRow) -> Result<()> {
        self.run.value(each.row).map_or(Ok(()), |cell| {
            Err(Error::input(format!("{} has a time, but no stage", each.row.label()))
                .with_help("name its stage, or remove the row")
                .at(cell.origin))
        })
    }
}

/// The work and the setup of the rows that a job has at one stage: its choice of machines, or steps that add up.
fn work_of(entries: &[Entry], remarks: &mut Remarks) -> Result<(Option<Work>, Option<Ticks>)> {
    let first = &entries[0];
    let work = |machine: Option<usize>, run| {
        (run > 0).then(|| machine.map_or(Work::Anywhere(run), |machine| Work::Only([(machine, run)].into())))
    };
    let [_, second, ..] = entries else { return Ok((work(first.machine, first.run), first.setup)) };
    let mut choices: Vec<_> = entries.iter().filter_map(|entry| Some((entry.machine?, entry.run))).collect();
    choices.sort_unstable();
    choices.dedup_by_key(|choice| choice.0);
    if choices.len() == entries.len()
        && entries.iter().all(|entry| entry.step == first.step && entry.setup == first.setup)
    {
        return Ok((Work::on_machines(choices).map_err(|error| error.at(second.origin))?, first.setup));
    }
    if entries.windows(2).all(|pair| pair[0].step < pair[1].step && pair[0].machine == pair[1].machine)
        && first.step.is_some()
    {
        remarks.added_up.get_or_insert_with(|| format!("row {}", second.row));
        let run = entries.iter().map(|entry| entry.run).fold(0, Ticks::saturating_add);
        return Ok((
            work(first.machine, run),
            entries.iter().filter_map(|entry| entry.setup).reduce(Ticks::saturating_add),
        ));
    }
    Err(Error::input(format!("rows {} and {} are both at one stage", first.row, second.row))
        .with_help(message![
            "keep one row a stage, or one for each machine that can do it, all with one step and setup. If they are lines of one order, ",
            Setting::Column.to("line=HEADING"),
            " tells them apart"
        ])
        .at(second.origin))
}

impl Remarks {
    fn warnings(self) -> impl Iterator<Item = Message> {
        let untimed = self.untimed.map(|row| format!("an operation with no time was left out, first in {row}"));
        let added_up =
            self.added_up.map(|row| format!("steps that follow each other at one stage were made one, first in {row}"));
        untimed.into_iter().chain(added_up).map(Message::from)
    }
}
