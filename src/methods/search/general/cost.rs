//! What the annealing minimises: the objective, with a slope across its plateaus.

use super::plan::Plan;
use crate::shop::{ONE, Objective, Score, Shop};

/// Weights of a sum in ticks.
pub(super) struct Cost<'a> {
    shop: &'a Shop,
    value: f64,
    makespan: f64,
    last_ends: f64,
    job_ends: f64,
    lateness: f64,
    mean_time: f64,
}

impl<'a> Cost<'a> {
    /// With `only_ties_left` the objective is at its bound, and the makespan is what can still improve.
    pub fn new(shop: &'a Shop, only_ties_left: bool) -> Self {
        let jobs = shop.jobs.len() as f64;
        let mean_time = shop.ops.iter().map(|op| op.time as f64).sum::<f64>() / shop.ops.len() as f64;
        let mean_weight = (shop.jobs.iter().map(|job| job.weight as f64).sum::<f64>() / jobs).max(1.0);
        let (value, lateness) = match shop.objective.name() {
            Objective::Makespan | Objective::ChangeoverTime | Objective::Weighted => (0.0, 0.0),
            Objective::MaxTardiness => (1.0 / ONE as f64, 1.0 / jobs),
            // A late job weighs as much as a delay of some operations.
            Objective::TardyJobs => (3.0 * mean_time / 1000.0 / mean_weight, 0.2 / jobs),
            Objective::TotalTardiness | Objective::TotalFlowTime => (1.0 / mean_weight, 0.0),
        };
        let last_machines = shop.stages[shop.stages.len() - 1].machine_count() as f64;
        let (makespan, last_ends, job_ends) = match shop.objective.name() {
            Objective::Makespan => (0.5, 1.0 / last_machines, 0.3 / jobs),
            _ if only_ties_left => (0.25, 0.25 / last_machines, 0.0),
            _ => (0.001, 0.0, 1.0 / jobs),
        };
        Self { shop, value, makespan, last_ends, job_ends, lateness, mean_time }
    }

    /// The size of a typical change.
    pub fn scale(&self) -> f64 {
        self.mean_time
    }

    pub fn of(&self, plan: &Plan) -> (Score, f64) {
        let (shop, ends) = (self.shop, plan.job_ends());
        let score = match shop.objective.name() {
            Objective::Makespan => Score::of_makespan(ends.iter().copied().max().unwrap_or(0)),
            _ => Score::of_ends(shop, ends),
        };
        let mut cost = self.value * score.value.0 as f64 + self.makespan * score.makespan as f64;
        if self.last_ends > 0.0 {
            cost += self.last_ends * plan.last_stage_ends();
        }
        if self.job_ends > 0.0 {
            cost += self.job_ends * ends.iter().map(|&end| i128::from(end)).sum::<i128>() as f64;
        }
        if self.lateness > 0.0 {
            let late = shop.jobs.iter().zip(ends).filter_map(|(job, end)| Some((end - job.due?).max(0) as f64));
            cost += self.lateness * late.sum::<f64>();
        }
        (score, cost)
    }
}
