//! Ties between two printings of one fact: within the document, or with the earlier report.

use std::collections::{HashMap, HashSet};

use hopsum_tables::Amount;

use super::align::{Alignments, Pairing, sizes};
use super::catalog::Catalog;
use super::index::{Anchor, Index};
use super::{Weighed, doubt, mending};
use crate::weights::evidence::MARGIN;
use crate::weights::ties::{IN_PLACE, LEAST_CROWD, SAME_YEAR, STRANGERS, TICK};
use crate::{Relation, Spot, Status, TableAudit, Tie, TieKind};

/// The search for one kind of tie.
pub(super) struct Search<'c, 'a> {
    pub catalog: &'c Catalog<'a>,
    pub kind: TieKind,
    /// The printings that the document's figures are tied to.
    pub index: Index,
    pub alignments: Alignments<'c, 'a>,
    anchors: Vec<Anchor>,
}

impl<'c, 'a> Search<'c, 'a> {
    pub fn new(catalog: &'c Catalog<'a>, kind: TieKind) -> Self {
        let is_prior = kind == TieKind::Prior;
        let (index, all) = (Index::new(catalog, is_prior), 0..catalog.printings.len());
        let own = all.clone().filter(|&at| !catalog.is_prior(at));
        let mut anchors: Vec<Anchor> =
            own.flat_map(|first| index.anchors(catalog, first)).collect();
        if is_prior {
            let (own, earlier) =
                (Index::new(catalog, false), all.filter(|&at| catalog.is_prior(at)));
            anchors.extend(earlier.flat_map(|second| own.anchors(catalog, second)));
        }
        for anchor in &mut anchors {
            if (anchor.first > anchor.second) == is_prior {
                *anchor = anchor.turned();
            }
        }
        anchors.retain(|&anchor| may_be_one_fact(catalog, anchor));
        anchors.sort_unstable_by_key(|anchor| (anchor.first, anchor.second, anchor.power));
        anchors.dedup_by_key(|anchor| (anchor.first, anchor.second));
        let alignments = Alignments::new(catalog, &anchors);
        Self { catalog, kind, index, alignments, anchors }
    }

    /// The ties that hold, at most one from each figure, and those that are broken.
    pub fn ties(&self, audits: &[TableAudit]) -> Vec<Weighed> {
        let pairings = self.alignments.pairings();
        let holding = self.holding(&pairings);
        let mut is_tied = vec![false; self.catalog.printings.len()];
        for (pair, _) in &holding {
            (is_tied[pair.first], is_tied[pair.second]) = (true, true);
        }
        let mut ties = mending::ties(self, audits, &is_tied);
        let blamed: HashSet<Spot> =
            ties.iter().map(|weighed| weighed.tie.figures[0].spot).collect();
        let others = doubt::ties(self, &pairings, &is_tied).into_iter();
        ties.extend(
            others.filter(|weighed| weighed.tie.figures.iter().all(|f| !blamed.contains(&f.spot))),
        );
        let weighed =
            |(pair, bits)| Weighed { tie: self.tie(pair, bits, true), odds: 0.0, culprit: None };
        ties.extend(holding.into_iter().map(weighed));
        ties
    }

    fn holding(&self, pairings: &[Pairing]) -> Vec<(Anchor, f64)> {
        let alone = self.anchors.iter().map(|&pair| (pair, self.bits_alone(pair)));
        let agreeing = pairings.iter().filter(|pairing| pairing.agrees);
        let in_line = agreeing.map(|pairing| (pairing.pair, self.bits_in_line(pairing)));
        let mut ties: Vec<(Anchor, f64)> = alone
            .chain(in_line)
            .filter(|tie| tie.1 >= TICK && !self.is_shared_rate(tie.0))
            .collect();
        ties.sort_by(|a, b| b.1.total_cmp(&a.1));
        // Within a document each printing of a fact needs one tie, and no ring of them.
        let mut facts = Facts::default();
        ties.retain(|(pair, _)| match self.kind {
            TieKind::Prior => facts.join(pair.first, usize::MAX),
            _ => facts.join(pair.first, pair.second),
        });
        ties
    }

    /// Lines of one table often have the same short rate or price, as two classes of a fund do.
    fn is_shared_rate(&self, pair: Anchor) -> bool {
        let [first, second] = [pair.first, pair.second].map(|at| &self.catalog.printings[at]);
        let is_balance = self.catalog.grids[first.table].rows[first.figure.cell.row].balance;
        first.table == second.table
            && first.figure.decimals > 1
            && first.units < 1000
            && !is_balance
    }

    /// The evidence that two equal figures are one fact, from their digits and labels only.
    pub fn bits_alone(&self, pair: Anchor) -> f64 {
        let crowd = self.index.crowd(self.catalog.printings[pair.second].units);
        self.alignments.bits(&pair) + self.bits_of_names(pair).min(crowd + MARGIN) - crowd
    }

    /// What the labels and the years say.
    pub fn bits_of_names(&self, pair: Anchor) -> f64 {
        let [first, second] = [pair.first, pair.second].map(|at| &self.catalog.printings[at]);
        let bits = |(one, other): (usize, usize)| {
            self.catalog.name_bits(first.lines[one], second.lines[other])
        };
        let year = if first.year.is_some() && first.year == second.year { SAME_YEAR } else { 0.0 };
        [(0, 0), (0, 1), (1, 0)].map(bits).into_iter().fold(0.0, f64::max) + year
    }

    /// By how many bits the rest of a pairing's lines shows that they are the same line.
    pub fn bits_for_lines(&self, pairing: &Pairing) -> f64 {
        let lines = (self.catalog.lines.len() as f64).log2().max(2.0 * LEAST_CROWD);
        pairing.bits + self.catalog.name_bits(pairing.along[0], pairing.along[1]) - lines
    }

    fn bits_in_line(&self, pairing: &Pairing) -> f64 {
        let choices = (self.catalog.lines[pairing.along[1]].members.len() as f64).log2();
        let place = if pairing.corresponds { IN_PLACE } else { -choices };
        let [one, other] = pairing.across;
        let are_rows =
            [(pairing.pair.first, one), (pairing.pair.second, other)].iter().all(|&(at, line)| {
                self.catalog.printings[at].lines[0] == line && !self.catalog.lines[line].is_borrowed
            });
        // Two long lists of holdings share a few short figures, for other holdings.
        let are_strangers = are_rows && self.catalog.likeness(one, other) < 0.5;
        let name =
            if are_strangers { -STRANGERS } else { self.catalog.name_bits(one, other) / 2.0 };
        let place = if are_strangers { place.min(0.0) } else { place };
        let (first, second, step) = sizes(self.catalog, pairing.pair);
        let off_by_one = if (first - second).abs() > step / 2.0 { MARGIN } else { 0.0 };
        let rivals = (pairing.differing + 1) as f64 / (pairing.agreeing + 1) as f64;
        self.alignments.bits(&pairing.pair) + place + name - off_by_one - rivals.log2().max(0.0)
            + self.bits_for_lines(pairing).min(MARGIN)
    }

    pub fn tie(&self, pair: Anchor, evidence: f64, holds: bool) -> Tie {
        let figures = [pair.first, pair.second].map(|at| self.catalog.tied(at));
        let [first, second] = figures.map(|figure| figure.value);
        let sign = if (first < Amount::ZERO) == (second < Amount::ZERO) { 1 } else { -1 };
        let scaled = shifted(if sign > 0 { second } else { -second }, pair.power);
        let status = Status::of_tie(holds, scaled == first);
        let (kind, relation, expected) =
            (self.kind, Relation::Equal, rounded(scaled, first.scale()));
        Tie {
            kind,
            status,
            figures: figures.to_vec(),
            relation,
            sign,
            power: pair.power,
            expected,
            evidence,
        }
    }
}

/// In one table, only a line that is printed again further down repeats a fact.
fn may_be_one_fact(catalog: &Catalog<'_>, Anchor { first, second, power }: Anchor) -> bool {
    let [a, b] = [first, second].map(|at| &catalog.printings[at]);
    let is_printed_again = || {
        let rows = [a, b].map(|printing| &catalog.grids[a.table].rows[printing.figure.cell.row]);
        let is_named_again = rows[0].key == rows[1].key && !catalog.lines[a.lines[0]].is_borrowed;
        a.lines[0] != b.lines[0]
            && power == 0
            && (is_named_again || rows.iter().all(|row| row.balance))
    };
    !catalog.years_clash(first, second) && (a.table != b.table || is_printed_again())
}

/// An amount times 10 to a power.
pub(super) fn shifted(amount: Amount, power: i32) -> Amount {
    let scale = i64::from(amount.scale()) - i64::from(power);
    let factor = 10i128.saturating_pow((-scale).max(0) as u32);
    Amount::new(amount.units().saturating_mul(factor), scale.max(0) as u32)
}

/// An amount with this many decimals, halves rounded away from zero.
pub(super) fn rounded(amount: Amount, decimals: u32) -> Amount {
    let step = 10i128.saturating_pow(amount.scale().saturating_sub(decimals));
    let units = amount.units().saturating_add(amount.units().signum() * (step / 2)) / step;
    let coarse = Amount::new(units, amount.scale().min(decimals));
    coarse.units_at(decimals).map_or(coarse, |units| Amount::new(units, decimals))
}

/// Which printings are known to be one fact.
#[derive(Default)]
struct Facts(HashMap<usize, usize>);

impl Facts {
    fn root(&mut self, printing: usize) -> usize {
        let mut root = printing;
        while let Some(&next) = self.0.get(&root) {
            root = next;
        }
        if root != printing {
            self.0.insert(printing, root);
        }
        root
    }

    /// Returns whether that is news.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        a != b && self.0.insert(a, b).is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_change_scale_exactly_and_round_away_from_zero() {
        assert_eq!(shifted(Amount::new(125, 1), 3).to_string(), "12500");
        assert_eq!(shifted(Amount::new(-1_250, 0), -3).to_string(), "-1.250");
        assert_eq!(rounded(Amount::new(-1_250, 3), 1).to_string(), "-1.3");
        assert_eq!(rounded(Amount::new(7, 0), 2).to_string(), "7.00");
    }
}
