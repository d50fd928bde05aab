//! The path that every reader shares, from cells as the source has them to aligned tables.
//!
//! A reader pushes [`RawCell`]s into a [`Grid`] and hands that to the document's [`Collector`].

mod affixes;
mod align;
mod collector;
mod figures;
mod notes;
mod pages;
mod sheet;
mod stacked;
mod titles;

use std::ops::Range;

use crate::memory::Account;
use crate::number::{self, marks};
use crate::{Content, ReadError, Region, Style, limits};
pub(crate) use collector::{Collector, Origin};
pub(crate) use titles::Titles;

/// A cell as the source has it.
#[derive(Clone, Debug, Default)]
pub(crate) struct RawCell {
    /// From 0.
    pub(crate) row: u32,
    /// The columns that the cell covers, from 0, or its extent in any other unit of width.
    pub(crate) columns: Range<u32>,
    /// As printed. Leading spaces add to the indent, and a line break is `\n`.
    pub(crate) text: String,
    /// Set where the source is typed: a stored number, or `Text` for a date. Otherwise the text is
    /// parsed in the table's number format.
    pub(crate) content: Option<Content>,
    pub(crate) style: Style,
    pub(crate) region: Option<Region>,
}

impl RawCell {
    pub(crate) fn new(row: u32, column: u32, text: impl Into<String>) -> Self {
        Self { row, columns: column..column + 1, text: text.into(), ..Self::default() }
    }

    fn is_numeric(&self) -> bool {
        self.content
            .map_or_else(|| number::is_numeric(&self.text), |content| content != Content::Text)
    }

    /// Numeric, and not a year, which may well be a heading.
    fn is_amount(&self) -> bool {
        !number::is_year(&self.text) && self.is_numeric()
    }
}

/// A horizontal line just above `row`.
#[derive(Clone, Debug)]
struct Rule {
    row: u32,
    columns: Range<u32>,
}

/// The cells of one table or sheet, pushed in any order. Cells in a row must not overlap.
#[derive(Default)]
pub(crate) struct Grid {
    cells: Vec<RawCell>,
    rules: Vec<Rule>,
    /// Set by [`Collector::grid`].
    account: Account,
}

impl Grid {
    /// Adds a cell. Of an empty cell, only its borders are kept.
    pub(crate) fn push(&mut self, mut cell: RawCell) -> Result<(), ReadError> {
        limits::check(self.cells.len().max(self.rules.len() / 2) + 1, limits::MAX_CELLS, "cells")?;
        cell.columns.end = cell.columns.end.max(cell.columns.start + 1);
        cell.style.indent =
            cell.style.indent.saturating_add(Style::indented_like(&cell.text).indent);
        cell.text = folded(cell.text);
        let typed_rule = is_typed_rule(&cell.text);
        if cell.style.rule_above || typed_rule {
            self.rule_above(cell.row, cell.columns.clone());
        }
        if cell.style.rule_below {
            self.rule_above(cell.row + 1, cell.columns.clone());
        }
        if !cell.text.is_empty() && !typed_rule {
            self.account.source_cell(&cell.text)?;
            self.cells.push(cell);
        }
        Ok(())
    }

    pub(crate) fn rule_above(&mut self, row: u32, columns: Range<u32>) {
        self.rules.push(Rule { row, columns });
    }

    /// The text of a grid that has just one row.
    pub(crate) fn only_row(&self) -> Option<String> {
        let row = self.cells.first()?.row;
        let texts = self.cells.iter().map(|cell| (cell.row == row).then_some(cell.text.as_str()));
        Some(texts.collect::<Option<Vec<_>>>()?.join(" "))
    }

    fn sort(&mut self) {
        if !self.cells.is_sorted_by_key(|cell| (cell.row, cell.columns.start)) {
            self.cells.sort_by_key(|cell| (cell.row, cell.columns.start));
        }
        self.rules.sort_by_key(|rule| rule.row);
    }

    /// Takes off the rows from this one on, once sorted.
    fn split_off(&mut self, row: u32) -> Self {
        let cells = self.cells.split_off(self.cells.partition_point(|cell| cell.row < row));
        let rules = self.rules.split_off(self.rules.partition_point(|rule| rule.row < row));
        Self { cells, rules, ..Self::default() }
    }

    /// The rows that have cells, once sorted.
    fn rows(&self) -> impl Iterator<Item = &[RawCell]> {
        self.cells.chunk_by(|a, b| a.row == b.row)
    }
}

/// Whether the text is a line typed with the keyboard: `------`, `======`.
pub(crate) fn is_typed_rule(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '-' | '=' | '_' | '—' | '─' | '═'))
        && text.chars().count() >= 4
}

/// The text without control characters, trimmed, and with each run of white space as one space or,
/// if it has one, one line break.
fn folded(text: String) -> String {
    let bytes = text.as_bytes();
    if bytes.iter().all(|b| (b' '..=b'~').contains(b))
        && text.trim().len() == text.len()
        && !text.contains("  ")
    {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    let mut gap = None;
    for c in text.chars() {
        if c.is_whitespace() {
            gap = Some(if c == '\n' { c } else { gap.unwrap_or(' ') });
        } else if !c.is_control() && !marks::is_invisible(c) {
            out.extend(gap.take().filter(|_| !out.is_empty()));
            out.push(c);
        }
    }
    out
}

/// Raised text in superscript characters, so that a footnote mark is never read as a digit.
/// Anything that is not shaped like a footnote mark, such as a raised `$`, stays as it is.
pub(crate) fn superscript(text: &str) -> String {
    let mut keys =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|key| !key.is_empty()).peekable();
    if keys.peek().is_none() || keys.any(|key| key.len() > 2) || text.contains(['.', '$', '%']) {
        return text.to_owned();
    }
    let raised = |c: char| {
        marks::PLAIN.find(c.to_ascii_lowercase()).and_then(|at| marks::RAISED.chars().nth(at))
    };
    text.chars().map(|c| raised(c).unwrap_or(c)).collect()
}
