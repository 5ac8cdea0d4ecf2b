//! How a dispatcher weighs urgency against wasted machine time.

use crate::random::Random;
use crate::shop::{Objective, Shop, Ticks};

/// Machine choices that one run of a dispatcher may weigh.
const EFFORT: usize = 10_000_000;
const USUAL_WIDTH: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Policy {
    /// How many jobs compete for each pick.
    pub width: usize,
    waste: f64,
    slack: f64,
}

impl Policy {
    pub fn usual(shop: &Shop) -> Self {
        Self { width: affordable(shop, USUAL_WIDTH), waste: 1.0, slack: 1.0 }
    }

    pub fn drawn(shop: &Shop, random: &mut Random) -> Self {
        let width = affordable(shop, (USUAL_WIDTH / 2) << random.below(4));
        let mut factor = || (random.below(1000) as f64 / 200.0 - 2.5).exp2();
        Self { width, waste: factor(), slack: factor() }
    }

    /// The lowest goes next. `wasted` is the machine time that the job would take beyond its work: idling,
    /// changeovers and slow machines.
    pub fn cost(self, shop: &Shop, job: usize, lead_time: Ticks, end: Ticks, wasted: Ticks) -> f64 {
        let (job, wasted) = (&shop.jobs[job], self.waste * wasted as f64);
        let slack = job.due.map_or(lead_time, |due| due - end) as f64;
        let work = || shop.ops[job.ops.clone()].iter().map(|op| op.time as f64).sum::<f64>();
        let weight = job.weight.max(1) as f64;
        match shop.objective.leading() {
            Objective::Makespan | Objective::ChangeoverTime | Objective::Weighted => wasted,
            Objective::TotalFlowTime => (work() + wasted) / weight,
            Objective::MaxTardiness => wasted + self.slack * slack,
            // A job that is late anyway can wait for those that need not be.
            Objective::TardyJobs if slack < 0.0 => 1e6 * (work() + wasted),
            Objective::TotalTardiness | Objective::TardyJobs => {
                (work() + 2.0 * wasted + self.slack * slack.max(0.0)) / weight
            }
        }
    }
}

fn affordable(shop: &Shop, width: usize) -> usize {
    (EFFORT / (shop.jobs.len() * shop.machines.len()).max(1)).clamp(1, width)
}
