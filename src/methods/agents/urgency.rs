//! The index for objectives other than the makespan.
//!
//! The paper's index favours the job that adds most. With due dates that would be the job that is lost anyway.

use super::bidding::Quote;
use crate::run::Index;
use crate::shop::{Objective, Shop, TICKS_PER_UNIT, Ticks};

/// Indices are shown in the shop's unit of time.
const UNIT: i128 = TICKS_PER_UNIT as i128;

/// How pressing it is for the job of `quote` to enter now. `now` is the earliest start of any bidder.
pub(super) fn urgency(shop: &Shop, quote: &Quote, now: Ticks) -> Option<Index> {
    let job = &shop.jobs[quote.job];
    let end = quote.end;
    let weight_over = |time: Ticks| Index::new(i128::from(job.weight), i128::from((time - now).max(1)) * UNIT);
    let counts_changeovers = shop.objective.has(Objective::ChangeoverTime);
    Some(match (shop.objective.leading(), job.due) {
        (Objective::Makespan | Objective::ChangeoverTime, _) if counts_changeovers => {
            least_changeover_first(quote, now)
        }
        (Objective::Makespan, _) => return None,
        (Objective::TotalFlowTime, _) => weight_over(end),
        (Objective::TotalTardiness, Some(due)) => weight_over(due.max(end)),
        (Objective::TardyJobs, Some(due)) if end <= due => weight_over(due),
        (Objective::MaxTardiness, Some(due)) if due > now => Index::new(UNIT, i128::from(due - now)),
        // Above the index of every job that is not due yet.
        (Objective::MaxTardiness, Some(due)) => Index::new(i128::from(now - due) + UNIT + 1, 1),
        // Nothing is lost by waiting: below every other index, and the earliest end first.
        _ => Index::new(i128::from(now - end), UNIT),
    })
}

/// The earliest end breaks ties: it counts for less than one tick of changeover.
fn least_changeover_first(quote: &Quote, now: Ticks) -> Index {
    let until_end = i128::from(quote.end - now);
    let parts = until_end + 1;
    Index::new(-(i128::from(quote.added_changeovers) * parts + until_end), parts * UNIT)
}
