//! Soewandi and Elmaghraby's shop partitioning, as reconstructed in `docs/comparators.md`: stages 1 and 2, then 3.

use super::dispatch::Floor;
use super::orders;
use crate::random::Random;
use crate::shop::Ticks;
use crate::{Schedule, Shop};

/// How stage 2 follows Johnson's order at stage 1.
pub(super) enum FirstTwo {
    /// H1.
    LastBusyMachine,
    /// H2.
    Jackson,
}

/// Which waiting job stage 3 takes.
pub(super) enum Last {
    /// SP1, with its seed.
    Random(u64),
    /// SP2.
    Jackson,
}

/// For a plain shop of three stages without `after`.
pub(super) fn schedule(shop: &Shop, first_two: FirstTwo, last: Last) -> Schedule {
    let order = orders::johnson(shop, 0..1, 1..2);
    let work_left = |op: usize| shop.ops[op..shop.job_of(op).ops.end].iter().map(|op| op.time).sum::<Ticks>();
    let mut floor = Floor::new(shop);
    floor.first_come(0, &order);
    match first_two {
        FirstTwo::LastBusyMachine => floor.last_busy_machine(1, &order),
        FirstTwo::Jackson => floor.by_priority(1, &order, work_left),
    }
    match last {
        Last::Random(seed) => {
            let mut random = Random::new(seed, 0);
            floor.by_priority(2, &order, |_| random.between(0, u64::MAX));
        }
        Last::Jackson => floor.by_priority(2, &order, work_left),
    }
    floor.finish()
}

/// The examples are worked one way only, which the public interface cannot show.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::NewJob;
    use std::collections::BTreeSet;

    /// On machines 1, 2, 1. The surrogate times are (1, 3), (1, 4), (2, 2) and (2, 1), so Johnson's order is A B C D,
    /// and stage 1 ends at 1, 2, 4 and 6.
    fn ends(first_two: FirstTwo, last: Last) -> Vec<Ticks> {
        let stages = Shop::builder("example").stage("a", 1).stage("b", 2).stage("c", 1);
        let jobs = [("A", [1, 6, 1]), ("B", [1, 8, 2]), ("C", [2, 4, 1]), ("D", [2, 2, 6])];
        let shop = jobs.into_iter().fold(stages, |shop, (name, times)| shop.job(NewJob::new(name, times)));
        schedule(&shop.build().unwrap(), first_two, last).job_ends.iter().map(|end| end / 1000).collect()
    }

    /// Backwards, D and B take one machine of stage 2 and C and A the other: A ends at 7, B at 10, C at 11, D at 12.
    /// Stage 3 runs A until 8 and B until 12, and then prefers the long D to C.
    #[test]
    fn sp2_h1_takes_the_longest_waiting_job() {
        assert_eq!(ends(FirstTwo::LastBusyMachine, Last::Jackson), [8, 12, 19, 18]);
    }

    /// As above until 12, where either of C and D may go first.
    #[test]
    fn sp1_h1_takes_any_waiting_job() {
        let seen: BTreeSet<_> = (0..20).map(|seed| ends(FirstTwo::LastBusyMachine, Last::Random(seed))).collect();
        assert_eq!(seen, BTreeSet::from([vec![8, 12, 13, 19], vec![8, 12, 19, 18]]));
    }

    /// When A leaves stage 2 at 7, D has 8 left to do and C only 5: D runs until 9, and C until 13.
    /// Stage 3 runs A until 8, D until 15, then the longer B, then C.
    #[test]
    fn sp2_h2_takes_the_most_work_left_at_both_stages() {
        assert_eq!(ends(FirstTwo::Jackson, Last::Jackson), [8, 17, 18, 15]);
    }
}
