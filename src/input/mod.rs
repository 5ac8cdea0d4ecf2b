//! Reading shops and schedules, in the forms that people save them.
//!
//! ```
//! let shop = flowshop::Shop::from_yaml("
//! stages: [{name: cut, machines: 2}, {name: weld, machines: 1}]
//! jobs: [{name: A, times: [4, 6]}]
//! ")?;
//! assert_eq!(shop.operation_count(), 2);
//! # Ok::<(), flowshop::Error>(())
//! ```

mod benchmark;
mod document;
mod guess;
mod options;
mod scalar;
mod schedule;
mod shop_file;
mod source;
mod spelling;
mod table;
mod text;
mod values;

pub use options::{Colons, DateOrder, DecimalMark, Format, Layout, ReadOptions, Serials, Times, Totals};

pub(crate) use scalar::WEEKDAYS;
pub(crate) use schedule::{NEXT_BREAKDOWN, beside_schedule};
pub(crate) use table::plant::{layout as plant_layout, quoting};

use crate::shop::spec::ShopSpec;
use crate::{Actual, Breakdown, Error, Message, Operation, Plan, Result, Shop, Time, limits};
use document::Syntax;
use scalar::Scalars;
use source::Source;
use std::io::Read;
use std::path::Path;
use table::workbook::Workbook;

impl Shop {
    /// Reads a shop from a file of any [`Format`]. [`read_shop`] takes options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_shop(path.as_ref(), &ReadOptions::new())
    }

    /// Reads a shop from the text of a shop file.
    pub fn from_yaml(text: &str) -> Result<Self> {
        read_shop_from(text.as_bytes(), "shop", &ReadOptions::new().format(Format::Yaml))
    }
}

/// Reads a shop from a file. `-` is standard input.
pub fn read_shop(path: &Path, options: &ReadOptions) -> Result<Shop> {
    shop_of(&Source::open(path, limits::FILE_BYTES)?, options)
}

/// Reads a shop from a stream, as if it were a file called `name`.
pub fn read_shop_from(reader: impl Read, name: &str, options: &ReadOptions) -> Result<Shop> {
    shop_of(&Source::read(reader, name, limits::FILE_BYTES)?, options)
}

/// Reads a schedule for `shop` from JSON, CSV or a workbook, ready for [`check`](crate::check). `-` is standard input.
pub fn read_schedule(path: &Path, shop: &Shop, options: &ReadOptions) -> Result<Vec<Operation>> {
    read_plan(path, shop, options).map(|plan| plan.operations)
}

/// Reads a schedule from a stream, as if it were a file called `name`.
pub fn read_schedule_from(reader: impl Read, name: &str, shop: &Shop, options: &ReadOptions) -> Result<Vec<Operation>> {
    read_plan_from(reader, name, shop, options).map(|plan| plan.operations)
}

/// Reads a schedule as [`read_schedule`] does, with its breakdowns and the actual times that are typed into it.
pub fn read_plan(path: &Path, shop: &Shop, options: &ReadOptions) -> Result<Plan> {
    schedule::read(&Source::open(path, schedule::most_bytes(shop))?, shop, options)
}

/// Reads a plan from a stream, as if it were a file called `name`.
pub fn read_plan_from(reader: impl Read, name: &str, shop: &Shop, options: &ReadOptions) -> Result<Plan> {
    schedule::read(&Source::read(reader, name, schedule::most_bytes(shop))?, shop, options)
}

/// Reads a table of actual times: `job`, `stage`, `start`, and optionally `machine`, `end` and `remaining`.
pub fn read_actuals(path: &Path, shop: &Shop, options: &ReadOptions) -> Result<Vec<Actual>> {
    schedule::read_actuals(&Source::open(path, schedule::most_bytes(shop))?, shop, options)
}

/// Reads actual times from a stream, as if it were a file called `name`.
pub fn read_actuals_from(reader: impl Read, name: &str, shop: &Shop, options: &ReadOptions) -> Result<Vec<Actual>> {
    schedule::read_actuals(&Source::read(reader, name, schedule::most_bytes(shop))?, shop, options)
}

/// A moment as [`parse_time`] reads it, except that a time of day with no date is refused where the shop has dates.
pub fn parse_moment(text: &str, shop: &Shop, options: &ReadOptions) -> Result<Time> {
    schedule::moment(&mut Scalars::new(shop.spec.clock, options), text.into()).map(Time)
}

/// A length of time: a number in the unit of `shop`, or a duration like `4h`.
pub fn parse_duration(text: &str, shop: &Shop) -> Result<Time> {
    Scalars::new(shop.spec.clock, &ReadOptions::new()).duration(text.into()).map(Time)
}

/// A breakdown of a machine or a pool of `shop`, like `Saw=2027-01-04 09:00..2027-01-04 12:00`.
pub fn parse_breakdown(text: &str, shop: &Shop, options: &ReadOptions) -> Result<Breakdown> {
    let typed = schedule::breakdown(text, &mut Scalars::new(shop.spec.clock, options))?;
    let breakdown = schedule::with_known_machine(typed, shop);
    shop.check_breakdown(&breakdown).map(|()| breakdown)
}

/// A point on the clock of `shop`: a number, a duration since time 0 like `1h 30min`, or a date.
pub fn parse_time(text: &str, shop: &Shop) -> Result<Time> {
    Scalars::new(shop.spec.clock, &ReadOptions::new()).point(text.into()).map(Time)
}

fn shop_of(source: &Source, options: &ReadOptions) -> Result<Shop> {
    shop_in_any_format(source, options).map_err(|error| error.with_place(&source.name))
}

fn shop_in_any_format(source: &Source, options: &ReadOptions) -> Result<Shop> {
    if options.format == Some(Format::Xlsx) || source.is_workbook()? {
        options.check_fit(Format::Xlsx)?;
        return table::read_workbook(Workbook::open(source, table::BUDGET)?, options);
    }
    let text = text::decode(source, options)?;
    let format = options.format.unwrap_or_else(|| guess::format(&source.extension(), &text.content));
    options.check_fit(format)?;
    let mut shop = match format {
        Format::Yaml => shop_file::read(source, &text.lines(), Syntax::Yaml, options),
        Format::Json => shop_file::read(source, &text.lines(), Syntax::Json, options),
        Format::Csv | Format::Tsv | Format::Xlsx => table::read_text(source, &text.content, format, options),
        Format::ByJob | Format::ByStage | Format::Taillard | Format::Fjsplib | Format::Pairs | Format::Matrix => {
            benchmark::read(source, &text.lines(), format, options)
        }
    }?;
    shop.add_warnings_in_front(text.warning());
    Ok(shop)
}

/// Builds the shop, with what its reader has to say about it.
fn build(mut spec: ShopSpec, warnings: Vec<impl Into<Message>>, options: &ReadOptions) -> Result<Shop> {
    options.add_rules(&mut spec)?;
    spelling::unify(&mut spec);
    let mut shop = Shop::build(spec)?;
    shop.add_warnings_in_front(warnings);
    Ok(shop)
}

/// Shop files and schedules may state their format, which so far is 1.
fn check_format(stated: &str) -> Result<()> {
    match stated.trim().parse::<f64>() {
        Ok(1.0) => Ok(()),
        Ok(later) if later > 1.0 => {
            Err(Error::input(format!("the file has format {later}, a later format than this flowshop reads (1)"))
                .with_help("install a newer version of flowshop"))
        }
        _ => Err(Error::input(format!("unknown format {}", crate::wording::quoted(stated)))
            .with_help("write `format: 1`, or leave it out")),
    }
}

fn machine_count(text: &str) -> Result<usize> {
    let count =
        text.trim().parse::<f64>().ok().filter(|count| *count >= 1.0 && count.fract() == 0.0).ok_or_else(|| {
            Error::input(format!("{} is not a number of machines", crate::wording::quoted(text)))
                .with_help("give a whole number of 1 or more")
        })? as usize;
    limits::MACHINES.check(count).map(|()| count)
}
