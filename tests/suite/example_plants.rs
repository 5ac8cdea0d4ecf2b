//! The example plants that mix the rules of the line, through every command.

use crate::support::{Folder, project_file};
use serde_json::Value;

const SHORT: [&str; 4] = ["--iterations", "500", "--threads", "1"];

fn assert_every_command_takes(plant: &str, keys: &[&str]) {
    let shop = project_file(&format!("instances/{plant}.yaml"));
    let folder = Folder::new();
    let json_of = |args: &[&str], more: &[&str]| folder.run(&[args, more, &["--format", "json"]].concat()).json();

    let plan = json_of(&["solve", &shop, "--method", "search", "-o", "plan.xlsx"], &SHORT);
    let value = &plan["objective"]["value"];
    let operations = plan["operations"].as_array().unwrap();
    for key in keys {
        assert!(operations.iter().any(|operation| operation.get(key).is_some()), "no operation has {key}");
    }

    folder.run(&["convert", &shop, "-o", "converted.yaml"]).output();
    for shop in [shop.as_str(), "converted.yaml"] {
        assert_eq!(&json_of(&["check", shop, "plan.xlsx"], &[])["objective"]["value"], value);
    }

    let explanation = json_of(&["explain", &shop, "plan.xlsx"], &SHORT);
    assert_eq!(explanation["makespan"], plan["makespan"]);

    let gaps = json_of(&["gap", &shop, "--methods", "search", "--time-limit", "1"], &SHORT);
    let number = |value: &Value| value.as_f64().unwrap();
    assert!(number(&gaps[0]["lower_bound"]) <= number(&gaps[0]["best"]));
    assert!(number(&gaps[0]["best"]) <= number(&gaps[0]["methods"][0]["value"]));
}

#[test]
fn the_bakery_is_solved_converted_checked_explained_and_measured() {
    assert_every_command_takes("bakery", &["leave", "batch", "pinned", "needs"]);
}

#[test]
fn the_press_shop_is_solved_converted_checked_explained_and_measured() {
    assert_every_command_takes("press-shop", &["leave", "pinned", "needs"]);
}
