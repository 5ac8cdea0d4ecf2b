//! `flowshop study`

mod plan;
mod report;
mod slurm;

use super::monitor::Monitor;
use super::{Answer, terminal, values};
use flowshop::agents::Placement;
use flowshop::study::{Results, Run, Shops, Study};
use flowshop::{Error, Method, Observer, Options, Result};
use plan::PlanArgs;
use report::ReportArgs;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  flowshop study paper
  flowshop study run --jobs 30,50 --stages 3,5 --machines 2 --methods agents,neh --results a.jsonl -o a.svg
  flowshop study run --shops instances --methods search --time-limit 1 --seeds 1-5 --results b.jsonl
  flowshop study slurm --shards 4 --folder shards -o study.sbatch -- --paper --validate
  flowshop study merge shards -o paper.jsonl";

/// How many failed or differing runs are named.
const RUNS_NAMED: usize = 5;

/// Run methods over many shops, and summarise the results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Run a study, or resume it, and print its summary
    Run(Box<RunArgs>),
    /// Run the paper's experiment in closed form, and print its three tables beside ours
    Paper {
        /// Shops in each of the 48 cells
        #[arg(long, value_name = "N", default_value_t = plan::PAPER_INSTANCES, value_parser = values::count)]
        instances: usize,
        /// Keep the runs in this file
        #[arg(long, value_name = "FILE")]
        results: Option<PathBuf>,
    },
    /// Summarise a results file, finished or not
    Summary {
        /// The results file
        results: PathBuf,
        #[command(flatten)]
        report: ReportArgs,
    },
    /// Write an sbatch script that runs a study as an array of shards
    Slurm(slurm::Args),
    /// Join shards into one results file
    Merge {
        /// The shards' files, or folders of shard-*.jsonl
        #[arg(required = true, value_name = "SHARD")]
        shards: Vec<PathBuf>,
        /// The results file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Merge what there is, even where shards are missing or unfinished
        #[arg(long)]
        partial: bool,
    },
    /// Say whether two studies found the same values; exit 1 if not
    Compare {
        /// A results file
        first: PathBuf,
        /// Another
        second: PathBuf,
    },
}

#[derive(clap::Args)]
struct RunArgs {
    /// Each finished run is appended to this file; runs that it has already are skipped
    #[arg(long, value_name = "FILE")]
    results: PathBuf,
    /// Run only this part of the shops, like 2/4
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    plan: PlanArgs,
}

fn shard(text: &str) -> std::result::Result<(usize, usize), String> {
    let shard = text.split_once('/').and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
    shard.filter(|(number, count)| (1..=*count).contains(number)).ok_or("give a shard from 1/N to N/N".into())
}

pub fn run(args: &Args) -> Result<Answer> {
    match &args.command {
        Command::Run(args) => {
            args.report.check_targets(&args.results, args.plan.best_known())?;
            check_results_file(&args.results)?;
            let study = args.plan.study()?.shard(args.shard.0, args.shard.1).results_file(&args.results);
            let results = execute(&study)?;
            args.report.deliver(&results)?;
            judge(&results)
        }
        Command::Paper { instances, results } => {
            results.as_deref().map(check_results_file).transpose()?;
            let study = Study::new(Shops::paper(*instances))
                .options(Options::default().placement(Placement::ClosedForm))
                .methods(&[Method::Agents, Method::Sp1H1, Method::Sp2H1, Method::Sp2H2, Method::TsCj]);
            let results = execute(&results.iter().fold(study, Study::results_file))?;
            report::print_paper_tables(&results)?;
            judge(&results)
        }
        Command::Summary { results, report } => {
            report.check_targets(results, None)?;
            let results = Results::read(results)?;
            report.deliver(&results)?;
            judge(&results)
        }
        Command::Slurm(args) => slurm::run(args),
        Command::Merge { shards, output, partial } => {
            let shards = slurm::shard_files(shards)?;
            terminal::check_target(output, &shards.iter().map(PathBuf::as_path).collect::<Vec<_>>())?;
            let results = Results::merge(&shards, *partial)?;
            terminal::save(output, |out| results.write(out))?;
            if results.missing() > 0 {
                terminal::tell("warning", format!("{} runs are missing; `study run` resumes them", results.missing()));
            }
            Ok(Answer::Yes)
        }
        Command::Compare { first, second } => compare(&Results::read(first)?, &Results::read(second)?),
    }
}

/// The results are read again to resume, so nothing else may be written among them.
fn check_results_file(path: &Path) -> Result<()> {
    if terminal::is_stream(path) {
        return Err(Error::input("results need an ordinary file of their own")
            .with_place(path.display().to_string())
            .with_help("name a file like study.jsonl"));
    }
    Ok(())
}

fn execute(study: &Study) -> Result<Results> {
    let monitor = Monitor::new();
    let results = study.run(&monitor);
    let interrupted = monitor.cancelled();
    monitor.finish();
    if interrupted {
        terminal::tell("warning", "the study was cut short; with a results file, the same command resumes it");
    }
    results
}

/// Names the runs that failed. The answer is no where validation found a disagreement, or no run has a schedule.
fn judge(results: &Results) -> Result<Answer> {
    let unanswered = results.runs().filter(|run| !run.is_answered());
    let mut failed: Vec<(&Run, &String)> = unanswered.filter_map(|run| Some((run, run.error.as_ref()?))).collect();
    let all_failed = !failed.is_empty() && failed.len() == results.runs().len();
    let mut seen = std::collections::HashSet::new();
    failed.retain(|(_, error)| seen.insert(*error));
    for (run, error) in failed.iter().take(RUNS_NAMED) {
        let error: String = error.chars().filter(|&c| c == '\n' || !c.is_control()).collect();
        terminal::tell("warning", format!("{run} failed: {error}"));
    }
    if failed.len() > RUNS_NAMED {
        terminal::tell("warning", format!("{} other errors are in the results file", failed.len() - RUNS_NAMED));
    }
    let unscheduled: Vec<&Run> = results.runs().filter(|run| run.no_schedule.is_some()).collect();
    if let Some(first) = unscheduled.first() {
        let count = unscheduled.len();
        terminal::tell("warning", format!("the means leave out runs with no schedule: {count}, the first {first}"));
    }
    if let Some(run) = results.runs().find(|run| run.disagreements > 0) {
        terminal::tell("error", format!("the solver and the closed form disagree, first for {run}"));
        Ok(Answer::No)
    } else if all_failed {
        Err(Error::input("every run failed").with_help("see the warnings above"))
    } else if !unscheduled.is_empty() && results.runs().all(|run| run.result.is_none()) {
        Ok(Answer::No)
    } else {
        Ok(Answer::Yes)
    }
}

fn compare(first: &Results, second: &Results) -> Result<Answer> {
    let comparison = first.compare(second);
    let found = |run: &Run| match (&run.result, &run.no_schedule) {
        (Some(found), _) => format!("{} (makespan {})", found.value, found.makespan),
        (None, Some(status)) => format!("no schedule ({})", status.escape_debug()),
        (None, None) => "an error".to_owned(),
    };
    terminal::print(|out| {
        for (ours, theirs) in comparison.different.iter().take(RUNS_NAMED) {
            writeln!(out, "{ours}: {} against {}", found(ours), found(theirs))?;
        }
        let (equal, different, unpaired) = (comparison.equal, comparison.different.len(), comparison.unpaired);
        writeln!(out, "{equal} equal, {different} different, {unpaired} in one file only")
    })?;
    let same = comparison.equal > 0 && comparison.different.is_empty() && comparison.unpaired == 0;
    Ok(if same { Answer::Yes } else { Answer::No })
}
