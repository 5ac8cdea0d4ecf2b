//! OpenDocument spreadsheets, read as a stream.
//!
//! calamine would hold every repeated cell in memory, and tells neither merged cells, hidden rows nor units.

use super::archive::{Archive, attribute, walk};
use super::value::{Look, NEVER_CALCULATED, duration_spelt};
use super::{Form, Sheet, damaged};
use crate::input::table::grid::{Budget, Grid, Kind, MOST_COLUMNS, Merge, trimmed};
use crate::{Result, limits};
use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;
use std::ops::{ControlFlow, Range};

const CONTENT: &str = "content.xml";
/// As in a spreadsheet.
const MOST_SHEETS: usize = 10_000;
const MOST_LETTERS: usize = 1 << 15;

pub struct Ods<'a> {
    archive: Archive<'a>,
    content: usize,
    budget: Budget,
    sheets: Vec<(String, bool)>,
}

pub fn is_in(archive: &Archive) -> bool {
    archive.index_for_name(CONTENT).is_some()
}

impl<'a> Ods<'a> {
    pub fn open(mut archive: Archive<'a>, budget: Budget) -> Result<Self> {
        let content = archive.index_for_name(CONTENT).ok_or_else(|| damaged("it has no content"))?;
        let mut sheets = Vec::new();
        let mut style = String::new();
        let mut hiding_styles = HashSet::new();
        walk(&mut archive, content, |event| {
            if let Event::Start(tag) = &event {
                let value = |name| attribute(tag, name).unwrap_or_default().into_owned();
                match tag.local_name().as_ref() {
                    "style" => style = value("name"),
                    "table-properties" if value("display") == "false" => drop(hiding_styles.insert(style.clone())),
                    "table" => sheets.push((value("name"), !hiding_styles.contains(&value("style-name")))),
                    _ => {}
                }
            }
            if sheets.len().max(hiding_styles.len()) > MOST_SHEETS {
                return Err(damaged("it has more sheets than a spreadsheet can"));
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if sheets.is_empty() {
            return Err(damaged("it has no sheets"));
        }
        Ok(Self { archive, content, budget, sheets })
    }
}

impl Form for Ods<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        self.sheets.iter().map(|(name, is_shown)| Sheet { name: name.clone(), is_shown: *is_shown }).collect()
    }

    fn read(&mut self, sheet: &str, rows: usize, grid: &mut Grid) -> Result<Vec<Merge>> {
        let mut reader = SheetReader { rows: 1..1, ..SheetReader::default() };
        let mut has_begun = false;
        walk(&mut self.archive, self.content, |event| {
            match &event {
                Event::Start(tag) if !has_begun => {
                    has_begun = tag.local_name().as_ref() == "table"
                        && attribute(tag, "name").is_some_and(|name| name == sheet);
                }
                _ if !has_begun => {}
                Event::End(tag) if tag.local_name().as_ref() == "table" => return Ok(ControlFlow::Break(())),
                _ => reader.see(&event, grid)?,
            }
            if reader.row_bytes > self.budget.bytes {
                return Err(limits::too_many_bytes("the table's text", self.budget.bytes));
            }
            Ok(if grid.rows().len() > rows { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(reader.merges)
    }
}

#[derive(Default)]
struct SheetReader {
    /// The rows that the open element stands for.
    rows: Range<u32>,
    next_column: usize,
    /// The filled cells of the open row, each with the columns that repeat it.
    row: Vec<(Range<usize>, String, Kind)>,
    row_bytes: usize,
    cell: Option<OpenCell>,
    /// How deep the reader is within a comment or a drawing, whose text is not the cell's.
    aside: usize,
    merges: Vec<Merge>,
}

struct OpenCell {
    tag: BytesStart<'static>,
    paragraphs: usize,
    shown: String,
}

impl SheetReader {
    fn see(&mut self, event: &Event, grid: &mut Grid) -> Result<()> {
        match event {
            Event::Start(_) if self.aside > 0 => self.aside += 1,
            Event::End(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Event::Start(tag) => self.open(tag, grid),
            Event::End(tag) => match tag.local_name().as_ref() {
                "table-cell" | "covered-table-cell" => self.close_cell()?,
                "table-row" => self.close_row(grid)?,
                _ => {}
            },
            Event::Text(text) => self.show(&text.xml10_content()),
            Event::GeneralRef(reference) => {
                let entity = format!("&{};", &**reference);
                self.show(&quick_xml::escape::unescape(&entity).map_err(damaged)?);
            }
            _ => {}
        }
        limits::VALUES.check(self.merges.len() + grid.hidden_rows.len())
    }

    fn open(&mut self, tag: &BytesStart, grid: &mut Grid) {
        match (tag.local_name().as_ref(), &mut self.cell) {
            ("table-row", _) => {
                self.rows = self.rows.end..self.rows.end.saturating_add(count(tag, "number-rows-repeated"));
                self.next_column = 0;
                if attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible") {
                    grid.hidden_rows.push(self.rows.clone());
                }
            }
            ("table-cell" | "covered-table-cell", _) => {
                self.cell = Some(OpenCell { tag: tag.to_owned(), paragraphs: 0, shown: String::new() });
            }
            ("p", Some(cell)) => {
                cell.shown.extend((cell.paragraphs > 0).then_some('\n'));
                cell.paragraphs += 1;
            }
            ("s", Some(_)) => self.show(&" ".repeat((count(tag, "c") as usize).min(MOST_LETTERS))),
            ("tab", Some(_)) => self.show("\t"),
            ("line-break", Some(_)) => self.show("\n"),
            (_, Some(cell)) if cell.paragraphs == 0 => self.aside = 1,
            _ => {}
        }
    }

    fn show(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|cell| cell.paragraphs > 0) {
            cell.shown.push_str(text);
            self.row_bytes += text.len();
        }
    }

    fn close_cell(&mut self) -> Result<()> {
        let Some(cell) = self.cell.take() else { return Ok(()) };
        let first = self.next_column;
        self.next_column = first.saturating_add(count(&cell.tag, "number-columns-repeated") as usize);
        let (text, kind) = cell.spelt();
        if trimmed(&text).is_empty() {
            return Ok(());
        }
        if self.next_column > MOST_COLUMNS {
            return Err(limits::STAGES.exceeded());
        }
        let down = count(&cell.tag, "number-rows-spanned") - 1;
        let across = count(&cell.tag, "number-columns-spanned") as usize - 1;
        if down > 0 || across > 0 {
            let top = self.rows.start;
            self.merges.push(Merge { rows: top..=top.saturating_add(down), columns: first..=first + across });
        }
        self.row.push((first..self.next_column, text, kind));
        Ok(())
    }

    fn close_row(&mut self, grid: &mut Grid) -> Result<()> {
        for row in self.rows.clone().take_while(|_| !self.row.is_empty()) {
            for (columns, text, kind) in &self.row {
                columns.clone().try_for_each(|column| grid.push(row, column, text, *kind))?;
            }
        }
        self.row.clear();
        self.row_bytes = 0;
        Ok(())
    }
}

impl OpenCell {
    /// The stored value. The text that is shown tells its unit, its leading zeros, and whether a date has a time.
    fn spelt(&self) -> (String, Kind) {
        let value = |name| attribute(&self.tag, name);
        let shown = self.shown.trim();
        if self.tag.attributes_raw().contains("value-type=\"error\"") {
            return (shown.to_owned(), Kind::Broken);
        }
        let stored = match value("value-type").as_deref() {
            Some("float" | "percentage" | "currency") => value("value").map(|number| number_look(shown).number(number)),
            Some("date") => value("date-value").map(|date| {
                let look = if shown.contains(':') { Look::WithTime } else { Look::Plain };
                let time = if date.contains('T') { "" } else { " 00:00:00" };
                look.date(&format!("{}{time}", date.replace('T', " ")))
            }),
            Some("time") => value("time-value").map(|time| seconds(&time).map_or(time.into_owned(), duration_spelt)),
            Some("boolean") => value("boolean-value").map(|truth| truth.to_uppercase()),
            None if self.paragraphs == 0 && value("formula").is_some() => {
                return (NEVER_CALCULATED.into(), Kind::Broken);
            }
            _ => None,
        };
        stored.map_or_else(|| (self.shown.clone(), Kind::Text), |text| (text, Kind::Stored))
    }
}

fn number_look(shown: &str) -> Look {
    let suffix = shown.trim_start_matches(|c: char| !c.is_alphabetic());
    if shown.starts_with('0') && shown.bytes().all(|byte| byte.is_ascii_digit()) {
        Look::of_format(&"0".repeat(shown.len()))
    } else {
        Look::of_suffix(suffix)
    }
}

/// Of a duration like `PT26H00M00S`.
fn seconds(duration: &str) -> Option<f64> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    Some((hours.parse::<f64>().ok()? * 60.0 + minutes.parse::<f64>().ok()?) * 60.0 + seconds.parse::<f64>().ok()?)
}

/// An attribute that counts something, and is 1 where it is missing.
fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
