//! `pin`: an operation has the machine and the start that it is given.

use super::{Checker, ViolationKind};
use crate::shop::Time;
use crate::wording::quoted;

impl Checker<'_> {
    pub(super) fn check_pins(&mut self) {
        let shop = self.shop;
        let name = |machine: usize| quoted(&shop.machines[machine].name);
        for (op, slot) in self.placed() {
            let pin = shop.pin(op);
            if let Some(pinned) = pin.machine.filter(|&pinned| pinned != slot.machine) {
                let problem = format!("runs on {}, but is pinned to {}", name(slot.machine), name(pinned));
                self.report(ViolationKind::Pin, op, problem);
            }
            if let Some(pinned) = pin.start.filter(|&pinned| pinned != slot.start) {
                let problem = format!("starts at {}, but is pinned to start at {}", Time(slot.start), Time(pinned));
                self.report(ViolationKind::Pin, op, problem);
            }
        }
    }
}
