//! `flowshop convert`, and shops that come back as they were written.

use super::{read, refused};
use crate::support::{Folder, project_file};
use flowshop::{NewJob, Shop};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub const EVERY_FEATURE: &str = r#"format: 1
name: "1.10"
unit: h
start: 2027-01-04 06:00:30
objective: tardy-jobs
shifts: {mon-fri: ["06:00-14:00", "14:30-24:00"], sun: ["22:00-06:00:30"]}
holidays: [2027-01-06, [2027-03-26, 2027-03-29]]
stages:
  - {name: cut, machines: 2}
  - name: "<<"
    machines:
      - {name: Ada, speed: 1.000001, family: "no"}
      - {name: "007", shifts: {sat: ["08:00-08:00"]}, down: [["2027-01-03 06:00:30", "2027-01-04 07:00:30"]]}
    transport: 0.001
    resumable: true
    changeover:
      "<<": {"no": 30}
      "no": {"<<": 0.5, steel: 0}
  - name: paint
    machines: [P, Q]
    changeover: 2
    holidays: [2027-05-01]
jobs:
  - {name: A, times: [0.1, {Ada: 6, "007": 9}, 1], family: steel, release: "2027-01-04 08:00:30", weight: 0, quantity: 2.5}
  - {name: B, times: {"<<": {Ada: 1}}, after: [A], family: "<<", due: "2027-01-01 06:00:30"}
  - {name: C, times: {}, after: [A, B], due: 999999999999.999}
"#;

#[test]
fn a_tidy_file_with_every_feature_is_written_back_unchanged() {
    assert_eq!(Shop::from_yaml(EVERY_FEATURE).unwrap().to_yaml(), EVERY_FEATURE);
}

#[test]
fn any_name_comes_back() {
    let name = prop_oneof![
        "[ -~]{1,6}",
        "(?s).{1,4}",
        r#"[-?:,\[\]{}#&*!|>'"%@` \t\n\r\\a1\u{85}\u{2028}\u{FEFF}\u{0}]{1,5}"#,
        "(null|No|~|<<|1e3|---|jobs|times|a{1100})",
    ];
    let config = Config { cases: 500, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let comes_back = |name: String| {
        prop_assume!(!name.trim().is_empty());
        let jobs = [NewJob::new(&name, [1, 0]).family(&name), NewJob::new("other job", [1, 2]).after(&name)];
        let plant = Shop::builder(&name).stage(&name, 1).stage("other stage", 1);
        let written = jobs.into_iter().fold(plant, |shop, job| shop.job(job)).build().unwrap().to_yaml();
        let shop = Shop::from_yaml(&written).unwrap();
        assert_eq!([shop.name(), shop.stages()[0].name(), shop.jobs()[0].name()], [&name; 3]);
        assert_eq!(shop.to_yaml(), written);
        Ok(())
    };
    runner.run(&name, comes_back).unwrap();
}

#[test]
fn convert_writes_a_table_as_a_shop_file() {
    let folder = Folder::new();
    folder.write("week 3.csv", "job;cut;weld;note\n007;1,5;2;rush\n");
    let run = folder.run(&["convert", "week 3.csv", "--machines", "2,1", "-o", "week.yaml"]);
    run.fails(0, &["warning: week 3.csv", "note"]);
    let expected = "format: 1\nname: week 3\nstages:\n  - {name: cut, machines: 2}\n  - {name: weld, machines: 1}\n\
                    jobs:\n  - {name: \"007\", times: [1.5, 2]}\n";
    assert_eq!(folder.read("week.yaml"), expected);
    assert_eq!(folder.run_with_input(&["convert", "-"], expected).output(), expected);
}

#[test]
fn convert_overwrites_no_input_and_leaves_nothing_after_an_error() {
    let folder = Folder::new();
    folder.write("plant.yaml", "stages: [{name: cut, machines: 1}]").write("o.csv", "job,cut\nA,x\n");
    folder.run(&["convert", "o.csv", "--shop", "plant.yaml", "-o", "plant.yaml"]).fails(2, &["overwrite"]);
    folder.run(&["convert", "o.csv", "--shop", "plant.yaml", "-o", "new.yaml"]).fails(2, &["o.csv:2, column B"]);
    folder.run(&["convert", "plant.yaml", "-o", "new.csv"]).fails(2, &["YAML"]);
    folder.run(&["convert", "absent.yaml"]).fails(2, &["absent.yaml", "cannot read"]);
    folder.run(&["convert", "plant.yaml", "--machines", "3"]).fails(2, &["--machines is for tables"]);
    assert!(!folder.path("new.yaml").exists());
}

#[test]
fn the_content_tells_the_format_where_there_is_no_extension() {
    let table = std::fs::read_to_string(project_file("instances/orders.csv")).unwrap();
    let json = r#"{"stages": [{"machines": 1}], "jobs": [{"times": [1]}]}"#;
    for (text, jobs) in [(EVERY_FEATURE, 3), (&table, 8), (json, 1), ("2\n1\n1\n5\n6\n", 2)] {
        assert_eq!(read("input", text).unwrap().jobs().len(), jobs);
    }
    refused(read("input", " \n"), &["empty"]);
    refused(read("input", [0x1F, 0x8B, 8]), &["gzip"]);
    refused(read("old.xls", [0xD0, 0xCF, 0x11, 0xE0, 0]), &[".xlsx"]);
}
