//! Improves an order in passes. Each learns a forecast from the best order so far, drafts a new order by it, and lets a
//! beam fit the draft's jobs together.

use super::Ordered;
use super::beam::Beam;
use super::clock::Clock;
use super::draft::{Draft, Revision};
use super::forecast::Forecast;
use super::outlook::{Outlook, Survey};
use super::sketch::Sketch;
use super::timing::Timing;
use crate::methods::search::budget::Budget;
use crate::methods::search::lane_cost::LaneCost;
use crate::methods::search::race::Runner;
use crate::random::Random;
use fearless_simd::Simd;
use std::ops::Range;

/// Several beams, each with its own guide, gain more than one wide one, as long as each is this wide.
const USEFUL_WIDTH: u64 = 48;
const MOST_PASSES: u64 = 16;
/// A draft may take this share of its pass.
const FOR_DRAFT: f64 = 0.4;
/// The first pass moves any job that gains.
const FREE: Revision = Revision { kept: 0, toll: 0.0, sweeps: 5 };
/// The others move only those that gain one of these tolls.
const TOLLS: Range<f64> = 0.03..0.25;
const CAUTIOUS_SWEEPS: usize = 2;
/// Half of them keep up to this share of the order, so that a good front is not gambled away.
const MOST_KEPT: f64 = 0.7;

/// Goes on from `best` for as long as `budget` allows.
#[inline(always)]
pub(super) fn improve<S: Simd>(
    simd: S,
    timing: &mut Timing,
    cost: &LaneCost,
    best: &mut Ordered,
    budget: Budget,
    random: &mut Random,
    runner: &mut Runner,
) {
    let sketch = Sketch::new(timing.shop, timing.tables, cost);
    let jobs = best.order.len();
    let passes = (budget.candidates / jobs as u64 / USEFUL_WIDTH).clamp(1, MOST_PASSES);
    let revisions = draw_revisions(jobs, passes as usize, random);
    let mut places_left: usize = revisions.iter().map(|revision| jobs - revision.kept).sum();
    let mut countdown = budget.begin();
    for (pass, revision) in revisions.into_iter().enumerate() {
        let places = jobs - revision.kept;
        let for_pass = countdown.rest().part(places as f64 / places_left as f64);
        places_left -= places;
        // The start shows how fast the shop can run. Its order, which no beam has fitted yet, does not.
        let learns_from_start = pass == 0 && runner.start().score < best.schedule.score;
        let model = if learns_from_start { runner.start() } else { &best.schedule };
        let forecast = Forecast::new(&sketch, &best.order, model, random);
        let Some(order) = revise(simd, timing, &forecast, (&best.order, revision), for_pass, random, runner) else {
            return;
        };
        if let Some(found) = Ordered::new(simd, timing, order)
            && found.schedule.score < best.schedule.score
        {
            runner.offer(&found.schedule);
            *best = found;
        }
        countdown.count(for_pass.candidates);
    }
}

/// One pass. `None` where it is stopped.
#[inline(always)]
fn revise<S: Simd>(
    simd: S,
    timing: &mut Timing,
    forecast: &Forecast,
    (order, revision): (&[u32], Revision),
    budget: Budget,
    random: &mut Random,
    runner: &mut Runner,
) -> Option<Vec<u32>> {
    let mut countdown = budget.begin();
    let tried_before = runner.tried();
    // A forecast adds up what the jobs cost, which says nothing of the makespan.
    let draft = if timing.shop.objective.is_makespan() {
        order.to_vec()
    } else {
        Draft::revised(forecast, order, revision, budget.part(FOR_DRAFT), random, runner)
    };
    let survey = Survey::new(simd, timing, Clock::new(forecast.sketch, random), order);
    let outlook = Outlook::new(forecast, survey, &draft, random);
    let beam = Beam::new(simd, timing, forecast.sketch.cost, outlook, &draft, revision.kept);
    countdown.count(runner.tried() - tried_before);
    beam.run(simd, countdown.rest(), runner)
}

/// Together they cover about as many places as so many whole `passes`.
fn draw_revisions(jobs: usize, passes: usize, random: &mut Random) -> Vec<Revision> {
    let mut revisions = vec![FREE];
    let mut places = jobs;
    while places < passes * jobs {
        let kept = if random.coin() { (random.fraction() * MOST_KEPT * jobs as f64) as usize } else { 0 };
        revisions.push(Revision { kept, toll: random.spread(TOLLS) as f32, sweeps: CAUTIOUS_SWEEPS });
        places += jobs - kept;
    }
    revisions
}
