//! An interval into which deadlines and pins force more work than a resource can do.

use super::{Relaxation, Resource, fewest_above};
use crate::shop::{Shop, Ticks};
use std::collections::BTreeMap;

/// Looks at a calendar for the whole shop. Beyond that, fewer beginnings of intervals are tried.
const EFFORT: usize = 2_000_000;
/// Up to so many jobs, each is left out in turn to see whether the others clash without it.
const MOST_JOBS_NARROWED: usize = 30;

/// Work that must be done between two times.
#[derive(Clone, Copy)]
struct Demand {
    job: usize,
    from: Ticks,
    until: Ticks,
    /// Units times time.
    energy: i128,
}

/// The jobs of the smallest overload that is found.
pub(super) fn smallest(shop: &Shop, relaxation: &Relaxation, resources: &[Resource]) -> Option<Vec<usize>> {
    let latest_ends = latest_ends(shop);
    let effort = EFFORT / resources.len();
    let of_resource = |resource: &Resource| {
        let demands = resource.holders.iter().filter_map(|holder| {
            let op = &shop.ops[holder.op];
            let energy = i128::from(holder.units) * i128::from(op.time);
            Some(Demand { job: op.job, from: relaxation.heads[holder.op], until: latest_ends[holder.op]?, energy })
        });
        let mut demands: Vec<Demand> = demands.collect();
        demands.sort_by_key(|demand| demand.until);
        let jobs = overloading(resource, &demands, effort)?;
        Some(narrowed(resource, demands, jobs))
    };
    resources.iter().filter_map(of_resource).min_by_key(Vec::len)
}

/// By when each operation has worked for its shortest time, if its own job's deadline and pins are to hold.
/// Work that has started is a fact, and is not questioned.
fn latest_ends(shop: &Shop) -> Vec<Option<Ticks>> {
    let mut latest_ends = vec![None; shop.ops.len()];
    for job in &shop.jobs {
        let mut next_start = job.finish_by;
        for op in job.ops.clone().rev().take_while(|&op| !shop.pin(op).has_started) {
            let stage = shop.stage_of(op);
            let time = shop.ops[op].time;
            let pinned_start = shop.pin(op).start;
            let latest_end = next_start.map(|start| start - shop.transport_after(op));
            let may_pause = stage.resumable && stage.has_time_off;
            latest_ends[op] = pinned_start.filter(|_| !may_pause).map(|start| start + time).or(latest_end);
            next_start = pinned_start.or(latest_end.map(|end| end - time));
        }
    }
    latest_ends
}

/// The fewest jobs that overload one interval. `demands` are in the order of their ends.
fn overloading(resource: &Resource, demands: &[Demand], effort: usize) -> Option<Vec<usize>> {
    let mut beginnings: Vec<Ticks> = demands.iter().map(|demand| demand.from).collect();
    beginnings.sort_unstable();
    beginnings.dedup();
    let looks_a_beginning = (demands.len() * resource.calendars.len()).max(1);
    // Without calendars there is more room, so an overload is still certain.
    let heeds_calendars = looks_a_beginning <= effort;
    let room_between = |from: Ticks, until: Ticks| {
        if !heeds_calendars {
            return i128::from(resource.size()) * i128::from(until - from);
        }
        let work = resource.calendars.iter().map(|calendar| i128::from(calendar.work_between(from, until)));
        i128::from(resource.units_a_part) * work.sum::<i128>()
    };
    let tried = (effort / looks_a_beginning).max(1);
    beginnings.iter().step_by(beginnings.len().div_ceil(tried).max(1)).find_map(|&from| {
        let inside = || demands.iter().filter(move |demand| demand.from >= from);
        let mut until = from;
        let mut room = 0;
        let mut energy = 0;
        let last = inside().position(|demand| {
            if demand.until > until {
                room += room_between(until, demand.until);
                until = demand.until;
            }
            energy += demand.energy;
            energy > room
        })?;
        let mut by_job = BTreeMap::new();
        inside().take(last + 1).for_each(|demand| *by_job.entry(demand.job).or_default() += demand.energy);
        Some(fewest_above(by_job.into_iter().collect(), room))
    })
}

/// Leaves out each of `jobs` without which the others still overload some interval.
fn narrowed(resource: &Resource, mut demands: Vec<Demand>, mut jobs: Vec<usize>) -> Vec<usize> {
    if jobs.len() > MOST_JOBS_NARROWED {
        return jobs;
    }
    demands.retain(|demand| jobs.contains(&demand.job));
    for left_out in jobs.clone() {
        let others = demands.iter().filter(|demand| demand.job != left_out && jobs.contains(&demand.job));
        if let Some(fewer) = overloading(resource, &others.copied().collect::<Vec<_>>(), EFFORT) {
            jobs = fewer;
        }
    }
    jobs
}
