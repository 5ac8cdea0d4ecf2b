//! The agent's MIP, (8) to (12). In the paper's shop each machine has one window, which opens at T and never closes.

use super::coalition::Coalition;
use super::placer::closed_form;
use super::request::{Request, Window};
use crate::mip::{Linear, Model, Var, label};
use crate::shop::{Shop, Ticks, Time};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result};

pub(super) struct AgentModel<'a> {
    pub model: Model,
    shop: &'a Shop,
    request: &'a Request,
    /// Times count in granules from here, so that they stay small late in a long schedule.
    origin: Ticks,
    x: Vec<Vec<Var>>,
    ct: Vec<Var>,
}

impl<'a> AgentModel<'a> {
    /// For a request with at least one step.
    pub fn new(shop: &'a Shop, request: &'a Request) -> Self {
        let first_start = request.windows(&request.steps[0]).iter().map(|window| window.starts.earliest).min();
        let origin = request.ready.max(first_start.unwrap_or(0));
        let mut agent = Self { model: Model::new("agent"), shop, request, origin, x: Vec::new(), ct: Vec::new() };
        agent.declare_variables();
        agent.minimise_last_end();
        agent.one_machine_per_stage();
        agent.stages_in_order();
        agent.wait_for_the_machine();
        agent.end_before_the_window_closes();
        agent
    }

    /// (12): x is binary, and CT is not negative.
    fn declare_variables(&mut self) {
        for step in 0..self.request.steps.len() {
            let names: Vec<_> =
                (0..self.windows(step).len()).map(|window| format!("x_{}", self.window_label(step, window))).collect();
            self.x.push(names.into_iter().map(|name| self.model.binary(name)).collect());
            self.ct.push(self.model.variable(format!("CT_{}", self.step_label(step)), 0.0, f64::INFINITY, false));
        }
    }

    /// (8): minimise CT at the last stage.
    fn minimise_last_end(&mut self) {
        self.model.minimise(self.last_end());
    }

    /// (9): each operation takes exactly one window of its stage.
    fn one_machine_per_stage(&mut self) {
        for (step, x) in self.x.iter().enumerate() {
            self.model.require(format!("one_{}", self.step_label(step)), Linear::sum(x.iter().copied()).equals(1.0));
        }
    }

    /// (10): an operation ends at least its own time after the one before it.
    fn stages_in_order(&mut self) {
        for step in 1..self.ct.len() {
            let times = self.windows(step).iter().map(|window| self.length(window.starts.elapsed));
            let shortest = times.clone().fold(f64::INFINITY, f64::min);
            let time = Linear::sum(times.zip(&self.x[step]).map(|(time, &x)| x * (time - shortest))) + shortest;
            let transport = self.length(self.request.steps[step].transport_before);
            let between = Linear::from(self.ct[step]) - self.ct[step - 1];
            self.model.require(format!("order_{}", self.step_label(step)), between.at_least(time + transport));
        }
    }

    /// (11): T + t x - CT <= M (1 - x). M = T is the least that frees the row.
    fn wait_for_the_machine(&mut self) {
        for (step, index, window) in self.all_windows() {
            let (x, free) = (self.x[step][index], self.point(window.starts.earliest).max(0.0));
            let row =
                (x * self.length(window.starts.elapsed) + free - self.ct[step]).at_most(Linear::from(x).not() * free);
            self.model.require(format!("free_{}", self.window_label(step, index)), row);
        }
    }

    /// (11'): CT <= L + M (1 - x), for a window whose last possible end L comes soon enough to matter.
    fn end_before_the_window_closes(&mut self) {
        for (step, index, window) in self.all_windows() {
            let (closes, latest_end) =
                (window.starts.latest + window.starts.elapsed, self.request.steps[step].latest_end);
            if closes < latest_end {
                let limit =
                    Linear::from(self.x[step][index]).not() * self.length(latest_end - closes) + self.point(closes);
                self.model.require(
                    format!("close_{}", self.window_label(step, index)),
                    Linear::from(self.ct[step]).at_most(limit),
                );
            }
        }
    }

    /// Turns it into the winner's model: with the last end held, every end as early as it can be,
    /// and then the preferred windows.
    pub fn break_ties(&mut self, end: Ticks) {
        self.model.require("hold".into(), Linear::from(self.last_end()).at_most(self.point(end)));
        // Implied by (9) and (11). With it the relaxation is whole, and a solver need not branch.
        for step in 0..self.ct.len() {
            let end =
                |window: &Window| self.point(window.starts.earliest).max(0.0) + self.length(window.starts.elapsed);
            let ends = Linear::sum(self.windows(step).iter().zip(&self.x[step]).map(|(window, &x)| x * end(window)));
            self.model.require(format!("taken_{}", self.step_label(step)), ends.at_most(self.ct[step]));
        }
        let ranks = self.all_windows().map(|(step, index, _)| self.x[step][index] * self.rank(step, index));
        let objective = Linear::sum(self.ct.iter().copied()) * self.weight_of_ends() + Linear::sum(ranks);
        self.model.minimise(objective);
    }

    /// Above any sum of ranks.
    fn weight_of_ends(&self) -> f64 {
        self.x.iter().map(Vec::len).sum::<usize>() as f64
    }

    fn rank(&self, step: usize, index: usize) -> f64 {
        let windows = self.windows(step);
        let key = |index: usize| (windows[index].preference(), index);
        (0..windows.len()).filter(|&other| key(other) < key(index)).count() as f64
    }

    /// The window that a solution takes at each step.
    pub fn choice(&self, values: &[f64]) -> Vec<usize> {
        let taken = |x: &Vec<Var>| (0..x.len()).max_by(|&a, &b| values[x[a].0].total_cmp(&values[x[b].0])).unwrap_or(0);
        self.x.iter().map(taken).collect()
    }

    /// The objective of a choice whose operations end at `ends`.
    pub fn objective_of(&self, choice: &[usize], ends: impl Iterator<Item = Ticks>) -> f64 {
        let mut values = vec![0.0; self.model.variables().len()];
        for (step, end) in ends.enumerate() {
            values[self.x[step][choice[step]].0] = 1.0;
            values[self.ct[step].0] = self.point(end);
        }
        self.model.objective(&values)
    }

    /// Rules a choice out.
    pub fn forbid(&mut self, choice: &[usize]) {
        let taken = Linear::sum(self.x.iter().zip(choice).map(|(x, &window)| x[window]));
        self.model.require(format!("not_{}", self.model.rows().len()), taken.at_most(choice.len() as f64 - 1.0));
    }

    fn last_end(&self) -> Var {
        self.ct[self.ct.len() - 1]
    }

    fn length(&self, ticks: Ticks) -> f64 {
        (ticks / self.shop.granule) as f64
    }

    fn point(&self, time: Ticks) -> f64 {
        self.length(time - self.origin)
    }

    fn windows(&self, step: usize) -> &'a [Window] {
        self.request.windows(&self.request.steps[step])
    }

    fn all_windows(&self) -> impl Iterator<Item = (usize, usize, &'a Window)> + use<'a> {
        let request = self.request;
        let of_step = move |(step, data)| {
            request.windows(data).iter().enumerate().map(move |(index, window)| (step, index, window))
        };
        request.steps.iter().enumerate().flat_map(of_step)
    }

    fn step_label(&self, step: usize) -> String {
        let stage = self.shop.ops[self.request.steps[step].op].stage;
        label(stage, &self.shop.stages[stage].name)
    }

    fn window_label(&self, step: usize, index: usize) -> String {
        format!(
            "{}_{}",
            self.step_label(step),
            label(index, &self.shop.machines[self.windows(step)[index].machine].name)
        )
    }
}

/// The MIP with which `job` bids once the jobs before it in the file, and its predecessors, have their earliest fit.
/// Its optimum is the job's end in the shop's unit. With no `job`, the first that has an operation bids.
pub fn agent_model(shop: &Shop, job: Option<&str>) -> Result<Model> {
    let is_wanted =
        |&index: &usize| job.is_none_or(|name| shop.jobs[index].name == name) && !shop.jobs[index].ops.is_empty();
    let position = shop.precedence_order.iter().position(is_wanted).ok_or_else(|| {
        let name = job.unwrap_or_default();
        let with_work = shop.jobs.iter().filter(|job| !job.ops.is_empty()).map(|job| job.name.as_str());
        match job {
            Some(_) => Error::input(format!("the shop has no job {} with an operation", quoted(name)))
                .with_help(suggestion(name, with_work)),
            None => Error::input("the shop has no operations, so no agent has a model").with_help("add a job"),
        }
    })?;
    let (mut coalition, mut request) = (Coalition::new(shop), Request::default());
    for &job in &shop.precedence_order[..=position] {
        request.fill(shop, &coalition.board, job, shop.job_ready(job, &coalition.board.job_ends));
        coalition.add(job, &closed_form(&request));
    }
    let mut agent = AgentModel::new(shop, &request);
    let (origin, step) = (Time(agent.origin), Time(shop.granule));
    let constant = agent.model.variable("origin".into(), origin.as_f64(), origin.as_f64(), false);
    agent.model.minimise(agent.last_end() * step.as_f64() + constant);
    agent.model.note(format!(
        "The bid of job {}: (8) to (12) of Babayan and He (2004).",
        label(request.job, &shop.jobs[request.job].name)
    ));
    agent.model.note(format!("CT counts in steps of {step} from time {origin}. The objective is in the shop's unit."));
    Ok(agent.model)
}
