//! `flowshop convert`

use super::reading::ReadArgs;
use super::{Answer, terminal};
use flowshop::{Error, Result, Shop};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  flowshop convert orders.xlsx --machines 2,3,1 -o week3.yaml
  flowshop convert orders.csv --shop plant.yaml -o week3.yaml
  flowshop convert plant.yaml -o plant.xlsx
  flowshop convert tai20_5.txt --instance 4";

/// Turn a shop in any form into a tidy shop file, or into a workbook
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A shop in any form; - is standard input
    file: PathBuf,
    /// The shop file to write, or a workbook if it ends in .xlsx; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: ReadArgs,
}

/// How a shop is saved.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Yaml,
    Workbook,
}

impl Form {
    pub fn of(path: &Path) -> Result<Self> {
        match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
            "xlsx" => Ok(Self::Workbook),
            other @ ("json" | "csv" | "tsv" | "xls" | "xlsm" | "ods") => {
                Err(Error::input(format!("a shop is written as YAML or XLSX, not as {other}"))
                    .with_place(path.display().to_string())
                    .with_help("end the name in .yaml or .xlsx"))
            }
            _ => Ok(Self::Yaml),
        }
    }
}

pub fn run(args: &Args) -> Result<Answer> {
    let inputs: Vec<_> = args.reading.files().chain([args.file.as_path()]).collect();
    terminal::check_target(&args.output, &inputs)?;
    let form = Form::of(&args.output)?;
    let shop = args.reading.shop(&args.file)?;
    let passing: Vec<_> = shop.passing_columns().map(|heading| heading.escape_debug().to_string()).collect();
    if form == Form::Yaml && !passing.is_empty() {
        let (file, columns) = (args.file.display(), passing.join(", "));
        let remedy = "--column detail=HEADING keeps one";
        terminal::tell("warning", format_args!("{file}: the shop file leaves out the columns {columns}; {remedy}"));
    }
    save(&shop, form, &args.output)?;
    Ok(Answer::Yes)
}

pub fn save(shop: &Shop, form: Form, path: &Path) -> Result<()> {
    let bytes = match form {
        Form::Yaml => shop.to_yaml().into_bytes(),
        Form::Workbook => shop.to_workbook().map_err(|error| error.with_place(path.display().to_string()))?,
    };
    terminal::save(path, |out| out.write_all(&bytes))
}
