//! The shop with time running backwards: stages and `after` reversed. Its schedules are the shop's, read from the end.

use crate::shop::Features;
use crate::{Schedule, Shop};

pub(super) struct Mirror<'a> {
    original: &'a Shop,
    /// Its machines and jobs keep their numbers.
    pub shop: Shop,
}

impl<'a> Mirror<'a> {
    /// `None` where the direction of time matters to the shop.
    pub fn of(original: &'a Shop) -> Option<Self> {
        if !original.fits(Features::PLAIN) {
            return None;
        }
        let mut shop = original.clone();
        let last = shop.stages.len() - 1;
        shop.stages.reverse();
        shop.precedence_order.reverse();
        shop.machines.iter_mut().for_each(|machine| machine.stage = last - machine.stage);
        shop.ops.iter_mut().for_each(|op| op.stage = last - op.stage);
        for job in &mut shop.jobs {
            shop.ops[job.ops.clone()].reverse();
            std::mem::swap(&mut job.after, &mut job.successors);
        }
        Some(Self { original, shop })
    }

    /// Each machine runs its work in the opposite order, as early as it can.
    pub fn turn_back(&self, mirrored: &Schedule) -> Option<Schedule> {
        let mut queues = mirrored.queues(&self.shop);
        for queue in &mut queues {
            queue.reverse();
            for op in queue {
                let ops = &self.shop.job_of(*op).ops;
                *op = ops.start + ops.end - 1 - *op;
            }
        }
        Schedule::from_queues(self.original, &queues)
    }
}
