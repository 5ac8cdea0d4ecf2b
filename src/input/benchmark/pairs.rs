//! One line a job, with a machine and a time for each operation: OR-Library's flow shops, and those of Vallada, Ruiz
//! and Framinan. A file may hold several, with any text between them.

use super::matrix::{Matrix, machines_or_ones, sizes};
use super::{Line, Lines, no_such_instance};
use crate::input::ReadOptions;
use crate::input::scalar::Scalars;
use crate::shop::spec::{ShopSpec, job_name};
use crate::wording::{counted, quoted};
use crate::{Error, Result};

/// Whether `head` gives the numbers of jobs and machines, and `first` names each of those machines once.
pub fn begins(head: Line, first: Line) -> bool {
    match head.words().take(3).map(str::parse::<usize>).collect::<Vec<_>>()[..] {
        [Ok(_), Ok(machines)] => route(first, machines).is_some(),
        _ => false,
    }
}

/// The machines of a job in its order, if they are all of those numbered from 0 or from 1.
fn route(line: Line, machines: usize) -> Option<Vec<usize>> {
    let route: Vec<usize> = line.words().step_by(2).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let mut sorted = route.clone();
    sorted.sort_unstable();
    let first = *sorted.first().filter(|&&first| first <= 1)?;
    (route.len() == machines && line.words().count() == 2 * machines && sorted.into_iter().eq(first..first + machines))
        .then_some(route)
}

/// The shop with the number `instance`, and how many the file has.
pub fn read(
    lines: &mut Lines,
    instance: usize,
    scalars: &mut Scalars,
    options: &ReadOptions,
) -> Result<(ShopSpec, usize)> {
    let heads = heads(lines.clone());
    if heads.is_empty() {
        return Err(Error::input(
            "no line with the numbers of jobs and machines is followed by a job's machines and times",
        ));
    }
    let head = *heads.get(instance.wrapping_sub(1)).ok_or_else(|| no_such_instance(instance, heads.len()))?;
    lines.find(|line| line.number == head.number);
    let (jobs, stages) = sizes(head, head.words())?;
    let mut matrix = Matrix::new(jobs, &machines_or_ones(stages, options)?);
    let mut common: Option<Vec<usize>> = None;
    for job in 0..jobs {
        let name = quoted(&job_name(job));
        let line = lines.expect(format_args!("the line of job {name}"))?;
        let wanted = || {
            format!("expected {} of a machine and a time (job {name}), with each machine once", counted(stages, "pair"))
        };
        let own = route(line, stages).ok_or_else(|| line.error(wanted()))?;
        if *common.get_or_insert_with(|| own.clone()) != own {
            return Err(line
                .error(format!(
                    "this job shop is not a flow shop: jobs \"J1\" and {name} pass the machines in different orders"
                ))
                .with_help("flowshop needs every job to pass the machines in one order"));
        }
        for (stage, time) in line.words().skip(1).step_by(2).enumerate() {
            matrix.set(job, stage, scalars.duration(time.into()), line)?;
        }
    }
    let begins_a_shop = |line: Line| heads.iter().any(|head| head.number == line.number);
    if lines.clone().next().is_some_and(|next| next.is_numeric() && !begins_a_shop(next)) {
        lines.expect_end()?;
    }
    Ok((matrix.spec, heads.len()))
}

/// The first line of each shop.
fn heads(mut lines: Lines) -> Vec<Line> {
    let mut heads = Vec::new();
    while let Some(head) = lines.next() {
        if lines.clone().next().is_some_and(|first| begins(head, first)) {
            heads.push(head);
            // With one machine, a job's line looks like the first of a shop.
            let jobs = head.words().next().and_then(|jobs| jobs.parse().ok()).unwrap_or(0);
            let own = lines.clone().take(jobs).take_while(|line| line.is_numeric()).count();
            lines.by_ref().take(own).for_each(drop);
        }
    }
    heads
}
