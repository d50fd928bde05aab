//! Whole books, with the truth known.

use std::fmt::Write;

use hopsum_reconcile::{Confidence, Options, Signs};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;

use crate::trade::{Books, Kept, Trade};
use crate::{attempt, matched, matched_with};

/// Requires the shares of `Score::percentages`, with the bank's file on either side.
#[track_caller]
fn assert_reaches(books: &Books, kept: Kept, options: &Options, least: [f64; 3]) {
    let files = books.files(kept);
    for bank in 0..2 {
        let score = books.score(&matched_with([&files[bank], &files[1 - bank]], options), bank);
        let mut shares = score.percentages().into_iter().zip(least);
        assert!(shares.all(|(share, least)| least == 0.0 || share >= least), "{score:?}");
    }
}

#[test]
fn a_cash_book_with_opposite_signs() {
    let books = Books::new(Trade::CashBook, 600, 1);
    assert_reaches(&books, Kept::All, &Options::default(), [99.5, 97.0, 85.0]);
    let [bank, book] = books.files(Kept::All);
    assert_eq!(matched(&bank, &book).signs, Signs::Opposite);
}

#[test]
fn german_receivables() {
    let books = Books::new(Trade::Receivables, 600, 2);
    assert_reaches(&books, Kept::All, &Options::default(), [99.5, 97.0, 85.0]);
}

#[test]
fn less_is_sure_without_names_or_dates_but_little_is_wrong() {
    let books = Books::new(Trade::CashBook, 600, 3);
    assert_reaches(&books, Kept::Dates, &Options::default(), [99.0, 90.0, 60.0]);
    assert_reaches(&books, Kept::Text, &Options::default(), [99.0, 85.0, 0.0]);
    assert_reaches(&books, Kept::Nothing, &Options::default(), [99.0, 65.0, 0.0]);
}

#[test]
fn names_settle_equal_dues() {
    let books = Books::new(Trade::Dues, 1200, 4);
    assert_reaches(&books, Kept::All, &Options::default(), [99.0, 90.0, 0.0]);
}

#[test]
fn payouts_less_a_percentage() {
    let (books, mut options) = (Books::new(Trade::Payouts, 120, 5), Options::default());
    let [bank, sales] = books.files(Kept::All);
    assert_eq!(matched(&bank, &sales).count(Confidence::Sure), 0);
    options.tolerance = "3%".parse().unwrap();
    assert_reaches(&books, Kept::All, &options, [99.0, 0.0, 85.0]);
}

#[test]
fn nothing_is_sure_in_unrelated_files() {
    for (seed, events) in [(10, 8), (12, 60), (14, 500)] {
        for trade in [Trade::CashBook, Trade::Receivables] {
            for kept in [Kept::All, Kept::Dates, Kept::Text, Kept::Nothing] {
                let [bank, _] = Books::new(trade, events, seed).files(kept);
                let [_, ledger] = Books::new(trade, events, seed + 1).files(kept);
                let sure = matched(&bank, &ledger).count(Confidence::Sure);
                assert_eq!(sure, 0, "{trade:?}, {kept:?}, {events}");
            }
        }
    }
}

#[test]
fn nor_does_a_tolerance_or_half_a_name_make_it_so() {
    let mut options = Options::default();
    options.tolerance = "3%".parse().unwrap();
    for seed in [20, 22, 24] {
        let [bank, _] = Books::new(Trade::CashBook, 150, seed).files(Kept::All);
        let [_, ledger] = Books::new(Trade::CashBook, 150, seed + 1).files(Kept::All);
        assert_eq!(matched_with([&bank, &ledger], &options).count(Confidence::Sure), 0);
    }
    let members = |family: &str| {
        let names = ('a'..='z').map(|letter| format!("Given{letter}x {family}{letter}x,25.00\n"));
        format!("Name,Amount\n{}", names.collect::<String>())
    };
    assert_eq!(matched(&members("Hill"), &members("Hill")).count(Confidence::Sure), 26);
    assert_eq!(matched(&members("Hill"), &members("Ford")).count(Confidence::Sure), 0);
}

#[test]
fn one_amount_thousands_of_times_is_paired_off_but_not_sure() {
    let list = |count: usize| format!("Amount\n{}", "19.99\n".repeat(count));
    let result = matched(&list(3000), &list(2990));
    assert_eq!((result.count(Confidence::Sure), result.count(Confidence::Possible)), (0, 2990));
    assert!(result.matches.iter().all(|it| it.has_more_rivals));

    let [bank, ledger] = Books::new(Trade::Dues, 2400, 6).files(Kept::Dates);
    let result = matched(&bank, &ledger);
    assert_eq!(result.count(Confidence::Sure), 0);
    assert!(result.count(Confidence::Possible) > 2000);
}

#[test]
fn references_settle_one_amount_but_numbers_of_rows_do_not() {
    let list = |text: &dyn Fn(usize) -> String| {
        (0..1500).fold("Ref,Amount\n".to_owned(), |mut list, row| {
            writeln!(list, "{},19.99", text(row)).unwrap();
            list
        })
    };
    let result = matched(
        &list(&|row| format!("T-{}", 5000 + row)),
        &list(&|row| format!("ticket {}", 6499 - row)),
    );
    assert_eq!(result.count(Confidence::Sure), 1500);
    assert!(result.matches.iter().all(|it| it.left[0] + it.right[0] == 1499));

    let numbered = list(&|row| (row + 1).to_string());
    assert_eq!(matched(&numbered, &numbered).count(Confidence::Sure), 0);
}

#[test]
fn a_cancelled_run_keeps_its_sure_matches() {
    let books = Books::new(Trade::Receivables, 300, 7);
    let [bank, ledger] = books.files(Kept::All);
    let mut run = Run::default();
    let cancel = run.cancel.clone();
    run.observe(move |progress| {
        if format!("{progress:?}").contains("groups") {
            cancel.cancel();
        }
    });
    let result = attempt([&bank, &ledger], &Options::default(), &Auto::default(), &run).unwrap();
    let score = books.score(&result, 0);
    assert!(!result.is_complete && score.found[0] > 100 && score.found[1] == 0, "{score:?}");
    assert!(books.lines() > 2 * score.sure + 100);
}
