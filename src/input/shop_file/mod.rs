//! The shop file, in YAML or JSON.

mod hours;
mod jobs;
mod stages;

use super::document::{Document, Fields, Node, Syntax};
use super::scalar::{Scalars, unit_named};
use super::source::Source;
use super::{ReadOptions, build, check_format};
use crate::shop::Clock;
use crate::shop::spec::ShopSpec;
use crate::wording::quoted;
use crate::{Error, Result, Shop};

const KEYS: &[&str] = &["format", "name", "unit", "start", "objective", "stages", "jobs", "shifts", "holidays", "down"];

struct Reader {
    scalars: Scalars,
    warnings: Vec<String>,
    /// Days off so far, which ranges and aliases multiply.
    holidays: usize,
}

pub(super) fn read(source: &Source, text: &str, syntax: Syntax, options: &ReadOptions) -> Result<Shop> {
    let document = Document { source, text, syntax };
    let described = document.read(|root| describe(root, source, options));
    described.and_then(|(spec, warnings)| build(spec, warnings)).map_err(|error| document.locate(error))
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
    let mut reader = Reader { scalars: Scalars::new(clock, options), warnings: Vec::new(), holidays: 0 };
    let mut spec = ShopSpec {
        name: fields.name("name")?.unwrap_or_else(|| source.stem()),
        clock,
        objective: fields.parse("objective", str::parse::<crate::Objective>)?.unwrap_or_default().into(),
        hours: reader.hours(&fields)?,
        stages: fields.get("stages").map(|stages| reader.stages(stages)).transpose()?.unwrap_or_default(),
        ..ShopSpec::default()
    };
    if let Some(jobs) = fields.get("jobs").filter(|_| !spec.stages.is_empty()) {
        spec.jobs = reader.jobs(jobs, &spec.stages)?;
    }
    reader.warnings.extend(reader.scalars.warnings());
    Ok((spec, reader.warnings))
}

fn clock(fields: &Fields, options: &ReadOptions) -> Result<Clock> {
    let stated = Clock {
        unit: fields.parse("unit", |word| unit_named(word).filter(|_| word != "m").map_or_else(|| word.parse(), Ok))?,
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
