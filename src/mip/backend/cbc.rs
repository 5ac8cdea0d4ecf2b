//! COIN-OR CBC. It is not thread safe, so solves take turns.

use super::translate::translate;
use super::{Answer, Clock, Limits};
use crate::mip::Model;
use crate::mip::worker::POLL;
use crate::{Error, Result};
use good_lp::solvers::SolutionStatus;
use good_lp::{ResolutionError, Solution, SolverModel};
use std::sync::{Condvar, Mutex, PoisonError};

static IS_BUSY: Mutex<bool> = Mutex::new(false);
static TURN_ENDED: Condvar = Condvar::new();

/// The right to use CBC. The library's own lock would start a solve whose run has long ended.
struct Turn;

impl Turn {
    /// `None` where the time is up first.
    fn take(clock: Clock) -> Option<Self> {
        let mut is_busy = IS_BUSY.lock().unwrap_or_else(PoisonError::into_inner);
        while !clock.is_up() {
            if !std::mem::replace(&mut *is_busy, true) {
                return Some(Self);
            }
            is_busy = TURN_ENDED.wait_timeout(is_busy, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
        None
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *IS_BUSY.lock().unwrap_or_else(PoisonError::into_inner) = false;
        TURN_ENDED.notify_one();
    }
}

pub(super) fn solve(model: &Model, limits: &Limits) -> Result<Answer> {
    let clock = Clock::start(limits);
    let Some(_turn) = Turn::take(clock) else { return Ok(Answer::NOTHING) };
    let (mut problem, handles) = translate(model, good_lp::coin_cbc);
    for silenced in ["log", "slog"] {
        problem.set_parameter(silenced, "0");
    }
    // In CBC 2.10.8 the pump can trip an assertion on small models, which ends the process.
    problem.set_parameter("feasibilityPump", "off");
    // Its cuts can remove the optimum of a model with shifts, and some print whatever the log level.
    problem.set_parameter("cuts", "off");
    if let Some(time) = clock.remaining() {
        problem.set_parameter("timeMode", "elapsed");
        problem.set_parameter("sec", &time.as_secs_f64().max(0.001).to_string());
    }
    match problem.solve() {
        Ok(solution) => {
            let values: Vec<f64> = handles.iter().map(|&handle| solution.value(handle)).collect();
            if matches!(solution.status(), SolutionStatus::Optimal) && solution.model().is_proven_optimal() {
                return Ok(Answer::Optimal(values));
            }
            // At a limit CBC hands back values whether or not they are a solution.
            let values = model.broken_by(&values).is_none().then_some(values);
            Ok(Answer::Stopped { values, bound: Some(solution.model().best_possible_value()) })
        }
        // Preprocessing that runs out of time also says "infeasible".
        Err(ResolutionError::Infeasible) if clock.is_up() => Ok(Answer::NOTHING),
        Err(ResolutionError::Infeasible) => Ok(Answer::Infeasible),
        Err(error) => Err(Error::solver(error.to_string())),
    }
}
