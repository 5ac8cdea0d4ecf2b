//! Times one job order at a time. The vector path must give exactly these results.
//!
//! A key is a time with a job number below it. The jobs leave a stage in the order in which their machines are
//! taken again, so the heap of busy machines sorts the next stage's queue for nothing.

use super::Outcomes;
use super::line::{ByJob, JOB_BITS, Line, LineStage};
use super::moves::{BATCH, Batch, EntryOrder, OVERTAKEN_AT_ONCE};

const JOB: u64 = (1 << JOB_BITS) - 1;
/// Up to this many machines are kept sorted, which needs no branches.
const SORTED_MACHINES: usize = 8;

pub(super) struct Decoder {
    changed: Option<EntryOrder>,
    queue: Vec<u64>,
    /// The keys of the jobs that have not yet been passed on.
    leaving: Vec<u64>,
    /// When the machines are free, where skipping jobs keep that apart from `leaving`.
    free: Vec<u64>,
}

impl Decoder {
    pub fn new(line: &Line) -> Self {
        let machines = vec![0; line.most_machines()];
        Self { changed: None, queue: vec![0; line.jobs], leaving: machines.clone(), free: machines }
    }

    pub fn try_batch(&mut self, line: &Line, entry: &EntryOrder, batch: &Batch, outcomes: &mut Outcomes) {
        let mut changed = self.changed.take().unwrap_or_else(|| entry.clone());
        for lane in 0..BATCH {
            changed.copy_from(entry);
            batch.apply(lane, &mut changed);
            (outcomes.makespans[lane], outcomes.last_ends[lane]) =
                self.decode(line, &changed.order, &changed.delays, |_, _, _, _| ());
        }
        self.changed = Some(changed);
    }

    /// The makespan and the sum of the last ends. `timed` gets the stage, job, start and end of each visit.
    #[inline]
    pub fn decode(
        &mut self,
        line: &Line,
        order: &[u32],
        delays: &[ByJob],
        mut timed: impl FnMut(usize, usize, u64, u64),
    ) -> (u64, u64) {
        self.queue.iter_mut().zip(order).for_each(|(key, &job)| *key = job.into());
        for (index, stage) in line.stages.iter().enumerate() {
            if let Some(delays) = delays.get(index).filter(|_| line.overtaking_stages().contains(&index)) {
                self.let_overtake(delays);
            }
            self.pass(stage, |job, start, end| timed(index, job, start, end));
        }
        let last = &self.queue[line.jobs - line.last_ends()..];
        (last[last.len() - 1] >> JOB_BITS, last.iter().map(|key| key >> JOB_BITS).sum())
    }

    /// Lets a delayed job wait aside while those that arrive within its delay go ahead.
    fn let_overtake(&mut self, delays: &ByJob) {
        let delay = |key: u64| u64::from(delays.numbers[(key & JOB) as usize]) << JOB_BITS;
        let mut aside = [0; OVERTAKEN_AT_ONCE];
        for position in 0..self.queue.len() + OVERTAKEN_AT_ONCE {
            let delayed = self.queue.get(position).map_or(u64::MAX, |&key| key + delay(key));
            let (first, last) = (aside[0].min(delayed), aside[0].max(delayed));
            if let Some(passed_on) = position.checked_sub(OVERTAKEN_AT_ONCE) {
                self.queue[passed_on] = first - delay(first);
            }
            replace_least(&mut aside, last);
        }
    }

    #[inline]
    fn pass(&mut self, stage: &LineStage, mut timed: impl FnMut(usize, u64, u64)) {
        let (leaving, free) = (&mut self.leaving[..stage.machines], &mut self.free[..stage.machines]);
        leaving.fill(0);
        free.fill(0);
        for position in 0..self.queue.len() {
            let key = self.queue[position];
            let time = u64::from(stage.times.numbers[(key & JOB) as usize]) << JOB_BITS;
            let machine = if stage.has_skips { free[0] } else { leaving[0] };
            let start = if time == 0 { key } else { key.max(machine) } & !JOB;
            if stage.has_skips && time > 0 {
                replace_least(free, start + time);
            }
            timed((key & JOB) as usize, start >> JOB_BITS, (start + time) >> JOB_BITS);
            let ended = (start + time) | (key & JOB);
            if let Some(passed_on) = position.checked_sub(stage.machines) {
                self.queue[passed_on] = leaving[0].min(ended);
            }
            replace_least(leaving, leaving[0].max(ended));
        }
        if leaving.len() > SORTED_MACHINES {
            leaving.sort_unstable();
        }
        let rest = self.queue.len() - leaving.len();
        self.queue[rest..].copy_from_slice(leaving);
    }
}

/// Takes the least key out of a heap and puts `key` in.
#[inline(always)]
fn replace_least(heap: &mut [u64], mut key: u64) {
    let mut hole = 0;
    if heap.len() <= SORTED_MACHINES {
        for next in 1..heap.len() {
            (heap[hole], key) = (heap[next].min(key), heap[next].max(key));
            hole = next;
        }
    } else {
        while let Some(child) = (2 * hole + 1..heap.len().min(2 * hole + 3)).min_by_key(|&child| heap[child])
            && heap[child] < key
        {
            heap[hole] = heap[child];
            hole = child;
        }
    }
    heap[hole] = key;
}
