//! Actual times: in a table of their own, or typed beside the operations of a plan.

use super::moments::exact_moment;
use super::table::{Column, Form, Table, cell, required};
use crate::input::scalar::Scalars;
use crate::input::table::grid::Row;
use crate::input::table::heading::plain_words;
use crate::wording::quoted;
use crate::{Actual, Result, Time};

const JOB: &[&str] = &["job", "order"];
const STAGE: &[&str] = &["stage"];
const START: &[&str] = &["start", "actual start", "started", "start date"];
/// What a planner may type in place of a start.
const NOT_STARTED: [&str; 2] = ["not started", "no"];

pub(super) const FORM: Form = Form { noun: "a table of actual times", sheet: "Actuals", columns: &[JOB, STAGE, START] };

pub(super) struct ActualColumns<'a> {
    pub machine: Option<Column<'a>>,
    pub start: Option<Column<'a>>,
    pub end: Option<Column<'a>>,
    pub remaining: Option<Column<'a>>,
}

pub(super) fn read(mut table: Table) -> Result<Vec<Actual>> {
    let (job, stage) = (table.column(JOB)?, table.column(STAGE)?);
    // Beside an actual start, the other times are the plan's.
    let is_beside_a_plan = table.column(&["actual start"])?.is_some() && table.column(&["start"])?.is_some();
    let columns = if is_beside_a_plan {
        ActualColumns::beside_plan(&table)?
    } else {
        ActualColumns {
            machine: table.column(&["actual machine", "machine"])?,
            start: table.column(START)?,
            end: table.column(&["actual end", "end", "ended", "finish", "finished", "end date"])?,
            remaining: table.column(&["remaining", "remaining time", "remaining work", "left"])?,
        }
    };
    let rows = table.rows()?;
    table.learn(&rows, &columns.times());
    let mut actuals = Vec::new();
    for row in rows {
        if !is_beside_a_plan || columns.are_filled(row)? {
            let job = table.job(required(row, &job, "job")?)?;
            let stage = table.stage(required(row, &stage, "stage")?)?;
            actuals.push(columns.read(&mut table, row, Actual::not_started(job, stage))?);
        }
    }
    Ok(actuals)
}

impl<'a> ActualColumns<'a> {
    pub fn beside_plan(table: &Table<'a>) -> Result<Self> {
        let start = table.column(&["actual start"])?;
        Ok(Self {
            machine: table.column(&["actual machine"])?,
            end: table.column(&["actual end"])?,
            remaining: table.column(&["remaining"])?.filter(|_| start.is_some()),
            start,
        })
    }

    pub fn times(&self) -> [&Option<Column<'a>>; 3] {
        [&self.start, &self.end, &self.remaining]
    }

    pub fn are_filled(&self, row: Row) -> Result<bool> {
        let cells = [&self.machine, &self.start, &self.end, &self.remaining].map(|column| cell(row, column));
        Ok(cells.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().any(|cell| !cell.is_dash()))
    }

    pub fn says_not_started(&self, row: Row) -> Result<bool> {
        Ok(cell(row, &self.start)?.is_some_and(|cell| NOT_STARTED.contains(&&*plain_words(cell.text()))))
    }

    /// `actual` with what `row` says of it.
    pub fn read(&self, table: &mut Table, row: Row, mut actual: Actual) -> Result<Actual> {
        let subject = format!("job {} at stage {}", quoted(&actual.job), quoted(&actual.stage));
        let mut fill = || {
            if !self.says_not_started(row)? {
                actual.start = table.time(row, &self.start, exact_moment)?.map(Time);
            }
            actual.end = table.time(row, &self.end, exact_moment)?.map(Time);
            actual.remaining = table.time(row, &self.remaining, Scalars::duration)?.map(Time);
            let machine = cell(row, &self.machine)?.filter(|cell| !cell.is_dash());
            actual.machine = machine.map(|cell| table.machine(&actual.stage, cell)).transpose()?;
            Ok(())
        };
        fill().map_err(|error: crate::Error| error.about(subject))?;
        Ok(Actual { place: table.place(row), ..actual })
    }
}
