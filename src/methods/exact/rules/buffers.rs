//! Buffers: a job keeps its machine until it leaves, and after the transport holds a place until its next start.

use super::cumulative::{self, Hold};
use crate::Shop;
use crate::methods::exact::frame::{Frame, Moment};

/// Gives a leave to each operation that can block its machine. It comes before the machines' rows, which use them.
pub(in crate::methods::exact) fn add_leaves(frame: &mut Frame) {
    let shop = frame.shop;
    for op in (0..shop.ops.len()).filter(|&op| shop.can_block(op)) {
        let earliest = shop.leave_not_before(op, frame.end(op).earliest);
        let in_time_for_the_next = frame.windows[op + 1].latest_start - shop.transport_after(op);
        // Where no time is left, the row `flow` has no solution.
        let latest = shop.pin(op).leave.unwrap_or(in_time_for_the_next).max(earliest);
        frame.leaves[op] = Some(frame.new_moment(format!("L_{}", frame.op_label(op)), earliest, latest));
    }
}

pub(super) fn add(frame: &mut Frame) {
    for (stage, places, ops) in buffers(frame.shop) {
        ops.iter().for_each(|&op| leave_after_the_end(frame, op));
        if places == 0 {
            ops.iter().for_each(|&op| go_straight_on(frame, op));
        } else {
            let holds: Vec<Hold> = ops.iter().map(|&op| place_of(frame, op)).collect();
            cumulative::limit(frame, &format!("buffer_{}", frame.stage_label(stage)), &holds, places, |_, _| false);
        }
    }
}

pub(super) fn rows_at_most(shop: &Shop) -> usize {
    let counted = buffers(shop).filter(|&(_, places, _)| places > 0);
    counted.map(|(_, places, ops)| cumulative::rows_at_most(&vec![1; ops.len()], places)).sum()
}

/// Each stage that has a buffer, its places, and the operations that another follows.
fn buffers(shop: &Shop) -> impl Iterator<Item = (usize, u32, Vec<usize>)> {
    shop.ops_by_stage().into_iter().enumerate().filter_map(|(stage, mut ops)| {
        ops.retain(|&op| shop.can_block(op));
        Some((stage, shop.stages[stage].buffer?, ops))
    })
}

fn leave_after_the_end(frame: &mut Frame, op: usize) {
    frame.model.require(format!("leave_{}", frame.op_label(op)), frame.leave(op).at.at_least(&frame.ends[op]));
}

fn go_straight_on(frame: &mut Frame, op: usize) {
    frame
        .model
        .require(format!("blocked_{}", frame.op_label(op)), arrival(frame, op).at.at_least(frame.starts[op + 1]));
}

fn place_of(frame: &Frame, op: usize) -> Hold {
    Hold { op, from: arrival(frame, op), until: frame.start(op + 1), units: 1, may_be_empty: true }
}

fn arrival(frame: &Frame, op: usize) -> Moment {
    frame.later_by(frame.leave(op), frame.shop.transport_after(op))
}
