//! The independent checker. It shares no timing code with any method.

use super::check_hours::working_time;
use super::{Operation, Schedule, Slot};
use crate::shop::{FOREVER, Shop, Ticks, Time};
use crate::wording::{named_enum, quoted};
use std::collections::HashMap;
use std::fmt;

named_enum! {
    /// The rule that a [`Violation`] breaks.
    pub enum ViolationKind as "violation" {
        /// The shop has no such job, stage, machine or operation.
        Unknown = "unknown",
        /// An operation is listed twice.
        Repeated = "repeated",
        /// An operation is not listed.
        Missing = "missing",
        /// The machine may not run the job.
        Ineligible = "ineligible",
        /// The operation is longer or shorter than its time.
        Duration = "duration",
        /// The machine is off during an operation that cannot pause.
        TimeOff = "time-off",
        /// A job starts before its release, or before time 0.
        Release = "release",
        /// A job starts before one that it comes after has ended.
        Precedence = "precedence",
        /// An operation starts before its job has come from the stage before.
        StageOrder = "stage-order",
        /// A machine runs two operations at once.
        Overlap = "overlap",
        /// A machine has too little time to change over.
        Changeover = "changeover",
    }
}

/// One way in which a schedule breaks the shop's rules. It prints as a plain sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    kind: ViolationKind,
    text: String,
}

impl Violation {
    /// The rule that is broken.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A feasible schedule, or every reason why it is not one.
pub type Verdict = Result<Schedule, Vec<Violation>>;

/// A slot for each operation that a schedule lists.
pub(crate) type Placed = Vec<Option<Slot>>;

/// Checks `operations` against every rule of `shop`.
pub fn check(shop: &Shop, operations: &[Operation]) -> Verdict {
    let (placed, mut found) = resolve(shop, operations);
    for op in (0..placed.len()).filter(|&op| placed[op].is_none()) {
        found.push(Violation { kind: ViolationKind::Missing, text: format!("{} is missing", shop.describe(op)) });
    }
    found.extend(violations(shop, &|op| placed[op]));
    if found.is_empty() { Ok(Schedule::from_slots(shop, placed.into_iter().flatten().collect())) } else { Err(found) }
}

/// Matches names to the shop's operations and machines.
pub(crate) fn resolve<'a>(
    shop: &Shop,
    operations: impl IntoIterator<Item = &'a Operation>,
) -> (Placed, Vec<Violation>) {
    let jobs: HashMap<&str, usize> = shop.jobs.iter().enumerate().map(|(index, job)| (&*job.name, index)).collect();
    let stages: HashMap<&str, usize> =
        shop.stages.iter().enumerate().map(|(index, stage)| (&*stage.name, index)).collect();
    let machines: HashMap<(usize, &str), usize> =
        shop.machines.iter().enumerate().map(|(index, machine)| ((machine.stage, &*machine.name), index)).collect();
    let identify = |line: &Operation| {
        let &job = jobs.get(&*line.job).ok_or("the shop has no such job".to_owned())?;
        let &stage = stages.get(&*line.stage).ok_or("the shop has no such stage".to_owned())?;
        let op = shop.op_at(job, stage).ok_or("the job skips this stage".to_owned())?;
        let machine = machines.get(&(stage, &*line.machine));
        let &machine = machine.ok_or_else(|| format!("the stage has no machine {}", quoted(&line.machine)))?;
        if line.start.0.unsigned_abs().max(line.end.0.unsigned_abs()) > (FOREVER / 100).unsigned_abs() {
            return Err("its times lie beyond any that the shop can have".to_owned());
        }
        Ok((op, Slot { machine, start: line.start.0, end: line.end.0 }))
    };
    let (mut placed, mut found) = (vec![None; shop.ops.len()], Vec::new());
    for line in operations {
        let (kind, problem) = match identify(line) {
            Ok((op, slot)) if placed[op].is_none() => {
                placed[op] = Some(slot);
                continue;
            }
            Ok(_) => (ViolationKind::Repeated, "it is listed more than once".to_owned()),
            Err(problem) => (ViolationKind::Unknown, problem),
        };
        found.push(Violation {
            kind,
            text: format!("job {} at stage {}: {problem}", quoted(&line.job), quoted(&line.stage)),
        });
    }
    (placed, found)
}

/// The rules that the placed operations break. Operations with no slot are passed over.
pub(crate) fn violations(shop: &Shop, slot: &dyn Fn(usize) -> Option<Slot>) -> Vec<Violation> {
    let mut checker = Checker { shop, found: Vec::new() };
    let mut by_machine = vec![Vec::new(); shop.machines.len()];
    for op in 0..shop.ops.len() {
        if let Some(slot) = slot(op) {
            checker.check_length(op, slot);
            by_machine[slot.machine].push((slot.start, slot.end, op));
        }
    }
    checker.check_jobs(slot);
    for (machine, mut work) in by_machine.into_iter().enumerate() {
        work.sort_unstable();
        checker.check_machine(machine, &work);
    }
    checker.found
}

struct Checker<'a> {
    shop: &'a Shop,
    found: Vec<Violation>,
}

impl Checker<'_> {
    fn report(&mut self, kind: ViolationKind, op: usize, problem: String) {
        self.found.push(Violation { kind, text: format!("{} {problem}", self.shop.describe(op)) });
    }

    fn check_length(&mut self, op: usize, slot: Slot) {
        let shop = self.shop;
        let machine = &shop.machines[slot.machine];
        let runs = || format!("runs on {} from {} to {}", quoted(&machine.name), Time(slot.start), Time(slot.end));
        let Some(needed) = shop.stated_duration(op, slot.machine) else {
            return self.report(ViolationKind::Ineligible, op, format!("{}, but that machine may not run it", runs()));
        };
        let worked = working_time(&machine.calendar, slot.start, slot.end);
        let length = if shop.stage_of(op).resumable { worked } else { slot.end - slot.start };
        if length != needed {
            let off = Some(slot.end - slot.start - length).filter(|&off| off > 0);
            let off = off.map_or(String::new(), |off| format!(" (the machine is off for {} of that time)", Time(off)));
            let problem = format!("{}: that is {} of work{off}, but it takes {}", runs(), Time(length), Time(needed));
            self.report(ViolationKind::Duration, op, problem);
        }
        if worked < length {
            let problem = format!("{}, but the machine is off for {} of that time", runs(), Time(length - worked));
            self.report(ViolationKind::TimeOff, op, problem);
        }
    }

    fn check_jobs(&mut self, slot: &dyn Fn(usize) -> Option<Slot>) {
        let shop = self.shop;
        let mut ends = vec![0; shop.jobs.len()];
        for &index in &shop.precedence_order {
            let job = &shop.jobs[index];
            let mut last: Option<(usize, Ticks)> = None;
            for (op, slot) in job.ops.clone().filter_map(|op| Some((op, slot(op)?))) {
                let starts = || format!("starts at {}, before", Time(slot.start));
                if slot.start < job.release {
                    let limit = if job.release > 0 { "its release at" } else { "time" };
                    self.report(ViolationKind::Release, op, format!("{} {limit} {}", starts(), Time(job.release)));
                }
                if let Some((before, end)) = last {
                    let stage = shop.stage_of(before);
                    if slot.start < end + stage.transport {
                        let way = if stage.transport > 0 { "arrives by transport from" } else { "ends at" };
                        let (name, arrival) = (quoted(&stage.name), Time(end + stage.transport));
                        self.report(
                            ViolationKind::StageOrder,
                            op,
                            format!("{} it {way} stage {name} at {arrival}", starts()),
                        );
                    }
                } else {
                    for &before in job.after.iter().filter(|&&before| slot.start < ends[before]) {
                        let (name, end) = (quoted(&shop.jobs[before].name), Time(ends[before]));
                        let problem = format!("{} job {name}, which it comes after, ends at {end}", starts());
                        self.report(ViolationKind::Precedence, op, problem);
                    }
                }
                last = Some((op, slot.end));
            }
            let ready = job.after.iter().map(|&before| ends[before]).fold(job.release, Ticks::max);
            ends[index] = last.map_or(ready, |(_, end)| end);
        }
    }

    fn check_machine(&mut self, machine: usize, work: &[(Ticks, Ticks, usize)]) {
        let shop = self.shop;
        let machine = &shop.machines[machine];
        // The operation that ends last so far, so that one long operation is seen to overlap all within it.
        let mut latest: Option<(Ticks, usize)> = None;
        for &(start, end, op) in work {
            let (free, family) =
                latest.map_or((0, machine.initial.family), |(end, op)| (end, Some(shop.job_of(op).family)));
            let earlier = || {
                latest.map_or("its set-up at time 0".into(), |(_, op)| format!("job {}", quoted(&shop.job_of(op).name)))
            };
            let starts = || format!("starts on {} at {}", quoted(&machine.name), Time(start));
            let needed = machine.changeover.between(family, shop.job_of(op).family);
            if latest.is_some() && start < free {
                let problem = format!("{} and overlaps {}, which runs there until {}", starts(), earlier(), Time(free));
                self.report(ViolationKind::Overlap, op, problem);
            } else if needed > 0 && working_time(&machine.calendar, free, start) < needed {
                let (had, needed) = (Time(working_time(&machine.calendar, free, start)), Time(needed));
                let problem =
                    format!("{}, which leaves {had} for a changeover of {needed} from {}", starts(), earlier());
                self.report(ViolationKind::Changeover, op, problem);
            }
            latest = latest.max(Some((end, op)));
        }
    }
}
