//! Which column names the jobs, and how the lines of one order are told apart.

use super::column::Column;
use super::columns::Table;
use super::grid::Row;
use super::names::name;
use super::vocabulary::Role;
use crate::error::message;
use crate::input::{Layout, ReadOptions};
use crate::shop::spec::{JobSpec, job_name};
use crate::wording::quoted;
use crate::{Error, Result, Setting};
use std::collections::{HashMap, HashSet};

/// The column whose heading says that it names the jobs, or else the first one where that cannot be a stage.
pub fn name_column<'t, 'a>(table: &'t Table<'a>, options: &ReadOptions) -> Option<&'t Column<'a>> {
    let first = table.columns.first().filter(|column| !column.is_stage && !column.is_stated && !column.has_dates);
    let unknown = first.filter(|column| column.role.is_none());
    let is_beside_stages = |column: &Column| {
        column.index == 0
            && !options.stages.is_empty()
            && !options.stages.iter().any(|stage| column.is_called(stage) || stage.eq_ignore_ascii_case("A"))
    };
    let best = |role| table.ranked(role).first().copied();
    best(Role::Name)
        .or(unknown.filter(|column| column.has_words && !(table.has(Role::Product) && column.has_repeats(&table.rows))))
        .or(first.filter(|column| {
            column.role == Some(Role::Line)
                && best(Role::Product).is_some_and(|product| product.has_repeats(&table.rows))
        }))
        .or_else(|| best(Role::Product))
        .or_else(|| best(Role::Line))
        .or(unknown.filter(|column| column.title.is_empty() || is_beside_stages(column)))
        .or(first.filter(|column| column.has_words && matches!(column.role, Some(Role::Detail | Role::Operation))))
}

/// A job for each row, with only its name.
pub fn named_jobs(names: Option<&Column>, rows: &[Row]) -> Result<Vec<JobSpec>> {
    let job = |(index, &row): (usize, &Row)| {
        let Some(column) = names else { return Ok(JobSpec::new(job_name(index), row.first().origin)) };
        let cell = row.get(column.index).ok_or_else(|| {
            Error::input(format!("{} has no name in column {}", row.label(), column.label()))
                .with_help(message![
                    "name the job, or remove the row; ",
                    Setting::Totals.to("skip"),
                    " leaves out a last row of totals"
                ])
                .at(row.first().origin)
        })?;
        Ok(JobSpec::new(name(cell)?, cell.origin))
    };
    rows.iter().enumerate().map(job).collect()
}

/// The columns that may tell the lines of one order apart, the likeliest first.
pub fn line_columns<'a>(table: &Table<'a>) -> Vec<Column<'a>> {
    let is_line =
        |column: &&Column| column.role.is_none() && !column.is_stage && column.heading.role() == Some(Role::Line);
    let mut columns: Vec<&Column> = table.ranked(Role::Product);
    columns.extend(table.ranked(Role::Line).into_iter().chain(table.columns.iter().filter(is_line)));
    columns.sort_by_key(|column| !column.is_stated);
    columns.into_iter().cloned().collect()
}

/// The jobs that each order with several lines became.
pub type Orders = HashMap<String, Vec<String>>;

/// Renames the jobs that share a name to "order/line", by the first of `columns` that tells them all apart.
pub fn tell_apart<'c, 'a>(
    jobs: &mut [JobSpec],
    rows: &[Row],
    columns: &'c [Column<'a>],
) -> Result<(Orders, Option<&'c Column<'a>>)> {
    let mut seen = HashSet::new();
    let repeats: Vec<&JobSpec> = jobs.iter().filter(|job| !seen.insert(&job.name)).collect();
    let Some(&repeat) = repeats.first() else { return Ok((Orders::new(), None)) };
    let mut orders: Orders = repeats.iter().map(|job| (job.name.clone(), Vec::new())).collect();
    let is_telling = |column: &&Column| {
        let mut seen = HashSet::new();
        let mut lines = jobs.iter().zip(rows).filter(|(job, _)| orders.contains_key(&job.name));
        lines.all(|(job, &row)| column.value(row).is_some_and(|line| seen.insert((&job.name, line.text()))))
    };
    let Some(column) = columns.iter().find(is_telling) else {
        return Err(Error::input(format!("the job name {} is given twice", quoted(&repeat.name)))
            .with_help(message![
                "give each job a name of its own. If the rows are lines of one order, ",
                Setting::Column.to("line=HEADING"),
                " tells them apart; if they are its operations, give ",
                Setting::Layout.to(Layout::ByOperation)
            ])
            .at(repeat.origin));
    };
    for (job, &row) in jobs.iter_mut().zip(rows) {
        if let Some((lines, cell)) = orders.get_mut(&job.name).zip(column.value(row)) {
            job.name = format!("{}/{}", job.name, name(cell)?);
            lines.push(job.name.clone());
        }
    }
    Ok((orders, Some(column)))
}
