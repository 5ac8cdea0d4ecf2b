//! What one job waits for.

use super::part::Ledger;
use super::{Cause, Part, Timeline};

impl Timeline<'_> {
    /// Everything between the release of `job` and its end.
    pub(crate) fn history(&self, job: usize) -> Vec<Part> {
        let (shop, slots) = (self.shop, &self.schedule.slots);
        let mut ledger = Ledger::from(shop.jobs[job].release);
        if let Some(before) = self.last_predecessor(job) {
            ledger.book(self.schedule.job_ends[before], Cause::Predecessor, before, None);
        }
        for op in shop.jobs[job].ops.clone() {
            let (ahead, arrival) = (self.ahead_of(op), self.schedule.arrival(shop, op));
            for &other in &ahead[ahead.partition_point(|&other| slots[other].end <= arrival)..] {
                self.book_turn(&mut ledger, other, op);
            }
            self.book_turn(&mut ledger, op, op);
            self.book_transport(&mut ledger, op);
        }
        ledger.parts
    }

    pub(super) fn last_predecessor(&self, job: usize) -> Option<usize> {
        self.shop.jobs[job].after.iter().copied().max_by_key(|&before| self.schedule.job_ends[before])
    }

    /// Books what the machine does from the end of its operation before until the end of `op`, as `waiting` sees it.
    pub(super) fn book_turn(&self, ledger: &mut Ledger, op: usize, waiting: usize) {
        let (shop, slot) = (self.shop, self.schedule.slots[op]);
        let arrival = self.schedule.arrival(shop, op);
        let earliest = shop.earliest(op, slot.machine, self.previous(op), arrival).map_or(slot.start, |span| span.0);
        let calendar = &shop.machines[slot.machine].calendar;
        let mut book = |until, cause| ledger.book_on(calendar, until, cause, shop.ops[op].job, Some(waiting));
        book(self.changeover_span(op).1, Cause::Changeover);
        book(arrival, Cause::Reserved);
        book(earliest.min(slot.start), Cause::NoRoom);
        book(slot.start, Cause::Slack);
        book(slot.end, if op == waiting { Cause::Work } else { Cause::OtherJob });
    }

    pub(super) fn book_transport(&self, ledger: &mut Ledger, op: usize) {
        let arrival = self.schedule.slots[op].end + self.shop.transport_after(op);
        ledger.book(arrival, Cause::Transport, self.shop.ops[op].job, Some(op));
    }
}
