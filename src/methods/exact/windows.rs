//! The time in which each operation must run, if the schedule is to be as good as asked.

use crate::bound::{Relaxation, narrowed_windows};
use crate::run::Watch;
use crate::shop::{FOREVER, Objective, Previous, Score, Shop, Span, Ticks, Value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Objective,
    /// The makespan, with the objective held.
    TieBreak,
}

/// What a solution may reach at most.
#[derive(Clone, Copy)]
pub(super) struct Caps {
    pub goal: Goal,
    pub value: Value,
    pub makespan: Ticks,
}

impl Caps {
    /// Solutions as good as `known`, or with `better` only those that beat it.
    pub fn new(shop: &Shop, goal: Goal, known: Score, better: bool) -> Self {
        let shorter = known.makespan - Ticks::from(better) * shop.granule;
        let lower = Value(known.value.0 - i128::from(better) * shop.value_granule());
        match (goal, shop.objective.name()) {
            (Goal::TieBreak, _) => Self { goal, value: known.value, makespan: shorter },
            (_, Objective::Makespan) => Self { goal, value: lower, makespan: shorter },
            _ => Self { goal, value: lower, makespan: longest_without_needless_waiting(shop) },
        }
    }

    /// What 1 in the model's objective stands for.
    pub fn unit(self, shop: &Shop) -> i128 {
        match self.goal {
            Goal::Objective => shop.value_granule(),
            Goal::TieBreak => Value::of_ticks(shop.granule).0,
        }
    }

    /// Each operation's earliest start and latest end. `None` where reasoning alone shows that no solution exists.
    /// With a watch to `narrow` under, energetic reasoning is used too.
    pub fn windows(self, shop: &Shop, relaxation: &Relaxation, narrow: Option<Watch>) -> Option<Vec<Span>> {
        let unhindered = Score::of_ends(shop, &relaxation.job_ends);
        if unhindered.value > self.value || unhindered.makespan > self.makespan {
            return None;
        }
        let mut windows = if let Some(watch) = narrow
            && (self.goal == Goal::TieBreak || shop.objective.is_makespan())
        {
            narrowed_windows(shop, relaxation, self.makespan, watch)?
        } else {
            relaxation.windows(shop, self.makespan)
        };
        for (op, window) in windows.iter_mut().enumerate() {
            let deadline = self.deadline(shop, shop.ops[op].job, relaxation, unhindered.value);
            window.1 = window.1.min(deadline / shop.granule * shop.granule - relaxation.tails[op]);
        }
        windows.iter().zip(&shop.ops).all(|(window, op)| window.0 + op.time <= window.1).then_some(windows)
    }

    /// If the job ends later, the objective exceeds its cap even with every other job unhindered.
    fn deadline(self, shop: &Shop, index: usize, relaxation: &Relaxation, unhindered: Value) -> Ticks {
        let job = &shop.jobs[index];
        let allowance = self.value.0 - unhindered.0 + shop.value_alone(index, relaxation.job_ends[index]).0;
        let past = |target: Ticks, allowance: i128, weight: i64| {
            allowance
                .checked_div(weight.into())
                .map_or(FOREVER, |time| (time + i128::from(target)).min(FOREVER.into()) as Ticks)
        };
        match (shop.objective.name(), job.due) {
            (Objective::TotalFlowTime, _) => past(job.release, allowance, job.weight),
            (Objective::TotalTardiness, Some(due)) => past(due, allowance, job.weight),
            (Objective::MaxTardiness, Some(due)) => past(due, self.value.0, crate::shop::ONE),
            (Objective::TardyJobs, Some(due)) if job.cost(FOREVER).0 > allowance => due,
            _ => FOREVER,
        }
    }
}

/// A schedule in which nothing waits without need ends with a chain of operations, each held up by the one before.
/// So it ends no later than the worst step, taken once for every operation.
fn longest_without_needless_waiting(shop: &Shop) -> Ticks {
    let changeovers: Vec<Ticks> = shop.stages.iter().map(|stage| shop.longest_changeover(stage)).collect();
    let transport = shop.stages.iter().map(|stage| stage.transport).max().unwrap_or(0);
    let worst_end = |op: usize, time: Ticks| {
        let end_on = |machine: usize| {
            let set_up = shop.machines[machine].calendar.advance(time + transport, changeovers[shop.ops[op].stage]);
            shop.earliest(op, machine, Previous::default(), set_up).map(|(_, end)| end)
        };
        shop.stage_of(op).machines.clone().filter_map(end_on).max().unwrap_or(time)
    };
    let starts = shop.jobs.iter().map(|job| job.ready).chain(shop.machines.iter().map(|machine| machine.initial.end));
    let (start, ops) = (starts.max().unwrap_or(0), 0..shop.ops.len());
    if shop.machines.iter().all(|machine| machine.calendar.always_works()) {
        // With no calendar the order of the steps does not matter, so each operation counts once.
        return ops.fold(start, |time, op| worst_end(op, time));
    }
    ops.clone().fold(start, |time, _| ops.clone().map(|op| worst_end(op, time)).max().unwrap_or(time).min(FOREVER / 8))
}
