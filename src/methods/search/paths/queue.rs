//! One machine's operations, with the paths on either side of each place.

use super::sums::{Paths, Softness};
use crate::methods::search::tables::Tables;
use crate::shop::Family;

/// What lies around a stage.
pub(super) struct Network<'a> {
    pub tables: &'a Tables,
    pub softness: Softness,
    /// By operation: the paths up to its job's arrival, and those from its end by way of its job's next operation.
    pub heads: Vec<Paths>,
    pub tails: Vec<Paths>,
}

/// The part of a queue before a place.
#[derive(Clone, Copy)]
pub(super) struct Front {
    /// The paths up to the end of its last operation.
    pub open: Paths,
    /// The whole paths that leave the machine within it.
    closed: Paths,
    /// Of changeovers.
    row: u32,
}

/// The part of a queue from a place on.
#[derive(Clone, Copy)]
pub(super) struct Back {
    /// The paths from the start of its first operation.
    pub open: Paths,
    /// The whole paths that come to the machine within it.
    closed: Paths,
    family: Family,
}

pub(super) struct Queue {
    pub machine: usize,
    pub ops: Vec<usize>,
    /// One more each than it has operations.
    pub fronts: Vec<Front>,
    pub backs: Vec<Back>,
}

impl<'a> Network<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let empty = vec![Paths::EMPTY; tables.ops.len()];
        Self { tables, softness: Softness::new(1.0), heads: empty.clone(), tails: empty }
    }

    /// `front` with `op` behind it on `machine`.
    #[inline(always)]
    pub fn append(&self, front: Front, op: usize, machine: usize) -> Front {
        let table = &self.tables.ops[op];
        let set_up = front.open.longer(self.tables.changeovers[(front.row + table.family) as usize]);
        let open = self.softness.unite(set_up, self.heads[op]).longer(self.tables.time(table, machine));
        let closed = self.softness.unite(front.closed, open.then(self.tails[op]));
        Front { open, closed, row: self.tables.machines[machine].row_after(table.family) }
    }

    /// `back` with `op` before it on `machine`.
    #[inline(always)]
    fn prepend(&self, op: usize, back: Back, machine: usize) -> Back {
        let table = &self.tables.ops[op];
        let row = self.tables.machines[machine].row_after(table.family);
        let onwards = back.open.longer(self.tables.changeovers[(row + back.family) as usize]);
        let open = self.softness.unite(onwards, self.tails[op]).longer(self.tables.time(table, machine));
        let closed = self.softness.unite(back.closed, self.heads[op].then(open));
        Back { open, closed, family: table.family }
    }

    /// All paths through a machine that runs `front` and then `back`.
    #[inline(always)]
    pub fn join(&self, front: Front, back: Back) -> Paths {
        let across = front.open.longer(self.tables.changeovers[(front.row + back.family) as usize]).then(back.open);
        self.softness.unite(self.softness.unite(front.closed, back.closed), across)
    }
}

impl Queue {
    pub fn new(machine: usize, ops: Vec<usize>) -> Self {
        Self { machine, ops, fronts: Vec::new(), backs: Vec::new() }
    }

    /// All paths through the machine.
    #[inline(always)]
    pub fn paths(&self) -> Paths {
        self.fronts[self.ops.len()].closed
    }

    pub fn sum_both_ways(&mut self, network: &Network) {
        let machine = &network.tables.machines[self.machine];
        let mut front =
            Front { open: Paths::EMPTY.longer(machine.first_free), closed: Paths::NONE, row: machine.first_row };
        self.fronts.clear();
        self.fronts.push(front);
        self.fronts.extend(self.ops.iter().map(|&op| {
            front = network.append(front, op, self.machine);
            front
        }));
        self.sum_backwards(network);
    }

    pub fn sum_backwards(&mut self, network: &Network) {
        let mut back = Back { open: Paths::NONE, closed: Paths::NONE, family: 0 };
        self.backs.resize(self.ops.len() + 1, back);
        self.backs[self.ops.len()] = back;
        for (&op, slot) in self.ops.iter().zip(&mut self.backs).rev() {
            back = network.prepend(op, back, self.machine);
            *slot = back;
        }
    }
}
