//! Sums over paths, in which a path counts e times as much as one that is shorter by the softness.

use crate::methods::search::grid::NEVER;

/// A path that is shorter than another by so many times the softness counts for nothing beside it.
const REACH: f64 = 24.0;
const MOST_WEIGHTS: usize = 4096;

/// A set of paths.
#[derive(Clone, Copy, Debug)]
pub(super) struct Paths {
    pub longest: i32,
    /// What all count for, in paths of that length.
    count: f64,
}

pub(super) struct Softness {
    /// By how much shorter a path is, in units of two to the power of `shift` steps. The last is 0.
    weights: Vec<f64>,
    shift: u32,
}

impl Paths {
    pub const NONE: Self = Self { longest: -NEVER, count: 0.0 };
    /// One path of no length.
    pub const EMPTY: Self = Self { longest: 0, count: 1.0 };

    #[inline(always)]
    pub fn longer(self, by: i32) -> Self {
        Self { longest: self.longest + by, ..self }
    }

    /// Each of these paths followed by each of `others`.
    #[inline(always)]
    pub fn then(self, others: Self) -> Self {
        Self { longest: self.longest + others.longest, count: self.count * others.count }
    }
}

impl Softness {
    pub fn new(steps: f64) -> Self {
        let reach = (REACH * steps) as usize + 1;
        let shift = reach.div_ceil(MOST_WEIGHTS).next_power_of_two().ilog2();
        let ratio = (-f64::from(1 << shift) / steps).exp();
        let weights = std::iter::successors(Some(1.0), |weight| Some(weight * ratio));
        Self { weights: weights.take((reach >> shift) + 1).chain([0.0]).collect(), shift }
    }

    #[inline(always)]
    fn weight(&self, shorter_by: i32) -> f64 {
        self.weights[((shorter_by as u32 >> self.shift) as usize).min(self.weights.len() - 1)]
    }

    #[inline(always)]
    pub fn unite(&self, some: Paths, others: Paths) -> Paths {
        let longest = some.longest.max(others.longest);
        let count =
            some.count * self.weight(longest - some.longest) + others.count * self.weight(longest - others.longest);
        Paths { longest, count }
    }

    /// What `paths` count for in paths of `length`. It is infinite where they are far longer.
    #[inline(always)]
    pub fn count_at(&self, paths: Paths, length: i32) -> f64 {
        let weight = self.weight((length - paths.longest).abs());
        if paths.longest <= length { paths.count * weight } else { paths.count / weight }
    }
}
