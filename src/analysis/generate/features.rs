//! What real shops add to a plain one. Any change to the order of draws here changes what a seed gives.

use super::whole;
use crate::random::Random;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::{ChangeoverSpec, JobSpec, ShopSpec, Work, job_name};
use crate::shop::{Clock, ONE, Objective, TICKS_PER_UNIT, Ticks, Unit};
use jiff::civil::date;

const HOUR_SECONDS: i64 = 3600;
const MINUTES_A_DAY: u64 = 24 * 60;
/// From 06:00 to 14:00, and from 14:30 to 22:00.
const SHIFTS: [(i64, i64); 2] = [(6 * HOUR_SECONDS, 14 * HOUR_SECONDS), (29 * HOUR_SECONDS / 2, 22 * HOUR_SECONDS)];
const LONGEST_SHIFT_MINUTES: u64 = 480;
const HOLIDAYS: [(i8, i8); 7] = [(3, 26), (3, 29), (5, 6), (5, 17), (11, 1), (12, 24), (12, 31)];
const SPEED_PERCENTS: [i64; 4] = [80, 100, 125, 150];
const LARGEST_QUANTITY: u64 = 3;

/// Changeovers, unequal machines, releases and weighted tardiness, all in whole numbers.
pub(super) fn make_real(spec: &mut ShopSpec, longest: u64, random: &mut Random) {
    add_families(spec, longest, random);
    add_due_dates(spec, 1, random);
    let paces: Vec<Vec<u64>> =
        spec.stages.iter().map(|stage| stage.machines.iter().map(|_| random.between(70, 130)).collect()).collect();
    for (stage, work) in spec.jobs.iter_mut().flat_map(|job| &mut job.steps) {
        let usual = units(work);
        let on_machine =
            |pace: &u64| (usual * (pace + random.between(0, 20) - 10)).div_ceil(100) as Ticks * TICKS_PER_UNIT;
        *work = Work::Only(paces[*stage].iter().map(on_machine).enumerate().collect());
    }
}

/// Every feature but the rules of the line.
pub(super) fn make_plant(spec: &mut ShopSpec, longest: u64, random: &mut Random) {
    // Two shifts on five days are about half the week, and the mean quantity is two.
    const CLOCK_TIME_PER_WORK: u64 = 4;
    spec.clock = Clock { unit: Some(Unit::Minutes), start: Some(date(2027, 1, 4).at(6, 0, 0, 0)) };
    spec.hours.shifts = Some(shifts(5));
    spec.hours.holidays = HOLIDAYS.map(|(month, day)| date(2027, month, day)).into();
    let families = add_families(spec, longest, random);
    let fits_a_shift = longest * LARGEST_QUANTITY * 100 <= LONGEST_SHIFT_MINUTES * SPEED_PERCENTS[0] as u64;
    for (index, stage) in spec.stages.iter_mut().enumerate() {
        stage.transport = whole(random, 1, 15);
        stage.resumable = index % 2 == 0 || !fits_a_shift;
        match index % 3 {
            1 => stage.changeover = ChangeoverSpec::BetweenFamilies(whole(random, 1, 1 + longest / 4)),
            2 => stage.hours.shifts = Some(shifts(6)),
            _ => {}
        }
        for machine in &mut stage.machines {
            machine.speed = SPEED_PERCENTS[random.below(SPEED_PERCENTS.len())] * ONE / 100;
            machine.family = Some(families[random.below(families.len())].clone());
            let maintenance = |month: u64| {
                let from = whole(random, month * 30 * MINUTES_A_DAY, (month * 30 + 29) * MINUTES_A_DAY);
                (from, from + whole(random, 60, 480))
            };
            machine.hours.down = (0..12).map(maintenance).collect();
        }
    }
    for job in &mut spec.jobs {
        job.quantity = random.between(1, LARGEST_QUANTITY) as i64 * ONE;
        job.steps.retain(|&(stage, _)| stage == 0 || random.below(10) > 0);
    }
    add_due_dates(spec, CLOCK_TIME_PER_WORK, random);
    for index in 0..spec.jobs.len() {
        restrict_machines(spec, index, random);
        let earlier = random.below(index + 1);
        if random.below(10) == 0 && spec.jobs[earlier].due < spec.jobs[index].due {
            spec.jobs[index].after.push(job_name(earlier));
        }
    }
}

/// Whether every operation of a plant fits even its shorter shift, with `setup` minutes on top.
pub(super) fn fits_every_shift(longest: u64, setup: u64) -> bool {
    let shortest_shift = SHIFTS.map(|(from, until)| (until - from) as u64 / 60).into_iter().min().unwrap_or(0);
    (longest * LARGEST_QUANTITY * 100).div_ceil(SPEED_PERCENTS[0] as u64) + setup <= shortest_shift
}

/// Two shifts on the first `days` of the week.
fn shifts(days: i64) -> Vec<(i64, i64)> {
    (0..days)
        .flat_map(|day| SHIFTS.map(|(from, until)| (day * DAY_SECONDS + from, day * DAY_SECONDS + until)))
        .collect()
}

/// Gives each job a family and each stage a table of changeovers, and returns the families.
fn add_families(spec: &mut ShopSpec, longest: u64, random: &mut Random) -> Vec<String> {
    let families = name_families(spec, random);
    for stage in &mut spec.stages {
        let row = |from: &String| {
            let others = families.iter().filter(|&to| to != from);
            (from.clone(), others.map(|to| (to.clone(), whole(random, 1 + longest / 20, 1 + longest / 2))).collect())
        };
        stage.changeover = ChangeoverSpec::Table(families.iter().map(row).collect());
    }
    families
}

/// Gives each job a family, and returns the families.
pub(super) fn name_families(spec: &mut ShopSpec, random: &mut Random) -> Vec<String> {
    let families: Vec<String> = (1..=(spec.jobs.len() / 5).clamp(2, 8)).map(|number| format!("F{number}")).collect();
    for job in &mut spec.jobs {
        job.family = Some(families[random.below(families.len())].clone());
    }
    families
}

/// Releases jobs faster than the busiest stage can take them, so that some must be late.
fn add_due_dates(spec: &mut ShopSpec, clock_time_per_work: u64, random: &mut Random) {
    let mut work = vec![0; spec.stages.len()];
    for (stage, time) in spec.jobs.iter().flat_map(|job| &job.steps) {
        work[*stage] += units(time);
    }
    let per_machine = work.iter().zip(&spec.stages).map(|(work, stage)| work / stage.machines.len() as u64);
    let horizon = per_machine.max().unwrap_or(0) * clock_time_per_work;
    spec.objective = Objective::TotalTardiness.into();
    for job in &mut spec.jobs {
        let alone = total_units(job) * clock_time_per_work;
        job.release = whole(random, 0, horizon / 2);
        job.due = Some(job.release + whole(random, alone, alone * 3 / 2 + horizon / 4));
        job.weight = random.between(1, 5) as i64 * ONE;
    }
}

/// Leaves one operation in five to only some machines.
fn restrict_machines(spec: &mut ShopSpec, job: usize, random: &mut Random) {
    for (stage, work) in &mut spec.jobs[job].steps {
        if random.below(5) == 0 {
            let (count, time) = (spec.stages[*stage].machines.len(), units(work) as Ticks * TICKS_PER_UNIT);
            let certain = random.below(count);
            let machines = (0..count).filter(|&machine| machine == certain || random.below(2) == 0);
            *work = Work::Only(machines.map(|machine| (machine, time)).collect());
        }
    }
}

fn total_units(job: &JobSpec) -> u64 {
    job.steps.iter().map(|(_, work)| units(work)).sum()
}

fn units(work: &Work) -> u64 {
    let ticks = match work {
        Work::Anywhere(time) => *time,
        Work::Only(times) => times[0].1,
    };
    (ticks / TICKS_PER_UNIT) as u64
}
