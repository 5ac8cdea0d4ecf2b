//! The coalition without one member: the others keep their machines and their order, and move as early as they can.

use super::coalition::Coalition;
use crate::schedule::Slot;
use crate::shop::{Features, Shop, Tally};
use crate::timing::{Builder, Decoder, Step, Timetable};

/// Serves one coalition for as long as that does not change, and keeps the times that two members' leavings share.
pub(super) struct Retimer<'a> {
    timing: Timing<'a>,
    /// The builder ends these by itself, whether or not they are members.
    has_jobs_without_work: bool,
}

enum Timing<'a> {
    /// The machines' orders fix all times. The builder's first `shared` operations are the coalition's first.
    Queues { builder: Builder<'a>, shared: usize },
    /// Under rules of the line, an operation may have to be held back for a later one.
    Rules { decoder: Decoder<'a>, steps: Vec<Step> },
}

impl<'a> Retimer<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let timing = if shop.fits(Features::QUEUES) {
            Timing::Queues { builder: Builder::new(shop), shared: 0 }
        } else {
            Timing::Rules { decoder: Decoder::new(shop), steps: Vec::new() }
        };
        Self { timing, has_jobs_without_work: shop.jobs.iter().any(|job| job.ops.is_empty()) }
    }

    /// The tally of the others. `None` where no times are found for them that keep the rules and miss no more deadlines
    /// and pins than before.
    pub fn time_without(&mut self, coalition: &Coalition, left_out: usize) -> Option<Tally> {
        let ops = coalition.shop.jobs[left_out].ops.clone();
        let order = &coalition.order;
        match &mut self.timing {
            Timing::Queues { builder, shared } => {
                let unaffected = order.iter().position(|op| ops.contains(op)).unwrap_or(order.len());
                builder.undo(unaffected.min(*shared));
                *shared = unaffected;
                for &op in order[builder.placed()..].iter().filter(|op| !ops.contains(op)) {
                    let machine = coalition.slots[op].machine;
                    let (start, end) = builder.earliest(op, machine, builder.arrival(op)?)?;
                    builder.commit(op, Slot { machine, start, end });
                }
            }
            Timing::Rules { decoder, steps } => {
                steps.clear();
                steps.extend(order.iter().filter(|op| !ops.contains(op)).map(|&op| coalition.step(op)));
                if !decoder.follow(steps) || decoder.timed().tally().overrun > coalition.timetable.tally.overrun {
                    return None;
                }
            }
        }
        Some(self.tally_without(coalition, left_out))
    }

    /// The times that [`Self::time_without`] has found.
    pub fn timed(&self) -> &Builder<'a> {
        match &self.timing {
            Timing::Queues { builder, .. } => builder,
            Timing::Rules { decoder, .. } => decoder.timed(),
        }
    }

    fn tally_without(&self, coalition: &Coalition, left_out: usize) -> Tally {
        let timed = self.timed();
        if !self.has_jobs_without_work {
            return timed.tally();
        }
        let others = coalition.members.iter().filter(|&&job| job != left_out);
        let mut tally =
            others.fold(Tally::default(), |tally, &job| tally.with(&coalition.shop.jobs[job], timed.job_ends()[job]));
        tally.changeover_time = timed.tally().changeover_time;
        tally
    }
}

/// The features that [`retime_plain`] is right for.
pub(super) const PLAIN_KERNEL: Features = Features::PLAIN;

/// A kernel for the paper's shop, where the jobs can be timed one after another. Most of a closed-form run is here.
pub(super) fn retime_plain(coalition: &Coalition, left_out: usize, timetable: &mut Timetable) {
    timetable.free_at.fill(0);
    let mut makespan = 0;
    for &job in coalition.members.iter().filter(|&&job| job != left_out) {
        let mut clock = coalition.shop.job_ready(job, &timetable.job_ends);
        for slot in coalition.slots_of(job) {
            let free = &mut timetable.free_at[slot.machine];
            clock = clock.max(*free) + (slot.end - slot.start);
            *free = clock;
        }
        timetable.job_ends[job] = clock;
        makespan = makespan.max(clock);
    }
    timetable.tally = Tally::of_makespan(makespan);
}

#[cfg(test)]
mod tests {
    use super::super::request::Request;
    use super::*;
    use crate::random::Random;

    /// With skipped stages, jobs without work, and `after`.
    fn plain_shop(random: &mut Random) -> Shop {
        let stages = (0..3).map(|stage| format!("{{name: s{stage}, machines: {}}}", 1 + random.below(3)));
        let mut text = format!("stages: [{}]\njobs:\n", stages.collect::<Vec<_>>().join(", "));
        for job in 0..2 + random.below(9) {
            let times: Vec<usize> = (0..3).map(|_| random.below(12).saturating_sub(3)).collect();
            let after = if job > 0 && random.below(4) == 0 { format!("j{}", random.below(job)) } else { String::new() };
            text += &format!("  - {{name: j{job}, times: {times:?}, after: [{after}]}}\n");
        }
        Shop::from_yaml(&text).unwrap()
    }

    #[test]
    fn the_plain_kernel_equals_the_builder() {
        let mut random = Random::new(1, 0);
        let mut comparisons = 0;
        for _ in 0..300 {
            let shop = plain_shop(&mut random);
            assert!(shop.fits(PLAIN_KERNEL));
            let mut coalition = Coalition::new(&shop);
            let mut request = Request::default();
            for &job in &shop.precedence_order {
                assert!(request.fill(&shop, &coalition.timetable, job));
                coalition.add(job, &request.closed_form());
            }
            let mut retimer = Retimer::new(&shop);
            let mut by_kernel = Timetable::new(&shop);
            let mut by_builder = Timetable::new(&shop);
            for left_out in (0..shop.jobs.len()).filter(|&job| shop.jobs[job].successors.is_empty()) {
                retime_plain(&coalition, left_out, &mut by_kernel);
                let tally = retimer.time_without(&coalition, left_out).unwrap();
                let others = coalition.order.iter().copied().filter(|&op| shop.ops[op].job != left_out);
                by_builder.copy_times(retimer.timed(), others);

                assert_eq!(by_kernel.tally.score(&shop), tally.score(&shop));
                assert_eq!(by_kernel.free_at, by_builder.free_at);
                for job in (0..shop.jobs.len()).filter(|&job| job != left_out) {
                    assert_eq!(by_kernel.job_ends[job], by_builder.job_ends[job]);
                }
                comparisons += 1;
            }
        }
        assert!(comparisons > 1000, "only {comparisons} comparisons");
    }
}
