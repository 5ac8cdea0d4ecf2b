//! The docs' table of which method honours what comes from the lists that the methods declare.

use flowshop::{Feature, Method};

/// The methods of one column declare the same.
const COLUMNS: [&[Method]; 5] = [
    &[Method::Search],
    &[Method::Exact],
    &[Method::Agents],
    &[Method::Neh, Method::Johnson, Method::Cds, Method::Spt, Method::Lpt, Method::TsCj],
    &[Method::Sp1H1, Method::Sp2H1, Method::Sp2H2],
];

fn table() -> String {
    let names = |methods: &[Method]| methods.iter().map(|method| format!("`{method}`")).collect::<Vec<_>>().join(", ");
    let mut table = format!("| The shop has | {} |\n|---|---|---|---|---|---|\n", COLUMNS.map(names).join(" | "));
    for &feature in Feature::ALL {
        let cell = |methods: &[Method]| {
            assert!(methods.iter().all(|method| method.supports(feature) == methods[0].supports(feature)));
            if methods[0].supports(feature) { "yes" } else { "refused" }
        };
        table += &format!("| {} | {} |\n", feature.description(), COLUMNS.map(cell).join(" | "));
    }
    table
}

#[test]
fn the_table_in_the_docs_is_what_the_methods_declare() {
    assert_eq!(COLUMNS.concat().len(), Method::ALL.len());
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/methods.md")).unwrap();
    assert!(page.contains(&table()), "docs/methods.md needs this table:\n\n{}", table());
}
