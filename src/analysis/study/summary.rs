//! Means with confidence intervals, for each group of shops and each variant.

use super::shops::NO_LOAD;
use super::statistics::{Estimate, mean};
use super::{Measurement, Results, Run};
use crate::Objective;
use crate::plain_text::{safe_cell, table};
use crate::wording::{counted, grouped, named_enum};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};

/// With more cells than this, a summary goes by load unless told otherwise.
const MOST_CELLS: usize = 16;

named_enum! {
    /// Which shops share a mean.
    pub enum Grouping as "grouping" {
        /// All of them.
        All = "all",
        /// Those of one load.
        Load = "load",
        /// Those of one design, or files of one size.
        Cell = "cell",
        /// Each shop by itself, over its seeds.
        Shop = "shop",
    }
}

named_enum! {
    /// What each value is divided by.
    pub enum Reference as "reference" {
        /// The classic stage bound. The makespan is divided by it, whatever the objective.
        StageBound = "stage-bound",
        /// The best bound that the run proved.
        LowerBound = "lower-bound",
        /// The value in the study's table.
        BestKnown = "best-known",
    }
}

/// The mean ratio to a [`Reference`], with its 95 % confidence interval over shops.
#[derive(Clone, Debug)]
pub struct Summary {
    pub(super) reference: Reference,
    pub(super) rows: Vec<Row>,
    totals: String,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub group: String,
    pub variant: String,
    pub ratio: Option<Estimate>,
    pub makespan: Option<f64>,
    pub stage_bound: Option<f64>,
    /// Those that have a ratio.
    pub shops: usize,
    runs: usize,
    failed: usize,
    value: Option<f64>,
    seconds: Option<f64>,
}

impl Results {
    /// By default it goes by cell where there are few, and divides by the best known values where there are any,
    /// then by the stage bound where the objective is the makespan.
    pub fn summary(&self, by: Option<Grouping>, against: Option<Reference>) -> Summary {
        let few_cells = || self.runs().map(|run| &run.cell).collect::<HashSet<_>>().len() <= MOST_CELLS;
        let by = by.unwrap_or_else(|| if few_cells() { Grouping::Cell } else { Grouping::Load });
        let reference = against.unwrap_or_else(|| self.natural_reference());
        let (mut ranks, mut groups) = (HashMap::new(), BTreeMap::<_, Vec<&Run>>::new());
        for run in self.runs() {
            let mut rank = |key| {
                let next = ranks.len();
                *ranks.entry(key).or_insert(next)
            };
            let group = group_of(run, by);
            groups.entry((rank((group, None)), rank((group, Some(&run.variant))))).or_default().push(run);
        }
        let mut rows: Vec<_> = groups.values().map(|runs| Row::new(group_of(runs[0], by), runs, reference)).collect();
        if by == Grouping::Cell && self.runs().all(|run| run.load == NO_LOAD) {
            rows.sort_by_cached_key(|row| numbers_in(&row.group));
        }
        Summary { reference, rows, totals: self.totals(reference) }
    }

    fn measurements(&self) -> impl Iterator<Item = &Measurement> {
        self.runs().flat_map(|run| &run.result)
    }

    fn natural_reference(&self) -> Reference {
        if self.runs().any(|run| run.best_known.is_some()) {
            Reference::BestKnown
        } else if self.measurements().all(|result| result.objective == Objective::Makespan.name()) {
            Reference::StageBound
        } else {
            Reference::LowerBound
        }
    }

    fn totals(&self, reference: Reference) -> String {
        let sum = |of: fn(&Measurement) -> u64| self.measurements().map(of).fold(0, u64::saturating_add);
        let runs = |test: &dyn Fn(&Run) -> bool| self.runs().filter(|run| test(run)).count() as u64;
        let counts = [
            (self.missing() as u64, "yet to run"),
            (runs(&|run| !run.is_answered()), "failed"),
            (runs(&|run| run.no_schedule.is_some()), "with no schedule"),
            (runs(&|run| run.result.is_some() && ratio(run, reference).is_none()), "with no value to divide by"),
            (sum(|result| result.cut_short.into()), "ended by the time limit"),
            (sum(|result| result.mip_solves), "MIP solves"),
            (sum(|result| result.validated), "validated"),
        ];
        let mut parts = vec![counted(self.runs.len(), "run")];
        parts.extend(
            counts.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{} {what}", grouped(*count))),
        );
        let disagreements = self.runs().map(|run| run.disagreements).fold(0, u64::saturating_add);
        if disagreements > 0 || sum(|result| result.validated) > 0 {
            parts.push(counted(disagreements as usize, "disagreement"));
        }
        parts.join("; ")
    }
}

fn group_of(run: &Run, by: Grouping) -> &str {
    match by {
        Grouping::All => "all",
        Grouping::Load => &run.load,
        Grouping::Cell => &run.cell,
        Grouping::Shop => &run.shop,
    }
}

fn numbers_in(text: &str) -> Vec<u64> {
    text.split(' ').filter_map(|word| word.replace(',', "").parse().ok()).collect()
}

fn ratio(run: &Run, reference: Reference) -> Option<f64> {
    let result = run.result.as_ref()?;
    let (value, reference) = match reference {
        Reference::StageBound => (result.makespan, result.stage_bound),
        Reference::LowerBound => (result.value, result.lower_bound),
        Reference::BestKnown => (result.value, run.best_known?),
    };
    if value == reference { Some(1.0) } else { Some(value / reference).filter(|ratio| ratio.is_finite()) }
}

impl Row {
    fn new(group: &str, runs: &[&Run], reference: Reference) -> Self {
        let ratios = |runs: &[&Run]| runs.iter().filter_map(|run| ratio(run, reference)).collect::<Vec<_>>();
        // The seeds of one shop are not independent of each other, so a shop counts once.
        let by_shop: Vec<f64> = runs.chunk_by(|a, b| a.shop == b.shop).filter_map(|runs| mean(ratios(runs))).collect();
        let mean_of = |of: fn(&Measurement) -> f64| mean(runs.iter().flat_map(|run| &run.result).map(of));
        Self {
            group: group.to_owned(),
            variant: runs[0].variant.clone(),
            shops: by_shop.len(),
            ratio: Estimate::of(&if by_shop.len() == 1 { ratios(runs) } else { by_shop }),
            runs: runs.len(),
            failed: runs.iter().filter(|run| run.result.is_none()).count(),
            value: mean_of(|result| result.value),
            makespan: mean_of(|result| result.makespan),
            stage_bound: mean_of(|result| result.stage_bound),
            seconds: mean_of(|result| result.seconds),
        }
    }
}

impl Summary {
    /// Writes a table for a terminal.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let header = ["group", "variant", "shops", "failed", "mean value", "mean ratio", "95 % ±", "seconds"];
        let cells = |row: &Row| {
            vec![
                row.group.clone(),
                row.variant.clone(),
                row.shops.to_string(),
                row.failed.to_string(),
                fixed(row.value, 1),
                fixed(row.ratio.map(|ratio| ratio.mean), 4),
                fixed(row.ratio.and_then(|ratio| ratio.margin), 4),
                fixed(row.seconds, 3),
            ]
        };
        let table = table(header, self.rows.iter().map(cells), 2..header.len());
        writeln!(out, "{}\n\n{}\n\n{}", self.title(), table, self.totals)
    }

    /// Writes the rows as CSV.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let header =
            "group,variant,shops,runs,failed,mean_value,reference,mean_ratio,ratio_low,ratio_high,mean_seconds";
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(header.split(','))?;
        for row in &self.rows {
            let (low, high) = row.ratio.and_then(Estimate::interval).unzip();
            let names = [&row.group, &row.variant].map(|name| safe_cell(name).to_string());
            let counts = [row.shops, row.runs, row.failed].map(|count| count.to_string());
            let value = [fixed(row.value, 3), self.reference.to_string()];
            let means = [row.ratio.map(|ratio| ratio.mean), low, high, row.seconds].map(|mean| fixed(mean, 6));
            csv.write_record(names.iter().chain(&counts).chain(&value).chain(&means))?;
        }
        out.write_all(&csv.into_inner().map_err(|failure| failure.into_error())?)
    }

    pub(super) fn title(&self) -> &'static str {
        match self.reference {
            Reference::StageBound => "Makespan / stage bound",
            Reference::LowerBound => "Value / lower bound",
            Reference::BestKnown => "Value / best known",
        }
    }
}

/// Nothing where there is no number.
pub(super) fn fixed(number: Option<f64>, places: usize) -> String {
    number.map_or(String::new(), |number| format!("{number:.places$}"))
}
