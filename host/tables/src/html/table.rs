//! A `<table>` while it is being read.

use super::css::{Align, Look, Styled};
use super::paragraph::{Paragraph, is_blank};
use super::piece::Piece;
use super::placement::Length;
use super::strip::Strip;
use super::tokens::Tag;
use crate::grid::{self, Grid, RawCell};
use crate::number::marks;
use crate::{ReadError, Style, limits};

/// Browsers cut a column span to this.
const MAX_COLUMN_SPAN: u32 = 1000;

fn span(attribute: &str) -> u32 {
    attribute.trim().parse().unwrap_or(1).max(1)
}

#[derive(Default)]
pub(super) struct OpenTable {
    pub(super) title: Option<String>,
    /// The number of elements that were open outside the table.
    pub(super) depth: usize,
    pub(super) in_caption: bool,
    /// The text of the open cell or caption.
    pub(super) paragraph: Paragraph,
    /// The style of the open row, if there is one.
    pub(super) row_style: Option<Styled>,
    pub(super) cell: Option<RawCell>,
    /// Whether a cell of the open row has had text.
    pub(super) row_has_text: bool,
    /// Dropped once the table is too long.
    pub(super) strip: Option<Strip>,
    grid: Grid,
    /// The look of the last cell in the open row that has a digit.
    figure_look: Look,
    row: u32,
    column: u32,
    /// For each column, the first row that no cell above reaches into.
    free_from: Vec<u32>,
}

impl OpenTable {
    pub(super) fn new(
        grid: Grid,
        title: Option<String>,
        depth: usize,
        width: Option<Length>,
    ) -> Self {
        Self { grid, title, depth, strip: Some(Strip::new(width)), ..Self::default() }
    }

    /// Takes a `<col>` or a `<colgroup>`.
    pub(super) fn add_columns(&mut self, tag: &Tag, width: Option<Length>) {
        let Some(strip) = self.strip.as_mut().filter(|_| width.is_some() || tag.name == b"col")
        else {
            return;
        };
        for _ in 0..span(&tag.colspan).min(MAX_COLUMN_SPAN.saturating_sub(strip.columns())) {
            strip.measure(strip.columns()..strip.columns() + 1, width);
        }
    }

    pub(super) fn start_row(&mut self, styled: Styled) -> Result<(), ReadError> {
        self.end_row()?;
        self.row_style = Some(styled);
        Ok(())
    }

    pub(super) fn end_row(&mut self) -> Result<(), ReadError> {
        self.end_cell()?;
        self.row += u32::from(self.row_style.take().is_some());
        (self.column, self.figure_look, self.row_has_text) = (0, Look::default(), false);
        Ok(())
    }

    /// Ends a `<thead>` or `<tbody>`, which no row span leaves.
    pub(super) fn end_section(&mut self) -> Result<(), ReadError> {
        self.free_from.clear();
        self.end_row()
    }

    pub(super) fn start_cell(&mut self, tag: &Tag, styled: Styled) -> Result<(), ReadError> {
        self.end_cell()?;
        let row_style = *self.row_style.get_or_insert_default();
        if styled.look.absent {
            return Ok(());
        }
        while self.free_from.get(self.column as usize).is_some_and(|&row| row > self.row) {
            self.column += 1;
        }
        let columns = self.column..self.column + span(&tag.colspan).min(MAX_COLUMN_SPAN);
        limits::check(columns.end as usize, limits::MAX_COLUMNS, "columns in a table")?;
        if span(&tag.rowspan) > 1 {
            self.free_from.resize(self.free_from.len().max(columns.end as usize), 0);
            self.free_from[columns.start as usize..columns.end as usize]
                .fill(self.row.saturating_add(span(&tag.rowspan)));
        }
        self.column = columns.end;
        if let Some(strip) = &mut self.strip {
            strip.measure(columns.clone(), styled.placement.width);
        }
        let mut cell = RawCell { row: self.row, columns, ..RawCell::default() };
        cell.style.heading = tag.name == b"th";
        cell.style.rule_above = styled.rule_above || row_style.rule_above;
        cell.style.rule_below = styled.rule_below || row_style.rule_below;
        self.cell = Some(cell);
        Ok(())
    }

    /// Notes a line drawn by an element within the open cell.
    pub(super) fn rule(&mut self, above: bool, below: bool) {
        if let Some(cell) = &mut self.cell {
            let after_text = !is_blank(&self.paragraph.text);
            cell.style.rule_above |= above && !after_text;
            cell.style.rule_below |= below || (above && after_text);
        }
    }

    pub(super) fn end_cell(&mut self) -> Result<(), ReadError> {
        let paragraph = std::mem::take(&mut self.paragraph);
        let (look, mut text) = (paragraph.first.unwrap_or_default(), paragraph.finish());
        if std::mem::take(&mut self.in_caption) && !is_blank(&text) {
            self.title = Some(text.split_whitespace().collect::<Vec<_>>().join(" "));
        } else if let Some(mut cell) = self.cell.take() {
            if look.annotates(self.figure_look) && marks::is_footnotes(text.trim()) {
                text = grid::superscript(&text);
            } else if text.contains(|c: char| c.is_ascii_digit()) {
                self.figure_look = look;
            }
            if look.align == Some(Align::Right)
                && cell.columns.start == 0
                && marks::is_prefix(text.trim())
            {
                // A currency that heads a column may take the blanks before it into its span.
                cell.columns.start = cell.columns.end - 1;
            }
            self.row_has_text |= !is_blank(&text);
            if let Some(strip) = &mut self.strip {
                let Style { rule_above, rule_below, .. } = cell.style;
                let piece =
                    Piece { text: text.clone(), look, rule_above, rule_below, room: 0.0..0.0 };
                if !strip.add(cell.row, cell.columns.clone(), piece) {
                    self.strip = None;
                }
            }
            (cell.text, cell.style.bold, cell.style.indent) = (text, look.bold, look.indent as u16);
            self.grid.push(cell)?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Grid, ReadError> {
        self.end_cell()?;
        Ok(self.grid)
    }
}
