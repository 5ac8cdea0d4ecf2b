//! Jobs, with what they have at each stage.

use super::numbers;
use super::plant::{needs_by_name, needs_by_number};
use crate::shop::spec::{JobSpec, MachineSpec, ShopSpec, Work};
use crate::shop::{Clock, Directory, Plant, Time};
use crate::wording::{counted, quoted};
use crate::{Error, Result};
use std::collections::{BTreeMap, HashSet};

/// A job for [`ShopBuilder::job`](super::ShopBuilder::job). The keys of its maps are the names of stages.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct NewJob {
    /// The job's name.
    pub name: String,
    /// Its time a piece at each stage.
    pub times: Vec<StageTime>,
    /// The jobs that must have ended before it starts.
    pub after: Vec<String>,
    /// For changeovers and batches.
    pub family: Option<String>,
    /// The time before which it cannot start.
    pub release: Time,
    /// The time by which it should end.
    pub due: Option<Time>,
    /// The time by which it must end.
    pub finish_by: Option<Time>,
    /// Multiplies its term in the objectives that are sums.
    pub weight: f64,
    /// Multiplies its times.
    pub quantity: f64,
    /// Its share of a batch.
    pub size: f64,
    /// Replaces the stage's setup.
    pub setup: BTreeMap<String, Time>,
    /// Units by pool, which add to the stage's.
    pub needs: BTreeMap<String, BTreeMap<String, u32>>,
    /// The machine that its operation must take.
    pub pinned_machines: BTreeMap<String, String>,
    /// The time at which its operation must start.
    pub pinned_starts: BTreeMap<String, Time>,
    /// Text that only travels with it into the results: each heading with its value.
    pub details: Vec<(String, String)>,
}

/// A job's time at one stage. A time of 0 skips the stage.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum StageTime {
    /// On any machine, at that machine's speed.
    Anywhere(Time),
    /// Only on the named machines, whatever their speed.
    ByMachine(BTreeMap<String, Time>),
}

impl NewJob {
    /// A job with one time a stage. A time of 0 skips the stage.
    pub fn new<T: Into<Time>>(name: impl Into<String>, times: impl IntoIterator<Item = T>) -> Self {
        Self::with_times(name, times.into_iter().map(StageTime::anywhere))
    }

    /// A job that may have its times by machine, at some stages or at all.
    pub fn with_times(name: impl Into<String>, times: impl IntoIterator<Item = StageTime>) -> Self {
        Self {
            name: name.into(),
            times: times.into_iter().collect(),
            after: Vec::new(),
            family: None,
            release: Time::default(),
            due: None,
            finish_by: None,
            weight: 1.0,
            quantity: 1.0,
            size: 1.0,
            setup: BTreeMap::new(),
            needs: BTreeMap::new(),
            pinned_machines: BTreeMap::new(),
            pinned_starts: BTreeMap::new(),
            details: Vec::new(),
        }
    }

    /// It starts once the named job has ended.
    pub fn after(mut self, job: impl Into<String>) -> Self {
        self.after.push(job.into());
        self
    }

    /// Sets its family, for changeovers and batches.
    pub fn family(mut self, family: impl Into<String>) -> Self {
        self.family = Some(family.into());
        self
    }

    /// Sets the time before which it cannot start.
    pub fn release(mut self, time: impl Into<Time>) -> Self {
        self.release = time.into();
        self
    }

    /// Sets the time by which it should end.
    pub fn due(mut self, time: impl Into<Time>) -> Self {
        self.due = Some(time.into());
        self
    }

    /// Sets the time by which it must end.
    pub fn finish_by(mut self, time: impl Into<Time>) -> Self {
        self.finish_by = Some(time.into());
        self
    }

    /// Multiplies its term in the objectives that are sums.
    pub fn weight(mut self, weight: u16) -> Self {
        self.weight = weight.into();
        self
    }

    /// Sets a weight that need not be whole.
    pub fn fractional_weight(mut self, weight: f64) -> Self {
        self.weight = weight;
        self
    }

    /// Multiplies its times, but not its setups.
    pub fn quantity(mut self, quantity: impl Into<f64>) -> Self {
        self.quantity = quantity.into();
        self
    }

    /// Sets its share of a batch.
    pub fn size(mut self, size: impl Into<f64>) -> Self {
        self.size = size.into();
        self
    }

    /// Replaces the setup of `stage`.
    pub fn setup(mut self, stage: impl Into<String>, time: impl Into<Time>) -> Self {
        self.setup.insert(stage.into(), time.into());
        self
    }

    /// Sets the units of `pool` that it holds at `stage`, beyond the stage's own.
    pub fn needs(mut self, stage: impl Into<String>, pool: impl Into<String>, units: u32) -> Self {
        self.needs.entry(stage.into()).or_default().insert(pool.into(), units);
        self
    }

    /// Pins its operation at `stage` to a machine.
    pub fn pin_machine(mut self, stage: impl Into<String>, machine: impl Into<String>) -> Self {
        self.pinned_machines.insert(stage.into(), machine.into());
        self
    }

    /// Pins its operation at `stage` to a start.
    pub fn pin_start(mut self, stage: impl Into<String>, start: impl Into<Time>) -> Self {
        self.pinned_starts.insert(stage.into(), start.into());
        self
    }

    /// Adds text for the results, such as its customer.
    pub fn detail(mut self, heading: impl Into<String>, text: impl Into<String>) -> Self {
        self.details.push((heading.into(), text.into()));
        self
    }

    pub(super) fn of(job: &JobSpec, shop: &ShopSpec) -> Self {
        let stages = shop.stages.iter().enumerate();
        let times = stages.map(|(index, stage)| StageTime::of(job.work_at(index), &stage.machines));
        let mut described = Self {
            after: job.after.clone(),
            family: job.family.clone(),
            release: Time(job.release),
            due: job.due.map(Time),
            finish_by: job.finish_by.map(Time),
            weight: numbers::of_millionths(job.weight),
            quantity: numbers::of_millionths(job.quantity),
            size: numbers::of_millionths(job.size),
            details: job.details.iter().map(|(heading, text)| (heading.to_string(), text.clone())).collect(),
            ..Self::with_times(&job.name, times)
        };
        for visit in &job.visits {
            let stage = &shop.stages[visit.stage];
            let key = || stage.name.clone();
            described.setup.extend(visit.setup.map(|setup| (key(), Time(setup))));
            described.needs.extend((!visit.needs.is_empty()).then(|| (key(), needs_by_name(&visit.needs, shop))));
            described.pinned_machines.extend(visit.machine.map(|number| (key(), stage.machines[number].name.clone())));
            described.pinned_starts.extend(visit.start.map(|start| (key(), Time(start))));
        }
        described
    }

    pub(super) fn check_count_of_times(&self, stages: usize) -> Result<()> {
        if self.times.len() == stages {
            return Ok(());
        }
        let times = counted(self.times.len(), "time");
        let stages = counted(stages, "stage");
        Err(Error::input(format!("job {} has {times}, but the shop has {stages}", quoted(&self.name)))
            .with_help("give one time for each stage; 0 skips a stage"))
    }

    pub(super) fn to_spec(&self, plant: &Plant, clock: Clock) -> Result<JobSpec> {
        let mut job = JobSpec {
            after: self.after.clone(),
            family: self.family.clone(),
            release: numbers::point(self.release, clock)?.max(0),
            due: self.due.map(|due| numbers::point(due, clock)).transpose()?,
            finish_by: self.finish_by.map(|deadline| numbers::point(deadline, clock)).transpose()?,
            weight: numbers::weight(self.weight)?,
            quantity: numbers::factor("quantity", self.quantity)?,
            size: numbers::factor("size", self.size)?,
            details: self.details.iter().map(|(heading, text)| (heading.as_str().into(), text.clone())).collect(),
            ..JobSpec::new(self.name.clone(), 0)
        };
        for (stage, (time, machines)) in self.times.iter().zip(&plant.machines).enumerate() {
            job.steps.extend(time.to_spec(machines)?.map(|work| (stage, work)));
        }
        self.add_visits(&mut job, plant)?;
        self.check_headings()?;
        Ok(job)
    }

    fn add_visits(&self, job: &mut JobSpec, plant: &Plant) -> Result<()> {
        for (stage, &setup) in &self.setup {
            job.visit_mut(plant.stages.number(stage)?).setup = Some(numbers::duration(setup)?);
        }
        for (stage, needs) in &self.needs {
            job.visit_mut(plant.stages.number(stage)?).needs = needs_by_number(needs, &plant.pools)?;
        }
        for (stage, machine) in &self.pinned_machines {
            let stage = plant.stages.number(stage)?;
            job.visit_mut(stage).machine = Some(plant.machines[stage].number(machine)?);
        }
        for (stage, &start) in &self.pinned_starts {
            job.visit_mut(plant.stages.number(stage)?).start = Some(numbers::duration(start)?);
        }
        Ok(())
    }

    fn check_headings(&self) -> Result<()> {
        let mut seen = HashSet::new();
        let Some((twice, _)) = self.details.iter().find(|(heading, _)| !seen.insert(heading)) else { return Ok(()) };
        Err(Error::input(format!("the detail {} is given twice", quoted(twice)))
            .with_help("keep one, or rename the other"))
    }
}

impl StageTime {
    /// A time on any machine.
    pub fn anywhere(time: impl Into<Time>) -> Self {
        Self::Anywhere(time.into())
    }

    /// The only machines that can run it, each with its time.
    pub fn by_machine<'a, T: Into<Time>>(times: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        Self::ByMachine(times.into_iter().map(|(machine, time)| (machine.to_owned(), time.into())).collect())
    }

    fn of(work: Option<&Work>, machines: &[MachineSpec]) -> Self {
        match work {
            None => Self::anywhere(0),
            Some(Work::Anywhere(time)) => Self::Anywhere(Time(*time)),
            Some(Work::Only(times)) => {
                Self::by_machine(times.iter().map(|&(machine, time)| (&*machines[machine].name, Time(time))))
            }
        }
    }

    /// `None` skips the stage.
    fn to_spec(&self, machines: &Directory) -> Result<Option<Work>> {
        match self {
            Self::Anywhere(time) => Ok(Some(numbers::duration(*time)?).filter(|&time| time > 0).map(Work::Anywhere)),
            Self::ByMachine(times) => {
                let numbered = times.iter().map(|(name, &time)| Ok((machines.number(name)?, numbers::duration(time)?)));
                Work::on_machines(numbered.collect::<Result<_>>()?)
            }
        }
    }
}
