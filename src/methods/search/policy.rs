//! How a dispatcher weighs urgency against wasted machine time.

use crate::shop::{Objective, Shop, Ticks};

/// Machine choices that one run of a dispatcher may weigh.
const EFFORT: usize = 10_000_000;
const USUAL_WIDTH: usize = 48;
/// More rivals than this only slow a pick down.
const WIDEST: usize = 256;
/// Under due dates, wasted time delays the jobs behind too, so it counts this many times a job's own work.
const WASTE_UNDER_DUE_DATES: f64 = 2.0;
/// Under `tardy-jobs`, puts a job that is late anyway behind all that need not be.
const LOST_CAUSE: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) struct Policy {
    /// How many jobs compete for each pick.
    pub width: usize,
    pub slack_weight: f64,
    objective: Objective,
}

impl Policy {
    pub fn usual(shop: &Shop) -> Self {
        let width = affordable(shop, USUAL_WIDTH);
        Self { width, slack_weight: 1.0, objective: shop.objective.leading() }
    }

    /// With `factor` times as many jobs competing, as far as that is affordable.
    pub fn with_width(self, shop: &Shop, factor: f64) -> Self {
        Self { width: affordable(shop, ((self.width as f64 * factor).ceil() as usize).min(WIDEST)), ..self }
    }

    /// The lowest goes next. `wasted` is the machine time that the job would take beyond its work: idling,
    /// changeovers and slow machines.
    #[inline]
    pub fn cost(self, shop: &Shop, job: usize, lead_time: Ticks, end: Ticks, work: f64, wasted: f64) -> f64 {
        let job = &shop.jobs[job];
        let slack = job.due.map_or(lead_time, |due| due - end) as f64;
        let weight = job.weight.max(1) as f64;
        match self.objective {
            // Weighted shortest processing time.
            Objective::TotalFlowTime => (work + wasted) / weight,
            // Least slack.
            Objective::MaxTardiness => wasted + self.slack_weight * slack,
            Objective::TardyJobs if slack < 0.0 => LOST_CAUSE * (work + wasted),
            // Weighted modified due date.
            Objective::TotalTardiness | Objective::TardyJobs => {
                (work + WASTE_UNDER_DUE_DATES * wasted + self.slack_weight * slack.max(0.0)) / weight
            }
            Objective::Makespan | Objective::ChangeoverTime | Objective::Weighted => wasted,
        }
    }
}

fn affordable(shop: &Shop, width: usize) -> usize {
    (EFFORT / (shop.jobs.len() * shop.machines.len()).max(1)).clamp(1, width)
}
