//! Workbooks in the three forms that spreadsheets save: XLSX, the older XLS, and OpenDocument.

mod archive;
mod ods;
mod value;
mod xls;
mod xlsx;

use super::grid::{Budget, Grid, HEAD_ROWS, Merge};
use super::names::folded;
use crate::error::{Origin, message};
use crate::input::source::Source;
use crate::wording::{listed, printable, quoted, suggestion};
use crate::{Error, Result, Setting};
use std::fmt::Display;

struct Sheet {
    name: String,
    /// Neither hidden nor a chart.
    is_shown: bool,
}

/// What the forms of a workbook have in common.
trait Form {
    fn sheets(&self) -> Vec<Sheet>;

    /// Fills `grid` with about the first `rows` rows of a sheet, and returns the sheet's merged cells.
    fn read(&mut self, sheet: &str, rows: usize, grid: &mut Grid) -> Result<Vec<Merge>>;
}

pub struct Workbook<'a> {
    source: &'a Source,
    /// For all the sheets that are still to be read.
    budget: Budget,
    next_origin: Origin,
    sheets: Vec<Sheet>,
    form: Box<dyn Form + 'a>,
}

impl<'a> Workbook<'a> {
    pub fn open(source: &'a Source, budget: Budget) -> Result<Self> {
        let bytes = &source.bytes[..];
        let form: Box<dyn Form> = if bytes.starts_with(b"PK") {
            let archive = archive::open(bytes, budget.bytes)?;
            if ods::is_in(&archive) {
                Box::new(ods::Ods::open(archive, budget)?)
            } else {
                Box::new(xlsx::Xlsx::open(bytes, archive)?)
            }
        } else {
            Box::new(xls::Xls::open(bytes, budget)?)
        };
        Ok(Self { source, budget, next_origin: 0, sheets: form.sheets(), form })
    }

    pub fn source(&self) -> &'a Source {
        self.source
    }

    pub fn sheet_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.sheets.iter().map(|sheet| &*sheet.name)
    }

    /// The sheet with this name, or else with this number.
    pub fn sheet_called(&self, wanted: &str) -> Result<String> {
        let numbered = || self.sheet_names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let found = self.sheet_names().find(|name| folded(name) == folded(wanted)).or_else(numbered);
        found.map(str::to_owned).ok_or_else(|| {
            Error::input(format!("the workbook has no sheet {}", quoted(wanted)))
                .with_help(suggestion(wanted, self.sheet_names()))
        })
    }

    /// The visible sheets whose first rows pass `test`.
    pub fn sheets_where(&mut self, test: impl Fn(&Grid) -> bool) -> Result<Vec<String>> {
        let shown: Vec<_> = self.sheets.iter().filter(|sheet| sheet.is_shown).map(|sheet| sheet.name.clone()).collect();
        let mut passed = Vec::new();
        for sheet in shown {
            if test(&self.first_rows(&sheet)?) {
                passed.push(sheet);
            }
        }
        Ok(passed)
    }

    /// Enough of a sheet to tell what it is.
    pub fn first_rows(&mut self, sheet: &str) -> Result<Grid<'a>> {
        let mut grid = Grid::new(self.source, Some(sheet), self.budget);
        self.form.read(sheet, HEAD_ROWS, &mut grid)?;
        Ok(grid)
    }

    /// A whole sheet. No two that are read have an origin in common.
    pub fn grid(&mut self, sheet: &str) -> Result<Grid<'a>> {
        let mut grid = Grid::new(self.source, Some(sheet), self.budget);
        let merges = self.form.read(sheet, usize::MAX, &mut grid)?;
        grid.fill_merged(&merges)?;
        grid.first_origin = self.next_origin;
        self.next_origin = grid.end_origin();
        self.budget = grid.budget_left();
        Ok(grid)
    }
}

pub fn only_sheet(candidates: &[String]) -> Result<String> {
    match candidates {
        [sheet] => Ok(sheet.clone()),
        [] => Err(Error::input("the workbook has no visible sheet with a table")
            .with_help(message!["name a sheet with ", Setting::Sheet])),
        [first, ..] => {
            Err(Error::input(format!("the workbook has several sheets to choose from: {}", listed(candidates)))
                .with_help(message!["name one, as in ", Setting::Sheet.to(quoted(first))]))
        }
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::input(format!("the file is not a readable XLSX, XLS or ODS workbook: {}", printable(&cause.to_string())))
        .with_help("open it in a spreadsheet and save it again as .xlsx with no password, or as CSV")
}
