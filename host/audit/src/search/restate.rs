//! Puts the structure that won as a person would put it.

use super::{Forest, Structure, mend, prices};
use crate::Direction;
use crate::evidence::Outcome;
use crate::footing::{Fit, Footing, Term};
use crate::weights::evidence::MARGIN;

pub(super) fn plainly(forest: &Forest<'_>, best: Structure) -> Structure {
    if best.is_misadded {
        return best;
    }
    let restated = misadded(forest, &best).or_else(|| turned_round(forest, &best));
    let best = restated.unwrap_or(best);
    match mend::with_brackets_lost(forest, best.total, &best.terms) {
        Some(terms) => Structure { terms, ..best },
        None => best,
    }
}

/// A sum that holds only by leaving out or turning one ordinary line of its block, which has a
/// figure in one track only, is better read as the plain sum with a mistake.
fn misadded(forest: &Forest<'_>, best: &Structure) -> Option<Structure> {
    let Forest { view, free, .. } = forest;
    let cues = &view.lines[best.total];
    let first = free.binary_search(&best.terms.first()?.0).ok()?;
    let block = &free[first..];
    let is_last = best.total + 1 == view.lines.len() && first == 0;
    if !best.holds || !(cues.total || is_last) || block.len() > best.terms.len() + 1 {
        return None;
    }
    let terms: Vec<Term> = block.iter().map(|&line| (line, 1)).collect();
    let mut odd = terms.iter().filter(|term| best.terms.binary_search(term).is_err());
    let (line, _) = *odd.next().filter(|_| odd.next().is_none())?;
    let evidence = forest.weigh(best.total, &terms);
    let mut misses = evidence.outcomes.iter().filter(|outcome| outcome.fit == Fit::Miss);
    let outcome = misses.next().filter(|_| misses.next().is_none())?;
    let is_slip = mistaken_terms(forest, best.total, &terms, outcome)
        .any(|(term, is_ordinary)| term == line && is_ordinary);
    let enough = block.len() > if cues.total { 2 } else { 3 };
    let (prior, holds) = (2.0 * MARGIN, evidence.holds > 0);
    (is_slip && enough && !outcome.is_rate).then_some(Structure {
        terms,
        price: prices::STOP[0],
        prior,
        holds,
        ..*best
    })
}

/// Whether a miss vanishes once a line is left out or turned for which that is natural.
pub(super) fn has_innocent_reading(
    forest: &Forest<'_>,
    total: usize,
    terms: &[Term],
    outcome: &Outcome<'_>,
) -> bool {
    let Footing { total: figure, difference, .. } = outcome.footing;
    (difference == 2 * figure.value && !forest.view.lines[total].total)
        || mistaken_terms(forest, total, terms, outcome).any(|(_, is_ordinary)| !is_ordinary)
}

/// The lines that the total seems to leave out or to turn, and whether that would be a mistake.
fn mistaken_terms(
    forest: &Forest<'_>,
    total: usize,
    terms: &[Term],
    outcome: &Outcome<'_>,
) -> impl Iterator<Item = (usize, bool)> {
    let (view, gap) = (&forest.view, outcome.footing.difference);
    let cues = &view.lines[total];
    let is_last = total + 1 == view.lines.len();
    terms.iter().filter_map(move |&(line, sign)| {
        let term = view.get(line, outcome.track)?.value * i128::from(sign);
        let (own, above) = (&view.lines[line], &view.lines[line.saturating_sub(1)]);
        let is_item = !(own.total || own.set_off || own.less || own.memo || own.rate)
            && own.indent <= above.indent
            && !forest.is_total(line);
        // A group of one line stands twice, and is added once.
        let is_twin = forest.copy_of[line].is_some_and(|first| line - first <= 4)
            || (line + 1..total).take(4).any(|later| forest.copy_of[later] == Some(line));
        if term != 0 && gap == -term {
            let is_first = line == terms[0].0 && line > 0 && !own.opens_block;
            let printed = outcome.footing.total.value;
            let is_added_later = (total + 1..view.lines.len()).take(3).any(|later| {
                view.get(later, outcome.track)
                    .is_some_and(|f| f.value.abs_diff(printed) == term.unsigned_abs())
            });
            Some((
                line,
                is_item && !is_first && !is_twin && !is_added_later && (cues.total || is_last),
            ))
        } else {
            let is_unsigned_cost = term > 0
                && (own.cost
                    || cues.result
                    || line == terms[terms.len() - 1].0 && terms.len() == 2);
            (term != 0 && gap == -2 * term)
                .then_some((line, is_item && cues.total && !is_unsigned_cost))
        }
    })
}

/// `c = a - b` as `a = b + c`, where the labels show that `a` is the total.
fn turned_round(forest: &Forest<'_>, best: &Structure) -> Option<Structure> {
    let lines = &forest.view.lines;
    let (&(head, 1), rest) = best.terms.split_first()? else { return None };
    let subtracted =
        |&(line, sign): &Term| (sign < 0 || forest.view.is_nil(line)) && !lines[line].less;
    let (last, top, next) = (&lines[best.total], &lines[head], &lines[rest.first()?.0]);
    let indented = next.indent > top.indent && last.indent == next.indent;
    let splits = forest.view.direction == Direction::Across && rest.len() > 1 && !next.cost;
    let heads =
        next.memo || (!last.hints_at_total() && !last.change && (top.total || indented || splits));
    (best.holds && heads && rest.iter().all(subtracted)).then(|| {
        let terms = rest.iter().map(|term| (term.0, 1)).chain([(best.total, 1)]).collect();
        Structure { total: head, terms, ..*best }
    })
}
