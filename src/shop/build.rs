//! Checks a description and derives the [`Shop`] from it.

use super::calendar::{Week, merged};
use super::changeover::Families;
use super::clock::{DAY_SECONDS, WEEK_SECONDS};
use super::doubts::doubts;
use super::spec::{Hours, ShopSpec, Work};
use super::{Calendar, Changeover, Clock, FOREVER, Job, Machine, Previous, Shop, Stage};
use crate::error::Origin;
use crate::wording::quoted;
use crate::{Error, Result, limits};
use std::collections::HashSet;
use std::sync::Arc;

impl Shop {
    pub(crate) fn build(spec: ShopSpec) -> Result<Self> {
        check_sizes(&spec)?;
        check_names(&spec)?;
        let spec = Arc::new(spec);
        let mut shop = Self {
            spec: Arc::clone(&spec),
            objective: spec.objective,
            stages: Vec::new(),
            machines: Vec::new(),
            jobs: Vec::with_capacity(spec.jobs.len()),
            ops: Vec::with_capacity(spec.jobs.iter().map(|job| job.steps.len()).sum()),
            durations: Vec::new(),
            precedence_order: Vec::new(),
            granule: 1,
            warnings: Vec::new(),
            warning_messages: Vec::new(),
        };
        shop.add_warnings_in_front(doubts(&spec));
        let mut families = Families::default();
        shop.add_stages(&spec, &mut families)?;
        let mut work = 0;
        for (index, job) in spec.jobs.iter().enumerate() {
            shop.jobs.push(Job {
                name: job.name.clone(),
                ops: 0..0,
                after: Vec::new(),
                successors: Vec::new(),
                family: families.number(job.family.as_ref().unwrap_or(&job.name)),
                release: job.release,
                ready: job.release,
                due: job.due,
                weight: job.weight,
            });
            work += shop.add_operations(index, job)?;
            if work > limits::TOTAL_TICKS.into() {
                return Err(limits::too_much_time(&format!("with job {}, all times together are", quoted(&job.name)))
                    .at(job.origin));
            }
        }
        shop.link_jobs(&spec.jobs)?;
        shop.check_horizon(work)?;
        shop.granule = shop.find_granule();
        Ok(shop)
    }

    fn add_stages<'a>(&mut self, spec: &'a ShopSpec, families: &mut Families<'a>) -> Result<()> {
        let changeovers: Vec<_> =
            spec.stages.iter().map(|stage| Changeover::new(&stage.changeover, families)).collect();
        let mut restricted = vec![false; spec.stages.len()];
        for (stage, work) in spec.jobs.iter().flat_map(|job| &job.steps) {
            restricted[*stage] |= matches!(work, Work::Only(_));
        }
        let of_shop = narrowed(&Calendar::default(), &spec.hours, spec.clock)?;
        for (index, (stage, changeover)) in spec.stages.iter().zip(changeovers).enumerate() {
            let of_stage = narrowed(&of_shop, &stage.hours, spec.clock).map_err(|error| error.at(stage.origin))?;
            let first = self.machines.len();
            for machine in &stage.machines {
                self.machines.push(Machine {
                    name: machine.name.clone(),
                    stage: index,
                    speed: machine.speed,
                    calendar: narrowed(&of_stage, &machine.hours, spec.clock)
                        .map_err(|error| error.at(machine.origin))?,
                    initial: Previous { end: 0, family: machine.family.as_ref().map(|name| families.number(name)) },
                    preparing: None,
                });
            }
            let machines = &self.machines[first..];
            let kind = |machine: &Machine| (machine.speed, machine.calendar.longest_stretch());
            self.stages.push(Stage {
                name: stage.name.clone(),
                machines: first..self.machines.len(),
                transport: stage.transport,
                resumable: stage.resumable,
                always_ready: changeover.is_none() && machines.iter().all(|machine| machine.calendar.always_works()),
                equal_times: !restricted[index] && machines.iter().all(|machine| kind(machine) == kind(&machines[0])),
                changeover,
            });
        }
        Ok(())
    }

    /// Keeps every schedule, however poor, far from overflow.
    fn check_horizon(&self, work: i128) -> Result<()> {
        let extra: Vec<i128> =
            self.stages.iter().map(|stage| (stage.transport + stage.changeover.longest()).into()).collect();
        let work = work + self.ops.iter().map(|op| extra[op.stage]).sum::<i128>();
        if work > limits::TOTAL_TICKS.into() {
            return Err(limits::too_much_time("all times together, with changeovers and transport, are"));
        }
        let weeks =
            self.machines.iter().filter_map(|machine| machine.calendar.week.as_deref()).filter(|week| week.work > 0);
        let stretched =
            weeks.map(|week| (work / i128::from(week.work) + 2 * self.ops.len() as i128) * i128::from(week.length));
        if stretched.max().unwrap_or(0) > (FOREVER / 1000).into() {
            return Err(limits::too_much_time("all times together, with the breaks between shifts, are"));
        }
        Ok(())
    }
}

/// `wider` with the hours of a level within it.
fn narrowed(wider: &Calendar, hours: &Hours, clock: Clock) -> Result<Calendar> {
    let mut calendar = wider.clone();
    let mut off = hours.down.clone();
    if hours.shifts.is_some() || !hours.holidays.is_empty() {
        let (unit, since_monday) = clock.unit.zip(clock.seconds_into_week()).ok_or_else(|| {
            Error::input("shifts and holidays need the shop's `unit` and `start`")
                .with_help("add lines like `unit: min` and `start: 2027-01-04 06:00` at the top")
        })?;
        if let Some(shifts) = &hours.shifts {
            // Each unbroken stretch is rounded by its length, so that a job just as long still fits it.
            let stretches = Week::new(
                WEEK_SECONDS,
                shifts.iter().map(|&(from, until)| (from - since_monday, until - since_monday)),
            );
            let ticks = |&(from, until): &(i64, i64)| {
                (unit.ticks_of_seconds(from), unit.ticks_of_seconds(from) + unit.ticks_of_seconds(until - from))
            };
            let week = stretches
                .and_then(|week| Week::new(unit.ticks_of_seconds(WEEK_SECONDS), week.shifts.iter().map(ticks)));
            calendar.week = week.map(Arc::new);
        }
        let midnights = hours.holidays.iter().filter_map(|day| clock.ticks_at(day.at(0, 0, 0, 0)));
        off.extend(midnights.map(|midnight| (midnight, midnight + unit.ticks_of_seconds(DAY_SECONDS))));
    }
    if !off.is_empty() {
        calendar.off =
            merged(off.iter().chain(&*wider.off).map(|&(from, until)| (from.max(0), until)).collect()).into();
    }
    Ok(calendar)
}

fn check_sizes(spec: &ShopSpec) -> Result<()> {
    limits::JOBS.check(spec.jobs.len())?;
    limits::STAGES.check(spec.stages.len())?;
    limits::OPERATIONS.check(spec.jobs.iter().map(|job| job.steps.len()).sum())?;
    if spec.stages.is_empty() {
        return Err(Error::input("the shop has no stages").with_help("list at least one under `stages`"));
    }
    for stage in &spec.stages {
        let about = |error: Error| error.about(format!("stage {}", quoted(&stage.name))).at(stage.origin);
        limits::MACHINES.check(stage.machines.len()).map_err(about)?;
        if stage.machines.is_empty() {
            return Err(about(Error::input("it has no machines").with_help("give it at least one, or remove it")));
        }
    }
    Ok(())
}

fn check_names(spec: &ShopSpec) -> Result<()> {
    distinct("stage", spec.stages.iter().map(|stage| (&stage.name, stage.origin)))?;
    for stage in &spec.stages {
        distinct("machine", stage.machines.iter().map(|machine| (&machine.name, machine.origin)))?;
    }
    distinct("job", spec.jobs.iter().map(|job| (&job.name, job.origin)))
}

fn distinct<'a>(noun: &str, names: impl Iterator<Item = (&'a String, Origin)>) -> Result<()> {
    let mut seen = HashSet::new();
    for (name, origin) in names {
        if name.trim().is_empty() {
            return Err(Error::input(format!("a {noun} has an empty name")).with_help("give it a name").at(origin));
        }
        if !seen.insert(name) {
            return Err(Error::input(format!("the {noun} name {} is given twice", quoted(name)))
                .with_help(format!("give each {noun} a name of its own"))
                .at(origin));
        }
    }
    Ok(())
}
