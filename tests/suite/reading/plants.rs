//! A whole plant in a workbook.

use super::convert::EVERY_FEATURE;
use super::workbooks::saved;
use super::{jobs, read, read_with, refused, warned};
use crate::support::{Folder, project_file};
use crate::tiny;
use flowshop::Shop;
use flowshop::input::ReadOptions;
use proptest::prelude::*;

#[track_caller]
fn comes_back(shop: &Shop) {
    let yaml = shop.to_yaml();
    let again = read("other name.xlsx", shop.to_workbook().unwrap()).unwrap_or_else(|error| panic!("{error}\n{yaml}"));
    assert_eq!(again.to_yaml(), yaml);
}

#[test]
fn every_shop_of_the_project_comes_back_from_a_workbook() {
    let folders = ["instances", "tests/cases", "tests/cases/plain", "tests/cases/real", "tests/cases/rules"];
    let files = folders.into_iter().flat_map(|folder| std::fs::read_dir(project_file(folder)).into_iter().flatten());
    let paths = files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "yaml"));
    // Some cases are mistakes.
    let shops: Vec<Shop> = paths.filter_map(|path| Shop::read(path).ok()).collect();
    assert!(shops.len() > 20);
    shops.iter().chain([&Shop::template(), &Shop::from_yaml(EVERY_FEATURE).unwrap()]).for_each(comes_back);
}

#[test]
fn random_shops_come_back() {
    tiny::for_each(40, tiny::shops(true, 12), |tiny| comes_back(&tiny.shop()));
}

#[test]
fn values_that_a_table_could_misread_come_back() {
    for yaml in [
        "stages: [{machines: 1}]\njobs: [{times: [1], due: 20270108, size: 2}, {times: [2], due: 20270109}]",
        "stages: [{machines: 1}]\njobs: [{times: [999999999.999], weight: 0.000001, due: -0.001, finish_by: 1e12}]",
        "unit: min\nstart: 2027-01-04\ndue_time: \"17:00\"\nstages: [{machines: 1, down: [[0, 1440]]}]\n\
         jobs: [{times: [1], due: 1440, release: 1440}, {times: [1], due: 2027-01-05}, {times: [1], due: 0.001}]",
        "unit: d\nstart: 1899-12-31\nholidays: [1900-01-01]\nstages: [{machines: 1}]\njobs: [{times: [1], due: 9}]",
        "unit: h\nstart: 2027-01-04\nstages: [{machines: [{shifts: {}, changeover: {}}, B], changeover: {a: {}}}]",
        "stages: [{name: a, machines: 1, changeover: {steel: {alu: 1}}}, {name: A, machines: 1}]\n\
         jobs: [{times: [1, 2], family: Steel, setup: {A: 3}}, {times: [0, 1], family: alu, setup: {a: 1}}]",
        "stages: [{machines: 1}, {machines: 1}]\n\
         jobs: [{times: [1, 1]}, {times: [2, 2]}, {times: [3, 3]}, {name: Total, times: [6, 6]}]",
    ] {
        comes_back(&Shop::from_yaml(yaml).unwrap());
    }
}

#[test]
fn any_name_comes_back_in_any_place() {
    let name = || {
        prop_oneof![
            "[ -~]{1,5}",
            "(?s).{1,3}",
            r#"[-,;|'"=_x0 \t\n\r\\aA1\u{85}\u{FEFF}\u{0}]{1,5}"#,
            "(job|due|Due|Total|Machines|units|size|time|customer|part|price|NA|7|007|M1|J1|_x000D_|2027-01-04)",
            r"(a|A|cut)( setup| time| machine| \(2\)| \[h\]| \(detail\)|_minutes|)",
        ]
        .prop_filter("blank", |name| !name.trim().is_empty())
    };
    let distinct = (name(), name()).prop_filter("the same", |(one, other)| one != other);
    tiny::for_each(150, distinct, |(one, other)| {
        let spelt = |name: &str| name.chars().map(|c| format!("\\U{:08X}", u32::from(c))).collect::<String>();
        let yaml = "name: A\npools: [A, B]\nstages:\n\
            - {name: A, machines: [{name: A, family: B}, B], needs: [B], changeover: {A: {B: 1}}}\n\
            - {name: B, machines: [A, {name: B, down: [[1, 2]]}]}\njobs:\n\
            - {name: A, times: [1, {B: 2}], family: B, setup: [3, 4], details: {A: B, B: A}}\n\
            - {name: B, times: [5, 6], after: [A], family: A, needs: {B: [A]}, pin: {A: {machine: B}}}\n\
            - {name: last job, times: [7, 8], after: [A, B]}";
        let named = yaml.chars().map(|c| match c {
            'A' => format!("\"{}\"", spelt(&one)),
            'B' => format!("\"{}\"", spelt(&other)),
            _ => c.to_string(),
        });
        comes_back(&Shop::from_yaml(&named.collect::<String>()).unwrap());
    });
}

const SETTINGS: (&str, &str) = ("Settings", "setting,value\nunit,min\nstart,2027-01-04 06:00");
const STAGES: (&str, &str) = ("Stages", "stage,machines\ncut,1\nweld,2");
const ORDERS: (&str, &str) = ("Orders", "job,cut,weld\nA,1,2");

#[test]
fn a_workbook_that_a_planner_made_is_the_shop_file_that_says_the_same() {
    let workbook = saved(&[
        ("Week 1", "Order no,Customer,Qty,Family,Due date,Saw,Press\n17,Acme,10,Nuts,Fri 8 Jan,2,1h"),
        ("machines", "Our machines\n\nWork center,Name,Speed,Note\nSaw,Old,0.5,leaks\nSaw,New\nPress,P1"),
        ("SHIFTS", "Machine,Days,Start,End\n,Mon-Fri,6,14\nold,Saturday,22:00,6:00"),
        ("Holidays", "Date,Reason\n6.1.2027,Epiphany"),
        ("Downtime", "Machine,From,To\nP1,2027-01-05 12:00,2027-01-05\nNew,2027-01-11,2027-01-12"),
        ("Changeovers", "Stage,From / to,nuts,plain\nSaw,nuts,,1h\nSaw,plain,5,"),
        ("Pools", "Name,Count\nsetters,2"),
        ("Needs", "Stage,Pool\nPress,Setters"),
        ("Settings", "Setting,Value\nUnit,minutes\nStart,4 Jan 2027 6:00\ndue_time,17:00\nObjective,tardy-jobs"),
        ("Stages", "Name,Resumable,Transport [h]\nSaw,no,0.5\nPress,Yes"),
    ]);
    let yaml = r#"
        name: hall
        unit: min
        start: 2027-01-04 06:00
        due_time: "17:00"
        objective: tardy-jobs
        shifts: {mon-fri: ["06:00-14:00"]}
        holidays: [2027-01-06]
        pools: [{name: setters, size: 2}]
        stages:
          - name: Saw
            transport: 30
            changeover: {nuts: {plain: 60}, plain: {nuts: 5}}
            machines:
              - {name: Old, speed: 0.5, shifts: {sat: ["22:00-06:00"]}}
              - {name: New, holidays: [[2027-01-11, 2027-01-12]]}
          - name: Press
            resumable: true
            needs: {setters: 1}
            machines: [{name: P1, down: [["2027-01-05 12:00", "2027-01-06 00:00"]]}]
        jobs: [{name: 17, times: [2, 60], quantity: 10, family: nuts, due: 2027-01-08, details: {Customer: Acme}}]"#;
    let shop = read("hall.xlsx", workbook).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(shop.to_yaml(), Shop::from_yaml(yaml).unwrap().to_yaml());
    assert!(shop.warnings().is_empty(), "{:?}", shop.warnings());
}

#[test]
fn the_machines_alone_may_give_the_stages() {
    for machines in ["stage,machine\ncut,cut-1\nweld,weld-1\nweld,weld-2", "stage,count\ncut,1\nweld,2"] {
        let of = |sheet| read("s.xlsx", saved(&[ORDERS, sheet])).unwrap().to_yaml();
        assert_eq!(of(("Machines", machines)), of(STAGES));
    }
}

#[test]
fn the_orders_of_a_plant_may_have_any_layout() {
    let expected = ["{name: A, times: [1, 2]}"];
    assert_eq!(jobs(read("s.xlsx", saved(&[STAGES, ("Orders", "job,stage,time\nA,cut,1\nA,weld,2")]))), expected);
    let by_product =
        [STAGES, ("Orders", "job,cut,weld,part\nA,,,lid"), ("Routing", "part,stage,time\nlid,cut,1\nlid,weld,2")];
    assert_eq!(jobs(read("s.xlsx", saved(&by_product))), ["{name: A, times: [1, 2], details: {part: lid}}"]);
    let weeks = saved(&[SETTINGS, STAGES, ("Week 1", "job,cut,weld\nB,5,5"), ("Week 2", ORDERS.1)]);
    refused(read("s.xlsx", &weeks), &["Week 1, Week 2", "--sheet"]);
    assert_eq!(jobs(read_with("s.xlsx", &weeks, ReadOptions::new().sheet("Week 2"))), expected);
}

#[test]
fn a_mistake_names_its_sheet_and_cell() {
    for (sheet, words) in [
        (("Machines", "stage,machine\nwled,Ada"), &["Machines!A2", "did you mean \"weld\""][..]),
        (("Machines", "stage,machine\nweld,Ada"), &["Stages!A3", "2 machines", "lists 1"]),
        (("Machines", "stage,machine,sped\ncut,Ada,2"), &["Machines!C1", "did you mean \"speed\""]),
        (("Machines", "stage,machine,efficiency\ncut,Ada,0.8"), &["Machines!C1", "no use"]),
        (("Machines", "stage,machine\ncut,Ada,2"), &["Machines!C2", "no heading"]),
        (("Shifts", "days,from,until\nmon-fry,6,14"), &["Shifts!A2", "unknown day"]),
        (("Shifts", "days,from,until\nmon,6,"), &["Shifts!A2", "no \"until\""]),
        (("Shifts", "mon,6,14"), &["Shifts!A1", "no header"]),
        (("Time off", "from,until\n2027-01-08,2027-01-07"), &["Time off!A2", "ends before"]),
        (("Time off", "from,until\n46392,46393"), &["Time off!A2", "lost its format"]),
        (("Time off", "from,machine\n2027-01-08,weld-3"), &["Time off!B2", "unknown machine"]),
        (("Changeovers", "stage,from,to,time\ncut,a,b,1\ncut,a,b,2"), &["Changeovers!A3", "twice"]),
        (("Needs", "stage,pool\ncut,welders"), &["Needs!B2", "unknown pool"]),
        (("Pins", "job,stage,start\nB,cut,5"), &["Pins!A2", "unknown job"]),
        (("Machine times", "job,machine,time\nA,weld-1,5"), &["Machine times!A2", "among the orders too"]),
    ] {
        refused(read("s.xlsx", saved(&[SETTINGS, STAGES, ORDERS, sheet])), words);
    }
    for (settings, words) in [
        ("objectiv,makespan", &["Settings!A2", "did you mean \"objective\""][..]),
        ("colour,red\nformat,2", &["Settings!B3", "later format"]),
        ("start,2027-01-04", &["Settings!A2", "no `unit`"]),
    ] {
        refused(read("s.xlsx", saved(&[("Settings", &format!("setting,value\n{settings}")), STAGES, ORDERS])), words);
    }
    refused(read("s.xlsx", saved(&[STAGES, ("Orders", "job,cut,weld\nA,1,x")])), &["Orders!C2", "\"x\""]);
}

#[test]
fn what_is_not_read_gets_a_warning() {
    let with = |sheet| read("s.xlsx", saved(&[STAGES, ORDERS, sheet]));
    warned(with(("Shfits", "days,from,until\nmon,6,14")), &["not read: Shfits", "Shifts"]).unwrap();
    warned(with(("Machines", "stage,machine,maker\ncut,Ada,Trumpf")), &["Machines", "maker"]).unwrap();
}

#[test]
fn the_limits_hold() {
    let rows = |header: &str, count: usize, row: fn(usize) -> String| {
        (0..count).map(row).fold(header.to_owned(), |rows, row| rows + "\n" + &row)
    };
    let stages = rows("stage,machines", 201, |number| format!("s{number},1"));
    refused(read("s.xlsx", saved(&[("Stages", &stages)])), &["200 stages"]);
    let machines = rows("stage,machine", 1001, |number| format!("cut,m{number}"));
    refused(read("s.xlsx", saved(&[ORDERS, ("Machines", &machines)])), &["1,000 machines"]);
    let time_off = ("Time off", "from,until\n2027-01-01,9999-01-01");
    refused(read("s.xlsx", saved(&[SETTINGS, STAGES, time_off])), &["1,000,000 days off"]);
    let long = Shop::from_yaml(&format!("stages: [{{name: {}, machines: 1}}]", "a".repeat(40_000))).unwrap();
    assert!(long.to_workbook().unwrap_err().to_string().contains("cannot hold"));
}

#[test]
fn the_template_is_a_plant_to_plan_and_is_never_overwritten() {
    let folder = Folder::new();
    folder.run(&["template", "-o", "plant.xlsx"]).output();
    folder.run(&["template", "-o", "plant.xlsx"]).fails(2, &["exists already"]);
    let solve = folder.run(&["solve", "plant.xlsx", "--method", "neh", "-o", "plan.csv"]);
    assert!(solve.status == 0 && !solve.stderr.contains("warning"), "{}", solve.stderr);
    folder.run(&["check", "plant.xlsx", "plan.csv"]).output();
    folder.run(&["convert", "plant.xlsx", "-o", "plant.yaml"]).output();
    folder.run(&["convert", "plant.yaml", "-o", "again.xlsx"]).output();
    assert_eq!(folder.run(&["convert", "again.xlsx"]).output(), folder.read("plant.yaml"));
    folder.write("week.csv", "order,cut,weld,paint\nA,1,2,3\n");
    let week = folder.run(&["convert", "week.csv", "--shop", "plant.xlsx", "--start", "2027-01-11 06:00"]).output();
    assert!(week.contains("start: 2027-01-11 06:00") && week.ends_with("jobs:\n  - {name: A, times: [1, 2, 3]}\n"));
}
