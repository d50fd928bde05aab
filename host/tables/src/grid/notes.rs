//! Cuts a table that lays out a whole run of numbered notes into one table for each.

use super::{Grid, RawCell};
use crate::number::{is_year, marks};

/// The parts of a sorted grid, each but the first with the title of its note.
pub(super) fn split(mut grid: Grid) -> Vec<(Option<String>, Grid)> {
    let starts: Vec<u32> =
        grid.rows().filter(|row| starts_note(row)).map(|row| row[0].row).collect();
    let mut parts = Vec::new();
    for &start in starts.iter().rev() {
        let mut note = grid.split_off(start);
        let title = note.cells.drain(..2).next_back().map(|cell| cell.text.replace('\n', " "));
        parts.push((title, note));
    }
    parts.push((None, grid));
    parts.reverse();
    parts
}

/// `7 | Debtors | 2025 | 2024` in bold type: a number, a title and column headings.
fn starts_note(row: &[RawCell]) -> bool {
    let [number, title, headings @ ..] = row else { return false };
    let is_heading = |cell: &RawCell| is_year(&cell.text) || marks::is_prefix(&cell.text);
    (number.style.bold && title.style.bold)
        && number.text.trim_end_matches('.').parse::<u8>().is_ok()
        && !title.is_numeric()
        && (!headings.is_empty() && headings.iter().all(is_heading))
}
