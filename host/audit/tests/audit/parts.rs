//! The right parts with the right signs, where another reading is close at hand.

use crate::support::{broken, check, correction, sums, sums_in};

#[test]
fn a_subtotal_does_not_take_in_an_earlier_line_that_is_nil_elsewhere() {
    let table = "
        |Fair value|Cost|Both
        Shares|61,204|–|61,204
        Debtors|–|1,930|1,930
        Cash|–|24,716|24,716
        ^Current|–|26,646|26,646";
    assert!(sums_in(3, table).contains(&"26646 = 1930 + 24716".to_owned()));
}

#[test]
fn groups_above_their_lines_under_a_last_total() {
    let table = "
        A. Anlagen|70,935|66,120
        I. Software|2,418|3,007
        II. Maschinen|68,517|63,113
        B. Umlauf|143,260|128,744
        I. Lager|31,082|27,415
        II. Kasse|112,178|101,329
        C. Abgrenzung|655|590
        Bilanzsumme|214,850|195,454";
    let expected =
        ["70935 = 2418 + 68517", "143260 = 31082 + 112178", "214850 = 70935 + 143260 + 655"];
    assert_eq!(sums_in(1, table), expected);
    assert_eq!(broken(&check(&table.replace("31,082", "31,802"))), ["143260 != 31802 + 112178"]);
}

#[test]
fn a_group_is_not_added_to_its_only_line() {
    let table = "
        Loans|8,216
        >Banks|8,216
        Trading|1,374
        >Swaps|1,374
        Other|95
        Total|9,685";
    assert!(sums_in(1, table).contains(&"9685 = 8216 + 1374 + 95".to_owned()));
}

#[test]
fn a_line_that_is_nil_elsewhere_is_subtracted_like_its_neighbours() {
    let table = "
        Sales|52,406|49,113
        Materials|20,871|19,650
        Gain on a sale|(2,745)|–
        Overheads|9,318|8,992
        Before tax|24,962|20,471";
    assert_eq!(sums_in(1, table), ["24962 = 52406 - 20871 - -2745 - 9318"]);
}

#[test]
fn an_unsigned_expense_inside_a_subtotal() {
    let table = "
        Trading result|73,402.18
        Interest income|1,250.60
        Interest expense|4,118.35
        Exchange losses|(907.44)
        Total finance items|(3,775.19)
        Before tax|69,626.99";
    let expected = ["-3775.19 = 1250.60 - 4118.35 + -907.44", "69626.99 = 73402.18 + -3775.19"];
    assert_eq!(sums(table), expected);
}

#[test]
fn the_figure_without_brackets_is_suspected() {
    let table = "
        Operating profit|41,275|36,908
        Interest expense|2,114|1,630
        Other expense, net|5,382|(2,247)
        Before tax|44,543|37,525";
    assert_eq!(correction(&check(table)), "5382 -> -5382");
}

#[test]
fn a_movement_that_happens_to_be_the_sum_of_others() {
    let table = "
        Opening balance|31.4
        Granted|6.0
        Vested|(8.3)
        Forfeited|(2.3)
        Closing balance|26.8";
    assert_eq!(sums(table), ["26.8 = 31.4 + 6.0 + -8.3 + -2.3"]);
}

#[test]
fn a_total_that_holds_is_not_also_set_against_the_block_below_it() {
    let block = |n: i64| {
        let [a, b] = [52_318 + 977 * n * n, 47_906 + 613 * n];
        format!("A|{a}|{b}\nB|{}|{}\nTotal|{}|{}", b + 7, a - 31, a + b + 7, a + b - 31)
    };
    let audit = check(&(0..40).map(block).collect::<Vec<_>>().join("\n"));
    assert_eq!(broken(&audit), [""; 0]);
}
