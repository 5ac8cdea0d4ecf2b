//! The agent's MIP, (8) to (12). In the paper's shop each machine has one window, which opens at T and never closes.

use super::request::{Request, preference};
use crate::mip::{Linear, Model, Var, label};
use crate::shop::{Shop, Ticks, Time};
use crate::timing::Window;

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
    /// For a request with at least one visit.
    pub fn new(shop: &'a Shop, request: &'a Request) -> Self {
        let first_start = request.windows(&request.visits[0]).iter().map(|window| window.starts.earliest).min();
        let origin = request.ready.max(first_start.unwrap_or(0));
        let mut agent = Self { model: Model::new("agent"), shop, request, origin, x: Vec::new(), ct: Vec::new() };
        agent.declare_variables();
        agent.minimise_last_end();
        agent.one_machine_per_stage();
        agent.stages_in_order();
        if request.is_coupled {
            agent.end_after_the_taken_window_opens();
            agent.end_before_the_taken_window_closes();
            agent.wait_no_longer_than_allowed();
            agent.leave_before_the_next_job_comes();
        } else {
            agent.wait_for_the_machine();
            agent.end_before_the_window_closes();
        }
        agent
    }

    /// (12): x is binary, and CT is not negative.
    fn declare_variables(&mut self) {
        for visit in 0..self.request.visits.len() {
            let names: Vec<_> = (0..self.windows(visit).len())
                .map(|window| format!("x_{}", self.window_label(visit, window)))
                .collect();
            self.x.push(names.into_iter().map(|name| self.model.binary(name)).collect());
            self.ct.push(self.model.variable(format!("CT_{}", self.visit_label(visit)), 0.0, f64::INFINITY, false));
        }
    }

    /// (8): minimise CT at the last stage.
    fn minimise_last_end(&mut self) {
        self.model.minimise(self.last_end());
    }

    /// (9): each operation takes exactly one window of its stage.
    fn one_machine_per_stage(&mut self) {
        for (visit, x) in self.x.iter().enumerate() {
            self.model.require(format!("one_{}", self.visit_label(visit)), Linear::sum(x.iter().copied()).equals(1.0));
        }
    }

    /// (10): an operation ends at least its own time after the one before it.
    fn stages_in_order(&mut self) {
        for visit in 1..self.ct.len() {
            let time = self.time_taken(visit);
            let transport = self.length(self.request.visits[visit - 1].transport);
            let between = Linear::from(self.ct[visit]) - self.ct[visit - 1];
            self.model.require(format!("order_{}", self.visit_label(visit)), between.at_least(time + transport));
        }
    }

    /// (11): T + t x - CT <= M (1 - x). M = T is the least that frees the row.
    fn wait_for_the_machine(&mut self) {
        for (visit, index, window) in self.all_windows() {
            let x = self.x[visit][index];
            let free = self.point(window.starts.earliest).max(0.0);
            let row =
                (x * self.length(window.starts.elapsed) + free - self.ct[visit]).at_most(Linear::from(x).not() * free);
            self.model.require(format!("free_{}", self.window_label(visit, index)), row);
        }
    }

    /// (11'): CT <= L + M (1 - x), for a window whose last possible end L comes soon enough to matter.
    fn end_before_the_window_closes(&mut self) {
        for (visit, index, window) in self.all_windows() {
            let closes = window.starts.latest + window.starts.elapsed;
            let latest_end = self.request.visits[visit].latest_end;
            if closes < latest_end {
                let limit =
                    Linear::from(self.x[visit][index]).not() * self.length(latest_end - closes) + self.point(closes);
                self.model.require(
                    format!("close_{}", self.window_label(visit, index)),
                    Linear::from(self.ct[visit]).at_most(limit),
                );
            }
        }
    }

    /// (11) without M: CT >= the sum of (T + t) x.
    fn end_after_the_taken_window_opens(&mut self) {
        for visit in 0..self.ct.len() {
            let first_end = self.of_taken(visit, |window| {
                self.point(window.starts.earliest).max(0.0) + self.length(window.starts.elapsed)
            });
            self.model.require(format!("taken_{}", self.visit_label(visit)), first_end.at_most(self.ct[visit]));
        }
    }

    /// (11') without M: CT <= the sum of L x.
    fn end_before_the_taken_window_closes(&mut self) {
        for visit in 0..self.ct.len() {
            let last_end = self.of_taken(visit, |window| self.point(window.starts.latest + window.starts.elapsed));
            self.model.require(format!("close_{}", self.visit_label(visit)), last_end.at_least(self.ct[visit]));
        }
    }

    /// (W), for `max_wait`: the job moves on at most so long after an operation's end.
    fn wait_no_longer_than_allowed(&mut self) {
        for (visit, data) in self.request.visits.iter().enumerate() {
            let Some(max_wait) = data.max_wait else { continue };
            let wait = self.moves_on(visit) - self.ct[visit];
            self.model.require(format!("wait_{}", self.visit_label(visit)), wait.at_most(self.length(max_wait)));
        }
    }

    /// (B), for `buffer: 0`: the job keeps its machine until it moves on, so it moves on by the sum of B x.
    fn leave_before_the_next_job_comes(&mut self) {
        for visit in (0..self.ct.len()).filter(|&visit| self.request.visits[visit].blocks) {
            let at_the_latest = self.request.visits[visit + 1].latest_end;
            let leave_by = self.of_taken(visit, |window| self.point(window.leave_by.min(at_the_latest)));
            self.model.require(format!("leave_{}", self.visit_label(visit)), self.moves_on(visit).at_most(leave_by));
        }
    }

    /// Turns it into the winner's model: with the last end held, every end as early as it can be,
    /// and then the preferred windows.
    pub fn break_ties(&mut self, end: Ticks) {
        self.model.require("hold".into(), Linear::from(self.last_end()).at_most(self.point(end)));
        // Implied by (9) and (11). With it the relaxation is whole, and a solver need not branch.
        self.end_after_the_taken_window_opens();
        let ranks = self.all_windows().map(|(visit, index, _)| self.x[visit][index] * self.rank(visit, index));
        let objective = Linear::sum(self.ct.iter().copied()) * self.weight_of_ends() + Linear::sum(ranks);
        self.model.minimise(objective);
    }

    /// The same for one visit of a coupled job, whose ends cannot all be earliest at once. The later visits are settled.
    pub fn break_ties_at(&mut self, visit: usize) {
        let ranks = self.x[visit].iter().enumerate().map(|(index, &x)| x * self.rank(visit, index));
        let objective = self.ct[visit] * self.x[visit].len() as f64 + Linear::sum(ranks);
        self.model.minimise(objective);
    }

    /// The model with the job's end in the shop's unit as its objective.
    pub fn in_the_shops_unit(mut self) -> Model {
        let origin = Time(self.origin);
        let step = Time(self.shop.granule);
        let constant = self.model.variable("origin".into(), origin.as_f64(), origin.as_f64(), false);
        self.model.minimise(self.last_end() * step.as_f64() + constant);
        self.model
            .note(format!("CT counts in steps of {step} from time {origin}. The objective is in the shop's unit."));
        self.model
    }

    /// Above any sum of ranks.
    fn weight_of_ends(&self) -> f64 {
        self.x.iter().map(Vec::len).sum::<usize>() as f64
    }

    fn rank(&self, visit: usize, index: usize) -> f64 {
        let windows = self.windows(visit);
        let key = |index: usize| (preference(&windows[index]), index);
        (0..windows.len()).filter(|&other| key(other) < key(index)).count() as f64
    }

    /// The window that a solution takes at each visit.
    pub fn choice(&self, values: &[f64]) -> Vec<usize> {
        let taken = |x: &Vec<Var>| (0..x.len()).max_by(|&a, &b| values[x[a].0].total_cmp(&values[x[b].0])).unwrap_or(0);
        self.x.iter().map(taken).collect()
    }

    /// The objective of a choice whose operations end at `ends`.
    pub fn objective_of(&self, choice: &[usize], ends: impl Iterator<Item = Ticks>) -> f64 {
        let mut values = vec![0.0; self.model.variables().len()];
        for (visit, end) in ends.enumerate() {
            values[self.x[visit][choice[visit]].0] = 1.0;
            values[self.ct[visit].0] = self.point(end);
        }
        self.model.objective(&values)
    }

    /// Rules a choice out.
    pub fn forbid(&mut self, choice: &[usize]) {
        let taken = Linear::sum(self.x.iter().zip(choice).map(|(x, &window)| x[window]));
        self.model.require(format!("not_{}", self.model.rows().len()), taken.at_most(choice.len() as f64 - 1.0));
    }

    /// The `number` of the window that is taken at `visit`.
    fn of_taken(&self, visit: usize, number: impl Fn(&Window) -> f64) -> Linear {
        Linear::sum(self.windows(visit).iter().zip(&self.x[visit]).map(|(window, &x)| x * number(window)))
    }

    /// t, which is a constant where all windows have the same.
    fn time_taken(&self, visit: usize) -> Linear {
        let shortest = self.windows(visit).iter().map(|window| window.starts.elapsed).min().unwrap_or(0);
        self.of_taken(visit, |window| self.length(window.starts.elapsed - shortest)) + self.length(shortest)
    }

    /// The start of the visit after `visit`, less the transport to it.
    fn moves_on(&self, visit: usize) -> Linear {
        Linear::from(self.ct[visit + 1])
            - self.time_taken(visit + 1)
            - self.length(self.request.visits[visit].transport)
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

    fn windows(&self, visit: usize) -> &'a [Window] {
        self.request.windows(&self.request.visits[visit])
    }

    fn all_windows(&self) -> impl Iterator<Item = (usize, usize, &'a Window)> + use<'a> {
        let request = self.request;
        let of_visit = move |(visit, data)| {
            request.windows(data).iter().enumerate().map(move |(index, window)| (visit, index, window))
        };
        request.visits.iter().enumerate().flat_map(of_visit)
    }

    fn visit_label(&self, visit: usize) -> String {
        let stage = self.shop.ops[self.request.visits[visit].op].stage;
        label(stage, &self.shop.stages[stage].name)
    }

    fn window_label(&self, visit: usize, index: usize) -> String {
        format!(
            "{}_{}",
            self.visit_label(visit),
            label(index, &self.shop.machines[self.windows(visit)[index].machine].name)
        )
    }
}
