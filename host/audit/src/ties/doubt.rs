//! Decides whether two figures that differ, in lines that otherwise agree, are one fact misprinted.

use std::collections::{HashMap, HashSet};

use super::Weighed;
use super::align::{Pairing, sizes};
use super::equal::Search;
use super::index::Anchor;
use crate::weights::ties::{
    AGREEING, ALARM, ALSO_DIFFERING, BOTH_CONFIRMED, BOTH_WAYS, BY_DIFFERENCE, COMPARATIVE,
    HEADED_APART, LEAST_LIKENESS, MANY_DIFFERING, NAMED_ALIKE, NAMED_APART, PLAIN_FACT, RATES,
    RECONCILED, SAME_COLUMN, SAME_NAME,
};
use crate::{TieKind, slips};

/// A reconciling item is sought among this many figures of a line.
const RECONCILING_LINE: usize = 80;

/// The broken ties, at most one for each wrong figure. `is_tied` marks the printings in ties that hold.
pub(super) fn ties(
    search: &Search<'_, '_>,
    pairings: &[Pairing],
    is_tied: &[bool],
) -> Vec<Weighed> {
    let mut crossing: HashMap<[usize; 2], Vec<Anchor>> = HashMap::new();
    for pairing in
        pairings.iter().filter(|pairing| !pairing.agrees && search.bits_for_lines(pairing) >= 0.0)
    {
        let differing = crossing.entry(pairing.across).or_default();
        if differing.last().is_none_or(|last| last.first != pairing.pair.first) {
            differing.push(pairing.pair);
        }
    }
    let doubt = Doubt { search, is_tied, crossing };
    let same_pair =
        |a: &Pairing, b: &Pairing| (a.pair.first, a.pair.second) == (b.pair.first, b.pair.second);
    let differing = pairings.chunk_by(same_pair).filter(|ways| ways.iter().all(|way| !way.agrees));
    let mut broken: Vec<(Anchor, f64)> = differing.filter_map(|ways| doubt.weigh(ways)).collect();
    broken.retain(|&(_, odds)| odds >= ALARM);
    broken.sort_by(|a, b| b.1.total_cmp(&a.1));

    let (mut ties, mut blamed) = (Vec::new(), HashSet::new());
    for (pair, odds) in broken {
        let (pair, is_sure) = match [pair.first, pair.second].map(|at| doubt.is_confirmed(at)) {
            _ if search.kind == TieKind::Prior => (pair, true),
            [true, false] => (pair.turned(), true),
            [first, second] => (pair, first != second),
        };
        if !blamed.contains(&pair.second) && blamed.insert(pair.first) {
            ties.push(Weighed {
                tie: search.tie(pair, odds, false),
                odds,
                culprit: is_sure.then_some(0),
            });
        }
    }
    ties
}

struct Doubt<'s, 'c, 'a> {
    search: &'s Search<'c, 'a>,
    is_tied: &'s [bool],
    /// For each pair of lines, its figures that differ in the alignments that cross it.
    crossing: HashMap<[usize; 2], Vec<Anchor>>,
}

impl Doubt<'_, '_, '_> {
    fn is_confirmed(&self, printing: usize) -> bool {
        self.is_tied[printing] || self.search.catalog.printings[printing].is_footed
    }

    fn is_rate(&self, printing: usize) -> bool {
        let own = &self.search.catalog.printings[printing];
        let grid = self.search.catalog.grids[own.table];
        own.figure.percent || grid.columns[own.figure.cell.column].rate && own.figure.decimals > 0
    }

    /// The odds of a mistake, from the ways in which one pair of figures was paired.
    fn weigh(&self, ways: &[Pairing]) -> Option<(Anchor, f64)> {
        let is_prior = self.search.kind == TieKind::Prior;
        let is_sound = |way: &&Pairing| way.agreeing > 0 && self.search.bits_for_lines(way) >= 0.0;
        let best = ways
            .iter()
            .filter(is_sound)
            .max_by(|a, b| self.by_lines(a).total_cmp(&self.by_lines(b)))?;
        let pair = best.pair;
        // A figure that is printed in the earlier report is no slip, whatever else is printed there.
        if is_prior
            && (self.is_tied[pair.first]
                || self.is_tied[pair.second] && self.likeness(best) < SAME_NAME)
        {
            return None;
        }
        if is_prior && !self.is_comparative(best) {
            return None;
        }
        if !is_prior && self.is_tied[pair.first] && self.is_tied[pair.second] {
            return None;
        }
        if !is_prior && (self.are_two_items_of_a_list(pair) || self.columns_mostly_differ(best)) {
            return None;
        }
        let bits = |applies: bool, bits: f64| if applies { bits } else { 0.0 };
        let is_confirmed =
            self.is_confirmed(pair.first) && (is_prior || self.is_confirmed(pair.second));
        let odds = self.by_lines(best)
            + self.by_names(best)
            + bits(self.is_headed_apart(best), HEADED_APART)
            + bits(
                !is_prior && [pair.first, pair.second].iter().any(|&at| self.is_rate(at)),
                RATES,
            )
            + self.by_difference(pair)
            + bits(ways.iter().filter(is_sound).count() > 1, BOTH_WAYS)
            + bits(is_confirmed, BOTH_CONFIRMED)
            + bits(!is_prior && self.is_reconciled(pair), RECONCILED)
            + bits(is_prior, COMPARATIVE);
        Some((pair, if self.is_plainly_one_fact(best) { odds.max(ALARM) } else { odds }))
    }

    /// One name, one year and nothing else that differs. A late change that reached only one table
    /// looks like this, with both figures in sums that hold and a difference of any size.
    fn is_plainly_one_fact(&self, way: &Pairing) -> bool {
        let catalog = self.search.catalog;
        let [own, other] = [way.pair.first, way.pair.second].map(|at| &catalog.printings[at]);
        let (first, second, _) = sizes(catalog, way.pair);
        // One change moves its subtotals by the same amount. A segment differs line by line.
        let moves_alike = || {
            self.crossing.get(&way.across).into_iter().flatten().take(RECONCILING_LINE).all(
                |&pair| {
                    let (one, other, step) = sizes(catalog, pair);
                    ((one - other).abs() - (first - second).abs()).abs() <= step
                },
            )
        };
        let is_alone = match self.search.kind {
            TieKind::Prior => way.agreeing > 1 && way.differing <= 2 * way.agreeing,
            _ => {
                way.along[0] == own.lines[0]
                    && way.differing == 0
                    && moves_alike()
                    && !self.is_reconciled(way.pair)
            }
        };
        let [one, two] = [own, other].map(|printing| &catalog.lines[printing.lines[1]].name);
        is_alone
            && way.bits >= PLAIN_FACT
            && own.year.is_some()
            && own.year == other.year
            && first.max(second) < 1.25 * first.min(second)
            && (one.is_empty()
                || two.is_empty()
                || catalog.names.likeness(one, two) >= 2.0 * LEAST_LIKENESS)
            && self.likeness(way) >= SAME_NAME
            && !self.is_headed_apart(way)
            && !self.is_rate(way.pair.first)
    }

    /// A table prints a fact twice only under one label, or as a balance that it carries forward.
    fn are_two_items_of_a_list(&self, pair: Anchor) -> bool {
        let catalog = self.search.catalog;
        let both = [pair.first, pair.second].map(|at| &catalog.printings[at]);
        let is_balance = both.map(|own| catalog.grids[own.table].rows[own.figure.cell.row].balance);
        both[0].table == both[1].table
            && is_balance == [false; 2]
            && catalog.label(pair.first) != catalog.label(pair.second)
    }

    /// As in two years' lists of holdings, where the numbers of shares agree and their values do not.
    fn columns_mostly_differ(&self, way: &Pairing) -> bool {
        let differing = self.crossing.get(&way.across).map_or(0, Vec::len);
        let columns = (way.across[0], way.across[1], way.pair.power);
        differing >= MANY_DIFFERING && differing > self.search.alignments.count_between(columns)
    }

    /// A row moves along by a column each year, so a place in it does not make a comparative.
    fn is_comparative(&self, way: &Pairing) -> bool {
        let catalog = self.search.catalog;
        let [own, other] = [way.pair.first, way.pair.second].map(|at| &catalog.printings[at]);
        let columns = (own.lines[1], other.lines[1], way.pair.power);
        let is_same_year = own.year.is_some() && own.year == other.year;
        (is_same_year && !own.figure.percent)
            || self.search.alignments.bits_between(columns) >= SAME_COLUMN
    }

    fn by_lines(&self, way: &Pairing) -> f64 {
        let agreeing = AGREEING[way.agreeing.clamp(1, AGREEING.len()) - 1];
        // Among many figures that agree, a few that differ are a change that reached only one table.
        let differing = way.differing as f64 / (way.agreeing as f64 / 3.0).max(1.0);
        let is_item = self.search.catalog.printings[way.pair.first].lines[0] == way.across[0];
        // Rows that differ in every year are different items, whatever their columns do.
        let across = self
            .crossing
            .get(&way.across)
            .filter(|_| is_item && self.search.kind != TieKind::Prior);
        agreeing
            + ALSO_DIFFERING
                * (differing + across.map_or(0, |all| all.len().saturating_sub(1)) as f64)
    }

    /// The likeness of the lines that name the item: the rows, unless one table is turned.
    fn likeness(&self, way: &Pairing) -> f64 {
        let catalog = self.search.catalog;
        let rows = [way.pair.first, way.pair.second].map(|at| catalog.printings[at].lines[0]);
        let likeness = |[one, other]: [usize; 2]| catalog.likeness(one, other);
        // A segment is a line of one table, and the heading of a block in another.
        let by_heading = |rows: [usize; 2]| {
            let [one, other] = rows.map(|row| &catalog.lines[row]);
            let likeness = |a, b| catalog.names.likeness(a, b);
            likeness(&one.name, &other.heading).max(likeness(&one.heading, &other.name))
        };
        match rows {
            _ if rows == way.along || rows == way.across => likeness(rows).max(by_heading(rows)),
            _ => likeness(way.along).max(likeness(way.across)),
        }
    }

    /// Whether the columns may be for different things, such as two segments in one year.
    fn is_headed_apart(&self, way: &Pairing) -> bool {
        let catalog = self.search.catalog;
        let both = [way.pair.first, way.pair.second].map(|at| &catalog.printings[at]);
        let is_only_one_of_its_year = both.iter().all(|own| {
            let row = catalog.lines[own.lines[0]].members.iter();
            own.year.is_some()
                && row.filter(|&&at| catalog.printings[at].year == own.year).count() == 1
        });
        let columns = both.map(|own| own.lines[1]);
        let are_named = columns.iter().any(|&column| !catalog.lines[column].name.is_empty());
        let agree_elsewhere = way.along == columns && way.agreeing > 2;
        are_named
            && !is_only_one_of_its_year
            && !agree_elsewhere
            && catalog.likeness(columns[0], columns[1]) < SAME_NAME
    }

    fn by_names(&self, way: &Pairing) -> f64 {
        let catalog = self.search.catalog;
        let row = |at: usize| &catalog.lines[catalog.printings[at].lines[0]];
        let is_nameless = [way.pair.first, way.pair.second]
            .iter()
            .any(|&at| row(at).is_borrowed || row(at).name.is_empty());
        match self.likeness(way) {
            likeness if likeness >= SAME_NAME => NAMED_ALIKE,
            likeness if likeness < LEAST_LIKENESS && !is_nameless => NAMED_APART,
            likeness => NAMED_ALIKE * likeness / 2.0,
        }
    }

    /// How much likelier the difference is after a slip in either figure than between two facts.
    fn by_difference(&self, pair: Anchor) -> f64 {
        let bits = |pair: Anchor| {
            let figure = self.search.catalog.printings[pair.first].figure;
            let expected = sizes(self.search.catalog, pair).1.round() * figure.unit;
            slips::bits(figure, expected.copysign(figure.approx) as i128)
        };
        let may_be_wrong =
            |pair: &Anchor| !self.is_confirmed(pair.first) || self.is_confirmed(pair.second);
        let sides = [pair, pair.turned()]
            .into_iter()
            .filter(|pair| !self.search.catalog.is_prior(pair.first));
        sides.filter(may_be_wrong).map(bits).fold(BY_DIFFERENCE.0, f64::max).min(BY_DIFFERENCE.1)
    }

    fn is_reconciled(&self, pair: Anchor) -> bool {
        [pair, pair.turned()].into_iter().any(|pair| {
            let catalog = self.search.catalog;
            let ((first, second, _), own) = (sizes(catalog, pair), &catalog.printings[pair.first]);
            let gap = (first - second).abs().round();
            let slack = if gap >= 100.0 { 1.0 } else { 0.0 };
            let near = own
                .lines
                .iter()
                .flat_map(|&line| catalog.lines[line].members.iter().take(RECONCILING_LINE));
            near.filter(|&&at| at != pair.first)
                .any(|&at| (catalog.printings[at].units as f64 - gap).abs() <= slack)
        })
    }
}
