//! Replanning: what has started stays, and the rest becomes a shop of its own for a method to solve.

mod remainder;
mod settle;

use crate::error::{Message, Setting, message};
use crate::run::Watch;
use crate::schedule::{Placed, Resolved, Slot, fill_leaves, resolve, violations};
use crate::shop::{Shop, Ticks, Time};
use crate::wording::quoted;
use crate::{Changes, Error, Operation, Result, Schedule, ViolationKind};
use remainder::Past;
use std::collections::HashMap;

pub(crate) struct Replan<'a> {
    shop: &'a Shop,
    now: Ticks,
    /// What is left to plan.
    pub remainder: Shop,
    /// The operations that have started.
    kept: Placed,
    /// For each operation of the remainder: which of the shop's it is.
    origins: Vec<usize>,
    /// For each operation of the remainder: where the old plan had it, if that machine can still run it.
    planned: Placed,
    /// The old plan's lines that have not started, by the shop's operation.
    lines: HashMap<usize, &'a Operation>,
    removed: Vec<Operation>,
    /// The old plan, mended: the same machines and order where they still do, and new work behind it.
    pub mended: Option<Schedule>,
}

fn contradiction(now: Ticks, what: impl std::fmt::Display, help: Option<&str>) -> Error {
    let usual_help = || message!["correct the shop or the plan, or set ", Setting::Now, " before that start"];
    Error::input(format!("the shop contradicts work that had started by {}: {what}", Time(now)))
        .with_help(help.map_or_else(usual_help, Message::from))
}

impl<'a> Replan<'a> {
    pub fn new(shop: &'a Shop, plan: &'a [Operation], Time(now): Time) -> Result<Self> {
        if !(0..=crate::limits::TOTAL_TICKS).contains(&now) {
            let moment = |time| shop.date(Time(time)).unwrap_or_else(|| format!("time {}", Time(time)));
            return Err(Error::input(format!("cannot replan from {}", moment(now)))
                .with_help(format!("give a time from the shop's start ({}) to 10^12 later", moment(0))));
        }
        let jobs: HashMap<&str, usize> = shop.jobs.iter().enumerate().map(|(index, job)| (&*job.name, index)).collect();
        let stages: HashMap<&str, usize> =
            shop.stages.iter().enumerate().map(|(index, stage)| (&*stage.name, index)).collect();
        let mut started = Vec::new();
        let mut lines = HashMap::new();
        let mut removed = Vec::new();
        for line in plan {
            let job = jobs.get(&*line.job);
            match job.zip(stages.get(&*line.stage)).and_then(|(&job, &stage)| shop.op_at(job, stage)) {
                // A finished job may be taken out of the file; one that is still on a machine may not.
                _ if line.start.0 < now && (job.is_some() || line.end.0 > now) => started.push(line),
                Some(op) => {
                    if lines.insert(op, line).is_some() {
                        return Err(Error::input(format!("the plan lists {} twice", shop.describe(op)))
                            .with_help("remove one of the two"));
                    }
                }
                None => removed.push(line.clone()),
            }
        }
        let kept = check_started(shop, &started, now)?;
        let planned = resolve(shop, lines.values().copied()).0;
        let whole = Resolved::new(shop, started.iter().chain(lines.values()).copied());
        let leaves = fill_leaves(shop, &|op| whole.placed[op], &|op| whole.leave(op));
        let (remainder, origins) = remainder::of(shop, &Past { now, kept: &kept, leaves: &leaves }, &planned);
        let still_possible = |&op: &usize| whole.placed[op].filter(|slot| shop.duration(op, slot.machine).is_some());
        let planned = origins.iter().map(still_possible).collect();
        let mended = settle::mend(&remainder, &planned);
        Ok(Self { shop, now, remainder, kept, origins, planned, lines, removed, mended })
    }

    /// What the planner may not expect.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.lines.is_empty() && self.kept.iter().all(Option::is_none) && !self.removed.is_empty() {
            notes.push("The old plan has no operation in common with this shop: is it the right plan?".to_owned());
        }
        let changes_over =
            |line: &Operation| self.shop.stages.iter().any(|stage| stage.name == line.stage && stage.has_changeovers);
        if let Some(line) = self.removed.iter().rfind(|line| line.start.0 < self.now && changes_over(line)) {
            notes.push(format!(
                "Job {} ran on {} but has left the shop, so changeovers there count from the last job that is \
                 still in it. Keep a machine's last job in the file.",
                quoted(&line.job),
                quoted(&line.machine)
            ));
        }
        notes
    }

    /// A schedule of the remainder that is at least as good as `found`, and as close to the old plan as we can make it.
    pub fn settle(&self, found: Schedule, watch: Watch) -> Schedule {
        settle::settle(&self.remainder, &self.planned, self.mended.clone(), found, watch)
    }

    /// The whole shop's schedule, and how it differs from the old plan.
    pub fn join(self, rest: &Schedule) -> (Schedule, Changes) {
        let mut slots: Vec<Slot> = self.kept.iter().map(|slot| slot.unwrap_or_default()).collect();
        self.origins.iter().zip(&rest.slots).for_each(|(&op, &slot)| slots[op] = slot);
        // A shop with buffers keeps all its operations in the remainder.
        let leaves = (0..slots.len()).filter(|_| self.shop.has_buffers()).map(|op| rest.leave(op)).collect();
        let schedule = Schedule::with_leaves(self.shop, slots, leaves);
        let mut changes = Changes { now: Time(self.now), removed: self.removed, ..Changes::default() };
        for (op, new) in schedule.operations(self.shop).enumerate() {
            match self.lines.get(&op) {
                _ if self.kept[op].is_some() => changes.kept += 1,
                Some(&old) if (&old.machine, old.start) == (&new.machine, new.start) => changes.unchanged += 1,
                Some(&old) => changes.moved.push((old.clone(), new)),
                None => changes.added.push(new),
            }
        }
        (schedule, changes)
    }
}

fn check_started(shop: &Shop, started: &[&Operation], now: Ticks) -> Result<Placed> {
    let (kept, mut found) = resolve(shop, started.iter().copied());
    found.extend(violations(shop, &|op| kept[op]));
    if let Some(first) = found.first() {
        let more = if found.len() > 1 { format!(" (and {} more)", found.len() - 1) } else { String::new() };
        let help = match first.kind() {
            ViolationKind::Unknown => Some("keep a job, stage or machine in the shop until its started work has ended"),
            ViolationKind::Changeover => {
                Some("if a finished job ran between the two, put it back in the shop; else correct the changeover")
            }
            _ => None,
        };
        return Err(contradiction(now, format_args!("{first}{more}"), help));
    }
    // Whether a job and all that it comes after have started in full.
    let mut under_way = vec![false; shop.jobs.len()];
    for &index in &shop.precedence_order {
        let job = &shop.jobs[index];
        let waits_for = job
            .after
            .iter()
            .find(|&&before| !under_way[before])
            .map(|&before| format!("job {}", quoted(&shop.jobs[before].name)));
        let first_open = job.ops.clone().find(|&op| kept[op].is_none());
        under_way[index] = waits_for.is_none() && first_open.is_none();
        let Some(last_started) = job.ops.clone().rfind(|&op| kept[op].is_some()) else { continue };
        if let Some(earlier) = waits_for.or(first_open.filter(|&op| op < last_started).map(|op| shop.describe(op))) {
            return Err(contradiction(
                now,
                format_args!(
                    "{} has started, but {earlier} must come first and is still to do",
                    shop.describe(last_started)
                ),
                None,
            ));
        }
    }
    Ok(kept)
}
