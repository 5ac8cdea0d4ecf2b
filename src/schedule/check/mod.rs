//! The independent checker, with a file for each rule. It shares no timing code with any method.

mod batches;
mod buffers;
mod crowding;
mod deadlines;
mod durations;
mod facts;
mod hours;
mod leaves;
mod machines;
mod names;
mod pins;
mod pools;
mod routes;
mod same_order;
mod violation;
mod waits;

pub(crate) use hours::latest_begin;
pub(crate) use leaves::fill_leaves;
pub(crate) use names::{Resolved, resolve};
pub use violation::{Violation, ViolationKind};

use super::{Breakdown, Operation, Plan, Schedule, Slot};
use crate::shop::{Shop, Ticks};
use crate::wording::quoted;

/// A feasible schedule, or every reason why it is not one.
pub type Verdict = Result<Schedule, Vec<Violation>>;

/// A slot for each operation that a schedule lists.
pub(crate) type Placed = Vec<Option<Slot>>;

/// The slot of an operation, if it has one.
type SlotOf<'a> = &'a dyn Fn(usize) -> Option<Slot>;
/// When the job of an operation leaves its machine, if the schedule says so.
type LeaveOf<'a> = &'a dyn Fn(usize) -> Option<Ticks>;

/// Checks `operations` against every rule of `shop`. Those that are marked as facts need only agree with each other.
pub fn check(shop: &Shop, operations: &[Operation]) -> Verdict {
    check_with(shop, operations, &[])
}

impl Plan {
    /// Checks its operations as [`check`] does, in `shop` with its breakdowns.
    pub fn check(&self, shop: &Shop) -> Verdict {
        check_with(shop, &self.operations, &self.breakdowns)
    }
}

fn check_with(shop: &Shop, operations: &[Operation], breakdowns: &[Breakdown]) -> Verdict {
    let mut resolved = Resolved::new(shop, operations);
    let mut found = std::mem::take(&mut resolved.violations);
    for op in (0..shop.ops.len()).filter(|&op| resolved.placed[op].is_none()) {
        found.push(Violation::new(ViolationKind::Missing, format!("{} is missing", shop.describe(op))));
    }
    let history = facts::history_of(shop, &resolved, breakdowns).unwrap_or_else(|error| {
        found.push(Violation::new(ViolationKind::Pin, error.message().to_owned()));
        None
    });
    let shop = history.as_ref().map_or(shop, |history| &history.shop);
    let (broken, leaves) = Checker::run(shop, &|op| resolved.placed[op], &|op| resolved.leave(op));
    found.extend(broken);
    if !found.is_empty() {
        return Err(found);
    }
    let slots = resolved.placed.into_iter().flatten().collect();
    Ok(match history {
        Some(history) => Schedule::with_history(history, slots, leaves),
        None => Schedule::with_leaves(shop, slots, leaves),
    })
}

/// The rules that the placed operations break, whenever their jobs leave. Operations with no slot are passed over.
pub(crate) fn violations(shop: &Shop, slot: SlotOf) -> Vec<Violation> {
    violations_with_leaves(shop, slot, &|_| None)
}

/// The rules that the placed operations break, with the leaves that are given.
fn violations_with_leaves(shop: &Shop, slot: SlotOf, leave: LeaveOf) -> Vec<Violation> {
    Checker::run(shop, slot, leave).0
}

impl Schedule {
    /// The rules that it breaks, which only a fault in a method can bring about.
    pub(crate) fn violations(&self, shop: &Shop) -> Vec<Violation> {
        violations_with_leaves(self.shop(shop), &|op| Some(self.slots[op]), &|op| Some(self.leave(op)))
    }
}

struct Checker<'a> {
    shop: &'a Shop,
    slot: SlotOf<'a>,
    /// As [`fill_leaves`] gives them.
    leaves: Vec<Ticks>,
    found: Vec<Violation>,
}

/// A placed operation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Work {
    start: Ticks,
    end: Ticks,
    op: usize,
}

/// Each machine's work, by start.
struct Timetable(Vec<Vec<Work>>);

impl<'a> Checker<'a> {
    /// The violations, and the leaves with which they were found.
    fn run(shop: &'a Shop, slot: SlotOf<'a>, leave: LeaveOf) -> (Vec<Violation>, Vec<Ticks>) {
        let timetable = Timetable::new(shop, slot);
        let mut checker = Self { shop, slot, leaves: fill_leaves(shop, slot, leave), found: Vec::new() };
        checker.check_durations(&timetable);
        let job_ends = checker.check_routes();
        checker.check_machines(&timetable);
        checker.check_batches(&timetable);
        checker.check_leaves(leave);
        checker.check_buffers();
        checker.check_waits();
        checker.check_pools();
        checker.check_same_order();
        checker.check_pins();
        checker.check_facts();
        checker.check_deadlines(&job_ends);
        (checker.found, checker.leaves)
    }

    /// The operations that have a slot.
    fn placed(&self) -> impl Iterator<Item = (usize, Slot)> + use<'a> {
        let slot = self.slot;
        (0..self.shop.ops.len()).filter_map(move |op| Some((op, slot(op)?)))
    }

    /// The slot of the job's next operation, if there is one and it is placed.
    fn next_slot(&self, op: usize) -> Option<Slot> {
        if self.shop.is_last(op) { None } else { (self.slot)(op + 1) }
    }

    /// When the job of `op`, which ends at `end`, leaves its machine.
    fn leave(&self, op: usize, end: Ticks) -> Ticks {
        self.leaves.get(op).copied().unwrap_or(end)
    }

    fn report(&mut self, kind: ViolationKind, op: usize, problem: String) {
        self.found.push(Violation::new(kind, format!("{} {problem}", self.shop.describe(op))));
    }

    fn job_name(&self, op: usize) -> String {
        quoted(&self.shop.job_of(op).name)
    }
}

impl Timetable {
    fn new(shop: &Shop, slot: SlotOf) -> Self {
        let mut by_machine = vec![Vec::new(); shop.machines.len()];
        for op in 0..shop.ops.len() {
            // Of a fact with no length, nobody knows when it had its machine.
            let has_length = |slot: &Slot| slot.end > slot.start || !shop.pin(op).has_started;
            if let Some(Slot { machine, start, end }) = slot(op).filter(has_length) {
                by_machine[machine].push(Work { start, end, op });
            }
        }
        for work in &mut by_machine {
            work.sort_unstable();
        }
        Self(by_machine)
    }

    /// What `machine` runs, one turn after another: a batch, or at other stages one operation.
    fn turns(&self, shop: &Shop, machine: usize) -> impl Iterator<Item = &[Work]> + use<'_> {
        let takes_batches = shop.stages[shop.machines[machine].stage].batch.is_some();
        self.0[machine].chunk_by(move |work, next| takes_batches && work.start == next.start)
    }
}
