//! Where else in the document a figure is printed.

use std::sync::OnceLock;

use crate::Position;
use crate::layout::{Figure, Grid};
use crate::weights::mistakes::{COPIED, REPEATED, SAME_LABEL};

/// No more printings of one figure are looked at.
const MAX_PRINTINGS: usize = 32;

/// The size of a figure at the document's finest scale, its table, and its place there.
type Printing = (u128, u32, u32);

/// The figures of a document, by size.
pub(crate) struct Echoes<'a> {
    pub grids: &'a [Grid],
    scale: u32,
    /// Only made once a sum fails.
    printings: OnceLock<Vec<Printing>>,
}

/// Another printing of a figure.
#[derive(Clone, Copy)]
pub(super) struct Echo {
    pub table: usize,
    pub cell: Position,
    pub same_label: bool,
    /// How much likelier the figure is to be right than one that is printed only once.
    pub weight: f64,
}

impl<'a> Echoes<'a> {
    pub fn new(grids: &'a [Grid]) -> Self {
        let scale = grids.iter().map(|grid| grid.scale).max().unwrap_or(0);
        Self { grids, scale, printings: OnceLock::new() }
    }

    fn factor(&self, table: usize) -> u128 {
        10u128.saturating_pow(self.scale - self.grids[table].scale)
    }

    fn printings(&self) -> &[Printing] {
        self.printings.get_or_init(|| {
            let mut printings = Vec::new();
            for (table, grid) in self.grids.iter().enumerate() {
                let factor = self.factor(table);
                let figures = (0..).zip(&grid.figures).filter(|(_, figure)| figure.value != 0);
                printings.extend(figures.map(|(at, figure)| {
                    (figure.value.unsigned_abs().saturating_mul(factor), table as u32, at)
                }));
            }
            printings.sort_unstable();
            printings
        })
    }

    /// The most telling place, other than the figure's own cell, that has `value` with any sign.
    pub(super) fn find(&self, table: usize, figure: &Figure, value: i128) -> Option<Echo> {
        let (printings, factor) = (self.printings(), self.factor(table));
        let size = value.unsigned_abs().checked_mul(factor)?;
        let place = |size: u128| printings.partition_point(|printing| printing.0 < size);
        let label = self.grids[table].rows[figure.cell.row].key;
        let equal = printings[place(size)..].iter().take_while(|printing| printing.0 == size);
        let others = equal.take(MAX_PRINTINGS).map(|&(_, other, at)| {
            let grid = &self.grids[other as usize];
            let cell = grid.figures[at as usize].cell;
            (label != 0 && grid.rows[cell.row].key == label, other as usize, cell)
        });
        let (same_label, other, cell) = others
            .filter(|&(_, other, cell)| (other, cell) != (table, figure.cell))
            .min_by_key(|&(same_label, other, _)| (!same_label, other == table))?;

        // The denser the document's figures lie around this one, the less a match says.
        let neighbours = place(size.saturating_add(size / 2)) - place(size / 2);
        let steps = value.unsigned_abs() as f64 / figure.unit;
        let in_line = same_label && (other != table || cell.row != figure.cell.row);
        let coincidence =
            (neighbours as f64 / steps).min(1.0) * if in_line { SAME_LABEL } else { 1.0 };
        let weight = 1.0 + REPEATED / (1.0 - REPEATED) / (coincidence + COPIED);
        Some(Echo { table: other, cell, same_label: in_line, weight })
    }
}
