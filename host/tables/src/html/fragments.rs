//! Joins a statement that is written as several tables, of which only the first has headings.
//!
//! A table with column headings is held back. If figures follow in the same columns, without
//! headings of their own, all go to the [`Flow`] as lines. If not, it is read as it stands.

use super::flow::{Flow, first_figure};
use super::piece::Piece;
use crate::grid::{Collector, Grid, Origin};
use crate::{ReadError, number};

/// The lines of text that may stand between two fragments, as the heading of a section does.
const MAX_BETWEEN: usize = 2;
/// Columns whose right edges are this many points apart, or fewer, are the same.
const SAME_EDGE: f32 = 6.0;

/// A table of several rows.
pub(super) struct Whole {
    pub(super) grid: Grid,
    pub(super) origin: Origin,
    /// Its rows, if it is short and states the width of each column.
    pub(super) lines: Vec<Vec<Piece>>,
}

#[derive(Default)]
pub(super) struct Fragments {
    flow: Flow,
    held: Option<Whole>,
    /// The lines since the held table.
    between: Vec<Vec<Piece>>,
    /// The right edges of the columns of the last table that was held.
    edges: Vec<f32>,
}

impl Fragments {
    pub(super) fn line(&mut self, line: Vec<Piece>, to: &mut Collector) -> Result<(), ReadError> {
        if self.held.is_some() {
            if self.carries_on(std::slice::from_ref(&line)) {
                self.join(to)?;
            } else if texts(&line).next().is_none() {
                return Ok(());
            } else if is_label(&line) && self.between.len() < MAX_BETWEEN {
                self.between.push(line);
                return Ok(());
            } else {
                self.release(to)?;
            }
        }
        self.flow.line(line, to)
    }

    pub(super) fn table(&mut self, table: Whole, to: &mut Collector) -> Result<(), ReadError> {
        let is_open = self.held.is_some() || self.flow.is_within(MAX_BETWEEN);
        if is_open && self.carries_on(&table.lines) {
            self.join(to)?;
            return table.lines.into_iter().try_for_each(|line| self.flow.line(line, to));
        }
        self.release(to)?;
        self.flow.restart(to)?;
        if !table.lines.iter().take_while(|line| !has_figure(line)).any(|line| !is_label(line)) {
            return to.notes(table.grid, table.origin);
        }
        let pieces = table.lines.iter().flat_map(|line| texts(line));
        self.edges = pieces.map(|piece| piece.room.end).collect();
        self.held = Some(table);
        Ok(())
    }

    /// Keeps what has come so far out of any later table.
    pub(super) fn interrupt(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        self.release(to)?;
        self.flow.interrupt(to)
    }

    /// Whether the lines start with figures in a known column, after nothing but labels.
    fn carries_on(&self, lines: &[Vec<Piece>]) -> bool {
        let first = lines.iter().find(|line| has_figure(line) || !is_label(line));
        let last = first.filter(|line| has_figure(line)).and_then(|line| texts(line).last());
        last.is_some_and(|last| self.edges.iter().any(|x| (x - last.room.end).abs() <= SAME_EDGE))
            && !is_footer(lines)
    }

    fn join(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        let Some(held) = self.held.take() else { return Ok(()) };
        self.flow.open(held.origin.title, held.lines, to)?;
        self.between.drain(..).try_for_each(|line| self.flow.line(line, to))
    }

    /// Reads the held table as it stands.
    pub(super) fn release(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        self.edges.clear();
        self.held.take().map_or(Ok(()), |held| to.notes(held.grid, held.origin))?;
        self.between.drain(..).try_for_each(|line| self.flow.line(line, to))
    }
}

fn texts(line: &[Piece]) -> impl Iterator<Item = &Piece> {
    line.iter().filter(|piece| !piece.is_blank())
}

/// Whether the only number in the lines could be that of the page.
fn is_footer(lines: &[Vec<Piece>]) -> bool {
    let mut numbers = lines.iter().flatten().filter(|piece| number::is_numeric(&piece.text));
    numbers.next().is_some_and(Piece::could_number_a_page) && numbers.next().is_none()
}

fn has_figure(line: &[Piece]) -> bool {
    first_figure(line).is_some()
}

/// Whether the line has no text, or one short text that starts at the left.
fn is_label(line: &[Piece]) -> bool {
    let mut texts = texts(line);
    texts.next().is_none_or(|only| only.room.start < 50.0 && only.text.trim().len() <= 50)
        && texts.next().is_none()
}
