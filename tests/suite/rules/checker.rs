//! The checker against the tests' own judge.

use super::dice::Dice;
use super::judge::Judge;
use super::line::{Line, Row};
use super::{SAMPLES, Sample, assert_enough, ensure, for_each_sample};
use flowshop::{Feature, Operation, Shop, Violation, ViolationKind, check};
use std::collections::HashMap;

const PLANS_A_SHOP: usize = 120;

/// Plans near the best one: many still hold, and many break a single rule.
fn nearby_plans(sample: &Sample) -> Vec<Vec<Row>> {
    let Some(optimum) = &sample.optimum else { return Vec::new() };
    let mut dice = Dice(!sample.seed);
    let mut last_feasible = optimum.plan.clone();
    let mut next_plan = || {
        let mut plan = last_feasible.clone();
        for _ in 0..dice.pick(&[1, 1, 2]) {
            disturb(&sample.line, &mut plan, &mut dice);
        }
        if (Judge { line: &sample.line, plan: &plan }).broken().is_empty() {
            last_feasible.clone_from(&plan);
        }
        plan
    };
    (0..PLANS_A_SHOP).map(|_| next_plan()).collect()
}

fn disturb(line: &Line, plan: &mut [Row], dice: &mut Dice) {
    let index = dice.below(plan.len());
    let old = plan[index];
    let shift = dice.pick(&[-3, -2, -1, -1, 1, 1, 2, 4]);
    let moved = |row: Row, machine: usize, start: i64| {
        let end = line.end_of(&[row.job], row.stage, machine, start).unwrap_or(start + row.end - row.start);
        Row { machine, start, end, leave: end + row.leave - row.end, ..row }
    };
    match dice.below(8) {
        0 => plan[index].leave += shift,
        1 => plan[index] = Row { end: (old.end + shift).max(old.start + 1), leave: old.leave + shift, ..old },
        2 => plan[index] = Row { start: (old.start + shift).min(old.end - 1), ..old },
        3 => plan[index] = moved(old, dice.below(line.stages[old.stage].machines.len()), old.start),
        4 => {
            let at_its_stage: Vec<Row> = plan.iter().copied().filter(|row| row.stage == old.stage).collect();
            plan[index] = Row { job: old.job, ..dice.pick(&at_its_stage) };
        }
        5 => {
            for row in plan.iter_mut().filter(|row| row.job == old.job && row.stage >= old.stage) {
                *row = moved(*row, row.machine, row.start + 2 * shift);
            }
        }
        _ => plan[index] = moved(old, old.machine, old.start + shift),
    }
}

fn without_leaves(plan: &[Row]) -> Vec<Operation> {
    let mut operations = Line::operations(plan);
    operations.iter_mut().for_each(|operation| operation.leave = None);
    operations
}

/// Whether some leaves of the rows from `index` on make the plan hold.
fn some_leaves_do(line: &Line, plan: &mut [Row], index: usize) -> bool {
    let Some(&row) = plan.get(index) else { return Judge { line, plan }.broken().is_empty() };
    let stage = &line.stages[row.stage];
    let next = Judge { line, plan }.next(&row).filter(|_| stage.buffer.is_some()).map(|next| next.start);
    let followers =
        plan.iter().filter(|other| (other.stage, other.machine) == (row.stage, row.machine) && other.start > row.start);
    let latest =
        followers.map(|other| other.start).fold(next.map_or(row.end, |start| start - stage.transport), i64::min);
    (row.end..=latest).rev().any(|leave| {
        plan[index].leave = leave;
        some_leaves_do(line, plan, index + 1)
    })
}

fn kinds(shop: &Shop, operations: &[Operation]) -> Vec<ViolationKind> {
    check(shop, operations).err().unwrap_or_default().iter().map(Violation::kind).collect()
}

#[test]
fn the_samples_have_every_feature_with_and_without_a_schedule() {
    let of_replanning = [Feature::StartedWork, Feature::StartedUnderRules];
    for feature in Feature::ALL.iter().filter(|feature| !of_replanning.contains(feature)) {
        let with_it = || SAMPLES.iter().filter(|sample| sample.shop.features().any(|used| used == *feature));
        assert_enough(feature, with_it().filter(|sample| sample.optimum.is_some()).count(), 12);
        assert_enough(format!("{feature}, infeasible"), with_it().filter(|sample| sample.optimum.is_none()).count(), 2);
    }
}

#[test]
fn every_sample_is_built_again_from_its_description() {
    for_each_sample(|Sample { shop, .. }| {
        let again = shop.to_builder().build().map_err(|error| error.to_string())?;
        ensure(again.to_yaml() == shop.to_yaml(), || again.to_yaml())
    });
}

#[test]
fn every_enumerated_optimum_passes_the_judge_and_the_checker_with_its_score() {
    let mut passed = 0;
    for_each_sample(|Sample { line, shop, optimum, .. }| {
        let Some(optimum) = optimum else { return Ok(()) };
        let judge = Judge { line, plan: &optimum.plan };
        ensure(judge.broken().is_empty() && judge.score() == optimum.score, || "the judge differs".to_owned())?;
        let schedule = check(shop, &Line::operations(&optimum.plan)).map_err(|found| found[0].to_string())?;
        let score = (schedule.value().as_f64(), schedule.makespan().as_f64());
        passed += 1;
        ensure(score == (optimum.score.0 as f64, optimum.score.1 as f64), || {
            format!("{score:?} for {:?}", optimum.score)
        })
    });
    assert_enough("optima", passed, 250);
}

#[test]
fn the_checker_agrees_with_the_judge_and_names_the_one_broken_rule() {
    let mut feasible = 0;
    let mut broken_alone: HashMap<ViolationKind, usize> = HashMap::new();
    for_each_sample(|sample| {
        for plan in nearby_plans(sample) {
            let judge = Judge { line: &sample.line, plan: &plan };
            let expected = judge.broken();
            let found = kinds(&sample.shop, &Line::operations(&plan));
            let agrees = match expected[..] {
                [] => {
                    feasible += 1;
                    found.is_empty() && sample.optimum.as_ref().is_some_and(|best| best.score <= judge.score())
                }
                [kind] => {
                    *broken_alone.entry(kind).or_default() += 1;
                    // Of two that overlap, either may count as the last before a changeover.
                    let follows = |each| kind == ViolationKind::Overlap && each == ViolationKind::Changeover;
                    found.contains(&kind) && found.iter().all(|&each| each == kind || follows(each))
                }
                _ => !found.is_empty(),
            };
            ensure(agrees, || format!("{found:?} in place of {expected:?} for {plan:?}"))?;
        }
        Ok(())
    });
    assert_enough("feasible plans", feasible, 3000);
    let of_names = [ViolationKind::Unknown, ViolationKind::Repeated, ViolationKind::Missing];
    for kind in ViolationKind::ALL.iter().chain(ViolationKind::OF_LINE_RULES).filter(|kind| !of_names.contains(kind)) {
        assert_enough(kind, broken_alone.get(kind).copied().unwrap_or(0), 10);
    }
}

#[test]
fn a_plan_without_leaves_passes_if_any_leaves_do_and_gets_the_earliest() {
    let mut held_back = 0;
    let mut overfull = 0;
    for_each_sample(|sample| {
        let Sample { line, shop, .. } = sample;
        if line.stages.iter().all(|stage| stage.buffer.is_none()) {
            return Ok(());
        }
        for mut plan in nearby_plans(sample).into_iter().take(PLANS_A_SHOP / 2) {
            let verdict = check(shop, &without_leaves(&plan));
            ensure(verdict.is_ok() == some_leaves_do(line, &mut plan, 0), || format!("{verdict:?} for {plan:?}"))?;
            let filled = match verdict {
                Ok(schedule) => Line::plan(schedule.operations(shop)).ok_or("a leave is no whole day")?,
                Err(found) => {
                    overfull += usize::from(found.iter().all(|each| each.kind() == ViolationKind::Buffer));
                    continue;
                }
            };
            ensure(Judge { line, plan: &filled }.broken().is_empty(), || format!("wrong leaves in {filled:?}"))?;
            for index in (0..filled.len()).filter(|&index| filled[index].leave > filled[index].end) {
                let mut sooner = filled.clone();
                sooner[index].leave -= 1;
                ensure(!Judge { line, plan: &sooner }.broken().is_empty(), || format!("a late leave in {filled:?}"))?;
                held_back += usize::from(line.stages[filled[index].stage].buffer > Some(0));
            }
        }
        Ok(())
    });
    assert_enough("jobs held back by a counted buffer", held_back, 20);
    assert_enough("plans that only overfill a buffer", overfull, 20);
}

#[test]
fn a_part_of_a_feasible_plan_only_lacks_the_rest() {
    let mut parts = 0;
    for_each_sample(|Sample { seed, line, shop, optimum }| {
        let Some(optimum) = optimum else { return Ok(()) };
        let part = |keep: &mut dyn FnMut(&Row) -> bool| optimum.plan.iter().copied().filter(|row| keep(row)).collect();
        let mut tried: Vec<Vec<Row>> = optimum.plan.iter().map(|now| part(&mut |row| row.start < now.start)).collect();
        // A changeover counts from the last job that is listed, so only the started part is fair to it.
        if (0..line.stages.len())
            .all(|at| (0..line.stages[at].machines.len()).all(|number| line.changeover_of(at, number).is_none()))
        {
            let mut dice = Dice(*seed);
            tried.extend((0..10).map(|_| part(&mut |_| dice.chance(70))));
        }
        for operations in tried.iter().flat_map(|part| [Line::operations(part), without_leaves(part)]) {
            let found = kinds(shop, &operations);
            ensure(found.iter().all(|&kind| kind == ViolationKind::Missing), || {
                format!("{found:?} for {operations:?}")
            })?;
            parts += 1;
        }
        Ok(())
    });
    assert_enough("parts", parts, 3000);
}
