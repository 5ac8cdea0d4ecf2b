//! The small shops in `tests/cases/rules`, each of which states its result.

use crate::support::project_file;
use flowshop::{Method, Options, Shop, Status, solve};

fn assert_every_case(method: Method) {
    let mut cases = 0;
    for entry in std::fs::read_dir(project_file("tests/cases/rules")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text.lines().find_map(|line| line.strip_prefix("# expect: ")).unwrap();
        let shop = Shop::read(&path).unwrap();
        assert_eq!(shop.warnings(), [""; 0], "{path:?}");
        if !shop.features().all(|feature| method.supports(feature)) {
            continue;
        }
        let (found, is_proven) = match solve(&shop, &Options::new(method).iterations(5000).threads(1)) {
            Ok(outcome) => (outcome.value().to_string(), outcome.status() == Status::Optimal),
            Err(error) => {
                let details = error.no_schedule().unwrap_or_else(|| panic!("{path:?}: {error}"));
                (format!("no schedule: {}", details.conflict().join(", ")), details.is_proven())
            }
        };
        assert_eq!(found, expected, "{path:?}");
        assert!(is_proven || method != Method::Exact, "{path:?} has no proof");
        cases += 1;
    }
    assert!(cases >= 3, "only {cases} cases were found");
}

#[test]
fn the_search_gives_the_expected_result_of_every_case() {
    assert_every_case(Method::Search);
}

#[test]
fn the_exact_method_proves_the_expected_result_of_every_case() {
    assert_every_case(Method::Exact);
}
