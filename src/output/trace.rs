//! The agents' rounds as JSON Lines.

use super::Report;
use super::json_writer::{OrNull, Record, Text, list};
use crate::Shop;
use crate::run::{Game, InnerStop, Offer, Round};
use std::io::{self, Write};

impl Report<'_> {
    /// Writes the rounds given to [`Report::with_rounds`], one a line.
    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rounds.iter().try_for_each(|round| write_round(self.shop, round, out))
    }
}

/// Writes one line of a trace, for an [`Observer`](crate::Observer) that does not keep the rounds.
pub fn write_round(shop: &Shop, round: &Round, out: &mut dyn Write) -> io::Result<()> {
    let bid = |offer: &Offer| {
        Record::new()
            .text("job", &shop.jobs[offer.bid.job].name)
            .field("v_coalition", offer.bid.coalition)
            .field("v_joined", offer.bid.joined)
            .field("v_alone", offer.bid.alone)
            .field("shapley", offer.bid.shapley_value())
            .field("index", offer.index.as_f64())
            .field("competes", offer.competes)
    };
    let line = Record::new()
        .field("round", round.number)
        .text("game", round.game.name())
        .text("summary", &summary(shop, round))
        .field("winner", OrNull(round.winner.map(|job| Text(&shop.jobs[job].name))))
        .field("value", round.value)
        .field("stop", OrNull(round.stop.map(|stop| Text(stop.name()))))
        .field("bids", list(round.offers.iter().map(bid)));
    writeln!(out, "{line}")
}

/// What happened in a round, in a sentence.
pub(super) fn summary(shop: &Shop, round: &Round) -> String {
    let action = match round.game {
        Game::First => "enters first",
        Game::Outer => "enters",
        Game::Inner => "reschedules",
    };
    let won = round.winner.map(|job| format!("{} {action}, and v(S) is {}", shop.jobs[job].name, round.value));
    let stopped = round.stop.map(|stop| match stop {
        InnerStop::NotStarted => "no inner game: its start condition does not hold",
        InnerStop::NaturallyStable => "the inner game stops: nobody can improve the schedule",
        InnerStop::NearBound => "the inner game stops: v(S) is within the tolerance of its lower bound",
        InnerStop::SmallGain => "the inner game stops: the round gained less than the threshold",
        InnerStop::RoundCap => "the inner game stops: it has reached the cap on rounds",
    });
    won.as_deref().into_iter().chain(stopped).collect::<Vec<_>>().join("; ")
}
