//! The classic heuristics that the agents are compared with.

mod dispatch;
mod insertion;
mod mirror;
mod orders;
mod partition;

pub(crate) use insertion::neh_order;

use crate::run::{CutShort, Watch};
use crate::wording::counted;
use crate::{Error, Method, Result, Schedule, Shop};
use mirror::Mirror;
use partition::{FirstTwo, Last};
use std::cmp::Reverse;

/// The schedule of a comparator, and why it ended early if it did.
pub(crate) fn run(shop: &Shop, method: Method, seed: u64, watch: Watch) -> Result<(Schedule, Option<CutShort>)> {
    check_fit(shop, method)?;
    let mirror = Mirror::of(shop);
    let mut best = one_way(shop, method, seed, watch);
    if let Some(mirror) = mirror.filter(|_| !watch.stopped())
        && let Some(schedule) = mirror.turn_back(&one_way(&mirror.shop, method, seed, watch))
    {
        best.keep_better(schedule);
    }
    Ok((best, watch.stop()))
}

fn one_way(shop: &Shop, method: Method, seed: u64, watch: Watch) -> Schedule {
    let follow = |order: Vec<usize>| dispatch::follow(shop, &order);
    match method {
        Method::Spt => follow(orders::by_total_time(shop, |time| time)),
        Method::Lpt => follow(orders::by_total_time(shop, Reverse)),
        Method::Johnson => follow(orders::johnson_on_ends(shop, (shop.stages.len() - 1).max(1))),
        Method::Cds => {
            let mut best = follow(orders::johnson_on_ends(shop, 1));
            for width in (2..shop.stages.len()).take_while(|_| !watch.stopped()) {
                best.keep_better(follow(orders::johnson_on_ends(shop, width)));
            }
            best
        }
        Method::Sp1H1 => partition::schedule(shop, FirstTwo::LastBusyMachine, Last::Random(seed)),
        Method::Sp2H1 => partition::schedule(shop, FirstTwo::LastBusyMachine, Last::Jackson),
        Method::Sp2H2 => partition::schedule(shop, FirstTwo::Jackson, Last::Jackson),
        Method::TsCj => insertion::move_critical_jobs(shop, neh_order(&orders::surrogate(shop), watch), watch),
        Method::Neh | Method::Agents | Method::Search | Method::Exact => follow(neh_order(shop, watch)),
    }
}

fn check_fit(shop: &Shop, method: Method) -> Result<()> {
    let stages = counted(shop.stages.len(), "stage");
    let partitions = matches!(method, Method::Sp1H1 | Method::Sp2H1 | Method::Sp2H2);
    let misfit = if method == Method::Johnson && shop.stages.len() > 3 {
        format!("Johnson's rule is for up to 3 stages, and the shop has {stages}")
    } else if partitions && shop.stages.len() != 3 {
        format!("it is for 3 stages, and the shop has {stages}")
    } else if partitions && let Some(feature) = beyond_the_paper(shop) {
        format!("it is for identical machines, free jobs and the makespan, and the shop has {feature}")
    } else {
        return Ok(());
    };
    Err(Error::input(format!("the method {method} does not fit this shop: {misfit}"))
        .with_help("cds, neh, ts-cj, spt, lpt, agents and search take every shop"))
}

fn beyond_the_paper(shop: &Shop) -> Option<&'static str> {
    let any_stage = |test: fn(&crate::Stage) -> bool| shop.stages.iter().any(test);
    let features = [
        (shop.has_precedence(), "jobs that come `after` others"),
        (shop.objective != crate::Objective::Makespan, "another objective"),
        (any_stage(|stage| !stage.changeover.is_none()), "changeovers"),
        (any_stage(|stage| !stage.equal_times), "unequal machines"),
        (any_stage(|stage| stage.transport > 0), "transport times"),
        (shop.jobs.iter().any(|job| job.release > 0), "release times"),
        (shop.machines.iter().any(|machine| !machine.calendar.always_works()), "shifts or downtime"),
        (!is_plain_and_empty(shop), "work that has started"),
    ];
    features.into_iter().find(|(present, _)| *present).map(|(_, name)| name)
}

/// Whether the shop is plain, and no machine is still busy with an earlier plan.
fn is_plain_and_empty(shop: &Shop) -> bool {
    shop.is_plain() && shop.machines.iter().all(|machine| machine.initial.end == 0)
}
