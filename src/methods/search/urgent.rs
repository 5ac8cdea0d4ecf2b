//! The operations that a deadline or a pinned start depends on, in the order in which their time runs out.

use crate::run::Watch;
use crate::shop::{FOREVER, Shop, Ticks};
use crate::timing::Decoder;

/// An urgent job that misses its time is tried up to so many places earlier.
const MOST_PLACES_AHEAD: usize = 4;

/// How the urgent operations of different jobs are ordered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Interleaving {
    /// Job by job. Waiting limits and blocking never stand in the way of this.
    ByJob,
    /// Operation by operation, which keeps pins that let jobs overtake each other.
    ByOperation,
}

/// Each comes after all that it waits for.
pub(super) fn operations(shop: &Shop, interleaving: Interleaving, watch: Watch) -> Vec<usize> {
    let operations = by_latest_start(shop, interleaving);
    if interleaving == Interleaving::ByOperation || operations.is_empty() {
        return operations;
    }
    let mut jobs: Vec<usize> = operations.iter().map(|&op| shop.ops[op].job).collect();
    jobs.dedup();
    advance_late_jobs(shop, &mut jobs, watch);
    jobs.iter().flat_map(|&job| shop.jobs[job].ops.clone()).filter(|&op| !shop.pin(op).has_started).collect()
}

/// Latest starts know nothing of breaks. So this times `jobs` by themselves, and moves each that is late ahead.
fn advance_late_jobs(shop: &Shop, jobs: &mut [usize], watch: Watch) -> Option<()> {
    let mut decoder = Decoder::new(shop);
    decoder.begin_with_started_work().then_some(())?;
    // For each place, how many steps come before it.
    let mut begins = vec![decoder.steps().len()];
    let mut time = |jobs: &[usize], from: usize| {
        decoder.truncate(begins[from]);
        begins.truncate(from + 1);
        decoder.run().then_some(())?;
        for &job in &jobs[from..] {
            decoder.append_job(job).then_some(())?;
            begins.push(decoder.steps().len());
        }
        Some(decoder.timed().tally().overrun)
    };
    let mut overrun_before = 0;
    for place in (0..jobs.len()).take_while(|_| !watch.stopped()) {
        let jobs = &mut jobs[..=place];
        let mut least = time(jobs, place)?;
        if least > overrun_before {
            let first = place.saturating_sub(MOST_PLACES_AHEAD);
            let mut best_place = place;
            for earlier in first..place {
                jobs[earlier..].rotate_right(1);
                if let Some(overrun) = time(jobs, first).filter(|&overrun| overrun < least) {
                    least = overrun;
                    best_place = earlier;
                }
                jobs[earlier..].rotate_left(1);
            }
            jobs[best_place..].rotate_right(1);
            time(jobs, first)?;
        }
        overrun_before = least;
    }
    Some(())
}

fn by_latest_start(shop: &Shop, interleaving: Interleaving) -> Vec<usize> {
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
