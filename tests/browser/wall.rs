//! The report as a planner uses it.

use crate::support::{Folder, project_file};
use crate::{assert_near, list, seen_by};
use serde_json::{Value, json};

/// What `wall.js` sees in the report of `plan` with these arguments, of which files are those of the week's cases.
fn wall(folder: &Folder, arguments: &[&str]) -> Value {
    let in_cases = |word: &&str| {
        Some(project_file(&format!("tests/cases/week/{word}"))).filter(|it| std::path::Path::new(it).is_file())
    };
    let arguments: Vec<String> =
        arguments.iter().map(|word| in_cases(word).unwrap_or_else(|| word.to_string())).collect();
    let command = ["plan", "--iterations", "500", "--threads", "1", "-o", "report.html"];
    folder.run(&command.into_iter().chain(arguments.iter().map(String::as_str)).collect::<Vec<_>>()).output();
    seen_by(folder, include_str!("wall.js"))
}

/// The saw is down from 09:00 to 12:00 on Monday, so D's cut starts again on Tuesday and D is late.
fn after_a_breakdown() -> Value {
    let folder = Folder::new();
    let orders = std::fs::read_to_string(project_file("tests/cases/week/orders.csv")).unwrap();
    folder.write("book.csv", orders.replace("2027-01-05 12:00", "2027-01-05 10:00"));
    let replanning = ["--from", "plan.csv", "--now", "180", "--down", "Saw=180..360"];
    wall(&folder, &[&["book.csv", "--shop", "plant.yaml"][..], &replanning].concat())
}

fn minutes(shapes: &Value, whole: f64) -> Vec<f64> {
    list(shapes).iter().flat_map(list).map(|share| share.as_f64().unwrap() * whole).collect()
}

#[test]
fn nights_fold_away_and_a_breakdown_does_not() {
    let seen = after_a_breakdown();
    let finish = seen["figures"][3].as_str().unwrap();
    assert_eq!(finish, "Tue 5 Jan 13:15");
    // The plan takes 1,875 minutes. Folded, its night of 960 is as wide as 20.
    let [unfolded, folded] = [("unfolded", 1875.0), ("folded", 935.0)];
    for ((view, whole), night_ends) in [(unfolded, 1440.0), (folded, 500.0)] {
        assert_near(&minutes(&seen[view]["off"], whole), &[180.0, 360.0, 480.0, night_ends], 2.0);
        assert_near(&minutes(&seen[view]["down"], whole), &[180.0, 360.0], 2.0);
        assert_near(&minutes(&seen[view]["now"], whole), &[180.0, 180.0], 3.0);
    }
    assert!(seen["fills"][1].as_str().unwrap().contains("crossed") && seen["fills"][0] != seen["fills"][1]);
    assert!(["Tue 5 Jan", "now ▾"].iter().all(|mark| list(&seen["opening"]["axis"]).contains(&json!(mark))));
}

#[test]
fn the_page_leads_with_late_orders_and_marks_them_off_their_colour() {
    let seen = after_a_breakdown();
    assert_eq!(
        list(&seen["figures"])[..6],
        ["late orders", "1", "all done", "Tue 5 Jan 13:15", "latest by", "3 h 15 min"]
    );
    assert_eq!(seen["sections"], json!(["plan", "late", "load", "changes", "orders", "quality", "chain", "work"]));
    assert_eq!([&seen["tardy"], &seen["overdueIsClear"]], [&json!(["D"]), &json!([true, true])]);
}

#[test]
fn the_orders_sort_by_name_and_by_time() {
    let orders = after_a_breakdown()["orders"].take();
    assert_eq!(orders["first"], json!(["D", "alu", "Tue 5 Jan 10:00", "Tue 5 Jan 13:15", "3 h 15 min late"]));
    for heading in ["order", "planned", "promised"] {
        assert_eq!(orders[heading], json!([["A", "B", "C", "D"], ["D", "C", "B", "A"]]), "{heading}");
    }
}

#[test]
fn each_machine_has_a_list_that_prints_with_the_report_or_alone() {
    let seen = wall(&Folder::new(), &["orders.csv", "--shop", "plant.yaml", "--from", "plan.csv", "--now", "180"]);
    let saw = json!([
        "Saw (Cut)",
        "done|from|until|order|family|changeover|work|then|promised|remark",
        "Mon 4 Jan 2027",
        "☐|08:15|11:15|D|alu||3 h|Weld|Tue 5 Jan 12:00|running",
        "☐|11:30|13:30|C|steel|15 min|2 h|Weld|Tue 5 Jan 09:00|",
    ]);
    let with_report = &seen["prints"][0];
    assert!(with_report["isAlone"] == false && list(&with_report["lists"]).len() == 2, "{with_report}");
    assert_eq!(seen["prints"][1], json!({"isAlone": true, "lists": [saw]}));
    assert_eq!(seen["leftOpen"], 0);
}

#[test]
fn a_long_plan_opens_on_its_first_days_with_names_that_differ() {
    let seen = wall(&Folder::new(), &["metal-orders.xlsx", "--shop", "metal-plant.yaml"]);
    assert!(seen["opening"]["isWhole"] == false && seen["opening"]["axis"][0].as_str().unwrap().starts_with("Mon"));
    assert_eq!(seen["orders"]["count"], 60);
    let labels = list(&seen["labels"]);
    assert!(5 * labels.len() as u64 >= 4 * seen["opening"]["bars"].as_u64().unwrap(), "{} labels", labels.len());
    for label in labels {
        let (text, job) = (label["text"].as_str().unwrap(), label["job"].as_str().unwrap());
        assert!(job.contains(text.trim_matches('…')) && label["fits"] == true, "{label}");
        assert!(labels.iter().all(|other| other["text"] != text || other["job"] == job), "{label}");
    }
}

#[test]
fn a_family_keeps_its_colour_when_others_come_and_go() {
    let colours = |families: &[&str]| {
        let job = |family| format!("{{name: \"<u>{family}\", family: {family}, times: [1], due: 9}}");
        let jobs: Vec<String> = families.iter().map(job).collect();
        let folder = Folder::new();
        folder.write("shop.yaml", format!("stages: [{{name: saw, machines: 1}}]\njobs: [{}]", jobs.join(", ")));
        wall(&folder, &["shop.yaml"])["colours"].take()
    };
    let (first, second) = (colours(&["steel", "zinc"]), colours(&["alu", "zinc", "brass", "steel"]));
    assert_eq!([&first["steel"], &first["zinc"]], [&second["steel"], &second["zinc"]]);
    assert_ne!(first["steel"], first["zinc"]);
}
