//! The whole problem as one MIP: true optima, with proof. `models/full.md` writes the models out.

mod amounts;
mod choices;
mod conflict;
mod decode;
mod disjunctive;
mod formulation;
mod frame;
mod horizon;
mod hours;
mod objective;
mod prover;
mod rules;
mod solver;
mod time_indexed;
mod trust;
mod windows;

pub use formulation::full_model;

use crate::error::{Setting, message};
use crate::methods::search;
use crate::mip::ExactModel;
use crate::run::{Found, Watch, no_schedule};
use crate::shop::{Features, Score};
use crate::wording::grouped;
use crate::{Error, ErrorKind, Method, Options, Result, Schedule, Shop, Stats};
use prover::Prover;

/// The features that the full model covers.
pub(crate) const SUPPORTED: Features = disjunctive::SUPPORTED;

/// A model of more rows takes gigabytes, and no solver gets anywhere with it.
const MOST_ROWS: usize = 500_000;
/// The share of the time that the search may take before the MIP starts.
const SEARCH_SHARE: f64 = 0.25;

/// Fails, before any work, where the model would be too large or the formulation does not fit.
fn check_fit(shop: &Shop, formulation: ExactModel) -> Result<()> {
    if formulation == ExactModel::TimeIndexed {
        time_indexed::check_fit(shop)?;
    }
    check_size(disjunctive::rows_at_most(shop) + rules::rows_at_most(shop))
}

fn check_size(rows: usize) -> Result<()> {
    if rows <= MOST_ROWS {
        return Ok(());
    }
    let rows = grouped(rows as u64);
    let most = grouped(MOST_ROWS as u64);
    let search = Setting::Method.to(Method::Search);
    Err(Error::input(format!(
        "the shop is too large for the exact model: it needs {rows} rows or more, and the limit is {most}"
    ))
    .with_help(message!["run ", search, ", which also says how far its schedule can be from the optimum"]))
}

pub(crate) fn run(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    options.backend.check_available()?;
    if let Some(jobs) = conflict::without_solving(shop, options, watch) {
        return Err(no_schedule::infeasible(shop, &jobs));
    }
    check_fit(shop, options.exact_model)?;
    let (first, stats) = first_attempt(shop, options, from, bounds, watch)?;
    let missed = first.as_ref().map(|attempt| no_schedule::jobs_in_conflict(shop, attempt)).unwrap_or_default();
    let mut prover = Prover::new(shop, options, bounds, watch, first, stats);
    prover.run();
    if prover.has_proven_that_none_exists() {
        return Err(no_schedule::infeasible(shop, &conflict::narrow_down(shop, options, watch, &missed)));
    }
    prover.finish(|| no_schedule::not_found(shop, Method::Exact, &missed))
}

/// What the MIP starts from, if anything. It may miss deadlines and pins.
fn first_attempt(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<(Option<Schedule>, Stats)> {
    if options.mip_alone || !shop.fits(search::SUPPORTED) {
        let given = from.filter(|_| !options.mip_alone);
        return Ok((given.or_else(|| Schedule::from_job_order(shop, &shop.precedence_order).ok()), Stats::default()));
    }
    let options = options.clone().iterations(options.iterations.unwrap_or_else(|| search_iterations(shop)));
    match search::run(shop, &options, from, bounds, watch.share(SEARCH_SHARE)) {
        Ok(found) => Ok((Some(found.schedule), found.stats)),
        Err(error) if error.kind() == ErrorKind::NoSchedule => Ok((None, Stats::default())),
        Err(error) => Err(error),
    }
}

/// A count of candidates, not a time, so that the same input gives the same schedule.
fn search_iterations(shop: &Shop) -> u64 {
    const LEAST: u64 = 20_000;
    const MOST_WHERE_PLAIN: u64 = 8_000_000;
    /// A candidate costs much more outside the paper's shop.
    const MOST_ELSEWHERE: u64 = 500_000;
    let most = if shop.fits(Features::PLAIN) { MOST_WHERE_PLAIN } else { MOST_ELSEWHERE };
    (shop.ops.len() as u64).saturating_pow(3).saturating_mul(10).clamp(LEAST, most)
}
