//! How far a partial order has got, as one number: a weighted mean of the working times at which the machines fall free.

use super::sketch::Sketch;
use super::timing::Floor;
use crate::methods::search::tables::Tables;
use crate::random::Random;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use std::ops::Range;

/// Each clock draws a factor for each stage's share, so that beams differ.
const SHARE_FACTORS: Range<f64> = 0.8..1.25;
/// The next job passes a stage in about this share of the mean time there.
const PASSING_SHARE: f32 = 0.75;

pub(super) struct Clock<'a> {
    tables: &'a Tables,
    /// The machines of each, and how soon a job passes it.
    stages: Vec<(Range<usize>, i32)>,
    /// By machine.
    pub weights: Vec<f32>,
    /// By break of the tables, how long its machine has been off before.
    off_before: Vec<i32>,
}

impl<'a> Clock<'a> {
    pub fn new(sketch: &Sketch<'a>, random: &mut Random) -> Self {
        let Sketch { shop, tables, .. } = *sketch;
        let shares: Vec<f32> =
            sketch.stages.iter().map(|stage| stage.share * random.spread(SHARE_FACTORS) as f32).collect();
        let all_shares: f32 = shares.iter().sum();
        let weight = |stage: usize| shares[stage] / all_shares / shop.stages[stage].machine_count() as f32;
        let passing_times =
            sketch.stages.iter().map(|stage| (PASSING_SHARE * stage.work / shop.jobs.len() as f32) as i32);
        let mut off_before = Vec::with_capacity(tables.breaks.len());
        for machine in 0..shop.machines.len() {
            off_before.push(0);
            off_before.extend(tables.breaks_of(machine).iter().scan(0, |off, (from, until)| {
                *off += until - from;
                Some(*off)
            }));
        }
        Self {
            tables,
            stages: shop.stages.iter().map(|stage| stage.machines.clone()).zip(passing_times).collect(),
            weights: shop.machines.iter().map(|machine| weight(machine.stage)).collect(),
            off_before,
        }
    }

    /// `passed` has for each machine a break that comes no later than any that matters in `floor`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, floor: &Floor, passed: &[u32]) -> f32x16<S> {
        let mut clock = f32x16::splat(simd, 0.0);
        // A machine that falls free before any job can reach it gains nothing by that.
        let mut reached = i32x16::splat(simd, 0);
        for (machines, lead) in &self.stages {
            let mut first_free = i32x16::splat(simd, i32::MAX);
            for machine in machines.clone() {
                let free = floor.machines[machine].free.load(simd).max(reached);
                first_free = first_free.min(free);
                clock += self.worked(free, passed[machine] as usize).to_float::<f32x16<S>>() * self.weights[machine];
            }
            reached = first_free + *lead;
        }
        clock
    }

    #[inline(always)]
    fn worked<S: Simd>(&self, time: i32x16<S>, passed: usize) -> i32x16<S> {
        if !self.tables.has_breaks() {
            return time;
        }
        let mut worked = time - self.off_before[passed];
        for &(from, until) in &self.tables.breaks[passed..] {
            if !time.simd_gt(from).any_true() {
                break;
            }
            worked -= (time.min(until) - from).max(0);
        }
        worked
    }

    /// For each machine, its first break that is not behind it in every lane of `floor`.
    pub fn find_passed_breaks(&self, floor: &Floor, passed: &mut Vec<u32>) {
        passed.clear();
        passed.extend(floor.machines.iter().enumerate().map(|(machine, lanes)| {
            let free = lanes.free.0.into_iter().min().unwrap_or(0);
            let behind = self.tables.breaks_of(machine).partition_point(|&(_, until)| until <= free);
            self.tables.machines[machine].first_break + behind as u32
        }));
    }
}
