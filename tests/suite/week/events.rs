//! What happens on the floor, and what the next plan makes of it.

use super::{REPLAN, assert_noted, edit, operation, run, told, week, with_actuals};

const SAW_IS_DOWN: &str = "--now Mon_09:00 --down Saw=Mon_09:00..Mon_12:00";

#[test]
fn an_operation_that_a_breakdown_hits_starts_again() {
    let folder = week();
    let result = run(&folder, &format!("{REPLAN} {SAW_IS_DOWN}")).json();
    assert!(told(&result, "D", "Cut").starts_with("Saw Tue_"), "{result}");
    assert!(operation(&result, "D", "Cut")["fact"].is_null());
    assert_noted(&result, &["starting again", "\"D\""]);

    edit(&folder, "plant.yaml", "[Saw]", "[{name: Saw, down: [[Mon_09:00, Mon_12:00]]}]");
    let from_the_plant = run(&folder, &format!("{REPLAN} --now Mon_09:00")).json();
    assert_eq!(from_the_plant["operations"], result["operations"]);
}

#[test]
fn a_resumable_operation_goes_on_after_a_breakdown_which_the_plan_remembers() {
    let folder = week();
    edit(&folder, "plant.yaml", "changeover: 15", "changeover: 15, resumable: true");
    let result = run(&folder, &format!("{REPLAN} {SAW_IS_DOWN} -o new.csv -o new.json -o new.xlsx")).json();
    assert_eq!(told(&result, "D", "Cut"), "Saw Mon_08:15 Tue_06:15 running");
    for plan in ["new.csv", "new.json", "new.xlsx"] {
        run(&folder, &format!("check orders.csv {plan} --shop plant.yaml")).output();
        run(&folder, &format!("explain orders.csv {plan} --shop plant.yaml --iterations 200 --job D")).output();
        let again = REPLAN.replace("plan.csv", plan);
        let later = run(&folder, &format!("{again} --now Mon_10:00")).json();
        assert_eq!(told(&later, "D", "Cut"), "Saw Mon_08:15 Tue_06:15 running", "{plan}");
        let repaired = run(&folder, &format!("{again} --now Mon_10:00 --down saw=Mon_09:00..10:00")).json();
        assert_eq!(told(&repaired, "D", "Cut"), "Saw Mon_08:15 Mon_12:15 running", "{plan}");
    }
}

#[test]
fn an_overrun_holds_up_what_was_to_follow() {
    let folder = week();
    let result = with_actuals(&folder, "Mon_11:40", "D,Cut,Mon_08:15,,15").json();
    assert_eq!(told(&result, "D", "Cut"), "Saw Mon_08:15 Mon_11:55 running");
    for (job, stage, earliest) in [("D", "Weld", 355), ("C", "Cut", 370)] {
        let op = operation(&result, job, stage);
        assert!(op["fact"].is_null() && op["start"].as_u64().unwrap() >= earliest, "{op}");
    }
    assert_noted(&result, &["not started", "\"D\" at \"Weld\"", "\"C\" at \"Cut\""]);
    for plan in ["new.csv", "new.json", "new.xlsx"] {
        run(&folder, &format!("check orders.csv {plan} --shop plant.yaml")).output();
        let again = REPLAN.replace("plan.csv", plan);
        let later = |now: &str| told(&run(&folder, &format!("{again} --now {now}")).json(), "D", "Cut");
        assert_eq!(later("Mon_11:50"), "Saw Mon_08:15 Mon_11:55 running");
        assert_eq!(later("Mon_12:00"), "Saw Mon_08:15 Mon_11:55 done");
    }
}

#[test]
fn an_overrun_into_the_end_of_the_shift_pauses() {
    let result = with_actuals(&week(), "Mon_13:30", "D,Cut,Mon_08:15,,1h").json();
    assert_eq!(told(&result, "D", "Cut"), "Saw Mon_08:15 Tue_06:30 running");
    assert_noted(&result, &["end of the shift"]);
}

#[test]
fn an_early_end_frees_the_machine() {
    let folder = week();
    edit(&folder, "orders.csv", "C,steel,", "Rush,alu,Mon_11:00,30,\nC,steel,");
    let result = with_actuals(&folder, "Mon_10:30", "D,Cut,Mon_08:15,Mon_10:15").json();
    assert_eq!(told(&result, "D", "Cut"), "Saw Mon_08:15 Mon_10:15 done");
    assert_eq!(told(&result, "Rush", "Cut"), "Saw Mon_10:30 Mon_11:00");
}

#[test]
fn work_that_has_not_started_or_went_elsewhere_is_taken_as_reported() {
    let result = with_actuals(&week(), "Mon_09:30", "D,Cut,\nB,Weld,Mon_09:10,,,Ada").json();
    assert_eq!(told(&result, "B", "Weld"), "Ada Mon_09:10 Mon_11:10 running");
    assert!(operation(&result, "D", "Cut")["start"].as_u64().unwrap() >= 210);
}

#[test]
fn a_reported_stage_shows_that_the_one_before_is_done() {
    let result = with_actuals(&week(), "Mon_11:00", "D,Weld,Mon_10:45").json();
    assert_eq!(told(&result, "D", "Cut"), "Saw Mon_08:15 Mon_10:45 done");
    assert_noted(&result, &["Taken as done", "\"D\" at \"Cut\""]);
}

#[test]
fn an_order_that_has_left_the_book_is_done() {
    let folder = week();
    edit(&folder, "orders.csv", "B,alu,2027-01-04 13:00,60,120\n", "");
    let result = with_actuals(&folder, "Mon_10:00", "B,Weld,Mon_08:15,Mon_09:50").json();
    assert_noted(&result, &["\"B\"", "done"]);
    assert_eq!(result["operations"].as_array().unwrap().len(), 6);
    assert_noted(&run(&folder, &format!("{REPLAN} --now Mon_10:00")).json(), &["\"B\"", "done"]);
}

#[test]
fn only_facts_that_contradict_each_other_are_errors() {
    let folder = week();
    for (rows, words) in [
        ("D,Cut,Mon_08:15,Mon_08:00", &["2027-01-04 08:00", "before it starts"][..]),
        ("D,Cut,Mon_08:15,Mon_12:30", &["2027-01-04 12:30", "only 2027-01-04 12:00", "remaining"]),
        ("D,Cut,Mon_08:15,Mon_11:30\nC,Cut,Mon_11:20", &["actuals.csv:3", "\"Saw\"", "2027-01-04 11:30"]),
        ("D,Cut,Mon_08:15\nD,Weld,Mon_11:20", &["\"Weld\"", "still running"]),
        ("D,Cut,\nD,Weld,Mon_11:20", &["has not started"]),
        ("D,Cut,,Mon_11:00", &["no start"]),
        ("D,Cut,Mon_08:15,Mon_11:00,5", &["work remains"]),
        ("D,Cut,Mon_08:15\nD,Cut,Mon_08:20", &["twice"]),
        ("DD,Cut,Mon_08:15", &["actuals.csv:2", "did you mean \"D\""]),
        ("D,Cut,Mon_08:15,,,Ada", &["no machine \"Ada\""]),
        ("D,Cut,08:15", &["column C", "which day"]),
        ("D,Cut,2027-01-04", &["time of day"]),
    ] {
        with_actuals(&folder, "Mon_12:00", rows).fails(2, words);
    }
}

#[test]
fn a_time_of_day_alone_is_asked_about() {
    let folder = week();
    let at = |now: &str| folder.run(&[&REPLAN.split(' ').collect::<Vec<_>>()[..], &["--now", now]].concat());
    at("06:00").fails(2, &["--now", "2027-01-04 06:00", "\"6h\""]);
    at("8:00 AM").fails(2, &["2027-01-04 08:00", "\"8h\""]);
    assert_eq!(at("6h").json()["changes"]["now"], 360);
    run(&folder, &format!("{REPLAN} --now 6h --down Saw=09:00..12:00")).fails(2, &["--down", "which day"]);
    run(&folder, &format!("{REPLAN} --now 6h --down Saww=1..2")).fails(2, &["did you mean \"Saw\""]);
    run(&folder, &format!("{REPLAN} --now 6h --down Saw=2..1")).fails(2, &["cannot be down"]);
}

#[test]
fn a_second_replanning_puts_no_changeover_in_the_past() {
    let folder = week();
    run(&folder, "plan twice-before.yaml -o p.json").output();
    for (command, now) in [("plan", 100), ("plan", 101), ("solve", 102), ("solve", 129)] {
        let replan = format!("{command} twice-after.yaml --from p.json --now {now} -o p.json --format json");
        assert_eq!(operation(&run(&folder, &replan).json(), "B", "press")["start"], 130, "at {now}");
    }
}

#[test]
fn a_wait_that_the_facts_have_broken_is_named_and_the_others_are_kept() {
    let folder = week();
    let shop = "stages: [{name: mix, machines: 2, max_wait: 5}, {name: bake, machines: [Old, New]}]
jobs: [{name: A, times: {mix: 10, bake: {Old: 10}}}, {name: B, times: [10, 10]}]";
    folder.write("dough.yaml", shop);
    run(&folder, "plan dough.yaml -o p.csv").output();
    let result = run(&folder, "plan dough.yaml --from p.csv --now 9 --down Old=9..50 -o p.csv --format json").json();
    assert_eq!([&operation(&result, "A", "bake")["start"], &operation(&result, "B", "bake")["start"]], [50, 10]);
    assert_noted(&result, &["`max_wait` after: \"A\" at \"mix\"."]);
    run(&folder, "check dough.yaml p.csv").output();
}

#[test]
fn the_bottleneck_is_where_a_machine_gains_most() {
    let explain = "explain bakery.xlsx bakery-plan.csv --shop bakery-plant.yaml --iterations 10000 --threads 1";
    let result = run(&week(), &format!("{explain} --format json")).json();
    assert_eq!([&result["bottleneck"], &result["busiest"]], ["Shape", "Proof"], "{}", result["one_more_machine"]);
}

#[test]
fn with_nothing_late_a_gain_is_measured_in_the_makespan() {
    let text = run(&week(), "explain orders.csv plan.csv --shop plant.yaml --iterations 2000").output();
    assert!(text.starts_with("The bottleneck is stage \"Cut\"") && text.contains("min of makespan"), "{text}");
}

#[test]
fn a_machine_stays_set_up_for_a_lost_attempt_and_for_a_job_that_has_left() {
    let folder = week();
    let shop = |jobs: &str| format!("stages: [{{name: press, machines: [P], changeover: 30}}]\njobs: [{jobs}]");
    let [a, b, c] = [("A", "red", 0), ("B", "blue", 10), ("C", "red", 60)]
        .map(|(name, family, release)| format!("{{name: {name}, family: {family}, times: [10], release: {release}}}"));
    folder.write("ab.yaml", shop(&format!("{a}, {b}"))).write("ac.yaml", shop(&format!("{a}, {c}")));
    folder.write("abc.yaml", shop(&format!("{a}, {b}, {}", c.replace("release", "due: 0, weight: 9, release"))));
    for plan in ["p.csv", "p.json", "p.xlsx"] {
        let start_of_c = |shop: &str, flags: &str| {
            let result = run(&folder, &format!("plan {shop} --from {plan} {flags} -o {plan} --format json")).json();
            run(&folder, &format!("check {shop} {plan}")).output();
            operation(&result, "C", "press")["start"].clone()
        };
        // B runs from 40 to 50, and leaves the press set up for blue.
        run(&folder, &format!("plan ab.yaml -o {plan}")).output();
        assert_eq!([start_of_c("ac.yaml", "--now 60"), start_of_c("ac.yaml", "--now 61")], [90, 90], "{plan}");
        run(&folder, &format!("plan ab.yaml -o {plan}")).output();
        assert_eq!(start_of_c("abc.yaml", "--now 45 --down P=45..60"), 90, "{plan}");
        assert_eq!(start_of_c("abc.yaml", "--now 70"), 90, "{plan}");
    }
}
