//! The calendars on which an operation may have to run.

use super::check_size;
use crate::shop::Calendar;
use crate::{Result, Shop};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// The numbers of some pools.
pub(super) type PoolSet = BTreeSet<usize>;

/// The pools of `op` that are sometimes off.
pub(super) fn pools_with_hours(shop: &Shop, op: usize) -> PoolSet {
    shop.needs(op).iter().map(|need| need.pool).filter(|&pool| !shop.pools[pool].calendar.always_works()).collect()
}

/// Each set of pools whose hours `op` may have to keep: its own, and those of any batch that it could be in.
pub(super) fn pool_sets(shop: &Shop, op: usize, of_stage: &[usize]) -> Result<BTreeSet<PoolSet>> {
    let mut sets = BTreeSet::from([pools_with_hours(shop, op)]);
    let partners = of_stage.iter().filter(|&&other| other != op && shop.form_a_batch([op, other].into_iter()));
    for theirs in partners.map(|&other| pools_with_hours(shop, other)).collect::<BTreeSet<_>>() {
        let joint: Vec<PoolSet> = sets.iter().map(|set| set | &theirs).collect();
        sets.extend(joint);
        check_size(sets.len() * of_stage.len() * of_stage.len())?;
    }
    Ok(sets)
}

/// When `machine` and `pools` all work. `None` where that never leaves room for `op`.
pub(super) fn calendar<'a>(shop: &'a Shop, op: usize, machine: usize, pools: &PoolSet) -> Option<Cow<'a, Calendar>> {
    let work = shop.duration(op, machine)?;
    let own = pools_with_hours(shop, op);
    let narrow = |joint: Cow<'a, Calendar>, &pool: &usize| Cow::Owned(joint.and(&shop.pools[pool].calendar));
    let joint = pools.difference(&own).fold(Cow::Borrowed(shop.calendar(op, machine)), narrow);
    let unbroken = if shop.stage_of(op).resumable { 1 } else { work };
    (unbroken <= joint.longest_stretch()).then_some(joint)
}
