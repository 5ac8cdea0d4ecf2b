//! A plan as a table: one row an operation, with its facts, its pins, and what the planner has typed beside it.

use super::actuals::ActualColumns;
use super::moments::{breakdowns, exact_moment};
use super::stamps::{self, Field, Stamp, subject};
use super::table::{Column, Form, Table, cell, missing, required};
use crate::input::Times;
use crate::input::scalar::Scalars;
use crate::input::table::grid::{Cell, Row};
use crate::input::table::heading::scalar;
use crate::input::table::names::name;
use crate::{Actual, Error, Fact, Operation, Plan, Result, Time};
use std::str::FromStr;

pub(super) const FORM: Form = Form {
    noun: "a schedule",
    sheet: "Schedule",
    columns: &[&["job"], &["stage"], &["machine"], &["start", "start_date"], &["end", "end_date"]],
};

/// The headings beyond those of [`FORM`] that mean something in a plan.
pub(super) const OPTIONAL: [&str; 16] = [
    "start_date",
    "end_date",
    "leave",
    "leave_date",
    "actual_start",
    "actual_end",
    "remaining",
    "actual_machine",
    "pin_machine",
    "pin_start",
    "fact",
    "reported",
    "work",
    "breakdowns",
    "family",
    "set_up_for",
];

/// A time that may stand as a number and as a date.
struct Twice<'a> {
    field: Field,
    name: &'static str,
    number: Option<Column<'a>>,
    date: Option<Column<'a>>,
}

struct Columns<'a> {
    job: Option<Column<'a>>,
    stage: Option<Column<'a>>,
    machine: Option<Column<'a>>,
    times: Vec<Twice<'a>>,
    fact: Option<Column<'a>>,
    reported: Option<Column<'a>>,
    work: Option<Column<'a>>,
    pin_machine: Option<Column<'a>>,
    pin_start: Option<Column<'a>>,
    breakdowns: Option<Column<'a>>,
    family: Option<Column<'a>>,
    set_up_for: Option<Column<'a>>,
    actual: ActualColumns<'a>,
}

pub(super) fn read(mut table: Table, times: Option<Times>) -> Result<Plan> {
    let columns = Columns::of(&table)?;
    let rows = table.rows()?;
    let of_times = columns.times.iter().flat_map(|time| [&time.number, &time.date]);
    let with_times: Vec<_> = of_times.chain(columns.actual.times()).chain([&columns.pin_start]).collect();
    table.learn(&rows, &with_times);

    let mut plan = Plan::default();
    let mut stamps = Vec::with_capacity(2 * rows.len());
    for (line, &row) in rows.iter().enumerate() {
        let mut operation = columns.names(&table, row)?;
        let read = columns.add_stamps(&mut table, row, line, &mut stamps);
        read.and_then(|()| columns.add_marks(&mut table, row, &mut operation))
            .map_err(|error| error.about(subject(&operation)))?;
        plan.operations.push(operation);
        if let Some(cell) = cell(row, &columns.breakdowns)? {
            let found = breakdowns(&name(cell)?, &mut table.scalars).map_err(|error| error.at(cell.origin))?;
            plan.breakdowns.extend(found.into_iter().map(|it| super::with_known_machine(it, table.shop)));
        }
    }
    stamps::settle(&mut plan, &stamps, &table.scalars, table.shop, times)?;
    for (&row, operation) in rows.iter().zip(&plan.operations) {
        if columns.actual.are_filled(row)? {
            // Who types only an end, or what remains, leaves the start as it stands.
            let mut actual =
                columns.actual.read(&mut table, row, Actual::not_started(&operation.job, &operation.stage))?;
            if !columns.actual.says_not_started(row)? {
                actual.start = actual.start.or(Some(operation.start));
            }
            plan.actuals.push(actual);
        }
    }
    Ok(plan)
}

impl<'a> Columns<'a> {
    fn of(table: &Table<'a>) -> Result<Self> {
        let column = |name: &str| table.column(&[name]);
        let twice =
            |(field, name)| Ok(Twice { field, name, number: column(name)?, date: column(&format!("{name}_date"))? });
        let times = [(Field::Start, "start"), (Field::End, "end"), (Field::Leave, "leave")];
        let fact = column("fact")?;
        let with_facts = |name: &str| if fact.is_some() { column(name) } else { Ok(None) };
        Ok(Self {
            job: column("job")?,
            stage: column("stage")?,
            machine: column("machine")?,
            times: times.into_iter().map(twice).collect::<Result<_>>()?,
            reported: with_facts("reported")?,
            work: with_facts("work")?,
            pin_machine: column("pin_machine")?,
            pin_start: column("pin_start")?,
            breakdowns: column("breakdowns")?,
            family: column("family")?,
            set_up_for: column("set_up_for")?,
            actual: ActualColumns::beside_plan(table)?,
            fact,
        })
    }

    /// The operation of `row`, with no times yet.
    fn names(&self, table: &Table, row: Row) -> Result<Operation> {
        let job = table.job(required(row, &self.job, "job")?)?;
        let stage = table.stage(required(row, &self.stage, "stage")?)?;
        let machine = table.machine(&stage, required(row, &self.machine, "machine")?)?;
        Ok(Operation::new(job, stage, machine, Time::default(), Time::default()))
    }

    fn add_stamps<'r>(&self, table: &mut Table, row: Row<'r>, line: usize, stamps: &mut Vec<Stamp<'r>>) -> Result<()> {
        for time in &self.times {
            let number = table.time(row, &time.number, Scalars::scheduled)?;
            let date = cell(row, &time.date)?;
            if number.is_some() || date.is_some() {
                let origin = date.unwrap_or(row.first()).origin;
                stamps.push(Stamp { line, field: time.field, number, date: date.map(scalar), origin });
            } else if !matches!(time.field, Field::Leave) {
                return Err(missing(row, time.name));
            }
        }
        Ok(())
    }

    fn add_marks(&self, table: &mut Table, row: Row, operation: &mut Operation) -> Result<()> {
        if let Some(state) = word(row, &self.fact)? {
            let work = table.time(row, &self.work, Scalars::duration)?.map(Time);
            operation.fact = Some(Fact { state, reported: word(row, &self.reported)?, work });
        }
        operation.family = cell(row, &self.family)?.map(name).transpose()?;
        operation.set_up_for = cell(row, &self.set_up_for)?.map(name).transpose()?;
        let machine = cell(row, &self.pin_machine)?;
        operation.pin_machine = machine.map(|cell| self.pinned_machine(table, operation, cell)).transpose()?;
        operation.pin_start = table.time(row, &self.pin_start, exact_moment)?.map(Time);
        Ok(())
    }

    fn pinned_machine(&self, table: &Table, operation: &Operation, cell: Cell) -> Result<String> {
        let machine = table.machine(&operation.stage, cell)?;
        if let Some(stage) = table.shop.stages.iter().position(|stage| stage.name == operation.stage) {
            table.shop.machine_named(stage, &machine).map_err(|error| error.at(cell.origin))?;
        }
        Ok(machine)
    }
}

fn word<T: FromStr<Err = Error>>(row: Row, column: &Option<Column>) -> Result<Option<T>> {
    cell(row, column)?.map(|cell| cell.text().parse().map_err(|error: Error| error.at(cell.origin))).transpose()
}
