//! What the checker reports.

use crate::wording::named_enum;
use std::fmt;

named_enum! {
    /// The rule that a [`Violation`] breaks. [`Self::ALL`] lists the kinds of any shop, and [`Self::OF_LINE_RULES`]
    /// those that only the rules of the line bring.
    pub enum ViolationKind as "violation" {
        /// The shop has no such job, stage, machine or operation.
        Unknown = "unknown",
        /// An operation is listed twice.
        Repeated = "repeated",
        /// An operation is not listed.
        Missing = "missing",
        /// The machine may not run the job.
        Ineligible = "ineligible",
        /// The operation is longer or shorter than its time.
        Duration = "duration",
        /// The machine or a pool is off during an operation that cannot pause, or at the start or end of one that can.
        TimeOff = "time-off",
        /// A job starts before its release, or before time 0.
        Release = "release",
        /// A job starts before one that it comes after has ended.
        Precedence = "precedence",
        /// An operation starts before its job has come from the stage before.
        StageOrder = "stage-order",
        /// A machine runs two operations at once.
        Overlap = "overlap",
        /// A machine has too little time to change over.
        Changeover = "changeover",
    }
    /// The kinds that only a shop with rules of the line can have.
    const OF_LINE_RULES {
        /// Jobs that a machine runs together do not end together, do not fit, or differ in family.
        Batch = "batch",
        /// A job leaves its machine before it ends there, or stays after its last operation.
        Leave = "leave",
        /// A machine starts work while a finished job is still on it.
        Blocked = "blocked",
        /// More jobs wait after a stage than its `buffer` has places.
        Buffer = "buffer",
        /// A job waits longer than `max_wait` for its next operation.
        MaxWait = "max-wait",
        /// Operations hold more units of a pool than it has.
        Pool = "pool",
        /// Jobs overtake each other in a shop with `same_order`.
        SameOrder = "same-order",
        /// An operation is not on the machine, or at the start, that it is pinned to.
        Pin = "pin",
        /// A job ends after its `finish_by`.
        Deadline = "finish-by",
    }
}

/// One way in which a schedule breaks the shop's rules. It prints as a plain sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    kind: ViolationKind,
    text: String,
}

impl Violation {
    pub(super) fn new(kind: ViolationKind, text: String) -> Self {
        Self { kind, text }
    }

    /// The rule that is broken.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
