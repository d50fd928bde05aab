//! The example tables give what the docs say.

use hopsum_audit::{Options, Status, TableAudit};
use hopsum_tables::{ReadOptions, read};

use crate::support::{all, check_all, correction};

fn example(name: &str, options: &Options) -> Vec<TableAudit> {
    let bytes = std::fs::read(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR")));
    check_all(&read(&bytes.unwrap(), name, &ReadOptions::default()).unwrap(), options)
}

#[test]
fn the_income_statement_is_clean() {
    let tables = example("income-statement.csv", &Options::default());
    assert_eq!(tables[0].sums.len(), 18);
    assert!(tables[0].sums.iter().all(|sum| sum.status == Status::Exact));
}

#[test]
fn the_balance_sheet_has_two_digits_swapped() {
    let tables = example("balance-sheet.csv", &Options::default());
    assert_eq!(tables[0].sums.len(), 14);
    assert_eq!(correction(&tables[0]), "15847 -> 15487");
}

#[test]
fn the_notes_have_one_slip_and_one_rounding_difference() {
    let tables = example("notes.html", &Options::default());
    assert_eq!(tables[0].findings, []);
    assert_eq!(correction(&tables[1]), "5394 -> 5934");
    assert_eq!(all(&tables[2])[0], "31500 ~ 4250 + 16875 + 10374");
}

#[test]
fn the_unlabelled_list_has_the_same_six_sums_without_its_layout() {
    let mut layout_free = Options::default();
    layout_free.layout_free = true;
    let sums = all(&example("unlabelled.csv", &Options::default())[0]);
    assert_eq!(sums.len(), 6);
    assert_eq!(all(&example("unlabelled.csv", &layout_free)[0]), sums);
}
