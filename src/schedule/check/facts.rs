//! What a plan marks as fact is taken as it is. Only facts that contradict each other, and work that is still to come,
//! can break a rule.

use super::{Checker, Resolved, Violation, ViolationKind};
use crate::Result;
use crate::schedule::{Amendments, Breakdown, History, PlanPin, Started};
use crate::shop::{Shop, Time};

/// The history that the lines of a plan tell. `None` where they tell none.
pub(super) fn history_of(shop: &Shop, resolved: &Resolved, breakdowns: &[Breakdown]) -> Result<Option<History>> {
    if resolved.marked.is_empty() && breakdowns.is_empty() {
        return Ok(None);
    }
    let mut started = vec![None; shop.ops.len()];
    let mut amendments = Amendments { breakdowns: breakdowns.to_vec(), ..Amendments::default() };
    for &(op, line) in &resolved.marked {
        amendments.set_ups.extend(resolved.placed[op].map(|slot| slot.machine).zip(line.set_up_for.clone()));
        match line.fact.zip(resolved.placed[op]) {
            Some((fact, slot)) => started[op] = Some(Started { slot, leave: resolved.leave(op), fact }),
            None => amendments.pins.extend(PlanPin::of(shop, op, line)?.map(|pin| (op, pin))),
        }
    }
    let mut shop = shop.amended(&amendments)?;
    shop.yield_to(&started);
    // A plan does not say when it was made, but that was no earlier than its last fact.
    let now = started.iter().flatten().map(Started::last_seen).fold(0, i64::max);
    Ok(Some(History::new(shop, now, started, amendments)))
}

impl Checker<'_> {
    pub(super) fn has_started(&self, op: usize) -> bool {
        self.shop.pin(op).has_started
    }

    pub(super) fn check_facts(&mut self) {
        let shop = self.shop;
        for (op, slot) in self.placed() {
            if !self.has_started(op) {
                if shop.now > 0 && slot.start < shop.now {
                    let (start, now) = (shop.moment(slot.start), shop.moment(shop.now));
                    let problem = format!("starts at {start} and is no fact, though the facts reach until {now}");
                    self.report(ViolationKind::Release, op, problem);
                }
            } else if slot.end < slot.start {
                let problem = format!("ends at {}, before it starts at {}", Time(slot.end), Time(slot.start));
                self.report(ViolationKind::Duration, op, problem);
            } else if let Some(before) = shop.op_before(op).filter(|&before| !self.has_started(before)) {
                let text = format!("{} has started, but {} has not", shop.describe(op), shop.describe(before));
                self.found.push(Violation::new(ViolationKind::StageOrder, text));
            }
        }
    }
}
