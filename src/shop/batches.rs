//! Which jobs a machine may run together.

use super::spec::JobSpec;
use super::{Millionths, Shop};
use crate::wording::quoted;
use crate::{Error, Result};

impl Shop {
    /// Whether the jobs name the same family, or neither names one.
    #[inline]
    pub(crate) fn are_akin(&self, job: usize, other: usize) -> bool {
        self.jobs[job].named_family == self.jobs[other].named_family
    }

    /// Whether `ops`, all of one stage, may be one batch: that stage takes batches, and they are akin and fit.
    pub(crate) fn form_a_batch(&self, mut ops: impl Iterator<Item = usize>) -> bool {
        let Some(first) = ops.next() else { return false };
        let Some(capacity) = self.stage_of(first).batch else { return false };
        let mut room = capacity - self.job_of(first).size;
        ops.all(|op| {
            room -= self.job_of(op).size;
            room >= 0 && self.are_akin(self.ops[first].job, self.ops[op].job)
        })
    }

    /// Refuses a job that a batch stage could never take.
    pub(super) fn check_batch(&self, job: &JobSpec, stage: usize) -> Result<()> {
        let stage = &self.stages[stage];
        let Some(capacity) = stage.batch else { return Ok(()) };
        if job.size > capacity {
            return Err(Error::input(format!(
                "job {} can never run at stage {}: its `size` is {}, and a `batch` holds {}",
                quoted(&job.name),
                quoted(&stage.name),
                Millionths(job.size),
                Millionths(capacity)
            ))
            .with_help("split the job, or raise `batch`"));
        }
        if stage.has_changeovers && job.family.is_none() {
            return Err(Error::input(format!(
                "job {} has no `family`, and stage {} runs batches with changeovers",
                quoted(&job.name),
                quoted(&stage.name)
            ))
            .with_help("give every job a family: it says which jobs share a batch, and what the changeover is"));
        }
        Ok(())
    }
}
