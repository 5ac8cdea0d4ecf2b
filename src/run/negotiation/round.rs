//! The record of one round of negotiation.

use super::{Bid, Index};
use crate::wording::named_enum;

named_enum! {
    /// Which game a [`Round`] belongs to.
    pub enum Game as "game" {
        /// The choice of the first job.
        First = "first",
        /// The choice of the next job to enter.
        Outer = "outer",
        /// The choice of a member to reschedule.
        Inner = "inner",
    }
}

named_enum! {
    /// Why the inner game ended, or did not start.
    pub enum InnerStop as "reason" {
        /// Nothing that starts the game held: no operation waits.
        NotStarted = "not-started",
        /// Nobody can improve the schedule.
        NaturallyStable = "naturally-stable",
        /// The value is within the tolerance of the coalition's lower bound.
        NearBound = "near-bound",
        /// The round gained less than the threshold.
        SmallGain = "small-gain",
        /// The cap on rounds was reached.
        RoundCap = "round-cap",
    }
}

/// A bid with the index that the rule gave it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// The values behind the index.
    pub bid: Bid,
    /// The largest index wins.
    pub index: Index,
    /// In the inner game, only a bid that improves the schedule competes.
    pub competes: bool,
}

/// What happened in one round.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// Counted from 1 over all games.
    pub number: usize,
    /// The game that it belongs to.
    pub game: Game,
    /// The bids. Members who provably cannot improve the schedule make none.
    pub offers: Vec<Offer>,
    /// The job that entered or rescheduled, as an index into [`Shop::jobs`](crate::Shop::jobs).
    pub winner: Option<usize>,
    /// v(S) after the round.
    pub value: crate::Value,
    /// Set on the last round of an inner game.
    pub stop: Option<InnerStop>,
}
