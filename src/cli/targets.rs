//! The forms in which `solve` and `plan` write their result.

use super::terminal;
use flowshop::output::Report;
use flowshop::{Error, Result, Shop};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
    /// The table, for a planner.
    #[value(skip)]
    Digest,
    #[value(skip)]
    Xlsx,
    #[value(skip)]
    Svg,
    #[value(skip)]
    Html,
}

impl Format {
    pub fn of_file(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Ok(Self::Json),
            Some("csv") => Ok(Self::Csv),
            Some("xlsx") => Ok(Self::Xlsx),
            Some("svg") => Ok(Self::Svg),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(Error::input("the file's extension does not say what to write")
                .with_place(path.display().to_string())
                .with_help("end the name in .json, .csv, .xlsx, .svg or .html; for standard output, use --format")),
        }
    }

    pub fn write(self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Table => {
                report.with_width(terminal::width()).with_colour(terminal::colour_on(&io::stdout())).write_text(out)
            }
            Self::Digest => report.write_digest(out),
            Self::Json => report.write_json(out),
            Self::Csv => report.write_csv(out),
            Self::Xlsx => report.write_xlsx(out),
            Self::Svg => report.write_svg(out),
            Self::Html => report.write_html(out),
        }
    }

    /// How long to allow for writing the schedule of `shop`.
    pub fn writing_time(self, shop: &Shop) -> Duration {
        let nanoseconds_an_operation = match self {
            Self::Table | Self::Digest => 300,
            Self::Json | Self::Csv | Self::Svg => 1_000,
            Self::Html => 1_500,
            Self::Xlsx => 25_000,
        };
        Duration::from_nanos(nanoseconds_an_operation * shop.operation_count() as u64)
    }
}
