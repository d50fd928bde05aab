//! The evidence for a structure, in bits, summed over the tracks of a view.

mod sparing;

use crate::footing::{Fit, Footing, Term, surprise};
use crate::layout::View;
use crate::slips;
use crate::weights::evidence::{
    ALL_REPEATS, DERIVED, EXEMPT, FAILS_AGAIN, FAINT, MISTAKE, MIXED_ROUNDING, PERCENTAGES,
    PERHAPS, RARELY, ROUNDING_PRICE, SMALL_LINE,
};
use crate::{Direction, Reason};
use sparing::Peers;

/// A track is compared with this many before it, to see whether it is a witness of its own.
const COMPARED_TRACKS: usize = 3;

/// How a structure fares in one track.
pub(crate) struct Outcome<'a> {
    pub track: usize,
    pub footing: Footing<'a>,
    pub fit: Fit,
    /// What the track adds to the evidence. Negative if it speaks against the structure.
    pub bits: f64,
    /// The chance that the track is not meant to add up, given all but its own difference.
    pub spared: f64,
    /// Whether the track is of a sort that is not added, such as growth rates.
    pub is_exempt: bool,
    /// Whether it holds percentages or rates.
    pub is_rate: bool,
}

/// How a structure fares in several tracks.
pub(crate) struct Evidence<'a> {
    pub outcomes: Vec<Outcome<'a>>,
    pub bits: f64,
    /// The tracks that add up, and do more than repeat a figure.
    pub holds: usize,
    /// The tracks that were expected to add up, and do not.
    pub misses: usize,
}

impl<'a> Evidence<'a> {
    /// Weighs `total = terms` in these tracks. `tolerance` is at the grid's scale.
    pub fn weigh(
        view: &View<'a>,
        tracks: impl Iterator<Item = usize>,
        total: usize,
        terms: &[Term],
        tolerance: f64,
    ) -> Self {
        let outcome = |track: usize| {
            let footing = Footing::new(view, track, total, terms)?;
            let is_rate = view.tracks[track].rate || footing.figures().any(|figure| figure.percent);
            let fit = footing.fit(tolerance);
            Some(Outcome { track, footing, fit, bits: 0.0, spared: 0.0, is_exempt: false, is_rate })
        };
        let outcomes = tracks.filter_map(outcome).collect();
        let mut evidence = Self { outcomes, bits: 0.0, holds: 0, misses: 0 };
        evidence.credit_holds(view, total, terms, tolerance);
        evidence.allow_turned_changes(view, total, terms, tolerance);
        evidence.charge_misses(view, total);
        evidence.bits = evidence.outcomes.iter().map(|outcome| outcome.bits).sum();
        evidence
    }

    /// Whether the tracks that hold do so only within rounding, in figures too short for that to tell.
    pub fn is_faint(&self) -> bool {
        let holding = || self.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss);
        holding().all(|outcome| outcome.fit == Fit::Rounding && !outcome.footing.totals_100())
            && holding().map(|outcome| outcome.bits).sum::<f64>() < FAINT
    }

    /// Whether a typical slip explains a track that fails.
    pub fn has_typo(&self) -> bool {
        let misses = self.outcomes.iter().filter(|outcome| outcome.fit == Fit::Miss);
        misses
            .flat_map(|o| slips::explanations(&o.footing, false))
            .any(|slip| slip.reason != Reason::Mends)
    }

    /// Whether some track of amounts fails, and none holds.
    pub fn fails_in_amounts(&self) -> bool {
        self.misses > 0 && self.outcomes.iter().all(|o| o.fit == Fit::Miss || o.is_rate)
    }

    /// Whether every track that is checked comes within this share of its total.
    pub fn is_within(&self, share: f64) -> bool {
        self.outcomes.iter().all(|outcome| outcome.is_exempt || outcome.footing.gap() < share)
    }

    /// Whether so many tracks fail that the structure must lack a line.
    pub fn fails_often(&self) -> bool {
        let held = self.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss).count();
        self.misses > 2 && 2 * self.misses > held
    }

    /// Whether it holds for the change between two tracks that both fail. It then has a sign wrong.
    pub fn holds_only_in_changes(&self, view: &View<'_>) -> bool {
        let mut holding = self.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss);
        self.misses > 1 && holding.all(|outcome| view.tracks[outcome.track].change)
    }

    fn credit_holds(&mut self, view: &View<'a>, total: usize, terms: &[Term], tolerance: f64) {
        let has_amounts = self.outcomes.iter().any(|outcome| !outcome.is_rate);
        let (mut rounded, mut repeats, mut witnesses) = (0, 0.0, Vec::new());
        for outcome in self.outcomes.iter_mut().filter(|outcome| outcome.fit != Fit::Miss) {
            let (footing, track) = (&outcome.footing, outcome.track);
            let is_derived = outcome.is_rate && has_amounts && !footing.totals_100();
            if is_derived && view.tracks[track].change {
                outcome.is_exempt = true;
                continue;
            }
            // Once a sum holds in one track, only the way another differs from it is news.
            let news = |&other: &usize| {
                let step = |line: usize| view.approx(line, track) - view.approx(line, other);
                let steps = terms.iter().map(|&(line, sign)| step(line) * f64::from(sign));
                let mut steps: Vec<f64> = steps.chain([-step(total)]).collect();
                surprise(&mut steps, footing.grain()) + 0.5
            };
            let recent = witnesses.iter().rev().take(COMPARED_TRACKS);
            let mut bits = recent.map(news).fold(footing.exact_bits(), f64::min);
            witnesses.push(track);
            if outcome.fit == Fit::Rounding {
                bits += footing.rounding_chance(tolerance).log2() - ROUNDING_PRICE[rounded];
                bits -= if footing.mixes_precisions() { MIXED_ROUNDING } else { 0.0 };
                rounded = 1;
            }
            if footing.total.percent && !footing.totals_100() && !has_amounts {
                bits -= PERCENTAGES;
            }
            if footing.is_repeat() {
                bits = bits.min(ALL_REPEATS - repeats);
                repeats += bits.max(0.0);
            } else {
                self.holds += 1;
            }
            outcome.bits = if is_derived { bits.clamp(0.0, DERIVED) } else { bits };
        }
    }

    /// Columns of changes print "better" or "larger" as positive, line by line. Such a track is
    /// checked with the sign that suits it, and gives no evidence.
    fn allow_turned_changes(
        &mut self,
        view: &View<'a>,
        total: usize,
        terms: &[Term],
        tolerance: f64,
    ) {
        let (own, is_change) = (&view.lines[total], |line: usize| view.lines[line].change);
        let may_be_change = own.change || !(own.total || own.result);
        let is_difference = view.direction == Direction::Across
            && match *terms {
                [(a, one), (b, other)] => {
                    (one != other && may_be_change) || is_change(a) || is_change(b)
                }
                _ => false,
            };
        let misses = self.outcomes.iter_mut().filter(|outcome| outcome.fit == Fit::Miss);
        for outcome in misses.filter(|outcome| self.holds > 0 && !outcome.is_rate) {
            let of_changes = view.tracks[outcome.track].change && !outcome.footing.is_short();
            if (is_difference || of_changes)
                && let Some(turned) = outcome.footing.with_a_sign_turned(tolerance)
            {
                (outcome.fit, outcome.footing, outcome.bits) =
                    (turned.fit(tolerance), turned, -0.5);
            }
        }
    }

    fn charge_misses(&mut self, view: &View<'a>, total: usize) {
        if self.outcomes.iter().all(|outcome| outcome.fit != Fit::Miss) {
            return;
        }
        let peers = Peers::new(&self.outcomes);
        let held = peers.held;
        for outcome in self.outcomes.iter_mut().filter(|outcome| outcome.fit == Fit::Miss) {
            outcome.spared = peers.sparing(view, total, outcome);
            outcome.is_exempt = outcome.spared > EXEMPT;
            // Each track that fails makes it likelier that the structure spares some tracks.
            let (footing, misses) = (&outcome.footing, self.misses as f64);
            let habit = if held > 0.0 { (misses + 0.05) / (misses + held + 2.0) } else { 0.0 };
            let is_weighed = self.misses < 3 && !outcome.is_exempt;
            let mistaken = MISTAKE * if is_weighed { mistake_ratio(footing) } else { 0.1 };
            outcome.bits = (outcome.spared.max(habit) + mistaken).log2();
            if held == 0.0 && self.misses > 0 && footing.comes_near() {
                outcome.bits = outcome.bits.clamp(FAILS_AGAIN, 0.0);
            } else if outcome.is_exempt || self.misses > 0 {
                outcome.bits = outcome.bits.min(0.0);
            }
            self.misses += usize::from(!outcome.is_exempt);
        }
        // A few misses are mistakes. Many are a habit, which then excuses each of them.
        let misses = self.misses as f64;
        let lack_a_line = self.misses > 1 && self.is_within(SMALL_LINE);
        let are_few = misses <= (held / 4.0).max(if lack_a_line { 1.0 } else { 2.0 });
        let habit = if are_few { RARELY } else { misses / (misses + held) };
        for outcome in self.outcomes.iter_mut().filter(|_| held > 0.0) {
            // Counts of a few things agree or differ by one for many reasons.
            let is_a_count = self.misses > 2
                && outcome.footing.figures().all(|f| f.approx.abs() < 100.0 * f.unit);
            outcome.spared = outcome.spared.max(if is_a_count { PERHAPS } else { habit });
        }
    }
}

fn mistake_ratio(footing: &Footing<'_>) -> f64 {
    footing.mistake_ratio(slips::explanations(footing, true).map(|slip| slip.chance).sum())
}
