//! Seeded random numbers that are the same on every platform and in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// ChaCha8 with our own seeding and ranges, so that no dependency can change what a seed gives.
#[derive(Clone)]
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    /// Streams of one seed are independent of each other.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..16].copy_from_slice(&stream.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Uniform in `0..count`, for a count below 2^32.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// Uniform in `range`, which is not empty.
    #[inline]
    pub fn within(&mut self, range: std::ops::Range<usize>) -> usize {
        range.start + self.below(range.len())
    }

    /// True half of the time.
    #[inline]
    pub fn coin(&mut self) -> bool {
        self.below(2) == 0
    }

    /// One of `choices`, each as likely.
    #[inline]
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of `choices`, each as likely as its share.
    #[inline]
    pub fn by_share<T: Copy>(&mut self, choices: &[(T, u32)]) -> T {
        let mut drawn = self.below(choices.iter().map(|choice| choice.1 as usize).sum());
        for &(choice, share) in choices {
            match drawn.checked_sub(share as usize) {
                Some(rest) => drawn = rest,
                None => return choice,
            }
        }
        choices[0].0
    }

    /// Uniform between 0 and 1, and neither of them.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 0.5) / (f64::from(u32::MAX) + 1.0)
    }

    /// Uniform in `low..=high`.
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        low + ((u128::from(self.0.next_u64()) * (u128::from(high - low) + 1)) >> 64) as u64
    }

    /// An index below `count` at most `reach` from `from`, and not `from` where there is another.
    #[inline]
    pub fn near(&mut self, from: usize, reach: usize, count: usize) -> usize {
        let low = from.saturating_sub(reach);
        let others = (from + reach).min(count - 1) - low;
        if others == 0 {
            return from;
        }
        let drawn = low + self.below(others);
        drawn + usize::from(drawn >= from)
    }

    /// Exponential with mean 1: how much worse a move may be, in temperatures.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        -self.fraction().ln()
    }

    /// A number within `range`, which is positive. Equal ratios are equally likely.
    pub fn spread(&mut self, range: std::ops::Range<f64>) -> f64 {
        range.start * (range.end / range.start).powf(self.fraction())
    }
}

/// Choices with their shares as a table, for draws that must be quick.
pub(crate) struct Shares<T>(Vec<T>);

impl<T: Copy> Shares<T> {
    pub fn new(choices: &[(T, u32)]) -> Self {
        Self(choices.iter().flat_map(|&(choice, share)| std::iter::repeat_n(choice, share as usize)).collect())
    }

    #[inline(always)]
    pub fn draw(&self, random: &mut Random) -> T {
        random.pick(&self.0)
    }
}
