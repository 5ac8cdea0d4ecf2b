//! What has started, and where its jobs are now.

use super::old_plan::OldPlan;
use crate::schedule::{Placed, Started};
use crate::shop::{Shop, Ticks};

pub(super) struct Past {
    pub now: Ticks,
    /// For each operation. Those of a job that have started are its first.
    pub started: Vec<Option<Started>>,
    /// Whether exactly that has happened which the old plan had before now.
    pub is_as_planned: bool,
}

impl Past {
    /// Adds to `started` when the jobs left the machines on which they could have stayed.
    pub fn new(shop: &Shop, old: &OldPlan, now: Ticks, started: Vec<Option<Started>>) -> Self {
        let went_as_planned = |op: usize| match started[op] {
            Some(started) => old.slots[op] == Some(started.slot),
            None => old.lines[op].is_none_or(|line| line.start.0 >= now),
        };
        let mut past = Self { now, is_as_planned: (0..shop.ops.len()).all(went_as_planned), started };
        if shop.has_buffers() {
            past.add_leaves(shop, old);
        }
        past
    }

    pub fn slots(&self) -> Placed {
        self.started.iter().map(|started| started.map(|started| started.slot)).collect()
    }

    fn add_leaves(&mut self, shop: &Shop, old: &OldPlan) {
        let slots = self.slots();
        let mut starts = vec![Vec::new(); shop.machines.len()];
        slots.iter().flatten().filter(|slot| slot.end > slot.start).for_each(|it| starts[it.machine].push(it.start));
        starts.iter_mut().for_each(|starts| starts.sort_unstable());
        for op in (0..shop.ops.len()).filter(|&op| shop.can_block(op)) {
            let Some(started) = &mut self.started[op] else { continue };
            let slot = started.slot;
            let has_places = shop.stage_of(op).buffer > Some(0);
            let planned = (old.slots[op] == Some(slot)).then(|| old.leaves[op]);
            let later = &starts[slot.machine];
            let machine_goes_on = later.get(later.partition_point(|&start| start <= slot.start)).copied();
            let job_goes_on = slots[op + 1].map(|next| next.start - shop.transport_after(op));
            let leave = match machine_goes_on.into_iter().chain(job_goes_on).min() {
                Some(latest) if has_places => Some(planned.unwrap_or(slot.end).min(latest)),
                Some(latest) if job_goes_on.is_some() => Some(latest),
                Some(latest) => Some(planned.unwrap_or(latest).min(latest)),
                None => {
                    let is_on_its_way = old.slots[op + 1].is_some_and(|next| next.start >= self.now);
                    planned.filter(|&leave| leave < self.now && (has_places || is_on_its_way))
                }
            };
            started.leave = leave.map(|leave| leave.max(slot.end));
        }
    }
}
