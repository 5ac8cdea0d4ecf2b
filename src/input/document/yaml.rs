//! The only user of serde_yaml.

use super::load::Loader;
use crate::error::message;
use crate::input::source::Source;
use crate::input::text::line_and_column;
use crate::wording::printable;
use crate::{Error, Result, Setting, limits};
use serde::de::DeserializeSeed;

pub fn load(loader: &mut Loader, source: &Source) -> Result<()> {
    let Err(failure) = parse(loader) else { return Ok(()) };
    let position = failure.location().map(|at| match (at.line(), at.column()) {
        // For a character that YAML forbids, only the offset is given.
        (1, 1) => line_and_column(loader.text, at.index()),
        position => position,
    });
    let line = position.and_then(|(line, _)| loader.text.lines().nth(line - 1)).unwrap_or("");
    let error = loader.refusal.take().unwrap_or_else(|| explained(&failure.to_string(), line));
    Err(match position {
        Some((line, column)) => error.with_place(source.line(format_args!("{line}:{column}"))),
        None => error,
    })
}

/// The line and column of the node that `loader` seeks.
pub fn find(loader: &mut Loader) -> Option<(usize, usize)> {
    parse(loader).err()?.location().map(|at| (at.line(), at.column()))
}

fn parse(loader: &mut Loader) -> serde_yaml::Result<()> {
    let parser = serde_yaml::Deserializer::from_str(loader.text);
    loader.value().deserialize(parser)
}

fn explained(message: &str, line: &str) -> Error {
    if message.contains("repetition limit") {
        return limits::VALUES.exceeded();
    }
    if message.contains("more than one document") {
        return Error::input("the file holds more than one YAML document")
            .with_help("keep one shop a file: remove the second `---` and what follows it");
    }
    let error = Error::input(format!("this is not valid YAML: {}", printable(message)));
    let indentation = &line[..line.len() - line.trim_start().len()];
    let help = if indentation.contains(|c| c != ' ') {
        "indent with plain spaces; YAML allows no tabs there"
    } else if line.contains('\u{A0}') {
        "this line has a no-break space; replace it with a plain one"
    } else if message.contains("control characters") {
        let cause = "this is not a text file, or not in the encoding that it was read in";
        return error.with_help(message![cause, " (see ", Setting::Encoding, ")"]);
    } else if message.contains("unknown anchor") {
        "define it with `&name` further up, or put a name that begins with `*` in quotes"
    } else {
        "look here and just above for an unclosed bracket or quote, uneven indentation, or a name that needs quotes"
    };
    error.with_help(help)
}
