//! For the makespan: takes a block of jobs out and rates all its places from heads and tails (Taillard, 1990).

use super::line::Line;
use crate::methods::search::metropolis::Metropolis;
use crate::random::{Random, Shares};
use std::ops::Range;

/// A block is longer than half of this, and at most so long.
const LENGTH_SHARES: [(usize, u32); 3] = [(1, 8), (2, 2), (4, 1)];
/// On one machine a long block is rated as fast as a short one.
const ONE_MACHINE_LENGTH_SHARES: [(usize, u32); 5] = [(1, 4), (2, 2), (4, 1), (12, 4), (40, 4)];
/// How many places a block is tried at, on either side.
const REACH_SHARES: [(usize, u32); 2] = [(40, 1), (200, 1)];
/// On one machine, a move passes only if the gap that it leaves closes well, so it pays to look for such a block.
const RIVAL_SHARES: [(usize, u32); 3] = [(1, 1), (16, 2), (64, 2)];
/// The cursor moves on by fewer places than this.
const CURSOR_STEPS: usize = 3;

/// The order as one direction of time sees it.
struct Side<'a> {
    line: &'a Line,
    order: Vec<u32>,
    /// For each number of jobs from the front, when the stages fall free behind them.
    states: Vec<i32>,
    /// The states are up to date for so many jobs.
    known: usize,
}

pub(super) struct InsertionWalk<'a> {
    /// Forwards, and in the mirrored line.
    sides: [Side<'a>; 2],
    pub makespan: i32,
    lengths: Shares<usize>,
    reaches: Shares<usize>,
    /// Of so many blocks, the one is taken that saves most changeovers by leaving.
    rivals: Shares<usize>,
    /// Blocks are taken from about here, so that few states go out of date from one move to the next.
    cursor: usize,
    without_block: Vec<i32>,
    with_block: Vec<i32>,
}

/// A place for a block: behind so many of the jobs that follow it on one side.
#[derive(Clone, Copy)]
struct Insertion {
    side: usize,
    passed: usize,
    makespan: i32,
}

impl<'a> InsertionWalk<'a> {
    pub fn new(line: &'a Line, mirror: &'a Line, order: Vec<u32>) -> Self {
        let side = |line, order| Side { line, order, states: vec![0; (mirror.jobs + 1) * mirror.stages], known: 0 };
        let reversed = order.iter().rev().copied().collect();
        let is_one_machine = line.stages == 1;
        Self {
            makespan: line.run_all(&order, |_, _| ()),
            sides: [side(line, order), side(mirror, reversed)],
            lengths: Shares::new(if is_one_machine { &ONE_MACHINE_LENGTH_SHARES } else { &LENGTH_SHARES }),
            reaches: Shares::new(if is_one_machine { &REACH_SHARES[1..] } else { &REACH_SHARES }),
            rivals: Shares::new(if is_one_machine { &RIVAL_SHARES } else { &RIVAL_SHARES[..1] }),
            cursor: 0,
            without_block: vec![0; line.stages],
            with_block: vec![0; line.stages],
        }
    }

    pub fn order(&self) -> &[u32] {
        &self.sides[0].order
    }

    /// Moves a random block to the place that `metropolis` chooses, if any. Returns how many places it has tried.
    #[inline(always)]
    pub fn step(&mut self, metropolis: &mut Metropolis, random: &mut Random) -> usize {
        let jobs = self.order().len();
        let longest = self.lengths.draw(random);
        let rivals = self.rivals.draw(random);
        let blocks = std::iter::repeat_with(|| {
            let length = random.within(longest / 2 + 1..longest + 1).min(jobs - 1);
            self.cursor = (self.cursor + random.below(CURSOR_STEPS)) % (jobs - length + 1);
            self.cursor..self.cursor + length
        });
        let Side { line, order, .. } = &self.sides[0];
        let block = blocks.take(rivals).max_by_key(|block| changeovers_around(line, order, block)).unwrap_or(0..1);
        let blocks = [block.clone(), jobs - block.end..jobs - block.start];
        let reach = self.reaches.draw(random);
        let mut chosen = None;
        let mut lowest = 0.0;
        let mut tried = 0;
        for (side, block) in blocks.iter().enumerate() {
            let places = reach.min(jobs - block.end);
            let allowances = metropolis.allowances(places, random);
            let current = self.makespan;
            self.try_places(side, block.clone(), places, |insertion| {
                let net =
                    (insertion.makespan - current) as f32 - metropolis.temperature * allowances[insertion.passed - 1];
                if net <= lowest {
                    lowest = net;
                    chosen = Some(insertion);
                }
            });
            tried += places;
        }
        let worsens = chosen.is_some_and(|insertion| insertion.makespan > self.makespan);
        metropolis.note(tried as u64, 1, worsens.into());
        if let Some(insertion) = chosen {
            self.apply(blocks[insertion.side].clone(), insertion);
        }
        tried
    }

    /// Rates `block` behind each of the next `places` jobs on `side`.
    #[inline(always)]
    fn try_places(&mut self, side: usize, block: Range<usize>, places: usize, mut rate: impl FnMut(Insertion)) {
        if self.sides[side].line.stages == 1 {
            return self.try_places_on_one_machine(side, block, places, rate);
        }
        let jobs = self.order().len();
        self.sides[side].update(block.start);
        self.sides[1 - side].update((jobs - block.end).saturating_sub(1));
        let Side { line, order, .. } = &self.sides[side];
        self.without_block.copy_from_slice(self.sides[side].state(block.start));
        let mut before = line.job_before(order, block.start);
        for passed in 1..=places {
            let place = block.end + passed;
            line.run(&mut self.without_block, before, order[place - 1] as usize);
            before = order[place - 1] as usize;
            let mut last = before;
            self.with_block.iter_mut().zip(&self.without_block).for_each(|(with, &without)| *with = without);
            for &job in &order[block.clone()] {
                line.run(&mut self.with_block, last, job as usize);
                last = job as usize;
            }
            let heads = self.with_block.iter().zip(line.changeovers(last, line.job_at(order, place)));
            let tails = self.sides[1 - side].state(jobs - place).iter().rev();
            let makespan =
                heads.zip(tails).fold(0, |longest, ((head, changeover), tail)| longest.max(head + changeover + tail));
            rate(Insertion { side, passed, makespan });
        }
    }

    /// With one machine and no releases, a move changes only three changeovers.
    #[inline(always)]
    fn try_places_on_one_machine(
        &self,
        side: usize,
        block: Range<usize>,
        places: usize,
        mut rate: impl FnMut(Insertion),
    ) {
        let Side { line, order, .. } = &self.sides[side];
        let first = order[block.start] as usize;
        let last = order[block.end - 1] as usize;
        let cost_between = |before: usize, behind: usize| {
            line.total_changeover(before, first) + line.total_changeover(last, behind)
                - line.total_changeover(before, behind)
        };
        let without_block =
            self.makespan - cost_between(line.job_before(order, block.start), line.job_at(order, block.end));
        for passed in 1..=places {
            let place = block.end + passed;
            let makespan = without_block + cost_between(order[place - 1] as usize, line.job_at(order, place));
            rate(Insertion { side, passed, makespan });
        }
    }

    fn apply(&mut self, block: Range<usize>, insertion: Insertion) {
        let jobs = self.order().len();
        let changed = block.start..block.end + insertion.passed;
        let own = &mut self.sides[insertion.side];
        own.order[changed.clone()].rotate_left(block.len());
        own.known = own.known.min(changed.start);
        let other = &mut self.sides[1 - insertion.side];
        other.order[jobs - changed.end..jobs - changed.start].rotate_right(block.len());
        other.known = other.known.min(jobs - changed.end);
        self.makespan = insertion.makespan;
    }
}

/// How much longer the changeovers are with `block` than without it.
#[inline(always)]
fn changeovers_around(line: &Line, order: &[u32], block: &Range<usize>) -> i32 {
    let before = line.job_before(order, block.start);
    let behind = line.job_at(order, block.end);
    let with_block = line.total_changeover(before, order[block.start] as usize)
        + line.total_changeover(order[block.end - 1] as usize, behind);
    with_block - line.total_changeover(before, behind)
}

impl Side<'_> {
    #[inline(always)]
    fn state(&self, jobs: usize) -> &[i32] {
        &self.states[jobs * self.line.stages..][..self.line.stages]
    }

    /// Brings the states up to date for so many `jobs`.
    #[inline(always)]
    fn update(&mut self, jobs: usize) {
        let stages = self.line.stages;
        while self.known < jobs {
            let (known, unknown) = self.states[self.known * stages..].split_at_mut(stages);
            unknown.iter_mut().zip(&*known).for_each(|(next, &free)| *next = free);
            let before = self.line.job_before(&self.order, self.known);
            self.line.run(&mut unknown[..stages], before, self.order[self.known] as usize);
            self.known += 1;
        }
    }
}
