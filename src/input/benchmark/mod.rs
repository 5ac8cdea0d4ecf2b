//! The text layouts of published benchmarks. An origin here is a line's number.

mod fjsplib;
mod matrix;

use super::scalar::Scalars;
use super::source::Source;
use super::{Format, ReadOptions, build};
use crate::error::{Origin, message};
use crate::shop::{Clock, Decimal};
use crate::wording::quoted;
use crate::{Error, Message, Result, Setting, Shop};

#[derive(Clone, Copy)]
struct Line<'a> {
    number: Origin,
    text: &'a str,
}

/// The lines that are neither blank nor comments.
#[derive(Clone)]
struct Lines<'a> {
    rest: std::str::Lines<'a>,
    number: Origin,
}

pub(super) fn read(source: &Source, text: &str, format: Format, options: &ReadOptions) -> Result<Shop> {
    let read = || {
        let mut scalars = Scalars::new(options.clock(Clock::default())?, options);
        let mut lines = Lines { rest: text.lines(), number: 0 };
        let (mut name, mut warnings) = (source.stem(), Vec::new());
        let mut spec = match format {
            Format::ByJob => matrix::by_job(&mut lines, &mut scalars)?,
            Format::ByStage => matrix::by_stage(&mut lines, &mut scalars)?,
            Format::Fjsplib => fjsplib::read(&mut lines, &mut scalars)?,
            _ => {
                let (spec, instances) = matrix::taillard(&mut lines, options.instance.unwrap_or(1), &mut scalars)?;
                match options.instance {
                    _ if instances == 1 => {}
                    Some(instance) => name = format!("{name} #{instance}"),
                    None => warnings.push(message![
                        format!("this is the first of {instances} shops; "),
                        Setting::Instance.to("N"),
                        " picks another"
                    ]),
                }
                spec
            }
        };
        (spec.name, spec.clock) = (name, scalars.clock);
        warnings.extend(scalars.warnings().into_iter().map(Message::from));
        build(spec, warnings)
    };
    read().map_err(|error: Error| {
        let error = error.with_help(message![
            format!("the file was read as {format}; "),
            Setting::InputFormat,
            " names another layout"
        ]);
        match error.origin() {
            Some(line @ 1..) => error.with_place(source.line(line)),
            _ => error,
        }
    })
}

/// The layout that a file's first lines show.
pub(super) fn layout<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Format> {
    let mut lines = lines.map(|text| Line { number: 0, text });
    let first = lines.next()?;
    if first.starts_taillard() {
        return Some(Format::Taillard);
    }
    let head: Vec<&str> = first.words().take(4).collect();
    if !head.iter().all(|word| Decimal::parse(word, 3).is_some()) {
        return None;
    }
    match head[..] {
        [_] => Some(Format::ByJob),
        [jobs, stages] => {
            let (second, rows) = (lines.next(), lines.count());
            let has_counts = second.is_some_and(|line| stages.parse() == Ok(line.words().count()));
            let is_job = second.is_some_and(fjsplib::is_job);
            let by_stage = !is_job || has_counts && (stages.parse() == Ok(rows) || jobs.parse() != Ok(rows + 1));
            Some(if by_stage { Format::ByStage } else { Format::Fjsplib })
        }
        [_, _, _] => Some(Format::Fjsplib),
        _ => None,
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        self.rest.find_map(|text| {
            self.number += 1;
            let text = text.trim();
            (!text.is_empty() && !text.starts_with('#')).then_some(Line { number: self.number, text })
        })
    }
}

impl<'a> Lines<'a> {
    fn expect(&mut self, what: impl std::fmt::Display) -> Result<Line<'a>> {
        self.next().ok_or_else(|| Error::input(format!("the file ends before {what}")).at(self.number))
    }

    fn expect_end(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |line| Err(line.error("the file has more rows than its first lines announce")))
    }
}

impl<'a> Line<'a> {
    fn words(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    fn error(self, cause: impl Into<String>) -> Error {
        Error::input(cause).at(self.number)
    }

    fn starts_taillard(self) -> bool {
        self.text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("number of jobs"))
    }

    /// The next of `words` as a whole number.
    fn whole(self, words: &mut impl Iterator<Item = &'a str>, what: &str) -> Result<usize> {
        let word = words.next().ok_or_else(|| self.error(format!("the line ends before {what}")))?;
        word.parse().map_err(|_| self.error(format!("expected {what}, but found {}", quoted(word))))
    }
}
