//! A tiny line as a shop file, and its plans as the library's operations.

use super::line::{Changeover, Hours, Job, Line, Machine, Row, Stage, TERMS, Visit, WEEK};
use flowshop::{Operation, Time};
use std::fmt::Display;

/// The keys of a map of YAML, without those that have nothing to say.
#[derive(Default)]
struct Map(Vec<String>);

impl Map {
    fn with(self, key: impl Display, value: impl Display) -> Self {
        self.maybe(key, Some(value))
    }

    fn maybe(mut self, key: impl Display, value: Option<impl Display>) -> Self {
        self.0.extend(value.map(|value| format!("{key}: {value}")));
        self
    }

    fn unless(self, key: impl Display, value: i64, default: i64) -> Self {
        self.maybe(key, (value != default).then_some(value))
    }

    fn text(self) -> Option<String> {
        (!self.0.is_empty()).then(|| format!("{{{}}}", self.0.join(", ")))
    }

    fn hours(self, hours: &Hours) -> Self {
        const DAYS: [&str; WEEK as usize] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
        let days: Vec<&str> =
            (0..WEEK).filter(|day| !hours.days_off.contains(day)).map(|day| DAYS[day as usize]).collect();
        let shifts = (!hours.days_off.is_empty()).then(|| format!("{{\"{}\": \"00:00-24:00\"}}", days.join(",")));
        self.maybe("shifts", shifts).maybe("down", hours.down.map(|(from, until)| format!("[[{from}, {until}]]")))
    }
}

impl Line {
    pub fn yaml(&self) -> String {
        let terms = TERMS.iter().zip(self.weights).filter(|&(_, weight)| weight > 0);
        let objective = match terms.clone().collect::<Vec<_>>()[..] {
            [(name, 1)] => name.to_string(),
            _ => terms.fold(Map::default(), |map, (name, weight)| map.with(name, weight)).text().unwrap(),
        };
        let pools = self.pools.iter().enumerate().map(|(index, pool)| {
            Map::default().with("name", format!("p{index}")).with("size", pool.size).hours(&pool.hours)
        });
        format!(
            "unit: d\nstart: 2027-01-04\nobjective: {objective}\nsame_order: {}\npools:\n{}stages:\n{}jobs:\n{}",
            self.same_order,
            list(pools),
            list(self.stages.iter().enumerate().map(stage)),
            list(self.jobs.iter().enumerate().map(job))
        )
    }

    /// `plan` as the library has it, with a leave at every stage.
    pub fn operations(plan: &[Row]) -> Vec<Operation> {
        let time = |days: i64| Time::from_thousandths(1000 * days);
        let operation = |row: &Row| {
            let job = format!("j{}", row.job);
            let stage = format!("s{}", row.stage);
            Operation::new(job, stage, format!("m{}", row.machine), time(row.start), time(row.end))
                .leaving(time(row.leave))
        };
        plan.iter().map(operation).collect()
    }

    /// `None` where a time is no whole day.
    pub fn plan(operations: impl Iterator<Item = Operation>) -> Option<Vec<Row>> {
        let days = |time: Time| (time.thousandths() % 1000 == 0).then_some(time.thousandths() / 1000);
        let number = |name: &str| name[1..].parse().unwrap();
        let row = |line: Operation| {
            Some(Row {
                job: number(&line.job),
                stage: number(&line.stage),
                machine: number(&line.machine),
                start: days(line.start)?,
                end: days(line.end)?,
                leave: days(line.leave.unwrap_or(line.end))?,
            })
        };
        operations.map(row).collect()
    }
}

fn list(items: impl Iterator<Item = Map>) -> String {
    items.map(|item| format!("  - {}\n", item.text().unwrap())).collect()
}

fn needs(units: &[i64]) -> Option<String> {
    units.iter().enumerate().fold(Map::default(), |map, (pool, &units)| map.unless(format!("p{pool}"), units, 0)).text()
}

fn changeover(changeover: &Changeover) -> String {
    match changeover {
        Changeover::Flat(time) => time.to_string(),
        Changeover::Table([[a, b], [c, d]]) => format!("{{f0: {{f0: {a}, f1: {b}}}, f1: {{f0: {c}, f1: {d}}}}}"),
    }
}

fn machine((index, machine): (usize, &Machine)) -> Map {
    Map::default()
        .with("name", format!("m{index}"))
        .maybe("speed", machine.is_slow.then_some(0.5))
        .maybe("family", machine.family.map(|family| format!("f{family}")))
        .maybe("changeover", machine.changeover.as_ref().map(changeover))
        .hours(&machine.hours)
}

fn stage((index, stage): (usize, &Stage)) -> Map {
    let machines: Vec<String> = stage.machines.iter().enumerate().map(machine).filter_map(Map::text).collect();
    Map::default()
        .with("name", format!("s{index}"))
        .with("machines", format!("[{}]", machines.join(", ")))
        .unless("transport", stage.transport, 0)
        .maybe("resumable", stage.resumable.then_some(true))
        .maybe("changeover", stage.changeover.as_ref().map(changeover))
        .unless("setup", stage.setup, 0)
        .maybe("buffer", stage.buffer)
        .maybe("max_wait", stage.max_wait)
        .maybe("needs", needs(&stage.needs))
        .maybe("batch", stage.batch)
}

fn job((index, job): (usize, &Job)) -> Map {
    let by_stage = |value: fn(&Visit) -> Option<String>| {
        let visits = job.visits.iter().enumerate();
        visits
            .fold(Map::default(), |map, (stage, visit)| map.maybe(format!("s{stage}"), visit.as_ref().and_then(value)))
            .text()
    };
    let time = |visit: &Visit| match visit.only_on {
        Some(machine) => Map::default().with(format!("m{machine}"), visit.time).text(),
        None => Some(visit.time.to_string()),
    };
    let pin = |visit: &Visit| {
        let machine = visit.pinned_machine.map(|machine| format!("m{machine}"));
        Map::default().maybe("machine", machine).maybe("start", visit.pinned_start).text()
    };
    Map::default()
        .with("name", format!("j{index}"))
        .maybe("times", by_stage(time))
        .maybe("after", job.after.map(|before| format!("j{before}")))
        .maybe("family", job.family.map(|family| format!("f{family}")))
        .unless("release", job.release, 0)
        .maybe("due", job.due)
        .maybe("finish_by", job.finish_by)
        .unless("weight", job.weight, 1)
        .unless("quantity", job.quantity, 1)
        .unless("size", job.size, 1)
        .maybe("setup", by_stage(|visit| visit.setup.map(|setup| setup.to_string())))
        .maybe("needs", by_stage(|visit| needs(&visit.needs)))
        .maybe("pin", by_stage(pin))
}
