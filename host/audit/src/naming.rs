//! A cell in the table's own words.

use hopsum_tables::{Amount, Cell, Content, Table};

use crate::Position;

/// Headings are sought in this many rows at the top of a table.
const HEADING_ROWS: usize = 12;
/// A figure that looks like a year is tried as the first part of a sum of up to this many rows.
const FIRST_SUM_ROWS: usize = 40;

/// The label of a cell's row: the text before the row's first amount, or else a leading year, or
/// else the words after the cell.
pub fn row_label(table: &Table, cell: Position) -> Option<String> {
    let (before, after) = table.row(cell.row).split_at(cell.column);
    let is_word = |&(column, cell): &(usize, &Cell)| {
        cell.content == Content::Text || (column == 0 && is_year(cell))
    };
    // Account and note numbers may come before the label.
    let leading = before.iter().enumerate().skip_while(|entry| !is_word(entry));
    let leading = leading.take_while(|&(column, cell)| column == 0 || cell.amount().is_none());
    let has_words = |cell: &&Cell| {
        cell.content == Content::Text && cell.text.chars().filter(|c| c.is_alphabetic()).count() > 3
    };
    join(leading.filter(is_word).map(|(_, cell)| cell).take(2))
        .or_else(|| join(after.iter().skip(1).find(has_words).into_iter()))
}

/// The headings above a cell's column, top first, joined by spaces.
pub fn column_label(table: &Table, cell: Position) -> Option<String> {
    headings(table, heading_rows(table).min(cell.row), cell.column)
}

/// A column's text in the top rows of a table.
pub(crate) fn headings(table: &Table, rows: usize, column: usize) -> Option<String> {
    let rows = (0..rows).filter(|&row| !is_banner(table, row, column));
    join(rows.map(|row| table.covering(row, column)))
}

/// The number of rows above the first amount.
pub(crate) fn heading_rows(table: &Table) -> usize {
    let is_amount = |row: usize, column: usize| {
        let cell = table.cell(row, column);
        cell.amount().is_some()
            && !cell.style.heading
            && (!is_year(cell) || starts_sum(table, row, column))
    };
    let has_amount = |&row: &usize| {
        let amounts = (0..table.width()).filter(|&column| is_amount(row, column)).count();
        amounts > 0 && amounts >= names_over_figures(table, row)
    };
    (0..table.height().min(HEADING_ROWS)).take_while(|row| !has_amount(row)).count()
}

/// The texts that stand over figures in a row without a label. Among them a number is a name too.
fn names_over_figures(table: &Table, row: usize) -> usize {
    let is_over_figure = |column: usize| {
        table.rows().skip(row + 1).take(3).any(|below| below[column].amount().is_some())
    };
    let cells =
        table.row(row).iter().enumerate().filter(|_| table.cell(row, 0).content == Content::Blank);
    cells.filter(|&(column, cell)| cell.content == Content::Text && is_over_figure(column)).count()
}

/// Whether a figure and those below it add up to the next: then 2000 is a rent, and not a year.
fn starts_sum(table: &Table, row: usize, column: usize) -> bool {
    let is_labelled = table.cell(row, 0).content == Content::Text;
    let is_next_year = |cell: &Cell| {
        is_year(cell)
            && cell
                .amount()
                .zip(table.cell(row, column).amount())
                .is_some_and(|(a, b)| (a.units() - b.units()).abs() == 1)
    };
    if !is_labelled || table.row(row).iter().any(is_next_year) {
        return false;
    }
    let below = table.rows().skip(row).take(FIRST_SUM_ROWS).filter_map(|row| row[column].amount());
    let mut sum = Some(Amount::ZERO);
    below.enumerate().any(|(parts, amount)| {
        let is_total = parts > 1 && sum == Some(amount);
        sum = sum.and_then(|sum| sum.checked_add(amount));
        is_total
    })
}

/// Whether the text that covers this column starts among the row labels.
fn is_banner(table: &Table, row: usize, column: usize) -> bool {
    column > 0 && table.cell(row, 0).span as usize > column
}

/// Whether a figure is printed as a year would be: four digits, with no separator or sign.
pub(crate) fn is_year(cell: &Cell) -> bool {
    let digits = cell.text.get(..4).is_some_and(|text| text.bytes().all(|b| b.is_ascii_digit()));
    digits && cell.amount().is_some_and(|a| a.scale() == 0 && (1900..2100).contains(&a.units()))
}

fn join<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<String> {
    let texts: Vec<&str> = cells.map(|cell| &*cell.text).filter(|text| !text.is_empty()).collect();
    (!texts.is_empty()).then(|| texts.join(" "))
}
