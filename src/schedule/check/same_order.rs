//! `same_order`: one order of the jobs fits the starts of every stage.

use super::{Checker, Violation, ViolationKind};
use crate::schedule::common_order;
use crate::shop::Ticks;
use crate::wording::quoted;

impl Checker<'_> {
    pub(super) fn check_same_order(&mut self) {
        let shop = self.shop;
        if !shop.spec.same_order {
            return;
        }
        let mut is_ordered = vec![false; shop.jobs.len()];
        for job in common_order(shop, &|op| (self.slot)(op).filter(|_| shop.binds_order(op))) {
            is_ordered[job] = true;
        }
        let Some(circle) = self.circle(&is_ordered) else { return };
        let links = circle.iter().rev().map(|&(ahead, behind)| {
            let stage = quoted(&shop.stage_of(ahead).name);
            format!("stage {stage} starts job {} before job {}", self.job_name(ahead), self.job_name(behind))
        });
        let text = format!("the jobs keep no one order: {}", links.collect::<Vec<_>>().join(", and "));
        self.found.push(Violation::new(ViolationKind::SameOrder, text));
    }

    /// Jobs that each start behind the next somewhere, and the last behind the first, as pairs of the operation ahead
    /// and the one behind. Every job that has no place in the order starts behind another such job, so following
    /// those leads round a circle.
    fn circle(&self, is_ordered: &[bool]) -> Option<Vec<(usize, usize)>> {
        let shop = self.shop;
        let mut first_at: Vec<Option<(Ticks, usize)>> = vec![None; shop.stages.len()];
        for (op, slot) in self.placed().filter(|&(op, _)| !is_ordered[shop.ops[op].job] && shop.binds_order(op)) {
            let first = &mut first_at[shop.ops[op].stage];
            if first.is_none_or(|(start, _)| slot.start < start) {
                *first = Some((slot.start, op));
            }
        }
        let ahead_of = |op: usize| {
            let (start, ahead) = first_at[shop.ops[op].stage]?;
            (shop.binds_order(op) && start < (self.slot)(op)?.start).then_some((ahead, op))
        };
        let mut job = is_ordered.iter().position(|&is_ordered| !is_ordered)?;
        let mut path: Vec<(usize, usize)> = Vec::new();
        loop {
            if let Some(seen) = path.iter().position(|&(_, behind)| shop.ops[behind].job == job) {
                return Some(path.split_off(seen));
            }
            let link = shop.jobs[job].ops.clone().find_map(ahead_of)?;
            job = shop.ops[link.0].job;
            path.push(link);
        }
    }
}
