//! The whole problem as one MIP: true optima, with proof. `models/full.md` writes the models out.

mod changeovers;
mod disjunctive;
mod frame;
mod solver;
mod time_indexed;
mod windows;

use crate::bound::Relaxation;
use crate::error::{Setting, message};
use crate::methods::search;
use crate::mip::{ExactModel, Model};
use crate::run::Found;
use crate::run::Watch;
use crate::shop::{Feature, Features, Score, Value};
use crate::wording::grouped;
use crate::{CutShort, Error, Options, Progress, Proof, Result, Schedule, Shop};
use frame::Frame;
use solver::Reply;
use std::time::Instant;
use windows::{Caps, Goal};

/// A model of more rows takes gigabytes, and no solver gets anywhere with it.
const MOST_ROWS: usize = 500_000;
/// Solvers hold numbers to about seven digits. With more steps of time than this, they call models infeasible that
/// are not, so what they say is no proof.
const MOST_TRUSTED_STEPS: f64 = 2e7;
/// The share of the time that the search may take before the MIP starts.
const SEARCH_SHARE: f64 = 0.25;

/// Fails, before any work, where the model would be too large or the formulation does not fit.
pub(crate) fn check_fit(shop: &Shop, formulation: ExactModel) -> Result<()> {
    if formulation == ExactModel::TimeIndexed && !time_indexed::fits(shop) {
        return Err(Error::input("the time-indexed model needs identical machines with no changeovers or time off")
            .with_help(message!["use ", Setting::ExactModel.to(ExactModel::Disjunctive)]));
    }
    check_size(disjunctive::rows_at_most(shop))
}

fn check_size(rows: usize) -> Result<()> {
    if rows <= MOST_ROWS {
        return Ok(());
    }
    let (rows, most) = (grouped(rows as u64), grouped(MOST_ROWS as u64));
    Err(Error::input(format!(
        "the shop is too large for the exact model: it needs {rows} rows or more, and the limit is {most}"
    ))
    .with_help(message![
        "run ",
        Setting::Method.to(crate::Method::Search),
        ", which also says how far its schedule can be from the optimum"
    ]))
}

pub(crate) fn run(
    shop: &Shop,
    options: &Options,
    from: Option<Schedule>,
    bounds: Score,
    watch: Watch,
) -> Result<Found> {
    options.backend.check_available()?;
    check_fit(shop, options.exact_model)?;
    let mut found = if options.mip_alone {
        Schedule::from_job_order(shop, &shop.precedence_order).expect("no rule keeps a job out").into()
    } else {
        // A count of candidates, not a time, so that the same input gives the same schedule.
        let iterations =
            options.iterations.unwrap_or((shop.ops.len() as u64).pow(3).saturating_mul(10).clamp(20_000, 8_000_000));
        let iterations =
            if shop.fits(Features::PLAIN) { iterations } else { options.iterations.unwrap_or(iterations.min(500_000)) };
        search::run(shop, &options.clone().iterations(iterations), from, bounds, watch.share(SEARCH_SHARE))?
    };
    found.cut_short = None;
    let relaxation = Relaxation::new(shop);
    let mut prover = Prover { shop, options, bounds, watch, relaxation: &relaxation, found };
    if prover.found.schedule.value() > bounds.value {
        prover.minimise(Goal::Objective)?;
    }
    let Found { schedule, proven, cut_short, .. } = &prover.found;
    let is_optimal = schedule.value() <= proven.map_or(bounds.value, |(bound, _)| bound.max(bounds.value));
    if !shop.objective.is_makespan() && is_optimal && cut_short.is_none() && schedule.score.makespan > bounds.makespan {
        prover.minimise(Goal::TieBreak)?;
    }
    Ok(prover.found)
}

struct Prover<'a> {
    shop: &'a Shop,
    options: &'a Options,
    bounds: Score,
    watch: Watch<'a>,
    relaxation: &'a Relaxation,
    found: Found,
}

impl Prover<'_> {
    /// Asks the solver for a schedule better than the best known. If there is none, that one is optimal.
    fn minimise(&mut self, goal: Goal) -> Result<()> {
        let (shop, alone) = (self.shop, self.options.mip_alone);
        let known = self.found.schedule.score;
        self.watch.observer.progress(Progress::Best { value: known.value, bound: self.bounds.value });
        self.found.cut_short = self.watch.stop();
        if self.found.cut_short.is_some() {
            return Ok(());
        }
        let caps = Caps::new(shop, goal, known, !alone);
        let Some(windows) = caps.windows(shop, self.relaxation, (!alone).then_some(self.watch)) else {
            self.prove(goal, known.value, Proof::Bound);
            return Ok(());
        };
        let mut frame = Frame::new(shop, self.relaxation, windows);
        formulate(&mut frame, caps, self.bounds, self.options.exact_model, alone)?;
        let started = Instant::now();
        let reply = solver::solve(&self.options.backend, frame.take_model(), self.watch);
        let stats = &mut self.found.stats;
        (stats.mip_solves, stats.solver_seconds) =
            (stats.mip_solves + 1, stats.solver_seconds + started.elapsed().as_secs_f64());
        stats.backend = Some(self.options.backend.name().to_owned());
        if let Err(failure) = reply.and_then(|reply| self.take(goal, &frame, reply, caps.unit(shop))) {
            let failure = failure.message();
            self.found
                .notes
                .push(format!("The solver failed ({failure}), so this is the best schedule found without it."));
        }
        Ok(())
    }

    fn take(&mut self, goal: Goal, frame: &Frame, Reply { values, bound, stopped }: Reply, unit: i128) -> Result<()> {
        let known = self.found.schedule.value();
        if self.options.mip_alone && bound == Some(f64::INFINITY) {
            let solver = self.options.backend.name();
            return Err(Error::solver(format!("{solver} calls a model infeasible that has a solution")));
        }
        if stopped {
            self.found.cut_short = self.watch.stop().or(Some(CutShort::TimeLimit));
        }
        if let Some(schedule) = values.and_then(|values| frame.schedule(&values)) {
            self.found.schedule.keep_better(schedule);
        }
        // The objective is a whole number of units. The margin keeps a solver's rounding from raising the bound.
        let whole = |bound: f64| (bound - (1e-4 + 1e-9 * bound.abs().min(1e30))).ceil() as i128;
        let bound = bound.filter(|bound| !bound.is_nan()).map_or(0, |bound| whole(bound).saturating_mul(unit));
        let is_trusted = frame.windows.iter().all(|window| frame.steps(window.1) <= MOST_TRUSTED_STEPS);
        let (bound, best) = (if is_trusted { bound } else { 0 }, self.found.schedule.value());
        if goal == Goal::Objective && Value(bound).min(known) > best {
            return Err(Error::solver(format!(
                "{} claims a bound above its own schedule",
                self.options.backend.name()
            )));
        }
        self.prove(goal, Value(bound).min(known), Proof::Mip);
        if goal == Goal::Objective && self.found.cut_short.is_none() && Value(bound) < best {
            let note = "The solver's tolerances are too coarse to prove the optimum of times with so many digits.";
            self.found.notes.push(note.into());
        }
        Ok(())
    }

    fn prove(&mut self, goal: Goal, bound: Value, proof: Proof) {
        if goal == Goal::Objective {
            self.found.proven = Some((bound, proof));
        }
    }
}

/// Builds the model, and returns the formulation that it took.
fn formulate(frame: &mut Frame, caps: Caps, bounds: Score, asked: ExactModel, alone: bool) -> Result<ExactModel> {
    let formulation = match asked {
        // Without the narrow windows that a good start gives, the time-indexed model loses even on short times.
        ExactModel::Auto if !alone && time_indexed::pays(frame) => ExactModel::TimeIndexed,
        ExactModel::Auto => ExactModel::Disjunctive,
        chosen => chosen,
    };
    frame.add_makespan(caps, bounds);
    if formulation == ExactModel::TimeIndexed {
        time_indexed::add(frame)?;
    } else {
        disjunctive::add(frame)?;
    }
    frame.add_jobs(caps, bounds);
    Ok(formulation)
}

/// The whole problem as a MIP whose optimum is the shop's, in the shop's unit. It needs no outside bound or start.
pub fn full_model(shop: &Shop, formulation: ExactModel) -> Result<Model> {
    check_fit(shop, formulation)?;
    let relaxation = Relaxation::new(shop);
    let quick = Schedule::from_job_order(shop, &shop.precedence_order).expect("no rule keeps a job out");
    let caps = Caps::new(shop, Goal::Objective, quick.score, false);
    let windows = caps.windows(shop, &relaxation, None).expect("the quick schedule lies within its own windows");
    let mut frame = Frame::new(shop, &relaxation, windows);
    let formulation = formulate(&mut frame, caps, Score::default(), formulation, true)?;
    let mut model = frame.take_model();
    model.scale_objective(Value(caps.unit(shop)).as_f64());
    model.note(format!("The whole shop, {formulation}: minimise {}.", shop.objective));
    model.note(format!("Times count in steps of {}. The objective is in the shop's unit.", crate::Time(shop.granule)));
    Ok(model)
}

/// The features that the full model covers.
pub(crate) const SUPPORTED: Features = Features::PLAIN.and(&[
    Feature::OtherObjective,
    Feature::Changeovers,
    Feature::UnequalMachines,
    Feature::Transport,
    Feature::Releases,
    Feature::TimeOff,
    Feature::StartedWork,
    Feature::PinnedMachines,
]);
