//! Joins the lines of a wrapped label to the row of their figures.

use super::columns::Columns;
use super::lines::Line;
use super::phrases::{self, Kind, Phrase};

/// Lines of one label are at most this far apart, in units of the type size.
const MAX_LEADING: f32 = 1.55;

/// The label of a line that has nothing else.
fn lone_label<'l>(line: &'l Line, columns: &Columns) -> Option<&'l Phrase> {
    match columns.without_remark(line) {
        [label] if columns.is_label(label) => Some(label),
        _ => None,
    }
}

fn label<'l>(line: &'l Line, columns: &Columns) -> Option<&'l Phrase> {
    line.phrases.first().filter(|first| columns.is_label(first))
}

/// Whether the words alone show that `next` goes on with `text`.
fn reads_on(text: &Phrase, next: &Phrase) -> bool {
    const LINKS: [&str; 16] = [
        "and", "of", "to", "for", "in", "on", "from", "or", "the", "by", "at", "&", "und", "aus",
        "de", "et",
    ];
    let last = text.text.rsplit(' ').next().unwrap_or_default();
    let first = next.text.split(' ').next().unwrap_or_default();
    // "a)" numbers an item, "iPhone" is a name, and "of which" starts a row of its own.
    let starts_row = first.contains(char::is_uppercase)
        || (first.len() <= 4 && first.ends_with([')', '.']))
        || ["of which", "thereof", "davon", "darunter", "dont "]
            .iter()
            .any(|of| next.text.starts_with(of));
    !text.text.ends_with(':')
        && ((first.starts_with(char::is_lowercase) && !starts_row)
            || LINKS.contains(&last)
            || text.text.ends_with([',', '/'])
            || text.text.matches('(').count() > text.text.matches(')').count())
}

/// Whether `text` broke off because the first word of `next` had no room.
fn is_full(text: &Phrase, next: &Phrase, room: f32) -> bool {
    !text.text.ends_with(':')
        && text.bold == next.bold
        && text.words > if next.text.starts_with(char::is_uppercase) { 4 } else { 2 }
        && text.right + next.lead + 0.3 * text.size > room
}

/// How many lines after the first, which has the table's last figures, finish its label.
pub(super) fn trailing_lines(lines: &[Line], columns: &Columns) -> usize {
    let finishes = |pair: &&[Line]| {
        let (drop, next) = (pair[1].drop_from(&pair[0]), lone_label(&pair[1], columns));
        next.is_some_and(|next| match label(&pair[0], columns) {
            Some(text) => {
                drop < MAX_LEADING && reads_on(text, next) && next.right < columns.start()
            }
            None => drop < 0.9,
        })
    };
    lines.windows(2).take(3).take_while(finishes).count()
}

pub(super) fn join_wrapped(lines: Vec<Line>, columns: &Columns) -> Vec<Line> {
    // Labels may reach as far as the longest does, and are taken to reach near the figures.
    let labels = lines.iter().filter_map(|line| label(line, columns));
    let longest = labels.map(|label| label.right).filter(|&right| right < columns.start());
    let room = longest.fold(columns.start() - 5.0 * lines[0].size, f32::max);

    let mut rows: Vec<Line> = Vec::with_capacity(lines.len());
    let mut lines = lines.into_iter().peekable();
    // The lowest line of the last row.
    let mut previous: Option<Line> = None;
    while let Some(line) = lines.next() {
        let joins = rows.last().zip(previous.as_ref()).is_some_and(|(row, previous)| {
            wraps(row, previous, &line, lines.peek(), columns, room)
        });
        if !joins || label(&line, columns).is_some() {
            previous = Some(line.clone());
        }
        match rows.last_mut() {
            Some(row) if joins => append(row, line, columns),
            _ => rows.push(line),
        }
    }
    rows
}

/// Whether `line` belongs to `row`, whose label so far ends in the line `previous`.
fn wraps(
    row: &Line,
    previous: &Line,
    line: &Line,
    next: Option<&Line>,
    columns: &Columns,
    room: f32,
) -> bool {
    let drop = line.drop_from(previous);
    let row_is_label = lone_label(row, columns).is_some();
    match (label(previous, columns), label(line, columns)) {
        _ if drop > MAX_LEADING || line.is_ruled() || row.is_ruled() => false,
        // Figures set at the middle of a label of two lines.
        (Some(_), None) => row_is_label && drop < 0.9 && line.has_figures(),
        (None, Some(_)) => drop < 0.9 && row.has_figures() && lone_label(line, columns).is_some(),
        (Some(text), Some(more)) if row_is_label => {
            let starts_years = more.kind == Kind::Year
                && next.is_some_and(|next| next.phrases[0].kind == Kind::Year);
            (line.has_figures() || lone_label(line, columns).is_some())
                && !starts_years
                && more.left > text.left - 0.5 * text.size
                && (reads_on(text, more) || is_full(text, more, room))
        }
        (Some(text), Some(more)) => {
            let drop_to_next = next.map_or(f32::MAX, |next| next.drop_from(line));
            let centred = line.drop_from(row) < 0.9;
            let nearer =
                drop < drop_to_next - 0.1 && is_full(text, more, room) && !more.text.ends_with(':');
            row.has_figures()
                && lone_label(line, columns).is_some()
                && (centred || reads_on(text, more) || nearer)
        }
        (None, None) => false,
    }
}

fn append(row: &mut Line, mut line: Line, columns: &Columns) {
    let has_remark = |line: &Line| columns.without_remark(line).len() < line.phrases.len();
    if has_remark(row)
        && has_remark(&line)
        && let (Some(text), Some(more)) = (row.phrases.last_mut(), line.phrases.pop())
    {
        extend(text, &more);
    }
    if label(row, columns).is_some() && label(&line, columns).is_some() {
        extend(&mut row.phrases[0], &line.phrases.remove(0));
    }
    if line.has_figures() {
        (row.baseline, row.size) = (line.baseline, line.size);
    }
    row.phrases.append(&mut line.phrases);
    row.phrases.sort_by(|a, b| a.left.total_cmp(&b.left));
}

fn extend(text: &mut Phrase, more: &Phrase) {
    phrases::continue_text(&mut text.text, ' ', &more.text);
    text.kind = Kind::Text;
    (text.right, text.bottom) = (text.right.max(more.right), more.bottom);
}
