//! The schedule manager's three job sets over the precedence graph.

use crate::Shop;

pub(super) struct JobSets<'a> {
    shop: &'a Shop,
    /// SAJ, in the order of the file.
    schedulable: Vec<usize>,
    /// A job is in NSJ while this is above 0.
    unscheduled_predecessors: Vec<usize>,
    /// SJ.
    scheduled: Vec<bool>,
}

impl<'a> JobSets<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let unscheduled_predecessors: Vec<usize> = shop.jobs.iter().map(|job| job.after.len()).collect();
        let schedulable = (0..shop.jobs.len()).filter(|&job| unscheduled_predecessors[job] == 0).collect();
        Self { shop, schedulable, unscheduled_predecessors, scheduled: vec![false; shop.jobs.len()] }
    }

    pub fn schedulable(&self) -> &[usize] {
        &self.schedulable
    }

    pub fn schedule(&mut self, job: usize) {
        self.schedulable.retain(|&other| other != job);
        self.scheduled[job] = true;
        for &next in &self.shop.jobs[job].successors {
            self.unscheduled_predecessors[next] -= 1;
            if self.unscheduled_predecessors[next] == 0 {
                self.schedulable.insert(self.schedulable.partition_point(|&other| other < next), next);
            }
        }
    }

    /// The members who may reschedule. One with a scheduled successor would go behind that successor.
    pub fn movable(&self) -> Vec<usize> {
        let is_free = |job: usize| self.shop.jobs[job].successors.iter().all(|&next| !self.scheduled[next]);
        (0..self.scheduled.len()).filter(|&job| self.scheduled[job] && is_free(job)).collect()
    }
}

/// How many bids the outer game takes if the jobs enter in precedence order: each bids from the round after its last
/// predecessor's until its own.
pub(super) fn entry_bids_in_all(shop: &Shop) -> u64 {
    let mut enters_in = vec![0; shop.jobs.len()];
    let mut bids = 0;
    for (round, &job) in (1..).zip(&shop.precedence_order) {
        enters_in[job] = round;
        bids += round - shop.jobs[job].after.iter().map(|&before| enters_in[before]).max().unwrap_or(0);
    }
    bids
}
