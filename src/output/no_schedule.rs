//! The result of a run that ended without a schedule.

use super::json::{self, Heading};
use crate::{Error, Method, NoSchedule, Shop};
use serde::Serialize;
use std::io::{self, Write};

/// A run without a schedule, ready to be written where a [`Report`](super::Report) would have been.
#[derive(Clone, Copy, Debug, Serialize)]
#[must_use]
pub struct Impasse<'a> {
    #[serde(flatten)]
    pub(super) heading: Heading<'a>,
    pub(super) method: Method,
    #[serde(flatten)]
    pub(super) finding: &'a NoSchedule,
    pub(super) message: &'a str,
}

impl<'a> Impasse<'a> {
    /// `error` must come from running `method` on `shop`. `None` unless it says that there is no schedule.
    pub fn new(shop: &'a Shop, method: Method, error: &'a Error) -> Option<Self> {
        Some(Self { heading: Heading::of(shop), method, finding: error.no_schedule()?, message: error.message() })
    }

    /// Writes its `status`, which is `infeasible` or `unknown`, and the jobs in `conflict`.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_document(out, self)
    }
}

/// Its `status` and its `conflict`.
impl Serialize for NoSchedule {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record<'a> {
            status: &'a str,
            conflict: &'a [String],
        }
        Record { status: self.status(), conflict: self.conflict() }.serialize(serializer)
    }
}
