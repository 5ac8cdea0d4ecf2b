//! Moves a step within a list, and keeps the list in a possible order.

use super::Step;
use crate::shop::Shop;

/// Room for the work, so that a move allocates nothing.
#[derive(Clone)]
pub(crate) struct Reorder {
    /// The moved step's job, and the jobs that must stay on its far side.
    dragged_jobs: Vec<usize>,
    is_dragged: Vec<bool>,
    dragged_steps: Vec<Step>,
}

impl Reorder {
    pub fn new(shop: &Shop) -> Self {
        Self { dragged_jobs: Vec::new(), is_dragged: vec![false; shop.jobs.len()], dragged_steps: Vec::new() }
    }

    /// Moves the step at `from` just past the one at `to`. Steps between them that must follow it, or precede it, go
    /// along. Returns where the step is now.
    pub fn shift(&mut self, shop: &Shop, steps: &mut [Step], from: usize, to: usize) -> usize {
        let later = from < to;
        self.mark_jobs(shop, shop.ops[steps[from].op].job, later);
        let passed = &mut steps[from.min(to)..=from.max(to)];
        if !later {
            passed.reverse();
        }
        let mut staying = 0;
        for index in 0..passed.len() {
            let step = passed[index];
            if self.is_dragged[shop.ops[step.op].job] {
                self.dragged_steps.push(step);
            } else {
                passed[staying] = step;
                staying += 1;
            }
        }
        passed[staying..].copy_from_slice(&self.dragged_steps);
        if !later {
            passed.reverse();
        }
        self.dragged_steps.clear();
        self.dragged_jobs.drain(..).for_each(|job| self.is_dragged[job] = false);
        if later { from + staying } else { from - staying }
    }

    fn mark_jobs(&mut self, shop: &Shop, job: usize, later: bool) {
        self.dragged_jobs.push(job);
        self.is_dragged[job] = true;
        let mut next = 0;
        while let Some(&job) = self.dragged_jobs.get(next) {
            let job = &shop.jobs[job];
            for &linked in if later { &job.successors } else { &job.after } {
                if !std::mem::replace(&mut self.is_dragged[linked], true) {
                    self.dragged_jobs.push(linked);
                }
            }
            next += 1;
        }
    }
}
