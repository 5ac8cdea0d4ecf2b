//! One cooling of a job order. Each step tries a batch of moves, and takes the best once luck is allowed for.

use super::moves::{BATCH, Batch, Entry, MovePool};
use super::{Lanes, Outcomes, scalar, vector};
use crate::methods::search::race::Runner;
use crate::random::Random;
use crate::shop::{Score, Ticks};

/// The cost is the mean of the last ends, and this much of the makespan.
const MAKESPAN_WEIGHT: f64 = 0.15;
/// The first temperature with one machine a stage, in mean times of an operation.
const HEAT: f64 = 0.1;
/// The last temperature, as a share of the first.
const COOLING: f64 = 0.15;
/// With fewer batches a job than this, a cooling starts colder: it could not repair what the heat breaks.
const THOROUGH_BATCHES: f64 = 100.0;
/// Turning round costs what the order has gained at its end. A leg has so many batches a job to win that back.
const LEG_BATCHES: u64 = 10;
const MOST_LEGS: u64 = 40;
const BATCHES_A_TEMPERATURE: u64 = 64;

pub(super) struct Walk<'a> {
    lanes: &'a Lanes<'a>,
    entry: Entry,
    cost: f64,
    /// With its makespan and last ends.
    best: Option<((u64, u64), Entry)>,
    batches: u64,
    done: u64,
    heat: f64,
    moves: MovePool<'a>,
    scalar: scalar::Decoder,
    vector: Option<vector::Decoder>,
}

impl<'a> Walk<'a> {
    pub fn new(lanes: &'a Lanes<'a>, entry: Entry, batches: u64, random: &mut Random) -> Self {
        let line = &lanes.lines[0];
        let thoroughness = (batches as f64 / (THOROUGH_BATCHES * line.jobs as f64)).min(1.0).sqrt();
        // The more machines share a move's effect, the smaller it is.
        let machines = line.stages.iter().map(|stage| stage.machines as f64).sum::<f64>() / line.stages.len() as f64;
        Self {
            lanes,
            moves: MovePool::new(line, !entry.delays.is_empty(), random),
            entry,
            cost: f64::INFINITY,
            best: None,
            batches,
            done: 0,
            heat: HEAT * line.mean_time * thoroughness / machines.powf(0.75),
            scalar: scalar::Decoder::new(line),
            vector: lanes.vectors.then(|| vector::Decoder::new(line)).flatten(),
        }
    }

    /// The best order met.
    pub fn go(mut self, random: &mut Random, runner: &mut Runner) -> Option<Entry> {
        // Delays do not carry over into the mirror image.
        let most_legs = if self.entry.delays.is_empty() { MOST_LEGS } else { 1 };
        let legs = (self.batches / (LEG_BATCHES * self.entry.order.len() as u64)).clamp(1, most_legs);
        for leg in 1.. {
            self.go_until(self.batches * leg / legs, random, runner);
            if runner.halted() || self.done == self.batches {
                break;
            }
            self.turn_round();
        }
        self.best.map(|(_, entry)| entry)
    }

    fn go_until(&mut self, until: u64, random: &mut Random, runner: &mut Runner) {
        let (line, granule) = (self.lanes.line(&self.entry), self.lanes.shop.granule);
        let (mut outcomes, mut temperature) = (Outcomes::default(), self.temperature());
        while self.done < until && runner.proceed(BATCH as u64) {
            self.done += 1;
            if self.done.is_multiple_of(BATCHES_A_TEMPERATURE) {
                temperature = self.temperature();
            }
            let (batch, luck) = self.moves.next(random);
            match &mut self.vector {
                Some(vector) => vector.try_batch(line, &self.entry, batch, &mut outcomes),
                None => self.scalar.try_batch(line, &self.entry, batch, &mut outcomes),
            }
            if let Some(makespan) = keep_best(&mut self.best, &self.entry, batch, &outcomes) {
                let score = Score::of_makespan(makespan as Ticks * granule);
                runner.show(score);
                if score <= runner.goal() {
                    self.done = self.batches;
                }
            }
            let (lane, cost) = choose(&outcomes, line.last_ends(), temperature, luck);
            if cost - temperature * luck[lane] <= self.cost {
                self.cost = cost;
                batch.apply(lane, &mut self.entry);
            }
        }
    }

    fn temperature(&self) -> f64 {
        self.heat * COOLING.powf(self.done as f64 / self.batches as f64)
    }

    /// Goes on in the mirror image, where the jobs that left last enter first.
    fn turn_round(&mut self) {
        let line = self.lanes.line(&self.entry);
        let mut ends = vec![0; line.jobs];
        self.scalar.decode(line, &self.entry.order, &[], |_, job, _, end| ends[job] = end);
        self.entry.order.sort_by_key(|&job| std::cmp::Reverse(ends[job as usize]));
        self.entry.mirrored = !self.entry.mirrored;
        self.cost = f64::INFINITY;
    }
}

/// The lane whose cost less its luck is lowest, and that cost.
#[inline]
fn choose(outcomes: &Outcomes, last_ends: usize, temperature: f64, luck: &[f64]) -> (usize, f64) {
    let share = 1.0 / last_ends as f64;
    let cost = |lane: usize| {
        outcomes.makespans[lane] as i64 as f64 * MAKESPAN_WEIGHT + outcomes.last_ends[lane] as i64 as f64 * share
    };
    let (mut chosen, mut lowest) = (0, f64::INFINITY);
    for (lane, luck) in luck.iter().enumerate() {
        let lucky_cost = cost(lane) - temperature * luck;
        (chosen, lowest) = std::hint::select_unpredictable(lucky_cost < lowest, (lane, lucky_cost), (chosen, lowest));
    }
    (chosen, cost(chosen))
}

/// Notes the batch's best outcome if it is the best yet, and then returns its makespan.
#[inline]
fn keep_best(best: &mut Option<((u64, u64), Entry)>, entry: &Entry, batch: &Batch, outcomes: &Outcomes) -> Option<u64> {
    let to_beat = best.as_ref().map_or((u64::MAX, 0), |best| best.0);
    if outcomes.makespans.iter().all(|&makespan| makespan > to_beat.0) {
        return None;
    }
    let (outcome, lane) = (0..BATCH).map(|lane| ((outcomes.makespans[lane], outcomes.last_ends[lane]), lane)).min()?;
    if outcome >= to_beat {
        return None;
    }
    let kept = best.get_or_insert_with(|| (outcome, entry.clone()));
    kept.0 = outcome;
    kept.1.copy_from(entry);
    batch.apply(lane, &mut kept.1);
    Some(outcome.0)
}
