//! `jobs`, with their times.

use super::{Reader, named};
use crate::input::document::{Fields, Node};
use crate::shop::spec::{JobSpec, StageSpec, Work, job_name};
use crate::shop::{ONE, Ticks};
use crate::wording::{counted, listed, quoted, suggestion};
use crate::{Error, Result, limits};
use std::collections::HashMap;

pub const KEYS: &[&str] = &["name", "times", "after", "family", "release", "due", "weight", "quantity"];

/// The stages, or the machines of one, by name.
struct Directory<'a> {
    noun: &'static str,
    names: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

struct Plant<'a> {
    stages: Directory<'a>,
    machines: Vec<Directory<'a>>,
}

impl<'a> Directory<'a> {
    fn new(noun: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let names: Vec<&str> = names.map(String::as_str).collect();
        Self { noun, numbers: names.iter().copied().zip(0..).collect(), names }
    }

    fn number(&self, key: Node) -> Result<usize> {
        key.parse(|name| {
            self.numbers.get(name).copied().ok_or_else(|| {
                Error::input(format!("unknown {} {}", self.noun, quoted(name)))
                    .with_help(suggestion(name, self.names.iter().copied()))
            })
        })
    }
}

impl Reader {
    pub(super) fn jobs(&mut self, list: Node, stages: &[StageSpec]) -> Result<Vec<JobSpec>> {
        let machines = stages.iter().map(|stage| Directory::new("machine", stage.machines.iter().map(|m| &m.name)));
        let plant =
            Plant { stages: Directory::new("stage", stages.iter().map(|s| &s.name)), machines: machines.collect() };
        let items = list.items("a list of jobs")?;
        let count = items.clone().count();
        limits::JOBS.check(count)?;
        let (mut jobs, mut operations) = (Vec::with_capacity(count), 0);
        for (index, node) in items.enumerate() {
            let job = named(node, "job", || job_name(index), |name, fields| self.job(node, name, &fields, &plant))?;
            operations += job.steps.len();
            limits::OPERATIONS.check(operations)?;
            jobs.push(job);
        }
        Ok(jobs)
    }

    fn job(&mut self, node: Node, name: &str, fields: &Fields, plant: &Plant) -> Result<JobSpec> {
        fields.allow_only(KEYS)?;
        let times = fields.given("times").ok_or_else(|| {
            Error::input("`times` is missing").with_help("give one time for each stage, like [4, 6, 3]").at(node.origin)
        })?;
        let after = fields.get("after").into_iter().flat_map(Node::one_or_more);
        Ok(JobSpec {
            steps: self.steps(times, plant)?,
            after: after.map(|job| job.name().map(str::to_owned)).collect::<Result<_>>()?,
            family: fields.name("family")?,
            release: fields.parse("release", |text| self.scalars.point(text.into()))?.unwrap_or(0).max(0),
            due: fields.parse("due", |text| self.scalars.point(text.into()))?,
            weight: fields.parse("weight", |text| self.scalars.factor(text.into()))?.unwrap_or(ONE),
            quantity: fields.parse("quantity", |text| self.scalars.quantity(text.into()))?.unwrap_or(ONE),
            ..JobSpec::new(name.to_owned(), node.origin)
        })
    }

    fn steps(&mut self, times: Node, plant: &Plant) -> Result<Vec<(usize, Work)>> {
        const WANTED: &str = "times as a list like [4, 6], or by stage like {cut: 4}";
        let stages = &plant.stages.names;
        let mut given: Vec<(usize, Node)> = if times.is_map() {
            let numbered =
                times.pairs(WANTED)?.into_iter().map(|(stage, time)| Ok((plant.stages.number(stage)?, time)));
            numbered.collect::<Result<_>>()?
        } else {
            times.items(WANTED)?.enumerate().collect()
        };
        if times.is_list() && given.len() != stages.len() {
            let (has, needs) = (counted(given.len(), "time"), counted(stages.len(), "stage"));
            return Err(Error::input(format!("it has {has}, but the shop has {needs} ({})", listed(stages)))
                .with_help("give one time for each stage; 0 skips a stage")
                .at(times.origin));
        }
        given.sort_by_key(|step| step.0);
        let mut steps = Vec::with_capacity(given.len());
        for (stage, time) in given {
            let work = self.work(time, &plant.machines[stage]);
            let work = work.map_err(|error| error.about(format_args!("stage {}", quoted(stages[stage]))))?;
            steps.extend(work.map(|work| (stage, work)));
        }
        steps.shrink_to_fit();
        Ok(steps)
    }

    /// `None` skips the stage.
    fn work(&mut self, node: Node, machines: &Directory) -> Result<Option<Work>> {
        if !node.is_map() {
            return Ok(Some(self.time(node)?).filter(|&time| time > 0).map(Work::Anywhere));
        }
        let mut times = Vec::new();
        for (machine, time) in node.pairs("times by machine")? {
            times.push((machines.number(machine)?, self.time(time)?));
        }
        Work::on_machines(times).map_err(|error| error.at(node.origin))
    }

    /// A length of time, of which nothing is 0.
    pub(super) fn time(&mut self, node: Node) -> Result<Ticks> {
        node.parse(
            |text| if node.is_null() || text.trim().is_empty() { Ok(0) } else { self.scalars.duration(text.into()) },
        )
    }
}

impl Work {
    /// Work that only the given machines can do. It is `None` where it takes no time on any.
    pub(in crate::input) fn on_machines(mut times: Vec<(usize, Ticks)>) -> Result<Option<Self>> {
        times.sort_unstable();
        match times.iter().filter(|entry| entry.1 == 0).count() {
            0 => Ok(Some(Self::Only(times.into()))),
            zeros if zeros == times.len() => Ok(None),
            _ => Err(Error::input("it takes no time on one machine, and some on another")
                .with_help("leave out the machines that cannot run it, or the whole stage to skip it")),
        }
    }
}
