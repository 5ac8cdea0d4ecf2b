//! Replanning under the rules of the line: the past stays, and the rest keeps every rule.

use flowshop::{Method, Operation, Options, Shop, Time, check, solve};

const STAGES: [&str; 6] = [
    "[{name: a, machines: 2, buffer: 0, transport: 2}, {name: b, machines: 1, buffer: 1}, {name: c, machines: 1}]",
    "[{name: a, machines: 1, buffer: 2, transport: 3, changeover: 2}, {name: b, machines: 2}, {name: c, machines: 1}]",
    "[{name: a, machines: 2, max_wait: 1}, {name: b, machines: 1, max_wait: 0}, {name: c, machines: 2}]",
    "[{name: a, machines: 2, needs: crew}, {name: b, machines: 1}, {name: c, machines: 2, needs: crew}]",
    "[{name: a, machines: 2}, {name: b, machines: 1, batch: 3, changeover: 1}, {name: c, machines: 1}]",
    "[{name: a, machines: 2, buffer: 1, max_wait: 6}, {name: b, machines: 1, batch: 2, buffer: 0, needs: crew}, \
     {name: c, machines: 2, needs: crew, changeover: 2}]",
];

fn shop(stages: &str, same_order: bool, jobs: usize) -> Shop {
    let job = |job: usize| {
        let times = [1 + job * 7 % 5, 2 + job * 3 % 7, 1 + job * 5 % 6];
        format!("{{name: J{job}, times: {times:?}, family: f{}}}", job % 2)
    };
    let jobs = (0..jobs).map(job).collect::<Vec<_>>().join(", ");
    let top = format!("same_order: {same_order}\npools: [{{name: crew, size: 2}}]");
    Shop::from_yaml(&format!("{top}\nstages: {stages}\njobs: [{jobs}]")).unwrap()
}

fn search() -> Options {
    Options::new(Method::Search).iterations(1500).threads(1)
}

fn plan(shop: &Shop, options: &Options) -> Vec<Operation> {
    solve(shop, options).unwrap().schedule().operations(shop).collect()
}

#[test]
fn the_past_stays_and_nothing_is_planned_into_it() {
    let mut kept = 0;
    for (stages, same_order) in STAGES.iter().flat_map(|stages| [(stages, false), (stages, true)]) {
        let before = shop(stages, same_order, 6);
        let old = plan(&before, &search());
        let old_end = old.iter().map(|line| line.end).max().unwrap();
        for (now, jobs) in (1..30).step_by(2).map(Time::from).zip([6, 8].into_iter().cycle()) {
            let after = shop(stages, same_order, jobs);
            let new = plan(&after, &search().replan(old.clone(), now));
            let schedule = check(&after, &new).unwrap();
            assert!(jobs > 6 || schedule.makespan() <= old_end, "{stages} from {now}");
            for (index, line) in new.iter().enumerate() {
                let Some(was) = old.get(index).filter(|was| was.start < now) else {
                    assert!(line.start >= now, "{stages} from {now}: {line:?}");
                    continue;
                };
                assert_eq!((&line.machine, line.start, line.end), (&was.machine, was.start, was.end));
                let has_left = was.leave.is_none_or(|leave| leave < now);
                assert!(if has_left { line.leave == was.leave } else { line.leave >= Some(now) }, "{line:?}");
                kept += 1;
            }
        }
    }
    assert!(kept > 1000, "{kept}");
}

#[test]
fn a_started_job_that_can_no_longer_go_on_in_time_is_named() {
    let shop = |down: &str| {
        let stages = format!("[{{name: mix, machines: 1, max_wait: 2}}, {{name: bake, machines: 1, down: {down}}}]");
        Shop::from_yaml(&format!("stages: {stages}\njobs: [{{name: Rye, times: [10, 10]}}]")).unwrap()
    };
    let old = plan(&shop("[]"), &search());
    let error = solve(&shop("[[8, 50]]"), &search().replan(old, Time::from(5))).unwrap_err();
    assert_eq!(error.no_schedule().unwrap().conflict(), ["Rye"]);
}

#[test]
fn past_changeovers_count_in_the_bound() {
    let jobs = "[{name: A, times: [4]}, {name: B, times: [4]}, {name: C, times: [4]}]";
    let text = format!("objective: changeover-time\nstages: [{{name: s, machines: 1, changeover: 5}}]\njobs: {jobs}");
    let shop = Shop::from_yaml(&text).unwrap();
    let old = plan(&shop, &search());
    let outcome = solve(&shop, &search().method(Method::Exact).replan(old, Time::from(10))).unwrap();
    assert_eq!((outcome.value().as_f64(), outcome.lower_bound().as_f64()), (10.0, 10.0));
}
