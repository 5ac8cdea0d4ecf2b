//! The objective as a sum of amounts, each with a rate. The model counts only what an amount has beyond its least, which
//! keeps its numbers small.

use super::frame::Frame;
use crate::mip::{Linear, Var};
use crate::shop::{Objective, TICKS_PER_UNIT, Ticks};
use crate::{Schedule, Shop};

/// Something that the objective charges for. The numbers are those of jobs.
#[derive(Clone, Copy)]
pub(super) enum Amount {
    Makespan,
    MaxTardiness,
    ChangeoverTime,
    Tardiness(usize),
    Tardy(usize),
    FlowTime(usize),
}

/// An amount in the model. It counts in granules, or in jobs.
pub(super) struct Charge {
    pub amount: Amount,
    /// What each step of it adds to the objective.
    pub rate: i128,
    pub least: i64,
    /// How much it can have beyond its least.
    pub room: i64,
}

impl Amount {
    /// Every amount that costs something in `shop`.
    pub fn all(shop: &Shop) -> impl Iterator<Item = Self> {
        let of_jobs =
            (0..shop.jobs.len()).flat_map(|job| [Self::Tardiness(job), Self::Tardy(job), Self::FlowTime(job)]);
        let all = [Self::Makespan, Self::MaxTardiness, Self::ChangeoverTime].into_iter().chain(of_jobs);
        all.filter(|amount| amount.rate(shop) > 0)
    }

    fn rate(self, shop: &Shop) -> i128 {
        let (weight, step) = match self {
            Self::Makespan => (shop.objective.weight(Objective::Makespan), shop.granule),
            Self::MaxTardiness => (shop.objective.weight(Objective::MaxTardiness), shop.granule),
            Self::ChangeoverTime => (shop.objective.weight(Objective::ChangeoverTime), shop.granule),
            Self::Tardiness(job) => (shop.jobs[job].rates.tardiness, shop.granule),
            Self::Tardy(job) => (shop.jobs[job].rates.tardy, TICKS_PER_UNIT),
            Self::FlowTime(job) => (shop.jobs[job].rates.flow_time, shop.granule),
        };
        i128::from(weight) * i128::from(step)
    }

    /// The amount where the jobs end at `ends`. It never falls as they or the changeovers grow.
    fn at(self, shop: &Shop, ends: &[Ticks], changeover_time: impl Fn() -> Ticks) -> i64 {
        let tardiness = |job: usize| shop.jobs[job].tardiness(ends[job]);
        let time = match self {
            Self::Makespan => ends.iter().copied().max().unwrap_or(0),
            Self::MaxTardiness => (0..ends.len()).map(tardiness).max().unwrap_or(0),
            Self::ChangeoverTime => changeover_time(),
            Self::Tardiness(job) => tardiness(job),
            Self::Tardy(job) => return i64::from(tardiness(job) > 0),
            Self::FlowTime(job) => ends[job] - shop.jobs[job].release,
        };
        time / shop.granule
    }

    /// What the windows of `frame` leave open.
    pub fn charge(self, frame: &Frame) -> Charge {
        let shop = frame.shop;
        let longest_changeovers = || {
            let stages = shop.stages.iter().zip(&frame.relaxation.by_stage);
            stages.map(|(stage, ops)| shop.longest_changeover(stage) * ops.len() as Ticks).sum()
        };
        let least = self.at(shop, &frame.relaxation.job_ends, || 0);
        let most = self.at(shop, &frame.latest_job_ends, longest_changeovers);
        Charge { amount: self, rate: self.rate(shop), least, room: (most - least).max(0) }
    }
}

impl Charge {
    /// What `schedule` has beyond the least.
    pub fn excess_in(&self, shop: &Shop, schedule: &Schedule) -> i64 {
        self.amount.at(shop, &schedule.job_ends, || schedule.changeover_time(shop)) - self.least
    }

    /// A variable that is at least the amount's excess, and at most its room.
    pub fn add(&self, frame: &mut Frame) -> Var {
        let name = self.name(frame);
        let is_count = matches!(self.amount, Amount::Tardy(_));
        let excess = frame.model.variable(name.clone(), 0.0, self.room as f64, is_count);
        let amount = Linear::from(excess) + self.least as f64;
        match self.amount {
            Amount::Makespan => frame.model.require(format!("count_{name}"), amount.at_least(frame.makespan)),
            Amount::ChangeoverTime => {
                frame.model.require(format!("count_{name}"), amount.at_least(&frame.changeover_time))
            }
            Amount::MaxTardiness => {
                (0..frame.shop.jobs.len()).for_each(|job| covers_lateness(frame, "worst", job, amount.clone()))
            }
            Amount::Tardiness(job) => covers_lateness(frame, "due", job, amount),
            // A job that is late in any case needs no row.
            Amount::Tardy(_) if self.least > 0 => {}
            Amount::Tardy(job) => {
                let longest = frame.shop.jobs[job].tardiness(frame.latest_job_ends[job]);
                covers_lateness(frame, "in_time", job, amount * frame.steps(longest));
            }
            Amount::FlowTime(job) => {
                let end = amount + frame.steps(frame.shop.jobs[job].release);
                frame.model.require(format!("count_{name}"), end.at_least(&frame.job_ends[job]));
            }
        }
        excess
    }

    pub fn name(&self, frame: &Frame) -> String {
        match self.amount {
            Amount::Makespan => "longer".into(),
            Amount::MaxTardiness => "max_tardiness".into(),
            Amount::ChangeoverTime => "changeover_time".into(),
            Amount::Tardiness(job) => format!("tardiness_{}", frame.job_label(job)),
            Amount::Tardy(job) => format!("late_{}", frame.job_label(job)),
            Amount::FlowTime(job) => format!("delay_{}", frame.job_label(job)),
        }
    }
}

/// `allowance` is at least how late `job` is, if it can be late at all.
fn covers_lateness(frame: &mut Frame, row: &str, job: usize, allowance: Linear) {
    if let Some(due) = frame.shop.jobs[job].due.filter(|&due| due < frame.latest_job_ends[job]) {
        let name = format!("{row}_{}", frame.job_label(job));
        frame.model.require(name, (allowance + frame.steps(due)).at_least(&frame.job_ends[job]));
    }
}
