//! The results file: JSON Lines, with the settings on the first line and one finished run on each of the others.

use super::{cannot_read, place};
use crate::wording::printable;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

pub(super) const KIND: &str = "flowshop-study";
pub(super) const FORMAT: u64 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Header {
    pub kind: String,
    pub format: u64,
    /// The release that began the file.
    pub release: String,
    /// Its number, from 1, and how many there are.
    pub shard: (usize, usize),
    /// In all shards together.
    pub runs: usize,
    pub runs_a_shop: usize,
    pub settings: Map<String, Json>,
}

/// One method on one shop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// Its place in the whole study, from 0.
    pub run: usize,
    /// The name of the generated shop, or of the file.
    pub shop: String,
    /// The load of a generated shop, and `all` for a file.
    pub load: String,
    /// The design of a generated shop, or the size of a file's.
    pub cell: String,
    /// The method with what sets this run apart, like `agents/largest-marginal`.
    pub variant: String,
    /// The seed, where the method draws random numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// A fingerprint of the shop's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
    /// From the study's table of best known values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_known: Option<f64>,
    /// What was found, unless the run failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Measurement>,
    /// Why the run failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// `infeasible` or `unknown`, where the run ended without a schedule. `error` then has the words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_schedule: Option<String>,
    /// Solves on which the solver and the closed form disagreed.
    pub disagreements: u64,
}

impl Run {
    /// Whether it has its answer, which may be that it found no schedule. Otherwise it failed, and is tried again.
    pub fn is_answered(&self) -> bool {
        self.result.is_some() || self.no_schedule.is_some()
    }
}

/// What a [`Run`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The name of the shop's objective.
    pub objective: String,
    /// The objective's value.
    pub value: f64,
    /// The end of the last job.
    pub makespan: f64,
    /// The classic stage bound on the makespan.
    pub stage_bound: f64,
    /// The best proven bound on the objective.
    pub lower_bound: f64,
    /// Whether the value is proven optimal.
    pub optimal: bool,
    /// Whether the time limit ended the run.
    pub cut_short: bool,
    /// Calls of the MIP solver.
    pub mip_solves: u64,
    /// Solves that were compared with the closed form.
    pub validated: u64,
    /// Wall-clock time.
    pub seconds: f64,
}

/// The runs of a study, or of one shard, that have finished.
#[derive(Clone, Debug)]
pub struct Results {
    pub(super) header: Header,
    pub(super) runs: BTreeMap<usize, Run>,
}

impl Results {
    /// Reads a results file. A last line that was cut off in writing is no run.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&std::fs::read(path).map_err(|error| cannot_read(path, &error))?, path)
    }

    /// The runs, in the order of the study.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = &Run> {
        self.runs.values()
    }

    /// How many runs have yet to finish.
    pub fn missing(&self) -> usize {
        self.header.runs_of_shard().saturating_sub(self.runs.len())
    }

    /// Writes a results file.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&line(&self.header)?)?;
        self.runs().try_for_each(|run| out.write_all(&line(run)?))
    }

    pub(super) fn parse(bytes: &[u8], path: &Path) -> Result<Self> {
        let at = |number: usize| format!("{}:{number}", place(path));
        let mut lines = whole_lines(bytes).split_inclusive(|&byte| byte == b'\n').zip(1..);
        let header =
            Header::parse(lines.next().map_or(&[], |(line, _)| line)).map_err(|error| error.with_place(at(1)))?;
        let mut runs = BTreeMap::new();
        for (line, number) in lines.filter(|(line, _)| !line.trim_ascii().is_empty()) {
            let damaged = |why: &str| {
                Error::input(format!("the results file is damaged: {}", printable(why)))
                    .with_place(at(number))
                    .with_help("delete this line; resuming the study runs it again")
            };
            let run: Run = serde_json::from_slice(line).map_err(|error| damaged(&error.to_string()))?;
            if !header.has_run(run.run) {
                return Err(damaged("this run is not of this study or shard"));
            }
            if run.result.is_some() == run.error.is_some() {
                return Err(damaged("a run has either a result or an error"));
            }
            // A run that failed may have been tried again.
            if runs.insert(run.run, run).is_some_and(|earlier| earlier.result.is_some()) {
                return Err(damaged("this run is there twice"));
            }
        }
        Ok(Self { header, runs })
    }
}

impl Header {
    fn parse(line: &[u8]) -> Result<Self> {
        let foreign =
            || Error::input("this is not the results file of a study").with_help("name a file that a study wrote");
        let json: Json =
            serde_json::from_slice(line).ok().filter(|json: &Json| json["kind"] == KIND).ok_or_else(foreign)?;
        if let Some(format) = json["format"].as_u64().filter(|&format| format > FORMAT) {
            return Err(Error::input(format!(
                "the results have format {format}, and this release reads up to {FORMAT}"
            ))
            .with_help("use a later release of flowshop"));
        }
        let sound = |header: &Self| {
            let (number, count) = header.shard;
            header.runs_a_shop > 0 && (1..=count).contains(&number) && count <= super::plan::MOST_RUNS
        };
        serde_json::from_value(json).ok().filter(sound).ok_or_else(foreign)
    }

    pub fn has_run(&self, run: usize) -> bool {
        run < self.runs && run / self.runs_a_shop % self.shard.1 == self.shard.0 - 1
    }

    fn runs_of_shard(&self) -> usize {
        (self.runs / self.runs_a_shop).saturating_sub(self.shard.0 - 1).div_ceil(self.shard.1) * self.runs_a_shop
    }

    /// Fails, naming the first setting that differs, unless `other` is the same study.
    pub fn require_settings_of(&self, other: &Self) -> Result<()> {
        const LONGEST: usize = 120;
        let shown = |value: Option<&Json>| {
            let text = printable(&value.map_or("not set".to_owned(), Json::to_string));
            text.char_indices().nth(LONGEST).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
        };
        let mut keys = self.settings.keys().chain(other.settings.keys());
        let difference = match keys.find(|&key| self.settings.get(key) != other.settings.get(key)) {
            Some(key) => {
                let (here, there) = (shown(self.settings.get(key)), shown(other.settings.get(key)));
                format!("`{}` is {here} in this file, and not {there}", printable(key))
            }
            None if (self.runs, self.runs_a_shop) != (other.runs, other.runs_a_shop) => "the runs differ".to_owned(),
            None => return Ok(()),
        };
        Err(Error::input(format!("the results are of different settings: {difference}")))
    }
}

/// `bytes` without a last line that lacks its end.
pub(super) fn whole_lines(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1)]
}

pub(super) fn line(record: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(record)?;
    line.push(b'\n');
    Ok(line)
}
