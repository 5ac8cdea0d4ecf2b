//! The input is the content of an OpenDocument spreadsheet.
#![no_main]

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let bytes = flowshop_fuzz::archive([("content.xml", content)]);
    flowshop_fuzz::read(&bytes, "shop.ods", &flowshop_fuzz::table_options(content));
});
