//! Pools: an operation holds its units from its start to its end. Their hours are in the operation's choices.

use super::cumulative::{self, Hold};
use crate::Shop;
use crate::methods::exact::frame::Frame;
use crate::mip::label;

pub(super) fn add(frame: &mut Frame) {
    let shop = frame.shop;
    for (index, users) in users_of_pools(shop).into_iter().enumerate() {
        let hold = |(op, units)| Hold { op, from: frame.start(op), until: frame.end(op), units, may_be_empty: false };
        let holds: Vec<Hold> = users.into_iter().map(hold).collect();
        let pool = &shop.pools[index];
        let name = format!("pool_{}", label(index, &pool.name));
        cumulative::limit(frame, &name, &holds, pool.size, |op, other| never_meet(shop, op, other));
    }
}

pub(super) fn rows_at_most(shop: &Shop) -> usize {
    let units = |users: Vec<(usize, u32)>| users.into_iter().map(|(_, units)| units).collect::<Vec<_>>();
    let pools = shop.pools.iter().zip(users_of_pools(shop));
    pools.map(|(pool, users)| cumulative::rows_at_most(&units(users), pool.size)).sum()
}

/// For each pool, the operations that need it and their units.
fn users_of_pools(shop: &Shop) -> Vec<Vec<(usize, u32)>> {
    let mut users = vec![Vec::new(); shop.pools.len()];
    for op in 0..shop.ops.len() {
        shop.needs(op).iter().for_each(|need| users[need.pool].push((op, need.units)));
    }
    users
}

fn never_meet(shop: &Shop, op: usize, other: usize) -> bool {
    let stage = shop.stage_of(op);
    let runs_one_at_a_time = stage.machine_count() == 1 && stage.batch.is_none();
    shop.ops[op].job == shop.ops[other].job || shop.ops[op].stage == shop.ops[other].stage && runs_one_at_a_time
}
