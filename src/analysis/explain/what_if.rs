//! What one more machine, unit of a pool or place in a buffer would gain, found by solving again.

use super::Timeline;
use crate::run::{Quiet, Watch};
use crate::shop::Score;
use crate::shop::spec::{MachineSpec, ShopSpec, Work};
use crate::{
    ErrorKind, Method, News, Observer, Options, Progress, Result, Schedule, Shop, Time, Value, solve_observed,
};
use std::collections::HashSet;

/// A shop may have hundreds of tools, and each one that is tried takes time from the other searches.
const POOLS_TRIED: usize = 5;

/// What the same search reaches on the shop as it is, and with each addition in turn.
#[derive(Clone, Debug, PartialEq)]
pub struct WhatIf {
    measures_makespan: bool,
    unchanged: Value,
    enlarged: Vec<(Addition, Option<Value>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Addition {
    Machine { stage: usize },
    Unit { pool: usize },
    Place { stage: usize },
}

impl WhatIf {
    /// Whether the values are makespans in place of the shop's objective, since nothing is late.
    pub fn measures_makespan(&self) -> bool {
        self.measures_makespan
    }

    /// The stage at which one more machine gains most, as an index into [`Shop::stages`]. Of stages that gain the
    /// same, it is the one with the highest of `loads`. `None` where none gains anything.
    pub fn bottleneck(&self, loads: impl Iterator<Item = f64>) -> Option<usize> {
        let stages = self.gains().zip(loads).enumerate().filter(|(_, (gain, _))| *gain > Some(Value(0)));
        stages.min_by(|(_, a), (_, b)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1))).map(|(stage, _)| stage)
    }

    /// The objective that the search reaches with no new machine.
    pub fn unchanged(&self) -> Value {
        self.unchanged
    }

    /// For each stage, how much better it does with one more machine there.
    /// `None` where the time ran out first, or the shop would be over a limit.
    pub fn gains(&self) -> impl Iterator<Item = Option<Value>> {
        self.all_gains().filter(|(addition, _)| matches!(addition, Addition::Machine { .. })).map(|(_, gain)| gain)
    }

    /// The same for one more unit of the busiest pools that are ever full, each an index into [`Shop::pools`].
    pub fn pool_gains(&self) -> impl Iterator<Item = (usize, Option<Value>)> {
        self.all_gains().filter_map(|(addition, gain)| match addition {
            Addition::Unit { pool } => Some((pool, gain)),
            _ => None,
        })
    }

    /// The same for one more place after each stage that has a `buffer`, an index into [`Shop::stages`].
    pub fn buffer_gains(&self) -> impl Iterator<Item = (usize, Option<Value>)> {
        self.all_gains().filter_map(|(addition, gain)| match addition {
            Addition::Place { stage } => Some((stage, gain)),
            _ => None,
        })
    }

    fn all_gains(&self) -> impl Iterator<Item = (Addition, Option<Value>)> {
        // What is added may go unused, so a worse result is only the search's bad luck.
        let gain = |value: Value| Value((self.unchanged.0 - value.0).max(0));
        self.enlarged.iter().map(move |&(addition, value)| (addition, value.map(gain)))
    }
}

/// Searches from `schedule` on the unchanged shop, and again with a copy of each stage's busiest machine, one more unit
/// of each of the busiest pools, and one more place in each buffer. Every other rule of the shop stays.
///
/// Where nothing is late without them, their gains are measured in the makespan. Facts stay as they are.
///
/// The searches share the time limit of `options` equally, and take its iterations, seed and threads.
pub fn one_more_machine(
    shop: &Shop,
    schedule: &Schedule,
    options: &Options,
    observer: &dyn Observer,
) -> Result<WhatIf> {
    let shop = schedule.shop(shop);
    let options = options.clone().method(Method::Search);
    let operations: Vec<_> = schedule.operations(shop).collect();
    // The shop that a schedule with facts fits has its breakdowns already.
    let options = match schedule.history {
        Some(_) => options.replan_with(operations.into(), Time(shop.now), News::new()),
        None => options.start_from(operations),
    };
    let watch = Watch::new(observer, options.effective_time_limit());
    let timeline = Timeline::new(shop, schedule);
    let additions = additions(&timeline);
    let total = additions.len() + 1;
    let search = |shop: &Shop, done: usize| {
        observer.progress(Progress::Steps { done, total });
        let share = watch.remaining().map(|left| left / (total - done) as u32);
        let options = share.into_iter().fold(options.clone(), Options::time_limit);
        solve_observed(shop, &options, &Quiet(observer)).map(|outcome| outcome.schedule.score)
    };
    let rebuilt = schedule.history.is_some().then(|| Shop::build((*shop.spec).clone())).transpose()?;
    let unchanged = search(rebuilt.as_ref().unwrap_or(shop), 0)?;
    let measures_makespan = unchanged.value == Value(0) && shop.objective.needs_due_dates();
    let measure = |score: Score| if measures_makespan { Value::of_ticks(score.makespan) } else { score.value };
    let mut enlarged = Vec::new();
    for (addition, done) in additions.into_iter().zip(1..) {
        let value = match (!watch.stopped()).then(|| Shop::build(addition.applied_to(&timeline))) {
            Some(Ok(larger)) => Some(measure(search(&larger, done)?)).filter(|_| !observer.cancelled()),
            Some(Err(error)) if error.kind() != ErrorKind::Input => return Err(error),
            _ => None,
        };
        enlarged.push((addition, value));
    }
    Ok(WhatIf { measures_makespan, unchanged: measure(unchanged), enlarged })
}

fn additions(timeline: &Timeline) -> Vec<Addition> {
    let shop = timeline.shop;
    let loads = timeline.pool_loads();
    let is_ever_full = |&pool: &usize| loads[pool].peak >= i64::from(shop.pools[pool].size);
    let mut pools: Vec<usize> = (0..shop.pools.len()).filter(is_ever_full).collect();
    pools.sort_by(|&a, &b| loads[b].share.total_cmp(&loads[a].share));
    let machines = (0..shop.stages.len()).map(|stage| Addition::Machine { stage });
    let units = pools.into_iter().take(POOLS_TRIED).map(|pool| Addition::Unit { pool });
    // No job waits after the last stage.
    let with_buffer = (0..shop.stages.len() - 1).filter(|&stage| shop.stages[stage].buffer.is_some());
    machines.chain(units).chain(with_buffer.map(|stage| Addition::Place { stage })).collect()
}

impl Addition {
    fn applied_to(self, timeline: &Timeline) -> ShopSpec {
        let mut spec = (*timeline.shop.spec).clone();
        match self {
            Self::Machine { stage } => copy_busiest_machine(timeline, stage, &mut spec),
            Self::Unit { pool } => spec.pools[pool].size = spec.pools[pool].size.saturating_add(1),
            Self::Place { stage } => {
                spec.stages[stage].buffer = spec.stages[stage].buffer.map(|places| places.saturating_add(1));
            }
        }
        spec
    }
}

/// The copy has the speed, shifts, set-up and jobs of the busiest machine, but not its own downtime.
fn copy_busiest_machine(timeline: &Timeline, stage: usize, spec: &mut ShopSpec) {
    let machines = timeline.shop.stages[stage].machines.clone();
    let work = |machine: &usize| timeline.turns(*machine).map(|turn| timeline.work(turn[0])).sum::<i64>();
    let busiest = machines.clone().max_by_key(work).map_or(0, |machine| machine - machines.start);

    let existing = &mut spec.stages[stage].machines;
    let names: HashSet<&str> = existing.iter().map(|machine| machine.name.as_str()).collect();
    let name = (1..).map(|number| format!("new-{number}")).find(|name| !names.contains(name.as_str()));
    let mut copy = MachineSpec { name: name.unwrap_or_default(), ..existing[busiest].clone() };
    copy.hours.down.clear();
    existing.push(copy);
    for (_, work) in spec.jobs.iter_mut().flat_map(|job| &mut job.steps).filter(|step| step.0 == stage) {
        if let Work::Only(times) = work {
            let on_copy = times.iter().find(|entry| entry.0 == busiest).map(|entry| (machines.len(), entry.1));
            *times = times.iter().copied().chain(on_copy).collect();
        }
    }
}
