//! The schedule as CSV.

use super::columns::{Field, ScheduleTable};
use super::{Report, safe_cell};
use crate::input::beside_schedule;
use crate::shop::Time;
use std::fmt::Write as _;
use std::io::{self, Write};

impl Report<'_> {
    /// Writes one row an operation: job, stage, machine, start and end, and then the dates and the rules of the line
    /// that the shop has, and the details of the job.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        // The csv crate's own conversion would hide the kind of the error, such as a closed pipe.
        self.write_records(&mut csv::Writer::from_writer(out)).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    fn write_records(&self, writer: &mut csv::Writer<&mut dyn Write>) -> csv::Result<()> {
        let table = ScheduleTable::new(self.shop, &self.outcome.schedule);
        let details = self.shop.detail_headings();
        let titles = details.iter().map(|heading| safe_cell(&beside_schedule(heading, &table.header())).into_owned());
        writer.write_record(table.header().into_iter().map(str::to_owned).chain(titles))?;
        let mut number = String::new();
        for op in 0..self.shop.ops.len() {
            for field in table.row(op) {
                match field {
                    Field::Empty => writer.write_field(""),
                    Field::Text(text) => writer.write_field(safe_cell(&text).as_bytes()),
                    Field::Count(count) => writer.write_field(count.to_string()),
                    Field::Date(time) => writer.write_field(self.shop.date(Time(time)).unwrap_or_default()),
                    Field::Time(time) => {
                        number.clear();
                        write!(number, "{}", Time(time)).map_err(io::Error::other)?;
                        writer.write_field(&number)
                    }
                }?;
            }
            for heading in &details {
                writer.write_field(
                    safe_cell(self.shop.detail(self.shop.ops[op].job, heading).unwrap_or_default()).as_bytes(),
                )?;
            }
            writer.write_record(None::<&[u8]>)?;
        }
        Ok(writer.flush()?)
    }
}
