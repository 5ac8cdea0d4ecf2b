//! What one job waits for.

use super::holds::Turn;
use super::part::{Ledger, Reason};
use super::timeline::turns_of;
use super::{Cause, Part, Timeline};
use crate::shop::Ticks;

impl Timeline<'_> {
    /// Everything between the release of `job` and its end.
    pub(crate) fn history(&self, job: usize) -> Vec<Part> {
        let shop = self.shop;
        let mut ledger = Ledger::from(shop.jobs[job].release);
        if let Some(before) = self.last_predecessor(job) {
            ledger.book(self.schedule.job_ends[before], Reason::of_job(Cause::Predecessor, before));
        }
        for op in shop.jobs[job].ops.clone() {
            let ahead = self.ahead_of(op);
            let arrival = self.schedule.arrival(shop, op);
            let unfinished = &ahead[ahead.partition_point(|&other| self.schedule.slots[other].end <= arrival)..];
            for turn in turns_of(self.schedule, unfinished) {
                self.book_turn(&mut ledger, turn[0], op);
            }
            self.book_turn(&mut ledger, op, op);
            self.book_way_on(&mut ledger, op);
        }
        ledger.parts
    }

    pub(super) fn last_predecessor(&self, job: usize) -> Option<usize> {
        self.shop.jobs[job].after.iter().copied().max_by_key(|&before| self.schedule.job_ends[before])
    }

    /// Books what the machine does from the end of its turn before until the end of `op`, as `waiting` sees it.
    pub(super) fn book_turn(&self, ledger: &mut Ledger, op: usize, waiting: usize) {
        let shop = self.shop;
        let slot = self.schedule.slots[op];
        let reason = |cause, of: usize| Reason::at(cause, shop.ops[of].job, waiting);

        let of_machine = &shop.machines[slot.machine].calendar;
        let (begins, set_up) = self.changeover_span(op);
        if let Some(blocker) = self.vacated_by(op) {
            ledger.book_on(of_machine, self.previous(op).end.min(begins), reason(Cause::Blocked, blocker));
        }
        ledger.book_on(of_machine, begins, reason(Cause::Past, op));
        ledger.book_on(of_machine, set_up, reason(Cause::Changeover, op));

        let latecomer = self.last_to_arrive(op);
        let all_there = self.schedule.arrival(shop, latecomer);
        ledger.book_on(
            of_machine,
            all_there.min(slot.start),
            reason(if op == waiting { Cause::Batch } else { Cause::Reserved }, latecomer),
        );

        ledger.book_on(of_machine, shop.now.min(slot.start), reason(Cause::Past, op));

        let calendar = self.calendar(op);
        let turn = Turn { timeline: self, ops: self.turn_of(op), calendar: &calendar };
        for (until, reason) in self.holds(&turn, set_up.max(all_there).max(shop.now), op, waiting) {
            ledger.book_on(&calendar, until.min(slot.start), reason);
        }
        ledger.book_on(&calendar, slot.start, reason(Cause::Slack, op));
        ledger.book_on(&calendar, slot.end, reason(if op == waiting { Cause::Work } else { Cause::OtherJob }, op));
    }

    /// Until when each rule holds back the `turn` of `op`, whose machine and jobs are ready at `from`.
    fn holds(&self, turn: &Turn, mut from: Ticks, op: usize, waiting: usize) -> Vec<(Ticks, Reason)> {
        let reason = |cause, of: usize| Reason::at(cause, self.shop.ops[of].job, waiting);
        if self.shop.pin(op).has_started {
            return Vec::new();
        }
        if let Some(pinned) = turn.pinned() {
            return vec![(turn.start(), reason(Cause::Pin, pinned))];
        }
        let mut holds = Vec::new();
        if let Some(ahead) = turn.ahead_in_order(from) {
            from = self.schedule.slots[ahead].start;
            holds.push((from, reason(Cause::SameOrder, ahead)));
        }
        if let Some((held, until)) = turn.held_for_its_next(from) {
            from = until;
            holds.push((from, reason(Cause::MaxWait, held)));
        }
        let needs = turn.needs();
        while from < turn.start() {
            let run = turn.run_from(from);
            holds.push((run.0, reason(Cause::NoRoom, op)));
            let Some((pool, until)) = turn.short_pool(&needs, run) else { break };
            from = until;
            holds.push((from, Reason { pool: Some(pool), ..reason(Cause::Pool, op) }));
        }
        holds
    }

    /// Books the time from the end of `op` until its job is at its next stage.
    pub(super) fn book_way_on(&self, ledger: &mut Ledger, op: usize) {
        let reason = |cause| Reason::at(cause, self.shop.ops[op].job, op);
        let leave = self.schedule.leave(op);
        // A job may have been quicker on its way than the shop says.
        let goes_on = if self.shop.is_last(op) { leave } else { self.schedule.slots[op + 1].start };
        ledger.book(self.earliest_leave(op), reason(Cause::FullBuffer));
        ledger.book(leave.min(self.shop.now), reason(Cause::Past));
        ledger.book(leave, reason(Cause::Slack));
        ledger.book(goes_on.min(leave + self.shop.transport_after(op)), reason(Cause::Transport));
    }
}
