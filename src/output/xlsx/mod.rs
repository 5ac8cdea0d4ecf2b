//! The schedule as a workbook.

mod lists;

use super::columns::{Column, ScheduleTable};
use super::figures::Amount;
use super::sheet::{Cell, MOST_LETTERS, MOST_ROWS, Sheet, SheetNames};
use super::{Report, tables};
use crate::analysis::explain::Timeline;
use crate::wording::{grouped, quoted};
use crate::{Changes, Error, Operation, Shop};
use lists::Lists;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, Worksheet, XlsxError};
use std::io::{self, Write};

/// With more machines at work than this, their lists share one sheet.
const MACHINE_SHEETS: usize = 200;
const FIXED_SHEETS: [&str; 5] = ["Summary", "Jobs", "Schedule", "Changes", "Work lists"];

type Written<T> = Result<T, XlsxError>;

impl Report<'_> {
    /// Fails where a workbook cannot hold a schedule of `shop`. Ask before a long run.
    pub fn check_workbook_size(shop: &Shop) -> crate::Result<()> {
        let families = shop.spec.jobs.iter().filter_map(|job| job.family.as_ref());
        let details = shop.spec.jobs.iter().flat_map(|job| &job.details).map(|(_, text)| text);
        let of_shop =
            shop.stages.iter().map(|stage| &stage.name).chain(shop.machines.iter().map(|machine| &machine.name));
        let mut names = shop
            .jobs
            .iter()
            .map(|job| &job.name)
            .chain(families)
            .chain(of_shop)
            .chain([&shop.spec.name])
            .chain(shop.pools.iter().map(|pool| &pool.name))
            .chain(details);
        let problem = if shop.ops.len() > MOST_ROWS {
            let (rows, operations) = (grouped(MOST_ROWS as u64), grouped(shop.ops.len() as u64));
            format!("a workbook's sheet holds {rows} rows, and the shop has {operations} operations")
        } else if let Some(name) = names.find(|name| name.encode_utf16().count() > MOST_LETTERS) {
            format!(
                "a workbook's cell holds {} letters, and the name {} has more",
                grouped(MOST_LETTERS as u64),
                quoted(name)
            )
        } else {
            return Ok(());
        };
        Err(Error::input(problem).with_help("write the schedule as .csv or .json"))
    }

    /// Writes a workbook with a summary, the jobs, the schedule and a work list for each machine.
    pub fn write_xlsx(&self, out: &mut dyn Write) -> io::Result<()> {
        Self::check_workbook_size(self.shop).map_err(io::Error::other)?;
        out.write_all(&self.workbook().map_err(io::Error::other)?)
    }

    fn workbook(&self) -> Written<Vec<u8>> {
        let timeline = Timeline::new(self.shop, &self.outcome.schedule);
        let mut book = Workbook::new();
        // A fixed date, so that equal runs write equal files.
        book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?));
        book.push_worksheet(self.summary_sheet(&timeline)?);
        let table = ScheduleTable::to_fill_in(self.shop, &self.outcome.schedule);
        let lists = Lists { report: self, timeline: &timeline, table: &table, details: self.shop.detail_headings() };
        book.push_worksheet(lists.jobs()?);
        book.push_worksheet(self.schedule_sheet(&table)?);
        if let Some(changes) = &self.outcome.changes {
            book.push_worksheet(self.changes_sheet(changes)?);
        }
        let mut names = SheetNames::besides(&FIXED_SHEETS);
        if !self.shop.pools.is_empty() {
            book.push_worksheet(self.pools_sheet(&timeline, &names.unique("Pools"))?);
        }
        let machines = timeline.machines_to_show(MACHINE_SHEETS);
        if machines.len() > MACHINE_SHEETS {
            book.push_worksheet(lists.work("Work lists", &machines)?);
        } else {
            for machine in machines {
                book.push_worksheet(lists.work(&names.unique(&self.shop.machine_label(machine)), &[machine])?);
            }
        }
        book.save_to_buffer()
    }

    fn in_unit(&self, title: &str) -> String {
        self.shop.unit().map_or(title.to_owned(), |unit| format!("{title} ({unit})"))
    }

    fn summary_sheet(&self, timeline: &Timeline) -> Written<Worksheet> {
        let shop = self.shop;
        let mut sheet = Sheet::new(shop, "Summary")?;
        sheet.header(&[shop.name(), "", "", "", ""], first(1))?;
        for figure in self.key_figures().into_iter().chain(self.run_figures()) {
            let (value, unit) = match figure.amount {
                Amount::Number(value, unit) => (Cell::Number(value.as_f64()), unit),
                Amount::Count(count) => (Cell::Number(count as f64), ""),
                Amount::Share(share) => (Cell::Share(share), ""),
                Amount::Word(word) => (Cell::Word(word), ""),
            };
            let remark: Vec<&str> = [unit, &figure.remark].into_iter().filter(|text| !text.is_empty()).collect();
            sheet.row([Cell::Text(&figure.label), value, Cell::Remark(&remark.join("; "))])?;
        }
        let stability = self.outcome.changes.as_ref().and_then(|changes| self.stability_text(changes));
        for note in self.outcome.notes.iter().chain(&stability) {
            sheet.row([Cell::Text("note"), Cell::Remark(note)])?;
        }
        sheet.row([])?;
        self.write_loads(&mut sheet, timeline)?;
        sheet.finish()
    }

    fn write_loads(&self, sheet: &mut Sheet, timeline: &Timeline) -> Written<()> {
        let shop = self.shop;
        let [work, changeovers, blocked] = ["work", "changeovers", "blocked"].map(|title| self.in_unit(title));
        let mut header = vec!["stage", "machines", &work, &changeovers, "load"];
        header.extend(shop.has_buffers().then_some(&*blocked));
        sheet.header(&header, first(1))?;
        for (stage, load) in shop.stages.iter().zip(timeline.loads()) {
            let cells = [
                Cell::Text(&stage.name),
                Cell::Number(stage.machines.len() as f64),
                Cell::time(load.work),
                Cell::time(load.changeovers),
                Cell::Share(load.share()),
                Cell::time(load.blocked),
            ];
            sheet.row(cells.into_iter().take(header.len()))?;
        }
        if !shop.pools.is_empty() {
            sheet.row([])?;
            sheet.header(&["pool", "size", "most in use", "load"], first(1))?;
        }
        shop.pools.iter().zip(timeline.pool_loads()).try_for_each(|(pool, load)| {
            let [size, peak] = [pool.size.into(), load.peak as f64].map(Cell::Number);
            sheet.row([Cell::Text(&pool.name), size, peak, Cell::Share(load.share)])
        })
    }

    fn schedule_sheet(&self, table: &ScheduleTable) -> Written<Worksheet> {
        /// The job and the stage.
        const NAMING_COLUMNS: u16 = 2;
        let slots = &self.outcome.schedule.slots;
        let mut ops: Vec<usize> = (0..slots.len()).collect();
        ops.sort_by_key(|&op| (slots[op].start, slots[op].machine));
        let mut sheet = Sheet::new(self.shop, "Schedule")?;
        for (index, column) in table.columns.iter().enumerate().filter(|(_, it)| Column::TO_FILL_IN.contains(it)) {
            let is_moment = matches!(column, Column::ActualStart | Column::ActualEnd | Column::PinStart);
            sheet.invite(index, is_moment && self.shop.has_dates())?;
        }
        sheet.filtered(&table.header(), ops.iter().map(|&op| table.row(op).map(Cell::from)), NAMING_COLUMNS)
    }

    fn pools_sheet(&self, timeline: &Timeline, name: &str) -> Written<Worksheet> {
        let header = ["pool", "from", "until", "in use", "size"];
        let rows = self.shop.pools.iter().zip(&timeline.pools).flat_map(|(pool, usage)| {
            usage.spans().map(|((from, until), units)| {
                let [units, size] = [units as f64, pool.size.into()].map(Cell::Number);
                [Cell::Text(&pool.name), Cell::Moment(from), Cell::Moment(until), units, size]
            })
        });
        Sheet::table(self.shop, name, &header, first(1), rows)
    }

    fn changes_sheet(&self, changes: &Changes) -> Written<Worksheet> {
        let header = ["job", "stage", "change", "was on", "is on", "was to start", "is to start"];
        let rows = tables::each_change(changes).map(|(change, op, places)| {
            let machines = places.map(|op| op.map_or(Cell::Empty, |op: &Operation| Cell::Text(&op.machine)));
            let starts = places.map(|op| op.map_or(Cell::Empty, |op| Cell::Moment(op.start.0)));
            [Cell::Text(&op.job), Cell::Text(&op.stage), Cell::Text(change)].into_iter().chain(machines).chain(starts)
        });
        Sheet::table(self.shop, "Changes", &header, first(5), rows)
    }
}

/// For a table whose first so many columns are names.
fn first(count: usize) -> impl Fn(usize) -> bool {
    move |column| column < count
}
