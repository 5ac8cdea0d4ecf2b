//! The report and the chart in headless Chromium, which must be on the PATH: `cargo test --test browser`.

#[allow(dead_code)]
#[path = "../suite/support.rs"]
mod support;
mod wall;

use serde_json::{Value, json};
use std::process::Command;
use support::{Folder, project_file};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --enable-logging=stderr --window-size=1400,1000 --dump-dom";

/// The document once its scripts have run. Any message on the console fails the test.
fn open(folder: &Folder, file: &str) -> String {
    // Chromium does not start as root with its sandbox on.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let run = |program| {
        let mut browser = Command::new(program);
        browser.args(FLAGS.split_whitespace()).args(is_root.then_some("--no-sandbox"));
        browser.arg(format!("--user-data-dir={}", folder.path("profile").display()));
        browser.arg(format!("file://{}", folder.path(file).display())).output().ok()
    };
    let output = ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(run).expect("install chromium");
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !log.contains(":CONSOLE"), "{log}");
    String::from_utf8(output.stdout).unwrap()
}

/// The result of solving `shop`, and what the probe sees in its report.
fn probe(folder: &Folder, shop: &str, method: &str) -> (Value, Value) {
    let result = folder.run(&["solve", shop, "--method", method, "--format", "json", "-o", "report.html"]).json();
    (result, seen_by(folder, include_str!("probe.js")))
}

/// What `script` sees in the folder's `report.html`.
fn seen_by(folder: &Folder, script: &str) -> Value {
    let script = format!("<script>{script}</script><title>");
    folder.write("probed.html", folder.read("report.html").replacen("<title>", &script, 1));
    let page = open(folder, "probed.html");
    let seen = page.split("<output id=\"seen\">").nth(1).and_then(|rest| rest.split("</output>").next());
    let seen: Value = serde_json::from_str(seen.expect("the probe ran")).unwrap();
    assert_eq!([&seen["errors"], &seen["requests"], &seen["injected"]], [&json!([]), &json!(0), &json!(0)]);
    seen
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The shapes' edges, as times on an axis from `from` until `until`.
fn times(shapes: &[Value], from: f64, until: f64) -> Vec<f64> {
    let edges = shapes.iter().flat_map(|shape| [&shape["from"], &shape["until"]]);
    edges.map(|share| from + share.as_f64().unwrap() * (until - from)).collect()
}

#[track_caller]
fn assert_near(drawn: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(drawn.len(), expected.len());
    for (drawn, expected) in drawn.iter().zip(expected) {
        assert!((drawn - expected).abs() < tolerance, "{drawn} is drawn for {expected}");
    }
}

#[test]
fn a_plant_is_drawn_to_scale_and_answers_the_pointer() {
    let (_, seen) = probe(&Folder::new(), &project_file("tests/cases/results/paint.yaml"), "spt");
    let drawn = |kind: &str| times(list(&seen[kind]), 0.0, 22.0);
    let bright = |state: &str| {
        let bars: Vec<_> = list(&seen[state]).iter().filter(|bar| bar["dim"] == false).cloned().collect();
        times(&bars, 0.0, 22.0)
    };
    assert_near(&drawn("bar"), &[0., 2., 2., 5., 3., 7., 14., 18., 7., 8., 8., 8.5, 18., 19., 20., 22.], 0.02);
    assert_near(&drawn("changeover"), &[7., 9.], 0.02);
    assert_near(&drawn("off"), &[12., 14., 19., 20.], 0.02);
    assert_near(&drawn("overdue"), &[20., 22.], 0.02);
    assert_near(&drawn("critical"), &[0., 2., 3., 7., 14., 18., 18., 19., 20., 22.], 0.02);
    assert_near(&bright("onlyCritical"), &drawn("critical"), 0.02);
    assert_eq!(seen["late"], json!(["B"]));
    assert!(list(&seen["axis"]).contains(&json!("Tue 5 Jan")));

    assert_eq!(seen["tipBefore"], false);
    let tip = "A\nfamily red\nstage paint, machine Booth\nfrom Mon 4 Jan 2027, 09:00\nuntil Mon 4 Jan 2027, 13:00\n4 h of work";
    assert!(seen["tip"].as_str().unwrap().starts_with(tip), "{}", seen["tip"]);
    assert_near(&bright("clicked"), &[0., 2., 3., 7., 7., 8.], 0.02);
    assert_near(&bright("found"), &[2., 5., 14., 18., 18., 19., 20., 22.], 0.02);

    assert_near(&times(list(&seen["zoomed"]), 5.5, 16.5), &[5.5, 7., 14., 16.5, 7., 8., 8., 8.5], 0.02);
    assert_eq!(seen["restored"], seen["bar"]);
}

#[test]
fn names_show_as_typed() {
    let (folder, shop) = (Folder::new(), project_file("tests/cases/results/names.yaml"));
    let (result, seen) = probe(&folder, &shop, "agents");
    assert_eq!(seen["heading"], "<i>R&D</i>");
    assert!(list(&seen["labels"]).contains(&json!("</script><b>")));
    assert!(seen["tip"].as_str().unwrap().starts_with("</script><b>\n"));
    assert!(seen["rounds"][0].as_str().unwrap().contains("</script><b> enters first"));
    assert_eq!(json!(list(&seen["rounds"]).len()), result["stats"]["rounds"]);

    folder.run(&["solve", &shop, "--method", "spt", "-o", "chart.svg"]).output();
    let picture = open(&folder, "chart.svg");
    assert!(picture.starts_with("<svg") && !picture.contains("parsererror"), "{picture}");
}

#[test]
fn ten_thousand_operations_are_all_in_their_places() {
    let folder = Folder::new();
    folder.run(&["generate", "--jobs", "1000", "--stages", "10", "--machines", "3", "-o", "shop.yaml"]).output();
    let (result, seen) = probe(&folder, "shop.yaml", "lpt");
    let mut operations = list(&result["operations"]).to_vec();
    let place = |op: &Value| {
        op["machine"].as_str().unwrap()[1..].split('-').map(|number| number.parse().unwrap()).collect::<Vec<u32>>()
    };
    operations.sort_by_cached_key(|op| (place(op), op["start"].as_u64()));
    let expected: Vec<_> =
        operations.iter().flat_map(|op| ["start", "end"].map(|key| op[key].as_f64().unwrap())).collect();
    let makespan = result["makespan"].as_f64().unwrap();
    assert_eq!(expected.len(), 2 * 10_000);
    assert_near(&times(list(&seen["bar"]), 0.0, makespan), &expected, makespan / 2000.0);
    assert_eq!(list(&seen["clicked"]).iter().filter(|bar| bar["dim"] == false).count(), 10);
}

#[test]
fn blocking_batches_pins_and_pools_are_drawn() {
    let (_, seen) = probe(&Folder::new(), &project_file("tests/cases/results/rules.yaml"), "exact");
    let drawn = |kind: &str| times(list(&seen[kind]), 0.0, 8.0);
    assert_near(&drawn("bar"), &[0., 1., 1., 3., 3., 8., 3., 8.], 0.02);
    assert_near(&drawn("blocked"), &[1., 3.], 0.02);
    assert_near(&drawn("batch"), &[3., 8.], 0.02);
    assert_near(&drawn("pin"), &[0., 0.], 0.05);
    assert_eq!(seen["units"], json!(["37%", "74%"]));
    assert!(list(&seen["labels"]).contains(&json!("A+B")));
    let tip = seen["tip"].as_str().unwrap();
    assert!(tip.contains("in a batch with") && tip.contains("must finish by 8"), "{tip}");
}
