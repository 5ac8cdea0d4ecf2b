//! microlp: pure Rust, with no presolve and no cuts. It can be stopped between any two slices of its tree search.

use super::translate::translate;
use super::{Answer, Clock, Limits};
use crate::mip::{Model, Variable};
use crate::{Error, Result};
use good_lp::ResolutionError;
use std::time::Duration;

/// A count and not a time, so that the same model gives the same solution.
const NODES_A_SLICE: u64 = 20;
/// A slice of slow nodes also ends after this long, or after as long as all before it took, so that a cancelled solve
/// stops soon and every node still gets the time that it needs.
const FIRST_SLICE: Duration = Duration::from_secs(1);

pub(super) fn solve(model: &Model, limits: &Limits) -> Result<Answer> {
    match solve_in_slices(model, Clock::start(limits)) {
        Err(ResolutionError::Infeasible) => Ok(Answer::Infeasible),
        answer => answer.map_err(|error| Error::solver(error.to_string())),
    }
}

fn solve_in_slices(model: &Model, clock: Clock) -> std::result::Result<Answer, ResolutionError> {
    // microlp fails on a large M.
    let (scaled, unit) = model.in_larger_unit();
    let mut problem = translate(&scaled, good_lp::microlp).0.as_inner().clone();
    // Only a solve that is resumed takes a limit on nodes, so the first call ends at once.
    problem.set_time_limit(Duration::ZERO);
    let mut outcome = problem.solve()?;
    while !outcome.is_optimal() && !clock.is_up() {
        let mut slice = outcome.last_resume_options();
        let longest = clock.started.elapsed().max(FIRST_SLICE);
        slice.time_limit = Some(clock.remaining().map_or(longest, |left| left.min(longest)));
        slice.node_limit = Some(NODES_A_SLICE);
        outcome = outcome.resume_with(slice)?;
    }
    let unscaled = |(variable, (_, value)): (&Variable, (_, f64))| if variable.integer { value } else { value * unit };
    let values =
        outcome.solution().map(|solution| model.variables().iter().zip(solution.iter()).map(unscaled).collect());
    Ok(match values {
        Some(values) if outcome.is_optimal() => Answer::Optimal(values),
        values => Answer::Stopped { values, bound: outcome.stats().best_bound },
    })
}
