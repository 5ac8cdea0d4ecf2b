//! `flowshop solve`

use super::reading::ReadArgs;
use super::recorder::Recorder;
use super::targets::Format;
use super::tuning::{TuningArgs, warn_unused};
use super::{Answer, check, signals, terminal, values};
use flowshop::output::{Impasse, Report};
use flowshop::{CutShort, Error, Method, Options, Outcome, Result, Shop, input, solve_observed};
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

/// Schedule a shop
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shop: YAML, JSON, a table or benchmark text; - is standard input
    #[arg(value_name = "SHOP")]
    file: PathBuf,
    /// agents negotiate, search finds the best schedules, exact proves optima; the rest are classic heuristics
    #[arg(long, value_name = "NAME", default_value_t, value_parser = values::named::<Method>(Method::NAMES))]
    method: Method,
    /// What goes to standard output
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also write this file, by its extension: json, csv, xlsx, svg or html; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Write every round of the agents' games to this file, as JSON Lines
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// A schedule for the search or the exact method to start from; with --now, the plan to replace
    #[arg(long, value_name = "SCHEDULE")]
    from: Option<PathBuf>,
    /// Keep what --from has started by this time or date, and plan the rest from then on
    #[arg(long, value_name = "TIME", requires = "from", allow_negative_numbers = true)]
    now: Option<String>,
    #[command(flatten)]
    tuning: TuningArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

pub fn run(args: &Args) -> Result<Answer> {
    let started = Instant::now();
    let options = args.tuning.options(args.method)?;
    args.tuning.check_use(&[args.method])?;
    let files = args.checked_files()?;
    let trace = args.checked_trace()?;
    let shop = args.reading.shop(&args.file)?;
    let wanted = |format| files.iter().any(|file| file.1 == format);
    if wanted(Format::Xlsx) {
        Report::check_workbook_size(&shop)?;
    }
    let mut options = args.with_earlier_plan(options, &shop)?;
    if let Some(limit) = options.effective_time_limit() {
        let formats = files.iter().map(|file| file.1).chain([args.format]);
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
            written.extend(files.iter().map(|(path, format)| terminal::save(path, |out| format.write(&report, out))));
            written.push(terminal::print(|out| args.format.write(&report, out)));
            advise(&outcome);
        }
        Err(error) => {
            written
                .extend(Impasse::new(&shop, args.method, &error).iter().flat_map(|found| args.deliver(found, &files)));
            written.push(Err(error));
        }
    }
    let mut failures: Vec<Error> = written.into_iter().filter_map(Result::err).collect();
    let last = failures.pop();
    failures.iter().for_each(|failure| terminal::tell("error", failure));
    last.map_or(Ok(Answer::Yes), Err)
}

impl Args {
    /// A new plan may replace the one that it starts from.
    fn checked_files(&self) -> Result<Vec<(&Path, Format)>> {
        let inputs = self.inputs();
        let files = self.output.iter().map(|path| {
            terminal::check_target(path, &inputs)?;
            Ok((path.as_path(), Format::of_file(path)?))
        });
        files.collect()
    }

    fn checked_trace(&self) -> Result<Option<&Path>> {
        let Some(path) = self.trace.as_deref() else { return Ok(None) };
        if self.method != Method::Agents {
            warn_unused("--trace", "the agents");
            return Ok(None);
        }
        terminal::check_target(path, &[self.inputs(), self.from.as_deref().into_iter().collect()].concat())?;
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
        let earlier_plan = self.from.as_deref().and_then(|path| path.canonicalize().ok());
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
        [self.file.as_path()].into_iter().chain(self.reading.files()).collect()
    }

    fn with_earlier_plan(&self, options: Options, shop: &Shop) -> Result<Options> {
        let Some(path) = &self.from else { return Ok(options) };
        check::one_standard_input(&self.file, path)?;
        let plan = self.reading.schedule(path, shop)?;
        Ok(match &self.now {
            Some(now) => options.replan(plan, input::parse_time(now, shop).map_err(|error| error.with_place("--now"))?),
            None if matches!(self.method, Method::Search | Method::Exact) => options.start_from(plan),
            None => {
                warn_unused("--from without --now", "the search and the exact method");
                options
            }
        })
    }
}

fn advise(outcome: &Outcome) {
    if let Some(reason) = outcome.cut_short() {
        let cause = if reason == CutShort::TimeLimit { "the time limit" } else { signals::IN_WORDS };
        let result = match outcome.stats().placed_after_cut {
            0 => "this is the best schedule found until then".to_owned(),
            jobs => {
                format!("the schedule is feasible, with {jobs} of its jobs placed in closed form, without negotiation")
            }
        };
        terminal::tell("warning", format!("the run was cut short by {cause}: {result}"));
    }
    if outcome.method() == Method::Agents && outcome.gap().is_none_or(|gap| gap > GAP_WORTH_A_HINT) {
        let distance = outcome.gap().map_or(outcome.value().to_string(), |gap| format!("{:.1} %", 100.0 * gap));
        let hint = format!("this is {distance} above the lower bound; --method search often finds a better schedule");
        terminal::tell("hint", hint);
    }
}
