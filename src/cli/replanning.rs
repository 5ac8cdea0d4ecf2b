//! The flags that start from an earlier plan.

use super::reading::ReadArgs;
use super::tuning::warn_unused;
use super::{check, values};
use flowshop::{Error, Method, News, Options, Result, Shop, input};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Replanning")]
pub struct ReplanArgs {
    /// With --now, the plan to replace; without, a schedule for the search or the exact method to start from
    #[arg(long, value_name = "PLAN")]
    pub from: Option<PathBuf>,
    /// Keep what has started by this time or date, and plan the rest from then on
    #[arg(long, value_name = "TIME", requires = "from", allow_negative_numbers = true)]
    now: Option<String>,
    /// A table of what has happened: job, stage, start, and optionally machine, end and remaining
    #[arg(long, value_name = "FILE", requires = "now")]
    pub actuals: Option<PathBuf>,
    /// A breakdown of a machine or a pool, like "Saw=2027-01-04 09:00..12:00"; may be repeated
    #[arg(long, value_name = "MACHINE=FROM..UNTIL", requires = "now", allow_hyphen_values = true)]
    down: Vec<String>,
    /// Hold the work that starts within so long from --now, like 4h
    #[arg(long, value_name = "DURATION", requires = "now", allow_negative_numbers = true)]
    freeze: Option<String>,
}

impl ReplanArgs {
    /// `options`, with the earlier plan for the shop that was read from `file`.
    pub fn add_to(
        &self,
        options: Options,
        method: Method,
        file: &Path,
        shop: &Shop,
        reading: &ReadArgs,
    ) -> Result<Options> {
        let Some(path) = &self.from else { return Ok(options) };
        check::one_standard_input([file, path].into_iter().chain(self.actuals.as_deref()))?;
        let plan = reading.plan(path, shop)?;
        let Some(now) = &self.now else {
            if !matches!(method, Method::Search | Method::Exact) {
                warn_unused("--from without --now", "the search and the exact method");
                return Ok(options);
            }
            if !plan.actuals.is_empty() || !plan.breakdowns.is_empty() {
                return Err(Error::input("the plan holds actual times or breakdowns")
                    .with_place(path.display().to_string())
                    .with_help("say from when on to plan again with --now"));
            }
            return Ok(options.start_from(plan.operations));
        };
        let notation = reading.options();
        let now = input::parse_moment(now, shop, &notation).map_err(|error| error.with_place("--now"))?;
        let mut news = News::new();
        if let Some(path) = &self.actuals {
            news = news.actuals(input::read_actuals(path, shop, &notation)?);
        }
        for text in &self.down {
            news = news.breakdown(input::parse_breakdown(text, shop, &notation).map_err(|it| it.with_place("--down"))?);
        }
        let freeze = self.freeze.as_ref().map(|text| input::parse_duration(text, shop)).transpose();
        let freeze = freeze.map_err(|error| error.with_place("--freeze"))?;
        Ok(values::given(options.replan_with(plan, now, news), freeze, Options::freeze))
    }
}
