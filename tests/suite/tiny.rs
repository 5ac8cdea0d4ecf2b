//! Seeded tiny shops, and their optima by trying every schedule with timing of the tests' own, hour by hour.

use flowshop::Shop;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::fmt::Write;

const OBJECTIVES: [&str; 5] = ["makespan", "total-tardiness", "tardy-jobs", "max-tardiness", "total-flow-time"];
/// The shop starts on a Monday at this hour.
const START_HOUR: i64 = 5;

#[derive(Clone, Debug)]
pub struct Machine {
    half_speed: bool,
    family: Option<usize>,
    down: Option<(i64, i64)>,
    /// Every day, from an hour and for so many hours.
    shift: Option<(i64, i64)>,
}

#[derive(Clone, Debug)]
pub struct Stage {
    machines: Vec<Machine>,
    transport: i64,
    resumable: bool,
    changeover: [[i64; 3]; 3],
}

#[derive(Clone, Debug)]
pub struct Job {
    /// A time, and perhaps the only machine that may run it.
    times: Vec<(i64, Option<usize>)>,
    after: Option<usize>,
    family: usize,
    release: i64,
    due: Option<i64>,
    weight: i64,
    quantity: i64,
}

#[derive(Clone, Debug)]
pub struct Tiny {
    stages: Vec<Stage>,
    jobs: Vec<Job>,
    objective: usize,
}

/// `usual`, or where real features are wanted, sometimes `other`.
fn sometimes<T: Clone + std::fmt::Debug + 'static>(
    real: bool,
    usual: T,
    other: impl Strategy<Value = T> + 'static,
) -> BoxedStrategy<T> {
    if real { prop_oneof![3 => Just(usual), 2 => other].boxed() } else { Just(usual).boxed() }
}

fn stage(real: bool) -> impl Strategy<Value = Stage> {
    let machine = (
        sometimes(real, false, Just(true)),
        sometimes(real, None, (0..3_usize).prop_map(Some)),
        sometimes(real, None, (0..15_i64, 1..6_i64).prop_map(|(from, length)| Some((from, from + length)))),
        sometimes(real, None, (0..24_i64, 20..23_i64).prop_map(Some)),
    );
    let machine = machine.prop_map(|(half_speed, family, down, shift)| Machine { half_speed, family, down, shift });
    let changeover = prop::array::uniform3(prop::array::uniform3(prop_oneof![0..3_i64, 6..12_i64]));
    (
        prop::collection::vec(machine, 1..=2),
        sometimes(real, 0, 1..4_i64),
        sometimes(real, false, Just(true)),
        sometimes(real, [[0; 3]; 3], changeover),
    )
        .prop_map(|(machines, transport, resumable, changeover)| Stage {
            machines,
            transport,
            resumable,
            changeover,
        })
}

fn job(real: bool) -> impl Strategy<Value = Job> {
    let time = (
        prop_oneof![1 => Just(0), 7 => if real { 1..6_i64 } else { 1..30 }],
        sometimes(real, None, prop::option::of(0..2_usize)),
    );
    (
        prop::collection::vec(time, 3),
        prop::option::weighted(0.2, 0..100_usize),
        0..3_usize,
        sometimes(real, 0, 1..9_i64),
        prop::option::weighted(0.8, 2..25_i64),
        1..4_i64,
        sometimes(real, 1, Just(2)),
    )
        .prop_map(|(times, after, family, release, due, weight, quantity)| Job {
            times,
            after,
            family,
            release,
            due,
            weight,
            quantity,
        })
}

/// Shops of at most `most_operations` operations: the paper's, or with every feature mixed in.
pub fn shops(real: bool, most_operations: usize) -> impl Strategy<Value = Tiny> {
    let objective = if real { 0..OBJECTIVES.len() } else { 0..1 };
    (prop::collection::vec(stage(real), 1..=3), prop::collection::vec(job(real), most_operations), objective).prop_map(
        move |(stages, mut jobs, objective)| {
            jobs.truncate((most_operations / stages.len()).min(most_operations * 2 / 3));
            for (index, job) in jobs.iter_mut().enumerate() {
                job.after = job.after.and_then(|before| before.checked_rem(index));
            }
            Tiny { stages, jobs, objective }
        },
    )
}

/// Runs `test` on the same `cases` values every time.
#[track_caller]
pub fn for_each<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let cases = cases * crate::support::test_factor();
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2004),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let passes = |value| {
        test(value);
        Ok(())
    };
    TestRunner::new(config).run(&strategy, passes).unwrap();
}

impl Machine {
    fn works(&self, hour: i64) -> bool {
        self.shift.is_none_or(|(from, length)| (hour + START_HOUR - from).rem_euclid(24) < length)
            && self.down.is_none_or(|(from, until)| !(from..until).contains(&hour))
    }

    fn after_working(&self, from: i64, hours: i64) -> i64 {
        (from..).filter(|&hour| self.works(hour)).take(hours as usize).last().map_or(from, |hour| hour + 1)
    }
}

/// A schedule under construction.
#[derive(Clone)]
struct State {
    /// For each job, its next stage and when it is ready for it or has ended.
    jobs: Vec<(usize, i64)>,
    machines: Vec<Vec<(i64, Option<usize>)>>,
    last_start: i64,
}

impl Tiny {
    pub fn yaml(&self) -> String {
        let mut text = format!(
            "unit: h\nstart: 2027-01-04 0{START_HOUR}:00\nobjective: {}\nstages:\n",
            OBJECTIVES[self.objective]
        );
        for (index, stage) in self.stages.iter().enumerate() {
            let row = |from: usize| {
                format!(
                    "f{from}: {{f0: {}, f1: {}, f2: {}}}",
                    stage.changeover[from][0], stage.changeover[from][1], stage.changeover[from][2]
                )
            };
            writeln!(text, "- name: s{index}\n  transport: {}\n  resumable: {}", stage.transport, stage.resumable)
                .unwrap();
            writeln!(text, "  changeover: {{{}}}\n  machines:", [0, 1, 2].map(row).join(", ")).unwrap();
            for (number, machine) in stage.machines.iter().enumerate() {
                writeln!(text, "  - name: m{index}{number}\n    speed: {}", if machine.half_speed { 0.5 } else { 1.0 })
                    .unwrap();
                text.extend(machine.family.map(|family| format!("    family: f{family}\n")));
                text.extend(machine.down.map(|(from, until)| format!("    down: [[{from}, {until}]]\n")));
                text.extend(machine.shift.map(|(from, length)| {
                    format!("    shifts: {{mon-sun: [\"{from:02}:00-{:02}:00\"]}}\n", (from + length) % 24)
                }));
            }
        }
        text += "jobs:\n";
        for (index, job) in self.jobs.iter().enumerate() {
            let time = |stage: usize| match job.times[stage] {
                (time @ 1.., Some(only)) => {
                    format!("s{stage}: {{m{stage}{}: {time}}}", only % self.stages[stage].machines.len())
                }
                (time, _) => format!("s{stage}: {time}"),
            };
            let times = (0..self.stages.len()).map(time).collect::<Vec<_>>().join(", ");
            writeln!(
                text,
                "- name: j{index}\n  times: {{{times}}}\n  family: f{}\n  release: {}",
                job.family, job.release
            )
            .unwrap();
            writeln!(text, "  weight: {}\n  quantity: {}", job.weight, job.quantity).unwrap();
            text.extend(job.due.map(|due| format!("  due: {due}\n")));
            text.extend(job.after.map(|before| format!("  after: [j{before}]\n")));
        }
        text
    }

    pub fn shop(&self) -> Shop {
        Shop::from_yaml(&self.yaml()).unwrap()
    }

    /// The least objective, and the least makespan that goes with it.
    pub fn optimum(&self) -> (f64, f64) {
        let machines = self
            .stages
            .iter()
            .map(|stage| stage.machines.iter().map(|machine| (0, machine.family)).collect())
            .collect();
        let jobs = self.jobs.iter().map(|job| (self.next_stage(job, 0), job.release)).collect();
        let (value, makespan) = self.best_from(&State { jobs, machines, last_start: 0 });
        (value as f64, makespan as f64)
    }

    fn next_stage(&self, job: &Job, from: usize) -> usize {
        (from..self.stages.len()).find(|&stage| job.times[stage].0 > 0).unwrap_or(self.stages.len())
    }

    /// When a job is ready, or has ended; `None` while its predecessor has not.
    fn clock(&self, state: &State, job: usize) -> Option<i64> {
        let Some(before) = self.jobs[job].after else { return Some(state.jobs[job].1) };
        (state.jobs[before].0 == self.stages.len()).then_some(state.jobs[job].1.max(self.clock(state, before)?))
    }

    /// Adds operations in the order of their starts, in every possible way.
    fn best_from(&self, state: &State) -> (i64, i64) {
        if state.jobs.iter().all(|job| job.0 == self.stages.len()) {
            return self.score(&(0..self.jobs.len()).map(|job| self.clock(state, job).unwrap()).collect::<Vec<_>>());
        }
        let open = (0..self.jobs.len()).filter(|&job| state.jobs[job].0 < self.stages.len());
        let choices =
            open.flat_map(|job| (0..self.stages[state.jobs[job].0].machines.len()).map(move |machine| (job, machine)));
        choices
            .filter_map(|(job, machine)| self.run(state, job, machine))
            .map(|next| self.best_from(&next))
            .min()
            .unwrap_or((i64::MAX, 0))
    }

    fn run(&self, state: &State, index: usize, number: usize) -> Option<State> {
        let (job, at) = (&self.jobs[index], state.jobs[index].0);
        let (stage, (free, family)) = (&self.stages[at], state.machines[at][number]);
        let machine = &stage.machines[number];
        let hours = match job.times[at] {
            (time, Some(only)) => (only % stage.machines.len() == number).then_some(time)?,
            (time, None) => time * if machine.half_speed { 2 } else { 1 },
        } * job.quantity;
        let set_up = machine.after_working(free, family.map_or(0, |from| stage.changeover[from][job.family]));
        let unbroken = if stage.resumable { 1 } else { hours };
        let start = (self.clock(state, index)?.max(set_up)..)
            .find(|&start| (start..start + unbroken).all(|hour| machine.works(hour)))?;
        (start >= state.last_start).then(|| {
            let (end, next) = (machine.after_working(start, hours), self.next_stage(job, at + 1));
            let mut state = State { last_start: start, ..state.clone() };
            state.jobs[index] = (next, end + if next < self.stages.len() { stage.transport } else { 0 });
            state.machines[at][number] = (end, Some(job.family));
            state
        })
    }

    fn score(&self, ends: &[i64]) -> (i64, i64) {
        let jobs =
            || self.jobs.iter().zip(ends).map(|(job, end)| (job, *end, job.due.map_or(0, |due| (end - due).max(0))));
        let makespan = ends.iter().copied().max().unwrap_or(0);
        let value = match OBJECTIVES[self.objective] {
            "total-tardiness" => jobs().map(|(job, _, late)| job.weight * late).sum(),
            "tardy-jobs" => jobs().map(|(job, _, late)| job.weight * late.min(1)).sum(),
            "max-tardiness" => jobs().map(|(_, _, late)| late).max().unwrap_or(0),
            "total-flow-time" => jobs().map(|(job, end, _)| job.weight * (end - job.release)).sum(),
            _ => makespan,
        };
        (value, makespan)
    }
}
