//! Exports in the shapes that banks and bookkeeping programs use, with figures of our own.

mod amounts;
mod dates;
mod layout;
mod selection;
mod totals;

use hopsum_ledger::{Ledger, Options, Reason};

fn with(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}

#[track_caller]
fn read_with(text: &str, options: &Options) -> Ledger {
    hopsum_ledger::read(text.as_bytes(), "file", options)
        .unwrap_or_else(|e| panic!("{e} in\n{text}"))
}

#[track_caller]
fn read(text: &str) -> Ledger {
    read_with(text, &Options::default())
}

fn amounts(ledger: &Ledger) -> String {
    Vec::from_iter(ledger.entries.iter().map(|entry| entry.amount.to_string())).join(" ")
}

fn doubts(ledger: &Ledger) -> String {
    let doubts = ledger.warnings.iter().filter(|warning| warning.is_doubt);
    Vec::from_iter(doubts.map(ToString::to_string)).join("\n")
}

fn left_out(ledger: &Ledger, reason: Reason) -> Vec<usize> {
    ledger.left_out.iter().filter(|row| row.reason == reason).map(|row| row.line).collect()
}

/// The text has these amounts, beyond doubt.
#[track_caller]
fn assert_amounts(text: &str, expected: &str) {
    let ledger = read(text);
    assert_eq!((amounts(&ledger), doubts(&ledger)), (expected.to_owned(), String::new()), "{text}");
}

#[track_caller]
fn assert_doubt(text: &str, words: &str) {
    let doubts = doubts(&read(text));
    assert!(doubts.contains(words), "{doubts:?} for\n{text}");
}

#[track_caller]
fn assert_refused(text: &str, options: &Options, words: &str) {
    match hopsum_ledger::read(text.as_bytes(), "file", options) {
        Ok(ledger) => panic!("{} from\n{text}", amounts(&ledger)),
        Err(error) => assert!(error.to_string().contains(words), "{error} for\n{text}"),
    }
}
