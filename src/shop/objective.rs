//! What makes one schedule better than another: a list of terms, each with a weight.

use super::{Millionths, ONE};
use crate::wording::named_enum;
use crate::{Error, Result};
use std::fmt;

named_enum! {
    /// What is minimised. The makespan breaks ties in the others.
    #[derive(Default)]
    pub enum Objective as "objective" {
        /// The end of the last job.
        #[default]
        Makespan = "makespan",
        /// The weighted sum of how late the jobs are.
        TotalTardiness = "total-tardiness",
        /// The weighted number of late jobs.
        TardyJobs = "tardy-jobs",
        /// How late the latest job is.
        MaxTardiness = "max-tardiness",
        /// The weighted sum of end minus release.
        TotalFlowTime = "total-flow-time",
        /// The sum of all changeovers.
        ChangeoverTime = "changeover-time",
    }
    reported {
        /// A weighted sum of the others, which [`Shop::terms`](crate::Shop::terms) lists. It is chosen by giving the
        /// terms, and so is not among [`Objective::ALL`].
        Weighted = "weighted",
    }
}

impl Objective {
    /// Whether it adds up the jobs, each by its weight.
    pub(crate) fn is_sum_of_jobs(self) -> bool {
        matches!(self, Self::TotalTardiness | Self::TardyJobs | Self::TotalFlowTime)
    }

    pub(crate) fn needs_due_dates(self) -> bool {
        matches!(self, Self::TotalTardiness | Self::TardyJobs | Self::MaxTardiness)
    }
}

/// One term of a shop's objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub(crate) objective: Objective,
    /// In millionths.
    pub(crate) weight: i64,
}

impl Term {
    /// What it measures.
    pub fn objective(self) -> Objective {
        self.objective
    }

    /// What it is multiplied by.
    pub fn weight(self) -> f64 {
        self.weight as f64 / ONE as f64
    }
}

/// A shop's whole objective.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terms {
    name: Objective,
    /// Otherwise it is the makespan for want of another.
    is_named: bool,
    list: Vec<Term>,
    /// The weight of each kind of term, 0 for those that are not in the list.
    weights: [i64; Objective::ALL.len()],
}

impl Terms {
    /// The weighted sum of `list`.
    pub fn weighted(list: Vec<Term>) -> Result<Self> {
        let mut seen = Vec::new();
        for term in &list {
            if term.objective == Objective::Weighted {
                return Err(Error::input("`weighted` is not a term").with_help("give the terms with their weights"));
            }
            if seen.contains(&term.objective) {
                return Err(Error::input(format!("the objective has the term {} twice", term.objective))
                    .with_help("give each term one weight"));
            }
            seen.push(term.objective);
        }
        if list.iter().all(|term| term.weight == 0) {
            return Err(Error::input("the objective has no term with a weight above 0")
                .with_help("write it like {total-tardiness: 10, changeover-time: 1}"));
        }
        Ok(Self::new(Objective::Weighted, list))
    }

    fn new(name: Objective, list: Vec<Term>) -> Self {
        let weight_of = |objective| list.iter().find(|term| term.objective == objective).map_or(0, |term| term.weight);
        let weights = std::array::from_fn(|index| weight_of(Objective::ALL[index]));
        Self { name, is_named: true, list, weights }
    }

    /// The one term, or [`Objective::Weighted`].
    pub fn name(&self) -> Objective {
        self.name
    }

    pub fn is_named(&self) -> bool {
        self.is_named
    }

    pub fn list(&self) -> &[Term] {
        &self.list
    }

    #[inline]
    pub fn weight(&self, objective: Objective) -> i64 {
        self.weights[objective as usize]
    }

    #[inline]
    pub fn has(&self, objective: Objective) -> bool {
        self.weight(objective) > 0
    }

    /// Whether it is the makespan alone.
    #[inline]
    pub fn is_makespan(&self) -> bool {
        self.name == Objective::Makespan
    }

    pub fn needs_due_dates(&self) -> bool {
        self.list.iter().any(|term| term.weight > 0 && term.objective.needs_due_dates())
    }

    /// The term that rules of thumb go by. A due date is soonest lost, and a sum says more of each job than a maximum.
    pub fn leading(&self) -> Objective {
        use Objective::{ChangeoverTime, Makespan, MaxTardiness, TardyJobs, TotalFlowTime, TotalTardiness};
        let by_rank = [TotalTardiness, TardyJobs, MaxTardiness, TotalFlowTime, Makespan, ChangeoverTime];
        by_rank.into_iter().find(|&objective| self.has(objective)).unwrap_or_default()
    }
}

impl Default for Terms {
    fn default() -> Self {
        let makespan = Self::from(Objective::Makespan);
        Self { is_named: false, ..makespan }
    }
}

impl From<Objective> for Terms {
    fn from(objective: Objective) -> Self {
        Self::new(objective, vec![Term { objective, weight: ONE }])
    }
}

/// `total-tardiness`, or `10 total-tardiness + 1 changeover-time`.
impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.name != Objective::Weighted {
            return self.name.fmt(f);
        }
        let terms: Vec<_> =
            self.list.iter().map(|term| format!("{} {}", Millionths(term.weight), term.objective)).collect();
        f.write_str(&terms.join(" + "))
    }
}
