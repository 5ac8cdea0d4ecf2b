//! The chain of operations that sets the makespan.

use super::holds::Turn;
use super::part::{Ledger, Reason};
use super::{Cause, Part, Timeline};
use crate::shop::Ticks;
use std::collections::HashMap;

/// By pool and time, an operation that gives units back just then.
type Returns = HashMap<(usize, Ticks), usize>;

enum Link {
    Operation(usize),
    TransportAfter(usize),
    ReleaseOf(usize),
    PinOf(usize),
}

impl Timeline<'_> {
    pub(crate) fn chain(&self) -> Vec<Part> {
        let ends = &self.schedule.job_ends;
        let last = (0..ends.len()).max_by_key(|&job| ends[job]).map(|job| self.what_ends(job));
        let returns = self.returns_to_pools();
        let links: Vec<Link> = std::iter::successors(last, |link| self.link_before(link, &returns)).collect();
        let mut ledger = Ledger::from(0);
        for link in links.into_iter().rev() {
            match link {
                Link::Operation(op) => self.book_turn(&mut ledger, op, op),
                Link::TransportAfter(op) => self.book_way_on(&mut ledger, op),
                Link::ReleaseOf(job) => ledger.book(self.shop.jobs[job].release, Reason::of_job(Cause::Release, job)),
                Link::PinOf(op) => {
                    let cause = if self.shop.pin(op).has_started { Cause::Past } else { Cause::Pin };
                    ledger.book(self.schedule.slots[op].start, Reason::at(cause, self.shop.ops[op].job, op));
                }
            }
        }
        ledger.parts
    }

    fn link_before(&self, link: &Link, returns: &Returns) -> Option<Link> {
        match *link {
            Link::Operation(op) => self.what_starts(op, returns),
            Link::TransportAfter(op) => Some(Link::Operation(op)),
            Link::ReleaseOf(_) | Link::PinOf(_) => None,
        }
    }

    /// Unless it is pinned or has started, an operation follows whichever was ready for it last: a pool, its machine, or a job of its
    /// batch.
    fn what_starts(&self, op: usize, returns: &Returns) -> Option<Link> {
        let calendar = self.calendar(op);
        let turn = Turn { timeline: self, ops: self.turn_of(op), calendar: &calendar };
        if let Some(pinned) = turn.pinned() {
            return Some(Link::PinOf(pinned));
        }
        let set_up = self.changeover_span(op).1;
        let all_there = self.schedule.arrival(self.shop, self.last_to_arrive(op));
        let latecomer = turn.ops.iter().copied().max_by_key(|&member| self.unblocked_arrival(member))?;
        let ready = set_up.max(self.unblocked_arrival(latecomer));
        let wait = (turn.run_from(ready).0, turn.start());
        let shortage = turn.short_pool(&turn.needs(), wait).filter(|&(_, until)| until >= all_there);
        if let Some(&holder) = shortage.and_then(|shortage| returns.get(&shortage)) {
            return Some(Link::Operation(holder));
        }
        if set_up >= all_there {
            return self.vacated_by(op).map(Link::Operation);
        }
        let job = self.shop.ops[latecomer].job;
        Some(match self.shop.op_before(latecomer) {
            Some(before) => Link::TransportAfter(before),
            None => self.holding_up(job).map_or(Link::ReleaseOf(job), |before| self.what_ends(before)),
        })
    }

    /// When the job would be there for `op`, had it left its last machine at once.
    fn unblocked_arrival(&self, op: usize) -> Ticks {
        match self.shop.op_before(op) {
            Some(before) => self.schedule.slots[before].end + self.shop.transport_after(before),
            None => self.schedule.arrival(self.shop, op),
        }
    }

    fn returns_to_pools(&self) -> Returns {
        let slots = self.schedule.slots.iter().enumerate();
        slots.flat_map(|(op, slot)| self.shop.needs(op).iter().map(move |need| ((need.pool, slot.end), op))).collect()
    }

    /// A job with no operations ends when it is ready, so the search goes on through it.
    fn what_ends(&self, mut job: usize) -> Link {
        loop {
            match (self.shop.jobs[job].ops.clone().next_back(), self.holding_up(job)) {
                (Some(op), _) => return Link::Operation(op),
                (None, Some(before)) => job = before,
                (None, None) => return Link::ReleaseOf(job),
            }
        }
    }

    /// The predecessor that `job` waits for beyond its release.
    fn holding_up(&self, job: usize) -> Option<usize> {
        self.last_predecessor(job).filter(|&before| self.schedule.job_ends[before] >= self.shop.jobs[job].release)
    }
}
