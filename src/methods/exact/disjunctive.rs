//! The disjunctive model: a machine for each operation, and an order for each pair that shares one.

use super::frame::Frame;
use super::{changeovers, check_size};
use crate::Result;
use crate::mip::{Linear, Var};
use crate::shop::{Shop, Ticks};
use crate::timing::StartRange;

/// One way to run an operation: a machine, and a range of starts that its calendar allows.
pub(super) struct Choice {
    pub machine: usize,
    pub starts: StartRange,
    pub taken: Var,
}

pub(super) fn rows_at_most(shop: &Shop) -> usize {
    let of_stage = |(stage, ops): (&crate::Stage, Vec<usize>)| {
        let (pairs, machines) = (ops.len() * ops.len().saturating_sub(1) / 2, stage.machine_count());
        if !stage.has_changeovers { pairs * (3 + machines.min(ops.len())) } else { pairs * 2 * (1 + machines) }
    };
    shop.stages.iter().zip(shop.ops_by_stage()).map(of_stage).sum()
}

pub(super) fn add(frame: &mut Frame) -> Result<()> {
    let (shop, relaxation) = (frame.shop, frame.relaxation);
    for (stage, ops) in shop.stages.iter().zip(&relaxation.by_stage).filter(|(_, ops)| !ops.is_empty()) {
        // Machines are numbered by their longest operation, so the longest decide first.
        let mut ops = ops.clone();
        ops.sort_by_key(|&op| std::cmp::Reverse(shop.ops[op].time));
        let usable = |rank: usize| if stage.has_identical_machines() { rank + 1 } else { usize::MAX };
        let choices = ops
            .iter()
            .enumerate()
            .map(|(rank, &op)| one_choice_each(frame, op, usable(rank)))
            .collect::<Result<Vec<_>>>()?;
        if stage.has_identical_machines() {
            break_symmetry(frame, &ops);
        }
        if !stage.has_changeovers {
            no_overlap(frame, &ops);
        } else {
            changeovers::add(frame, &ops, &choices);
        }
        machine_loads(frame, &ops);
    }
    Ok(())
}

/// The operation takes one choice among the first `usable` machines, and starts within its range.
fn one_choice_each(frame: &mut Frame, op: usize, usable: usize) -> Result<Vec<Choice>> {
    let (shop, name, (earliest, latest_end)) = (frame.shop, frame.op_label(op), frame.windows[op]);
    let mut choices = Vec::new();
    for machine in shop.eligible(op).take(usable) {
        let ranges = shop.start_ranges(op, machine, earliest.max(shop.machines[machine].initial.end));
        let first = choices.len();
        for (index, mut starts) in ranges.take_while(|range| range.earliest + range.elapsed <= latest_end).enumerate() {
            starts.latest = starts.latest.min(latest_end - starts.elapsed);
            let part = if index == 0 { String::new() } else { format!("_{}", index + 1) };
            choices.push(Choice {
                machine,
                starts,
                taken: frame.model.binary(format!("x_{name}_{}{part}", frame.machine_label(machine))),
            });
            check_size(frame.model.variables().len())?;
        }
        if choices.len() > first {
            frame.machines[op].push((machine, Linear::sum(choices[first..].iter().map(|choice| choice.taken))));
        }
    }
    // A time that depends on the choice, with the part that all choices share as a constant.
    let chosen = |time: fn(&StartRange) -> Ticks| {
        let least = choices.iter().map(|choice| time(&choice.starts)).min().unwrap_or(0);
        Linear::sum(choices.iter().map(|choice| choice.taken * frame.steps(time(&choice.starts) - least)))
            + frame.steps(least)
    };
    let (opens, closes, elapsed) =
        (chosen(|starts| starts.earliest), chosen(|starts| starts.latest), chosen(|starts| starts.elapsed));
    let start = Linear::from(frame.starts[op]);
    frame.model.require(format!("one_{name}"), Linear::sum(choices.iter().map(|choice| choice.taken)).equals(1.0));
    if !shop.stage_of(op).has_identical_machines() {
        frame.model.require(format!("opens_{name}"), start.clone().at_least(opens));
        frame.model.require(format!("closes_{name}"), start.clone().at_most(closes));
    }
    frame.ends[op] = start + elapsed;
    Ok(choices)
}

/// 1 where `op` runs on `machine`.
pub(super) fn on(frame: &Frame, op: usize, machine: usize) -> Option<Linear> {
    frame.machines[op].iter().find(|(other, _)| *other == machine).map(|(_, taken)| taken.clone())
}

/// An operation opens a machine only if a longer one has opened the machine before.
fn break_symmetry(frame: &mut Frame, ops: &[usize]) {
    for (rank, &op) in ops.iter().enumerate() {
        for (machine, taken) in frame.machines[op].clone().into_iter().skip(2) {
            let opened = Linear::sum(ops[..rank].iter().filter_map(|&longer| on(frame, longer, machine - 1)));
            frame.model.require(
                format!("symmetry_{}_{}", frame.op_label(op), frame.machine_label(machine)),
                taken.at_most(opened),
            );
        }
    }
}

/// Of two operations on one machine, one ends before the other starts.
fn no_overlap(frame: &mut Frame, ops: &[usize]) {
    let shop = frame.shop;
    let mut work_before = vec![Linear::default(); ops.len()];
    let mut work_after = vec![Linear::default(); ops.len()];
    for (i, j) in (0..ops.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let (a, b) = (ops[i], ops[j]);
        let shared: Vec<_> = frame.machines[a]
            .iter()
            .filter_map(|(machine, x)| Some((*machine, x.clone() + on(frame, b, *machine)?)))
            .collect();
        if shared.is_empty() || frame.windows[a].1 <= frame.windows[b].0 || frame.windows[b].1 <= frame.windows[a].0 {
            continue;
        }
        let mut ordered = Linear::default();
        for (first, second) in [(i, j), (j, i)] {
            if let Some(before) = precedes(frame, ops[first], ops[second]) {
                ordered = ordered + before;
                work_before[second] =
                    std::mem::take(&mut work_before[second]) + before * frame.steps(shop.ops[ops[first]].time);
                work_after[first] =
                    std::mem::take(&mut work_after[first]) + before * frame.steps(shop.ops[ops[second]].time);
            }
        }
        let name = frame.pair_label(a, b);
        frame.model.require(format!("once_{name}"), ordered.clone().at_most(1.0));
        for (machine, both) in shared {
            frame.model.require(
                format!("share_{name}_{}", frame.machine_label(machine)),
                ordered.clone().at_least(both - 1.0),
            );
        }
    }
    let (head, tail) = least_head_and_tail(frame, ops);
    for ((&op, before), after) in ops.iter().zip(work_before).zip(work_after) {
        let name = frame.op_label(op);
        frame.model.require(format!("ahead_{name}"), Linear::from(frame.starts[op]).at_least(before + head));
        frame
            .model
            .require(format!("behind_{name}"), Linear::from(frame.makespan).at_least(after + &frame.ends[op] + tail));
    }
}

/// A binary that puts `first` before `second` on one machine, where their windows allow that. M comes from the windows.
fn precedes(frame: &mut Frame, first: usize, second: usize) -> Option<Var> {
    let (early, late) = (frame.windows[first], frame.windows[second]);
    if early.0 + frame.shop.ops[first].time + frame.shop.ops[second].time > late.1 {
        return None;
    }
    let name = frame.pair_label(first, second);
    let before = frame.model.binary(format!("y_{name}"));
    let unless = Linear::from(before).not() * frame.steps(early.1 - late.0);
    frame.model.require(format!("order_{name}"), (unless + frame.starts[second]).at_least(&frame.ends[first]));
    Some(before)
}

fn least_head_and_tail(frame: &Frame, ops: &[usize]) -> (f64, f64) {
    let head = ops.iter().map(|&op| frame.windows[op].0).min().unwrap_or(0);
    let tail = ops.iter().map(|&op| frame.relaxation.full_tail(frame.shop, op)).min().unwrap_or(0);
    (frame.steps(head), frame.steps(tail))
}

/// A machine's work fits between the least head and the least tail.
fn machine_loads(frame: &mut Frame, ops: &[usize]) {
    let shop = frame.shop;
    let (head, tail) = least_head_and_tail(frame, ops);
    for machine in shop.stage_of(ops[0]).machines.clone().take(if shop.stage_of(ops[0]).has_identical_machines() {
        ops.len()
    } else {
        usize::MAX
    }) {
        let work =
            ops.iter().filter_map(|&op| Some(on(frame, op, machine)? * frame.steps(shop.duration(op, machine)?)));
        let load = Linear::sum(work) + (head + tail);
        frame
            .model
            .require(format!("load_{}", frame.machine_label(machine)), Linear::from(frame.makespan).at_least(load));
    }
}
