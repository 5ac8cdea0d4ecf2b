//! Stages, machines and pools.

use super::{Hours, each, numbers};
use crate::shop::spec::{ChangeoverSpec, MachineSpec, PoolSpec, ShopSpec, StageSpec};
use crate::shop::{Clock, Directory, Need, Time, added_up};
use crate::{Result, limits};
use std::collections::BTreeMap;

/// A stage for [`ShopBuilder::stage_with`](super::ShopBuilder::stage_with).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct NewStage {
    /// The stage's name.
    pub name: String,
    /// Its parallel machines.
    pub machines: Vec<NewMachine>,
    /// The time from leaving this stage until the job's next operation can start.
    pub transport: Time,
    /// Whether an operation may pause while its machine is off.
    pub resumable: bool,
    /// For the machines that have none of their own.
    pub changeover: Option<Changeovers>,
    /// A fixed part of each operation's time.
    pub setup: Time,
    /// Places for the jobs that have done this stage. `None` is room for all.
    pub buffer: Option<u32>,
    /// The longest that a job may wait after this stage and its transport.
    pub max_wait: Option<Time>,
    /// The units of each pool that every operation holds.
    pub needs: BTreeMap<String, u32>,
    /// What the sizes of the jobs that a machine runs together may add up to.
    pub batch: Option<f64>,
    /// The hours of its machines.
    pub hours: Hours,
}

/// A machine for [`NewStage::of_machines`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct NewMachine {
    /// The machine's name.
    pub name: String,
    /// Divides the times that are not given by machine.
    pub speed: f64,
    /// The family that it is set up for at time 0.
    pub family: Option<String>,
    /// Replaces its stage's.
    pub changeover: Option<Changeovers>,
    /// When it works.
    pub hours: Hours,
}

/// A pool for [`ShopBuilder::pool`](super::ShopBuilder::pool).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct NewPool {
    /// The pool's name.
    pub name: String,
    /// How many units it has.
    pub size: u32,
    /// When it works. The shop's hours do not apply to it.
    pub hours: Hours,
}

/// The time that a machine needs between two families.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Changeovers {
    /// The same between any two different families.
    Flat(Time),
    /// From a family to another. A pair that is not listed takes no time.
    Table(BTreeMap<(String, String), Time>),
}

impl NewStage {
    /// A stage with machines `name-1`, `name-2`, ...
    pub fn new(name: &str, machines: usize) -> Self {
        // One over the limit is enough to be refused.
        let numbers = 1..=machines.min(limits::MACHINES.most + 1);
        Self::of_machines(name, numbers.map(|number| NewMachine::new(format!("{name}-{number}"))))
    }

    /// A stage with these machines.
    pub fn of_machines(name: &str, machines: impl IntoIterator<Item = NewMachine>) -> Self {
        Self {
            name: name.to_owned(),
            machines: machines.into_iter().collect(),
            transport: Time::default(),
            resumable: false,
            changeover: None,
            setup: Time::default(),
            buffer: None,
            max_wait: None,
            needs: BTreeMap::new(),
            batch: None,
            hours: Hours::default(),
        }
    }

    /// Sets the transport after it.
    pub fn transport(mut self, time: impl Into<Time>) -> Self {
        self.transport = time.into();
        self
    }

    /// Sets whether an operation may pause while its machine is off.
    pub fn resumable(mut self, resumable: bool) -> Self {
        self.resumable = resumable;
        self
    }

    /// Sets its machines' changeovers.
    pub fn changeover(mut self, changeovers: Changeovers) -> Self {
        self.changeover = Some(changeovers);
        self
    }

    /// Sets the fixed part of each operation's time.
    pub fn setup(mut self, time: impl Into<Time>) -> Self {
        self.setup = time.into();
        self
    }

    /// Limits the places after it. With 0, a finished job blocks its machine.
    pub fn buffer(mut self, places: u32) -> Self {
        self.buffer = Some(places);
        self
    }

    /// Limits the wait after it.
    pub fn max_wait(mut self, time: impl Into<Time>) -> Self {
        self.max_wait = Some(time.into());
        self
    }

    /// Sets the units of `pool` that every operation holds.
    pub fn needs(mut self, pool: impl Into<String>, units: u32) -> Self {
        self.needs.insert(pool.into(), units);
        self
    }

    /// Lets a machine run jobs together whose sizes add up to at most `size`.
    pub fn batch(mut self, size: impl Into<f64>) -> Self {
        self.batch = Some(size.into());
        self
    }

    /// Sets its hours.
    pub fn hours(mut self, hours: Hours) -> Self {
        self.hours = hours;
        self
    }

    pub(super) fn of(stage: &StageSpec, shop: &ShopSpec) -> Self {
        Self {
            name: stage.name.clone(),
            machines: stage.machines.iter().map(NewMachine::of).collect(),
            transport: Time(stage.transport),
            resumable: stage.resumable,
            changeover: Changeovers::of(&stage.changeover),
            setup: Time(stage.setup),
            buffer: stage.buffer,
            max_wait: stage.max_wait.map(Time),
            needs: needs_by_name(&stage.needs, shop),
            batch: stage.batch.map(numbers::of_millionths),
            hours: Hours::of(&stage.hours),
        }
    }

    pub(super) fn to_spec(&self, pools: &Directory, clock: Clock) -> Result<StageSpec> {
        Ok(StageSpec {
            origin: 0,
            name: self.name.clone(),
            machines: each(&self.machines, "machine", |machine| &machine.name, |machine| machine.to_spec(clock))?,
            transport: numbers::duration(self.transport)?,
            resumable: self.resumable,
            changeover: self.changeover.as_ref().map(Changeovers::to_spec).transpose()?.unwrap_or_default(),
            setup: numbers::duration(self.setup)?,
            buffer: self.buffer.map(|places| numbers::count("places", places, 0)).transpose()?,
            max_wait: self.max_wait.map(numbers::duration).transpose()?,
            needs: needs_by_number(&self.needs, pools)?,
            batch: self.batch.map(|size| numbers::factor("size", size)).transpose()?,
            hours: self.hours.to_spec(clock)?,
        })
    }
}

impl NewMachine {
    /// A machine of speed 1 that keeps its stage's hours and changeovers.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), speed: 1.0, family: None, changeover: None, hours: Hours::default() }
    }

    /// Sets its speed. At 2 it takes half the time.
    pub fn speed(mut self, speed: impl Into<f64>) -> Self {
        self.speed = speed.into();
        self
    }

    /// Sets the family that it is set up for at time 0.
    pub fn family(mut self, family: impl Into<String>) -> Self {
        self.family = Some(family.into());
        self
    }

    /// Replaces its stage's changeovers.
    pub fn changeover(mut self, changeovers: Changeovers) -> Self {
        self.changeover = Some(changeovers);
        self
    }

    /// Sets its hours.
    pub fn hours(mut self, hours: Hours) -> Self {
        self.hours = hours;
        self
    }

    fn of(machine: &MachineSpec) -> Self {
        Self {
            name: machine.name.clone(),
            speed: numbers::of_millionths(machine.speed),
            family: machine.family.clone(),
            changeover: machine.changeover.as_ref().map(|own| Changeovers::of(own).unwrap_or(Changeovers::flat(0))),
            hours: Hours::of(&machine.hours),
        }
    }

    fn to_spec(&self, clock: Clock) -> Result<MachineSpec> {
        Ok(MachineSpec {
            origin: 0,
            name: self.name.clone(),
            speed: numbers::factor("speed", self.speed)?,
            family: self.family.clone(),
            changeover: self.changeover.as_ref().map(Changeovers::to_spec).transpose()?,
            hours: self.hours.to_spec(clock)?,
        })
    }
}

impl NewPool {
    /// A pool of `size` units that are always there.
    pub fn new(name: impl Into<String>, size: u32) -> Self {
        Self { name: name.into(), size, hours: Hours::default() }
    }

    /// Sets its hours.
    pub fn hours(mut self, hours: Hours) -> Self {
        self.hours = hours;
        self
    }

    pub(super) fn of(pool: &PoolSpec) -> Self {
        Self::new(&pool.name, pool.size).hours(Hours::of(&pool.hours))
    }

    pub(super) fn to_spec(&self, clock: Clock) -> Result<PoolSpec> {
        let size = numbers::count("units", self.size, 1)?;
        Ok(PoolSpec { origin: 0, name: self.name.clone(), size, hours: self.hours.to_spec(clock)? })
    }
}

impl Changeovers {
    /// The same time between any two different families.
    pub fn flat(time: impl Into<Time>) -> Self {
        Self::Flat(time.into())
    }

    /// The time from each first family to each second.
    pub fn table<'a, T: Into<Time>>(times: impl IntoIterator<Item = (&'a str, &'a str, T)>) -> Self {
        Self::Table(times.into_iter().map(|(from, to, time)| ((from.to_owned(), to.to_owned()), time.into())).collect())
    }

    fn of(changeover: &ChangeoverSpec) -> Option<Self> {
        match changeover {
            ChangeoverSpec::None => None,
            ChangeoverSpec::BetweenFamilies(time) => Some(Self::Flat(Time(*time))),
            ChangeoverSpec::Table(rows) => Some(Self::table(
                rows.iter().flat_map(|(from, row)| row.iter().map(move |(to, time)| (&**from, &**to, Time(*time)))),
            )),
        }
    }

    fn to_spec(&self) -> Result<ChangeoverSpec> {
        let times = match self {
            Self::Flat(time) => return numbers::duration(*time).map(ChangeoverSpec::BetweenFamilies),
            Self::Table(times) => times,
        };
        let mut rows: BTreeMap<String, Vec<_>> = BTreeMap::new();
        for ((from, to), &time) in times {
            rows.entry(from.clone()).or_default().push((to.clone(), numbers::duration(time)?));
        }
        Ok(ChangeoverSpec::Table(rows.into_iter().collect()))
    }
}

pub(super) fn needs_by_name(needs: &[Need], shop: &ShopSpec) -> BTreeMap<String, u32> {
    needs.iter().map(|need| (shop.pools[need.pool].name.clone(), need.units)).collect()
}

pub(super) fn needs_by_number(needs: &BTreeMap<String, u32>, pools: &Directory) -> Result<Vec<Need>> {
    let need = |(pool, &units): (&String, &u32)| {
        Ok(Need { pool: pools.number(pool)?, units: numbers::count("units", units, 0)? })
    };
    needs.iter().map(need).collect::<Result<_>>().map(added_up)
}
