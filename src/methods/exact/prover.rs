//! Asks the solver for a schedule better than the best known. If there is none, that one is optimal.

use super::frame::Frame;
use super::objective::{self, Charges, Scale};
use super::solver::{self, Reply};
use super::trust::Doubt;
use super::windows::{Caps, Windows};
use super::{decode, formulation, time_indexed};
use crate::bound::Relaxation;
use crate::mip::ExactModel;
use crate::run::{Found, Watch};
use crate::shop::{Score, Value};
use crate::{CutShort, Error, ErrorKind, Options, Progress, Proof, Result, Schedule, Shop, Stats};
use std::time::Instant;

/// A solve that proves nothing can still narrow the next one's model. After so many, the rest would add little.
const MOST_ROUNDS: usize = 12;
/// The bound of a shop that has no schedule.
const UNREACHABLE: Value = Value(i128::MAX);

pub(super) struct Prover<'a> {
    shop: &'a Shop,
    options: &'a Options,
    bounds: Score,
    watch: Watch<'a>,
    best: Option<Schedule>,
    /// The different schedules that were the best, or that the solver gave.
    seen: Vec<Schedule>,
    proven: Option<(Value, Proof)>,
    doubt: Option<Doubt>,
    failure: Option<Error>,
    cut_short: Option<CutShort>,
    stats: Stats,
}

impl<'a> Prover<'a> {
    pub fn new(
        shop: &'a Shop,
        options: &'a Options,
        bounds: Score,
        watch: Watch<'a>,
        first: Option<Schedule>,
        stats: Stats,
    ) -> Self {
        let best = first.filter(|attempt| attempt.score.overrun == 0);
        let seen = best.iter().cloned().collect();
        Self {
            shop,
            options,
            bounds,
            watch,
            best,
            seen,
            proven: None,
            doubt: None,
            failure: None,
            cut_short: None,
            stats,
        }
    }

    /// Whatever fails here, the best schedule stays.
    pub fn run(&mut self) {
        let relaxation = Relaxation::new(self.shop);
        self.failure = self.minimise_objective(&relaxation).and_then(|()| self.break_ties(&relaxation)).err();
    }

    pub fn has_proven_that_none_exists(&self) -> bool {
        self.bound() == UNREACHABLE
    }

    /// The best schedule with what is proven of it, or else the error `none_found`.
    pub fn finish(self, none_found: impl FnOnce() -> Error) -> Result<Found> {
        let doubt = self.doubt.filter(|_| !self.is_settled());
        let failure = self.failure.as_ref().map(|failure| match failure.kind() {
            ErrorKind::Input => format!("the MIP could not be built ({})", failure.message()),
            _ => format!("the solver failed ({})", failure.message()),
        });
        let Some(schedule) = self.best else {
            let reason = failure.or(doubt.map(|_| "the shop's numbers have too many digits for a proof".to_owned()));
            return Err(reason.into_iter().fold(none_found(), Error::about));
        };
        let note = failure.map(|failure| format!("This is the best schedule found before {failure}."));
        let notes = note.or(doubt.map(Doubt::note)).into_iter().collect();
        Ok(Found { proven: self.proven, cut_short: self.cut_short, notes, stats: self.stats, ..schedule.into() })
    }

    fn minimise_objective(&mut self, relaxation: &Relaxation) -> Result<()> {
        for round in 0..MOST_ROUNDS {
            if self.is_settled() || self.must_stop() {
                break;
            }
            // A solver that is measured by itself gets no cutoff at first.
            let only_better = round > 0 || !self.options.mip_alone;
            if !self.seek_better(relaxation, only_better)? {
                break;
            }
        }
        Ok(())
    }

    /// One solve. Returns whether another could get further.
    fn seek_better(&mut self, relaxation: &Relaxation, only_better: bool) -> Result<bool> {
        let shop = self.shop;
        let known = self.best.as_ref().map(|best| best.score);
        let known_value = known.map_or(UNREACHABLE, |known| known.value);
        let caps = if only_better { Caps::better_than(shop, known)? } else { Caps::as_good_as(shop, known)? };
        let caps_the_makespan = known.is_some() && shop.objective.is_makespan();
        let Some(mut frame) = self.frame(relaxation, caps, caps_the_makespan, shop.objective.is_makespan())? else {
            self.prove(known_value, if self.stats.mip_solves == 0 { Proof::Bound } else { Proof::Mip })?;
            return Ok(false);
        };
        let scale = self.set_objective(&mut frame, caps, only_better);
        let large_numbers = Doubt::about(&frame.model);
        let reply = self.solve(&mut frame)?;
        if !only_better && known.is_some() && reply.is_infeasible() && large_numbers.is_none() {
            return Err(self.fault("calls a model infeasible that has a solution"));
        }
        let is_new = self.take(&frame, &reply);
        if let Some(bound) = reply.bound.filter(|_| large_numbers.is_none()) {
            self.prove(scale.value_of(bound).min(known_value), Proof::Mip)?;
        }
        let inexact = if scale.is_exact() { Doubt::InexactSolution } else { Doubt::WideWeights };
        self.doubt = large_numbers.or((!reply.stopped).then_some(inexact));
        let has_improved = self.best.as_ref().is_some_and(|best| best.value() < known_value);
        let can_exclude_more = !scale.is_exact() && large_numbers.is_none() && (is_new || !only_better);
        Ok(has_improved || can_exclude_more)
    }

    fn set_objective(&self, frame: &mut Frame, caps: Caps, only_better: bool) -> Scale {
        if self.shop.objective.is_makespan() {
            return objective::minimise_makespan(frame);
        }
        let not_good_enough = if only_better { &self.seen[..] } else { &[] };
        Charges::add(frame, caps.value).minimise(frame, self.bounds.value, not_good_enough)
    }

    /// With the objective proven and held, seeks a shorter makespan.
    fn break_ties(&mut self, relaxation: &Relaxation) -> Result<()> {
        let has_ties = self.is_settled() && !self.shop.objective.is_makespan();
        let Some(best) = self.best.clone().filter(|best| has_ties && best.score.makespan > self.bounds.makespan) else {
            return Ok(());
        };
        if self.must_stop() {
            return Ok(());
        }
        let caps = Caps { value: Some(best.value()), makespan: best.score.makespan - self.shop.granule };
        let Some(mut frame) = self.frame(relaxation, caps, true, true)? else { return Ok(()) };
        Charges::add(&mut frame, caps.value).hold(&mut frame, &best);
        objective::minimise_makespan(&mut frame);
        let reply = self.solve(&mut frame)?;
        self.take(&frame, &reply);
        self.check_bound()
    }

    /// Every row but the objective's. `None` where reasoning alone shows that no schedule keeps `caps`.
    fn frame<'f>(
        &self,
        relaxation: &'f Relaxation,
        caps: Caps,
        caps_the_makespan: bool,
        minimises_the_makespan: bool,
    ) -> Result<Option<Frame<'f>>>
    where
        'a: 'f,
    {
        let narrows = caps_the_makespan && !self.options.mip_alone;
        let Some(windows) = Windows::new(self.shop, relaxation, caps, narrows.then_some(self.watch)) else {
            return Ok(None);
        };
        let mut frame = Frame::new(self.shop, relaxation, windows);
        frame.add_makespan(self.bounds.makespan, minimises_the_makespan);
        let formulation = match self.options.exact_model {
            // Without the narrow windows that a good start gives, the time-indexed model loses even on short times.
            ExactModel::Auto if narrows && time_indexed::pays(&frame) => ExactModel::TimeIndexed,
            ExactModel::Auto => ExactModel::Disjunctive,
            chosen => chosen,
        };
        formulation::add_rows(&mut frame, formulation)?;
        Ok(Some(frame))
    }

    fn solve(&mut self, frame: &mut Frame) -> Result<Reply> {
        let started = Instant::now();
        let reply = solver::solve(&self.options.backend, frame.take_model(), self.watch);
        self.stats.mip_solves += 1;
        self.stats.solver_seconds += started.elapsed().as_secs_f64();
        self.stats.backend = Some(self.options.backend.name().to_owned());
        if reply.as_ref().is_ok_and(|reply| reply.stopped) {
            self.cut_short = self.watch.stop().or(Some(CutShort::TimeLimit));
        }
        reply
    }

    /// Keeps the solver's schedule if it is the best. Returns whether it is one not seen before.
    fn take(&mut self, frame: &Frame, reply: &Reply) -> bool {
        let schedule = reply.values.as_ref().and_then(|values| decode::schedule(frame, values));
        let Some(schedule) = schedule.filter(|schedule| !self.seen.contains(schedule)) else { return false };
        self.seen.push(schedule.clone());
        self.best.get_or_insert_with(|| schedule.clone()).keep_better(schedule);
        true
    }

    fn prove(&mut self, bound: Value, proof: Proof) -> Result<()> {
        if self.proven.is_none_or(|(before, _)| bound > before) {
            self.proven = Some((bound, proof));
        }
        self.check_bound()
    }

    /// A solver that contradicts itself has proven nothing.
    fn check_bound(&mut self) -> Result<()> {
        let best = self.best.as_ref().map_or(UNREACHABLE, Schedule::value);
        match self.proven.take_if(|(bound, _)| *bound > best) {
            Some(_) => Err(self.fault("claims a bound above its own schedule")),
            None => Ok(()),
        }
    }

    fn fault(&self, what: &str) -> Error {
        Error::solver(format!("{} {what}", self.options.backend.name()))
    }

    fn bound(&self) -> Value {
        self.proven.map_or(self.bounds.value, |(bound, _)| bound.max(self.bounds.value))
    }

    /// Whether the optimum is proven, or that there is no schedule.
    fn is_settled(&self) -> bool {
        self.best.as_ref().map_or(UNREACHABLE, Schedule::value) <= self.bound()
    }

    /// Also tells the observer where the run stands.
    fn must_stop(&mut self) -> bool {
        if let Some(best) = &self.best {
            self.watch.observer.progress(Progress::Best { value: best.value(), bound: self.bound() });
        }
        self.cut_short = self.cut_short.or(self.watch.stop());
        self.cut_short.is_some()
    }
}
