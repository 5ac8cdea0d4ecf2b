//! Bounds on the objectives other than the makespan, from the queue at one stage.

use super::{Relaxation, subsets};
use crate::shop::{Objective, Shop, TICKS_PER_UNIT, Ticks, Value};

/// A job at one stage. Its term in the objective grows once it leaves the stage after `target`.
struct Visit {
    head: Ticks,
    time: i128,
    target: i128,
    weight: i128,
}

pub(super) fn bound(shop: &Shop, relaxation: &Relaxation) -> Value {
    let of_stage = |stage: usize| {
        let machines = shop.stages[stage].machine_count() as i128;
        match shop.objective.name() {
            Objective::Makespan | Objective::ChangeoverTime | Objective::Weighted => 0,
            Objective::MaxTardiness => lateness(shop, relaxation, stage).0,
            Objective::TardyJobs => fewest_late(visits(shop, relaxation, stage), machines),
            Objective::TotalTardiness | Objective::TotalFlowTime => {
                let mut visits = visits(shop, relaxation, stage);
                weighted_completion(&mut visits, machines).max(matched_in_order(&visits, machines))
            }
        }
    };
    Value((0..shop.stages.len()).map(of_stage).max().unwrap_or(0))
}

fn visits(shop: &Shop, relaxation: &Relaxation, stage: usize) -> Vec<Visit> {
    let visit = |&op: &usize| {
        let job = shop.job_of(op);
        let target = if shop.objective.name() == Objective::TotalFlowTime { job.release } else { job.due? }
            - relaxation.tails[op];
        Some(Visit {
            head: relaxation.heads[op],
            time: shop.ops[op].time.into(),
            target: target.into(),
            weight: job.weight.into(),
        })
    };
    relaxation.by_stage[stage].iter().filter_map(visit).collect()
}

fn first_head(visits: &[Visit]) -> i128 {
    visits.iter().map(|visit| visit.head).min().unwrap_or(0).into()
}

fn least_weight(visits: &[Visit]) -> i128 {
    visits.iter().map(|visit| visit.weight).min().unwrap_or(0)
}

/// Lateness is a makespan in which an earlier due date is a longer tail.
fn lateness(shop: &Shop, relaxation: &Relaxation, stage: usize) -> Value {
    let last_due = shop.jobs.iter().filter_map(|job| job.due).max().unwrap_or(0).max(0);
    let tasks = relaxation.tasks(shop, stage, |job| Some(last_due - shop.jobs[job].due?));
    Value::of_ticks(subsets::bound(&tasks, shop.stages[stage].machine_count()) - last_due)
}

/// Eastman, Even and Isaacs' bound on the weighted sum of ends, less the targets.
fn weighted_completion(visits: &mut [Visit], machines: i128) -> i128 {
    visits.sort_unstable_by(|a, b| (a.time * b.weight).cmp(&(b.time * a.weight)));
    let (head, mut work) = (first_head(visits), 0);
    let term = |visit: &Visit| {
        work += visit.time;
        visit.weight * (2 * work + (machines - 1) * visit.time) / (2 * machines) + visit.weight * (head - visit.target)
    };
    visits.iter().map(term).sum()
}

/// The l-th job to leave the stage leaves after the l shortest times, and at best has the l-th target.
fn matched_in_order(visits: &[Visit], machines: i128) -> i128 {
    let sorted = |field: fn(&Visit) -> i128| {
        let mut numbers: Vec<i128> = visits.iter().map(field).collect();
        numbers.sort_unstable();
        numbers
    };
    let (head, mut work) = (first_head(visits), 0);
    let late = |(time, target): (i128, i128)| {
        work += time;
        (head + work / machines - target).max(0)
    };
    least_weight(visits)
        * sorted(|visit| visit.time).into_iter().zip(sorted(|visit| visit.target)).map(late).sum::<i128>()
}

/// Moore's rule on one machine as fast as the whole stage.
fn fewest_late(mut visits: Vec<Visit>, machines: i128) -> i128 {
    visits.sort_unstable_by_key(|visit| visit.target);
    let (head, mut work, mut on_time) = (first_head(&visits), 0, std::collections::BinaryHeap::new());
    for visit in &visits {
        work += visit.time;
        on_time.push(visit.time);
        if work > (visit.target - head) * machines {
            work -= on_time.pop().unwrap_or(0);
        }
    }
    (visits.len() - on_time.len()) as i128 * least_weight(&visits) * i128::from(TICKS_PER_UNIT)
}
