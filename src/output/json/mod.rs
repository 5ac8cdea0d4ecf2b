//! Results as `Serialize` types, and as the JSON that serde_json makes of them.

mod explanation;
mod gaps;
mod layout;
mod numbers;
mod outcome;
mod rules;
mod schedule;
mod verdict;

pub use schedule::Timetable;

pub(super) use layout::{write_document, write_line, write_list};

use crate::Shop;
use serde::{Serialize, Serializer};

/// The version of every document's fields. Fields are only added, so it has never changed.
const FORMAT: u32 = 1;

/// The fields with which every document begins.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Heading<'a> {
    format: u32,
    pub shop: &'a str,
}

impl<'a> Heading<'a> {
    pub fn of(shop: &'a Shop) -> Self {
        Self { format: FORMAT, shop: shop.name() }
    }
}

/// A list whose items are made while it is written, as millions of operations would fill the memory.
struct Streamed<F>(F);

impl<F, I> Serialize for Streamed<F>
where
    F: Fn() -> I,
    I: IntoIterator<Item: Serialize>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Writes pairs as a map that keeps their order.
fn as_map<S: Serializer>(pairs: &[(impl Serialize, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
