//! A shop as compact tables on a grid.

use crate::methods::search::grid::{Grid, NEVER};
use crate::shop::{Changeover, Family, Features, Shop, Ticks};
use std::collections::HashMap;
use std::sync::Arc;

/// The features that the tables can say.
pub(super) const SUPPORTED: Features = Features::QUEUES;
/// No table is held that has more cells than this.
const MOST_CELLS: usize = 2_000_000;
/// The breaks are listed up to so many times the makespan of the first schedule.
const HORIZON_IN_MAKESPANS: Ticks = 2;

/// A machine is off from the first time until the second.
pub(super) type Break = (i32, i32);

#[derive(Clone, Copy)]
pub(super) struct OpTable {
    pub job: u32,
    pub family: Family,
    /// The operation whose end it waits for. For a job's first, one past the last operation, which ends at 0.
    pub source: u32,
    /// From that end until its job is there.
    pub lag: i32,
    /// Where its times on the machines of its stage begin in [`Tables::times`].
    pub times: u32,
    pub stage: u16,
    /// It is the first of a job that comes `after` others.
    pub follows_jobs: bool,
}

#[derive(Clone, Copy)]
pub(super) struct MachineTable {
    /// Its number within its stage.
    index: u32,
    pub first_free: i32,
    /// The row of [`Tables::changeovers`] that holds its changeovers before its first operation.
    pub first_row: u32,
    /// The row for after the first family, and how far apart those for the others are.
    rows: u32,
    row_length: u32,
    /// Where its breaks begin in [`Tables::breaks`].
    pub first_break: u32,
    pub resumable: bool,
}

pub(super) struct Tables {
    pub grid: Grid,
    pub ops: Vec<OpTable>,
    pub machines: Vec<MachineTable>,
    /// 0 where the machine cannot run the operation.
    pub times: Vec<i32>,
    pub families: usize,
    /// Rows with a time for each family that may come next. The first is all zeros.
    pub changeovers: Vec<i32>,
    /// Machine by machine, each list with one at the end that no time reaches.
    pub breaks: Vec<Break>,
    /// Later breaks are unknown, so a schedule must end by then.
    pub horizon: i32,
}

impl Tables {
    /// `None` where the shop does not fit the tables, or they would be too large. `makespan` is that of any schedule.
    pub fn new(shop: &Shop, makespan: Ticks) -> Option<Self> {
        let has_work = shop.jobs.len() > 1 && shop.jobs.iter().all(|job| !job.ops.is_empty());
        (shop.fits(SUPPORTED) && has_work).then_some(())?;
        let cells: usize = shop.ops.iter().map(|op| shop.stages[op.stage].machine_count()).sum();
        (cells <= MOST_CELLS).then_some(())?;
        let horizon = HORIZON_IN_MAKESPANS * makespan;
        let grid = Grid::new(shop, horizon)?;
        let families = shop.jobs.iter().map(|job| job.family as usize + 1).max()?;
        let mut tables = Self {
            grid,
            families,
            ops: Vec::with_capacity(shop.ops.len()),
            machines: Vec::with_capacity(shop.machines.len()),
            times: Vec::with_capacity(cells),
            changeovers: vec![0; families],
            breaks: Vec::new(),
            horizon: grid.down(horizon),
        };
        (0..shop.ops.len()).for_each(|op| tables.add_op(shop, op));
        let mut shared_rows = HashMap::new();
        for machine in 0..shop.machines.len() {
            tables.add_machine(shop, machine, families, &mut shared_rows)?;
        }
        Some(tables)
    }

    fn add_op(&mut self, shop: &Shop, op: usize) {
        let job = shop.job_of(op);
        let before = shop.op_before(op);
        self.ops.push(OpTable {
            job: shop.ops[op].job as u32,
            family: job.family,
            source: before.unwrap_or(shop.ops.len()) as u32,
            lag: self.grid.up(before.map_or(job.ready, |before| shop.transport_after(before))),
            times: self.times.len() as u32,
            stage: shop.ops[op].stage as u16,
            follows_jobs: before.is_none() && !job.after.is_empty(),
        });
        let time = |machine| shop.duration(op, machine).map_or(0, |time| self.grid.up(time));
        let times: Vec<i32> = shop.stage_of(op).machines.clone().map(time).collect();
        self.times.extend(times);
    }

    fn add_machine(
        &mut self,
        shop: &Shop,
        index: usize,
        families: usize,
        shared_rows: &mut HashMap<*const Changeover, u32>,
    ) -> Option<()> {
        let machine = &shop.machines[index];
        let stage = &shop.stages[machine.stage];
        let first_free = machine.initial.end.max(shop.now);
        let mut table = MachineTable {
            index: (index - stage.machines.start) as u32,
            first_free: self.grid.up(first_free),
            first_row: 0,
            rows: 0,
            row_length: 0,
            first_break: self.breaks.len() as u32,
            resumable: stage.resumable,
        };
        if !machine.changeover.is_none() {
            table.row_length = families as u32;
            table.rows = match shared_rows.get(&Arc::as_ptr(&machine.changeover)) {
                Some(&rows) => rows,
                None => self.add_rows(families, families, |from, to| machine.changeover.between(Some(from), to))?,
            };
            shared_rows.insert(Arc::as_ptr(&machine.changeover), table.rows);
            // When replanning, part of the changeover that the last plan had under way is done.
            table.first_row = self.add_rows(1, families, |_, to| {
                let done = machine.preparing.filter(|it| it.family == to).map_or(0, |it| it.done);
                (machine.changeover.between(machine.initial.family, to) - done).max(0)
            })?;
        }
        let breaks = machine.calendar.breaks(first_free, self.grid.ticks(self.horizon));
        self.breaks.extend(breaks.take(MOST_CELLS).map(|(from, until)| (self.grid.down(from), self.grid.up(until))));
        self.breaks.push((2 * NEVER, 2 * NEVER));
        self.machines.push(table);
        (self.breaks.len() <= MOST_CELLS).then_some(())
    }

    /// Returns where they begin.
    fn add_rows(&mut self, rows: usize, families: usize, time: impl Fn(Family, Family) -> Ticks) -> Option<u32> {
        let first = self.changeovers.len();
        (first + rows * families <= MOST_CELLS).then_some(())?;
        for from in 0..rows as Family {
            self.changeovers.extend((0..families as Family).map(|to| self.grid.up(time(from, to))));
        }
        Some(first as u32)
    }

    pub fn breaks_of(&self, machine: usize) -> &[Break] {
        let end = self.machines.get(machine + 1).map_or(self.breaks.len(), |next| next.first_break as usize);
        &self.breaks[self.machines[machine].first_break as usize..end - 1]
    }

    pub fn has_breaks(&self) -> bool {
        self.breaks.len() > self.machines.len()
    }

    /// The time of `op` on a machine of its stage, and 0 where that cannot run it.
    #[inline(always)]
    pub fn time(&self, op: &OpTable, machine: usize) -> i32 {
        self.times[(op.times + self.machines[machine].index) as usize]
    }
}

impl MachineTable {
    /// The row of changeovers after a job of `family`.
    #[inline(always)]
    pub fn row_after(&self, family: Family) -> u32 {
        self.rows + family * self.row_length
    }
}
