//! A table with one row an operation, in CSV or a workbook: its columns, its rows, and the names in them.

use crate::input::ReadOptions;
use crate::input::scalar::{Scalar, Scalars};
use crate::input::source::Source;
use crate::input::table::delimited;
use crate::input::table::grid::{Budget, Cell, Grid, HEAD_ROWS, Row};
use crate::input::table::heading::{Heading, is_total, plain_words, scalar, units_row};
use crate::input::table::names::Names;
use crate::input::table::workbook::{Workbook, only_sheet};
use crate::input::text::Text;
use crate::shop::Ticks;
use crate::wording::quoted;
use crate::{Error, Message, Result, Shop, limits};
use std::collections::HashMap;

/// What one kind of table must have.
#[derive(Clone, Copy)]
pub(super) struct Form {
    /// With its article, for messages.
    pub noun: &'static str,
    /// The sheet that is taken of several.
    pub sheet: &'static str,
    /// For each column, the headings that it may have. Messages use the first.
    pub columns: &'static [&'static [&'static str]],
}

pub(super) struct Table<'a> {
    pub shop: &'a Shop,
    pub scalars: Scalars,
    header: Row<'a>,
    jobs: Names<'a>,
    stages: Names<'a>,
    machines: HashMap<&'a str, Names<'a>>,
    /// Says that the encoding is a guess.
    doubt: Option<Message>,
}

#[derive(Clone)]
pub(super) struct Column<'a> {
    index: usize,
    heading: Heading<'a>,
}

impl Form {
    /// Reads the table in `source`, which is a workbook unless it is `text`.
    pub fn read<T>(
        self,
        source: &Source,
        text: Option<&Text>,
        shop: &Shop,
        options: &ReadOptions,
        read: impl FnOnce(Table) -> Result<T>,
    ) -> Result<T> {
        let grid = match text {
            Some(text) => delimited::read(source, &text.content, None, budget(shop))?,
            None => self.sheet_of(source, shop, options)?,
        };
        let table = self.header(&grid).map(|header| Table::new(header, shop, options, text.and_then(Text::warning)));
        table.and_then(read).map_err(|error| grid.locate(error))
    }

    fn sheet_of<'a>(self, source: &'a Source, shop: &Shop, options: &ReadOptions) -> Result<Grid<'a>> {
        let mut workbook = Workbook::open(source, budget(shop))?;
        let mut sheets = workbook.sheets_where(|grid| self.header(grid).is_ok())?;
        // The stated sheet may be meant for the shop's workbook.
        let mut preferred = options.sheet.iter().map(String::as_str).chain([self.sheet]);
        let found = preferred.find_map(|name| workbook.sheet_called(name).ok().filter(|sheet| sheets.contains(sheet)));
        if sheets.is_empty() {
            sheets.extend(workbook.sheet_called(self.sheet).or_else(|_| workbook.sheet_called("1")));
        }
        workbook.grid(&found.map_or_else(|| only_sheet(&sheets), Ok)?)
    }

    fn header<'a>(self, grid: &'a Grid) -> Result<Row<'a>> {
        let lacks = |row: Row, names: &[&str]| names.iter().all(|name| called(row, name).next().is_none());
        let titles: Vec<&str> = self.columns.iter().map(|names| names[0]).collect();
        let help = format!("{} needs a header with the columns {}", self.noun, titles.join(", "));
        let missing = |row: Row<'a>| self.columns.iter().filter(move |names| lacks(row, names));
        let row = grid.rows().take(HEAD_ROWS).min_by_key(|&row| missing(row).count());
        let row = row.ok_or_else(|| Error::input("the table is empty").with_help(&help))?;
        match missing(row).next() {
            None => Ok(row),
            Some(names) => Err(Error::input(format!("the table has no column \"{}\"", names[0]))
                .with_help(&help)
                .at(row.first().origin)),
        }
    }
}

fn budget(shop: &Shop) -> Budget {
    const CELLS_A_ROW: usize = 22;
    let details = shop.spec.jobs.iter().map(|job| job.details.len()).max().unwrap_or(0);
    let bytes = limits::UNPACKED_BYTES + 4 * (super::most_bytes(shop) - limits::FILE_BYTES);
    Budget {
        rows: limits::OPERATIONS,
        cells: limits::VALUES.most + (CELLS_A_ROW + details) * shop.ops.len(),
        numbers: usize::MAX,
        bytes,
    }
}

fn called<'a>(header: Row<'a>, name: &str) -> impl Iterator<Item = Cell<'a>> {
    let words = plain_words(name);
    let is_it = move |heading: Heading| !heading.is_detail && plain_words(heading.name) == words;
    header.cells().filter(move |cell| is_it(Heading::of(cell.text())))
}

impl<'a> Table<'a> {
    fn new(header: Row<'a>, shop: &'a Shop, options: &ReadOptions, doubt: Option<Message>) -> Self {
        let of_stage = |stage: &crate::Stage| Names::new(shop.machines[stage.machines.clone()].iter().map(|m| &m.name));
        Self {
            shop,
            scalars: Scalars::new(shop.spec.clock, options),
            header,
            jobs: Names::new(shop.jobs.iter().map(|job| &job.name)),
            stages: Names::new(shop.stages.iter().map(|stage| &stage.name)),
            machines: shop.stages.iter().map(|stage| (&*stage.name, of_stage(stage))).collect(),
            doubt,
        }
    }

    /// The one column with the first of `names` that any has.
    pub fn column(&self, names: &[&str]) -> Result<Option<Column<'a>>> {
        for name in names {
            let mut cells = called(self.header, name);
            let Some(first) = cells.next() else { continue };
            if let Some(second) = cells.next() {
                return Err(Error::input(format!("the column \"{name}\" is given twice"))
                    .with_help("keep one, or rename the other")
                    .at(second.origin));
            }
            return Ok(Some(Column { index: first.column, heading: Heading::under(self.header, first.column) }));
        }
        Ok(None)
    }

    /// Without notes and totals. An operation that was lost this way would be reported as missing.
    pub fn rows(&self) -> Result<Vec<Row<'a>>> {
        let header = self.header;
        let is_remark = |row: &Row| {
            let first = row.first();
            (row.cells().len() == 1 || is_total(first.text())) && self.jobs.find(first.raw).is_none()
        };
        let below = header.below().skip(units_row(header).iter().len());
        let rows: Vec<Row> = below.filter(|row| !row.repeats(header) && !is_remark(row)).collect();
        limits::OPERATIONS.check(rows.len()).map(|()| rows)
    }

    /// Settles the decimal mark and the order of dates by the cells of `columns`.
    pub fn learn(&mut self, rows: &[Row], columns: &[&Option<Column>]) {
        let cells = rows.iter().flat_map(|row| columns.iter().filter_map(|column| row.get(column.as_ref()?.index)));
        self.scalars.learn(cells.map(scalar), self.header.grid.usual_mark);
    }

    pub fn job(&self, cell: Cell) -> Result<String> {
        self.name(Some(&self.jobs), cell)
    }

    pub fn stage(&self, cell: Cell) -> Result<String> {
        self.name(Some(&self.stages), cell)
    }

    pub fn machine(&self, stage: &str, cell: Cell) -> Result<String> {
        self.name(self.machines.get(stage), cell)
    }

    fn name(&self, known: Option<&Names>, cell: Cell) -> Result<String> {
        match (known.and_then(|known| known.in_cell(cell)), &self.doubt) {
            (None, Some(doubt)) if !cell.raw.is_ascii() => {
                Err(Error::input(format!("the shop has no {}", quoted(cell.text())))
                    .with_help(doubt.clone())
                    .at(cell.origin))
            }
            (found, _) => Ok(found.unwrap_or(cell.text()).to_owned()),
        }
    }

    /// The time in the cell of `row` in `column`, if it has one.
    pub fn time(
        &mut self,
        row: Row,
        column: &Option<Column>,
        read: fn(&mut Scalars, Scalar) -> Result<Ticks>,
    ) -> Result<Option<Ticks>> {
        let filled = cell(row, column)?.filter(|cell| !cell.is_dash()).zip(column.as_ref());
        filled.map(|(cell, column)| column.heading.read(cell, &mut self.scalars, read)).transpose()
    }

    /// Where `row` stands in its file.
    pub fn place(&self, row: Row) -> Option<String> {
        row.grid.locate(Error::input("").at(row.first().origin)).place().map(str::to_owned)
    }
}

pub(super) fn cell<'a>(row: Row<'a>, column: &Option<Column>) -> Result<Option<Cell<'a>>> {
    column.as_ref().and_then(|column| row.get(column.index)).map(Cell::intact).transpose()
}

pub(super) fn required<'a>(row: Row<'a>, column: &Option<Column>, field: &str) -> Result<Cell<'a>> {
    cell(row, column)?.ok_or_else(|| missing(row, field))
}

pub(super) fn missing(row: Row, field: &str) -> Error {
    Error::input(format!("row {} has no {field}", row.number()))
        .with_help("fill in the cell, or remove the row")
        .at(row.first().origin)
}
