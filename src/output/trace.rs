//! The agents' rounds as JSON Lines.

use super::{Report, json};
use crate::run::{Game, InnerStop, Offer, Round};
use crate::{Shop, Value};
use serde::Serialize;
use std::io::{self, Write};

#[derive(Serialize)]
struct RoundRecord<'a> {
    round: usize,
    game: Game,
    summary: String,
    winner: Option<&'a str>,
    value: Value,
    stop: Option<InnerStop>,
    bids: Vec<BidRecord<'a>>,
}

#[derive(Serialize)]
struct BidRecord<'a> {
    job: &'a str,
    v_coalition: Value,
    v_joined: Value,
    v_alone: Value,
    shapley: Value,
    index: f64,
    competes: bool,
}

impl Report<'_> {
    /// Writes the rounds given to [`Report::with_rounds`], one a line.
    pub fn write_trace(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rounds.iter().try_for_each(|round| write_round(self.shop, round, out))
    }
}

/// Writes one line of a trace, for an [`Observer`](crate::Observer) that does not keep the rounds.
pub fn write_round(shop: &Shop, round: &Round, out: &mut dyn Write) -> io::Result<()> {
    let bid = |offer: &Offer| BidRecord {
        job: &shop.jobs[offer.bid.job].name,
        v_coalition: offer.bid.coalition,
        v_joined: offer.bid.joined,
        v_alone: offer.bid.alone,
        shapley: offer.bid.shapley_value(),
        index: offer.index.as_f64(),
        competes: offer.competes,
    };
    let record = RoundRecord {
        round: round.number,
        game: round.game,
        summary: summary(shop, round),
        winner: round.winner.map(|job| shop.jobs[job].name()),
        value: round.value,
        stop: round.stop,
        bids: round.offers.iter().map(bid).collect(),
    };
    json::write_line(out, &record)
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
