//! What every format says of batches, pins, pools, the terms of an objective and the jobs' details.

use crate::analysis::explain::turns_of;
use crate::shop::{Feature, TICKS_PER_UNIT, Ticks};
use crate::wording::listed;
use crate::{Job, Objective, Schedule, Shop, Value};
use std::collections::HashSet;

/// Stands before the name of a pinned operation's job, where there is only text to show it with.
pub(super) const PIN_MARK: &str = "*";
/// Tables show so many kinds of detail. Jobs that each bring headings of their own would make them endless.
const DETAILS_SHOWN: usize = 100;

/// The number of each operation's batch on its machine, from 1.
pub(super) struct BatchNumbers(Vec<u32>);

impl BatchNumbers {
    pub fn new(shop: &Shop, schedule: &Schedule) -> Self {
        if !shop.has(Feature::Batches) {
            return Self(Vec::new());
        }
        let mut numbers = vec![0; shop.ops.len()];
        for (machine, queue) in shop.machines.iter().zip(schedule.queues(shop)) {
            if shop.stages[machine.stage].batch.is_some() {
                for (batch, number) in turns_of(schedule, &queue).zip(1..) {
                    batch.iter().for_each(|&op| numbers[op] = number);
                }
            }
        }
        Self(numbers)
    }

    /// `None` at a stage without batches.
    pub fn of(&self, op: usize) -> Option<u32> {
        self.0.get(op).copied().filter(|&number| number > 0)
    }
}

impl Shop {
    pub(super) fn has_pins(&self) -> bool {
        self.has(Feature::PinnedMachines) || self.has(Feature::PinnedStarts)
    }

    /// What the planner has fixed of `op`.
    pub(super) fn pinned_part(&self, op: usize) -> Option<&'static str> {
        let pin = Some(self.pin(op)).filter(|pin| !pin.has_started)?;
        match (pin.machine, pin.start) {
            (Some(_), Some(_)) => Some("machine and start"),
            (Some(_), None) => Some("machine"),
            (None, Some(_)) => Some("start"),
            (None, None) => None,
        }
    }

    /// `die 7, 2 × welders`.
    pub(super) fn needs_text(&self, op: usize) -> Option<String> {
        let needs = self.needs(op).iter().map(|need| match need.units {
            1 => self.pools[need.pool].name.clone(),
            units => format!("{units} × {}", self.pools[need.pool].name),
        });
        Some(listed(needs)).filter(|text| !text.is_empty())
    }

    /// The jobs of one turn of a machine, like `A+*B` where B is pinned.
    pub(super) fn turn_label(&self, turn: &[usize]) -> String {
        let name = |&op: &usize| format!("{}{}", self.pinned_part(op).map_or("", |_| PIN_MARK), self.job_of(op).name);
        turn.iter().map(name).collect::<Vec<_>>().join("+")
    }

    /// Each heading with its text.
    pub(super) fn details_of(&self, job: usize) -> impl Iterator<Item = (&str, &str)> {
        self.spec.jobs[job].details.iter().map(|(heading, text)| (&**heading, text.as_str()))
    }

    pub(super) fn detail(&self, job: usize, heading: &str) -> Option<&str> {
        self.details_of(job).find(|detail| detail.0 == heading).map(|detail| detail.1)
    }

    /// In the order in which the jobs first have them.
    pub(super) fn detail_headings(&self) -> Vec<&str> {
        let mut seen = HashSet::new();
        let headings = (0..self.jobs.len()).flat_map(|job| self.details_of(job)).map(|detail| detail.0);
        headings.filter(|heading| seen.insert(*heading)).take(DETAILS_SHOWN).collect()
    }
}

impl Schedule {
    /// Results give the time of leaving only at a stage with a `buffer`.
    pub(super) fn stated_leave(&self, shop: &Shop, op: usize) -> Option<Ticks> {
        shop.stage_of(op).buffer.map(|_| self.leave(op))
    }

    /// What the objective would be if it were `term` alone.
    pub(super) fn value_of_term(&self, shop: &Shop, term: Objective) -> Value {
        let jobs = || shop.jobs.iter().zip(self.job_ends.iter().copied());
        let weighted_sum = |amount: fn(&Job, Ticks) -> Ticks| {
            Value(jobs().map(|(job, end)| i128::from(amount(job, end)) * i128::from(job.weight)).sum())
        };
        match term {
            Objective::Makespan => self.makespan().into(),
            Objective::TotalTardiness => weighted_sum(|job, end| job.tardiness(end)),
            Objective::TardyJobs => weighted_sum(|job, end| if job.tardiness(end) > 0 { TICKS_PER_UNIT } else { 0 }),
            Objective::TotalFlowTime => weighted_sum(|job, end| end - job.release),
            Objective::MaxTardiness => Value::of_ticks(jobs().map(|(job, end)| job.tardiness(end)).max().unwrap_or(0)),
            Objective::ChangeoverTime => Value::of_ticks(self.changeover_time(shop)),
            Objective::Weighted => self.value(),
        }
    }
}
