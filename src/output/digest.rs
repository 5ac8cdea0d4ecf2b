//! A plan on one screen, in a planner's words: what is late, when all is done, and what holds things up.

use super::Report;
use super::figures::percent;
use super::tables::{self, Table};
use super::text::write_unless_empty;
use crate::analysis::explain::{Cause, Explanation};
use crate::shop::Ticks;
use crate::wording::{counted, grouped, listed, printable, quoted};
use crate::{Changes, Shop, Status};
use std::cmp::Reverse;
use std::io::{self, Write};

/// With these, a plan has at most 24 lines beside its notes.
const LATE_ORDERS_SHOWN: usize = 5;
const CHANGES_SHOWN: usize = 4;
/// The waits of so many of the latest orders tell what holds them up.
const LATE_ORDERS_TRACED: usize = 50;

impl Report<'_> {
    /// Writes a summary for a planner, which fits one screen.
    pub fn write_digest(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, outcome) = (self.shop, self.outcome);
        let explanation = Explanation::new(shop, &outcome.schedule);
        writeln!(
            out,
            "{}: {}, {}",
            printable(shop.name()),
            counted(shop.jobs.len(), "order"),
            counted(shop.ops.len(), "operation")
        )?;
        writeln!(out, "{} {}", self.lateness_text(), self.finish_text())?;
        write_unless_empty(out, &self.late_orders(LATE_ORDERS_SHOWN))?;
        writeln!(out)?;
        for sentence in self.hold_ups(&explanation).into_iter().chain([self.quality_text()]) {
            writeln!(out, "{sentence}")?;
        }
        if let Some(changes) = &outcome.changes {
            writeln!(out, "\n{}", self.moves_text(changes))?;
            self.stability_text(changes).iter().try_for_each(|text| writeln!(out, "{text}"))?;
            let next = tables::changes(shop, changes, CHANGES_SHOWN, Shop::day_text);
            if !next.rows.is_empty() {
                writeln!(out, "{next}")?;
            }
        }
        outcome.notes.iter().try_for_each(|note| writeln!(out, "note: {}", printable(note)))
    }

    /// The late jobs with their lateness, the latest first.
    pub(super) fn late(&self) -> Vec<(usize, Ticks)> {
        let lateness = self.shop.jobs.iter().zip(&self.outcome.schedule.job_ends).map(|(job, &end)| job.tardiness(end));
        let mut late: Vec<_> = lateness.enumerate().filter(|&(_, by)| by > 0).collect();
        late.sort_by_key(|&(_, by)| Reverse(by));
        late
    }

    pub(super) fn late_orders(&self, most: usize) -> Table {
        let (shop, late) = (self.shop, self.late());
        let rows = late.iter().map(|&(job, by)| {
            let end = self.outcome.schedule.job_ends[job];
            vec![shop.jobs[job].name.clone(), shop.due_text(end - by), shop.day_text(end), shop.span_text(by)]
        });
        Table::new(&["late order", "promised", "planned", "late by"], &[3], rows, late.len(), most)
    }

    fn lateness_text(&self) -> String {
        let late = self.late();
        let with_due = self.shop.jobs.iter().filter(|job| job.due.is_some()).count();
        let in_all = self.shop.span_text(late.iter().map(|&(_, by)| by).fold(0, Ticks::saturating_add));
        match late.len() {
            0 if with_due == 0 => "No order has a due date.".to_owned(),
            0 => "No order is late.".to_owned(),
            1 => format!("1 order is late, by {in_all}."),
            count => format!("{} orders are late, by {in_all} in all.", grouped(count as u64)),
        }
    }

    fn finish_text(&self) -> String {
        let preposition = if self.shop.has_dates() { "on" } else { "at" };
        format!("All is done {preposition} {}.", self.shop.day_text(self.outcome.schedule.score.makespan))
    }

    /// The busiest stage or pool, and where the late orders wait.
    pub(super) fn hold_ups(&self, explanation: &Explanation) -> Vec<String> {
        let shop = self.shop;
        let Some(stage) = explanation.bottleneck() else { return Vec::new() };
        let of_stage = (explanation.loads[stage].share(), "stage", &shop.stages[stage].name);
        let of_pools = explanation.pool_loads().zip(&shop.pools).map(|(load, pool)| (load, "pool", &pool.name));
        let (load, kind, name) = of_pools.fold(of_stage, |most, pool| if pool.0 > most.0 { pool } else { most });
        let mut sentences =
            vec![format!("The busiest {kind} is {}, at {} of its working time.", quoted(name), percent(load))];

        let waits = self.waits_of_late_orders(explanation);
        let longest = (0..waits.len()).max_by_key(|&stage| waits[stage]).filter(|&stage| waits[stage] > 0);
        sentences.extend(longest.map(|stage| {
            let share = percent(waits[stage] as f64 / waits.iter().sum::<Ticks>() as f64);
            format!(
                "Late orders wait longest for {}: {share} of their waiting is there.",
                quoted(&shop.stages[stage].name)
            )
        }));
        let breakdowns = self.outcome.schedule.breakdowns().iter().filter(|it| it.until.0 > shop.now);
        let down = listed(breakdowns.map(|it| format!("{} until {}", quoted(&it.machine), shop.day_text(it.until.0))));
        sentences.extend((!down.is_empty()).then(|| format!("Down: {down}.")));
        sentences
    }

    /// By stage, the time within its shifts in which late orders are still to wait. Downtime counts, and nights do not.
    fn waits_of_late_orders(&self, explanation: &Explanation) -> Vec<Ticks> {
        let shop = self.shop;
        let mut waits = vec![0; shop.stages.len()];
        for (job, _) in self.late().into_iter().take(LATE_ORDERS_TRACED) {
            for part in explanation.timeline.history(job) {
                let Some(op) = part.reason.op.filter(|_| !matches!(part.cause(), Cause::Work | Cause::Transport))
                else {
                    continue;
                };
                let shifts = shop.machines[self.outcome.schedule.slots[op].machine].calendar.shifts_alone();
                waits[shop.ops[op].stage] +=
                    shifts.work_between(part.span.0.max(shop.now), part.span.1).min(part.length);
            }
        }
        waits
    }

    fn quality_text(&self) -> String {
        let (shop, outcome) = (self.shop, self.outcome);
        let objective = shop.objective_label().replace("tardy", "count of tardy");
        let value = shop.value_text(outcome.value());
        match outcome.status() {
            Status::Optimal => format!("The {objective} is {value}, and no plan has less."),
            _ if outcome.lower_bound.0 == 0 => format!("The {objective} is {value}, the least that was found."),
            _ => format!("The {objective} is {value}; no plan has less than {}.", shop.value_text(outcome.lower_bound)),
        }
    }

    fn moves_text(&self, changes: &Changes) -> String {
        let open = counted(changes.unchanged + changes.moved.len(), "open operation");
        let moved = match changes.moved.len() {
            0 => format!("none of {open} moved"),
            count => format!("{} of {open} moved", grouped(count as u64)),
        };
        let others = [(changes.added.len(), "added"), (changes.removed.len(), "removed")];
        let others = others
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, verb)| format!(", {} {verb}", grouped(*count as u64)));
        format!("From {} on, {moved}{}.", self.shop.day_text(changes.now.0), others.collect::<String>())
    }

    /// What a calm or frozen plan has cost.
    pub(super) fn stability_text(&self, changes: &Changes) -> Option<String> {
        let (shop, stability) = (self.shop, changes.stability?);
        let of_objective = (stability.objective.0 > 0 && !shop.objective.is_makespan())
            .then(|| format!("{} of {}", shop.value_text(stability.objective), shop.objective_label()));
        let of_finish =
            (stability.makespan.0 > 0).then(|| format!("{} on the finish", shop.span_text(stability.makespan.0)));
        let costs: Vec<String> = of_objective.into_iter().chain(of_finish).collect();
        let cost = if costs.is_empty() { "nothing".to_owned() } else { costs.join(" and ") };
        Some(format!(
            "Stability cost {cost}; a free plan would have moved {}.",
            grouped(stability.moved_otherwise as u64)
        ))
    }
}
