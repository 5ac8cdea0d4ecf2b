//! A schedule in JSON, read as a stream: a million operations need no tree.

use super::FIELDS;
use crate::input::document::json_error;
use crate::input::scalar::Scalars;
use crate::input::source::Source;
use crate::input::text::line_and_column;
use crate::input::{ReadOptions, check_format};
use crate::wording::quoted;
use crate::{Error, Operation, Result, Shop, Time, limits};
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
}

struct Reader<'a> {
    source: &'a Source,
    text: &'a str,
    scalars: Scalars,
    operations: Vec<Operation>,
    refusal: Option<Error>,
}

pub fn read(source: &Source, text: &str, shop: &Shop, options: &ReadOptions) -> Result<Vec<Operation>> {
    let scalars = Scalars::new(shop.spec.clock, options);
    let mut reader = Reader { source, text, scalars, operations: Vec::new(), refusal: None };
    let list = if text.trim_start().starts_with('[') {
        serde_json::from_str(text).map_err(|failure| json_error(&failure, None, source))?
    } else {
        let file: File =
            serde_json::from_str(text).map_err(|failure| json_error(&failure, None, source).with_help(SHAPE))?;
        if let Some(format) = file.format {
            scalar(format).and_then(|stated| check_format(&stated)).map_err(|error| reader.at(format, error))?;
        }
        file.operations
            .ok_or_else(|| Error::input("the file has no `operations`, so it is no schedule").with_help(SHAPE))?
    };
    if serde_json::Deserializer::from_str(list.get()).deserialize_seq(&mut reader).is_err() {
        let no_list = || reader.at(list, Error::input("`operations` is not a list").with_help(SHAPE));
        return Err(reader.refusal.clone().unwrap_or_else(no_list));
    }
    Ok(reader.operations)
}

impl Reader<'_> {
    fn at(&self, value: &RawValue, error: Error) -> Error {
        let (line, column) = line_and_column(self.text, value.get().as_ptr().addr() - self.text.as_ptr().addr());
        error.with_place(self.source.line(format_args!("{line}:{column}")))
    }

    fn operation(&mut self, raw: &RawValue) -> Result<Operation> {
        limits::OPERATIONS.check(self.operations.len() + 1)?;
        if !raw.get().starts_with('{') {
            return Err(Error::input(format!("{} is not an operation", quoted(raw.get()))).with_help(SHAPE));
        }
        let line: Line = serde_json::from_str(raw.get()).map_err(|failure| {
            Error::input(json_error(&failure, None, self.source).message())
                .with_help(format!("give each operation its {}, once", FIELDS.join(", ")))
        })?;
        let (job, stage, machine) = (scalar(line.job)?, scalar(line.stage)?, scalar(line.machine)?);
        let mut time = |value| {
            let time = scalar(value).and_then(|text| self.scalars.scheduled((*text).into())).map(Time);
            time.map_err(|error| {
                self.at(value, error.about(format_args!("job {} at stage {}", quoted(&job), quoted(&stage))))
            })
        };
        let (start, end) = (time(line.start)?, time(line.end)?);
        let leave = line.leave.map(time).transpose()?;
        Ok(Operation { leave, ..Operation::new(job, stage, machine, start, end) })
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(raw) = items.next_element::<&RawValue>()? {
            match self.operation(raw) {
                Ok(operation) => self.operations.push(operation),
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
