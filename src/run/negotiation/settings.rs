//! The choices that the method leaves open.

use crate::shop::Value;
use crate::wording::named_enum;

named_enum! {
    /// How an agent finds the place for its job. Both give the same schedule.
    #[derive(Default)]
    pub enum Placement as "placement" {
        /// By solving the paper's MIP.
        #[default]
        Mip = "mip",
        /// By the closed-form earliest fit.
        ClosedForm = "closed-form",
    }
}

named_enum! {
    /// What starts the inner game after an entry.
    #[derive(Default)]
    pub enum InnerStart as "start condition" {
        /// Some operation starts later than its job was ready for it.
        #[default]
        Waiting = "waiting",
        /// The makespan is close to that of the members run one after another.
        NearUpperBound = "near-upper-bound",
        /// Either of the two.
        Either = "either",
        /// Every entry but the first.
        Always = "always",
        /// Nothing: there is no inner game.
        Never = "never",
    }
}

/// When the inner game starts and stops.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct InnerGame {
    pub(crate) start: InnerStart,
    pub(crate) upper_bound_tolerance: f64,
    pub(crate) lower_bound_tolerance: f64,
    pub(crate) least_gain: Value,
    pub(crate) most_rounds: usize,
}

impl Default for InnerGame {
    fn default() -> Self {
        Self {
            start: InnerStart::default(),
            upper_bound_tolerance: 0.1,
            lower_bound_tolerance: 0.0,
            least_gain: Value::default(),
            most_rounds: 100,
        }
    }
}

impl InnerGame {
    /// No inner game.
    pub fn off() -> Self {
        Self::default().start(InnerStart::Never)
    }

    /// What starts it.
    pub fn start(self, start: InnerStart) -> Self {
        Self { start, ..self }
    }

    /// How close to the upper bound, as a share of it, counts as close. The default is 0.1.
    pub fn upper_bound_tolerance(self, upper_bound_tolerance: f64) -> Self {
        Self { upper_bound_tolerance, ..self }
    }

    /// It stops within this share of the coalition's lower bound. The default is 0.
    pub fn lower_bound_tolerance(self, lower_bound_tolerance: f64) -> Self {
        Self { lower_bound_tolerance, ..self }
    }

    /// It stops after a round that gains less than this. The default is 0.
    pub fn least_gain(self, least_gain: impl Into<Value>) -> Self {
        Self { least_gain: least_gain.into(), ..self }
    }

    /// It stops after so many rounds. The default is 100.
    pub fn most_rounds(self, most_rounds: usize) -> Self {
        Self { most_rounds, ..self }
    }
}
