//! Runs one whole job after another through the shop, each on its best machines, in any set of lanes.

use super::columns::Columns;
use crate::Shop;
use crate::methods::search::grid::NEVER;
use crate::methods::search::queues::breaks::{self, Unbroken};
use crate::methods::search::tables::{OpTable, Tables};
use crate::schedule::Queues;
use crate::shop::Family;
use crate::timing::MachineChoice;
use crate::vectors::{LANES, LaneSet, LaneTimes};
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};
use std::ops::Range;

/// A machine in every lane.
#[derive(Clone, Copy)]
pub(super) struct MachineLanes {
    pub free: LaneTimes,
    families: LaneTimes,
}

/// The shop in every lane.
#[derive(Clone)]
pub(super) struct Floor {
    pub machines: Vec<MachineLanes>,
    /// For each machine, a break near to the ones that matter next.
    pub near_breaks: Vec<u32>,
    /// The time that they have taken so far.
    pub changeovers: LaneTimes,
}

#[derive(Clone)]
struct StageTable {
    machines: Range<usize>,
    has_changeovers: bool,
    breaks: Breaks,
}

#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    None,
    /// All its machines have the same, so they hardly bear on which is best.
    Shared,
    Own,
}

pub(super) struct Timing<'a> {
    pub shop: &'a Shop,
    pub tables: &'a Tables,
    columns: &'a Columns,
    stages: Vec<StageTable>,
    /// By operation and machine, what the choice adds to the end for the machine's time. [`NEVER`] rules it out.
    surcharges: Vec<i32>,
    /// The weight of a changeover in the choice, in quarters.
    changeover_weight: i32,
    pub job_ends: Vec<LaneTimes>,
}

/// An operation on the best machine so far.
#[derive(Clone, Copy)]
struct Choice<S: Simd> {
    cost: i32x16<S>,
    machine: i32x16<S>,
    free: i32x16<S>,
    changeover: i32x16<S>,
    /// Its end, or under shared breaks its time.
    outcome: i32x16<S>,
}

impl Floor {
    /// How many numbers describe one lane's machines.
    pub fn row_length(&self) -> usize {
        2 * self.machines.len()
    }

    #[inline(always)]
    pub fn write_row(&self, lane: usize, row: &mut [i32]) {
        for (machine, [free, family]) in self.machines.iter().zip(row.as_chunks_mut().0) {
            *free = machine.free.0[lane % LANES];
            *family = machine.families.0[lane % LANES];
        }
    }

    #[inline(always)]
    pub fn read_row(&mut self, lane: usize, row: &[i32]) {
        for (machine, &[free, family]) in self.machines.iter_mut().zip(row.as_chunks().0) {
            machine.free.0[lane % LANES] = free;
            machine.families.0[lane % LANES] = family;
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.machines.copy_from_slice(&other.machines);
        self.near_breaks.copy_from_slice(&other.near_breaks);
        self.changeovers = other.changeovers;
    }
}

impl<'a> Timing<'a> {
    pub fn new(shop: &'a Shop, tables: &'a Tables, columns: &'a Columns, choice: MachineChoice) -> Self {
        let stage_table = |stage: &crate::Stage| {
            let first = tables.breaks_of(stage.machines.start);
            let is_shared = stage.machines.clone().all(|machine| tables.breaks_of(machine) == first);
            let breaks = match (is_shared, first.len()) {
                (true, 0) => Breaks::None,
                (true, _) => Breaks::Shared,
                (false, _) => Breaks::Own,
            };
            StageTable { machines: stage.machines.clone(), has_changeovers: stage.has_changeovers, breaks }
        };
        let surcharge = |&time: &i32| match time {
            0 => NEVER,
            _ => (i64::from(time) * choice.work_weight / 4).min((NEVER / 4).into()) as i32,
        };
        Self {
            shop,
            tables,
            columns,
            stages: shop.stages.iter().map(stage_table).collect(),
            surcharges: tables.times.iter().map(surcharge).collect(),
            changeover_weight: choice.changeover_weight as i32,
            job_ends: vec![LaneTimes::all(0); shop.jobs.len()],
        }
    }

    /// The shop before its first job.
    pub fn empty_floor(&self) -> Floor {
        let families = LaneTimes::all(self.columns.unused);
        let machines = self.tables.machines.iter();
        Floor {
            machines: machines
                .clone()
                .map(|machine| MachineLanes { free: LaneTimes::all(machine.first_free), families })
                .collect(),
            near_breaks: machines.map(|machine| machine.first_break).collect(),
            changeovers: LaneTimes::all(0),
        }
    }

    /// The machines' queues that `order` leads to. `None` where it ends beyond the tables' horizon.
    #[inline(always)]
    pub fn queues<S: Simd>(&mut self, simd: S, order: &[u32]) -> Option<Queues> {
        let mut queues = vec![Vec::new(); self.shop.machines.len()];
        let mut floor = self.empty_floor();
        for &job in order {
            self.run_job(simd, &mut floor, job as usize, LaneSet::MAX, Some(&mut queues));
        }
        self.job_ends.iter().all(|ends| ends.0[0] <= self.tables.horizon).then_some(queues)
    }

    /// Runs `job` next in the `lanes`. With `queues`, adds its operations to those of the machines in the first lane.
    // One copy for all callers keeps the build short.
    #[inline(never)]
    pub fn run_job<S: Simd>(
        &mut self,
        simd: S,
        floor: &mut Floor,
        job: usize,
        lanes: LaneSet,
        queues: Option<&mut Queues>,
    ) {
        simd.vectorize(
            #[inline(always)]
            || self.run_operations(simd, floor, job, lanes, queues),
        );
    }

    #[inline(always)]
    fn run_operations<S: Simd>(
        &mut self,
        simd: S,
        floor: &mut Floor,
        job: usize,
        lanes: LaneSet,
        mut queues: Option<&mut Queues>,
    ) {
        let active = mask32x16::from_bitmask(simd, lanes.into());
        let ops = self.shop.jobs[job].ops.clone();
        let mut ends = i32x16::splat(simd, 0);
        for op in ops {
            let table = &self.tables.ops[op];
            let mut arrival = ends + table.lag;
            if table.follows_jobs {
                for &before in &self.shop.jobs[job].after {
                    arrival = arrival.max(self.job_ends[before].load(simd));
                }
            }
            let stage = &self.stages[usize::from(table.stage)];
            let choice = match stage.breaks {
                Breaks::None => self.choose::<S, false, false>(simd, floor, table, stage, arrival),
                Breaks::Shared => self.choose::<S, true, false>(simd, floor, table, stage, arrival),
                Breaks::Own => self.choose::<S, false, true>(simd, floor, table, stage, arrival),
            };
            ends = choice.outcome;
            self.occupy(simd, floor, stage, table.family, active, choice);
            if let Some(queues) = &mut queues {
                queues[choice.machine[0] as usize].push(op);
            }
        }
        let job_ends = &mut self.job_ends[job];
        job_ends.store(active.select(ends, job_ends.load(simd)));
    }

    /// The best machine for `op` in each lane, with its end there.
    #[inline(always)]
    fn choose<S: Simd, const SHARED_BREAKS: bool, const OWN_BREAKS: bool>(
        &self,
        simd: S,
        floor: &mut Floor,
        op: &OpTable,
        stage: &StageTable,
        arrival: i32x16<S>,
    ) -> Choice<S> {
        let zero = i32x16::splat(simd, 0);
        let mut best =
            Choice { cost: i32x16::splat(simd, i32::MAX), machine: zero, free: zero, changeover: zero, outcome: zero };
        let cells = op.times as usize..op.times as usize + stage.machines.len();
        let offers = self.tables.times[cells.clone()].iter().zip(&self.surcharges[cells]);
        for (machine, (&time, &surcharge)) in stage.machines.clone().zip(offers) {
            if OWN_BREAKS && time == 0 {
                continue;
            }
            let lanes = &floor.machines[machine];
            let free = lanes.free.load(simd);
            let changeover = if stage.has_changeovers {
                self.columns.look_up(simd, self.tables, machine, lanes.families.load(simd), op.family)
            } else {
                zero
            };
            let time = i32x16::splat(simd, time);
            let end = if OWN_BREAKS {
                self.past_breaks(simd, floor, machine, [free, changeover, arrival, time])
            } else {
                arrival.max(free + changeover) + time
            };
            let cost = end + surcharge + ((changeover * self.changeover_weight) >> 2);
            let is_better = cost.simd_lt(best.cost);
            best.cost = best.cost.min(cost);
            best.machine = is_better.select(i32x16::splat(simd, machine as i32), best.machine);
            best.changeover = is_better.select(changeover, best.changeover);
            best.outcome = is_better.select(if SHARED_BREAKS { time } else { end }, best.outcome);
            if SHARED_BREAKS {
                best.free = is_better.select(free, best.free);
            }
        }
        if SHARED_BREAKS {
            best.outcome = self.past_breaks(
                simd,
                floor,
                stage.machines.start,
                [best.free, best.changeover, arrival, best.outcome],
            );
        }
        best
    }

    #[inline(always)]
    fn past_breaks<S: Simd>(
        &self,
        simd: S,
        floor: &mut Floor,
        machine: usize,
        [free, changeover, arrival, time]: [i32x16<S>; 4],
    ) -> i32x16<S> {
        let table = &self.tables.machines[machine];
        let all_breaks = &self.tables.breaks;
        let near = &mut floor.near_breaks[machine];
        while *near > table.first_break && free.simd_lt(all_breaks[*near as usize - 1].1).any_true() {
            *near -= 1;
        }
        let run = Unbroken { free, set_up: free + changeover, arrival, time, resumable: table.resumable };
        breaks::ends(simd, run, all_breaks, near)
    }

    #[inline(always)]
    fn occupy<S: Simd>(
        &self,
        simd: S,
        floor: &mut Floor,
        stage: &StageTable,
        family: Family,
        active: mask32x16<S>,
        choice: Choice<S>,
    ) {
        let family = i32x16::splat(simd, family as i32);
        let chosen = active.select(choice.machine, i32x16::splat(simd, -1));
        for (machine, lanes) in stage.machines.clone().zip(&mut floor.machines[stage.machines.clone()]) {
            let is_chosen = chosen.simd_eq(machine as i32);
            lanes.free.store(is_chosen.select(choice.outcome, lanes.free.load(simd)));
            lanes.families.store(is_chosen.select(family, lanes.families.load(simd)));
        }
        floor
            .changeovers
            .store(floor.changeovers.load(simd) + active.select(choice.changeover, i32x16::splat(simd, 0)));
    }
}
