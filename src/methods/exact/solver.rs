//! Hands a model to the backend, and checks what comes back.

use crate::mip::worker::solve_aside;
use crate::mip::{Answer, Backend, Model};
use crate::run::Watch;
use crate::{Error, Result};
use std::sync::Arc;
use std::time::Duration;

/// The solver is told to stop this much early, to hand back its bound in time.
const MARGIN: Duration = Duration::from_millis(300);

/// An answer whose values keep the model's rows.
pub(super) struct Reply {
    pub values: Option<Vec<f64>>,
    /// What the solver claims that no solution is below: infinite where it says that there is none.
    pub bound: Option<f64>,
    /// It ran into a limit.
    pub stopped: bool,
}

impl Reply {
    pub fn is_infeasible(&self) -> bool {
        self.bound == Some(f64::INFINITY)
    }
}

pub(super) fn solve(backend: &Arc<dyn Backend>, model: Model, watch: Watch) -> Result<Reply> {
    let model = Arc::new(model);
    let time = watch.remaining().map(|left| left - MARGIN.min(left / 10));
    Ok(match solve_aside(backend, &model, time, || watch.stopped())? {
        Answer::Optimal(values) => {
            if let Some(name) = model.broken_by(&values) {
                return Err(Error::solver(format!("the solution of {} breaks {name}", backend.name())));
            }
            Reply { bound: Some(model.objective(&values)), values: Some(values), stopped: false }
        }
        Answer::Infeasible => Reply { values: None, bound: Some(f64::INFINITY), stopped: false },
        Answer::Stopped { values, bound } => Reply {
            values: values.filter(|values| model.broken_by(values).is_none()),
            bound: bound.filter(|bound| bound.is_finite()),
            stopped: true,
        },
    })
}
