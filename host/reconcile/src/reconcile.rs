//! From two lists to their reconciliation.

use hopsum_ledger::{Amount, Currency};
use hopsum_solve::Run;
use hopsum_solve::subset::SubsetSolver;

use crate::matcher::{self, Books, Matching};
use crate::{
    Confidence, List, Match, Options, Proof, ReconcileError, Reconciliation, Signs, signs,
};

/// The sizes of all amounts add up to less, which leaves the engines room for a tolerance.
const MAX_SUM: i128 = 1 << 59;

/// Matches two lists. A cancelled run gives the sure matches that it has found so far.
///
/// # Errors
/// If the amounts cannot be added, or the engine fails.
pub fn reconcile(
    left: List,
    right: List,
    options: &Options,
    solver: &dyn SubsetSolver,
    run: &Run,
) -> Result<Reconciliation, ReconcileError> {
    let lists = [left, right];
    require_one_currency(&lists)?;
    let entries = lists.iter().flat_map(|list| &list.ledger.entries);
    let scale = entries.map(|entry| entry.amount.scale()).max().unwrap_or(0);
    let amounts = integers(&lists, scale)?;
    let turned = |signs: Signs| {
        [amounts[0].clone(), amounts[1].iter().map(|amount| amount * signs.factor()).collect()]
    };
    let attempt = |signs: Signs| {
        let books =
            Books::new(lists.each_ref().map(|it| &it.ledger), &turned(signs), scale, options);
        matcher::run(&books, solver, run).map(|matching| (signs, matching))
    };
    let ways = options.signs.map_or_else(|| signs::to_try(&amounts[0], &amounts[1]), |it| vec![it]);
    let (mut signs, mut matching) = attempt(ways[0])?;
    let mut is_complete = matching.is_complete;
    if let Some(&other) = ways.get(1) {
        let (other, its_matching) = attempt(other)?;
        is_complete &= its_matching.is_complete;
        if lines_matched(&its_matching) > lines_matched(&matching) {
            (signs, matching) = (other, its_matching);
        }
    }

    let Matching { mut matches, warnings: of_the_search, .. } = matching;
    matches.sort_by_key(|it| (it.confidence, it.left[0]));
    let open = open_entries(&matches, amounts.each_ref().map(Vec::len));
    let of_reading = lists.iter().flat_map(|List { ledger, .. }| {
        ledger.warnings.iter().map(|warning| format!("{}: {warning}", ledger.name))
    });
    Ok(Reconciliation {
        proof: proof(&turned(signs), &open, &matches, scale),
        warnings: of_reading.chain(of_the_search).collect(),
        options: options.clone(),
        backend: solver.name(),
        lists,
        signs,
        matches,
        open,
        is_complete,
    })
}

fn require_one_currency(lists: &[List; 2]) -> Result<(), ReconcileError> {
    let mut marked = lists.iter().flat_map(|List { ledger, .. }| {
        ledger.entries.iter().filter_map(|entry| Some((&ledger.name, entry.line, entry.currency?)))
    });
    let mut firsts: Vec<(&String, usize, Currency)> = Vec::new();
    marked.try_for_each(|(name, line, currency)| {
        if let Some((first_name, first_line, first)) = firsts.iter().find(|it| !it.2.may_be(currency)) {
            return Err(ReconcileError::Currencies(format!(
                "{name}: line {line} is in {currency}, but line {first_line} of {first_name} is in {first}"
            )));
        }
        if firsts.iter().all(|it| it.2 != currency) {
            firsts.push((name, line, currency));
        }
        Ok(())
    })
}

fn integers(lists: &[List; 2], scale: u32) -> Result<[Vec<i64>; 2], ReconcileError> {
    let (mut amounts, mut sum) = ([Vec::new(), Vec::new()], 0);
    for (List { ledger, .. }, amounts) in lists.iter().zip(&mut amounts) {
        for entry in &ledger.entries {
            let units = entry.amount.units_at(scale).filter(|units| units.abs() < MAX_SUM - sum);
            let units = units.ok_or_else(|| ReconcileError::TooLarge {
                name: ledger.name.clone(),
                line: entry.line,
                decimals: scale,
            })?;
            sum += units.abs();
            amounts.push(units as i64);
        }
    }
    Ok(amounts)
}

/// The lines in sure matches, and in possible ones.
fn lines_matched(matching: &Matching) -> [usize; 2] {
    [Confidence::Sure, Confidence::Possible].map(|confidence| {
        let matches = matching.matches.iter().filter(|it| it.confidence == confidence);
        matches.map(|it| it.left.len() + it.right.len()).sum()
    })
}

fn open_entries(matches: &[Match], lengths: [usize; 2]) -> [Vec<usize>; 2] {
    let mut is_open = lengths.map(|length| vec![true; length]);
    for it in matches {
        it.left.iter().for_each(|&entry| is_open[0][entry] = false);
        it.right.iter().for_each(|&entry| is_open[1][entry] = false);
    }
    is_open.map(|is_open| (0..is_open.len()).filter(|&entry| is_open[entry]).collect())
}

fn proof(amounts: &[Vec<i64>; 2], open: &[Vec<usize>; 2], matches: &[Match], scale: u32) -> Proof {
    let totals = amounts.each_ref().map(|amounts| i128::from(amounts.iter().sum::<i64>()));
    let open: [i128; 2] =
        [0, 1].map(|side| open[side].iter().map(|&i| i128::from(amounts[side][i])).sum());
    let within_matches: i128 = matches.iter().map(|it| it.difference.units()).sum();
    let amount = |units: i128| Amount::new(units, scale);
    let difference = totals[0] - totals[1];
    Proof {
        totals: totals.map(amount),
        difference: amount(difference),
        open: open.map(amount),
        within_matches: amount(within_matches),
        unexplained: amount(difference - (open[0] - open[1] + within_matches)),
    }
}
