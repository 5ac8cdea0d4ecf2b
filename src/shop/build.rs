//! Checks a description and derives the [`Shop`] from it.

use super::changeover::Families;
use super::doubts::doubts;
use super::hours::narrowed;
use super::pools::{Demand, Demands};
use super::spec::{JobSpec, ShopSpec, StageSpec, Work};
use super::{Calendar, Changeover, FOREVER, Features, Job, Machine, Need, Pin, Pool, Previous, Rates, Shop, Stage};
use crate::wording::quoted;
use crate::{Result, limits};
use std::sync::Arc;

/// What is known of a stage only once all jobs have been looked at.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// Some job may not take every machine, or takes its own time on each.
    is_restricted: bool,
    needs_pool_with_time_off: bool,
}

impl Shop {
    pub(crate) fn build(spec: ShopSpec) -> Result<Self> {
        super::validity::check(&spec)?;
        let spec = Arc::new(spec);
        let mut shop = Self {
            spec: Arc::clone(&spec),
            objective: spec.objective.clone(),
            features: Features::default(),
            stages: Vec::new(),
            machines: Vec::new(),
            jobs: Vec::with_capacity(spec.jobs.len()),
            ops: Vec::with_capacity(spec.jobs.iter().map(|job| job.steps.len()).sum()),
            durations: Vec::new(),
            paces: Vec::new(),
            pools: pools(&spec)?,
            demands: vec![Demand::default()],
            pins: vec![Pin::default()],
            plant_families: Arc::default(),
            now: 0,
            has_overtaken: false,
            old_places: Vec::new(),
            precedence_order: Vec::new(),
            granule: 1,
            warnings: Vec::new(),
            warning_messages: Vec::new(),
            notes: Vec::new(),
        };
        shop.add_warnings_in_front(doubts(&spec));
        let mut families = Families::default();
        shop.add_stages(&spec, &mut families)?;
        shop.plant_families = families.listed().into();
        let work = shop.add_jobs(&spec, &mut families)?;
        shop.link_jobs(&spec.jobs)?;
        shop.check_horizon(work)?;
        shop.derive_again();
        Ok(shop)
    }

    fn add_stages<'a>(&mut self, spec: &'a ShopSpec, families: &mut Families<'a>) -> Result<()> {
        // The tables' families get the lowest numbers, which keeps the tables small.
        let changeovers: Vec<_> = spec.stages.iter().map(|stage| changeovers_by_machine(stage, families)).collect();
        let usages = self.usages(spec);
        let of_shop = narrowed(&Calendar::default(), &spec.hours, spec.clock)?;
        for ((stage, changeovers), usage) in spec.stages.iter().zip(changeovers).zip(usages) {
            let of_stage = narrowed(&of_shop, &stage.hours, spec.clock).map_err(|error| error.at(stage.origin))?;
            let first = self.machines.len();
            for (machine, changeover) in stage.machines.iter().zip(changeovers) {
                let calendar =
                    narrowed(&of_stage, &machine.hours, spec.clock).map_err(|error| error.at(machine.origin))?;
                self.machines.push(Machine {
                    name: machine.name.clone(),
                    stage: self.stages.len(),
                    speed: machine.speed,
                    longest_stretch: calendar.longest_stretch(),
                    calendar,
                    changeover,
                    initial: Previous { end: 0, family: machine.family.as_ref().map(|name| families.number(name)) },
                    set_up_for: None,
                    preparing: None,
                });
            }
            self.stages.push(stage_of(stage, first, &self.machines[first..], usage));
        }
        Ok(())
    }

    fn usages(&self, spec: &ShopSpec) -> Vec<Usage> {
        let have_time_off = |needs: &[Need]| needs.iter().any(|need| !self.pools[need.pool].calendar.always_works());
        let of_stage =
            |stage: &StageSpec| Usage { is_restricted: false, needs_pool_with_time_off: have_time_off(&stage.needs) };
        let mut usages: Vec<Usage> = spec.stages.iter().map(of_stage).collect();
        for job in &spec.jobs {
            for (stage, work) in &job.steps {
                usages[*stage].is_restricted |= matches!(work, Work::Only(_));
            }
            for visit in &job.visits {
                usages[visit.stage].is_restricted |= visit.machine.is_some();
                usages[visit.stage].needs_pool_with_time_off |= have_time_off(&visit.needs);
            }
        }
        usages
    }

    /// Returns the most time that all their operations can take.
    fn add_jobs<'a>(&mut self, spec: &'a ShopSpec, families: &mut Families<'a>) -> Result<i128> {
        let mut demands = Demands::default();
        let mut work = 0;
        let mut first_rounded: Option<&JobSpec> = None;
        for job in &spec.jobs {
            let (rates, rounded) = Rates::of(&spec.objective, &job.name, job.weight).map_err(|e| e.at(job.origin))?;
            first_rounded = first_rounded.or(rounded.then_some(job));
            let family = families.number(job.family.as_ref().unwrap_or(&job.name));
            self.jobs.push(Job {
                name: job.name.clone(),
                ops: 0..0,
                after: Vec::new(),
                successors: Vec::new(),
                family,
                named_family: job.family.is_some().then_some(family),
                release: job.release,
                ready: job.release,
                due: job.due,
                finish_by: job.finish_by,
                weight: job.weight,
                rates,
                size: job.size,
            });
            work += self.add_operations(spec, job, &mut demands).map_err(|error| error.at(job.origin))?;
            if work > limits::TOTAL_TICKS.into() {
                return Err(limits::too_much_time(&format!("with job {}, all times together are", quoted(&job.name)))
                    .at(job.origin));
            }
        }
        self.add_warnings_in_front(first_rounded.map(|job| {
            format!(
                "a job's weight times a term's keeps six places, and was rounded, first for job {}",
                quoted(&job.name)
            )
        }));
        Ok(work)
    }

    /// Keeps every schedule, however poor, far from overflow.
    fn check_horizon(&self, work: i128) -> Result<()> {
        let extra: Vec<i128> =
            self.stages.iter().map(|stage| (stage.transport + self.longest_changeover(stage)).into()).collect();
        let work = work + self.ops.iter().map(|op| extra[op.stage]).sum::<i128>();
        if work > limits::TOTAL_TICKS.into() {
            return Err(limits::too_much_time("all times together, with changeovers and transport, are"));
        }
        let calendars = self.machines.iter().map(|machine| &machine.calendar).chain(self.joint_calendars());
        let weeks = calendars.filter_map(|calendar| calendar.week.as_deref()).filter(|week| week.work > 0);
        let stretched =
            weeks.map(|week| (work / i128::from(week.work) + 2 * self.ops.len() as i128) * i128::from(week.length));
        if stretched.max().unwrap_or(0) > (FOREVER / 1000).into() {
            return Err(limits::too_much_time("all times together, with the breaks between shifts, are"));
        }
        Ok(())
    }
}

fn pools(spec: &ShopSpec) -> Result<Vec<Pool>> {
    let pools = spec.pools.iter().map(|pool| {
        let calendar =
            narrowed(&Calendar::default(), &pool.hours, spec.clock).map_err(|error| error.at(pool.origin))?;
        Ok(Pool { name: pool.name.clone(), size: pool.size, calendar })
    });
    pools.collect()
}

fn changeovers_by_machine<'a>(stage: &'a StageSpec, families: &mut Families<'a>) -> Vec<Arc<Changeover>> {
    let of_stage = Arc::new(Changeover::of_stage(&stage.changeover, families));
    let of_machines = stage.machines.iter().map(|machine| match &machine.changeover {
        Some(own) => Arc::new(Changeover::of_machine(own, families)),
        None => Arc::clone(&of_stage),
    });
    of_machines.collect()
}

fn stage_of(spec: &StageSpec, first_machine: usize, machines: &[Machine], usage: Usage) -> Stage {
    let has_changeovers = machines.iter().any(|machine| !machine.changeover.is_none());
    let has_time_off =
        usage.needs_pool_with_time_off || machines.iter().any(|machine| !machine.calendar.always_works());
    let runs_the_same = |machine: &Machine| {
        let first = &machines[0];
        // With a pool's shifts, which operations fit depends on more than the longest stretch.
        let fit_the_same = !usage.needs_pool_with_time_off || machine.calendar.week == first.calendar.week;
        machine.speed == first.speed && machine.longest_stretch == first.longest_stretch && fit_the_same
    };
    Stage {
        name: spec.name.clone(),
        machines: first_machine..first_machine + machines.len(),
        transport: spec.transport,
        resumable: spec.resumable,
        buffer: spec.buffer,
        max_wait: spec.max_wait,
        batch: spec.batch,
        has_changeovers,
        has_time_off,
        always_ready: !has_changeovers && !has_time_off,
        equal_times: !usage.is_restricted && machines.iter().all(runs_the_same),
    }
}
