//! How a dispatcher weighs urgency against wasted machine time.

use crate::random::Random;
use crate::shop::{Objective, Shop, Ticks};

/// Machine choices that one run of a dispatcher may weigh.
const EFFORT: usize = 10_000_000;
const USUAL_WIDTH: usize = 48;
const DRAWN_WIDTHS: [usize; 4] = [24, 48, 96, 192];
/// A drawn weight is 2 to a power between minus and plus this.
const DRAWN_EXPONENT: f64 = 2.5;
/// Under due dates, wasted time delays the jobs behind too, so it counts this many times a job's own work.
const WASTE_UNDER_DUE_DATES: f64 = 2.0;
/// Under `tardy-jobs`, puts a job that is late anyway behind all that need not be.
const LOST_CAUSE: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) struct Policy {
    /// How many jobs compete for each pick.
    pub width: usize,
    waste_weight: f64,
    slack_weight: f64,
    objective: Objective,
}

impl Policy {
    pub fn usual(shop: &Shop) -> Self {
        let width = affordable(shop, USUAL_WIDTH);
        Self { width, waste_weight: 1.0, slack_weight: 1.0, objective: shop.objective.leading() }
    }

    pub fn drawn(shop: &Shop, random: &mut Random) -> Self {
        let width = affordable(shop, random.pick(&DRAWN_WIDTHS));
        let mut weight = || ((2.0 * random.fraction() - 1.0) * DRAWN_EXPONENT).exp2();
        Self { width, waste_weight: weight(), slack_weight: weight(), ..Self::usual(shop) }
    }

    /// The lowest goes next. `wasted` is the machine time that the job would take beyond its work: idling,
    /// changeovers and slow machines.
    pub fn cost(self, shop: &Shop, job: usize, lead_time: Ticks, end: Ticks, wasted: Ticks) -> f64 {
        let job = &shop.jobs[job];
        let wasted = self.waste_weight * wasted as f64;
        let slack = job.due.map_or(lead_time, |due| due - end) as f64;
        let work = || shop.ops[job.ops.clone()].iter().map(|op| op.time as f64).sum::<f64>();
        let weight = job.weight.max(1) as f64;
        match self.objective {
            // Weighted shortest processing time.
            Objective::TotalFlowTime => (work() + wasted) / weight,
            // Least slack.
            Objective::MaxTardiness => wasted + self.slack_weight * slack,
            Objective::TardyJobs if slack < 0.0 => LOST_CAUSE * (work() + wasted),
            // Weighted modified due date.
            Objective::TotalTardiness | Objective::TardyJobs => {
                (work() + WASTE_UNDER_DUE_DATES * wasted + self.slack_weight * slack.max(0.0)) / weight
            }
            Objective::Makespan | Objective::ChangeoverTime | Objective::Weighted => wasted,
        }
    }
}

fn affordable(shop: &Shop, width: usize) -> usize {
    (EFFORT / (shop.jobs.len() * shop.machines.len()).max(1)).clamp(1, width)
}
