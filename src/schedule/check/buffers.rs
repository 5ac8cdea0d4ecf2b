//! `buffer`: a job that has left its machine holds a place from its arrival until its next operation starts.

use super::crowding::{Hold, excesses};
use super::{Checker, LeaveOf, ViolationKind};
use crate::shop::Time;
use crate::wording::counted;

impl Checker<'_> {
    /// Checks the leaves that the schedule gives.
    pub(super) fn check_leaves(&mut self, given: LeaveOf) {
        let shop = self.shop;
        for (op, slot) in self.placed().filter(|&(op, _)| shop.stage_of(op).buffer.is_some()) {
            let (leave, fault) = match given(op) {
                Some(leave) if leave < slot.end => (leave, "before it ends at"),
                Some(leave) if leave > slot.end && shop.is_last(op) => {
                    (leave, "but a job's last operation leaves at its end,")
                }
                _ => continue,
            };
            let problem = format!("leaves its machine at {}, {fault} {}", Time(leave), Time(slot.end));
            self.report(ViolationKind::Leave, op, problem);
        }
    }

    pub(super) fn check_buffers(&mut self) {
        let shop = self.shop;
        let mut by_stage = vec![Vec::new(); shop.stages.len()];
        for (op, slot) in self.placed().filter(|&(op, _)| shop.can_block(op)) {
            let Some(next) = self.next_slot(op) else { continue };
            let from = self.leave(op, slot.end) + shop.stage_of(op).transport;
            by_stage[shop.ops[op].stage].push(Hold { from, until: next.start, units: 1, op });
        }
        for (stage, mut stays) in shop.stages.iter().zip(by_stage) {
            stays.sort_by_key(|stay| !self.has_started(stay.op));
            let Some(places) = stage.buffer else { continue };
            for excess in excesses(stays, places).into_iter().filter(|excess| !shop.pin(excess.hold.op).has_started) {
                let Hold { from, until, op, .. } = excess.hold;
                let room = match places {
                    0 => "no place".to_owned(),
                    _ => format!(
                        "{}, taken by {}",
                        counted(places as usize, "place"),
                        excess.holders(|op| self.job_name(op))
                    ),
                };
                let problem = format!(
                    "is off its machine and waits from {} until {}, but the buffer has {room}",
                    Time(from),
                    Time(until)
                );
                self.report(ViolationKind::Buffer, op, problem);
            }
        }
    }
}
