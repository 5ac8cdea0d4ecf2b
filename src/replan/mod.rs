//! Replanning: what has started stays, and the rest becomes a shop of its own for a method to solve.

mod facts;
mod join;
mod mend;
mod old_plan;
mod past;
mod remainder;
mod set_ups;
mod settle;
mod strict;

use crate::run::Watch;
use crate::schedule::{Amendments, History, Placed, PlanPin, Slot, violations};
use crate::shop::{Shop, Ticks, Time};
use crate::{Breakdown, Error, News, Plan, Result, Schedule};
use facts::{Note, Notes};
use mend::{Starts, mend, mend_with_excuses};
use old_plan::OldPlan;
use past::Past;
use std::collections::BTreeMap;

pub(crate) struct Replan<'a> {
    /// With the breakdowns and the plan's pins, and without the rules that the facts have broken.
    shop: Shop,
    old: OldPlan<'a>,
    past: Past,
    /// `None` where no facts are taken, and none recorded.
    amendments: Option<Amendments>,
    notes: Notes,
    /// What is left to plan.
    pub remainder: Shop,
    /// For each operation of the remainder: which of the shop's it is.
    origins: Vec<usize>,
    /// For each operation of the remainder: where it started, or else where the old plan had it, if that machine can
    /// still run it.
    planned: Placed,
    /// The old plan, mended: the same machines and order where they still do, and new work behind it.
    pub mended: Option<Schedule>,
    /// Whether the remainder holds started work that breaks the shop's rules.
    pub departs_from_rules: bool,
}

impl<'a> Replan<'a> {
    /// Without `news`, the shop must agree with all that the plan had before `now`.
    pub fn new(shop: &Shop, plan: &'a Plan, Time(now): Time, news: Option<&News>) -> Result<Self> {
        if !(0..=crate::limits::TOTAL_TICKS).contains(&now) {
            let moment = |time| shop.date(Time(time)).unwrap_or_else(|| format!("time {}", Time(time)));
            return Err(Error::input(format!("cannot replan from {}", moment(now)))
                .with_help(format!("give a time from the shop's start ({}) to 10^12 later", moment(0))));
        }
        let old = OldPlan::new(shop, &plan.operations)?;
        let mut notes = Notes::default();
        let as_planned = shop.with_breakdowns(&plan.breakdowns)?;
        let Some(news) = news else {
            let past = Past::new(shop, &old, now, strict::started(shop, &old, now)?);
            notes.unknown_set_ups(&set_ups::find(shop, &old, &past, &[]).unknown);
            return Ok(Self::of(shop.clone(), &as_planned, old, past, None, notes));
        };
        let breakdowns = all_breakdowns(shop, plan, news)?;
        let actuals = [&plan.actuals[..], &news.actuals];
        let (started, abandoned) = facts::started(&shop.with_breakdowns(&breakdowns)?, &old, actuals, now, &mut notes)?;
        let past = Past::new(shop, &old, now, started);
        let set_ups = set_ups::find(shop, &old, &past, &abandoned);
        notes.unknown_set_ups(&set_ups.unknown);
        let pins = open_pins(shop, &old, &past, &mut notes)?;
        let amendments = Amendments { breakdowns, pins, set_ups: set_ups.families };
        Ok(Self::of(shop.amended(&amendments)?, &as_planned, old, past, Some(amendments), notes))
    }

    fn of(
        mut shop: Shop,
        as_planned: &Shop,
        old: OldPlan<'a>,
        past: Past,
        amendments: Option<Amendments>,
        notes: Notes,
    ) -> Self {
        let kept = past.slots();
        let has_ties = remainder::has_ties(&shop);
        let mut departs_from_rules = has_ties && !violations(&shop, &|op| kept[op]).is_empty();
        shop.yield_to(&past.started);
        let preparations = remainder::preparations(&shop, as_planned, &past, &old.slots);
        let (mut remainder, origins) = remainder::of(&shop, &past, &preparations);
        let still_possible = |op: usize| old.slots[op].filter(|slot| shop.duration(op, slot.machine).is_some());
        let planned = origins.iter().map(|&op| kept[op].or_else(|| still_possible(op))).collect();
        let mut mended = mend(&remainder, &planned, Starts::Earliest);
        if mended.is_none() && has_ties && amendments.is_some() {
            mended = mend_with_excuses(&mut remainder, &planned);
            departs_from_rules |= mended.is_some();
        }
        let has_unseen_set_up = remainder.machines.iter().any(|machine| machine.set_up_for.is_some());
        departs_from_rules |= has_ties && (remainder.has_overtaken || !past.is_as_planned || has_unseen_set_up);
        Self { shop, old, past, amendments, notes, remainder, origins, planned, mended, departs_from_rules }
    }

    /// A shop whose bounds hold for the remainder, whatever the started work has done.
    pub fn relaxation(&self) -> Shop {
        remainder::without_started(&self.shop, &self.past.started, self.past.now).0
    }

    /// The old plan itself, where all has gone as it said, and it is still a whole plan for the same jobs.
    pub fn untouched(&self) -> Option<Schedule> {
        let nothing_is_cancelled = self.old.removed.iter().all(|line| line.start.0 < self.past.now);
        let slots: Vec<Slot> = self.planned.iter().copied().collect::<Option<_>>()?;
        let leaves = if self.shop.has_buffers() { self.old.leaves.clone() } else { Vec::new() };
        let rest = Schedule::with_leaves(&self.remainder, slots, leaves);
        let holds = || self.whole(&rest).violations(&self.shop).is_empty() && self.changes_over_in_time(&rest);
        (self.past.is_as_planned && nothing_is_cancelled && holds()).then_some(rest)
    }

    /// The checker does not know that a breakdown has taken time from a changeover which could not begin sooner.
    fn changes_over_in_time(&self, rest: &Schedule) -> bool {
        let shop = &self.remainder;
        rest.queues(shop).iter().enumerate().all(|(machine, queue)| {
            let (started, open) = queue.split_at(queue.partition_point(|&op| shop.pin(op).has_started));
            let previous =
                started.last().map_or(shop.machines[machine].initial, |&op| shop.left_by(op, rest.leave(op)));
            open.first().is_none_or(|&op| shop.set_up_at(op, machine, previous) <= rest.slots[op].start)
        })
    }

    /// The old plan with nothing earlier than it was, and only so much later as the facts demand.
    pub fn held(&self) -> Option<Schedule> {
        let mended = || mend(&self.remainder, &self.planned, Starts::NotBeforePlanned);
        self.untouched().or_else(mended).or_else(|| self.mended.clone())
    }

    /// Pins the work that was to start within `length` from now. What the facts delay keeps its machine and its turn,
    /// unless they push it out of that time.
    pub fn freeze(&mut self, Time(length): Time) {
        let until = self.past.now.saturating_add(length);
        let Some(held) = self.held() else { return };
        for (op, slot) in held.slots.iter().enumerate() {
            let pin = *self.remainder.pin(op);
            let Some(old) = self.planned[op].filter(|old| old.start < until && pin.start.is_none()) else { continue };
            if slot.start < until {
                self.remainder.pin_to(op, slot.machine, slot.start);
            }
            if (old.machine, old.start) != (slot.machine, slot.start) {
                self.notes.add(Note::Thawed, self.origins[op]);
            }
        }
        self.remainder.derive_again();
        self.mended = Some(held.scored_for(&self.remainder));
    }

    /// From here on, the remainder's score counts the operations that leave their places in the old plan.
    pub fn count_moves(&mut self) {
        let place = |slot: &Option<Slot>| slot.map(|slot| (slot.machine, slot.start));
        self.remainder.old_places = self.planned.iter().map(place).collect();
        self.mended = self.held().map(|held| held.scored_for(&self.remainder));
    }

    /// How many operations of the old plan `rest` moves.
    pub fn moved_by(&self, rest: &Schedule) -> usize {
        let moves = self.planned.iter().zip(&rest.slots);
        moves.filter(|(old, new)| old.is_some_and(|old| settle::has_moved(old, **new))).count()
    }

    /// `rest`, with what has moved as near to its old place as costs nothing.
    pub fn polish(&self, rest: Schedule, watch: Watch) -> Schedule {
        settle::settle(&self.remainder, &self.planned, None, rest, watch)
    }

    /// A schedule of the remainder that is at least as good as `found`, and as close to the old plan as we can make it.
    pub fn settle(&self, found: Schedule, watch: Watch) -> Schedule {
        settle::settle(&self.remainder, &self.planned, self.mended.clone(), found.scored_for(&self.remainder), watch)
    }
}

/// A shop whose bounds hold for all schedules that have the facts of `history`.
pub(crate) fn relaxation_of(history: &History) -> Shop {
    remainder::without_started(&history.shop, &history.started, history.shop.now).0
}

/// The plan's breakdowns that still matter and are not corrected, and the new ones.
fn all_breakdowns(shop: &Shop, plan: &Plan, news: &News) -> Result<Vec<Breakdown>> {
    news.breakdowns.iter().try_for_each(|breakdown| shop.check_breakdown(breakdown))?;
    let overlap = |a: &Breakdown, b: &Breakdown| a.machine == b.machine && a.from < b.until && b.from < a.until;
    let stays = |old: &&Breakdown| {
        old.until.0 > 0 && shop.check_breakdown(old).is_ok() && !news.breakdowns.iter().any(|new| overlap(old, new))
    };
    Ok(plan.breakdowns.iter().filter(stays).chain(&news.breakdowns).cloned().collect())
}

/// The plan's pins on work that has not started.
fn open_pins(shop: &Shop, old: &OldPlan, past: &Past, notes: &mut Notes) -> Result<BTreeMap<usize, PlanPin>> {
    let mut pins = BTreeMap::new();
    for (op, line) in old.lines.iter().enumerate().filter(|&(op, _)| past.started[op].is_none()) {
        let Some(mut pin) = line.map(|line| PlanPin::of(shop, op, line)).transpose()?.flatten() else { continue };
        if pin.start.take_if(|start: &mut Ticks| *start < past.now).is_some() {
            notes.add(Note::PinHasPassed, op);
        }
        if pin != PlanPin::default() {
            pins.insert(op, pin);
        }
    }
    Ok(pins)
}
