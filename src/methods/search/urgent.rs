//! The operations that a deadline or a pinned start depends on, in the order in which their time runs out.

use crate::shop::{FOREVER, Shop, Ticks};

/// How the urgent operations of different jobs are ordered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Interleaving {
    /// Job by job. Waiting limits and blocking never stand in the way of this.
    ByJob,
    /// Operation by operation, which keeps pins that let jobs overtake each other.
    ByOperation,
}

/// Each comes after all that it waits for.
pub(super) fn operations(shop: &Shop, interleaving: Interleaving) -> Vec<usize> {
    let latest_starts = latest_starts(shop);
    let mut keyed = Vec::new();
    let mut job_keys = vec![Ticks::MIN; shop.jobs.len()];
    for &index in &shop.precedence_order {
        let job = &shop.jobs[index];
        let mut key = job.after.iter().map(|&before| job_keys[before]).max().unwrap_or(Ticks::MIN);
        let open = job.ops.clone().filter(|&op| !shop.pin(op).has_started);
        let first_start = open.clone().next().map_or(FOREVER, |op| latest_starts[op]);
        if first_start < FOREVER {
            key = key.max(first_start);
            for op in open {
                if interleaving == Interleaving::ByOperation {
                    // An operation that nothing pins goes by its end, so that it yields to pins that it would overlap.
                    let own = shop.pin(op).start.unwrap_or(key + shop.ops[op].time);
                    key = key.max(own.min(latest_starts[op]));
                }
                keyed.push((key, op));
            }
        }
        job_keys[index] = key;
    }
    keyed.sort_by_key(|&(key, _)| key);
    keyed.into_iter().map(|(_, op)| op).collect()
}

/// When each operation must start at the latest, in an empty shop that never rests. [`FOREVER`] where nothing says.
fn latest_starts(shop: &Shop) -> Vec<Ticks> {
    let mut latest_starts = vec![FOREVER; shop.ops.len()];
    let mut latest_ends: Vec<Ticks> = shop.jobs.iter().map(|job| job.finish_by.unwrap_or(FOREVER)).collect();
    for &index in shop.precedence_order.iter().rev() {
        let job = &shop.jobs[index];
        let mut latest = latest_ends[index];
        for op in job.ops.clone().rev() {
            if latest < FOREVER {
                latest -= shop.ops[op].time + shop.transport_after(op);
            }
            latest = latest.min(shop.pin(op).start.unwrap_or(FOREVER));
            latest_starts[op] = latest;
        }
        job.after.iter().for_each(|&before| latest_ends[before] = latest_ends[before].min(latest));
    }
    latest_starts
}
