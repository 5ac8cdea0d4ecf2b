//! `flowshop plan`: `solve` with a planner's defaults.

use super::solve::{Defaults, Run};
use super::{Answer, values};
use flowshop::{Method, Result};

const EXAMPLES: &str = "\
Examples:
  flowshop plan plant.xlsx -o plan.xlsx -o plan.html
  flowshop plan orders.csv --shop plant.yaml -o plan.xlsx
  flowshop plan plant.xlsx --from plan.xlsx --now \"2027-01-05 10:00\" --freeze 4h -o plan.xlsx
  flowshop plan plant.xlsx --from plan.xlsx --now \"2027-01-05 10:00\" --down \"Saw=2027-01-05 09:30..14:00\" -o plan.xlsx";

/// Make the best plan for the orders, or bring a plan up to date with what has happened
///
/// It runs the search for up to 10 s. Where orders have due dates and the shop names no objective, it minimises their
/// total tardiness. On replanning it moves as little as it can.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// search finds the best plans, exact proves optima; see `flowshop solve` for the rest
    #[arg(long, value_name = "NAME", default_value_t = Method::Search, value_parser = values::named::<Method>(Method::NAMES))]
    method: Method,
    #[command(flatten)]
    run: Run,
}

pub fn run(args: &Args) -> Result<Answer> {
    args.run.run(args.method, Defaults::Planner)
}
