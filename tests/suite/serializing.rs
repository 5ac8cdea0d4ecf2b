//! Results through serde, as a user of the library has them.

use crate::support::project_file;
use flowshop::explain::Explanation;
use flowshop::input::{ReadOptions, read_schedule};
use flowshop::output::{Assessment, Report};
use flowshop::{Method, Options, Outcome, Shop, Time, check, gap, lower_bound, solve};
use serde_json::{Value, json, to_value};

const SHOP: &str = "
name: Saw
objective: total-flow-time
stages: [{name: saw, machines: 1}]
jobs: [{name: A, times: [0.1]}, {name: B, times: [0.2], due: 0.25}]";

fn solved(yaml: &str) -> (Shop, Outcome) {
    let shop = Shop::from_yaml(yaml).unwrap();
    let outcome = solve(&shop, &Options::new(Method::Spt)).unwrap();
    (shop, outcome)
}

#[test]
fn an_outcome_has_the_fields_of_the_json_file_in_any_format() {
    let (shop, outcome) = solved(SHOP);
    let mut file = Vec::new();
    Report::new(&shop, &outcome).write_json(&mut file).unwrap();
    let file: Value = serde_json::from_slice(&file).unwrap();
    let as_json = to_value(&outcome).unwrap();
    let keys = |json: &Value| json.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(keys(&as_json), keys(&file));
    assert_eq!(as_json["operations"], file["operations"]);
    assert_eq!(as_json["jobs"][1], json!({"job": "B", "end": 0.3, "flow_time": 0.3, "due": 0.25, "tardiness": 0.05}));
    assert_eq!(serde_yaml::from_str::<Value>(&serde_yaml::to_string(&outcome).unwrap()).unwrap(), as_json);
}

#[test]
fn a_value_of_more_digits_than_a_float_holds_stays_exact() {
    let (_, outcome) = solved(
        "{objective: total-flow-time, stages: [{machines: 1}], jobs: [{times: [123456789.001], weight: 1000.000001}]}",
    );
    assert!(serde_json::to_string(&outcome).unwrap().contains(r#""value":123456789124.456789001"#));
}

#[test]
fn the_released_plan_is_written_again_byte_for_byte() {
    let path = |name: &str| project_file(&format!("tests/saved/0.1.0/{name}"));
    let shop = Shop::read(path("shop.yaml")).unwrap();
    let plan = read_schedule(path("plan.json").as_ref(), &shop, &ReadOptions::new()).unwrap();
    let all_started = Options::new(Method::Search).iterations(1).replan(plan, Time::from(1_000_000));
    let mut written = Vec::new();
    Report::new(&shop, &solve(&shop, &all_started).unwrap()).write_json(&mut written).unwrap();
    let saved = std::fs::read_to_string(path("plan.json")).unwrap();
    let lists = &saved[saved.find("  \"operations\"").unwrap()..saved.find("  \"stats\"").unwrap()];
    assert!(String::from_utf8(written).unwrap().contains(lists));
}

#[test]
fn schedules_verdicts_gaps_and_explanations_serialize() {
    let (shop, outcome) = solved(SHOP);
    let mut operations: Vec<_> = outcome.schedule().operations(&shop).collect();
    let first = json!({"job": "A", "stage": "saw", "machine": "saw-1", "start": 0, "end": 0.1});
    assert_eq!(to_value(&operations[0]).unwrap(), first);
    let timetable = to_value(outcome.schedule().with_shop(&shop)).unwrap();
    assert_eq!(timetable["operations"][0], first);
    assert_eq!(timetable["objective"], json!({"name": "total-flow-time", "value": 0.4}));

    operations.pop();
    let verdict = check(&shop, &operations);
    assert_eq!(to_value(verdict.as_ref().unwrap_err()).unwrap()[0]["kind"], "missing");
    assert_eq!(to_value(Assessment::new(&shop, &verdict, lower_bound(&shop))).unwrap()["status"], "infeasible");

    let gaps = gap::measure(&shop, &[Method::Lpt], &[], &Options::default(), &()).unwrap();
    assert_eq!(to_value(&gaps.entries).unwrap(), json!([{"method": "lpt", "value": 0.5}]));
    assert_eq!(to_value(&gaps).unwrap()["methods"][0]["gap"], 0.25);

    let explanation = to_value(Explanation::new(&shop, outcome.schedule())).unwrap();
    assert_eq!(explanation["chain"]["totals"], json!({"work": 0.3}));
}
