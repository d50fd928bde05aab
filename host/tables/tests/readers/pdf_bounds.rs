//! Where a table in a PDF starts and ends, on its page and over pages.

use crate::pdf_layout::{ROWS, lattice, on_a_page, prose, sample};
use crate::pdf_writer::{figure, pdf, table, text};
use crate::tables;

const RIGHTS: [f32; 2] = [410.0, 470.0];

fn rows_at(top: f32, rows: &[&str]) -> String {
    table(50.0, top, &RIGHTS, rows)
}

fn nil_items(top: f32, count: usize) -> String {
    table(50.0, top, &[], &vec!["Other Items"; count])
}

/// How many tables two pages make, of which the first ends with the start of a table.
fn count_with_second_page(second: String) -> usize {
    let first = rows_at(120.0, &["Group|2025|2024", "Cash|1,200|900", "Stock|300|100"]);
    tables(pdf(&[first, second])).len()
}

#[test]
fn a_table_goes_on_under_a_running_head() {
    for head in ["Example plc, annual report", "Statements|4.2"] {
        let head = table(330.0, 770.0, &[470.0], &[head]);
        let first = head.clone() + &rows_at(120.0, &["|2025|2024", "Cash|1,200|900"]);
        let second = head + &rows_at(730.0, &["Loans|(45)|—", "Total|1,155|900"]);
        assert_eq!(tables(pdf(&[first, second])), [ROWS]);
    }
}

#[test]
fn a_table_goes_on_past_items_that_have_no_figures() {
    let (start, end) = (["|2025|2024", "Cash|1,200|900"], ["Loans|(45)|—", "Total|1,155|900"]);
    let one_page = [[rows_at(700.0, &start), nil_items(672.0, 20), rows_at(392.0, &end)].concat()];
    let two_pages = [
        rows_at(500.0, &start) + &nil_items(472.0, 30),
        nil_items(730.0, 20) + &rows_at(450.0, &end),
    ];
    for pages in [&one_page[..], &two_pages] {
        let mut found = tables(pdf(pages));
        found[0].retain(|row| row != "Other Items||");
        assert_eq!(found, [ROWS]);
    }
}

#[test]
fn column_rules_hold_a_table_together_over_a_blank() {
    let rules = lattice(&[45.0, 360.0, 415.0, 475.0], &[712.0, 480.0]);
    let (start, end) = (["|2025|2024", "Cash|1,200|900"], ["Loans|(45)|—", "Total|1,155|900"]);
    assert_eq!(on_a_page(&[rules, rows_at(700.0, &start), rows_at(500.0, &end)]), [ROWS]);
}

#[test]
fn a_total_may_stand_far_below_its_parts() {
    let page = [
        rows_at(700.0, &["Cash|1,200|1,900", "Stock|300|100"]),
        rows_at(500.0, &["Total|1,500|2,000"]),
    ];
    assert_eq!(on_a_page(&page), [["Cash|1200|1900", "Stock|300|100", "Total|1500|2000"]]);
}

#[test]
fn the_same_headings_on_the_next_page_may_start_another_table() {
    let rest = ["Group|2025|2024", "Loans|45|70", "Total|1,545|1,070"];
    assert_eq!(count_with_second_page(rows_at(720.0, &rest)), 1);
    let continued = text(50.0, 745.0, "Note 4 (continued)");
    assert_eq!(count_with_second_page(continued.clone() + &rows_at(700.0, &rest)), 1);

    let brought_in =
        continued + &text(50.0, 725.0, "The loans were as follows.") + &rows_at(700.0, &rest);
    let other_subject = rows_at(720.0, &["Company|2025|2024", "Loans|45|70", "Bonds|1|2"]);
    let same_rows = rows_at(720.0, &["Group|2025|2024", "Cash|10|20", "Stock|30|40"]);
    for second in [brought_in, other_subject, same_rows] {
        assert_eq!(count_with_second_page(second), 2);
    }
}

#[test]
fn a_long_name_of_a_section_parts_neither_rows_nor_headings() {
    let long =
        "Comprehensive income that may subsequently be reclassified to the consolidated results";
    let page = [
        rows_at(700.0, &["|2025|2024"]),
        rows_at(678.0, &[long, "Hedges|1,200|900"]),
        rows_at(642.0, &[long]),
        rows_at(620.0, &["Total|1,200|900"]),
    ];
    let found = on_a_page(&page);
    assert_eq!(found.len(), 1);
    assert_eq!(
        (&*found[0][0], found[0].last().unwrap().as_str()),
        ("|2025|2024", "Total|1200|900")
    );
}

#[test]
fn a_unit_among_the_headings_is_no_figure() {
    let found = on_a_page(&[rows_at(700.0, &["$1,000|2025|2024", "Cash|1,200|900", "Stock|5|6"])]);
    assert_eq!(found, [["$1,000|2025|2024", "Cash|1200|900", "Stock|5|6"]]);
}

#[test]
fn footnotes_under_a_table_are_no_rows() {
    let note = "Restated for the sale of the retail business in that year";
    let notes = table(50.0, 640.0, &[], &["(1)", "(2)"]) + &table(115.0, 640.0, &[], &[note, note]);
    assert_eq!(on_a_page(&[sample(50.0, 700.0), notes]), [ROWS]);
}

#[test]
fn the_numbers_on_bars_make_no_table() {
    let bars = [
        (350.0, 690.0, "410"),
        (400.0, 707.0, "455"),
        (450.0, 670.3, "290"),
        (350.0, 647.5, "120"),
        (400.0, 661.0, "164"),
    ];
    let chart: String = bars.iter().map(|&(x, y, number)| figure(x, y, number)).collect();
    assert!(on_a_page(std::slice::from_ref(&chart)).is_empty());
    let captions = text(320.0, 725.0, "Sales by region") + &text(320.0, 630.0, "In millions");
    assert!(on_a_page(&[prose(40.0, 705.0), captions, chart]).is_empty());
}
