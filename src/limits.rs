//! The sizes beyond which input is refused.

use crate::wording::grouped;
use crate::{Error, Result};

/// The most of something that a shop may have.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    what: &'static str,
    help: &'static str,
}

const SPLIT: &str = "split the orders into smaller shops";

pub(crate) const JOBS: Limit = Limit { most: 100_000, what: "jobs", help: SPLIT };
pub(crate) const STAGES: Limit = Limit { most: 200, what: "stages", help: "join stages that never hold work up" };
pub(crate) const MACHINES: Limit =
    Limit { most: 1_000, what: "machines a stage", help: "a stage needs no more machines than it has jobs at once" };
pub(crate) const OPERATIONS: Limit = Limit { most: 2_000_000, what: "operations", help: SPLIT };
pub(crate) const POOLS: Limit =
    Limit { most: 100_000, what: "pools", help: "leave out the pools that never run short" };
/// Each machine needs a calendar of its own for each set of pools with shifts that its operations hold.
pub(crate) const JOINT_CALENDARS: Limit = Limit {
    most: 4_000_000,
    what: "combinations of a machine with pools that have shifts or time off",
    help: "give fewer pools their own hours",
};
pub(crate) const NESTING: Limit =
    Limit { most: 32, what: "levels of nesting", help: "no shop nests this deep: look for an unclosed bracket" };
/// Room for the largest shop written in its longest form; it keeps aliases from filling the memory.
pub(crate) const VALUES: Limit =
    Limit { most: 8_000_000, what: "values (aliases expanded), more than 2,000,000 operations need", help: SPLIT };

pub(crate) const MEBIBYTE: usize = 1 << 20;
pub(crate) const FILE_BYTES: usize = 64 * MEBIBYTE;
pub(crate) const UNPACKED_BYTES: usize = 256 * MEBIBYTE;
/// Of a weight, a speed or a quantity: 10^9, in millionths.
pub(crate) const LARGEST_FACTOR: i64 = 1_000_000_000_000_000;
/// 10^12 in thousandths.
pub(crate) const TOTAL_TICKS: i64 = 1_000_000_000_000_000;

impl Limit {
    pub fn check(self, count: usize) -> Result<()> {
        if count > self.most { Err(self.exceeded()) } else { Ok(()) }
    }

    pub fn exceeded(self) -> Error {
        Error::input(format!("over the limit of {} {}", grouped(self.most as u64), self.what))
            .with_help(self.help)
            .over_limit()
    }
}

pub(crate) fn too_many_bytes(what: &str, most: usize) -> Error {
    Error::input(format!("{what} is over the limit of {} MiB", most / MEBIBYTE)).with_help(SPLIT).over_limit()
}

pub(crate) fn too_much_time(what: &str) -> Error {
    Error::input(format!("{what} over the limit of 10^12 (1,000,000,000,000)"))
        .with_help("use a larger unit of time")
        .over_limit()
}
