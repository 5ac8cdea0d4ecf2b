//! Whether a table has one row a job, a stage or an operation.

use super::column::Column;
use super::columns::Table;
use super::grid::{Cell, Grid, HEAD_ROWS, Row};
use super::header::{Header, numbers};
use super::heading::{Heading, label_role};
use super::names::Names;
use super::suspicion::{is_numbered_stage, numbered_word};
use super::vocabulary::Role;
use crate::input::scalar::{is_length, is_number};
use crate::input::{Layout, ReadOptions};
use crate::shop::spec::StageSpec;
use crate::wording::quoted;
use crate::{Error, Message, Result};

/// `grid` with one row a job, if its jobs stand side by side.
pub fn upright<'a>(
    grid: Grid<'a>,
    plant: &[StageSpec],
    options: &ReadOptions,
    warnings: &mut Vec<Message>,
) -> Result<Grid<'a>> {
    let top = match Header::find(&grid) {
        Ok(header) => top_row(header.lower),
        Err(_) => grid.rows().find(|row| row.own_cells().count() > 1),
    };
    let is_by_stage =
        |&top: &Row| options.layout.map_or_else(|| has_jobs_across(top, plant), |it| it == Layout::ByStage);
    let Some(top) = top.filter(is_by_stage) else { return Ok(grid) };
    // Notes below the table have one cell, and so have the stages that no job visits.
    let is_note = |row: &Row| {
        row.own_cells().count() == 1 && row.above().next().is_some_and(|above| above.number() + 1 < row.number())
    };
    let rows: Vec<Row> = std::iter::once(top).chain(top.below().take_while(|row| !is_note(row))).collect();
    check_labels_come_first(&rows).map_err(|error| grid.locate(error))?;
    let is_remark = |heading: &Cell| {
        let cells = || rows[1..].iter().filter_map(|row| row.get(heading.column));
        let is_label = rows[1..].iter().all(|row| row.first().column >= heading.column);
        !is_label && label_role(heading.text()) == Some(Role::Detail) && !cells().any(|cell| is_length(cell.text()))
    };
    let remarks: Vec<Cell> = top.cells().filter(is_remark).collect();
    warnings
        .extend(remarks.iter().map(|cell| format!("left out column {}, which is no job", quoted(cell.text())).into()));
    grid.transposed(&rows, &remarks.iter().map(|cell| cell.column).collect::<Vec<_>>())
}

/// Refuses rows of times whose only words stand at their right end, under no heading.
fn check_labels_come_first(rows: &[Row]) -> Result<()> {
    let label_of = |row: &Row| {
        let last = row.cells().last().filter(|last| rows[0].get(last.column).is_none() && !is_length(last.text()))?;
        is_length(row.first().text()).then_some(last.origin)
    };
    match rows[1..].iter().map(label_of).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[first, ..]) => Err(Error::input("the names of the stages stand to the right of their times")
            .with_help("move this column to the left of the jobs")
            .at(first)),
        _ => Ok(()),
    }
}

/// A row of families or customers may look more like a header than the jobs' names above it.
fn top_row(header: Row) -> Option<Row> {
    let width = header.own_cells().count();
    let is_of_table = |row: &Row| row.own_cells().count() + 1 >= width.max(3) && numbers(*row) == 0;
    let labels_a_field =
        label_role(header.first().text()).is_some_and(|role| !matches!(role, Role::Name | Role::Stage | Role::Machine));
    header.above().take_while(|row| labels_a_field && is_of_table(row)).last().or(Some(header))
}

fn has_jobs_across(top: Row, plant: &[StageSpec]) -> bool {
    let Some(left) = top.below().take(HEAD_ROWS).map(|row| row.first().column).min() else { return false };
    let corner = top.get(left).and_then(|cell| label_role(cell.text()));
    let across: Vec<Cell> = top.own_cells().filter(|cell| cell.column > left).collect();
    let down: Vec<Cell> = top.below().take(HEAD_ROWS).filter_map(|row| row.get(left)).collect();
    let stages = Names::new(plant.iter().map(|stage| &stage.name));
    let (across, down) = (Signs::of(&across, &stages), Signs::of(&down, &stages));
    if across.known_stages > 0 || across.fields > 0 {
        return false;
    }
    let corner_names_stages =
        matches!(corner, Some(Role::Stage | Role::Machine | Role::Machines | Role::Operation | Role::Step));
    let corner_names_jobs = matches!(corner, Some(Role::Name | Role::Product));
    // Jobs may be called "M1" or "Frame (2)" too, so under a corner that says "job" those prove nothing.
    corner_names_stages
        || across.are_numbered_jobs && !down.are_numbered_jobs
        || down.are_numbered_stages
            && top.own_cells().filter(|cell| cell.column > left).all(|cell| is_number(cell.text()))
        || down.of_plant > 0
        || down.fields > 0 && !across.are_numbered_stages
        || !corner_names_jobs
            && !across.are_numbered_stages
            && (down.are_numbered_stages || down.known_stages == down.count)
}

/// What the labels along one edge of a table look like.
struct Signs {
    count: usize,
    of_plant: usize,
    /// Those of the plant, and those with a count of machines.
    known_stages: usize,
    /// Those like "due" and "quantity".
    fields: usize,
    are_numbered_jobs: bool,
    are_numbered_stages: bool,
}

impl Signs {
    fn of(labels: &[Cell], stages: &Names) -> Self {
        let headings: Vec<Heading> = labels.iter().map(|cell| Heading::of(cell.text())).collect();
        let is_of_plant = |heading: &&Heading| stages.find(heading.name).is_some();
        let is_field = |heading: &&Heading| {
            use Role::{After, Due, Family, Machine, Quantity, Release, Setup, Stage, Time, Weight};
            matches!(
                heading.sure_role(),
                Some(Release | Due | Weight | Family | Quantity | After | Stage | Machine | Time | Setup)
            )
        };
        let names = || headings.iter().filter(|heading| heading.meaning.is_none()).map(|heading| heading.name);
        let is_job = |name| {
            numbered_word(name).is_some_and(|word| matches!(word, "J" | "j") || label_role(word) == Some(Role::Name))
        };
        Self {
            count: labels.len(),
            of_plant: headings.iter().filter(is_of_plant).count(),
            known_stages: headings.iter().filter(|heading| heading.machines.is_some() || is_of_plant(heading)).count(),
            fields: headings.iter().filter(is_field).count(),
            are_numbered_jobs: names().next().is_some() && names().all(is_job),
            are_numbered_stages: names().next().is_some() && names().all(is_numbered_stage),
        }
    }
}

/// Whether each row of `table` is an operation. `key` is the column that names its jobs.
pub fn is_by_operation(table: &Table, key: Option<&Column>, options: &ReadOptions) -> bool {
    if let Some(layout) = options.layout {
        return layout == Layout::ByOperation;
    }
    let places =
        || [Role::Stage, Role::Operation, Role::Machine, Role::Step].into_iter().flat_map(|role| table.with(role));
    if places().any(|column| column.is_stated) {
        return true;
    }
    let names_a_column = |name: &String| table.columns.iter().any(|column| column.is_called(name));
    if places().next().is_none()
        || table.columns.iter().any(|column| column.is_stage)
        || options.stages.iter().any(names_a_column)
    {
        return false;
    }
    let unknown_times = table.columns.iter().filter(|column| column.role.is_none() && column.has_times).count();
    let has_time = table.has(Role::Time) || table.has(Role::Total);
    let has_named_places = places().any(|column| column.has_words);
    let continues_jobs =
        key.is_some_and(|key| key.has_repeats(&table.rows) || key.values(&table.rows).count() + 1 < table.rows.len());
    if continues_jobs { has_time || has_named_places } else { has_time && has_named_places && unknown_times == 0 }
}
