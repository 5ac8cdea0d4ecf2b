//! Bounds on tardiness and flow time, from the queue at one bottleneck.

use super::bottleneck::Task;
use super::{Bottleneck, Relaxation, subsets};
use crate::shop::{Objective, Shop, TICKS_PER_UNIT, Ticks};
use std::collections::BinaryHeap;

/// A job at one bottleneck. Its cost grows once it leaves there after `target`.
struct Visit {
    head: Ticks,
    time: i128,
    target: i128,
    weight: i128,
}

/// Lateness is a makespan in which an earlier due date is a longer tail.
pub(super) fn max_tardiness(shop: &Shop, relaxation: &Relaxation, bottlenecks: &[Bottleneck]) -> Ticks {
    let last_due = shop.jobs.iter().filter_map(|job| job.due).max().unwrap_or(0).max(0);
    let in_queues = bottlenecks.iter().map(|bottleneck| {
        let tasks = bottleneck.tasks_with_longer_tails(|job| Some(last_due - shop.jobs[job].due?));
        subsets::bound(&tasks, bottleneck.machines) - last_due
    });
    let alone = shop.jobs.iter().zip(&relaxation.job_ends).map(|(job, &end)| job.tardiness(end));
    in_queues.chain(alone).fold(0, Ticks::max)
}

/// A bound on a term that adds up the jobs, with its weight. Jobs that miss a bottleneck count as they would alone.
pub(super) fn of_jobs(shop: &Shop, relaxation: &Relaxation, bottlenecks: &[Bottleneck], term: Objective) -> i128 {
    let alone = |job: usize| cost(shop, job, relaxation.job_ends[job], term);
    let all_alone: i128 = (0..shop.jobs.len()).map(alone).sum();
    let with_queue = |bottleneck: &Bottleneck| {
        let machines = bottleneck.machines as i128;
        let mut visits: Vec<Visit> = bottleneck.tasks.iter().filter_map(|task| visit(shop, task, term)).collect();
        let of_visitors = match term {
            Objective::TardyJobs => fewest_late(visits, machines),
            _ => weighted_completion(&mut visits, machines).max(matched_in_order(&visits, machines)),
        };
        all_alone - bottleneck.tasks.iter().map(|task| alone(task.job)).sum::<i128>() + of_visitors
    };
    bottlenecks.iter().filter(|bottleneck| bottleneck.has_one_task_a_job()).map(with_queue).fold(all_alone, i128::max)
}

/// What `job` adds to `term` if it ends at `end`.
fn cost(shop: &Shop, job: usize, end: Ticks, term: Objective) -> i128 {
    let job = &shop.jobs[job];
    let amount = match term {
        Objective::TotalFlowTime => end - job.release,
        Objective::TardyJobs if job.tardiness(end) > 0 => TICKS_PER_UNIT,
        _ => job.tardiness(end),
    };
    i128::from(amount) * i128::from(job.rates.in_term(term))
}

/// `None` for a job that is never late.
fn visit(shop: &Shop, task: &Task, term: Objective) -> Option<Visit> {
    let job = &shop.jobs[task.job];
    let costs_from = if term == Objective::TotalFlowTime { job.release } else { job.due? };
    Some(Visit {
        head: task.head,
        time: task.time.into(),
        target: (costs_from - task.tail).into(),
        weight: job.rates.in_term(term).into(),
    })
}

fn first_head(visits: &[Visit]) -> i128 {
    visits.iter().map(|visit| visit.head).min().unwrap_or(0).into()
}

fn least_weight(visits: &[Visit]) -> i128 {
    visits.iter().map(|visit| visit.weight).min().unwrap_or(0)
}

/// Eastman, Even and Isaacs' bound on the weighted sum of ends, less the targets.
fn weighted_completion(visits: &mut [Visit], machines: i128) -> i128 {
    visits.sort_unstable_by(|a, b| (a.time * b.weight).cmp(&(b.time * a.weight)));
    let head = first_head(visits);
    // More machines than jobs help nobody, and would only make the products large.
    let machines = machines.min(visits.len() as i128);
    let mut work = 0;
    let term = |visit: &Visit| {
        work += visit.time;
        visit.weight * (2 * work + (machines - 1) * visit.time) / (2 * machines) + visit.weight * (head - visit.target)
    };
    visits.iter().map(term).sum()
}

/// The l-th job to leave the bottleneck leaves after the l shortest times, and at best has the l-th target.
fn matched_in_order(visits: &[Visit], machines: i128) -> i128 {
    let sorted = |field: fn(&Visit) -> i128| {
        let mut numbers: Vec<i128> = visits.iter().map(field).collect();
        numbers.sort_unstable();
        numbers
    };
    let head = first_head(visits);
    let mut work = 0;
    let late = |(time, target): (i128, i128)| {
        work += time;
        (head + work / machines - target).max(0)
    };
    least_weight(visits)
        * sorted(|visit| visit.time).into_iter().zip(sorted(|visit| visit.target)).map(late).sum::<i128>()
}

/// Moore's rule on one machine as fast as the whole bottleneck.
fn fewest_late(mut visits: Vec<Visit>, machines: i128) -> i128 {
    visits.sort_unstable_by_key(|visit| visit.target);
    let head = first_head(&visits);
    let mut work = 0;
    let mut on_time = BinaryHeap::new();
    for visit in &visits {
        work += visit.time;
        on_time.push(visit.time);
        if work > (visit.target - head) * machines {
            work -= on_time.pop().unwrap_or(0);
        }
    }
    (visits.len() - on_time.len()) as i128 * least_weight(&visits) * i128::from(TICKS_PER_UNIT)
}
