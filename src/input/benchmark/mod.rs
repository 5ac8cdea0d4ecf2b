//! The text layouts of published benchmarks. An origin here is a line's number.

mod bare;
mod fjsplib;
mod matrix;
mod pairs;

use super::scalar::Scalars;
use super::source::Source;
use super::{Format, ReadOptions, build};
use crate::error::{Origin, message};
use crate::shop::{Clock, Decimal};
use crate::wording::{counted, quoted};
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
        let instance = options.instance.unwrap_or(1);
        let (mut spec, instances) = match format {
            Format::ByJob => (matrix::by_job(&mut lines, &mut scalars)?, 1),
            Format::ByStage => (matrix::by_stage(&mut lines, &mut scalars)?, 1),
            Format::Fjsplib => (fjsplib::read(&mut lines, &mut scalars)?, 1),
            Format::Matrix => (bare::read(&mut lines, &mut scalars, options)?, 1),
            Format::Pairs => pairs::read(&mut lines, instance, &mut scalars, options)?,
            _ => matrix::taillard(&mut lines, instance, &mut scalars)?,
        };
        spec.name = source.stem();
        spec.clock = scalars.clock;
        let mut warnings = Vec::new();
        match options.instance {
            _ if instances == 1 => {}
            Some(instance) => spec.name = format!("{} #{instance}", spec.name),
            None => warnings.push(message![
                format!("this is the first of {instances} shops; "),
                Setting::Instance.to("N"),
                " picks another"
            ]),
        }
        warnings.extend(scalars.warnings().into_iter().map(Message::from));
        let note = (format == Format::Matrix).then(|| {
            let (jobs, stages) = (counted(spec.jobs.len(), "job"), counted(spec.stages.len(), "stage"));
            let machines = if options.machines.is_some() { "" } else { " of one machine" };
            Message::from(format!(
                "read a bare matrix, with no line of machine counts, as {jobs} and {stages}{machines}"
            ))
        });
        let mut shop = build(spec, warnings, options)?;
        shop.add_notes(note);
        Ok(shop)
    };
    read().map_err(|error: Error| {
        let error = error.with_help(message![
            format!("the file was read as {format}; "),
            Setting::InputFormat,
            " names another layout: by-job, by-stage, taillard, fjsplib, pairs or matrix"
        ]);
        match error.origin() {
            Some(line @ 1..) => error.with_place(source.line(line)),
            _ => error,
        }
    })
}

fn no_such_instance(instance: usize, instances: usize) -> Error {
    Error::input(format!("there is no instance {instance}: the file has {}", counted(instances, "shop")))
        .with_help(message!["give ", Setting::Instance, format!(" from 1 to {instances}")])
}

/// The layout that a file's lines show.
pub(super) fn layout<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Option<Format> {
    /// How much text may stand before the first shop.
    const PREAMBLE_LINES: usize = 1000;
    let lines = lines.map(|text| Line { number: 0, text });
    let first = lines.clone().next()?;
    if first.starts_taillard() {
        return Some(Format::Taillard);
    }
    if !first.is_numeric() {
        let mut neighbours = lines.clone().zip(lines.skip(1)).take(PREAMBLE_LINES);
        return neighbours.any(|(head, first)| pairs::begins(head, first)).then_some(Format::Pairs);
    }
    let head: Vec<&str> = first.words().take(4).collect();
    let second = lines.clone().nth(1);
    let rows = lines.clone().count() - 1;
    let shape = bare::Shape::of(lines.clone());
    let has_size = shape.as_ref().is_some_and(|shape| shape.head_lines > 0);
    let are_jobs = || second.is_some() && lines.clone().skip(1).all(fjsplib::is_job);
    match head[..] {
        [_] if has_size && !bare::begins_with_counts(lines.clone().skip(2)) => Some(Format::Matrix),
        [_] => Some(Format::ByJob),
        [jobs, stages] => {
            let has_counts = second.is_some_and(|line| stages.parse() == Ok(line.words().count()));
            let is_by_stage = has_counts
                && stages.parse() == Ok(rows - 1)
                && lines.clone().skip(2).all(|line| jobs.parse() == Ok(line.words().count()));
            let is_job = second.is_some_and(fjsplib::is_job);
            let fits = [
                (Format::ByStage, is_by_stage),
                (Format::Pairs, !has_size && second.is_some_and(|second| pairs::begins(first, second))),
                (Format::Matrix, has_size && !(jobs.parse() == Ok(rows) && are_jobs())),
                (Format::Fjsplib, is_job && (!has_counts || jobs.parse() == Ok(rows))),
                (Format::Matrix, shape.is_some() && rows > 0),
            ];
            Some(fits.into_iter().find(|fit| fit.1).map_or(Format::ByStage, |fit| fit.0))
        }
        [_, _, _] if shape.is_none() || rows == 0 || are_jobs() => Some(Format::Fjsplib),
        _ => shape.map(|_| Format::Matrix),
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

    fn is_numeric(self) -> bool {
        self.words().take(4).all(|word| Decimal::parse(word, 3).is_some())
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
