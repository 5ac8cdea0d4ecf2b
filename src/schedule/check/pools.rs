//! `needs`: operations never hold more of a pool than it has. Their pauses give nothing back.

use super::crowding::{Hold, excesses};
use super::{Checker, ViolationKind};
use crate::shop::Time;
use crate::wording::quoted;

impl Checker<'_> {
    pub(super) fn check_pools(&mut self) {
        let shop = self.shop;
        let mut by_pool = vec![Vec::new(); shop.pools.len()];
        for (op, slot) in self.placed() {
            for need in shop.needs(op) {
                by_pool[need.pool].push(Hold { from: slot.start, until: slot.end, units: need.units, op });
            }
        }
        for (pool, mut holds) in shop.pools.iter().zip(by_pool) {
            holds.sort_by_key(|hold| !self.has_started(hold.op));
            for excess in excesses(holds, pool.size).into_iter().filter(|it| !shop.pin(it.hold.op).has_started) {
                let problem = format!(
                    "starts at {} and needs {} of pool {}, which has {} with {} in use by {}",
                    Time(excess.hold.from),
                    excess.hold.units,
                    quoted(&pool.name),
                    pool.size,
                    excess.held,
                    excess.holders(|op| shop.describe(op))
                );
                self.report(ViolationKind::Pool, excess.hold.op, problem);
            }
        }
    }
}
