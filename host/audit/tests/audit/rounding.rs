//! Rounding, and the options that change what counts as it.

use hopsum_audit::{Basis, Options, Position, Status};
use hopsum_tables::Amount;

use crate::support::{check, check_all, check_with, document, sums_in, suspect};

/// The status of a sum of three figures and a total, which come to 7,750.4.
fn status(total: &str, strict: bool, tolerance: Option<Amount>) -> Status {
    let mut options = Options::default();
    (options.strict, options.tolerance) = (strict, tolerance);
    let table = format!("A|4,182.1|390.7\nB|2,655.3|124.8\nC|913.0|276.4\nTotal|{total}|791.9");
    let audit = check_with(&table, &options);
    assert_eq!(audit.findings.len(), usize::from(audit.sums[0].status == Status::Broken));
    audit.sums[0].status
}

#[test]
fn each_figure_may_be_off_by_half_its_last_digit() {
    assert_eq!(status("7,750.4", false, None), Status::Exact);
    assert_eq!(status("7,750.5", false, None), Status::Rounding);
    assert_eq!(status("7,750.7", false, None), Status::Broken);
    assert_eq!(status("7,750", false, None), Status::Rounding);
}

#[test]
fn strict_counts_rounding_as_broken() {
    assert_eq!(status("7,750.4", true, None), Status::Exact);
    assert_eq!(status("7,750.5", true, Some(Amount::new(5, 0))), Status::Broken);
    let mut options = Options::default();
    options.strict = true;
    let audit = check_with("A|41,821\nB|26,553\nTotal|68,375", &options);
    assert_eq!(audit.findings[0].basis, Basis::Rounding);
}

#[test]
fn a_tolerance_takes_the_place_of_the_interval() {
    assert_eq!(status("7,755.4", false, Some(Amount::new(5, 0))), Status::Rounding);
    assert_eq!(status("7,755.5", false, Some(Amount::new(5, 0))), Status::Broken);
    assert_eq!(status("7,750.5", false, Some(Amount::new(5, 2))), Status::Broken);
}

const CUT_OFF: &str = "Cash|52,318|47,906\nDebtors|19,774|21,430\nStock|8,125|7,662\nOther|3,047|2,981\nTotal|83,267|79,979";

#[test]
fn figures_that_the_heading_says_are_rounded_down() {
    assert_eq!(check(CUT_OFF).findings.len(), 1);
    let said = format!("In millions, rounded down||\n{CUT_OFF}");
    assert_eq!(sums_in(1, &said), ["83267 ~ 52318 + 19774 + 8125 + 3047"]);
    assert_eq!(check(&said.replace("83,267", "83,261")).findings.len(), 1);
}

#[test]
fn figures_that_the_other_tables_show_to_be_rounded_down() {
    let others: Vec<String> = (1..9)
        .map(|n| format!("A|{}\nB|{}\nTotal|{}", 4_173 * n, 2_659 * n, 6_832 * n + 1))
        .collect();
    let tables: Vec<&str> = others.iter().map(String::as_str).chain([CUT_OFF]).collect();
    assert_eq!(check_all(&document(&tables), &Options::default())[8].findings, []);
}

#[test]
fn a_converted_column_inherits_its_source_s_rounding() {
    // At 7.3127 dollars to the unit.
    let table =
        "Cash|52,318|382,586\nDebtors|19,774|144,601\nStock|8,125|59,416\nTotal|80,218|586,610";
    assert_eq!(sums_in(2, table), ["586610 ~ 382586 + 144601 + 59416"]);
    assert_eq!(check(&table.replace("144,601", "144,061")).findings.len(), 1);
}

#[test]
fn where_the_other_sums_are_exact_a_slip_cannot_hide_in_a_long_column() {
    let mut rows: Vec<[i64; 3]> =
        (1..400).map(|n| [n * n * 37 % 9_001 + 500, n * n * n % 7_919 + 300, 0]).collect();
    rows.iter_mut().for_each(|row| row[2] = row[0] + row[1]);
    rows.push([0, 1, 2].map(|column| rows.iter().map(|row| row[column]).sum()));
    rows[123][1] += 17;
    let lines: Vec<_> = rows.iter().map(|[a, b, both]| format!("Item|{a}|{b}|{both}")).collect();
    let audit = check(&lines.join("\n"));
    assert_eq!(suspect(&audit).cell, Position { row: 123, column: 2 });
    assert_eq!(audit.findings[0].sums.len(), 2);
}

#[test]
fn one_slip_is_one_finding_though_its_sums_round_differently() {
    let audit = check(
        "|North|South|East|Total
        Goods|4,182|7,703|1,366|13,252
        Services|2,655|3,519|2,871|8,546
        Licences|913|1,240|506|2,659
        Total|7,750|11,961|4,743|24,455",
    );
    assert_eq!(suspect(&audit).cell, Position { row: 2, column: 2 });
}
