//! Building a shop in code.

use super::spec::{ChangeoverSpec, JobSpec, ShopSpec, StageSpec};
use super::{ONE, Objective, Shop, Time};
use crate::wording::{counted, quoted};
use crate::{Error, Result, limits};

/// Builds a [`Shop`] of identical machines. For calendars and unequal machines, use [`Shop::from_yaml`].
#[derive(Clone, Debug)]
#[must_use]
pub struct ShopBuilder {
    spec: ShopSpec,
    jobs: Vec<NewJob>,
}

/// A job for [`ShopBuilder::job`].
#[derive(Clone, Debug)]
#[must_use]
pub struct NewJob {
    spec: JobSpec,
    times: Vec<Time>,
}

impl ShopBuilder {
    pub(super) fn new(name: String) -> Self {
        Self { spec: ShopSpec { name, ..ShopSpec::default() }, jobs: Vec::new() }
    }

    /// Adds a stage with machines `name-1`, `name-2`, ...
    pub fn stage(mut self, name: &str, machines: usize) -> Self {
        self.spec.stages.push(StageSpec::numbered(name, machines.min(limits::MACHINES.most + 1), 0));
        self
    }

    /// Adds a stage whose machines need `changeover` between any two different families.
    pub fn stage_with_changeover(mut self, name: &str, machines: usize, changeover: impl Into<Time>) -> Self {
        self = self.stage(name, machines);
        if let Some(stage) = self.spec.stages.last_mut() {
            stage.changeover = ChangeoverSpec::BetweenFamilies(changeover.into().0);
        }
        self
    }

    /// Adds a job.
    pub fn job(mut self, job: NewJob) -> Self {
        self.jobs.push(job);
        self
    }

    /// Sets what is minimised.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.spec.objective = objective.into();
        self
    }

    /// Checks the shop as a file's would be.
    pub fn build(mut self) -> Result<Shop> {
        let out_of_range = |time: &i64| !(0..=limits::TOTAL_TICKS).contains(time);
        let bad_time =
            |subject| Error::input("a time is negative or above 10^12").about(subject).with_help("correct the time");
        for stage in &self.spec.stages {
            if matches!(&stage.changeover, ChangeoverSpec::BetweenFamilies(time) if out_of_range(time)) {
                return Err(bad_time(format!("stage {}", quoted(&stage.name))));
            }
        }
        for NewJob { spec, times } in self.jobs {
            let subject = format!("job {}", quoted(&spec.name));
            if times.len() != self.spec.stages.len() {
                let (times, stages) = (counted(times.len(), "time"), counted(self.spec.stages.len(), "stage"));
                return Err(Error::input(format!("{subject} has {times}, but the shop has {stages}"))
                    .with_help("give one time for each stage; 0 skips a stage"));
            }
            if times.iter().map(|time| &time.0).chain([&spec.release]).chain(&spec.due).any(out_of_range) {
                return Err(bad_time(subject));
            }
            self.spec.jobs.push(spec.with_times(times.iter().map(|time| time.0)));
        }
        Shop::build(self.spec)
    }
}

impl NewJob {
    /// A job with one time a stage. A time of 0 skips the stage.
    pub fn new<T: Into<Time>>(name: impl Into<String>, times: impl IntoIterator<Item = T>) -> Self {
        Self { spec: JobSpec::new(name.into(), 0), times: times.into_iter().map(Into::into).collect() }
    }

    /// It starts once the named job has ended.
    pub fn after(mut self, job: impl Into<String>) -> Self {
        self.spec.after.push(job.into());
        self
    }

    /// Sets its family, for changeovers.
    pub fn family(mut self, family: impl Into<String>) -> Self {
        self.spec.family = Some(family.into());
        self
    }

    /// Sets the time before which it cannot start.
    pub fn release(mut self, time: impl Into<Time>) -> Self {
        self.spec.release = time.into().0;
        self
    }

    /// Sets the time by which it should end.
    pub fn due(mut self, time: impl Into<Time>) -> Self {
        self.spec.due = Some(time.into().0);
        self
    }

    /// Multiplies its term in the objectives that are sums.
    pub fn weight(mut self, weight: u16) -> Self {
        self.spec.weight = i64::from(weight) * ONE;
        self
    }
}
