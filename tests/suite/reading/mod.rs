//! Reading shops and schedules, in every form.

mod benchmarks;
mod convert;
mod encodings;
mod exports;
mod layouts;
mod limits;
mod mutations;
mod order_books;
mod plants;
mod questions;
mod rules;
mod schedules;
mod shop_file;
mod tables;
mod workbooks;

use flowshop::input::{ReadOptions, read_shop_from};
use flowshop::{Result, Shop, Unit};

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Shop> {
    read_with(name, content, ReadOptions::new())
}

fn read_with(name: &str, content: impl AsRef<[u8]>, options: ReadOptions) -> Result<Shop> {
    read_shop_from(content.as_ref(), name, &options)
}

/// Minutes from Monday, 4 January 2027, 06:00, with due days that mean their own first minute.
fn with_clock() -> ReadOptions {
    ReadOptions::new().unit(Unit::Minutes).start("2027-01-04 06:00").due_time("00:00")
}

/// The jobs as a shop file lists them.
#[track_caller]
fn jobs(shop: Result<Shop>) -> Vec<String> {
    let yaml = shop.unwrap_or_else(|error| panic!("{error}")).to_yaml();
    yaml.lines().skip_while(|line| *line != "jobs:").skip(1).map(|line| line["  - ".len()..].to_owned()).collect()
}

/// Asserts an error in the input that has a place, a remedy and each of `words`.
#[track_caller]
fn refused<T>(result: Result<T>, words: &[&str]) {
    let Err(error) = result else { panic!("accepted, where {words:?} was expected") };
    assert_eq!(error.kind(), flowshop::ErrorKind::Input, "{error}");
    assert!(error.place().is_some() && error.help().is_some(), "{error}");
    for word in words {
        assert!(error.to_string().contains(word), "{word:?} is not in: {error}");
    }
}

/// Asserts exactly one warning, which has each of `words`.
#[track_caller]
fn warned(shop: Result<Shop>, words: &[&str]) -> Result<Shop> {
    let warnings = shop.as_ref().unwrap_or_else(|error| panic!("{error}")).warnings();
    assert!(warnings.len() == 1 && words.iter().all(|word| warnings[0].contains(word)), "{warnings:?}");
    shop
}
