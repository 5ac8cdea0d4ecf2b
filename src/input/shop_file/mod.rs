//! The shop file, in YAML or JSON.

mod hours;
mod jobs;
mod pools;
mod stages;
mod visits;

use super::document::{Document, Fields, Node, Syntax};
use super::scalar::Scalars;
use super::source::Source;
use super::values::{self, DaysOff, due_time, truth};
use super::{ReadOptions, build, check_format};
use crate::shop::spec::ShopSpec;
use crate::shop::{Clock, Directory, Plant, Terms};
use crate::wording::quoted;
use crate::{Error, Objective, Result, Shop, Term};
use std::collections::HashSet;
use std::sync::Arc;

const KEYS: &[&str] = &[
    "format",
    "name",
    "unit",
    "start",
    "due_time",
    "objective",
    "same_order",
    "pools",
    "stages",
    "jobs",
    "shifts",
    "holidays",
    "down",
];

struct Reader {
    scalars: Scalars,
    warnings: Vec<String>,
    holidays: DaysOff,
    due_time: Option<i64>,
    /// The first `due` or `finish_by` that gives no time of day.
    first_bare_date: Option<String>,
    /// Of the jobs' details, so that each is held once.
    headings: HashSet<Arc<str>>,
}

pub(super) fn read(source: &Source, text: &str, syntax: Syntax, options: &ReadOptions) -> Result<Shop> {
    let document = Document { source, text, syntax };
    let described = document.read(|root| describe(root, source, options));
    described.and_then(|(spec, warnings)| build(spec, warnings, options)).map_err(|error| document.locate(error))
}

fn describe(root: Node, source: &Source, options: &ReadOptions) -> Result<(ShopSpec, Vec<String>)> {
    // A later format may have keys that this one lacks, so it is looked at first.
    let fields = root.fields("a shop, with the keys `stages` and `jobs`")?;
    fields.parse("format", check_format)?;
    if fields.get("operations").is_some() {
        return Err(Error::input("this is a schedule, not a shop").with_help("name the shop first, then the schedule"));
    }
    fields.allow_only(KEYS)?;
    let clock = clock(&fields, options)?;
    let mut reader = Reader {
        scalars: Scalars::new(clock, options),
        warnings: Vec::new(),
        holidays: DaysOff::default(),
        due_time: options.seconds_of_due_time()?.or(fields.parse("due_time", due_time)?),
        first_bare_date: None,
        headings: HashSet::new(),
    };
    let mut spec = ShopSpec {
        name: fields.name("name")?.unwrap_or_else(|| source.stem()),
        clock,
        due_time: reader.due_time,
        same_order: fields.parse("same_order", truth)?.unwrap_or(false),
        ..ShopSpec::default()
    };
    if let Some(objective) = fields.get("objective") {
        spec.objective = reader.objective(objective).map_err(|error| error.about("`objective`"))?;
    }
    spec.hours = reader.hours(&fields)?;
    if let Some(pools) = fields.get("pools") {
        spec.pools = reader.pools(pools)?;
    }
    if let Some(stages) = fields.get("stages") {
        spec.stages = reader.stages(stages, &Directory::of_pools(&spec.pools))?;
    }
    if let Some(jobs) = fields.get("jobs").filter(|_| !spec.stages.is_empty()) {
        spec.jobs = reader.jobs(jobs, &Plant::new(&spec.stages, &spec.pools))?;
    }
    Ok((spec, reader.into_warnings()))
}

impl Reader {
    fn objective(&mut self, node: Node) -> Result<Terms> {
        if !node.is_map() && !node.is_list() {
            return node.parse(str::parse::<Objective>).map(Terms::from);
        }
        let mut terms = Vec::new();
        for (name, weight) in node.pairs("a name, or weights like {total-tardiness: 10, changeover-time: 1}")? {
            let objective: Objective = name.parse(str::parse)?;
            let weight = weight.parse(|text| self.scalars.factor(text.into()));
            terms.push(Term { objective, weight: weight.map_err(|error| error.about(objective))? });
        }
        Terms::weighted(terms).map_err(|error| error.at(node.origin))
    }

    fn into_warnings(mut self) -> Vec<String> {
        self.warnings.extend(self.scalars.warnings());
        if let Some(date) = self.first_bare_date.filter(|_| self.due_time.is_none()) {
            self.warnings.push(format!(
                "a job is to end by {date}, which means 00:00, the start of that day; \
                 for the end of such days, add `due_time: \"24:00\"` at the top"
            ));
        }
        self.warnings
    }
}

fn clock(fields: &Fields, options: &ReadOptions) -> Result<Clock> {
    let stated = Clock {
        unit: fields.parse("unit", values::unit)?,
        start: fields.parse("start", |text| Scalars::new(Clock::default(), options).date(text))?,
    };
    let origin = fields.get("start").or(fields.get("unit")).map_or(0, |node| node.origin);
    options.clock(stated).map_err(|error| error.at(origin))
}

/// Reads a job, stage or machine, whose name then leads any error.
fn named<'a, T>(
    node: Node<'a>,
    noun: &str,
    unnamed: impl FnOnce() -> String,
    read: impl FnOnce(&str, Fields<'a>) -> Result<T>,
) -> Result<T> {
    let fields = node.fields("keys and values, like {name: A, ...}");
    let given = fields.as_ref().map_or_else(|_| node.peek("name"), |fields| fields.given("name"));
    let name = match given.map(|name| Ok((name.is_null(), name.name()?))).transpose()? {
        None | Some((true, "")) => unnamed(),
        Some((_, name)) => name.to_owned(),
    };
    fields.and_then(|fields| read(&name, fields)).map_err(|error| error.about(format_args!("{noun} {}", quoted(&name))))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn the_schema_has_exactly_the_keys_and_names_that_are_read() {
        let schema: serde_json::Value = serde_json::from_str(include_str!("../../../schema/shop.schema.json")).unwrap();
        for (pointer, keys) in [
            ("", super::KEYS),
            ("/definitions/stage", super::stages::STAGE_KEYS),
            ("/definitions/machine", super::stages::MACHINE_KEYS),
            ("/definitions/job", super::jobs::KEYS),
            ("/definitions/pool", super::pools::KEYS),
            ("/definitions/pin", super::visits::PIN_KEYS),
        ] {
            let object = schema.pointer(pointer).unwrap();
            let described: BTreeSet<_> = object["properties"].as_object().unwrap().keys().map(String::as_str).collect();
            assert_eq!(described, keys.iter().copied().collect(), "{pointer}");
            assert_eq!(object["additionalProperties"], false, "{pointer}");
        }
        assert_eq!(schema["properties"]["unit"]["enum"], serde_json::json!(crate::Unit::NAMES));
        assert_eq!(schema["properties"]["objective"]["enum"], serde_json::json!(crate::Objective::NAMES));
    }
}
