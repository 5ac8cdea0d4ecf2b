//! YAML and JSON.

use super::{jobs, read, read_with, refused, warned, with_clock};
use crate::support::project_file;
use flowshop::input::parse_time;
use flowshop::{Result, Shop};

const CLOCK: &str = "unit: min\nstart: 2027-01-04 06:00\n";

/// A shop whose jobs begin on line 3.
fn with_jobs(jobs: &str) -> Result<Shop> {
    read(
        "s.yaml",
        format!("stages: [{{name: cut, machines: 2}}, {{name: weld, machines: [Ada, Bo]}}]\njobs:\n{jobs}\n"),
    )
}

#[test]
fn the_cases_that_expect_an_error_give_it() {
    let folders = ["plain", "real"].map(|folder| std::fs::read_dir(project_file(&format!("tests/cases/{folder}"))));
    let mut errors = 0;
    for path in folders.into_iter().flat_map(|folder| folder.unwrap()).map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        match text.lines().find_map(|line| line.strip_prefix("# expect: error: ")) {
            Some(word) => {
                refused(Shop::read(&path), &[word, &format!("{}:", path.display())]);
                errors += 1;
            }
            None => assert_eq!(Shop::read(&path).unwrap().warnings(), [""; 0], "{path:?}"),
        }
    }
    assert!(errors >= 5);
}

#[test]
fn names_stay_as_typed() {
    let names = ["007", "1.10", "1.1", "no", "true", "null", "~", "0x1F", "1e3", "+5", ".inf", "Ä 7/b", "2027-01-04"];
    let lines = names.map(|name| format!("- {{name: {name}, times: [1, 1.50]}}\n")).concat();
    let shop = with_jobs(&format!("{lines}- {{times: [1, 1], after: [1.10, 0x1F, null]}}")).unwrap();
    assert_eq!(shop.jobs().iter().map(|job| job.name()).collect::<Vec<_>>(), [&names[..], &["J14"]].concat());
    assert_eq!(jobs(Ok(shop))[13], r#"{name: J14, times: [1, 1], after: ["1.10", "0x1F", "null"]}"#);

    let json =
        r#"{"stages": [{"name": 1.0, "machines": [2.50]}], "jobs": [{"name": 1.10, "times": {"1.0": {"2.50": 3}}}]}"#;
    assert_eq!(jobs(read("s.json", json)), [r#"{name: "1.10", times: [{"2.50": 3}]}"#]);
}

#[test]
fn zero_empty_and_absent_times_skip_a_stage() {
    for times in ["[0, 2]", "[~, 2]", "['', \"2\"]", "{weld: 2}", "{cut: , weld: 2}", "{weld: 2, cut: {cut-1: 0}}"] {
        assert_eq!(jobs(with_jobs(&format!("- {{name: A, times: {times}}}"))), ["{name: A, times: {weld: 2}}"]);
    }
}

#[test]
fn rounding_gives_one_warning_and_only_where_it_matters() {
    let shop = warned(with_jobs("- {name: A, times: [1.23456, 0.0005]}"), &["1.23456", "1.235", "1 value more"]);
    assert_eq!(jobs(shop), ["{name: A, times: [1.235, 0.001]}"]);
    assert!(with_jobs("- {times: [0.30000000000000004, 999999999.999]}").unwrap().warnings().is_empty());
}

#[test]
fn merge_keys_fill_in_what_a_job_leaves_out() {
    let shop = with_jobs("- &a {name: 1.10, times: [1, 2], due: 9}\n- {name: B, <<: [{due: 5}, *a]}");
    assert_eq!(jobs(shop), [r#"{name: "1.10", times: [1, 2], due: 9}"#, "{name: B, times: [1, 2], due: 5}"]);
}

#[test]
fn durations_and_dates_become_times() {
    let shop = Shop::from_yaml(&format!("{CLOCK}stages: [{{machines: 1}}]")).unwrap();
    for (minutes, texts) in [
        ("90", &["90", "1:30", "01:30:00", "1h 30min", "1h30", "1.5 h", "5400s", "PT1H30M", "1 hour, 30 minutes"][..]),
        ("1560", &["26:00", "1d 2h", "1 day, 2:00:00", "P1DT2H", "2027-01-05 08:00", "2027-01-05T08:00:00"]),
        ("1560", &["5.1.2027 8:00", "5 Jan 2027 08:00", "Tue, January 5th, 2027 8:00 AM", "2027/1/5 8am"]),
        ("12600", &["2027-01-13", "13/01/2027", "1/13/27 12:00 AM", "13-Jan-27", "2027-01-12 24:00"]),
        ("-360", &["2027-01-04"]),
    ] {
        for text in texts {
            assert_eq!(parse_time(text, &shop).unwrap().to_string(), minutes, "{text}");
        }
    }
    for text in ["", "1:75", "30min 1h", "P1M", "2027-02-30", "2027-01-05 25:00", "2027-01-05T08:00Z", "-5", "-1:30"] {
        assert!(parse_time(text, &shop).is_err(), "{text}");
    }
}

#[test]
fn dates_before_the_start_release_at_once_and_are_overdue() {
    let text = "stages: [{machines: 1}]\njobs: [{times: [1], release: 2027-01-01, due: 2027-01-04 05:00}]";
    let shop = read_with("s.yaml", text, with_clock()).unwrap();
    assert_eq!((shop.jobs()[0].release().as_f64(), shop.jobs()[0].due().unwrap().as_f64()), (0.0, -60.0));
    refused(read_with("s.yaml", format!("unit: h\n{text}"), with_clock()), &["unit is h", "--unit"]);
    warned(read_with("s.yaml", text.replace("2027-01-04 ", ""), with_clock()), &["05:00", "time of day"]).unwrap();
}

#[test]
fn the_nearest_shifts_apply_and_time_off_adds_up() {
    let shop = Shop::from_yaml(
        "unit: h
start: 2027-01-04 00:00
shifts: {daily: 00:00-24:00}
holidays: [[2027-01-04, 2027-01-05]]
stages:
  - holidays: 2027-01-06
    resumable: true
    machines: [{name: M, shifts: {sat-tue: [], 'wed,thu': ['22:00-02:00']}, down: [[95, 2027-01-08 00:00]]}]
jobs: [{times: [4]}]",
    )
    .unwrap();
    // Wednesday's shift works from Thursday 00:00 to 02:00; Thursday's from 22:00, with a stop from 23:00 to 24:00.
    let runs = |start: u32, end: u32| {
        flowshop::check(&shop, &[flowshop::Operation::new("J1", "S1", "M", start.into(), end.into())])
    };
    assert!(runs(72, 97).is_ok());
    assert!(runs(72, 96).is_err() && runs(70, 74).is_err());
}

#[test]
fn a_mistake_in_a_job_names_its_place_and_cause() {
    for (job, words) in [
        ("{name: A, times: [1]}", &["s.yaml:3:20", "\"A\"", "1 time", "2 stages (cut, weld)"][..]),
        ("{name: A, times: [1, -2]}", &["s.yaml:3:24", "\"weld\"", "negative"]),
        ("{name: A, times: [1, -0.0001]}", &["negative"]),
        ("{name: A, times: [.inf, 1]}", &["finite"]),
        ("{name: A, times: [1e13, 1]}", &["10^12"]),
        ("{name: A, times: [[1], 1]}", &["a single value"]),
        ("{name: A, times: [true, 1]}", &["not a number"]),
        ("{name: A, times: {wled: 1}}", &["s.yaml:3:21", "did you mean \"weld\""]),
        ("{name: A, times: {weld: {Eve: 1}}}", &["unknown machine \"Eve\"", "Ada, Bo"]),
        ("{name: A, times: {weld: {}}}", &["\"A\"", "no eligible machine"]),
        ("{name: A, times: {weld: {Ada: 0, Bo: 1}}}", &["no time on one machine"]),
        ("{name: A}", &["`times` is missing"]),
        ("{name:A, times: [1, 1]}", &["space after the colon"]),
        ("{name: 1.10, times: [1, 1], due: 1, due: 2}", &["job \"1.10\"", "\"due\" is given twice"]),
        ("{name: A, times: [1, 1], after: [B]}", &["s.yaml:3:3", "unknown job"]),
        ("{name: A, times: [1, 1], quantity: 0}", &["quantity of 0"]),
        ("{name: A, times: [1, 1], weight: 1e10}", &["10^9"]),
        ("{name: A, times: ['1:30', 1]}", &["no unit"]),
        ("{name: A, times: [1, 1], due: 2027-01-04}", &["`due`", "`start`"]),
        ("{name: !A, times: [1, 1]}", &["s.yaml:3:", "quotes"]),
        ("{name: A, times: [1, 1]}\n- {name: A, times: [1, 1]}", &["s.yaml:4:3", "given twice"]),
        ("{name: A, times: &t [1, 1]}\n- {name: B, times: &t [2, 2]}", &["s.yaml:4:20", "anchor"]),
        ("{name: A, times: [1, 1}", &["s.yaml:3:", "not valid YAML"]),
        ("name: A\n\ttimes: [1, 1]", &["s.yaml:4:", "tabs"]),
        ("{name: A, times: [1, 1]}\n---\njobs: []", &["more than one"]),
    ] {
        refused(with_jobs(&format!("- {job}")), words);
    }
}

#[test]
fn a_mistake_in_the_plant_names_its_place_and_cause() {
    for (stage, words) in [
        ("{name: saw}", &["s.yaml:3:10", "\"saw\"", "`machines`"][..]),
        ("{machines: 0}", &["number of machines"]),
        ("{machines: 1.5}", &["number of machines"]),
        ("{machines: []}", &["no machines"]),
        ("{machines: [A, A]}", &["given twice"]),
        ("{name: a, machines: 1}, {name: a, machines: 1}", &["s.yaml:3:34", "given twice"]),
        ("{machines: [{name: A, speed: 0}]}", &["machine \"A\"", "speed"]),
        ("{machines: [{sped: 1}]}", &["did you mean \"speed\""]),
        ("{machines: 1, resumable: maybe}", &["true or false"]),
        ("{machines: 1, changeover: {a: 3}}", &["time to each family"]),
        ("{machines: 1, changeover: {a: {b: -3}}}", &["from \"a\" to \"b\"", "negative"]),
        ("{machines: 1, shifts: {mon-fry: '06:00-14:00'}}", &["unknown day \"fry\""]),
        ("{machines: 1, shifts: {mon: '06:00-25:00'}}", &["not a shift"]),
        ("{machines: 1, down: [1, 2]}", &["[[120, 150]]"]),
        ("{machines: 1, down: [[2, 1]]}", &["ends before"]),
        ("{machines: 1, holidays: [2027-01-05 12:00]}", &["whole day"]),
        ("{machines: 1, holidays: [[2027-01-05, 2027-01-04]]}", &["ends before"]),
        ("{machines: 1, holidays: [[2027-01-05, 9027-01-04]]}", &["1,000,000"]),
    ] {
        refused(read("s.yaml", format!("{CLOCK}stages: [{stage}]")), words);
    }
    for (text, words) in [
        ("format: 2\nnovelty: 1", &["s.yaml:1:9", "later format"][..]),
        ("objective: tardiness", &["total-tardiness"]),
        ("start: 2027-01-04", &["`unit`"]),
        ("stages: [{machines: 1, shifts: {mon: '06:00-14:00'}}]", &["`unit` and `start`"]),
        ("jobs: []", &["no stages"]),
        ("# nothing", &["expected a shop"]),
        ("{\"format\": 1, \"operations\": []}", &["schedule, not a shop"]),
    ] {
        refused(read("s.yaml", text), words);
    }
}

#[test]
fn json_has_the_same_rules_and_exact_places() {
    let json = |job: &str| read("s.json", format!("{{\"stages\": [{{\"machines\": 1}}],\n\"jobs\": [{job}]}}"));
    assert_eq!(jobs(json(r#"{"name": "\ud83d\ude00", "times": ["2"], "due": null}"#)), [r#"{name: "😀", times: [2]}"#]);
    refused(json(r#"{"times": [-1]}"#), &["s.json:2:21", "negative"]);
    refused(json(r#"{"times": [1], "aftr": []}"#), &["s.json:2:25", "after"]);
    refused(json(r#"{"times": [1], "times": [2]}"#), &["twice"]);
    refused(json(r#"{"times": [1],}"#), &["s.json:2:24", "not valid JSON"]);
}

#[test]
fn every_example_is_read_without_a_warning() {
    let mut examples: Vec<_> =
        std::fs::read_dir(project_file("instances")).unwrap().map(|e| Shop::read(e.unwrap().path())).collect();
    for page in ["docs/shop-file.md", "docs/rules.md", "docs/spreadsheets.md"] {
        let page = std::fs::read_to_string(project_file(page)).unwrap();
        let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        let shops = blocks.filter(|block| matches!(block.0, "yaml" | "csv"));
        examples.extend(shops.map(|(extension, text)| read(&format!("example.{extension}"), text)));
    }
    assert!(examples.len() >= 14);
    for shop in examples.into_iter().map(Result::unwrap) {
        assert!(shop.operation_count() > 0 && shop.warnings().is_empty(), "{}: {:?}", shop.name(), shop.warnings());
    }
}

#[test]
fn the_reference_page_has_every_key_of_the_schema() {
    let schema = crate::support::Folder::new().run(&["schema"]).json();
    let page = std::fs::read_to_string(project_file("docs/shop-file.md")).unwrap();
    for (table, pointer) in [
        ("Shop", ""),
        ("Stage", "/definitions/stage"),
        ("Machine", "/definitions/machine"),
        ("Job", "/definitions/job"),
    ] {
        let rows = page.lines().skip_while(|line| !line.starts_with(&format!("| {table} |"))).skip(2);
        let cells = rows.map_while(|row| row.split('|').nth(1));
        let mut listed: Vec<_> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
        let mut keys: Vec<_> = schema.pointer(pointer).unwrap()["properties"].as_object().unwrap().keys().collect();
        listed.sort();
        keys.sort();
        assert_eq!(listed, keys, "{table}");
    }
}
