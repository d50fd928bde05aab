//! How often each family of searches succeeds, which turns a candidate's bits into odds.
//!
//! In unrelated lists a family finds no more than chance would, so its rate falls until a match has
//! to pay for every anchor that was tried. Where nearly every anchor finds its parts, that is no luck.

use std::collections::HashMap;

use super::books::{Books, Id};
use super::candidate::{Candidate, Pool, Shape};
use super::links::Clue;
use super::weights::{
    MATCHES_IF_RELATED, MATCHES_IF_UNRELATED, MATCHES_IF_VOUCHED_FOR, MATCHES_ON_TRUST,
    TELLING_BITS,
};

/// Steps of expectation and maximisation.
const STEPS: usize = 12;
const KINDS_OF_ANCHOR: usize = 2 * Clue::COUNT;

/// The kind of anchor, the kind of search, and whether there is a difference.
type Family = (usize, Pool, Shape, bool);

/// Sets the odds and the hope of candidates, which are in order of their anchors.
pub fn weigh(books: &Books, is_open: &[bool], sure: &[&Candidate], candidates: &mut [Candidate]) {
    let kind =
        |anchor: Id| books.lines[anchor].side * Clue::COUNT + books.links.clue(anchor) as usize;
    let mut numbers: HashMap<Family, usize> = HashMap::new();
    let mut number = |it: &Candidate| {
        let next = numbers.len();
        *numbers.entry((kind(it.anchor), it.pool, it.shape, it.difference != 0)).or_insert(next)
    };
    let families: Vec<usize> = candidates.iter().map(&mut number).collect();
    let families_of_sure: Vec<usize> = sure.iter().copied().map(number).collect();
    let mut known = Tally { matched: vec![0.0; numbers.len()], unmatched: [1.0; KINDS_OF_ANCHOR] };
    families_of_sure.iter().for_each(|&family| known.matched[family] += 1.0);
    (0..is_open.len()).filter(|&id| is_open[id]).for_each(|id| known.unmatched[kind(id)] += 1.0);

    let ratios: Vec<f64> = candidates.iter().map(|it| it.bits.exp2()).collect();
    // Each candidate's share of its anchor. To begin with, half of the anchors are left unmatched.
    let mut shares: Vec<f64> = ratios.clone();
    share_out(candidates, &mut shares);
    shares.iter_mut().for_each(|share| *share /= 2.0);
    let mut tally = known.clone();
    for _ in 0..STEPS {
        tally = known.clone();
        for (index, candidate) in candidates.iter().enumerate() {
            tally.matched[families[index]] += shares[index];
            tally.unmatched[kind(candidate.anchor)] -= shares[index];
        }
        for (index, candidate) in candidates.iter_mut().enumerate() {
            let rate = tally.matched[families[index]] / tally.unmatched[kind(candidate.anchor)];
            candidate.hope = rate * ratios[index];
            shares[index] = candidate.hope;
        }
        share_out(candidates, &mut shares);
    }

    // Of the anchors that count on one line, all but one will be left unmatched too.
    for (index, lost) in lost_shares(candidates, &shares, is_open.len()).into_iter().enumerate() {
        tally.unmatched[kind(candidates[index].anchor)] += lost;
    }
    let least = MATCHES_IF_UNRELATED + MATCHES_IF_RELATED * relatedness(books, sure);
    for (index, candidate) in candidates.iter_mut().enumerate() {
        // Without the candidate itself, and a standard deviation lower.
        let others = (tally.matched[families[index]] - 1.0).max(0.0);
        let least =
            if candidate.is_vouched_for { MATCHES_IF_VOUCHED_FOR.max(least) } else { least };
        let earned = (others - others.sqrt()).max(least);
        let per_match = ratios[index] / tally.unmatched[kind(candidate.anchor)];
        candidate.odds = earned * per_match;
        // Equal amounts are worth pairing off whenever the lists allow that they belong together. Some
        // group or other always fits, so it has to do better.
        candidate.hope = if candidate.shape == Shape::OneToOne && candidate.difference == 0 {
            candidate.hope.max(candidate.odds)
        } else {
            let is_telling = candidate.bits >= TELLING_BITS || candidate.is_vouched_for;
            (if is_telling { earned } else { least } + MATCHES_ON_TRUST) * per_match
        };
    }
}

#[derive(Clone)]
struct Tally {
    /// By family.
    matched: Vec<f64>,
    /// By kind of anchor.
    unmatched: [f64; KINDS_OF_ANCHOR],
}

/// Turns odds into probabilities, among the candidates of each anchor and its staying open.
fn share_out(candidates: &[Candidate], odds: &mut [f64]) {
    let mut start = 0;
    for of_anchor in candidates.chunk_by(|a, b| a.anchor == b.anchor) {
        let odds = &mut odds[start..start + of_anchor.len()];
        odds.iter_mut().zip(of_anchor).for_each(|(odds, candidate)| *odds *= candidate.crowd);
        let all = 1.0 + odds.iter().sum::<f64>();
        odds.iter_mut().for_each(|odds| *odds /= all);
        start += of_anchor.len();
    }
}

/// The part of each share that its most wanted line cannot meet.
fn lost_shares(candidates: &[Candidate], shares: &[f64], lines: usize) -> Vec<f64> {
    let mut wanted = vec![0.0f64; lines];
    for (candidate, share) in candidates.iter().zip(shares) {
        candidate.parts().for_each(|part| wanted[part] += share / candidate.crowd);
    }
    let most = |it: &Candidate| it.parts().map(|part| wanted[part]).fold(1.0, f64::max);
    candidates.iter().zip(shares).map(|(it, share)| share * (1.0 - 1.0 / most(it))).collect()
}

/// The share of the shorter list that is surely matched.
fn relatedness(books: &Books, sure: &[&Candidate]) -> f64 {
    sure.len() as f64 / books.side(0).len().min(books.side(1).len()).max(1) as f64
}
