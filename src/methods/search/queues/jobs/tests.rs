use super::Ordered;
use super::beam::Beam;
use super::clock::Clock;
use super::curve::progress_along;
use super::draft::{Draft, Revision};
use super::forecast::Forecast;
use super::outlook::{Outlook, Survey};
use super::sketch::Sketch;
use super::timing::Timing;
use super::walk::Walk;
use crate::methods::search::batches::BatchWalk;
use crate::methods::search::budget::Budget;
use crate::methods::search::cost::Cost;
use crate::methods::search::draw;
use crate::methods::search::lane_cost::LaneCost;
use crate::methods::search::queues::Queues;
use crate::methods::search::queues::tests::over_samples;
use crate::methods::search::race::{Race, Runner};
use crate::methods::search::samples::{hold_to_builder, random_order};
use crate::methods::search::tables::Tables;
use crate::random::Random;
use crate::run::Watch;
use crate::vectors::vectorized;
use crate::{Schedule, Shop};
use std::fmt::Write;

const AMPLE: u64 = 1_000_000;

fn with_runner(shop: &Shop, start: &Schedule, random: &Random, work: impl Fn(&mut Random, &mut Runner) + Sync) {
    let race = Race::new(shop, start, Default::default(), Watch::new(&(), None));
    race.run(&mut [random.clone()], |_, random, runner| work(random, runner));
}

/// Every job comes once and behind those that it comes after, and the first so many are `kept` as `known`.
fn assert_is_revision(shop: &Shop, found: &[u32], known: &[u32], kept: usize) {
    let place = |job: usize| found.iter().position(|&other| other as usize == job).unwrap();
    assert_eq!(found.len(), shop.jobs.len());
    assert_eq!(found[..kept], known[..kept]);
    for (index, job) in shop.jobs.iter().enumerate() {
        let own = place(index);
        assert!(job.after.iter().all(|&before| place(before) < own), "{found:?}");
    }
}

/// So many jobs on one machine, with one `release`, and times and weights all over.
fn one_machine(jobs: usize, release: u64, random: &mut Random) -> Shop {
    let mut text = "objective: total-flow-time\nstages: [{name: saw, machines: 1}]\njobs:\n".to_owned();
    for job in 0..jobs {
        let (time, weight) = (random.within(1..100), random.within(1..10));
        writeln!(text, "  - {{name: J{job}, times: [{time}], weight: {weight}, release: {release}}}").unwrap();
    }
    Shop::from_yaml(&text).unwrap()
}

fn schedule_of(shop: &Shop, order: &[u32]) -> Schedule {
    Schedule::from_job_order(shop, &order.iter().map(|&job| job as usize).collect::<Vec<_>>()).unwrap()
}

#[test]
fn orders_of_jobs_have_the_builders_cost() {
    over_samples(|kernel, cost, _, random| {
        let Queues { shop, tables, columns, level } = kernel;
        let choice = draw::machine_choice(random);
        let timing = || Timing::new(shop, tables, columns, choice);
        let order = random_order(shop, random);
        vectorized!(*level, simd => {
            let build = |walk: &mut Walk| Ordered::new(simd, &mut timing(), walk.steps().to_vec()).unwrap().schedule;
            let mut timing = timing();
            let walk = Walk::new(simd, &mut timing, cost, order);
            walk.map_or(0, |mut walk| hold_to_builder(simd, (shop, tables.grid), &mut walk, build, random))
        })
    });
}

#[test]
fn a_beam_gives_an_order_that_keeps_its_front_even_when_it_runs_out_of_candidates() {
    over_samples(|kernel, cost, start, random| {
        let Queues { shop, tables, columns, level } = kernel;
        let known = random_order(shop, random);
        let sketch = Sketch::new(shop, tables, &cost);
        with_runner(shop, start, random, |random, runner| {
            let mut timing = Timing::new(shop, tables, columns, draw::machine_choice(random));
            let forecast = Forecast::new(&sketch, &known, start, random);
            let kept = random.below(known.len());
            let budget = Budget::counted(random.pick(&[0, 10, 500]));
            let found = vectorized!(*level, simd => {
                let survey = Survey::new(simd, &mut timing, Clock::new(&sketch, random), &known);
                let outlook = Outlook::new(&forecast, survey, &known, random);
                Beam::new(simd, &mut timing, &cost, outlook, &known, kept).run(simd, budget, runner)
            });
            assert_is_revision(shop, &found.unwrap(), &known, kept);
        });
        shop.jobs.len()
    });
}

#[test]
fn a_draft_gives_an_order_that_keeps_its_front_and_that_the_forecast_likes_no_less() {
    over_samples(|kernel, cost, start, random| {
        let Queues { shop, tables, .. } = kernel;
        let known = random_order(shop, random);
        let sketch = Sketch::new(shop, tables, &cost);
        with_runner(shop, start, random, |random, runner| {
            let forecast = Forecast::new(&sketch, &known, start, random);
            let revision = Revision { kept: random.below(known.len()), toll: 0.0, sweeps: 3 };
            let found = Draft::revised(&forecast, &known, revision, Budget::counted(AMPLE), random, runner);
            assert_is_revision(shop, &found, &known, revision.kept);
            let cost_of = |order: &[u32]| -> f32 {
                let places = order.iter().zip(progress_along(&sketch, order));
                places.map(|(&job, progress)| forecast.cost(job, progress)).sum()
            };
            assert!(cost_of(&found) <= 1.001 * cost_of(&known), "{known:?} became {found:?}");
        });
        shop.jobs.len()
    });
}

/// Smith (1956): on one machine, the order of time over weight has the least weighted flow time.
#[test]
fn on_one_machine_a_draft_comes_near_the_optimum_and_a_high_toll_keeps_it_from_moving() {
    for seed in 0..5 {
        let mut random = Random::new(seed, 0);
        let shop = one_machine(200, seed * 100_000, &mut random);
        let known = random_order(&shop, &mut random);
        let start = schedule_of(&shop, &known);
        let ratio = |job: u32| shop.ops[job as usize].time as f64 / shop.jobs[job as usize].weight as f64;
        let mut by_ratio = known.clone();
        by_ratio.sort_by(|&job, &other| ratio(job).total_cmp(&ratio(other)));
        let above_optimum =
            |order: &[u32]| schedule_of(&shop, order).value().as_f64() / schedule_of(&shop, &by_ratio).value().as_f64();
        assert!(above_optimum(&known) > 1.4);
        let tables = Tables::new(&shop, start.score.makespan).unwrap();
        let cost = LaneCost::new(&shop, &Cost::new(&shop, false), tables.grid);
        let sketch = Sketch::new(&shop, &tables, &cost);
        with_runner(&shop, &start, &random, |random, runner| {
            let forecast = Forecast::new(&sketch, &known, &start, random);
            let mut revised = |toll: f32| {
                let revision = Revision { kept: 0, toll, sweeps: 10 };
                Draft::revised(&forecast, &known, revision, Budget::counted(AMPLE), random, runner)
            };
            let reached = above_optimum(&revised(0.0));
            assert!(reached < 1.01, "{reached}");
            assert_eq!(revised(1e6), known);
        });
    }
}
