//! A tiny line with every rule, in the tests' own terms. Times are whole days from a Monday, so shifts repeat after 7.

pub const WEEK: i64 = 7;
pub const MOST_JOBS: usize = 4;
pub const MOST_STAGES: usize = 3;
pub const MOST_MACHINES: usize = 2;
pub const FAMILIES: usize = 2;
pub const TERMS: [&str; 6] =
    ["makespan", "total-tardiness", "tardy-jobs", "max-tardiness", "total-flow-time", "changeover-time"];

#[derive(Clone)]
pub struct Line {
    pub same_order: bool,
    /// For each of [`TERMS`].
    pub weights: [i64; TERMS.len()],
    pub pools: Vec<Pool>,
    pub stages: Vec<Stage>,
    pub jobs: Vec<Job>,
}

#[derive(Clone, Default)]
pub struct Hours {
    /// Days of the week, with Monday as 0.
    pub days_off: Vec<i64>,
    pub down: Option<(i64, i64)>,
}

#[derive(Clone)]
pub struct Pool {
    pub size: i64,
    pub hours: Hours,
}

#[derive(Clone)]
pub enum Changeover {
    Flat(i64),
    Table([[i64; FAMILIES]; FAMILIES]),
}

#[derive(Clone)]
pub struct Machine {
    pub is_slow: bool,
    pub family: Option<usize>,
    pub changeover: Option<Changeover>,
    pub hours: Hours,
}

#[derive(Clone)]
pub struct Stage {
    pub machines: Vec<Machine>,
    pub transport: i64,
    pub resumable: bool,
    pub changeover: Option<Changeover>,
    pub setup: i64,
    pub buffer: Option<i64>,
    pub max_wait: Option<i64>,
    /// Units of each pool.
    pub needs: Vec<i64>,
    pub batch: Option<i64>,
}

#[derive(Clone)]
pub struct Visit {
    pub time: i64,
    /// The only machine that can run it.
    pub only_on: Option<usize>,
    pub setup: Option<i64>,
    pub needs: Vec<i64>,
    pub pinned_machine: Option<usize>,
    pub pinned_start: Option<i64>,
}

#[derive(Clone)]
pub struct Job {
    /// For each stage; `None` skips it.
    pub visits: Vec<Option<Visit>>,
    /// A job before it in the list.
    pub after: Option<usize>,
    pub family: Option<usize>,
    pub release: i64,
    pub due: Option<i64>,
    pub finish_by: Option<i64>,
    pub weight: i64,
    pub quantity: i64,
    pub size: i64,
}

/// One operation of a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub job: usize,
    pub stage: usize,
    pub machine: usize,
    pub start: i64,
    pub end: i64,
    pub leave: i64,
}

/// The objective, and then the makespan.
pub type Score = (i64, i64);

impl Hours {
    pub fn works(&self, day: i64) -> bool {
        !self.days_off.contains(&day.rem_euclid(WEEK))
            && self.down.is_none_or(|(from, until)| day < from || day >= until)
    }

    fn has_time_off(&self) -> bool {
        !self.days_off.is_empty() || self.down.is_some()
    }
}

impl Job {
    pub fn visit(&self, stage: usize) -> &Visit {
        self.visits[stage].as_ref().unwrap()
    }

    /// The first stage that it visits, from `stage` on.
    pub fn stage_from(&self, stage: usize) -> Option<usize> {
        (stage..self.visits.len()).find(|&stage| self.visits[stage].is_some())
    }
}

impl Line {
    /// `None` where the machine cannot run it.
    pub fn duration(&self, job: usize, stage: usize, machine: usize) -> Option<i64> {
        let visit = self.jobs[job].visit(stage);
        let stage = &self.stages[stage];
        let piece = match visit.only_on {
            Some(only) => (only == machine).then_some(visit.time)?,
            None if stage.machines[machine].is_slow => 2 * visit.time,
            None => visit.time,
        };
        Some(visit.setup.unwrap_or(stage.setup) + piece * self.jobs[job].quantity)
    }

    pub fn units(&self, job: usize, stage: usize, pool: usize) -> i64 {
        self.stages[stage].needs[pool] + self.jobs[job].visit(stage).needs[pool]
    }

    /// Whether the machine and the pools of all of `batch` work on `day`.
    pub fn can_work(&self, batch: &[usize], stage: usize, machine: usize, day: i64) -> bool {
        let is_needed = |pool: usize| batch.iter().any(|&job| self.units(job, stage, pool) > 0);
        self.stages[stage].machines[machine].hours.works(day)
            && self.pools.iter().enumerate().all(|(index, pool)| pool.hours.works(day) || !is_needed(index))
    }

    /// When `batch` ends if it starts on `start`. `None` where it cannot start then and there.
    pub fn end_of(&self, batch: &[usize], stage: usize, machine: usize, start: i64) -> Option<i64> {
        let work = batch.iter().try_fold(0, |longest, &job| Some(self.duration(job, stage, machine)?.max(longest)))?;
        let works = |day: i64| self.can_work(batch, stage, machine, day);
        let unbroken = if self.stages[stage].resumable { 1 } else { work };
        if !(start..start + unbroken).all(works) {
            return None;
        }
        (start..).filter(|&day| works(day)).nth(work as usize - 1).map(|last_day| last_day + 1)
    }

    /// Whether the jobs may run together at `stage`.
    pub fn fit_together(&self, batch: &[usize], stage: usize) -> bool {
        let size: i64 = batch.iter().map(|&job| self.jobs[job].size).sum();
        let are_akin = batch.iter().all(|&job| self.jobs[job].family == self.jobs[batch[0]].family);
        self.stages[stage].batch.map_or(batch.len() == 1, |capacity| size <= capacity && are_akin)
    }

    /// A job that names no family is one of its own.
    pub fn family(&self, job: usize) -> usize {
        self.jobs[job].family.unwrap_or(FAMILIES + job)
    }

    pub fn changeover_of(&self, stage: usize, machine: usize) -> Option<&Changeover> {
        self.stages[stage].machines[machine].changeover.as_ref().or(self.stages[stage].changeover.as_ref())
    }

    pub fn changeover(&self, stage: usize, machine: usize, from: Option<usize>, job: usize) -> i64 {
        let to = self.family(job);
        match (self.changeover_of(stage, machine), from) {
            (Some(Changeover::Flat(time)), Some(from)) if from != to => *time,
            (Some(Changeover::Table(times)), Some(from)) if from.max(to) < FAMILIES => times[from][to],
            _ => 0,
        }
    }

    pub fn tardiness(&self, job: usize, end: i64) -> i64 {
        self.jobs[job].due.map_or(0, |due| (end - due).max(0))
    }

    /// What `job` adds to the terms that are sums, if it ends at `end`.
    pub fn cost_of_job(&self, job: usize, end: i64) -> i64 {
        let [_, total_tardiness, tardy_jobs, _, flow_time, _] = self.weights;
        let late = self.tardiness(job, end);
        let job = &self.jobs[job];
        job.weight * (total_tardiness * late + tardy_jobs * late.min(1) + flow_time * (end - job.release))
    }

    pub fn cost_of_changeover(&self, time: i64) -> i64 {
        let [.., changeover_time] = self.weights;
        changeover_time * time
    }

    pub fn score(&self, sums: i64, max_tardiness: i64, makespan: i64) -> Score {
        let [of_makespan, _, _, of_max_tardiness, ..] = self.weights;
        (sums + of_max_tardiness * max_tardiness + of_makespan * makespan, makespan)
    }

    /// The line in which only `jobs` have deadlines and pinned starts.
    pub fn with_demands_of(&self, jobs: &[usize]) -> Self {
        let mut line = self.clone();
        for (_, job) in line.jobs.iter_mut().enumerate().filter(|(index, _)| !jobs.contains(index)) {
            job.finish_by = None;
            job.visits.iter_mut().flatten().for_each(|visit| visit.pinned_start = None);
        }
        line
    }

    pub fn all_hours(&self) -> impl Iterator<Item = &Hours> {
        let of_machines = self.stages.iter().flat_map(|stage| &stage.machines).map(|machine| &machine.hours);
        of_machines.chain(self.pools.iter().map(|pool| &pool.hours))
    }

    /// Whether whole days may miss the optimum: work that starts a moment late can end just after a break, and so put
    /// off the end of its longest wait.
    pub fn may_gain_by_fractions(&self) -> bool {
        let pools_rest = self.pools.iter().any(|pool| pool.hours.has_time_off());
        self.stages.iter().any(|stage| {
            let has_breaks = pools_rest || stage.machines.iter().any(|machine| machine.hours.has_time_off());
            stage.resumable && stage.max_wait.is_some() && has_breaks
        })
    }
}
