//! The stage bound on subsets of a bottleneck's tasks: by head and tail, and by length.

use super::bottleneck::Task;
use super::stage::Load;
use crate::shop::Ticks;
use std::cmp::Reverse;

/// Tasks looked at for one bottleneck, over all thresholds.
const EFFORT: usize = 100_000;

pub(super) fn bound(tasks: &[Task], machines: usize) -> Ticks {
    by_head_and_tail(tasks, machines).max(by_length(tasks, machines))
}

/// Every set of the tasks whose head and tail reach two thresholds.
fn by_head_and_tail(tasks: &[Task], machines: usize) -> Ticks {
    let mut by_tail = tasks.to_vec();
    by_tail.sort_unstable_by_key(|task| Reverse(task.tail));
    let mut heads: Vec<Ticks> = tasks.iter().map(|task| task.head).collect();
    heads.sort_unstable();
    heads.dedup();
    let thresholds = (EFFORT / tasks.len().max(1)).max(1);
    let mut best = 0;
    for &threshold in heads.iter().step_by(heads.len().div_ceil(thresholds).max(1)) {
        let mut load = Load::new(machines);
        for task in by_tail.iter().filter(|task| task.head >= threshold) {
            load.add(task.head, task.time, task.tail);
            if load.exceeds(best) {
                best = load.bound();
            }
        }
    }
    best
}

/// Of the k m + 1 longest tasks, some machine runs k + 1.
fn by_length(tasks: &[Task], machines: usize) -> Ticks {
    let mut by_time = tasks.to_vec();
    by_time.sort_unstable_by_key(|task| Reverse(task.time));
    let mut head = Ticks::MAX;
    let mut tail = Ticks::MAX;
    let mut best = 0;
    let mut work_before = vec![0];
    for (index, task) in by_time.iter().enumerate() {
        head = head.min(task.head);
        tail = tail.min(task.tail);
        work_before.push(work_before[index] + task.time);
        if index % machines == 0 {
            best = best.max(head + work_before[index + 1] - work_before[index - index / machines] + tail);
        }
    }
    best
}
