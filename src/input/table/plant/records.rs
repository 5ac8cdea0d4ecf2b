//! The rows of a plant's sheet, with their cells by heading.

use super::layout::{CHANGEOVERS, Key, Layout, MACHINES, POOLS, STAGES};
use crate::input::scalar::{Moment, Scalar, Scalars, is_number};
use crate::input::table::column::Column;
use crate::input::table::grid::{Cell, Grid, HEAD_ROWS, Row};
use crate::input::table::header::Head;
use crate::input::table::heading::{Heading, scalar};
use crate::input::table::names::name;
use crate::input::table::vocabulary::{Role, key};
use crate::shop::Ticks;
use crate::wording::{listed, quoted, suggestion};
use crate::{Error, Message, Result};

#[derive(Default)]
pub struct Records<'a> {
    columns: Vec<(Key, Column<'a>)>,
    /// Those with a heading that the sheet's layout does not have.
    pub others: Vec<Column<'a>>,
    rows: Vec<Row<'a>>,
}

#[derive(Clone, Copy)]
pub struct Record<'r, 'a> {
    sheet: &'r Records<'a>,
    pub row: Row<'a>,
}

impl<'a> Records<'a> {
    /// Its header is the first of the rows with the most headings of `layout`.
    pub fn of(grid: &'a Grid, layout: &Layout) -> Result<Self> {
        let known = |row: &Row<'a>| Self::headed(*row, layout).columns.len();
        let Some(header) = grid.rows().take(HEAD_ROWS).min_by_key(|row| layout.columns.len() - known(row)) else {
            return Ok(Self::default());
        };
        let mut records = Self::headed(header, layout);
        if records.columns.is_empty() {
            let headings = listed(layout.columns.iter().map(|column| column.0.name()));
            return Err(Error::input(format!("the sheet {} has no header row", layout.name()))
                .with_help(format!("head its columns with some of: {headings}"))
                .at(header.first().origin));
        }
        records.rows = header.below().filter(|row| !row.repeats(header)).collect();
        Ok(records)
    }

    fn headed(header: Row<'a>, layout: &Layout) -> Self {
        let mut records =
            Self { others: header.own_cells().map(Head::of).map(Column::headed).collect(), ..Self::default() };
        // A column that is only called "name" names what its sheet lists.
        let subjects = [(&STAGES, Key::Stage), (&MACHINES, Key::Machine), (&POOLS, Key::Pool)];
        let subject = subjects.into_iter().find(|each| each.0.name() == layout.name()).map(|each| each.1);
        let is_own_word = |wanted: Key, heading: &Heading| key(heading.stem) == key(wanted.name());
        let is_other_word = |wanted: Key, heading: &Heading| {
            wanted.is_also(heading.stem, heading.role()) || Some(wanted) == subject && is_own_word(Key::Name, heading)
        };
        for is_called in [&is_own_word as &dyn Fn(Key, &Heading) -> bool, &is_other_word] {
            for &(wanted, _) in layout.columns {
                let found = records.others.iter().position(|column| is_called(wanted, &column.heading));
                if let Some(position) = found.filter(|_| !records.has(wanted)) {
                    records.columns.push((wanted, records.others.remove(position)));
                }
            }
        }
        records
    }

    /// Refuses a filled column that may be meant for the plan, and warns of the other ones that are not read.
    pub fn check_others(&self, layout: &Layout, warnings: &mut Vec<Message>) -> Result<()> {
        let headed = |index| self.columns.iter().map(|each| &each.1).chain(&self.others).any(|own| own.index == index);
        let mut cells = self.iter().flat_map(|record| record.row.own_cells());
        if let Some(cell) = cells.find(|cell| !cell.is_dash() && !headed(cell.column)) {
            return Err(Error::input("this cell has no heading above it")
                .with_help("move it under its heading, or head its column \"note\"")
                .at(cell.origin));
        }
        if layout.name() == CHANGEOVERS.name() && !self.has(Key::To) {
            return Ok(());
        }
        let headings = || layout.columns.iter().map(|column| column.0.name());
        let mut unread = Vec::new();
        for column in self.others.iter().filter(|column| !is_note(column)) {
            let mut values = column.values(&self.rows).peekable();
            let is_misspelt = headings().any(|known| strsim::osa_distance(&key(known), &key(&column.title)) <= 1);
            if values.peek().is_some() && (is_misspelt || values.all(|cell| is_number(cell.text()))) {
                let choices = suggestion(&column.title, headings());
                return Err(Error::input(format!(
                    "the sheet {} has no use for column {}",
                    layout.name(),
                    column.label()
                ))
                .with_help(format!("{choices}, each once. To keep it as a remark, add \" (detail)\" to its heading"))
                .at(column.origin));
            }
            unread.extend(column.values(&self.rows).next().map(|_| &column.title));
        }
        if !unread.is_empty() {
            let (sheet, columns) = (layout.name(), listed(unread));
            warnings.push(format!("the plan does not depend on these columns of the sheet {sheet}: {columns}").into());
        }
        Ok(())
    }

    pub fn has(&self, key: Key) -> bool {
        self.column(key).is_some()
    }

    fn column(&self, key: Key) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.0 == key).map(|column| &column.1)
    }

    /// The rows with something in a column that is read.
    pub fn iter(&self) -> impl Iterator<Item = Record<'_, 'a>> {
        let is_filled = |row: &&Row| self.columns.iter().any(|column| column.1.value(**row).is_some());
        self.rows.iter().filter(is_filled).map(|&row| Record { sheet: self, row })
    }

    /// The cells that may hold numbers or dates.
    pub fn scalars(&self) -> impl Iterator<Item = Scalar<'a>> {
        let columns = self.columns.iter().filter(|column| !column.0.is_text());
        columns.flat_map(|column| column.1.values(&self.rows)).map(scalar)
    }
}

pub fn is_note(column: &Column) -> bool {
    const ALSO: [&str; 4] = ["reason", "shift", "name", "meaning"];
    column.heading.is_detail || column.heading.role() == Some(Role::Detail) || ALSO.contains(&&*key(&column.title))
}

impl<'a> Record<'_, 'a> {
    pub fn has_column(self, key: Key) -> bool {
        self.sheet.has(key)
    }

    pub fn cell(self, key: Key) -> Option<Cell<'a>> {
        self.sheet.column(key)?.value(self.row)
    }

    /// Reads the cell of `key`, if there is one.
    pub fn read<T>(self, key: Key, read: impl FnOnce(Cell) -> Result<T>) -> Result<Option<T>> {
        self.sheet.column(key).map_or(Ok(None), |column| column.read(self.row, read))
    }

    pub fn name(self, key: Key) -> Result<Option<String>> {
        self.read(key, name)
    }

    pub fn duration(self, key: Key, scalars: &mut Scalars) -> Result<Option<Ticks>> {
        self.sheet.column(key).map_or(Ok(None), |column| column.duration(self.row, None, scalars))
    }

    /// `None` where the cell is empty, or holds a time since the start.
    pub fn date(self, key: Key, scalars: &Scalars) -> Result<Option<Moment>> {
        Ok(self.read(key, |cell| scalars.date_in_table(scalar(cell)))?.flatten())
    }

    /// A date, or a time since the start.
    pub fn point(self, key: Key, scalars: &mut Scalars) -> Result<Option<Ticks>> {
        let Some(column) = self.sheet.column(key) else { return Ok(None) };
        column.read(self.row, |cell| {
            let value = scalar(cell);
            if let Some(date) = scalars.date_in_table(value)? {
                return scalars.ticks_at(date.at, value);
            }
            if column.unit().is_none() && is_number(value.text) && scalars.date_near_start(value).is_some() {
                return Err(Error::input(format!(
                    "{} may be a time, or a date that lost its format",
                    quoted(value.text)
                ))
                .with_help("write a date like 2027-01-04 06:00, or a time with its unit, like 90 min"));
            }
            column.heading.read(cell, scalars, Scalars::point)
        })
    }

    /// The error for an empty cell that must be filled.
    pub fn lacks(self, key: Key) -> Error {
        let help =
            if self.sheet.has(key) { "fill in its cell, or remove the row" } else { "add a column with that heading" };
        self.error(format!("{} has no \"{key}\"", self.row.label()), help)
    }

    pub fn error(self, cause: impl Into<String>, help: &str) -> Error {
        Error::input(cause.into()).with_help(help).at(self.row.first().origin)
    }
}
