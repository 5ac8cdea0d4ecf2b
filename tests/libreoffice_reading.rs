//! Files that LibreOffice wrote are read correctly. Needs `soffice` (Debian: libreoffice-calc).

use flowshop::input::{ReadOptions, read_shop};
use flowshop::{Shop, Unit};
use std::path::Path;

/// As typed into a sheet. LibreOffice makes numbers, durations, dates and formulas of it.
const TYPED: &str = r#"Orders for week 3

,Job,Cut (2),Weld (1),Release,Due,Weight,After
,"007",1:30,2.5,2027-01-04 08:00,1/13/2027,0.5,
,Träger,26:00:00,=0.1+0.2,,2/3/2027 2:30 PM,,"007"

,1001,0:00:45,"",,,2,Träger
,Total,27:30:45,=SUM(D4:D7)
"#;

const JOBS: &str = r#"jobs:
  - {name: "007", times: [90, 2.5], release: "2027-01-04 08:00", due: "2027-01-13 00:00", weight: 0.5}
  - {name: Träger, times: [1560, 0.3], after: ["007"], due: "2027-02-03 14:30"}
  - {name: "1001", times: {Cut: 0.75}, after: [Träger], weight: 2}
"#;

#[test]
fn a_sheet_is_read_the_same_in_every_form_that_it_is_saved_in() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("orders.csv"), TYPED).unwrap();
    let save_as = |filter: &str, into: &str| {
        let status = std::process::Command::new("soffice")
            .current_dir(folder.path())
            .arg(format!("-env:UserInstallation=file://{}/profile", folder.path().display()))
            // Commas, UTF-8, American dates, quoted cells as text, special numbers detected, formulas evaluated.
            .args(["--headless", "--infilter=CSV:44,34,76,1,,1033,true,true,false,false,false,0,true"])
            .args(["--convert-to", filter, "--outdir", into, "orders.csv"])
            .status();
        assert!(status.expect("soffice is not installed").success());
    };
    let options = ReadOptions::new().unit(Unit::Minutes).start("2027-01-04 06:00").due_time("00:00");
    for (filter, file) in [
        ("xlsx", "workbook/orders.xlsx"),
        ("csv:Text - txt - csv (StarCalc):59,34,1", "semicolons-in-windows-1252/orders.csv"),
        ("csv:Text - txt - csv (StarCalc):9,34,65535", "tabs-in-utf-16/orders.csv"),
    ] {
        save_as(filter, Path::new(file).parent().unwrap().to_str().unwrap());
        let yaml = read_shop(&folder.path().join(file), &options).unwrap_or_else(|error| panic!("{error}")).to_yaml();
        assert!(yaml.ends_with(JOBS), "{file}: {yaml}");
    }
}

#[test]
fn a_plant_is_the_same_after_it_was_saved_in_any_form() {
    let folder = tempfile::tempdir().unwrap();
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let examples = std::fs::read_dir(project.join("instances")).unwrap().map(|file| file.unwrap().path());
    let others = ["tests/cases/every-key.yaml", "tests/cases/results/names.yaml"].map(|file| project.join(file));
    let files = examples.filter(|path| path.extension().is_some_and(|it| it == "yaml")).chain(others);
    let shops: Vec<Shop> = files.map(|path| Shop::read(path).unwrap()).chain([Shop::template()]).collect();
    for (number, shop) in shops.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{number}.xlsx")), shop.to_workbook().unwrap()).unwrap();
    }
    for form in ["xlsx", "xls", "ods"] {
        let status = std::process::Command::new("soffice")
            .current_dir(folder.path())
            .arg(format!("-env:UserInstallation=file://{}/profile", folder.path().display()))
            .args(["--headless", "--convert-to", form, "--outdir", "saved"])
            .args((0..shops.len()).map(|number| format!("{number}.xlsx")))
            .status();
        assert!(status.expect("soffice is not installed").success());
        for (number, shop) in shops.iter().enumerate() {
            let saved = Shop::read(folder.path().join(format!("saved/{number}.{form}")));
            assert_eq!(saved.unwrap_or_else(|error| panic!("{error}")).to_yaml(), shop.to_yaml(), "{form}");
        }
    }
}
