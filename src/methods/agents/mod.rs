//! The agent method of Babayan and He (2004): jobs bid for their place, and a power index names the winner.

mod bidding;
mod closed_form;
mod coalition;
mod export;
mod floor;
mod forecast;
mod games;
mod manager;
mod model;
mod placer;
mod priority;
mod request;
mod retiming;
mod solver;
mod urgency;
#[cfg(test)]
mod worked_example;

pub use export::agent_model;

use crate::run::Found;
use crate::run::Watch;
use crate::shop::{Feature, Features};
use crate::{Options, Result, Shop};

pub(crate) fn run(shop: &Shop, options: &Options, watch: Watch) -> Result<Found> {
    let forecast = forecast::Forecast::new(shop, watch);
    let placer = placer::Placer::new(shop, options, watch, &forecast)?;
    let mut bidding = bidding::Bidding::new(shop, placer, watch, &forecast);
    let threads = bidding.start_threads(options.thread_count());
    let mut floor = floor::ShopFloor::new(shop, bidding);
    let mut games = games::Games::new(shop, &*options.rule, options.inner_game, watch.observer);
    let mut play = || games.play(&mut floor);
    // Playing inside the thread pool spares two thread wake-ups a round.
    let finished = match threads {
        Some(threads) => threads.install(play),
        None => play(),
    }?;
    let mut found = floor.finish()?;
    found.stats.rounds = games.rounds as u64;
    found.stats.rule = Some(options.rule.name().to_owned());
    if !finished {
        found.cut_short = watch.stop();
    }
    Ok(found)
}

/// The features that the agents honour.
pub(crate) const SUPPORTED: Features = Features::QUEUES.and(&[
    Feature::SameOrder,
    Feature::Blocking,
    Feature::MaxWait,
    Feature::Pools,
    Feature::Deadlines,
    Feature::PinnedStarts,
]);
