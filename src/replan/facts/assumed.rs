//! An operation that nobody has reported went as planned, unless the facts rule that out.

use super::forecast::has_downtime;
use super::reports::Reports;
use super::{Attempt, Note, Record};
use crate::replan::old_plan::has_begun;
use crate::schedule::{Slot, Started};
use crate::shop::{FOREVER, Ticks};
use crate::timing::Profile;
use crate::wording::quoted;
use crate::{Error, Fact, Result, State};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// What the settled operations take up.
struct Floor<'r, 'a> {
    record: &'r mut Record<'a>,
    /// For each machine and start, the last end and its operation.
    turns: Vec<BTreeMap<Ticks, (Ticks, usize)>>,
    pools: Vec<Profile>,
    /// For each machine, from when on it did not go as planned. Before that, the plan is not questioned.
    disturbed: Vec<Ticks>,
}

/// Adds to `record` the operations that have started, though `reports` do not say so.
pub(super) fn add(record: &mut Record, reports: &Reports) -> Result<()> {
    let (shop, old, now) = (record.shop, record.old, record.now);
    let mut floor = Floor {
        record,
        turns: vec![BTreeMap::new(); shop.machines.len()],
        pools: vec![Profile::default(); shop.pools.len()],
        disturbed: vec![FOREVER; shop.machines.len()],
    };
    for op in (0..shop.ops.len()).filter(|&op| reports.has(op)) {
        floor.settle(op, floor.record.started[op]);
    }
    for job in 0..shop.jobs.len() {
        floor.infer_earlier_stages(job, reports);
    }
    let is_open = |&op: &usize| !reports.has(op) && floor.record.started[op].is_none();
    let begun = (0..shop.ops.len()).filter(is_open).filter(|&op| old.lines[op].is_some_and(|it| has_begun(it, now)));
    let mut begun: Vec<usize> = begun.collect();
    // A job that moves on frees its machine for one that starts just then. Work of no length goes before both.
    begun.sort_by_key(|&op| {
        old.lines[op].map(|it| (it.start, (it.end > it.start).then_some(Reverse(shop.ops[op].stage))))
    });
    for op in begun {
        let started = floor.as_planned(op)?;
        floor.settle(op, started);
    }
    Ok(())
}

impl Floor<'_, '_> {
    fn settle(&mut self, op: usize, started: Option<Started>) {
        self.record.started[op] = started;
        let actual = started.map(|started| started.slot);
        let planned = self.record.old.slots[op];
        if actual != planned {
            for slot in actual.into_iter().chain(planned) {
                self.disturbed[slot.machine] = self.disturbed[slot.machine].min(slot.start);
            }
        }
        let Some(slot) = actual.filter(|slot| slot.end > slot.start) else { return };
        let turn = self.turns[slot.machine].entry(slot.start).or_insert((slot.end, op));
        *turn = (*turn).max((slot.end, op));
        for need in self.record.shop.needs(op) {
            self.pools[need.pool].add((slot.start, slot.end), need.units.into());
        }
    }

    /// What comes before a reported operation in its job is done: as planned where that fits, and else in no time.
    fn infer_earlier_stages(&mut self, job: usize, reports: &Reports) {
        let (shop, old) = (self.record.shop, self.record.old);
        let ops = shop.jobs[job].ops.clone();
        let mut next_start = None;
        for op in ops.clone().rev() {
            if reports.has(op) {
                next_start = reports.start_of(op);
                continue;
            }
            let Some(limit) = next_start else { continue };
            let earliest = (ops.start..op).rev().find_map(|before| self.record.started[before]);
            let earliest = earliest.map_or(Ticks::MIN, |before| before.slot.end);
            let shortened = old.slots[op].map(|slot| Slot { end: slot.end.min(limit), ..slot });
            let fits = |slot: &Slot| (earliest..=limit).contains(&slot.start) && !self.clashes(op, *slot);
            let machine = shortened.map(|slot| slot.machine).or(shop.eligible(op).next()).unwrap_or_default();
            let slot = shortened.filter(fits).unwrap_or(Slot { machine, start: limit, end: limit });
            if old.slots[op] != Some(slot) {
                self.record.notes.add(Note::Inferred, op);
            }
            self.settle(op, Some(self.unreported(slot)));
            next_start = Some(slot.start);
        }
    }

    fn unreported(&self, slot: Slot) -> Started {
        let state = if slot.end <= self.record.now { State::Done } else { State::Running };
        Started { slot, leave: None, fact: Fact { state, reported: None, work: None } }
    }

    /// `None` where `op` has not started after all.
    fn as_planned(&mut self, op: usize) -> Result<Option<Started>> {
        let Some(planned) = self.record.old.slots[op] else { return self.without_its_machine(op) };
        let mates = self.record.planned_mates(op);
        let of_mate = mates.iter().find_map(|&mate| self.record.started[mate].filter(|it| it.fact.reported.is_some()));
        let expected = of_mate.map(|mate| mate.slot).or_else(|| self.expected(op, planned));
        let is_possible = self.job_is_there(op, expected.unwrap_or(planned).start);
        match expected {
            Some(slot) if is_possible && (of_mate.is_some() || self.has_room(op, slot)) => {
                if of_mate.is_none() && slot.end > planned.end && self.is_hit(op, slot) {
                    self.record.notes.add(Note::GoesOnAfterDowntime, op);
                }
                return Ok(Some(self.unreported(slot)));
            }
            None if is_possible && self.could_begin(op, planned) => {
                self.record.abandon(Attempt { op, machine: planned.machine, start: planned.start })
            }
            _ => self.record.notes.add(Note::RuledOut, op),
        }
        Ok(None)
    }

    /// Work that was still to end on a machine which has left the shop must be done on another.
    fn without_its_machine(&mut self, op: usize) -> Result<Option<Started>> {
        let Some(line) = self.record.old.lines[op].filter(|line| line.end.0 <= self.record.now) else {
            self.record.notes.add(Note::RuledOut, op);
            return Ok(None);
        };
        let done = self.record.shop.describe(op);
        Err(Error::input(format!("{done} was done on {}, which the shop no longer has", quoted(&line.machine)))
            .with_help("keep that machine in the shop, and down, until its jobs have left the book"))
    }

    /// The planned slot, as downtime and the shop's times have changed it.
    fn expected(&self, op: usize, planned: Slot) -> Option<Slot> {
        let Slot { machine, start, end } = planned;
        let worked = self.record.shop.calendar(op, machine).work_between(start, end);
        let was_hit = self.is_hit(op, planned) && worked < self.record.usual_work(op, machine);
        if end <= self.record.now && !was_hit {
            return Some(planned);
        }
        let end = self.record.forecast(op, machine, start, None).filter(|_| self.could_begin(op, planned))?;
        Some(Slot { end, ..planned })
    }

    fn is_hit(&self, op: usize, slot: Slot) -> bool {
        has_downtime(self.record.shop.calendar(op, slot.machine), (slot.start, slot.end))
    }

    fn could_begin(&self, op: usize, slot: Slot) -> bool {
        !self.is_hit(op, Slot { end: slot.start + 1, ..slot })
    }

    fn job_is_there(&self, op: usize, start: Ticks) -> bool {
        let Record { shop, old, started, .. } = &*self.record;
        let Some(before) = shop.op_before(op) else {
            let job = shop.job_of(op);
            return (job.release <= 0 || job.release <= start) && job.after.iter().all(|&it| self.has_ended(it, start));
        };
        started[before].is_some_and(|Started { slot, .. }| {
            let transport = if old.slots[before] == Some(slot) { 0 } else { shop.transport_after(before) };
            slot.end + transport <= start
        })
    }

    fn has_ended(&self, job: usize, time: Ticks) -> bool {
        let mut open = vec![job];
        while let Some(job) = open.pop() {
            let job = &self.record.shop.jobs[job];
            match job.ops.clone().next_back() {
                Some(last) if self.record.started[last].is_none_or(|last| last.slot.end > time) => return false,
                Some(_) => {}
                None => open.extend(&job.after),
            }
        }
        true
    }

    fn clashes(&self, op: usize, slot: Slot) -> bool {
        let takes_batches = self.record.shop.stage_of(op).batch.is_some();
        let last = self.turns[slot.machine].range(..slot.end).next_back();
        let overlaps = |(&start, &(end, _))| end > slot.start && !(takes_batches && start == slot.start);
        slot.end > slot.start && last.is_some_and(overlaps)
    }

    fn has_room(&self, op: usize, slot: Slot) -> bool {
        !self.clashes(op, slot) && self.machine_is_ready(op, slot) && self.pools_have_room(op, slot)
    }

    fn machine_is_ready(&self, op: usize, slot: Slot) -> bool {
        let shop = self.record.shop;
        let Some((_, &(end, before))) = self.turns[slot.machine].range(..slot.start).next_back() else { return true };
        let stage = shop.stage_of(op);
        let blocks = shop.can_block(before) && stage.buffer == Some(0) && stage.transport == 0;
        let is_stuck = blocks && self.record.started[before + 1].is_none_or(|next| next.slot.start > slot.start);
        // The plan has allowed for a set-up that it names.
        let is_named = self.record.old.lines[op].is_some_and(|line| line.set_up_for.is_some());
        let changeover = if is_named { 0 } else { shop.changeover(slot.machine, Some(shop.job_of(before).family), op) };
        let is_set_up = shop.machines[slot.machine].calendar.work_between(end, slot.start) >= changeover;
        let is_recorded = self.record.old.lines[op].is_some_and(|line| line.fact.is_some());
        (is_recorded || !is_stuck) && (is_set_up || slot.start < self.disturbed[slot.machine])
    }

    fn pools_have_room(&self, op: usize, slot: Slot) -> bool {
        let shop = self.record.shop;
        let has_room = shop.needs(op).iter().all(|need| {
            let left_to_others = i64::from(shop.pools[need.pool].size) - i64::from(need.units);
            self.pools[need.pool].crowded_until((slot.start, slot.end), left_to_others).is_none()
        });
        has_room || self.disturbed.iter().all(|&since| since >= slot.end)
    }
}
