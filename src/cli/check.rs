//! `flowshop check`

use super::reading::ReadArgs;
use super::{Answer, terminal};
use flowshop::output::Assessment;
use flowshop::{Error, Result, Shop, Value, Verdict};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  flowshop check week3.yaml plan.xlsx
  flowshop solve week3.yaml --format json | flowshop check week3.yaml - --format json

Exit status: 0 the schedule is feasible; 1 it is not; 2 a file cannot be read.";

/// Say whether a schedule is feasible, and how good it is
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
}

/// A schedule to be judged, and the form of the answer.
#[derive(clap::Args)]
pub struct Subject {
    /// The shop: YAML, JSON, a table or benchmark text; - is standard input
    #[arg(value_name = "SHOP")]
    file: PathBuf,
    /// The schedule: JSON, CSV or XLSX, with job, stage, machine, start and end; - is standard input
    schedule: PathBuf,
    /// What goes to standard output
    #[arg(long, value_enum, default_value = "table")]
    pub format: Format,
    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
}

pub fn run(args: &Args) -> Result<Answer> {
    let (shop, verdict) = args.subject.checked()?;
    args.subject.print(&shop, &verdict)
}

impl Subject {
    pub fn checked(&self) -> Result<(Shop, Verdict)> {
        one_standard_input([&*self.file, &self.schedule])?;
        let shop = self.reading.shop(&self.file)?;
        let plan = self.reading.plan(&self.schedule, &shop)?;
        if !plan.actuals.is_empty() {
            let advice = "its actual times are not used here; `flowshop plan --from` with --now takes them";
            terminal::tell("warning", format_args!("{}: {advice}", self.schedule.display()));
        }
        let verdict = plan.check(&shop);
        Ok((shop, verdict))
    }

    pub fn print(&self, shop: &Shop, verdict: &Verdict) -> Result<Answer> {
        let bound = verdict.as_ref().map_or(Value::default(), |schedule| flowshop::lower_bound_for(shop, schedule));
        let assessment = Assessment::new(shop, verdict, bound);
        terminal::print(|out| match self.format {
            Format::Table => assessment.write_text(out),
            Format::Json => assessment.write_json(out),
        })?;
        Ok(if verdict.is_ok() { Answer::Yes } else { Answer::No })
    }
}

pub fn one_standard_input<'a>(files: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if files.into_iter().filter(|&file| file == Path::new("-")).count() > 1 {
        return Err(
            Error::input("two files cannot both come from standard input").with_help("name a file for one of them")
        );
    }
    Ok(())
}
