//! The rules of the line, one file each. They speak of starts, ends and leaves, so any formulation can take them.

pub(super) mod batches;
pub(super) mod buffers;
pub(super) mod changeovers;
mod cumulative;
mod jobs;
mod pools;
mod same_order;

use super::frame::Frame;
use crate::Shop;

/// Adds the rules that do not depend on the machines taken. Those that do are batches and changeovers.
pub(super) fn add(frame: &mut Frame) {
    jobs::add(frame);
    buffers::add(frame);
    pools::add(frame);
    same_order::add(frame);
}

pub(super) fn rows_at_most(shop: &Shop) -> usize {
    buffers::rows_at_most(shop) + pools::rows_at_most(shop) + same_order::rows_at_most(shop)
}
