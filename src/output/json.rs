//! The schedule as JSON.

use super::Report;
use super::json_writer::{Document, OrNull, Record, Text};
use crate::shop::Time;
use crate::{Changes, Operation, Schedule, Shop, Stats, Status, Value};
use std::io::{self, Write};

impl Report<'_> {
    /// Writes the result with one operation a line. Only `stats` differs between two equal runs.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, outcome) = (self.shop, self.outcome);
        Document::write(out, shop.name(), |json| {
            json.field("method", Text(outcome.method.name()))?;
            write_quality(json, shop, &outcome.schedule, outcome.status(), outcome.lower_bound)?;
            json.field("stage_bound", outcome.stage_bound)?;
            json.field("proof", OrNull(outcome.proof.map(|proof| Text(proof.name()))))?;
            json.field("cut_short", OrNull(outcome.cut_short.map(|reason| Text(reason.name()))))?;
            json.field("unit", OrNull(shop.unit().map(|unit| Text(unit.name()))))?;
            for (key, time) in [("start_date", Time(0)), ("end_date", outcome.makespan())] {
                shop.date(time).map_or(Ok(()), |date| json.field(key, Text(&date)))?;
            }
            json.list("notes", outcome.notes.iter().map(|note| Text(note)))?;
            let operations = outcome.schedule.slots.iter().enumerate().map(|(op, slot)| {
                let job = of_job(&shop.job_of(op).name, &shop.stage_of(op).name);
                placed(job, shop, &shop.machines[slot.machine].name, Time(slot.start), Time(slot.end))
            });
            json.list("operations", operations)?;
            json.list("jobs", jobs(shop, &outcome.schedule))?;
            if let Some(changes) = &outcome.changes {
                json.object("changes", |json| write_changes(json, shop, changes))?;
            }
            json.field("stats", stats(&outcome.stats))
        })
    }
}

/// How good a schedule is.
pub(super) fn write_quality(
    json: &mut Document,
    shop: &Shop,
    schedule: &Schedule,
    status: Status,
    bound: Value,
) -> io::Result<()> {
    json.field("status", Text(status.name()))?;
    json.field("makespan", schedule.makespan())?;
    json.field("objective", Record::new().text("name", shop.objective().name()).field("value", schedule.value()))?;
    json.field("lower_bound", bound)?;
    json.field("gap", OrNull(schedule.value().gap_to(bound)))
}

fn of_job(job: &str, stage: &str) -> Record {
    Record::new().text("job", job).text("stage", stage)
}

fn placed(record: Record, shop: &Shop, machine: &str, start: Time, end: Time) -> Record {
    let record = record.text("machine", machine).field("start", start).field("end", end);
    record.optional_text("start_date", shop.date(start)).optional_text("end_date", shop.date(end))
}

fn jobs(shop: &Shop, schedule: &Schedule) -> impl Iterator<Item = Record> {
    shop.jobs.iter().zip(schedule.job_ends()).map(|(job, end)| {
        Record::new()
            .text("job", &job.name)
            .field("end", end)
            .optional_text("end_date", shop.date(end))
            .field("flow_time", Time(end.0 - job.release))
            .optional("due", job.due())
            .optional("tardiness", job.due.map(|_| Time(job.tardiness(end.0))))
    })
}

fn write_changes(json: &mut Document, shop: &Shop, changes: &Changes) -> io::Result<()> {
    let place = |record, op: &Operation| placed(record, shop, &op.machine, op.start, op.end);
    let whole = |op: &Operation| place(of_job(&op.job, &op.stage), op);
    json.field("now", changes.now)?;
    json.field("kept", changes.kept)?;
    json.field("unchanged", changes.unchanged)?;
    json.list("moved", changes.moved.iter().map(|(was, is)| whole(is).field("was", place(Record::new(), was))))?;
    json.list("added", changes.added.iter().map(whole))?;
    json.list("removed", changes.removed.iter().map(whole))
}

fn stats(stats: &Stats) -> Record {
    let to_microseconds = |seconds: f64| (seconds * 1e6).round() / 1e6;
    Record::new()
        .field("seconds", to_microseconds(stats.seconds))
        .field("mip_solves", stats.mip_solves)
        .field("validated", stats.validated)
        .field("disagreements", stats.disagreements)
        .field("solver_seconds", to_microseconds(stats.solver_seconds))
        .field("rounds", stats.rounds)
        .field("placed_after_cut", stats.placed_after_cut)
        .field("iterations", stats.iterations)
        .optional_text("backend", stats.backend.as_ref())
        .optional_text("rule", stats.rule.as_ref())
}
