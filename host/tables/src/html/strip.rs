//! A short table, measured across. Many producers write one for each row of a statement.

use std::ops::Range;

use super::piece::Piece;
use super::placement::Length;

/// A table of more rows is never taken for part of another.
const MAX_ROWS: u32 = 80;

/// The cells of a table with their widths.
#[derive(Default)]
pub(super) struct Strip {
    width: Option<Length>,
    /// As `<col>` or the first cell to say so has them.
    column_widths: Vec<Option<Length>>,
    /// The row, the columns and the content of each cell with text or a rule.
    cells: Vec<(u32, Range<u32>, Piece)>,
    text_row: Option<u32>,
    has_more_text_rows: bool,
}

impl Strip {
    pub(super) fn new(width: Option<Length>) -> Self {
        Self { width, ..Self::default() }
    }

    /// The number of columns that are known so far.
    pub(super) fn columns(&self) -> u32 {
        self.column_widths.len() as u32
    }

    /// Notes that these columns exist, and how wide they are together.
    pub(super) fn measure(&mut self, columns: Range<u32>, width: Option<Length>) {
        let (columns, count) = (columns.start as usize..columns.end as usize, columns.len() as f32);
        self.column_widths.resize(self.column_widths.len().max(columns.end), None);
        let share = width.map(|width| match width {
            Length::Points(points) => Length::Points(points / count),
            Length::Percent(percent) => Length::Percent(percent / count),
        });
        self.column_widths[columns].iter_mut().for_each(|known| *known = known.or(share));
    }

    pub(super) fn is_one_line(&self) -> bool {
        !self.has_more_text_rows
    }

    /// Whether the widths of the columns are stated, so that they can be matched with another's.
    pub(super) fn is_measured(&self) -> bool {
        self.column_widths.iter().skip(1).all(Option::is_some)
    }

    /// Gives false once the table has proved too long.
    pub(super) fn add(&mut self, row: u32, columns: Range<u32>, piece: Piece) -> bool {
        if row >= MAX_ROWS {
            return false;
        }
        self.has_more_text_rows |= !piece.is_blank() && *self.text_row.get_or_insert(row) != row;
        if !piece.is_blank() || piece.rule_above || piece.rule_below {
            self.cells.push((row, columns, piece));
        }
        true
    }

    /// The rows that have text or rules, laid out in this room. Columns with no width share what
    /// the others leave.
    pub(super) fn lines(self, room: &Range<f32>) -> Vec<Vec<Piece>> {
        const LEAST_WIDTH: f32 = 20.0;
        let whole = self.width.map_or(room.end - room.start, |own| own.of(room.end - room.start));
        let stated: f32 = self.column_widths.iter().flatten().map(|width| width.of(whole)).sum();
        let unstated = self.column_widths.iter().filter(|width| width.is_none()).count();
        let share = ((whole - stated) / unstated.max(1) as f32).max(LEAST_WIDTH);
        let mut edges = vec![room.start];
        for width in &self.column_widths {
            edges.push(edges[edges.len() - 1] + width.map_or(share, |w| w.of(whole).max(0.0)));
        }
        let (mut lines, mut last_row) = (Vec::<Vec<Piece>>::new(), None);
        for (row, columns, mut piece) in self.cells {
            piece.room = edges[columns.start as usize]..edges[columns.end as usize];
            match lines.last_mut().filter(|_| last_row == Some(row)) {
                Some(line) => line.push(piece),
                None => lines.push(vec![piece]),
            }
            last_row = Some(row);
        }
        lines
    }
}
