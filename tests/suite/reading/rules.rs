//! The rules of the line in a shop file.

use super::{jobs, read, refused, warned};
use crate::support::project_file;
use flowshop::input::{ReadOptions, read_schedule_from};
use flowshop::{Result, Shop, Time};

const CLOCK: &str = "unit: h\nstart: 2027-01-04 00:00\n";
const PLANT: &str = "pools: [{name: welders, size: 2}, die]\n\
                     stages: [{name: press, machines: [Old, New]}, {name: weld, machines: 1}]\n";

fn with_job(keys: &str) -> Result<Shop> {
    read("shop.yaml", format!("{CLOCK}{PLANT}jobs: [{{name: A, {keys}}}]"))
}

#[test]
fn every_key_is_written_as_it_was_read() {
    let text = std::fs::read_to_string(project_file("tests/cases/every-key.yaml")).unwrap();
    let shop = Shop::from_yaml(&text).unwrap();
    assert_eq!(shop.to_yaml(), text);
    assert_eq!(shop.warnings(), [""; 0]);
}

#[test]
fn setups_and_needs_have_short_forms() {
    for (short, long) in [
        ("setup: [null, 30min]", "setup: {weld: 0.5}"),
        ("setup: [0, 1]", "setup: {press: 0, weld: 1}"),
        ("needs: {press: die}", "needs: {press: {die: 1}}"),
        ("needs: {weld: [die, welders, welders]}", "needs: {weld: {welders: 2, die: 1}}"),
        ("needs: {weld: {die, welders: 0}}", "needs: {weld: {die: 1}}"),
    ] {
        assert_eq!(jobs(with_job(&format!("times: [1, 2], {short}"))), [format!("{{name: A, times: [1, 2], {long}}}")]);
    }
}

#[test]
fn a_bare_date_is_midnight_with_one_warning_unless_due_time_is_given() {
    let body = format!("{CLOCK}{PLANT}jobs: [{{times: [1, 1], due: 2027-01-05, finish_by: 2027-01-06}}]");
    let shop = warned(read("shop.yaml", &body), &["2027-01-05", "00:00", "due_time"]);
    assert!(jobs(shop)[0].contains(r#"due: "2027-01-05 00:00", finish_by: "2027-01-06 00:00""#));
    for (due_time, due) in [("17:00", 41), ("'24:00'", 48), ("00:00", 24)] {
        let shop = read("shop.yaml", format!("due_time: {due_time}\n{body}")).unwrap();
        assert_eq!(shop.jobs()[0].due(), Some(Time::from(due)));
        assert_eq!(shop.warnings(), [""; 0]);
    }
    let timed = read("shop.yaml", format!("due_time: 17:00\n{}", body.replace("01-05", "01-05 00:00"))).unwrap();
    assert_eq!(timed.jobs()[0].due(), Some(Time::from(24)));
}

#[test]
fn what_can_have_no_effect_gets_a_warning() {
    warned(with_job("times: [0, 1], setup: [5, 0]"), &["\"A\"", "`setup`", "\"press\"", "skips"]).unwrap();
    warned(with_job("times: [0, 1], needs: {press: die}"), &["`needs`", "skips"]).unwrap();
    assert_eq!(with_job("times: [0, 1], setup: [0, 5]").unwrap().warnings(), [""; 0]);
    warned(read("shop.yaml", "stages: [{machines: 1}, {machines: 1, buffer: 0}]"), &["`buffer`", "last"]).unwrap();
}

#[test]
fn a_bad_rule_on_a_job_is_refused_with_its_place() {
    for (keys, words) in [
        ("setup: 5", &["`setup`", "by stage"][..]),
        ("setup: [5]", &["1 time", "2 stages"]),
        ("setup: {pres: 5}", &["did you mean \"press\""]),
        ("setup: {press: -5}", &["`setup` at stage \"press\"", "negative"]),
        ("needs: die", &["`needs`", "by stage"]),
        ("needs: {die: 1}", &["by stage"]),
        ("needs: {weld: welder}", &["did you mean \"welders\""]),
        ("needs: {weld: {welders: 1.5}}", &["whole number"]),
        ("needs: {weld: {welders: 3}}", &["can never run", "\"welders\""]),
        ("pin: {start: 4}", &["`pin`", "by stage"]),
        ("pin: {press: Old}", &["a machine, a start or both"]),
        ("pin: {press: {}}", &["neither"]),
        ("pin: {press: {machine: Oldd}}", &["did you mean \"Old\""]),
        ("pin: {press: {strat: 4}}", &["did you mean \"start\""]),
        ("pin: {press: {start: 2027-01-03 12:00}}", &["before time 0"]),
        ("size: 0", &["`size`", "above 0"]),
        ("finish_by: soon", &["`finish_by`", "\"soon\""]),
        ("details: Acme", &["`details`", "customer: Acme"]),
    ] {
        refused(with_job(&format!("times: [1, 2], {keys}")), &[words, &["shop.yaml:5:", "job \"A\""]].concat());
    }
}

#[test]
fn a_bad_rule_of_the_plant_is_refused_with_its_place() {
    for (top, stage, words) in [
        ("same_order: 2", "", &["`same_order`", "true or false"][..]),
        ("due_time: 25:00", "", &["`due_time`", "time of day"]),
        ("objective: {tardy-job: 1}", "", &["did you mean \"tardy-jobs\""]),
        ("objective: {makespan: 0}", "", &["weight above 0"]),
        ("objective: {makespan: much}", "", &["makespan", "not a number"]),
        ("objective: [makespan]", "", &["weights like"]),
        ("pools: [a, a]", "", &["twice"]),
        ("pools: [{size: 2}]", "", &["no `name`"]),
        ("pools: [{name: a, size: 0}]", "", &["pool \"a\"", "`size`"]),
        ("", "needs: crew", &["unknown pool \"crew\"", "`pools`"]),
        ("", "buffer: -1", &["`buffer`", "places"]),
        ("", "max_wait: -1", &["`max_wait`", "negative"]),
        ("", "batch: 0", &["`batch`", "above 0"]),
    ] {
        let shop = read("shop.yaml", format!("{top}\nstages: [{{machines: 1, {stage}}}]"));
        refused(shop, &[words, &["shop.yaml:"]].concat());
    }
}

#[test]
fn a_schedule_may_say_when_each_job_leaves() {
    let shop = with_job("times: [1, 2]").unwrap();
    let json = r#"[{"job": "A", "stage": "press", "machine": "Old", "start": 0, "end": 1, "leave": 2.5},
                   {"job": "A", "stage": "weld", "machine": "weld-1", "start": 3, "end": 5, "leave": null}]"#;
    let csv = "job,stage,machine,start,end,Leave\nA,press,Old,0,1,2027-01-04 02:30\nA,weld,weld-1,3,5,\n";
    for (name, text) in [("plan.json", json), ("plan.csv", csv)] {
        let operations = read_schedule_from(text.as_bytes(), name, &shop, &ReadOptions::new()).unwrap();
        let leaves: Vec<_> = operations.iter().map(|operation| operation.leave).collect();
        assert_eq!(leaves, [Some(Time::from_thousandths(2500)), None], "{name}");
    }
}
