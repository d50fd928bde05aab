//! The surest finding comes first, under the same number in every report.

use lopdf::LoadOptions;

use super::documents::{bytes, pdf, unzip};
use super::marked::annotations;
use super::{check, checked, list, report};
use crate::support::Scratch;

/// With `--strict` the first total is a finding, though it is only rounded. The second has a slip.
const ACCOUNTS: [[&str; 3]; 9] = [
    ["", "2025", "2024"],
    ["Goods", "61,482", "57,139"],
    ["Services", "18,907", "15,264"],
    ["Licences", "7,315", "6,048"],
    ["Total income", "87,705", "78,451"],
    ["Wages", "31,846", "30,593"],
    ["Rent", "7,215", "6,902"],
    ["Power", "4,378", "3,655"],
    ["Total costs", "34,439", "41,150"],
];

#[track_caller]
fn assert_in_order(text: &str, first: &str, second: &str) {
    let [first, second] = [first, second].map(|words| text.find(words).expect(words));
    assert!(first < second, "{text}");
}

#[test]
fn every_report_lists_the_surer_finding_first() {
    let (scratch, file) = (Scratch::new(), bytes(pdf(&ACCOUNTS, false)));
    let made = |flag| report(&file, flag, &["--strict"]);
    let (costs, income) = ("Total costs [2025] is 9,000 less", "Total income [2025] is 1 more");
    assert_in_order(&check(&scratch.file("a.pdf", &file), &["--strict"]).stdout, costs, income);

    let page = String::from_utf8(made("--html")).unwrap();
    assert_in_order(&page, &format!(">1</span>{costs}"), &format!(">2</span>{income}"));

    // A workbook keeps its texts in the order in which they were first written.
    let parts = unzip(&made("--xlsx"));
    let texts = parts.iter().find(|part| part.0 == "xl/sharedStrings.xml").unwrap();
    assert_in_order(&String::from_utf8_lossy(&texts.1), costs, income);

    let notes = annotations(&made("--pdf"), LoadOptions::default()).1;
    let (cover, notes) = notes.split_last().unwrap();
    assert_in_order(cover, costs, income);
    assert_in_order(&notes.concat(), &format!("1: {costs}"), &format!("2: {income}"));
}

#[test]
fn json_keeps_the_reading_order_and_numbers_each_document_by_its_odds() {
    let scratch = Scratch::new();
    let file = scratch.file("a.pdf", bytes(pdf(&ACCOUNTS, false)));
    let ran = check(&file, &[file.to_str().unwrap(), "--strict", "--format", "json"]).json();
    let findings = list(&ran["documents"]).iter().flat_map(|it| list(&it["tables"][0]["findings"]));
    let (numbers, odds): (Vec<_>, Vec<_>) =
        findings.map(|it| (it["number"].as_u64().unwrap(), it["odds"].as_f64().unwrap())).unzip();
    assert_eq!(numbers, [2, 1, 4, 3]);
    assert!(odds[1] > odds[0], "{odds:?}");
}

#[test]
fn findings_are_ranked_across_tables() {
    let weak = [["", "2025", "2024"], ["A", "21", "34"], ["B", "47", "58"], ["Total", "86", "92"]];
    let sure = [&ACCOUNTS[..1], &ACCOUNTS[5..]].concat();
    let document = checked([&weak[..], &sure].map(super::documents::html).concat());
    let numbers = list(&document["tables"]).iter().map(|table| &table["findings"][0]["number"]);
    assert_eq!(Vec::from_iter(numbers), [2, 1]);
}
