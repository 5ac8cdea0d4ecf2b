//! A shop as its author described it: not yet checked, and nothing derived.

use super::{Clock, Need, ONE, Span, Terms, Ticks};
use crate::error::Origin;
use crate::{Error, Result};
use jiff::civil::Date;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct ShopSpec {
    pub name: String,
    pub clock: Clock,
    /// The time of day, in seconds, that a due date with only a day means.
    pub due_time: Option<i64>,
    pub objective: Terms,
    pub same_order: bool,
    pub hours: Hours,
    pub pools: Vec<PoolSpec>,
    pub stages: Vec<StageSpec>,
    pub jobs: Vec<JobSpec>,
    /// The headings of the details that a table brought along unasked. Results show them, and a shop file does not.
    pub passing_details: Vec<Arc<str>>,
}

/// Working hours at one level. The nearest shifts apply; the time off of all levels adds up.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hours {
    /// In seconds from Monday 00:00.
    pub shifts: Option<Vec<(i64, i64)>>,
    pub down: Vec<Span>,
    pub holidays: Vec<Date>,
}

#[derive(Clone, Debug)]
pub(crate) struct PoolSpec {
    pub origin: Origin,
    pub name: String,
    pub size: u32,
    pub hours: Hours,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StageSpec {
    pub origin: Origin,
    pub name: String,
    pub machines: Vec<MachineSpec>,
    pub transport: Ticks,
    pub resumable: bool,
    pub changeover: ChangeoverSpec,
    pub setup: Ticks,
    pub buffer: Option<u32>,
    pub max_wait: Option<Ticks>,
    pub needs: Vec<Need>,
    /// In millionths, as the jobs' sizes are.
    pub batch: Option<i64>,
    pub hours: Hours,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum ChangeoverSpec {
    #[default]
    None,
    BetweenFamilies(Ticks),
    /// From a family, to each of some families.
    Table(Vec<(String, Vec<(String, Ticks)>)>),
}

#[derive(Clone, Debug)]
pub(crate) struct MachineSpec {
    pub origin: Origin,
    pub name: String,
    pub speed: i64,
    pub family: Option<String>,
    /// Replaces its stage's.
    pub changeover: Option<ChangeoverSpec>,
    pub hours: Hours,
}

#[derive(Clone, Debug)]
pub(crate) struct JobSpec {
    pub origin: Origin,
    pub name: String,
    /// The stages that it visits, in order.
    pub steps: Vec<(usize, Work)>,
    pub after: Vec<String>,
    pub family: Option<String>,
    pub release: Ticks,
    pub due: Option<Ticks>,
    pub weight: i64,
    pub quantity: i64,
    pub size: i64,
    pub finish_by: Option<Ticks>,
    /// Sorted by stage, and only for the stages at which the job has something of its own.
    pub visits: Vec<VisitSpec>,
    /// Text that only travels with the job, such as its customer: each heading with its value.
    pub details: Vec<(Arc<str>, String)>,
}

/// What a job has at one stage besides its time.
#[derive(Clone, Debug, Default)]
pub(crate) struct VisitSpec {
    pub stage: usize,
    /// Replaces the stage's.
    pub setup: Option<Ticks>,
    /// Add to the stage's.
    pub needs: Vec<Need>,
    /// The machine that it is pinned to, counted within the stage.
    pub machine: Option<usize>,
    /// The start that it is pinned to.
    pub start: Option<Ticks>,
}

#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// On any machine, at its speed.
    Anywhere(Ticks),
    /// Only on these machines, counted within the stage and sorted.
    Only(Box<[(usize, Ticks)]>),
}

impl StageSpec {
    /// A stage with machines `name-1`, `name-2`, ...
    pub fn numbered(name: &str, machines: usize, origin: Origin) -> Self {
        let machines = (1..=machines).map(|number| MachineSpec::new(format!("{name}-{number}"), origin)).collect();
        Self { origin, name: name.to_owned(), machines, ..Self::default() }
    }
}

impl MachineSpec {
    pub fn new(name: String, origin: Origin) -> Self {
        Self { origin, name, speed: ONE, family: None, changeover: None, hours: Hours::default() }
    }
}

impl JobSpec {
    pub fn new(name: String, origin: Origin) -> Self {
        Self {
            origin,
            name,
            steps: Vec::new(),
            after: Vec::new(),
            family: None,
            release: 0,
            due: None,
            weight: ONE,
            quantity: ONE,
            size: ONE,
            finish_by: None,
            visits: Vec::new(),
            details: Vec::new(),
        }
    }

    /// `None` where it skips `stage`.
    pub fn work_at(&self, stage: usize) -> Option<&Work> {
        self.steps.binary_search_by_key(&stage, |step| step.0).ok().map(|step| &self.steps[step].1)
    }

    pub fn visit(&self, stage: usize) -> Option<&VisitSpec> {
        self.visits.binary_search_by_key(&stage, |visit| visit.stage).ok().map(|index| &self.visits[index])
    }

    /// Its visit to `stage`, which is added where it has none yet.
    pub fn visit_mut(&mut self, stage: usize) -> &mut VisitSpec {
        let index = self.visits.partition_point(|visit| visit.stage < stage);
        if self.visits.get(index).is_none_or(|visit| visit.stage != stage) {
            self.visits.insert(index, VisitSpec { stage, ..VisitSpec::default() });
        }
        &mut self.visits[index]
    }

    /// One time a stage; 0 skips the stage.
    pub fn with_times(mut self, times: impl IntoIterator<Item = Ticks>) -> Self {
        let visited = times.into_iter().enumerate().filter(|&(_, time)| time != 0);
        self.steps = visited.map(|(stage, time)| (stage, Work::Anywhere(time))).collect();
        self
    }
}

impl Work {
    /// Work that only the given machines can do. It is `None` where it takes no time on any.
    pub fn on_machines(mut times: Vec<(usize, Ticks)>) -> Result<Option<Self>> {
        times.sort_unstable();
        match times.iter().filter(|entry| entry.1 == 0).count() {
            0 => Ok(Some(Self::Only(times.into()))),
            zeros if zeros == times.len() => Ok(None),
            _ => Err(Error::input("it takes no time on one machine, and some on another")
                .with_help("leave out the machines that cannot run it, or the whole stage to skip it")),
        }
    }
}

impl VisitSpec {
    pub fn is_pinned(&self) -> bool {
        self.machine.is_some() || self.start.is_some()
    }
}

impl ShopSpec {
    /// The fixed part of the time of `job` at `stage`.
    pub fn setup(&self, job: &JobSpec, stage: usize) -> Ticks {
        job.visit(stage).and_then(|visit| visit.setup).unwrap_or(self.stages[stage].setup)
    }

    /// Whether a file must name the objective. The makespan goes without saying, unless due dates suggest another.
    pub fn objective_needs_saying(&self) -> bool {
        let has_due_dates = self.jobs.is_empty() || self.jobs.iter().any(|job| job.due.is_some());
        !self.objective.is_makespan() || self.objective.is_named() && has_due_dates
    }

    pub fn has_setups(&self) -> bool {
        self.jobs.iter().any(|job| job.steps.iter().any(|step| self.setup(job, step.0) > 0))
    }

    /// A shop of stages S1, S2, ... and jobs J1, J2, ...
    pub fn unnamed(name: &str, machines: &[usize], times: impl IntoIterator<Item = Vec<Ticks>>) -> Self {
        let stage = |(index, &count)| StageSpec::numbered(&stage_name(index), count, 0);
        let job = |(index, times)| JobSpec::new(job_name(index), 0).with_times(times);
        Self {
            name: name.to_owned(),
            stages: machines.iter().enumerate().map(stage).collect(),
            jobs: times.into_iter().enumerate().map(job).collect(),
            ..Self::default()
        }
    }
}

pub(crate) fn stage_name(index: usize) -> String {
    format!("S{}", index + 1)
}

pub(crate) fn job_name(index: usize) -> String {
    format!("J{}", index + 1)
}
