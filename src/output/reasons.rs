//! An explanation's findings in plain words, for the terminal and the report.

use super::figures::percent;
use super::tables::Table;
use crate::analysis::explain::{Cause, Explanation, Part, totals};
use crate::shop::Ticks;
use crate::wording::{counted, listed, quoted};

impl Cause {
    /// Follows a length of time.
    fn in_a_sum(self) -> &'static str {
        match self {
            Self::Work => "of work",
            Self::OtherJob => "behind other jobs",
            Self::Reserved => "with the machine kept for other jobs",
            Self::Changeover => "of changeovers",
            Self::TimeOff => "of time off",
            Self::NoRoom => "with no room before time off",
            Self::Transport => "of transport",
            Self::Predecessor => "for a job that it comes after",
            Self::Release => "until a release",
            Self::Slack => "of slack",
            Self::Blocked => "with the machine blocked",
            Self::FullBuffer => "with no place to go",
            Self::MaxWait => "held back for a longest wait",
            Self::Pool => "waiting for a pool",
            Self::Batch => "waiting for the rest of a batch",
            Self::Pin => "until a pinned start",
            Self::SameOrder => "to keep the order of the jobs",
            Self::Past => "that had passed when the plan was made",
        }
    }
}

impl Explanation<'_> {
    fn length_text(&self, length: Ticks) -> String {
        let shop = self.timeline.shop;
        if self.rounds_lengths { shop.span_text(length) } else { shop.length_text(length) }
    }

    pub(super) fn bottleneck_text(&self, chain: &[Part]) -> String {
        let shop = self.timeline.shop;
        let Some(stage) = self.bottleneck() else { return "There is no work, and so no bottleneck.".to_owned() };
        let busy = || chain.iter().filter(|part| matches!(part.cause(), Cause::Work | Cause::Changeover));
        let at_stage = busy().filter(|part| part.reason.op.is_some_and(|op| shop.ops[op].stage == stage));
        let on_chain: Ticks = at_stage.map(|part| part.length).sum();
        let load = self.loads[stage].share();
        let of_stage = format!(
            "{}: it is busy for {} of its working time, and does {} of the work on the chain that sets the makespan.",
            quoted(&shop.stages[stage].name),
            percent(load),
            percent(on_chain as f64 / busy().map(|part| part.length).sum::<Ticks>().max(1) as f64),
        );
        let busier_pools = shop.pools.iter().zip(self.pool_loads()).filter(|&(_, of_pool)| of_pool > load);
        match busier_pools.min_by(|a, b| b.1.total_cmp(&a.1)) {
            Some((pool, of_pool)) => format!(
                "The bottleneck is pool {}, with a load of {}. The busiest stage is {of_stage}",
                quoted(&pool.name),
                percent(of_pool)
            ),
            None => format!("The bottleneck is stage {of_stage}"),
        }
    }

    pub(super) fn chain_text(&self, chain: &[Part]) -> String {
        let mut ops: Vec<_> =
            chain.iter().filter(|part| part.cause() == Cause::Work).map(|part| part.reason.op).collect();
        ops.dedup();
        let makespan = self.length_text(self.timeline.schedule.makespan().0);
        format!(
            "The makespan of {makespan} is set by a chain of {}: {}.",
            counted(ops.len(), "operation"),
            self.sum_text(chain)
        )
    }

    pub(super) fn job_text(&self, job: usize, parts: &[Part]) -> String {
        let shop = self.timeline.shop;
        let (job, end) = (&shop.jobs[job], self.timeline.schedule.job_ends[job]);
        let against_due = match job.due {
            Some(due) if end > due => format!(", {} late", self.length_text(end - due)),
            Some(due) => format!(", with {} to spare", self.length_text(due - end)),
            None => String::new(),
        };
        format!(
            "Job {} is released at {} and ends at {}{against_due}. Its flow time, from release to end, is {}: {}.",
            quoted(&job.name),
            shop.moment_text(job.release),
            shop.moment_text(end),
            self.length_text(end - job.release),
            self.sum_text(parts),
        )
    }

    fn sum_text(&self, parts: &[Part]) -> String {
        let terms = totals(parts).map(|(cause, total)| format!("{} {}", self.length_text(total), cause.in_a_sum()));
        Some(terms.collect::<Vec<_>>().join(" + "))
            .filter(|sum| !sum.is_empty())
            .unwrap_or("there is nothing to do".into())
    }

    /// One row a part. Where that makes more than `most`, runs at one machine share a row.
    pub(super) fn parts_table(&self, parts: &[Part], most: usize) -> Table {
        let shop = self.timeline.shop;
        let machine = |part: &Part| part.reason.op.map(|op| self.timeline.schedule.slots[op].machine);
        let together = |a: &Part, b: &Part| {
            parts.len() > most
                && machine(a) == machine(b)
                && a.cause() != Cause::Transport
                && b.cause() != Cause::Transport
        };
        let rows = parts.chunk_by(together).map(|run| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            vec![
                shop.moment_text(first.span.0),
                shop.moment_text(last.span.1),
                self.length_text(run.iter().map(|part| part.length).sum()),
                machine(first)
                    .filter(|_| first.cause() != Cause::Transport)
                    .map_or(String::new(), |machine| shop.machine_label(machine)),
                if run.len() == 1 { self.part_text(first) } else { self.run_text(run) },
            ]
        });
        Table::new(
            &["from", "until", "length", "machine", "what"],
            &[0, 1, 2],
            rows,
            parts.chunk_by(together).count(),
            most,
        )
    }

    fn run_text(&self, run: &[Part]) -> String {
        let mut jobs: Vec<usize> = run
            .iter()
            .filter(|part| matches!(part.cause(), Cause::Work | Cause::OtherJob))
            .map(|part| part.job())
            .collect();
        jobs.dedup();
        let names = listed(jobs.iter().map(|&job| &self.timeline.shop.jobs[job].name));
        if jobs.is_empty() { self.sum_text(run) } else { format!("{} ({names})", self.sum_text(run)) }
    }

    fn part_text(&self, part: &Part) -> String {
        let shop = self.timeline.shop;
        let job = quoted(&shop.jobs[part.job()].name);
        let batch_size = part.reason.op.map_or(0, |op| self.timeline.turn_of(op).len());
        match part.cause() {
            Cause::Work if batch_size > 1 => format!("work on {job}, in a batch of {batch_size}"),
            Cause::Work => format!("work on {job}"),
            Cause::OtherJob => format!("the machine works on another job, {job}"),
            Cause::Reserved => format!("the machine is kept for {job}, which goes first but has not arrived"),
            Cause::Changeover => format!("changeover for {job}"),
            Cause::TimeOff => "time off".to_owned(),
            Cause::NoRoom if !shop.pools.is_empty() => {
                format!("{job} would not end before the time off of the machine or a pool")
            }
            Cause::NoRoom => format!("{job} would not end before the machine's time off"),
            Cause::Transport => {
                let next = part.reason.op.map_or("", |op| &shop.stage_of(op + 1).name);
                format!("transport of {job} to stage {}", quoted(next))
            }
            Cause::Predecessor => format!("it comes after {job}, which has not ended"),
            Cause::Release => format!("{job} is not released yet"),
            Cause::Slack if part.reason.op.is_some_and(|op| part.span.0 >= self.timeline.schedule.slots[op].end) => {
                format!("slack: the buffer would let {job} leave sooner")
            }
            Cause::Slack => format!("slack: the shop would let {job} start sooner"),
            Cause::Blocked => format!("the machine is blocked by {job}, which has ended but not left"),
            Cause::FullBuffer if part.reason.op.is_some_and(|op| shop.stage_of(op).buffer == Some(0)) => {
                format!("{job} stays on the machine until its next operation, as there is no buffer")
            }
            Cause::FullBuffer => format!("{job} stays on the machine, as the buffer is full"),
            Cause::MaxWait => format!("{job} is held back, as it would wait too long for its next operation"),
            Cause::Pool => {
                format!("{job} waits for pool {}", quoted(part.pool().map_or("", |pool| &shop.pools[pool].name)))
            }
            Cause::Batch => format!("the batch waits for {job}"),
            Cause::Past => "this time had passed when the plan was made".to_owned(),
            Cause::Pin => format!("{job} is pinned to a later start"),
            Cause::SameOrder => format!("{job} is ahead in the order of all stages, and has not started here"),
        }
    }
}
