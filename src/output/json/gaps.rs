//! One shop's gaps.

use crate::analysis::gap::{Entry, Gaps};
use crate::output::GapReport;
use crate::{NoSchedule, Value};
use serde::{Serialize, Serializer};

/// The list of [`GapReport::write_json`].
impl Serialize for GapReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.items().serialize(serializer)
    }
}

impl GapReport<'_> {
    pub(in crate::output) fn items(&self) -> Vec<impl Serialize> {
        let unscheduled = self.unscheduled.iter().map(|(shop, finding)| Item::Unscheduled { shop, finding });
        self.measured.iter().map(Item::Measured).chain(unscheduled).collect()
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Item<'a> {
    Measured(&'a Gaps),
    Unscheduled {
        shop: &'a str,
        #[serde(flatten)]
        finding: &'a NoSchedule,
    },
}

/// An item of [`GapReport::write_json`].
impl Serialize for Gaps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = GapsRecord {
            shop: &self.shop,
            optimum: self.optimum(),
            lower_bound: self.lower_bound,
            best: self.best,
            methods: self.entries.iter().map(|entry| MethodRecord::new(self, entry)).collect(),
            notes: &self.notes,
        };
        record.serialize(serializer)
    }
}

/// Its `method`, its `value` and any `error`. The gaps need the [`Gaps`] that it is in.
impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        MethodRecord::without_gaps(self).serialize(serializer)
    }
}

#[derive(Serialize)]
struct GapsRecord<'a> {
    shop: &'a str,
    optimum: Option<Value>,
    lower_bound: Value,
    best: Value,
    methods: Vec<MethodRecord<'a>>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct MethodRecord<'a> {
    method: &'a str,
    value: Option<Value>,
    #[serde(flatten)]
    gaps: Option<GapRange>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a String>,
}

#[derive(Serialize)]
struct GapRange {
    gap: Option<f64>,
    gap_at_most: Option<f64>,
}

impl<'a> MethodRecord<'a> {
    fn new(gaps: &Gaps, entry: &'a Entry) -> Self {
        let range = GapRange { gap: gaps.gap(entry), gap_at_most: gaps.gap_at_most(entry) };
        Self { gaps: Some(range), ..Self::without_gaps(entry) }
    }

    fn without_gaps(entry: &'a Entry) -> Self {
        Self { method: &entry.name, value: entry.value.clone().ok(), gaps: None, error: entry.value.as_ref().err() }
    }
}
