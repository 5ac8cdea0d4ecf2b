//! The problem: stages, machines and jobs. A [`Shop`] is valid once built.

mod build;
mod builder;
mod calendar;
mod changeover;
pub(crate) mod clock;
mod doubts;
mod objective;
mod operations;
mod precedence;
pub(crate) mod spec;
mod time;
mod timing;

pub use builder::{NewJob, ShopBuilder};
pub use clock::Unit;
pub use objective::Objective;
pub use time::{Time, Value};

pub(crate) use calendar::{Calendar, FOREVER, Span};
pub(crate) use changeover::{Changeover, Family};
pub(crate) use clock::Clock;
pub(crate) use objective::Score;
pub(crate) use time::{Decimal, Millionths, ONE, TICKS_PER_UNIT, Ticks, common_divisor, divide_up};
pub(crate) use timing::{Previous, StartRange};

use crate::Message;
use std::ops::Range;
use std::sync::Arc;

/// A flexible flow shop: jobs that pass through stages of parallel machines.
#[derive(Clone, Debug)]
pub struct Shop {
    pub(crate) spec: Arc<spec::ShopSpec>,
    pub(crate) objective: Objective,
    pub(crate) stages: Vec<Stage>,
    /// The machines of all stages, stage by stage.
    pub(crate) machines: Vec<Machine>,
    pub(crate) jobs: Vec<Job>,
    /// The operations of all jobs, job by job.
    pub(crate) ops: Vec<Op>,
    /// Times by machine, for the operations that have a row.
    pub(crate) durations: Vec<Ticks>,
    /// Every job after its predecessors, and otherwise in the file's order.
    pub(crate) precedence_order: Vec<usize>,
    /// Divides every time of the shop, and so every time of a schedule in which nothing waits without need.
    pub(crate) granule: Ticks,
    warnings: Vec<String>,
    warning_messages: Vec<Message>,
}

/// A step of production, with its parallel machines.
#[derive(Clone, Debug)]
pub struct Stage {
    pub(crate) name: String,
    pub(crate) machines: Range<usize>,
    pub(crate) transport: Ticks,
    pub(crate) resumable: bool,
    pub(crate) changeover: Changeover,
    /// No changeovers, and every machine works from time 0 without a break.
    pub(crate) always_ready: bool,
    /// Every operation takes the same time on all its machines.
    pub(crate) equal_times: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub name: String,
    pub stage: usize,
    pub speed: i64,
    pub calendar: Calendar,
    /// Its state before the first operation to be planned.
    pub initial: Previous,
    /// A family that it may have been changing over to since an earlier time, as the last plan said.
    pub preparing: Option<(Family, Ticks)>,
}

/// An order to be produced.
#[derive(Clone, Debug)]
pub struct Job {
    pub(crate) name: String,
    pub(crate) ops: Range<usize>,
    pub(crate) after: Vec<usize>,
    pub(crate) successors: Vec<usize>,
    pub(crate) family: Family,
    pub(crate) release: Ticks,
    /// The earliest start of its first operation: its release, or later when replanning.
    pub(crate) ready: Ticks,
    pub(crate) due: Option<Ticks>,
    pub(crate) weight: i64,
}

/// One job's visit to one stage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Op {
    pub job: usize,
    pub stage: usize,
    /// Its time on the fastest machine that can run it.
    pub time: Ticks,
    /// Where its row of [`Shop::durations`] starts.
    row: Option<u32>,
}

impl Shop {
    /// Starts to build a shop in code.
    pub fn builder(name: impl Into<String>) -> ShopBuilder {
        ShopBuilder::new(name.into())
    }

    /// The shop's name.
    pub fn name(&self) -> &str {
        &self.spec.name
    }

    /// The stages, in the order that jobs pass them.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The jobs, in the order of the file.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// How many operations there are. A skipped stage is none.
    pub fn operation_count(&self) -> usize {
        self.ops.len()
    }

    /// What is minimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// What a time of 1 means, where the shop says so.
    pub fn unit(&self) -> Option<Unit> {
        self.spec.clock.unit
    }

    /// The wall-clock date of `time`, like `2027-01-04 06:00`, where the shop has a start.
    pub fn date(&self, time: Time) -> Option<String> {
        self.spec.clock.date_text(time.0)
    }

    /// What the user should know about how the shop was read, such as rounded times.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same warnings, for a front end that words the settings in them itself.
    pub fn warning_messages(&self) -> &[Message] {
        &self.warning_messages
    }

    pub(crate) fn add_warnings_in_front(&mut self, warnings: impl IntoIterator<Item = impl Into<Message>>) {
        self.warning_messages.splice(0..0, warnings.into_iter().map(Into::into));
        self.warnings = self.warning_messages.iter().map(Message::to_string).collect();
    }

    /// Whether it is the paper's shop, with at most skipped stages and `after` added.
    pub(crate) fn is_plain(&self) -> bool {
        self.objective == Objective::Makespan
            && self.stages.iter().all(|stage| stage.has_identical_machines() && stage.transport == 0)
            && self.jobs.iter().all(|job| job.ready == 0)
    }

    pub(crate) fn has_precedence(&self) -> bool {
        self.jobs.iter().any(|job| !job.after.is_empty())
    }

    /// The operations of each stage.
    pub(crate) fn ops_by_stage(&self) -> Vec<Vec<usize>> {
        let mut by_stage = vec![Vec::new(); self.stages.len()];
        for (index, op) in self.ops.iter().enumerate() {
            by_stage[op.stage].push(index);
        }
        by_stage
    }

    pub(crate) fn op_at(&self, job: usize, stage: usize) -> Option<usize> {
        let ops = self.jobs[job].ops.clone();
        if ops.len() == self.stages.len() {
            return Some(ops.start + stage);
        }
        self.ops[ops.clone()].binary_search_by_key(&stage, |op| op.stage).ok().map(|step| ops.start + step)
    }

    #[inline]
    pub(crate) fn job_of(&self, op: usize) -> &Job {
        &self.jobs[self.ops[op].job]
    }

    #[inline]
    pub(crate) fn stage_of(&self, op: usize) -> &Stage {
        &self.stages[self.ops[op].stage]
    }

    /// `job "A" at stage "cut"`.
    pub(crate) fn describe(&self, op: usize) -> String {
        use crate::wording::quoted;
        format!("job {} at stage {}", quoted(&self.job_of(op).name), quoted(&self.stage_of(op).name))
    }
}

impl Stage {
    /// The stage's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many machines it has.
    pub fn machine_count(&self) -> usize {
        self.machines.len()
    }

    pub(crate) fn has_identical_machines(&self) -> bool {
        self.always_ready && self.equal_times
    }
}

impl Job {
    /// The job's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The time before which it cannot start.
    pub fn release(&self) -> Time {
        Time(self.release)
    }

    /// The time by which it should end.
    pub fn due(&self) -> Option<Time> {
        self.due.map(Time)
    }
}
