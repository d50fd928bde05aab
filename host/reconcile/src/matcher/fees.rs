//! The price of a difference. Any of the tolerated ones could have turned up, unless the same fee
//! keeps coming back.

use std::collections::HashMap;

use super::books::{Books, Id};
use super::candidate::Candidate;

/// Percentages are told apart to one part in so many.
const RATE_STEPS: f64 = 2000.0;
/// The tolerance is cut into so many bands on either side of nil.
const BANDS: f64 = 4.0;
/// Steps of expectation and maximisation.
const STEPS: usize = 4;

const LIKENESSES: usize = 5;
/// The matches that each likeness is taken to have explained already.
const ASSUMED_MATCHES: [f64; LIKENESSES] = [0.7, 0.1, 0.1, 0.1, 0.1];

/// The ways in which differences may be alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Likeness {
    Any,
    Band(i64),
    Amount(i64),
    Rate(i64),
    /// How far below the tolerance, which may well be the exact tariff.
    Shortfall(i64),
}

pub fn charge(books: &Books, sure: &[&Candidate], candidates: &mut [Candidate]) {
    let differs = |it: &&Candidate| it.difference != 0;
    let mut of_anchor: HashMap<Id, f64> = HashMap::new();
    for it in candidates.iter().filter(differs) {
        *of_anchor.entry(it.anchor).or_default() += it.bits.exp2();
    }
    // A sure match has one vote, and the candidates of an anchor share less than one.
    let vote =
        |it: &Candidate| it.bits.exp2() / (of_anchor[&it.anchor] + 2.0 * allowed(books, it) as f64);
    let known = sure.iter().copied().filter(differs).map(|it| (it, 1.0));
    let voters: Vec<(&Candidate, f64)> =
        known.chain(candidates.iter().filter(differs).map(|it| (it, vote(it)))).collect();
    let mut votes: HashMap<Likeness, f64> = HashMap::new();
    for &(it, vote) in &voters {
        likenesses(books, it)
            .iter()
            .for_each(|&(likeness, _)| *votes.entry(likeness).or_default() += vote);
    }
    // A whole vote is taken off, so that no anchor speaks for itself.
    let others = |likeness: Likeness| (votes[&likeness] - 1.0).max(0.0);
    let chances = |it: &Candidate| {
        likenesses(books, it).map(|(likeness, width)| {
            let share = if likeness == Likeness::Any {
                1.0
            } else {
                others(likeness) / others(Likeness::Any).max(1.0)
            };
            share / width.max(1.0)
        })
    };
    let trust = trust(&voters.iter().map(|&(it, vote)| (chances(it), vote)).collect::<Vec<_>>());
    for it in candidates.iter_mut().filter(|it| it.difference != 0) {
        it.bits += blend(&trust, &chances(it)).log2();
    }
}

/// The share of the differences that each likeness explains, from the chances that they give each.
fn trust(voters: &[([f64; LIKENESSES], f64)]) -> [f64; LIKENESSES] {
    let mut trust = [1.0 / LIKENESSES as f64; LIKENESSES];
    for _ in 0..STEPS {
        let mut explained = ASSUMED_MATCHES;
        for (chances, vote) in voters {
            let all = blend(&trust, chances);
            (0..LIKENESSES).for_each(|i| explained[i] += vote * trust[i] * chances[i] / all);
        }
        trust = explained.map(|it| it / explained.iter().sum::<f64>());
    }
    trust
}

fn blend(trust: &[f64; LIKENESSES], chances: &[f64; LIKENESSES]) -> f64 {
    trust.iter().zip(chances).map(|(trust, chance)| trust * chance).sum()
}

/// Each with the number of differences that share it. A fee lessens a receipt and adds to a payment,
/// so its sign is the same for both.
fn likenesses(books: &Books, it: &Candidate) -> [(Likeness, f64); LIKENESSES] {
    let (difference, allowed) = (it.difference as f64, allowed(books, it));
    let (band, step) = (allowed as f64 / BANDS, it.gross as f64 / RATE_STEPS);
    [
        (Likeness::Any, 2.0 * allowed as f64),
        (Likeness::Band(((difference.abs() / band).ceil() * difference.signum()) as i64), band),
        (Likeness::Amount(it.difference), 1.0),
        (Likeness::Rate((difference / step).round() as i64), step),
        (Likeness::Shortfall((allowed - it.difference.abs() + 1) * it.difference.signum()), 1.0),
    ]
}

fn allowed(books: &Books, candidate: &Candidate) -> i64 {
    books.tolerance.allowed(candidate.gross, books.scale)
}
