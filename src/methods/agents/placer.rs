//! Answers an agent's request: by the MIP, by the closed form, or by both.

use super::forecast::Forecast;
use super::model::AgentModel;
use super::request::Request;
use super::solver::Solver;
use crate::error::{Message, Setting, message};
use crate::mip::Answer;
use crate::run::{CutShort, Placement, Watch};
use crate::schedule::Slot;
use crate::shop::{Shop, Ticks, Time};
use crate::wording::quoted;
use crate::{Error, ErrorKind, Options, Result, Stats};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// How often one request is solved again because a solver's tolerance flattered a choice.
const MOST_ATTEMPTS: usize = 200;
/// Objectives are whole numbers, so two that are closer than this are equal.
const HALF_A_STEP: f64 = 0.5;

/// What came of solving one request.
enum Reply {
    Slots(Vec<Slot>),
    /// What is wrong with the solver's answer.
    Flaw(String),
    /// The run had to end first.
    CutShort,
}

pub(super) struct Placer<'a> {
    shop: &'a Shop,
    solver: Option<Solver<'a>>,
    validate: bool,
    solves: AtomicU64,
    validated: AtomicU64,
}

impl<'a> Placer<'a> {
    pub fn new(shop: &'a Shop, options: &'a Options, watch: Watch<'a>, forecast: &'a Forecast<'a>) -> Result<Self> {
        let solver = (options.placement == Placement::Mip).then(|| Solver::new(&options.backend, watch, forecast));
        let solver = solver.transpose()?;
        if options.validate && solver.is_none() {
            return Err(Error::input("validation compares the MIP with the closed form, but no MIP is solved")
                .with_help("place by the MIP, or do not validate"));
        }
        Ok(Self { shop, solver, validate: options.validate, solves: AtomicU64::new(0), validated: AtomicU64::new(0) })
    }

    pub fn uses_solver(&self) -> bool {
        self.solver.is_some()
    }

    /// Why a solve was given up, if one was. The closed form has then answered.
    pub fn cut_short(&self) -> Option<CutShort> {
        self.solver.as_ref().and_then(Solver::cut_short)
    }

    /// A bid: the earliest end of the job.
    #[inline]
    pub fn end(&self, request: &Request) -> Result<Ticks> {
        match &self.solver {
            Some(solver) if !request.visits.is_empty() => {
                let slots = self.solve(solver, request, AgentModel::new(self.shop, request), same_end)?;
                Ok(slots[slots.len() - 1].end)
            }
            _ => Ok(request.earliest_end()),
        }
    }

    /// The winner's placement: the canonical one among those that end at `end`.
    pub fn place(&self, request: &Request, end: Ticks) -> Result<Vec<Slot>> {
        match &self.solver {
            Some(solver) if request.is_coupled => self.place_backwards(solver, request.clone()),
            Some(solver) if !request.visits.is_empty() => {
                let mut model = AgentModel::new(self.shop, request);
                model.break_ties(end);
                self.solve(solver, request, model, <[Slot]>::eq)
            }
            _ => Ok(request.closed_form()),
        }
    }

    /// One solve a visit, from the last to the first, each with the later visits settled.
    fn place_backwards(&self, solver: &Solver, mut request: Request) -> Result<Vec<Slot>> {
        let mut slots = Vec::new();
        for visit in (0..request.visits.len()).rev() {
            let mut model = AgentModel::new(self.shop, &request);
            model.break_ties_at(visit);
            slots = self.solve(solver, &request, model, |ours, theirs| ours[visit..] == theirs[visit..])?;
            request.settle(visit, slots[visit]);
        }
        Ok(slots)
    }

    /// Solves, and where asked tests whether the answer `agrees` with the closed form.
    fn solve(
        &self,
        solver: &Solver,
        request: &Request,
        model: AgentModel,
        agrees: impl Fn(&[Slot], &[Slot]) -> bool,
    ) -> Result<Vec<Slot>> {
        let mut solves = 0;
        let reply = self.optimum(solver, request, model, &mut solves)?;
        self.solves.fetch_add(solves, Relaxed);
        let answer = match reply {
            Reply::Slots(slots) => Ok(slots),
            Reply::Flaw(flaw) => Err(flaw),
            Reply::CutShort => return Ok(request.closed_form()),
        };
        if !self.validate {
            return answer.map_err(|flaw| {
                Error::solver(format!(
                    "{} failed on job {}: {flaw}",
                    solver.name(),
                    quoted(&self.shop.jobs[request.job].name)
                ))
                .with_help(other_ways())
            });
        }
        self.validated.fetch_add(solves, Relaxed);
        let expected = request.closed_form();
        match answer {
            Ok(slots) if agrees(&slots, &expected) => Ok(slots),
            Ok(slots) => Err(self.disagreement(solver, request, &self.describe(&slots), &expected)),
            Err(flaw) => Err(self.disagreement(solver, request, &flaw, &expected)),
        }
    }

    /// The solver's best choice in exact times, or what is wrong with its answer.
    ///
    /// A solver takes 0.999999 for 1, and with a very large M it can then claim less than its choice gives.
    /// Such a choice is kept as a candidate and ruled out, until the claim is no better than the best candidate.
    fn optimum(&self, solver: &Solver, request: &Request, mut agent: AgentModel, solves: &mut u64) -> Result<Reply> {
        let mut best: Option<(f64, Vec<Slot>)> = None;
        for _ in 0..MOST_ATTEMPTS {
            let answer = solver.solve(&agent.model).map_err(|error| error.with_help(other_ways()))?;
            let Some(answer) = answer else { return Ok(Reply::CutShort) };
            *solves += 1;
            let values = match answer {
                Answer::Optimal(values) => values,
                Answer::Infeasible => {
                    let flaw = || Reply::Flaw("it calls the model infeasible".into());
                    return Ok(best.map_or_else(flaw, |(_, slots)| Reply::Slots(slots)));
                }
                Answer::Stopped { .. } => return Ok(Reply::Flaw("it stopped without an optimum".into())),
            };
            if let Some(name) = agent.model.broken_by(&values) {
                return Ok(Reply::Flaw(format!("its solution breaks {name}")));
            }
            let claimed = agent.model.objective(&values);
            let choice = agent.choice(&values);
            if let Some(slots) = request.follow(&choice) {
                let exact = agent.objective_of(&choice, slots.iter().map(|slot| slot.end));
                if claimed > exact && !approx::relative_eq!(claimed, exact, epsilon = HALF_A_STEP, max_relative = 1e-9)
                {
                    return Ok(Reply::Flaw(format!(
                        "its optimum is {claimed}, but its own choice gives {exact}: {}",
                        self.describe(&slots)
                    )));
                }
                if best.as_ref().is_none_or(|(value, _)| exact < *value) {
                    best = Some((exact, slots));
                }
            }
            if let Some((_, slots)) = best.take_if(|(value, _)| *value <= claimed + HALF_A_STEP) {
                return Ok(Reply::Slots(slots));
            }
            agent.forbid(&choice);
        }
        Ok(Reply::Flaw("its tolerances are too coarse for times of such different sizes".into()))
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

    fn disagreement(&self, solver: &Solver, request: &Request, answer: &str, expected: &[Slot]) -> Error {
        let solver = solver.name();
        let job = quoted(&self.shop.jobs[request.job].name);
        let cause = format!(
            "{solver} and the closed form disagree on job {job} (1 disagreement in {} validated solves)\n  {solver}: {answer}\n  closed form: {}\n  {}",
            self.validated.load(Relaxed),
            self.describe(expected),
            request.describe(self.shop)
        );
        Error::new(ErrorKind::Disagreement, cause).with_help(other_ways())
    }

    pub fn stats(&self) -> Stats {
        Stats {
            backend: self.solver.as_ref().map(|solver| solver.name().to_owned()),
            mip_solves: self.solves.load(Relaxed),
            validated: self.validated.load(Relaxed),
            solver_seconds: self.solver.as_ref().map_or(0.0, Solver::seconds),
            ..Stats::default()
        }
    }
}

fn other_ways() -> Message {
    let closed_form = Setting::Placement.to(Placement::ClosedForm);
    message!["try another ", Setting::Backend, ", or ", closed_form, ", which gives the same schedule"]
}

/// A bid fixes the last end and leaves the machines open.
fn same_end(ours: &[Slot], theirs: &[Slot]) -> bool {
    ours.last().map(|slot| slot.end) == theirs.last().map(|slot| slot.end)
}
