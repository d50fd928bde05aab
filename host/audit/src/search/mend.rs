//! Readings that differ from a failing one only where no track that holds can tell them apart.

use super::Forest;
use crate::evidence::Evidence;
use crate::footing::{Fit, Term};

/// Longer sums have too many lines to turn for one that fits to mean anything.
const MAX_TERMS: usize = 40;

/// A line that is nil wherever a structure holds has no place or sign to carry over. Gives the
/// terms with such lines left off the front, or one of them turned or taken in, if fewer tracks then fail.
pub(super) fn without_unproven_choices(
    forest: &Forest<'_>,
    total: usize,
    terms: &[Term],
    evidence: &Evidence<'_>,
) -> Option<Vec<Term>> {
    let (view, lines) = (&forest.view, &forest.view.lines);
    let holding = || evidence.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss);
    if evidence.misses == 0 {
        return None;
    }
    let is_unproven =
        |line: usize| holding().all(|outcome| view.approx(line, outcome.track) == 0.0);
    let mends = |terms: &Vec<Term>| forest.weigh(total, terms).misses < evidence.misses;
    let mut terms = terms.to_vec();
    terms.sort_unstable();

    // A group of one line stands twice, and is added once.
    let is_repeated = |pair: &[Term]| forest.copy_of[pair[1].0] == Some(pair[0].0);
    if terms.windows(2).any(is_repeated) {
        let firsts = terms.windows(2).filter(|pair| !is_repeated(pair)).map(|pair| pair[0]);
        let once: Vec<Term> = firsts.chain(terms.last().copied()).collect();
        if mends(&once) {
            return Some(once);
        }
    }
    holding().next()?;

    // The first line of a labelled total's own block is left out only by mistake.
    let may_start = |&first: &usize| {
        let (before, line) = (terms[first - 1].0, terms[first].0);
        !lines[total].total
            || lines[line].opens_block
            || lines[before].hints_at_total()
            || forest.is_total(before)
    };
    let leading = terms.iter().take_while(|term| is_unproven(term.0)).count();
    let starts = (1..=leading.min(terms.len() - 1).min(MAX_TERMS)).filter(may_start);
    let shortened = starts.map(|first| terms[first..].to_vec());

    // An item among items that are all added is subtracted only by mistake.
    let may_turn = |&at: &usize| {
        let (line, sign) = terms[at];
        let neighbours = &terms[at.saturating_sub(1)..terms.len().min(at + 2)];
        is_unproven(line)
            && !view.is_nil(line)
            && (sign < 0 || lines[line].cost || neighbours.iter().any(|term| term.1 < 0))
    };
    let turned = (0..terms.len()).filter(|_| terms.len() <= MAX_TERMS).filter(may_turn).map(|at| {
        let mut turned = terms.clone();
        turned[at].1 *= -1;
        turned
    });

    let from = forest.free.partition_point(|&line| line < terms[0].0);
    let passed_over = forest.free[from..].iter().take(MAX_TERMS).copied().filter(|&line| {
        is_unproven(line) && !view.is_nil(line) && terms.iter().all(|term| term.0 != line)
    });
    let widened =
        passed_over.flat_map(|line| [1, -1].map(|sign| [&terms[..], &[(line, sign)]].concat()));
    shortened.chain(turned).chain(widened).find(mends)
}

/// Two tracks that disagree on one line's sign can each be the wrong one. Brackets are lost more
/// often than gained, so gives the terms under which the unsigned figure is at fault.
pub(super) fn with_brackets_lost(
    forest: &Forest<'_>,
    total: usize,
    terms: &[Term],
) -> Option<Vec<Term>> {
    let (view, evidence) = (&forest.view, forest.weigh(total, terms));
    let missed = evidence.outcomes.iter().find(|o| o.fit == Fit::Miss && !o.is_exempt)?;
    let held = evidence.outcomes.iter().find(|outcome| outcome.fit == Fit::Exact)?;
    let at = terms.iter().position(|&(line, sign)| {
        let printed = view.get(line, missed.track).map_or(0, |figure| figure.value);
        printed < 0
            && view.approx(line, held.track) > 0.0
            && view.lines[line].cost
            && missed.footing.difference == -2 * printed * i128::from(sign)
    })?;
    let mut turned = terms.to_vec();
    turned[at].1 *= -1;
    (evidence.holds == 1 && evidence.misses == 1 && terms.iter().any(|t| t.1 < 0)).then_some(turned)
}
