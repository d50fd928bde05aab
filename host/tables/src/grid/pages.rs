//! Joins the pages of a sheet that is laid out for printing, with its head typed again on each.

use std::ops::Range;

use super::{Grid, RawCell};

/// The titles and column headings of a page take no more rows than this.
const MAX_HEAD: usize = 12;

/// Removes each repeat of the sheet's titles and headings, and each page's number, so that its table runs on.
pub(super) fn join(sheet: &mut Grid) {
    let Some(left) = sheet.cells.iter().map(|cell| cell.columns.start).min() else { return };
    let is_body =
        |row: &[RawCell]| row[0].columns.start == left && row.iter().any(RawCell::is_amount);
    let mut head: Vec<&[RawCell]> =
        sheet.rows().take(MAX_HEAD).take_while(|row| !is_body(row)).collect();
    head.truncate(head.iter().rposition(|row| row.len() > 1).map_or(0, |last| last + 1));
    // Without a title, the same headings may as well start another table.
    if !matches!(head[..], [[_], _, ..]) {
        return;
    }
    let rows: Vec<&[RawCell]> = sheet.rows().collect();
    let (mut repeats, mut feet) = (Vec::<Range<u32>>::new(), vec![rows[rows.len() - 1]]);
    for (at, page) in rows.windows(head.len()).enumerate().skip(head.len()) {
        if page.iter().zip(&head).all(|(row, first)| repeats_row(row, first)) {
            repeats.push(page[0][0].row..page[page.len() - 1][0].row + 1);
            feet.push(rows[at - 1]);
        }
    }
    // A line that ends every page, and has one small number, gives the number of the page.
    let is_foot = |row: &&[RawCell]| match (row, feet[0]) {
        ([words, number], [same, _]) => words.text == same.text && number.text.len() <= 3,
        _ => false,
    };
    if !repeats.is_empty() && feet.iter().all(is_foot) {
        repeats.extend(feet.iter().map(|row| row[0].row..row[0].row + 1));
        repeats.sort_by_key(|rows| rows.start);
    }
    let is_repeat = |row| {
        let next = repeats.get(repeats.partition_point(|rows| rows.end <= row));
        next.is_some_and(|rows| rows.contains(&row))
    };
    sheet.cells.retain(|cell| !is_repeat(cell.row));
    sheet.rules.retain(|rule| !is_repeat(rule.row));
}

/// A title may have a remark in brackets added, such as "(continued)".
fn repeats_row(row: &[RawCell], first: &[RawCell]) -> bool {
    let repeats = |(cell, first): (&RawCell, &RawCell)| {
        let added = cell.text.strip_prefix(&first.text).map(str::trim_start);
        added.is_some_and(|added| added.is_empty() || (row.len() == 1 && added.starts_with('(')))
    };
    row.len() == first.len() && row.iter().zip(first).all(repeats)
}
