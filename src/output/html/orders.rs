//! What the report says of the orders: the figures that it leads with, and a row for each.

use crate::output::Report;
use crate::wording::{counted, grouped};
use minijinja::{Value, context};
use std::cmp::Reverse;

/// A browser is slow to lay out a longer table.
const ORDERS_SHOWN: usize = 10_000;

impl Report<'_> {
    /// What is late, when all is done, and what has moved.
    pub(super) fn leading_figures(&self) -> Vec<Value> {
        let (shop, outcome) = (self.shop, self.outcome);
        let late = self.late();
        let with_due = shop.jobs.iter().filter(|job| job.due.is_some()).count();
        let mut figures = Vec::new();
        if with_due > 0 {
            let remark = format!("of {} with a due date", grouped(with_due as u64));
            let value = if late.is_empty() { "none".to_owned() } else { grouped(late.len() as u64) };
            figures.push(context! { label => "late orders", value, remark, is_alarming => !late.is_empty() });
        }
        let finish = outcome.schedule.score.makespan;
        let remark =
            if shop.has_dates() { format!("{} after the start", shop.span_text(finish)) } else { String::new() };
        figures.push(context! { label => "all done", value => shop.day_text(finish), remark });
        if let Some(&(job, by)) = late.first() {
            figures
                .push(context! { label => "latest by", value => shop.span_text(by), remark => &*shop.jobs[job].name });
        }
        if let Some(changes) = &outcome.changes {
            let open = counted(changes.moved.len() + changes.unchanged, "open operation");
            let remark = format!("of {open}, from {}", shop.day_text(changes.now.0));
            figures.push(context! { label => "moved", value => grouped(changes.moved.len() as u64), remark });
        }
        figures
    }

    /// The late ones first, and then by their ends.
    pub(super) fn orders(&self) -> Value {
        let (shop, ends) = (self.shop, &self.outcome.schedule.job_ends);
        let headings = shop.detail_headings();
        let mut jobs: Vec<usize> = (0..shop.jobs.len()).collect();
        jobs.sort_by_key(|&job| (Reverse(shop.jobs[job].tardiness(ends[job])), ends[job]));
        let rows = jobs.iter().take(ORDERS_SHOWN).map(|&index| {
            let (job, end) = (&shop.jobs[index], ends[index]);
            let margin = job.due.map(|due| {
                format!("{} {}", shop.span_text((end - due).abs()), if end > due { "late" } else { "to spare" })
            });
            let details = headings.iter().map(|heading| shop.detail(index, heading).unwrap_or_default().to_owned());
            context! {
                index,
                name => &*job.name,
                family => shop.spec.jobs[index].family.as_deref().unwrap_or_default(),
                promised => job.due.map(|due| shop.due_text(due)).unwrap_or_default(),
                planned => shop.day_text(end),
                margin => margin.unwrap_or_default(),
                is_late => job.tardiness(end) > 0,
                details => details.collect::<Vec<_>>(),
            }
        });
        context! {
            rows => rows.collect::<Vec<_>>(),
            headings => headings.iter().map(|&heading| heading.to_owned()).collect::<Vec<_>>(),
            has_families => shop.spec.jobs.iter().any(|job| job.family.is_some()),
            left_out => (jobs.len() > ORDERS_SHOWN).then(|| grouped((jobs.len() - ORDERS_SHOWN) as u64)),
        }
    }
}
