//! The JSON Schema of the shop file, held to the reader by an independent validator.

use crate::support::{Folder, project_file};
use flowshop::Shop;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// A shop with every key, whose values the tests replace one at a time.
const EVERY_KEY: &str = r#"
format: 1
name: Works
unit: min
start: 2027-01-04 06:00
due_time: "17:00"
objective: {makespan: 1, changeover-time: 2}
same_order: true
pools: [{name: crew, size: 9, shifts: {daily: "06:00-22:00"}, holidays: [], down: [[1, 2]]}, A]
shifts: {mon-fri: ["06:00-22:00"]}
holidays: [2027-01-06, [2027-02-01, 2027-02-03]]
down: [[0, 10]]
stages:
  - {name: cut, machines: 2, transport: 5, resumable: true, changeover: 3, shifts: {daily: "06:00-22:00"},
     setup: 1, buffer: 2, max_wait: 30, needs: {crew: 1}, batch: 4}
  - name: weld
    machines: [Ada, {name: Bo, speed: 2, family: alu, shifts: {mon: "06:00-22:00"}, holidays: 2027-01-07, down: [],
                     changeover: 2}]
    changeover: {steel: {alu: 30}}
    holidays: []
    down: [[20, 30]]
jobs:
  - {name: A, times: [4, 6], family: steel, release: 1, due: 90, weight: 2, quantity: 3, setup: [1, 2], size: 2,
     needs: {cut: [crew], weld: A}, finish_by: 900, pin: {weld: {machine: Ada, start: 40}}, details: {customer: Acme}}
  - {name: B, times: {cut: 5, weld: {Ada: 2}}, after: [A], family: alu}
"#;

struct Schema {
    compiled: boon::Schemas,
    root: boon::SchemaIndex,
}

impl Schema {
    /// The schema that the program prints.
    fn printed() -> Self {
        const NAME: &str = "urn:flowshop:shop";
        let mut compiler = boon::Compiler::new();
        compiler.add_resource(NAME, Folder::new().run(&["schema"]).json()).unwrap();
        let mut compiled = boon::Schemas::new();
        let root = compiler.compile(NAME, &mut compiled).unwrap();
        Self { compiled, root }
    }

    fn validate(&self, shop: &Value) -> Result<(), String> {
        self.compiled.validate(shop, self.root).map_err(|error| format!("{error:#}"))
    }
}

/// YAML as an editor hands it to a validator.
fn as_json(yaml: &str) -> Value {
    let mut document: serde_yaml::Value = serde_yaml::from_str(yaml).unwrap();
    document.apply_merge().unwrap();
    serde_json::to_value(document).unwrap()
}

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files
}

/// The JSON pointer of every value within `value`.
fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(map) => map.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, child)| (index.to_string(), child)).collect(),
        _ => Vec::new(),
    };
    let mut found = Vec::new();
    for (key, child) in children {
        found.push(format!("/{key}"));
        found.extend(pointers(child).iter().map(|rest| format!("/{key}{rest}")));
    }
    found
}

fn with_value(pointer: &str, value: &Value) -> Value {
    let mut shop = as_json(EVERY_KEY);
    *shop.pointer_mut(pointer).unwrap() = value.clone();
    shop
}

#[test]
fn every_example_file_is_valid_as_typed_and_as_converted() {
    let schema = Schema::printed();
    let mut validated = 0;
    for folder in ["instances", "docs", "tests"] {
        for path in files_under(Path::new(&project_file(folder)), "yaml") {
            let Ok(shop) = Shop::read(&path) else {
                assert_eq!(folder, "tests", "{} is refused", path.display());
                continue;
            };
            for yaml in [std::fs::read_to_string(&path).unwrap(), shop.to_yaml()] {
                assert_eq!(schema.validate(&as_json(&yaml)), Ok(()), "{}", path.display());
            }
            validated += 1;
        }
    }
    assert!(validated >= 25, "only {validated} files were found");
}

#[test]
fn every_shop_in_the_docs_is_valid() {
    let schema = Schema::printed();
    let mut pages = files_under(Path::new(&project_file("docs")), "md");
    pages.push(project_file("README.md").into());
    let mut validated = 0;
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```yaml").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        for shop in blocks.map(as_json).filter(|block| block.get("stages").is_some()) {
            assert_eq!(schema.validate(&shop), Ok(()), "{}", page.display());
            validated += 1;
        }
    }
    assert!(validated >= 5, "only {validated} shops were found");
}

#[test]
fn whatever_the_reader_accepts_in_any_place_is_valid() {
    let schema = Schema::printed();
    let values = json!([
        null, true, 0, 1, 2.0, 2.5, 20270104, "", "1", " 2 ", "2.0", "1e1", "1:30", "2h", "A", "yes", "Off", "minutes",
        "Hrs.", "SEC", "Std", "days", "M", "Total-Flow-Time", "2027-01-05", "06:00-14:00", [], [null], [1, 2], ["A"],
        [[1, 2]], [{}], {}, {"cut": null}, {"sat": null}, {"Ada": 1}, {"alu": {}}, {"machines": 1}, {"times": {}}
    ]);
    let mut accepted = 0;
    for pointer in pointers(&as_json(EVERY_KEY)) {
        for value in values.as_array().unwrap() {
            let shop = with_value(&pointer, value);
            if Shop::from_yaml(&shop.to_string()).is_ok() {
                assert_eq!(schema.validate(&shop), Ok(()), "{pointer}: {value}");
                accepted += 1;
            }
        }
    }
    assert!(accepted >= 300, "the reader accepted only {accepted} shops");
}

#[test]
fn a_shop_of_the_wrong_shape_fails_both_the_reader_and_the_schema() {
    let schema = Schema::printed();
    for (pointer, value) in [
        ("", json!([])),
        ("", json!({"jobs": []})),
        ("", json!({"stages": [{"machines": 1}], "job": []})),
        ("/format", json!(2)),
        ("/name", json!(["A"])),
        ("/unit", json!("weeks")),
        ("/unit", json!("m")),
        ("/start", json!(true)),
        ("/objective", json!("cost")),
        ("/shifts", json!(["06:00-14:00"])),
        ("/holidays/1", json!(["2027-02-01"])),
        ("/down", json!([0, 10])),
        ("/down/0", json!([0, 10, 20])),
        ("/down/0/1", json!(null)),
        ("/stages", json!([])),
        ("/stages/0", json!({"name": "cut"})),
        ("/stages/0/machines", json!(0)),
        ("/stages/0/machines", json!(1.5)),
        ("/stages/0/machines", json!("two")),
        ("/stages/0/machines", json!([])),
        ("/stages/0/machines", json!(null)),
        ("/stages/0/resumable", json!("perhaps")),
        ("/stages/1/changeover", json!({"steel": 30})),
        ("/stages/1/machines/1", json!({"sped": 2})),
        ("/stages/1/machines/1/speed", json!(0)),
        ("/jobs", json!({"A": [4, 6]})),
        ("/jobs/1", json!({"name": "B"})),
        ("/jobs/0/times", json!(4)),
        ("/jobs/0/times", json!(null)),
        ("/jobs/0/times/0", json!(-1)),
        ("/jobs/0/times/0", json!([4])),
        ("/jobs/0/weight", json!(-1)),
        ("/jobs/0/quantity", json!(0)),
        ("/jobs/1/after", json!([["A"]])),
        ("/objective", json!({})),
        ("/objective", json!({"cost": 1})),
        ("/objective/makespan", json!(-1)),
        ("/same_order", json!("perhaps")),
        ("/pools", json!({"crew": 2})),
        ("/pools/0", json!({"size": 2})),
        ("/pools/0/size", json!(0)),
        ("/stages/0/buffer", json!(1.5)),
        ("/stages/0/batch", json!(0)),
        ("/stages/0/needs/crew", json!(-1)),
        ("/jobs/0/setup", json!(5)),
        ("/jobs/0/needs", json!("crew")),
        ("/jobs/0/pin/weld", json!({})),
        ("/jobs/0/pin/weld", json!("Ada")),
        ("/jobs/0/details/customer", json!(["Acme"])),
    ] {
        let shop = with_value(pointer, &value);
        assert!(Shop::from_yaml(&shop.to_string()).is_err(), "the reader accepts {pointer}: {value}");
        assert!(schema.validate(&shop).is_err(), "the schema accepts {pointer}: {value}");
    }
}
