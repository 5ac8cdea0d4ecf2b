//! One sheet of a workbook: typed cells under a header that stays in view and prints on every page.

use super::columns::Field;
use super::text_chart::shortened;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::{Shop, Ticks, Time};
use jiff::civil::{Date, DateTime};
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Worksheet, XlsxError};
use std::borrow::Cow;
use std::collections::HashSet;
use unicode_width::UnicodeWidthStr;

pub(super) const MOST_ROWS: usize = 1_048_575;
pub(super) const MOST_LETTERS: usize = 32_767;
const NAME_LETTERS: usize = 31;
const WIDEST_COLUMN: usize = 60;

/// Text is always written as text, so no name can become a formula.
pub(super) enum Cell<'a> {
    Empty,
    Text(&'a str),
    /// Text that was put together for this cell.
    Made(String),
    /// Text that may run on over the cells to its right.
    Remark(&'a str),
    /// Text in a column of numbers.
    Word(&'a str),
    Number(f64),
    Share(f64),
    /// A point in time as a date, or as a number where a workbook has no date for it.
    Moment(Ticks),
    Day(Date),
    /// Shown with its seconds, where it has any.
    Date(DateTime),
    /// Seconds since midnight, up to 24:00.
    TimeOfDay(i64),
}

impl Cell<'_> {
    pub fn time(time: Ticks) -> Self {
        Self::Number(Time(time).as_f64())
    }
}

impl<'a> From<Field<'a>> for Cell<'a> {
    fn from(field: Field<'a>) -> Self {
        match field {
            Field::Empty => Self::Empty,
            Field::Text(Cow::Borrowed(text)) => Self::Text(text),
            Field::Text(Cow::Owned(text)) => Self::Made(text),
            Field::Count(count) => Self::Number(count.into()),
            Field::Time(time) => Self::time(time),
            Field::Date(time) => Self::Moment(time),
        }
    }
}

pub(super) struct Sheet<'a> {
    shop: &'a Shop,
    sheet: Worksheet,
    next_row: u32,
    widths: Vec<usize>,
    minutes: Format,
    seconds: Format,
    share: Format,
}

impl<'a> Sheet<'a> {
    pub fn new(shop: &'a Shop, name: &str) -> Result<Self, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(name)?.set_landscape().set_print_fit_to_pages(1, 0).set_header("&L&A").set_footer("&R&P / &N");
        let [minutes, seconds, share] =
            ["yyyy-mm-dd hh:mm", "yyyy-mm-dd hh:mm:ss", "0.00%"].map(|form| Format::new().set_num_format(form));
        Ok(Self { shop, sheet, next_row: 0, widths: Vec::new(), minutes, seconds, share })
    }

    /// A sheet that is one table. `is_text` tells the columns of names from those of numbers.
    pub fn table<'c, R: IntoIterator<Item = Cell<'c>>>(
        shop: &'a Shop,
        name: &str,
        header: &[&str],
        is_text: impl Fn(usize) -> bool,
        rows: impl Iterator<Item = R>,
    ) -> Result<Worksheet, XlsxError> {
        Self::new(shop, name)?.filled(header, is_text, rows)
    }

    /// A table to fill in, with room for a date in each column.
    pub fn form<'c, R: IntoIterator<Item = Cell<'c>>>(
        shop: &'a Shop,
        name: &str,
        header: &[&str],
        is_text: impl Fn(usize) -> bool,
        rows: impl Iterator<Item = R>,
    ) -> Result<Worksheet, XlsxError> {
        Self { widths: vec!["yyyy-mm-dd".len(); header.len()], ..Self::new(shop, name)? }.filled(header, is_text, rows)
    }

    /// Tints `column` for typing in, and shows what is typed there as a date if `takes_dates`.
    pub fn invite(&mut self, column: usize, takes_dates: bool) -> Result<(), XlsxError> {
        let format = if takes_dates { self.minutes.clone() } else { Format::new() };
        let tinted = format.set_background_color(Color::RGB(0xfff8e1)).set_border(FormatBorder::Hair);
        self.widen(column, if takes_dates { "yyyy-mm-dd hh:mm".len() } else { 0 });
        self.sheet.set_column_format(column as u16, &tinted).map(drop)
    }

    /// A table with a filter on each column, whose first `frozen` columns stay in view.
    pub fn filtered<'c, R: IntoIterator<Item = Cell<'c>>>(
        mut self,
        header: &[&str],
        rows: impl ExactSizeIterator<Item = R>,
        frozen: u16,
    ) -> Result<Worksheet, XlsxError> {
        /// A filter's button covers so many letters of its heading.
        const BUTTON: usize = 3;
        header.iter().enumerate().for_each(|(column, title)| self.widen(column, title.width() + BUTTON));
        let last_row = rows.len().min(MOST_ROWS) as u32;
        // A heading on the right would lie under its button.
        let mut sheet = self.filled(header, |_| true, rows)?;
        sheet.autofilter(0, 0, last_row, header.len() as u16 - 1)?.set_freeze_panes(1, frozen)?;
        Ok(sheet)
    }

    fn filled<'c, R: IntoIterator<Item = Cell<'c>>>(
        mut self,
        header: &[&str],
        is_text: impl Fn(usize) -> bool,
        rows: impl Iterator<Item = R>,
    ) -> Result<Worksheet, XlsxError> {
        self.header(header, is_text)?;
        rows.take(MOST_ROWS).try_for_each(|row| self.row(row))?;
        self.sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_print_gridlines(true);
        self.finish()
    }

    pub fn header(&mut self, titles: &[&str], is_text: impl Fn(usize) -> bool) -> Result<(), XlsxError> {
        let format =
            Format::new().set_bold().set_background_color(Color::RGB(0xe8edf4)).set_border_bottom(FormatBorder::Thin);
        for (column, title) in titles.iter().enumerate() {
            let align = if is_text(column) { FormatAlign::Left } else { FormatAlign::Right };
            let width = self.text(column as u16, title, format.clone().set_align(align))?;
            self.widen(column, width);
        }
        self.next_row += 1;
        Ok(())
    }

    pub fn row<'c>(&mut self, cells: impl IntoIterator<Item = Cell<'c>>) -> Result<(), XlsxError> {
        for (index, cell) in cells.into_iter().enumerate() {
            let (row, column) = (self.next_row, index as u16);
            let width = match cell {
                Cell::Empty => 0,
                Cell::Text(text) => self.plain_text(column, text)?,
                Cell::Made(text) => self.plain_text(column, &text)?,
                Cell::Remark(text) => self.text(column, text, Format::new().set_indent(1)).map(|_| 0)?,
                Cell::Word(text) => self.text(column, text, Format::new().set_align(FormatAlign::Right))?,
                Cell::Share(share) => {
                    self.sheet.write_number_with_format(row, column, share, &self.share).map(|_| 8)?
                }
                Cell::Number(number) => self.number(column, number)?,
                Cell::Moment(time) => self.moment(column, time)?,
                Cell::Day(day) => self.formatted(column, serial(day.into()), "yyyy-mm-dd")?,
                Cell::Date(date) if date.second() > 0 => self.formatted(column, serial(date), "yyyy-mm-dd hh:mm:ss")?,
                Cell::Date(date) => self.formatted(column, serial(date), "yyyy-mm-dd hh:mm")?,
                Cell::TimeOfDay(seconds) => {
                    let form = if seconds % 60 > 0 { "[hh]:mm:ss" } else { "[hh]:mm" };
                    self.formatted(column, seconds as f64 / DAY_SECONDS as f64, form)?
                }
            };
            self.widen(index, width);
        }
        self.next_row += 1;
        Ok(())
    }

    fn plain_text(&mut self, column: u16, text: &str) -> Result<usize, XlsxError> {
        self.sheet.write_string(self.next_row, column, text).map(|_| text.width())
    }

    fn text(&mut self, column: u16, text: &str, format: Format) -> Result<usize, XlsxError> {
        self.sheet.write_string_with_format(self.next_row, column, text, &format).map(|_| text.width())
    }

    fn number(&mut self, column: u16, number: f64) -> Result<usize, XlsxError> {
        self.sheet.write_number(self.next_row, column, number).map(|_| 6 + number.abs().max(1.0).log10() as usize)
    }

    fn formatted(&mut self, column: u16, number: f64, form: &str) -> Result<usize, XlsxError> {
        let format = Format::new().set_num_format(form);
        self.sheet.write_number_with_format(self.next_row, column, number, &format).map(|_| form.len())
    }

    fn moment(&mut self, column: u16, time: Ticks) -> Result<usize, XlsxError> {
        let Some(date) = self.shop.spec.clock.date_at(time).filter(|date| date.year() > 1900) else {
            return self.number(column, Time(time).as_f64());
        };
        let days = serial(date);
        let (format, width) = if self.shop.reads_seconds() { (&self.seconds, 19) } else { (&self.minutes, 16) };
        self.sheet.write_number_with_format(self.next_row, column, days, format).map(|_| width)
    }

    fn widen(&mut self, column: usize, width: usize) {
        self.widths.resize(self.widths.len().max(column + 1), 0);
        self.widths[column] = self.widths[column].max(width);
    }

    pub fn finish(mut self) -> Result<Worksheet, XlsxError> {
        for (column, width) in self.widths.iter().enumerate() {
            self.sheet.set_column_width(column as u16, (*width.min(&WIDEST_COLUMN) + 2) as f64)?;
        }
        Ok(self.sheet)
    }
}

/// The number that a workbook stores for `date`, which is right only from March 1900 on.
fn serial(date: DateTime) -> f64 {
    const DAY_ZERO: DateTime = jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0);
    date.duration_since(DAY_ZERO).as_secs_f64() / DAY_SECONDS as f64
}

/// Hands out sheet names that Excel accepts, and that differ in more than letter case.
pub(super) struct SheetNames(HashSet<String>);

impl SheetNames {
    pub fn besides(taken: &[&str]) -> Self {
        Self(taken.iter().chain(&["History"]).map(|name| folded(name)).collect())
    }

    pub fn unique(&mut self, wanted: &str) -> String {
        let is_unsafe = |c| matches!(c, '[' | ']' | ':' | '*' | '?' | '/' | '\\' | '\'' | '\u{fffe}' | '\u{ffff}');
        let safe = shortened(wanted, 4 * NAME_LETTERS).replace(is_unsafe, "_");
        let numbered = |number: usize| {
            let suffix = if number > 1 { format!(" {number}") } else { String::new() };
            // Excel counts in UTF-16.
            let mut used = suffix.len();
            let fitting = safe.trim().chars().take_while(|c| {
                used += c.len_utf16();
                used <= NAME_LETTERS
            });
            fitting.chain(suffix.chars()).collect::<String>()
        };
        (1..).map(numbered).find(|name| self.0.insert(folded(name))).unwrap_or_default()
    }
}

/// Lower case comes first, as `ẞ` is upper case already and only its lower case `ß` becomes `SS`.
fn folded(name: &str) -> String {
    name.to_lowercase().to_uppercase().to_lowercase()
}
