//! The rules of the line, on seeded tiny shops whose optima come from an enumeration of the tests' own.
//!
//! `FLOWSHOP_TEST_FACTOR` multiplies the number of shops, and `FLOWSHOP_TEST_SEED` picks a single one.

mod cases;
mod checker;
mod dice;
mod enumeration;
mod exact;
mod floor;
mod generator;
mod judge;
mod line;
mod methods;
mod text;

use enumeration::Optimum;
use flowshop::Shop;
use line::Line;
use std::sync::LazyLock;

const SEEDS: u64 = 400;

struct Sample {
    seed: u64,
    line: Line,
    shop: Shop,
    /// `None` where the shop has no schedule.
    optimum: Option<Optimum>,
}

static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let seeds = match single_seed() {
        Some(seed) => seed..seed + 1,
        None => 0..SEEDS * u64::from(crate::support::test_factor()),
    };
    seeds.filter_map(Sample::drawn).collect()
});

fn single_seed() -> Option<u64> {
    std::env::var("FLOWSHOP_TEST_SEED").ok().map(|seed| seed.parse().unwrap())
}

impl Sample {
    /// `None` where the shop is rightly refused, for an operation that fits no shift.
    fn drawn(seed: u64) -> Option<Self> {
        let line = Line::drawn(seed);
        let optimum = line.optimum();
        match Shop::from_yaml(&line.yaml()) {
            Ok(shop) => Some(Self { seed, line, shop, optimum }),
            Err(error) if error.message().contains("can never run") && optimum.is_none() => None,
            Err(error) => panic!("seed {seed}: {error}\n{}", line.yaml()),
        }
    }
}

/// Runs `test` on every sample, and then fails with all the seeds on which it did, and the shortest of their shops.
#[track_caller]
fn for_each_sample(mut test: impl FnMut(&Sample) -> Result<(), String>) {
    let failures: Vec<(&Sample, String)> =
        SAMPLES.iter().filter_map(|sample| Some((sample, test(sample).err()?))).collect();
    let Some((shortest, _)) = failures.iter().min_by_key(|(sample, _)| sample.line.yaml().len()) else { return };
    let lines: Vec<String> = failures.iter().map(|(sample, fault)| format!("seed {}: {fault}", sample.seed)).collect();
    let best = shortest.optimum.as_ref().map(|optimum| &optimum.plan);
    panic!(
        "{}\nThe shop of seed {}:\n{}Its best plan: {best:?}",
        lines.join("\n"),
        shortest.seed,
        shortest.line.yaml()
    );
}

/// Fails a test that compared too little to mean anything, unless a single seed was asked for.
#[track_caller]
fn assert_enough(what: impl std::fmt::Display, count: usize, least: usize) {
    eprintln!("{what}: {count}");
    assert!(count >= least || single_seed().is_some(), "{what}: only {count}, and {least} are needed");
}

/// `Err` with `fault` unless `holds`.
fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}
