//! Weighs each figure of a failed sum as the wrong one.

use std::collections::{HashMap, HashSet};

use super::Echoes;
use super::echoes::Echo;
use crate::footing::Fit;
use crate::slips::{self, Slip};
use crate::survey::{Claim, Shape};
use crate::weights::evidence::MISTAKE;
use crate::weights::mistakes::{ANY_AMOUNT, CARRIED, LOOSE_ECHO, NEAR, OTHER_PARTS, SLIGHT_MISS};
use crate::{Basis, Direction, Position, Reason};

/// A figure of a failed sum, with all that speaks for and against its being the wrong one.
pub(super) struct Blame<'a> {
    pub slip: Slip<'a>,
    /// Where the expected figure is printed.
    pub echo: Option<Echo>,
    /// For ranking the figures.
    pub weight: f64,
    /// The same, for deciding whether any of them is wrong.
    cautious_weight: f64,
}

/// What a table's sums, and the rest of the document, say about its cells.
pub(super) struct Witnesses<'w, 'a> {
    table: usize,
    claims: &'w [Claim<'a>],
    echoes: &'w Echoes<'w>,
    /// For each cell of a failed sum, the number of sums that hold with it.
    vouched: HashMap<Position, i32>,
    /// Those of the cells that are the totals of sums that hold.
    verified: HashSet<Position>,
    /// For each cell, the failed sums that it is in, and the value that would mend each.
    mending: HashMap<Position, Vec<(usize, i128)>>,
    /// For each failed sum, the standard deviation of its rounding, if the table rounds.
    spreads: Vec<f64>,
    /// Whether some sum holds only within rounding.
    rounds: bool,
}

impl<'w, 'a> Witnesses<'w, 'a> {
    pub fn new(table: usize, claims: &'w [Claim<'a>], echoes: &'w Echoes<'w>) -> Self {
        let (mut vouched, mut mending) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        let rounds = claims.iter().any(|claim| claim.fit == Fit::Rounding);
        for (at, claim) in claims.iter().enumerate().filter(|(_, claim)| claim.fit == Fit::Miss) {
            for slip in slips::explanations(&claim.footing, false) {
                vouched.insert(slip.figure.cell, 0);
                mending.entry(slip.figure.cell).or_default().push((at, slip.expected));
            }
        }
        let mut verified = HashSet::new();
        for claim in claims.iter().filter(|claim| claim.fit != Fit::Miss) {
            verified
                .extend(Some(claim.footing.total.cell).filter(|cell| vouched.contains_key(cell)));
            for figure in claim.footing.figures() {
                vouched.entry(figure.cell).and_modify(|sums| *sums += 1);
            }
        }
        let play = |claim: &Claim<'_>| {
            (rounds && claim.fit == Fit::Miss).then(|| claim.footing.play().spread())
        };
        let spreads = claims.iter().map(|claim| play(claim).unwrap_or(0.0)).collect();
        Self { table, claims, echoes, vouched, verified, mending, spreads, rounds }
    }

    /// The failed sums that this change would mend, up to rounding.
    pub fn mended_by(&self, slip: &Slip<'_>) -> impl Iterator<Item = usize> {
        let (expected, sums) = (slip.expected, self.mending.get(&slip.figure.cell));
        let mends = move |&&(sum, value): &&(usize, i128)| {
            value.abs_diff(expected) as f64 <= 3.0 * self.spreads[sum]
        };
        sums.into_iter().flatten().filter(mends).map(|&(sum, _)| sum)
    }

    /// The figures of a failed sum, the likeliest to be wrong first.
    pub fn blame(&self, claim: usize) -> Vec<Blame<'a>> {
        let slips = slips::explanations(&self.claims[claim].footing, self.rounds);
        let mut blames: Vec<Blame<'a>> = slips.map(|slip| self.weigh(claim, slip)).collect();
        blames.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        blames
    }

    fn weigh(&self, claim: usize, slip: Slip<'a>) -> Blame<'a> {
        let figure = slip.figure;
        let others = self.mended_by(&slip).filter(|&other| other != claim);
        let crossing: f64 = others.take(3).map(|other| self.support(claim, other)).product();
        let Claim { footing, shape, .. } = &self.claims[claim];
        let any_amount = if *shape == Shape::Doubtful || footing.has_blanks {
            0.0
        } else {
            ANY_AMOUNT * footing.miss_chance()
        };
        let in_table = crossing * CARRIED.powi(self.vouched[&figure.cell].min(2));

        let find = |value| self.echoes.find(self.table, figure, value);
        let (echo, own) = match slip.expected == -figure.value {
            true => (None, None),
            false => (find(slip.expected), find(figure.value)),
        };
        let weight = |echo: Option<Echo>| echo.map_or(1.0, |echo| echo.weight);
        let cautious = |echo: Option<Echo>| match echo {
            Some(echo) if echo.same_label => echo.weight,
            Some(echo) if echo.table != self.table => echo.weight.min(LOOSE_ECHO),
            _ => 1.0,
        };
        Blame {
            slip,
            echo,
            weight: slip.chance * in_table * weight(echo) / weight(own),
            cautious_weight: slip.chance.max(any_amount) * in_table * cautious(echo) / weight(own),
        }
    }

    /// How much it says that one change mends `other` as well as `claim`.
    fn support(&self, claim: usize, other: usize) -> f64 {
        let (claim, other) = (&self.claims[claim], &self.claims[other]);
        let cells = |claim: &Claim<'a>| claim.footing.nonzero().take(64).map(|f| f.cell).collect();
        let (own, theirs): (Vec<_>, Vec<_>) = (cells(claim), cells(other));
        if own.iter().filter(|cell| theirs.contains(cell)).count() > 1 {
            return 1.0;
        }
        let meant = 1.0 / (1.0 + (-other.odds).exp2());
        1.0 + meant / other.footing.miss_chance()
    }

    /// The odds, in bits, that a sum fails by a mistake, and not because it is no sum.
    pub fn odds_of_mistake(&self, claim: usize, blames: &[Blame<'_>]) -> f64 {
        let Claim { footing, odds, shape, .. } = &self.claims[claim];
        if self.claims[claim].basis == Basis::Sides {
            return odds + (MISTAKE * ANY_AMOUNT).log2();
        }
        // Where verified totals do not cross-foot, the cause lies among their parts.
        if footing.nonzero().all(|figure| self.verified.contains(&figure.cell))
            && self.claims[claim].direction == Direction::Across
        {
            return f64::NEG_INFINITY;
        }
        if self.is_blanked(claim, blames) {
            return f64::NEG_INFINITY;
        }
        let weight = blames.iter().map(|blame| blame.cautious_weight).sum();
        let least = if *shape == Shape::Certain { ANY_AMOUNT } else { 0.0 };
        odds + (MISTAKE * footing.mistake_ratio(weight).max(least)).log2() - self.excuses(claim)
    }

    /// Whether a dash for a total means "not given", with nothing to show that it is a mistake.
    fn is_blanked(&self, claim: usize, blames: &[Blame<'_>]) -> bool {
        let (grid, total) = (&self.echoes.grids[self.table], self.claims[claim].footing.total);
        let (row, column) = (&grid.rows[total.cell.row], &grid.columns[total.cell.column]);
        let is_borne_out = |blame: &Blame<'_>| {
            let mut mended = self.mended_by(&blame.slip);
            blame.slip.reason != Reason::Mends
                || mended.any(|other| self.claims[other].footing.total.cell != total.cell)
        };
        let dashes_in_row = || {
            (0..grid.columns.len())
                .filter(|&c| grid.get(total.cell.row, c).is_some_and(|f| f.dash))
                .count()
        };
        let is_asked_for = match self.claims[claim].direction {
            Direction::Across => column.total && !row.total,
            _ => row.total && !column.total && dashes_in_row() < 2,
        };
        let is_alone = self.claims[claim].basis == Basis::MarkedTotal && !row.only_total;
        total.dash && (is_alone || !is_asked_for) && !blames.iter().any(is_borne_out)
    }

    /// Bits for the innocent causes that a miss may have.
    fn excuses(&self, claim: usize) -> f64 {
        let Claim { footing, basis, direction, .. } = &self.claims[claim];
        let (grid, difference) = (&self.echoes.grids[self.table], footing.difference as f64);
        let a_step_less = difference - footing.total.unit.copysign(difference);
        let is_slight = self.rounds && footing.play().allows(a_step_less);
        let first_row = grid.figures.first().map(|figure| figure.cell.row);
        let is_far = *basis == Basis::MarkedTotal && footing.gap() > NEAR;
        let starts_at_top = || {
            footing.parts.iter().map(|part| part.0.cell.row).min() <= first_row.map(|row| row + 1)
        };
        let may_be_other_parts = is_far
            && grid.is_from_page
            && match direction {
                Direction::Across => true,
                _ => difference * footing.total.approx > 0.0 && starts_at_top(),
            };
        let bits = |applies: bool, bits: f64| if applies { bits } else { 0.0 };
        bits(is_slight, SLIGHT_MISS) + bits(may_be_other_parts, OTHER_PARTS)
    }
}
