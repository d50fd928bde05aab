//! Totals that must be equal, and totals that count something twice.

use hopsum_audit::{Basis, Position, Reason};

use crate::support::{broken, check, suspect};

fn sheet([assets, funding]: [&str; 2], equity: u32) -> String {
    let total = 12_950 + equity;
    format!(
        "Cash|7,216|5,980\nPlant|33,408|31,112\n{assets}|40,624|37,092
        Debts|12,950|13,400\nCapital|{equity}|23,692\n{funding}|{total}|37,092"
    )
}

#[test]
fn the_sides_of_a_balance_sheet_in_any_language() {
    for labels in [["Total assets", "Total equity and liabilities"], ["Yht. A", "Yht. B"]] {
        assert_eq!(check(&sheet(labels, 27_674)).findings, []);
        let audit = check(&sheet(labels, 27_944));
        assert_eq!(broken(&audit), ["40894 != 40624"]);
        assert_eq!(audit.findings[0].basis, Basis::Sides);
    }
}

#[test]
fn sides_that_only_their_headings_name() {
    let table = "Assets|\nCash|7,216\nPlant|33,408\nTotal|40,624
        Equity and liabilities|\nDebts|12,950\nCapital|27,944\nTotal|40,894";
    assert_eq!(broken(&check(table)), ["40894 != 40624"]);
    assert_eq!(check(&table.replace("Assets", "Income")).findings, []);
}

#[test]
fn a_trial_balance_must_balance_and_one_account_need_not() {
    let lines = "Bank|9,412.30|\nSales||21,760.45\nWages|12,078.15|\nLoan||500.00\nTotal|21,490.45|22,260.45";
    assert_eq!(broken(&check(&format!("|Debit|Credit\n{lines}"))), ["22260.45 != 21490.45"]);
    let dated: Vec<_> = lines.lines().map(|line| format!("2026-03-14|{line}")).collect();
    assert_eq!(check(&format!("||Debit|Credit\n{}", dated.join("\n"))).findings, []);
}

#[test]
fn a_total_that_counts_a_subtotal_with_its_parts() {
    let audit = check(
        "Shares|18,200\nReserves|7,345\nOwners' total|25,545\nMinorities|1,260\nTotal equity|52,350",
    );
    assert_eq!(broken(&audit), ["52350 != 25545 + 1260"]);
    assert_eq!(suspect(&audit).reasons, [Reason::CountedTwice(Position { row: 2, column: 1 })]);
}

#[test]
fn a_labelled_total_that_its_block_comes_near() {
    for off in [-830, -417, -102, 158, 365, 774, 21_000] {
        let total = 308_389 + off;
        let table = format!(
            "Rent|71,249\nWages|184,075\nTravel|42,398\nPower|10,667\nTotal expenses|{total}"
        );
        assert_eq!(check(&table).findings.len(), 1, "{off}");
    }
}
