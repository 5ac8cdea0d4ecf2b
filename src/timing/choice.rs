//! Which machine a step takes where it names none.

use super::Step;
use super::builder::Builder;
use crate::schedule::Slot;
use crate::shop::{Span, Ticks};

/// The machine of the lowest cost wins: its end, plus the machine time that it takes from the operations behind it.
/// The default counts the end alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MachineChoice {
    /// Of the time from start to end, in quarters.
    pub work_weight: Ticks,
    /// Of the changeover, in quarters.
    pub changeover_weight: Ticks,
}

impl MachineChoice {
    /// The weight of the end.
    pub const WHOLE: Ticks = 4;

    #[inline(always)]
    pub fn cost(self, (start, end): Span, changeover: Ticks) -> Ticks {
        Self::WHOLE * end + self.work_weight * (end - start) + self.changeover_weight * changeover
    }
}

impl Builder<'_> {
    /// The slot of `batch`, which is mostly one step: on the machine that it names, or else on the best.
    #[inline]
    pub(super) fn best_slot(&self, batch: &[Step], choice: MachineChoice) -> Option<Slot> {
        match batch {
            [step] => {
                let ready = self.ready(step)?;
                self.cheapest(step, choice, |machine| self.earliest(step.op, machine, ready))
            }
            _ => {
                let ready = batch.iter().try_fold(0, |ready, step| Some(self.ready(step)?.max(ready)))?;
                self.cheapest(&batch[0], choice, |machine| self.earliest_batch(batch, machine, ready))
            }
        }
    }

    #[inline(always)]
    fn cheapest(&self, step: &Step, choice: MachineChoice, run_on: impl Fn(usize) -> Option<Span>) -> Option<Slot> {
        let shop = self.shop;
        let stage = shop.stage_of(step.op);
        let machines = step.machine.map_or(stage.machines.clone(), |machine| machine..machine + 1);
        let has_pinned_start = shop.pin(step.op).start.is_some();
        let counts_changeovers = choice.changeover_weight > 0 && stage.has_changeovers;
        let blocks = stage.buffer == Some(0) && shop.has_buffers();
        let mut best = None;
        let mut lowest = (Ticks::MAX, Ticks::MAX, Ticks::MAX);
        for machine in machines {
            let Some((start, end)) = run_on(machine) else { continue };
            let previous = self.machines[machine];
            let changeover = if counts_changeovers { shop.changeover(machine, previous.family, step.op) } else { 0 };
            // A pinned start comes before all else. The time on a machine that is still blocked is only a guess.
            let drawback = if has_pinned_start { start } else { Ticks::from(blocks && self.is_occupied(machine)) };
            // Of machines that tie, the one with the least idle time leaves most room for others.
            let key = (drawback, choice.cost((start, end), changeover), -previous.end);
            if key < lowest {
                lowest = key;
                best = Some(Slot { machine, start, end });
            }
        }
        best
    }
}
