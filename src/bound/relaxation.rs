//! The shop made easier: every job alone, every machine as fast as the fastest, and no changeovers.

use super::RESTRICTIONS;
use super::bottleneck::Task;
use crate::shop::{Feature, Features, Previous, Shop, Span, Ticks};

/// In a batch an operation takes its own time or longer, so heads and tails hold.
pub(super) const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// Pairs of an operation and a machine that are tried for the heads. Wider stages are taken to have no breaks.
const EFFORT: usize = 2_000_000;
/// A stage of so many machines is tried in a shop of any size.
const FEW_MACHINES: usize = 8;

pub(crate) struct Relaxation {
    /// No operation starts earlier.
    pub heads: Vec<Ticks>,
    /// No operation ends earlier.
    pub ends: Vec<Ticks>,
    /// From the end of an operation to the end of its job takes at least this.
    pub tails: Vec<Ticks>,
    /// No job ends earlier.
    pub job_ends: Vec<Ticks>,
    /// From the end of a job to the end of all its successors takes at least this.
    pub after_job: Vec<Ticks>,
    pub by_stage: Vec<Vec<usize>>,
}

impl Relaxation {
    pub fn new(shop: &Shop) -> Self {
        let mut relaxation = Self {
            heads: vec![0; shop.ops.len()],
            ends: vec![0; shop.ops.len()],
            tails: vec![0; shop.ops.len()],
            job_ends: vec![0; shop.jobs.len()],
            after_job: vec![0; shop.jobs.len()],
            by_stage: shop.ops_by_stage(),
        };
        relaxation.find_heads(shop);
        relaxation.find_tails(shop);
        relaxation
    }

    fn find_heads(&mut self, shop: &Shop) {
        let most_machines = (EFFORT / shop.ops.len().max(1)).max(FEW_MACHINES);
        for &job in &shop.precedence_order {
            let mut arrival = shop.job_ready(job, &self.job_ends);
            for op in shop.jobs[job].ops.clone() {
                let (start, end) = unhindered(shop, op, arrival.max(shop.not_before(op)), most_machines);
                self.heads[op] = start;
                self.ends[op] = end;
                arrival = end + shop.transport_after(op);
            }
            self.job_ends[job] = arrival;
        }
    }

    fn find_tails(&mut self, shop: &Shop) {
        for &job in shop.precedence_order.iter().rev() {
            let mut rest = 0;
            for op in shop.jobs[job].ops.clone().rev() {
                self.tails[op] = rest + shop.transport_after(op);
                rest = self.tails[op] + shop.ops[op].time;
            }
            for &before in &shop.jobs[job].after {
                self.after_job[before] = self.after_job[before].max(rest + self.after_job[job]);
            }
        }
    }

    pub(super) fn task(&self, shop: &Shop, op: usize) -> Task {
        Task { job: shop.ops[op].job, head: self.heads[op], time: shop.ops[op].time, tail: self.tails[op] }
    }

    /// The least head and the least full tail of `ops`, and 0 where there are none.
    pub(super) fn least_head_and_tail(&self, shop: &Shop, ops: impl IntoIterator<Item = usize>) -> (Ticks, Ticks) {
        let of_ops = ops.into_iter().map(|op| (self.heads[op], self.full_tail(shop, op)));
        of_ops.reduce(least_of_each).unwrap_or_default()
    }

    /// Each operation's earliest start and latest end, if all must end by `makespan`.
    pub fn windows(&self, shop: &Shop, makespan: Ticks) -> Vec<Span> {
        (0..shop.ops.len()).map(|op| (self.heads[op], makespan - self.full_tail(shop, op))).collect()
    }

    /// From the end of `op` to the end of the schedule takes at least this.
    pub fn full_tail(&self, shop: &Shop, op: usize) -> Ticks {
        self.tails[op] + self.after_job[shop.ops[op].job]
    }
}

/// The earliest start, and the earliest end, of `op` on any machine of an empty shop.
fn unhindered(shop: &Shop, op: usize, ready: Ticks, most_machines: usize) -> Span {
    let stage = shop.stage_of(op);
    let at_once = (ready, ready + shop.ops[op].time);
    let machines = shop.pin(op).machine.map_or(stage.machines.clone(), |machine| machine..machine + 1);
    if stage.always_ready || machines.len() > most_machines {
        return at_once;
    }
    let idle = |machine: usize| Previous { family: None, ..shop.machines[machine].initial };
    machines
        .filter_map(|machine| shop.earliest(op, machine, idle(machine), ready))
        .reduce(least_of_each)
        .unwrap_or(at_once)
}

fn least_of_each(a: (Ticks, Ticks), b: (Ticks, Ticks)) -> (Ticks, Ticks) {
    (a.0.min(b.0), a.1.min(b.1))
}
