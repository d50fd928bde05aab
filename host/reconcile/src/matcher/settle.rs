//! Chooses among candidates that want the same lines.

use super::books::{Books, Id};
use super::candidate::Candidate;
use super::weights::{POSSIBLE_ODDS, SURE_MARGIN};
use crate::Confidence;

const RIVALS_SHOWN: usize = 3;
/// The rivals for one line that are looked at. A line that more want is in no sure match.
const MAX_RIVALS: usize = 256;

pub struct Taken {
    pub candidate: Candidate,
    pub confidence: Confidence,
    pub margin: f64,
    pub rivals: Vec<Vec<Id>>,
    pub has_more_rivals: bool,
}

/// One round's candidates, known by their indices.
pub struct Contest<'a> {
    books: &'a Books,
    candidates: &'a [Candidate],
    is_open: &'a mut [bool],
    /// The best first; of equals, the oldest.
    order: Vec<usize>,
    /// For each line, the candidates that want it, in that order.
    wanting: Vec<Vec<usize>>,
}

impl<'a> Contest<'a> {
    pub fn new(books: &'a Books, candidates: &'a [Candidate], is_open: &'a mut [bool]) -> Self {
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        order.sort_by(|&a, &b| candidates[b].hope.total_cmp(&candidates[a].hope));
        let mut wanting = vec![Vec::new(); is_open.len()];
        for &index in &order {
            candidates[index].lines.iter().for_each(|&line| wanting[line].push(index));
        }
        Self { books, candidates, is_open, order, wanting }
    }

    /// Takes the sure candidates that have `least_bits`. Each may rid another of its rivals.
    pub fn sure(mut self, least_bits: f64) -> Vec<Taken> {
        let (mut taken, mut waiting) = (Vec::new(), std::mem::take(&mut self.order));
        waiting.retain(|&index| {
            let candidate = &self.candidates[index];
            let most =
                candidate.odds * candidate.crowd * self.wanting[candidate.anchor].len() as f64;
            candidate.bits >= least_bits && most.log2() >= SURE_MARGIN
        });
        loop {
            let before = taken.len();
            waiting.retain(|&index| {
                if !self.is_free(index) {
                    return false;
                }
                let (rivals, is_all) = self.rivals(index);
                let margin = self.margin(index, &rivals);
                let is_sure = is_all && margin >= SURE_MARGIN;
                if is_sure {
                    taken.push(self.take(index, Confidence::Sure, margin));
                }
                !is_sure
            });
            if taken.len() == before {
                return taken;
            }
        }
    }

    /// Takes the best candidates that are worth a look, and notes their rivals.
    pub fn possible(mut self) -> Vec<Taken> {
        let (mut chosen, mut is_left) = (Vec::new(), self.is_open.to_vec());
        for &index in &self.order {
            let lines = &self.candidates[index].lines;
            if lines.iter().all(|&line| is_left[line]) && self.is_worth_a_look(index) {
                lines.iter().for_each(|&line| is_left[line] = false);
                let (mut rivals, _) = self.rivals(index);
                let margin = self.margin(index, &rivals).min(SURE_MARGIN - 0.1);
                let hope = |index: usize| self.candidates[index].hope;
                rivals.retain(|&rival| hope(rival) >= hope(index) / 1024.0);
                rivals.sort_by(|&a, &b| hope(b).total_cmp(&hope(a)));
                rivals.truncate(RIVALS_SHOWN + 1);
                chosen.push((index, margin, rivals));
            }
        }
        let take = |(index, margin, rivals): (usize, f64, Vec<usize>)| Taken {
            has_more_rivals: rivals.len() > RIVALS_SHOWN,
            rivals: rivals
                .iter()
                .take(RIVALS_SHOWN)
                .map(|&it| self.candidates[it].lines.clone())
                .collect(),
            ..self.take(index, Confidence::Possible, margin)
        };
        chosen.into_iter().map(take).collect()
    }

    fn is_worth_a_look(&self, index: usize) -> bool {
        let candidate = &self.candidates[index];
        // Better candidates have lost their lines, so they no longer speak for the anchor.
        let no_better = self.of_anchor(candidate.anchor).map(|other| &self.candidates[other]);
        let no_better = no_better.filter(|other| other.hope <= 2.0 * candidate.hope);
        no_better.map(|other| other.hope * other.crowd).sum::<f64>() >= POSSIBLE_ODDS
    }

    fn take(&mut self, index: usize, confidence: Confidence, margin: f64) -> Taken {
        let candidate = self.candidates[index].clone();
        candidate.lines.iter().for_each(|&line| self.is_open[line] = false);
        Taken { candidate, confidence, margin, rivals: Vec::new(), has_more_rivals: false }
    }

    fn is_free(&self, index: usize) -> bool {
        self.candidates[index].lines.iter().all(|&line| self.is_open[line])
    }

    fn of_anchor(&self, anchor: Id) -> impl Iterator<Item = usize> {
        let from = self.candidates.partition_point(|it| it.anchor < anchor);
        (from..self.candidates.len()).take_while(move |&it| self.candidates[it].anchor == anchor)
    }

    /// The free candidates that share a line with this one, and whether those are all.
    fn rivals(&self, index: usize) -> (Vec<usize>, bool) {
        let (mut rivals, mut is_all) = (Vec::new(), true);
        for &line in &self.candidates[index].lines {
            let mut free = self.wanting[line].iter().filter(|&&it| it != index && self.is_free(it));
            rivals.extend(free.by_ref().take(MAX_RIVALS));
            is_all &= free.next().is_none();
        }
        rivals.sort_unstable();
        rivals.dedup();
        (rivals, is_all)
    }

    /// The odds of the candidate against its rivals and against leaving its anchor open, in bits.
    fn margin(&self, index: usize, rivals: &[usize]) -> f64 {
        let candidate = &self.candidates[index];
        let unlisted = candidate.odds * (candidate.crowd - 1.0);
        let (mut in_favour, mut against, mut has_twin) = (candidate.odds, 1.0f64, false);
        for rival in rivals.iter().map(|&rival| &self.candidates[rival]) {
            let is_twin = self.are_twins(candidate, rival);
            has_twin |= is_twin;
            match (rival.anchor == candidate.anchor, is_twin) {
                (true, true) => in_favour += rival.odds,
                (true, false) => against += rival.odds * rival.crowd,
                (false, true) => {}
                // Another anchor loses little if it has somewhere else to go.
                (false, false) => {
                    let elsewhere = (self.of_anchor(rival.anchor)).filter(|it| {
                        *it != index && rivals.binary_search(it).is_err() && self.is_free(*it)
                    });
                    against += rival.odds
                        / (1.0 + elsewhere.map(|it| self.candidates[it].odds).sum::<f64>());
                }
            }
        }
        if has_twin && candidate.pool.is_named() {
            in_favour *= candidate.crowd;
        } else {
            against += unlisted * in_favour / candidate.odds;
        }
        (in_favour / against).log2()
    }

    /// Whether it makes no difference which is taken: they have the same amounts of the same
    /// parties, and either those parties are named or the dates are the same too. Of bare amounts
    /// that cannot be said.
    fn are_twins(&self, one: &Candidate, other: &Candidate) -> bool {
        let looks = |candidate: &Candidate| {
            let look = |&id: &Id| {
                let line = &self.books.lines[id];
                let day = line.day.filter(|_| !candidate.pool.is_named());
                (line.side, line.amount, self.books.links.party[id], day)
            };
            let mut looks: Vec<_> = candidate.lines.iter().map(look).collect();
            looks.sort_unstable();
            looks
        };
        let is_known =
            |&id: &Id| self.books.lines[id].day.is_some() || self.books.links.party[id].is_some();
        let mut exchanged = one.lines.iter().filter(|id| !other.lines.contains(id));
        (one.pool, one.gross, one.lines.len()) == (other.pool, other.gross, other.lines.len())
            && (one.pool.is_named() || exchanged.all(is_known))
            && looks(one) == looks(other)
    }
}
