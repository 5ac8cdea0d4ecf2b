//! The input is the orders, an empty line, and the routing.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((orders, routing)) = text.split_once("\n\n") else { return };
    let path = std::env::temp_dir().join(format!("flowshop-fuzz-routing-{}.csv", std::process::id()));
    std::fs::write(&path, routing).unwrap();
    flowshop_fuzz::read(orders.as_bytes(), "orders.csv", &flowshop_fuzz::table_options(text.as_bytes()).routing(&path));
    std::fs::remove_file(path).unwrap();
});
