//! Deadlines and pins that can all be kept, because they are read off a schedule.
//!
//! In that schedule a few jobs pass the shop one at a time, which keeps every buffer, pool, batch and order, and all
//! other jobs follow them. No method makes it, so that a better method does not change what a seed gives.

use super::Rule;
use crate::schedule::Slot;
use crate::shop::spec::ShopSpec;
use crate::shop::{Previous, Shop, TICKS_PER_UNIT, Ticks};

const ONE_JOB_IN: usize = 10;
/// In a small shop, so that they can compete.
const FEWEST_JOBS: usize = 2;
/// How often a job's operations are put off to keep its longest waits, before the job is passed over.
const MOST_DELAYS: usize = 100_000;
/// In a plant, a longer delay could jump over the few starts from which the next operation fits its shift.
const LONGEST_DELAY_IN_SHIFTS: Ticks = 15 * TICKS_PER_UNIT;

/// The description of `shop`, with the deadlines and pins that `rules` ask for.
pub(super) fn add(shop: &Shop, rules: &[Rule]) -> ShopSpec {
    let mut spec = (*shop.spec).clone();
    for (number, (job, slots)) in Procession::new(shop).of_promised_jobs().into_iter().enumerate() {
        let first = slots[0];
        let last = slots[slots.len() - 1];
        let job_spec = &mut spec.jobs[job];
        if rules.contains(&Rule::FinishBy) {
            // Half its time again, in whole units, leaves room for other jobs in between.
            let deadline = last.end + (last.end - first.start) / 2;
            job_spec.finish_by = Some((deadline / TICKS_PER_UNIT + 1) * TICKS_PER_UNIT);
        }
        if rules.contains(&Rule::Pin) && number % 2 == 0 {
            job_spec.visit_mut(shop.machines[first.machine].stage).start = Some(first.start);
            let stage = shop.machines[last.machine].stage;
            job_spec.visit_mut(stage).machine = Some(last.machine - shop.stages[stage].machines.start);
        }
    }
    spec
}

/// Jobs that pass the shop one at a time.
struct Procession<'a> {
    shop: &'a Shop,
    machines: Vec<Previous>,
    /// When the last job so far has left the shop.
    empty_from: Ticks,
}

impl<'a> Procession<'a> {
    fn new(shop: &'a Shop) -> Self {
        Self { shop, machines: shop.initial_states(), empty_from: 0 }
    }

    /// Jobs that wait for no other. Where there are releases, only those that find the shop empty at theirs.
    fn of_promised_jobs(&mut self) -> Vec<(usize, Vec<Slot>)> {
        let jobs = &self.shop.jobs;
        let has_releases = jobs.iter().any(|job| job.release > 0);
        let is_free = |&job: &usize| jobs[job].after.is_empty() && !jobs[job].ops.is_empty();
        let mut candidates: Vec<usize> = (0..jobs.len()).filter(is_free).collect();
        candidates.sort_by_key(|&job| jobs[job].release);
        let mut promised = Vec::new();
        for job in candidates {
            let is_wanted = promised.len() < FEWEST_JOBS
                || promised.len() < jobs.len() / ONE_JOB_IN && (!has_releases || jobs[job].release >= self.empty_from);
            if is_wanted && let Some(slots) = self.append(job) {
                promised.push((job, slots));
            }
        }
        promised
    }

    fn append(&mut self, job: usize) -> Option<Vec<Slot>> {
        let slots = self.passage_of(job)?;
        self.empty_from = slots.last().map_or(self.empty_from, |last| last.end);
        for (op, slot) in self.shop.jobs[job].ops.clone().zip(&slots) {
            // The job may block the machine, at most until it has left the shop.
            self.machines[slot.machine] = self.shop.left_by(op, self.empty_from);
        }
        Some(slots)
    }

    /// Each operation on the first machine that can run it, as early as the longest waits allow.
    fn passage_of(&self, job: usize) -> Option<Vec<Slot>> {
        let shop = self.shop;
        let ops = shop.jobs[job].ops.clone();
        let mut not_before = vec![self.empty_from.max(shop.jobs[job].release); ops.len()];
        let mut slots: Vec<Slot> = Vec::new();
        for _ in 0..MOST_DELAYS {
            let step = slots.len();
            let Some(op) = ops.clone().nth(step) else { return Some(slots) };
            let arrival = slots.last().map_or(0, |before| before.end + shop.transport_after(op - 1));
            let machine = shop.eligible(op).next()?;
            let (start, end) = shop.earliest(op, machine, self.machines[machine], arrival.max(not_before[step]))?;
            let longest_wait = shop.op_before(op).and_then(|before| shop.stage_of(before).max_wait);
            match longest_wait.map(|wait| start - arrival - wait) {
                Some(excess @ 1..) => {
                    let delay =
                        if shop.stage_of(op).has_time_off { excess.min(LONGEST_DELAY_IN_SHIFTS) } else { excess };
                    not_before[step - 1] = slots.pop()?.start + delay;
                }
                _ => slots.push(Slot { machine, start, end }),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Design, Kind};
    use super::*;
    use crate::{Feature, Operation, Time, check};

    /// The promised jobs and then all others, in the shop without deadlines and pins.
    fn whole_procession(shop: &Shop) -> Vec<Operation> {
        let mut procession = Procession::new(shop);
        let mut passages = procession.of_promised_jobs();
        for &job in &shop.precedence_order {
            if passages.iter().all(|passage| passage.0 != job) {
                passages.push((job, procession.append(job).expect("every job can pass alone")));
            }
        }
        let lines =
            passages.iter().flat_map(|(job, slots)| shop.jobs[*job].ops.clone().zip(slots)).map(|(op, slot)| {
                let machine = &shop.machines[slot.machine].name;
                Operation::new(
                    &shop.job_of(op).name,
                    &shop.stage_of(op).name,
                    machine,
                    Time(slot.start),
                    Time(slot.end),
                )
            });
        lines.collect()
    }

    #[test]
    fn the_checker_accepts_a_schedule_that_keeps_every_deadline_and_pin() {
        let without_promises: Vec<Rule> =
            Rule::TOGETHER.iter().copied().filter(|rule| ![Rule::FinishBy, Rule::Pin].contains(rule)).collect();
        let mut designs = vec![(Design::new(1000, &[4; 8]).kind(Kind::Plant), 1)];
        for seed in 0..10 {
            for &kind in Kind::ALL {
                designs.push((Design::new(30, &[2, 1, 3, 2, 2, 1]).kind(kind), seed));
                designs.push((Design::new(5, &[2, 2]).kind(kind).times(0, 125), seed));
            }
        }
        for (design, seed) in designs {
            let schedule = whole_procession(&design.clone().with(&without_promises).shop(seed).unwrap());
            let shop = design.with(Rule::TOGETHER).shop(seed).unwrap();
            assert!(shop.has(Feature::Deadlines) && shop.has(Feature::PinnedStarts), "{}", shop.name());
            assert_eq!(check(&shop, &schedule).err(), None, "{}", shop.name());
        }
    }
}
