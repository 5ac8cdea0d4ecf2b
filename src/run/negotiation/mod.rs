//! What a caller may choose about the agents' negotiation, and what it gets to see of it.

mod round;
mod rule;
mod settings;

pub use round::{Game, InnerStop, Offer, Round};
pub use rule::{Bid, Index, NamedRule, Rule};
pub use settings::{InnerGame, InnerStart, Placement};
