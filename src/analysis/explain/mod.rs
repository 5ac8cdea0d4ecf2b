//! Why a schedule is as it is: its bottleneck, the chain that sets its makespan, and what each job waits for.
//!
//! ```
//! use flowshop::explain::{Cause, Explanation};
//! use flowshop::{Method, NewJob, Options, Shop, Time, solve};
//!
//! let shop = Shop::builder("Saw").stage("saw", 1).job(NewJob::new("A", [2])).job(NewJob::new("B", [3])).build()?;
//! let outcome = solve(&shop, &Options::new(Method::Spt))?;
//! let parts = Explanation::new(&shop, outcome.schedule()).job("B")?;
//! assert_eq!((parts[0].cause(), parts[0].length()), (Cause::OtherJob, Time::from(2)));
//! # Ok::<(), flowshop::Error>(())
//! ```

mod chain;
mod holds;
mod loads;
mod part;
mod timeline;
mod waits;
mod what_if;

pub(crate) use loads::{PoolLoad, StageLoad};
pub(crate) use part::totals;
pub use part::{Cause, Part};
pub(crate) use timeline::{Timeline, pool_usages, turns_of};
pub use what_if::{WhatIf, one_more_machine};

use crate::wording::{quoted, suggestion};
use crate::{Error, Result, Schedule, Shop};

/// Answers questions about one schedule.
pub struct Explanation<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) loads: Vec<StageLoad>,
    pub(crate) pool_loads: Vec<PoolLoad>,
    /// Whether its words give lengths in days and hours, and not exactly in the shop's unit.
    pub(crate) rounds_lengths: bool,
}

impl<'a> Explanation<'a> {
    /// `schedule` must belong to `shop`.
    pub fn new(shop: &'a Shop, schedule: &'a Schedule) -> Self {
        let timeline = Timeline::new(schedule.shop(shop), schedule);
        Self { loads: timeline.loads(), pool_loads: timeline.pool_loads(), rounds_lengths: false, timeline }
    }

    /// For each stage, the share of its machines' working time until the makespan that work and changeovers fill.
    pub fn loads(&self) -> impl Iterator<Item = f64> {
        self.loads.iter().map(StageLoad::share)
    }

    /// For each pool, the share of its units' working time until the makespan in which they are taken.
    pub fn pool_loads(&self) -> impl Iterator<Item = f64> {
        self.pool_loads.iter().map(|load| load.share)
    }

    /// The first stage with the highest load, as an index into [`Shop::stages`]. `None` where there is no work.
    pub fn bottleneck(&self) -> Option<usize> {
        let busy = self.loads().enumerate().filter(|&(_, load)| load > 0.0);
        busy.min_by(|a, b| b.1.total_cmp(&a.1)).map(|(stage, _)| stage)
    }

    /// The chain that sets the makespan, from time 0 on. Its lengths add up to the makespan.
    pub fn chain(&self) -> Vec<Part> {
        self.timeline.chain()
    }

    /// What the named job does and waits for, from its release to its end. The lengths add up to its flow time.
    pub fn job(&self, name: &str) -> Result<Vec<Part>> {
        self.job_named(name).map(|job| self.timeline.history(job))
    }

    pub(crate) fn job_named(&self, name: &str) -> Result<usize> {
        let jobs = &self.timeline.shop.jobs;
        jobs.iter().position(|job| job.name == name).ok_or_else(|| {
            Error::input(format!("the shop has no job {}", quoted(name)))
                .with_help(suggestion(name, jobs.iter().map(|job| job.name.as_str())))
        })
    }
}
