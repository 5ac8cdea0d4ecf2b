//! What one more machine would gain, found by solving again.

use super::Timeline;
use crate::run::{Quiet, Watch};
use crate::shop::spec::{MachineSpec, Work};
use crate::{ErrorKind, Method, Observer, Options, Progress, Result, Schedule, Shop, Value, solve_observed};
use std::collections::HashSet;

/// What the same search reaches on the shop as it is, and with one more machine at each stage in turn.
#[derive(Clone, Debug, PartialEq)]
pub struct WhatIf {
    unchanged: Value,
    enlarged: Vec<Option<Value>>,
}

impl WhatIf {
    /// The objective that the search reaches with no new machine.
    pub fn unchanged(&self) -> Value {
        self.unchanged
    }

    /// For each stage, how much better it does with one more machine there.
    /// `None` where the time ran out first, or the shop would be over a limit.
    pub fn gains(&self) -> impl Iterator<Item = Option<Value>> {
        // A new machine may stand idle, so a worse result is only the search's bad luck.
        self.enlarged.iter().map(|value| value.map(|value| Value((self.unchanged.0 - value.0).max(0))))
    }
}

/// Searches from `schedule` on the unchanged shop, and again with a copy of each stage's busiest machine.
///
/// The searches share the time limit of `options` equally, and take its iterations, seed and threads.
pub fn one_more_machine(
    shop: &Shop,
    schedule: &Schedule,
    options: &Options,
    observer: &dyn Observer,
) -> Result<WhatIf> {
    let options = options.clone().method(Method::Search).start_from(schedule.operations(shop).collect());
    let watch = Watch::new(observer, options.effective_time_limit());
    let total = shop.stages.len() + 1;
    let search = |shop: &Shop, done: usize| {
        observer.progress(Progress::Steps { done, total });
        let share = watch.remaining().map(|left| left / (total - done) as u32);
        let options = share.into_iter().fold(options.clone(), Options::time_limit);
        solve_observed(shop, &options, &Quiet(observer)).map(|outcome| outcome.value())
    };
    let unchanged = search(shop, 0)?;
    let timeline = Timeline::new(shop, schedule);
    let enlarged = (0..shop.stages.len()).map(|stage| match (!watch.stopped()).then(|| enlarged(&timeline, stage)) {
        Some(Ok(larger)) => search(&larger, stage + 1).map(|value| Some(value).filter(|_| !observer.cancelled())),
        Some(Err(error)) if error.kind() != ErrorKind::Input => Err(error),
        _ => Ok(None),
    });
    Ok(WhatIf { unchanged, enlarged: enlarged.collect::<Result<_>>()? })
}

/// The copy has the speed, shifts, set-up and jobs of the busiest machine, but not its own downtime.
fn enlarged(timeline: &Timeline, stage: usize) -> Result<Shop> {
    let machines = timeline.shop.stages[stage].machines.clone();
    let work = |machine: &usize| timeline.queues[*machine].iter().map(|&op| timeline.work(op)).sum::<i64>();
    let busiest = machines.clone().max_by_key(work).map_or(0, |machine| machine - machines.start);

    let mut spec = (*timeline.shop.spec).clone();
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
    Shop::build(spec)
}
