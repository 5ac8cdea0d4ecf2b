//! `flowshop template`

use super::convert::{Form, save};
use super::{Answer, terminal};
use flowshop::{Error, Result, Shop};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  flowshop template -o plant.xlsx
  flowshop solve plant.xlsx --method search -o plan.html";

/// Write an example plant as a commented workbook, to fill in with your own
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The workbook to write, or a shop file if it ends in .yaml
    #[arg(short, long, value_name = "FILE", default_value = "plant.xlsx")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Answer> {
    let form = Form::of(&args.output)?;
    terminal::check_target(&args.output, &[])?;
    // By now it may hold a planner's whole plant.
    if args.output.is_file() {
        return Err(Error::input("the file exists already")
            .with_place(args.output.display().to_string())
            .with_help("name another with -o, or delete it first"));
    }
    save(&Shop::template(), form, &args.output)?;
    terminal::tell("note", format_args!("wrote {}", args.output.display()));
    Ok(Answer::Yes)
}
