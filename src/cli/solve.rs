//! `flowshop solve`, and the run that `flowshop plan` shares with it.

use super::reading::ReadArgs;
use super::recorder::Recorder;
use super::replanning::ReplanArgs;
use super::targets::Format;
use super::tuning::{TuningArgs, warn_unused};
use super::{Answer, signals, terminal, values};
use flowshop::output::{Impasse, Report};
use flowshop::{CutShort, Error, Method, Outcome, Result, Shop, solve_observed};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const EXAMPLES: &str = "\
Examples:
  flowshop solve week3.yaml                                       the agents' schedule, with a chart
  flowshop solve week3.yaml --method search --time-limit 5        the best schedule that 5 s can find
  flowshop solve week3.yaml -o plan.json -o plan.xlsx -o plan.html
  flowshop solve week3.yaml --validate --trace rounds.jsonl       check every solve, and record every round
  flowshop solve week3.yaml --method search --from plan.json --now \"2027-01-05 10:00\" -o plan.json";

/// An agents' schedule further above the bound than this earns a hint.
const GAP_WORTH_A_HINT: f64 = 0.01;
const PLANNING_HINT: &str = "`flowshop plan` looks for the best schedule, and minds due dates";

/// Schedule a shop with a chosen method, by default the agents
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// agents negotiate, search finds the best schedules, exact proves optima; the rest are classic heuristics
    #[arg(long, value_name = "NAME", default_value_t, value_parser = values::named::<Method>(Method::NAMES))]
    method: Method,
    #[command(flatten)]
    run: Run,
}

/// Whose defaults a run has.
#[derive(Clone, Copy, PartialEq)]
pub enum Defaults {
    Researcher,
    Planner,
}

/// The flags that `solve` and `plan` share.
#[derive(clap::Args)]
pub struct Run {
    /// The shop: YAML, JSON, a table, a workbook or benchmark text; - is standard input
    #[arg(value_name = "SHOP")]
    file: PathBuf,
    /// What goes to standard output
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also write this file, by its extension: json, csv, xlsx, svg or html; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Write every round of the agents' games to this file, as JSON Lines
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    replanning: ReplanArgs,
    #[command(flatten)]
    tuning: TuningArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

pub fn run(args: &Args) -> Result<Answer> {
    args.run.run(args.method, Defaults::Researcher)
}

impl Run {
    pub fn run(&self, method: Method, defaults: Defaults) -> Result<Answer> {
        let started = Instant::now();
        let mut options = self.tuning.options(method)?;
        self.tuning.check_use(&[method])?;
        let files = self.checked_files()?;
        let trace = self.checked_trace(method)?;
        let mut shop = self.reading.shop(&self.file)?;
        let mut shown = self.format;
        if defaults == Defaults::Planner {
            shop = shop.minding_due_dates()?;
            options = options.calm(true).brief_for(&shop);
            shown = if shown == Format::Table { Format::Digest } else { shown };
        }
        let wanted = |format| files.iter().any(|file| file.1 == format);
        if wanted(Format::Xlsx) {
            Report::check_workbook_size(&shop)?;
        }
        options = self.replanning.add_to(options, method, &self.file, &shop, &self.reading)?;
        if let Some(limit) = options.effective_time_limit() {
            let formats = files.iter().map(|file| file.1).chain([shown]);
            let writing: Duration = formats.map(|format| format.writing_time(&shop)).sum();
            options = options.time_limit(limit.saturating_sub(started.elapsed() + writing));
        }

        let recorder = Recorder::new(&shop, wanted(Format::Html), trace)?;
        let outcome = solve_observed(&shop, &options, &recorder);
        let mut record = recorder.finish();
        if let Err(error) = &outcome
            && error.no_schedule().is_none()
        {
            return Err(error.clone());
        }

        // One file that cannot be written must not cost the others the result of a long run.
        let mut written = vec![trace.map_or(Ok(()), |path| record.save_trace(path))];
        match outcome {
            Ok(outcome) => {
                let report = Report::new(&shop, &outcome).with_rounds(&record.rounds);
                let report = values::given(report, planning_hint(&shop, &outcome), Report::with_hint);
                written
                    .extend(files.iter().map(|(path, format)| terminal::save(path, |out| format.write(&report, out))));
                written.push(terminal::print(|out| shown.write(&report, out)));
                advise(&outcome, defaults);
                if shown == Format::Digest && files.is_empty() {
                    terminal::tell(
                        "hint",
                        "-o plan.xlsx saves the plan with its work lists, and -o plan.html a report",
                    );
                }
            }
            Err(error) => {
                written
                    .extend(Impasse::new(&shop, method, &error).iter().flat_map(|found| self.deliver(found, &files)));
                written.push(Err(error));
            }
        }
        let mut failures: Vec<Error> = written.into_iter().filter_map(Result::err).collect();
        let last = failures.pop();
        failures.iter().for_each(|failure| terminal::tell("error", failure));
        last.map_or(Ok(Answer::Yes), Err)
    }

    /// A new plan may replace the one that it starts from.
    fn checked_files(&self) -> Result<Vec<(&Path, Format)>> {
        let inputs = self.inputs();
        let files = self.output.iter().map(|path| {
            terminal::check_target(path, &inputs)?;
            Ok((path.as_path(), Format::of_file(path)?))
        });
        files.collect()
    }

    fn checked_trace(&self, method: Method) -> Result<Option<&Path>> {
        let Some(path) = self.trace.as_deref() else { return Ok(None) };
        if method != Method::Agents {
            warn_unused("--trace", "the agents");
            return Ok(None);
        }
        terminal::check_target(path, &[self.inputs(), self.replanning.from.as_deref().into_iter().collect()].concat())?;
        let absolute = |path: &Path| std::path::absolute(path).ok();
        if self.output.iter().any(|output| absolute(output) == absolute(path)) {
            return Err(Error::input("--trace and -o name the same file")
                .with_place(path.display().to_string())
                .with_help("give the trace a name of its own, such as rounds.jsonl"));
        }
        Ok(Some(path))
    }

    /// Only JSON can say that there is no schedule. The plan of --from is still the last good one, and stays.
    fn deliver(&self, impasse: &Impasse, files: &[(&Path, Format)]) -> Vec<Result<()>> {
        let earlier_plan = self.replanning.from.as_deref().and_then(|path| path.canonicalize().ok());
        let mut written = Vec::new();
        for &(path, format) in files {
            let is_earlier_plan = earlier_plan.is_some() && path.canonicalize().ok() == earlier_plan;
            if format == Format::Json && !is_earlier_plan {
                written.push(terminal::save(path, |out| impasse.write_json(out)));
            } else if path.is_file() {
                terminal::tell("warning", format!("{} is left as it was, from before this run", path.display()));
            }
        }
        written.extend((self.format == Format::Json).then(|| terminal::print(|out| impasse.write_json(out))));
        written
    }

    fn inputs(&self) -> Vec<&Path> {
        [self.file.as_path()]
            .into_iter()
            .chain(self.reading.files())
            .chain(self.replanning.actuals.as_deref())
            .collect()
    }
}

/// Where `plan` would do better: the agents are far from the bound, or jobs are late and the objective does not mind.
fn planning_hint(shop: &Shop, outcome: &Outcome) -> Option<&'static str> {
    let mut ends = shop.jobs().iter().zip(outcome.schedule().job_ends());
    let is_late = ends.any(|(job, end)| job.due().is_some_and(|due| end > due));
    (agents_are_far_off(outcome) || is_late && !shop.names_objective()).then_some(PLANNING_HINT)
}

fn agents_are_far_off(outcome: &Outcome) -> bool {
    outcome.method() == Method::Agents && outcome.gap().is_none_or(|gap| gap > GAP_WORTH_A_HINT)
}

fn advise(outcome: &Outcome, defaults: Defaults) {
    // A planner's search is meant to take its time.
    let is_usual = |reason: &CutShort| {
        defaults == Defaults::Planner && outcome.method() == Method::Search && *reason == CutShort::TimeLimit
    };
    if let Some(reason) = outcome.cut_short().filter(|reason| !is_usual(reason)) {
        let cause = if reason == CutShort::TimeLimit { "the time limit" } else { signals::IN_WORDS };
        let result = match outcome.stats().placed_after_cut {
            0 => "this is the best schedule found until then".to_owned(),
            jobs => {
                format!("the schedule is feasible, with {jobs} of its jobs placed in closed form, without negotiation")
            }
        };
        terminal::tell("warning", format!("the run was cut short by {cause}: {result}"));
    }
    if agents_are_far_off(outcome) {
        let distance = outcome.gap().map_or(outcome.value().to_string(), |gap| format!("{:.1} %", 100.0 * gap));
        let hint = format!("this is {distance} above the lower bound; --method search often finds a better schedule");
        terminal::tell("hint", hint);
    }
}
