//! The steps in which the vector kernels count time, so that every time fits 32 bits.

use crate::shop::{Shop, Ticks};

/// No time of a kernel reaches this, which leaves room to add two.
pub(super) const NEVER: i32 = 1 << 29;
/// A grid coarser than the granule must still have so many steps in an average operation.
const LEAST_STEPS_AN_OPERATION: Ticks = 50;

/// The step is the shop's granule where that fits. On a coarser one all times are rounded up, so the builder finds
/// no operation later than the kernel does.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub step: Ticks,
}

impl Grid {
    /// For times up to `origin` and all the work of the shop on its slowest machines. `None` where it is too coarse.
    pub fn new(shop: &Shop, origin: Ticks) -> Option<Self> {
        let changeovers: Vec<Ticks> = shop.stages.iter().map(|stage| shop.longest_changeover(stage)).collect();
        let longest = |op: usize| {
            let slowest = shop.eligible(op).filter_map(|machine| shop.duration(op, machine)).max().unwrap_or(0);
            i128::from(slowest + changeovers[shop.ops[op].stage] + shop.transport_after(op))
        };
        let horizon = i128::from(origin) + (0..shop.ops.len()).map(longest).sum::<i128>();
        // The other half is for the rounding.
        let granules = horizon / i128::from(shop.granule) / i128::from(NEVER / 2) + 1;
        let step = Ticks::try_from(granules).ok()?.checked_mul(shop.granule)?;
        let work: i128 = shop.ops.iter().map(|op| i128::from(op.time)).sum();
        let is_fine =
            granules == 1 || work / i128::from(step) >= i128::from(LEAST_STEPS_AN_OPERATION) * shop.ops.len() as i128;
        is_fine.then_some(Self { step })
    }

    pub fn up(self, time: Ticks) -> i32 {
        Self::clamped((time + self.step - 1).div_euclid(self.step))
    }

    pub fn down(self, time: Ticks) -> i32 {
        Self::clamped(time.div_euclid(self.step))
    }

    #[inline]
    pub fn ticks(self, steps: i32) -> Ticks {
        Ticks::from(steps) * self.step
    }

    fn clamped(steps: Ticks) -> i32 {
        steps.clamp((-NEVER).into(), NEVER.into()) as i32
    }
}
