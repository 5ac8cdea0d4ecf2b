//! Which jobs have ended, which may therefore start, and the score so far.

use crate::shop::{Shop, Tally, Ticks};

#[derive(Clone)]
pub(super) struct JobEnds {
    /// Only those of the jobs that have ended mean anything.
    pub ends: Vec<Ticks>,
    /// For each job, how many of those that it comes after have not ended.
    waits_for: Vec<usize>,
    /// The jobs in the order that they ended, each with the tally up to and including it.
    ended: Vec<(usize, Tally)>,
}

impl JobEnds {
    pub fn new(shop: &Shop) -> Self {
        let mut job_ends = Self {
            ends: vec![0; shop.jobs.len()],
            waits_for: shop.jobs.iter().map(|job| job.after.len()).collect(),
            ended: Vec::with_capacity(shop.jobs.len()),
        };
        for (index, job) in shop.jobs.iter().enumerate() {
            if job.ops.is_empty() && job.after.is_empty() {
                job_ends.end(shop, index, job.ready);
            }
        }
        job_ends
    }

    /// When `job` may start. `None` until all that it comes after have ended.
    #[inline]
    pub fn ready(&self, shop: &Shop, job: usize) -> Option<Ticks> {
        (self.waits_for[job] == 0).then(|| shop.job_ready(job, &self.ends))
    }

    #[inline]
    pub fn tally(&self) -> Tally {
        self.ended.last().map_or_else(Tally::default, |last| last.1)
    }

    /// Ends `job`, and with it the jobs without operations that waited for nothing else.
    #[inline]
    pub fn end(&mut self, shop: &Shop, job: usize, end: Ticks) {
        let mut next = self.ended.len();
        self.record(shop, job, end);
        while let Some(&(ended, _)) = self.ended.get(next) {
            for &successor in &shop.jobs[ended].successors {
                self.waits_for[successor] -= 1;
                if self.waits_for[successor] == 0 && shop.jobs[successor].ops.is_empty() {
                    self.record(shop, successor, shop.job_ready(successor, &self.ends));
                }
            }
            next += 1;
        }
    }

    /// Takes back the last [`Self::end`], which was that of `job`.
    #[inline]
    pub fn undo(&mut self, shop: &Shop, job: usize) {
        while let Some((ended, _)) = self.ended.pop() {
            shop.jobs[ended].successors.iter().for_each(|&successor| self.waits_for[successor] += 1);
            if ended == job {
                break;
            }
        }
    }

    #[inline]
    fn record(&mut self, shop: &Shop, job: usize, end: Ticks) {
        self.ends[job] = end;
        self.ended.push((job, self.tally().with(&shop.jobs[job], end)));
    }
}
