//! The index for objectives other than the makespan.
//!
//! The paper's index favours the job that adds most. With due dates that would be the job that is lost anyway.

use crate::run::Index;
use crate::shop::{Job, Objective, Ticks};

/// How pressing it is for `job`, which could end at `end`, to enter now. `now` is the earliest start of any bidder.
pub(super) fn urgency(objective: Objective, job: &Job, end: Ticks, now: Ticks) -> Option<Index> {
    let weight_over = |time: Ticks| Index::new(i128::from(job.weight), i128::from((time - now).max(1)) * 1000);
    let earliest_first = |time: Ticks| Index::new(i128::from(now - time), 1000);
    Some(match (objective, job.due) {
        (Objective::Makespan, _) => return None,
        (Objective::TotalFlowTime, _) => weight_over(end),
        (Objective::TotalTardiness, Some(due)) => weight_over(due.max(end)),
        (Objective::TardyJobs, Some(due)) if end <= due => weight_over(due),
        (Objective::MaxTardiness, Some(due)) if due > now => Index::new(1000, i128::from(due - now)),
        (Objective::MaxTardiness, Some(due)) => Index::new(i128::from(now - due) + 1001, 1),
        // Nothing is lost by waiting: below every other index.
        _ => earliest_first(end),
    })
}
