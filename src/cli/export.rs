//! `flowshop export`

use super::reading::ReadArgs;
use super::tuning::warn_unused;
use super::{Answer, terminal, values};
use flowshop::mip::{ExactModel, ModelFormat, agent_model, full_model};
use flowshop::{Error, Result};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  flowshop export week3.yaml --model full -o week3.lp && cbc week3.lp solve
  flowshop export week3.yaml --model agent --job B -o bid.mps";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Which {
    /// One agent's bid: (8) to (12)
    Agent,
    /// The whole shop
    Full,
}

/// Write a MIP as LP or MPS, for any other solver
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shop; - is standard input
    #[arg(value_name = "SHOP")]
    file: PathBuf,
    /// Which model
    #[arg(long, value_enum, default_value = "full")]
    model: Which,
    /// The file to write, by its extension: lp or mps; - is LP on standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// The job that bids, after the jobs before it in the file are placed [default: the first]
    #[arg(long, value_name = "NAME")]
    job: Option<String>,
    /// The formulation of the full model [default: disjunctive]
    #[arg(long, value_name = "NAME", value_parser = values::named::<ExactModel>(ExactModel::NAMES))]
    exact_model: Option<ExactModel>,
    #[command(flatten)]
    reading: ReadArgs,
}

pub fn run(args: &Args) -> Result<Answer> {
    let format = format_of(&args.output)?;
    terminal::check_target(&args.output, &[&*args.file].into_iter().chain(args.reading.files()).collect::<Vec<_>>())?;
    let shop = args.reading.shop(&args.file)?;
    let model = match args.model {
        Which::Agent => {
            args.exact_model.inspect(|_| warn_unused("--exact-model", "--model full"));
            agent_model(&shop, args.job.as_deref())
        }
        Which::Full => {
            args.job.as_ref().inspect(|_| warn_unused("--job", "--model agent"));
            full_model(&shop, args.exact_model.unwrap_or_default())
        }
    };
    let model = model.map_err(|error| error.with_place(args.file.display().to_string()))?;
    terminal::save(&args.output, |out| model.write(format, out))?;
    Ok(Answer::Yes)
}

fn format_of(path: &Path) -> Result<ModelFormat> {
    if path == Path::new("-") {
        return Ok(ModelFormat::Lp);
    }
    path.extension().and_then(|extension| extension.to_str()?.parse().ok()).ok_or_else(|| {
        Error::input("the extension names no model format")
            .with_place(path.display().to_string())
            .with_help("end the name in .lp or .mps")
    })
}
