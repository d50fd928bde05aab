//! One line against one. The anchor is the left one.

use std::collections::HashMap;

use super::{ANCHORS_AT_A_TIME, Reach, Round};
use crate::matcher::books::{Id, LEFT, RIGHT};
use crate::matcher::candidate::{Candidate, Pool};
use crate::matcher::links::Clue;

/// Of the lines of a pool that fit, so many are looked at, and the best few of those listed.
const LOOKED_AT: usize = 32;
const LISTED: usize = 6;
/// A tolerance that lets in more amounts than this says nothing without a name or a reference.
const MAX_NEAR_AMOUNTS: usize = 400;

/// The right side's open lines of one of the two widest pools.
struct Wide {
    pool: Pool,
    lines: Vec<Id>,
    /// Ascending amounts, each with its lines.
    by_amount: Vec<(i64, Vec<Id>)>,
    /// The weight of all lines, for an anchor of a given day.
    weights: HashMap<Option<i32>, f64>,
}

impl Round<'_> {
    pub(super) fn singles(&self, should_stop: &dyn Fn() -> bool) -> Vec<Candidate> {
        let mut wide = Vec::new();
        if self.reach >= Reach::AnySingles {
            let is_linked = |&id: &Id| self.books.links.clue(id) != Clue::Nothing;
            let linked = self.open[RIGHT].iter().copied().filter(is_linked).collect();
            wide.push(self.wide(Pool::Unlinked, self.unlinked[RIGHT].clone()));
            wide.push(self.wide(Pool::Linked, linked));
        }
        let (mut found, mut alike) = (Vec::new(), HashMap::<_, usize>::new());
        let anchors = self.open[LEFT].chunks(ANCHORS_AT_A_TIME).take_while(|_| !should_stop());
        for &anchor in anchors.flatten() {
            let line = &self.books.lines[anchor];
            let turn = *alike.entry((line.amount, line.day)).and_modify(|it| *it += 1).or_insert(0);
            let (slack, mut seen) = (self.slack(anchor), Vec::new());
            for (pool, lines) in self.linked_pools(anchor) {
                let fits = |id: &Id| (self.books.lines[*id].amount - line.amount).abs() <= slack;
                let fitting: Vec<Id> = lines.iter().copied().filter(fits).collect();
                if !fitting.is_empty() {
                    let all = lines.iter().map(|&id| self.weight(anchor, id)).sum();
                    self.list(Search { anchor, turn, pool, all }, &fitting, &seen, &mut found);
                    seen.extend(fitting);
                    seen.sort_unstable();
                }
            }
            for wide in &mut wide {
                self.list_wide(anchor, turn, wide, &seen, &mut found);
            }
        }
        found
    }

    fn wide(&self, pool: Pool, lines: Vec<Id>) -> Wide {
        let amount = |id: &Id| self.books.lines[*id].amount;
        let mut sorted = lines.clone();
        sorted.sort_by_key(amount);
        let equal = sorted.chunk_by(|a, b| amount(a) == amount(b));
        let by_amount = equal.map(|lines| (amount(&lines[0]), lines.to_vec())).collect();
        Wide { pool, lines, by_amount, weights: HashMap::new() }
    }

    fn list_wide(
        &self,
        anchor: Id,
        turn: usize,
        wide: &mut Wide,
        seen: &[Id],
        found: &mut Vec<Candidate>,
    ) {
        let (line, slack) = (&self.books.lines[anchor], self.slack(anchor));
        let within = |slack: i64| {
            let before = |amount: i64| wide.by_amount.partition_point(|it| it.0 < amount);
            &wide.by_amount[before(line.amount - slack)..before(line.amount + slack + 1)]
        };
        let near = Some(within(slack))
            .filter(|it| it.len() <= MAX_NEAR_AMOUNTS)
            .unwrap_or_else(|| within(0));
        if near.is_empty() {
            return;
        }
        let window = self.books.window(anchor, &self.lags.allowed);
        let all = *(wide.weights.entry(line.day))
            .or_insert_with(|| window.of(&wide.lines).map(|id| self.weight(anchor, id)).sum());
        for fitting in near.iter().flat_map(|(_, lines)| window.cut(lines)) {
            self.list(Search { anchor, turn, pool: wide.pool, all }, fitting, seen, found);
        }
    }

    /// The place in `lines` of the one at the commonest lag, or of the one `turn` places further off.
    fn likeliest(&self, anchor: Id, turn: usize, lines: &[Id]) -> usize {
        let days_early =
            |id: Id| self.books.lag(anchor, id).map_or(0, |lag| lag - self.lags.commonest);
        let (at, turn) = (lines.partition_point(|&id| days_early(id) > 0), turn % lines.len());
        let earlier_is_nearer = at > 0
            && lines.get(at).is_none_or(|&later| days_early(lines[at - 1]) < -days_early(later));
        (if earlier_is_nearer { lines.len() + at - 1 - turn } else { at + turn }) % lines.len()
    }

    /// Lists the best of the `fitting` lines that no narrower pool has `seen`.
    fn list(&self, search: Search, fitting: &[Id], seen: &[Id], found: &mut Vec<Candidate>) {
        let Search { anchor, turn, pool, all } = search;
        if fitting.is_empty() {
            return;
        }
        let likeliest = self.likeliest(anchor, turn, fitting);
        let start =
            likeliest.saturating_sub(LOOKED_AT / 2).min(fitting.len().saturating_sub(LOOKED_AT));
        let looked_at = start..fitting.len().min(start + LOOKED_AT);
        let unseen = looked_at.clone().filter(|&at| seen.binary_search(&fitting[at]).is_err());
        let mut best: Vec<(f64, usize)> =
            unseen.map(|at| (self.weight(anchor, fitting[at]), at)).collect();
        best.sort_by(|a, b| {
            b.0.total_cmp(&a.0).then(a.1.abs_diff(likeliest).cmp(&b.1.abs_diff(likeliest)))
        });
        let (listed, rest) = best.split_at(best.len().min(LISTED));
        let weight = |lines: &[(f64, usize)]| lines.iter().map(|it| it.0).sum::<f64>();
        let beyond = (fitting.len() - looked_at.len()) as f64 / rest.len().max(1) as f64;
        let crowd = (weight(&best) + weight(rest) * beyond).min(all) / weight(listed);
        for &(weight, at) in listed {
            // A pool of one line at an odd date is no better than one of several.
            let chance = weight / all.max(1.0);
            let candidate = Candidate::new(self.books, anchor, &[fitting[at]], pool, chance);
            let crowd = if rest.is_empty() { 1.0 } else { crowd.max(1.0) };
            found.extend(candidate.map(|it| Candidate { crowd, ..it }));
        }
    }
}

#[derive(Clone, Copy)]
struct Search {
    anchor: Id,
    /// The anchors before it of the same amount and day. Each starts at another line of a crowd.
    turn: usize,
    pool: Pool,
    /// The weight of the whole pool.
    all: f64,
}
