//! One line against several, and several against several, by subset sum.

use std::collections::{HashMap, HashSet};

use hopsum_solve::SolveError;

use super::engine::{Engine, Question};
use super::{Reach, Round, price};
use crate::matcher::books::{Id, LEFT};
use crate::matcher::candidate::{Candidate, Pool, Shape};
use crate::matcher::weights::{CREDIT_BITS, CREDIT_BITS_OF_A_LARGE_POOL};

/// A larger pool keeps only its lines of usual dates.
const SMALL_POOL: usize = 16;
const LARGE_POOL: usize = 24;
const LEAST_PRICE: f64 = 7.0;
/// No search has more than 2 to this power subsets, or more lines than this.
const MAX_PRICE: f64 = 24.0;
const MAX_POOL: usize = 600;
/// The most lines in a match of many to many.
const MAX_MANY_TO_MANY: usize = 6;
/// The parts of a group may be older than single lines ever are.
const LEAST_WEIGHT: f64 = 0.02;

/// A search for the parts of one anchor.
#[derive(Clone, Copy)]
pub(super) struct Hunt<'a> {
    pub anchor: Id,
    pub pool: Pool,
    /// Parts that are certain.
    pub given: &'a [Id],
    /// The lines to choose from. Any of the anchor's own side are added to it.
    pub lines: &'a [Id],
    /// The chance that this is the pool, among others like it.
    pub chance: f64,
}

impl Round<'_> {
    pub(super) fn groups(
        &self,
        anchor: Id,
        engine: &mut Engine<'_>,
        found: &mut Vec<Candidate>,
    ) -> Result<(), SolveError> {
        let (books, side) = (self.books, self.books.lines[anchor].side);
        let hunt = Hunt { anchor, pool: Pool::Cited, given: &[], lines: &[], chance: 1.0 };
        let [(_, cited), (_, named), (_, by_word)] = self.linked_pools(anchor);
        let mut with_cited = Vec::new();
        if !cited.is_empty() {
            let whole = Candidate::new(books, anchor, &cited, Pool::Cited, 0.5);
            let is_near = |it: &Candidate| it.difference.abs() <= self.slack(anchor);
            found.extend(whole.filter(|it| it.shape != Shape::OneToOne && is_near(it)));
            // A payment has room to quote only the first few of its invoices.
            let others = self.others_of_party(anchor, &cited, &named);
            self.hunt(Hunt { given: &cited, lines: &others, chance: 0.25, ..hunt }, engine, found)?;
            self.hunt(Hunt { lines: &cited, chance: 0.25, ..hunt }, engine, found)?;
            with_cited = [cited, others].concat();
            with_cited.sort_unstable();
        }
        self.hunt(Hunt { pool: Pool::Name, lines: &named, ..hunt }, engine, found)?;
        if self.reach < Reach::AnyGroups {
            return Ok(());
        }
        if by_word.len() > named.len() {
            self.hunt(Hunt { pool: Pool::Word, lines: &by_word, ..hunt }, engine, found)?;
        }
        let usual = books.window(anchor, &self.lags.usual);
        let nearby = |lines: &[Id]| -> Vec<Id> {
            if usual.count(lines) <= MAX_POOL { usual.of(lines).collect() } else { Vec::new() }
        };
        let (unlinked, all) = (nearby(&self.unlinked[1 - side]), nearby(&self.open[1 - side]));
        self.hunt(Hunt { pool: Pool::Unlinked, lines: &unlinked, ..hunt }, engine, found)?;
        if all.len() > unlinked.len() {
            self.hunt(Hunt { pool: Pool::All, lines: &all, ..hunt }, engine, found)?;
        }
        if self.reach >= Reach::ManyToMany && side == LEFT {
            let of_party =
                books.links.party[anchor].map_or(&[][..], |it| &self.by_party[side][&it]);
            let (pool, linked) =
                if named.is_empty() { (Pool::Word, with_cited) } else { (Pool::Name, named) };
            for (pool, lines, own) in
                [(pool, linked, of_party), (Pool::All, all, &self.open[side][..])]
            {
                let lines = self.with_companions(anchor, &lines, own);
                self.hunt(Hunt { pool, lines: &lines, ..hunt }, engine, found)?;
            }
        }
        Ok(())
    }

    /// The lines that are not cited, but have the anchor's name or the party of a cited line.
    fn others_of_party(&self, anchor: Id, cited: &[Id], named: &[Id]) -> Vec<Id> {
        let window = self.books.window(anchor, &self.lags.allowed);
        let party = self.books.links.party[cited[0]];
        let of_party =
            party.map_or(&[][..], |it| &self.by_party[self.books.lines[cited[0]].side][&it]);
        let mut lines = named.to_vec();
        if window.count(of_party) <= MAX_POOL {
            lines.extend(window.of(of_party));
        }
        lines.retain(|line| cited.binary_search(line).is_err());
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    /// `lines`, after those of `own` that may stand with the anchor. Empty unless there are enough.
    fn with_companions(&self, anchor: Id, lines: &[Id], own: &[Id]) -> Vec<Id> {
        let (line, usual) = (&self.books.lines[anchor], &self.lags.usual);
        let span = (usual.end() - usual.start()).min(self.books.days);
        let near = self.books.between(line.side, line.day.map(|day| day - span..=day + span));
        if lines.len() < 2 || !(2..=MAX_POOL).contains(&near.count(own)) {
            return Vec::new();
        }
        near.of(own).filter(|&id| id != anchor).chain(lines.iter().copied()).collect()
    }

    pub(super) fn hunt(
        &self,
        hunt: Hunt<'_>,
        engine: &mut Engine<'_>,
        found: &mut Vec<Candidate>,
    ) -> Result<(), SolveError> {
        let (books, Hunt { anchor, pool, given, .. }) = (self.books, hunt);
        let is_own = |id: Id| books.lines[id].side == books.lines[anchor].side;
        let is_mixed = hunt.lines.first().is_some_and(|&id| is_own(id));
        let least = if is_mixed { 3 } else { 1 + usize::from(given.is_empty()) };
        if hunt.lines.len() < least {
            return Ok(());
        }
        let mut lines = hunt.lines.to_vec();
        if lines.len() > SMALL_POOL {
            let is_usual =
                |id: Id| books.lag(anchor, id).is_none_or(|lag| self.lags.usual.contains(&lag));
            lines.retain(|&id| is_own(id) || is_usual(id));
        }
        let signed =
            |&id: &Id| if is_own(id) { -books.lines[id].amount } else { books.lines[id].amount };
        let amounts: Vec<i64> = lines.iter().map(signed).collect();
        let target = books.lines[anchor].amount - books.sum(given);
        let is_large = lines.len() > LARGE_POOL;
        let credit = if is_large { CREDIT_BITS_OF_A_LARGE_POOL } else { CREDIT_BITS };
        let budget = books.lines[anchor].rarity + pool.bits() + hunt.chance.log2() + credit;
        let (mut subsets, mut has_more) = (Vec::new(), false);
        if pool.is_named() && !is_mixed {
            subsets = rows(&amounts, target);
        }
        let slack = if is_mixed { 0 } else { self.slack(anchor) };
        for slack in [0].into_iter().chain((slack > 0).then_some(slack)) {
            let bits = budget - ((2 * slack + 1) as f64).log2();
            // A few lines are always searched, for a fee that comes back and for rivals to show.
            let bits = if is_large || pool == Pool::Party { bits } else { bits.max(LEAST_PRICE) };
            let (most, count) = price::affordable(lines.len(), bits.min(MAX_PRICE));
            let max_parts = if is_mixed { most.min(MAX_MANY_TO_MANY - 1) } else { most };
            if max_parts >= least && lines.len() <= MAX_POOL {
                let answers = engine
                    .ask(Question { amounts: amounts.clone(), target, slack, max_parts }, count)?;
                subsets.extend(answers.subsets);
                has_more |= answers.has_more;
            }
        }
        if subsets.is_empty() {
            return Ok(());
        }
        let weight =
            |&id: &Id| if is_own(id) { 1.0 } else { self.weight(anchor, id) + LEAST_WEIGHT };
        let weights: Vec<f64> = lines.iter().map(weight).collect();
        let first = found.len();
        for chosen in subsets.iter().filter(|chosen| chosen.len() >= least) {
            if has_idle_part(&chosen.iter().map(|&i| amounts[i]).collect::<Vec<_>>()) {
                continue;
            }
            let parts: Vec<Id> =
                chosen.iter().map(|&i| lines[i]).chain(given.iter().copied()).collect();
            let chance = hunt.chance * price::chance(&weights, chosen, least);
            let Some(mut candidate) = Candidate::new(books, anchor, &parts, pool, chance) else {
                continue;
            };
            if is_mixed {
                let own = candidate.lines.iter().copied().filter(|&id| is_own(id));
                let is_near = |id: Id| {
                    parts.iter().all(|&part| is_own(part) || books.is_within_window(id, part))
                };
                if candidate.shape != Shape::ManyToMany || !own.clone().all(is_near) {
                    continue;
                }
                // Any of them could have been the anchor.
                candidate.bits -= (own.count() as f64).log2();
            }
            found.push(candidate);
        }
        if has_more {
            // The answers that were not listed have no fewer parts than those that were.
            let weights = || found[first..].iter().map(|it| it.bits.exp2());
            let unlisted = subsets.len() as f64 * weights().fold(f64::INFINITY, f64::min);
            let crowd = 1.0 + unlisted / weights().sum::<f64>();
            found[first..].iter_mut().for_each(|it| it.crowd = crowd);
        }
        Ok(())
    }
}

/// The first few runs of adjacent amounts that make the target. They cost little however long they
/// are, as when a month's invoices are paid together.
fn rows(amounts: &[i64], target: i64) -> Vec<Vec<usize>> {
    let (mut starts, mut sum) = (HashMap::new(), 0i64);
    let ending_at = |(end, amount): (usize, &i64)| {
        starts.insert(sum, end);
        sum += amount;
        starts.get(&(sum - target)).map(|&start| (start..=end).collect())
    };
    amounts.iter().enumerate().filter_map(ending_at).take(8).collect()
}

/// Whether two amounts cancel, or some of the first few, so that they are a match of their own or no
/// part of this one.
pub(super) fn has_idle_part(amounts: &[i64]) -> bool {
    let mut sums = vec![0i64];
    for amount in amounts.iter().take(MAX_MANY_TO_MANY) {
        (0..sums.len()).for_each(|index| sums.push(sums[index] + amount));
    }
    let all: HashSet<i64> = amounts.iter().copied().collect();
    sums[1..].contains(&0) || amounts.iter().any(|amount| all.contains(&-amount))
}
