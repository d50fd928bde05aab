//! Signs that stand apart from their figures.

use super::lines::Line;
use super::phrases::{Kind, Phrase};
use super::rules::Rules;
use crate::number::{self, marks};

/// The widest cell, in units of the type size.
const MAX_CELL: f32 = 18.0;
/// How many lines above and below a dash are searched for its column.
const REACH: usize = 60;

/// Joins to its figure each minus that an accounting format sets at the far left of the cell.
/// Unlike a dash for nil it stands in no column: under no heading of its own, and over no figure.
/// Says whether there were any.
pub(super) fn join_minuses(rows: &mut [Line], rules: &Rules) -> bool {
    let mut minuses = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let near = &rows[index.saturating_sub(REACH)..rows.len().min(index + REACH)];
        for (at, dash) in row.phrases.iter().enumerate() {
            if let Some(figure) = signed_figure(row, at)
                && !rules.divides(dash.right, row.phrases[figure].left, dash.middle())
                && (hugs_wall(dash, rules) || !is_in_a_column(dash, &row.phrases[figure], near))
            {
                minuses.push((index, at, figure));
            }
        }
    }
    for &(index, at, figure) in minuses.iter().rev() {
        let phrases = &mut rows[index].phrases;
        let signs: String = phrases.drain(at..figure).map(|mark| mark.text).collect();
        phrases[at].text.insert_str(0, &signs);
    }
    !minuses.is_empty()
}

/// The place of the figure whose minus the phrase at `at` could be.
fn signed_figure(row: &Line, at: usize) -> Option<usize> {
    let dash = &row.phrases[at];
    let rest = dash.text.strip_prefix(['-', '‐', '−'])?.trim_start();
    let has_currency = row.phrases.get(at + 1)?.kind == Kind::Mark;
    let next = at + 1 + usize::from(has_currency);
    let figure = row.phrases.get(next)?;
    let text: String = row.phrases[at..=next].iter().map(|phrase| &*phrase.text).collect();
    (dash.is_figure()
        && rest.chars().all(marks::is_currency_sign)
        && figure.has_digits()
        && figure.is_figure()
        && !text.contains('(')
        && figure.right - dash.left < MAX_CELL * dash.size
        && number::is_numeric(&text))
    .then_some(next)
}

fn hugs_wall(dash: &Phrase, rules: &Rules) -> bool {
    rules.divides(dash.left - 0.7 * dash.size, dash.left, dash.middle())
}

fn is_in_a_column(dash: &Phrase, figure: &Phrase, rows: &[Line]) -> bool {
    let (headings, body) = rows.split_at(rows.iter().take_while(|row| !row.has_figures()).count());
    let (mut dashes, mut figures, mut negatives) = (0, 0, 0);
    for row in body {
        for (at, other) in row.over(dash.left - dash.size, figure.right) {
            if other.is_figure() && other.overlaps(figure.left, figure.right) {
                figures += 1;
                let is_signed = other.text.contains(|c| c == '(' || marks::is_dash(c));
                negatives += usize::from(is_signed && other.has_digits());
            } else if other.overlaps(dash.left - 0.4 * dash.size, dash.right) {
                // A dash for nil may hang to the right of the digits, in line with closing brackets.
                if signed_figure(row, at).is_some() {
                    dashes += 1;
                } else if other.is_figure() || (at > 0 && row.has_figures()) {
                    return true;
                }
            }
        }
    }
    let mut headings = headings.iter().flat_map(|row| &row.phrases);
    // A column that is nil throughout may have its heading on an earlier page.
    5 * dashes > 4 * figures
        || negatives >= dashes
        || headings.any(|text| heads(text, dash, figure, body))
}

/// Whether a text above the dash is its heading, and not that of the cells on either side.
fn heads(text: &Phrase, dash: &Phrase, figure: &Phrase, body: &[Line]) -> bool {
    let is_taken = |row: &Line| {
        let mut under = row.over(text.left, text.right);
        under.any(|(_, other)| other.has_letters() || other.has_digits()) && row.has_figures()
    };
    // A heading may be centred over a column whose dashes stand at its right edge.
    text.overlaps(dash.left - 3.0 * dash.size, dash.right)
        && text.left + text.right < dash.left + figure.right
        && !body.iter().any(is_taken)
}

/// Closes a bracket whose end was clipped with its cell.
pub(super) fn close_brackets(row: &mut Line) {
    for at in 0..row.phrases.len() {
        let closed = row
            .phrases
            .get(at + 1)
            .is_some_and(|next| next.text.contains(')') && !next.has_digits());
        let figure = &mut row.phrases[at];
        let is_grouped = figure.text.contains([',', '.']);
        if figure.is_figure()
            && is_grouped
            && figure.text.contains('(')
            && !figure.text.contains(')')
            && !closed
        {
            figure.text.push(')');
        }
    }
}
