//! Tells a row of totals or averages from a job.

use super::column::Column;
use super::grid::{Cell, Row};
use super::heading::{is_total, label_role};
use super::reading::Reading;
use super::vocabulary::Role;
use crate::error::message;
use crate::input::Totals;
use crate::shop::{TICKS_PER_UNIT, Ticks};
use crate::wording::quoted;
use crate::{Error, Message, Result, Setting};

/// `rows` without those that sum up others. `times` are the columns that would be summed.
pub fn without_summaries<'a>(
    mut rows: Vec<Row<'a>>,
    names: Option<&Column>,
    times: &[&Column],
    reading: &mut Reading,
) -> Result<Vec<Row<'a>>> {
    let choice = reading.options.totals;
    let Some(&last) = rows.last().filter(|_| choice != Some(Totals::Job)) else { return Ok(rows) };
    let labelled = rows.iter().any(|&row| label(row, names).is_some_and(|label| label.0 != Role::Statistic));
    let is_suspect = |row| label(row, names).is_some() || !labelled && row.number() == last.number();
    if choice == Some(Totals::Skip) {
        rows.retain(|&row| !is_suspect(row));
        return Ok(rows);
    }
    // Rows that turn out to be totals must leave no warnings behind.
    let mut trial = reading.scalars.clone();
    let mut all = Figures::default();
    let mut section = Figures::default();
    let mut suspects = Vec::new();
    let mut own = Vec::new();
    for &row in &rows {
        own.clear();
        own.extend(times.iter().map(|column| column.duration(row, None, &mut trial).ok().flatten()));
        if is_suspect(row) {
            suspects.push(Suspect {
                row,
                label: label(row, names),
                sums_section: section.sum_to(&own),
                times: own.clone(),
            });
            section = Figures::default();
        } else {
            all.add(&own);
            section.add(&own);
        }
    }
    let last_job = rows.iter().rfind(|&&row| !is_suspect(row)).map_or(0, |row| row.number());
    let mut summaries = Vec::new();
    for suspect in suspects {
        let is_unnamed = names.is_some_and(|names| suspect.row.get(names.index).is_none());
        if suspect.is_summary(&all, suspect.row.number() > last_job, is_unnamed, &mut reading.warnings)? {
            summaries.push(suspect.row);
        }
    }
    reading.warnings.extend(left_out(&summaries));
    rows.retain(|row| summaries.binary_search_by_key(&row.number(), |summary| summary.number()).is_err());
    Ok(rows)
}

pub fn left_out(summaries: &[Row]) -> Option<Message> {
    let more = if summaries.len() > 1 { format!(" and {} more", summaries.len() - 1) } else { String::new() };
    let left_out = format!("left out the totals in {}{more}; ", summaries.first()?.label());
    Some(message![left_out, Setting::Totals.to(Totals::Job), " reads every row as a job"])
}

/// What `row` is called, where that is a word like "Total".
pub fn label<'a>(row: Row<'a>, names: Option<&Column>) -> Option<(Role, Cell<'a>)> {
    let cell = names.and_then(|column| row.get(column.index)).unwrap_or(row.first());
    let role = label_role(cell.text()).filter(|role| matches!(role, Role::Total | Role::Average | Role::Statistic));
    role.or_else(|| mentions_total(cell.text()).then_some(Role::Total)).zip(Some(cell))
}

/// Whether `text` is like "Acme Total" or "Total minutes", which may also name a job.
pub fn mentions_total(text: &str) -> bool {
    let ends = [text.split_once(' ').map(|words| words.0), text.rsplit_once(' ').map(|words| words.1)];
    !text.starts_with('"') && ends.into_iter().flatten().any(is_total)
}

struct Suspect<'a> {
    row: Row<'a>,
    label: Option<(Role, Cell<'a>)>,
    /// Whether it sums the rows since the last suspect.
    sums_section: bool,
    times: Vec<Option<Ticks>>,
}

impl Suspect<'_> {
    fn is_summary(
        &self,
        jobs: &Figures,
        is_at_end: bool,
        is_unnamed: bool,
        warnings: &mut Vec<Message>,
    ) -> Result<bool> {
        let place = self.row.label();
        let sums = self.sums_section || jobs.sum_to(&self.times);
        let filled = self.times.iter().flatten().filter(|&&time| time > 0).count();
        let skip = Setting::Totals.to(Totals::Skip);
        let Some((role, cell)) = self.label else {
            if sums && !is_unnamed && jobs.rows > 2 && filled > 1 {
                warnings.push(message![
                    format!("{place} is the sum of the others, but was read as a job; "),
                    skip,
                    " leaves it out"
                ]);
            }
            return Ok(sums && is_unnamed);
        };
        let (agrees, figure) = match role {
            Role::Total => (sums || filled == 0, "sum"),
            Role::Average => (jobs.average_to(&self.times) || filled == 0, "average"),
            // Max may well be a customer.
            _ if !is_at_end || jobs.rows < 2 => return Ok(false),
            _ => (jobs.have_statistic(&self.times), "least, greatest or count"),
        };
        let called = quoted(cell.text());
        if !agrees && is_at_end && role != Role::Statistic && label_role(cell.text()).is_some() {
            return Err(Error::input(format!("{place} is called {called}, but is not the {figure} of the others"))
                .with_help(message![
                    "give ",
                    skip,
                    " to leave it out, or ",
                    Setting::Totals.to(Totals::Job),
                    " if it is a job"
                ])
                .at(cell.origin));
        }
        if !agrees {
            warnings.push(message![
                format!("{called} in {place} is no {figure} of other rows and was read as a job; "),
                skip,
                " leaves it out"
            ]);
        }
        Ok(agrees)
    }
}

/// What a spreadsheet may show below some rows, for each column.
#[derive(Default)]
struct Figures {
    columns: Vec<Figure>,
    rows: usize,
}

#[derive(Clone, Default)]
struct Figure {
    sum: i128,
    filled: usize,
    least: Option<Ticks>,
    greatest: Ticks,
}

impl Figures {
    fn add(&mut self, times: &[Option<Ticks>]) {
        self.columns.resize(times.len(), Figure::default());
        for (figure, &time) in
            self.columns.iter_mut().zip(times).filter_map(|(figure, time)| Some((figure, time.as_ref()?)))
        {
            figure.sum += i128::from(time);
            figure.filled += 1;
            figure.least = Some(figure.least.map_or(time, |least| least.min(time)));
            figure.greatest = figure.greatest.max(time);
        }
        self.rows += 1;
    }

    fn all(&self, times: &[Option<Ticks>], test: impl Fn(&Figure, i128) -> bool) -> bool {
        self.rows > 0 && self.columns.iter().zip(times).all(|(figure, time)| test(figure, time.unwrap_or(0).into()))
    }

    /// Whether `times` are the sums, but for the rounding of what a spreadsheet shows.
    fn sum_to(&self, times: &[Option<Ticks>]) -> bool {
        self.all(times, |figure, time| (figure.sum - time).abs() <= self.rows as i128 + figure.sum / 200)
    }

    /// An average may count the empty cells or not, and is often shown with no decimals.
    fn average_to(&self, times: &[Option<Ticks>]) -> bool {
        let is_near = |mean: i128, time: i128| (mean - time).abs() <= mean / 200 + i128::from(TICKS_PER_UNIT / 2);
        self.all(times, |figure, time| {
            [figure.filled.max(1), self.rows].iter().any(|&count| is_near(figure.sum / count as i128, time))
        })
    }

    fn have_statistic(&self, times: &[Option<Ticks>]) -> bool {
        self.all(times, |figure, time| time == figure.least.unwrap_or(0).into())
            || self.all(times, |figure, time| time == figure.greatest.into())
            || self.all(times, |figure, time| time == figure.filled as i128 * i128::from(TICKS_PER_UNIT))
    }
}
