//! The text for what a workbook stores in a cell, with what the cell's format adds to its meaning.

use crate::Unit;
use crate::input::scalar::{FIRST_SERIAL_DATE, unit_named};
use crate::input::table::grid::Kind;
use calamine::{DataRef, ExcelDateTime};
use std::borrow::Cow;

/// What a format says about a number.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    #[default]
    Plain,
    /// `000` shows the number 7 as the name 007.
    Padded(u8),
    /// `0.0" h"`
    In(Unit),
    /// A date that shows its time of day, even at midnight.
    WithTime,
}

impl Look {
    pub fn of_format(code: &str) -> Self {
        const WIDEST: usize = 32;
        if (2..WIDEST).contains(&code.len()) && code.bytes().all(|byte| byte == b'0') {
            return Self::Padded(code.len() as u8);
        }
        let mut literal = String::new();
        let mut has_time = false;
        let mut chars = code.chars();
        while let Some(c) = chars.next().filter(|&c| c != ';') {
            match c {
                '"' => literal.extend(chars.by_ref().take_while(|&c| c != '"')),
                '[' => chars.by_ref().take_while(|&c| c != ']').for_each(drop),
                '\\' => literal.extend(chars.next()),
                ':' => has_time = true,
                _ => {}
            }
        }
        if has_time { Self::WithTime } else { Self::of_suffix(&literal) }
    }

    /// From the text that follows a number. A lone m is more often metres than minutes.
    pub fn of_suffix(text: &str) -> Self {
        unit_named(text).filter(|_| text.trim() != "m").map_or(Self::Plain, Self::In)
    }

    pub fn number(self, number: impl std::fmt::Display) -> String {
        match self {
            Self::Padded(width) => format!("{number:0width$}", width = width.into()),
            Self::In(unit) => format!("{number} {unit}"),
            Self::Plain | Self::WithTime => number.to_string(),
        }
    }

    /// `date` is like `2027-01-04 06:00:00.000`.
    pub fn date(self, date: &str) -> String {
        let date = date.trim_end_matches(".000");
        if self == Self::WithTime { date } else { date.trim_end_matches(" 00:00:00") }.to_owned()
    }
}

pub fn spelt(value: DataRef<'_>, look: Look) -> (Cow<'_, str>, Kind) {
    match value {
        DataRef::SharedString(text) => (text.into(), Kind::Text),
        DataRef::String(text) => (text.into(), Kind::Text),
        DataRef::DateTimeIso(text) => (look.date(&text.replace('T', " ")).into(), Kind::Stored),
        DataRef::DurationIso(text) => (text.into(), Kind::Stored),
        DataRef::Int(number) => (look.number(number).into(), Kind::Stored),
        DataRef::Float(number) => (look.number(number).into(), Kind::Stored),
        DataRef::Bool(truth) => (truth.to_string().to_uppercase().into(), Kind::Stored),
        DataRef::DateTime(moment) => (moment_spelt(moment, look).into(), Kind::Stored),
        DataRef::Error(error) => (error.to_string().into(), Kind::Broken),
        DataRef::Empty => ("".into(), Kind::Text),
    }
}

pub const NEVER_CALCULATED: &str = "never calculated";

/// A spreadsheet stores durations and dates alike, as days since 1900 or 1904.
fn moment_spelt(moment: ExcelDateTime, look: Look) -> String {
    let days = moment.as_f64();
    if moment.is_duration() || days < FIRST_SERIAL_DATE.into() {
        return duration_spelt(days * 86_400.0);
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    look.date(&format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}"))
}

/// Hours, minutes and seconds.
pub fn duration_spelt(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let millis = (seconds.abs() * 1000.0).round() as u64;
    let seconds = (millis % 60_000) as f64 / 1000.0;
    let zero = if seconds < 10.0 { "0" } else { "" };
    format!("{sign}{}:{:02}:{zero}{seconds}", millis / 3_600_000, millis / 60_000 % 60)
}
