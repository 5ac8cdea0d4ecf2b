//! Chooses an operation's machine when its turn comes. Most of the general search's time is spent here.

use crate::random::Random;
use crate::schedule::Slot;
use crate::shop::{Family, Previous, Shop, Stage, Ticks};

/// How much a free operation minds the machine time that it takes from those behind it, in quarters of its own delay.
/// No one setting suits every shop, and each leads to other schedules, so every cooling draws its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Thrift {
    work: Ticks,
    changeover: Ticks,
}

impl Thrift {
    pub fn drawn(random: &mut Random) -> Self {
        Self { work: [0, 2, 4, 8][random.below(4)], changeover: [0, 2, 4, 8][random.below(4)] }
    }
}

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
    thrift: Thrift,
    pub links: Vec<Link>,
    /// For each stage, whether a machine needs nothing but its changeover between two operations.
    never_off: Vec<bool>,
}

/// For one stage.
#[derive(Clone, Copy)]
pub(super) struct Placer<'a> {
    shop: &'a Shop,
    stage: &'a Stage,
    thrift: Thrift,
    identical: bool,
    never_off: bool,
}

impl<'a> Placers<'a> {
    pub fn new(shop: &'a Shop, thrift: Thrift) -> Self {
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
            thrift,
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
            thrift: self.thrift,
            identical: stage.has_identical_machines(),
            never_off: self.never_off[index],
        }
    }
}

impl Placer<'_> {
    /// Runs `op` on its pinned machine, or else on the one that is best for it and least costly for those behind it.
    #[inline(always)]
    pub fn place(self, op: usize, link: Link, pin: Option<usize>, arrival: Ticks, machines: &mut [Previous]) -> Slot {
        let slot = if self.identical {
            self.best_fit(link, arrival, machines)
        } else if let Some(row) = self.shop.duration_row(op).filter(|_| self.never_off) {
            self.cheapest(link, pin, machines, |machine, previous, changeover| {
                let (start, work) = (arrival.max(previous.end + changeover), row[machine - self.stage.machines.start]);
                (work > 0).then_some((start, start + work))
            })
        } else {
            self.cheapest(link, pin, machines, |machine, previous, _| {
                self.shop.earliest(op, machine, previous, arrival)
            })
        };
        machines[slot.machine] = Previous { end: slot.end, family: Some(link.family) };
        slot
    }

    /// The last machine to fall free before the job arrives, or else the first after.
    #[inline(always)]
    fn best_fit(self, link: Link, arrival: Ticks, machines: &[Previous]) -> Slot {
        let (mut best, mut least) = (0, Ticks::MAX);
        for (index, previous) in machines[self.stage.machines.clone()].iter().enumerate() {
            let wait = previous.end - arrival;
            let misfit = std::hint::select_unpredictable(wait > 0, wait, Ticks::MIN.wrapping_sub(wait));
            (best, least) = (std::hint::select_unpredictable(misfit < least, index, best), least.min(misfit));
        }
        let start = arrival + least.max(0);
        Slot { machine: self.stage.machines.start + best, start, end: start + link.time }
    }

    #[inline(always)]
    fn cheapest(
        self,
        link: Link,
        pin: Option<usize>,
        machines: &[Previous],
        run: impl Fn(usize, Previous, Ticks) -> Option<(Ticks, Ticks)>,
    ) -> Slot {
        let (mut best, mut lowest) = (Slot::default(), Ticks::MAX);
        for machine in pin.map_or(self.stage.machines.clone(), |machine| machine..machine + 1) {
            let changeover = self.shop.machines[machine].changeover.between(machines[machine].family, link.family);
            let Some((start, end)) = run(machine, machines[machine], changeover) else { continue };
            let cost = 4 * end + self.thrift.work * (end - start) + self.thrift.changeover * changeover;
            best = std::hint::select_unpredictable(cost < lowest, Slot { machine, start, end }, best);
            lowest = lowest.min(cost);
        }
        best
    }
}
