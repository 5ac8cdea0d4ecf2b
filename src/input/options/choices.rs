//! The answers that an option can give.

use crate::wording::named_enum;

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
        /// A workbook in XLSX, XLS or ODS: a table of jobs, or a whole plant.
        Xlsx = "xlsx",
        /// Benchmark text with one row a job.
        ByJob = "by-job",
        /// Benchmark text with one row a stage.
        ByStage = "by-stage",
        /// Taillard's flow shops.
        Taillard = "taillard",
        /// A flexible job shop that is a flow shop.
        Fjsplib = "fjsplib",
        /// A machine and a time for each operation, as in OR-Library and in Vallada, Ruiz and Framinan's shops.
        Pairs = "pairs",
        /// Only times, with one row a job or one row a stage.
        Matrix = "matrix",
    }
}

named_enum! {
    /// Which times of a plan count, where its numbers and its dates disagree.
    pub enum Times as "kind of times" {
        /// `start` and `end`.
        Numbers = "numbers",
        /// `start_date` and `end_date`.
        Dates = "dates",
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
    /// What a number like 46391.25 or 8.1 is in a table's `release` or `due`.
    pub enum Serials as "choice" {
        /// A date that lost its format: days since 1900 as a spreadsheet stores them, or a day and a month.
        Dates = "dates",
        /// A time in the shop's unit.
        Times = "times",
    }
}

named_enum! {
    /// What a row of a table, or of a bare matrix, is.
    pub enum Layout as "layout" {
        /// A job, with a column for each stage.
        ByJob = "by-job",
        /// A stage, with a column for each job.
        ByStage = "by-stage",
        /// One job's work at one stage.
        ByOperation = "by-operation",
    }
}

named_enum! {
    /// What stands before the colon of a time like 1:30 in a table.
    pub enum Colons as "choice" {
        /// Hours and minutes.
        Hours = "hours",
        /// Minutes and seconds.
        Minutes = "minutes",
    }
}
