//! What a Gantt chart shows, for the SVG and the report to draw.

use super::palette::Palette;
use crate::analysis::explain::{Cause, Part, Timeline};
use crate::shop::{Calendar, Span, Ticks};

/// A shop with more machines shows only those that have work.
const IDLE_MACHINES_SHOWN_UP_TO: usize = 60;
/// More breaks than this, on a machine or on all, would be a grey blur in a huge file.
const BREAKS_A_MACHINE: usize = 5_000;
const BREAKS_IN_ALL: usize = 200_000;

pub(super) struct Chart<'a> {
    pub timeline: &'a Timeline<'a>,
    pub palette: Palette<'a>,
    /// Never 0.
    pub horizon: Ticks,
    pub rows: Vec<Row>,
    /// For each operation, whether it is on the chain that sets the makespan.
    pub critical: Vec<bool>,
    /// What is left out, in sentences.
    pub remarks: Vec<String>,
}

pub(super) struct Row {
    pub machine: usize,
    pub breaks: Vec<Span>,
}

impl<'a> Chart<'a> {
    pub fn new(timeline: &'a Timeline<'a>, chain: &[Part]) -> Self {
        let (shop, horizon) = (timeline.shop, timeline.schedule.makespan().0.max(1));
        let machines = timeline.machines_to_show(IDLE_MACHINES_SHOWN_UP_TO);
        let most = BREAKS_A_MACHINE.min(BREAKS_IN_ALL / machines.len().max(1));
        let breaks = |calendar: &Calendar| {
            Some(calendar.breaks(0, horizon).take(most + 1).collect::<Vec<_>>()).filter(|all| all.len() <= most)
        };
        let mut too_many_breaks = false;
        let rows = machines.iter().map(|&machine| {
            let breaks = breaks(&shop.machines[machine].calendar);
            too_many_breaks |= breaks.is_none();
            Row { machine, breaks: breaks.unwrap_or_default() }
        });
        let rows = rows.collect();
        let mut remarks = Vec::new();
        remarks.extend(too_many_breaks.then(|| "Time off is not drawn where there is too much of it.".to_owned()));
        remarks
            .extend((machines.len() < shop.machines.len()).then(|| "Machines with no work are left out.".to_owned()));
        let mut critical = vec![false; shop.ops.len()];
        for op in chain.iter().filter(|part| part.cause == Cause::Work).filter_map(|part| part.op) {
            critical[op] = true;
        }
        Self { timeline, palette: Palette::new(shop), horizon, rows, critical, remarks }
    }

    /// The rows of each stage.
    pub fn stages(&self) -> impl Iterator<Item = (usize, &[Row])> {
        let stage = |row: &Row| self.timeline.shop.machines[row.machine].stage;
        self.rows.chunk_by(move |a, b| stage(a) == stage(b)).map(move |rows| (stage(&rows[0]), rows))
    }

    pub fn ops(&self, row: &Row) -> &[usize] {
        &self.timeline.queues[row.machine]
    }

    /// The due date that is marked on the row of `op`, the last operation of its job, and whether it is missed.
    pub fn due(&self, op: usize) -> Option<(Ticks, bool)> {
        let job = self.timeline.shop.job_of(op);
        job.due.filter(|_| op + 1 == job.ops.end).map(|due| (due, self.timeline.schedule.slots[op].end > due))
    }
}

impl Row {
    /// What is left of `span` between the breaks.
    pub fn pieces(&self, (mut from, until): Span) -> Vec<Span> {
        let mut pieces = Vec::new();
        let later = &self.breaks[self.breaks.partition_point(|off| off.1 <= from)..];
        for off in later.iter().take_while(|off| off.0 < until) {
            pieces.push((from, off.0));
            from = off.1;
        }
        pieces.push((from, until));
        pieces.retain(|piece| piece.0 < piece.1);
        pieces
    }
}
