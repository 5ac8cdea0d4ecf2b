//! The flags that say how to read a shop or a schedule.

use super::terminal;
use super::values::{self, given};
use flowshop::input::{self, Colons, DateOrder, DecimalMark, Format, Layout, ReadOptions, Serials, Times, Totals};
use flowshop::{Plan, Result, Shop, Unit};
use std::path::{Path, PathBuf};

const RULES: &str = "Adding to the shop";

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub struct ReadArgs {
    /// The shop's form, in place of the guess from its extension and content
    #[arg(long, value_name = "FORM", value_parser = values::named::<Format>(Format::NAMES))]
    input_format: Option<Format>,
    /// Which shop of a benchmark file that has several, from 1
    #[arg(long, value_name = "N", value_parser = values::count)]
    instance: Option<usize>,
    /// How many machines each stage of a table has, like 2,3,1
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', value_parser = machine_count, conflicts_with = "plant")]
    machines: Vec<usize>,
    /// A shop file or plant workbook whose jobs the table replaces
    #[arg(long = "shop", value_name = "FILE")]
    plant: Option<PathBuf>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// A table with the times of each product, for orders that only name theirs
    #[arg(long, value_name = "FILE")]
    routing: Option<PathBuf>,
    /// What a row of a table is, where the table does not show it
    #[arg(long, value_parser = values::named::<Layout>(Layout::NAMES))]
    layout: Option<Layout>,
    /// What a column holds, like due="Ship date"; may be repeated
    ///
    /// The fields are name, product, line, release, due, finish-by, weight, family, quantity, size, after, stage,
    /// machine, machines, step, time, setup, unit and detail.
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = field_and_column)]
    column: Vec<(String, String)>,
    /// The column of a table that names the jobs
    #[arg(long, value_name = "COLUMN")]
    names: Option<String>,
    /// The columns of a table that are stages, in order; other unknown columns only travel with the jobs
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    stages: Vec<String>,
    /// Columns of a table to leave out
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    ignore: Vec<String>,
    /// What to make of a row that may be a table's totals
    #[arg(long, value_name = "AS", value_parser = values::named::<Totals>(Totals::NAMES))]
    totals: Option<Totals>,
    /// What a time of 1 means, where the file does not say
    #[arg(long, value_parser = values::named::<Unit>(Unit::NAMES))]
    unit: Option<Unit>,
    /// The date of time 0, like "2027-01-04 06:00", where the file does not say
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
    /// The time of day that a due date with only a day means, like 17:00 [default for a table: 24:00]
    #[arg(long, value_name = "TIME")]
    due_time: Option<String>,
    /// How to read a date like 03/04/2027
    #[arg(long, value_name = "ORDER", value_parser = values::named::<DateOrder>(DateOrder::NAMES))]
    date_order: Option<DateOrder>,
    /// What a release or due like 46391.25 or 8.1, which may be a date, is
    #[arg(long, value_name = "AS", value_parser = values::named::<Serials>(Serials::NAMES))]
    serials: Option<Serials>,
    /// The decimal mark of a table, which settles a number like 1,234
    #[arg(long, value_name = "MARK", value_parser = values::named::<DecimalMark>(DecimalMark::NAMES))]
    decimal: Option<DecimalMark>,
    /// What stands before the colon of a table's time like 1:30
    #[arg(long, value_name = "UNIT", value_parser = values::named::<Colons>(Colons::NAMES))]
    colons: Option<Colons>,
    /// Which times of a plan count, where its numbers and its dates disagree
    #[arg(long, value_name = "KIND", value_parser = values::named::<Times>(Times::NAMES))]
    times: Option<Times>,
    /// The encoding of text that is not Unicode, like windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What to minimise in place of the shop's own objective, like total-tardiness=10,changeover-time=1
    ///
    /// The names are makespan, total-tardiness, tardy-jobs, max-tardiness, total-flow-time and changeover-time.
    #[arg(long, value_name = "NAME[=WEIGHT],...", help_heading = RULES)]
    objective: Option<String>,
    /// Every stage starts the jobs in one order, as in a permutation flow shop
    #[arg(long, help_heading = RULES)]
    same_order: bool,
    /// Places for waiting jobs after every stage; 0 is the blocking shop
    #[arg(long, value_name = "N", help_heading = RULES)]
    buffer: Option<u32>,
    /// The longest wait after every stage; 0 is the no-wait shop
    #[arg(long, value_name = "TIME", help_heading = RULES)]
    max_wait: Option<String>,
}

impl ReadArgs {
    /// Reads a shop, and tells its warnings and how it was read.
    pub fn shop(&self, path: &Path) -> Result<Shop> {
        let mut options = self.options();
        if let Some(plant) = &self.plant {
            options = options.shop(read_plant(plant, &self.notation().start_overrides())?);
        }
        read_and_warn(path, &options)
    }

    /// Reads a plan, and tells how it was read.
    pub fn plan(&self, path: &Path, shop: &Shop) -> Result<Plan> {
        let plan = input::read_plan(path, shop, &self.options())?;
        plan.notes.iter().for_each(|note| terminal::tell("note", format_args!("{}: {note}", path.display())));
        Ok(plan)
    }

    /// The files of --shop and --routing, which no output may overwrite.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.plant.iter().chain(&self.routing).map(PathBuf::as_path)
    }

    /// Every flag but --shop, whose file [`Self::shop`] reads.
    pub fn options(&self) -> ReadOptions {
        let mut options = self.notation().stages(&self.stages).ignore(&self.ignore).same_order(self.same_order);
        options = self.column.iter().fold(options, |options, (field, column)| options.column(field, column));
        options = given(options, self.layout, ReadOptions::layout);
        options = given(options, self.routing.as_ref(), ReadOptions::routing);
        options = given(options, self.times, ReadOptions::times);
        options = given(options, self.colons, ReadOptions::colons);
        options = given(options, self.objective.as_ref(), ReadOptions::objective);
        options = given(options, self.buffer, ReadOptions::buffer);
        options = given(options, self.max_wait.as_ref(), ReadOptions::max_wait);
        options = given(options, self.input_format, ReadOptions::format);
        options = given(options, self.instance, ReadOptions::instance);
        options = given(options, self.names.as_ref(), ReadOptions::names);
        options = given(options, self.totals, ReadOptions::totals);
        options = given(options, self.serials, ReadOptions::serials);
        options = given(options, self.sheet.as_ref(), ReadOptions::sheet);
        given(options, (!self.machines.is_empty()).then(|| self.machines.clone()), ReadOptions::machines)
    }

    /// The flags that hold for the file of --shop too.
    fn notation(&self) -> ReadOptions {
        let mut options = given(ReadOptions::new(), self.unit, ReadOptions::unit);
        options = given(options, self.start.as_ref(), ReadOptions::start);
        options = given(options, self.due_time.as_ref(), ReadOptions::due_time);
        options = given(options, self.date_order, ReadOptions::date_order);
        options = given(options, self.decimal, ReadOptions::decimal);
        given(options, self.encoding.as_ref(), ReadOptions::encoding)
    }
}

fn machine_count(text: &str) -> std::result::Result<usize, String> {
    values::count(text.trim())
}

fn field_and_column(text: &str) -> std::result::Result<(String, String), String> {
    let (field, column) = text.split_once('=').ok_or("write it like due=\"Ship date\"")?;
    Ok((field.to_owned(), column.to_owned()))
}

fn read_and_warn(path: &Path, options: &ReadOptions) -> Result<Shop> {
    let shop = read_plant(path, options)?;
    for note in shop.notes() {
        terminal::tell("note", format_args!("{}: {note}", path.display()));
    }
    Ok(shop)
}

/// How a plant's own orders were read is of no interest, since they are replaced.
fn read_plant(path: &Path, options: &ReadOptions) -> Result<Shop> {
    let shop = input::read_shop(path, options)?;
    for warning in shop.warnings() {
        terminal::tell("warning", format_args!("{}: {warning}", path.display()));
    }
    Ok(shop)
}
