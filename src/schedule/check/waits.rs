//! `max_wait`: a job's next operation starts soon enough after its end and transport.

use super::{Checker, ViolationKind};
use crate::shop::Time;
use crate::wording::quoted;

impl Checker<'_> {
    pub(super) fn check_waits(&mut self) {
        for (op, slot) in self.placed() {
            let stage = self.shop.stage_of(op);
            let Some(longest) = stage.max_wait.filter(|_| !self.has_started(op)) else { continue };
            let Some(next) = self.next_slot(op) else { continue };
            let wait = next.start - (slot.end + stage.transport);
            if wait > longest {
                let problem = format!(
                    "starts at {}, after a wait of {}, but stage {} has a `max_wait` of {}",
                    Time(next.start),
                    Time(wait),
                    quoted(&stage.name),
                    Time(longest)
                );
                self.report(ViolationKind::MaxWait, op + 1, problem);
            }
        }
    }
}
