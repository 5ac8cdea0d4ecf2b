//! What settles the questions that a file leaves open, and what adds to a shop as it is read.

mod choices;
mod effect;

pub use choices::{Colons, DateOrder, DecimalMark, Format, Layout, Serials, Times, Totals};

use crate::{Shop, Unit};
use std::path::PathBuf;

/// How to read a file. Whatever is not set is told from the file, or asked for in an error.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) encoding: Option<String>,
    pub(super) instance: Option<usize>,
    pub(super) machines: Option<Vec<usize>>,
    pub(super) plant: Option<Shop>,
    pub(super) sheet: Option<String>,
    pub(super) names: Option<String>,
    pub(super) totals: Option<Totals>,
    pub(super) serials: Option<Serials>,
    pub(super) stages: Vec<String>,
    pub(super) ignore: Vec<String>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) columns: Vec<(String, String)>,
    pub(super) layout: Option<Layout>,
    pub(super) routing: Option<PathBuf>,
    pub(super) colons: Option<Colons>,
    pub(super) times: Option<Times>,
    unit: Option<Unit>,
    start: Option<String>,
    pub(super) start_overrides: bool,
    due_time: Option<String>,
    objective: Option<String>,
    same_order: bool,
    buffer: Option<u32>,
    max_wait: Option<String>,
}

impl ReadOptions {
    /// Options that leave everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form of a shop, in place of the guess from its extension and content.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The encoding of text that is not Unicode, like `windows-1250`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Which shop of a benchmark file that has several, counted from 1.
    pub fn instance(self, number: usize) -> Self {
        Self { instance: Some(number), ..self }
    }

    /// How many machines each stage of a table has.
    pub fn machines(self, counts: impl IntoIterator<Item = usize>) -> Self {
        Self { machines: Some(counts.into_iter().collect()), ..self }
    }

    /// The shop whose jobs a table replaces.
    pub fn shop(self, plant: Shop) -> Self {
        Self { plant: Some(plant), ..self }
    }

    /// The sheet of a workbook, by name or counted from 1.
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// The column of a table that names the jobs.
    pub fn names(self, column: impl Into<String>) -> Self {
        Self { names: Some(column.into()), ..self }
    }

    /// What to make of a row that may be a table's totals.
    pub fn totals(self, totals: Totals) -> Self {
        Self { totals: Some(totals), ..self }
    }

    /// What to make of numbers that may be a spreadsheet's dates.
    pub fn serials(self, serials: Serials) -> Self {
        Self { serials: Some(serials), ..self }
    }

    /// The columns of a table that are stages, in the order that jobs pass them.
    pub fn stages<T: Into<String>>(self, columns: impl IntoIterator<Item = T>) -> Self {
        Self { stages: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The columns of a table to leave out.
    pub fn ignore<T: Into<String>>(self, columns: impl IntoIterator<Item = T>) -> Self {
        Self { ignore: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The order of day, month and year.
    pub fn date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// The decimal mark of a table.
    pub fn decimal(self, mark: DecimalMark) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// The unit of time, for a file that states none.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The date of time 0, like `2027-01-04 06:00`, for a file that states none.
    pub fn start(self, date: impl Into<String>) -> Self {
        Self { start: Some(date.into()), ..self }
    }

    /// Lets [`start`](Self::start) replace the file's own, so that one plant serves every week.
    pub fn start_overrides(self) -> Self {
        Self { start_overrides: true, ..self }
    }

    /// Says that a table's `column`, named by its heading or its letter, holds `field`: `name`, `due`, `quantity`,
    /// `product`, `stage`, `time`, `detail` and so on. It may be called once for each column.
    pub fn column(mut self, field: impl Into<String>, column: impl Into<String>) -> Self {
        self.columns.push((field.into(), column.into()));
        self
    }

    /// What a row is, where a table or a bare matrix does not show it.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// A table with the times of each product, for orders that only name theirs.
    pub fn routing(self, path: impl Into<PathBuf>) -> Self {
        Self { routing: Some(path.into()), ..self }
    }

    /// What stands before the colon of a table's time like 1:30.
    pub fn colons(self, colons: Colons) -> Self {
        Self { colons: Some(colons), ..self }
    }

    /// Whether the numbers or the dates of a plan count, where they disagree.
    pub fn times(self, times: Times) -> Self {
        Self { times: Some(times), ..self }
    }

    /// The time of day, like `17:00` or `24:00`, that a due date with only a day means.
    pub fn due_time(self, time: impl Into<String>) -> Self {
        Self { due_time: Some(time.into()), ..self }
    }

    /// What to minimise, in place of the shop's own objective: a name, or terms with their weights, like
    /// `total-tardiness=10,changeover-time=1`.
    pub fn objective(self, objective: impl ToString) -> Self {
        Self { objective: Some(objective.to_string()), ..self }
    }

    /// Makes every stage start the jobs in one order.
    pub fn same_order(self, same_order: bool) -> Self {
        Self { same_order, ..self }
    }

    /// Gives every stage so many places for the jobs that have done it. 0 is the blocking shop.
    pub fn buffer(self, places: u32) -> Self {
        Self { buffer: Some(places), ..self }
    }

    /// The longest wait after every stage, like `30` or `1h 30min`. 0 is the no-wait shop.
    pub fn max_wait(self, time: impl ToString) -> Self {
        Self { max_wait: Some(time.to_string()), ..self }
    }
}
