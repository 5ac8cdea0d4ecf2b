//! Seeded damage to ordinary files: a reader answers with a shop or a clear error, and never panics.
//!
//! `fuzz/` asks the same of far more files. `MUTATIONS=100000` makes this run longer.

use super::workbooks::{edited, saved};
use crate::support::project_file;
use crate::tiny::for_each;
use flowshop::input::{Layout, ReadOptions, read_shop_from};
use flowshop::{Shop, Unit};
use proptest::prelude::*;
use proptest::sample::Index;

const WORDS: [&str; 32] = [
    "",
    "0",
    "-1",
    "1e30",
    "0.0001",
    "1:30",
    "24:00",
    "8.1",
    "20270108",
    "9999-12-31",
    "Fri",
    "-",
    "\"",
    "\"x\"",
    "\n",
    ",",
    " ",
    "é",
    "订单",
    "Total",
    "Machines",
    "job",
    "stage",
    "machine",
    "time",
    "due",
    "after",
    "setup",
    "part",
    "cut (2)",
    "[h]",
    " (detail)",
];

/// A place, how to change it, and another place or a word to change it with.
type Edit = (Index, u8, Index);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((any::<Index>(), 0..4_u8, any::<Index>()), 1..5)
}

fn cases(usual: u32) -> u32 {
    std::env::var("MUTATIONS").map_or(usual, |count| count.parse().unwrap())
}

/// Replaces, copies, removes or adds whole cells.
fn mutated(text: &str, edits: &[Edit]) -> String {
    let is_separator = |c| matches!(c, ',' | ';' | ' ' | '\n');
    let mut cells: Vec<String> = text.split_inclusive(is_separator).map(str::to_owned).collect();
    for (place, how, other) in edits {
        let at = place.index(cells.len());
        let separator = cells[at][cells[at].trim_end_matches(is_separator).len()..].to_owned();
        cells[at] = match how {
            0 => format!("{}{separator}", other.get(&WORDS)),
            1 => format!("{}{separator}", other.get(&cells).trim_end_matches(is_separator)),
            2 => String::new(),
            _ => format!("{}{}", other.get(&WORDS), cells[at]),
        };
    }
    cells.concat()
}

fn answers(name: &str, bytes: &[u8], options: &ReadOptions) {
    match read_shop_from(bytes, name, options) {
        Ok(shop) => {
            let written = shop.to_yaml();
            assert_eq!(
                Shop::from_yaml(&written).unwrap_or_else(|error| panic!("{error}\n{written}")).to_yaml(),
                written
            );
        }
        Err(error) => assert!(error.place().is_some() && error.help().is_some(), "{error}"),
    }
}

fn case_files(extension: &str) -> Vec<Vec<u8>> {
    let files = std::fs::read_dir(project_file("tests/cases/tables")).unwrap().map(|file| file.unwrap().path());
    let mut paths: Vec<_> = files.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    paths.into_iter().map(|path| std::fs::read(path).unwrap()).collect()
}

fn table_options() -> Vec<ReadOptions> {
    let two_stages = || ReadOptions::new().machines([1, 1]);
    vec![
        ReadOptions::new(),
        two_stages(),
        two_stages().unit(Unit::Minutes).start("2027-01-04 06:00"),
        two_stages().layout(Layout::ByStage),
        two_stages().layout(Layout::ByOperation).stages(["saw", "drill"]),
        two_stages().routing(project_file("tests/cases/tables/routing.csv")),
        ReadOptions::new().shop(Shop::read(project_file("tests/cases/tables/plant.yaml")).unwrap()),
    ]
}

#[test]
fn tables() {
    let files = case_files("csv");
    let options = table_options();
    for_each(cases(1000), (any::<Index>(), any::<Index>(), edits()), |(file, choice, edits)| {
        answers(
            "s.csv",
            mutated(str::from_utf8(&files[file.index(files.len())]).unwrap(), &edits).as_bytes(),
            choice.get(&options),
        );
    });
}

#[test]
fn benchmarks() {
    let files = case_files("txt");
    for_each(cases(1000), (any::<Index>(), edits()), |(file, edits)| {
        answers(
            "s.txt",
            mutated(str::from_utf8(&files[file.index(files.len())]).unwrap(), &edits).as_bytes(),
            &ReadOptions::new(),
        );
    });
}

#[test]
fn plants() {
    let plant = std::fs::read_to_string(project_file("tests/cases/tables/plant.sheets")).unwrap();
    let workbook = |text: &str| {
        let names = plant.split("\n\n").map(|sheet| sheet.lines().next().unwrap());
        let rows = text.split("\n\n").map(|sheet| sheet.split_once('\n').map_or("", |sheet| sheet.1));
        saved(&names.zip(rows).collect::<Vec<_>>())
    };
    assert_eq!(super::jobs(super::read("s.xlsx", workbook(&plant))).len(), 2);
    for_each(cases(100), edits(), |edits| answers("s.xlsx", &workbook(&mutated(&plant, &edits)), &ReadOptions::new()));
}

#[test]
fn the_markup_of_workbooks() {
    const NUMBERS: [&str; 6] = ["0", "2", "3", "16385", "4294967295", "-1"];
    let files = case_files("xlsx");
    let options = table_options();
    let ods = std::fs::read_to_string(project_file("tests/cases/tables/orders.fods")).unwrap();
    for_each(cases(100), (any::<Index>(), any::<Index>(), edits()), |(file, choice, edits)| {
        let with_other_numbers = |mut xml: String| {
            for (place, _, number) in &edits {
                let digits: Vec<usize> = xml.match_indices(|c: char| c.is_ascii_digit()).map(|found| found.0).collect();
                let at = *place.get(&digits);
                xml.replace_range(at..=at, NUMBERS[number.index(NUMBERS.len())]);
            }
            xml
        };
        let in_sheets = |xml: String| if xml.contains("<sheetData>") { with_other_numbers(xml) } else { xml };
        answers("s.xlsx", &edited(&files[file.index(files.len())], in_sheets), choice.get(&options));
        answers("s.ods", &super::workbooks::as_ods(&with_other_numbers(ods.clone())), choice.get(&options));
    });
}

#[test]
fn the_bytes_of_an_old_workbook() {
    let file = &case_files("xls")[0];
    let options = table_options();
    for_each(cases(200), (any::<Index>(), edits()), |(choice, edits)| {
        let mut bytes = file.clone();
        edits.iter().for_each(|(place, _, byte)| *place.get_mut(&mut bytes) = byte.index(256) as u8);
        answers("s.xls", &bytes, choice.get(&options));
    });
}
