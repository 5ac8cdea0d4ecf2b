//! What the annealing minimises: the objective, with a slope across its plateaus. It counts in ticks.

use crate::shop::{Job, Objective, Score, Shop, TICKS_PER_UNIT, Ticks};

/// A late job weighs as much as a delay of so many average operations.
const OPERATIONS_A_LATE_JOB: f64 = 3.0;
/// Under `tardy-jobs`, the weight of the mean tardiness: it draws nearly punctual jobs over the line.
const TARDINESS_WITH_TARDY_JOBS: f64 = 0.2;
/// Under the makespan, the part of its weight that is left to it. The mean finish of the last stage's machines has a
/// weight of 1, since most moves change that and few the makespan.
const MAKESPAN_ITSELF: f64 = 0.5;
/// Under the makespan, the weight of the mean end of the jobs.
const MEAN_END_WITH_MAKESPAN: f64 = 0.3;
/// Under `changeover-time`, the same. It is small because few changeovers need long waits.
const MEAN_END_WITH_CHANGEOVERS: f64 = 0.02;
/// Under the other objectives, the makespan only breaks ties.
const MAKESPAN_AS_TIE_BREAK: f64 = 0.001;
/// With the objective at its bound, the weight of the makespan, and of the mean finish of the last machines.
const ONLY_TIES_LEFT: f64 = 0.25;
/// A tick by which a deadline or a pin is missed weighs this much more than a tick for every job.
const STRICT_OVERRUN: f64 = 100.0;

/// The weights of a sum.
#[derive(Clone, Copy)]
pub(super) struct Cost<'a> {
    shop: &'a Shop,
    pub value: f64,
    pub makespan: f64,
    /// Of the sum of the finishes of the last stage's machines.
    pub last_ends: f64,
    /// Of the sum of the jobs' ends.
    pub job_ends: f64,
    /// Of the sum of their tardiness.
    pub tardiness: f64,
    overrun: f64,
    mean_time: f64,
}

/// How good a candidate is.
#[derive(Clone, Copy)]
pub(super) struct Rating {
    pub score: Score,
    pub cost: f64,
}

impl<'a> Cost<'a> {
    /// With `only_ties_left` the objective is at its bound, and the makespan is what can still improve.
    pub fn new(shop: &'a Shop, only_ties_left: bool) -> Self {
        let jobs = shop.jobs.len() as f64;
        let mean_time = shop.ops.iter().map(|op| op.time as f64).sum::<f64>() / shop.ops.len() as f64;
        let rate = |objective| value_of_a_tick(shop, objective, mean_time);
        let all_rates = Objective::ALL.iter().map(|&objective| rate(objective)).sum::<f64>().max(1.0);
        let share = |objective| rate(objective) / all_rates;
        let of_makespan = share(Objective::Makespan);
        let of_changeovers = share(Objective::ChangeoverTime);
        let of_the_rest = 1.0 - of_makespan - of_changeovers;
        let last_machines = shop.stages[shop.stages.len() - 1].machine_count() as f64;
        let mut cost = Self {
            shop,
            value: 1.0 / all_rates,
            makespan: (MAKESPAN_ITSELF - 1.0) * of_makespan + MAKESPAN_AS_TIE_BREAK * (1.0 - of_makespan),
            last_ends: of_makespan / last_machines,
            job_ends: (MEAN_END_WITH_MAKESPAN * of_makespan + MEAN_END_WITH_CHANGEOVERS * of_changeovers + of_the_rest)
                / jobs,
            tardiness: (share(Objective::MaxTardiness) + TARDINESS_WITH_TARDY_JOBS * share(Objective::TardyJobs))
                / jobs,
            overrun: STRICT_OVERRUN * jobs,
            mean_time,
        };
        if only_ties_left && !shop.objective.is_makespan() {
            cost.makespan = ONLY_TIES_LEFT;
            cost.last_ends = ONLY_TIES_LEFT / last_machines;
            cost.job_ends = 0.0;
        }
        cost
    }

    /// The same, with another weight on missed deadlines and pins. A low one lets a walk pass through such attempts.
    pub fn with_overrun(self, overrun: f64) -> Self {
        Self { overrun, ..self }
    }

    /// The size of a typical change.
    pub fn scale(&self) -> f64 {
        self.mean_time
    }

    /// `last_ends` gives the sum of the finishes of the last stage's machines.
    pub fn rate(&self, score: Score, job_ends: &[Ticks], last_ends: impl FnOnce() -> f64) -> Rating {
        let mut cost = self.value * score.value.0 as f64
            + self.makespan * score.makespan as f64
            + self.overrun * score.overrun as f64;
        if self.last_ends > 0.0 {
            cost += self.last_ends * last_ends();
        }
        if self.job_ends > 0.0 {
            cost += self.job_ends * job_ends.iter().map(|&end| i128::from(end)).sum::<i128>() as f64;
        }
        if self.tardiness > 0.0 {
            let tardiness = self.shop.jobs.iter().zip(job_ends).map(|(job, &end)| job.tardiness(end) as f64);
            cost += self.tardiness * tardiness.sum::<f64>();
        }
        Rating { score, cost }
    }
}

/// What the term `objective` adds to the value when a typical job ends one tick later.
fn value_of_a_tick(shop: &Shop, objective: Objective, mean_time: f64) -> f64 {
    let of_job = |job: &Job| job.rates.in_term(objective) as f64;
    let mean_rate = || shop.jobs.iter().map(of_job).sum::<f64>() / shop.jobs.len() as f64;
    match objective {
        Objective::TardyJobs => mean_rate() * TICKS_PER_UNIT as f64 / (OPERATIONS_A_LATE_JOB * mean_time),
        _ if objective.is_sum_of_jobs() => mean_rate(),
        _ => shop.objective.weight(objective) as f64,
    }
}
