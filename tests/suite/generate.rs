//! Random shops.

use crate::support::Folder;
use flowshop::generate::{Design, Kind, Load, Rule};
use flowshop::{Feature, Shop};

/// If this fails, users' seeds no longer give their shops. Change the code, and not these figures.
#[test]
fn a_seed_gives_the_same_shop_in_every_release() {
    let yaml = Design::new(2, &[2, 3, 2]).load(Load::Light1).shop(7).unwrap().to_yaml();
    assert!(yaml.contains("times: [19, 60, 39]") && yaml.contains("times: [18, 67, 70]"), "{yaml}");
    let digests = Kind::ALL.iter().map(|&kind| {
        let yaml = Design::new(40, &[2, 3, 4, 2]).kind(kind).shop(1).unwrap().to_yaml();
        // Only the digits count, so that the file's layout may change.
        yaml.bytes()
            .filter(u8::is_ascii_digit)
            .fold(0_u32, |hash, digit| hash.wrapping_mul(31).wrapping_add(digit.into()))
    });
    assert_eq!(digests.collect::<Vec<_>>(), [3_402_275_052, 2_751_132_771, 827_432_565]);
}

#[test]
fn times_cover_the_range_of_their_stage_evenly() {
    for (load, longest) in
        [(Load::Balanced, [100, 100, 100]), (Load::Light1, [20, 100, 100]), (Load::Light2, [100, 20, 100])]
    {
        let yaml = Design::new(2000, &[2, 2, 2]).load(load).shop(3).unwrap().to_yaml();
        let file: serde_json::Value = serde_yaml::from_str(&yaml).unwrap();
        for (stage, longest) in longest.into_iter().enumerate() {
            let times = || file["jobs"].as_array().unwrap().iter().map(|job| job["times"][stage].as_u64().unwrap());
            assert_eq!((times().min(), times().max()), (Some(1), Some(longest)));
            let mean = times().sum::<u64>() as f64 / 2000.0;
            assert!((mean / (longest + 1) as f64 - 0.5).abs() < 0.02, "{load}: {mean}");
        }
    }
}

#[test]
fn each_kind_has_its_features_and_reads_back() {
    let real = ["total-tardiness", "changeover", "family", "release", "due", "weight", "S1-1:"];
    let plant = ["speed", "after", "quantity", "transport", "shifts", "resumable", "down", "holidays", "times: {"];
    for (kind, words) in [("real", real.to_vec()), ("plant", [&real[..], &plant].concat())] {
        let yaml = Folder::new().run(&["generate", "--jobs", "80", "--stages", "4", "--kind", kind]).output();
        for word in words {
            assert!(yaml.contains(word), "{kind} lacks {word}");
        }
        assert_eq!(Shop::from_yaml(&yaml).unwrap().to_yaml(), yaml);
    }
}

#[test]
fn odd_designs_give_shops() {
    for &kind in Kind::ALL {
        for (jobs, (shortest, longest)) in [(0, (1, 100)), (1, (0, 0)), (30, (0, 1)), (30, (500, 100_000))] {
            let shop = Design::new(jobs, &[1, 2]).kind(kind).times(shortest, longest).shop(u64::MAX).unwrap();
            assert_eq!(Shop::from_yaml(&shop.to_yaml()).unwrap().jobs().len(), jobs);
        }
    }
}

#[test]
fn a_design_that_cannot_be_is_refused() {
    for (flags, word) in [
        ("--jobs 100001", "100,000 jobs"),
        ("--stages 99999999999", "200 stages"),
        ("--machines 1001", "1,000 machines"),
        ("--machines 2,0", "counts like"),
        ("--machines 2,3 --stages 3", "has 2 counts"),
        ("--times 9-1", "shortest"),
        ("--jobs 1000 --times 4000000000-4000000000", "10^12"),
        ("--stages 1 --load light-2", "second stage"),
        ("-o shop.xlsx", ".yaml"),
    ] {
        Folder::new().run(&["generate"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>()).fails(2, &[word]);
    }
}

#[test]
fn each_rule_gives_the_shop_that_feature() {
    let features = [
        Feature::SameOrder,
        Feature::CountedBuffers,
        Feature::Blocking,
        Feature::MaxWait,
        Feature::MaxWait,
        Feature::Setups,
        Feature::MachineChangeovers,
        Feature::Pools,
        Feature::Batches,
        Feature::Deadlines,
        Feature::PinnedStarts,
        Feature::WeightedObjective,
    ];
    assert_eq!(features.len(), Rule::ALL.len());
    let has = |rules: &[Rule], feature| {
        Design::new(20, &[2, 3, 2]).with(rules).shop(1).unwrap().features().any(|found| found == feature)
    };
    for (&rule, feature) in Rule::ALL.iter().zip(features) {
        assert!(has(&[rule], feature) && has(Rule::TOGETHER, feature) && !has(&[], feature), "{rule}");
    }
}

#[test]
fn odd_designs_give_shops_with_every_rule() {
    for &kind in Kind::ALL {
        for machines in [&[1][..], &[1, 2], &[30, 1, 1, 1, 1, 2]] {
            for (jobs, (shortest, longest)) in [(0, (1, 100)), (1, (0, 0)), (30, (0, 1)), (30, (500, 100_000))] {
                let design = Design::new(jobs, machines).kind(kind).times(shortest, longest).with(Rule::TOGETHER);
                assert_eq!(design.shop(u64::MAX).unwrap().jobs().len(), jobs);
            }
        }
    }
    Folder::new().run(&["generate", "--with", "all,no-wait"]).fails(2, &["no-wait and max-wait"]);
    Folder::new().run(&["generate", "--with", "no-wait", "--kind", "plant"]).fails(2, &["shifts"]);
}

/// If this fails, users' seeds no longer give their shops. Change the code, and not these figures.
#[test]
fn a_seed_gives_the_same_rules_in_every_release_and_they_read_back() {
    let digests = Kind::NAMES.iter().map(|kind| {
        let yaml = Folder::new().run(&["generate", "--stages", "6", "--kind", kind, "--with", "all"]).output();
        let shop = Shop::from_yaml(&yaml).unwrap();
        let design = Design::new(30, &[2; 6]).kind(kind.parse().unwrap()).with(Rule::TOGETHER);
        assert!(shop.features().eq(design.shop(1).unwrap().features()) && shop.warnings().is_empty(), "{kind}");
        // The sum of all numbers, so that the file's layout and order may change.
        yaml.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u64>().ok()).sum::<u64>()
    });
    assert_eq!(digests.collect::<Vec<_>>(), [14_539, 58_877, 769_580]);
}
