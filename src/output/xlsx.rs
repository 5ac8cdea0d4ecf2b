//! The schedule as a workbook.

use super::figures::Amount;
use super::sheet::{Cell, MOST_LETTERS, MOST_ROWS, Sheet, SheetNames};
use super::{Report, tables};
use crate::analysis::explain::Timeline;
use crate::shop::ONE;
use crate::wording::{grouped, quoted};
use crate::{Changes, Error, Operation, Shop};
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
        let of_shop =
            shop.stages.iter().map(|stage| &stage.name).chain(shop.machines.iter().map(|machine| &machine.name));
        let mut names = shop.jobs.iter().map(|job| &job.name).chain(families).chain(of_shop).chain([&shop.spec.name]);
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
        book.push_worksheet(self.jobs_sheet()?);
        book.push_worksheet(self.schedule_sheet()?);
        if let Some(changes) = &self.outcome.changes {
            book.push_worksheet(self.changes_sheet(changes)?);
        }
        let machines = timeline.machines_to_show(MACHINE_SHEETS);
        if machines.len() > MACHINE_SHEETS {
            book.push_worksheet(self.work_list(&timeline, "Work lists", &machines)?);
        } else {
            let mut names = SheetNames::besides(&FIXED_SHEETS);
            for machine in machines {
                book.push_worksheet(self.work_list(
                    &timeline,
                    &names.unique(&self.shop.machine_label(machine)),
                    &[machine],
                )?);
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
        sheet.header(&[shop.name(), "", "", "", ""], 1)?;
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
        for note in &self.outcome.notes {
            sheet.row([Cell::Text("note"), Cell::Remark(note)])?;
        }
        sheet.row([])?;
        sheet.header(&["stage", "machines", &self.in_unit("work"), &self.in_unit("changeovers"), "load"], 1)?;
        for (stage, load) in shop.stages.iter().zip(timeline.loads()) {
            let machines = Cell::Number(stage.machines.len() as f64);
            sheet.row([
                Cell::Text(&stage.name),
                machines,
                Cell::time(load.work),
                Cell::time(load.changeovers),
                Cell::Share(load.share()),
            ])?;
        }
        sheet.finish()
    }

    fn jobs_sheet(&self) -> Written<Worksheet> {
        let (shop, schedule) = (self.shop, &self.outcome.schedule);
        let header = [
            "job",
            "family",
            "quantity",
            "weight",
            "release",
            "start",
            "end",
            "due",
            &self.in_unit("late by"),
            &self.in_unit("flow time"),
        ];
        let rows = shop.jobs.iter().zip(&shop.spec.jobs).zip(&schedule.job_ends).map(|((job, spec), &end)| {
            [
                Cell::Text(&job.name),
                spec.family.as_deref().map_or(Cell::Empty, Cell::Text),
                Cell::Number(spec.quantity as f64 / ONE as f64),
                Cell::Number(job.weight as f64 / ONE as f64),
                Cell::Moment(job.release),
                job.ops.clone().next().map_or(Cell::Empty, |op| Cell::Moment(schedule.slots[op].start)),
                Cell::Moment(end),
                job.due.map_or(Cell::Empty, Cell::Moment),
                job.due.map_or(Cell::Empty, |_| Cell::time(job.tardiness(end))),
                Cell::time(end - job.release),
            ]
        });
        Sheet::table(shop, "Jobs", (&header, 2), rows)
    }

    fn schedule_sheet(&self) -> Written<Worksheet> {
        let (shop, header) = (self.shop, self.schedule_columns());
        let rows = self.outcome.schedule.slots.iter().enumerate().map(|(op, slot)| {
            let names = [&shop.job_of(op).name, &shop.stage_of(op).name, &shop.machines[slot.machine].name];
            let times =
                [Cell::time(slot.start), Cell::time(slot.end), Cell::Moment(slot.start), Cell::Moment(slot.end)];
            names.into_iter().map(|name| Cell::Text(name)).chain(times).take(header.len())
        });
        Sheet::table(shop, "Schedule", (header, 3), rows)
    }

    fn changes_sheet(&self, changes: &Changes) -> Written<Worksheet> {
        let header = ["job", "stage", "change", "was on", "is on", "was to start", "is to start"];
        let rows = tables::each_change(changes).map(|(change, op, places)| {
            let machines = places.map(|op| op.map_or(Cell::Empty, |op: &Operation| Cell::Text(&op.machine)));
            let starts = places.map(|op| op.map_or(Cell::Empty, |op| Cell::Moment(op.start.0)));
            [Cell::Text(&op.job), Cell::Text(&op.stage), Cell::Text(change)].into_iter().chain(machines).chain(starts)
        });
        Sheet::table(self.shop, "Changes", (&header, 5), rows)
    }

    fn work_list(&self, timeline: &Timeline, name: &str, machines: &[usize]) -> Written<Worksheet> {
        let (shop, slots) = (self.shop, &timeline.schedule.slots);
        let header = [
            "machine",
            "job",
            "family",
            "next stage",
            "quantity",
            &self.in_unit("changeover before"),
            "start",
            "end",
            &self.in_unit("work"),
        ];
        let rows = machines.iter().flat_map(|&machine| &timeline.queues[machine]).map(|&op| {
            let (job, spec) = (shop.job_of(op), &shop.spec.jobs[shop.ops[op].job]);
            [
                Cell::Text(&shop.machines[slots[op].machine].name),
                Cell::Text(&job.name),
                spec.family.as_deref().map_or(Cell::Empty, Cell::Text),
                if op + 1 < job.ops.end { Cell::Text(&shop.stage_of(op + 1).name) } else { Cell::Empty },
                Cell::Number(spec.quantity as f64 / ONE as f64),
                Some(timeline.changeover(op)).filter(|&time| time > 0).map_or(Cell::Empty, Cell::time),
                Cell::Moment(slots[op].start),
                Cell::Moment(slots[op].end),
                Cell::time(timeline.work(op)),
            ]
        });
        Sheet::table(shop, name, (&header, 4), rows)
    }
}
