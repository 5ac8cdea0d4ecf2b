//! The time-indexed model, for identical machines: no machine is chosen, and no M is needed.

use super::check_size;
use super::frame::Frame;
use crate::error::{Setting, message};
use crate::mip::{ExactModel, Linear, Var, label};
use crate::shop::{Feature, Features};
use crate::{Error, Result, Shop};
use std::ops::Range;

/// Up to this mean time of an operation, in granules, it proves more than the disjunctive model.
const SHORT_TIMES: f64 = 20.0;
const MOST_BINARIES: i64 = 50_000;

/// Its own rows know only starts and fixed times. The rules that speak of nothing more come on top, as they are.
const SUPPORTED: Features = Features::PLAIN.and(&[
    Feature::OtherObjective,
    Feature::WeightedObjective,
    Feature::ChangeoverTime,
    Feature::Transport,
    Feature::Releases,
    Feature::SameOrder,
    Feature::MaxWait,
    Feature::Pools,
    Feature::Deadlines,
    Feature::PinnedStarts,
]);

/// The features with which it was measured to pay.
const PAYS_WITH: Features = Features::PLAIN.and(&[Feature::Transport, Feature::Releases]);

pub(super) fn check_fit(shop: &Shop) -> Result<()> {
    let cause = match shop.features.beyond(SUPPORTED) {
        _ if !shop.stages.iter().all(|stage| stage.has_identical_machines()) => {
            "the time-indexed model needs identical machines with no changeovers or time off".to_owned()
        }
        Some(feature) => {
            format!("the time-indexed model does not fit this shop: the shop has {}", feature.description())
        }
        None => return Ok(()),
    };
    Err(Error::input(cause).with_help(message!["use ", Setting::ExactModel.to(ExactModel::Disjunctive)]))
}

pub(super) fn pays(frame: &Frame) -> bool {
    let ops = &frame.shop.ops;
    frame.shop.fits(PAYS_WITH)
        && binaries(frame) <= MOST_BINARIES
        && ops.iter().map(|op| frame.steps(op.time)).sum::<f64>() <= SHORT_TIMES * ops.len() as f64
}

/// The points in time by which `op` may or may not have started.
fn undecided(frame: &Frame, op: usize) -> Range<i64> {
    let window = frame.windows[op];
    window.earliest_start / frame.shop.granule..window.latest_start / frame.shop.granule
}

fn binaries(frame: &Frame) -> i64 {
    (0..frame.shop.ops.len())
        .map(|op| undecided(frame, op))
        .fold(0, |sum, points| sum.saturating_add(points.end - points.start))
}

/// For each operation, its undecided points and a binary for each.
struct Started(Vec<(Range<i64>, Vec<Var>)>);

impl Started {
    /// 1 where `op` has started by `time`.
    fn by(&self, op: usize, time: i64) -> Linear {
        match &self.0[op] {
            (points, _) if time < points.start => 0.0.into(),
            (points, binaries) => {
                binaries.get((time - points.start) as usize).map_or(1.0.into(), |&binary| binary.into())
            }
        }
    }
}

pub(super) fn add(frame: &mut Frame) -> Result<()> {
    check_size((binaries(frame) as usize).saturating_mul(2))?;
    let started = Started((0..frame.shop.ops.len()).map(|op| stays_started(frame, op)).collect());
    stages_in_order(frame, &started);
    capacity(frame, &started);
    Ok(())
}

/// Once started, an operation stays so; its start is the first point at which it is.
fn stays_started(frame: &mut Frame, op: usize) -> (Range<i64>, Vec<Var>) {
    let (points, name) = (undecided(frame, op), frame.op_label(op));
    let binaries: Vec<Var> = points.clone().map(|time| frame.model.binary(format!("w_{name}_{time}"))).collect();
    for (pair, time) in binaries.windows(2).zip(points.clone()) {
        frame.model.require(format!("stays_{name}_{time}"), Linear::from(pair[0]).at_most(pair[1]));
    }
    frame.model.require(
        format!("start_{name}"),
        (Linear::sum(binaries.iter().copied()) + frame.starts[op]).equals(points.end as f64),
    );
    (points, binaries)
}

/// The order of a job's operations, point by point, which is much tighter than the one row on their starts.
fn stages_in_order(frame: &mut Frame, started: &Started) {
    let shop = frame.shop;
    for op in shop.jobs.iter().flat_map(|job| job.ops.clone().skip(1)) {
        let lag = (shop.ops[op - 1].time + shop.transport_after(op - 1)) / shop.granule;
        for time in undecided(frame, op) {
            frame.model.require(
                format!("flow_{}_{time}", frame.op_label(op)),
                started.by(op, time).at_most(started.by(op - 1, time - lag)),
            );
        }
    }
}

/// At no time does a stage run more operations than it has machines. It is enough to look where one may start.
fn capacity(frame: &mut Frame, started: &Started) {
    let (shop, relaxation) = (frame.shop, frame.relaxation);
    for (index, (stage, ops)) in shop.stages.iter().zip(&relaxation.by_stage).enumerate() {
        let mut times: Vec<i64> =
            ops.iter().map(|&op| undecided(frame, op)).flat_map(|points| points.start..=points.end).collect();
        times.sort_unstable();
        times.dedup();
        for time in times {
            let running =
                ops.iter().map(|&op| started.by(op, time) - started.by(op, time - shop.ops[op].time / shop.granule));
            let row = Linear::sum(running).at_most(stage.machine_count() as f64);
            frame.model.require(format!("capacity_{}_{time}", label(index, &stage.name)), row);
        }
    }
}
