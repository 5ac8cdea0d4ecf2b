//! From a schedule of the remainder back to one of the whole shop, and how it differs from the old plan.

use super::Replan;
use super::facts::Note;
use super::mend::is_waiting;
use super::old_plan::Index;
use crate::schedule::{History, Slot};
use crate::shop::Time;
use crate::timing::Profile;
use crate::wording::{listed, quoted};
use crate::{Changes, Schedule};
use std::collections::BTreeSet;

impl Replan<'_> {
    /// The whole shop's schedule, how it differs from the old plan, and what the planner may not expect.
    pub fn join(mut self, rest: &Schedule) -> (Schedule, Changes, Vec<String>) {
        self.note_broken_ties(rest);
        let schedule = self.whole(rest);
        let changes = self.changes(&schedule);
        let notes = self.notes_on_departures().into_iter().chain(self.notes.sentences(&self.shop)).collect();
        (schedule, changes, notes)
    }

    pub(super) fn whole(&self, rest: &Schedule) -> Schedule {
        let started = &self.past.started;
        let mut slots: Vec<Slot> = started.iter().map(|it| it.map(|it| it.slot).unwrap_or_default()).collect();
        self.origins.iter().zip(&rest.slots).for_each(|(&op, &slot)| slots[op] = slot);
        // A shop with buffers keeps all its operations in the remainder.
        let leaves = (0..slots.len()).filter(|_| self.shop.has_buffers()).map(|op| rest.leave(op)).collect();
        let Some(amendments) = &self.amendments else {
            return Schedule::with_leaves(&self.shop, slots, leaves);
        };
        let history = History::new(self.shop.clone(), self.past.now, started.clone(), amendments.clone());
        Schedule::with_history(history, slots, leaves)
    }

    fn changes(&self, schedule: &Schedule) -> Changes {
        let removed = self.old.removed.iter().map(|&line| line.clone()).collect();
        let mut changes = Changes { now: Time(self.past.now), removed, ..Changes::default() };
        for (op, new) in schedule.operations(&self.shop).enumerate() {
            match self.old.lines[op] {
                _ if self.past.started[op].is_some() => changes.kept += 1,
                Some(old) if (&old.machine, old.start) == (&new.machine, new.start) => changes.unchanged += 1,
                Some(old) => changes.moved.push((old.clone(), new)),
                None => changes.added.push(new),
            }
        }
        changes
    }

    /// Names the begun jobs that wait too long, or without a place.
    fn note_broken_ties(&mut self, rest: &Schedule) {
        let shop = &self.remainder;
        let stay = |op: usize| (rest.arrival(shop, op + 1).max(shop.now), rest.slots[op + 1].start);
        for op in (0..shop.ops.len()).filter(|&op| is_waiting(shop, op) && shop.pin(op).is_excused) {
            let stage = shop.stage_of(op);
            let wait = rest.slots[op + 1].start - rest.slots[op].end - stage.transport;
            if stage.max_wait.is_some_and(|longest| wait > longest) {
                self.notes.add(Note::WaitsTooLong, op);
            }
            let Some(places) = stage.buffer else { continue };
            let of_stage =
                (0..shop.ops.len()).filter(|&it| shop.ops[it].stage == shop.ops[op].stage && !shop.is_last(it));
            let taken = Profile::of(of_stage.map(|other| (stay(other), 1)).collect());
            if taken.crowded_until(stay(op), places.into()).is_some() {
                self.notes.add(Note::HasNoPlace, op);
            }
        }
    }

    fn notes_on_departures(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.old.lines.iter().all(Option::is_none) && !self.old.removed.is_empty() {
            notes.push("The old plan has no operation in common with this shop: is it the right plan?".to_owned());
        }
        let index = Index::new(&self.shop);
        let begun = self.old.removed.iter().filter(|line| line.start.0 < self.past.now);
        let departed: BTreeSet<&str> =
            begun.map(|line| &*line.job).filter(|job| !index.jobs.contains_key(job)).collect();
        if !departed.is_empty() {
            notes.push(format!(
                "Gone from the orders, and taken as done: {}.",
                listed(departed.into_iter().map(quoted))
            ));
        }
        if self.remainder.has_overtaken {
            notes.push("Jobs have overtaken each other, so `same_order` holds only for the work to come.".to_owned());
        }
        notes
    }
}
