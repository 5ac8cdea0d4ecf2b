//! What both formulations share: a start for each operation, the jobs' own rules, and the objective.

use super::windows::{Caps, Goal};
use crate::bound::Relaxation;
use crate::mip::{Linear, Model, Var, label};
use crate::schedule::Schedule;
use crate::shop::{Objective, Score, Shop, Span, TICKS_PER_UNIT, Ticks, Value};

/// Beyond this, saying that a variable is whole costs solvers more in accuracy than it gains.
const LARGEST_INTEGER: f64 = 1e4;

/// Times in the model count in the shop's granules.
pub(super) struct Frame<'a> {
    pub shop: &'a Shop,
    pub relaxation: &'a Relaxation,
    pub windows: Vec<Span>,
    pub model: Model,
    pub starts: Vec<Var>,
    pub ends: Vec<Linear>,
    /// For each operation its machines, each with a sum that is 1 where it is taken. Empty where the model has none.
    pub machines: Vec<Vec<(usize, Linear)>>,
    pub makespan: Var,
}

impl<'a> Frame<'a> {
    pub fn new(shop: &'a Shop, relaxation: &'a Relaxation, windows: Vec<Span>) -> Self {
        let (model, machines) = (Model::new("full"), vec![Vec::new(); shop.ops.len()]);
        let mut frame =
            Self { shop, relaxation, windows, model, starts: Vec::new(), ends: Vec::new(), machines, makespan: Var(0) };
        for op in 0..shop.ops.len() {
            let ((earliest, latest), time) = (frame.windows[op], shop.ops[op].time);
            let start = frame.model.variable(
                format!("S_{}", frame.op_label(op)),
                frame.steps(earliest),
                frame.steps(latest - time),
                false,
            );
            frame.starts.push(start);
            frame.ends.push(Linear::from(start) + frame.steps(time));
        }
        frame
    }

    pub fn steps(&self, time: Ticks) -> f64 {
        (time / self.shop.granule) as f64
    }

    pub fn job_label(&self, job: usize) -> String {
        label(job, &self.shop.jobs[job].name)
    }

    pub fn op_label(&self, op: usize) -> String {
        let op = self.shop.ops[op];
        format!("{}_{}", self.job_label(op.job), label(op.stage, &self.shop.stages[op.stage].name))
    }

    /// Two operations of one stage.
    pub fn pair_label(&self, first: usize, second: usize) -> String {
        format!("{}_{}", self.job_label(self.shop.ops[first].job), self.op_label(second))
    }

    pub fn machine_label(&self, machine: usize) -> String {
        label(machine, &self.shop.machines[machine].name)
    }

    pub fn add_makespan(&mut self, caps: Caps, bounds: Score) {
        let minimised = caps.goal == Goal::TieBreak || self.shop.objective.is_makespan();
        let (least, most) = (self.steps(bounds.makespan.min(caps.makespan)), self.steps(caps.makespan));
        self.makespan = self.model.variable("makespan".into(), least, most, minimised && most < LARGEST_INTEGER);
    }

    /// Orders each job's operations, links the jobs, and sets the objective.
    pub fn add_jobs(&mut self, caps: Caps, bounds: Score) {
        let shop = self.shop;
        let mut job_ends = vec![Linear::default(); shop.jobs.len()];
        for &job in &shop.precedence_order {
            job_ends[job] = self.add_job(job, &job_ends, caps);
            self.model
                .require(format!("last_{}", self.job_label(job)), Linear::from(self.makespan).at_least(&job_ends[job]));
        }
        if shop.objective.is_makespan() {
            return self.model.minimise(self.makespan);
        }
        let unit = shop.value_granule();
        let most = (caps.value.0 / unit) as f64;
        let value = self.model.variable(
            "value".into(),
            ((bounds.value.0 / unit) as f64).min(most),
            most,
            most < LARGEST_INTEGER,
        );
        let terms: Vec<Linear> = (0..shop.jobs.len()).map(|job| self.term(job, &job_ends[job], caps)).collect();
        if shop.objective.name().is_sum_of_jobs() {
            self.model.require("total".into(), Linear::from(value).at_least(Linear::sum(terms)));
        } else {
            for (job, term) in terms.into_iter().enumerate() {
                self.model.require(format!("worst_{}", self.job_label(job)), Linear::from(value).at_least(term));
            }
        }
        self.model.minimise(if caps.goal == Goal::Objective { value } else { self.makespan });
    }

    /// Returns the job's end.
    fn add_job(&mut self, index: usize, job_ends: &[Linear], caps: Caps) -> Linear {
        let job = &self.shop.jobs[index];
        let start = job.ops.clone().next().map(|op| self.starts[op]).unwrap_or_else(|| {
            self.model.variable(
                format!("S_{}", self.job_label(index)),
                self.steps(job.ready),
                self.steps(caps.makespan),
                false,
            )
        });
        for &before in &job.after {
            let name = format!("after_{}_{}", self.job_label(before), self.job_label(index));
            self.model.require(name, Linear::from(start).at_least(&job_ends[before]));
        }
        for op in job.ops.clone().skip(1) {
            let arrival = self.ends[op - 1].clone() + self.steps(self.shop.transport_after(op - 1));
            self.model.require(format!("flow_{}", self.op_label(op)), Linear::from(self.starts[op]).at_least(arrival));
        }
        job.ops.clone().next_back().map_or(start.into(), |op| self.ends[op].clone())
    }

    /// The job's term in the objective, in the objective's granules.
    fn term(&mut self, index: usize, end: &Linear, caps: Caps) -> Linear {
        let (shop, name) = (self.shop, self.job_label(index));
        let job = &shop.jobs[index];
        let weighted = |amount: Ticks| (i128::from(amount) * i128::from(job.weight) / shop.value_granule()) as f64;
        if shop.objective.name() == Objective::TotalFlowTime {
            return (end.clone() - self.steps(job.release)) * weighted(shop.granule);
        }
        let latest = job.ops.clone().next_back().map_or(caps.makespan, |op| self.windows[op].1);
        let Some(due) = job.due.filter(|_| shop.value_alone(index, latest) > Value::default()) else {
            return Linear::default();
        };
        let (lateness, most) = (end.clone() - self.steps(due), self.steps(latest - due));
        let (covers, term) = match shop.objective.name() {
            Objective::MaxTardiness => return lateness,
            Objective::TardyJobs => {
                let late = self.model.binary(format!("late_{name}"));
                (late * most, late * weighted(TICKS_PER_UNIT))
            }
            _ => {
                let tardiness = self.model.variable(format!("tardiness_{name}"), 0.0, most, false);
                (tardiness.into(), tardiness * weighted(shop.granule))
            }
        };
        self.model.require(format!("due_{name}"), covers.at_least(lateness));
        term
    }

    pub fn take_model(&mut self) -> Model {
        std::mem::replace(&mut self.model, Model::new("full"))
    }

    /// Reads only the decisions from a solution, and works the times out exactly.
    pub fn schedule(&self, values: &[f64]) -> Option<Schedule> {
        let shop = self.shop;
        // The middle of an operation keeps its place in the order even where a solver's tolerance lets two overlap.
        let middle = |op: usize| values[self.starts[op].0] + self.ends[op].value(values);
        let mut ops: Vec<usize> = (0..shop.ops.len()).collect();
        ops.sort_by(|&a, &b| values[self.starts[a].0].total_cmp(&values[self.starts[b].0]));
        let (mut queues, mut free) = (vec![Vec::new(); shop.machines.len()], vec![0.0_f64; shop.machines.len()]);
        for op in ops {
            let taken = self.machines[op].iter().max_by(|a, b| a.1.value(values).total_cmp(&b.1.value(values)));
            let first_free = || shop.stage_of(op).machines.clone().min_by(|&a, &b| free[a].total_cmp(&free[b]));
            let machine = taken.map(|taken| taken.0).or_else(first_free)?;
            free[machine] = self.ends[op].value(values);
            queues[machine].push(op);
        }
        queues.iter_mut().for_each(|queue| queue.sort_by(|&a, &b| middle(a).total_cmp(&middle(b))));
        Schedule::from_queues(shop, &queues)
    }
}
