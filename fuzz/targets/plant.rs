//! The input is the sheets of a plant between empty lines: each a name, and then rows of cells between commas.
#![no_main]

use rust_xlsxwriter::{Workbook, XlsxError};

fn workbook(text: &str) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (name, rows) in text.split("\n\n").filter_map(|sheet| sheet.split_once('\n')) {
        let sheet = workbook.add_worksheet().set_name(name)?;
        for (line, row) in rows.lines().zip(0..) {
            for (cell, column) in line.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number)?,
                    Err(_) => sheet.write(row, column, cell)?,
                };
            }
        }
    }
    workbook.save_to_buffer()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(bytes) = workbook(text) {
        flowshop_fuzz::read(&bytes, "plant.xlsx", &Default::default());
    }
});
