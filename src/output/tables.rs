//! The tables that the terminal and the report both show.

use super::figures::percent;
use crate::analysis::explain::{PoolLoad, StageLoad};
use crate::shop::Ticks;
use crate::wording::{counted, grouped};
use crate::{Changes, Operation, Schedule, Shop};
use std::cmp::Reverse;
use std::fmt;

pub(super) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub right_aligned: &'static [usize],
    /// How many more rows there would be.
    pub left_out: usize,
}

impl Table {
    /// A table of the first `most` of `count` rows.
    pub fn new(
        header: &[&str],
        right_aligned: &'static [usize],
        rows: impl Iterator<Item = Vec<String>>,
        count: usize,
        most: usize,
    ) -> Self {
        let header = header.iter().map(|&title| title.to_owned()).collect();
        Self { header, right_aligned, rows: rows.take(most).collect(), left_out: count.saturating_sub(most) }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::table(&self.header, self.rows.iter().cloned(), self.right_aligned))?;
        if self.left_out > 0 { write!(f, "\nand {} more", grouped(self.left_out as u64)) } else { Ok(()) }
    }
}

pub(super) fn loads(shop: &Shop, loads: &[StageLoad]) -> Table {
    let with_changeovers = loads.iter().any(|load| load.changeovers > 0);
    let with_blocking = shop.has_buffers();
    let rows = shop.stages.iter().zip(loads).map(|(stage, load)| {
        let mut row = vec![stage.name.clone(), stage.machines.len().to_string(), shop.length_text(load.work)];
        row.extend(with_changeovers.then(|| shop.length_text(load.changeovers)));
        row.extend(with_blocking.then(|| shop.length_text(load.blocked)));
        row.push(percent(load.share()));
        row
    });
    let mut header = vec!["stage", "machines", "work"];
    header.extend(with_changeovers.then_some("changeovers"));
    header.extend(with_blocking.then_some("blocked"));
    header.push("load");
    Table::new(&header, &[1, 2, 3, 4, 5], rows, loads.len(), usize::MAX)
}

/// The busiest first.
pub(super) fn pools(shop: &Shop, loads: &[PoolLoad], most: usize) -> Table {
    let mut pools: Vec<_> = shop.pools.iter().zip(loads).collect();
    pools.sort_by(|a, b| b.1.share.total_cmp(&a.1.share));
    let rows = pools
        .iter()
        .map(|(pool, load)| vec![pool.name.clone(), pool.size.to_string(), load.peak.to_string(), percent(load.share)]);
    Table::new(&["pool", "size", "most in use", "load"], &[1, 2, 3], rows, pools.len(), most)
}

/// The latest first.
pub(super) fn late_jobs(shop: &Shop, schedule: &Schedule, most: usize) -> Table {
    let mut late: Vec<_> =
        shop.jobs.iter().zip(&schedule.job_ends).filter(|(job, end)| job.tardiness(**end) > 0).collect();
    late.sort_by_key(|(job, end)| Reverse(job.tardiness(**end)));
    let rows = late.iter().map(|&(job, &end)| {
        let by = job.tardiness(end);
        vec![job.name.clone(), shop.moment_text(end - by), shop.moment_text(end), shop.length_text(by)]
    });
    Table::new(&["late job", "due", "ends", "late by"], &[1, 2, 3], rows, late.len(), most)
}

pub(super) fn changes_text(shop: &Shop, changes: &Changes) -> String {
    let [unchanged, moved, added, removed] =
        [changes.unchanged, changes.moved.len(), changes.added.len(), changes.removed.len()]
            .map(|count| grouped(count as u64));
    format!(
        "Replanned from {}: {} kept as started, {unchanged} unchanged, {moved} moved, {added} added, {removed} removed",
        shop.moment_text(changes.now.0),
        counted(changes.kept, "operation"),
    )
}

/// Each change, with the operation as it was and as it is. The one that is felt soonest comes first.
pub(super) fn each_change(
    changes: &Changes,
) -> impl Iterator<Item = (&'static str, &Operation, [Option<&Operation>; 2])> {
    let moved = changes.moved.iter().map(|(was, is)| ("moved", is, [Some(was), Some(is)]));
    let added = changes.added.iter().map(|is| ("added", is, [None, Some(is)]));
    let removed = changes.removed.iter().map(|was| ("removed", was, [Some(was), None]));
    let mut all: Vec<_> = moved.chain(added).chain(removed).collect();
    all.sort_by_key(|(.., [was, is])| {
        let soonest = was.iter().chain(is).map(|op| op.start).min();
        // Work that was done before it left the book is felt by nobody.
        (is.is_none() && soonest < Some(changes.now), soonest)
    });
    all.into_iter()
}

pub(super) fn changes(shop: &Shop, changes: &Changes, most: usize, moment: fn(&Shop, Ticks) -> String) -> Table {
    let place = |op: &Operation| format!("{} at {}", op.machine, moment(shop, op.start.0));
    let rows = each_change(changes).map(|(change, op, places)| {
        let [was, is] = places.map(|op| op.map(place).unwrap_or_default());
        vec![op.job.clone(), op.stage.clone(), change.to_owned(), was, is]
    });
    Table::new(&["job", "stage", "change", "was", "is"], &[], rows, each_change(changes).count(), most)
}
