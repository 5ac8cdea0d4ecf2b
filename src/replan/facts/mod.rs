//! What has started, from the reports and the old plan together. A report wins over the plan, and both over the shop.

mod assumed;
mod forecast;
mod notes;
mod reports;

pub(super) use notes::{Note, Notes};

use super::old_plan::OldPlan;
use crate::schedule::{Slot, Started};
use crate::shop::{Shop, Ticks, Time};
use crate::{Actual, Fact, Reported, Result, State};
use forecast::forecast;
use reports::{End, Report, Reports};
use std::collections::HashMap;

/// Work that downtime has hit, and that must start again.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub op: usize,
    pub machine: usize,
    pub start: Ticks,
}

/// The operations that have been settled so far.
struct Record<'a> {
    shop: &'a Shop,
    old: &'a OldPlan<'a>,
    now: Ticks,
    planned_batches: HashMap<(usize, Ticks), Vec<usize>>,
    started: Vec<Option<Started>>,
    abandoned: Vec<Attempt>,
    notes: &'a mut Notes,
}

/// Of two lists of `actuals` that report the same operation, the later counts.
pub(super) fn started(
    shop: &Shop,
    old: &OldPlan,
    actuals: [&[Actual]; 2],
    now: Ticks,
    notes: &mut Notes,
) -> Result<(Vec<Option<Started>>, Vec<Attempt>)> {
    let reports = Reports::gather(shop, old, actuals, now)?;
    let started = vec![None; shop.ops.len()];
    let mut record =
        Record { shop, old, now, planned_batches: old.batches(shop), started, abandoned: Vec::new(), notes };
    for (op, report) in reports.started() {
        record.started[op] = record.reported(op, report);
    }
    record.end_batches_together();
    assumed::add(&mut record, &reports)?;
    Ok((record.started, record.abandoned))
}

impl Record<'_> {
    /// `None` where it must start again.
    fn reported(&mut self, op: usize, report: &Report) -> Option<Started> {
        let Report { machine, start, .. } = *report;
        let ending = |end, state, reported| Started {
            slot: Slot { machine, start, end },
            leave: None,
            fact: Fact { state, reported: Some(reported), work: None },
        };
        let (work, is_still_running) = match report.end {
            End::At(end) => return Some(ending(end, State::Done, Reported::StartAndEnd)),
            End::Assumed(end) => return Some(ending(end.min(report.ends_by), State::Done, Reported::Start)),
            End::After(remaining) => {
                (Some(self.shop.calendar(op, machine).work_between(start, self.now) + remaining), true)
            }
            End::Open { work, is_new } => (work, is_new),
        };
        let expected = self.forecast(op, machine, start, work);
        if report.ends_by <= self.now {
            let end = expected.map_or(report.ends_by, |end| end.min(report.ends_by));
            return Some(ending(end, State::Done, Reported::Start));
        }
        let Some(end) = expected else {
            self.abandon(Attempt { op, machine, start });
            return None;
        };
        if end <= self.now && !is_still_running {
            return Some(ending(end, State::Done, Reported::Start));
        }
        if end <= self.now && !matches!(report.end, End::After(_)) {
            self.notes.add(Note::Overdue, op);
        }
        let mut running = ending(end.max(self.now), State::Running, Reported::Start);
        running.fact.work = work.map(Time);
        self.note_pause(op, running.slot);
        Some(running)
    }

    fn abandon(&mut self, attempt: Attempt) {
        self.notes.add(Note::StartsAgain, attempt.op);
        self.abandoned.push(attempt);
    }

    /// When `op` ends, if it takes `work`, or else its usual time. `None` where it must start again.
    fn forecast(&self, op: usize, machine: usize, start: Ticks, work: Option<Ticks>) -> Option<Ticks> {
        let shop = self.shop;
        let mates = self.planned_mates(op);
        let calendar = shop.batch_calendar(mates.iter().copied(), machine);
        // Who says how much work is left has allowed for the downtime so far.
        let exposed_from = if work.is_some() { self.now } else { start };
        let work = work.unwrap_or_else(|| self.usual_work(op, machine));
        forecast(&calendar, shop.stage_of(op).resumable, start, work, exposed_from)
    }

    fn usual_work(&self, op: usize, machine: usize) -> Ticks {
        let time = |op: usize| self.shop.stated_duration(op, machine).unwrap_or(self.shop.ops[op].time);
        self.planned_mates(op).into_iter().map(time).max().unwrap_or_default()
    }

    /// `op`, and the operations that were to share its batch.
    fn planned_mates(&self, op: usize) -> Vec<usize> {
        let batch = self.old.slots[op].and_then(|slot| self.planned_batches.get(&(slot.machine, slot.start)));
        batch.cloned().unwrap_or_else(|| vec![op])
    }

    fn note_pause(&mut self, op: usize, slot: Slot) {
        let work_left = self.shop.calendar(op, slot.machine).work_between(self.now, slot.end);
        if !self.shop.stage_of(op).resumable && work_left < slot.end - self.now {
            self.notes.add(Note::Pauses, op);
        }
    }

    fn end_batches_together(&mut self) {
        let shop = self.shop;
        let is_running = |op: usize, it: &Started| it.fact.state == State::Running && shop.stage_of(op).batch.is_some();
        let in_batches = self.started.iter_mut().enumerate();
        let mut running: Vec<&mut Started> =
            in_batches.filter_map(|(op, started)| started.as_mut().filter(|it| is_running(op, it))).collect();
        running.sort_by_key(|it| (it.slot.machine, it.slot.start, it.slot.end));
        for batch in running.chunk_by_mut(|a, b| (a.slot.machine, a.slot.start) == (b.slot.machine, b.slot.start)) {
            let end = batch[batch.len() - 1].slot.end;
            batch.iter_mut().for_each(|started| started.slot.end = end);
        }
    }
}
