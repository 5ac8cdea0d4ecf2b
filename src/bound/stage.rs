//! The classic stage bound, for a set of jobs that grows.

use super::batches::jobs_at_once;
use super::{RESTRICTIONS, Smallest, round_up};
use crate::shop::{Feature, Features, Shop, Ticks, divide_up};

/// A batch stage counts as more machines.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// The work of one stage, with as many of the smallest heads and tails as it has machines.
#[derive(Clone)]
pub(super) struct Load {
    work: i128,
    heads: Smallest,
    tails: Smallest,
}

impl Load {
    pub fn new(machines: usize) -> Self {
        Self { work: 0, heads: Smallest::new(machines), tails: Smallest::new(machines) }
    }

    #[inline]
    pub fn add(&mut self, head: Ticks, time: Ticks, tail: Ticks) {
        self.work += i128::from(time);
        self.heads.add(head);
        self.tails.add(tail);
    }

    /// Whether [`Self::bound`] is above `bound`, without dividing.
    #[inline]
    pub fn exceeds(&self, bound: Ticks) -> bool {
        self.work + self.heads.sum + self.tails.sum > i128::from(bound) * self.heads.numbers.len() as i128
    }

    /// With fewer jobs than machines, only as many machines as jobs count.
    pub fn bound(&self) -> Ticks {
        divide_up(self.work + self.heads.sum + self.tails.sum, self.heads.numbers.len().max(1) as i128) as Ticks
    }
}

pub(crate) struct StageBound {
    loads: Vec<Load>,
    longest_job: Ticks,
}

impl StageBound {
    pub fn new(shop: &Shop) -> Self {
        let loads = (0..shop.stages.len()).map(|stage| Load::new(jobs_at_once(shop, stage)));
        Self { loads: loads.collect(), longest_job: 0 }
    }

    pub fn add(&mut self, shop: &Shop, job: usize) {
        let job = &shop.jobs[job];
        let end = job.ready + job.ops.clone().map(|op| shop.ops[op].time + shop.transport_after(op)).sum::<Ticks>();
        self.longest_job = self.longest_job.max(end);
        let mut head = job.ready;
        for op in job.ops.clone() {
            let time = shop.ops[op].time;
            self.loads[shop.ops[op].stage].add(head, time, end - head - time);
            head += time + shop.transport_after(op);
        }
    }

    pub fn value(&self, shop: &Shop) -> Ticks {
        if !shop.fits(SOUND_FOR) {
            return 0;
        }
        round_up(self.loads.iter().map(Load::bound).fold(self.longest_job, Ticks::max), shop.granule)
    }
}
