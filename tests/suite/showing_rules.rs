//! Blocking, batches, pins, pools and details in every format, on a schedule that is worked out by hand.

use crate::results::case;
use crate::support::Folder;
use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

fn solved(flags: &[&str]) -> (Folder, String) {
    let folder = Folder::new();
    let search = ["solve", "shop.yaml", "--method", "search", "--iterations", "2000", "--threads", "1"];
    let output =
        folder.write("shop.yaml", std::fs::read(case("rules.yaml")).unwrap()).run(&[&search, flags].concat()).output();
    (folder, output)
}

#[test]
fn json_has_leaves_batches_pins_pools_terms_and_details() {
    let result: Value = serde_json::from_str(&solved(&["--format", "json"]).1).unwrap();
    let terms =
        json!([{"name": "makespan", "weight": 2, "value": 8}, {"name": "total-tardiness", "weight": 0.5, "value": 6}]);
    assert_eq!(result["objective"], json!({"name": "weighted", "value": 19, "terms": terms}));
    let operations = json!([
        {"job": "A", "stage": "mix", "machine": "mix-1", "start": 0, "end": 1, "leave": 3,
         "pinned": "machine and start", "needs": {"=<u>hands": 1}},
        {"job": "A", "stage": "oven", "machine": "oven-1", "start": 3, "end": 8, "batch": 1},
        {"job": "B", "stage": "mix", "machine": "mix-2", "start": 1, "end": 3, "leave": 3, "needs": {"=<u>hands": 2}},
        {"job": "B", "stage": "oven", "machine": "oven-1", "start": 3, "end": 8, "batch": 1},
    ]);
    assert_eq!(result["operations"], operations);
    let in_use = json!([{"start": 0, "end": 1, "units": 1}, {"start": 1, "end": 3, "units": 2}]);
    assert_eq!(result["pools"], json!([{"pool": "=<u>hands", "size": 2, "peak": 2, "load": 0.3125, "in_use": in_use}]));
    assert_eq!(result["jobs"][1]["details"], json!({"customer": "=<u>Café</u>", "part": "007"}));
}

#[test]
fn the_summary_counts_a_batch_once_and_draws_each_rule() {
    let (_, text) = solved(&[]);
    let lines: Vec<String> = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "weighted sum 19 the objective: 2 × makespan 8 + 0.5 × total tardiness 6",
        "stage machines work blocked load",
        "mix 2 3 2 19 %",
        "oven 1 5 0 62 %",
        "=<u>hands 2 2 31 %",
        "mix-1 *A 0–1 (blocks until 3)",
        "oven-1 A+B 3–8",
    ] {
        assert!(lines.iter().any(|found| found == line), "{line:?} is not in:\n{text}");
    }
    // Eight hours on 88 columns.
    assert!(text.contains(&format!("|[*A=======]{} ", ">".repeat(22))), "{text}");
    assert!(text.contains(&format!("|{}{} ", "1".repeat(11), "2".repeat(22))), "{text}");
}

#[test]
fn tables_have_a_column_a_rule_keep_text_as_text_and_can_be_checked() {
    let (folder, _) = solved(&["-o", "plan.csv", "-o", "plan.xlsx", "-o", "plan.json"]);
    let csv = "job,stage,machine,start,end,leave,batch,pinned,needs,customer,part
A,mix,mix-1,0,1,3,,machine and start,'=<u>hands,,
A,oven,oven-1,3,8,,1,,,,
B,mix,mix-2,1,3,3,,,2 × =<u>hands,'=<u>Café</u>,007
B,oven,oven-1,3,8,,1,,,'=<u>Café</u>,007
";
    assert_eq!(folder.read("plan.csv"), csv);
    for plan in ["plan.csv", "plan.xlsx", "plan.json"] {
        assert_eq!(folder.run(&["check", "shop.yaml", plan, "--format", "json"]).json()["objective"]["value"], 19);
    }

    let mut book: Xlsx<_> = open_workbook(folder.path("plan.xlsx")).unwrap();
    let mut row = |sheet: &str, row: usize| {
        assert!(book.worksheet_formula(sheet).unwrap().used_cells().next().is_none());
        book.worksheet_range(sheet).unwrap()[row].iter().map(Data::to_string).collect::<Vec<_>>()
    };
    assert_eq!(row("Pools", 2), ["=<u>hands", "1", "3", "2", "2"]);
    assert_eq!(row("Jobs", 2)[10..], ["8", "=<u>Café</u>", "007"]);
    assert_eq!(row("mix-1", 0)[9..], ["leaves", "pinned", "needs", "customer", "part"]);
    assert_eq!(row("mix-1", 1)[9..], ["3", "machine and start", "=<u>hands", "", ""]);
    assert_eq!(row("oven-1", 2)[8..], ["5", "1", "=<u>Café</u>", "007"]);
}

#[test]
fn the_chart_and_the_report_show_each_rule_and_no_markup_of_the_user() {
    let (folder, _) = solved(&["-o", "plan.svg", "-o", "plan.html"]);
    let picture = folder.read("plan.svg");
    // Each is once in the chart and once in its key.
    for class in ["blocked", "batch", "pin", "taken", "full"] {
        assert_eq!(picture.matches(&format!("class=\"{class}\"")).count(), 2, "{class}");
    }
    let page = folder.read("plan.html");
    assert!(page.contains("<td>=&lt;u&gt;Café") && page.contains("Load by pool"));
    assert!(!picture.contains("<u>") && !page.contains("<u>"));
}

#[test]
fn a_batch_keeps_its_plus_in_a_bar_that_is_too_short_for_its_names() {
    let shop = "
stages: [{name: oven, machines: 1, batch: 2}]
jobs: [{name: Baguettes, times: [1]}, {name: Bloomers, times: [1]}, {name: Rye, times: [9], size: 2}]";
    let text = Folder::new().write("shop.yaml", shop).run(&["solve", "shop.yaml", "--method", "exact"]).output();
    assert!(text.contains("[Bague+…]"), "{text}");
}
