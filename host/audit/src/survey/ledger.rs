//! Running balances, as in bank statements and ledgers: each is the one before plus the movements.

use std::collections::HashSet;

use super::{Claim, Shape};
use crate::footing::{Fit, Footing};
use crate::layout::{Figure, Grid};
use crate::weights::evidence::MARGIN;
use crate::weights::mistakes::{LEDGER_ODDS, NEAR};
use crate::weights::prices::{LEDGER, LEDGER_BY_HEADING};
use crate::{Basis, Direction, Position};

/// Movements are sought in this many columns with figures, nearest to the balance first.
const MOVEMENTS: usize = 4;
/// This many of the last columns are tried as the balance, besides those headed as one.
const LAST_COLUMNS: usize = 2;
/// A reading is chosen on at most this many steps.
const SAMPLE: usize = 200;

/// From one printed balance to the next in time.
struct Step<'a> {
    before: &'a Figure,
    after: &'a Figure,
    /// The movements, each with the place of its column among the candidates.
    moves: Vec<(&'a Figure, usize)>,
    /// Whether a total or a heading lies between the balances, so that a new account may have begun.
    is_interrupted: bool,
}

/// Whether each candidate column is added, subtracted or left out.
type Signs = [i8; MOVEMENTS];

impl<'a> Step<'a> {
    fn footing(&self, signs: Signs) -> Option<Footing<'a>> {
        let moves = self.moves.iter().map(|&(figure, nth)| (figure, signs[nth]));
        let parts = std::iter::once((self.before, 1)).chain(moves.filter(|part| part.1 != 0));
        Footing::of(self.after, parts.collect()).filter(|footing| footing.parts.len() > 1)
    }

    /// The change in the balance, and each candidate column's sum.
    fn estimate(&self) -> (f64, [f64; MOVEMENTS]) {
        let mut sums = [0.0; MOVEMENTS];
        self.moves.iter().for_each(|&(figure, nth)| sums[nth] += figure.approx);
        (self.after.approx - self.before.approx, sums)
    }

    /// Whether the balance starts afresh here, as where one account follows another.
    fn restarts(&self, grid: &Grid, footing: &Footing<'_>) -> bool {
        self.is_interrupted
            || footing.difference == -self.before.value
            || footing.addends() < 2 && grid.rows[self.after.cell.row].balance
    }
}

/// The claims of the reading that explains a column of balances best, if any does.
/// Balances that are `footed` along their rows need no other explanation.
pub(super) fn claims<'a>(
    grid: &'a Grid,
    footed: &HashSet<Position>,
    tolerance: f64,
) -> Vec<Claim<'a>> {
    let mut is_filled = vec![false; grid.columns.len()];
    grid.figures.iter().for_each(|figure| is_filled[figure.cell.column] |= !figure.percent);
    let filled: Vec<usize> = (0..is_filled.len()).filter(|&column| is_filled[column]).collect();
    let is_candidate =
        |&nth: &usize| nth + LAST_COLUMNS >= filled.len() || grid.columns[filled[nth]].balance;
    let mut best: Vec<Claim<'a>> = Vec::new();
    for nth in (0..filled.len()).filter(is_candidate).rev().take(2 * LAST_COLUMNS) {
        let mut others: Vec<usize> = (0..filled.len()).filter(|&other| other != nth).collect();
        others.sort_by_key(|&other| (other.abs_diff(nth), other));
        let columns: Vec<usize> = others.iter().take(MOVEMENTS).map(|&at| filled[at]).collect();
        for newest_first in [false, true] {
            let steps = steps(grid, filled[nth], &columns, newest_first);
            let open = steps.iter().filter(|step| !footed.contains(&step.after.cell)).count();
            let claims = match 2 * open > steps.len() {
                true => read(grid, &steps, tolerance),
                false => Vec::new(),
            };
            let score = |claims: &[Claim<'_>]| claims.first().map_or(f64::MIN, |claim| claim.score);
            if score(&claims) > score(&best) {
                best = claims;
            }
        }
    }
    best
}

fn steps<'a>(
    grid: &'a Grid,
    balance: usize,
    columns: &[usize],
    newest_first: bool,
) -> Vec<Step<'a>> {
    let height = grid.rows.len();
    let (mut steps, mut moves, mut before, mut is_interrupted) = (vec![], vec![], None, false);
    for row in (0..height).map(|nth| if newest_first { height - 1 - nth } else { nth }) {
        // A payee may be called Total too, but is then followed by a new balance.
        let own = grid.get(row, balance);
        let in_row = || (0..).zip(columns).filter_map(|(nth, &c)| Some((grid.get(row, c)?, nth)));
        let stands_still = own.zip(before).is_some_and(|(a, b): (_, &Figure)| a.value == b.value);
        let cues = &grid.rows[row];
        let sums_up = cues.total && (!grid.is_dated || own.is_none() || stands_still);
        if (sums_up && (cues.only_total || !grid.is_dated || in_row().count() > 1))
            || (cues.balance && stands_still)
        {
            is_interrupted |= cues.total;
            continue;
        }
        is_interrupted |= !grid.is_dated
            && if newest_first { cues.closes_block } else { cues.opens_block }
            && before.is_some();
        moves.extend(in_row());
        // Under a heading that says so, a dash is a balance of nil. Elsewhere it is a blank.
        if let Some(after) = own.filter(|own| !own.dash || grid.columns[balance].balance) {
            let moves = std::mem::take(&mut moves);
            let is_interrupted = std::mem::take(&mut is_interrupted);
            steps.extend(before.replace(after).map(|before| Step {
                before,
                after,
                moves,
                is_interrupted,
            }));
        }
    }
    steps
}

/// The signs under which most steps hold, and then those under which the rest come nearest.
fn best_signs(steps: &[Step<'_>]) -> Signs {
    let sample = steps.iter().step_by(steps.len().div_ceil(SAMPLE).max(1));
    let sample: Vec<_> = sample.map(|step| (step.estimate(), step.after.unit)).collect();
    let choice = |code: u32| -> Signs {
        std::array::from_fn(|nth| [0, 1, -1][(code / 3u32.pow(nth as u32) % 3) as usize])
    };
    let misfit = |signs: &Signs| {
        let gaps = sample.iter().map(|&((change, sums), unit)| {
            let moved: f64 = sums.iter().zip(signs).map(|(sum, &s)| sum * f64::from(s)).sum();
            (change - moved).abs() / unit
        });
        let (misses, total) =
            gaps.fold((0, 0.0), |(n, sum), gap| (n + u32::from(gap > 1.5), sum + gap));
        (misses, total as u64)
    };
    (1..3u32.pow(MOVEMENTS as u32)).map(choice).min_by_key(misfit).unwrap_or_default()
}

fn read<'a>(grid: &'a Grid, steps: &[Step<'a>], tolerance: f64) -> Vec<Claim<'a>> {
    let Some(first) = steps.first() else { return Vec::new() };
    let signs = best_signs(steps);
    let mut sums: Vec<(Footing<'a>, Fit)> = Vec::new();
    for step in steps {
        let Some(footing) = step.footing(signs) else { continue };
        let fit = footing.fit(tolerance);
        if fit != Fit::Miss || !step.restarts(grid, &footing) {
            sums.push((footing, fit));
        }
    }
    // A step from nil would hold as well without the balance before it.
    let carries = |footing: &Footing<'_>| footing.parts[0].0.value != 0 && !footing.is_repeat();
    let holding = || sums.iter().filter(|sum| sum.1 != Fit::Miss && carries(&sum.0));
    let exact = holding().filter(|sum| sum.1 == Fit::Exact);
    let (held, bits) = (holding().count(), exact.map(|sum| sum.0.exact_bits()).sum::<f64>());
    let missed = sums.iter().filter(|sum| sum.1 == Fit::Miss).count();
    let is_headed = grid.columns[first.after.cell.column].balance;
    let is_statement = is_headed && grid.is_dated;
    let score = bits - if is_statement { LEDGER_BY_HEADING } else { LEDGER };
    let is_borne_out = score >= MARGIN
        && match is_statement {
            true => 2 * held >= missed,
            false => held > 1 && held >= missed * if is_headed { 1 } else { 2 },
        };
    // A statement with just an opening and a closing balance, or one wrong balance between them.
    let is_evident = is_statement
        && held == 0
        && (1..=2).contains(&missed)
        && sums.iter().all(|sum| sum.0.gap() < NEAR);
    if !is_borne_out && !is_evident {
        return Vec::new();
    }
    let nearness = sums.iter().map(|sum| sum.0.gap()).sum::<f64>();
    let claim = |(footing, fit): (Footing<'a>, Fit)| Claim {
        direction: Direction::of(&footing),
        footing,
        fit,
        score: if is_borne_out { score } else { -nearness },
        odds: LEDGER_ODDS,
        shape: Shape::Certain,
        basis: if held > 0 { Basis::OtherRows(held) } else { Basis::RunningBalance },
    };
    sums.into_iter().map(claim).collect()
}
