//! Aligns two lines by the figures that agree in them, and pairs up the figures that are left.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::catalog::Catalog;
use super::index::Anchor;
use crate::weights::ties::{
    BY_CROSSING, BY_LABEL, BY_NEIGHBOUR, BY_YEAR, CORRESPONDS, OTHER_SCALE, SAME_NAME,
};

/// In lines with more pairs of figures than this, only namesakes and neighbours are paired.
const ALL_PAIRS: usize = 400;
/// Lines whose anchors have fewer bits than this are not worth aligning.
const WORTH_ALIGNING: f64 = 7.0;

/// An agreement of fewer bits than this is not counted.
const TELLING: f64 = 4.0;

/// Two lines, and the power of ten between their figures.
type LinePair = (usize, usize, i32);

/// Two printings in a pair of lines, and what the rest of those lines says about them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairing {
    pub pair: Anchor,
    /// The lines along which they were paired, and those that cross them there.
    pub along: [usize; 2],
    pub across: [usize; 2],
    /// Whether they are equal, up to rounding.
    pub agrees: bool,
    /// Whether their places in the lines correspond.
    pub corresponds: bool,
    /// The number of other pairs in the lines that agree, and the bits against that being chance.
    pub agreeing: usize,
    pub bits: f64,
    /// The number of other corresponding pairs that differ.
    pub differing: usize,
}

/// The anchors that each pair of lines shares.
pub(super) struct Alignments<'c, 'a> {
    catalog: &'c Catalog<'a>,
    shared: HashMap<LinePair, Vec<Anchor>>,
}

impl<'c, 'a> Alignments<'c, 'a> {
    pub fn new(catalog: &'c Catalog<'a>, anchors: &[Anchor]) -> Self {
        let mut shared: HashMap<LinePair, Vec<Anchor>> = HashMap::new();
        for &anchor in anchors {
            let [first, second] = [anchor.first, anchor.second].map(|at| &catalog.printings[at]);
            // One table may have as rows what another has as columns.
            let ways: &[_] = match first.table == second.table {
                true => &[(0, 0)],
                false => &[(0, 0), (1, 1), (0, 1), (1, 0)],
            };
            for &(one, other) in ways {
                let lines = (first.lines[one], second.lines[other], anchor.power);
                shared.entry(lines).or_default().push(anchor);
            }
        }
        Self { catalog, shared }
    }

    /// The number of anchors between two lines.
    pub fn count_between(&self, lines: LinePair) -> usize {
        self.shared.get(&lines).map_or(0, Vec::len)
    }

    /// The bits of the anchors between two lines.
    pub fn bits_between(&self, lines: LinePair) -> f64 {
        let anchors = self.shared.get(&lines).map_or(&[][..], Vec::as_slice);
        let mut seen = Vec::new();
        let new = anchors.iter().take(8).filter(|anchor| {
            let units = self.catalog.printings[anchor.first].units;
            !seen.contains(&units) && {
                seen.push(units);
                true
            }
        });
        new.map(|anchor| self.bits(anchor)).sum()
    }

    pub fn bits(&self, anchor: &Anchor) -> f64 {
        let [first, second] = [anchor.first, anchor.second].map(|at| &self.catalog.printings[at]);
        let is_rounded = anchor.power != 0 || first.units != second.units;
        first.bits().min(second.bits()) - if is_rounded { OTHER_SCALE } else { 0.0 }
    }

    /// Every pairing, in the order of its printings.
    pub fn pairings(&self) -> Vec<Pairing> {
        let worthy = self.shared.par_iter().filter(|&(&lines, _)| self.is_worth_aligning(lines));
        let mut pairings: Vec<Pairing> =
            worthy.flat_map_iter(|(&lines, anchors)| self.align(lines, anchors)).collect();
        pairings.sort_unstable_by_key(|p| (p.pair.first, p.pair.second, p.pair.power, p.along));
        pairings
    }

    /// Long lines share short figures by chance.
    fn is_worth_aligning(&self, lines @ (one, other, _): LinePair) -> bool {
        let pairs = self.catalog.lines[one].members.len() * self.catalog.lines[other].members.len();
        let chances = (pairs as f64 / 16.0).log2().max(0.0);
        let named = self.catalog.name_bits(one, other) / 2.0;
        self.bits_between(lines) >= WORTH_ALIGNING + (chances - named).max(0.0)
    }

    fn align(&self, (one, other, power): LinePair, anchors: &[Anchor]) -> Vec<Pairing> {
        let catalog = self.catalog;
        let members = [one, other].map(|line| &catalog.lines[line].members[..]);
        let place = |side: usize, printing| members[side].binary_search(&printing).unwrap_or(0);
        let mut matching = Matching {
            alignments: self,
            along: [one, other],
            members,
            power,
            twins: BTreeMap::new(),
            taken: vec![false; members[1].len()],
            years: Vec::new(),
        };
        let mut anchored: Vec<_> =
            anchors.iter().map(|a| [place(0, a.first), place(1, a.second)]).collect();
        // Of equal figures in one line, those under the same heading are meant.
        if anchored.len() > 1 {
            anchored.sort_by_cached_key(|&places| (-8.0 * matching.likeness(places)) as i32);
        }
        anchored.iter().for_each(|&places| matching.take(places));
        matching.years = anchors.iter().take(4).map(|a| catalog.printings[a.first].year).collect();

        let mut offers: Vec<(f64, [usize; 2])> = matching
            .candidates()
            .into_iter()
            .map(|places| (matching.points(places), places))
            .filter(|offer| offer.0 >= CORRESPONDS)
            .collect();
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        let anchored = matching.twins.clone();
        offers.iter().for_each(|&(_, places)| matching.take(places));

        let pair = |(&first, &second): (&usize, &usize)| {
            let pair = Anchor { first: members[0][first], second: members[1][second], power };
            let is_anchor = anchored.contains_key(&first);
            let corresponds = !is_anchor || matching.is_in_place([first, second]);
            let agrees = is_anchor || agrees(catalog, pair);
            // An anchor in a place that does not correspond is one of many that were tried.
            let tried = if corresponds { 1 } else { members[0].len() * members[1].len() };
            let bits = match is_anchor || is_equal(catalog, pair) {
                true => (self.bits(&pair) - (tried as f64).log2()).max(0.0),
                false => 0.0,
            };
            let across = matching.across([first, second]);
            Pairing {
                pair,
                along: [one, other],
                across,
                agrees,
                corresponds,
                agreeing: 0,
                bits,
                differing: 0,
            }
        };
        let mut pairings: Vec<Pairing> = matching.twins.iter().map(pair).collect();
        tally(catalog, &mut pairings);
        pairings
    }
}

/// Turns each pairing's own bits into what the others say. A repeated figure speaks only once.
fn tally(catalog: &Catalog<'_>, pairings: &mut [Pairing]) {
    let units = |pairing: &Pairing| catalog.printings[pairing.pair.first].units;
    let mut distinct: BTreeMap<u64, f64> = BTreeMap::new();
    pairings
        .iter()
        .filter(|p| p.agrees && p.bits >= TELLING)
        .for_each(|p| *distinct.entry(units(p)).or_default() = p.bits);
    let (bits, differing) =
        (distinct.values().sum::<f64>(), pairings.iter().filter(|p| !p.agrees).count());
    for pairing in pairings {
        let own = distinct.get(&units(pairing)).filter(|_| pairing.agrees);
        pairing.agreeing = distinct.len() - usize::from(own.is_some());
        pairing.bits = bits - own.unwrap_or(&0.0);
        pairing.differing = differing - usize::from(!pairing.agrees);
    }
}

/// The sizes of a pair in the first one's last digit, and the coarser of their last digits.
pub(super) fn sizes(catalog: &Catalog<'_>, pair: Anchor) -> (f64, f64, f64) {
    let [first, second] = [pair.first, pair.second].map(|at| &catalog.printings[at]);
    let step =
        10f64.powi(pair.power + first.figure.decimals as i32 - second.figure.decimals as i32);
    (first.units as f64, second.units as f64 * step, step.max(1.0))
}

fn is_equal(catalog: &Catalog<'_>, pair: Anchor) -> bool {
    let (first, second, step) = sizes(catalog, pair);
    (first - second).abs() <= step / 2.0
}

/// Each table may round a figure its own way, to make its own sum add up. Cents are not rounded.
fn agrees(catalog: &Catalog<'_>, pair: Anchor) -> bool {
    let (first, second, step) = sizes(catalog, pair);
    let in_cents = catalog.printings[pair.first].figure.decimals == 2 && first > 1e5 && step == 1.0;
    (first - second).abs() <= if in_cents { 0.0 } else { step * (1.0 + 1e-9) }
}

/// Two lines whose figures are being paired, each with at most one.
struct Matching<'m, 'c, 'a> {
    alignments: &'m Alignments<'c, 'a>,
    along: [usize; 2],
    members: [&'m [usize]; 2],
    power: i32,
    /// For places in the first line, their twins' in the second.
    twins: BTreeMap<usize, usize>,
    taken: Vec<bool>,
    /// The years of the anchors.
    years: Vec<Option<u16>>,
}

impl Matching<'_, '_, '_> {
    fn take(&mut self, [first, second]: [usize; 2]) {
        if !self.taken[second] && !self.twins.contains_key(&first) {
            self.twins.insert(first, second);
            self.taken[second] = true;
        }
    }

    fn printings(&self, places: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|side| self.members[side][places[side]])
    }

    fn across(&self, places: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|side| {
            let [row, column] =
                self.alignments.catalog.printings[self.printings(places)[side]].lines;
            if row == self.along[side] { column } else { row }
        })
    }

    /// How alike the labels and years of two places are, from 0 to 2.
    fn likeness(&self, places: [usize; 2]) -> f64 {
        let (catalog, [one, other]) = (self.alignments.catalog, self.across(places));
        let [first, second] = self.printings(places).map(|at| catalog.printings[at].year);
        catalog.likeness(one, other) + f64::from(u8::from(first == second))
    }

    /// The places without twins that may correspond.
    fn candidates(&self) -> Vec<[usize; 2]> {
        let firsts = (0..self.members[0].len()).filter(|first| !self.twins.contains_key(first));
        let seconds = || (0..self.members[1].len()).filter(|&second| !self.taken[second]);
        if self.members[0].len() * self.members[1].len() <= ALL_PAIRS {
            return firsts.flat_map(|first| seconds().map(move |second| [first, second])).collect();
        }
        // A lone anchor in long lines is as likely chance, and there are many such.
        if self.twins.len() * 50 < self.members[0].len().min(self.members[1].len()) {
            return Vec::new();
        }
        let name =
            |side: usize, places| &self.alignments.catalog.lines[self.across(places)[side]].name;
        let mut namesakes: HashMap<_, Vec<usize>> = HashMap::new();
        seconds()
            .for_each(|second| namesakes.entry(name(1, [0, second])).or_default().push(second));
        let mut candidates = Vec::new();
        for first in firsts {
            let named = namesakes.get(name(0, [first, 0])).into_iter().flatten().take(8).copied();
            let next = first
                .checked_sub(1)
                .and_then(|before| self.twins.get(&before))
                .map(|twin| twin + 1);
            let next = next.filter(|&next| self.taken.get(next) == Some(&false));
            candidates.extend(named.chain(next).map(|second| [first, second]));
        }
        candidates
    }

    /// Whether an anchor stands where its twin would be looked for.
    fn is_in_place(&self, places: [usize; 2]) -> bool {
        let catalog = self.alignments.catalog;
        let [first, second] = self.printings(places).map(|at| catalog.printings[at].year);
        let has_one_of_the_year = |side: usize| {
            self.members[side]
                .iter()
                .filter(|&&at| catalog.printings[at].year == first)
                .nth(2)
                .is_none()
        };
        (first.is_some() && first == second && (0..2).all(has_one_of_the_year))
            || self.points(places) >= CORRESPONDS
    }

    /// How well two places correspond, whatever their figures.
    fn points(&self, places @ [first, second]: [usize; 2]) -> f64 {
        let catalog = self.alignments.catalog;
        let ([a, b], [one, other]) = (self.printings(places), self.across(places));
        let [own, twin] = [a, b].map(|at| &catalog.printings[at]);
        let is_other_year = own.year.zip(twin.year).is_some_and(|(one, other)| one != other);
        let carries_over = own.table == twin.table && !catalog.years_clash(a, b);
        if (is_other_year && !carries_over) || own.figure.percent != twin.figure.percent {
            return 0.0;
        }
        let by_year =
            own.year.is_some() && own.year == twin.year && !self.years.contains(&own.year);
        let crossing = self.alignments.shared.get(&(one, other, self.power)).map_or(0, |anchors| {
            anchors.iter().take(3).filter(|anchor| anchor.first != a && anchor.second != b).count()
        });
        let follows = |first: Option<usize>, second: Option<usize>| {
            let [first, second] = [(first, 0), (second, 1)]
                .map(|(at, side)| at.filter(|&at| at < self.members[side].len()));
            first.map(|first| self.twins.get(&first).copied()) == second.map(Some)
        };
        let neighbours = u8::from(follows(first.checked_sub(1), second.checked_sub(1)))
            + u8::from(follows(Some(first + 1), Some(second + 1)));
        let likeness = catalog.likeness(one, other);
        let is_named_twice = |side: usize, line: usize| {
            let name = &catalog.lines[line].name;
            let crossing = |&&at: &&usize| {
                catalog.printings[at]
                    .lines
                    .iter()
                    .any(|&l| l != self.along[side] && catalog.lines[l].name == *name)
            };
            self.members[side].iter().take(ALL_PAIRS).filter(crossing).nth(1).is_some()
        };
        let is_placed = neighbours > 0 || crossing > 0 || by_year;
        let by_label = if likeness >= SAME_NAME
            && (is_placed || !(is_named_twice(0, one) || is_named_twice(1, other)))
        {
            likeness
        } else {
            likeness * likeness * SAME_NAME * SAME_NAME
        };
        BY_YEAR * f64::from(u8::from(by_year))
            + BY_LABEL * by_label
            + BY_CROSSING * crossing.min(2) as f64
            + BY_NEIGHBOUR * f64::from(neighbours)
    }
}
