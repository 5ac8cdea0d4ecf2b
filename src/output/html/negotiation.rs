//! The agents' rounds in the report.

use crate::output::tables::Table;
use crate::output::{Report, trace};
use crate::run::{Game, Offer, Round};
use crate::wording::{counted, grouped};
use minijinja::{Value, context};
use std::cmp::Reverse;

const ROUNDS_SHOWN: usize = 500;
const BIDS_SHOWN: usize = 10;

impl Report<'_> {
    pub(super) fn negotiation(&self) -> Option<Value> {
        let rounds = &self.rounds[..self.rounds.len().min(ROUNDS_SHOWN)];
        let highest = rounds.iter().map(|round| round.value).max()?;
        let played = self.outcome.stats.rounds.max(self.rounds.len() as u64);
        let extent = if played > rounds.len() as u64 {
            format!("These are the first {} of {} rounds; a trace holds them all.", rounds.len(), grouped(played))
        } else {
            format!("It took {}.", counted(rounds.len(), "round"))
        };
        let rounds = rounds.iter().map(|round| {
            context! {
                number => round.number,
                game => round.game.name(),
                summary => trace::summary(self.shop, round),
                has_winner => round.winner.is_some(),
                height => format!("{:.1}", 100.0 * round.value.as_f64() / highest.as_f64().max(1e-9)),
                bids => super::table(self.bids(round)),
            }
        });
        Some(context! { extent, highest => highest.to_string(), rounds => rounds.collect::<Vec<_>>() })
    }

    /// The winner first, then the strongest.
    fn bids(&self, round: &Round) -> Table {
        let wins = |offer: &Offer| round.winner == Some(offer.bid.job);
        let mut offers: Vec<&Offer> = round.offers.iter().collect();
        offers.sort_by_key(|offer| Reverse((wins(offer), offer.competes, offer.index)));
        let rows = offers.iter().map(|&offer| {
            let bid = offer.bid;
            let mut row = vec![self.shop.jobs[bid.job].name.clone()];
            row.extend([bid.coalition, bid.joined, bid.alone, bid.shapley_value()].map(|value| value.to_string()));
            row.push(format!("{:.4}", offer.index.as_f64()));
            row.push(
                if wins(offer) {
                    "wins"
                } else if offer.competes {
                    ""
                } else {
                    "would not improve"
                }
                .to_owned(),
            );
            row
        });
        let header = match round.game {
            Game::Inner => &["agent", "v(S)", "v(S′)", "v({i})", "Shapley value", "index", ""],
            _ => &["agent", "v(S)", "v(S+j)", "v({j})", "Shapley value", "index", ""],
        };
        Table::new(header, &[1, 2, 3, 4, 5], rows, offers.len(), BIDS_SHOWN)
    }
}
