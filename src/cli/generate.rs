//! `flowshop generate`

use super::{Answer, terminal, values};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowshop::generate::{Design, Kind, Load, Rule};
use flowshop::{Error, Result};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  flowshop generate --jobs 30 --machines 2,3,2 --load light-1 --seed 7 -o shop.yaml
  flowshop generate --jobs 1000 --stages 8 --machines 4 --kind plant -o plant.yaml
  flowshop generate --jobs 20 --stages 5 --machines 1 --with blocking,same-order -o blocking.yaml";

/// Write a random shop; a seed gives the same shop everywhere
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many jobs
    #[arg(long, value_name = "N", default_value_t = 30)]
    jobs: usize,
    /// How many stages [default: one for each count of --machines, and 3 for a single count]
    #[arg(long, value_name = "N", value_parser = values::count)]
    stages: Option<usize>,
    /// Machines at each stage, like 2,3,2, or one count for all stages
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = machine_counts)]
    machines: MachineCounts,
    /// A light stage draws its times from the lowest fifth of the range
    #[arg(long, default_value_t, value_parser = values::named::<Load>(Load::NAMES))]
    load: Load,
    /// `real` adds changeovers, unequal machines, releases and due dates; `plant` adds shifts and much else
    #[arg(long, default_value_t, value_parser = values::named::<Kind>(Kind::NAMES))]
    kind: Kind,
    /// Rules of the line to add; `all` is every one but no-wait
    #[arg(long, value_name = "RULE,..", value_delimiter = ',', value_parser = rules())]
    with: Vec<&'static [Rule]>,
    /// The range of whole times
    #[arg(long, value_name = "LOW-HIGH", default_value = "1-100", value_parser = time_range)]
    times: (u32, u32),
    /// Which shop of this design
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The YAML file to write; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Answer> {
    terminal::check_target(&args.output, &[])?;
    if let Some(extension) = args.output.extension().and_then(|extension| extension.to_str())
        && ["json", "csv", "tsv", "xlsx"].contains(&extension.to_lowercase().as_str())
    {
        return Err(Error::input(format!("a generated shop is YAML, and not {extension}"))
            .with_place(args.output.display().to_string())
            .with_help("end the file's name in .yaml"));
    }
    let design = Design::new(args.jobs, &args.machines.for_stages(args.stages)?);
    let shop = design
        .load(args.load)
        .kind(args.kind)
        .with(&args.with.concat())
        .times(args.times.0, args.times.1)
        .shop(args.seed)?;
    terminal::save(&args.output, |out| out.write_all(shop.to_yaml().as_bytes()))?;
    Ok(Answer::Yes)
}

/// One count for each stage, or one for all.
#[derive(Clone)]
pub struct MachineCounts(Vec<usize>);

impl MachineCounts {
    pub fn for_stages(&self, stages: Option<usize>) -> Result<Vec<usize>> {
        const PAPER_STAGES: usize = 3;
        // Enough to meet the library's limit on stages, without filling the memory first.
        const FAR_TOO_MANY: usize = 1 << 16;
        match (&self.0[..], stages) {
            (&[count], _) => Ok(vec![count; stages.unwrap_or(PAPER_STAGES).min(FAR_TOO_MANY)]),
            (counts, Some(stages)) if stages != counts.len() => {
                Err(Error::input(format!("--machines has {} counts, but --stages is {stages}", counts.len()))
                    .with_help("give one count for each stage, or a single count for all"))
            }
            (counts, _) => Ok(counts.to_vec()),
        }
    }
}

pub fn machine_counts(text: &str) -> std::result::Result<MachineCounts, String> {
    let counts = text.split([',', '-']).map(|count| values::count(count.trim()));
    counts.collect::<std::result::Result<_, _>>().map(MachineCounts).map_err(|_| "give counts like 2,3,2".into())
}

/// The name of one rule, or `all`.
pub fn rules() -> impl TypedValueParser<Value = &'static [Rule]> {
    PossibleValuesParser::new(Rule::NAMES.iter().copied().chain(["all"]))
        .map(|name| Rule::ALL.chunks(1).find(|rule| rule[0].name() == name).unwrap_or(Rule::TOGETHER))
}

pub fn time_range(text: &str) -> std::result::Result<(u32, u32), String> {
    let range = text.split_once('-').and_then(|(low, high)| Some((low.parse().ok()?, high.parse().ok()?)));
    range.ok_or("give two whole numbers like 1-100".into())
}
