//! Answers an agent's request: by the MIP, by the closed form, or by both.

use super::model::AgentModel;
use super::request::Request;
use crate::mip::{Answer, Backend, Limits};
use crate::run::Placement;
use crate::schedule::Slot;
use crate::shop::{Shop, Ticks, Time};
use crate::wording::quoted;
use crate::{Error, ErrorKind, Options, Result, Stats};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// How often one request is solved again because a solver's tolerance flattered a choice.
const MOST_ATTEMPTS: usize = 200;
const OTHER_WAYS: &str = "try another --backend, or --placement closed-form, which gives the same schedule";

pub(super) struct Placer<'a> {
    shop: &'a Shop,
    backend: Option<&'a dyn Backend>,
    validate: bool,
    solves: AtomicU64,
    validated: AtomicU64,
    solver_nanos: AtomicU64,
}

impl<'a> Placer<'a> {
    pub fn new(shop: &'a Shop, options: &'a Options) -> Result<Self> {
        let backend = (options.placement == Placement::Mip).then_some(&*options.backend);
        backend.map_or(Ok(()), Backend::check_available)?;
        if options.validate && backend.is_none() {
            return Err(Error::input("validation compares the MIP with the closed form, but no MIP is solved")
                .with_help("place by the MIP, or do not validate"));
        }
        let [solves, validated, solver_nanos] = Default::default();
        Ok(Self { shop, backend, validate: options.validate, solves, validated, solver_nanos })
    }

    pub fn uses_solver(&self) -> bool {
        self.backend.is_some()
    }

    /// A bid: the earliest end of the job.
    #[inline]
    pub fn end(&self, request: &Request) -> Result<Ticks> {
        match self.backend {
            Some(backend) if !request.steps.is_empty() => {
                let slots = self.solve(backend, request, AgentModel::new(self.shop, request), same_end)?;
                Ok(slots[slots.len() - 1].end)
            }
            _ => Ok(request.earliest_fit(drop)),
        }
    }

    /// The winner's placement: the canonical one among those that end at `end`.
    pub fn place(&self, request: &Request, end: Ticks) -> Result<Vec<Slot>> {
        match self.backend {
            Some(backend) if !request.steps.is_empty() => {
                let mut model = AgentModel::new(self.shop, request);
                model.break_ties(end);
                self.solve(backend, request, model, <[Slot]>::eq)
            }
            _ => Ok(closed_form(request)),
        }
    }

    /// Solves, and where asked tests whether the answer `agrees` with the closed form.
    fn solve(
        &self,
        backend: &dyn Backend,
        request: &Request,
        model: AgentModel,
        agrees: fn(&[Slot], &[Slot]) -> bool,
    ) -> Result<Vec<Slot>> {
        let mut solves = 0;
        let answer = self.optimum(backend, request, model, &mut solves)?;
        self.solves.fetch_add(solves, Relaxed);
        if !self.validate {
            return answer.map_err(|flaw| {
                Error::solver(format!(
                    "{} failed on job {}: {flaw}",
                    backend.name(),
                    quoted(&self.shop.jobs[request.job].name)
                ))
                .with_help(OTHER_WAYS)
            });
        }
        self.validated.fetch_add(solves, Relaxed);
        let expected = closed_form(request);
        match answer {
            Ok(slots) if agrees(&slots, &expected) => Ok(slots),
            Ok(slots) => Err(self.disagreement(backend, request, &self.describe(&slots), &expected)),
            Err(flaw) => Err(self.disagreement(backend, request, &flaw, &expected)),
        }
    }

    /// The solver's best choice in exact times, or what is wrong with its answer.
    ///
    /// A solver takes 0.999999 for 1, and with a very large M it can then claim less than its choice gives.
    /// Such a choice is kept as a candidate and ruled out, until the claim is no better than the best candidate.
    fn optimum(
        &self,
        backend: &dyn Backend,
        request: &Request,
        mut agent: AgentModel,
        solves: &mut u64,
    ) -> Result<std::result::Result<Vec<Slot>, String>> {
        let mut best: Option<(f64, Vec<Slot>)> = None;
        for _ in 0..MOST_ATTEMPTS {
            let started = Instant::now();
            let answer =
                backend.solve(&agent.model, &Limits::default()).map_err(|error| error.with_help(OTHER_WAYS))?;
            self.solver_nanos.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
            *solves += 1;
            let values = match answer {
                Answer::Optimal(values) => values,
                Answer::Infeasible => {
                    return Ok(best.map(|(_, slots)| slots).ok_or("it calls the model infeasible".into()));
                }
                Answer::Stopped { .. } => return Ok(Err("it stopped without an optimum".into())),
            };
            if let Some(name) = agent.model.broken_by(&values) {
                return Ok(Err(format!("its solution breaks {name}")));
            }
            let (claimed, choice) = (agent.model.objective(&values), agent.choice(&values));
            if let Some(slots) = request.follow(&choice) {
                let exact = agent.objective_of(&choice, slots.iter().map(|slot| slot.end));
                if claimed > exact && !approx::relative_eq!(claimed, exact, epsilon = 0.5, max_relative = 1e-9) {
                    return Ok(Err(format!(
                        "its optimum is {claimed}, but its own choice gives {exact}: {}",
                        self.describe(&slots)
                    )));
                }
                if best.as_ref().is_none_or(|(value, _)| exact < *value) {
                    best = Some((exact, slots));
                }
            }
            if let Some((_, slots)) = best.take_if(|(value, _)| *value <= claimed + 0.5) {
                return Ok(Ok(slots));
            }
            agent.forbid(&choice);
        }
        Ok(Err("its tolerances are too coarse for times of such different sizes".into()))
    }

    fn describe(&self, slots: &[Slot]) -> String {
        let run = |slot: &Slot| {
            format!(
                "{} from {} to {}",
                quoted(&self.shop.machines[slot.machine].name),
                Time(slot.start),
                Time(slot.end)
            )
        };
        slots.iter().map(run).collect::<Vec<_>>().join(", ")
    }

    fn disagreement(&self, backend: &dyn Backend, request: &Request, answer: &str, expected: &[Slot]) -> Error {
        let (solver, job) = (backend.name(), quoted(&self.shop.jobs[request.job].name));
        let cause = format!(
            "{solver} and the closed form disagree on job {job} (1 disagreement in {} validated solves)\n  {solver}: {answer}\n  closed form: {}\n  {}",
            self.validated.load(Relaxed),
            self.describe(expected),
            request.describe(self.shop)
        );
        Error::new(ErrorKind::Disagreement, cause).with_help(OTHER_WAYS)
    }

    pub fn stats(&self) -> Stats {
        Stats {
            backend: self.backend.map(|backend| backend.name().to_owned()),
            mip_solves: self.solves.load(Relaxed),
            validated: self.validated.load(Relaxed),
            solver_seconds: self.solver_nanos.load(Relaxed) as f64 / 1e9,
            ..Stats::default()
        }
    }
}

/// A bid fixes the last end and leaves the machines open.
fn same_end(ours: &[Slot], theirs: &[Slot]) -> bool {
    ours.last().map(|slot| slot.end) == theirs.last().map(|slot| slot.end)
}

pub(super) fn closed_form(request: &Request) -> Vec<Slot> {
    let mut slots = Vec::with_capacity(request.steps.len());
    request.earliest_fit(|slot| slots.push(slot));
    slots
}
