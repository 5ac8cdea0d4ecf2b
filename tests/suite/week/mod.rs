//! A planner's week: planning with one command, and replanning that takes the facts.

mod calm;
mod events;
mod files;
mod simulation;

use crate::support::{Folder, Run, project_file};
use serde_json::Value;

/// Replans the four orders. In their plan, D is on the saw from 08:15 to 11:15 on Monday, 2027-01-04.
const REPLAN: &str = "plan orders.csv --shop plant.yaml --from plan.csv --iterations 3000 --format json";

/// A folder with the files of the week.
fn week() -> Folder {
    let folder = Folder::new();
    for file in std::fs::read_dir(project_file("tests/cases/week")).unwrap().map(Result::unwrap) {
        folder.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    folder
}

/// Runs a command, in which `Mon_09:00` and `Tue_09:00` stand for dates.
fn run(folder: &Folder, command: &str) -> Run {
    let words: Vec<String> = command.split(' ').map(with_dates).collect();
    folder.run(&words.iter().map(String::as_str).collect::<Vec<_>>())
}

fn with_dates(text: &str) -> String {
    text.replace("Mon_", "2027-01-04 ").replace("Tue_", "2027-01-05 ")
}

fn edit(folder: &Folder, file: &str, from: &str, to: &str) {
    let text = folder.read(file);
    assert!(text.contains(from), "{from} is not in {text}");
    folder.write(file, text.replace(from, &with_dates(to)));
}

/// Replans the four orders at `now`, with these rows of `job,stage,start,end,remaining,machine`.
fn with_actuals(folder: &Folder, now: &str, rows: &str) -> Run {
    folder.write("actuals.csv", with_dates(&format!("job,stage,start,end,remaining,machine\n{rows}\n")));
    run(folder, &format!("{REPLAN} --now {now} --actuals actuals.csv -o new.csv -o new.json -o new.xlsx"))
}

fn operation<'a>(result: &'a Value, job: &str, stage: &str) -> &'a Value {
    result["operations"].as_array().unwrap().iter().find(|op| op["job"] == job && op["stage"] == stage).unwrap()
}

/// An operation like `Saw Mon_08:15 Mon_11:15 running`.
fn told(result: &Value, job: &str, stage: &str) -> String {
    let op = operation(result, job, stage);
    let fields = ["machine", "start_date", "end_date", "fact"].map(|field| op[field].as_str().unwrap_or_default());
    fields.join(" ").trim().replace("2027-01-04 ", "Mon_").replace("2027-01-05 ", "Tue_")
}

#[track_caller]
fn assert_noted(result: &Value, words: &[&str]) {
    let mut notes = result["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    assert!(notes.any(|note| words.iter().all(|word| note.contains(word))), "{}", result["notes"]);
}

fn moved(result: &Value) -> usize {
    result["changes"]["moved"].as_array().unwrap().len()
}
