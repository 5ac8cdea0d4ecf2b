//! An XLS file has no checksums, so its bytes are changed as they are.
#![no_main]

use flowshop::Unit;
use flowshop::input::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().machines([1, 1]).unit(Unit::Minutes).start("2027-01-04 06:00");
    flowshop_fuzz::read(bytes, "shop.xls", &options);
});
