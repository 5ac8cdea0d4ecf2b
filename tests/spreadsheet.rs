//! Our workbook and CSV in LibreOffice, whose `soffice` must be on the PATH: `cargo test --test spreadsheet`.

#[allow(dead_code)]
#[path = "suite/support.rs"]
mod support;

use std::process::Command;
use support::{Folder, project_file};

/// Commas, UTF-8, cells as they are shown, and one file for each sheet.
const EVERY_SHEET: &str = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1";

/// Solves a case to `file`, which LibreOffice then opens and saves in the folder `saved`.
fn through_libreoffice(case: &str, file: &str, filters: &[&str]) -> (Folder, String) {
    let (folder, shop) = (Folder::new(), project_file(&format!("tests/cases/results/{case}")));
    folder.run(&["solve", &shop, "--method", "spt", "-o", file]).output();
    save_again(&folder, file, filters);
    (folder, shop)
}

fn save_again(folder: &Folder, file: &str, filters: &[&str]) {
    let mut office = Command::new("soffice");
    office
        .current_dir(folder.path(""))
        .arg(format!("-env:UserInstallation=file://{}", folder.path("profile").display()));
    let output = office
        .arg("--headless")
        .args(filters)
        .args(["--outdir", "saved", file])
        .output()
        .expect("install LibreOffice Calc");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn it_shows_every_sheet_with_numbers_and_dates() {
    let (folder, _) = through_libreoffice("paint.yaml", "plan.xlsx", &["--convert-to", EVERY_SHEET]);
    assert_eq!(std::fs::read_dir(folder.path("saved")).unwrap().count(), 6);
    for (sheet, row) in [
        ("Summary", "paint,1,8,2,50.00%"),
        ("Jobs", "B,blue,1,1,2027-01-04 07:00,2027-01-04 08:00,2027-01-05 04:00,2027-01-05 02:00,2,21"),
        ("Schedule", "C,dry,Oven,8,8.5,2027-01-04 14:00,2027-01-04 14:30"),
        ("Booth (paint)", "Booth,B,blue,dry,1,2,2027-01-04 20:00,2027-01-05 00:00,4"),
    ] {
        let shown = folder.read(&format!("saved/plan-{sheet}.csv"));
        assert!(shown.contains(row), "{row} is not in {shown}");
    }
}

#[test]
fn awkward_names_survive_a_workbook_that_it_saves_again() {
    let (folder, shop) = through_libreoffice("names.yaml", "plan.xlsx", &["--convert-to", "xlsx"]);
    folder.run(&["check", &shop, "saved/plan.xlsx"]).output();
}

#[test]
fn it_takes_no_name_in_our_csv_for_a_formula() {
    let (folder, _) =
        through_libreoffice("names.yaml", "plan.csv", &["--infilter=CSV:44,34,76", "--convert-to", "fods"]);
    let saved = folder.read("saved/plan.fods");
    assert!(saved.contains("=1+1") && !saved.contains("table:formula"));
}

#[test]
fn facts_and_breakdowns_survive_a_workbook_that_it_saves_again() {
    let folder = Folder::new();
    let [orders, plant, plan] =
        ["orders.csv", "plant.yaml", "plan.csv"].map(|it| project_file(&format!("tests/cases/week/{it}")));
    folder.write("actuals.csv", "job,stage,start,remaining\nD,Cut,135,15\n");
    let replan = |from: &str, more: &[&str]| {
        let command = ["plan", &orders, "--shop", &plant, "--from", from, "--now", "340", "--format", "json"];
        folder.run(&[&command, more].concat()).json()
    };
    let first = replan(&plan, &["--actuals", "actuals.csv", "--down", "Ada=300..400", "-o", "plan.xlsx"]);
    for form in ["xlsx", "ods"] {
        save_again(&folder, "plan.xlsx", &["--convert-to", form]);
        let second = replan(&format!("saved/plan.{form}"), &[]);
        assert_eq!([&second["operations"], &second["breakdowns"]], [&first["operations"], &first["breakdowns"]]);
    }
}
