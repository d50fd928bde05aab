//! Parts what stands side by side: two tables, or a table and a column of prose.
//!
//! A gutter looks like any gap between a table's columns. It is one only if each side makes sense
//! alone, as figures with labels of their own or as running text.

use std::collections::HashSet;
use std::ops::Range;

use super::lines::Line;
use super::phrases::{Kind, Phrase};

const MAX_FLOWS: usize = 12;
const MAX_CANDIDATES: usize = 12;
/// Each side of a gutter needs this many lines.
const MIN_LINES: usize = 3;

/// The page's lines as separate flows, each to be read from top to bottom.
pub(super) fn flows(lines: Vec<Line>) -> Vec<Vec<Line>> {
    let mut flows = vec![lines];
    let mut index = 0;
    while index < flows.len() && flows.len() < MAX_FLOWS {
        match widest_gutter(&flows[index]) {
            Some((x, rows)) => {
                let (rest, right) = cut(std::mem::take(&mut flows[index]), x, rows);
                flows.splice(index..=index, [rest, right]);
            }
            None => index += 1,
        }
    }
    flows
}

/// Takes out what stands right of `x` in those lines.
fn cut(lines: Vec<Line>, x: f32, rows: Range<usize>) -> (Vec<Line>, Vec<Line>) {
    let (mut rest, mut right) = (Vec::new(), Vec::new());
    for (index, mut line) in lines.into_iter().enumerate() {
        if rows.contains(&index) {
            let at = sides(&line, x).0.len();
            right.extend(Line::new(line.phrases.split_off(at)));
        }
        rest.extend(Line::new(line.phrases));
    }
    (rest, right)
}

fn sides(line: &Line, x: f32) -> (&[Phrase], &[Phrase]) {
    line.phrases.split_at(line.phrases.partition_point(|phrase| phrase.left < x))
}

fn widest_gutter(lines: &[Line]) -> Option<(f32, Range<usize>)> {
    if lines.iter().filter(|line| line.has_figures()).count() < 2 {
        return None;
    }
    let mut best: Option<(f32, Range<usize>)> = None;
    for x in text_margins(lines) {
        for rows in open_stretches(lines, x) {
            let rows = trimmed(lines, x, rows);
            let is_longer = rows.len() > best.as_ref().map_or(MIN_LINES - 1, |best| best.1.len());
            if is_longer && parts_two_things(&lines[rows.clone()], x) {
                best = Some((x, rows));
            }
        }
    }
    best
}

/// The places just left of where several texts start, apart from the page's own margin.
fn text_margins(lines: &[Line]) -> Vec<f32> {
    let phrases = || lines.iter().flat_map(|line| &line.phrases);
    let margin = phrases().map(|phrase| phrase.left).fold(f32::MAX, f32::min);
    let inner = phrases().filter(|text| text.has_letters() && text.left > margin + 8.0 * text.size);
    let mut starts: Vec<f32> = inner.map(|text| text.left).collect();
    starts.sort_by(f32::total_cmp);
    let mut groups: Vec<&[f32]> = starts.chunk_by(|a, b| b - a < 1.0).collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    let mut margins: Vec<f32> =
        groups.iter().take(MAX_CANDIDATES).map(|group| group[0] - 2.0).collect();
    margins.sort_by(f32::total_cmp);
    margins
}

/// The runs of lines that nothing crosses at `x`, be it a text or the rows of one wide table.
fn open_stretches(lines: &[Line], x: f32) -> Vec<Range<usize>> {
    let mut crossed: Vec<bool> = (lines.iter())
        .map(|line| sides(line, x).0.iter().any(|phrase| phrase.right > x - 0.3 * phrase.size))
        .collect();
    let figure_rows: Vec<usize> = (0..lines.len())
        .filter(|&row| sides(&lines[row], x).1.iter().any(Phrase::is_figure))
        .collect();
    let leans_left = |&row: &usize| {
        let (left, right) = sides(&lines[row], x);
        !left.is_empty() && !is_named(right)
    };
    for rows in figure_rows.windows(3).filter(|rows| rows.iter().all(leans_left)) {
        rows.iter().for_each(|&row| crossed[row] = true);
    }
    let mut start = 0;
    let stretches = crossed.chunk_by(|a, b| a == b).filter_map(|same| {
        start += same.len();
        (!same[0]).then_some(start - same.len()..start)
    });
    stretches.collect()
}

/// Leaves out the last lines, if they are the headings of a wide table that follows.
fn trimmed(lines: &[Line], x: f32, rows: Range<usize>) -> Range<usize> {
    let belongs = |&row: &usize| {
        let right = sides(&lines[row], x).1;
        right.iter().any(Phrase::is_figure)
            || right.first().is_some_and(|first| first.left < x + 3.0 * first.size)
    };
    let last = rows.clone().rfind(belongs).map_or(rows.start, |last| last + 1);
    // The left side may go on below the right, or start above it, and counts as evidence.
    let rest = (last..rows.end).take_while(|&row| sides(&lines[row], x).1.is_empty()).count();
    rows.start..last + rest
}

/// The text that names the figures after it.
fn label(phrases: &[Phrase]) -> Option<&Phrase> {
    let before = &phrases[..phrases.iter().rposition(Phrase::is_figure)?];
    // The text may be an item of a list, or have the number of a note before it.
    let is_marker =
        before.first().is_some_and(|first| first.is_figure() && first.text.chars().count() <= 2)
            && before.get(1).is_some_and(|text| text.left - before[0].right < 2.0 * text.size);
    let mut texts = before.iter().skip(is_marker.into()).take_while(|phrase| !phrase.is_figure());
    texts.find(|phrase| is_name(&phrase.text))
}

/// Whether the text has a word, unlike `N/A` or the note reference `17b`.
fn is_name(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1)
}

fn is_named(row: &[Phrase]) -> bool {
    label(row).is_some() || row[0].kind == Kind::Year
}

enum Side {
    Table,
    Prose,
    /// Short texts without figures, such as a list of chapters in the margin.
    Words,
    Neither,
}

fn parts_two_things(lines: &[Line], x: f32) -> bool {
    let (left, right): (Vec<_>, Vec<_>) = lines.iter().map(|line| sides(line, x)).unzip();
    match (judge(&left), judge(&right)) {
        (_, Side::Table) if has_paragraph(&left) && has_paragraph(&right) => true,
        (Side::Table, Side::Table) => names_its_own_rows(&left, &right),
        (Side::Prose, Side::Table) => has_varied_labels(&right),
        (Side::Table | Side::Neither, Side::Prose) => true,
        (Side::Prose, Side::Neither) => is_out_of_step(&right, &left),
        (Side::Neither, Side::Table) => is_out_of_step(&left, &right),
        (Side::Words, Side::Table) => keeps_own_lines(&left, &right),
        (Side::Table, Side::Words) => keeps_own_lines(&right, &left),
        _ => false,
    }
}

fn judge(side: &[&[Phrase]]) -> Side {
    let figure_rows = side.iter().filter(|row| row.iter().any(Phrase::is_figure));

    let (rows, named) =
        (figure_rows.clone().count(), figure_rows.filter(|row| is_named(row)).count());
    if named >= 2 && 3 * named >= 2 * rows {
        return Side::Table;
    }
    let texts = || side.iter().filter_map(|row| row.iter().find(|phrase| phrase.words >= 4));
    let widest = texts().map(Phrase::width).fold(0.0, f32::max);
    let full = texts().filter(|text| text.width() > 0.8 * widest).count();
    let run_on = texts().filter(|text| text.text.starts_with(char::is_lowercase)).count();
    let lines = side.iter().filter(|row| !row.is_empty()).count();
    if full >= MIN_LINES && 5 * full >= 2 * lines && 4 * run_on >= full && 4 * rows < lines {
        Side::Prose
    } else if rows == 0 && lines >= MIN_LINES {
        Side::Words
    } else {
        Side::Neither
    }
}

/// Whether there are lines of running text, one under the other with nothing else beside them.
fn has_paragraph(side: &[&[Phrase]]) -> bool {
    let lines: Vec<&[Phrase]> = side.iter().copied().filter(|row| !row.is_empty()).collect();
    lines.windows(MIN_LINES).any(|paragraph| {
        let first = &paragraph[0][0];
        let is_full = |line: &&[Phrase]| {
            matches!(line, [text] if text.words >= 6 && (text.left - first.left).abs() < 1.5 * text.size)
        };
        paragraph.iter().all(is_full) && paragraph[1..].iter().any(|line| line[0].text.starts_with(char::is_lowercase))
    })
}

/// Tells a second table from a column of dates or remarks in the middle of one. Its labels differ
/// from row to row, and its last figures have one too.
fn names_its_own_rows(left: &[&[Phrase]], right: &[&[Phrase]]) -> bool {
    let has_figures = |row: &[Phrase]| row.iter().any(Phrase::is_figure);
    let labels: Vec<&Phrase> = right.iter().filter_map(|row| label(row)).collect();
    let names = labels.iter().filter(|label| !label.has_digits());
    let distinct: HashSet<&str> = names.map(|label| &*label.text).collect();
    let rows = || left.iter().zip(right).filter(|(_, right)| has_figures(right));
    let borrows_label =
        |(left, right): (&&[Phrase], &&[Phrase])| label(right).is_none() && label(left).is_some();
    let in_step = rows().all(|(left, _)| has_figures(left));
    distinct.len() >= MIN_LINES
        && 5 * distinct.len() >= 3 * labels.len()
        && !(in_step && rows().next_back().is_some_and(borrows_label))
}

fn has_varied_labels(table: &[&[Phrase]]) -> bool {
    let labels: Vec<&str> = table.iter().filter_map(|row| Some(&*label(row)?.text)).collect();
    3 * labels.iter().collect::<HashSet<_>>().len() >= labels.len()
}

/// Whether the words stand beside the table's rows, but seldom level with one.
fn keeps_own_lines(words: &[&[Phrase]], table: &[&[Phrase]]) -> bool {
    let rows = || (0..words.len()).filter(|&row| !words[row].is_empty());
    let overlaps_a_row = |&row: &usize| {
        let (text, near) =
            (&words[row][0], &table[row.saturating_sub(1)..table.len().min(row + 2)]);
        near.iter()
            .copied()
            .flatten()
            .any(|cell| cell.is_figure() && cell.top < text.bottom && text.top < cell.bottom)
    };
    let level = rows().filter(|&row| !table[row].is_empty()).count();
    let askew = rows().filter(|&row| table[row].is_empty()).filter(overlaps_a_row).count();
    askew >= 2 && askew >= level
}

/// Whether the figures on one side stand at heights that owe nothing to the lines of the other, as
/// those of a chart do. A table's figures keep one distance from a line of their labels, or stand
/// midway between two.
fn is_out_of_step(side: &[&[Phrase]], other: &[&[Phrase]]) -> bool {
    const SLACK: f32 = 0.12;
    let heights: Vec<f32> = other.iter().filter_map(|row| Some(row.first()?.baseline)).collect();
    let offset = |figure: &Phrase| {
        let next = heights.partition_point(|&height| height < figure.baseline);
        let near = &heights[next.saturating_sub(1)..heights.len().min(next + 1)];
        let midway = near.iter().sum::<f32>() / near.len() as f32;
        let offsets = near.iter().map(|height| (figure.baseline - height) / figure.size);
        let nearest = offsets.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        Some(if (figure.baseline - midway).abs() < SLACK * figure.size { 0.0 } else { nearest })
    };
    let figures = side.iter().filter_map(|row| row.iter().find(|phrase| phrase.is_figure()));
    let mut offsets: Vec<f32> = figures.filter_map(offset).collect();
    offsets.sort_by(f32::total_cmp);
    let is_usual = |most: &[f32]| most[most.len() - 1] - most[0] < 2.0 * SLACK;
    offsets.len() >= 4 && !offsets.windows(offsets.len() / 2 + 1).any(is_usual)
}
