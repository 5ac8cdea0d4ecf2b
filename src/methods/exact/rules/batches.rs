//! Batches: the longest operation of each leads it and takes the machine, and the others join it.

use crate::methods::exact::choices::Choice;
use crate::methods::exact::frame::{Frame, Join, Moment, pairs};
use crate::methods::exact::hours::pools_with_hours;
use crate::mip::{Linear, label};
use crate::shop::common_divisor;

/// Lets each of `ops` join any other that could lead it. Of two that take equally long, the earlier in `ops` leads.
pub(in crate::methods::exact) fn add_joins(frame: &mut Frame, ops: &[usize], usable: impl Fn(usize) -> usize) {
    let shop = frame.shop;
    for (i, j) in pairs(ops.len()) {
        let (a, b) = (frame.windows[ops[i]], frame.windows[ops[j]]);
        let can_start_together = a.earliest_start <= b.latest_start && b.earliest_start <= a.latest_start;
        if !can_start_together || !shop.form_a_batch([ops[i], ops[j]].into_iter()) {
            continue;
        }
        for machine in shop.eligible(ops[i]).take(usable(i)) {
            let Some(time) = shop.duration(ops[j], machine) else { continue };
            let (leader, op) =
                if shop.duration(ops[i], machine) >= Some(time) { (ops[i], ops[j]) } else { (ops[j], ops[i]) };
            let name = format!("b_{}_{}", frame.pair_label(op, leader), frame.machine_label(machine));
            frame.joins[op].push(Join { leader, machine, taken: frame.model.binary(name) });
        }
    }
}

/// The rows of the batch that `leader` may lead, among the operations of its stage. Returns when it frees the machine.
pub(in crate::methods::exact) fn add(frame: &mut Frame, leader: usize, choices: &[Choice], ops: &[usize]) -> Moment {
    let joins_of =
        |&op: &usize| frame.joins[op].iter().filter(|join| join.leader == leader).map(move |&join| (op, join));
    let joins: Vec<(usize, Join)> = ops.iter().flat_map(joins_of).collect();
    let members: Vec<(usize, Linear)> = joins
        .chunk_by(|a, b| a.0 == b.0)
        .map(|of_op| (of_op[0].0, Linear::sum(of_op.iter().map(|(_, join)| join.taken))))
        .collect();
    on_the_leaders_machine(frame, leader, &joins);
    sizes_fit(frame, leader, &members);
    start_and_end_together(frame, leader, &members);
    in_the_hours_of_all(frame, leader, choices, &members);
    last_leave(frame, leader, &members)
}

fn on_the_leaders_machine(frame: &mut Frame, leader: usize, joins: &[(usize, Join)]) {
    for &(op, join) in joins {
        let name = format!("led_{}_{}", frame.pair_label(op, leader), frame.machine_label(join.machine));
        frame.model.require(name, Linear::from(join.taken).at_most(frame.on(leader, join.machine).unwrap_or_default()));
    }
}

fn sizes_fit(frame: &mut Frame, leader: usize, members: &[(usize, Linear)]) {
    let shop = frame.shop;
    let sizes = || members.iter().map(|&(op, _)| shop.job_of(op).size);
    let room = shop.stage_of(leader).batch.unwrap_or(0) - shop.job_of(leader).size;
    if sizes().fold(0, i64::saturating_add) <= room {
        return;
    }
    let unit = common_divisor(sizes());
    let filled =
        Linear::sum(members.iter().zip(sizes()).map(|((_, joined), size)| joined.clone() * (size / unit) as f64));
    let leads = Linear::sum(frame.machines[leader].iter().map(|(_, taken)| taken));
    frame.model.require(format!("full_{}", frame.op_label(leader)), filled.at_most(leads * (room / unit) as f64));
}

fn start_and_end_together(frame: &mut Frame, leader: usize, members: &[(usize, Linear)]) {
    for (op, joined) in members {
        let name = frame.pair_label(*op, leader);
        let moments = [("start", frame.start(*op), frame.start(leader)), ("end", frame.end(*op), frame.end(leader))];
        for (what, ours, leaders) in moments {
            frame.in_order_if(format!("{what}_by_{name}"), joined, &ours, &leaders);
            frame.in_order_if(format!("{what}_from_{name}"), joined, &leaders, &ours);
        }
    }
}

/// The leader's choice heeds the hours of a further pool if, and only if, a member needs that pool.
fn in_the_hours_of_all(frame: &mut Frame, leader: usize, choices: &[Choice], members: &[(usize, Linear)]) {
    let shop = frame.shop;
    let own = pools_with_hours(shop, leader);
    for pool in (0..shop.pools.len()).filter(|pool| !own.contains(pool)) {
        let pool_name = label(pool, &shop.pools[pool].name);
        let heeded =
            Linear::sum(choices.iter().filter(|choice| choice.pools.contains(&pool)).map(|choice| choice.taken));
        let mut needed = Linear::default();
        for (op, joined) in members.iter().filter(|(op, _)| pools_with_hours(shop, *op).contains(&pool)) {
            let name = format!("heeds_{}_{pool_name}", frame.pair_label(*op, leader));
            frame.model.require(name, joined.clone().at_most(&heeded));
            needed += joined;
        }
        frame.model.require(format!("needed_{}_{pool_name}", frame.op_label(leader)), heeded.at_most(needed));
    }
}

fn last_leave(frame: &mut Frame, leader: usize, members: &[(usize, Linear)]) -> Moment {
    let own = frame.leave(leader);
    let blockers: Vec<_> = members.iter().filter(|(op, _)| frame.shop.can_block(*op)).collect();
    let Some(latest) = blockers.iter().map(|(op, _)| frame.leave(*op).latest).max() else { return own };
    let name = frame.op_label(leader);
    let emptied = frame.new_moment(format!("F_{name}"), own.earliest, latest.max(own.latest));
    frame.model.require(format!("emptied_{name}"), own.at.at_most(&emptied.at));
    for (op, joined) in blockers {
        frame.in_order_if(format!("emptied_{}", frame.pair_label(*op, leader)), joined, &frame.leave(*op), &emptied);
    }
    emptied
}
