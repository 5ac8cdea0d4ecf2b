//! One order of the jobs on its way through a cooling.
//!
//! All lanes run through the current order together. A job that a lane has moved is left out of that lane at its old
//! place, and run in that lane alone at its new one.

use super::timing::{Floor, Timing};
use crate::Shop;
use crate::methods::search::batches::BatchWalk;
use crate::methods::search::exchange::{Exchange, Exchanges};
use crate::methods::search::lane_cost::{Changes, LaneCost, LaneTally};
use crate::methods::search::queues::totals::LaneTotals;
use crate::methods::search::tables::Tables;
use crate::random::Random;
use crate::shop::{Feature, Score};
use crate::vectors::{LANES, LaneSet, lanes_of};
use fearless_simd::prelude::*;

const ALL_LANES: LaneSet = LaneSet::MAX;

/// What the batch does at one place of the order.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// The lanes that take the job here away.
    leaving: LaneSet,
    /// The lanes that put their second block in front of it, and those that put their first.
    advancing: LaneSet,
    postponing: LaneSet,
}

pub(super) struct Walk<'a, 'b> {
    shop: &'a Shop,
    tables: &'a Tables,
    cost: LaneCost,
    exchanges: Exchanges,
    timing: &'b mut Timing<'a>,
    order: Vec<u32>,
    current_ends: Vec<i32>,
    /// The first place that moves may touch.
    cut: usize,
    empty_floor: Floor,
    floor_at_cut: Floor,
    floor: Floor,
    moves: [Exchange; LANES],
    marks: Vec<Mark>,
    /// The jobs from the cut on as they are run, each with its lanes.
    tape: Vec<(u32, LaneSet)>,
    totals: LaneTotals,
}

impl<'a, 'b> Walk<'a, 'b> {
    /// `None` where `order` ends beyond the tables' horizon.
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, timing: &'b mut Timing<'a>, cost: LaneCost, order: Vec<u32>) -> Option<Self> {
        let Timing { shop, tables, .. } = *timing;
        let floor = timing.empty_floor();
        let mut walk = Self {
            shop,
            tables,
            cost,
            exchanges: Exchanges::new(shop.has(Feature::Changeovers)),
            timing,
            current_ends: vec![0; order.len()],
            cut: 0,
            empty_floor: floor.clone(),
            floor_at_cut: floor.clone(),
            floor,
            moves: [Exchange::default(); LANES],
            marks: vec![Mark::default(); order.len() + 1],
            tape: order.iter().map(|&job| (job, ALL_LANES)).collect(),
            totals: LaneTotals::default(),
            order,
        };
        walk.run_tape(simd, 0);
        walk.rate(simd);
        walk.settle(simd, Some(0));
        (walk.totals.within(tables.horizon) != 0).then_some(walk)
    }

    /// The cut sweeps through the order again and again. Returns how many jobs it has passed.
    fn move_cut(&mut self) -> usize {
        if self.cut + 2 < self.order.len() {
            self.cut += 1;
            return 1;
        }
        self.cut = 0;
        self.floor_at_cut.copy_from(&self.empty_floor);
        0
    }

    /// Returns the lanes that have one.
    #[inline(never)]
    fn draw_moves(&mut self, random: &mut Random) -> LaneSet {
        let mut drawn = 0;
        for lane in 0..LANES {
            let exchange = self.exchanges.draw(self.order.len(), self.cut, random);
            if self.shop.has(Feature::Precedence) && !exchange.respects_precedence(self.shop, &self.order) {
                continue;
            }
            self.moves[lane] = exchange;
            for place in exchange.first().chain(exchange.second()) {
                self.marks[place].leaving |= 1 << lane;
            }
            self.marks[exchange.first_start].advancing |= 1 << lane;
            self.marks[exchange.second_end].postponing |= 1 << lane;
            drawn |= 1 << lane;
        }
        drawn
    }

    /// It begins with the jobs that the cut has just `passed`.
    #[inline(never)]
    fn write_tape(&mut self, passed: usize) {
        self.tape.clear();
        for place in self.cut - passed..=self.order.len() {
            let mark = std::mem::take(&mut self.marks[place]);
            for lane in lanes_of(mark.advancing) {
                self.tape.extend(self.order[self.moves[lane].second()].iter().map(|&job| (job, 1 << lane)));
            }
            for lane in lanes_of(mark.postponing) {
                self.tape.extend(self.order[self.moves[lane].first()].iter().map(|&job| (job, 1 << lane)));
            }
            self.tape.extend(self.order.get(place).map(|&job| (job, !mark.leaving)));
        }
    }

    #[inline(always)]
    fn run_tape<S: Simd>(&mut self, simd: S, passed: usize) {
        self.floor.copy_from(&self.floor_at_cut);
        for (index, &(job, lanes)) in self.tape.iter().enumerate() {
            self.timing.run_job(simd, &mut self.floor, job as usize, lanes, None);
            if index + 1 == passed {
                self.floor_at_cut.copy_from(&self.floor);
            }
        }
    }

    #[inline(always)]
    fn rate<S: Simd>(&mut self, simd: S) -> Changes {
        let mut tally = LaneTally::new(simd);
        for ((job, &old_end), ends) in self.cost.jobs.iter().zip(&self.current_ends).zip(&self.timing.job_ends) {
            tally.add(job, old_end, ends.load(simd));
        }
        let last_machines = &self.floor.machines[self.shop.stages[self.shop.stages.len() - 1].machines.clone()];
        self.totals.rate(&self.cost, tally, last_machines.iter().map(|machine| &machine.free), self.floor.changeovers)
    }
}

impl BatchWalk for Walk<'_, '_> {
    type Step = u32;

    #[inline(always)]
    fn try_batch<S: Simd>(&mut self, simd: S, random: &mut Random) -> (Changes, LaneSet) {
        let passed = self.move_cut();
        let drawn = self.draw_moves(random);
        self.write_tape(passed);
        self.run_tape(simd, passed);
        (self.rate(simd), drawn & self.totals.within(self.tables.horizon))
    }

    fn settle<S: Simd>(&mut self, _: S, chosen: Option<usize>) {
        let Some(lane) = chosen else { return };
        self.moves[lane].apply(&mut self.order);
        for &job in &self.order[self.cut..] {
            self.current_ends[job as usize] = self.timing.job_ends[job as usize].0[lane % LANES];
        }
        self.totals.keep(lane);
    }

    fn score(&self) -> Score {
        self.totals.score(self.shop, self.tables.grid, self.current_ends.iter().copied())
    }

    fn steps(&self) -> &[u32] {
        &self.order
    }
}
