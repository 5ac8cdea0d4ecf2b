//! The search for every shop and objective: anneals each stage's order of operations, and their machines.

mod cost;
mod moves;
mod placer;
mod plan;
mod timer;

use super::race::Runner;
use crate::random::Random;
use crate::shop::{Score, Ticks};
use crate::{Schedule, Shop};
use cost::Cost;
use placer::Thrift;
use plan::Plan;

/// The temperature is steered so that a falling share of the worsening moves pass. That needs no knowledge of the
/// objective's scale. A move that passes cools it by this share.
const STEERING: f64 = 0.05;
/// With fewer candidates an operation than this, a cooling runs colder: it could not repair what the heat breaks.
const THOROUGH_CANDIDATES: f64 = 300.0;
const STEPS_A_TARGET: u64 = 128;

/// A kind of annealing.
struct Course {
    change: fn(&mut Plan, &mut Random),
    /// The share of worsening moves that pass, at first and at last.
    passing: (f64, f64),
    /// After how many candidates an operation the plan is tidied.
    tidy_after: Option<u64>,
}

const JOBS: Course = Course { change: moves::change_jobs, passing: (0.1, 0.003), tidy_after: None };
const OPERATIONS: Course = Course { change: moves::change_operations, passing: (0.02, 0.002), tidy_after: Some(10) };

/// On identical machines: the schedule that starts each stage's operations in the order of `starts`, none later.
pub(super) fn schedule_in_order_of(shop: &Shop, starts: &[Ticks]) -> Schedule {
    Schedule::from_slots(shop, Plan::new(shop, Thrift::default(), |op| starts[op], |_| None).slots)
}

/// Anneals one order of the jobs for all stages, with machines chosen greedily.
/// `None` where one order loses more than so few candidates could win back.
pub(super) fn anneal_jobs(shop: &Shop, candidates: u64, random: &mut Random, runner: &mut Runner) -> Option<Schedule> {
    let start = runner.start();
    let middle =
        |job: usize| shop.jobs[job].ops.clone().next().map_or(0, |op| start.slots[op].start) + start.job_ends[job];
    let mut order: Vec<usize> = (0..shop.jobs.len()).collect();
    order.sort_by_key(|&job| middle(job));
    let mut places = vec![0; order.len()];
    shop.respecting_precedence(&order).into_iter().zip(0..).for_each(|(job, place)| places[job] = place);
    let plan = Plan::new(shop, Thrift::drawn(random), |op| places[shop.ops[op].job], |_| None);
    let loses_much = Score::of_ends(shop, plan.job_ends()).value.as_f64() > 1.5 * start.value().as_f64();
    (!loses_much || candidates > 200 * shop.jobs.len() as u64).then(|| cool(plan, &JOBS, candidates, random, runner))
}

/// Anneals single operations too. Every schedule in which nothing waits without need can be reached.
pub(super) fn anneal_operations(
    shop: &Shop,
    start: &Schedule,
    candidates: u64,
    random: &mut Random,
    runner: &mut Runner,
) {
    if !runner.halted() && candidates > 0 {
        let plan =
            Plan::new(shop, Thrift::drawn(random), |op| start.slots[op].start, |op| Some(start.slots[op].machine));
        cool(plan, &OPERATIONS, candidates, random, runner);
    }
}

fn cool(mut plan: Plan, course: &Course, candidates: u64, random: &mut Random, runner: &mut Runner) -> Schedule {
    let (shop, (first, last)) = (plan.shop, course.passing);
    let measure = Cost::new(shop, runner.start().value() <= runner.goal().value);
    let (mut best_score, mut cost) = measure.of(&plan);
    // Copying every best plan would take longer than finding it, so one is copied only when the walk leaves it.
    let (mut best, mut at_best) = (Vec::new(), true);
    let thoroughness = (candidates as f64 / (THOROUGH_CANDIDATES * shop.ops.len() as f64)).min(1.0);
    let (mut temperature, mut target) = (0.1 * measure.scale() * thoroughness, 0.0);
    let (tidy_every, mut tidied_at) = (course.tidy_after.map_or(u64::MAX, |after| after * shop.ops.len() as u64), 0);
    for step in 0..candidates {
        if best_score <= runner.goal() || !runner.proceed(1) {
            break;
        }
        if step.is_multiple_of(STEPS_A_TARGET) {
            target = thoroughness * first * (last / first).powf(step as f64 / candidates as f64);
        }
        let tidies = step - tidied_at == tidy_every;
        if tidies {
            tidied_at = step;
            plan.tidy();
        } else {
            (course.change)(&mut plan, random);
        }
        let Some((score, new_cost)) = plan.retime().map(|()| measure.of(&plan)) else {
            plan.undo();
            continue;
        };
        let passes = tidies || new_cost <= cost || new_cost - cost <= temperature * random.exponential();
        if new_cost > cost {
            temperature *= 1.0 + STEERING * (target - f64::from(u8::from(passes)));
        }
        if score < best_score {
            (best_score, at_best) = (score, true);
            runner.show(score);
        } else if !passes {
            plan.undo();
            continue;
        } else if at_best && score > best_score {
            plan.copy_slots_before_change(&mut best);
            at_best = false;
        }
        cost = new_cost;
        plan.keep();
    }
    let schedule = Schedule::from_slots(shop, if at_best { plan.slots } else { best });
    runner.offer(&schedule);
    schedule
}
