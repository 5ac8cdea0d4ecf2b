//! A machine takes one turn at a time, once the last job has left it and it has changed over.

use super::hours::working_time;
use super::{Checker, Timetable, ViolationKind, Work};
use crate::shop::{Ticks, Time};
use crate::wording::quoted;

/// Of a machine's work so far, the latest time of some kind, with its operation. So one long operation is seen to
/// overlap all within it.
type Latest = Option<(Ticks, usize)>;

impl Checker<'_> {
    pub(super) fn check_machines(&mut self, timetable: &Timetable) {
        for machine in 0..self.shop.machines.len() {
            let mut ended: Latest = None;
            let mut left: Latest = None;
            for turn in timetable.turns(self.shop, machine) {
                self.check_turn(machine, turn[0], ended, left);
                for &Work { end, op, .. } in turn {
                    ended = ended.max(Some((end, op)));
                    left = left.max(Some((self.leave(op, end), op)));
                }
            }
        }
    }

    fn check_turn(&mut self, machine: usize, Work { start, op, .. }: Work, ended: Latest, left: Latest) {
        let shop = self.shop;
        let machine = &shop.machines[machine];
        let starts = || format!("starts on {} at {}", quoted(&machine.name), Time(start));
        if let Some((end, other)) = ended.filter(|&(end, _)| start < end) {
            let other = self.job_name(other);
            let problem = format!("{} and overlaps job {other}, which runs there until {}", starts(), Time(end));
            return self.report(ViolationKind::Overlap, op, problem);
        }
        if self.has_started(op) {
            return;
        }
        if let Some((leave, other)) = left.filter(|&(leave, _)| start < leave) {
            let other = self.job_name(other);
            let problem = format!("{}, but job {other} blocks that machine until {}", starts(), Time(leave));
            return self.report(ViolationKind::Blocked, op, problem);
        }
        let family = ended.map_or(machine.initial.family, |(_, other)| Some(shop.job_of(other).family));
        let is_next = ended.is_none_or(|(_, other)| self.has_started(other));
        let family = machine.set_up_for.filter(|_| is_next).or(family);
        let needed = machine.changeover.between(family, shop.job_of(op).family);
        if needed == 0 {
            return;
        }
        let had = working_time(&machine.calendar, left.map_or(0, |(leave, _)| leave), start);
        if had < needed {
            let earlier = match ended.zip(left) {
                None => "its set-up at time 0".to_owned(),
                Some(((end, _), (leave, other))) if leave > end => {
                    format!("job {}, which blocks the machine until {}", self.job_name(other), Time(leave))
                }
                Some(((_, other), _)) => format!("job {}", self.job_name(other)),
            };
            let problem =
                format!("{}, which leaves {} for a changeover of {} from {earlier}", starts(), Time(had), Time(needed));
            self.report(ViolationKind::Changeover, op, problem);
        }
    }
}
