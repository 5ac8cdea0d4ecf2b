//! Why a column with a heading that we do not know may be more than it seems.

use super::column::Column;
use super::grid::Row;
use super::heading::label_role;
use super::vocabulary::{self, Role};
use crate::error::message;
use crate::input::scalar::is_compact_date;
use crate::{Error, Message, Result, Setting};

/// What a column of numbers may be, other than a stage.
#[derive(Clone, Copy, PartialEq)]
pub enum Suspicion {
    /// 1, 2, 3, ...
    Counter,
    /// Numbers like 24101 or 0042, or a heading like "Batch no".
    Identifier,
    /// A price, a length, a rate.
    Figure,
    /// A setup whose stage is not clear.
    Setup,
    /// Perhaps this field of the jobs, under another heading.
    Field(Role),
}

impl Suspicion {
    pub fn of(column: &Column, rows: &[Row], is_first: bool) -> Option<Self> {
        /// Two rows of 1 and 2 are too often times.
        const FEWEST_COUNTED: usize = 3;
        /// A shorter word is too soon like another: "dye" and "due".
        const SHORTEST_MISSPELT: usize = 6;
        let name = column.heading.name;
        let misspelt =
            || vocabulary::misspelt(name).filter(|_| name.len() >= SHORTEST_MISSPELT && !name.ends_with(['d', 'g']));
        let is_rate = ["/h", "/min", "/hr", "/hour", "%", "€", "$", "£"]
            .iter()
            .any(|sign| name.trim_end_matches([')', ']']).ends_with(sign));
        if column.is_stage || !column.has_times {
            return None;
        }
        match vocabulary::hint(name).or_else(misspelt) {
            _ if is_rate => Some(Self::Figure),
            Some(Role::Figure) => Some(Self::Figure),
            Some(role) => Some(Self::Field(role)),
            None if column.role == Some(Role::Machines) => Some(Self::Figure),
            None if is_numbered_stage(name) || column.role == Some(Role::Time) || column.heading.unit.is_some() => None,
            None if values(column, rows).all(is_compact_date) => Some(Self::Field(Role::Due)),
            None if counts_rows(column, rows, FEWEST_COUNTED) => Some(Self::Counter),
            None if vocabulary::ends_as_label(name) || identifies(column, rows, is_first) => Some(Self::Identifier),
            None if is_first && is_in_sequence(column, rows) => Some(Self::Identifier),
            None => None,
        }
    }

    pub fn reason(self) -> String {
        match self {
            Self::Counter => "it counts the rows".into(),
            Self::Identifier => "its numbers look like names".into(),
            Self::Figure => "its heading does not speak of a time at one stage".into(),
            Self::Setup => "it may be a setup, and does not say of which stage".into(),
            Self::Field(role) => format!("it may be the jobs' `{role}`"),
        }
    }

    /// What to do if the suspicion is right.
    pub fn advice(self, column: &Column, lacks_names: bool) -> Message {
        let ignore = Setting::Ignore.to(column.label());
        match self {
            Self::Counter | Self::Identifier if lacks_names => {
                message!["give ", Setting::Names.to(column.label()), " if it names the jobs, or else ", ignore]
            }
            Self::Setup => message!["head each setup like \"weld setup\", or give ", ignore],
            Self::Field(role) => message!["give ", column.as_field(role), " if it is that, or else ", ignore],
            _ => message!["leave it out with ", ignore],
        }
    }
}

/// Asks about a column that would only travel with the jobs, where it may be a field that the table has not `found`.
pub fn refuse_lost_field(column: &Column, found: &[Role]) -> Result<()> {
    let name = column.heading.name;
    let is_missing = |role: &Role| *role != Role::Figure && !found.contains(role);
    let otherwise = message![", or else ", Setting::Ignore.to(column.label())];
    let may_be_due = column.has_dates && !found.contains(&Role::FinishBy);
    let error = if column.role.is_some() || name.starts_with('"') || !column.is_filled() {
        return Ok(());
    } else if let Some(role) = vocabulary::misspelt(name).filter(is_missing) {
        Error::input(format!("unknown column {}", column.label())).with_help(message![
            format!("did you mean \"{role}\"? Then give "),
            column.as_field(role),
            otherwise
        ])
    } else if let Some(role) = vocabulary::hint(name).or(may_be_due.then_some(Role::Due)).filter(is_missing)
        && (column.has_times || column.has_dates)
    {
        Error::input(format!("column {} may or may not be the jobs' `{role}`", column.label())).with_help(message![
            "give ",
            column.as_field(role),
            " if it is, or else ",
            column.as_field(Role::Detail)
        ])
    } else {
        return Ok(());
    };
    Err(error.at(column.origin))
}

/// Whether at least `fewest` rows hold whole numbers that rise by 1, from 0 or 1 unless there are many.
pub fn counts_rows(column: &Column, rows: &[Row], fewest: usize) -> bool {
    const MANY: usize = 5;
    let mut numbers = values(column, rows).map(|text| text.trim_end_matches('.').parse::<u32>().ok().map(u64::from));
    let Some(Some(first)) = numbers.next() else { return false };
    let mut length = 1;
    let rises = numbers.all(|number| {
        length += 1;
        number == Some(first + length as u64 - 1)
    });
    rises && length == jobs(rows).count() && length >= if first <= 1 { fewest } else { MANY }
}

/// Whether the rows are numbered in even steps like 10, 20, 30, in any order, or many of them rise with gaps.
fn is_in_sequence(column: &Column, rows: &[Row]) -> bool {
    const FEWEST_EVEN: usize = 3;
    const FEWEST_RISING: usize = 6;
    let Some(mut numbers) = values(column, rows).map(|text| text.parse().ok()).collect::<Option<Vec<u64>>>() else {
        return false;
    };
    let rises = numbers.len() >= FEWEST_RISING && numbers.is_sorted_by(|one, next| one < next);
    numbers.sort_unstable();
    let step = |pair: &[u64]| pair[1] - pair[0];
    let is_even = |size: u64| numbers.windows(2).all(|pair| step(pair) == size) && numbers[0] <= size;
    numbers.len() == jobs(rows).count() && (rises || numbers.len() >= FEWEST_EVEN && [1, 10].into_iter().any(is_even))
}

/// Whether every row has a whole number of its own, too long or too padded for a time.
fn identifies(column: &Column, rows: &[Row], is_first: bool) -> bool {
    let shortest = if is_first { 4 } else { 6 };
    let width = values(column, rows).next().map_or(0, str::len);
    let is_alike = |text: &str| text.len() == width && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_padded = width > 2 && values(column, rows).any(|text| text.starts_with('0'));
    (width >= shortest || is_padded) && values(column, rows).all(is_alike) && (is_padded || !column.has_repeats(rows))
}

/// The word of a label like "M1" or "Job 12", which is a word and a number.
pub fn numbered_word(label: &str) -> Option<&str> {
    let word = label.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < label.len()).then(|| word.trim_end_matches([' ', '_', '-', '.', '#']))
}

pub fn is_numbered_stage(label: &str) -> bool {
    numbered_word(label).is_some_and(|word| {
        matches!(word, "M" | "m" | "S" | "s" | "MC" | "Mc")
            || matches!(label_role(word), Some(Role::Stage | Role::Machine | Role::Operation | Role::Step))
    })
}

fn jobs<'r>(rows: &[Row<'r>]) -> impl Iterator<Item = Row<'r>> {
    let is_summary = |row: &Row| {
        matches!(label_role(row.first().text()), Some(Role::Total | Role::Average | Role::Statistic | Role::Machines))
    };
    rows.iter().copied().filter(move |row| !is_summary(row))
}

fn values<'r>(column: &Column, rows: &[Row<'r>]) -> impl Iterator<Item = &'r str> {
    jobs(rows).filter_map(|row| column.value(row)).map(|cell| cell.text())
}
