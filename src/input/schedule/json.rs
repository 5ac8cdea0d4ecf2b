//! A schedule in JSON, read as a stream: a million operations need no tree.

use super::FIELDS;
use super::stamps::{self, Field, Stamp, subject};
use crate::input::document::json_error;
use crate::input::scalar::Scalars;
use crate::input::source::Source;
use crate::input::text::line_and_column;
use crate::input::{ReadOptions, check_format};
use crate::wording::quoted;
use crate::{Breakdown, Error, Fact, Operation, Plan, Result, Shop, Time, limits};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;

const SHAPE: &str =
    r#"a schedule is {"operations": [{"job": "A", "stage": "cut", "machine": "cut-1", "start": 0, "end": 4}]}"#;

#[derive(Deserialize)]
#[serde(expecting = "a schedule")]
struct File<'a> {
    #[serde(borrow)]
    format: Option<&'a RawValue>,
    #[serde(borrow)]
    operations: Option<&'a RawValue>,
    #[serde(borrow, default)]
    breakdowns: Vec<Down<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a breakdown")]
struct Down<'a> {
    #[serde(borrow)]
    machine: &'a RawValue,
    from: &'a RawValue,
    until: &'a RawValue,
    from_date: Option<&'a RawValue>,
    until_date: Option<&'a RawValue>,
}

/// Raw values keep a name like 1.10 and every digit of a time, and tell where they stand.
#[derive(Deserialize)]
#[serde(expecting = "an operation")]
struct Line<'a> {
    #[serde(borrow)]
    job: &'a RawValue,
    stage: &'a RawValue,
    machine: &'a RawValue,
    start: &'a RawValue,
    end: &'a RawValue,
    leave: Option<&'a RawValue>,
    start_date: Option<&'a RawValue>,
    end_date: Option<&'a RawValue>,
    leave_date: Option<&'a RawValue>,
    fact: Option<&'a RawValue>,
    reported: Option<&'a RawValue>,
    work: Option<&'a RawValue>,
    family: Option<&'a RawValue>,
    set_up_for: Option<&'a RawValue>,
    pin_machine: Option<&'a RawValue>,
    pin_start: Option<&'a RawValue>,
    pin_start_date: Option<&'a RawValue>,
}

struct Reader<'a> {
    source: &'a Source,
    text: &'a str,
    scalars: Scalars,
    plan: Plan,
    stamps: Vec<Stamp<'a>>,
    refusal: Option<Error>,
}

pub fn read(source: &Source, text: &str, shop: &Shop, options: &ReadOptions) -> Result<Plan> {
    let scalars = Scalars::new(shop.spec.clock, options);
    let mut reader = Reader { source, text, scalars, plan: Plan::default(), stamps: Vec::new(), refusal: None };
    let list = if text.trim_start().starts_with('[') {
        serde_json::from_str(text).map_err(|failure| json_error(&failure, None, source))?
    } else {
        let file: File =
            serde_json::from_str(text).map_err(|failure| json_error(&failure, None, source).with_help(SHAPE))?;
        if let Some(format) = file.format {
            scalar(format).and_then(|stated| check_format(&stated)).map_err(|error| reader.at(format, error))?;
        }
        for down in file.breakdowns {
            let breakdown = reader.breakdown(&down).map_err(|error| reader.at(down.machine, error))?;
            reader.plan.breakdowns.push(breakdown);
        }
        file.operations
            .ok_or_else(|| Error::input("the file has no `operations`, so it is no schedule").with_help(SHAPE))?
    };
    if serde_json::Deserializer::from_str(list.get()).deserialize_seq(&mut reader).is_err() {
        let no_list = || reader.at(list, Error::input("`operations` is not a list").with_help(SHAPE));
        return Err(reader.refusal.clone().unwrap_or_else(no_list));
    }
    let settled = stamps::settle(&mut reader.plan, &reader.stamps, &reader.scalars, shop, options.times);
    settled.map_err(|error| reader.at_byte(error.origin().unwrap_or(0) as usize, error))?;
    Ok(reader.plan)
}

impl<'a> Reader<'a> {
    fn offset(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn at(&self, value: &RawValue, error: Error) -> Error {
        self.at_byte(self.offset(value), error)
    }

    fn at_byte(&self, offset: usize, error: Error) -> Error {
        let (line, column) = line_and_column(self.text, offset);
        error.with_place(self.source.line(format_args!("{line}:{column}")))
    }

    fn time(&mut self, value: &RawValue) -> Result<Time> {
        let time = scalar(value).and_then(|text| self.scalars.scheduled((*text).into()));
        time.map(Time).map_err(|error| self.at(value, error))
    }

    fn breakdown(&mut self, down: &Down) -> Result<Breakdown> {
        let has_dates = self.scalars.clock.start.is_some();
        let from = self.time(down.from_date.filter(|_| has_dates).unwrap_or(down.from))?;
        let until = self.time(down.until_date.filter(|_| has_dates).unwrap_or(down.until))?;
        Ok(Breakdown::new(scalar(down.machine)?, from, until))
    }

    /// The operation of `raw`, whose times are set once all are known.
    fn operation(&mut self, raw: &'a RawValue) -> Result<Operation> {
        limits::OPERATIONS.check(self.plan.operations.len() + 1)?;
        if !raw.get().starts_with('{') {
            return Err(Error::input(format!("{} is not an operation", quoted(raw.get()))).with_help(SHAPE));
        }
        let line: Line = serde_json::from_str(raw.get()).map_err(|failure| {
            Error::input(json_error(&failure, None, self.source).message())
                .with_help(format!("give each operation its {}, once", FIELDS.join(", ")))
        })?;
        let (job, stage, machine) = (scalar(line.job)?, scalar(line.stage)?, scalar(line.machine)?);
        let mut operation = Operation::new(job, stage, machine, Time::default(), Time::default());
        let read = self.add_stamps(&line).and_then(|()| self.add_marks(&line, &mut operation));
        read.map_err(|error| error.about(subject(&operation)))?;
        Ok(operation)
    }

    fn add_stamps(&mut self, line: &Line<'a>) -> Result<()> {
        for (field, number, date) in [
            (Field::Start, Some(line.start), line.start_date),
            (Field::End, Some(line.end), line.end_date),
            (Field::Leave, line.leave, line.leave_date),
            (Field::PinStart, line.pin_start, line.pin_start_date),
        ] {
            let Some(number) = number else { continue };
            let origin = self.offset(date.unwrap_or(number)).try_into().unwrap_or(0);
            let number = Some(self.time(number)?.0);
            let date = date.map(|date| date.get().trim_matches('"').into());
            self.stamps.push(Stamp { line: self.plan.operations.len(), field, number, date, origin });
        }
        Ok(())
    }

    fn add_marks(&mut self, line: &Line, operation: &mut Operation) -> Result<()> {
        if let Some(state) = line.fact {
            let reported = line.reported.map(|reported| scalar(reported)?.parse()).transpose()?;
            let work = line.work.map(|work| self.scalars.duration((*scalar(work)?).into()).map(Time)).transpose()?;
            operation.fact = Some(Fact { state: scalar(state)?.parse()?, reported, work });
        }
        operation.family = line.family.and_then(|family| scalar(family).ok()).map(Cow::into_owned);
        operation.set_up_for = line.set_up_for.map(scalar).transpose()?.map(Cow::into_owned);
        operation.pin_machine = line.pin_machine.map(scalar).transpose()?.map(Cow::into_owned);
        Ok(())
    }
}

impl<'de> Visitor<'de> for &mut Reader<'de> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(raw) = items.next_element::<&RawValue>()? {
            match self.operation(raw) {
                Ok(operation) => self.plan.operations.push(operation),
                Err(error) => {
                    self.refusal = Some(self.at(raw, error));
                    return Err(de::Error::custom("refused"));
                }
            }
        }
        Ok(())
    }
}

/// The text of a string, or a number as typed.
fn scalar(value: &RawValue) -> Result<Cow<'_, str>> {
    let raw = value.get();
    let text = match raw.as_bytes() {
        [b'"', ..] => {
            serde_json::from_str(raw).map(Cow::Borrowed).or_else(|_| serde_json::from_str(raw).map(Cow::Owned)).ok()
        }
        [b'[' | b'{', ..] | b"null" => None,
        _ => Some(raw.into()),
    };
    text.ok_or_else(|| Error::input(format!("expected a name or a number, but found {}", quoted(raw))).with_help(SHAPE))
}
