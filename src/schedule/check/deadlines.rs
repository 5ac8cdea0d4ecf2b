//! `finish_by`: a job ends by its hard deadline.

use super::{Checker, Violation, ViolationKind};
use crate::shop::{Ticks, Time};
use crate::wording::quoted;

impl Checker<'_> {
    pub(super) fn check_deadlines(&mut self, job_ends: &[Ticks]) {
        for (job, &end) in self.shop.jobs.iter().zip(job_ends) {
            let Some(deadline) = job.finish_by.filter(|&deadline| end > deadline) else { continue };
            let is_placed = job.ops.clone().all(|op| (self.slot)(op).is_some());
            let ends = if is_placed { "ends at" } else { "cannot end before" };
            let text = format!("job {} {ends} {}, but must finish by {}", quoted(&job.name), Time(end), Time(deadline));
            self.found.push(Violation::new(ViolationKind::Deadline, text));
        }
    }
}
