//! Matches the names in a schedule to the shop's operations and machines.

use super::{Placed, Violation, ViolationKind};
use crate::schedule::{Operation, Slot};
use crate::shop::{FOREVER, Shop, Ticks};
use crate::wording::quoted;
use std::collections::HashMap;

/// Beyond any time of a shop, and far enough from overflow for sums of a few.
const LATEST: u64 = (FOREVER / 100).unsigned_abs();

/// A schedule's lines, by the shop's operation.
pub(crate) struct Resolved<'a> {
    pub placed: Placed,
    /// Empty where no stage has a buffer.
    leaves: Vec<Option<Ticks>>,
    /// The lines that are facts or have pins, with their operations.
    pub(super) marked: Vec<(usize, &'a Operation)>,
    /// The lines that name no operation of the shop, or one that is already placed.
    pub violations: Vec<Violation>,
}

struct Names<'a> {
    shop: &'a Shop,
    jobs: HashMap<&'a str, usize>,
    stages: HashMap<&'a str, usize>,
    machines: HashMap<(usize, &'a str), usize>,
}

/// The slots of `operations`, and the lines that have none.
pub(crate) fn resolve<'a>(
    shop: &Shop,
    operations: impl IntoIterator<Item = &'a Operation>,
) -> (Placed, Vec<Violation>) {
    let Resolved { placed, violations, .. } = Resolved::new(shop, operations);
    (placed, violations)
}

impl<'a> Resolved<'a> {
    pub fn new(shop: &Shop, operations: impl IntoIterator<Item = &'a Operation>) -> Self {
        let names = Names::new(shop);
        let has_a_buffer = shop.stages.iter().any(|stage| stage.buffer.is_some());
        let mut resolved = Self {
            placed: vec![None; shop.ops.len()],
            leaves: vec![None; if has_a_buffer { shop.ops.len() } else { 0 }],
            marked: Vec::new(),
            violations: Vec::new(),
        };
        for line in operations {
            if let Err((kind, problem)) = resolved.place(line, &names) {
                let text = format!("job {} at stage {}: {problem}", quoted(&line.job), quoted(&line.stage));
                resolved.violations.push(Violation::new(kind, text));
            }
        }
        resolved
    }

    /// The leave that the schedule gives for `op`. At a stage without a buffer it has none.
    pub fn leave(&self, op: usize) -> Option<Ticks> {
        self.leaves.get(op).copied().flatten()
    }

    fn place(&mut self, line: &'a Operation, names: &Names) -> Result<(), (ViolationKind, String)> {
        let (op, machine) = names.identify(line).map_err(|problem| (ViolationKind::Unknown, problem))?;
        let leave = line.leave.filter(|_| names.shop.stage_of(op).buffer.is_some());
        if [line.start, line.end].iter().chain(&leave).any(|time| time.0.unsigned_abs() > LATEST) {
            return Err((ViolationKind::Unknown, "its times lie beyond any that the shop can have".to_owned()));
        }
        if self.placed[op].is_some() {
            return Err((ViolationKind::Repeated, "it is listed more than once".to_owned()));
        }
        self.placed[op] = Some(Slot { machine, start: line.start.0, end: line.end.0 });
        self.marked.extend(line.is_marked().then_some((op, line)));
        if let Some(leave) = leave {
            self.leaves[op] = Some(leave.0);
        }
        Ok(())
    }
}

impl<'a> Names<'a> {
    fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            jobs: shop.jobs.iter().map(|job| &*job.name).zip(0..).collect(),
            stages: shop.stages.iter().map(|stage| &*stage.name).zip(0..).collect(),
            machines: shop.machines.iter().map(|machine| (machine.stage, &*machine.name)).zip(0..).collect(),
        }
    }

    /// The operation and the machine of `line`.
    fn identify(&self, line: &Operation) -> Result<(usize, usize), String> {
        let &job = self.jobs.get(&*line.job).ok_or("the shop has no such job")?;
        let &stage = self.stages.get(&*line.stage).ok_or("the shop has no such stage")?;
        let op = self.shop.op_at(job, stage).ok_or("the job skips this stage")?;
        let machine = self.machines.get(&(stage, &*line.machine));
        let &machine = machine.ok_or_else(|| format!("the stage has no machine {}", quoted(&line.machine)))?;
        Ok((op, machine))
    }
}
