//! The flags that say what a study runs.

use crate::cli::generate::{MachineCounts, machine_counts, rules, time_range};
use crate::cli::tuning::{TuningArgs, warn_unused};
use crate::cli::values;
use flowshop::agents::{NamedRule, Placement};
use flowshop::generate::{Design, Kind, Load, Rule};
use flowshop::mip::NamedBackend;
use flowshop::study::{Shops, Study};
use flowshop::{Method, Result};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

pub const PAPER_INSTANCES: usize = 25;
const MOST_SEEDS: u64 = 10_000;
const SHOPS: &str = "The shops";
const VARIANTS: &str = "What is compared";
/// The sources that no flag of a generated design goes with.
const NOT_GENERATED: [&str; 2] = ["paper", "shops"];

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["paper", "jobs", "shops"]))]
pub struct PlanArgs {
    /// The paper's 48 cells
    #[arg(long, help_heading = SHOPS)]
    paper: bool,
    /// Generated shops of these sizes, crossed with --stages, --machines and --loads
    #[arg(long, value_name = "N,..", value_delimiter = ',', help_heading = SHOPS)]
    jobs: Vec<usize>,
    /// Their numbers of stages [default: one for each count of --machines, and 3 for a single count]
    #[arg(long, value_name = "N,..", value_delimiter = ',', value_parser = values::count)]
    #[arg(conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    stages: Vec<usize>,
    /// Machines at each stage, like 2,3,2, or one count for all stages; repeat the flag for several layouts
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = machine_counts)]
    #[arg(conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    machines: Vec<MachineCounts>,
    /// Their loads
    #[arg(long, value_name = "LOAD,..", value_delimiter = ',', default_value = "balanced")]
    #[arg(value_parser = values::named::<Load>(Load::NAMES), conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    loads: Vec<Load>,
    /// Their features, as for `generate`
    #[arg(long, default_value_t, value_parser = values::named::<Kind>(Kind::NAMES))]
    #[arg(conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    kind: Kind,
    /// Their rules of the line, as for `generate`
    #[arg(long, value_name = "RULE,..", value_delimiter = ',', value_parser = rules())]
    #[arg(conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    with: Vec<&'static [Rule]>,
    /// Their range of whole times
    #[arg(long, value_name = "LOW-HIGH", default_value = "1-100", value_parser = time_range)]
    #[arg(conflicts_with_all = NOT_GENERATED, help_heading = SHOPS)]
    times: (u32, u32),
    /// Generated shops in each cell
    #[arg(long, value_name = "N", default_value_t = PAPER_INSTANCES, value_parser = values::count)]
    #[arg(conflicts_with = "shops", help_heading = SHOPS)]
    instances: usize,
    /// The shop files of this folder
    #[arg(long, value_name = "FOLDER", help_heading = SHOPS)]
    shops: Option<PathBuf>,
    /// A CSV table for --shops, with the columns `instance` and `best_known`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paper", "jobs"], help_heading = SHOPS)]
    best_known: Option<PathBuf>,

    /// The methods
    #[arg(long, value_name = "NAME,..", value_delimiter = ',', default_value = "agents")]
    #[arg(value_parser = values::named::<Method>(Method::NAMES), help_heading = VARIANTS)]
    methods: Vec<Method>,
    /// Run the agents with each of these rules
    #[arg(long, value_name = "NAME,..", value_delimiter = ',', conflicts_with = "rule")]
    #[arg(value_parser = values::named::<NamedRule>(NamedRule::NAMES), help_heading = VARIANTS)]
    rules: Vec<NamedRule>,
    /// Run the methods that solve MIPs with each of these solvers
    #[arg(long, value_name = "NAME,..", value_delimiter = ',', conflicts_with = "backend")]
    #[arg(value_parser = values::named::<NamedBackend>(NamedBackend::NAMES), help_heading = VARIANTS)]
    backends: Vec<NamedBackend>,
    /// Run search, exact and sp1-h1 with each of these seeds, like 1,2,7 or 1-10
    #[arg(long, value_name = "N,..", value_delimiter = ',', conflicts_with = "seed")]
    #[arg(value_parser = seed_range, help_heading = VARIANTS)]
    seeds: Vec<RangeInclusive<u64>>,
    /// Run the agents both with and without the inner game
    #[arg(long, conflicts_with = "no_inner_game", help_heading = VARIANTS)]
    also_without_inner_game: bool,

    #[command(flatten)]
    pub tuning: TuningArgs,
}

fn seed_range(text: &str) -> std::result::Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range =
        first.parse().ok().zip(last.parse().ok()).filter(|&(first, last)| first <= last && last - first < MOST_SEEDS);
    range
        .map(|(first, last)| first..=last)
        .ok_or(format!("give a whole number, or a range of up to {MOST_SEEDS} like 1-10"))
}

impl PlanArgs {
    pub fn study(&self) -> Result<Study> {
        self.tuning.check_use(&self.methods)?;
        self.warn_of_unused_lists();
        let study = Study::new(self.source()?)
            .options(self.tuning.options(Method::Agents)?)
            .methods(&self.methods)
            .rules(&self.rules)
            .backends(&self.backends)
            .seeds(&self.seeds.iter().cloned().flatten().collect::<Vec<_>>())
            .also_without_inner_game(self.also_without_inner_game);
        study.run_count()?;
        Ok(study)
    }

    pub fn best_known(&self) -> Option<&Path> {
        self.best_known.as_deref()
    }

    fn source(&self) -> Result<Shops> {
        if let Some(folder) = &self.shops {
            return Shops::folder(folder, self.best_known());
        }
        if self.paper {
            return Ok(Shops::paper(self.instances));
        }
        let stages = if self.stages.is_empty() { vec![None] } else { self.stages.iter().copied().map(Some).collect() };
        let layouts =
            stages.iter().flat_map(|&stages| self.machines.iter().map(move |counts| counts.for_stages(stages)));
        let layouts = layouts.collect::<Result<Vec<_>>>()?;
        let mut designs = Vec::new();
        for &load in &self.loads {
            for &jobs in &self.jobs {
                let design = |machines| {
                    Design::new(jobs, machines)
                        .load(load)
                        .kind(self.kind)
                        .with(&self.with.concat())
                        .times(self.times.0, self.times.1)
                };
                designs.extend(layouts.iter().map(Vec::as_slice).map(design));
            }
        }
        Ok(Shops::generated(designs, self.instances))
    }

    fn warn_of_unused_lists(&self) {
        let runs = |method| self.methods.contains(&method);
        let (agents, exact) = (runs(Method::Agents), runs(Method::Exact));
        let solves = exact || agents && self.tuning.placement != Some(Placement::ClosedForm);
        let draws = exact || runs(Method::Search) || runs(Method::Sp1H1);
        for (flag, is_unused, user) in [
            ("--rules", !self.rules.is_empty() && !agents, "the agents"),
            ("--also-without-inner-game", self.also_without_inner_game && !agents, "the agents"),
            ("--backends", !self.backends.is_empty() && !solves, "a run that solves a MIP"),
            ("--seeds", !self.seeds.is_empty() && !draws, "search, exact and sp1-h1; --instances gives more shops"),
        ] {
            if is_unused {
                warn_unused(flag, user);
            }
        }
    }
}
