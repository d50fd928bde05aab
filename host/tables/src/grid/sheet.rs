//! Cuts a sheet or a delimited file into its tables, and takes off their titles.

use std::collections::BTreeMap;

use super::{Grid, RawCell};

/// The tables of a sorted grid, each with its title.
pub(super) fn tables(sheet: Grid) -> Vec<(Option<String>, Grid)> {
    let mut tables = Vec::new();
    for mut band in split_rows(sheet) {
        let title = take_title(&mut band);
        for part in split_columns(band) {
            tables.extend(
                split_rows(part)
                    .into_iter()
                    .map(|mut grid| (take_title(&mut grid).or(title.clone()), grid)),
            );
        }
    }
    tables
}

fn has_amounts(row: &[RawCell]) -> bool {
    row.iter().any(RawCell::is_amount)
}

/// A blank row alone does not end a table. It does if new column headings follow it.
fn split_rows(mut grid: Grid) -> Vec<Grid> {
    let mut starts = Vec::new();
    // The first column with an amount in the current table, and the first blank since an amount.
    let (mut amounts_from, mut after_blank, mut previous): (Option<u32>, _, _) = (None, None, 0);
    for row in grid.rows() {
        if row[0].row > previous + 1 {
            after_blank = after_blank.or(Some(row[0].row));
        }
        previous = row[0].row;
        if let Some(amount) = row.iter().find(|cell| cell.is_amount()) {
            amounts_from = Some(amounts_from.unwrap_or(u32::MAX).min(amount.columns.start));
            after_blank = None;
        } else if let (Some(column), Some(start)) = (amounts_from, after_blank)
            && row.iter().any(|cell| cell.columns.start >= column.max(1))
        {
            starts.push(start);
            amounts_from = None;
        }
    }
    let mut parts: Vec<Grid> = starts.iter().rev().map(|&start| grid.split_off(start)).collect();
    parts.push(grid);
    parts.reverse();
    parts
}

/// Tables stand side by side where an empty column has amounts to its left, and labels and more
/// amounts to its right.
fn split_columns(grid: Grid) -> Vec<Grid> {
    #[derive(Default)]
    struct Column {
        amounts: usize,
        labels: usize,
        end: u32,
    }
    let mut columns = BTreeMap::<u32, Column>::new();
    for row in grid.rows() {
        for (at, cell) in row.iter().enumerate() {
            let column = columns.entry(cell.columns.start).or_default();
            column.end = column.end.max(cell.columns.end);
            if cell.is_amount() {
                column.amounts += 1;
            } else if cell.text.chars().filter(|c| c.is_alphabetic()).nth(2).is_some()
                || cell.text.len() == 1
            {
                let names_a_figure =
                    cell.text.contains(char::is_alphabetic) && has_amounts(&row[at + 1..]);
                column.labels += usize::from(names_a_figure);
            }
        }
    }
    let (mut starts, mut end, mut amounts) = (Vec::new(), 0, 0);
    for (&start, column) in &columns {
        if start > end && amounts >= 2 && column.labels >= 2 && column.labels > 2 * column.amounts {
            starts.push(start);
            amounts = 0;
        }
        amounts += column.amounts;
        end = end.max(column.end);
    }
    if starts.is_empty() {
        return vec![grid];
    }
    let mut parts: Vec<Grid> = (0..=starts.len()).map(|_| Grid::default()).collect();
    let part = |column| starts.partition_point(|&start| start <= column);
    grid.cells.into_iter().for_each(|cell| parts[part(cell.columns.start)].cells.push(cell));
    grid.rules.into_iter().for_each(|rule| parts[part(rule.columns.start)].rules.push(rule));
    parts
}

/// Removes the lone texts above the column headings or a blank row, and gives the title among them.
fn take_title(grid: &mut Grid) -> Option<String> {
    let left = grid.cells.iter().map(|cell| cell.columns.start).min()?;
    let is_lone =
        |row: &&[RawCell]| row.len() == 1 && row[0].columns.start == left && !row[0].is_numeric();
    let lone = grid.rows().take_while(is_lone).count();
    let follows_blank = |at: &usize| grid.cells[*at].row > grid.cells[at - 1].row + 1;
    // Directly above amounts, a lone text heads a section and belongs to the table.
    let count =
        if has_amounts(grid.rows().nth(lone)?) { (1..=lone).rfind(follows_blank)? } else { lone };
    let first = (1..count).rfind(follows_blank).unwrap_or(0);
    grid.cells.drain(..count).nth(first).map(|cell| cell.text.replace('\n', " "))
}
