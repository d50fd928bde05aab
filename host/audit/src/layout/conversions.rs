//! Finds figures that were converted from rounded ones, as for a convenience translation.
//!
//! Such a figure is a whole multiple of the rate, so it is known only to within one rate, however
//! many digits it prints.

use super::{Figure, Grid};

/// A column is sought as the source of those up to this many columns away.
const REACH: usize = 6;
/// A rate is fitted to at most this many of a column's figures.
const SAMPLE: usize = 24;
/// Below this rate, in last digits to the last digit, the figures' own rounding covers it.
const LEAST_RATE: f64 = 1.5;
/// Below this, too many figures lie near a multiple for the rate to be sought in other tables.
const TELLING_RATE: f64 = 4.0;
/// Above this, it is a quantity times a price.
const GREATEST_RATE: f64 = 200.0;
/// At most this many rates are tried on a document's other tables.
const MAX_RATES: usize = 4;

/// A rate, and the largest figure that it was fitted to, both in last digits.
#[derive(Clone, Copy)]
struct Rate {
    value: f64,
    fitted_to: f64,
}

impl Rate {
    /// Whether a figure is `source` times the rate, within its own rounding and the rate's error.
    fn makes(self, figure: &Figure, source: f64) -> bool {
        (steps(figure) - source * self.value).abs() <= 1.0 + steps(figure) / self.fitted_to
    }

    fn divides(self, figure: &Figure) -> bool {
        self.makes(figure, (steps(figure) / self.value).round())
    }
}

fn steps(figure: &Figure) -> f64 {
    figure.approx.abs() / figure.unit
}

/// Sets [`Figure::converted_at`] throughout a document.
pub(crate) fn mark_converted(grids: &mut [Grid]) {
    let mut rates: Vec<Rate> = Vec::new();
    for grid in grids.iter_mut() {
        for column in 0..grid.columns.len() {
            let near = column.saturating_sub(REACH)..(column + REACH + 1).min(grid.columns.len());
            if let Some(rate) = near.filter_map(|source| rate_between(grid, source, column)).next()
            {
                mark(grid, column, rate);
                rates.push(rate);
            }
        }
    }
    rates.retain(|rate| rate.value >= TELLING_RATE);
    rates.sort_by(|a, b| b.fitted_to.total_cmp(&a.fitted_to));
    let mut tried: Vec<Rate> = Vec::new();
    for &rate in &rates {
        let is_same = |other: &Rate| (other.value / rate.value - 1.0).abs() < 0.01;
        let is_repeated = || rates.iter().filter(|other| is_same(other)).nth(1).is_some();
        if tried.len() < MAX_RATES && !tried.iter().any(is_same) && is_repeated() {
            tried.push(rate);
            grids.iter_mut().for_each(|grid| mark_multiples(grid, rate));
        }
    }
}

fn amounts(grid: &Grid, column: usize) -> impl Iterator<Item = &Figure> {
    let figures = (0..grid.rows.len()).filter_map(move |row| grid.get(row, column));
    figures
        .filter(|figure| figure.value != 0 && !figure.percent && !grid.rows[figure.cell.row].rate)
}

/// The rate that makes nearly all of a column from another. One slip must not hide it.
fn rate_between(grid: &Grid, source: usize, column: usize) -> Option<Rate> {
    let pairs = amounts(grid, column).take(SAMPLE);
    let pairs = pairs.filter_map(|figure| Some((figure, grid.get(figure.cell.row, source)?)));
    let mut pairs: Vec<(&Figure, f64)> =
        pairs.filter(|(_, from)| from.value != 0).map(|(to, from)| (to, steps(from))).collect();
    pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
    pairs.dedup_by_key(|pair| pair.1);
    pairs.iter().take(2).find_map(|&(figure, from)| {
        let rate = Rate { value: steps(figure) / from, fitted_to: steps(figure) };
        // A whole rate is a price, and short figures fit any rate.
        let is_rate =
            (LEAST_RATE..GREATEST_RATE).contains(&rate.value) && rate.value.fract() != 0.0;
        let made = pairs.iter().filter(|&&(to, from)| rate.makes(to, from)).count();
        (is_rate && from >= 300.0 && made > 2 && 4 * made >= 3 * pairs.len()).then_some(rate)
    })
}

/// Marks the columns that are nearly all multiples of a rate, as where the source is another table.
fn mark_multiples(grid: &mut Grid, rate: Rate) {
    let are_multiples = |figures: &mut dyn Iterator<Item = &Figure>| {
        let count = |(all, whole), figure| (all + 1, whole + usize::from(rate.divides(figure)));
        let (all, whole) = figures.fold((0, 0), count);
        whole > 2 && 5 * whole >= 4 * all
    };
    let columns = 0..grid.columns.len();
    let is_whole_table = are_multiples(&mut columns.clone().flat_map(|c| amounts(grid, c)));
    for column in columns {
        if is_whole_table || are_multiples(&mut amounts(grid, column)) {
            mark(grid, column, rate);
        }
    }
}

fn mark(grid: &mut Grid, column: usize, rate: Rate) {
    for row in 0..grid.rows.len() {
        if let Some(at) = grid.index(row, column) {
            let figure = &mut grid.figures[at as usize];
            if rate.divides(figure) {
                figure.converted_at = rate.value as f32;
            }
        }
    }
}
