//! Cuts the lines of a page that no table holds together into tables.
//!
//! A table runs from line to line of figures. Prose, a numbered heading, new column headings or a
//! long stretch without figures ends it.

use std::ops::Range;

use super::css::Align;
use super::piece::Piece;
use crate::grid::{Collector, Grid, Origin, RawCell, Titles};
use crate::{ReadError, number};

/// A table ends after this many lines without a figure.
const MAX_GAP: usize = 6;
/// Column headings are looked for in this many lines above a table's first figure.
const MAX_WAITING: usize = 10;
/// Labels and the numbers of notes start within this many points of the page's left edge.
const MARGIN: f32 = 110.0;

#[derive(Default)]
pub(super) struct Flow {
    titles: Titles,
    table: Option<OpenTable>,
    /// The lines since the last figure, which belong to the table only if another figure follows.
    waiting: Vec<Vec<Piece>>,
}

struct OpenTable {
    grid: Grid,
    title: Option<String>,
    rows: u32,
}

impl Flow {
    /// Takes the next line, whose pieces run from left to right.
    pub(super) fn line(&mut self, line: Vec<Piece>, to: &mut Collector) -> Result<(), ReadError> {
        let (mut texts, blanks) = texts_and_blanks(line);
        if matches!(&texts[..], [only] if only.look.align == Some(Align::Centre) && only.could_number_a_page())
        {
            return self.interrupt(to);
        }
        if let Some(figures_from) = first_figure(&texts) {
            self.make_way(figures_from, to)?;
            let titles = &mut self.titles;
            let table = self.table.get_or_insert_with(|| OpenTable {
                grid: to.grid(),
                title: titles.take(),
                rows: 0,
            });
            self.waiting.drain(..).try_for_each(|line| table.push(line))?;
            table.rules(&blanks, 1);
            return table.push(texts);
        }
        if texts.is_empty() {
            self.table
                .iter_mut()
                .filter(|_| self.waiting.is_empty())
                .for_each(|table| table.rules(&blanks, 0));
        } else if is_numbered_heading(&texts) {
            self.interrupt(to)?;
            let headings = texts.split_off(2);
            self.titles.push(&texts[1].text, true);
            self.waiting.extend(Some(headings).filter(|headings| !headings.is_empty()));
        } else if texts.iter().any(|piece| is_prose(&piece.text)) {
            self.interrupt(to)?;
            self.take_as_title(&texts);
        } else {
            self.waiting.push(texts);
            if self.waiting.len() > MAX_GAP {
                self.end_table(to)?;
            }
            self.leave_out(self.waiting.len().saturating_sub(MAX_WAITING));
        }
        Ok(())
    }

    /// Ends the open table, and keeps the lines so far out of the next.
    pub(super) fn interrupt(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        self.leave_out(self.waiting.len());
        self.end_table(to)
    }

    /// Ends the open table, and forgets its titles, because a real table has taken them.
    pub(super) fn restart(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        self.end_table(to)?;
        *self = Self::default();
        Ok(())
    }

    /// Opens a table with lines that are known to belong together.
    pub(super) fn open(
        &mut self,
        title: Option<String>,
        lines: Vec<Vec<Piece>>,
        to: &mut Collector,
    ) -> Result<(), ReadError> {
        self.restart(to)?;
        let table = self.table.insert(OpenTable { grid: to.grid(), title, rows: 0 });
        lines.into_iter().map(texts_and_blanks).try_for_each(|(texts, blanks)| {
            table.rules(&blanks, 1);
            table.push(texts)
        })
    }

    /// Whether a table is open, and its last figure no more than this many lines above.
    pub(super) fn is_within(&self, lines: usize) -> bool {
        self.table.is_some() && self.waiting.len() <= lines
    }

    /// Decides whether the waiting lines carry a table on or start one.
    fn make_way(&mut self, figures_from: f32, to: &mut Collector) -> Result<(), ReadError> {
        // One line without headings may stand between two with them.
        let lines = (0..self.waiting.len()).rev();
        let headings = (lines.filter(|&at| heads_columns(&self.waiting[at], figures_from)))
            .reduce(|first, above| if first - above <= 2 { above } else { first });
        if headings.is_some() || self.table.is_none() {
            self.end_table(to)?;
            self.leave_out(headings.unwrap_or(self.waiting.len()));
        }
        Ok(())
    }

    fn leave_out(&mut self, lines: usize) {
        let rest = self.waiting.split_off(lines);
        std::mem::replace(&mut self.waiting, rest).iter().for_each(|line| self.take_as_title(line));
    }

    fn take_as_title(&mut self, line: &[Piece]) {
        line.iter().for_each(|piece| self.titles.push(&piece.text, piece.look.bold));
    }

    fn end_table(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        let Some(OpenTable { grid, title, .. }) = self.table.take() else { return Ok(()) };
        to.table(grid, Origin { title, page: None })
    }
}

impl OpenTable {
    /// Draws the borders of empty boxes in the next line, which is `height` rows high.
    fn rules(&mut self, blanks: &[Piece], height: u32) {
        for blank in blanks.iter().filter(|blank| blank.rule_above || blank.rule_below) {
            let row = self.rows + if blank.rule_above { 0 } else { height };
            self.grid.rule_above(row, column(blank.room.start)..column(blank.room.end));
        }
    }

    fn push(&mut self, line: Vec<Piece>) -> Result<(), ReadError> {
        let has_figures = first_figure(&line).is_some();
        let mut free_from = 0;
        for (index, piece) in line.into_iter().enumerate() {
            let Range { start, end } = printed(&piece);
            let mut cell = RawCell { row: self.rows, ..RawCell::default() };
            cell.columns = column(start).max(free_from)..column(end).max(free_from + 1);
            if index == 0 && is_wordy(&piece) && (has_figures || start < MARGIN) {
                // Labels share a column however they are indented, and however far they reach.
                cell.columns = 0..1;
                cell.style.indent = (start + piece.look.indent) as u16;
            }
            free_from = cell.columns.end;
            cell.style.bold = piece.look.bold;
            (cell.style.rule_above, cell.style.rule_below) = (piece.rule_above, piece.rule_below);
            cell.text = piece.text;
            self.grid.push(cell)?;
        }
        self.rows += 1;
        Ok(())
    }
}

fn texts_and_blanks(line: Vec<Piece>) -> (Vec<Piece>, Vec<Piece>) {
    line.into_iter().partition(|piece| !piece.is_blank())
}

/// The grid's columns are whole numbers: quarter points, counted from far left of any page.
fn column(x: f32) -> u32 {
    (x.clamp(-1e4, 1e6) * 4.0 + 5e4) as u32
}

/// Figures of one column may be out of line by a hanging bracket, so short ones are taken as wider.
fn printed(piece: &Piece) -> Range<f32> {
    piece.extent(piece.text_width().max(2.0 * piece.size()))
}

fn is_wordy(piece: &Piece) -> bool {
    piece.text.contains(char::is_alphabetic) && !number::is_numeric(&piece.text)
}

/// Where the first amount of a line starts. A number that starts a line at the margin is none.
pub(super) fn first_figure(line: &[Piece]) -> Option<f32> {
    let is_amount = |text: &str| {
        let first = text.trim().lines().next().unwrap_or("").trim();
        let is_unclosed = || first.starts_with('(') && number::is_numeric(&format!("{first})"));
        first.len() < 60 && !number::is_year(first) && (number::is_numeric(first) || is_unclosed())
    };
    let mut texts = line.iter().filter(|piece| !piece.is_blank()).peekable();
    texts.next_if(|first| printed(first).start < MARGIN);
    let figure = texts.find(|piece| is_amount(&piece.text))?;
    Some(printed(figure).start)
}

/// `4.  Debtors`, perhaps with column headings after it.
fn is_numbered_heading(line: &[Piece]) -> bool {
    let [number, title, ..] = line else { return false };
    let is_number =
        |text: &str| text.len() <= 5 && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    is_number(number.text.trim()) && number.room.start < MARGIN && is_wordy(title)
}

/// Longer than any label, or a whole sentence.
fn is_prose(text: &str) -> bool {
    let text = text.trim();
    let limit = if text.ends_with(['.', ':']) { 60 } else { 100 };
    text.chars().nth(limit).is_some()
}

/// Whether a line without amounts stands over the columns of figures. Beside a label, only a year
/// or a currency makes it one: "n/a" does not.
fn heads_columns(line: &[Piece], figures_from: f32) -> bool {
    let is_over =
        |piece: &Piece| printed(piece).end > figures_from && printed(piece).start > MARGIN;
    let names_column = |piece: &Piece| {
        piece.text.contains(number::marks::is_currency_sign)
            || piece.text.split(|c: char| !c.is_ascii_digit()).any(number::is_year)
    };
    // A centred title reaches over the figures too.
    let is_flush = |piece: &Piece| {
        piece.look.align == Some(Align::Right)
            || printed(piece).start + 4.0 * piece.size() > figures_from
    };
    match line {
        [only] => is_flush(only) && is_over(only),
        [first, rest @ ..] => {
            let is_label = printed(first).start < MARGIN;
            rest.iter().any(|piece| is_over(piece) && (!is_label || names_column(piece)))
        }
        [] => false,
    }
}
