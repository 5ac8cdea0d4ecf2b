//! Joining shards, and holding two studies against each other.

use super::{Results, Run, place};
use crate::error::{Setting, message};
use crate::wording::{counted, listed, quoted};
use crate::{Error, Result};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// How the runs of two studies agree. Runs are paired by shop, variant and seed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// Pairs with the same value and makespan, or that both failed.
    pub equal: usize,
    /// The other pairs.
    pub different: Vec<(Run, Run)>,
    /// Runs that only one of the studies has.
    pub unpaired: usize,
}

impl Results {
    /// Joins the shards of one study. A missing or unfinished shard is an error that names it, unless `partial`.
    pub fn merge(paths: &[impl AsRef<Path>], partial: bool) -> Result<Self> {
        let mut paths = paths.iter().map(AsRef::as_ref);
        let first = paths.next().ok_or_else(|| Error::input("there are no shards").with_help("name their files"))?;
        let mut merged = Self::read(first)?;
        let (number, count) = merged.header.shard;
        let mut lacking = BTreeMap::from([(number, merged.missing())]);
        for path in paths {
            let shard = Self::read(path)?;
            let of_path = |error: Error| error.with_place(place(path)).with_help("name each shard of one study once");
            shard.header.require_settings_of(&merged.header).map_err(of_path)?;
            let (number, of) = shard.header.shard;
            if of != count {
                return Err(of_path(Error::input(format!(
                    "this is one of {of} shards, and the first file one of {count}"
                ))));
            }
            if lacking.insert(number, shard.missing()).is_some() {
                return Err(of_path(Error::input(format!("shard {number}/{count} is given twice"))));
            }
            merged.runs.extend(shard.runs);
        }
        let gap = |number| match lacking.get(&number) {
            None => Some(format!("shard {number}/{count} is missing")),
            Some(0) => None,
            Some(&runs) => Some(format!("shard {number}/{count} lacks {}", counted(runs, "run"))),
        };
        let gaps = listed((1..=count).filter_map(gap));
        if !partial && !gaps.is_empty() {
            return Err(Error::input(format!("the study is not complete: {gaps}")).with_help(message![
                "run these shards again, which resumes them, or merge what there is with ",
                Setting::Partial
            ]));
        }
        merged.header.shard = (1, 1);
        Ok(merged)
    }

    /// Compares the values of the runs, whatever the settings: two backends, say, or two machines.
    pub fn compare(&self, other: &Self) -> Comparison {
        fn key(run: &Run) -> (&str, &str, Option<u64>) {
            (&run.shop, &run.variant, run.seed)
        }
        let found = |run: &Run| run.result.as_ref().map(|result| (result.value, result.makespan));
        let mut theirs: HashMap<_, _> = other.runs().map(|run| (key(run), run)).collect();
        let mut comparison = Comparison::default();
        for ours in self.runs() {
            match theirs.remove(&key(ours)) {
                None => comparison.unpaired += 1,
                Some(theirs) if found(ours) == found(theirs) && ours.no_schedule == theirs.no_schedule => {
                    comparison.equal += 1
                }
                Some(theirs) => comparison.different.push((ours.clone(), theirs.clone())),
            }
        }
        comparison.unpaired += theirs.len();
        comparison
    }
}

/// The variant and the shop, safe for a terminal.
impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} on {}", crate::wording::printable(&self.variant), quoted(&self.shop))?;
        self.seed.map_or(Ok(()), |seed| write!(f, " with seed {seed}"))
    }
}
