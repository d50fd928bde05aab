//! Sentences against the tables.

use hopsum_audit::{Options, audit};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use hopsum_tables::{ReadOptions, read};

use crate::support::ties;

const TABLE: &str = "
| In millions | 2025 | 2024 | 2023 |
| --- | --- | --- | --- |
| Subscription revenue | 1,243 | 1,110 | 968 |
| Warranty provisions | 317 | 284 | 251 |
| Dividends paid | (86) | (79) | (64) |
";

fn check(sentence: &str) -> Vec<String> {
    let text = format!("{TABLE}\n{sentence}\n");
    let document = read(text.as_bytes(), "report.md", &ReadOptions::default()).unwrap();
    ties(&audit(&document, &Options::default(), &Auto::default(), &Run::default()).unwrap())
}

#[test]
fn an_amount_and_its_change_tie_within_their_own_rounding() {
    let sentence = "In 2025 subscription revenue rose 12% to $1.2 billion, as we had hoped.";
    assert_eq!(check(sentence), ["12 = 1243, 1110", "1.2 ~ 1243"]);
    assert_eq!(check(&sentence.replace("12%", "21%"))[0], "21 != 1243, 1110");
}

#[test]
fn one_wrong_amount_in_a_list() {
    let sentence = "Warranty provisions were $317 million, $248 million and $251 million in 2025, 2024 and 2023.";
    assert_eq!(check(sentence), ["317 = 317", "248 != 284", "251 = 251"]);
}

#[test]
fn a_stale_amount_under_the_row_s_own_name() {
    assert_eq!(check("At the end of 2025, warranty provisions were $349 million."), ["349 != 317"]);
}

#[test]
fn a_change_or_a_part_is_not_the_row() {
    assert_eq!(
        check("In 2025, warranty provisions included $290 million for recalled batteries."),
        [""; 0]
    );
    assert_eq!(
        check("In 2025, our lawyers set aside $317 thousand for office furniture."),
        [""; 0]
    );
}

#[test]
fn a_right_percentage_shows_which_amount_is_meant() {
    let sentence = "Subscription revenue rose 12% to $1,143 million, as we had hoped.";
    assert_eq!(check(sentence), ["12 = 1243, 1110", "1143 != 1243"]);
}

#[test]
fn an_undated_amount_is_of_the_latest_year() {
    assert_eq!(check("Our warranty provisions were $291 million."), ["291 != 317"]);
}
