//! One problem from a list of amounts or a ledger.

use hopsum_ledger::{Cause, Entry, Ledger, Warning, excerpt};
use hopsum_tables::{Amount, NumberFormat};

use super::problem::{in_integers, option_amount};
use super::{Problem, ProblemOptions, Row, Tolerance};
use crate::{Error, Source};

pub(super) fn read(source: &Source, options: &ProblemOptions) -> Result<Problem, Error> {
    let mut reading = options.ledger.clone();
    (reading.ignore_dates, reading.sample_amount) =
        (true, options.target.clone().filter(|_| !options.is_plain));
    let ledger = hopsum_ledger::read(source.bytes(), source.name(), &reading);
    let refused = |cause| Error::Problem { name: source.name().to_owned(), cause };
    match (&options.target, ledger) {
        (Some(target), ledger) => of_ledger(ledger?, target, options).map_err(refused),
        // No target would help a file that is empty or of the wrong kind.
        (None, Err(error)) if matches!(error.cause, Cause::File(_) | Cause::NoAmounts(_)) => {
            Err(error.into())
        }
        (None, _) => Err(refused("a list needs --target AMOUNT".to_owned())),
    }
}

fn of_ledger(ledger: Ledger, typed: &str, options: &ProblemOptions) -> Result<Problem, String> {
    let format = if options.is_plain { NumberFormat::Point } else { ledger.number_format };
    let target = option_amount("--target", typed, format)?;
    let tolerance = options.tolerance.as_deref().map(|text| Tolerance::read(text, format));
    let amounts: Vec<Amount> = ledger.entries.iter().map(|entry| entry.amount).collect();
    let place = |i: usize| format!("line {}", ledger.entries[i].line);
    let (sum, scale) =
        in_integers(&amounts, target, tolerance.transpose()?.unwrap_or_default(), &place)?;
    let row = |entry: &Entry| Row {
        line: entry.line,
        label: ledger.label(entry),
        currency: entry.currency,
    };
    let mut problem =
        Problem::new(ledger.name.clone(), sum, scale, ledger.entries.iter().map(row).collect());
    problem.assumed_positive = ledger.positive.filter(|_| options.ledger.positive.is_none());
    problem.warnings = ledger.warnings;

    let is_open =
        options.ledger.number_format.is_none() && NumberFormat::detect([typed]).ambiguous.is_some();
    if is_open
        && !options.is_plain
        && target.scale() == 3
        && amounts.iter().all(|amount| amount.scale() < 3)
    {
        let message =
            format!("--target {} is read as {target}, with three decimals", excerpt(typed));
        problem.warnings.push(Warning::doubt(None, message));
    }
    let is_unrounded = |entry: &&Entry| entry.amount.units_at(2).is_none();
    if let Some(first) = ledger.entries.iter().find(is_unrounded)
        && (target.scale(), problem.sum.tolerance()) == (2, 0)
    {
        let message = format!(
            "{} is not in whole cents, as the target is; --tolerance allows for rounding",
            first.amount
        );
        problem.warnings.push(Warning::doubt(first.line, message));
    }
    Ok(problem)
}
