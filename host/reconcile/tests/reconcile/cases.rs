//! Small lists, each for one rule.

use hopsum_reconcile::{Confidence, Options, Reconciliation, Rival, Signs};
use hopsum_solve::subset::{Hopfield, Outcome, Status, SubsetSolver, SubsetSum};
use hopsum_solve::{Run, SolveError};

use crate::{attempt, matched, matched_with};

/// Such as `sure [0] [1, 2]`.
fn listed(result: &Reconciliation) -> Vec<String> {
    result
        .matches
        .iter()
        .map(|it| format!("{} {:?} {:?}", it.confidence.name(), it.left, it.right))
        .collect()
}

const PAYMENT: &str = "Amount\n7412.35\n";
const INVOICES: &str = "Amount\n5120.10\n977.31\n2480.75\n3051.66\n-188.50\n";

#[test]
fn long_amounts_need_nothing_else_and_round_ones_do() {
    assert_eq!(listed(&matched(PAYMENT, INVOICES)), ["sure [0] [0, 2, 4]"]);
    assert_eq!(listed(&matched(INVOICES, PAYMENT)), ["sure [0, 2, 4] [0]"]);
    let round = matched("Amount\n700.00\n", "Amount\n500.00\n900.00\n700.00\n");
    assert_eq!(listed(&round), ["possible [0] [2]"]);
}

#[test]
fn signs_are_worked_out_from_groups_alone_and_can_be_given() {
    let files = ["Amount\n-7412.35\n", INVOICES];
    let result = matched(files[0], files[1]);
    assert_eq!((result.signs, result.count(Confidence::Sure)), (Signs::Opposite, 1));
    assert_eq!(result.proof.totals[1].to_string(), "-11441.32");
    let mut options = Options::default();
    options.signs = Some(Signs::Same);
    assert!(matched_with(files, &options).matches.is_empty());
}

#[test]
fn two_readings_make_a_match_possible_and_show_the_rival() {
    let result = matched(PAYMENT, "Amount\n5120.10\n977.31\n2292.25\n6435.04\n");
    let [only] = &result.matches[..] else { panic!("{:?}", listed(&result)) };
    let [Rival { right, .. }] = &only.rivals[..] else { panic!("{only:?}") };
    let mut readings = [only.right.clone(), right.clone()];
    readings.sort();
    assert_eq!((only.confidence, readings), (Confidence::Possible, [vec![0, 2], vec![1, 3]]));
    assert!(!result.is_settled());
}

#[test]
fn a_name_or_a_reference_decides_between_equal_amounts() {
    let ledger = "Invoice,Customer,Amount\nA-501,Höller Bau,812.47\nA-502,Tern Cycles,812.47\n\
                  A-503,Larch Dental,1377.19\nA-504,Alder Studio,2651.83\n";
    let with = |text: &str| {
        listed(&matched(
            &format!("Text,Amount\n{text},812.47\nLARCH DENT,1377.19\nALDER,2651.83\n"),
            ledger,
        ))
    };
    assert_eq!(with("HOELLER BAU")[0], "sure [0] [0]");
    assert_eq!(with("paid 000502")[0], "sure [0] [1]");
    assert!(with("transfer")[2].starts_with("possible [0]"));
}

#[test]
fn a_name_in_full_vouches_for_a_round_amount() {
    let ledger = "Name,Amount\nAlder Studio,500.00\nTern Cycles,500.00\n";
    assert_eq!(
        listed(&matched("Text,Amount\nTERN CYCLES,500.00\nALDER STUDIO,500.00\n", ledger)),
        ["sure [0] [1]", "sure [1] [0]"]
    );
}

#[test]
fn the_window_is_a_hard_limit() {
    let files = ["Date,Amount\n2026-03-20,7412.35\n", "Date,Amount\n2026-03-10,7412.35\n"];
    for (days, matches) in [(10, 1), (9, 0), (0, 0), (u16::MAX, 1)] {
        let mut options = Options::default();
        options.days = days;
        assert_eq!(matched_with(files, &options).matches.len(), matches);
    }
}

#[test]
fn a_fee_needs_the_tolerance_and_enters_the_proof() {
    let bank = "Text,Amount\nNORDWIND,7397.35\nTERN CYCLES,912.44\nLARCH,1377.19\n";
    let ledger = "Name,Amount\nNordwind,7412.35\nTern Cycles,927.44\nLarch Dental,1377.19\n";
    for (tolerance, sure, fees) in
        [("0", 1, "0.00"), ("14.99", 1, "0.00"), ("15", 3, "-30.00"), ("1%", 2, "-15.00")]
    {
        let mut options = Options::default();
        options.tolerance = tolerance.parse().unwrap();
        let result = matched_with([bank, ledger], &options);
        assert_eq!(result.matches.len(), sure, "{tolerance}");
        assert_eq!(result.proof.within_matches.to_string(), fees);
    }
}

#[test]
fn two_payments_settle_two_invoices() {
    let bank = "Text,Amount\nNORDWIND,4183.27\nTERN,912.44\nNORDWIND,3229.08\n";
    let ledger = "Name,Amount\nNordwind,5120.10\nTern,912.44\nNordwind,2292.25\nLarch,77.19\n";
    assert_eq!(listed(&matched(bank, ledger)), ["sure [0, 2] [0, 2]", "sure [1] [1]"]);
}

#[test]
fn lines_that_cancel_join_no_match() {
    let result = matched(PAYMENT, "Amount\n5120.10\n977.31\n-977.31\n0.00\n2292.25\n");
    assert_eq!(listed(&result), ["sure [0] [0, 4]"]);
}

#[test]
fn amounts_that_cannot_be_added_are_refused() {
    let error = |left, right| {
        attempt([left, right], &Options::default(), &Hopfield::default(), &Run::default())
            .unwrap_err()
            .to_string()
    };
    let mixed = error("Amount\n12.50 EUR\n", "Amount,Currency\n12.50,EUR\n14.00,USD\n");
    assert!(
        mixed.starts_with("right.csv: line 3 is in USD, but line 2 of left.csv is in EUR"),
        "{mixed}"
    );
    let large = error("Amount\n0.25\n", "Amount\n1\n90000000000000001\n");
    assert!(large.starts_with("right.csv: line 3: with 2 decimals"), "{large}");
}

/// An engine that always ends in the same way.
struct Stuck(Status);

impl SubsetSolver for Stuck {
    fn name(&self) -> &'static str {
        "stuck"
    }

    fn propose(&self, _: &SubsetSum, _: &Run) -> Result<Outcome, SolveError> {
        Ok(Outcome::new(self.name(), self.0.clone()))
    }
}

#[test]
fn groups_come_from_the_engine_and_are_checked() {
    let with = |solver: &dyn SubsetSolver| {
        attempt([PAYMENT, INVOICES], &Options::default(), solver, &Run::default())
    };
    assert_eq!(listed(&with(&Hopfield::default()).unwrap()), ["sure [0] [0, 2, 4]"]);
    let given_up = with(&Stuck(Status::NotFound)).unwrap();
    assert!(given_up.matches.is_empty() && given_up.warnings[0].contains("`stuck` left"));
    assert!(with(&Stuck(Status::Solved(vec![0, 1]))).is_err());
}
