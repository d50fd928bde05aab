//! The price of a difference. Any of the tolerated ones could have turned up, unless the same fee,
//! or the same percentage, keeps coming back.

use std::collections::HashMap;

use super::books::Books;
use super::candidate::Candidate;

/// Percentages are told apart to one part in so many.
const RATE_STEPS: f64 = 2000.0;
/// That every difference is as likely as another counts as this many matches.
const ASSUMED_MATCHES: f64 = 2.0;

pub fn charge(books: &Books, sure: &[&Candidate], candidates: &mut [Candidate]) {
    // A fee lessens a receipt and adds to a payment, so the signed difference is the same for both.
    let rate =
        |it: &Candidate| (it.difference as f64 / it.gross as f64 * RATE_STEPS).round() as i64;
    let differs = |it: &&Candidate| it.difference != 0;
    let mut of_anchor: HashMap<usize, f64> = HashMap::new();
    candidates
        .iter()
        .filter(differs)
        .for_each(|it| *of_anchor.entry(it.anchor).or_default() += it.bits.exp2());
    let vote = |it: &Candidate| it.bits.exp2() / (of_anchor[&it.anchor] + choices(books, it));
    let (mut fixed, mut rates, mut all) = (HashMap::new(), HashMap::new(), 0.0);
    let known = sure.iter().copied().filter(differs).map(|it| (it, 1.0));
    for (it, vote) in known.chain(candidates.iter().filter(differs).map(|it| (it, vote(it)))) {
        *fixed.entry(it.difference).or_insert(0.0) += vote;
        *rates.entry(rate(it)).or_insert(0.0) += vote;
        all += vote;
    }
    for it in candidates.iter_mut().filter(|it| it.difference != 0) {
        // A whole vote is taken off, so that no anchor speaks for itself.
        let others = |votes: f64| (votes - 1.0).max(0.0);
        let by_rate = others(rates[&rate(it)]) / (it.gross as f64 / RATE_STEPS).max(1.0);
        let seen = others(fixed[&it.difference]).max(by_rate) / (all + ASSUMED_MATCHES);
        it.bits += ((seen + 1.0 / choices(books, it)) / 2.0).log2();
    }
}

fn choices(books: &Books, candidate: &Candidate) -> f64 {
    2.0 * books.tolerance.allowed(candidate.gross, books.scale) as f64
}
