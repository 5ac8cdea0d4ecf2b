//! The rules of the line in a random shop. Any change to the draws here changes what a seed gives.

use super::features::{fits_every_shift, name_families};
use super::whole;
use crate::random::Random;
use crate::shop::spec::{ChangeoverSpec, Hours, PoolSpec, ShopSpec, StageSpec, Work};
use crate::shop::{Need, ONE, Objective, Term, Terms};
use crate::wording::named_enum;

/// In minutes. A wait this long lets a job sit out the break between a plant's two shifts.
const SHIFT_BREAK: u64 = 30;
const BATCH: i64 = 4;
const LARGEST_SIZE: u64 = 2;
const MOST_PLACES: u64 = 3;
const MOST_TOOLS: usize = 10;

named_enum! {
    /// A rule of the line that a [`Design`](super::Design) can have.
    pub enum Rule as "rule" {
        /// One order of the jobs at every stage.
        SameOrder = "same-order",
        /// One to three places after each stage.
        Buffer = "buffer",
        /// No place after any stage. Together with [`Rule::Buffer`], after every third.
        Blocking = "blocking",
        /// A longest wait after every second stage, and in a plant after every fourth.
        MaxWait = "max-wait",
        /// No wait after any stage.
        NoWait = "no-wait",
        /// A setup at each stage, and one job in ten with its own at one.
        Setup = "setup",
        /// A changeover of its own on the first machine of each stage.
        MachineChangeover = "machine-changeover",
        /// Operators for half the machines of every second stage, and tools that jobs share at the first.
        Pools = "pools",
        /// A late stage that runs batches of 4, and jobs of size 1 or 2.
        Batch = "batch",
        /// Deadlines that can all be kept, for up to one job in ten.
        FinishBy = "finish-by",
        /// Pins that can all be kept, for half as many.
        Pin = "pin",
        /// An objective of several terms.
        WeightedObjective = "weighted-objective",
    }
}

impl Rule {
    /// The most that one shop can have: all but [`Rule::NoWait`].
    pub const TOGETHER: &'static [Self] = &[
        Self::SameOrder,
        Self::Buffer,
        Self::Blocking,
        Self::MaxWait,
        Self::Setup,
        Self::MachineChangeover,
        Self::Pools,
        Self::Batch,
        Self::FinishBy,
        Self::Pin,
        Self::WeightedObjective,
    ];
}

/// Adds all of `rules` but deadlines and pins, which need the finished shop. `longest` is the longest time drawn.
pub(super) fn add(spec: &mut ShopSpec, rules: &[Rule], longest: u64, random_for: impl Fn(Rule) -> Random) {
    let longest_setup = 1 + longest / 10;
    let has_shifts = spec.hours.shifts.is_some();
    if has_shifts && !rules.is_empty() && !fits_every_shift(longest, longest_setup) {
        spec.stages.iter_mut().for_each(|stage| stage.resumable = true);
    }
    for &rule in rules {
        let random = &mut random_for(rule);
        match rule {
            Rule::SameOrder => spec.same_order = true,
            Rule::Buffer => {
                followed_stages(spec).for_each(|stage| stage.buffer = Some(random.between(1, MOST_PLACES) as u32));
            }
            Rule::Blocking => {
                let every = if rules.contains(&Rule::Buffer) { 3 } else { 1 };
                followed_stages(spec).skip(every / 2).step_by(every).for_each(|stage| stage.buffer = Some(0));
            }
            Rule::MaxWait if has_shifts => limit_waits_in_shifts(spec, longest, random),
            Rule::MaxWait => {
                followed_stages(spec)
                    .step_by(2)
                    .for_each(|stage| stage.max_wait = Some(whole(random, 1, 1 + longest / 2)));
            }
            Rule::NoWait => followed_stages(spec).for_each(|stage| stage.max_wait = Some(0)),
            Rule::Setup => add_setups(spec, longest_setup, random),
            Rule::MachineChangeover => add_machine_changeovers(spec, longest, random),
            Rule::Pools => add_pools(spec, random),
            Rule::Batch => add_batches(spec, random),
            Rule::WeightedObjective => weigh_objective(spec),
            Rule::FinishBy | Rule::Pin => {}
        }
    }
}

/// All but the last, after which no job waits.
fn followed_stages(spec: &mut ShopSpec) -> impl Iterator<Item = &mut StageSpec> {
    let followed = spec.stages.len() - 1;
    spec.stages.iter_mut().take(followed)
}

/// Limits only waits that a job alone can always keep. They follow stages that can pause, and so end at any time.
/// No job skips the stage after one, so that two limits never bind the same operation.
fn limit_waits_in_shifts(spec: &mut ShopSpec, longest: u64, random: &mut Random) {
    const EVERY: usize = 4;
    for stage in (0..spec.stages.len() - 1).step_by(EVERY) {
        spec.stages[stage].max_wait = Some(whole(random, SHIFT_BREAK + longest, SHIFT_BREAK + 2 * longest));
        for job in spec.jobs.iter_mut().filter(|job| job.work_at(stage).is_some() && job.work_at(stage + 1).is_none()) {
            let place = job.steps.partition_point(|step| step.0 <= stage);
            job.steps.insert(place, (stage + 1, Work::Anywhere(whole(random, 1, longest.max(1)))));
        }
    }
}

fn add_setups(spec: &mut ShopSpec, longest_setup: u64, random: &mut Random) {
    for stage in &mut spec.stages {
        stage.setup = whole(random, 1, longest_setup);
    }
    for job in spec.jobs.iter_mut().filter(|job| !job.steps.is_empty()) {
        if random.below(10) == 0 {
            let stage = job.steps[random.below(job.steps.len())].0;
            job.visit_mut(stage).setup = Some(whole(random, 0, longest_setup));
        }
    }
}

fn add_machine_changeovers(spec: &mut ShopSpec, longest: u64, random: &mut Random) {
    if spec.jobs.iter().any(|job| job.family.is_none()) {
        name_families(spec, random);
    }
    for stage in &mut spec.stages {
        stage.machines[0].changeover = Some(ChangeoverSpec::BetweenFamilies(whole(random, 1, 1 + longest / 2)));
    }
}

fn add_pools(spec: &mut ShopSpec, random: &mut Random) {
    const OPERATORS: usize = 0;
    let pool = |name: String, size: usize| PoolSpec { origin: 0, name, size: size as u32, hours: Hours::default() };
    let first_attended = usize::from(spec.stages.len() > 1);
    let mut machines = 0;
    for stage in spec.stages.iter_mut().skip(first_attended).step_by(2) {
        stage.needs.push(Need { pool: OPERATORS, units: 1 });
        machines += stage.machines.len();
    }
    spec.pools.push(pool("operators".to_owned(), machines.div_ceil(2)));
    let tools = spec.stages[0].machines.len().min(MOST_TOOLS);
    spec.pools.extend((1..=tools).map(|number| pool(format!("tool-{number}"), 1)));
    for job in spec.jobs.iter_mut().filter(|job| job.work_at(0).is_some()) {
        if random.below(2) == 0 {
            job.visit_mut(0).needs.push(Need { pool: OPERATORS + 1 + random.below(tools), units: 1 });
        }
    }
}

/// The stage is one of even index, so that it needs no operators.
fn add_batches(spec: &mut ShopSpec, random: &mut Random) {
    let stage = (spec.stages.len() - 1) / 2 * 2;
    spec.stages[stage].batch = Some(BATCH * ONE);
    for job in &mut spec.jobs {
        job.size = random.between(1, LARGEST_SIZE) as i64 * ONE;
    }
}

fn weigh_objective(spec: &mut ShopSpec) {
    const LEADING_WEIGHT: i64 = 10;
    let has_due_dates = spec.jobs.iter().any(|job| job.due.is_some());
    let has_changeovers = spec.jobs.iter().any(|job| job.family.is_some());
    let (leading, second) = if has_due_dates {
        (Objective::TotalTardiness, Objective::Makespan)
    } else {
        (Objective::Makespan, Objective::TotalFlowTime)
    };
    let mut terms =
        vec![Term { objective: leading, weight: LEADING_WEIGHT * ONE }, Term { objective: second, weight: ONE }];
    terms.extend(has_changeovers.then_some(Term { objective: Objective::ChangeoverTime, weight: ONE }));
    spec.objective = Terms::weighted(terms).expect("the terms differ, and have weights");
}
