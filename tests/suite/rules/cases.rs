//! The small shops in `tests/cases/rules`, each of which states its result.

use crate::support::{Folder, project_file};
use flowshop::{Method, Options, Shop, solve};

/// The text of each case, with what it expects.
pub fn cases() -> Vec<(String, String)> {
    let files = std::fs::read_dir(project_file("tests/cases/rules")).unwrap();
    let with_expected = |text: String| {
        let expected = text.lines().find_map(|line| line.strip_prefix("# expect: ")).unwrap().to_owned();
        (text, expected)
    };
    let cases: Vec<_> =
        files.map(|file| with_expected(std::fs::read_to_string(file.unwrap().path()).unwrap())).collect();
    assert!(cases.len() >= 15);
    cases
}

#[test]
fn the_search_and_the_exact_method_give_the_expected_result_of_every_case() {
    for (yaml, expected) in cases() {
        let shop = Shop::from_yaml(&yaml).unwrap();
        assert_eq!(shop.warnings(), [""; 0], "{yaml}");
        for method in [Method::Search, Method::Exact] {
            let found = match solve(&shop, &Options::new(method).iterations(5000).threads(1)) {
                Ok(outcome) => outcome.value().to_string(),
                Err(error) => {
                    let details = error.no_schedule().unwrap_or_else(|| panic!("{error}\n{yaml}"));
                    format!("no schedule: {}", details.conflict().join(", "))
                }
            };
            assert_eq!(found, expected, "{method}\n{yaml}");
        }
    }
}

/// Without its leaves the plan would pass in both shops: A could have stayed on the machine.
#[test]
fn check_sees_the_leaves_of_a_result_in_every_format() {
    let shop = |places: u32| {
        format!(
            "stages: [{{name: a, machines: 1, buffer: {places}}}, {{name: b, machines: 1, down: [[0, 5]]}}]
jobs: [{{name: A, times: [1, 1], pin: {{a: {{start: 0}}}}}}]"
        )
    };
    let folder = Folder::new();
    folder.write("roomy.yaml", shop(1)).write("blocking.yaml", shop(0));
    folder.write("bare.csv", "job,stage,machine,start,end\nA,a,a-1,0,1\nA,b,b-1,5,6\n");
    folder.run(&["check", "blocking.yaml", "bare.csv"]).output();
    for plan in ["plan.json", "plan.csv", "plan.xlsx"] {
        folder.run(&["solve", "roomy.yaml", "--method", "exact", "-o", plan]).output();
        folder.run(&["check", "roomy.yaml", plan]).output();
        let refused = folder.run(&["check", "blocking.yaml", plan]);
        assert!(refused.status == 1 && refused.stdout.contains("buffer"), "{plan}: {}", refused.stdout);
    }
}
