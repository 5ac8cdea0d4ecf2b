//! Each pool's use, and the terms of a weighted objective.

use super::Timetable;
use crate::analysis::explain::{PoolLoad, pool_usages};
use crate::shop::TICKS_PER_UNIT;
use crate::{Objective, Time, Value};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct PoolRecord<'a> {
    pool: &'a str,
    size: u32,
    peak: i64,
    load: f64,
    in_use: Vec<UnitsTaken>,
}

#[derive(Serialize)]
struct UnitsTaken {
    start: Time,
    end: Time,
    units: i64,
}

#[derive(Serialize)]
pub(super) struct TermRecord {
    name: Objective,
    weight: Value,
    value: Value,
}

impl<'a> Timetable<'a> {
    pub(super) fn pools(self) -> Vec<PoolRecord<'a>> {
        let records = self.shop.pools.iter().zip(pool_usages(self.shop, self.schedule)).map(|(pool, usage)| {
            let load = PoolLoad::new(pool, &usage, self.schedule.makespan().0);
            let spans =
                usage.spans().map(|((start, end), units)| UnitsTaken { start: Time(start), end: Time(end), units });
            PoolRecord { pool: &pool.name, size: pool.size, peak: load.peak, load: load.share, in_use: spans.collect() }
        });
        records.collect()
    }

    /// None unless the objective is a weighted sum.
    pub(super) fn terms(self) -> Vec<TermRecord> {
        let terms = self.shop.terms().iter().filter(|_| self.shop.objective() == Objective::Weighted);
        let records = terms.map(|term| TermRecord {
            name: term.objective,
            // From millionths to billionths.
            weight: Value(i128::from(term.weight) * i128::from(TICKS_PER_UNIT)),
            value: self.schedule.value_of_term(self.shop, term.objective),
        });
        records.collect()
    }
}
