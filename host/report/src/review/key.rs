//! What a finding is known by from one draft to the next.
//!
//! Keys are stored in review files, so what is digested here, and how, must never change.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use hopsum_audit::{Sum, Tie, row_label};
use sha2::{Digest, Sha256};

use super::ReviewError;
use crate::document::{AnyFinding, DocumentView};
use crate::ties::Site;
use crate::view::TableView;

/// Written as `figures-labels`, and `-nth` if other findings of the draft have the same figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    figures: u64,
    labels: u32,
    /// From 1 in reading order, among the findings with these figures and labels.
    nth: Option<u32>,
}

impl Key {
    /// The same figures and labels, though a second finding with those figures came or went.
    pub fn has_same_lines(self, other: Self) -> bool {
        let lines = |key: Self| (key.figures, key.labels, key.nth.unwrap_or(1));
        lines(self) == lines(other)
    }

    /// The same figures, which no other finding has in either draft.
    pub fn is_relabelled(self, other: Self) -> bool {
        self.figures == other.figures && self.nth.is_none() && other.nth.is_none()
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}-{:08x}", self.figures, self.labels)?;
        self.nth.iter().try_for_each(|nth| write!(f, "-{nth}"))
    }
}

impl FromStr for Key {
    type Err = ReviewError;

    fn from_str(text: &str) -> Result<Self, ReviewError> {
        let mut fields = text.splitn(3, '-');
        let mut parse = || {
            let figures = u64::from_str_radix(fields.next()?, 16).ok()?;
            let labels = u32::from_str_radix(fields.next()?, 16).ok()?;
            Some(Self { figures, labels, nth: fields.next().map(str::parse).transpose().ok()? })
        };
        parse().ok_or_else(|| ReviewError::Damaged(format!("{text:?} is not the key of a finding")))
    }
}

impl DocumentView<'_> {
    /// The key of each finding, by its number.
    pub fn keys(&self) -> BTreeMap<usize, Key> {
        let of_sums = self.tables.iter().flat_map(TableView::findings).map(AnyFinding::Sums);
        let in_reading_order = of_sums.chain(self.tie_findings().map(AnyFinding::Ties));
        let keys: Vec<_> = in_reading_order.map(|it| (it.number(), self.key(it))).collect();
        let (mut sharing, mut seen) = (BTreeMap::new(), BTreeMap::new());
        keys.iter().for_each(|(_, key)| *sharing.entry(key.figures).or_insert(0) += 1);
        let told_apart = keys.into_iter().map(|(number, key)| {
            let nth = seen.entry(key).and_modify(|count| *count += 1).or_insert(1);
            (number, Key { nth: (sharing[&key.figures] > 1).then_some(*nth), ..key })
        });
        told_apart.collect()
    }

    fn key(&self, finding: AnyFinding<'_>) -> Key {
        let (mut figures, mut labels) = (Vec::new(), Vec::new());
        if let AnyFinding::Sums(it) = finding {
            figures.extend(it.sums().map(|sum| figures_of_sum(it.view, sum)));
            labels.extend(it.sums().filter_map(|sum| row_label(it.view.table, sum.total)));
        }
        for tie in self.ties_of(finding) {
            figures.push(figures_of_tie(tie.tie));
            labels.extend(tie.figures().filter_map(|figure| match figure.site {
                Site::Cell(view, at) => row_label(view.table, at),
                _ => None,
            }));
        }
        Key { figures: digest(figures), labels: digest(labels) as u32, nth: None }
    }
}

fn figures_of_sum(view: &TableView<'_>, sum: &Sum) -> String {
    let value = |at| view.cell(at).amount().unwrap_or_default();
    let parts = sum.parts.iter().map(|part| format!("{}*{}", part.sign, value(part.cell)));
    format!("{}={}", value(sum.total), sorted(parts.collect(), "+"))
}

fn figures_of_tie(tie: &Tie) -> String {
    sorted(tie.figures.iter().map(|figure| figure.value.to_string()).collect(), "~")
}

/// Sorted, since lines and tables may change places.
fn sorted(mut texts: Vec<String>, between: &str) -> String {
    texts.sort_unstable();
    texts.join(between)
}

fn digest(texts: Vec<String>) -> u64 {
    let digest = Sha256::digest(sorted(texts, "\n"));
    digest.iter().take(8).fold(0, |value, &byte| value << 8 | u64::from(byte))
}
