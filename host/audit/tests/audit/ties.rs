//! Ties between tables, and to the earlier report.

use hopsum_audit::{Audit, Options, PriorMatch, Reason, Spot, Status, TieKind, audit_against};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;

use crate::support::{document, ties};

const SHEET: &str = "
    |2025|2024
    Plant|48,213|45,907
    Inventories|15,487|14,062
    Cash|8,304|6,451
    Total assets|72,004|66,420";
const NOTE: &str = "
    |2024|2025
    Materials|5,119|6,032
    Finished goods|8,943|9,455
    Total inventories|14,062|15,487";
const LAST_YEAR: &str = "
    |2024|2023
    Bank balances|6,451|5,873
    Plant|45,907|44,118
    Inventories|14,062|12,790
    Total assets|66,420|62,781";

fn check(tables: &[&str], prior: Option<&[&str]>) -> Audit {
    let (document, prior) = (document(tables), prior.map(document));
    audit_against(&document, prior.as_ref(), &Options::default(), &Auto::default(), &Run::default())
        .unwrap()
}

fn broken(audit: &Audit) -> Vec<String> {
    ties(audit).into_iter().filter(|tie| tie.contains("!=")).collect()
}

#[test]
fn a_note_ties_to_its_statement_in_any_order_of_columns() {
    assert_eq!(ties(&check(&[SHEET, NOTE], None)), ["14062 = 14062", "15487 = 15487"]);
}

#[test]
fn a_summary_ties_in_another_scale_and_sign() {
    let audit =
        check(&[SHEET, "In millions|2025|2024\nPlant|(48.2)|(45.9)\nTotal assets|72.0|66.4"], None);
    assert_eq!(ties(&audit), ["-48.2 ~ 48213", "-45.9 ~ 45907", "72.0 ~ 72004", "66.4 ~ 66420"]);
    assert_eq!((audit.ties[0].sign, audit.ties[0].power), (-1, -3));
}

#[test]
fn a_late_change_that_leaves_every_table_adding_up() {
    let note = NOTE.replace("9,455", "9,815").replace("15,487", "15,847");
    let audit = check(&[SHEET, &note], None);
    assert!(audit.tables.iter().all(|table| table.findings.is_empty()));
    assert_eq!(broken(&audit), ["15847 != 15487"]);
    assert_eq!((audit.tie_findings.len(), &audit.tie_findings[0].suspect), (1, &None));
}

#[test]
fn a_figure_in_no_sum_is_suspected_before_its_confirmed_twin() {
    let audit = check(&[SHEET, "|2025|2024\nInventories|15,847|14,062\nStaff|310|296"], None);
    let suspect = audit.tie_findings[0].suspect.as_ref().unwrap();
    assert_eq!(suspect.expected.to_string(), "15487");
    assert_eq!(suspect.reasons, [Reason::TwinIsConfirmed, Reason::SwappedDigits]);
}

#[test]
fn a_broken_sum_and_its_broken_tie_are_one_finding() {
    let audit = check(&[&SHEET.replace("15,487", "16,903"), NOTE], None);
    let finding = &audit.tables[0].findings[0];
    assert_eq!((finding.suspects[0].cell.row, finding.ties.len()), (2, 1));
    assert_eq!(audit.ties[finding.ties[0]].status, Status::Broken);
    assert_eq!(audit.tie_findings, []);
}

#[test]
fn a_closing_balance_ties_to_the_next_opening_one() {
    let table = "
        |Capital|Reserves
        Balance at 31 December 2024|21,430|18,775
        Profit||4,118
        Closing balance at 31 December 2025|21,430|22,893
        Opening balance at 1 January 2026|21,430|22,983";
    assert_eq!(broken(&check(&[table], None)), ["22983 != 22893"]);
}

#[test]
fn group_and_parent_are_different_facts() {
    let parent = "|2025|2024\nPlant|30,118|29,450\nInventories|9,204|8,761\nCash|8,304|6,451\nTotal assets|47,626|44,662";
    assert_eq!(broken(&check(&[SHEET, parent], None)), [""; 0]);
}

#[test]
fn lines_that_part_by_a_printed_item_are_different_facts() {
    let profit = "|2025|2024\nProfit|9,713|8,264\nMinorities|412|–\nProfit to owners|9,301|8,264";
    let flows = "|2025|2024\nProfit for owners|9,713|8,264\nDepreciation|2,140|1,996\nCash from trading|11,853|10,260";
    assert_eq!(broken(&check(&[profit, flows], None)), [""; 0]);
}

#[test]
fn equal_short_figures_under_other_labels_get_no_tick() {
    assert_eq!(ties(&check(&["Staff|412\nSites|37", "Fines|412\nGifts|95"], None)), [""; 0]);
}

#[test]
fn ties_can_be_turned_off() {
    let mut options = Options::default();
    options.no_ties = true;
    let audit =
        hopsum_audit::audit(&document(&[SHEET, NOTE]), &options, &Auto::default(), &Run::default());
    assert_eq!(audit.unwrap().ties, []);
}

#[test]
fn comparatives_tie_to_renamed_and_reordered_lines() {
    let audit = check(&[SHEET], Some(&[LAST_YEAR]));
    assert_eq!((audit.prior, audit.ties.len()), (Some(PriorMatch::Earlier), 4));
    let is_comparative = |tie: &hopsum_audit::Tie| {
        tie.kind == TieKind::Prior
            && matches!(tie.figures[1].spot, Spot::Prior { cell, .. } if cell.column == 1)
    };
    assert!(audit.ties.iter().all(is_comparative));
}

#[test]
fn a_reclassification_is_one_finding() {
    let moved = SHEET.replace("45,907", "45,407").replace("14,062", "14,562");
    let audit = check(&[&moved], Some(&[LAST_YEAR]));
    assert_eq!(broken(&audit), ["45407 != 45907", "14562 != 14062"]);
    assert!(audit.tie_findings.len() == 1 && audit.tie_findings[0].is_restatement);
}

#[test]
fn a_wrong_file_is_called_that() {
    let other = "|2024|2023\nPlant|91,350|88,217\nCash|2,764|3,019\nTotal assets|94,114|91,236";
    for (own, given, expected) in [
        (SHEET, SHEET, PriorMatch::SamePeriod),
        (SHEET, other, PriorMatch::Unrelated),
        (LAST_YEAR, SHEET, PriorMatch::Later),
    ] {
        let audit = check(&[own], Some(&[given]));
        assert_eq!((audit.prior, audit.ties.len()), (Some(expected), 0));
    }
}

#[test]
fn two_items_of_one_list_may_agree_in_all_but_one_figure() {
    let bonds = "
        |Coupon|2025|2024|2023
        Notes due March 2031|318|1,247|1,246|1,243
        Notes due March 2044|381|1,247|1,246|1,243
        Loans|95|734|689|702";
    assert_eq!(broken(&check(&[bonds], None)), [""; 0]);
}

#[test]
fn holdings_keep_their_shares_and_change_their_values() {
    let names = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple"];
    let list = |value: fn(usize) -> usize| {
        let row = |(n, name)| format!("\n{name}|{}|{}", 1_372_419 + 210_377 * n, value(n));
        format!("|Shares|Value{}", names.iter().enumerate().map(row).collect::<String>())
    };
    let audit = check(&[&list(|n| 1_413 + 237 * n), &list(|n| 1_473 + 237 * n)], None);
    assert_eq!(broken(&audit), [""; 0]);
}

#[test]
fn a_wrong_percentage_does_not_split_a_restatement() {
    let now = "
        |2025|2024|2023|Change
        Sales|48,215|42,906|40,377|12.4%
        Freight|5,127|4,683|4,195|9.5%
        Offices|6,439|5,972|6,034|8.7%
        Wages|13,582|12,347|11,764|10.0%
        Rent|2,946|2,731|2,318|7.9%";
    let then = "
        |2024|2023
        Sales|42,906|40,377
        Freight|4,368|4,195
        Offices|6,287|6,034
        Wages|12,347|11,764
        Rent|2,731|2,318";
    let audit = check(&[now], Some(&[then]));
    let findings: Vec<_> =
        audit.tie_findings.iter().map(|f| (f.is_restatement, f.ties.len())).collect();
    assert_eq!(findings, [(true, 2), (false, 1)]);
}

#[test]
fn two_classes_with_one_fee_are_two_facts() {
    let class =
        |fee| format!("Net assets|48,215|42,906\nOngoing charge|{fee}|0.83\nUnits|5,127|4,683");
    let audit =
        check(&[&format!("|2025|2024\n{}\nClass B||\n{}", class("0.87"), class("0.87"))], None);
    assert!(ties(&audit).contains(&"48215 = 48215".to_owned()));
    assert!(!ties(&audit).contains(&"0.87 = 0.87".to_owned()));
}
