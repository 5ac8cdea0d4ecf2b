//! The move for every objective: two blocks of an order change places. With one of them empty, it is an insertion.

use crate::Shop;
use crate::random::{Random, Shares};
use std::ops::Range;

/// The longest that the two blocks may be.
const LENGTH_SHARES: [((usize, usize), u32); 5] = [((1, 1), 8), ((1, 0), 4), ((0, 1), 4), ((3, 0), 1), ((0, 3), 1)];
/// With changeovers, a run of one family must be able to move as a whole.
const FAMILY_LENGTH_SHARES: [((usize, usize), u32); 5] =
    [((3, 0), 1), ((0, 3), 1), ((3, 3), 2), ((12, 0), 2), ((0, 12), 2)];
/// How far apart the blocks may lie. Short moves pass more often, and long ones get out of more corners.
const REACH_SHARES: [(usize, u32); 4] = [(4, 1), (12, 2), (40, 2), (usize::MAX, 1)];
/// The moves of a batch begin within so many places, so that they share all that lies before.
const WINDOW: usize = 8;

/// The blocks lie between these places, in this order.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exchange {
    pub first_start: usize,
    pub first_end: usize,
    pub second_start: usize,
    pub second_end: usize,
}

pub(super) struct Exchanges {
    lengths: Shares<(usize, usize)>,
    reaches: Shares<usize>,
}

impl Exchange {
    pub fn apply(self, order: &mut [u32]) {
        let first = self.first_end - self.first_start;
        let second = self.second_end - self.second_start;
        let changed = &mut order[self.first_start..self.second_end];
        changed.rotate_right(second);
        changed[second..].rotate_left(first);
    }

    #[inline(always)]
    pub fn first(self) -> Range<usize> {
        self.first_start..self.first_end
    }

    #[inline(always)]
    pub fn second(self) -> Range<usize> {
        self.second_start..self.second_end
    }

    /// Whether no job gets ahead of one that it comes `after`.
    pub fn respects_precedence(self, shop: &Shop, order: &[u32]) -> bool {
        let is_among = |places: Range<usize>, job: usize| order[places].contains(&(job as u32));
        let passes_successor = |&job: &u32| {
            shop.jobs[job as usize].successors.iter().any(|&next| is_among(self.first_end..self.second_end, next))
        };
        let passes_predecessor = |&job: &u32| {
            shop.jobs[job as usize].after.iter().any(|&before| is_among(self.first_start..self.second_start, before))
        };
        !order[self.first()].iter().any(passes_successor) && !order[self.second()].iter().any(passes_predecessor)
    }
}

impl Exchanges {
    pub fn new(has_changeovers: bool) -> Self {
        let for_families = if has_changeovers { &FAMILY_LENGTH_SHARES[..] } else { &[] };
        Self { lengths: Shares::new(&[&LENGTH_SHARES, for_families].concat()), reaches: Shares::new(&REACH_SHARES) }
    }

    /// A move in an order of so many `jobs` that leaves it alone before `cut`, behind which there are two at least.
    #[inline(always)]
    pub fn draw(&self, jobs: usize, cut: usize, random: &mut Random) -> Exchange {
        let first_start = random.within(cut..(cut + WINDOW).min(jobs - 1));
        let (first, second) = self.lengths.draw(random);
        let mut length = |most: usize| if most > 1 { random.within(1..most + 1) } else { most };
        let first_end = (first_start + length(first)).min(jobs - 1);
        let second = length(second);
        // An insertion must pass a job.
        let earliest = first_end + usize::from(first == 0 || second == 0);
        let second = second.min(jobs - earliest);
        let reach = self.reaches.draw(random).min(jobs - second - earliest + 1);
        let second_start = earliest + random.below(reach);
        Exchange { first_start, first_end, second_start, second_end: second_start + second }
    }
}
