//! Tables as people keep them: the files of `tests/cases/tables`, each with its right result.

use crate::support::{Folder, Run, project_file};

/// Runs the program on words of which those with an extension are files of the cases.
fn run(command: &str) -> Run {
    let is_file = |word: &str| [".csv", ".xlsx", ".yaml", ".txt"].iter().any(|extension| word.ends_with(extension));
    let in_cases = |word| if is_file(word) { project_file(&format!("tests/cases/tables/{word}")) } else { word.into() };
    let words: Vec<String> = command.split(' ').map(in_cases).collect();
    Folder::new().run(&words.iter().map(String::as_str).collect::<Vec<_>>())
}

fn solved(shop: &str) -> serde_json::Value {
    let result = run(&format!("solve {shop} --method exact --format json")).json();
    assert_eq!(result["status"], "optimal", "{shop}");
    result
}

#[track_caller]
fn has_makespan(shop: &str, makespan: u32) {
    assert_eq!(solved(shop)["makespan"], makespan, "{shop}");
}

/// Asserts the jobs as a shop file lists them.
#[track_caller]
fn has_jobs(shop: &str, jobs: &[&str]) {
    let yaml = run(&format!("convert {shop}")).output();
    let lines = yaml.lines().skip_while(|line| *line != "jobs:").skip(1);
    assert_eq!(lines.map(|line| &line["  - ".len()..]).collect::<Vec<_>>(), jobs, "{shop}");
}

#[track_caller]
fn says(shop: &str, status: i32, words: &[&str]) {
    run(&format!("convert {shop}")).fails(status, words);
}

#[test]
fn job_numbers_quantities_and_due_days_are_no_stages() {
    has_makespan("numbered-first-column.csv --machines 1,1", 21);
    has_makespan("due-as-stage.csv --machines 1,1", 16);
    has_jobs(
        "order-number.csv --machines 1,1",
        &[r#"{name: "24101", times: [30, 40], quantity: 10}"#, r#"{name: "24102", times: [30, 40], quantity: 5}"#],
    );
    for (file, too_many) in
        [("numbered-first-column.csv", "1,1,1"), ("order-number.csv", "1,1,1,1"), ("due-as-stage.csv", "1,1,1,1")]
    {
        says(file, 2, &["--machines 1,1,", "column"]);
        assert!(!run(&format!("convert {file}")).stderr.contains("--machines 1,1,1"));
        says(&format!("{file} --machines {too_many}"), 2, &["2 stages", "column", "--machines 1,1"]);
    }
}

#[test]
fn jobs_may_stand_side_by_side() {
    has_makespan("jobs-across.csv --machines 1,1", 14);
}

#[test]
fn a_row_may_be_an_operation() {
    has_makespan("long-form.csv --machines 1,1", 13);
    has_makespan("long-form-op-names.csv --machines 1,1", 13);
    says("long-form-op-names.csv --machines 1", 2, &["saw, drill", "--machines 1,1"]);
}

#[test]
fn orders_are_joined_with_their_routings() {
    has_makespan("orders.csv --routing routing.csv --machines 1,1", 30);
}

#[test]
fn a_setup_is_no_stage_and_is_not_multiplied() {
    has_makespan("setup-run.csv --machines 1,1", 210);
}

#[test]
fn a_job_that_is_done_on_its_due_day_is_not_late() {
    assert_eq!(solved("due-day.csv --shop plant.yaml")["objective"]["value"], 0);
    says("due-day.csv --shop plant.yaml", 0, &["note:", "the end of that day", "--due-time"]);
    // It ends at 07:10.
    assert_eq!(solved("due-day.csv --shop plant.yaml --due-time 07:00")["objective"]["value"], 10);
}

#[test]
fn dates_are_read_in_their_short_and_long_forms() {
    let ends_of_days = [
        r#"{name: A, times: [90, 60], due: "2027-01-09 00:00"}"#,
        r#"{name: B, times: [30, 40], due: "2027-01-12 00:00"}"#,
    ];
    has_jobs("due-compact.csv --shop plant.yaml", &ends_of_days);
    says("due-day-month.csv --shop plant.yaml", 2, &[":2, column B", "2027-01-08", "--serials dates"]);
    has_jobs("due-day-month.csv --shop plant.yaml --serials dates", &ends_of_days);
    has_jobs(
        "due-words.csv --shop plant.yaml",
        &[
            r#"{name: A, times: [30, 40], due: "2027-01-09 00:00"}"#,
            r#"{name: B, times: [30, 40], due: "2027-01-09 00:00"}"#,
        ],
    );
    has_jobs("date-and-time.xlsx --shop plant.yaml", &[r#"{name: A, times: [90, 60], due: "2027-01-04 13:00"}"#]);
}

#[test]
fn a_negative_due_date_is_overdue() {
    has_jobs("due-negative.csv", &["{name: A, times: [2, 2], due: -3}", "{name: B, times: [1, 1], due: 9}"]);
    assert_eq!(solved("due-negative.csv --objective total-tardiness")["objective"]["value"], 4 + 3);
}

#[test]
fn headings_are_known_in_camel_case_and_in_other_languages() {
    has_jobs(
        "camel-due.csv --machines 1,1",
        &["{name: A, times: [1, 9], due: 30}", "{name: B, times: [3, 1], due: 4}"],
    );
    for stages in ["", " --stages Cut,Weld"] {
        has_jobs(
            &format!("german.csv --shop plant.yaml{stages}"),
            &[
                r#"{name: A, times: [30, 40], due: "2027-01-09 00:00", quantity: 10}"#,
                r#"{name: B, times: [30, 40], due: "2027-01-16 00:00", quantity: 5}"#,
            ],
        );
    }
    let chinese = "chinese.csv --unit min --start 2027-01-04";
    has_jobs(
        chinese,
        &[
            r#"{name: "1001", times: [30, 40], due: "2027-01-09 00:00", quantity: 5}"#,
            r#"{name: "1002", times: [30, 40], due: "2027-01-16 00:00", quantity: 2}"#,
        ],
    );
    says(chinese, 0, &["切割 (2), 焊接 (1)"]);
    says("chinese.csv", 2, &[":2, column C", "--start"]);
}

#[test]
fn every_cell_of_a_merge_has_its_value() {
    has_jobs(
        "merged-due.xlsx --shop plant.yaml",
        &[
            r#"{name: A, times: [30, 40], family: steel, due: "2027-01-04 12:00"}"#,
            r#"{name: B, times: [10, 20], family: steel, due: "2027-01-04 12:00"}"#,
            r#"{name: C, times: [10, 20], family: steel, due: "2027-01-04 12:00"}"#,
        ],
    );
    has_jobs(
        "merged-head.xlsx --shop plant.yaml",
        &[
            r#"{name: A, times: [30, 40], due: "2027-01-09 00:00"}"#,
            r#"{name: B, times: [10, 20], due: "2027-01-09 00:00"}"#,
        ],
    );
}

#[test]
fn a_unit_counts_in_a_group_heading_and_in_a_format() {
    for file in ["two-row-hours.xlsx", "custom-h.xlsx"] {
        has_jobs(&format!("{file} --shop plant.yaml"), &["{name: A, times: [90, 120]}", "{name: B, times: [60, 30]}"]);
    }
}

#[test]
fn a_colon_under_a_small_unit_is_not_taken_for_hours() {
    says("min-colon.csv --machines 1,1", 2, &[":2, column C", "--colons minutes"]);
    has_jobs("min-colon.csv --machines 1,1 --colons minutes", &["{name: A, times: [90, 45], quantity: 100}"]);
}

#[test]
fn averages_and_counts_of_machines_are_no_jobs() {
    let jobs = ["{name: A, times: [30, 40]}", "{name: B, times: [10, 20]}"];
    has_jobs("average-row.csv --shop plant.yaml", &jobs);
    has_jobs("machines-row.csv --machines 2,1", &jobs);
    says("machines-row.csv", 0, &["Cut (2), Weld (1)"]);
}

#[test]
fn the_lines_of_an_order_are_told_apart_by_their_part() {
    has_jobs(
        "two-lines.csv --shop plant.yaml",
        &[r#"{name: "1001/Frame", times: [30, 40]}"#, r#"{name: "1001/Lid", times: [30, 40]}"#],
    );
}

#[test]
fn two_spellings_of_an_accent_are_one_family() {
    has_makespan("nfd.csv --shop plant.yaml", 110);
}

#[test]
fn likely_slips_get_a_warning() {
    says("hidden.xlsx --machines 1,1", 0, &["warning:", "row 3 is hidden"]);
    says("family-blank.csv --shop family-plant.yaml", 0, &["warning:", "Rolls (no family), Almond (almond)"]);
    says("one-name-twice.yaml", 0, &["warning:", "\"Kim\"", "`pools`"]);
}

#[test]
fn pairs_and_bare_matrices_are_read() {
    for file in ["pairs.txt", "pairs-with-preamble.txt", "bare-matrix.txt", "no-counts.txt"] {
        has_makespan(file, 16);
    }
}

#[test]
fn flags_add_an_objective_and_rules_to_a_benchmark() {
    let flags = "--objective makespan=2,total-flow-time --same-order --buffer 0 --max-wait 1.5";
    let yaml = run(&format!("convert pairs.txt {flags}")).output();
    for line in ["objective: {makespan: 2, total-flow-time: 1}", "same_order: true", "buffer: 0", "max_wait: 1.5"] {
        assert!(yaml.contains(line), "{line} is not in {yaml}");
    }
    // With no waiting, J3, J1, J2 start at 0, 4 and 8, and no order does better.
    has_makespan("pairs.txt --max-wait 0", 17);
    says("pairs.txt --objective tardiness", 2, &["--objective", "total-tardiness"]);
    says("pairs.txt --max-wait soon", 2, &["--max-wait", "\"soon\""]);
}
