//! How likely a track that fails was never meant to add up.

use super::Outcome;
use crate::Direction;
use crate::footing::Fit;
use crate::layout::{Cue, Unread, View};
use crate::weights::evidence::{PERHAPS, SELDOM, SOMETIMES, SURELY, TELLING_SLIP};

/// What the tracks of a structure are like, and above all those in which it holds.
pub(super) struct Peers {
    /// The number of tracks that hold.
    pub held: f64,
    /// Whether each sort of track that holds is a rate, and its decimals.
    sorts: Vec<(bool, u32)>,
    /// Their totals. A track with blanks under the same total lists only some of the same parts.
    totals: Vec<i128>,
    blanks_are_nil: bool,
    has_amounts: bool,
    fewest_decimals: u32,
}

impl Peers {
    pub fn new(outcomes: &[Outcome<'_>]) -> Self {
        let holding = || outcomes.iter().filter(|o| o.fit != Fit::Miss && !o.is_exempt);
        let held = holding().count() as f64;
        let sums = holding().filter(|outcome| !outcome.footing.is_repeat());
        let mut sorts: Vec<_> = sums.map(|o| (o.is_rate, o.footing.decimals())).collect();
        sorts.sort_unstable();
        sorts.dedup();
        Self {
            held,
            sorts,
            totals: holding().map(|o| o.footing.total.value).filter(|&total| total != 0).collect(),
            blanks_are_nil: held == 0.0 || holding().any(|outcome| outcome.footing.has_blanks),
            has_amounts: outcomes.iter().any(|outcome| !outcome.is_rate),
            fewest_decimals: outcomes.iter().map(|o| o.footing.decimals()).min().unwrap_or(0),
        }
    }

    /// The chance that a track is spared, from how it differs from its peers.
    pub fn sparing(&self, view: &View<'_>, total: usize, outcome: &Outcome<'_>) -> f64 {
        let footing = &outcome.footing;
        let gaps = match view.grid.unread.among(footing.figures().map(|figure| figure.cell)) {
            Some(Unread::Unknown) => SURELY,
            Some(Unread::NotApplicable) => SOMETIMES,
            None if footing.has_blanks && self.totals.contains(&footing.total.value) => SURELY,
            None if !footing.has_blanks || self.blanks_are_nil => 0.0,
            None if footing.parts.len() == 1 => SURELY,
            None => SELDOM,
        };
        let sort = match outcome.is_rate {
            _ if footing.totals_100() && footing.comes_near() => 0.0,
            _ if view.direction == Direction::Across && footing.mixes_kinds() => SURELY,
            // The line gives an average of some tracks, and the total of others.
            _ if view.lines[total].words.has(Cue::Rate)
                && self.held > 0.0
                && footing.is_short()
                && footing.lies_among_parts() =>
            {
                SURELY
            }
            true if view.tracks[outcome.track].change => SURELY,
            true => self.for_rates(outcome),
            // Short changes are often percentages without a mark. Real ones are checked across.
            false if view.tracks[outcome.track].change && footing.is_short() => PERHAPS,
            false => self.for_amounts(outcome),
        };
        gaps.max(sort)
    }

    fn for_rates(&self, Outcome { footing, .. }: &Outcome<'_>) -> f64 {
        let decimals = footing.decimals();
        if self.sorts.contains(&(true, decimals)) {
            let are_shares = footing.addends() > 2
                && footing.comes_near()
                && footing.figures().any(|figure| figure.percent);
            return match (self.has_amounts, are_shares) {
                (false, _) => 0.0,
                (true, true) => SELDOM,
                (true, false) => PERHAPS,
            };
        }
        // A word in a label may be all that makes them rates.
        let look_like_amounts = !footing.figures().any(|figure| figure.percent)
            && (!self.has_amounts || self.sorts.contains(&(false, decimals)))
            && !footing.looks_averaged();
        if look_like_amounts { SOMETIMES } else { SURELY }
    }

    fn for_amounts(&self, Outcome { footing, .. }: &Outcome<'_>) -> f64 {
        let decimals = footing.decimals();
        let is_odd_one = !self.sorts.is_empty() && !self.sorts.contains(&(false, decimals));
        let is_finer = self.sorts.is_empty() && decimals > self.fewest_decimals;
        let is_mistyped = || super::mistake_ratio(footing) > TELLING_SLIP;
        match is_odd_one {
            _ if footing.addends() > 2
                && self.held > 0.0
                && footing.looks_averaged()
                && footing.gap() > 0.45
                && !is_mistyped() =>
            {
                PERHAPS
            }
            _ if (is_odd_one || is_finer) && footing.looks_averaged() => PERHAPS,
            true => SELDOM,
            false => 0.0,
        }
    }
}
