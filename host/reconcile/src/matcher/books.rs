//! Both lists as the matcher sees them.

use std::ops::{Range, RangeInclusive};

use hopsum_ledger::Ledger;

use super::links::Links;
use super::rarity;
use crate::{Options, Tolerance};

/// A line's place in [`Books::lines`]. Any ascending list of them is thus in order of date.
pub type Id = usize;

pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

pub struct Line {
    pub side: usize,
    /// The index of its entry in the ledger.
    pub entry: usize,
    /// In the left list's signs.
    pub amount: i64,
    pub day: Option<i32>,
    /// How unlikely an unrelated line is to have this amount, in bits.
    pub rarity: f64,
}

pub struct Books {
    /// By side, then by date with the undated first, then as in the file.
    pub lines: Vec<Line>,
    pub links: Links,
    pub scale: u32,
    pub days: i32,
    pub tolerance: Tolerance,
    sides: [Range<Id>; 2],
    first_dated: [Id; 2],
}

/// The lines of one side that are near enough to a date: the undated ones, and a run of dated ones.
pub struct Window([Range<Id>; 2]);

impl Books {
    pub fn new(
        ledgers: [&Ledger; 2],
        amounts: &[Vec<i64>; 2],
        scale: u32,
        options: &Options,
    ) -> Self {
        let rarities = rarity::of_each(amounts);
        let mut lines = Vec::new();
        for side in [LEFT, RIGHT] {
            lines.extend(ledgers[side].entries.iter().enumerate().map(|(entry, it)| Line {
                side,
                entry,
                amount: amounts[side][entry],
                day: it.date.map(|date| date.days()),
                rarity: rarities[side][entry],
            }));
        }
        lines.sort_by_key(|line| (line.side, line.day));
        let first_dated = [LEFT, RIGHT]
            .map(|side| lines.partition_point(|line| (line.side, line.day) <= (side, None)));
        Self {
            links: Links::new(ledgers, &lines),
            sides: [0..amounts[LEFT].len(), amounts[LEFT].len()..lines.len()],
            days: options.days.into(),
            tolerance: options.tolerance,
            lines,
            scale,
            first_dated,
        }
    }

    pub fn side(&self, side: usize) -> Range<Id> {
        self.sides[side].clone()
    }

    pub fn sum(&self, lines: &[Id]) -> i64 {
        lines.iter().map(|&id| self.lines[id].amount).sum()
    }

    /// The days from the right line of the two to the left one.
    pub fn lag(&self, one: Id, other: Id) -> Option<i32> {
        Some(self.lines[one.min(other)].day? - self.lines[one.max(other)].day?)
    }

    pub fn is_within_window(&self, one: Id, other: Id) -> bool {
        self.lag(one, other).is_none_or(|lag| lag.abs() <= self.days)
    }

    /// The other side's lines at one of these [lags](Self::lag) from `anchor`.
    pub fn window(&self, anchor: Id, lags: &RangeInclusive<i32>) -> Window {
        let Line { side, day, .. } = self.lines[anchor];
        let (early, late) = (*lags.start(), *lags.end());
        let days =
            day.map(
                |day| {
                    if side == LEFT { day - late..=day - early } else { day + early..=day + late }
                },
            );
        self.between(1 - side, days)
    }

    pub fn between(&self, side: usize, days: Option<RangeInclusive<i32>>) -> Window {
        let (all, first) = (self.side(side), self.first_dated[side]);
        let dated = &self.lines[first..all.end];
        let before = |day: i32| first + dated.partition_point(|line| line.day < Some(day));
        let run = days.map_or(first..all.end, |days| before(*days.start())..before(days.end() + 1));
        Window([all.start..first, run])
    }
}

impl Window {
    /// The parts of an ascending list that lie in the window.
    pub fn cut<'a>(&self, list: &'a [Id]) -> [&'a [Id]; 2] {
        let before = |id: Id| list.partition_point(|&other| other < id);
        self.0.each_ref().map(|range| &list[before(range.start)..before(range.end)])
    }

    pub fn of<'a>(&self, list: &'a [Id]) -> impl Iterator<Item = Id> + use<'a> {
        self.cut(list).into_iter().flatten().copied()
    }

    pub fn count(&self, list: &[Id]) -> usize {
        self.cut(list).iter().map(|part| part.len()).sum()
    }
}
