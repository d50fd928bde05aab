//! A match that has been proposed.

use super::books::{Books, Id, LEFT};
use super::weights::{NAME_BITS, REFERENCE_BITS};
use crate::Basis;

/// Where an anchor's parts were sought, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pool {
    /// The lines that share a reference with the anchor, and perhaps others of their party.
    Cited,
    /// The lines that have as much of the anchor's name as any has.
    Name,
    /// The lines that share a rare word with it.
    Word,
    /// All of one or a few days.
    Batch,
    /// The lines of any one party.
    Party,
    /// Lines that follow each other in the file.
    Run,
    /// The lines that share nothing with any line of the anchor's side.
    Unlinked,
    /// The others, which thus point elsewhere.
    Linked,
    /// Both of the last two.
    All,
}

impl Pool {
    /// Whether the anchor itself says whose lines these are.
    pub fn is_named(self) -> bool {
        self <= Self::Name
    }

    pub fn bits(self) -> f64 {
        if self == Self::Cited { REFERENCE_BITS } else { 0.0 }
    }

    pub fn basis(self) -> Basis {
        match self {
            Self::Cited => Basis::Reference,
            Self::Name | Self::Word => Basis::Name,
            Self::Batch => Basis::Batch,
            Self::Party => Basis::Party,
            Self::Run => Basis::Neighbours,
            Self::Unlinked | Self::Linked | Self::All => Basis::Amount,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    OneToOne,
    OneToMany,
    ManyToMany,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub anchor: Id,
    /// The anchor and its parts, ascending.
    pub lines: Vec<Id>,
    pub pool: Pool,
    pub shape: Shape,
    /// The left sum minus the right one.
    pub difference: i64,
    /// The size of the larger sum.
    pub gross: i64,
    /// Evidence less price, before the family's rate.
    pub bits: f64,
    /// Whether it is exact, and has a reference or a name in full.
    pub is_vouched_for: bool,
    /// The weight of all that its search could have listed, over that of what it did list.
    pub crowd: f64,
    /// The odds against leaving the anchor open, at a rate that the family has surely earned.
    pub odds: f64,
    /// The same with the benefit of the doubt.
    pub hope: f64,
}

impl Candidate {
    /// `chance` is that of these parts being the ones, if any of the pool are. None if the two sides
    /// differ by more than the tolerance.
    pub fn new(books: &Books, anchor: Id, parts: &[Id], pool: Pool, chance: f64) -> Option<Self> {
        let mut lines = [parts, &[anchor]].concat();
        lines.sort_unstable();
        let (left, right) =
            lines.split_at(lines.partition_point(|&id| books.lines[id].side == LEFT));
        let sums = [books.sum(left), books.sum(right)];
        let (difference, gross) = (sums[0] - sums[1], sums[0].abs().max(sums[1].abs()));
        let fits = difference == 0
            || (difference.abs() <= books.tolerance.allowed(gross, books.scale)
                && sums[0].signum() == sums[1].signum());
        let shape = match (left.len(), right.len()) {
            (0, _) | (_, 0) => return None,
            (1, 1) => Shape::OneToOne,
            (1, _) | (_, 1) => Shape::OneToMany,
            _ => Shape::ManyToMany,
        };
        let has_name = |&part: &Id| books.links.name_each_other(anchor, part);
        let is_named_in_full = pool == Pool::Name && difference == 0 && parts.iter().all(has_name);
        let least = if is_named_in_full && shape == Shape::OneToOne { NAME_BITS } else { 0.0 };
        let bits = books.lines[anchor].rarity.max(least) + pool.bits() + chance.log2();
        let is_vouched_for = is_named_in_full || (pool == Pool::Cited && difference == 0);
        let (crowd, odds, hope) = (1.0, 0.0, 0.0);
        fits.then_some(Self {
            anchor,
            lines,
            pool,
            shape,
            difference,
            gross,
            bits,
            is_vouched_for,
            crowd,
            odds,
            hope,
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = Id> {
        self.lines.iter().copied().filter(|&id| id != self.anchor)
    }
}
