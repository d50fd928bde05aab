//! Groups that hang together by themselves, whichever line settles them: a day's takings, lines in a
//! row, some of one party's lines. Their sums are looked up among the anchors' amounts.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use hopsum_solve::SolveError;

use super::engine::Engine;
use super::groups::{Hunt, has_idle_part};
use super::{Reach, Round};
use crate::matcher::books::Id;
use crate::matcher::candidate::{Candidate, Pool};
use crate::matcher::weights::CREDIT_BITS;

/// A batch covers up to so many days with lines, as over a long weekend.
const MAX_DAYS_OF_A_BATCH: usize = 4;
const MAX_RUN: usize = 50;
/// A party's line is combined with this many that follow it: the first number at which the anchors do
/// not hit several parties each, which would be chance.
const PARTY_NEIGHBOURS: [usize; 3] = [9, 4, 1];
const MAX_PARTIES_OF_AN_ANCHOR: usize = 2;
/// With this many lines near each other, a party has too many subsets for any but a pair to pay.
const BUSY: usize = 40;
/// A sum that more anchors have, or that a tolerance brings more near to, says nothing.
const MAX_ANCHORS_OF_A_SUM: usize = 200;
/// A batch may be paid out later than single lines are.
const LEAST_WEIGHT: f64 = 0.05;

/// Anchors with their amounts, by ascending amount.
struct Targets(Vec<(i64, Id)>);

impl Targets {
    fn near(&self, sum: i64, slack: i64) -> impl Iterator<Item = Id> {
        let from = &self.0[self.0.partition_point(|it| it.0 < sum - slack)..];
        let is_crowded = from.get(MAX_ANCHORS_OF_A_SUM).is_some_and(|it| it.0 <= sum + slack);
        from.iter().take_while(move |it| !is_crowded && it.0 <= sum + slack).map(|it| it.1)
    }
}

/// The lines at which bundles end, each with the share of bundles that it stands for.
#[derive(Default)]
struct Ends {
    /// One line for each day, and the shares of that day.
    by_day: BTreeMap<Option<i32>, (Id, f64)>,
    /// The weight of all, for an anchor of a given day.
    weights: HashMap<Option<i32>, f64>,
}

impl Round<'_> {
    /// Finds parts on `side` for `anchors`.
    pub(super) fn bundles(
        &self,
        anchors: &[Id],
        side: usize,
        engine: &mut Engine<'_>,
        found: &mut Vec<Candidate>,
    ) -> Result<(), SolveError> {
        let mut targets =
            Targets(anchors.iter().map(|&id| (self.books.lines[id].amount, id)).collect());
        targets.0.sort_unstable();
        let (ins, outs): (Vec<Id>, Vec<Id>) =
            self.open[side].iter().partition(|&&id| self.books.lines[id].amount > 0);
        let parties: Vec<&[Id]> = self.by_party[side].values().map(Vec::as_slice).collect();
        self.batches(&parties, &targets, found);
        self.batches(&[&ins, &outs, &self.open[side]], &targets, found);
        if self.reach >= Reach::AnyGroups {
            self.runs(side, &targets, found);
            self.subsets_of_parties(&parties, &targets, engine, found)?;
        }
        Ok(())
    }

    /// All that one of the `lists` has on one day, or on a few in a row.
    fn batches(&self, lists: &[&[Id]], targets: &Targets, found: &mut Vec<Candidate>) {
        let (books, day) = (self.books, |id: Id| self.books.lines[id].day);
        let (mut batches, mut ends) = (Vec::new(), Ends::default());
        for list in lists {
            let mut starts = vec![0];
            for of_day in list.chunk_by(|&a, &b| day(a) == day(b)) {
                let end = starts[starts.len() - 1] + of_day.len();
                for (extra, &start) in starts.iter().rev().take(MAX_DAYS_OF_A_BATCH).enumerate() {
                    let span =
                        day(list[end - 1]).zip(day(list[start])).map(|(last, first)| last - first);
                    if end - start >= 2 && span.map_or(extra == 0, |span| span < 7) {
                        let share = 0.25f64.powi(extra as i32);
                        batches.push((&list[start..end], share));
                        self.add_end(&mut ends, list[end - 1], share);
                    }
                }
                starts.push(end);
            }
        }
        for (batch, share) in batches {
            let sum = books.sum(batch);
            let slack =
                if self.reach == Reach::Fees { books.tolerance.reach(sum, books.scale) } else { 0 };
            for anchor in targets.near(sum, slack) {
                found.extend(self.bundle(anchor, batch, Pool::Batch, share, &mut ends));
            }
        }
    }

    /// Open lines that follow each other in the file.
    fn runs(&self, side: usize, targets: &Targets, found: &mut Vec<Candidate>) {
        let (mut lines, mut ends) = (self.open[side].clone(), Ends::default());
        lines.sort_by_key(|&id| self.books.lines[id].entry);
        lines.iter().for_each(|&id| self.add_end(&mut ends, id, 1.0));
        for start in 0..lines.len() {
            let mut sum = self.books.lines[lines[start]].amount;
            for end in start + 1..lines.len().min(start + MAX_RUN) {
                sum += self.books.lines[lines[end]].amount;
                let share = 1.0 / ((end - start) * (end - start + 1)) as f64;
                for anchor in targets.near(sum, 0) {
                    found.extend(self.bundle(
                        anchor,
                        &lines[start..=end],
                        Pool::Run,
                        share,
                        &mut ends,
                    ));
                }
            }
        }
    }

    /// Searching every party for every anchor would take too long, so sums of neighbours tell which
    /// party is worth the engine's search.
    fn subsets_of_parties(
        &self,
        parties: &[&[Id]],
        targets: &Targets,
        engine: &mut Engine<'_>,
        found: &mut Vec<Candidate>,
    ) -> Result<(), SolveError> {
        let books = self.books;
        let hits = PARTY_NEIGHBOURS.iter().find_map(|&most| self.hits(parties, targets, most));
        let mut counts: HashMap<Option<i32>, usize> = HashMap::new();
        for (party, anchor) in hits.unwrap_or_default() {
            let count = *counts.entry(books.lines[anchor].day).or_insert_with(|| {
                let window = books.window(anchor, &self.lags.usual);
                parties.iter().filter(|lines| window.count(lines) >= 2).count().max(1)
            });
            let lines: Vec<Id> =
                books.window(anchor, &self.lags.allowed).of(parties[party]).collect();
            let chance = 1.0 / count as f64;
            self.hunt(
                Hunt { anchor, pool: Pool::Party, given: &[], lines: &lines, chance },
                engine,
                found,
            )?;
        }
        Ok(())
    }

    /// Each party with each anchor that some of its neighbouring lines make. None if there are too many.
    fn hits(
        &self,
        parties: &[&[Id]],
        targets: &Targets,
        neighbours: usize,
    ) -> Option<BTreeSet<(usize, Id)>> {
        let (books, usual) = (self.books, &self.lags.usual);
        let is_near = |a: Id, b: Id| {
            books.lag(a, b).is_none_or(|lag| lag.abs() <= usual.end() - usual.start())
        };
        let mut hits = BTreeSet::new();
        for (party, lines) in parties.iter().enumerate() {
            for (at, &first) in lines.iter().enumerate() {
                let mut sums = vec![books.lines[first].amount];
                let is_busy = lines.get(at + BUSY).is_some_and(|&far| is_near(first, far));
                let next = lines[at + 1..].iter().take(if is_busy { 1 } else { neighbours });
                for &id in next.take_while(|&&id| is_near(first, id)) {
                    (0..sums.len())
                        .for_each(|index| sums.push(sums[index] + books.lines[id].amount));
                }
                let anchors = sums[1..].iter().flat_map(|&sum| targets.near(sum, 0));
                let anchors = anchors.filter(|&anchor| books.is_within_window(anchor, first));
                hits.extend(anchors.map(|anchor| (party, anchor)));
            }
            if hits.len() > MAX_PARTIES_OF_AN_ANCHOR * targets.0.len() {
                return None;
            }
        }
        Some(hits)
    }

    fn add_end(&self, ends: &mut Ends, line: Id, share: f64) {
        ends.by_day.entry(self.books.lines[line].day).or_insert((line, 0.0)).1 += share;
    }

    /// The candidate, if all parts are within the window and it is nearly worth its price.
    fn bundle(
        &self,
        anchor: Id,
        parts: &[Id],
        pool: Pool,
        share: f64,
        ends: &mut Ends,
    ) -> Option<Candidate> {
        let books = self.books;
        let weight = |end: Id| {
            if books.is_within_window(anchor, end) {
                self.weight(anchor, end).max(LEAST_WEIGHT)
            } else {
                0.0
            }
        };
        let own = share * weight(parts[parts.len() - 1]);
        if own == 0.0 {
            return None;
        }
        let all = *(ends.weights.entry(books.lines[anchor].day)).or_insert_with(|| {
            ends.by_day.values().map(|&(end, shares)| shares * weight(end)).sum()
        });
        let chance = own / all.max(1.0);
        let is_worth_it = books.lines[anchor].rarity + chance.log2() + CREDIT_BITS >= 0.0;
        if !is_worth_it || !parts.iter().all(|&part| books.is_within_window(anchor, part)) {
            return None;
        }
        // A day's takings do include a sale and its refund.
        let is_of_a_day = pool == Pool::Batch && books.lines[parts[0]].day.is_some();
        let amounts: Vec<i64> = parts.iter().map(|&part| books.lines[part].amount).collect();
        (is_of_a_day || !has_idle_part(&amounts))
            .then(|| Candidate::new(books, anchor, parts, pool, chance))?
    }
}
