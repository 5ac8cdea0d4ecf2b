//! What the planner should hear about the way that the facts were taken.

use crate::wording::{listed, quoted};
use crate::{Operation, Shop};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::replan) enum Note {
    StartsAgain,
    GoesOnAfterDowntime,
    Pauses,
    Overdue,
    RuledOut,
    Inferred,
    PinHasPassed,
    WaitsTooLong,
    HasNoPlace,
    Thawed,
}

#[derive(Default)]
pub(in crate::replan) struct Notes {
    /// The operations that each note is about.
    operations: BTreeMap<Note, Vec<usize>>,
    of_set_ups: Option<String>,
}

impl Note {
    fn words(self) -> &'static str {
        match self {
            Self::StartsAgain => "Hit by downtime, and so starting again",
            Self::GoesOnAfterDowntime => "Hit by downtime, and going on afterwards",
            Self::Pauses => "Still running at the end of the shift, and taken to go on in the next",
            Self::Overdue => "Running for longer than planned with no `remaining`, and so taken to end now",
            Self::RuledOut => "Taken as not started, because the facts rule out the planned start",
            Self::Inferred => "Taken as done, because a later stage of the job has started",
            Self::PinHasPassed => "No longer pinned, because the pinned start has passed",
            Self::WaitsTooLong => "No plan was found that keeps `max_wait` after",
            Self::HasNoPlace => "Off the machine, with more jobs waiting than the `buffer` holds, after",
            Self::Thawed => "Frozen, but moved by the facts",
        }
    }
}

impl Notes {
    pub fn add(&mut self, note: Note, op: usize) {
        self.operations.entry(note).or_default().push(op);
    }

    /// `lines` are the last work of their machines, and their jobs have left the book.
    pub fn unknown_set_ups(&mut self, lines: &[&Operation]) {
        let ran = listed(lines.iter().map(|line| format!("{} on {}", quoted(&line.job), quoted(&line.machine))));
        self.of_set_ups = (!lines.is_empty()).then(|| {
            format!(
                "The last job on a machine has left the shop ({ran}) and the plan does not give its family, so \
                 changeovers there count from the last job that is still in it."
            )
        });
    }

    pub fn sentences(&self, shop: &Shop) -> impl Iterator<Item = String> {
        let name = |&op: &usize| format!("{} at {}", quoted(&shop.job_of(op).name), quoted(&shop.stage_of(op).name));
        let sentence =
            move |(note, ops): (&Note, &Vec<usize>)| format!("{}: {}.", note.words(), listed(ops.iter().map(name)));
        self.of_set_ups.clone().into_iter().chain(self.operations.iter().map(sentence))
    }
}
