//! What an audit leaves unchecked.

use std::collections::{HashMap, HashSet};

use hopsum_tables::Amount;

use crate::layout::{Figure, Grid};
use crate::{Coverage, CutShort, Position, Status, Sum, TableAudit};

/// A total's parts are looked for among this many figures on either side.
const NEARBY: usize = 40;
/// A line without parts in this many columns is a key figure over the years.
const SERIES: usize = 4;
/// A figure of fewer last digits than this may equal a total elsewhere by chance.
const TELLING: i128 = 100;

pub(crate) fn coverage(grid: &Grid, sums: &[Sum], mut cut_short: Vec<CutShort>) -> Coverage {
    let totals: HashSet<Position> = sums.iter().map(|sum| sum.total).collect();
    let parts: HashSet<Position> = sums.iter().flat_map(|s| &s.parts).map(|p| p.cell).collect();
    let figures = || grid.figures.iter().filter(|figure| !figure.dash);
    let open = || figures().filter(|figure| !totals.contains(&figure.cell));
    cut_short.retain(|search| search.total.is_none_or(|total| !totals.contains(&total)));
    let mut unexplained = Vec::new();
    for axis in [Axis::Rows, Axis::Columns] {
        unexplained.extend(axis.likely_totals(grid, sums, open()));
    }
    unexplained.sort_unstable();
    unexplained.dedup();
    Coverage {
        figures: figures().count(),
        unchecked: open().map(|f| f.cell).filter(|cell| !parts.contains(cell)).collect(),
        unexplained,
        cut_short,
    }
}

/// A total that has no parts here needs no second look if another table adds it up.
pub(crate) fn excuse_totals_footed_elsewhere(grids: &[Grid], tables: &mut [TableAudit]) {
    let size = |amount: Amount| amount.max(-amount);
    let sums = tables.iter().flat_map(|table| &table.sums);
    let footed = sums.filter(|sum| sum.status != Status::Broken && sum.parts.len() > 1);
    let footed: HashSet<Amount> =
        footed.map(|sum| size(sum.value)).filter(|value| value.units() >= TELLING).collect();
    for (grid, table) in grids.iter().zip(tables) {
        let is_footed = |figure: &Figure| footed.contains(&size(grid.printed(figure)));
        table.coverage.unexplained.retain(|at| !grid.get(at.row, at.column).is_some_and(is_footed));
    }
}

/// The lines whose labels are read: a row's total adds up a column, and a column's a row.
#[derive(Clone, Copy)]
enum Axis {
    Rows,
    Columns,
}

impl Axis {
    fn line(self, cell: Position) -> usize {
        match self {
            Self::Rows => cell.row,
            Self::Columns => cell.column,
        }
    }

    /// The `open` figures that are labelled as totals, and whose parts may well be in the table.
    fn likely_totals<'a>(
        self,
        grid: &'a Grid,
        sums: &[Sum],
        open: impl Iterator<Item = &'a Figure>,
    ) -> Vec<Position> {
        let mut lines: HashMap<usize, Vec<&Figure>> = HashMap::new();
        for figure in open.filter(|figure| figure.value != 0 && !figure.percent) {
            let (row, column) = (&grid.rows[figure.cell.row], &grid.columns[figure.cell.column]);
            let is_labelled = match self {
                Self::Rows => row.total,
                Self::Columns => column.total,
            };
            if is_labelled && !(row.rate || column.rate || column.change) {
                lines.entry(self.line(figure.cell)).or_default().push(figure);
            }
        }
        let is_along =
            |sum: &&Sum| sum.parts.iter().any(|p| self.line(p.cell) != self.line(sum.total));
        let adding: HashSet<usize> =
            sums.iter().filter(is_along).map(|s| self.line(s.total)).collect();
        let mut likely = Vec::new();
        for (line, mut figures) in lines {
            let count = figures.len();
            let near = figures.iter().filter(|figure| self.has_block(grid, figure)).count();
            // A label that says "total" often just names a key figure, or what a column lists.
            // One figure alone cannot show which it is.
            let is_total = adding.contains(&line)
                || 2 * near > count
                || matches!(self, Self::Rows)
                    && (count == 1
                        || grid.rows[line].only_total
                        || (closes_items(grid, line) && count < SERIES));
            figures.retain(|figure| is_total && !self.is_trivial(grid, figure));
            likely.extend(figures.iter().map(|figure| figure.cell));
        }
        likely
    }

    /// The figures before a total, or after it, nearest first.
    fn beside<'a>(self, grid: &'a Grid, total: &Figure, after: bool) -> Vec<&'a Figure> {
        let (Position { row, column }, own) = (total.cell, self.line(total.cell));
        let at = |line: usize| match self {
            Self::Rows => grid.get(line, column),
            Self::Columns => grid.get(row, line),
        };
        let end = match self {
            Self::Rows => grid.rows.len(),
            Self::Columns => grid.columns.len(),
        };
        let line =
            |far| if after { Some(own + far).filter(|&l| l < end) } else { own.checked_sub(far) };
        let figures = (1..=NEARBY).map_while(line).filter_map(at);
        figures.filter(|figure| figure.value != 0 && !figure.percent).collect()
    }

    /// Whether two or more of the figures before a total, none of them another, come near it.
    fn has_block(self, grid: &Grid, total: &Figure) -> bool {
        let is_item = |figure: &&Figure| match self {
            Self::Rows => !grid.rows[figure.cell.row].total,
            Self::Columns => !grid.columns[figure.cell.column].total,
        };
        let block = self.beside(grid, total, false).into_iter().take_while(is_item);
        let sums = block.scan(0.0, |sum, figure| {
            *sum += figure.approx;
            Some(*sum)
        });
        sums.skip(1).any(|sum| (sum - total.approx).abs() < 0.25 * total.approx.abs())
    }

    /// Whether a total repeats a figure near it, or has none to add up.
    fn is_trivial(self, grid: &Grid, total: &Figure) -> bool {
        let [before, after] = [false, true].map(|after| self.beside(grid, total, after));
        let mut nearest = before.iter().take(8).chain(after.first());
        before.len() + after.len() < 2 || nearest.any(|figure| figure.value == total.value)
    }
}

/// Whether a row stands right under two or more that are no totals.
fn closes_items(grid: &Grid, row: usize) -> bool {
    let has_figures = |&row: &usize| (0..grid.columns.len()).any(|c| grid.index(row, c).is_some());
    let above = (0..row).rev().take(NEARBY).filter(has_figures).take(2);
    above.filter(|&row| !grid.rows[row].total).count() == 2
}
