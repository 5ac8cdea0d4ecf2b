//! Writes a shop as a workbook that reads back as that shop.

mod cells;
mod orders;
mod rows;

use super::sheet::{Cell, MOST_ROWS, Sheet};
use crate::input::plant_layout::{
    CHANGEOVERS, Key, Layout, MACHINE_TIMES, MACHINES, NEEDS, ORDERS, PINS, POOLS, READ_ME, ROUTING, SETTING_ROWS,
    SETTINGS, SHEETS, SHIFTS, STAGES, TIME_OFF,
};
use crate::wording::grouped;
use crate::{Error, Result, Shop};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Note, Workbook, Worksheet, XlsxError};

type Written<T> = std::result::Result<T, XlsxError>;

/// The cells of a row that are not empty.
type Row<'a> = Vec<(Key, Cell<'a>)>;

const INTRODUCTION: [&str; 4] = [
    "This workbook is a whole plant with its orders. Point at a heading to see what its column holds.",
    "Only Stages and Orders are needed. Any other sheet, and any column that you do not use, may be empty or deleted.",
    "Times are in the unit of the sheet Settings, or have their own, like 1h 30min.",
    "To get a plan:  flowshop plan THIS-FILE.xlsx -o plan.xlsx -o plan.html",
];

impl Shop {
    /// A small plant that uses each sheet of a workbook, for a planner to overwrite.
    pub fn template() -> Self {
        Self::from_yaml(include_str!("template.yaml")).expect("the template is a valid shop")
    }

    /// The bytes of an XLSX workbook that reads back as this shop, with a note on every heading.
    pub fn to_workbook(&self) -> Result<Vec<u8>> {
        let spec = &*self.spec;
        let sheets = [
            (&STAGES, rows::stages(spec)),
            (&MACHINES, rows::machines(spec)),
            (&SHIFTS, rows::shifts(spec)),
            (&TIME_OFF, rows::time_off(spec)),
            (&CHANGEOVERS, rows::changeovers(spec)),
            (&POOLS, rows::pools(spec)),
            (&NEEDS, rows::needs(spec)),
            (&MACHINE_TIMES, rows::machine_times(spec)),
            (&PINS, rows::pins(spec)),
        ];
        if let Some((layout, _)) = sheets.iter().find(|sheet| sheet.1.len() > MOST_ROWS) {
            return Err(too_large(format!(
                "the sheet {} would have over {} rows",
                layout.name(),
                grouped(MOST_ROWS as u64)
            )));
        }
        let write = || {
            let mut book = Workbook::new();
            // A fixed date, so that equal shops give equal files.
            book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?));
            book.push_worksheet(self.read_me()?);
            book.push_worksheet(orders::sheet(self)?);
            for (layout, rows) in sheets {
                book.push_worksheet(self.plant_sheet(layout, rows)?);
            }
            book.push_worksheet(self.settings_sheet()?);
            book.save_to_buffer()
        };
        write().map_err(|error| too_large(error.to_string()))
    }

    fn read_me(&self) -> Written<Worksheet> {
        let mut sheet = Sheet::new(self, READ_ME.name())?;
        INTRODUCTION.into_iter().try_for_each(|line| sheet.row([Cell::Remark(line)]))?;
        sheet.row([])?;
        sheet.header(&["sheet", "what it holds"], |_| true)?;
        for layout in [&ORDERS].into_iter().chain(SHEETS).chain([&ROUTING]) {
            sheet.row([Cell::Text(layout.name()), Cell::Text(layout.purpose)])?;
        }
        let mut sheet = sheet.finish()?;
        sheet.set_column_width(1, 100)?;
        Ok(sheet)
    }

    fn plant_sheet<'a>(&self, layout: &Layout, rows: Vec<Row<'a>>) -> Written<Worksheet> {
        let columns: Vec<Column> = layout.columns.iter().map(|&(key, help)| Column::of(key, help)).collect();
        let in_order = |mut row: Row<'a>| {
            let cell = |&(key, _): &(Key, &str)| {
                row.iter().position(|cell| cell.0 == key).map_or(Cell::Empty, |position| row.swap_remove(position).1)
            };
            layout.columns.iter().map(cell).collect::<Vec<_>>()
        };
        noted_table(self, layout, &columns, rows.into_iter().map(in_order))
    }

    fn settings_sheet(&self) -> Written<Worksheet> {
        let mut columns: Vec<Column> = SETTINGS.columns.iter().map(|&(key, help)| Column::of(key, help)).collect();
        columns.push(Column { heading: "note".into(), help: "Not read.", is_text: true });
        let rows = SETTING_ROWS
            .map(|(key, help)| [Cell::Text(key.name()), rows::setting(key, &self.spec), Cell::Remark(help)]);
        noted_table(self, &SETTINGS, &columns, rows.into_iter())
    }
}

struct Column {
    heading: String,
    help: &'static str,
    is_text: bool,
}

impl Column {
    fn of(key: Key, help: &'static str) -> Self {
        Self { heading: key.name().to_owned(), help, is_text: key.is_text() }
    }
}

fn noted_table<'c, R: IntoIterator<Item = Cell<'c>>>(
    shop: &Shop,
    layout: &Layout,
    columns: &[Column],
    rows: impl Iterator<Item = R>,
) -> Written<Worksheet> {
    const NOTE_PIXELS: u32 = 260;
    let header: Vec<&str> = columns.iter().map(|column| &*column.heading).collect();
    let mut sheet = Sheet::form(shop, layout.name(), &header, |column| columns[column].is_text, rows)?;
    for (column, number) in columns.iter().zip(0..) {
        sheet.insert_note(0, number, &Note::new(column.help).add_author_prefix(false).set_width(NOTE_PIXELS))?;
    }
    Ok(sheet)
}

fn too_large(cause: String) -> Error {
    Error::input(format!("a workbook cannot hold this shop: {cause}")).with_help("write it as .yaml")
}
