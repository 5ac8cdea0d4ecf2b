//! `jobs`, with their times.

use super::{Reader, named};
use crate::input::document::{Fields, Node};
use crate::input::values;
use crate::shop::spec::{JobSpec, Work, job_name};
use crate::shop::{Directory, ONE, Plant, Ticks};
use crate::wording::{counted, listed, quoted};
use crate::{Error, Result, limits};
use std::sync::Arc;

pub const KEYS: &[&str] = &[
    "name",
    "times",
    "after",
    "family",
    "release",
    "due",
    "weight",
    "quantity",
    "setup",
    "needs",
    "size",
    "finish_by",
    "pin",
    "details",
];

impl Reader {
    pub(super) fn jobs(&mut self, list: Node, plant: &Plant) -> Result<Vec<JobSpec>> {
        let items = list.items("a list of jobs")?;
        let count = items.clone().count();
        limits::JOBS.check(count)?;
        let (mut jobs, mut operations) = (Vec::with_capacity(count), 0);
        for (index, node) in items.enumerate() {
            let job = named(node, "job", || job_name(index), |name, fields| self.job(node, name, &fields, plant))?;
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
        let mut job = JobSpec {
            steps: self.steps(times, plant)?,
            after: after.map(|job| job.name().map(str::to_owned)).collect::<Result<_>>()?,
            family: fields.name("family")?,
            release: fields.parse("release", |text| self.scalars.point(text.into()))?.unwrap_or(0).max(0),
            due: fields.parse("due", |text| self.deadline(text))?,
            finish_by: fields.parse("finish_by", |text| self.deadline(text))?,
            weight: fields.parse("weight", |text| self.scalars.factor(text.into()))?.unwrap_or(ONE),
            quantity: fields.parse("quantity", |text| self.scalars.quantity(text.into()))?.unwrap_or(ONE),
            size: fields.parse("size", |text| values::size(&mut self.scalars, text.into()))?.unwrap_or(ONE),
            ..JobSpec::new(name.to_owned(), node.origin)
        };
        self.visits(fields, plant, &mut job)?;
        if let Some(details) = fields.get("details") {
            job.details = self.details(details).map_err(|error| error.about("`details`"))?;
        }
        Ok(job)
    }

    /// A point by which a job is to end. Of a day alone, it is the time that `due_time` gives.
    fn deadline(&mut self, text: &str) -> Result<Ticks> {
        if let Some(time) = self.scalars.on_bare_date(text.into(), self.due_time.unwrap_or(0))? {
            self.first_bare_date.get_or_insert_with(|| quoted(text));
            return Ok(time);
        }
        self.scalars.signed_point(text.into())
    }

    fn details(&mut self, node: Node) -> Result<Vec<(Arc<str>, String)>> {
        let mut details = Vec::new();
        for (heading, value) in node.pairs("text by heading, like {customer: Acme}")? {
            let heading = heading.name()?;
            let shared = self.headings.get(heading).cloned().unwrap_or_else(|| heading.into());
            self.headings.insert(Arc::clone(&shared));
            details.push((shared, value.name()?.to_owned()));
        }
        Ok(details)
    }

    fn steps(&mut self, times: Node, plant: &Plant) -> Result<Vec<(usize, Work)>> {
        if !times.is_map() && !times.is_list() {
            return Err(times.unexpected("times as a list like [4, 6], or by stage like {cut: 4}"));
        }
        let stages = &plant.stages.names;
        let given = by_stage(times, &plant.stages, "0 skips a stage")?;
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
            times.push((machine.parse(|name| machines.number(name))?, self.time(time)?));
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

/// The times of a map by stage or of a list, in the order of the stages. `gaps` says how a list passes a stage over.
pub(super) fn by_stage<'a>(times: Node<'a>, stages: &Directory, gaps: &str) -> Result<Vec<(usize, Node<'a>)>> {
    if times.is_map() {
        let pairs = times.pairs("times by stage")?.into_iter();
        let numbered = pairs.map(|(stage, time)| Ok((stage.parse(|name| stages.number(name))?, time)));
        let mut given = numbered.collect::<Result<Vec<_>>>()?;
        given.sort_by_key(|step| step.0);
        return Ok(given);
    }
    let given: Vec<_> = times.one_or_more().enumerate().collect();
    if given.len() != stages.names.len() {
        let has = counted(given.len(), "time");
        let needs = counted(stages.names.len(), "stage");
        return Err(Error::input(format!("it has {has}, but the shop has {needs} ({})", listed(&stages.names)))
            .with_help(format!("give one time for each stage; {gaps}"))
            .at(times.origin));
    }
    Ok(given)
}
