//! Chooses an operation's machine when its turn comes. Most of the kernel's time is spent here.

use crate::schedule::Slot;
use crate::shop::{Family, Previous, Shop, Stage, Ticks};
use crate::timing::MachineChoice;

/// What the inner loop needs of an operation, in one place.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The job's ready time for a first operation, and otherwise the transport from the one before.
    pub lag: Ticks,
    time: Ticks,
    pub job: u32,
    family: Family,
    pub is_first: bool,
    pub next_stage: Option<u16>,
}

pub(super) struct Placers<'a> {
    shop: &'a Shop,
    choice: MachineChoice,
    pub links: Vec<Link>,
    /// For each stage, whether a machine needs nothing but its changeover between two operations.
    never_off: Vec<bool>,
}

/// For one stage.
#[derive(Clone, Copy)]
pub(super) struct Placer<'a> {
    shop: &'a Shop,
    stage: &'a Stage,
    choice: MachineChoice,
    identical: bool,
    never_off: bool,
}

impl<'a> Placers<'a> {
    pub fn new(shop: &'a Shop, choice: MachineChoice) -> Self {
        let link = |op: usize| {
            let job = shop.job_of(op);
            Link {
                lag: if op == job.ops.start { job.ready } else { shop.transport_after(op - 1) },
                time: shop.ops[op].time,
                job: shop.ops[op].job as u32,
                family: job.family,
                is_first: op == job.ops.start,
                next_stage: (op + 1 < job.ops.end).then(|| shop.ops[op + 1].stage as u16),
            }
        };
        let never_off = |stage: &Stage| !stage.has_time_off && (shop.now == 0 || !stage.has_changeovers);
        Self {
            shop,
            choice,
            links: (0..shop.ops.len()).map(link).collect(),
            never_off: shop.stages.iter().map(never_off).collect(),
        }
    }

    #[inline]
    pub fn of_stage(&self, index: usize) -> Placer<'a> {
        let stage = &self.shop.stages[index];
        Placer {
            shop: self.shop,
            stage,
            choice: self.choice,
            identical: stage.has_identical_machines(),
            never_off: self.never_off[index],
        }
    }
}

impl Placer<'_> {
    /// Runs `op` on its assigned machine, or else on the one that is best for it and least costly for those behind it.
    #[inline(always)]
    pub fn place(
        self,
        op: usize,
        link: Link,
        assigned: Option<usize>,
        arrival: Ticks,
        machines: &mut [Previous],
    ) -> Slot {
        let slot = if self.identical {
            self.best_fit(link, arrival, machines)
        } else if let Some(row) = self.shop.duration_row(op).filter(|_| self.never_off) {
            self.cheapest(link, assigned, machines, |machine, previous, changeover| {
                let start = arrival.max(previous.end + changeover);
                let work = row[machine - self.stage.machines.start];
                (work > 0).then_some((start, start + work))
            })
        } else {
            self.cheapest(link, assigned, machines, |machine, previous, _| {
                self.shop.earliest(op, machine, previous, arrival)
            })
        };
        machines[slot.machine] = Previous { end: slot.end, family: Some(link.family) };
        slot
    }

    /// The last machine to fall free before the job arrives, or else the first after.
    #[inline(always)]
    fn best_fit(self, link: Link, arrival: Ticks, machines: &[Previous]) -> Slot {
        let mut best = 0;
        let mut least = Ticks::MAX;
        for (index, previous) in machines[self.stage.machines.clone()].iter().enumerate() {
            let wait = previous.end - arrival;
            let misfit = std::hint::select_unpredictable(wait > 0, wait, Ticks::MIN.wrapping_sub(wait));
            best = std::hint::select_unpredictable(misfit < least, index, best);
            least = least.min(misfit);
        }
        let start = arrival + least.max(0);
        Slot { machine: self.stage.machines.start + best, start, end: start + link.time }
    }

    #[inline(always)]
    fn cheapest(
        self,
        link: Link,
        assigned: Option<usize>,
        machines: &[Previous],
        run: impl Fn(usize, Previous, Ticks) -> Option<(Ticks, Ticks)>,
    ) -> Slot {
        let mut best = Slot::default();
        let mut lowest = Ticks::MAX;
        for machine in assigned.map_or(self.stage.machines.clone(), |machine| machine..machine + 1) {
            let changeover = self.shop.machines[machine].changeover.between(machines[machine].family, link.family);
            let Some((start, end)) = run(machine, machines[machine], changeover) else { continue };
            let cost = self.choice.cost((start, end), changeover);
            best = std::hint::select_unpredictable(cost < lowest, Slot { machine, start, end }, best);
            lowest = lowest.min(cost);
        }
        best
    }
}
