//! Beam search: builds many orders job by job, and keeps at each depth those that a guide likes best.

mod both_ends;
mod forwards;

pub(super) use both_ends::BothEnds;
pub(super) use forwards::Forwards;

use super::line::Line;
use crate::methods::search::ancestry::{self, Ancestry};
use crate::methods::search::budget::Budget;
use crate::methods::search::race::Runner;
use crate::methods::search::shortlist::Shortlist;
use crate::random::Random;
use crate::vectors::{LANES, LaneSet, LaneTimes};
use fearless_simd::Simd;
use std::collections::HashSet;

type Link = ancestry::Link<Step>;

/// A way to extend partial orders and to judge them.
pub(super) trait Branching {
    /// What it knows of a partial order, beside a row of times.
    type Node: Copy;

    /// The empty order.
    fn root(&self) -> (Self::Node, Vec<i32>);

    /// Offers the steps by which `parent` can go on.
    fn expand<S: Simd>(&mut self, simd: S, parent: Parent<Self::Node>, children: &mut Shortlist<Link>);

    /// The child of `node` by `step`. Turns `times` from the parent's into the child's.
    fn extend(&self, node: Self::Node, times: &mut [i32], step: Step) -> Self::Node;

    /// Of a whole order.
    fn cost(&self, node: Self::Node, times: &[i32]) -> f32;
}

/// A job joins an order at its front part's end, or at its back part's beginning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub job: u16,
    pub at_back: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Parent<'a, Node> {
    index: u32,
    node: Node,
    times: &'a [i32],
    /// For each group of jobs, those that it lacks.
    open: &'a [LaneSet],
    /// The share of the jobs that its children hold.
    progress: f32,
}

/// The partial orders of one depth.
struct Level<Node> {
    nodes: Vec<Node>,
    /// Each stands for the sets of jobs in a node's two parts.
    keys: Vec<u64>,
    times: Vec<i32>,
    open: Vec<LaneSet>,
}

pub(super) struct Beam<B: Branching> {
    branching: B,
    jobs: usize,
    groups: usize,
    row_length: usize,
    /// For each job: in the front part, in the back part, and as the last that joined.
    job_keys: Vec<[u64; 3]>,
    level: Level<B::Node>,
}

impl<B: Branching> Beam<B> {
    pub fn new(branching: B, jobs: usize, random: &mut Random) -> Self {
        let (root, times) = branching.root();
        let groups = jobs.div_ceil(LANES);
        let mut open = vec![0; groups];
        (0..jobs).for_each(|job| open[job / LANES] |= 1 << (job % LANES));
        Self {
            branching,
            jobs,
            groups,
            row_length: times.len(),
            job_keys: (0..jobs).map(|_| [(); 3].map(|()| random.between(0, u64::MAX))).collect(),
            level: Level { nodes: vec![root], keys: vec![0], times, open },
        }
    }

    /// The best order that it finds, as wide as `budget` allows with a candidate for each node.
    /// `None` where it is stopped, or every order is cut off.
    #[inline(always)]
    pub fn run<S: Simd>(mut self, simd: S, budget: Budget, runner: &mut Runner) -> Option<Vec<u32>> {
        let widest = ancestry::widest(self.jobs, self.row_length).max(1);
        let mut countdown = budget.begin();
        let mut ancestry = Ancestry::new();
        for depth in 0..self.jobs {
            let width = (countdown.candidates_left() as usize / (self.jobs - depth)).clamp(1, widest);
            let mut children = Shortlist::for_width(width);
            for index in 0..self.level.nodes.len() {
                runner.proceed(1).then_some(())?;
                let parent = Parent {
                    index: index as u32,
                    node: self.level.nodes[index],
                    times: &self.level.times[index * self.row_length..][..self.row_length],
                    open: &self.level.open[index * self.groups..][..self.groups],
                    progress: (depth + 1) as f32 / self.jobs as f32,
                };
                self.branching.expand(simd, parent, &mut children);
            }
            let expanded = self.level.nodes.len();
            ancestry.add_level(self.descend(children.best_first(), width));
            countdown.count(expanded as u64);
        }
        self.best_order(&ancestry)
    }

    /// Goes on to the best `width` children. Of twins, with the same jobs and the same last one, it takes one.
    fn descend(&mut self, children: impl ExactSizeIterator<Item = Link>, width: usize) -> Vec<Link> {
        let level = &self.level;
        let mut next = Level { nodes: Vec::new(), keys: Vec::new(), times: Vec::new(), open: Vec::new() };
        let mut seen = HashSet::with_capacity(width.min(children.len()));
        let mut links = Vec::new();
        for link in children {
            let parent = link.parent as usize;
            let job = usize::from(link.step.job);
            let [in_front, in_back, as_last] = self.job_keys[job];
            let key = level.keys[parent] ^ if link.step.at_back { in_back } else { in_front };
            if links.len() == width || !seen.insert(key ^ as_last) {
                continue;
            }
            let index = links.len();
            next.keys.push(key);
            next.open.extend_from_slice(&level.open[parent * self.groups..][..self.groups]);
            next.open[index * self.groups + job / LANES] &= !(1 << (job % LANES));
            next.times.extend_from_slice(&level.times[parent * self.row_length..][..self.row_length]);
            let times = &mut next.times[index * self.row_length..];
            next.nodes.push(self.branching.extend(level.nodes[parent], times, link.step));
            links.push(link);
        }
        self.level = next;
        links
    }

    fn best_order(&self, ancestry: &Ancestry<Step>) -> Option<Vec<u32>> {
        let rows = self.level.times.chunks(self.row_length);
        let costs = self.level.nodes.iter().zip(rows).map(|(&node, times)| self.branching.cost(node, times));
        let mut order = std::collections::VecDeque::with_capacity(self.jobs);
        for step in ancestry.back_from_cheapest(costs)? {
            if step.at_back {
                order.push_back(step.job.into());
            } else {
                order.push_front(step.job.into());
            }
        }
        Some(order.into())
    }
}

impl<Node> Parent<'_, Node> {
    #[inline(always)]
    fn with(&self, job: usize, at_back: bool) -> Link {
        Link { parent: self.index, step: Step { job: job as u16, at_back } }
    }
}

/// A table by group of jobs and column, one job a lane. The last job fills the lanes that are left over.
fn by_group(line: &Line, columns: usize, time: impl Fn(usize, usize) -> i32) -> Vec<LaneTimes> {
    let cell = |cell: usize| {
        let job = |lane: usize| (cell / columns * LANES + lane).min(line.jobs - 1);
        LaneTimes(std::array::from_fn(|lane| time(job(lane), cell % columns)))
    };
    (0..line.jobs.div_ceil(LANES) * columns).map(cell).collect()
}
