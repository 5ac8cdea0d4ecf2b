//! The layouts that are a matrix of times: by job, by stage, and Taillard's.

use super::{Line, Lines, no_such_instance};
use crate::error::message;
use crate::input::scalar::Scalars;
use crate::input::{ReadOptions, machine_count};
use crate::shop::Ticks;
use crate::shop::spec::{ShopSpec, Work, job_name, stage_name};
use crate::wording::{counted, quoted};
use crate::{Error, Result, Setting, limits};

pub fn by_job(lines: &mut Lines, scalars: &mut Scalars) -> Result<ShopSpec> {
    let mut lone = |what: &str, limit: limits::Limit| {
        let line = lines.expect(what)?;
        let number = line.whole(&mut row(line, 1, what)?, what)?;
        limit.check(number).map(|()| number).map_err(|error| error.at(line.number))
    };
    let (jobs, stages) = (lone("the number of jobs", limits::JOBS)?, lone("the number of stages", limits::STAGES)?);
    let mut matrix = Matrix::new(jobs, &machine_counts(lines, stages)?);
    for job in 0..jobs {
        let what = format!("the times of job {}", job_name(job));
        let line = lines.expect(&what)?;
        for (stage, word) in row(line, stages, &what)?.enumerate() {
            matrix.set(job, stage, scalars.duration(word.into()), line)?;
        }
    }
    lines.expect_end().map(|()| matrix.spec)
}

pub fn by_stage(lines: &mut Lines, scalars: &mut Scalars) -> Result<ShopSpec> {
    const HEAD: &str = "the numbers of jobs and stages";
    let line = lines.expect(HEAD)?;
    let (jobs, stages) = sizes(line, row(line, 2, HEAD)?)?;
    let machines = machine_counts(lines, stages)?;
    let spec = stage_rows(lines, jobs, &machines, scalars)?;
    lines.expect_end().map(|()| spec)
}

/// The shop with the number `instance`, and how many the file has.
pub fn taillard(lines: &mut Lines, instance: usize, scalars: &mut Scalars) -> Result<(ShopSpec, usize)> {
    let instances = lines.clone().filter(|line| line.starts_taillard()).count();
    if instances == 0 {
        return Err(Error::input("no line begins with \"number of jobs\", as each of Taillard's shops does"));
    }
    if !(1..=instances).contains(&instance) {
        return Err(no_such_instance(instance, instances));
    }
    lines.filter(|line| line.starts_taillard()).nth(instance - 1);
    let line = lines.expect("the numbers of jobs and machines")?;
    let (jobs, stages) = sizes(line, line.words())?;
    let caption = lines.expect("the line \"processing times\"")?;
    if !caption.text.starts_with(char::is_alphabetic) {
        return Err(caption.error("expected the line \"processing times :\""));
    }
    let spec = stage_rows(lines, jobs, &vec![1; stages], scalars)?;
    if !lines.clone().next().is_some_and(Line::starts_taillard) {
        lines.expect_end()?;
    }
    Ok((spec, instances))
}

pub fn sizes<'a>(line: Line<'a>, mut words: impl Iterator<Item = &'a str>) -> Result<(usize, usize)> {
    let (jobs, stages) =
        (line.whole(&mut words, "the number of jobs")?, line.whole(&mut words, "the number of stages")?);
    limits::JOBS.check(jobs).and(limits::STAGES.check(stages)).map_err(|error| error.at(line.number))?;
    Ok((jobs, stages))
}

fn machine_counts(lines: &mut Lines, stages: usize) -> Result<Vec<usize>> {
    const WHAT: &str = "the stages' numbers of machines";
    let line = lines.expect(WHAT)?;
    row(line, stages, WHAT)?.map(|word| machine_count(word).map_err(|error| error.at(line.number))).collect()
}

/// For a layout that does not count the machines.
pub fn machines_or_ones(stages: usize, options: &ReadOptions) -> Result<Vec<usize>> {
    let counts = options.machines.clone().unwrap_or_else(|| vec![1; stages]);
    if counts.len() != stages {
        let (counts, stages) = (counted(counts.len(), "count"), counted(stages, "stage"));
        return Err(Error::input(message![Setting::Machines, format!(" has {counts}, but the shop has {stages}")])
            .with_help("give one count for each stage"));
    }
    counts.iter().try_for_each(|&count| limits::MACHINES.check(count)).map(|()| counts)
}

fn stage_rows(lines: &mut Lines, jobs: usize, machines: &[usize], scalars: &mut Scalars) -> Result<ShopSpec> {
    let mut matrix = Matrix::new(jobs, machines);
    for stage in (0..machines.len()).filter(|_| jobs > 0) {
        let what = format!("the times at stage {}", stage_name(stage));
        let line = lines.expect(&what)?;
        for (job, word) in row(line, jobs, &what)?.enumerate() {
            matrix.set(job, stage, scalars.duration(word.into()), line)?;
        }
    }
    Ok(matrix.spec)
}

/// The words of a line that must have `length` of them.
pub fn row<'a>(line: Line<'a>, length: usize, what: &str) -> Result<impl Iterator<Item = &'a str> + use<'a>> {
    match line.words().count() {
        found if found == length => Ok(line.words()),
        found => Err(line.error(format!("expected {} ({what}), but found {found}", counted(length, "number")))),
    }
}

pub struct Matrix {
    pub spec: ShopSpec,
    operations: usize,
}

impl Matrix {
    pub fn new(jobs: usize, machines: &[usize]) -> Self {
        Self { spec: ShopSpec::unnamed("", machines, vec![Vec::new(); jobs]), operations: 0 }
    }

    pub fn set(&mut self, job: usize, stage: usize, time: Result<Ticks>, line: Line) -> Result<()> {
        let job = &mut self.spec.jobs[job];
        let subject = || format!("job {} at stage {}", quoted(&job.name), quoted(&stage_name(stage)));
        let time = time.map_err(|error| error.about(subject()).at(line.number))?;
        if time > 0 {
            job.origin = line.number;
            job.steps.push((stage, Work::Anywhere(time)));
            self.operations += 1;
        }
        limits::OPERATIONS.check(self.operations).map_err(|error| error.at(line.number))
    }
}
