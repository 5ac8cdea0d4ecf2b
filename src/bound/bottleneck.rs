//! A stage or a pool by itself, as a problem of identical machines with heads and tails.

use super::{RESTRICTIONS, Relaxation, batches, pools};
use crate::shop::{Feature, Features, Shop, Ticks};

/// A batch stage counts as more machines.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// An operation, with the rest of the shop reduced to the time before it and the time from it to its job's end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub job: usize,
    pub head: Ticks,
    pub time: Ticks,
    pub tail: Ticks,
}

/// What the bounds of `subsets` and `sums` say of these tasks on so many identical machines holds for the shop.
pub(super) struct Bottleneck {
    pub machines: usize,
    /// In the order of their jobs.
    pub tasks: Vec<Task>,
}

impl Bottleneck {
    pub fn all(shop: &Shop, relaxation: &Relaxation) -> Vec<Self> {
        if !shop.fits(SOUND_FOR) {
            return Vec::new();
        }
        let mut all = pools::bottlenecks(shop, relaxation);
        for (stage, ops) in relaxation.by_stage.iter().enumerate() {
            let tasks = ops.iter().map(|&op| relaxation.task(shop, op));
            all.push(Self { machines: batches::jobs_at_once(shop, stage), tasks: tasks.clone().collect() });
            if let Some(batch) = shop.stages[stage].batch {
                let room = i128::from(batch) * shop.stages[stage].machine_count() as i128;
                all.push(Self::fluid(tasks.map(|task| (task, shop.jobs[task.job].size)), room));
            }
        }
        all
    }

    /// One machine as fast as a whole resource of `capacity`, of which each task holds some units. The tasks of a job
    /// become one.
    pub fn fluid(holders: impl Iterator<Item = (Task, i64)>, capacity: i128) -> Self {
        let mut tasks: Vec<Task> = Vec::new();
        for (task, units) in holders {
            let time = (i128::from(task.time) * i128::from(units) / capacity) as Ticks;
            match tasks.last_mut() {
                Some(earlier) if earlier.job == task.job => {
                    earlier.time += time;
                    earlier.tail = task.tail;
                }
                _ => tasks.push(Task { time, ..task }),
            }
        }
        tasks.retain(|task| task.time > 0);
        Self { machines: 1, tasks }
    }

    /// `beyond` lengthens a job's tails, or leaves the job out.
    pub fn tasks_with_longer_tails(&self, beyond: impl Fn(usize) -> Option<Ticks>) -> Vec<Task> {
        self.tasks.iter().filter_map(|&task| Some(Task { tail: task.tail + beyond(task.job)?, ..task })).collect()
    }

    pub fn has_one_task_a_job(&self) -> bool {
        self.tasks.windows(2).all(|pair| pair[0].job != pair[1].job)
    }
}
