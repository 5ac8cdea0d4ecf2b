//! The sheets that people work from: the jobs, and each machine's work. Both end with the jobs' details.

use super::Written;
use crate::analysis::explain::Timeline;
use crate::output::Report;
use crate::output::columns::{Column, ScheduleTable};
use crate::output::sheet::{Cell, Sheet};
use crate::shop::{Feature, ONE};
use rust_xlsxwriter::Worksheet;

pub(super) struct Lists<'a> {
    pub report: &'a Report<'a>,
    pub timeline: &'a Timeline<'a>,
    pub table: &'a ScheduleTable<'a>,
    /// The headings of the jobs' details.
    pub details: Vec<&'a str>,
}

impl Lists<'_> {
    pub fn jobs(&self) -> Written<Worksheet> {
        let Timeline { shop, schedule, .. } = self.timeline;
        let has_deadlines = shop.has(Feature::Deadlines);
        let [late_by, flow_time] = ["late by", "flow time"].map(|title| self.report.in_unit(title));
        let mut header =
            vec!["job", "family", "quantity", "weight", "release", "start", "end", "due", &late_by, &flow_time];
        header.extend(has_deadlines.then_some("finish by"));
        let numbers = 2..header.len();
        header.extend(&self.details);
        let rows = shop.jobs.iter().enumerate().map(|(index, job)| {
            let end = schedule.job_ends[index];
            let cells = [
                Cell::Text(&job.name),
                self.family(index),
                self.quantity(index),
                Cell::Number(job.weight as f64 / ONE as f64),
                Cell::Moment(job.release),
                job.ops.clone().next().map_or(Cell::Empty, |op| Cell::Moment(schedule.slots[op].start)),
                Cell::Moment(end),
                job.due.map_or(Cell::Empty, Cell::Moment),
                job.due.map_or(Cell::Empty, |_| Cell::time(job.tardiness(end))),
                Cell::time(end - job.release),
            ];
            let deadline = has_deadlines.then(|| job.finish_by.map_or(Cell::Empty, Cell::Moment));
            cells.into_iter().chain(deadline).chain(self.details_of(index))
        });
        Sheet::table(shop, "Jobs", &header, |column| !numbers.contains(&column), rows)
    }

    /// A list of the work of `machines`.
    pub fn work(&self, name: &str, machines: &[usize]) -> Written<Worksheet> {
        let timeline = self.timeline;
        let [changeover, work] = ["changeover before", "work"].map(|title| self.report.in_unit(title));
        let mut header = vec!["machine", "job", "family", "next stage", "quantity", &changeover, "start", "end", &work];
        let mut is_text: Vec<bool> = (0..header.len()).map(|column| column < 4).collect();
        let ops = || machines.iter().flat_map(|&machine| &timeline.queues[machine]).copied();
        // An oven's list has no use for the press's dies.
        let mut rules = vec![Column::LeaveDate, Column::Batch, Column::Pinned, Column::Needs, Column::Fact];
        rules.retain(|&column| ops().any(|op| self.table.has(column, op)));
        header.extend(rules.iter().map(|&column| if column == Column::LeaveDate { "leaves" } else { column.title() }));
        is_text.extend(rules.iter().map(|column| column.is_text()));
        header.extend(&self.details);
        is_text.resize(header.len(), true);
        let rows = ops().map(|op| {
            let of_rules = rules.iter().map(move |&column| self.table.field(column, op).into());
            self.operation(op).into_iter().chain(of_rules).chain(self.details_of(timeline.shop.ops[op].job))
        });
        Sheet::table(timeline.shop, name, &header, |column| is_text[column], rows)
    }

    fn operation(&self, op: usize) -> [Cell<'_>; 9] {
        let timeline = self.timeline;
        let shop = timeline.shop;
        let slot = timeline.schedule.slots[op];
        let job = shop.ops[op].job;
        let opens_its_turn = timeline.turn_of(op)[0] == op;
        [
            Cell::Text(&shop.machines[slot.machine].name),
            Cell::Text(&shop.jobs[job].name),
            self.family(job),
            if shop.is_last(op) { Cell::Empty } else { Cell::Text(&shop.stage_of(op + 1).name) },
            self.quantity(job),
            Some(timeline.changeover(op)).filter(|&time| time > 0 && opens_its_turn).map_or(Cell::Empty, Cell::time),
            Cell::Moment(slot.start),
            Cell::Moment(slot.end),
            Cell::time(timeline.work(op)),
        ]
    }

    fn family(&self, job: usize) -> Cell<'_> {
        self.timeline.shop.spec.jobs[job].family.as_deref().map_or(Cell::Empty, Cell::Text)
    }

    fn quantity(&self, job: usize) -> Cell<'_> {
        Cell::Number(self.timeline.shop.spec.jobs[job].quantity as f64 / ONE as f64)
    }

    fn details_of(&self, job: usize) -> impl Iterator<Item = Cell<'_>> {
        self.details.iter().map(move |heading| self.timeline.shop.detail(job, heading).map_or(Cell::Empty, Cell::Text))
    }
}
