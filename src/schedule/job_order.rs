//! Orders of the jobs that a schedule suggests.

use super::{Schedule, Slot};
use crate::shop::{Shop, Ticks};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// One stage's jobs by start, and how far they have been put in order.
struct Line {
    starts: Vec<(Ticks, usize)>,
    /// Those before this position have no unordered job that starts before them.
    offered: usize,
    ordered: usize,
}

/// Puts jobs in an order in which every stage starts them, as far as that goes. Equal starts fit any order.
/// The jobs that are left out overtake each other, or start behind some that do. Operations with no slot do not count.
pub(crate) fn common_order(shop: &Shop, slot: &dyn Fn(usize) -> Option<Slot>) -> Vec<usize> {
    let starts_of =
        |job: usize| shop.jobs[job].ops.clone().filter_map(|op| Some((shop.ops[op].stage, slot(op)?.start)));
    let mut lines: Vec<Line> =
        shop.stages.iter().map(|_| Line { starts: Vec::new(), offered: 0, ordered: 0 }).collect();
    let mut stages_to_go = vec![0_usize; shop.jobs.len()];
    for (job, to_go) in stages_to_go.iter_mut().enumerate() {
        for (stage, start) in starts_of(job) {
            lines[stage].starts.push((start, job));
            *to_go += 1;
        }
    }
    let by_first_start = |job: usize| Reverse((starts_of(job).next().map(|(_, start)| start), job));
    let mut free: BinaryHeap<_> =
        (0..shop.jobs.len()).filter(|&job| stages_to_go[job] == 0).map(by_first_start).collect();
    let mut offer_next = |line: &mut Line, free: &mut BinaryHeap<_>| {
        let rest = &line.starts[line.offered..];
        for &(_, job) in rest.iter().take_while(|(start, _)| *start == rest[0].0) {
            line.offered += 1;
            stages_to_go[job] -= 1;
            if stages_to_go[job] == 0 {
                free.push(by_first_start(job));
            }
        }
    };
    for line in &mut lines {
        line.starts.sort_unstable();
        offer_next(line, &mut free);
    }
    let mut order = Vec::with_capacity(shop.jobs.len());
    while let Some(Reverse((_, job))) = free.pop() {
        order.push(job);
        for (stage, _) in starts_of(job) {
            let line = &mut lines[stage];
            line.ordered += 1;
            if line.ordered == line.offered {
                offer_next(line, &mut free);
            }
        }
    }
    order
}

impl Schedule {
    /// The jobs by the middle of their time in the shop, each after those that it comes after.
    pub(crate) fn jobs_by_midpoint(&self, shop: &Shop) -> Vec<usize> {
        let first_start = |job: usize| shop.jobs[job].ops.clone().next().map_or(0, |op| self.slots[op].start);
        let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
        order.sort_by_key(|&job| first_start(job) + self.job_ends[job]);
        shop.respecting_precedence(&order)
    }
}
