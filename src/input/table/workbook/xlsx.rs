//! XLSX, read cell by cell so that a sheet's claimed size costs nothing.

use super::archive::{Archive, attribute, part_called, walk};
use super::value::{Look, NEVER_CALCULATED, spelt};
use super::{Form, Sheet, damaged};
use crate::input::table::grid::{Grid, Kind, Merge};
use crate::{Result, limits};
use calamine::{DataRef, Reader, SheetType, SheetVisible};
use quick_xml::events::{BytesStart, Event};
use std::io::Cursor;
use std::ops::ControlFlow;

pub struct Xlsx<'a> {
    file: calamine::Xlsx<Cursor<&'a [u8]>>,
    /// For the hidden rows, which calamine does not tell.
    archive: Archive<'a>,
}

/// A row and a column, both from 0.
type Position = (u32, u32);

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8], archive: Archive<'a>) -> Result<Self> {
        Ok(Self { file: calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, archive })
    }

    /// The cells whose format adds to their meaning, in order.
    fn looks(&mut self, sheet: &str) -> Result<Vec<(Position, Look)>> {
        let mut cells = self.file.worksheet_cells_reader(sheet).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let of_style: Vec<_> =
            formats.map(|format| format.map_or(Look::Plain, |f| Look::of_format(&f.format_code))).collect();
        let mut looks = Vec::new();
        if of_style.iter().all(|&look| look == Look::Plain) {
            return Ok(looks);
        }
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
            looks.extend(of_style.get(style).filter(|&&look| look != Look::Plain).map(|&look| ((row, column), look)));
            limits::VALUES.check(looks.len())?;
        }
        Ok(looks)
    }

    /// Notes the hidden rows in `grid`, and returns the merged cells.
    fn layout(&mut self, sheet: &str, grid: &mut Grid) -> Result<Vec<Merge>> {
        let id = self.look_up("workbook.xml", ("name", sheet), "id")?;
        let path = self.look_up("workbook.xml.rels", ("Id", &id), "Target")?;
        let part = part_called(&mut self.archive, &path).ok_or_else(|| damaged("a sheet is missing"))?;
        let mut merges = Vec::new();
        let mut row = 0_u32;
        walk(&mut self.archive, part, |event| {
            match &event {
                Event::Start(tag) if tag.local_name().as_ref() == "row" => {
                    row = attribute(tag, "r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
                    if attribute(tag, "hidden").is_some_and(|hidden| matches!(&*hidden, "1" | "true")) {
                        grid.hidden_rows.push(row..row.saturating_add(1));
                    }
                }
                Event::Start(tag) if tag.local_name().as_ref() == "mergeCell" => merges.extend(merge(tag)),
                _ => {}
            }
            limits::VALUES.check(merges.len() + grid.hidden_rows.len()).map(ControlFlow::Continue)
        })?;
        Ok(merges)
    }

    /// The attribute `wanted` of the element of `part` that has the `known` attribute and value.
    fn look_up(&mut self, part: &str, known: (&str, &str), wanted: &str) -> Result<String> {
        let missing = || damaged(format!("{part} does not lead to the sheet"));
        let part = part_called(&mut self.archive, part).ok_or_else(missing)?;
        let mut found = None;
        walk(&mut self.archive, part, |event| {
            if let Event::Start(tag) = &event
                && attribute(tag, known.0).is_some_and(|value| value == known.1)
            {
                found = attribute(tag, wanted).map(String::from);
            }
            Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        found.ok_or_else(missing)
    }
}

impl Form for Xlsx<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        sheets_of(self.file.sheets_metadata())
    }

    fn read(&mut self, sheet: &str, rows: usize, grid: &mut Grid) -> Result<Vec<Merge>> {
        let is_whole = rows == usize::MAX;
        let looks = if is_whole { self.looks(sheet)? } else { Vec::new() };
        let mut cells = self.file.worksheet_cells_reader(sheet).map_err(damaged)?;
        while grid.rows().len() <= rows
            && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
        {
            let look = looks.binary_search_by_key(&cell.pos, |look| look.0).map_or(Look::Plain, |found| looks[found].1);
            let (text, kind) = match cell.value {
                DataRef::Empty if cell.formula.is_some() => (NEVER_CALCULATED.into(), Kind::Broken),
                value => spelt(value, look),
            };
            grid.push(cell.pos.0.saturating_add(1), cell.pos.1 as usize, &text, kind)?;
        }
        drop(cells);
        if is_whole { self.layout(sheet, grid) } else { Ok(Vec::new()) }
    }
}

pub fn sheets_of(sheets: &[calamine::Sheet]) -> Vec<Sheet> {
    let is_shown =
        |sheet: &calamine::Sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible;
    sheets.iter().map(|sheet| Sheet { name: sheet.name.clone(), is_shown: is_shown(sheet) }).collect()
}

/// From a reference like `B2:C4`.
fn merge(tag: &BytesStart) -> Option<Merge> {
    let corner = |name: &str| {
        let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_uppercase()).filter(|&at| at <= 3)?);
        let column = letters.bytes().fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1);
        Some((digits.parse::<u32>().ok()?, column.checked_sub(1)?))
    };
    let reference = attribute(tag, "ref")?;
    let (first, last) = reference.split_once(':')?;
    let ((top, left), (bottom, right)) = corner(first).zip(corner(last))?;
    Some(Merge { rows: top..=bottom, columns: left..=right })
}
