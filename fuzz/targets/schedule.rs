#![no_main]

use flowshop::Shop;
use std::sync::LazyLock;

static SHOP: LazyLock<Shop> = LazyLock::new(flowshop_fuzz::plant);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match flowshop::input::read_plan_from(bytes, "plan", &SHOP, &Default::default()) {
        Ok(plan) => drop(plan.check(&SHOP)),
        Err(error) => assert!(error.place().is_some(), "{error}"),
    }
});
