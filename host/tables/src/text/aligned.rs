//! Reads tables that are laid out with spaces, as in printed ledgers and `<pre>` blocks.

use super::lines;
use crate::grid::{Collector, Grid, Origin, RawCell, Titles};
use crate::{ReadError, number};

/// A table ends after this many lines without a figure.
const MAX_GAP: usize = 6;

/// The pieces of a line that two spaces or a row of dots set apart.
fn cells(row: u32, line: &str) -> Vec<RawCell> {
    let line = if line.contains("...") { without_leaders(line) } else { line.to_owned() };
    let mut cells = Vec::new();
    let mut column = 0;
    for piece in line.split("  ") {
        let (start, length) =
            (column + u32::from(piece.starts_with(' ')), piece.trim().chars().count() as u32);
        if length > 0 {
            let mut cell = RawCell {
                columns: start..start + length,
                ..RawCell::new(row, start, piece.trim())
            };
            if cells.is_empty() && piece.contains(char::is_alphabetic) && start < 20 {
                cell.style.indent = 4 * start as u16;
                cell.columns.start = 0;
            }
            cells.push(cell);
        }
        column += piece.chars().count() as u32 + 2;
    }
    cells
}

fn without_leaders(line: &str) -> String {
    let chars: Vec<char> = line.chars().collect();
    let is_dot = |at: usize| chars.get(at) == Some(&'.');
    let leads = |at: usize| is_dot(at) && (is_dot(at + 1) || is_dot(at.wrapping_sub(1)));
    chars.iter().enumerate().map(|(at, &c)| if leads(at) { ' ' } else { c }).collect()
}

fn has_figure(cells: &[RawCell]) -> bool {
    cells.iter().skip(1).any(|cell| number::is_numeric(&cell.text))
}

/// The number of lines, among the first few hundred, in which spaces set a figure apart.
pub(crate) fn figure_lines(text: &str) -> usize {
    lines(text).take(500).filter(|line| line.len() < 1000 && has_figure(&cells(0, line))).count()
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let mut titles = Titles::default();
    let mut table: Option<(Grid, Origin)> = None;
    // The lines since the last figure, which belong to the table only if another figure follows.
    let mut waiting: Vec<Vec<RawCell>> = Vec::new();
    for (row, line) in (0..).zip(lines(text)).filter(|(_, line)| !line.trim().is_empty()) {
        let cells = cells(row, line);
        if !has_figure(&cells) {
            waiting.push(cells);
            continue;
        }
        let headings = waiting
            .iter()
            .position(|cells| cells.last().is_some_and(|cell| cell.columns.start > 0));
        let is_prose = |cells: &Vec<RawCell>| cells.iter().any(|cell| cell.columns.len() > 70);
        if table.is_none() || waiting.len() > MAX_GAP || waiting.iter().any(is_prose) {
            table.take().map(|(grid, origin)| collector.table(grid, origin)).transpose()?;
            let prose = waiting.iter().rposition(is_prose).map_or(0, |at| at + 1);
            let above: Vec<_> =
                waiting.drain(..headings.unwrap_or(waiting.len()).max(prose)).collect();
            above.iter().flatten().for_each(|cell| titles.push(&cell.text, false));
            keep_prose(&above, collector);
        }
        let (grid, _) = table
            .get_or_insert_with(|| (collector.grid(), Origin { title: titles.take(), page: None }));
        waiting.drain(..).flatten().chain(cells).try_for_each(|cell| grid.push(cell))?;
    }
    table.map(|(grid, origin)| collector.table(grid, origin)).transpose()?;
    keep_prose(&waiting, collector);
    Ok(())
}

fn keep_prose(lines: &[Vec<RawCell>], collector: &mut Collector) {
    let row = |line: &[RawCell]| line.first().map(|cell| cell.row);
    for paragraph in lines.chunk_by(|a, b| row(a).map(|row| row + 1) == row(b)) {
        let texts: Vec<&str> = paragraph.iter().flatten().map(|cell| &*cell.text).collect();
        collector.paragraph(&texts.join(" "));
    }
}
