//! CSV and its relatives.

use super::grid::{Budget, Grid, HEAD_ROWS, Kind, MOST_COLUMNS};
use super::heading::Heading;
use crate::input::source::Source;
use crate::{Error, Result, limits};
use std::borrow::Cow;
use std::io::Read;

/// Of two that fit equally well the later wins, since commas also stand in numbers and names.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
/// A last line, which comes out on its own only if every quote was closed.
const END: &str = "\n\u{1A}";

pub fn read<'a>(source: &'a Source, text: &str, delimiter: Option<u8>, budget: Budget) -> Result<Grid<'a>> {
    let declared = declared_delimiter(text);
    let delimiter = delimiter.or(declared).unwrap_or_else(|| likeliest_delimiter(text));
    let mut lines = text.as_bytes().split(|byte| matches!(byte, b'\n' | b'\r'));
    if lines.any(|line| line.len() > MOST_COLUMNS && line.iter().filter(|&&b| b == delimiter).count() > MOST_COLUMNS) {
        return Err(limits::STAGES.exceeded());
    }
    let mut grid = Grid::new(source, None, budget);
    grid.usual_mark = grid.usual_mark.filter(|_| delimiter != b';');
    let (mut reader, mut record) = (reader(text.as_bytes().chain(END.as_bytes()), delimiter), csv::StringRecord::new());
    let (mut line, mut counted) = (1, 0);
    loop {
        let from = text.len().min(reader.position().byte() as usize);
        let start = from + text.as_bytes()[from..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
        if start == text.len() {
            return Ok(grid);
        }
        line += line_breaks(&text.as_bytes()[counted..start]);
        counted = start;
        let read = reader.read_record(&mut record);
        if read.is_err() || reader.position().byte() as usize >= text.len() + END.len() {
            return Err(Error::input("a quote that opens in this row is never closed")
                .with_place(source.line(line))
                .with_help("close it; a quote within a quoted cell is written twice"));
        }
        let written = text.get(start..reader.position().byte() as usize).unwrap_or(&text[start..]);
        for (column, field) in record.iter().enumerate().filter(|_| start > 0 || declared.is_none()) {
            grid.push(line, column, &unwrapped(field, written), Kind::Text)?;
        }
        grid.end_row(line, record.len());
    }
}

fn reader<R: Read>(bytes: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes)
}

fn line_breaks(bytes: &[u8]) -> u32 {
    let ends_line = |at: &usize| bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(ends_line).count() as u32
}

/// Excel's `sep=;` on the first line.
fn declared_delimiter(text: &str) -> Option<u8> {
    let line = text.split(['\n', '\r']).next()?.trim_start_matches('"');
    let delimiter = line.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).and(line.as_bytes().get(4));
    delimiter.copied().filter(|byte| byte.is_ascii() && *byte != b'"')
}

/// The one that sets known headings apart, or else splits the most lines.
fn likeliest_delimiter(text: &str) -> u8 {
    const SAMPLE_BYTES: usize = 1 << 18;
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let fit = |&delimiter: &u8| {
        let records = reader(sample.as_bytes(), delimiter).into_records().take(HEAD_ROWS).flatten();
        records.filter(|record| record.len() > 1).fold((0, 0), |(headings, lines), record| {
            (record.iter().filter(|field| Heading::of(field).sure_role().is_some()).count().max(headings), lines + 1)
        })
    };
    DELIMITERS.into_iter().max_by_key(fit).unwrap_or(b',')
}

/// Takes off the `="007"` that keeps zeros in a spreadsheet, and quotes that follow a space in the `row` as written.
fn unwrapped<'a>(field: &'a str, row: &str) -> Cow<'a, str> {
    let inner = field.strip_prefix([' ', '=']).and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    let inner = inner.filter(|_| field.starts_with('=') || !row.contains(&field.replace('"', "\"\"")));
    inner.map_or(field.into(), |inner| inner.replace("\"\"", "\"").into())
}
