//! Jobs with pinned starts and deadlines enter before the others, which could otherwise take their time.

use crate::shop::{Shop, Ticks};

/// The smaller enters first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    PinnedStart(Ticks),
    Deadline(Ticks),
    Ordinary,
}

/// Each job's own priority, or that of a job that waits for it.
pub(super) fn priorities(shop: &Shop) -> Vec<Priority> {
    let mut priorities = vec![Priority::Ordinary; shop.jobs.len()];
    for &index in shop.precedence_order.iter().rev() {
        let job = &shop.jobs[index];
        let of_pins = job.ops.clone().filter_map(|op| shop.pin(op).start).map(Priority::PinnedStart);
        let of_successors = job.successors.iter().map(|&next| priorities[next]);
        let all = of_pins.chain(job.finish_by.map(Priority::Deadline)).chain(of_successors);
        priorities[index] = all.min().unwrap_or(Priority::Ordinary);
    }
    priorities
}
