//! One row a job, and one column a stage.

use super::after;
use super::column::Column;
use super::columns::Table;
use super::fields::Fields;
use super::grid::{Cell, Row};
use super::heading::label_role;
use super::naming::{line_columns, named_jobs, tell_apart};
use super::reading::Reading;
use super::stage_columns::{self, StageColumns};
use super::stages::{Machines, Steps};
use super::totals::without_summaries;
use super::vocabulary::Role;
use crate::input::{Totals, machine_count};
use crate::shop::spec::{JobSpec, Work};
use crate::wording::{counted, listed, quoted};
use crate::{Message, Result, limits};

pub fn jobs<'a>(mut table: Table<'a>, mut names: Option<Column<'a>>, reading: &mut Reading) -> Result<Vec<JobSpec>> {
    if reading.options.totals != Some(Totals::Job) {
        take_machine_counts(&mut table);
    }
    let lines = if reading.ordered.is_some() { Vec::new() } else { line_columns(&table) };
    if names.as_ref().is_some_and(|names| names.has_repeats(&table.rows)) {
        let is_line = |column: &&mut Column| lines.iter().any(|line| line.index == column.index);
        table.columns.iter_mut().filter(is_line).for_each(|column| column.role = column.role.or(Some(Role::Line)));
    }
    let units = table.take_best(Role::Unit);
    let mut fields = Fields::take(&mut table)?;
    if let Some(unheaded) = table.columns.iter().find(|column| column.title.is_empty()) {
        return Err(unheaded.has_no_heading());
    }
    let stages = stage_columns::take(&mut table, &mut names, reading)?;
    fields.carry(table.columns, |_| true, reading)?;
    check_operations(&table.rows, &stages)?;
    let times: Vec<&Column> = stages.iter().flat_map(|each| [Some(&each.run), each.setup.as_ref()]).flatten().collect();
    fields.learn(&table.rows, &times, units.as_ref(), reading)?;
    let rows = without_summaries(table.rows, names.as_ref(), &times, reading)?;
    limits::JOBS.check(rows.len())?;
    reading.account.shape = shape(names.as_ref(), &rows);
    let with_setups: Vec<&str> = stages.iter().filter_map(|each| Some(&*each.setup.as_ref()?.title)).collect();
    reading.account.clauses.extend((!with_setups.is_empty()).then(|| format!("setups from {}", listed(with_setups))));
    let mut jobs = read_rows(&rows, names.as_ref(), &lines, fields, reading)?;
    add_times(&mut jobs, &rows, &stages, units.as_ref(), reading)?;
    reading.warnings.extend(short_rows(&rows, &stages));
    Ok(jobs)
}

/// "one a row, named by "Order"".
pub fn shape(names: Option<&Column>, rows: &[Row]) -> String {
    let each = rows.first().map_or("row", |row| row.noun());
    match names {
        Some(names) if !names.title.is_empty() && each == "row" => format!("one a row, named by {}", names.label()),
        Some(_) => format!("one a {each}"),
        None => format!("one a {each}, named J1, J2, ..."),
    }
}

/// A job for each row, with everything but its times. `lines` may tell the lines of one order apart.
pub fn read_rows(
    rows: &[Row],
    names: Option<&Column>,
    lines: &[Column],
    mut fields: Fields,
    reading: &mut Reading,
) -> Result<Vec<JobSpec>> {
    let mut jobs = named_jobs(names, rows)?;
    let (orders, line) = tell_apart(&mut jobs, rows, lines)?;
    reading.account.clauses.extend(line.map(|line| format!("lines of one order told apart by {}", line.label())));
    fields.settle(rows, reading)?;
    for (job, &row) in jobs.iter_mut().zip(rows) {
        fields.fill(job, &[row], reading).map_err(|error| error.about(format_args!("job {}", quoted(&job.name))))?;
    }
    if let Some(column) = fields.get(Role::After) {
        let cells = rows.iter().enumerate().filter_map(|(job, row)| Some((job, row.get(column.index)?)));
        after::link(&mut jobs, &orders, cells)?;
    }
    reading.warnings.extend(fields.unify_families(&mut jobs, &reading.spec));
    Ok(jobs)
}

fn add_times(
    jobs: &mut [JobSpec],
    rows: &[Row],
    stages: &[StageColumns],
    units: Option<&Column>,
    reading: &mut Reading,
) -> Result<()> {
    let machines = Machines::of(&reading.spec.stages);
    let mut steps = Steps::default();
    let mut add = |job: &mut JobSpec, row: Row| {
        for each in stages {
            let time = each.run.duration(row, units, &mut reading.scalars)?.filter(|&time| time > 0);
            let setup =
                each.setup.as_ref().map(|setup| setup.duration(row, units, &mut reading.scalars)).transpose()?;
            let machine = machines.named(each.stage, each.machine.as_ref().and_then(|machine| machine.value(row)))?;
            let work =
                time.map(|time| machine.map_or(Work::Anywhere(time), |machine| Work::Only([(machine, time)].into())));
            match setup.flatten() {
                // Another sheet may have the job's times by machine.
                Some(setup) if work.is_none() && row.grid.is_of_plant => job.visit_mut(each.stage).setup = Some(setup),
                setup => steps.add(job, each.stage, work, setup),
            }
        }
        job.steps.shrink_to_fit();
        Result::Ok(())
    };
    for (job, &row) in jobs.iter_mut().zip(rows) {
        add(job, row).map_err(|error| error.about(format_args!("job {}", quoted(&job.name))))?;
    }
    reading.warnings.extend(steps.warning());
    Ok(())
}

/// Takes out a row like `Machines,2,1`, and gives each column that it counts that number of machines.
fn take_machine_counts(table: &mut Table) {
    let has_counts = |row: &Row| {
        label_role(row.first().text()) == Some(Role::Machines)
            && row.cells().len() > 1
            && row.cells().skip(1).all(|cell| cell.is_dash() || machine_count(cell.text()).is_ok())
    };
    let Some(position) = table.rows.iter().position(has_counts) else { return };
    let row = table.rows.remove(position);
    for column in table.columns.iter_mut().filter(|column| column.index > row.first().column && !column.is_stated) {
        if let Some(count) = column.value(row).filter(|_| column.role.is_none() || column.is_stage) {
            column.heading.machines.get_or_insert(count.text());
            column.is_stage |= column.heading.stage_with(Role::Setup).is_none();
        }
    }
}

/// Refuses too many operations before any is parsed.
fn check_operations(rows: &[Row], stages: &[StageColumns]) -> Result<()> {
    if rows.len() * stages.len() <= limits::OPERATIONS.most {
        return Ok(());
    }
    let operations = stages.iter().flat_map(|each| each.run.values(rows));
    let takes_time = |cell: &Cell| cell.raw.contains(|c| matches!(c, '1'..='9'));
    // One row may be the totals.
    limits::OPERATIONS.check(operations.filter(takes_time).count().saturating_sub(stages.len()))
}

/// Some programs drop empty cells at the end of a line; so does a file that was cut off.
fn short_rows(rows: &[Row], stages: &[StageColumns]) -> Option<Message> {
    let last = stages.iter().map(|each| &each.run).max_by_key(|column| column.index)?;
    let mut short = rows.iter().filter(|row| row.fields().is_some_and(|fields| fields <= last.index));
    let first = short.next()?.label();
    let all = counted(1 + short.count(), "such row");
    Some(format!("{first} ends before column {}, and skips the stages that it lacks ({all})", last.label()).into())
}
