//! Makes one line of each row of a table whose cells are ruled on all sides.
//!
//! Such a row may be many lines high, with its texts and figures wrapped and set at any height.
//! Rules that part only the columns, or whole groups of rows, leave the lines as they are.

use super::fragments::{self, Evidence};
use super::lines::Line;
use super::phrases::{self, Kind, Phrase};
use super::rules::{Frame, Rules};
use crate::number;

/// Edges this close, in points, are one: rules are doubled, and shading is drawn in strips.
const SAME_EDGE: f32 = 3.5;
/// A label of more lines than this must show that it wraps.
const MAX_BROKEN_LINES: usize = 4;

/// The cells between two horizontal rules, from left to right. Each has its phrases in reading order.
struct Band {
    top: f32,
    bottom: f32,
    cells: Vec<Vec<Phrase>>,
}

pub(super) fn join_rows(lines: Vec<Line>, rules: &Rules) -> Vec<Line> {
    if !rules.has_walls() {
        return lines;
    }
    let (mut framed, mut phrases) = (Vec::new(), Vec::new());
    for line in lines {
        for mut phrase in line.phrases {
            phrase.baseline = line.baseline;
            match rules.frame(&phrase) {
                Some(frame) => framed.push((frame, phrase)),
                None => phrases.push(phrase),
            }
        }
    }
    let bands = bands(framed);
    for (index, band) in bands.iter().enumerate() {
        let near = &bands[index.saturating_sub(50)..bands.len().min(index + 50)];
        let row = if near.iter().any(|other| band.spans_row(other)) { None } else { band.row() };
        phrases.extend(row.unwrap_or_else(|| band.loose()));
    }
    phrases.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let levels = phrases.chunk_by(|a, b| b.baseline - a.baseline < 0.1 * a.size.min(b.size));
    levels.filter_map(|level| Line::new(level.to_vec())).collect()
}

fn bands(mut framed: Vec<(Frame, Phrase)>) -> Vec<Band> {
    type Framed = (Frame, Phrase);
    fn grouped(all: &mut [Framed], edge: fn(&Frame) -> f32) -> impl Iterator<Item = &mut [Framed]> {
        all.sort_by(|a, b| edge(&a.0).total_cmp(&edge(&b.0)));
        all.chunk_by_mut(move |a, b| edge(&b.0) - edge(&a.0) < SAME_EDGE)
    }
    let cell = |framed: &mut [Framed]| {
        let walled = |(frame, phrase): &Framed| Phrase {
            walls: Some((frame.left, frame.right)),
            ..phrase.clone()
        };
        let mut cell: Vec<Phrase> = framed.iter().map(walled).collect();
        cell.sort_by(|a, b| a.baseline.total_cmp(&b.baseline).then(a.left.total_cmp(&b.left)));
        cell
    };
    let same_top = grouped(&mut framed, |frame| frame.top);
    (same_top.flat_map(|same| grouped(same, |frame| frame.bottom)))
        .map(|band| {
            let Frame { top, bottom, .. } = band[0].0;
            Band { top, bottom, cells: grouped(band, |frame| frame.left).map(cell).collect() }
        })
        .collect()
}

impl Band {
    /// Whether the other is one of several rows of figures that stand beside these cells.
    fn spans_row(&self, other: &Self) -> bool {
        other.top > self.top - SAME_EDGE
            && other.bottom < self.bottom + SAME_EDGE
            && other.bottom - other.top < self.bottom - self.top - 2.0 * SAME_EDGE
            && other.cells.iter().flatten().any(Phrase::is_figure)
    }

    /// The cells on one baseline, unless the band holds several rows.
    fn row(&self) -> Option<Vec<Phrase>> {
        let (mut row, mut asides) = (Vec::new(), Vec::new());
        for cell in &self.cells {
            match wrapped_figure(cell).or_else(|| cut_figure(cell)) {
                Some(figure) => row.push(figure),
                None if line_count(cell) == 1 => row.extend_from_slice(cell),
                None if self.has_aside(cell) => {
                    row.push(Phrase { baseline: middle(cell), ..cell[0].clone() });
                    asides.push(merged(&cell[1..], joined(&cell[1..]), Kind::Note));
                }
                None => row.push(wrapped_text(cell)?),
            }
        }
        let figures = || row.iter().filter(|phrase| phrase.is_figure());
        let main = figures().next().unwrap_or(&row[0]);
        let level =
            figures().all(|figure| (figure.baseline - main.baseline).abs() < 0.7 * main.size);
        let label = &self.cells[0];
        let is_one_label = line_count(label) <= MAX_BROKEN_LINES
            && label
                .windows(2)
                .all(|two| two[0].bold == two[1].bold && !two[0].text.ends_with(':'));
        if !(wraps(label) || (level && is_one_label)) {
            return None;
        }
        let (baseline, below) = (main.baseline, main.baseline + main.size);
        let row = row.into_iter().map(|phrase| Phrase { baseline, ..phrase });
        Some(
            row.chain(asides.into_iter().map(|aside| Phrase { baseline: below, ..aside }))
                .collect(),
        )
    }

    /// Whether a figure has others in brackets under it, such as the area under the value of land,
    /// while the cells beside it have one each.
    fn has_aside(&self, cell: &[Phrase]) -> bool {
        let is_single = |cell: &&Vec<Phrase>| matches!(&cell[..], [only] if only.is_figure());
        let is_midway =
            |other: &&Vec<Phrase>| (other[0].baseline - middle(cell)).abs() < 0.2 * other[0].size;
        cell[0].is_figure()
            && cell.len() == line_count(cell)
            && cell[1..].iter().all(|aside| aside.text.starts_with(['(', '[']))
            && self.cells.iter().filter(is_single).filter(is_midway).nth(1).is_some()
    }

    /// The phrases on the lines that they came from, but with each wrapped figure in one piece.
    fn loose(&self) -> Vec<Phrase> {
        let cells = self
            .cells
            .iter()
            .map(|cell| wrapped_figure(cell).map_or_else(|| cell.clone(), |figure| vec![figure]));
        cells.flatten().map(|phrase| Phrase { walls: None, ..phrase }).collect()
    }
}

fn lines_of(cell: &[Phrase]) -> impl Iterator<Item = &[Phrase]> + Clone {
    cell.chunk_by(|a, b| a.baseline == b.baseline)
}

fn line_count(cell: &[Phrase]) -> usize {
    lines_of(cell).count()
}

/// Whether each line broke off because the next word had no room.
fn wraps(cell: &[Phrase]) -> bool {
    let room = cell[0].walls.map_or(0.0, |(left, right)| right - left);
    lines_of(cell).zip(lines_of(cell).skip(1)).all(|(line, next)| {
        let width = line[line.len() - 1].right - line[0].left;
        width + next[0].lead + 4.0 * line[0].size > room
    })
}

fn wrapped_figure(cell: &[Phrase]) -> Option<Phrase> {
    if line_count(cell) == 1 {
        return None;
    }
    let pieces: Vec<&str> = cell.iter().map(|piece| &*piece.text).collect();
    let text = pieces.concat();
    let mut numbers = cell.iter().filter(|piece| piece.kind != Kind::Mark);
    let only_marks_wrap = numbers.next().is_some_and(Phrase::is_figure) && numbers.next().is_none();
    let is_one = match fragments::evidence(&pieces) {
        _ if only_marks_wrap => number::is_numeric(&text),
        Some(Evidence::Broken) => true,
        // A minus is left alone on its line when a long figure just fits on the next.
        Some(Evidence::Possible) => {
            let first = cell.iter().find(|piece| piece.has_digits())?;
            first.fills_cell()
                && (cell[0].has_digits() || first.text.len() >= fragments::LONG)
                && cell.last()?.has_digits()
        }
        None => false,
    };
    is_one.then(|| merged(cell, text, Kind::Figure))
}

/// The start or the end of a wrapped figure, in a row that the end of the page cuts through.
fn cut_figure(cell: &[Phrase]) -> Option<Phrase> {
    let text: String = cell.iter().map(|piece| &*piece.text).collect();
    let is_cut = cell.len() == line_count(cell)
        && cell.iter().all(fragments::is_fragment)
        && cell[0].fills_cell()
        && cell[0].text.contains(',')
        && cell.iter().any(|piece| piece.kind == Kind::Text);
    is_cut.then(|| merged(cell, text, Kind::Figure))
}

/// `None` if the cell may hold a label or a heading with its figure. A number that starts a line
/// in the middle of a text is part of it.
fn wrapped_text(cell: &[Phrase]) -> Option<Phrase> {
    let has_words = cell.iter().any(|phrase| phrase.has_letters() || phrase.kind == Kind::Year);
    let figures = cell.iter().filter(|phrase| phrase.is_figure()).count();
    let is_words = |line: &[Phrase]| !line[1..].iter().any(Phrase::is_figure);
    let is_text = has_words
        && 2 * figures <= cell.len()
        && !cell.last()?.is_figure()
        && lines_of(cell).all(is_words);
    is_text.then(|| merged(cell, joined(cell), Kind::Text))
}

fn joined(cell: &[Phrase]) -> String {
    let mut text = cell[0].text.clone();
    for two in cell.windows(2) {
        let gap = if two[0].baseline == two[1].baseline { ' ' } else { '\n' };
        phrases::continue_text(&mut text, gap, &two[1].text);
    }
    text
}

fn middle(cell: &[Phrase]) -> f32 {
    (cell[0].baseline + cell[cell.len() - 1].baseline) / 2.0
}

fn merged(cell: &[Phrase], text: String, kind: Kind) -> Phrase {
    let (first, last) = (&cell[0], &cell[cell.len() - 1]);
    Phrase {
        text,
        kind,
        left: cell.iter().map(|piece| piece.left).fold(f32::MAX, f32::min),
        right: cell.iter().map(|piece| piece.right).fold(f32::MIN, f32::max),
        bottom: last.bottom,
        baseline: middle(cell),
        partings: Vec::new(),
        ..first.clone()
    }
}
