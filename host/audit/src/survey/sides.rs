//! Two totals that must be equal: the sides of a balance sheet, or of a trial balance.

use std::collections::HashSet;

use super::{Claim, Shape};
use crate::footing::{Fit, Footing};
use crate::layout::{Cue, Figure, Grid};
use crate::weights::mistakes::{NEAR, SIDES_ODDS};
use crate::{Basis, Direction, Position};

/// Totals of fewer last digits than this are equal too often for it to show that they must be.
const TELLING: f64 = 1000.0;
/// Unlabelled sides are sought only in a table with at most this many outermost totals.
const MAX_OUTERMOST: usize = 4;

/// One claim of one part for each pair of sides. `sums` are the table's other claims.
pub(super) fn claims<'a>(grid: &'a Grid, sums: &[Claim<'a>], tolerance: f64) -> Vec<Claim<'a>> {
    let down = || sums.iter().filter(|claim| claim.direction != Direction::Across);
    let totals: HashSet<Position> = down().map(|claim| claim.footing.total.cell).collect();
    let mut pairs = labelled_rows(grid, [Cue::Assets, Cue::Funding]);
    pairs.extend(labelled_rows(grid, [Cue::NetAssets, Cue::Equity]));
    let mut claims = Vec::new();
    for &rows in &pairs {
        let sides = in_columns(grid, rows, tolerance);
        // Among key figures "net assets" and "equity" may be different things.
        let is_sheet = |claim: &Claim<'_>| {
            claim.fit != Fit::Miss || claim.footing.figures().all(|f| totals.contains(&f.cell))
        };
        if sides.iter().any(is_sheet) {
            claims.extend(sides);
        }
    }
    if pairs.is_empty() {
        claims.extend(equal_elsewhere(grid, sums, tolerance));
    }
    claims.extend(debits_and_credits(grid, &totals, tolerance));
    claims
}

fn claim<'a>(first: &'a Figure, second: &'a Figure, tolerance: f64) -> Option<Claim<'a>> {
    // Ledgers print credits as negative figures.
    let is_turned = (first.approx + second.approx).abs() < NEAR * first.approx.abs();
    let footing = Footing::of(second, vec![(first, if is_turned { -1 } else { 1 })])?;
    (first.value != 0 && second.value != 0 && !first.percent && !second.percent).then(|| Claim {
        fit: footing.fit(tolerance),
        direction: Direction::of(&footing),
        footing,
        score: SIDES_ODDS,
        odds: SIDES_ODDS,
        shape: Shape::Certain,
        basis: Basis::Sides,
    })
}

/// Each total of one side, with the next if that is of the other.
fn labelled_rows(grid: &Grid, sides: [Cue; 2]) -> Vec<[usize; 2]> {
    let side = |row: usize| sides.iter().position(|&cue| grid.rows[row].words.has(cue));
    let labelled: Vec<(usize, usize)> =
        (0..grid.rows.len()).filter_map(|row| Some((row, side(row)?))).collect();
    let has_figures = |&row: &usize| (0..grid.columns.len()).any(|c| grid.index(row, c).is_some());
    let (mut pairs, mut waiting) = (Vec::new(), None);
    for (nth, &(row, own)) in labelled.iter().enumerate() {
        // A side that only its heading names ends in a bare total.
        let end = labelled.get(nth + 1).map_or(grid.rows.len(), |next| next.0);
        let last = || (row..end).rfind(has_figures).filter(|&last| grid.rows[last].only_total);
        let is_named_again = labelled.get(nth + 1).is_some_and(|next| next.1 == own);
        let total = Some(row).filter(has_figures).or_else(|| last().filter(|_| !is_named_again));
        match (waiting, total) {
            (_, None) => {}
            (Some((first, other)), Some(total)) if other != own => {
                pairs.push([first, total]);
                waiting = None;
            }
            (_, Some(total)) => waiting = Some((total, own)),
        }
    }
    pairs
}

fn in_columns(grid: &Grid, [first, second]: [usize; 2], tolerance: f64) -> Vec<Claim<'_>> {
    let columns = 0..grid.columns.len();
    let amounts = columns.filter(|&column| !grid.columns[column].rate);
    let pairs = amounts.filter_map(|column| grid.get(first, column).zip(grid.get(second, column)));
    let claims: Vec<_> = pairs.filter_map(|(a, b)| claim(a, b, tolerance)).collect();
    // A segment's assets need not equal its liabilities.
    let missed = claims.iter().filter(|claim| claim.fit == Fit::Miss).count();
    let are_near = claims.iter().all(|claim| claim.footing.gap() < NEAR);
    if missed < 2 || (missed == 2 && are_near) { claims } else { Vec::new() }
}

/// In any language: two outermost totals that are equal in other columns, and near in one.
fn equal_elsewhere<'a>(grid: &'a Grid, sums: &[Claim<'a>], tolerance: f64) -> Vec<Claim<'a>> {
    let holding = || {
        let down = sums.iter().filter(|claim| claim.direction == Direction::Down);
        down.filter(|claim| claim.fit != Fit::Miss && claim.footing.addends() > 1)
    };
    let parts: HashSet<usize> =
        holding().flat_map(|claim| &claim.footing.parts).map(|part| part.0.cell.row).collect();
    let totals = holding().map(|claim| claim.footing.total.cell.row);
    let mut outermost: Vec<usize> = totals.filter(|row| !parts.contains(row)).collect();
    outermost.sort_unstable();
    outermost.dedup();
    let is_side = |&row: &usize| !grid.rows[row].balance && !grid.rows[row].result;
    let pairs = outermost.windows(2).filter(|_| outermost.len() <= MAX_OUTERMOST);
    let broken = |rows: &[usize]| {
        let claims = in_columns(grid, [rows[0], rows[1]], tolerance);
        let is_telling = |claim: &Claim<'_>| {
            claim.fit == Fit::Exact
                && claim.footing.total.approx.abs() >= TELLING * claim.footing.grain()
        };
        let are_sides = claims.iter().any(is_telling) && rows.iter().all(is_side);
        claims
            .into_iter()
            .filter(move |c| are_sides && c.fit == Fit::Miss && c.footing.gap() < NEAR)
    };
    pairs.flat_map(broken).collect()
}

/// The last totals of neighbouring debit and credit columns.
fn debits_and_credits<'a>(
    grid: &'a Grid,
    totals: &HashSet<Position>,
    tolerance: f64,
) -> Vec<Claim<'a>> {
    let side =
        |column: usize| [Cue::Debit, Cue::Credit].map(|cue| grid.columns[column].words.has(cue));
    let is_titled = grid.title.has(Cue::TrialBalance);
    // The movements on one account need not be equal.
    let has_balance =
        (0..grid.columns.len()).any(|c| grid.columns[c].balance && side(c) == [false; 2]);
    let is_one_account = !is_titled && (grid.is_dated || has_balance);
    let (mut claims, mut column) = (Vec::new(), 1);
    while column < grid.columns.len() {
        let [left, right] = [column - 1, column].map(side);
        let is_pair = left[0] != left[1] && right == [left[1], left[0]];
        let is_total =
            |&row: &usize| grid.rows[row].total || totals.contains(&Position { row, column });
        let last = (0..grid.rows.len()).rev().filter(|_| is_pair).find(is_total);
        let pair = last.and_then(|row| grid.get(row, column - 1).zip(grid.get(row, column)));
        claims.extend(pair.and_then(|(a, b)| claim(a, b, tolerance)).filter(|claim| {
            claim.fit == Fit::Exact
                || is_titled
                || (!is_one_account && claim.footing.gap() < 2.0 * NEAR)
        }));
        column += if is_pair { 2 } else { 1 };
    }
    claims
}
