//! The agent method of Babayan and He (2004): jobs bid for their place, and a power index names the winner.

mod coalition;
mod floor;
mod forecast;
mod games;
mod manager;
mod model;
mod placer;
mod request;
mod solver;
mod urgency;
#[cfg(test)]
mod worked_example;

pub use model::agent_model;

use crate::run::Found;
use crate::run::Watch;
use crate::shop::{Feature, Features};
use crate::{Options, Result, Shop};

pub(crate) fn run(shop: &Shop, options: &Options, watch: Watch) -> Result<Found> {
    let forecast = forecast::Forecast::new(shop, watch);
    let mut floor = floor::ShopFloor::new(shop, options, watch, &forecast)?;
    let mut games = games::Games::new(shop, &*options.rule, options.inner_game, watch.observer);
    let pool = floor.pool();
    let mut play = || games.play(&mut floor);
    // Playing inside the pool spares two thread wake-ups a round.
    let finished = match pool {
        Some(pool) => pool.install(play),
        None => play(),
    }?;
    let mut found = floor.finish();
    found.stats.rounds = games.rounds as u64;
    found.stats.rule = Some(options.rule.name().to_owned());
    if !finished {
        found.cut_short = watch.stop();
    }
    Ok(found)
}

/// The features that the agents honour.
pub(crate) const SUPPORTED: Features = Features::PLAIN.and(&[
    Feature::OtherObjective,
    Feature::Changeovers,
    Feature::UnequalMachines,
    Feature::Transport,
    Feature::Releases,
    Feature::TimeOff,
    Feature::StartedWork,
    Feature::PinnedMachines,
    Feature::ChangeoverTime,
]);
