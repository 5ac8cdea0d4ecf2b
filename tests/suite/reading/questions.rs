//! What a table leaves open gets a message that names the option, and the option settles it.

use super::{jobs, read, read_with, refused, warned, with_clock};
use crate::support::Folder;
use flowshop::input::{DateOrder, DecimalMark, ReadOptions, Serials, Totals};

/// Asserts that `table` is refused with `words`, and that each answer gives its last job.
#[track_caller]
fn asks(table: &str, words: &[&str], answers: &[(&[&str], &str)]) {
    let folder = Folder::new();
    folder.write("s.csv", table);
    let convert = ["convert", "s.csv", "--unit", "min", "--start", "2027-01-04 06:00", "--due-time", "00:00"];
    folder.run(&convert).fails(2, words);
    for (flags, job) in answers {
        let yaml = folder.run(&[&convert, *flags].concat()).output();
        assert!(yaml.ends_with(&format!("  - {job}\n")), "{flags:?}: {yaml}");
    }
}

#[test]
fn the_order_of_a_date() {
    asks(
        "job,cut (1),due\nA,1,03/04/27\n",
        &["s.csv:2, column C", "3 April 2027 or 4 March 2027", "--date-order"],
        &[
            (&["--date-order", "dmy"], "{name: A, times: [1], due: \"2027-04-03 00:00\"}"),
            (&["--date-order", "mdy"], "{name: A, times: [1], due: \"2027-03-04 00:00\"}"),
            (&["--date-order", "ymd"], "{name: A, times: [1], due: \"2003-04-27 00:00\"}"),
        ],
    );
    let table = "job,cut (1),due\nA,1,03/04/2027\nB,1,04/13/2027\n";
    assert!(jobs(read_with("s.csv", table, with_clock()))[0].contains("2027-03-04"));
    refused(read_with("s.csv", format!("{table}C,1,13/04/2027\n"), with_clock()), &["ambiguous"]);
    refused(read_with("s.csv", table, with_clock().date_order(DateOrder::DayFirst)), &["s.csv:3", "read as dmy"]);
}

#[test]
fn the_decimal_mark() {
    let (small, large) = ("{name: A, times: [1.234]}", "{name: A, times: [1234]}");
    let (comma, point): (&[&str], &[&str]) = (&["--decimal", "comma"], &["--decimal", "point"]);
    asks("job,cut (1)\nA,\"1,234\"\n", &["\"1,234\" is ambiguous", "--decimal"], &[(comma, small), (point, large)]);
    asks("job;cut (1)\nA;1.234\n", &["\"1.234\" is ambiguous", "--decimal"], &[(comma, large), (point, small)]);
    assert_eq!(jobs(read("s.csv", "job,cut (1)\nA,1.234\n")), [small]);
    assert_eq!(jobs(read("s.csv", "job;cut (1)\nA;1,234\nB;0,125\n"))[0], small);
    let mixed = "job;cut (1)\nA;1,234\nB;2,5\nC;2.5\n";
    refused(read("s.csv", mixed), &["ambiguous"]);
    assert_eq!(jobs(read_with("s.csv", mixed, ReadOptions::new().decimal(DecimalMark::Point)))[0], large);
}

#[test]
fn the_numbers_of_machines() {
    asks(
        "job,cut,weld\nA,1,2\n",
        &["cut, weld", "--machines 1,1", "--shop"],
        &[(&["--machines", "2, 3"], "{name: A, times: [1, 2]}")],
    );
    let shop = read_with("s.csv", "job,cut (2)\nA,1\n", ReadOptions::new().machines([5])).unwrap();
    assert_eq!(shop.stages()[0].machine_count(), 5);
}

#[test]
fn a_column_that_may_be_a_stage() {
    asks(
        "job,cut (1),price,weld (1)\nA,1,99,2\n",
        &["\"price\" may or may not be a stage", "--ignore"],
        &[
            (&["--ignore", "PRICE"], "{name: A, times: [1, 2]}"),
            (&["--ignore", "C"], "{name: A, times: [1, 2]}"),
            (&["--stages", "weld,cut"], "{name: A, times: [2, 1]}"),
        ],
    );
    let table = "job,cut,price,weld\nA,1,99,2\n";
    refused(
        read_with("s.csv", table, ReadOptions::new().machines([1, 1])),
        &["2 counts", "cut, price, weld", "--stages"],
    );
    refused(read_with("s.csv", table, ReadOptions::new().ignore(["prise"])), &["did you mean \"price\""]);
}

#[test]
fn a_column_of_numbers_that_may_be_the_names() {
    asks(
        "ticket,cut (1)\n0042,1\n",
        &["\"ticket\"", "--names"],
        &[(&["--names", "ticket"], "{name: \"0042\", times: [1]}")],
    );
}

#[test]
fn a_row_that_may_be_the_totals() {
    asks(
        "job,cut (1)\nA,1\nB,2\nTotal,9\n",
        &["s.csv:4", "not the sum", "--totals"],
        &[(&["--totals", "skip"], "{name: B, times: [2]}"), (&["--totals", "job"], "{name: Total, times: [9]}")],
    );
    let table = "job,a (1),b (1)\nA,1,2\nB,1,2\nC,1,2\nYhteensä,3,6\n";
    assert_eq!(jobs(warned(read("s.csv", table), &["row 5", "--totals skip"])).len(), 4);
    assert_eq!(jobs(read_with("s.csv", table, ReadOptions::new().totals(Totals::Skip))).len(), 3);
}

#[test]
fn a_date_that_lost_its_format() {
    asks(
        "job,cut (1),due\nA,1,46392.333333\n",
        &["2027-01-05 08:00", "--serials"],
        &[(&["--serials", "dates"], "{name: A, times: [1], due: \"2027-01-05 08:00\"}")],
    );
    let shop = read_with("s.csv", "job,cut (1),due\nA,1,46392\n", with_clock().serials(Serials::Times)).unwrap();
    assert_eq!(shop.jobs()[0].due(), Some(46392.into()));
}
