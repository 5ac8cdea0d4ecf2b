//! `same_order`: at every stage, no job starts before one of a lower rank.

use super::Step;
use super::builder::{Hold, Refusal};
use crate::shop::{Feature, Shop, Ticks};

#[derive(Clone, Copy)]
struct Started {
    op: usize,
    rank: u32,
    start: Ticks,
    /// Of this one and all that were placed at the stage before it. Steps mostly come in order of rank, so these
    /// end a look back at once.
    highest_rank: u32,
    latest_start: Ticks,
}

/// For each stage, its operations in the order that they were placed. Empty in a shop without the rule.
#[derive(Clone)]
pub(super) struct StartOrder(Vec<Vec<Started>>);

impl StartOrder {
    pub fn new(shop: &Shop) -> Self {
        Self(vec![Vec::new(); if shop.has(Feature::SameOrder) { shop.stages.len() } else { 0 }])
    }

    #[inline]
    fn latest_first(&self, shop: &Shop, op: usize) -> impl Iterator<Item = &Started> {
        self.0.get(shop.ops[op].stage).map_or(&[][..], Vec::as_slice).iter().rev()
    }

    /// The latest start of a job that ranks before that of `step`.
    #[inline]
    pub fn not_before(&self, shop: &Shop, step: &Step) -> Ticks {
        let mut latest = 0;
        for other in self.latest_first(shop, step.op) {
            if other.highest_rank < step.rank {
                return other.latest_start.max(latest);
            }
            if other.rank < step.rank {
                latest = latest.max(other.start);
            }
        }
        latest
    }

    /// Delays a job that ranks behind that of `step`, and starts before it.
    #[inline]
    pub fn check(&self, shop: &Shop, step: &Step, start: Ticks) -> Result<(), Refusal> {
        let may_rank_behind = self.latest_first(shop, step.op).take_while(|other| other.highest_rank > step.rank);
        match may_rank_behind.filter(|other| other.rank > step.rank && other.start < start).last() {
            Some(too_soon) => Err(Refusal::Delay(too_soon.op, Hold { start, ..Hold::default() })),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn record(&mut self, shop: &Shop, step: &Step, start: Ticks) {
        if let Some(started) = self.0.get_mut(shop.ops[step.op].stage).filter(|_| shop.binds_order(step.op)) {
            let highest_rank = started.last().map_or(step.rank, |last| last.highest_rank.max(step.rank));
            let latest_start = started.last().map_or(start, |last| last.latest_start.max(start));
            started.push(Started { op: step.op, rank: step.rank, start, highest_rank, latest_start });
        }
    }

    #[inline]
    pub fn undo(&mut self, shop: &Shop, op: usize) {
        if let Some(started) = self.0.get_mut(shop.ops[op].stage).filter(|_| shop.binds_order(op)) {
            started.pop();
        }
    }
}
