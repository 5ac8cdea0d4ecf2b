//! The chain of operations that sets the makespan.

use super::part::{Ledger, Reason};
use super::{Cause, Part, Timeline};

enum Link {
    Operation(usize),
    TransportAfter(usize),
    ReleaseOf(usize),
}

impl Timeline<'_> {
    pub(crate) fn chain(&self) -> Vec<Part> {
        let ends = &self.schedule.job_ends;
        let last = (0..ends.len()).max_by_key(|&job| ends[job]).map(|job| self.what_ends(job));
        let links: Vec<Link> = std::iter::successors(last, |link| self.link_before(link)).collect();
        let mut ledger = Ledger::from(0);
        for link in links.into_iter().rev() {
            match link {
                Link::Operation(op) => self.book_turn(&mut ledger, op, op),
                Link::TransportAfter(op) => self.book_way_on(&mut ledger, op),
                Link::ReleaseOf(job) => ledger.book(self.shop.jobs[job].release, Reason::of_job(Cause::Release, job)),
            }
        }
        ledger.parts
    }

    /// An operation follows whichever was ready for it last: its machine or its job.
    fn link_before(&self, link: &Link) -> Option<Link> {
        let op = match *link {
            Link::Operation(op) => op,
            Link::TransportAfter(op) => return Some(Link::Operation(op)),
            Link::ReleaseOf(_) => return None,
        };
        let job = self.shop.ops[op].job;
        if self.changeover_span(op).1 >= self.schedule.arrival(self.shop, op) {
            self.vacated_by(op).map(Link::Operation)
        } else if op > self.shop.jobs[job].ops.start {
            Some(Link::TransportAfter(op - 1))
        } else {
            Some(self.holding_up(job).map_or(Link::ReleaseOf(job), |before| self.what_ends(before)))
        }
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
