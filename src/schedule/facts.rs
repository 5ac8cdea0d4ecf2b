//! What has happened in the shop, as a planner reports it and as a plan records it.

use super::Operation;
use crate::shop::Time;
use crate::wording::named_enum;

named_enum! {
    /// How far an operation that has started has got.
    pub enum State as "fact" {
        /// It has ended.
        Done = "done",
        /// It is on its machine, and its end is a forecast.
        Running = "running",
    }
}

named_enum! {
    /// Which times of an operation come from the shop floor.
    pub enum Reported as "report" {
        /// Its start.
        Start = "start",
        /// Its start and its end.
        StartAndEnd = "start and end",
    }
}

/// Marks an operation of a plan as having started. [`check`](crate::check) takes its times as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// Whether it has ended.
    pub state: State,
    /// `None` where it is only taken to have gone as planned.
    pub reported: Option<Reported>,
    /// All the work that a running operation takes, where a report has replaced the shop's time.
    pub work: Option<Time>,
}

/// What is reported of one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Actual {
    /// The job's name.
    pub job: String,
    /// The stage's name.
    pub stage: String,
    /// `None` is the planned machine.
    pub machine: Option<String>,
    /// `None` says that it has not started, whatever the plan says.
    pub start: Option<Time>,
    /// `None` says that it is still running.
    pub end: Option<Time>,
    /// The work that it still needs. `None` is what is left of its time.
    pub remaining: Option<Time>,
    /// Where the report stands, for messages.
    pub(crate) place: Option<String>,
}

/// A time in which a machine or a pool does not work, beyond what the shop says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakdown {
    /// The name of a machine or a pool. Machines of that name are down in every stage.
    pub machine: String,
    /// When it stops.
    pub from: Time,
    /// When it works again.
    pub until: Time,
}

/// What has become known since a plan was made.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct News {
    pub(crate) actuals: Vec<Actual>,
    pub(crate) breakdowns: Vec<Breakdown>,
}

/// All that the file of a plan holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// With their facts and pins.
    pub operations: Vec<Operation>,
    /// Those that it was made for.
    pub breakdowns: Vec<Breakdown>,
    /// What has been typed beside its operations since.
    pub actuals: Vec<Actual>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
}

impl Actual {
    /// Says that the operation has not started.
    pub fn not_started(job: impl Into<String>, stage: impl Into<String>) -> Self {
        let (job, stage) = (job.into(), stage.into());
        Self { job, stage, machine: None, start: None, end: None, remaining: None, place: None }
    }

    /// Says that the operation has been running since `start`.
    pub fn running(job: impl Into<String>, stage: impl Into<String>, start: Time) -> Self {
        Self { start: Some(start), ..Self::not_started(job, stage) }
    }

    /// Says that the operation ran from `start` until `end`.
    pub fn done(job: impl Into<String>, stage: impl Into<String>, start: Time, end: Time) -> Self {
        Self { end: Some(end), ..Self::running(job, stage, start) }
    }

    /// The same, on this machine.
    #[must_use]
    pub fn on(self, machine: impl Into<String>) -> Self {
        Self { machine: Some(machine.into()), ..self }
    }

    /// The same, with so much work still to do.
    #[must_use]
    pub fn needing(self, remaining: Time) -> Self {
        Self { remaining: Some(remaining), ..self }
    }
}

impl Breakdown {
    /// The machine or pool does not work from `from` until `until`.
    pub fn new(machine: impl Into<String>, from: Time, until: Time) -> Self {
        Self { machine: machine.into(), from, until }
    }
}

impl News {
    /// Nothing is known but the time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds reports. Each replaces what the plan says of its operation.
    pub fn actuals(mut self, actuals: impl IntoIterator<Item = Actual>) -> Self {
        self.actuals.extend(actuals);
        self
    }

    /// Adds a breakdown. It replaces those of the plan that it overlaps on the same machine.
    pub fn breakdown(mut self, breakdown: Breakdown) -> Self {
        self.breakdowns.push(breakdown);
        self
    }
}

impl From<Vec<Operation>> for Plan {
    fn from(operations: Vec<Operation>) -> Self {
        Self { operations, ..Self::default() }
    }
}
