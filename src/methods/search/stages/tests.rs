use super::plan::Plan;
use super::{SUPPORTED, moves};
use crate::methods::search::draw;
use crate::methods::search::samples::{Layout, random_shop};
use crate::random::Random;
use crate::{Feature, Schedule};

/// After any moves, kept or taken back, the plan's times are those that the builder gives its machines' queues.
#[test]
fn the_plan_has_the_builders_times() {
    let mut compared = 0;
    let mut with_precedence = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed, 0);
        let shop = random_shop(&mut random, SUPPORTED, Layout::Any);
        let mut ranks = vec![0; shop.jobs.len()];
        shop.precedence_order.iter().zip(0..).for_each(|(&job, rank)| ranks[job] = rank);
        let mut plan = Plan::new(&shop, draw::machine_choice(&mut random), |op| ranks[shop.ops[op].job], |_| None);
        for _ in 0..30 {
            moves::change_operations(&mut plan, &mut random);
            if plan.retime().is_some() && random.coin() {
                plan.keep();
            } else {
                plan.undo();
            }
            let claimed = Schedule::from_slots(&shop, plan.slots.clone());
            assert_eq!(Schedule::from_queues(&shop, &claimed.queues(&shop)), Some(claimed), "seed {seed}");
            compared += 1;
        }
        with_precedence += usize::from(shop.has(Feature::Precedence));
    }
    assert!(compared == 6000 && with_precedence > 20, "{compared} compared, {with_precedence} with `after`");
}
