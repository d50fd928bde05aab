//! Finds equal figures by their digits, so that no two tables are ever compared as a whole.

use super::catalog::{Catalog, Printing};
use crate::weights::ties::LEAST_CROWD;

/// A shorter figure is equal to too many others to start an alignment.
const TELLING: u64 = 100;
/// A figure is paired with this many of its equals, the nearest in the document first.
const MAX_EQUALS: usize = 12;

/// Two printings with the same digits: `first` is `second` times 10 to the `power`, up to sign
/// and to rounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub first: usize,
    pub second: usize,
    pub power: i32,
}

impl Anchor {
    /// The same pair, seen from its second printing.
    pub fn turned(self) -> Self {
        Self { first: self.second, second: self.first, power: -self.power }
    }
}

/// The printings of one document, by their units.
pub(super) struct Index(Vec<(u64, usize)>);

impl Index {
    pub fn new(catalog: &Catalog<'_>, of_prior: bool) -> Self {
        let all = catalog.printings.iter().enumerate();
        let mut sorted: Vec<_> = all
            .filter(|&(at, _)| catalog.is_prior(at) == of_prior)
            .map(|(at, p)| (p.units, at))
            .collect();
        sorted.sort_unstable();
        Self(sorted)
    }

    fn place(&self, units: u64, printing: usize) -> usize {
        self.0.partition_point(|&entry| entry < (units, printing))
    }

    /// Up to a few printings with these units, around the printing `near`.
    pub fn equals(&self, units: u64, near: usize) -> impl Iterator<Item = usize> {
        let (start, end) = (self.place(units, 0), self.place(units, usize::MAX));
        let from = self.place(units, near).saturating_sub(MAX_EQUALS / 2);
        let from = from.min(end.saturating_sub(MAX_EQUALS)).max(start);
        self.0[from..end].iter().take(MAX_EQUALS).map(|entry| entry.1)
    }

    /// The logarithm of the number of figures of about this size, any of which might be equal.
    pub fn crowd(&self, units: u64) -> f64 {
        let count = self.place(units.saturating_add(units / 2), 0) - self.place(units / 2, 0);
        (count as f64).log2().max(LEAST_CROWD)
    }

    /// The indexed printings that are `first`, or `first` rounded to fewer digits.
    pub fn anchors(&self, catalog: &Catalog<'_>, first: usize) -> Vec<Anchor> {
        let own = &catalog.printings[first];
        let mut anchors = Vec::new();
        for dropped in 0..=9 {
            let step = 10u64.pow(dropped);
            let units = own.units.saturating_add(step / 2) / step;
            if units < TELLING {
                break;
            }
            for second in self.equals(units, first).filter(|&second| second != first) {
                let other = &catalog.printings[second];
                let power =
                    dropped as i32 + other.figure.decimals as i32 - own.figure.decimals as i32;
                // Only decimals are dropped within one scale: 1,234 is not printed as 1,200 here.
                if power % 3 == 0 && are_alike(own, other, power) {
                    anchors.push(Anchor { first, second, power });
                }
            }
        }
        anchors
    }
}

fn are_alike(a: &Printing<'_>, b: &Printing<'_>, power: i32) -> bool {
    let is_plain_amount = |p: &Printing<'_>| !p.figure.percent && p.figure.decimals == 0;
    match a.figure.percent || b.figure.percent {
        true => power == 0 && !is_plain_amount(a) && !is_plain_amount(b),
        false => true,
    }
}
