//! `flowshop convert`

use super::reading::ReadArgs;
use super::{Answer, terminal};
use flowshop::{Error, Result};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  flowshop convert orders.xlsx --machines 2,3,1 -o week3.yaml
  flowshop convert orders.csv --shop plant.yaml -o week3.yaml
  flowshop convert tai20_5.txt --instance 4";

/// Turn a table or a benchmark file into a tidy shop file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A shop in any form; - is standard input
    file: PathBuf,
    /// The shop file to write; - is standard output
    #[arg(short, long, value_name = "SHOP.yaml", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: ReadArgs,
}

pub fn run(args: &Args) -> Result<Answer> {
    let inputs: Vec<_> = args.reading.files().chain([args.file.as_path()]).collect();
    terminal::check_target(&args.output, &inputs)?;
    let extension = args.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if ["json", "csv", "tsv", "xlsx"].contains(&&*extension) {
        return Err(Error::input(format!("convert writes YAML, not {extension}"))
            .with_place(args.output.display().to_string())
            .with_help("end the name in .yaml"));
    }
    let shop = args.reading.shop(&args.file)?;
    let passing: Vec<_> = shop.passing_columns().map(|heading| heading.escape_debug().to_string()).collect();
    if !passing.is_empty() {
        let (file, columns) = (args.file.display(), passing.join(", "));
        let remedy = "--column detail=HEADING keeps one";
        terminal::tell("warning", format_args!("{file}: the shop file leaves out the columns {columns}; {remedy}"));
    }
    let yaml = shop.to_yaml();
    terminal::save(&args.output, |out| out.write_all(yaml.as_bytes()))?;
    Ok(Answer::Yes)
}
