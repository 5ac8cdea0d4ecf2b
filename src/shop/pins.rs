//! Operations whose machine or start is given: by the planner, or because they have started.

use super::spec::JobSpec;
use super::{Previous, Shop, Span, Ticks, Time};
use crate::wording::quoted;
use crate::{Error, Result};

/// What is given of an operation. Number 0 of a shop's pins gives nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pin {
    pub machine: Option<usize>,
    pub start: Option<Ticks>,
    /// It started before [`Shop::now`]. Its machine and start are both given.
    pub has_started: bool,
    /// When its job left the machine, where that was before [`Shop::now`] too.
    pub leave: Option<Ticks>,
    /// Where it has started: when it ended, or will.
    pub end: Ticks,
    /// Where it has started: the facts leave no way to keep the longest wait or the buffer after it.
    pub is_excused: bool,
}

impl Shop {
    #[inline]
    pub(crate) fn pin(&self, op: usize) -> &Pin {
        &self.pins[self.ops[op].pin as usize]
    }

    /// The earliest that `op` may start, whatever else happens.
    #[inline]
    pub(crate) fn not_before(&self, op: usize) -> Ticks {
        let pin = self.pin(op);
        pin.start.unwrap_or(0).max(if pin.has_started { 0 } else { self.now })
    }

    /// When the changeover for `op` on `machine` begins or goes on after `previous`, and the work that it then needs.
    /// It cannot be done in the past, but for the part that the last plan had under way.
    #[inline(always)]
    pub(crate) fn open_changeover(&self, op: usize, machine: usize, previous: Previous) -> (Ticks, Ticks) {
        let changeover = self.changeover(machine, self.family_before(op, machine, previous), op);
        if previous.end > self.now || self.pin(op).has_started {
            return (previous.end, changeover);
        }
        let preparation = self.machines[machine].preparing.filter(|it| it.family == self.job_of(op).family);
        (self.now, (changeover - preparation.map_or(0, |it| it.done)).max(0))
    }

    /// The earliest that the job of `op`, which ends at `end`, may leave its machine.
    /// When replanning, a job that the last plan still had on its machine has stayed there until now.
    #[inline]
    pub(crate) fn leave_not_before(&self, op: usize, end: Ticks) -> Ticks {
        if self.can_block(op) { self.pin(op).leave.unwrap_or(end.max(self.now)) } else { end }
    }

    /// Takes `op` as started, with the time that it really takes. [`Shop::derive_again`] must follow.
    pub(crate) fn pin_as_started(&mut self, op: usize, machine: usize, (start, end): Span, leave: Option<Ticks>) {
        let pin = Pin { machine: Some(machine), start: Some(start), has_started: true, leave, end, is_excused: false };
        let work = Some(self.calendar(op, machine).work_between(start, end)).filter(|&work| work > 0);
        self.set_pin(op, pin);
        self.restrict_to(op, machine, work.unwrap_or((end - start).max(0)));
    }

    /// Pins `op` to a machine that can run it, and to a start. [`Shop::derive_again`] must follow.
    pub(crate) fn pin_to(&mut self, op: usize, machine: usize, start: Ticks) {
        self.set_pin(op, Pin { machine: Some(machine), start: Some(start), ..Pin::default() });
        self.restrict_to(op, machine, self.duration(op, machine).unwrap_or(self.ops[op].time));
    }

    /// Sets [`Pin::is_excused`] for `op`, which has started.
    pub(crate) fn excuse(&mut self, op: usize, is_excused: bool) {
        self.pins[self.ops[op].pin as usize].is_excused = is_excused;
    }

    fn set_pin(&mut self, op: usize, pin: Pin) {
        if self.ops[op].pin == 0 {
            self.ops[op].pin = self.pins.len() as u32;
            self.pins.push(pin);
        }
        self.pins[self.ops[op].pin as usize] = pin;
    }

    /// Whether the start of `op` counts under `same_order`.
    #[inline]
    pub(crate) fn binds_order(&self, op: usize) -> bool {
        !(self.has_overtaken && self.pin(op).has_started)
    }

    /// Whether `job` has a deadline, or a start that the planner has pinned.
    pub(crate) fn has_demands(&self, job: usize) -> bool {
        let is_pinned = |op: usize| self.pin(op).start.is_some() && !self.pin(op).has_started;
        self.jobs[job].finish_by.is_some() || self.jobs[job].ops.clone().any(is_pinned)
    }

    /// The shop without those demands of `jobs`.
    pub(crate) fn without_demands_of(&self, jobs: &[usize]) -> Self {
        let mut loosened = self.clone();
        for &job in jobs {
            loosened.jobs[job].finish_by = None;
            for op in self.jobs[job].ops.clone().filter(|&op| !self.pin(op).has_started) {
                loosened.pins[self.ops[op].pin as usize].start = None;
            }
        }
        loosened.derive_again();
        loosened
    }

    /// The number of the pin that `job` has at `stage`.
    pub(super) fn pin_of(&mut self, job: &JobSpec, stage: usize) -> u32 {
        let Some(visit) = job.visit(stage).filter(|visit| visit.is_pinned()) else { return 0 };
        let machine = visit.machine.map(|within| self.stages[stage].machines.start + within);
        self.pins.push(Pin { machine, start: visit.start, ..Pin::default() });
        self.pins.len() as u32 - 1
    }

    /// Refuses pins that name no operation, or a time before the shop begins.
    pub(super) fn check_pins(&self, job: &JobSpec) -> Result<()> {
        for visit in job.visits.iter().filter(|visit| visit.is_pinned()) {
            let pinned =
                format!("job {} is pinned at stage {}", quoted(&job.name), quoted(&self.stages[visit.stage].name));
            if job.work_at(visit.stage).is_none() {
                return Err(Error::input(format!("{pinned}, which it skips"))
                    .with_help("give it a time there, or remove the pin"));
            }
            if let Some(start) = visit.start.filter(|&start| start < 0) {
                let start = self.date(Time(start)).unwrap_or_else(|| Time(start).to_string());
                return Err(Error::input(format!("{pinned} to {start}, before time 0"))
                    .with_help("pin it to a later start, or remove the pin"));
            }
        }
        Ok(())
    }
}
