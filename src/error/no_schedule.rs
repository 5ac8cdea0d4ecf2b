//! What is known when a run ends without a schedule.

/// The details of an error of the kind [`NoSchedule`](super::ErrorKind::NoSchedule).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoSchedule {
    pub(crate) proven: bool,
    pub(crate) conflict: Vec<String>,
}

impl NoSchedule {
    /// Whether it is proven that the shop has no schedule. Otherwise the run only found none.
    pub fn is_proven(&self) -> bool {
        self.proven
    }

    /// `infeasible` where that is proven, and otherwise `unknown`.
    pub fn status(&self) -> &'static str {
        if self.proven { "infeasible" } else { "unknown" }
    }

    /// The names of a few jobs whose rules cannot all hold, or whose rules the best attempt broke.
    pub fn conflict(&self) -> &[String] {
        &self.conflict
    }
}
