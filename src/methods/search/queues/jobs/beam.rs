//! Beam search near a known good order: builds many orders job by job, in which no job strays far from its place in
//! that one, and keeps those with the best [`Outlook`]. A vector lane holds one partial order.

use super::level::{Level, Node, RING};
use super::outlook::Outlook;
use super::timing::{Floor, Timing};
use crate::Shop;
use crate::methods::search::ancestry::{self, Ancestry};
use crate::methods::search::budget::Budget;
use crate::methods::search::lane_cost::LaneCost;
use crate::methods::search::race::Runner;
use crate::methods::search::shortlist::Shortlist;
use crate::shop::Feature;
use crate::vectors::{LANES, LaneSet, LaneTimes, lanes_of};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;

/// A job may come so many places sooner than in the known order, and so many later. Together they fit a node's ring.
const MOST_AHEAD: usize = 20;
const MOST_BEHIND: usize = 36;
/// Machines count as the same in two orders if they fall free within about this share of a mean operation.
const SAME_TIME: f32 = 0.4;
/// With only this share of the jobs left, a beam goes on though its budget is spent.
const GRACE: f32 = 0.3;

/// Its step is the place in the known order of the job that joins a node.
type Link = ancestry::Link<u32>;

pub(super) struct Beam<'a, 'b> {
    shop: &'a Shop,
    cost: &'b LaneCost,
    timing: &'b mut Timing<'a>,
    outlook: Outlook<'b>,
    known: &'b [u32],
    /// So many of its jobs begin every order.
    kept: usize,
    /// By job, in the known order.
    places: Vec<usize>,
    level: Level,
    /// The parents that are in the lanes, and their children by one job.
    parents: Floor,
    children: Floor,
    passed_breaks: Vec<u32>,
}

impl<'a, 'b> Beam<'a, 'b> {
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        timing: &'b mut Timing<'a>,
        cost: &'b LaneCost,
        outlook: Outlook<'b>,
        known: &'b [u32],
        kept: usize,
    ) -> Self {
        let shop = timing.shop;
        let mut places = vec![0; known.len()];
        known.iter().enumerate().for_each(|(place, &job)| places[job as usize] = place);
        let mut floor = timing.empty_floor();
        for &job in &known[..kept] {
            timing.run_job(simd, &mut floor, job as usize, LaneSet::MAX, None);
        }
        floor.changeovers = LaneTimes::all(0);
        let end = |place: usize| timing.job_ends[known[place] as usize].0[0];
        let taken = (kept.saturating_sub(MOST_BEHIND)..kept).fold(0, |taken, place| taken | 1 << (place % RING));
        let root = Node { cost: 0.0, makespan: (0..kept).map(end).max().unwrap_or(0), taken };
        let mut level = Level::of(root, &floor, shop.has(Feature::Precedence));
        if shop.has(Feature::Precedence) {
            (0..kept).for_each(|place| level.note_end(0, place, end(place)));
        }
        let (parents, children) = (floor.clone(), floor);
        Self { shop, cost, timing, outlook, known, kept, places, level, parents, children, passed_breaks: Vec::new() }
    }

    /// The best order that it finds, as wide as `budget` allows with a candidate for each node. `None` where it is
    /// stopped.
    #[inline(always)]
    pub fn run<S: Simd>(mut self, simd: S, budget: Budget, runner: &mut Runner) -> Option<Vec<u32>> {
        let depths = self.kept..self.known.len();
        let widest = ancestry::widest(depths.len(), self.level.row_length).max(LANES);
        let ignored_bits = (SAME_TIME * self.cost.scale).max(1.0).log2().round() as u32;
        let mut importance_left: f32 = depths.clone().map(|depth| self.outlook.importance(depth)).sum();
        let mut countdown = budget.begin();
        let mut ancestry = Ancestry::new();
        for depth in depths.clone() {
            if countdown.is_overdrawn() && (depths.end - depth) as f32 > GRACE * depths.len() as f32 {
                // A level is in the order of the guide.
                return self.completed(&ancestry, (0..self.level.nodes.len()).map(|rank| rank as f32));
            }
            let importance = self.outlook.importance(depth);
            let share = importance / importance_left.max(importance);
            importance_left -= importance;
            let width = ((share * countdown.candidates_left() as f32) as usize).clamp(LANES, widest);
            let mut shortlist = Shortlist::for_width(width);
            // Parents that hold the same jobs can go on with the same ones, which fills the lanes.
            let mut parents: Vec<u32> = (0..self.level.nodes.len() as u32).collect();
            let first = self.window(depth).start as u32;
            parents.sort_unstable_by_key(|&node| {
                (self.level.nodes[node as usize].taken.rotate_right(first).reverse_bits(), node)
            });
            for parents in parents.chunks(LANES) {
                runner.proceed(parents.len() as u64).then_some(())?;
                self.expand(simd, parents, depth, &mut shortlist);
            }
            let links: Vec<Link> = shortlist.best_first().collect();
            let children = self.build(simd, &links, depth);
            let chosen = self.level.take_best(&children, width, ignored_bits);
            ancestry.add_level(chosen.into_iter().map(|child| links[child]).collect());
            countdown.count(parents.len() as u64);
        }
        let makespan_rate = self.cost.finish_rate();
        self.completed(&ancestry, self.level.nodes.iter().map(|node| node.cost + makespan_rate * node.makespan as f32))
    }

    /// The places whose jobs may come as the next after `depth` others. All before them are taken.
    fn window(&self, depth: usize) -> Range<usize> {
        depth.saturating_sub(MOST_BEHIND)..(depth + MOST_AHEAD + 1).min(self.known.len())
    }

    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S, parents: &[u32], depth: usize, shortlist: &mut Shortlist<Link>) {
        let window = self.window(depth);
        let costs = self.load(simd, parents);
        let mut waiting = [0; RING];
        for (lane, &parent) in parents.iter().enumerate() {
            let open = !self.level.nodes[parent as usize].taken.rotate_right(window.start as u32);
            for (offset, lanes) in waiting[..window.len()].iter_mut().enumerate() {
                *lanes |= ((open >> offset) as LaneSet & 1) << lane;
            }
        }
        let overdue = if depth >= MOST_BEHIND { waiting[0] } else { 0 };
        for (offset, place) in window.clone().enumerate() {
            let mut lanes = if offset == 0 { waiting[0] } else { waiting[offset] & !overdue };
            for &before in &self.shop.jobs[self.known[place] as usize].after {
                lanes &= !self.places[before].checked_sub(window.start).map_or(0, |offset| waiting[offset]);
            }
            if lanes == 0 {
                continue;
            }
            let own = self.run_job(simd, parents, place, &window);
            let waited = std::mem::take(&mut waiting[offset]);
            let rest = self.outlook.cost(simd, (&self.children, &self.passed_breaks), depth, window.clone(), &waiting);
            waiting[offset] = waited;
            let guides = costs + own + rest;
            for lane in lanes_of(guides.simd_lt(shortlist.threshold).to_bitmask() as LaneSet & lanes) {
                shortlist.offer(guides[lane], Link { parent: parents[lane], step: place as u32 });
            }
        }
    }

    /// Puts `parents` in the lanes, and returns their costs. The last fills the lanes that are left over.
    #[inline(always)]
    fn load<S: Simd>(&mut self, simd: S, parents: &[u32]) -> f32x16<S> {
        let mut costs = [0.0; LANES];
        for (lane, cost) in costs.iter_mut().enumerate() {
            let parent = parents[lane.min(parents.len() - 1)] as usize;
            self.parents.read_row(lane, self.level.row(parent));
            *cost = self.level.nodes[parent].cost;
        }
        self.outlook.clock().find_passed_breaks(&self.parents, &mut self.passed_breaks);
        self.parents.near_breaks.copy_from_slice(&self.passed_breaks);
        f32x16::load_array(simd, costs)
    }

    /// Runs the job at `place` behind the loaded `parents`, and returns what that costs.
    #[inline(always)]
    fn run_job<S: Simd>(&mut self, simd: S, parents: &[u32], place: usize, window: &Range<usize>) -> f32x16<S> {
        let job = self.known[place] as usize;
        for &before in &self.shop.jobs[job].after {
            let ends = &mut self.timing.job_ends[before];
            if self.places[before] + RING >= window.end {
                self.level.read_ends(parents, self.places[before], ends);
            } else {
                // A job that has left the ring is taken to be long done. The order is timed again in the end.
                *ends = LaneTimes::all(0);
            }
        }
        self.children.copy_from(&self.parents);
        self.timing.run_job(simd, &mut self.children, job, LaneSet::MAX, None);
        let changeovers: f32x16<S> = self.children.changeovers.load(simd).to_float();
        self.cost.jobs[job].of_ends(self.timing.job_ends[job].load(simd)) + changeovers * self.cost.changeovers
    }

    /// The nodes that `links` lead to.
    #[inline(always)]
    fn build<S: Simd>(&mut self, simd: S, links: &[Link], depth: usize) -> Level {
        let window = self.window(depth);
        let mut built = self.level.blank(links.len());
        let mut by_job: Vec<usize> = (0..links.len()).collect();
        by_job.sort_by_key(|&child| links[child].step);
        let mut parents = Vec::with_capacity(LANES);
        for children in
            by_job.chunk_by(|&child, &other| links[child].step == links[other].step).flat_map(|same| same.chunks(LANES))
        {
            let place = links[children[0]].step as usize;
            parents.clear();
            parents.extend(children.iter().map(|&child| links[child].parent));
            let costs = self.load(simd, &parents) + self.run_job(simd, &parents, place, &window);
            for (lane, (&child, &parent)) in children.iter().zip(&parents).enumerate() {
                let end = self.timing.job_ends[self.known[place] as usize].0[lane];
                if self.shop.has(Feature::Precedence) {
                    built.row_mut(child).copy_from_slice(self.level.row(parent as usize));
                    built.note_end(child, place, end);
                }
                self.children.write_row(lane, built.row_mut(child));
                let Node { makespan, taken, .. } = self.level.nodes[parent as usize];
                // The place that comes into the window next takes over a bit of the ring.
                let taken = (taken | 1 << (place % RING)) & !(1 << (window.end % RING));
                built.nodes[child] = Node { cost: costs[lane], makespan: makespan.max(end), taken };
            }
        }
        built
    }

    /// The order of the node that has the lowest of `costs`, with any jobs that it lacks behind it as they are known.
    fn completed(&self, ancestry: &Ancestry<u32>, costs: impl Iterator<Item = f32>) -> Option<Vec<u32>> {
        let mut places: Vec<u32> = ancestry.back_from_cheapest(costs)?.chain((0..self.kept as u32).rev()).collect();
        places.reverse();
        let mut is_taken = vec![false; self.known.len()];
        places.iter().for_each(|&place| is_taken[place as usize] = true);
        let lacking = self.known.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken).map(|(&job, _)| job);
        Some(places.iter().map(|&place| self.known[place as usize]).chain(lacking).collect())
    }
}
