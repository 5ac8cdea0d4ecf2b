//! With `after`, a stage may wait for a later one: visits the stages' orders as far as each can go.

use crate::schedule::Slot;
use crate::shop::{Shop, Ticks};

const UNKNOWN: Ticks = -1;

/// Walks lines of operations in an order that respects their jobs, again and again without allocating.
#[derive(Clone)]
pub(super) struct Timer {
    pub slots: Vec<Slot>,
    pub job_ends: Vec<Ticks>,
    line_of: Vec<usize>,
    /// How much of each line is timed.
    progress: Vec<usize>,
    unfinished_before: Vec<usize>,
    lines_to_try: Vec<usize>,
    jobs_ended: Vec<usize>,
}

impl Timer {
    pub fn new(shop: &Shop) -> Self {
        Self {
            slots: vec![Slot::default(); shop.ops.len()],
            job_ends: vec![0; shop.jobs.len()],
            line_of: vec![0; shop.ops.len()],
            progress: Vec::new(),
            unfinished_before: Vec::new(),
            lines_to_try: Vec::new(),
            jobs_ended: Vec::new(),
        }
    }

    /// Calls `place(line, op, arrival)` for each operation, after those before it in its line and in its job.
    /// `None` where the lines wait for each other in a circle, or `place` fails.
    #[inline]
    pub fn run(
        &mut self,
        shop: &Shop,
        lines: &[Vec<usize>],
        mut place: impl FnMut(usize, usize, Ticks) -> Option<Slot>,
    ) -> Option<()> {
        self.reset(shop, lines);
        while let Some(line) = self.lines_to_try.pop() {
            while let Some(&op) = lines[line].get(self.progress[line])
                && let Some(arrival) = self.arrival(shop, op)
            {
                self.slots[op] = place(line, op, arrival)?;
                self.progress[line] += 1;
                if op + 1 == shop.job_of(op).ops.end {
                    self.job_ends[shop.ops[op].job] = self.slots[op].end;
                    self.release_successors(shop, shop.ops[op].job);
                } else if self.lines_to_try.last() != Some(&self.line_of[op + 1]) {
                    self.lines_to_try.push(self.line_of[op + 1]);
                }
            }
        }
        (self.progress.iter().sum::<usize>() == shop.ops.len()).then_some(())
    }

    fn reset(&mut self, shop: &Shop, lines: &[Vec<usize>]) {
        for (line, ops) in lines.iter().enumerate() {
            for &op in ops {
                self.line_of[op] = line;
                self.slots[op].end = UNKNOWN;
            }
        }
        self.progress.clear();
        self.progress.resize(lines.len(), 0);
        self.unfinished_before.clear();
        self.unfinished_before.extend(shop.jobs.iter().map(|job| job.after.len()));
        self.lines_to_try.clear();
        self.lines_to_try.extend((0..lines.len()).rev());
        for (index, job) in shop.jobs.iter().enumerate() {
            if job.ops.is_empty() && job.after.is_empty() {
                self.job_ends[index] = job.ready;
                self.release_successors(shop, index);
            }
        }
    }

    #[inline]
    fn arrival(&self, shop: &Shop, op: usize) -> Option<Ticks> {
        let job = shop.ops[op].job;
        if op == shop.jobs[job].ops.start {
            (self.unfinished_before[job] == 0).then(|| shop.job_ready(job, &self.job_ends))
        } else {
            let end = self.slots[op - 1].end;
            (end != UNKNOWN).then(|| end + shop.transport_after(op - 1))
        }
    }

    fn release_successors(&mut self, shop: &Shop, job: usize) {
        self.jobs_ended.push(job);
        while let Some(ended) = self.jobs_ended.pop() {
            for &next in &shop.jobs[ended].successors {
                self.unfinished_before[next] -= 1;
                if self.unfinished_before[next] > 0 {
                    continue;
                }
                if let Some(first) = shop.jobs[next].ops.clone().next() {
                    self.lines_to_try.push(self.line_of[first]);
                } else {
                    self.job_ends[next] = shop.job_ready(next, &self.job_ends);
                    self.jobs_ended.push(next);
                }
            }
        }
    }
}
