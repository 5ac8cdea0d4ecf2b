//! Turns the jobs' times into operations, with a time for each machine that can run them.

use super::pools::Demands;
use super::spec::{JobSpec, ShopSpec, Work};
use super::{ONE, Op, Shop, Ticks, Time, divide_up};
use crate::wording::{listed, quoted};
use crate::{Error, Result, limits};

/// Beyond this many entries, times by machine are worked out when asked for.
const TABLE_ENTRIES: usize = 8_000_000;
const CANNOT_RUN: Ticks = -1;

/// Where an operation's times by machine come from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Times {
    /// [`Op::time`], on every machine of the stage.
    Equal,
    /// [`Op::time`], on this machine alone.
    OnlyOn(u32),
    /// The row of [`Shop::durations`] that starts here.
    Row(u32),
    /// This entry of [`Shop::paces`], and the machine's speed.
    Pace(u32),
    /// The shop's description.
    Stated,
}

/// Work that any machine can do, at its speed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    setup: Ticks,
    /// The time a piece, times the quantity in millionths.
    work: u64,
}

impl Shop {
    /// The working time of `op` on `machine`, or `None` where that machine can never run it.
    #[inline(always)]
    pub(crate) fn duration(&self, op: usize, machine: usize) -> Option<Ticks> {
        let Op { time, times, stage, .. } = self.ops[op];
        match times {
            Times::Equal => Some(time),
            Times::OnlyOn(only) => (machine == only as usize).then_some(time),
            Times::Row(row) => Some(self.durations[row as usize + machine - self.stages[stage].machines.start])
                .filter(|&time| time > 0),
            Times::Pace(pace) => {
                let Pace { setup, work } = self.paces[pace as usize];
                let time = setup + work.div_ceil(self.machines[machine].speed as u64) as Ticks;
                self.ever_fits(op, machine, time).then_some(time)
            }
            Times::Stated => self.stated_duration(op, machine).filter(|&time| self.ever_fits(op, machine, time)),
        }
    }

    /// The times of `op` on its stage's machines, negative where one cannot run it. `None` where no table holds them.
    #[inline(always)]
    pub(crate) fn duration_row(&self, op: usize) -> Option<&[Ticks]> {
        match self.ops[op].times {
            Times::Row(row) => Some(&self.durations[row as usize..]),
            _ => None,
        }
    }

    /// The machines that can run `op`.
    pub(crate) fn eligible(&self, op: usize) -> impl Iterator<Item = usize> {
        self.stage_of(op).machines.clone().filter(move |&machine| self.duration(op, machine).is_some())
    }

    /// The time that the file gives, setup included, whether or not it fits a shift or a pin.
    pub(crate) fn stated_duration(&self, op: usize, machine: usize) -> Option<Ticks> {
        let Op { job, stage, .. } = self.ops[op];
        let job = &self.spec.jobs[job];
        let (time, speed) = match job.work_at(stage)? {
            Work::Anywhere(time) => (*time, self.machines[machine].speed),
            Work::Only(times) => {
                let within = machine - self.stages[stage].machines.start;
                (times[times.binary_search_by_key(&within, |entry| entry.0).ok()?].1, ONE)
            }
        };
        let time = divide_up(i128::from(time) * i128::from(job.quantity), speed.into());
        Some(self.spec.setup(job, stage) + time.min(i128::from(limits::TOTAL_TICKS) + 1) as Ticks)
    }

    /// Lets `op` run on `machine` alone, where it takes `time`.
    pub(super) fn restrict_to(&mut self, op: usize, machine: usize, time: Ticks) {
        self.ops[op].time = time;
        self.ops[op].times = Times::OnlyOn(machine as u32);
        self.stages[self.ops[op].stage].equal_times = false;
    }

    /// The shop on one machine a stage that is always ready, on which each operation takes `time_of(op)`.
    /// It keeps only `after`, releases and transport, and its objective is the makespan.
    pub(crate) fn on_single_machines(&self, time_of: impl Fn(usize) -> Ticks) -> Self {
        let mut simple = self.clone();
        simple.objective = super::Terms::default();
        simple.features = super::Features::QUEUES;
        for (index, op) in simple.ops.iter_mut().enumerate() {
            *op = Op { time: time_of(index), times: Times::Equal, demand: 0, pin: 0, ..*op };
        }
        for job in &mut simple.jobs {
            job.rates = super::Rates::default();
            job.finish_by = None;
        }
        for stage in &mut simple.stages {
            stage.machines.end = stage.machines.start + 1;
            stage.buffer = None;
            stage.max_wait = None;
            stage.batch = None;
            stage.has_changeovers = false;
            stage.has_time_off = false;
            stage.always_ready = true;
            stage.equal_times = true;
        }
        simple
    }

    #[inline]
    fn ever_fits(&self, op: usize, machine: usize, time: Ticks) -> bool {
        let stage = self.stage_of(op);
        !stage.has_time_off || (if stage.resumable { 1 } else { time }) <= self.longest_stretch(op, machine)
    }

    fn longest_stretch(&self, op: usize, machine: usize) -> Ticks {
        let calendar = self.calendar(op, machine);
        let machine = &self.machines[machine];
        if calendar.is(&machine.calendar) { machine.longest_stretch } else { calendar.longest_stretch() }
    }

    /// Adds the operations of the job that was added last, and returns the most time that they can take.
    pub(super) fn add_operations(&mut self, spec: &ShopSpec, job: &JobSpec, demands: &mut Demands) -> Result<i128> {
        self.check_pins(job)?;
        let number = self.jobs.len() - 1;
        let first = self.ops.len();
        let mut longest_in_all = 0;
        for &(stage, _) in &job.steps {
            self.check_batch(job, stage)?;
            let demand = self.demand_of(spec, job, stage, demands)?;
            let pin = self.pin_of(job, stage);
            self.ops.push(Op { job: number, stage, time: 0, times: Times::Stated, demand, pin });
            longest_in_all += i128::from(self.find_times(self.ops.len() - 1)?);
        }
        self.jobs[number].ops = first..self.ops.len();
        Ok(longest_in_all)
    }

    /// Sets the times of `op`, and returns the longest.
    fn find_times(&mut self, op: usize) -> Result<Ticks> {
        let stage = self.stage_of(op);
        let all = stage.machines.clone();
        let (machines, times) = match self.pin(op).machine {
            Some(pinned) => (pinned..pinned + 1, Some(Times::OnlyOn(pinned as u32))),
            None if stage.equal_times => (all.start..all.start + 1, Some(Times::Equal)),
            None => (all, None),
        };
        let has_row = times.is_none() && self.durations.len() + machines.len() <= TABLE_ENTRIES;
        let row = Times::Row(self.durations.len() as u32);
        let pace = if times.is_none() { self.pace_of(op) } else { None };
        if let Some(pace) = pace {
            self.ops[op].times = Times::Pace(self.paces.len() as u32);
            self.paces.push(pace);
        }
        let mut shortest = Ticks::MAX;
        let mut longest = 0;
        for machine in machines.clone() {
            let time = self.duration(op, machine);
            shortest = shortest.min(time.unwrap_or(Ticks::MAX));
            longest = longest.max(time.unwrap_or(0));
            if has_row {
                self.durations.push(time.unwrap_or(CANNOT_RUN));
            }
        }
        if longest == 0 {
            return Err(self.can_never_run(op, machines));
        }
        if has_row {
            self.paces.truncate(self.paces.len() - usize::from(pace.is_some()));
            self.ops[op].times = row;
        }
        self.ops[op].times = times.unwrap_or(self.ops[op].times);
        self.ops[op].time = shortest;
        Ok(longest)
    }

    /// `None` where machines have their own times, or the work is so large that it needs wider numbers.
    fn pace_of(&self, op: usize) -> Option<Pace> {
        let spec = &self.spec;
        let Op { job, stage, .. } = self.ops[op];
        let job = &spec.jobs[job];
        let Work::Anywhere(time) = job.work_at(stage)? else { return None };
        let work = time.checked_mul(job.quantity).filter(|&work| work < super::FOREVER)?;
        Some(Pace { setup: spec.setup(job, stage), work: work as u64 })
    }

    fn can_never_run(&self, op: usize, machines: std::ops::Range<usize>) -> Error {
        let subject =
            format!("job {} can never run at stage {}", quoted(&self.job_of(op).name), quoted(&self.stage_of(op).name));
        let pools =
            self.needs(op).iter().map(|need| &self.pools[need.pool]).filter(|pool| pool.calendar.week.is_some());
        let pools = listed(pools.map(|pool| quoted(&pool.name)));
        let with_pools = if pools.is_empty() { pools } else { format!(" together with {pools}") };
        let nearest = machines
            .filter_map(|machine| Some((self.stated_duration(op, machine)?, machine)))
            .filter(|&(_, machine)| self.longest_stretch(op, machine) > 0)
            .min_by_key(|&(time, machine)| time - self.longest_stretch(op, machine));
        match (nearest, self.pin(op).machine) {
            (Some((time, machine)), _) => Error::input(format!(
                "{subject}: it is longer than any shift (it takes {} on {}, whose longest stretch of work{with_pools} is {})",
                Time(time),
                quoted(&self.machines[machine].name),
                Time(self.longest_stretch(op, machine))
            ))
            .with_help("lengthen a shift, split the job, or let operations pause with `resumable: true` on the stage"),
            (None, Some(pinned)) => Error::input(format!(
                "{subject}: it is pinned to {}, which cannot run it or never works{with_pools}",
                quoted(&self.machines[pinned].name)
            ))
            .with_help("pin it to another machine, or give it a time on this one"),
            (None, None) => Error::input(format!("{subject}: it has no eligible machine that ever works{with_pools}"))
                .with_help("give it a time on a machine that has shifts, or leave the stage out to skip it"),
        }
    }
}
