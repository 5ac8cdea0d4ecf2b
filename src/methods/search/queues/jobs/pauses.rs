//! The time off that all machines of the last stage share, which is what holds up the jobs' ends.

use crate::Shop;
use crate::methods::search::tables::Tables;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
struct Pause {
    /// The working time before it.
    worked: f32,
    /// The time off before it.
    off: f32,
    length: f32,
}

pub(super) struct Pauses {
    /// The last is never reached.
    pauses: Vec<Pause>,
    /// An estimated end is uncertain by about so much, so a pause counts in part over this working time.
    blur: f32,
}

impl Pauses {
    pub fn new(shop: &Shop, tables: &Tables, blur: f32) -> Self {
        let machines = shop.stages[shop.stages.len() - 1].machines.clone();
        let first = tables.breaks_of(machines.start);
        let mut shared = first.to_vec();
        for machine in machines {
            shared.retain(|pause| tables.breaks_of(machine).binary_search(pause).is_ok());
        }
        let mut off = 0;
        let mut pauses = Vec::with_capacity(shared.len() + 1);
        for (from, until) in shared {
            pauses.push(Pause { worked: (from - off) as f32, off: off as f32, length: (until - from) as f32 });
            off += until - from;
        }
        pauses.push(Pause { worked: f32::INFINITY, off: off as f32, length: 0.0 });
        Self { pauses, blur }
    }

    pub fn working_time(&self, time: f32) -> f32 {
        let next = self.pauses[self.pauses.partition_point(|pause| pause.worked + pause.off + pause.length <= time)];
        (time - next.off).min(next.worked)
    }

    /// How many pauses lie before a working time.
    pub fn passed(&self, worked: f32) -> usize {
        self.pauses.partition_point(|pause| pause.worked + self.blur < worked)
    }

    /// The time at which so much is `worked`.
    pub fn time(&self, worked: f32) -> f32 {
        let near = &self.pauses[self.passed(worked)..];
        let begun = near.iter().map(|pause| (pause, worked - (pause.worked - self.blur / 2.0)));
        let off =
            begun.take_while(|&(_, into)| into > 0.0).map(|(pause, into)| pause.length * (into / self.blur).min(1.0));
        worked + near[0].off + off.sum::<f32>()
    }

    /// The same in every lane, where the first so many pauses are `passed` in all.
    #[inline(always)]
    pub fn times<S: Simd>(&self, worked: f32x16<S>, passed: usize) -> f32x16<S> {
        let mut time = worked + self.pauses[passed].off;
        for pause in &self.pauses[passed..] {
            let into = worked - (pause.worked - self.blur / 2.0);
            if !into.simd_gt(0.0).any_true() {
                break;
            }
            time += into.max(0.0).min(self.blur) * (pause.length / self.blur);
        }
        time
    }
}
