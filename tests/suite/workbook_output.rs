//! The workbook, read back by another library than the one that writes it.

use crate::results::{case, written};
use calamine::{Data, Reader, Xlsx};
use flowshop::generate::Design;
use flowshop::output::Report;
use flowshop::{NewJob, Shop};
use std::io::Cursor;

fn workbook(shop: &Shop) -> Xlsx<Cursor<Vec<u8>>> {
    Xlsx::new(Cursor::new(written(shop, |report, out| report.write_xlsx(out)))).unwrap()
}

#[test]
fn numbers_and_dates_are_real_cells() {
    let mut book = workbook(&Shop::read(case("paint.yaml")).unwrap());
    assert_eq!(book.sheet_names(), ["Summary", "Jobs", "Schedule", "cut-1", "Booth (paint)", "Oven (dry)"]);
    let schedule = book.worksheet_range("Schedule").unwrap();
    assert_eq!(schedule[0][..5], ["job", "stage", "machine", "start", "end"].map(|title| Data::String(title.into())));
    assert_eq!(schedule[1][3..5], [Data::Float(0.0), Data::Float(2.0)]);
    // 4 January 2027 is day 46,391 of a workbook.
    assert!(matches!(schedule[1][5], Data::DateTime(date) if date.as_f64() == 46_391.25));
    let booth = book.worksheet_range("Booth (paint)").unwrap();
    assert_eq!([&booth[2][1], &booth[2][5]], [&Data::String("B".into()), &Data::Float(2.0)]);
    assert_eq!(book.worksheet_range("Summary").unwrap()[1][..2], [Data::String("makespan".into()), Data::Float(22.0)]);
    assert_eq!(book.worksheet_range("Jobs").unwrap()[2][8..], [Data::Float(2.0), Data::Float(21.0)]);
}

#[test]
fn no_name_becomes_a_formula_and_every_machine_gets_a_sheet() {
    let mut book = workbook(&Shop::read(case("names.yaml")).unwrap());
    let names = book.sheet_names();
    assert_eq!(names[3..6], ["+1 (=cut)", "a_b__c_ (=cut)", "History (=cut)"]);
    assert_eq!(names[6..], ["A machine with a name far too l", "A machine with a name far too 2"]);
    for name in names {
        assert!(book.worksheet_formula(&name).unwrap().used_cells().next().is_none());
    }
    assert_eq!(book.worksheet_range("Jobs").unwrap()[2][0], Data::String("=1+1".into()));
}

#[test]
fn machines_do_not_take_the_names_of_other_sheets() {
    let shop = Shop::from_yaml("stages: [{name: S, machines: [Schedule, SUMMARY, Sa, SA]}]\njobs: []").unwrap();
    assert_eq!(workbook(&shop).sheet_names()[3..], ["Schedule 2", "SUMMARY 2", "Sa", "SA 2"]);
}

#[test]
fn thousands_of_machines_share_one_sheet() {
    let mut book = workbook(&Design::new(700, &[1000, 1000]).shop(1).unwrap());
    assert_eq!(book.sheet_names(), ["Summary", "Jobs", "Schedule", "Work lists"]);
    assert_eq!(book.worksheet_range("Work lists").unwrap().height(), 1 + 1400);
}

#[test]
fn what_a_workbook_cannot_hold_is_refused_beforehand() {
    let tall = Design::new(8192, &[1; 128]).shop(1).unwrap();
    assert!(Report::check_workbook_size(&tall).unwrap_err().message().contains("1,048,575 rows"));
    let wordy = Shop::builder("").stage("saw", 1).job(NewJob::new("x".repeat(40_000), [1])).build().unwrap();
    assert!(Report::check_workbook_size(&wordy).unwrap_err().help().unwrap().contains(".csv"));
}

#[test]
fn machines_whose_names_differ_only_in_case_get_a_sheet_each() {
    let machines = ["Straße", "STRAẞE", "STRASSE", "ΟΔΟΣ", "οδος", "οδοσ", "İ", "i̇", "Ω", "ω", "ǅ", "ǆ", "ſ", "s"];
    let shop = Shop::from_yaml(&format!("stages: [{{name: a, machines: [{}]}}]\njobs: []", machines.join(", ")));
    let names = workbook(&shop.unwrap()).sheet_names();
    assert_eq!(names[3..6], ["Straße (a)", "STRAẞE (a) 2", "STRASSE (a) 3"]);
    assert_eq!(names.len(), 3 + machines.len());
}
