//! The agent's problem, solved without a solver.

use super::request::{Request, Visit, preference};
use crate::schedule::Slot;
use crate::shop::{FOREVER, Span, Ticks, merged};
use crate::timing::Window;

const HAS_A_PLACEMENT: &str = "a request is made only for a job that has a placement";

impl Request {
    /// The earliest that the job can end.
    #[inline]
    pub fn earliest_end(&self) -> Ticks {
        if self.is_coupled { self.earliest_end_or_dead_end().expect(HAS_A_PLACEMENT) } else { self.earliest_fit(drop) }
    }

    /// The canonical placement among those that end earliest.
    pub fn closed_form(&self) -> Vec<Slot> {
        if self.is_coupled {
            return self.trace_back();
        }
        let mut slots = Vec::with_capacity(self.visits.len());
        self.earliest_fit(|slot| slots.push(slot));
        slots
    }

    /// Each operation in turn takes the window in which it ends first. Returns the job's end.
    #[inline]
    fn earliest_fit(&self, mut placed: impl FnMut(Slot)) -> Ticks {
        self.visits.iter().fold(self.ready, |arrival, visit| {
            let fits = self.windows(visit).iter().filter_map(|window| Some((window.slot(arrival)?, window)));
            let slot = first_to_end(fits);
            placed(slot);
            slot.end + visit.transport
        })
    }

    /// The earliest end of a coupled job, or else the first operation that it cannot reach.
    pub(super) fn earliest_end_or_dead_end(&self) -> Result<Ticks, usize> {
        let reachable = self.reachable_windows();
        if let Some(index) = reachable.iter().position(Vec::is_empty) {
            return Err(self.visits[index].op);
        }
        let last = reachable.last().into_iter().flatten();
        Ok(last.map(|window| window.starts.earliest + window.starts.elapsed).min().unwrap_or(self.ready))
    }

    /// For each visit, its windows cut down to the starts that some placement of the earlier visits allows.
    fn reachable_windows(&self) -> Vec<Vec<Window>> {
        let mut allowed: Vec<Span> = vec![(self.ready, FOREVER)];
        let reach = |visit: &Visit| {
            let mut parts = Vec::new();
            for window in self.windows(visit) {
                let touching = &allowed[allowed.partition_point(|span| span.1 <= window.starts.earliest)..];
                parts.extend(touching.iter().map_while(|&(from, until)| window.narrowed(from, until - 1)));
            }
            allowed = merged(parts.iter().map(|part| next_starts(visit, part)).collect());
            parts
        };
        self.visits.iter().map(reach).collect()
    }

    /// From the last visit to the first, each ends as early as the ones behind it allow.
    fn trace_back(&self) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::with_capacity(self.visits.len());
        for (visit, windows) in self.visits.iter().zip(self.reachable_windows()).rev() {
            let moves_on = slots.last().map(|next| next.start - visit.transport);
            let fit = |window: &Window| match moves_on {
                Some(moves_on) => first_before(visit, window, moves_on),
                None => window.slot(self.ready),
            };
            slots.push(first_to_end(windows.iter().filter_map(|window| Some((fit(window)?, window)))));
        }
        slots.reverse();
        slots
    }

    /// The earliest exact times of a choice of one window a visit, or `None` where there are none.
    pub fn follow(&self, choice: &[usize]) -> Option<Vec<Slot>> {
        let taken = || self.visits.iter().zip(choice).map(|(visit, &index)| (visit, &self.windows(visit)[index]));
        let mut slots = Vec::with_capacity(choice.len());
        let mut arrival = self.ready;
        for (visit, window) in taken() {
            let slot = window.slot(arrival)?;
            arrival = slot.end + visit.transport;
            slots.push(slot);
        }
        for (index, (visit, window)) in taken().enumerate().rev().skip(1) {
            let unhurried = window.narrowed(slots[index].start, FOREVER)?;
            slots[index] = first_before(visit, &unhurried, slots[index + 1].start - visit.transport)?;
        }
        Some(slots)
    }
}

#[inline]
fn first_to_end<'a>(fits: impl Iterator<Item = (Slot, &'a Window)>) -> Slot {
    fits.min_by_key(|(slot, window)| (slot.end, preference(window))).expect(HAS_A_PLACEMENT).0
}

/// When the next visit may start after some run of `visit` in `window`.
fn next_starts(visit: &Visit, window: &Window) -> Span {
    let starts = window.starts;
    let by_wait = visit.max_wait.map_or(FOREVER, |wait| starts.latest + starts.elapsed + wait);
    let by_blocking = if visit.blocks { window.leave_by } else { FOREVER };
    (starts.earliest + starts.elapsed + visit.transport, by_wait.min(by_blocking) + visit.transport + 1)
}

/// The earliest run of `visit` in `window`, for a job whose next visit starts at `moves_on` plus the transport.
fn first_before(visit: &Visit, window: &Window, moves_on: Ticks) -> Option<Slot> {
    let earliest_end = visit.max_wait.map_or(0, |wait| moves_on - wait);
    let slot = window.slot(earliest_end - window.starts.elapsed)?;
    let holds_up_the_next = visit.blocks && moves_on > window.leave_by;
    (slot.end <= moves_on && !holds_up_the_next).then_some(slot)
}
