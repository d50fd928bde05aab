//! Puts the pieces that CSS sets at coordinates back into lines.

use std::ops::Range;

use super::piece::Piece;
use crate::number;

/// Pieces whose tops differ by less than this share of the type size are in one line.
const SAME_LINE: f32 = 0.5;
/// Lines further apart than this many times the type size are not in one table.
const FAR_APART: f32 = 9.0;

pub(super) struct Placed {
    pub(super) piece: Piece,
    /// From top to bottom, in points.
    pub(super) height: Range<f32>,
    /// The box has no stated width, so it may be one word of a phrase.
    pub(super) fits_text: bool,
}

pub(super) struct Line {
    pub(super) pieces: Vec<Piece>,
    pub(super) follows_gap: bool,
}

/// The lines of one frame of coordinates, from the top.
pub(super) fn lines(mut placed: Vec<Placed>) -> Vec<Line> {
    placed.sort_by(|a, b| a.height.start.total_cmp(&b.height.start));
    let mut rows: Vec<Vec<Placed>> = Vec::new();
    for next in placed {
        match rows.last_mut() {
            Some(row) if is_level(&row[0], &next) => row.push(next),
            _ => rows.push(vec![next]),
        }
    }
    rows.iter_mut()
        .for_each(|row| row.sort_by(|a, b| a.piece.room.start.total_cmp(&b.piece.room.start)));
    rows.dedup_by(|figures, label| {
        let is_one_row = wraps_down_to(label, figures);
        if is_one_row {
            label.append(figures);
        }
        is_one_row
    });
    let mut above = f32::MAX;
    let line = |row: Vec<Placed>| {
        let follows_gap = row[0].height.start - above > FAR_APART * row[0].piece.size();
        above = row[0].height.end;
        Line { pieces: phrases(row), follows_gap }
    };
    rows.into_iter().map(line).collect()
}

/// A rule never sets the level of a line of text.
fn is_level(first: &Placed, next: &Placed) -> bool {
    !first.piece.is_blank()
        && next.height.start - first.height.start < SAME_LINE * first.piece.size()
}

/// Whether a lone label runs over several lines, and the next row stands beside a later one.
fn wraps_down_to(row: &[Placed], next: &[Placed]) -> bool {
    let ([label], [first, ..]) = (row, next) else { return false };
    first.height.start + SAME_LINE * first.piece.size() < label.height.end
        && first.piece.room.start >= label.piece.room.end - first.piece.size()
        && !first.piece.is_blank()
        && !number::is_numeric(&label.piece.text)
}

/// Joins the words that were each given a place. The width of a long text is too uncertain to
/// join a figure to it.
fn phrases(row: Vec<Placed>) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::with_capacity(row.len());
    let (mut before_fits, mut before_is_word) = (false, false);
    for Placed { piece, fits_text, .. } in row {
        let is_word = !piece.text.trim().contains(' ');
        match pieces.last_mut() {
            Some(before)
                if before_fits
                    && fits_text
                    && piece.room.start - before.room.end < 0.6 * piece.size()
                    && (before_is_word || !number::is_numeric(&piece.text)) =>
            {
                before.text.truncate(before.text.trim_end().len());
                before.text.extend([" ", &piece.text]);
                before.room.end = piece.room.end;
            }
            _ => pieces.push(piece),
        }
        (before_fits, before_is_word) = (fits_text, is_word);
    }
    pieces
}
