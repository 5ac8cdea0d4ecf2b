//! A stage with changeovers: each machine's operations form a chain of direct neighbours.
//!
//! An order for every pair would not do, as a detour through a third family may be quicker than the direct change.

use super::disjunctive::{Choice, on};
use super::frame::Frame;
use crate::mip::Linear;
use crate::shop::Ticks;

/// An operation on its machine's own clock, which stops while the machine is off. So does a changeover.
struct WorkingTime {
    start: Linear,
    end: Linear,
    earliest_start: Ticks,
}

pub(super) fn add(frame: &mut Frame, ops: &[usize], choices: &[Vec<Choice>]) {
    let shop = frame.shop;
    let clocks: Vec<WorkingTime> =
        ops.iter().zip(choices).map(|(&op, choices)| working_time(frame, op, choices)).collect();
    let mut follows = vec![vec![Linear::default(); ops.len()]; ops.len()];
    for machine in shop.stage_of(ops[0]).machines.clone() {
        chain(frame, ops, machine, &mut follows);
    }
    for (i, row) in follows.into_iter().enumerate() {
        for (j, follows) in row.into_iter().enumerate().filter(|(j, _)| *j != i) {
            let (first, second) = (ops[i], ops[j]);
            let changeover =
                shop.changeover(shop.stage_of(first).machines.start, Some(shop.job_of(first).family), second);
            let unless =
                follows.not() * frame.steps((frame.windows[first].1 + changeover - clocks[j].earliest_start).max(0));
            let row = (unless + &clocks[j].start).at_least(clocks[i].end.clone() + frame.steps(changeover));
            frame.model.require(format!("change_{}", frame.pair_label(first, second)), row);
        }
    }
}

fn working_time(frame: &Frame, op: usize, choices: &[Choice]) -> WorkingTime {
    let shop = frame.shop;
    let worked = |choice: &Choice| shop.machines[choice.machine].calendar.work_between(0, choice.starts.earliest);
    let time_off = choices.iter().map(|choice| choice.taken * frame.steps(choice.starts.earliest - worked(choice)));
    let start = Linear::from(frame.starts[op]) - Linear::sum(time_off);
    let work = choices.iter().map(|choice| choice.taken * frame.steps(shop.duration(op, choice.machine).unwrap_or(0)));
    WorkingTime {
        end: Linear::sum(work) + &start,
        start,
        earliest_start: choices.iter().map(worked).min().unwrap_or(0),
    }
}

/// Each operation on `machine` is its first or directly follows one other, and at most one follows it.
fn chain(frame: &mut Frame, ops: &[usize], machine: usize, follows: &mut [Vec<Linear>]) {
    let (shop, machine_name) = (frame.shop, frame.machine_label(machine));
    let here: Vec<(usize, Linear)> =
        ops.iter().enumerate().filter_map(|(index, &op)| Some((index, on(frame, op, machine)?))).collect();
    let (mut firsts, mut leaving) = (Vec::new(), vec![Vec::new(); ops.len()]);
    for (j, taken) in &here {
        let name = format!("{}_{machine_name}", frame.op_label(ops[*j]));
        let first = frame.model.binary(format!("first_{name}"));
        let set_up = frame.steps(shop.set_up_at(ops[*j], machine, shop.machines[machine].initial));
        frame.model.require(format!("setup_{name}"), Linear::from(frame.starts[ops[*j]]).at_least(first * set_up));
        let mut arriving = Linear::from(first);
        for &(i, _) in here.iter().filter(|(i, _)| i != j) {
            let next = frame.model.binary(format!("next_{}_{machine_name}", frame.pair_label(ops[i], ops[*j])));
            follows[i][*j] = std::mem::take(&mut follows[i][*j]) + next;
            arriving = arriving + next;
            leaving[i].push(next);
        }
        frame.model.require(format!("in_{name}"), arriving.equals(taken));
        firsts.push(first);
    }
    for (i, taken) in here {
        let row = Linear::sum(std::mem::take(&mut leaving[i])).at_most(taken);
        frame.model.require(format!("out_{}_{machine_name}", frame.op_label(ops[i])), row);
    }
    frame.model.require(format!("opener_{machine_name}"), Linear::sum(firsts).at_most(1.0));
}
