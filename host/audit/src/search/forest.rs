//! The structures accepted so far, and the lines that are still free to be parts.

use std::collections::HashMap;

use super::Structure;
use super::implied::Identities;
use crate::Direction;
use crate::evidence::Evidence;
use crate::footing::Term;
use crate::layout::View;
use crate::weights::evidence::MARGIN;
use crate::weights::mistakes::{BRIDGED, NEAR, NEAR_A_LONG_BLOCK, VERY_NEAR};

/// The state of a parse.
pub(crate) struct Forest<'a> {
    pub view: View<'a>,
    /// At the grid's scale.
    pub tolerance: f64,
    pub accepted: Vec<Structure>,
    /// Structures that hold nowhere and are not accepted, but which other tables may bear out.
    pub suspected: Vec<Structure>,
    /// The lines read so far that are no part of any total, in order.
    pub free: Vec<usize>,
    /// For each line, the earlier one that has the same figures, or the same with opposite signs.
    pub copy_of: Vec<Option<usize>>,
    /// For each line, the first structure of which it is the total.
    definition: Vec<Option<usize>>,
    explained: Vec<bool>,
    /// For each line, the first structure of which it is a part.
    owner: Vec<Option<usize>>,
    /// For each place in `free` and each sampled track, the sum of the free lines before it.
    running: Vec<f64>,
    /// The places in `free` at which a block starts.
    block_starts: Vec<usize>,
    /// What the pass before this one found to hold, by total.
    known: Vec<Structure>,
    /// For each line, the first of those of which it is a part.
    known_owner: Vec<Option<usize>>,
    /// For each line, whether the pass before took it for a part, other than a first one.
    known_item: Vec<bool>,
    /// Whether the pass before found a line to be the total of those set as its parts.
    has_outline: bool,
    identities: Identities,
}

impl<'a> Forest<'a> {
    pub(crate) fn new(view: View<'a>, tolerance: f64) -> Self {
        let lines = view.lines.len();
        let mut forest = Self {
            tolerance,
            accepted: Vec::new(),
            suspected: Vec::new(),
            free: Vec::new(),
            copy_of: vec![None; lines],
            definition: vec![None; lines],
            explained: vec![false; lines],
            owner: vec![None; lines],
            running: vec![0.0; view.sample.len()],
            block_starts: Vec::new(),
            known: Vec::new(),
            known_owner: vec![None; lines],
            known_item: vec![false; lines],
            has_outline: false,
            identities: Identities::default(),
            view,
        };
        forest.note_copies();
        forest
    }

    /// A fresh start that knows which structures this pass found to hold.
    pub(super) fn again(self) -> Self {
        let mut next = Self::new(self.view, self.tolerance);
        for &(line, _) in self.accepted.iter().flat_map(|structure| &structure.terms[1..]) {
            next.known_item[line] = true;
        }
        for structure in self.accepted.into_iter().filter(|structure| structure.holds) {
            next.identities.insert(structure.total, &next.without_nils(&structure.terms));
            for &(line, _) in &structure.terms {
                next.known_owner[line].get_or_insert(next.known.len());
            }
            let lines = &next.view.lines;
            next.has_outline |= structure.terms.len() > 1
                && structure.score > 4.0 * MARGIN
                && structure.terms.iter().all(|term| lines[structure.total].heads(&lines[term.0]));
            next.known.push(structure);
        }
        next
    }

    /// The n-th breakdown that the pass before found for a total.
    pub(super) fn known(&self, total: usize, nth: usize) -> Option<&Structure> {
        let first = self.known.partition_point(|known| known.total < total);
        self.known.get(first + nth).filter(|known| known.total == total)
    }

    /// Whether a line is known as an ordinary part of a later total.
    pub(super) fn is_known_item(&self, line: usize) -> bool {
        !self.view.lines[line].hints_at_total()
            && self.known(line, 0).is_none()
            && self.known_item[line]
    }

    /// Whether a sum takes away a line that is known to be added to its total. The total of
    /// those two then states the same fact more plainly.
    pub(super) fn inverts_known_sum(&self, total: usize, terms: &[Term]) -> bool {
        let Some(owner) = self.known_owner[total] else { return false };
        let siblings = &self.known[owner].terms;
        let own = sign_in(siblings, total).unwrap_or(1);
        let undoes = |&(line, sign): &Term| sign_in(siblings, line) == Some(-sign * own);
        terms.iter().any(|term| undoes(term) && !self.view.is_nil(term.0))
    }

    /// Whether a line and these terms are all known as the parts of one later total.
    pub(super) fn are_known_siblings(&self, line: usize, terms: &[Term]) -> bool {
        let owner = self.known_owner[line];
        owner.is_some() && terms.iter().all(|term| self.known_owner[term.0] == owner)
    }

    /// The view without the lines that have become parts.
    pub(super) fn free_view(&self) -> View<'a> {
        self.view.only(&self.free)
    }

    /// The evidence for a structure in the sampled tracks.
    pub fn weigh(&self, total: usize, terms: &[Term]) -> Evidence<'a> {
        Evidence::weigh(&self.view, self.view.sample.iter().copied(), total, terms, self.tolerance)
    }

    /// Whether a whole block whose amounts hold nowhere comes near enough, for the way its total is
    /// marked, that it must be meant.
    pub fn is_near_its_block(&self, total: usize, terms: &[Term], evidence: &Evidence<'_>) -> bool {
        let (view, cues, is_long) = (&self.view, &self.view.lines[total], terms.len() > 2);
        let is_last = total + 1 == view.lines.len();
        // Under "Total, women" the parts are the other columns of women.
        let has_namesake = |term: &Term| cues.key != 0 && view.lines[term.0].key == cues.key;
        let reach = match evidence.misses {
            _ if !evidence.fails_in_amounts() || terms.iter().any(has_namesake) => return false,
            1 if view.mirrored && cues.heads_rows() && !cues.balance && !cues.total => {
                match (cues.numbered, self.has_outline) {
                    (true, true) => NEAR,
                    (true, false) | (false, true) => NEAR / 10.0,
                    (false, false) => return false,
                }
            }
            1 if cues.total && is_long && !view.mirrored => NEAR_A_LONG_BLOCK,
            1 if cues.total => NEAR,
            _ if cues.total => NEAR / if is_long { 2.0 } else { 4.0 },
            _ if view.mirrored || view.direction == Direction::Scattered => return false,
            1 if cues.set_off && is_long => NEAR / 4.0,
            1 if (cues.hints_at_total() || is_last) && !cues.change && evidence.has_typo() => {
                VERY_NEAR
            }
            _ => return false,
        };
        evidence.is_within(reach)
    }

    /// How well the structures explain the view, in bits.
    pub(super) fn merit(&self) -> f64 {
        // Any roll-forward can be read backwards, with its movements subtracted.
        let all = self
            .accepted
            .iter()
            .chain(&self.suspected)
            .filter(|s| !self.view.mirrored || s.only_adds());
        all.map(|s| if s.holds { s.score } else { s.score.clamp(0.0, 5.0) }).sum()
    }

    pub fn is_total(&self, line: usize) -> bool {
        self.definition[line].is_some()
    }

    /// Whether a line is the total of a structure that holds.
    pub(super) fn is_explained(&self, line: usize) -> bool {
        self.explained[line]
    }

    /// The total of which a line is a part.
    pub fn parent(&self, line: usize) -> Option<usize> {
        self.owner[line].map(|owner| self.accepted[owner].total)
    }

    /// The terms of a line's first breakdown.
    pub(super) fn terms(&self, line: usize) -> &[Term] {
        self.definition[line].map_or(&[], |structure| &self.accepted[structure].terms)
    }

    /// The latest places in `free` at which a block starts, and the very first.
    pub(super) fn block_starts(&self) -> impl Iterator<Item = usize> {
        self.block_starts.iter().skip(1).rev().take(6).chain(self.block_starts.first()).copied()
    }

    /// The sum of the free lines from a place on, in the n-th sampled track.
    pub(super) fn sum_from(&self, place: usize, nth: usize) -> f64 {
        let tracks = self.view.sample.len();
        self.running[self.free.len() * tracks + nth] - self.running[place * tracks + nth]
    }

    fn note_copies(&mut self) {
        let mut seen: HashMap<Vec<i128>, Term> = HashMap::new();
        for line in 0..self.view.lines.len() {
            let value =
                |&track: &usize| self.view.get(line, track).map_or(0, |figure| figure.value);
            let values = || self.view.sample.iter().map(value);
            let Some(sign) = values().map(i128::signum).find(|&sign| sign != 0) else { continue };
            let figures = values().map(|value| value * sign).collect();
            if let Some((earlier, its_sign)) = seen.insert(figures, (line, sign as i8)) {
                self.copy_of[line] = Some(earlier);
                self.identities.insert(line, &[(earlier, its_sign * sign as i8)]);
            }
        }
    }

    /// Makes a line free to be a part, unless it has become one.
    pub(super) fn shift(&mut self, line: usize) {
        if self.owner[line].is_some() {
            return;
        }
        let (place, tracks) = (self.free.len(), self.view.sample.len());
        let closes = |line: usize| self.is_total(line) || self.view.lines[line].total;
        let after_total = self.free.last().is_none_or(|&last| closes(last));
        if after_total || self.view.lines[line].opens_block || self.is_total(line) {
            self.block_starts.push(place);
        }
        for (nth, &track) in self.view.sample.iter().enumerate() {
            self.running.push(self.running[place * tracks + nth] + self.view.approx(line, track));
        }
        self.free.push(line);
    }

    pub fn accept(&mut self, structure: Structure) {
        let index = self.accepted.len();
        self.identities.insert(structure.total, &self.without_nils(&structure.terms));
        self.definition[structure.total].get_or_insert(index);
        self.explained[structure.total] |= structure.holds;
        for &(line, _) in &structure.terms {
            self.owner[line].get_or_insert(index);
        }
        let first = structure.terms.first().map_or(0, |&(line, _)| line);
        for failed in self.suspected.iter_mut().rev().take_while(|failed| failed.total > first) {
            let has = |line: usize| sign_in(&structure.terms, line).is_some();
            if structure.holds && !has(failed.total) && failed.terms.iter().all(|t| has(t.0)) {
                failed.prior += BRIDGED;
            }
        }
        self.accepted.push(structure);

        let kept = self.free.partition_point(|&line| line < first);
        self.running.truncate((kept + 1) * self.view.sample.len());
        self.block_starts.truncate(self.block_starts.partition_point(|&place| place < kept));
        for line in self.free.split_off(kept) {
            self.shift(line);
        }
    }

    pub(super) fn suspect(&mut self, structure: Structure) {
        if !structure.holds {
            self.suspected.push(structure);
        }
    }

    /// The terms in order, with a subtotal in the place of all its parts. `None` if a line is
    /// counted twice through a subtotal.
    pub fn plain_form(&self, total: usize, mut terms: Vec<Term>) -> Option<Vec<Term>> {
        terms.sort_unstable();

        let mut at = 0;
        while let Some(&(line, sign)) = terms.get(at) {
            at += 1;
            let Some(owner) = self.owner[line].map(|owner| &self.accepted[owner]) else { continue };
            let mut ancestors =
                std::iter::successors(Some(owner.total), |&l| self.parent(l)).take(4);
            if ancestors.any(|ancestor| sign_in(&terms, ancestor).is_some()) {
                return None;
            }
            let turn = sign * sign_in(&owner.terms, line)?;
            let covered = |&(part, sign): &Term| {
                sign_in(&terms, part) == Some(sign * turn) || self.view.is_nil(part)
            };
            if owner.total != total
                && !self.view.is_nil(line)
                && owner.terms.iter().all(covered)
                && self.is_printed_throughout(owner)
            {
                terms.retain(|term| sign_in(&owner.terms, term.0).is_none());
                terms.push((owner.total, turn));
                terms.sort_unstable();
                at = 0;
            }
        }
        Some(terms)
    }

    /// Whether a subtotal has a figure in every track in which its parts have any.
    fn is_printed_throughout(&self, subtotal: &Structure) -> bool {
        let mut blank = self
            .view
            .sample
            .iter()
            .filter(|&&track| self.view.get(subtotal.total, track).is_none());
        blank.all(|&track| subtotal.terms.iter().all(|term| self.view.approx(term.0, track) == 0.0))
    }

    /// Whether a sum follows from those accepted, and from lines that repeat others.
    pub fn implies(&self, total: usize, terms: &[Term]) -> bool {
        self.identities.imply(total, &self.without_nils(terms))
    }

    fn without_nils(&self, terms: &[Term]) -> Vec<Term> {
        terms.iter().copied().filter(|&(line, _)| !self.view.is_nil(line)).collect()
    }
}

/// A line's sign among terms that are in order.
fn sign_in(terms: &[Term], line: usize) -> Option<i8> {
    terms.binary_search_by_key(&line, |term| term.0).ok().map(|at| terms[at].1)
}
