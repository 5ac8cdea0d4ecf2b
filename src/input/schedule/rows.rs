//! A schedule as a table: one row an operation, in CSV or a workbook.

use super::FIELDS;
use crate::input::ReadOptions;
use crate::input::scalar::Scalars;
use crate::input::source::Source;
use crate::input::table::delimited;
use crate::input::table::grid::{Budget, Cell, Grid, HEAD_ROWS, Row};
use crate::input::table::heading::{Heading, is_total, plain_words, scalar, units_row};
use crate::input::table::names::Names;
use crate::input::table::workbook::{Workbook, only_sheet};
use crate::input::text::Text;
use crate::wording::quoted;
use crate::{Error, Message, Operation, Result, Shop, Time, limits};
use std::collections::HashMap;

pub fn read_text(source: &Source, text: &Text, shop: &Shop, options: &ReadOptions) -> Result<Vec<Operation>> {
    let grid = delimited::read(source, &text.content, None, budget(shop))?;
    operations(&grid, shop, options, text.warning()).map_err(|error| grid.locate(error))
}

pub fn read_workbook(source: &Source, shop: &Shop, options: &ReadOptions) -> Result<Vec<Operation>> {
    let mut workbook = Workbook::open(source, budget(shop))?;
    let mut sheets = workbook.sheets_where(|grid| header(grid).is_ok())?;
    // The stated sheet may be meant for the shop's workbook.
    let mut preferred = options.sheet.iter().map(String::as_str).chain(["Schedule"]);
    let sheet = match preferred.find_map(|name| workbook.sheet_called(name).ok().filter(|sheet| sheets.contains(sheet)))
    {
        Some(sheet) => sheet,
        None => {
            if sheets.is_empty() {
                sheets.extend(workbook.sheet_called("Schedule").or_else(|_| workbook.sheet_called("1")));
            }
            only_sheet(&sheets)?
        }
    };
    let grid = workbook.grid(&sheet)?;
    operations(&grid, shop, options, None).map_err(|error| grid.locate(error))
}

fn budget(shop: &Shop) -> Budget {
    const CELLS_A_ROW: usize = 16;
    let details = shop.spec.jobs.iter().map(|job| job.details.len()).max().unwrap_or(0);
    let bytes = limits::UNPACKED_BYTES + 4 * (super::most_bytes(shop) - limits::FILE_BYTES);
    Budget {
        rows: limits::OPERATIONS,
        cells: limits::VALUES.most + (CELLS_A_ROW + details) * shop.ops.len(),
        numbers: usize::MAX,
        bytes,
    }
}

fn called<'a>(header: Row<'a>, field: &'static str) -> impl Iterator<Item = Cell<'a>> {
    let is_field = move |heading: Heading| !heading.is_detail && plain_words(heading.name) == field;
    header.cells().filter(move |cell| is_field(Heading::of(cell.text())))
}

/// The header's one cell for `field`, if it has any.
fn column<'a>(header: Row<'a>, field: &'static str) -> Result<Option<Cell<'a>>> {
    match called(header, field).nth(1) {
        Some(second) => Err(Error::input(format!("the column \"{field}\" is given twice"))
            .with_help("keep one, or rename the other")
            .at(second.origin)),
        None => Ok(called(header, field).next()),
    }
}

/// The header, and its cell for each of [`FIELDS`].
fn header<'a>(grid: &'a Grid) -> Result<(Row<'a>, [Cell<'a>; 5])> {
    let found = |&row: &Row<'a>| FIELDS.iter().filter(|field| called(row, field).next().is_some()).count();
    let help = format!("a schedule needs a header with the columns {}", FIELDS.join(", "));
    let row = grid.rows().take(HEAD_ROWS).min_by_key(|row| FIELDS.len() - found(row));
    let row = row.ok_or_else(|| Error::input("the table is empty").with_help(&help))?;
    let mut cells = [row.first(); 5];
    for (cell, field) in cells.iter_mut().zip(FIELDS) {
        *cell = column(row, field)?.ok_or_else(|| {
            Error::input(format!("the table has no column \"{field}\"")).with_help(&help).at(row.first().origin)
        })?;
    }
    Ok((row, cells))
}

/// `doubt` says that the encoding is a guess.
fn operations(grid: &Grid, shop: &Shop, options: &ReadOptions, doubt: Option<Message>) -> Result<Vec<Operation>> {
    let (header, columns) = header(grid)?;
    let leave_column = column(header, "leave")?.map(|cell| cell.column);
    let jobs = Names::new(shop.jobs.iter().map(|job| &job.name));
    let stages = Names::new(shop.stages.iter().map(|stage| &stage.name));
    let of_stage = |stage: &crate::Stage| Names::new(shop.machines[stage.machines.clone()].iter().map(|m| &m.name));
    let machines: HashMap<&str, Names> = shop.stages.iter().map(|stage| (&*stage.name, of_stage(stage))).collect();
    // A note or the totals. An operation that was lost this way would be reported as missing.
    let is_remark = |row: &Row| {
        let first = row.first();
        (row.cells().len() == 1 || is_total(first.text())) && jobs.find(first.raw).is_none()
    };
    let rows =
        header.below().skip(units_row(header).iter().len()).filter(|row| !row.repeats(header) && !is_remark(row));
    let mut scalars = Scalars::new(shop.spec.clock, options);
    let time_columns = columns[3..].iter().map(|heading| heading.column).chain(leave_column);
    let times = rows.clone().flat_map(|row| time_columns.clone().filter_map(move |column| row.get(column)));
    scalars.learn(times.map(scalar), grid.usual_mark);
    let headings = columns.map(|cell| Heading::under(header, cell.column));
    let leave_heading = leave_column.map(|column| Heading::under(header, column));
    let name = |known: Option<&Names>, cell: Cell| match (known.and_then(|known| known.in_cell(cell)), &doubt) {
        (None, Some(doubt)) if !cell.raw.is_ascii() => {
            Err(Error::input(format!("the shop has no {}", quoted(cell.text())))
                .with_help(doubt.clone())
                .at(cell.origin))
        }
        (found, _) => Ok(found.unwrap_or(cell.text()).to_owned()),
    };
    let mut operations = Vec::new();
    for row in rows {
        limits::OPERATIONS.check(operations.len() + 1)?;
        let cell = |field: usize| {
            let missing =
                || Error::input(format!("row {} has no {}", row.number(), FIELDS[field])).at(row.first().origin);
            row.get(columns[field].column)
                .ok_or_else(|| missing().with_help("fill in the cell, or remove the row"))?
                .intact()
        };
        let (job, stage) = (name(Some(&jobs), cell(0)?)?, name(Some(&stages), cell(1)?)?);
        let machine = name(machines.get(&*stage), cell(2)?)?;
        let mut time = |cell: Result<Cell>, heading: &Heading| {
            let time = cell.and_then(|cell| heading.read(cell, &mut scalars, Scalars::scheduled));
            time.map(Time)
                .map_err(|error| error.about(format_args!("job {} at stage {}", quoted(&job), quoted(&stage))))
        };
        let start = time(cell(3), &headings[3])?;
        let end = time(cell(4), &headings[4])?;
        let leave = leave_column.and_then(|column| row.get(column)).zip(leave_heading.as_ref());
        let leave = leave.map(|(cell, heading)| time(cell.intact(), heading)).transpose()?;
        operations.push(Operation { leave, ..Operation::new(job, stage, machine, start, end) });
    }
    Ok(operations)
}
