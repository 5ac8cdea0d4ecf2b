//! The flags of `flowshop solve`, its messages and its trace.

use crate::support::{Folder, project_file};
use serde_json::{Value, json};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.run(&["generate", "--jobs", "8", "--machines", "2,2,2", "--seed", "3", "-o", "shop.yaml"]).output();
    folder
}

#[test]
fn contradictory_flags_are_usage_errors() {
    let folder = folder();
    for (flags, word) in [
        (&["--now", "5"][..], "--from"),
        (&["--validate", "--placement", "closed-form"], "closed-form"),
        (&["--validate", "--method", "neh"], "agents"),
        (&["--no-inner-game", "--inner-rounds", "3"], "--inner-rounds"),
        (&["--time-limit", "-1"], "0 or more"),
        (&["-o", "plan.pdf"], ".xlsx"),
        (&["-o", "nowhere/plan.json"], "folder does not exist"),
        (&["-o", "plan.json", "--trace", "./plan.json"], "same file"),
        (&["--trace", "shop.yaml"], "overwrite"),
    ] {
        let run = folder.run(&[&["solve", "shop.yaml"], flags].concat());
        run.fails(2, &[word]);
        assert_eq!(run.stdout, "", "{flags:?}");
    }
    folder.run(&["solve", "-", "--method", "search", "--from", "-"]).fails(2, &["standard input"]);
}

#[test]
fn targets_are_checked_before_the_shop_is_read() {
    Folder::new().run(&["solve", "missing.yaml", "-o", "plan.doc"]).fails(2, &["plan.doc", "extension"]);
}

#[test]
fn output_may_replace_the_earlier_plan_but_not_the_shop() {
    let folder = Folder::new();
    let shop = r#"{"stages": [{"name": "saw", "machines": 1}], "jobs": [{"name": "A", "times": [2]}]}"#;
    folder.write("shop.json", shop).write("plan.csv", "job,stage,machine,start,end\nA,saw,saw-1,5,7\n");
    folder.run(&["solve", "shop.json", "-o", "./shop.json"]).fails(2, &["overwrite"]);
    assert_eq!(folder.read("shop.json"), shop);
    folder.run(&["solve", "shop.json", "--method", "search", "--from", "plan.csv", "-o", "plan.csv"]).output();
    assert_eq!(folder.read("plan.csv"), "job,stage,machine,start,end\nA,saw,saw-1,0,2\n");
}

#[test]
fn flags_that_the_method_does_not_use_are_named() {
    let folder = folder();
    let run = folder.run(&[
        "solve",
        "shop.yaml",
        "--method",
        "neh",
        "--rule",
        "shapley",
        "--iterations",
        "5",
        "--trace",
        "t",
    ]);
    run.fails(0, &["--rule has no effect", "--iterations has no effect", "--trace has no effect"]);
    assert!(!folder.path("t").exists());
    let used = folder.run(&["solve", "shop.yaml", "--rule", "shapley", "--placement", "closed-form"]);
    assert!(!used.stderr.contains("warning"), "{}", used.stderr);
}

#[test]
fn a_run_out_of_time_says_so_and_still_delivers() {
    let folder = folder();
    let run = folder.run(&["solve", "shop.yaml", "--time-limit", "0", "--format", "json", "-o", "plan.csv"]);
    run.fails(0, &["cut short by the time limit"]);
    assert_eq!(run.json()["cut_short"], "time-limit");
    folder.run(&["check", "shop.yaml", "plan.csv"]).output();
}

#[test]
fn the_hint_comes_once_and_only_after_agents_far_from_the_bound() {
    let folder = folder();
    let hints = |args: &[&str]| {
        let run = folder.run(&[&["solve", "--format", "json"], args].concat());
        (run.stderr.matches("--method search").count(), run.json()["gap"].as_f64().unwrap() > 0.01)
    };
    assert_eq!(hints(&["shop.yaml", "--no-inner-game"]), (1, true));
    assert_eq!(hints(&["shop.yaml", "--method", "lpt"]), (0, true));
    folder.write("one.yaml", "stages: [{name: saw, machines: 1}]\njobs: [{name: A, times: [2]}]");
    assert_eq!(hints(&["one.yaml"]), (0, false));
}

fn trace(folder: &Folder, flags: &[&str]) -> (Vec<Value>, Value) {
    let args = [&["solve", "shop.yaml", "--placement", "closed-form", "--format", "json", "--trace", "t.jsonl"], flags];
    let result = folder.run(&args.concat()).json();
    (folder.read("t.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect(), result)
}

#[test]
fn the_trace_lets_a_reader_work_out_every_winner() {
    let (rounds, result) = trace(&folder(), &[]);
    assert_eq!(json!(rounds.len()), result["stats"]["rounds"]);
    assert_eq!(rounds.last().unwrap()["value"], result["makespan"]);
    let contested: Vec<_> =
        rounds.iter().filter(|round| round["game"] != "first" && !round["winner"].is_null()).collect();
    assert!(contested.iter().any(|round| round["game"] == "inner"));
    for round in contested {
        let mut best = (f64::MIN, &Value::Null);
        for bid in round["bids"].as_array().unwrap() {
            let [coalition, joined, alone, shapley, index] =
                ["v_coalition", "v_joined", "v_alone", "shapley", "index"].map(|key| bid[key].as_f64().unwrap());
            assert_eq!(shapley, (joined - coalition + alone) / 2.0);
            assert!((index - shapley / joined).abs() < 1e-12);
            if bid["competes"] == true && index > best.0 {
                best = (index, &bid["job"]);
            }
        }
        assert_eq!(&round["winner"], best.1);
        assert!(round["summary"].as_str().unwrap().starts_with(best.1.as_str().unwrap()));
    }
}

#[test]
fn the_inner_game_follows_its_flags() {
    let folder = folder();
    let stops = |flags: &[&str], reason: &str| trace(&folder, flags).0.iter().any(|round| round["stop"] == reason);
    assert!(stops(&[], "naturally-stable") && !stops(&[], "round-cap") && !stops(&[], "small-gain"));
    assert!(stops(&["--inner-rounds", "1"], "round-cap"));
    assert!(stops(&["--inner-least-gain", "1000"], "small-gain"));
    assert!(!stops(&["--inner-lower-tolerance", "9"], "naturally-stable"));
    assert!(stops(&[], "not-started") && !stops(&["--inner-start", "always"], "not-started"));
    let (rounds, _) = trace(&folder, &["--no-inner-game"]);
    assert_eq!(rounds.iter().filter(|round| !round["winner"].is_null()).count(), 8);
}

#[test]
fn replanning_reports_what_moved_in_every_form() {
    let folder = Folder::new();
    let shop = "stages: [{name: saw, machines: [{name: Saw, down: [[2, 4]]}]}]
jobs: [{name: A, times: [2]}, {name: B, times: [3]}, {name: New, times: [1], release: 7}]";
    folder.write("shop.yaml", shop);
    folder.write("old.csv", "job,stage,machine,start,end\nA,saw,Saw,0,2\nB,saw,Saw,2,5\nGone,saw,Saw,5,6\n");
    let args =
        ["solve", "shop.yaml", "--from", "old.csv", "--now", "1", "-o", "new.json", "-o", "new.html", "-o", "new.xlsx"];
    let text = folder.run(&args).output();
    let sentence = "1 operation kept as started, 0 unchanged, 1 moved, 1 added, 1 removed";
    assert!(text.contains(sentence) && text.contains("Saw at 2  Saw at 4"), "{text}");
    assert!(folder.read("new.html").contains(sentence));
    let changes = &serde_json::from_str::<Value>(&folder.read("new.json")).unwrap()["changes"];
    let was = json!({"machine": "Saw", "start": 2, "end": 5});
    assert_eq!(
        changes["moved"],
        json!([{"job": "B", "stage": "saw", "machine": "Saw", "start": 4, "end": 7, "was": was}])
    );
    assert_eq!((&changes["added"][0]["job"], &changes["removed"][0]["job"]), (&json!("New"), &json!("Gone")));
    folder.run(&["check", "shop.yaml", "new.xlsx"]).output();
}

#[test]
fn the_first_example_gives_what_the_readme_shows() {
    let readme = std::fs::read_to_string(project_file("README.md")).unwrap();
    let shop = project_file("instances/joinery.yaml");
    let stats = Folder::new().run(&["solve", &shop, "--validate", "--format", "json"]).json()["stats"].take();
    assert!(readme.contains(&format!("their {} MIP solves", stats["validated"])), "{stats}");
    let gaps = Folder::new().run(&["gap", &shop]).output();
    let (table, proof) = gaps.split_once("\n\n").unwrap();
    assert!(readme.contains(table) && proof.contains("proven for 1 of 1"), "{gaps}");
}
