//! Finds the logical columns of cells that have only an extent.
//!
//! The fewest vertical lines are drawn that pass through every cell, figures first. Each line is a
//! column. Neighbours that no row tells apart, such as a heading beside its figures, then merge.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Grid, RawCell};
use crate::{Cell, Content, Place, ReadError, Table, limits};

/// How far the source's own columns can be trusted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Columns {
    /// A heading stands in the column of its figures, as in a plain sheet.
    Exact,
    /// The source has columns for layout alone, or none.
    Loose,
}

/// One or more neighbouring lines that make a column.
#[derive(Clone)]
struct Group {
    lines: Range<usize>,
    has_amounts: bool,
    /// The first line to the right that holds another cell of one of this group's rows.
    clash: usize,
}

struct Layout {
    lines: Vec<u32>,
    groups: Vec<Group>,
}

impl Layout {
    fn new(grid: &Grid, amounts: &[bool], columns: Columns) -> Result<Self, ReadError> {
        let mut layout = Self { lines: lines_through(&grid.cells, amounts), groups: Vec::new() };
        limits::check(layout.lines.len(), limits::MAX_COLUMNS, "columns")?;
        let single = |line| Group { lines: line..line + 1, has_amounts: false, clash: usize::MAX };
        layout.groups = (0..layout.lines.len()).map(single).collect();
        let mut bridged = vec![false; layout.lines.len()];
        let mut previous: Option<(u32, usize)> = None;
        for (cell, &is_amount) in grid.cells.iter().zip(amounts) {
            let lines = layout.lines_in(&cell.columns);
            if let Some((_, last)) = previous.filter(|&(row, _)| row == cell.row) {
                layout.groups[last].clash = layout.groups[last].clash.min(lines.start);
            }
            previous = Some((cell.row, lines.end - 1));
            if is_amount {
                layout.groups[lines.clone()].iter_mut().for_each(|group| group.has_amounts = true);
                bridged[lines.start + 1..lines.end].fill(true);
            }
        }
        layout.merge_where(|left, right| {
            bridged[right.lines.start] || !(left.has_amounts || right.has_amounts)
        });
        if columns == Columns::Loose {
            layout.merge_stray_text();
        }
        Ok(layout)
    }

    fn lines_in(&self, extent: &Range<u32>) -> Range<usize> {
        self.lines.partition_point(|&x| x < extent.start)
            ..self.lines.partition_point(|&x| x < extent.end)
    }

    fn columns_in(&self, extent: &Range<u32>) -> Range<usize> {
        let lines = self.lines_in(extent);
        if lines.is_empty() {
            return 0..0;
        }
        let column = |line| self.groups.partition_point(|group| group.lines.end <= line);
        column(lines.start)..column(lines.end - 1) + 1
    }

    fn merge_where(&mut self, wanted: impl Fn(&Group, &Group) -> bool) {
        self.groups.dedup_by(|right, left| {
            let merges = left.clash >= right.lines.end && wanted(left, right);
            if merges {
                left.lines.end = right.lines.end;
                left.has_amounts |= right.has_amounts;
                left.clash = left.clash.min(right.clash);
            }
            merges
        });
    }

    /// Merges each column without amounts into the nearer neighbour that has room for it.
    fn merge_stray_text(&mut self) {
        let gap =
            |pair: &[Group]| self.lines[pair[1].lines.start] - self.lines[pair[0].lines.end - 1];
        let has_room = |pair: &[Group]| pair[0].clash >= pair[1].lines.end;
        let prefers_right: BTreeSet<usize> = (self.groups.windows(3))
            .filter(|three| has_room(&three[1..]) && gap(&three[1..]) <= gap(&three[..2]))
            .map(|three| three[1].lines.start)
            .collect();
        self.merge_where(|left, right| {
            !left.has_amounts || !(right.has_amounts || prefers_right.contains(&right.lines.start))
        });
    }
}

fn lines_through(cells: &[RawCell], amounts: &[bool]) -> Vec<u32> {
    let extents: BTreeSet<_> = cells
        .iter()
        .zip(amounts)
        .map(|(cell, &amount)| (!amount, cell.columns.end, cell.columns.start))
        .collect();
    let mut lines = BTreeSet::new();
    for (_, end, start) in extents {
        if lines.range(start..end).next().is_none() {
            lines.insert(end - 1);
        }
    }
    lines.into_iter().collect()
}

/// Lays a sorted grid out as a table. A cell that is still to be parsed has text and is `Blank`.
/// Places are those of the source if `source_places`. `admit` may refuse its rows and columns.
pub(super) fn table(
    grid: Grid,
    columns: Columns,
    source_places: bool,
    admit: impl FnOnce(usize, usize) -> Result<(), ReadError>,
) -> Result<Table, ReadError> {
    let amounts: Vec<bool> = grid.cells.iter().map(RawCell::is_amount).collect();
    let layout = Layout::new(&grid, &amounts, columns)?;
    let rows: Vec<u32> = grid.rows().map(|row| row[0].row).collect();
    let width = layout.groups.len();
    admit(rows.len(), width)?;

    let mut table =
        Table { columns: width, cells: Vec::with_capacity(rows.len() * width), ..Table::default() };
    for (index, &source_row) in (0..).zip(&rows) {
        table.cells.extend((0..).zip(&layout.groups).map(|(column, group)| {
            let (row, column) = if source_places {
                (source_row, layout.lines[group.lines.start])
            } else {
                (index, column)
            };
            Cell {
                span: 1,
                place: Place { row: row + 1, column: column + 1, region: None },
                ..Cell::default()
            }
        }));
    }
    let mut row = 0;
    for (raw, is_amount) in grid.cells.into_iter().zip(amounts) {
        row += usize::from(rows[row] != raw.row);
        let mut covered = layout.columns_in(&raw.columns);
        if is_amount {
            // Figures are set flush right.
            covered.start = covered.end - 1;
        }
        let group = &layout.groups[covered.start];
        let steps = if group.has_amounts {
            0
        } else {
            layout.lines_in(&raw.columns).start - group.lines.start
        };
        let cells = &mut table.cells[row * width..][covered];
        put(raw, cells, steps, source_places);
    }
    for rule in &grid.rules {
        let below = rows.partition_point(|&row| row < rule.row);
        for column in layout.columns_in(&rule.columns) {
            if below < rows.len() {
                table.cell_mut(below, column).style.rule_above = true;
            }
            if below > 0 {
                table.cell_mut(below - 1, column).style.rule_below = true;
            }
        }
    }
    Ok(table)
}

/// Puts a cell over the columns that it covers. `steps` are the source columns that indent it.
fn put(raw: RawCell, covered: &mut [Cell], steps: usize, source_places: bool) {
    const POINTS_A_STEP: usize = 12;
    let span = covered.len() as u32;
    covered[1..].iter_mut().for_each(|cell| cell.span = 0);
    let cell = &mut covered[0];
    if !cell.text.is_empty() {
        // Only a source whose cells overlap gets here. Both texts stay in sight.
        cell.text = format!("{}\n{}", cell.text, raw.text);
        cell.content = Content::Text;
        return;
    }
    if source_places {
        cell.place.column = raw.columns.start + 1;
    }
    cell.place.region = raw.region;
    cell.text = raw.text;
    cell.content = raw.content.unwrap_or_default();
    cell.span = span;
    cell.style = raw.style;
    cell.style.indent = cell.style.indent.saturating_add((steps.min(100) * POINTS_A_STEP) as u16);
}
