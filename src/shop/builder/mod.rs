//! A shop's description in public types: what code builds a shop from, and what it reads a shop back as.

mod hours;
mod job;
mod numbers;
mod plant;

pub use hours::{Hours, Shift, Weekday};
pub use job::{NewJob, StageTime};
pub use plant::{Changeovers, NewMachine, NewPool, NewStage};

use super::clock::date_text;
use super::spec::ShopSpec;
use super::{Clock, Directory, Objective, Plant, Shop, Term, Terms, Time, Unit};
use crate::wording::quoted;
use crate::{Error, Result};

/// All that a shop file can say. Its fields have the names and meanings of the file's keys, and nothing is checked until
/// [`ShopBuilder::build`]. [`Shop::builder`] gives an empty one, and [`Shop::to_builder`] that of an existing shop.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct ShopBuilder {
    /// The shop's name.
    pub name: String,
    /// What a time of 1 means.
    pub unit: Option<Unit>,
    /// The date of time 0, like `2027-01-04 06:00`.
    pub start: Option<String>,
    /// The time of day, like `17:00`, that a bare due date means where orders are read into this shop.
    pub due_time: Option<String>,
    /// What is minimised.
    pub objective: Objective,
    /// The weights of an objective that is [`Objective::Weighted`]. Any other has none.
    pub terms: Vec<(Objective, f64)>,
    /// Whether every stage starts the jobs in one order.
    pub same_order: bool,
    /// The hours of all machines.
    pub hours: Hours,
    /// The people and tools that operations share.
    pub pools: Vec<NewPool>,
    /// In the order that jobs pass them.
    pub stages: Vec<NewStage>,
    /// The orders to be produced.
    pub jobs: Vec<NewJob>,
    /// Whether the makespan was chosen, and is not only the default.
    names_makespan: bool,
}

impl Shop {
    /// Starts to build a shop in code.
    pub fn builder(name: impl Into<String>) -> ShopBuilder {
        ShopBuilder {
            name: name.into(),
            unit: None,
            start: None,
            due_time: None,
            objective: Objective::default(),
            names_makespan: false,
            terms: Vec::new(),
            same_order: false,
            hours: Hours::default(),
            pools: Vec::new(),
            stages: Vec::new(),
            jobs: Vec::new(),
        }
    }

    /// Everything that was said of this shop, to read, or to change and build again.
    pub fn to_builder(&self) -> ShopBuilder {
        let spec = &*self.spec;
        let terms = self.terms().iter().filter(|_| self.objective() == Objective::Weighted);
        ShopBuilder {
            name: spec.name.clone(),
            unit: spec.clock.unit,
            start: spec.clock.start.map(date_text),
            due_time: spec.due_time.map(super::clock::time_of_day_text),
            objective: self.objective(),
            names_makespan: self.objective.is_makespan() && self.names_objective(),
            terms: terms.map(|term| (term.objective(), term.weight())).collect(),
            same_order: spec.same_order,
            hours: Hours::of(&spec.hours),
            pools: spec.pools.iter().map(NewPool::of).collect(),
            stages: spec.stages.iter().map(|stage| NewStage::of(stage, spec)).collect(),
            jobs: spec.jobs.iter().map(|job| NewJob::of(job, spec)).collect(),
        }
    }
}

impl ShopBuilder {
    /// Adds a stage with machines `name-1`, `name-2`, ...
    pub fn stage(self, name: &str, machines: usize) -> Self {
        self.stage_with(NewStage::new(name, machines))
    }

    /// Adds a stage whose machines need `changeover` between any two different families.
    pub fn stage_with_changeover(self, name: &str, machines: usize, changeover: impl Into<Time>) -> Self {
        self.stage_with(NewStage::new(name, machines).changeover(Changeovers::flat(changeover)))
    }

    /// Adds a stage with any machines and rules.
    pub fn stage_with(mut self, stage: NewStage) -> Self {
        self.stages.push(stage);
        self
    }

    /// Adds a pool.
    pub fn pool(mut self, pool: NewPool) -> Self {
        self.pools.push(pool);
        self
    }

    /// Adds a job.
    pub fn job(mut self, job: NewJob) -> Self {
        self.jobs.push(job);
        self
    }

    /// Sets what is minimised.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self.names_makespan = objective == Objective::Makespan;
        self.terms.clear();
        self
    }

    /// Makes the objective a weighted sum, and adds a term to it.
    pub fn term(mut self, objective: Objective, weight: impl Into<f64>) -> Self {
        self.objective = Objective::Weighted;
        self.terms.push((objective, weight.into()));
        self
    }

    /// Sets what a time of 1 means.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Sets the date of time 0, like `2027-01-04 06:00`. Shifts and holidays need it, and a unit.
    pub fn start(mut self, date: impl Into<String>) -> Self {
        self.start = Some(date.into());
        self
    }

    /// Sets the time of day that a bare due date means, like `17:00`.
    pub fn due_time(mut self, time_of_day: impl Into<String>) -> Self {
        self.due_time = Some(time_of_day.into());
        self
    }

    /// Sets whether every stage starts the jobs in one order.
    pub fn same_order(mut self, same_order: bool) -> Self {
        self.same_order = same_order;
        self
    }

    /// Sets the hours of all machines.
    pub fn hours(mut self, hours: Hours) -> Self {
        self.hours = hours;
        self
    }

    /// Checks the shop as a file's would be.
    pub fn build(self) -> Result<Shop> {
        let clock = self.clock()?;
        let pools = each(&self.pools, "pool", |pool| &pool.name, |pool| pool.to_spec(clock))?;
        let of_pools = Directory::of_pools(&pools);
        let stages = each(&self.stages, "stage", |stage| &stage.name, |stage| stage.to_spec(&of_pools, clock))?;
        let plant = Plant::new(&stages, &pools);
        self.jobs.iter().try_for_each(|job| job.check_count_of_times(stages.len()))?;
        let jobs = each(&self.jobs, "job", |job| &job.name, |job| job.to_spec(&plant, clock))?;
        let mut spec = ShopSpec { clock, same_order: self.same_order, pools, stages, jobs, ..ShopSpec::default() };
        spec.due_time = self.due_time.as_deref().map(hours::seconds_of_day).transpose()?;
        spec.objective = self.checked_terms()?;
        spec.hours = self.hours.to_spec(clock)?;
        spec.name = self.name;
        Shop::build(spec)
    }

    fn clock(&self) -> Result<Clock> {
        if self.start.is_some() && self.unit.is_none() {
            return Err(Error::input("the shop has a start, but no unit").with_help("say what a time of 1 means"));
        }
        Ok(Clock { unit: self.unit, start: self.start.as_deref().map(hours::moment).transpose()? })
    }

    fn checked_terms(&self) -> Result<Terms> {
        if self.terms.is_empty() {
            let is_default = self.objective == Objective::Makespan && !self.names_makespan;
            return Ok(if is_default { Terms::default() } else { self.objective.into() });
        }
        if self.objective != Objective::Weighted {
            return Err(Error::input(format!("the objective is {}, but there are weighted terms", self.objective))
                .with_help("make it the weighted objective, or remove the terms"));
        }
        let term = |&(objective, weight): &(Objective, f64)| {
            Ok(Term { objective, weight: numbers::weight(weight).map_err(|error| error.about(objective))? })
        };
        Terms::weighted(self.terms.iter().map(term).collect::<Result<_>>()?)
    }
}

/// Converts each of `items`, whose noun and name lead any error.
fn each<T, S>(items: &[T], noun: &str, name: fn(&T) -> &String, convert: impl Fn(&T) -> Result<S>) -> Result<Vec<S>> {
    let named = |item: &T| convert(item).map_err(|error| error.about(format_args!("{noun} {}", quoted(name(item)))));
    items.iter().map(named).collect()
}
