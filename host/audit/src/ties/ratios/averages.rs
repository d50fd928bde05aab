//! Weighted averages beside a sum, as the prices beside a roll-forward of options.

use std::collections::HashSet;

use hopsum_tables::Amount;

use crate::layout::{Figure, Grid};
use crate::ties::Weighed;
use crate::weights::evidence::MARGIN;
use crate::weights::ties::AVERAGES_HOLD;
use crate::{Direction, Relation, Spot, Status, Sum, TableAudit, Tie, TieKind, TiedFigure, slips};

const MAX_PARTS: usize = 40;

/// A sum of quantities, each with its price.
struct Average<'a> {
    /// The quantity, the price and the sign of each line. The total comes first, with -1.
    lines: Vec<(&'a Figure, &'a Figure, i8)>,
    /// The signed values of all lines, which is nil if the total's price is the average.
    gap: f64,
    /// The most that rounding can make of that.
    play: f64,
    /// Whether the sum ends in a balance, and the prices look like money.
    is_rolled_forward: bool,
}

/// The ties for a document's averages.
pub(in crate::ties) fn ties(grids: &[Grid], audits: &[TableAudit]) -> Vec<Weighed> {
    let tables: Vec<Vec<Average<'_>>> =
        grids.iter().zip(audits).map(|(grid, audit)| averages(grid, audit)).collect();
    // Other averages may be weighted by anything, so only those of a roll-forward can be broken.
    let rolled = || tables.iter().flatten().filter(|average| average.is_rolled_forward);
    let held = rolled().filter(|average| average.holds()).count() as f64;
    let others_failed = rolled().count() as f64 - held - 1.0;
    let habit =
        ((held + 1.0) / (others_failed.max(0.0) + 0.5)).log2().clamp(-AVERAGES_HOLD, AVERAGES_HOLD);
    let mut ties = Vec::new();
    for (table, averages) in tables.iter().enumerate() {
        let holding: HashSet<usize> =
            averages.iter().filter(|a| a.holds()).map(Average::column).collect();
        for average in averages {
            let beside = if holding.contains(&average.column()) { AVERAGES_HOLD } else { 0.0 };
            let (evidence, odds) = match average.holds() {
                true => (average.bits(), 0.0),
                false if !average.is_rolled_forward => continue,
                false => (habit + beside, habit + beside + average.odds_of_slip()),
            };
            if if average.holds() { evidence >= MARGIN } else { odds >= MARGIN } {
                ties.push(Weighed {
                    tie: average.tie(table, &grids[table], evidence),
                    odds,
                    culprit: None,
                });
            }
        }
    }
    ties
}

fn averages<'a>(grid: &'a Grid, audit: &TableAudit) -> Vec<Average<'a>> {
    let is_quantity = |sum: &&Sum| {
        sum.status != Status::Broken
            && sum.direction == Direction::Down
            && sum.parts.len() <= MAX_PARTS
    };
    let added: HashSet<usize> = audit.sums.iter().map(|sum| sum.total.column).collect();
    let beside = |sum: &Sum| {
        let column = sum.total.column + 1;
        let cues = grid.columns.get(column).filter(|_| !added.contains(&column))?;
        Average::new(grid, sum, column).filter(|_| cues.rate && !cues.change)
    };
    audit.sums.iter().filter(is_quantity).filter_map(beside).collect()
}

impl<'a> Average<'a> {
    fn new(grid: &'a Grid, sum: &Sum, column: usize) -> Option<Self> {
        let parts = sum.parts.iter().filter(|part| part.value != Amount::ZERO);
        let cells = [(sum.total, -1)].into_iter().chain(parts.map(|part| (part.cell, part.sign)));
        let line = |(cell, sign): (crate::Position, i8)| {
            let price = grid.get(cell.row, column).filter(|price| price.value != 0)?;
            Some((grid.get(cell.row, cell.column).filter(|units| units.value != 0)?, price, sign))
        };
        let lines: Vec<_> = cells.map(line).collect::<Option<_>>()?;
        let is_rolled_forward = grid.rows[sum.total.row].balance
            && !lines[0].1.percent
            && lines.iter().all(|line| line.1.decimals != 1);
        let mut average = Self { lines, gap: 0.0, play: 0.0, is_rolled_forward };
        let mean = average.lines[0].1.approx.abs();
        for (at, &(units, price, sign)) in average.lines.iter().enumerate() {
            average.gap += f64::from(sign) * average.value(at);
            average.play += (units.approx.abs() * price.slack()
                + (price.approx.abs() - mean).abs() * units.slack())
                / 2.0;
        }
        // Quantities that were rounded to add up are each off by up to one more.
        average.play +=
            sum.difference.units().unsigned_abs() as f64 * average.lines[0].0.unit * mean;
        (average.lines.len() > 2).then_some(average)
    }

    fn value(&self, line: usize) -> f64 {
        self.lines[line].0.approx * self.lines[line].1.approx.abs()
    }

    fn column(&self) -> usize {
        self.lines[0].1.cell.column
    }

    fn holds(&self) -> bool {
        self.gap.abs() <= self.play
    }

    /// Bits against a price among the others being this near their average.
    fn bits(&self) -> f64 {
        let prices = || self.lines.iter().map(|line| line.1.approx.abs());
        let range = prices().fold(0.0, f64::max) - prices().fold(f64::MAX, f64::min);
        (range * self.lines[0].0.approx.abs() / self.play / 2.0).log2().max(0.0)
    }

    /// Averages are often a little off, as after a change of terms. Bits for a slip against that.
    fn odds_of_slip(&self) -> f64 {
        let share = (self.gap / self.value(0)).abs();
        let mended = |&(units, price, sign): &(&Figure, &Figure, i8)| {
            let expected =
                (price.approx.abs() - self.gap / units.approx * f64::from(sign)) / price.unit;
            let reach = (self.play / units.approx.abs() / price.unit).min(30.0);
            let near = (expected - reach).ceil() as i128..=(expected + reach) as i128;
            let bits = near.map(|steps| {
                slips::bits(price, (steps as f64 * price.unit).copysign(price.approx) as i128)
            });
            bits.fold(f64::MIN, f64::max) - (2.0 * reach + 1.0).log2()
        };
        let typo = self.lines.iter().map(mended).fold(f64::MIN, f64::max)
            - (self.lines.len() as f64).log2();
        typo.max(0.0) + (share * 100.0).log2().clamp(-2.0, 2.0)
    }

    fn tie(&self, table: usize, grid: &Grid, evidence: f64) -> Tie {
        let tied = |figure: &Figure, sign| TiedFigure {
            spot: Spot::Cell { table, cell: figure.cell },
            value: grid.printed(figure),
            sign,
        };
        let (total, own, _) = self.lines[0];
        let parts = self.lines[1..]
            .iter()
            .flat_map(|&(units, price, sign)| [tied(units, sign), tied(price, 1)]);
        let mean = (self.gap + self.value(0)) / total.approx / own.unit;
        let sign = if own.value < 0 { -1 } else { 1 };
        let expected = Amount::new(mean.round() as i128 * i128::from(sign), own.decimals);
        Tie {
            kind: TieKind::Ratio,
            status: Status::of_tie(self.holds(), expected == grid.printed(own)),
            figures: [tied(own, 1), tied(total, 1)].into_iter().chain(parts).collect(),
            relation: Relation::WeightedAverage,
            sign,
            power: 0,
            expected,
            evidence,
        }
    }
}
