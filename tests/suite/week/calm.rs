//! What `plan` does by default, and how little it moves.

use super::{REPLAN, edit, moved, run, told, week, with_actuals};
use crate::support::project_file;

const METAL: &str = "--shop metal-plant.yaml --from metal-plan.csv --now Tue_09:00 --threads 2 --format json";

#[test]
fn due_dates_count_unless_the_shop_names_an_objective() {
    let folder = week();
    let shop = "stages: [{name: a, machines: 1}, {name: b, machines: 1}]
jobs: [{name: Slow, times: [1, 9], due: 30}, {name: Urgent, times: [5, 1], due: 6}]";
    folder.write("s.yaml", shop).write("named.yaml", format!("objective: makespan\n{shop}"));
    let objective = |command: &str| run(&folder, &format!("{command} --format json")).json()["objective"].to_string();
    assert_eq!(objective("plan s.yaml"), r#"{"name":"total-tardiness","value":0}"#);
    run(&folder, "convert named.yaml -o named.xlsx").output();
    run(&folder, "convert s.yaml -o s.xlsx").output();
    assert_eq!(objective("plan s.xlsx"), objective("plan s.yaml"));
    for command in ["plan named.yaml", "plan named.xlsx", "plan s.yaml --objective makespan", "solve s.yaml"] {
        assert_eq!(objective(command), r#"{"name":"makespan","value":11}"#, "{command}");
    }
    let second_line = |file| run(&folder, &format!("solve {file}")).output().lines().nth(1).unwrap().to_owned();
    assert!(second_line("s.yaml").contains("flowshop plan") && second_line("named.yaml").is_empty());
}

#[test]
fn the_summary_fits_a_screen_and_speaks_of_orders_and_dates() {
    let folder = week();
    let text = run(&folder, &format!("plan {} --iterations 5000", project_file("instances/print-shop.yaml"))).output();
    assert!(text.contains("late order") && text.contains("All is done on ") && text.contains("busiest"), "{text}");
    let down = METAL.replace("--format json", "--down Booth=Tue_09:00..9000 --iterations 500");
    let text = run(&folder, &format!("plan metal-orders.xlsx {down}")).output();
    assert!(text.contains("orders are late") && text.contains("\"Paint\"") && text.contains("Stability"), "{text}");
    assert!(text.lines().count() <= 24 && text.lines().all(|line| line.chars().count() <= 120), "{text}");
}

#[test]
fn a_plan_that_cannot_be_bettered_ends_the_search() {
    let result = run(&week(), "plan orders.csv --shop plant.yaml --format json").json();
    assert!(result["status"] == "optimal" && result["cut_short"].is_null(), "{result}");
}

#[test]
fn with_nothing_changed_and_nothing_late_nothing_moves() {
    let folder = week();
    for objective in ["total-tardiness", "makespan", "total-flow-time"] {
        let command = format!("plan metal-orders.xlsx {METAL} --iterations 2000 --objective {objective}");
        let result = run(&folder, &command).json();
        assert!(moved(&result) == 0 && result["changes"]["unchanged"] == 183, "{objective}");
        assert!(result["changes"]["stability"]["makespan_cost"].is_number());
    }
}

#[test]
fn a_rush_order_moves_at_most_a_quarter_with_most_seeds() {
    let folder = week();
    let mut counts = [0, 1, 2, 3, 4].map(|seed| {
        let result =
            run(&folder, &format!("plan metal-orders-rush.xlsx {METAL} --iterations 40000 --seed {seed}")).json();
        assert_eq!(result["objective"]["value"], 0);
        assert!(result["changes"]["stability"]["moved_otherwise"].as_u64().unwrap() > moved(&result) as u64);
        moved(&result)
    });
    counts.sort_unstable();
    assert!(4 * counts[2] <= 183, "{counts:?} moved");
}

#[test]
fn moving_little_ranks_above_the_makespan_only_in_a_plan() {
    let folder = week();
    let calm = with_actuals(&folder, "Mon_10:30", "D,Cut,Mon_08:15,Mon_10:15").json();
    let solve =
        format!("{} --now Mon_10:30 --actuals actuals.csv --method search", REPLAN.replacen("plan", "solve", 1));
    let eager = run(&folder, &solve).json();
    let makespan = |result: &serde_json::Value| result["makespan"].as_u64().unwrap();
    assert!(moved(&calm) == 0 && moved(&eager) > 0);
    assert_eq!(calm["changes"]["stability"]["makespan_cost"], makespan(&calm) - makespan(&eager));
}

#[test]
fn frozen_work_stays_though_a_rush_order_is_late_for_it() {
    let folder = week();
    edit(&folder, "orders.csv", "C,steel,", "Rush,steel,Mon_12:30,60,\nC,steel,");
    let free = run(&folder, &format!("{REPLAN} --now Mon_11:00")).json();
    assert_eq!(told(&free, "Rush", "Cut"), "Saw Mon_11:30 Mon_12:30");
    let frozen = run(&folder, &format!("{REPLAN} --now Mon_11:00 --freeze 2h")).json();
    assert_eq!(told(&frozen, "C", "Cut"), "Saw Mon_11:30 Mon_13:30");
    let [with, without] = [&frozen, &free].map(|result| result["objective"]["value"].as_u64().unwrap());
    assert_eq!(frozen["changes"]["stability"]["objective_cost"], with - without);
    assert!(with > without && frozen["operations"][0]["pinned"].is_null());
}

#[test]
fn frozen_work_that_an_overrun_delays_keeps_its_turn() {
    let folder = week();
    edit(&folder, "orders.csv", "C,steel,", "Rush,steel,Mon_12:40,60,\nC,steel,");
    folder.write("late.csv", "job,stage,start,remaining\nD,Cut,135,25\n");
    let result = run(&folder, &format!("{REPLAN} --now Mon_11:00 --freeze 2h --actuals late.csv")).json();
    assert_eq!(told(&result, "C", "Cut"), "Saw Mon_11:40 Mon_13:40");
    super::assert_noted(&result, &["Frozen", "\"C\" at \"Cut\""]);
}
