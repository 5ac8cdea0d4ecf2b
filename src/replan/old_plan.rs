//! The plan that is to be replaced, matched to the shop as it is now.

use crate::schedule::{Placed, Resolved, fill_leaves};
use crate::shop::{Shop, Ticks};
use crate::{Error, Operation, Result};
use std::collections::HashMap;

pub(super) struct OldPlan<'a> {
    /// For each of the shop's operations.
    pub lines: Vec<Option<&'a Operation>>,
    /// The same, where the shop still has the machine.
    pub slots: Placed,
    /// When each job was to leave its machines. Empty without buffers.
    pub leaves: Vec<Ticks>,
    /// The lines of operations that the shop no longer has.
    pub removed: Vec<&'a Operation>,
}

/// Finds the shop's operations by name.
pub(super) struct Index<'a> {
    shop: &'a Shop,
    pub jobs: HashMap<&'a str, usize>,
    pub stages: HashMap<&'a str, usize>,
}

impl<'a> Index<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let jobs = shop.jobs.iter().map(|job| &*job.name).zip(0..).collect();
        let stages = shop.stages.iter().map(|stage| &*stage.name).zip(0..).collect();
        Self { shop, jobs, stages }
    }

    pub fn op(&self, job: &str, stage: &str) -> Option<usize> {
        self.shop.op_at(*self.jobs.get(job)?, *self.stages.get(stage)?)
    }
}

impl<'a> OldPlan<'a> {
    pub fn new(shop: &Shop, plan: &'a [Operation]) -> Result<Self> {
        let index = Index::new(shop);
        let mut lines = vec![None; shop.ops.len()];
        let mut removed = Vec::new();
        for line in plan {
            let Some(op) = index.op(&line.job, &line.stage) else {
                removed.push(line);
                continue;
            };
            if line.end < line.start {
                let [start, end] = [line.start, line.end].map(|time| shop.moment(time.0));
                return Err(Error::input(format!(
                    "in the plan, {} ends at {end}, before it starts at {start}",
                    shop.describe(op)
                ))
                .with_help("correct its line"));
            }
            if lines[op].replace(line).is_some() {
                return Err(Error::input(format!("the plan lists {} twice", shop.describe(op)))
                    .with_help("remove one of the two"));
            }
        }
        let resolved = Resolved::new(shop, lines.iter().flatten().copied());
        let leaves = fill_leaves(shop, &|op| resolved.placed[op], &|op| resolved.leave(op));
        Ok(Self { lines, slots: resolved.placed, leaves, removed })
    }

    /// The operations that were to share each batch, by its machine and start.
    pub fn batches(&self, shop: &Shop) -> HashMap<(usize, Ticks), Vec<usize>> {
        let mut batches: HashMap<_, Vec<_>> = HashMap::new();
        for (op, slot) in self.slots.iter().enumerate().filter(|&(op, _)| shop.stage_of(op).batch.is_some()) {
            if let Some(slot) = slot {
                batches.entry((slot.machine, slot.start)).or_default().push(op);
            }
        }
        batches
    }
}

/// Whether `line` lies before `now`, as far as the plan knows.
pub(super) fn has_begun(line: &Operation, now: Ticks) -> bool {
    line.start.0 < now || line.start.0 == now && line.fact.is_some()
}
