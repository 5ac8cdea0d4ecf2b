//! A line of single machines as compact tables, and the recurrence that times one job after another on it.

use crate::Shop;
use crate::methods::search::grid::{Grid, NEVER};
use crate::shop::{Family, Feature, Ticks};

/// No table of changeovers is held that has more cells than this.
pub(super) const MOST_CELLS: usize = 4_000_000;
/// Working out the gaps of a no-wait line may take so many steps, a few hundredths of a second.
const MOST_STEPS_FOR_GAPS: usize = 16_000_000;

/// Each stage's clock runs behind by the transport up to it, so no transport is left between the stages.
#[derive(Clone)]
pub(super) struct Line {
    pub jobs: usize,
    pub stages: usize,
    /// Job by job.
    times: Vec<i32>,
    pub releases: Vec<i32>,
    /// What a job's end lacks on the last stage's clock.
    pub transport: i32,
    /// Each job's, and one more for [`Line::nobody`].
    families: Vec<u32>,
    family_count: usize,
    /// By family before, family behind and stage.
    changeovers: Vec<i32>,
    /// The same, added up over the stages.
    total_changeovers: Vec<i32>,
    /// For each stage, how long before its start there a job may leave the stage before: 0 under blocking.
    pub leeways: Vec<i32>,
    pub has_changeovers: bool,
    /// It has neither changeovers nor blocking.
    pub is_plain: bool,
}

impl Line {
    /// `None` where the tables would be too large. Every job must visit every stage.
    pub fn new(shop: &Shop, grid: Grid) -> Option<Self> {
        let has_changeovers = shop.has(Feature::Changeovers);
        let family_of = |job: &crate::Job| if has_changeovers { job.family } else { 0 };
        let nobody = shop.jobs.iter().map(family_of).max()? + 1;
        let stages = shop.stages.len();
        let leeway = |stage: usize| if stage > 0 && shop.stages[stage - 1].buffer == Some(0) { 0 } else { NEVER };
        let mut line = Self {
            jobs: shop.jobs.len(),
            stages,
            times: shop.ops.iter().map(|op| grid.up(op.time)).collect(),
            releases: shop.jobs.iter().map(|job| grid.up(job.ready)).collect(),
            transport: shop.stages[..stages - 1].iter().map(|stage| grid.up(stage.transport)).sum(),
            families: shop.jobs.iter().map(family_of).chain([nobody]).collect(),
            family_count: nobody as usize + 1,
            changeovers: Vec::new(),
            total_changeovers: Vec::new(),
            leeways: (0..stages).map(leeway).collect(),
            has_changeovers,
            is_plain: !has_changeovers && !shop.has(Feature::Blocking),
        };
        let transports_up_to = |stage: usize| shop.stages[..stage].iter().map(|stage| grid.up(stage.transport)).sum();
        let lags: Vec<i32> = (0..stages).map(transports_up_to).collect();
        let between =
            |from: Option<Family>, to, stage: usize| -> Ticks { shop.machines[stage].changeover.between(from, to) };
        line.set_changeovers(|from, to, stage| match (from == nobody, to == nobody) {
            (_, true) => 0,
            (true, _) => grid.up(between(shop.machines[stage].initial.family, to, stage)) - lags[stage],
            _ => grid.up(between(Some(from), to, stage)),
        })?;
        Some(line)
    }

    fn set_changeovers(&mut self, time: impl Fn(u32, u32, usize) -> i32) -> Option<()> {
        let families = self.family_count;
        (families.checked_pow(2)?.checked_mul(self.stages)? <= MOST_CELLS).then_some(())?;
        let mut changeovers = Vec::with_capacity(families * families * self.stages);
        for from in 0..families as u32 {
            for to in 0..families as u32 {
                changeovers.extend((0..self.stages).map(|stage| time(from, to, stage)));
            }
        }
        let total = |row: &[i32]| row.iter().fold(0_i32, |total, &time| total.saturating_add(time));
        self.total_changeovers = changeovers.chunks(self.stages).map(total).collect();
        self.changeovers = changeovers;
        Some(())
    }

    /// Where no job may wait, two jobs alone decide how soon one can follow the other. So the line is one machine,
    /// whose changeovers are negative by the overlap of the two (Piehler, 1960).
    pub fn without_waiting(&self) -> Option<Self> {
        let total = |job: usize| self.times(job).iter().sum::<i32>();
        let mut machine = Self {
            stages: 1,
            times: (0..self.jobs).map(total).collect(),
            families: (0..=self.jobs as u32).collect(),
            family_count: self.jobs + 1,
            leeways: vec![NEVER],
            has_changeovers: true,
            is_plain: false,
            ..self.clone()
        };
        (machine.family_count.pow(2) * self.stages <= MOST_STEPS_FOR_GAPS).then_some(())?;
        machine.set_changeovers(|before, job, _| self.least_gap(before as usize, job as usize))?;
        Some(machine)
    }

    /// From the end of `before` until the start of `job`, if neither waits.
    fn least_gap(&self, before: usize, job: usize) -> i32 {
        if job == self.nobody() {
            return 0;
        }
        let time_before = |stage: usize| if before == self.nobody() { 0 } else { self.times(before)[stage] };
        let mut left_of_before: i32 = (0..self.stages).map(time_before).sum();
        let mut done = 0;
        let mut gap = -NEVER;
        for (stage, changeover) in self.changeovers(before, job).iter().enumerate() {
            left_of_before -= time_before(stage);
            gap = gap.max(changeover - left_of_before - done);
            done += self.times(job)[stage];
        }
        gap
    }

    /// The line with its stages reversed and time running backwards. A job's state on it is its tail on this one:
    /// for each stage, the time from its start there until all is done.
    pub fn mirrored(&self) -> Self {
        let mut mirror = self.clone();
        mirror.times.chunks_mut(self.stages).for_each(<[i32]>::reverse);
        mirror.leeways[1..].reverse();
        let rows = |from: u32, to: u32| (to as usize * self.family_count + from as usize) * self.stages;
        mirror.set_changeovers(|from, to, stage| self.changeovers[rows(from, to) + self.stages - 1 - stage]);
        mirror
    }

    /// Stands for the job before the first and for the one behind the last.
    #[inline(always)]
    pub fn nobody(&self) -> usize {
        self.jobs
    }

    #[inline(always)]
    pub fn times(&self, job: usize) -> &[i32] {
        &self.times[job * self.stages..][..self.stages]
    }

    #[inline(always)]
    fn pair(&self, before: usize, job: usize) -> usize {
        self.families[before] as usize * self.family_count + self.families[job] as usize
    }

    #[inline(always)]
    pub fn changeovers(&self, before: usize, job: usize) -> &[i32] {
        &self.changeovers[self.pair(before, job) * self.stages..][..self.stages]
    }

    #[inline(always)]
    pub fn total_changeover(&self, before: usize, job: usize) -> i32 {
        self.total_changeovers[self.pair(before, job)]
    }

    /// Runs `job` behind `before`. `free` has for each stage the time at which its machine falls free.
    /// Returns the job's end.
    #[inline(always)]
    pub fn run(&self, free: &mut [i32], before: usize, job: usize) -> i32 {
        let mut end = self.releases[job];
        if self.is_plain {
            for (free, time) in free.iter_mut().zip(self.times(job)) {
                end = end.max(*free) + time;
                *free = end;
            }
            return end;
        }
        let free = &mut free[..self.stages];
        let times = self.times(job);
        let changeovers = self.changeovers(before, job);
        let leeways = &self.leeways[..self.stages];
        end = end.max(free[0] + changeovers[0]) + times[0];
        for stage in 1..self.stages {
            let start = end.max(free[stage] + changeovers[stage]);
            free[stage - 1] = end.max(start - leeways[stage]);
            end = start + times[stage];
        }
        free[self.stages - 1] = end;
        end
    }

    /// Calls `ended(job, end)` for each job of `order`, and returns the makespan.
    pub fn run_all(&self, order: &[u32], mut ended: impl FnMut(usize, i32)) -> i32 {
        let mut free = vec![0; self.stages];
        let mut before = self.nobody();
        for &job in order {
            ended(job as usize, self.run(&mut free, before, job as usize));
            before = job as usize;
        }
        free[self.stages - 1]
    }

    /// The job at `place` of `order`, and nobody outside it.
    #[inline(always)]
    pub fn job_at(&self, order: &[u32], place: usize) -> usize {
        order.get(place).map_or(self.nobody(), |&job| job as usize)
    }

    #[inline(always)]
    pub fn job_before(&self, order: &[u32], place: usize) -> usize {
        self.job_at(order, place.wrapping_sub(1))
    }
}
