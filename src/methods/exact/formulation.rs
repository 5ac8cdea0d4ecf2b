//! Puts a model together from a formulation and the rules.

use super::frame::Frame;
use super::objective::{self, Charges};
use super::windows::{Caps, Windows};
use super::{check_fit, disjunctive, horizon, rules, time_indexed};
use crate::bound::Relaxation;
use crate::mip::{ExactModel, Model};
use crate::shop::Value;
use crate::{Result, Schedule, Shop, Time};

/// Adds every row but the objective's. The frame must have its makespan.
pub(super) fn add_rows(frame: &mut Frame, formulation: ExactModel) -> Result<()> {
    rules::buffers::add_leaves(frame);
    if formulation == ExactModel::TimeIndexed {
        time_indexed::add(frame)?;
    } else {
        disjunctive::add(frame)?;
    }
    rules::add(frame);
    Ok(())
}

/// The whole problem as a MIP whose optimum is the shop's, in the shop's unit. It needs no outside bound or start.
/// Where the shop has no schedule, the model has no solution.
pub fn full_model(shop: &Shop, formulation: ExactModel) -> Result<Model> {
    check_fit(shop, formulation)?;
    let formulation = if formulation == ExactModel::Auto { ExactModel::Disjunctive } else { formulation };
    let relaxation = Relaxation::new(shop);
    let quick = Schedule::from_job_order(shop, &shop.precedence_order).ok().filter(|quick| quick.score.overrun == 0);
    let caps = Caps::as_good_as(shop, quick.map(|quick| quick.score))?;
    let windows = match Windows::new(shop, &relaxation, caps, None) {
        Some(windows) => windows,
        None => Windows::loose(shop, &relaxation, horizon::of(shop)?),
    };
    let mut frame = Frame::new(shop, &relaxation, windows);
    frame.add_makespan(0, shop.objective.is_makespan());
    add_rows(&mut frame, formulation)?;
    if shop.objective.is_makespan() {
        objective::minimise_makespan(&mut frame);
        frame.model.scale_objective(Value::of_ticks(shop.granule).as_f64());
    } else {
        Charges::add(&mut frame, caps.value).minimise_in_the_shops_unit(&mut frame);
    }
    let mut model = frame.model;
    model.note(format!("The whole shop, {formulation}: minimise {}.", shop.objective));
    model.note(format!("Times count in steps of {}. The objective is in the shop's unit.", Time(shop.granule)));
    Ok(model)
}
