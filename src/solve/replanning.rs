//! The runs that make one replanning: the method on what is left, and then moving less.

use super::{bounds_of, refuse_attempt, run_bounded};
use crate::error::{Setting, message};
use crate::methods::search;
use crate::replan::Replan;
use crate::run::{Found, Quiet, Watch};
use crate::shop::Time;
use crate::{Changes, CutShort, Error, Method, Options, Result, Schedule, Stability, Value};

/// The share of the time that goes to the method, where the rest only settles its result.
const METHOD_SHARE: f64 = 0.9;
/// The same where the search for a calm plan follows.
const SHARE_BEFORE_CALMING: f64 = 0.5;
/// For a run that only tells what stability has cost.
const REFERENCE_SHARE: f64 = 0.1;
/// Of the time that is left, for settling before the search for a calm plan.
const SETTLING_SHARE: f64 = 0.2;
/// Of what is left then, for that search. The rest shortens the shifts of what has to move.
const CALMING_SHARE: f64 = 0.97;

pub(super) fn run(mut replan: Replan, options: &Options, watch: Watch) -> Result<(Found, Changes)> {
    check_fit(&replan, options.method)?;
    let is_on_time =
        |plan: &Schedule| replan.remainder.jobs.iter().zip(&plan.job_ends).all(|(job, &end)| job.tardiness(end) == 0);
    let untouched = options.is_calm.then(|| replan.untouched()).flatten().filter(is_on_time);
    let mut reference = None;
    if options.freeze.is_some() || untouched.is_some() {
        let quiet = Quiet(watch.observer);
        let briefly = Watch::new(&quiet, watch.share(REFERENCE_SHARE).remaining());
        reference = Some(run_method(&replan, options, briefly)?);
    }
    let mut found = match untouched {
        Some(schedule) => {
            let stats = reference.as_ref().map(|free| free.stats.clone()).unwrap_or_default();
            Found { proven: reference.as_ref().and_then(|free| free.proven), stats, ..schedule.into() }
        }
        None => {
            options.freeze.into_iter().for_each(|length| replan.freeze(length));
            let (found, free) = improve(&mut replan, options, watch).map_err(|error| blame_freeze(error, options))?;
            reference = reference.or(free.map(Found::from));
            found
        }
    };
    let rest = &found.schedule;
    let reference = reference.map(|free| free.schedule).filter(|free| free.score.overrun == 0);
    let stability = reference.map(|free| Stability {
        objective: Value((rest.value().0 - free.value().0).max(0)),
        makespan: Time((rest.makespan().0 - free.makespan().0).max(0)),
        moved_otherwise: replan.moved_by(&free),
    });
    let (schedule, changes, notes) = replan.join(rest);
    // The remainder leaves out only changeovers that are past, and every plan has those.
    let past = schedule.value().0 - rest.value().0;
    let proven = found.proven.map(|(bound, proof)| (Value(bound.0 + past), proof));
    found.notes.extend(notes);
    Ok((Found { schedule, proven, ..found }, Changes { stability, ..changes }))
}

/// The new plan and, where that is a calm one, the method's own.
fn improve(replan: &mut Replan, options: &Options, watch: Watch) -> Result<(Found, Option<Schedule>)> {
    options.method.check_fit(&replan.remainder)?;
    let mut found = if options.is_calm {
        run_before_calming(replan, options, watch)?
    } else {
        run_method(replan, options, watch.share(METHOD_SHARE))?
    };
    let mut free = None;
    if options.is_calm {
        free = Some(found.schedule.clone());
        replan.count_moves();
        let settled = replan.settle(found.schedule, watch.share(SETTLING_SHARE));
        let goal = found.proven.map(|(bound, _)| bound).unwrap_or_default();
        let calm =
            search::calm(&replan.remainder, options, settled, replan.mended.as_ref(), goal, watch.share(CALMING_SHARE));
        found.schedule = replan.polish(calm.schedule, watch);
        found.cut_short = calm.cut_short.or(found.cut_short.filter(|_| found.schedule.value() > goal));
        found.stats.iterations += calm.stats.iterations;
    } else {
        found.schedule = replan.settle(found.schedule, watch);
    }
    refuse_attempt(&replan.remainder, options.method, &found.schedule)?;
    Ok((found, free))
}

/// The search goes on for its whole share only while the objective can improve: a calm plan has no use for the rest.
fn run_before_calming(replan: &Replan, options: &Options, watch: Watch) -> Result<Found> {
    let whole_share = watch.share(SHARE_BEFORE_CALMING);
    if options.method != Method::Search {
        return run_method(replan, options, whole_share);
    }
    let first = run_method(replan, options, watch.share(REFERENCE_SHARE))?;
    let score = first.schedule.score;
    let is_at_bound = score.overrun == 0 && first.proven.is_some_and(|(bound, _)| score.value <= bound);
    if is_at_bound || first.cut_short != Some(CutShort::TimeLimit) {
        return Ok(first);
    }
    let mut second = run_from(replan, options, Some(first.schedule), whole_share)?;
    second.stats.iterations += first.stats.iterations;
    Ok(second)
}

fn run_method(replan: &Replan, options: &Options, watch: Watch) -> Result<Found> {
    run_from(replan, options, replan.mended.clone(), watch)
}

fn run_from(replan: &Replan, options: &Options, from: Option<Schedule>, watch: Watch) -> Result<Found> {
    let relaxation = replan.departs_from_rules.then(|| replan.relaxation());
    let bounds = bounds_of(relaxation.as_ref().unwrap_or(&replan.remainder), options)?;
    run_bounded(&replan.remainder, options, from, bounds, watch)
}

fn check_fit(replan: &Replan, method: Method) -> Result<()> {
    if replan.departs_from_rules && method != Method::Search {
        return Err(Error::input(format!(
            "the method {method} does not fit this shop: the shop has work that went otherwise than planned, under \
             rules of the line"
        ))
        .with_help(message!["use ", Setting::Method.to(Method::Search)]));
    }
    method.check_fit(&replan.remainder)
}

/// The pins that such an error names may be those of frozen work.
fn blame_freeze(error: Error, options: &Options) -> Error {
    if options.freeze.is_some() && error.no_schedule().is_some() { error.about_setting(Setting::Freeze) } else { error }
}
