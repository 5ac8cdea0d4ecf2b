use super::moves::Mover;
use super::sums::Softness;
use super::{SUPPORTED, Walk};
use crate::Schedule;
use crate::methods::search::samples::{Layout, random_schedule, random_shop};
use crate::methods::search::tables::Tables;
use crate::random::Random;
use crate::schedule::Queues;

/// Sweeps each sample at a `temperature`, and shows `visited` what all paths through a stage count for, before and
/// after its moves. Returns in how many sweeps the queues have changed.
fn sweep_samples(temperature: f64, visited: impl Fn(f64, f64)) -> usize {
    let mut changed = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed, 0);
        let shop = random_shop(&mut random, SUPPORTED, Layout::Any);
        let start = random_schedule(&shop, &mut random);
        let Some(tables) = Tables::new(&shop, start.score.makespan) else { continue };
        let mut queues = start.queues(&shop);
        let mut walk = Walk::new(&shop, &tables, &queues);
        let mut mover = Mover::new(&shop, &mut random);
        walk.network.softness = Softness::new(30.0);
        for _ in 0..5 {
            let makespan = walk.sweep(|network, queues| {
                let count = |queue: &super::Queue| network.softness.count_at(queue.paths(), 0);
                let before = queues.iter().map(count).sum();
                mover.anneal(network, queues, 30, temperature, &mut random);
                visited(before, queues.iter().map(count).sum());
            });
            let swept: Queues = walk.queues.iter().map(|queue| queue.ops.clone()).collect();
            let built = Schedule::from_queues(&shop, &swept).unwrap();
            assert_eq!(tables.grid.ticks(makespan), built.score.makespan, "seed {seed}");
            changed += usize::from(swept != queues);
            queues = swept;
        }
    }
    changed
}

#[test]
fn a_sweep_ends_with_the_builders_makespan() {
    assert!(sweep_samples(1.0, |_, _| ()) > 500);
}

#[test]
fn without_heat_no_move_lengthens_the_paths() {
    assert!(sweep_samples(0.0, |before, after| assert!(after <= before * 1.000_001, "{before} to {after}")) > 300);
}
