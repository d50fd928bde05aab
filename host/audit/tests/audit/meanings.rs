//! Numbers that are no amounts, and amounts that are not meant to add up.

use crate::support::{broken, check, sums, sums_in};

fn list(rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().collect::<Vec<_>>().join("\n")
}

#[test]
fn exhibit_numbers_before_their_descriptions() {
    let numbers = ["2.1", "2.2", "^4.3", "10.1", "10.2", "^20.3", "^21", "23", "^44"];
    assert_eq!(check(&list(numbers.map(|n| format!("{n}|Deed of trust")))).coverage.figures, 0);
}

#[test]
fn amounts_before_their_labels_still_add_up() {
    assert_eq!(sums("120|Rent\n345|Wages\n465|Total"), ["465 = 120 + 345"]);
}

#[test]
fn page_numbers_in_a_table_of_contents() {
    let pages = [3, 5, 8, 13, 21, 34, 40, 74];
    assert_eq!(check(&list(pages.map(|page| format!("Chapter|{page}")))).coverage.figures, 0);
}

#[test]
fn codes_and_ranks_under_their_headings_and_without() {
    assert_eq!(sums("|Code\nBanks|4210\nOthers|4290\nTotal|8500"), [""; 0]);
    assert_eq!(sums("|Rank 2024|Rank 2025\nA|2|7\nB|6|4\nTotal|8|11"), [""; 0]);
    let codes = [7311, 7321, 7331, 7341, 7351, 7361, 7381];
    assert_eq!(check(&list(codes.map(|code| format!("Debts|{code}")))).coverage.figures, 0);
    let ranks = [4, 2, 6, 1, 7, 8, 3, 5];
    assert_eq!(check(&list(ranks.map(|rank| format!("Fund|{rank}")))).coverage.figures, 0);
}

#[test]
fn notes_without_a_heading() {
    let table = "Plant|4|18,306\nStock||7,415\nDebtors|5|2,930\nCash||611\nTotal||29,262";
    assert_eq!(check(table).coverage.figures, 5);
}

#[test]
fn the_axis_of_a_chart() {
    let axis = [120, 100, 80, 60, 40, 20];
    assert_eq!(check(&list(axis.map(|mark| format!("|{mark}")))).coverage.figures, 0);
}

#[test]
fn a_row_that_numbers_the_columns() {
    let table = "Part|Item|Budget\na|b|7\n10|Rent|4,120\n20|Power|930\n|Total|5,050";
    assert_eq!(sums(table), ["5050 = 4120 + 930"]);
}

#[test]
fn a_ratio_column_without_a_mark_is_not_added() {
    let table = "
        |Exposure|Loss|Weight
        North|1,412|390|27
        South|2,655|611|23
        East|913|283|31
        West|3,104|559|18
        Total|8,084|1,843|23";
    assert_eq!(sums_in(3, table), [""; 0]);
}

#[test]
fn quarters_per_share_need_not_make_the_year() {
    let table = "
        |Q1|Q2|Q3|Q4|Year
        Sales|2,114|2,396|2,540|2,471|9,521
        Profit|312|455|298|640|1,705
        Earnings per share|0.28|0.41|0.27|0.61|1.53";
    assert_eq!(sums_in(5, table).len(), 2);
}

#[test]
fn a_summary_that_lacks_a_small_line() {
    let table = "
        Profit before tax|1,864|732|415|2,096
        Tax|(391)|(160)|(88)|(437)
        Profit|1,473|575|323|1,659";
    assert_eq!(sums_in(1, table), ["1473 = 1864 + -391"]);
}

#[test]
fn a_dash_for_a_figure_that_is_not_given() {
    let table = "
        |Home|Abroad|Group
        Members|4,917|3,640|–
        Sales|52,318|31,774|84,092
        Costs|30,915|22,054|52,969";
    assert_eq!(sums_in(3, table).len(), 2);
}

#[test]
fn a_heading_with_the_word_total_makes_no_likely_totals() {
    let table = "|Staff|Total assets\nNorth|120|48,907\nSouth|45|17,338\nEast|310|6,126";
    assert_eq!(check(table).coverage.unexplained, []);
}

#[test]
fn account_numbers_printed_with_their_side() {
    let table = "
        Account code|Name|2025|2024|2023
        5120 CR|Fees|4,917|3,640|3,102
        5130 CR|Rent|52,318|31,774|30,466
        51 CR|Total|57,235|35,414|33,568";
    assert_eq!(sums_in(0, table), [""; 0]);
}

#[test]
fn diluted_shares_equal_basic_ones_only_in_years_of_loss() {
    let table = "
        |2025|2024|2023|2022
        Weighted shares:||||
        Basic|412,906|388,240|201,573|166,018
        ^Diluted|451,377|388,240|201,573|166,018";
    assert_eq!(broken(&check(table)), [""; 0]);
}

#[test]
fn a_page_number_that_has_slipped_from_its_title() {
    let table = "Chair's letter|4\nStrategy|17\nGovernance|31\n^|44";
    assert_eq!(broken(&check(table)), [""; 0]);
}

#[test]
fn the_first_balance_under_a_heading_is_not_the_total_of_those_above() {
    let table = "
        Cost|
        As at 1 January 2024 and 31 December 2025|34,610
        Amortisation|
        As at 1 January 2024|2,915
        Charge|3,460
        ^As at 31 December 2024|6,375
        Charge|3,188
        ^As at 31 December 2025|9,563
        Net book value|
        ^As at 1 January 2024|31,695
        ^As at 31 December 2024|28,235
        ^As at 31 December 2025|25,047";
    assert_eq!(broken(&check(table)), [""; 0]);
}

#[test]
fn a_column_of_changes_without_signs_does_not_overrule_the_years() {
    let table = "
        |2025|2024|Change
        Revenue|8,412,906|7,103,588|1,309,318
        Overheads|2,951,377|3,388,240|436,863
        Cost of sales|4,201,573|3,166,018|1,035,555
        Operating result|1,259,956|549,330|710,626";
    assert_eq!(broken(&check(table)), [""; 0]);
}
