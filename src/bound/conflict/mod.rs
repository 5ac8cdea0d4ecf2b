//! Quick proofs that deadlines and pins cannot all hold.

mod overload;
mod pins;

use super::pools::{Holder, holders};
use super::{RESTRICTIONS, Relaxation, batches};
use crate::shop::{Calendar, Feature, Features, Shop};
use std::collections::{BTreeMap, BTreeSet};

/// A machine that runs batches has room for several jobs.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// A machine, a stage or a pool, with the operations that cannot do without it.
struct Resource<'a> {
    /// Its parts, all of one size, each with its own hours.
    calendars: Vec<&'a Calendar>,
    units_a_part: u64,
    holders: Vec<Holder>,
}

/// A few jobs whose deadlines and pins cannot all hold, in the file's order. `None` proves nothing.
pub(crate) fn proven_conflict(shop: &Shop) -> Option<Vec<usize>> {
    if !shop.fits(SOUND_FOR) || !(shop.has(Feature::Deadlines) || shop.has(Feature::PinnedStarts)) {
        return None;
    }
    let relaxation = Relaxation::new(shop);
    let resources = resources(shop, &relaxation);
    let jobs = late_even_alone(shop, &relaxation)
        .map(|job| vec![job])
        .or_else(|| pins::overlapping(shop, &relaxation))
        .or_else(|| resources.iter().find_map(|resource| pins::overfilling(shop, &relaxation, resource)))
        .or_else(|| overload::smallest(shop, &relaxation, &resources))?;
    Some(with_pinned_predecessors(shop, jobs))
}

/// A job that misses its deadline or a pinned start in an empty shop. That includes a start at which no machine works.
fn late_even_alone(shop: &Shop, relaxation: &Relaxation) -> Option<usize> {
    let misses_pin = |op: usize| {
        let pin = shop.pin(op);
        !pin.has_started && pin.start.is_some_and(|start| relaxation.heads[op] > start)
    };
    shop.precedence_order.iter().copied().find(|&index| {
        let job = &shop.jobs[index];
        job.finish_by.is_some_and(|deadline| relaxation.job_ends[index] > deadline) || job.ops.clone().any(misses_pin)
    })
}

fn resources<'a>(shop: &'a Shop, relaxation: &Relaxation) -> Vec<Resource<'a>> {
    let mut resources = Vec::new();
    for (index, stage) in shop.stages.iter().enumerate() {
        let units_a_part = (batches::jobs_at_once(shop, index) / stage.machine_count()) as u64;
        let of_machines = |machines: std::ops::Range<usize>, ops: &[usize]| Resource {
            calendars: shop.machines[machines].iter().map(|machine| &machine.calendar).collect(),
            units_a_part,
            holders: ops.iter().map(|&op| Holder { op, units: 1 }).collect(),
        };
        resources.push(of_machines(stage.machines.clone(), &relaxation.by_stage[index]));
        if stage.machine_count() > 1 {
            let tied = tied_to_machines(shop, &relaxation.by_stage[index]);
            resources.extend(tied.into_iter().map(|(machine, ops)| of_machines(machine..machine + 1, &ops)));
        }
    }
    for (pool, holders) in shop.pools.iter().zip(holders(shop)) {
        resources.push(Resource { calendars: vec![&pool.calendar], units_a_part: pool.size.into(), holders });
    }
    resources
}

/// Those of `ops` that only one machine can run, by machine.
fn tied_to_machines(shop: &Shop, ops: &[usize]) -> BTreeMap<usize, Vec<usize>> {
    let mut tied = BTreeMap::<_, Vec<_>>::new();
    for &op in ops {
        let mut eligible = shop.eligible(op);
        let only = shop.pin(op).machine.or_else(|| eligible.next().filter(|_| eligible.next().is_none()));
        if let Some(machine) = only {
            tied.entry(machine).or_default().push(op);
        }
    }
    tied
}

/// A job's heads count the pinned starts of all that it comes after, so those share the blame.
fn with_pinned_predecessors(shop: &Shop, jobs: Vec<usize>) -> Vec<usize> {
    let mut blamed: BTreeSet<usize> = jobs.iter().copied().collect();
    let mut seen = blamed.clone();
    let mut open = jobs;
    while let Some(job) = open.pop() {
        for &before in shop.jobs[job].after.iter().filter(|&&before| seen.insert(before)) {
            open.push(before);
            let mut pins = shop.jobs[before].ops.clone().map(|op| shop.pin(op));
            if pins.any(|pin| pin.start.is_some()) {
                blamed.insert(before);
            }
        }
    }
    blamed.into_iter().collect()
}

impl Resource<'_> {
    fn size(&self) -> u64 {
        self.units_a_part * self.calendars.len() as u64
    }
}

/// The fewest jobs whose `shares` add up to more than `capacity`.
fn fewest_above(mut shares: Vec<(usize, i128)>, mut capacity: i128) -> Vec<usize> {
    shares.sort_unstable_by_key(|&(job, share)| (std::cmp::Reverse(share), job));
    let is_needed = |&(_, share): &(usize, i128)| {
        let had_room = capacity >= 0;
        capacity -= share;
        had_room
    };
    shares.into_iter().take_while(is_needed).map(|(job, _)| job).collect()
}
