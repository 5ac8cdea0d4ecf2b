//! Random shops for the tests that hold each kernel to the builder.

use crate::random::Random;
use crate::shop::spec::{ChangeoverSpec, JobSpec, ShopSpec, StageSpec, Work, job_name, stage_name};
use crate::shop::{Feature, Features, ONE, Objective, Shop, TICKS_PER_UNIT, Ticks};

const FAMILIES: [&str; 3] = ["p", "q", "r"];

/// A shop with a random half of the features in `allowed` that bear on times.
pub(super) fn random_shop(random: &mut Random, allowed: Features) -> Shop {
    let chosen: Vec<Feature> =
        Feature::ALL.iter().copied().filter(|&each| allowed.has(each) && random.coin()).collect();
    let features = Features::of(&chosen);
    let stages: Vec<StageSpec> = (0..random.within(1..5)).map(|index| stage(index, features, random)).collect();
    let jobs = (0..random.within(2..25)).map(|index| job(index, &stages, features, random)).collect();
    let mut spec = ShopSpec { name: "sample".into(), stages, jobs, ..ShopSpec::default() };
    if features.has(Feature::OtherObjective) {
        let objectives =
            [Objective::TotalTardiness, Objective::TardyJobs, Objective::MaxTardiness, Objective::TotalFlowTime];
        spec.objective = random.pick(&objectives).into();
    }
    let shop = Shop::build(spec).expect("a sample is valid");
    assert!(shop.fits(allowed));
    shop
}

fn time(random: &mut Random, least: usize, most: usize) -> Ticks {
    random.within(least..most + 1) as Ticks * TICKS_PER_UNIT
}

fn changeovers(random: &mut Random) -> ChangeoverSpec {
    let mut row = |from: &str| (from.to_owned(), FAMILIES.map(|to| (to.to_owned(), time(random, 0, 9))).to_vec());
    ChangeoverSpec::Table(FAMILIES.map(&mut row).to_vec())
}

fn stage(index: usize, features: Features, random: &mut Random) -> StageSpec {
    let mut stage = StageSpec::numbered(&stage_name(index), random.within(1..4), 0);
    stage.resumable = random.coin();
    if features.has(Feature::Transport) {
        stage.transport = time(random, 0, 4);
    }
    if features.has(Feature::Changeovers) {
        stage.changeover = changeovers(random);
    }
    for machine in &mut stage.machines {
        if features.has(Feature::Changeovers) && random.coin() {
            machine.family = Some(random.pick(&FAMILIES).into());
            machine.changeover = features.has(Feature::MachineChangeovers).then(|| changeovers(random));
        }
        if features.has(Feature::TimeOff) {
            let stop = |_| {
                let from = time(random, 0, 300);
                (from, from + time(random, 1, 15))
            };
            machine.hours.down = (0..5).map(stop).collect();
        }
    }
    stage
}

fn job(index: usize, stages: &[StageSpec], features: Features, random: &mut Random) -> JobSpec {
    let mut job = JobSpec::new(job_name(index), 0);
    job.family = Some(random.pick(&FAMILIES).into());
    job.due = Some(time(random, 0, 200));
    job.weight = random.within(1..4) as i64 * ONE;
    if features.has(Feature::Releases) {
        job.release = time(random, 0, 60);
    }
    if features.has(Feature::Precedence) && index > 0 && random.below(3) == 0 {
        job.after.push(job_name(random.below(index)));
    }
    for (number, stage) in stages.iter().enumerate() {
        if index > 0 && random.below(6) == 0 {
            continue;
        }
        let work = if features.has(Feature::UnequalMachines) && random.coin() {
            let first = random.below(stage.machines.len());
            Work::Only((first..stage.machines.len()).map(|machine| (machine, time(random, 1, 20))).collect())
        } else {
            Work::Anywhere(time(random, 1, 20))
        };
        job.steps.push((number, work));
    }
    job
}
