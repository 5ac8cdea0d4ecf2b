//! The shop as it turned out: with its breakdowns, the planner's pins, and the work that has started.

use super::{Breakdown, Fact, Operation, Slot, State, common_order};
use crate::shop::spec::{Hours, ShopSpec};
use crate::shop::{FOREVER, Shop, Ticks, Time};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result};
use std::collections::BTreeMap;

/// An operation that has started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Started {
    pub slot: Slot,
    /// When its job left the machine, at a stage where it could have stayed. `None` while it is there.
    pub leave: Option<Ticks>,
    pub fact: Fact,
}

/// A pin that stands in a plan, and not in the shop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PlanPin {
    pub machine: Option<usize>,
    pub start: Option<Ticks>,
}

/// What a plan adds to its shop.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Amendments {
    pub breakdowns: Vec<Breakdown>,
    /// By operation.
    pub pins: BTreeMap<usize, PlanPin>,
    /// By machine, the family that it is set up for, where its last fact does not tell.
    pub set_ups: BTreeMap<usize, String>,
}

/// What a schedule that was made with facts holds besides its times.
#[derive(Debug)]
pub(crate) struct History {
    /// The shop that the schedule fits, in which the started work is pinned.
    pub shop: Shop,
    /// For each operation.
    pub started: Vec<Option<Started>>,
    pub amendments: Amendments,
    /// For each machine with a set-up among the amendments, the operation in whose line a plan records that.
    pub set_up_lines: BTreeMap<usize, usize>,
}

impl PartialEq for History {
    fn eq(&self, other: &Self) -> bool {
        self.started == other.started && self.amendments == other.amendments
    }
}

impl Eq for History {}

impl History {
    /// `shop` has the amendments, and has yielded to `started`.
    pub fn new(mut shop: Shop, now: Ticks, started: Vec<Option<Started>>, amendments: Amendments) -> Self {
        shop.pin_started(&started);
        shop.now = now;
        shop.derive_again();
        Self { shop, started, amendments, set_up_lines: BTreeMap::new() }
    }

    /// Gives each set-up to its machine's next operation in `slots`, or to its last if none is to come.
    pub(super) fn place_set_ups(&mut self, slots: &[Slot]) {
        let distance = |op: usize| (self.started[op].is_some(), slots[op].start.abs_diff(self.shop.now));
        for (op, slot) in slots.iter().enumerate().filter(|(_, it)| self.amendments.set_ups.contains_key(&it.machine)) {
            let line = self.set_up_lines.entry(slot.machine).or_insert(op);
            *line = if distance(op) < distance(*line) { op } else { *line };
        }
    }

    pub fn fact(&self, op: usize) -> Option<Fact> {
        self.started[op].map(|started| started.fact)
    }

    pub fn pin(&self, op: usize) -> PlanPin {
        self.amendments.pins.get(&op).copied().unwrap_or_default()
    }
}

impl Started {
    /// The last time at which it is known to have done something.
    pub fn last_seen(&self) -> Ticks {
        if self.fact.state == State::Done { self.slot.end } else { self.slot.start }
    }
}

impl PlanPin {
    /// The pin that `line` gives `op`, if it gives one.
    pub fn of(shop: &Shop, op: usize, line: &Operation) -> Result<Option<Self>> {
        let machine = line.pin_machine.as_deref().map(|name| shop.machine_named(shop.ops[op].stage, name)).transpose();
        let machine = machine.map_err(|error| error.about(format_args!("the pin of {}", shop.describe(op))))?;
        if line.pin_start.is_some_and(|start| start.0 > crate::limits::TOTAL_TICKS) {
            return Err(crate::limits::too_much_time(&format!("the pinned start of {} is", shop.describe(op))));
        }
        let pin = Self { machine, start: line.pin_start.map(|start| start.0) };
        Ok(Some(pin).filter(|pin| *pin != Self::default()))
    }
}

/// The hours of the machines called `name`, or else of that pool.
fn hours_of<'a>(spec: &'a mut ShopSpec, name: &str) -> Vec<&'a mut Hours> {
    let machines = spec.stages.iter_mut().flat_map(|stage| &mut stage.machines);
    let of_machines: Vec<_> = machines.filter(|each| each.name == name).map(|each| &mut each.hours).collect();
    if !of_machines.is_empty() {
        return of_machines;
    }
    spec.pools.iter_mut().filter(|pool| pool.name == name).map(|pool| &mut pool.hours).collect()
}

impl Shop {
    /// The names that a breakdown can have.
    pub(crate) fn machines_and_pools(&self) -> impl Iterator<Item = &String> + Clone {
        self.machines.iter().map(|machine| &machine.name).chain(self.pools.iter().map(|pool| &pool.name))
    }

    pub(crate) fn machine_named(&self, stage: usize, name: &str) -> Result<usize> {
        let stage = &self.stages[stage];
        stage.machines.clone().find(|&machine| self.machines[machine].name == name).ok_or_else(|| {
            let known = self.machines[stage.machines.clone()].iter().map(|machine| &*machine.name);
            Error::input(format!("stage {} has no machine {}", quoted(&stage.name), quoted(name)))
                .with_help(suggestion(name, known))
        })
    }

    pub(crate) fn check_breakdown(&self, Breakdown { machine, from, until }: &Breakdown) -> Result<()> {
        if !self.machines_and_pools().any(|name| name == machine) {
            return Err(Error::input(format!("the shop has no machine or pool {}", quoted(machine)))
                .with_help(suggestion(machine, self.machines_and_pools().map(String::as_str))));
        }
        if until <= from || until.0 > crate::limits::TOTAL_TICKS {
            let [from, until] = [from, until].map(|time| self.moment(time.0));
            return Err(Error::input(format!("{} cannot be down from {from} until {until}", quoted(machine)))
                .with_help("give the time at which it stops, and then a later one at which it works again"));
        }
        Ok(())
    }

    /// A point in time for a message: its date, where the shop has a start.
    pub(crate) fn moment(&self, time: Ticks) -> String {
        self.date(Time(time)).unwrap_or_else(|| Time(time).to_string())
    }

    pub(crate) fn amended(&self, Amendments { breakdowns, pins, set_ups }: &Amendments) -> Result<Self> {
        let mut shop = self.with_stops_and_pins(breakdowns, pins)?;
        for (&machine, family) in set_ups {
            shop.machines[machine].set_up_for = Some(shop.family_named(family));
        }
        Ok(shop)
    }

    pub(crate) fn with_breakdowns(&self, breakdowns: &[Breakdown]) -> Result<Self> {
        self.with_stops_and_pins(breakdowns, &BTreeMap::new())
    }

    /// A breakdown of a machine that the shop does not have changes nothing.
    fn with_stops_and_pins(&self, breakdowns: &[Breakdown], pins: &BTreeMap<usize, PlanPin>) -> Result<Self> {
        if breakdowns.is_empty() && pins.is_empty() {
            return Ok(self.clone());
        }
        let mut spec = (*self.spec).clone();
        for breakdown in breakdowns {
            for hours in hours_of(&mut spec, &breakdown.machine) {
                hours.down.push((breakdown.from.0, breakdown.until.0));
            }
        }
        for (&op, pin) in pins {
            let first_machine = self.stage_of(op).machines.start;
            let visit = spec.jobs[self.ops[op].job].visit_mut(self.ops[op].stage);
            visit.machine = pin.machine.map(|machine| machine - first_machine).or(visit.machine);
            visit.start = pin.start.or(visit.start);
        }
        Self::build(spec)
    }

    /// Gives up the releases, `after` links and deadlines that the started work has already broken.
    pub(crate) fn yield_to(&mut self, started: &[Option<Started>]) {
        let mut ends = vec![FOREVER; self.jobs.len()];
        for index in self.precedence_order.clone() {
            let ops = self.jobs[index].ops.clone();
            if ops.is_empty() {
                ends[index] = self.job_ready(index, &ends);
                continue;
            }
            let Some(first) = started[ops.start] else { continue };
            ends[index] = started[ops.end - 1].map_or(FOREVER, |last| last.slot.end);
            let job = &mut self.jobs[index];
            job.release = job.release.min(first.slot.start);
            job.ready = job.release;
            job.finish_by = job.finish_by.filter(|&deadline| ends[index] == FOREVER || ends[index] <= deadline);
            let overtaken: Vec<usize> = job.after.extract_if(.., |before| ends[*before] > first.slot.start).collect();
            for before in overtaken {
                self.jobs[before].successors.retain(|&successor| successor != index);
            }
        }
        self.derive_again();
    }

    /// Pins the started work as it is. [`Shop::derive_again`] must follow.
    pub(crate) fn pin_started(&mut self, started: &[Option<Started>]) {
        for (op, Started { slot, leave, .. }) in started.iter().enumerate().filter_map(|(op, it)| Some((op, (*it)?))) {
            self.pin_as_started(op, slot.machine, (slot.start, slot.end), leave);
        }
        let slot = |op: usize| Some(started[op].map_or(Slot::LAST, |started| started.slot));
        self.has_overtaken = self.spec.same_order && common_order(self, &slot).len() < self.jobs.len();
    }
}
