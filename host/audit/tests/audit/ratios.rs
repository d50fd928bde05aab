//! Percentages, quotients, products and averages.

use hopsum_audit::{Options, audit};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;

use crate::support::{document, ties};

/// Checks that a table has this many ratios that hold, and that one wrong figure breaks one.
#[track_caller]
fn check(table: &str, count: usize, [right, wrong]: [&str; 2], expected: &str) {
    let run = |table: &str| {
        audit(&document(&[table]), &Options::default(), &Auto::default(), &Run::default()).unwrap()
    };
    let sound = run(table);
    assert_eq!((sound.ties.len(), sound.tie_findings.len()), (count, 0), "{:?}", ties(&sound));
    let spoilt = run(&table.replace(right, wrong));
    assert_eq!(spoilt.tie_findings.len(), 1, "{:?}", ties(&spoilt));
    assert_eq!(spoilt.ties[spoilt.tie_findings[0].ties[0]].expected.to_string(), expected);
}

#[test]
fn percentage_changes() {
    let table = "
        |2025|2024|Change
        Goods|41,825|39,071|7.0%
        Services|26,553|12,486|112.7%
        Licences|3,118|3,907|(20.2%)
        Staff|1,412|1,377|2.5%";
    check(table, 4, ["7.0%", "9.0%"], "7.0");
}

#[test]
fn a_change_between_short_figures_has_the_play_of_their_rounding() {
    let table = "|2025|2024|Change\nA|41,825|39,071|7.0%\nB|26,553|12,486|112.7%\nC|3,118|3,907|(20.2%)\nD|12|10|27.3%";
    check(table, 4, ["27.3%", "72.3%"], "20.0");
}

#[test]
fn shares_of_a_total() {
    let table =
        "North|4,182|38.5%\nSouth|2,655|24.4%\nEast|913|8.4%\nWest|3,120|28.7%\nAll|10,870|100.0%";
    let swapped = table.replace("24.4%", "SWAP").replace("28.7%", "24.4%").replace("SWAP", "28.7%");
    let run = |table: &str| {
        audit(&document(&[table]), &Options::default(), &Auto::default(), &Run::default()).unwrap()
    };
    assert_eq!(ties(&run(table)).len(), 4);
    assert!(ties(&run(&swapped)).iter().all(|tie| !tie.starts_with("28.7 =")));
}

#[test]
fn margins_and_earnings_per_share() {
    let table = "
        |2025|2024|2023
        Revenue|84,310|79,466|71,052
        Profit|6,716|5,103|3,283
        Margin|7.97%|6.42%|4.62%
        Shares|1,204|1,231|1,250
        Earnings per share|5.58|4.15|2.63";
    check(table, 6, ["4.15", "4.51"], "4.15");
}

#[test]
fn quantity_times_price() {
    let table = "|Units|Price|Amount\nBolts|140|2.35|329.00\nNuts|75|1.18|88.50\nGlue|12|14.90|178.80\nTape|31|3.07|95.17";
    check(table, 4, ["178.80", "187.80"], "178.80");
}

#[test]
fn the_average_price_of_a_roll_forward() {
    let table = "
        |Options|Average price
        Opening balance|52,318|21.40
        Granted|9,400|35.12
        Exercised|(11,806)|17.55
        Closing balance|49,912|24.89";
    check(table, 1, ["24.89", "29.48"], "24.89");
}
