//! What each argument of the bounds gains under rules of the line, and the conflicts that need no method.

use flowshop::{Options, Shop, lower_bound, solve, stage_bound};

fn shop(top: &str, stages: &str, jobs: &[&str]) -> Shop {
    let jobs = jobs.iter().zip('A'..).map(|(job, name)| format!("{{name: {name}, {job}}}"));
    Shop::from_yaml(&format!("{top}\nstages: [{stages}]\njobs: [{}]", jobs.collect::<Vec<_>>().join(", "))).unwrap()
}

fn bound(top: &str, stages: &str, jobs: &[&str]) -> f64 {
    lower_bound(&shop(top, stages, jobs)).as_f64()
}

/// The agents prove nothing themselves, so a proof comes from the check before them.
fn proven_conflict(top: &str, stages: &str, jobs: &[&str]) -> String {
    let error = solve(&shop(top, stages, jobs), &Options::default()).unwrap_err();
    let answer = error.no_schedule().unwrap_or_else(|| panic!("{error}"));
    assert!(answer.is_proven(), "{error}");
    answer.conflict().concat()
}

#[test]
fn the_times_of_a_batch_do_not_add_up() {
    let oven = "{name: oven, machines: 1, batch: 2}";
    let jobs = ["times: [9]", "times: [8]", "times: [3]", "times: [2]"];
    assert_eq!(stage_bound(&shop("", oven, &jobs)).as_f64(), 11.0);
    assert_eq!(bound("", oven, &jobs), 12.0);
    assert_eq!(bound("", oven, &["times: [9], family: x", "times: [8], family: y"]), 17.0);
}

#[test]
fn a_pool_is_a_bottleneck() {
    let stage = "{name: s, machines: 4, needs: {crew: 2}}";
    let jobs = ["times: [5]"; 4];
    assert_eq!(bound("pools: [{name: crew, size: 4}]", stage, &jobs), 10.0);
    assert_eq!(bound("pools: [{name: crew, size: 3}]", stage, &jobs), 20.0);
    assert_eq!(bound("pools: [{name: crew, size: 2, down: [[10, 15]]}]", stage, &jobs), 25.0);
    assert_eq!(bound("pools: [{name: crew, size: 2}]\nobjective: total-flow-time", stage, &jobs), 50.0);
}

#[test]
fn a_weighted_objective_adds_the_bounds_of_its_terms() {
    let stage = "{name: s, machines: 1, changeover: 3}";
    let jobs = ["times: [5], family: x", "times: [5], family: y", "times: [5], family: z"];
    assert_eq!(bound("objective: changeover-time", stage, &jobs), 6.0);
    assert_eq!(bound("objective: {makespan: 2, changeover-time: 10}", stage, &jobs), 2.0 * 21.0 + 10.0 * 6.0);
}

#[test]
fn a_pinned_start_is_a_head() {
    assert_eq!(bound("", "{name: s, machines: 1}", &["times: [5], pin: {s: {start: 20}}", "times: [5]"]), 25.0);
}

#[test]
fn a_job_that_fails_even_alone_is_named_alone() {
    let stage = "{name: s, machines: 2, down: [[10, 20]]}";
    assert_eq!(proven_conflict("", stage, &["times: [1], finish_by: 1", "times: [12], finish_by: 30"]), "B");
    assert_eq!(proven_conflict("", stage, &["times: [1], pin: {s: {start: 15}}", "times: [1]"]), "A");
    let chain = ["times: [1], pin: {s: {start: 5}}", "times: [1], after: [A]", "times: [1], after: [B], finish_by: 7"];
    assert_eq!(proven_conflict("", stage, &chain), "AC");
}

#[test]
fn pins_that_overlap_are_named() {
    let jobs = |pin: &str| [0, 4, 20].map(|start| format!("times: [5], pin: {{s: {{{pin}start: {start}}}}}"));
    let on_one_machine = jobs("machine: s-2, ");
    let anywhere = jobs("");
    assert_eq!(proven_conflict("", "{name: s, machines: 2}", &on_one_machine.each_ref().map(String::as_str)), "AB");
    let with_a_tool = "{name: s, machines: 2, needs: {tool: 1}}";
    let pools = "pools: [{name: tool, size: 1}]";
    assert_eq!(proven_conflict(pools, with_a_tool, &anywhere.each_ref().map(String::as_str)), "AB");
}

#[test]
fn an_overload_is_narrowed_to_the_jobs_that_cause_it() {
    let jobs = [
        "times: [1], finish_by: 30",
        "times: [4], release: 10, finish_by: 20",
        "times: [6], finish_by: 9",
        "times: [4], release: 11, finish_by: 19",
    ];
    assert_eq!(proven_conflict("", "{name: s, machines: 1, resumable: true, down: [[14, 17]]}", &jobs), "BD");
}
