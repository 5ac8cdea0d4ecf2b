//! Lower bounds that need no solver. `models/bounds.md` has the argument for each.

mod capacity;
mod energetic;
mod neighbours;
mod relaxation;
mod stage;
mod subsets;
mod sums;

pub(crate) use energetic::narrowed_windows;
pub(crate) use relaxation::Relaxation;
pub(crate) use stage::StageBound;

use crate::shop::{Objective, Score, Shop, Ticks, Time, Value, divide_up};

/// The classic stage bound on the makespan: the longest job, or a stage's work with its smallest heads and tails.
pub fn stage_bound(shop: &Shop) -> Time {
    let mut bound = StageBound::new(shop);
    (0..shop.jobs.len()).for_each(|job| bound.add(shop, job));
    Time(bound.value(shop))
}

/// The best bound on the shop's objective that is known without a solver.
pub fn lower_bound(shop: &Shop) -> Value {
    bounds(shop).value
}

/// No schedule has a smaller objective, and none a smaller makespan.
pub(crate) fn bounds(shop: &Shop) -> Score {
    let relaxation = Relaxation::new(shop);
    let unhindered = Score::of_ends(shop, &relaxation.job_ends);
    let mut makespan = unhindered.makespan.max(stage_bound(shop).0);
    for stage in 0..shop.stages.len() {
        let tasks = relaxation.tasks(shop, stage, |job| Some(relaxation.after_job[job]));
        makespan = makespan
            .max(subsets::bound(&tasks, shop.stages[stage].machine_count()))
            .max(neighbours::bound(shop, &relaxation, stage))
            .max(capacity::bound(shop, &relaxation.by_stage[stage], &tasks));
    }
    let makespan = energetic::raise(shop, &relaxation, round_up(makespan, shop.granule));
    let value = match shop.objective.name() {
        Objective::Makespan => Value::of_ticks(makespan),
        _ => unhindered.value.max(sums::bound(shop, &relaxation)),
    };
    Score { overrun: 0, value: Value(divide_up(value.0, shop.value_granule()) * shop.value_granule()), makespan }
}

fn round_up(time: Ticks, granule: Ticks) -> Ticks {
    divide_up(time.into(), granule.into()) as Ticks * granule
}

/// The least `count` of the numbers added, in order, and their sum.
#[derive(Clone, Default)]
struct Smallest {
    count: usize,
    numbers: Vec<Ticks>,
    sum: i128,
}

impl Smallest {
    fn new(count: usize) -> Self {
        Self { count, ..Self::default() }
    }

    fn of(count: usize, numbers: impl IntoIterator<Item = Ticks>) -> Self {
        let mut smallest = Self::new(count);
        numbers.into_iter().for_each(|number| smallest.add(number));
        smallest
    }

    #[inline]
    fn add(&mut self, number: Ticks) {
        if self.numbers.len() == self.count {
            match self.numbers.pop_if(|largest| *largest > number) {
                Some(largest) => self.sum -= i128::from(largest),
                None => return,
            }
        }
        self.numbers.insert(self.numbers.partition_point(|&other| other <= number), number);
        self.sum += i128::from(number);
    }
}
