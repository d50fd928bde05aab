//! Finds the places in the new draft that still have the old value of a changed figure.

use std::collections::{HashMap, HashSet};

use super::DraftFigure;
use super::draft::{Draft, Number};
use super::matching::Matching;
use crate::{Relation, Spot, Status, Tie};

/// An untied figure is listed if fewer than this many are expected to match it by chance.
const CHANCE: f64 = 0.002;
/// What is left of that chance if the lines have a rare word in common.
const NAMED_ALIKE: f64 = 0.01;
/// A word is rare in up to this many lines, or in this share of them.
const RARE_WORD: (usize, f64) = (6, 0.01);
/// Digits that are printed more often than this are no sign of one fact.
const MAX_PRINTINGS: usize = 64;

pub(super) struct Search<'a> {
    old: &'a Draft,
    new: &'a Draft,
    numbers: &'a Matching,
    /// For each number of the old draft, those that it was tied to.
    twins: HashMap<usize, Vec<usize>>,
    /// The new draft's figures that were not changed, by their printed digits.
    standing: HashMap<u128, Vec<usize>>,
    /// How many of those have each number of digits.
    lengths: HashMap<u32, usize>,
    /// In how many of the new draft's lines each word is.
    words: HashMap<u64, usize>,
    followed: HashSet<usize>,
    listed: HashSet<usize>,
}

impl<'a> Search<'a> {
    pub fn new(old: &'a Draft, new: &'a Draft, numbers: &'a Matching, ties: &[Tie]) -> Self {
        let mut search = Self {
            old,
            new,
            numbers,
            twins: twins(old, ties),
            standing: HashMap::new(),
            lengths: HashMap::new(),
            words: HashMap::new(),
            followed: HashSet::new(),
            listed: HashSet::new(),
        };
        for (at, number) in new.numbers.iter().enumerate() {
            if number.is_figure && !search.is_changed(at) {
                search.standing.entry(size(number)).or_default().push(at);
                *search.lengths.entry(length(size(number))).or_default() += 1;
            }
        }
        for word in new.lines.iter().flat_map(|line| HashSet::<_>::from_iter(&line.words)) {
            *search.words.entry(*word).or_default() += 1;
        }
        search
    }

    fn is_changed(&self, at: usize) -> bool {
        let before = self.numbers.old_of(at).map(|from| self.old.numbers[from].worth());
        before.is_some_and(|before| before != self.new.numbers[at].worth())
    }

    /// The places that a change, `from` a number of the old draft `to` one of the new, has missed.
    pub fn places(&mut self, from: usize, to: usize) -> Vec<DraftFigure> {
        let (before, after) = (&self.old.numbers[from], &self.new.numbers[to]);
        let mut places = self.tied(from);
        places.extend(self.untied(before, after));
        places.sort_unstable();
        places.retain(|&at| {
            let other = &self.new.numbers[at];
            // A rounded figure may be as true of the new value as it was of the old.
            let is_outdated =
                shift(before, other).is_some_and(|shift| !agrees(after, other, shift));
            is_outdated && !self.is_changed(at) && self.listed.insert(at)
        });
        places.into_iter().map(|at| self.new.numbers[at].figure).collect()
    }

    /// What has become of the other printings of a fact. Each fact is followed once.
    fn tied(&mut self, from: usize) -> Vec<usize> {
        let (mut open, mut places) = (vec![from], Vec::new());
        while let Some(at) = open.pop() {
            if self.followed.insert(at) {
                places.extend(self.numbers.new_of(at));
                open.extend(self.twins.get(&at).into_iter().flatten());
            }
        }
        places
    }

    /// The figures that have the old digits, or are those rounded, and not by chance.
    fn untied(&self, before: &Number, after: &Number) -> Vec<usize> {
        let (digits, mut places) = (size(before), Vec::new());
        let dropped = (0..length(digits).saturating_sub(1)).map(|places| 10u128.pow(places));
        for rounded in dropped.map(|step| (digits + step / 2) / step) {
            let same = self.standing.get(&rounded).filter(|all| all.len() <= MAX_PRINTINGS);
            places.extend(same.into_iter().flatten().filter(|&&at| {
                let other = &self.new.numbers[at];
                let is_scaled = |shift| shift % 3 == 0 && agrees(before, other, shift);
                shift(before, other).is_some_and(is_scaled)
                    && self.may_be_one_fact(after, other)
                    && self.chance(after, other) < CHANCE
            }));
        }
        places
    }

    fn may_be_one_fact(&self, changed: &Number, other: &Number) -> bool {
        let year = |number| self.new.heading(number)?.year;
        changed.line != other.line
            && changed.is_percent == other.is_percent
            && year(changed).zip(year(other)).is_none_or(|(one, other)| one == other)
    }

    /// How many figures would be expected to have these digits and such a label by chance.
    fn chance(&self, changed: &Number, other: &Number) -> f64 {
        let words = |number: &Number| &self.new.lines[number.line].words;
        let lines = self.new.lines.len() as f64;
        let shared = words(changed).iter().filter(|word| words(other).contains(word));
        let by_label = match shared.map(|word| self.words[word]).min() {
            Some(count) if count <= RARE_WORD.0 || count as f64 <= RARE_WORD.1 * lines => {
                NAMED_ALIKE
            }
            Some(count) if words(changed) == words(other) => count as f64 / lines,
            _ => 1.0,
        };
        // Leading digits follow Benford's law. Zeros at the end count for nothing.
        let share = (1.0 + 1.0 / other.worth().0.unsigned_abs() as f64).log10();
        let rivals = self.lengths[&length(size(other))] as f64;
        rivals * share * by_label
    }
}

fn twins(old: &Draft, ties: &[Tie]) -> HashMap<usize, Vec<usize>> {
    let indices: HashMap<Spot, usize> =
        old.numbers.iter().map(|it| it.figure.spot).zip(0..).collect();
    let mut twins: HashMap<usize, Vec<usize>> = HashMap::new();
    for tie in
        ties.iter().filter(|tie| tie.relation == Relation::Equal && tie.status != Status::Broken)
    {
        if let [Some(&one), Some(&other)] = [0, 1].map(|nth| indices.get(&tie.figures[nth].spot)) {
            twins.entry(one).or_default().push(other);
            twins.entry(other).or_default().push(one);
        }
    }
    twins
}

/// Its printed digits, without point or sign.
fn size(number: &Number) -> u128 {
    number.figure.value.units().unsigned_abs()
}

fn length(digits: u128) -> u32 {
    digits.checked_ilog10().map_or(0, |log| log + 1)
}

/// The power of ten that brings one printing of a fact nearest to another, unless one is nil.
fn shift(one: &Number, other: &Number) -> Option<i64> {
    let ratio = size(other) as f64 / size(one) as f64;
    ratio.is_normal().then(|| ratio.log10().round() as i64 + other.exponent() - one.exponent())
}

/// Whether the size of `one`, times ten to the `shift`, rounds to the other's or the reverse.
fn agrees(one: &Number, other: &Number, shift: i64) -> bool {
    let places = one.exponent() + shift - other.exponent();
    let (coarse, fine) =
        if places > 0 { (size(one), size(other)) } else { (size(other), size(one)) };
    let step =
        u32::try_from(places.unsigned_abs()).ok().and_then(|places| 10u128.checked_pow(places));
    step.is_some_and(|step| {
        coarse.checked_mul(step).is_some_and(|it| it.abs_diff(fine) <= step / 2)
    })
}
