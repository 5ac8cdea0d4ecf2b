//! The work that some jobs bring to the busiest stages, each stage taken as one machine that never waits.

use std::ops::{Add, Sub};

/// So many stages count, which fill one vector.
pub(super) const STAGES: usize = 8;

/// By stage, the time for each of its machines, in mean times of an operation.
#[derive(Clone, Copy, Default)]
pub(super) struct Loads(pub [f32; STAGES]);

impl Loads {
    /// How far the shop has got with this work done. It is the 4-norm, which lies between the sum and the maximum:
    /// the busiest stage counts most, but those close behind it hold jobs up too.
    #[inline(always)]
    pub fn progress(self) -> f32 {
        let powers = self.0.map(|load| (load * load) * (load * load));
        let pairs: [f32; STAGES / 2] = std::array::from_fn(|stage| powers[stage] + powers[stage + STAGES / 2]);
        pairs.iter().sum::<f32>().sqrt().sqrt()
    }
}

impl Add for Loads {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|stage| self.0[stage] + other.0[stage]))
    }
}

impl Sub for Loads {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|stage| self.0[stage] - other.0[stage]))
    }
}
