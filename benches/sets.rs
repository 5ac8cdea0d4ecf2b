//! Measures the search against the best known values of benchmark sets. Run it on an idle machine.
#![allow(clippy::print_stdout, reason = "the figures are this program's output")]

use clap::Parser;
use flowshop::{Method, Options, Shop, solve};
use std::path::{Path, PathBuf};
use std::time::Duration;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const VALUES_FILE: &str = "best.csv";

#[derive(Parser)]
struct Arguments {
    /// A set, or a folder of sets. A set is a folder of shop files and a best.csv with the columns `instance` and
    /// `best_known`.
    folder: PathBuf,
    /// Only the sets with these names.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    #[arg(long, default_value_t = 5.0)]
    seconds: f64,
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// How many runs a shop, with the seeds 0, 1, ...
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// Also prints each shop's values.
    #[arg(long)]
    shops: bool,
    /// `cargo bench` passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(serde::Deserialize)]
struct Known {
    instance: String,
    best_known: f64,
}

fn main() -> std::process::ExitCode {
    let outcome = measure_all(&Arguments::parse());
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(2, |()| 0).into()
}

fn measure_all(arguments: &Arguments) -> Result<()> {
    let folder = &arguments.folder;
    let entries = std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut sets: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).chain([folder.clone()]).collect();
    sets.retain(|set| set.join(VALUES_FILE).is_file());
    sets.retain(|set| arguments.only.is_empty() || arguments.only.iter().any(|name| set.ends_with(name)));
    sets.sort();
    if sets.is_empty() {
        return Err(format!("{} holds no such set with a {VALUES_FILE}", folder.display()).into());
    }
    println!("{:<26} {:>16} {:>18} {:>22}", "set", "above best known", "runs that reach it", "above the best seed");
    sets.iter().try_for_each(|set| measure(set, arguments))
}

fn measure(set: &Path, arguments: &Arguments) -> Result<()> {
    let mut above_known = Vec::new();
    let mut above_best_seed = Vec::new();
    let limit = Duration::try_from_secs_f64(arguments.seconds)?;
    let options = Options::new(Method::Search).time_limit(limit).threads(arguments.threads);
    for known in csv::Reader::from_path(set.join(VALUES_FILE))?.deserialize() {
        let Known { instance, best_known } = known?;
        let shop = Shop::read(shop_file(set, &instance)?)?;
        let value_with = |seed| Ok(solve(&shop, &options.clone().seed(seed))?.value().as_f64());
        let values = (0..arguments.seeds).map(value_with).collect::<Result<Vec<f64>>>()?;
        let best_seed = values.iter().copied().fold(f64::INFINITY, f64::min);
        above_known.extend(values.iter().map(|&value| percent_above(value, best_known)));
        above_best_seed.extend(values.iter().map(|&value| percent_above(value, best_seed)));
        if arguments.shops {
            println!("  {instance}: best known {best_known}, found {values:?}");
        }
    }
    let name = set.file_name().unwrap_or_default().display().to_string();
    let reached = above_known.iter().filter(|&&above| above <= 0.0).count();
    let reached = format!("{reached} of {}", above_known.len());
    println!("{name:<26} {:>+14.2} % {reached:>18} {:>+20.2} %", mean(&above_known), mean(&above_best_seed));
    Ok(())
}

/// The file of that name, with any extension.
fn shop_file(set: &Path, instance: &str) -> Result<PathBuf> {
    let mut files = std::fs::read_dir(set)?.flatten().map(|entry| entry.path());
    let found = files.find(|file| file.file_stem().is_some_and(|stem| stem == instance));
    Ok(found.ok_or_else(|| format!("{} has no file for {instance}", set.display()))?)
}

/// Infinite where a value of 0 is missed.
fn percent_above(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value - reference) / reference }
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}
