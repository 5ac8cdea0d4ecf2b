//! "No schedule" is an answer of `solve`, `gap` and `study`.

use crate::support::{Folder, Run};
use serde_json::{Value, json};

const CLASH: &str = "
stages: [{name: saw, machines: 1}]
jobs: [{name: A, times: [3], finish_by: 4}, {name: B, times: [3], finish_by: 4}, {name: C, times: [1]}]";
const EASY: &str = "stages: [{name: saw, machines: 1}]\njobs: [{name: A, times: [3], finish_by: 4}]";

fn folder() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("shops")).unwrap();
    folder.write("shops/clash.yaml", CLASH).write("shops/easy.yaml", EASY);
    folder
}

fn run(folder: &Folder, line: &str) -> Run {
    folder.run(&line.split(' ').chain(["--iterations", "200"]).collect::<Vec<_>>())
}

#[test]
fn solve_says_so_in_words_and_in_json() {
    let folder = folder();
    let proven = run(&folder, "solve shops/clash.yaml --method exact --format json -o plan.json");
    proven.fails(1, &["job \"A\" must finish by 4", "job \"B\" must finish by 4"]);
    assert_eq!(proven.stdout, folder.read("plan.json"));
    let answer: Value = serde_json::from_str(&proven.stdout).unwrap();
    assert_eq!([&answer["status"], &answer["conflict"]], [&json!("infeasible"), &json!(["A", "B"])]);
    assert_eq!(answer.get("operations"), None);

    let as_table = run(&folder, "solve shops/clash.yaml --method search");
    as_table.fails(1, &["no schedule", "must finish by 4"]);
    assert_eq!(as_table.stdout, "");
}

#[test]
fn the_last_good_plan_is_not_lost() {
    let folder = folder();
    folder.write("before.yaml", CLASH.replace("finish_by", "due"));
    run(&folder, "solve before.yaml --method search -o plan.json -o plan.csv").output();
    let saved = ["plan.json", "plan.csv"].map(|name| folder.read(name));
    let again =
        run(&folder, "solve shops/clash.yaml --method search --from plan.json --now 0 -o plan.json -o plan.csv");
    again.fails(1, &["plan.json is left as it was", "plan.csv is left as it was"]);
    assert_eq!(["plan.json", "plan.csv"].map(|name| folder.read(name)), saved);
}

#[test]
fn gap_goes_on_to_the_other_shops() {
    let line = "gap shops/clash.yaml shops/easy.yaml --methods search";
    let measured = run(&folder(), &format!("{line} --format json"));
    measured.fails(1, &["shops/clash.yaml", "must finish by 4"]);
    let shops: Value = serde_json::from_str(&measured.stdout).unwrap();
    assert_eq!(shops[0]["optimum"], 3);
    assert_eq!(shops[1], json!({"shop": "clash", "status": "infeasible", "conflict": ["A", "B"]}));
    assert!(run(&folder(), line).stdout.contains("infeasible"));
    assert!(run(&folder(), &format!("{line} --format csv")).stdout.contains("clash,,,,,,,,no schedule: infeasible"));
}

#[test]
fn a_study_keeps_it_as_an_answer_and_not_as_a_failure() {
    let folder = folder();
    let line = "study run --shops shops --methods exact --results runs.jsonl";
    let first = run(&folder, line);
    first.fails(0, &["no schedule: 1"]);
    assert!(first.stdout.contains("2 runs; 1 with no schedule"), "{}", first.stdout);
    let runs = folder.read("runs.jsonl");
    assert!(runs.contains(r#""no_schedule":"infeasible""#));
    run(&folder, line).output();
    assert_eq!(folder.read("runs.jsonl"), runs);

    std::fs::remove_file(folder.path("shops/easy.yaml")).unwrap();
    run(&folder, "study run --shops shops --methods exact --results none.jsonl").fails(1, &["no schedule: 1"]);
}
