//! Explanations under the rules of the line: on schedules made by hand, and against the checker.

use flowshop::explain::{Cause, Explanation, Part, one_more_machine};
use flowshop::generate::{Design, Kind, Rule};
use flowshop::output::Account;
use flowshop::{Method, Operation, Options, Schedule, Shop, Time, Value, check, solve};

/// `plan` lists operations like `A cut-1 0 2`, and a fifth word is the time of leaving.
fn planned(shop: &str, plan: &str) -> (Shop, Schedule) {
    let shop = Shop::from_yaml(shop).unwrap();
    let operation = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        let time = |index: usize| words[index].parse::<Time>().unwrap();
        let operation = Operation::new(words[0], words[1].split('-').next().unwrap(), words[1], time(2), time(3));
        if words.len() > 4 { operation.leaving(time(4)) } else { operation }
    };
    let schedule = check(&shop, &plan.split(", ").map(operation).collect::<Vec<_>>()).unwrap();
    (shop, schedule)
}

/// Each part of a job's time as its end, its cause and the job or pool concerned.
fn history(shop: &str, plan: &str, job: &str) -> String {
    let (shop, schedule) = planned(shop, plan);
    let outline = |part: &Part| {
        let concerned = part.pool().map_or(shop.jobs()[part.job()].name(), |pool| shop.pools()[pool].name());
        format!("{} {} {concerned}", part.end(), part.cause())
    };
    Explanation::new(&shop, &schedule).job(job).unwrap().iter().map(outline).collect::<Vec<_>>().join(", ")
}

const ONE_PLACE: &str = "
stages: [{name: a, machines: 1, buffer: 1}, {name: b, machines: 1}]
jobs: [{name: A, times: [1, 5]}, {name: B, times: [1, 2]}, {name: C, times: [1, 1]}, {name: D, times: [5, 0]}]";
const ONE_PLACE_PLAN: &str = "A a-1 0 1, A b-1 1 6, B a-1 1 2, B b-1 6 8, C a-1 2 3 7, C b-1 8 9, D a-1 7 12";

#[test]
fn a_full_buffer_keeps_a_job_on_its_machine_and_blocks_the_next() {
    let of_c = "1 other-job A, 2 other-job B, 3 work C, 6 full-buffer C, 7 slack C, 8 other-job B, 9 work C";
    assert_eq!(history(ONE_PLACE, ONE_PLACE_PLAN, "C"), of_c);
    assert!(history(ONE_PLACE, ONE_PLACE_PLAN, "D").ends_with("3 other-job C, 7 blocked C, 12 work D"));
}

#[test]
fn a_longest_wait_holds_work_back_only_as_far_as_it_must() {
    let shop = "
stages: [{name: a, machines: 1, max_wait: 1}, {name: b, machines: 1}]
jobs: [{name: A, times: [1, 7]}, {name: B, times: [2, 1]}]";
    let plan = "A a-1 0 1, A b-1 1 8, B a-1 6 8, B b-1 8 9";
    assert_eq!(history(shop, plan, "B"), "1 other-job A, 5 max-wait B, 6 slack B, 8 work B, 9 work B");
}

const ONE_DIE: &str = "
pools: [{name: die, size: 1, down: [[7, 8]]}]
stages: [{name: a, machines: 3, needs: {die: 1}}]
jobs: [{name: A, times: [2]}, {name: B, times: [3]}, {name: C, times: [2]}]";
const ONE_DIE_PLAN: &str = "A a-1 0 2, B a-2 3 6, C a-3 9 11";

#[test]
fn a_pool_is_waited_for_through_gaps_that_are_too_short() {
    assert_eq!(history(ONE_DIE, ONE_DIE_PLAN, "C"), "6 pool die, 7 no-room C, 8 time-off C, 9 slack C, 11 work C");
}

#[test]
fn a_batch_a_pin_and_the_one_order_each_name_their_job() {
    let oven = "
stages: [{name: a, machines: 1, batch: 2}]
jobs: [{name: A, times: [2]}, {name: B, times: [3], release: 4}]";
    assert_eq!(history(oven, "A a-1 4 7, B a-1 4 7", "A"), "4 batch B, 7 work A");
    let pinned = "stages: [{name: a, machines: 1}]\njobs: [{name: A, times: [2], pin: {a: {start: 3}}}]";
    assert_eq!(history(pinned, "A a-1 3 5", "A"), "3 pin A, 5 work A");
    let ordered = "
same_order: true
stages: [{name: a, machines: 2}, {name: b, machines: 2}]
jobs: [{name: A, times: [5, 1]}, {name: B, times: [1, 1], release: 1}]";
    let plan = "A a-1 0 5, A b-1 5 6, B a-2 1 2, B b-2 5 6";
    assert_eq!(history(ordered, plan, "B"), "2 work B, 5 same-order A, 6 work B");
}

/// Each part of the chain as its end, its cause and the job concerned.
fn chain(shop: &str, plan: &str) -> String {
    let (shop, schedule) = planned(shop, plan);
    let outline = |part: &Part| format!("{} {} {}", part.end(), part.cause(), shop.jobs()[part.job()].name());
    Explanation::new(&shop, &schedule).chain().iter().map(outline).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_chain_follows_a_pool_and_a_batch_and_ends_at_a_pin() {
    assert_eq!(chain(ONE_DIE, "A a-1 0 2, C a-3 2 4, B a-2 4 7"), "2 work A, 4 work C, 7 work B");
    let oven = "
stages: [{name: a, machines: 2, buffer: 0}, {name: b, machines: 1, batch: 2}]
jobs: [{name: A, times: [4, 2]}, {name: B, times: [1, 2]}]";
    assert_eq!(chain(oven, "A a-1 0 4, A b-1 4 6, B a-2 0 1, B b-1 4 6"), "4 work A, 6 work B");
    let pinned = "
stages: [{name: a, machines: 1}]
jobs: [{name: A, times: [1]}, {name: B, times: [2], pin: {a: {start: 3}}}]";
    assert_eq!(chain(pinned, "A a-1 0 1, B a-1 3 5"), "3 pin B, 5 work B");
}

#[test]
fn a_pool_that_is_busier_than_every_stage_is_the_bottleneck() {
    let (shop, schedule) = planned(ONE_DIE, "A a-1 0 2, C a-3 2 4, B a-2 4 7");
    let mut text = Vec::new();
    Account::new(&Explanation::new(&shop, &schedule)).write_text(&mut text).unwrap();
    assert!(String::from_utf8(text).unwrap().starts_with("The bottleneck is pool \"die\", with a load of 100 %."));
}

fn short_search() -> Options {
    Options::new(Method::Search).iterations(200).threads(1)
}

#[test]
fn a_machine_gains_nothing_where_a_pool_binds_and_a_unit_or_a_place_does() {
    let gain = |units: u32| Some(Value::from(Time::from(units)));
    let (shop, schedule) = planned(ONE_DIE, ONE_DIE_PLAN);
    let what_if = one_more_machine(&shop, &schedule, &short_search(), &()).unwrap();
    assert_eq!(Some(what_if.unchanged()), gain(7));
    assert_eq!(what_if.gains().collect::<Vec<_>>(), [gain(0)]);
    assert_eq!(what_if.pool_gains().collect::<Vec<_>>(), [(0, gain(3))]);

    let blocking = "
stages: [{name: a, machines: 1, buffer: 0}, {name: b, machines: 1}]
jobs: [{name: A, times: [1, 5], finish_by: 6}, {name: B, times: [1, 1], finish_by: 7}, {name: C, times: [5, 0]}]";
    let (shop, schedule) = planned(blocking, "A a-1 0 1, A b-1 1 6, B a-1 1 2, B b-1 6 7, C a-1 6 11");
    let what_if = one_more_machine(&shop, &schedule, &short_search(), &()).unwrap();
    assert_eq!(what_if.buffer_gains().collect::<Vec<_>>(), [(0, gain(4))]);
}

/// Whether the checker lets the operation of `job` that follows `slack` start when the slack begins.
/// `None` where the slack is before another job's operation or a batch, or the operation's length would change.
fn can_start_sooner(shop: &Shop, plan: &[Operation], job: &str, slack: &Part) -> Option<bool> {
    let index = plan.iter().position(|op| op.job == job && op.start == slack.end())?;
    let moved = &plan[index];
    let is_alone = plan.iter().filter(|op| op.machine == moved.machine && op.start == moved.start).count() == 1;
    let sooner = |time: Time| Time::from_thousandths(time.thousandths() - slack.length().thousandths());
    let mut changed = plan.to_vec();
    changed[index].start = sooner(moved.start);
    changed[index].end = sooner(moved.end);
    is_alone.then(|| check(shop, &changed).is_ok())
}

/// The search leaves no slack, so every third operation is put off where the checker allows that.
fn dawdling(shop: &Shop, schedule: &Schedule) -> Vec<Operation> {
    let later = |time: Time| Time::from_thousandths(time.thousandths() + 3000);
    let mut plan: Vec<Operation> = schedule.operations(shop).collect();
    for index in (0..plan.len()).step_by(3) {
        let mut changed = plan.clone();
        changed[index].start = later(plan[index].start);
        changed[index].end = later(plan[index].end);
        if check(shop, &changed).is_ok() {
            plan = changed;
        }
    }
    plan
}

#[test]
fn with_every_rule_the_parts_add_up_and_slack_is_really_free() {
    let mut causes = std::collections::HashSet::new();
    let mut slacks_tried = 0;
    for seed in 0..60 {
        let kind = Kind::ALL[seed as usize % Kind::ALL.len()];
        let drawn = |index: &usize| seed % 4 == 0 || (seed * 2_654_435_761) >> (8 + index) & 1 == 1;
        let rules: Vec<Rule> = (0..Rule::TOGETHER.len()).filter(drawn).map(|index| Rule::TOGETHER[index]).collect();
        let shop = Design::new(12, &[2, 2, 3, 2]).kind(kind).with(&rules).shop(seed).unwrap();
        let outcome = solve(&shop, &short_search()).unwrap();
        let plan = dawdling(&shop, outcome.schedule());
        let schedule = &check(&shop, &plan).unwrap();
        let explanation = Explanation::new(&shop, schedule);
        let total = |parts: &[Part]| parts.iter().map(|part| part.length().thousandths()).sum::<i64>();
        assert_eq!(total(&explanation.chain()), schedule.makespan().thousandths(), "{}", shop.name());
        for (job, end) in shop.jobs().iter().zip(schedule.job_ends()) {
            let parts = explanation.job(job.name()).unwrap();
            assert_eq!(total(&parts), end.thousandths() - job.release().thousandths(), "{}", shop.name());
            causes.extend(parts.iter().map(Part::cause));
            // With shifts or buffers, an operation cannot be moved without changing its length or its leaving.
            if kind != Kind::Plant && !rules.contains(&Rule::Buffer) && !rules.contains(&Rule::Blocking) {
                for slack in parts.iter().filter(|part| part.cause() == Cause::Slack) {
                    let verdict = can_start_sooner(&shop, &plan, job.name(), slack);
                    assert_ne!(verdict, Some(false), "{}: {} at {}", shop.name(), job.name(), slack.end());
                    slacks_tried += usize::from(verdict.is_some());
                }
            }
        }
    }
    let of_rules =
        [Cause::Blocked, Cause::FullBuffer, Cause::MaxWait, Cause::Pool, Cause::Batch, Cause::Pin, Cause::SameOrder];
    assert!(of_rules.iter().all(|cause| causes.contains(cause)), "{causes:?}");
    assert!(slacks_tried >= 20, "only {slacks_tried} slacks were tried");
}
