//! One order of the jobs, in which every stage starts its operations.

use crate::methods::exact::frame::{Frame, pair_count, pairs};
use crate::mip::{Linear, Var};
use crate::{Feature, Shop};
use std::collections::HashMap;

/// For two jobs that share a stage, a sum that is 1 where the first comes before the second.
type Order = HashMap<(usize, usize), Linear>;

pub(super) fn add(frame: &mut Frame) {
    let shop = frame.shop;
    if !shop.has(Feature::SameOrder) {
        return;
    }
    let ranks = ranks(frame);
    let mut order = Order::new();
    for (a, b) in pairs(shop.jobs.len()).filter(|&(a, b)| shared_stages(shop, a, b).next().is_some()) {
        let a_first = Linear::from(frame.model.binary(format!("q_{}_{}", frame.job_label(a), frame.job_label(b))));
        for (first, second, condition) in [(a, b, a_first.clone()), (b, a, a_first.not())] {
            starts_follow_the_order(frame, first, second, &condition);
            if let Some(ranks) = &ranks {
                ranks_follow_the_order(frame, ranks, first, second, &condition);
            }
            order.insert((first, second), condition);
        }
    }
    machines_follow_the_order(frame, &order);
}

pub(super) fn rows_at_most(shop: &Shop) -> usize {
    let of_stages = || shop.ops_by_stage().iter().map(|ops| 4 * pair_count(ops.len())).sum::<usize>();
    if shop.has(Feature::SameOrder) { of_stages() + 2 * pair_count(shop.jobs.len()) } else { 0 }
}

/// The two jobs' operations at each stage that both visit.
fn shared_stages(shop: &Shop, job: usize, other: usize) -> impl Iterator<Item = (usize, usize)> {
    shop.jobs[job].ops.clone().filter_map(move |op| Some((op, shop.op_at(other, shop.ops[op].stage)?)))
}

fn starts_follow_the_order(frame: &mut Frame, first: usize, second: usize, condition: &Linear) {
    for (op, later) in shared_stages(frame.shop, first, second) {
        let name = format!("same_{}", frame.pair_label(op, later));
        frame.in_order_if(name, condition, &frame.start(op), &frame.start(later));
    }
}

/// Jobs that skip stages could go round in a circle, each pair at another stage. A rank for each job rules that out.
fn ranks(frame: &mut Frame) -> Option<Vec<Var>> {
    let shop = frame.shop;
    let someone_skips = shop.jobs.iter().any(|job| job.ops.len() < shop.stages.len());
    let rank = |job| frame.model.variable(format!("rank_{}", frame.job_label(job)), 1.0, shop.jobs.len() as f64, false);
    someone_skips.then(|| (0..shop.jobs.len()).map(rank).collect())
}

fn ranks_follow_the_order(frame: &mut Frame, ranks: &[Var], first: usize, second: usize, condition: &Linear) {
    let unless = condition.clone().not() * ranks.len() as f64;
    let name = format!("ranked_{}_{}", frame.job_label(first), frame.job_label(second));
    frame.model.require(name, (unless + ranks[second]).at_least(Linear::from(ranks[first]) + 1.0));
}

/// Implied by the starts, but with these rows one branch settles a pair at every stage.
fn machines_follow_the_order(frame: &mut Frame, order: &Order) {
    for (op, later, before) in frame.sequenced.clone() {
        let in_order = &order[&(frame.shop.ops[op].job, frame.shop.ops[later].job)];
        frame.model.require(format!("agree_{}", frame.pair_label(op, later)), Linear::from(before).at_most(in_order));
    }
}
