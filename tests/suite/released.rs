//! The files that release 0.1.0 wrote open, with nothing lost.

use crate::support::{Folder, project_file};
use flowshop::input::{ReadOptions, read_schedule};
use flowshop::study::Results;
use flowshop::{Operation, Shop};
use serde_json::Value;
use std::path::Path;

const STUDY: &str = "study run --jobs 6 --stages 3 --instances 2 --methods agents,neh --results study.jsonl";

fn saved(name: &str) -> String {
    project_file(&format!("tests/saved/0.1.0/{name}"))
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(saved(name)).unwrap()
}

#[test]
fn the_shop_is_read_as_the_release_read_it() {
    let shop = Shop::read(saved("shop.yaml")).unwrap();
    assert!(shop.warnings().is_empty(), "{:?}", shop.warnings());
    let as_data = |yaml: &str| serde_yaml::from_str::<serde_yaml::Value>(yaml).unwrap();
    assert_eq!(as_data(&shop.to_yaml()), as_data(&text_of("converted.yaml")));
}

#[test]
fn each_plan_holds_every_operation_and_keeps_its_value() {
    let shop = Shop::read(saved("shop.yaml")).unwrap();
    let plan: Value = serde_json::from_str(&text_of("plan.json")).unwrap();
    let operation = |record: &Value| {
        let name = |key: &str| record[key].as_str().unwrap().to_owned();
        let time = |key: &str| record[key].to_string().parse::<flowshop::Time>().unwrap();
        Operation::new(name("job"), name("stage"), name("machine"), time("start"), time("end"))
    };
    let expected: Vec<Operation> = plan["operations"].as_array().unwrap().iter().map(operation).collect();
    assert_eq!(expected.len(), shop.operation_count());
    for name in ["plan.json", "plan.csv", "plan.xlsx"] {
        let path = saved(name);
        assert_eq!(read_schedule(Path::new(&path), &shop, &ReadOptions::new()).unwrap(), expected, "{name}");
        let checked = Folder::new().run(&["check", &saved("shop.yaml"), &path, "--format", "json"]).json();
        assert_eq!(checked["objective"], serde_json::json!({"name": "total-tardiness", "value": 60}), "{name}");
        assert_eq!(checked["makespan"], plan["makespan"], "{name}");
    }
}

#[test]
fn the_study_is_read_whole() {
    let mut written = Vec::new();
    Results::read(Path::new(&saved("study.jsonl"))).unwrap().write(&mut written).unwrap();
    let sorted_lines = |text: &str| text.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(sorted_lines(&String::from_utf8(written).unwrap()), sorted_lines(&text_of("study.jsonl")));
}

#[test]
#[cfg_attr(not(feature = "highs"), ignore = "the saved study ran on HiGHS")]
fn the_study_resumes_and_finds_the_same_values() {
    let whole = text_of("study.jsonl");
    let lines: Vec<&str> = whole.split_inclusive('\n').collect();
    for kept in 1..=lines.len() {
        let folder = Folder::new();
        let beginning = lines[..kept].concat();
        folder.write("study.jsonl", &beginning).run(&STUDY.split(' ').collect::<Vec<_>>()).output();
        let resumed = folder.read("study.jsonl");
        assert!(resumed.starts_with(&beginning));
        assert_eq!(resumed.lines().count(), lines.len());
        let comparison = folder.run(&["study", "compare", "study.jsonl", &saved("study.jsonl")]).output();
        assert_eq!(comparison, "4 equal, 0 different, 0 in one file only\n");
    }
}
