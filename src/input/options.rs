//! What settles the questions that a file leaves open.

use super::scalar::Scalars;
use crate::error::message;
use crate::shop::Clock;
use crate::wording::named_enum;
use crate::{Error, Result, Setting, Shop, Unit};

named_enum! {
    /// The forms in which a shop can be given.
    pub enum Format as "input format" {
        /// The shop file.
        Yaml = "yaml",
        /// The shop file's keys in JSON.
        Json = "json",
        /// A table of jobs, separated by commas, semicolons, tabs or bars.
        Csv = "csv",
        /// A table of jobs, separated by tabs.
        Tsv = "tsv",
        /// A table of jobs in a workbook.
        Xlsx = "xlsx",
        /// Benchmark text with one row a job.
        ByJob = "by-job",
        /// Benchmark text with one row a stage.
        ByStage = "by-stage",
        /// Taillard's flow shops.
        Taillard = "taillard",
        /// A flexible job shop that is a flow shop.
        Fjsplib = "fjsplib",
    }
}

named_enum! {
    /// How to read a date like 03/04/27.
    pub enum DateOrder as "date order" {
        /// Day, month, year.
        DayFirst = "dmy",
        /// Month, day, year.
        MonthFirst = "mdy",
        /// Year, month, day.
        YearFirst = "ymd",
    }
}

named_enum! {
    /// What stands before the decimals of a number in a table. The other mark then groups thousands.
    pub enum DecimalMark as "decimal mark" {
        /// 1,234.5
        Point = "point",
        /// 1.234,5
        Comma = "comma",
    }
}

named_enum! {
    /// What to make of a table's row that may be its totals.
    pub enum Totals as "choice" {
        /// Leave out the rows that are labelled as totals, or else the last row.
        Skip = "skip",
        /// Every row is a job.
        Job = "job",
    }
}

named_enum! {
    /// What a number like 46391.25 is in a table's `release` or `due`.
    pub enum Serials as "choice" {
        /// A date that lost its format: days since 1900, as a spreadsheet stores it.
        Dates = "dates",
        /// A time in the shop's unit.
        Times = "times",
    }
}

/// How to read a file. Whatever is not set is told from the file, or asked for in an error.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) encoding: Option<String>,
    pub(super) instance: Option<usize>,
    pub(super) machines: Option<Vec<usize>>,
    pub(super) plant: Option<Shop>,
    pub(super) sheet: Option<String>,
    pub(super) names: Option<String>,
    pub(super) totals: Option<Totals>,
    pub(super) serials: Option<Serials>,
    pub(super) stages: Vec<String>,
    pub(super) ignore: Vec<String>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) decimal: Option<DecimalMark>,
    unit: Option<Unit>,
    start: Option<String>,
}

impl ReadOptions {
    /// Options that leave everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form of a shop, in place of the guess from its extension and content.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The encoding of text that is not Unicode, like `windows-1250`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Which shop of a Taillard file, counted from 1.
    pub fn instance(self, number: usize) -> Self {
        Self { instance: Some(number), ..self }
    }

    /// How many machines each stage of a table has.
    pub fn machines(self, counts: impl IntoIterator<Item = usize>) -> Self {
        Self { machines: Some(counts.into_iter().collect()), ..self }
    }

    /// The shop whose jobs a table replaces.
    pub fn shop(self, plant: Shop) -> Self {
        Self { plant: Some(plant), ..self }
    }

    /// The sheet of a workbook, by name or counted from 1.
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// The column of a table that names the jobs.
    pub fn names(self, column: impl Into<String>) -> Self {
        Self { names: Some(column.into()), ..self }
    }

    /// What to make of a row that may be a table's totals.
    pub fn totals(self, totals: Totals) -> Self {
        Self { totals: Some(totals), ..self }
    }

    /// What to make of numbers that may be a spreadsheet's dates.
    pub fn serials(self, serials: Serials) -> Self {
        Self { serials: Some(serials), ..self }
    }

    /// The columns of a table that are stages, in the order that jobs pass them.
    pub fn stages<T: Into<String>>(self, columns: impl IntoIterator<Item = T>) -> Self {
        Self { stages: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The columns of a table to leave out.
    pub fn ignore<T: Into<String>>(self, columns: impl IntoIterator<Item = T>) -> Self {
        Self { ignore: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The order of day, month and year.
    pub fn date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// The decimal mark of a table.
    pub fn decimal(self, mark: DecimalMark) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// The unit of time, for a file that states none.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The date of time 0, like `2027-01-04 06:00`, for a file that states none.
    pub fn start(self, date: impl Into<String>) -> Self {
        Self { start: Some(date.into()), ..self }
    }

    /// Refuses an option that `format` would leave without effect.
    pub(super) fn check_fit(&self, format: Format) -> Result<()> {
        let table = matches!(format, Format::Csv | Format::Tsv | Format::Xlsx);
        let misfits = [
            (Setting::Machines, "tables", self.machines.is_some() && !table),
            (Setting::Shop, "tables", self.plant.is_some() && !table),
            (Setting::Names, "tables", self.names.is_some() && !table),
            (Setting::Totals, "tables", self.totals.is_some() && !table),
            (Setting::Serials, "tables", self.serials.is_some() && !table),
            (Setting::Stages, "tables", !self.stages.is_empty() && !table),
            (Setting::Ignore, "tables", !self.ignore.is_empty() && !table),
            (Setting::Instance, "Taillard files", self.instance.is_some_and(|n| n != 1) && format != Format::Taillard),
        ];
        match misfits.into_iter().find(|misfit| misfit.2) {
            None => Ok(()),
            Some((option, files, _)) => {
                Err(Error::input(message![option, format!(" is for {files}, and this file is read as {format}")])
                    .with_help(message!["leave ", option, " out, or name the file's form with ", Setting::InputFormat]))
            }
        }
    }

    /// The clock that a file states, completed by these options.
    pub(super) fn clock(&self, stated: Clock) -> Result<Clock> {
        self.clock_or_unit(stated, None)
    }

    /// `implied` is the unit where neither the file nor an option states one.
    pub(super) fn clock_or_unit(&self, stated: Clock, implied: Option<Unit>) -> Result<Clock> {
        let start = self.start.as_deref().map(|text| Scalars::new(stated, self).date(text));
        let start = start.transpose().map_err(|error| error.about_setting(Setting::Start))?;
        let clock = Clock {
            unit: agreed(Setting::Unit, stated.unit, self.unit)?.or(implied),
            start: agreed(Setting::Start, stated.start, start)?,
        };
        if clock.start.is_some() && clock.unit.is_none() {
            return Err(Error::input("the shop has a `start`, but no `unit` of time").with_help(message![
                "say what a time of 1 means (s, min, h or d) with `unit: min` or ",
                Setting::Unit.to("min")
            ]));
        }
        Ok(clock)
    }
}

fn agreed<T: PartialEq + std::fmt::Display>(
    setting: Setting,
    stated: Option<T>,
    option: Option<T>,
) -> Result<Option<T>> {
    match (stated, option) {
        (Some(stated), Some(option)) if stated != option => Err(Error::input(message![
            format!("the shop's {} is {stated}, but ", setting.name()),
            setting,
            format!(" says {option}")
        ])
        .with_help(message!["leave ", setting, " out, or change the file"])),
        (stated, option) => Ok(stated.or(option)),
    }
}
