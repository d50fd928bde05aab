//! Turns structures into claims about cells, one for each track.

use std::collections::{HashMap, HashSet};

use crate::evidence::{Evidence, Outcome};
use crate::footing::{Fit, Footing};
use crate::search::{Forest, Structure};
use crate::weights::evidence::MARGIN;
use crate::weights::mistakes::{LIKELY, NEAR};
use crate::{Basis, Direction, Position};

/// A structure in one track: a sum that holds, or one that may be broken.
pub(crate) struct Claim<'a> {
    pub footing: Footing<'a>,
    pub fit: Fit,
    pub direction: Direction,
    /// The structure's score.
    pub score: f64,
    /// The odds, in bits, that these figures are meant to add up, before they are added.
    pub odds: f64,
    pub shape: Shape,
    pub basis: Basis,
}

/// How sure it is that a failed sum has the right parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    /// It is broken only if the miss looks like a mistake.
    Doubtful,
    /// A simple sum that holds in all other tracks. Any miss counts, unless other sums vouch for it.
    Proven,
    /// Nothing else can be meant, as by a whole block under the word "total". Any miss counts.
    Certain,
}

#[derive(Default)]
pub(super) struct Claims<'a> {
    list: Vec<Claim<'a>>,
    /// Whether each claim fails, and its cells in order, whichever of them is its total.
    known: HashSet<(bool, Vec<Position>)>,
    /// The totals whose parts are known.
    pub settled: HashSet<Position>,
}

impl<'a> Claims<'a> {
    pub fn add(&mut self, forest: &Forest<'a>) {
        for structure in forest.accepted.iter().chain(&forest.suspected) {
            self.add_structure(forest, structure);
        }
    }

    fn add_structure(&mut self, forest: &Forest<'a>, structure: &Structure) {
        let (view, Structure { total, terms, .. }) = (&forest.view, structure);
        let evidence = Evidence::weigh(view, 0..view.tracks.len(), *total, terms, forest.tolerance);
        let held = evidence.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss).count();
        let basis = match (structure.holds, view.direction) {
            (true, Direction::Across) => Basis::OtherRows(held),
            (true, _) => Basis::OtherColumns(held),
            _ if view.lines[*total].hints_at_total() => Basis::MarkedTotal,
            _ => Basis::TypicalSlip,
        };
        let shape = shape(forest, structure, &evidence);
        let stands_on_label = shape == Shape::Certain && !structure.holds;
        // An odd shape on an unmarked line may be an accident of the tracks in which it holds.
        let (holds, is_marked) =
            (evidence.holds, view.lines[*total].total || view.lines[*total].balance);
        let is_odd = !structure.is_plain() && !is_marked && !structure.only_adds();
        let is_far_fetched = is_odd && holds < 2 && !view.lines[*total].result;
        for Outcome { footing, fit, bits, spared, is_exempt, .. } in evidence.outcomes {
            let is_unsaid = match fit {
                Fit::Miss => is_far_fetched || (is_odd && footing.has_blanks && holds < 3),
                _ => !structure.holds,
            };
            if is_exempt || is_unsaid || !self.is_new(&footing, fit) {
                continue;
            }
            // The claim is wrong if the structure is, or if the structure spares this track.
            let other_tracks = if stands_on_label { 0.0 } else { evidence.bits - bits };
            let doubt = (-structure.prior - other_tracks).exp2() + spared * (-MARGIN).exp2();
            let (direction, odds, score) =
                (Direction::of(&footing), -doubt.log2(), structure.score);
            if fit != Fit::Miss || (structure.holds && odds > LIKELY) {
                self.settled.insert(footing.total.cell);
            }
            // A total that repeats one of its parts is a closing figure, in a track of another sort.
            let repeats = footing.parts.iter().any(|(part, _)| part.value == footing.total.value);
            let shape = if (footing.addends() < 2 && (footing.gap() > NEAR || footing.is_short()))
                || repeats
            {
                Shape::Doubtful
            } else {
                shape
            };
            self.list.push(Claim { footing, fit, direction, score, odds, shape, basis });
        }
    }

    /// The cells of the sums that hold along a row.
    pub fn footed_across(&self) -> HashSet<Position> {
        let across =
            self.list.iter().filter(|c| c.fit != Fit::Miss && c.direction == Direction::Across);
        across.flat_map(|claim| claim.footing.figures()).map(|figure| figure.cell).collect()
    }

    /// Adds claims that come from no structure.
    pub fn extend(&mut self, claims: Vec<Claim<'a>>) {
        for claim in claims {
            if self.is_new(&claim.footing, claim.fit) {
                self.settled.insert(claim.footing.total.cell);
                self.list.push(claim);
            }
        }
    }

    /// Forgets the claims whose totals are not to be kept.
    pub fn retain(&mut self, keep: impl Fn(Position) -> bool) {
        self.list.retain(|claim| keep(claim.footing.total.cell));
        self.known.clear();
        self.known.extend(self.list.iter().map(|claim| signature(&claim.footing, claim.fit)));
    }

    fn is_new(&mut self, footing: &Footing<'_>, fit: Fit) -> bool {
        self.known.insert(signature(footing, fit))
    }

    /// Takes the totals of the likely broken sums as settled too.
    pub fn settle_failures(&mut self) {
        let likely = self.list.iter().filter(|claim| claim.odds > LIKELY);
        self.settled.extend(likely.map(|claim| claim.footing.total.cell));
    }

    /// The claims, less each failed sum whose total is made, in another reading, of its parts.
    pub fn finish(mut self) -> Vec<Claim<'a>> {
        let failed = self.list.iter().filter(|claim| claim.fit == Fit::Miss);
        let mut rivals: HashMap<Position, HashSet<Position>> =
            failed.map(|claim| (claim.footing.total.cell, HashSet::new())).collect();
        let holding = self.list.iter().filter(|c| c.fit != Fit::Miss && !c.footing.is_repeat());
        for Claim { footing, .. } in holding {
            if let Some(parts) = rivals.get_mut(&footing.total.cell) {
                parts.extend(footing.nonzero().map(|figure| figure.cell));
            }
        }
        let is_misreading = |footing: &Footing<'_>| {
            let rival = &rivals[&footing.total.cell];
            let shared =
                footing.parts.iter().filter(|(part, _)| rival.contains(&part.cell)).count();
            shared > 1 || 2 * shared >= footing.parts.len()
        };
        self.list.retain(|claim| claim.fit != Fit::Miss || !is_misreading(&claim.footing));
        self.list
    }
}

fn signature(footing: &Footing<'_>, fit: Fit) -> (bool, Vec<Position>) {
    let mut cells: Vec<Position> = footing.nonzero().map(|figure| figure.cell).collect();
    cells.sort_unstable();
    (fit == Fit::Miss, cells)
}

fn shape(forest: &Forest<'_>, structure: &Structure, evidence: &Evidence<'_>) -> Shape {
    let is_proven = match evidence.holds {
        0 => structure.holds && structure.is_whole_block(),
        1 => structure.is_plain(),
        _ => structure.is_plain() || structure.only_adds(),
    };
    let total = &forest.view.lines[structure.total];
    let is_near = forest.is_near_its_block(structure.total, &structure.terms, evidence);
    if structure.is_misadded || ((total.only_total || is_near) && structure.is_whole_block()) {
        Shape::Certain
    } else if is_proven && evidence.misses == 1 {
        Shape::Proven
    } else {
        Shape::Doubtful
    }
}

impl Direction {
    pub(crate) fn of(footing: &Footing<'_>) -> Self {
        let total = footing.total.cell;
        if footing.figures().all(|figure| figure.cell.column == total.column) {
            Self::Down
        } else if footing.figures().all(|figure| figure.cell.row == total.row) {
            Self::Across
        } else {
            Self::Scattered
        }
    }
}
