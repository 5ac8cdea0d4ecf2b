//! The answer that there is no schedule, in plain words.

use crate::error::{Setting, message};
use crate::shop::{Ticks, Time};
use crate::wording::{counted, quoted};
use crate::{Error, Method, NoSchedule, Schedule, Shop};

/// A conflict that was not narrowed down names at most so many jobs.
const JOBS_NAMED: usize = 10;

/// It is proven that the deadlines and pins of `jobs` cannot all hold.
pub(crate) fn infeasible(shop: &Shop, jobs: &[usize]) -> Error {
    let cause = match jobs.len() {
        0 => "the shop has no schedule: its waiting limits, shifts and other rules cannot all hold".to_owned(),
        1 => format!("the shop has no schedule: this cannot hold with its other rules:{}", demands(shop, jobs)),
        _ => format!("the shop has no schedule: these cannot all hold:{}", demands(shop, jobs)),
    };
    Error::without_schedule(cause, NoSchedule { proven: true, conflict: names(shop, jobs) }).with_help(
        "loosen or remove one of these rules, or add capacity; `due` in place of `finish_by` allows lateness",
    )
}

/// `method` found no schedule, and could not keep the rules of `jobs`.
pub(crate) fn not_found(shop: &Shop, method: Method, jobs: &[usize]) -> Error {
    let jobs = &jobs[..jobs.len().min(JOBS_NAMED)];
    let broken = if jobs.is_empty() { String::new() } else { format!("; it could not keep:{}", demands(shop, jobs)) };
    let help = match method {
        Method::Search => message![
            "allow more time with ",
            Setting::TimeLimit,
            ", loosen these rules, or let ",
            Setting::Method.to(Method::Exact),
            " decide whether a schedule exists"
        ],
        Method::Exact => message!["allow more time with ", Setting::TimeLimit, ", or loosen these rules"],
        _ => message!["use ", Setting::Method.to(Method::Search), ", which works towards deadlines and pins"],
    };
    let cause = format!("the method {method} found no schedule, though one may exist{broken}");
    Error::without_schedule(cause, NoSchedule { proven: false, conflict: names(shop, jobs) }).with_help(help)
}

/// The jobs whose deadline or pinned start `attempt` misses, the worst first, each followed by the job with a deadline
/// or a pin that is most in its way.
pub(crate) fn jobs_in_conflict(shop: &Shop, attempt: &Schedule) -> Vec<usize> {
    let overrun = |job: usize| attempt.overrun_of(shop, job);
    let mut broken: Vec<usize> = (0..shop.jobs.len()).filter(|&job| overrun(job) > 0).collect();
    broken.sort_by_key(|&job| std::cmp::Reverse(overrun(job)));
    broken.truncate(JOBS_NAMED);
    let mut jobs = broken.clone();
    for rival in broken.iter().filter_map(|&job| rival_of(shop, attempt, job)) {
        if !jobs.contains(&rival) && jobs.len() < JOBS_NAMED {
            jobs.push(rival);
        }
    }
    jobs.sort_unstable();
    jobs
}

/// The last job with a deadline or a pinned start that held a machine or a pool before `job` could take it.
fn rival_of(shop: &Shop, attempt: &Schedule, job: usize) -> Option<usize> {
    let shares_a_pool =
        |op: usize, other: usize| shop.needs(op).iter().any(|a| shop.needs(other).iter().any(|b| a.pool == b.pool));
    let holds_up = |other: usize, op: usize| {
        let (ours, theirs) = (attempt.slots[op], attempt.slots[other]);
        let competes = ours.machine == theirs.machine || shares_a_pool(op, other);
        competes && theirs.start < ours.start && attempt.leave(other) > attempt.arrival(shop, op)
    };
    let is_bound = |other: usize| shop.job_of(other).finish_by.is_some() || shop.pin(other).start.is_some();
    let others = (0..shop.ops.len()).filter(|&other| shop.ops[other].job != job && is_bound(other));
    let rivals = others.filter(|&other| shop.jobs[job].ops.clone().any(|op| holds_up(other, op)));
    rivals.max_by_key(|&other| attempt.slots[other].end).map(|other| shop.ops[other].job)
}

fn names(shop: &Shop, jobs: &[usize]) -> Vec<String> {
    jobs.iter().map(|&job| shop.jobs[job].name.clone()).collect()
}

/// A line for each of `jobs`, with what the shop demands of it.
fn demands(shop: &Shop, jobs: &[usize]) -> String {
    let line = |&job: &usize| format!("\n  job {} {}", quoted(&shop.jobs[job].name), demands_of(shop, job));
    let mut lines: String = jobs.iter().take(JOBS_NAMED).map(line).collect();
    if jobs.len() > JOBS_NAMED {
        lines += &format!("\n  and the rules of {} more", counted(jobs.len() - JOBS_NAMED, "job"));
    }
    lines
}

fn demands_of(shop: &Shop, job: usize) -> String {
    let moment = |time: Ticks| shop.moment(time);
    let job = &shop.jobs[job];
    let has_a_pin = job.ops.clone().any(|op| shop.pin(op).start.is_some());
    let mut demands = Vec::new();
    for op in job.ops.clone() {
        let stage = shop.stage_of(op);
        let pin = shop.pin(op);
        let machine =
            pin.machine.map_or(String::new(), |machine| format!(" on {}", quoted(&shop.machines[machine].name)));
        if let Some(start) = pin.start {
            let verb = if pin.has_started { "started" } else { "is pinned to start" };
            demands.push(format!("{verb} stage {}{machine} at {}", quoted(&stage.name), moment(start)));
        }
        // A longest wait passes a pin on to the job's other operations. It seldom has a part in a missed deadline.
        if let Some(wait) = stage.max_wait.filter(|_| !shop.is_last(op) && (has_a_pin || job.finish_by.is_none())) {
            demands.push(format!("may wait at most {} after stage {}", Time(wait), quoted(&stage.name)));
        }
    }
    demands.extend(job.finish_by.map(|deadline| format!("must finish by {}", moment(deadline))));
    if demands.is_empty() { "must be run".to_owned() } else { demands.join(", and ") }
}
