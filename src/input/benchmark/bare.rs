//! A matrix of times with no counts of machines, either way round, and perhaps not even with its size.

use super::matrix::{Matrix, machines_or_ones, row};
use super::{Line, Lines};
use crate::error::message;
use crate::input::scalar::Scalars;
use crate::input::{Layout, ReadOptions};
use crate::shop::spec::ShopSpec;
use crate::{Error, Result, Setting, limits};

/// The rows of times, and what the lines above them say.
pub struct Shape {
    /// The lines that give the numbers of jobs and stages: 0, 1 or 2.
    pub head_lines: usize,
    rows: usize,
    columns: usize,
    /// `None` where both fit.
    layout: Option<Layout>,
}

impl Shape {
    /// `None` unless the rows are all as long, and fit any size that is stated.
    pub fn of<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<Self> {
        let shape = |head_lines: usize| {
            let mut lengths = lines.clone().skip(head_lines).map(|line| line.words().count());
            let columns = lengths.next()?;
            let rows = 1 + lengths.clone().count();
            lengths.all(|length| length == columns).then_some(Self { head_lines, rows, columns, layout: None })
        };
        let first_length = lines.clone().next()?.words().count();
        let with_size = || {
            let head_lines = if first_length == 1 { 2 } else { 1 };
            let head = lines.clone().take(head_lines);
            let mut size = head.flat_map(Line::words).map(|word| word.parse::<usize>().ok());
            let (jobs, stages) = size.next().flatten().zip(size.next().flatten())?;
            let shape = shape(head_lines)?;
            let layout =
                match ((jobs, stages) == (shape.rows, shape.columns), (stages, jobs) == (shape.rows, shape.columns)) {
                    (true, true) => None,
                    (true, false) => Some(Layout::ByJob),
                    (false, true) => Some(Layout::ByStage),
                    (false, false) => return None,
                };
            Some(Self { layout, ..shape })
        };
        with_size().or_else(|| shape(0))
    }
}

pub fn read(lines: &mut Lines, scalars: &mut Scalars, options: &ReadOptions) -> Result<ShopSpec> {
    let shape = Shape::of(lines.clone()).ok_or_else(|| {
        Error::input("the rows of times are not all as long, or do not fit the numbers of jobs and stages above them")
    })?;
    let is_by_job = match options.layout.or(shape.layout) {
        Some(Layout::ByJob) => true,
        Some(Layout::ByStage) => false,
        _ => {
            let first = lines.nth(shape.head_lines).map_or(0, |line| line.number);
            return Err(Error::input("the matrix does not show whether a row is a job or a stage")
                .with_help(message![
                    "give ",
                    Setting::Layout.to(Layout::ByJob),
                    " or ",
                    Setting::Layout.to(Layout::ByStage)
                ])
                .at(first));
        }
    };
    let (jobs, stages) = if is_by_job { (shape.rows, shape.columns) } else { (shape.columns, shape.rows) };
    limits::JOBS.check(jobs)?;
    limits::STAGES.check(stages)?;
    let mut matrix = Matrix::new(jobs, &machines_or_ones(stages, options)?);
    for (down, line) in lines.skip(shape.head_lines).enumerate() {
        for (across, word) in row(line, shape.columns, "times")?.enumerate() {
            let (job, stage) = if is_by_job { (down, across) } else { (across, down) };
            matrix.set(job, stage, scalars.duration(word.into()), line)?;
        }
    }
    Ok(matrix.spec)
}

/// Whether the first row of times looks more like counts of machines, as in a file that was cut off by one row.
pub fn begins_with_counts<'a>(mut rows: impl Iterator<Item = Line<'a>>) -> bool {
    const MOST_USUAL: f64 = 10.0;
    let numbers = |line: Line<'a>| line.words().filter_map(|word| word.parse::<f64>().ok());
    let first: Vec<f64> = rows.next().into_iter().flat_map(numbers).collect();
    let (sum, count) = rows.flat_map(numbers).fold((0.0, 0.0), |(sum, count), time| (sum + time, count + 1.0));
    let most = first.iter().copied().fold(0.0, f64::max);
    let may_count = first.iter().all(|number| *number >= 1.0 && number.fract() == 0.0) && most <= MOST_USUAL;
    may_count && (first.len() > 1 && first.iter().all(|&number| number == most) || 2.0 * most < sum / count)
}
