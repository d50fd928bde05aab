//! Finds where tables start and end in a flow of lines.
//!
//! A table cut in two loses sums, while two tables taken as one lose little. So a table ends only
//! on good evidence.

use std::ops::Range;

use super::columns::Columns;
use super::lines::Line;
use super::phrases::Kind;
use super::rows;
use super::rules::Rules;

/// The most lines of column headings.
const MAX_HEADINGS: usize = 12;
/// The most lines of labels without figures, as in a standard form whose items are mostly nil.
const MAX_LABELS: usize = 80;
/// Lines this far apart, in units of the type size, have a blank line between them.
const BLANK: f32 = 1.9;

/// The runs of lines from a table's first figure to its last.
pub(super) fn bodies(lines: &[Line], rules: &Rules) -> Vec<(Range<usize>, Columns)> {
    let mut bodies: Vec<(Range<usize>, Columns)> = Vec::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.has_figures()) {
        match bodies.last_mut() {
            Some((body, columns)) if !ends_table(&lines[body.end - 1..=index], columns, rules) => {
                body.end = index + 1;
                columns.add(line);
            }
            _ => bodies.push((index..index + 1, Columns::of(line))),
        }
        // A label may stand half a line above its figures.
        if let (Some((_, columns)), [.., above]) = (bodies.last_mut(), &lines[..index])
            && line.drop_from(above) < 0.9
            && above.phrases[0].right < line.phrases[0].left
        {
            columns.add_label(&above.phrases[0]);
        }
    }
    bodies
}

/// Whether a table ends in these lines, of which only the first and the last have figures.
fn ends_table(lines: &[Line], columns: &Columns, rules: &Rules) -> bool {
    let (between, next) = (&lines[1..lines.len() - 1], &lines[lines.len() - 1]);
    let drops = || lines.windows(2).map(|pair| pair[1].drop_from(&pair[0]));
    let widest = drops().fold(0.0, f32::max);
    let strays = next.figures().filter(|figure| !columns.holds(figure)).count();
    let in_line = 2 * strays <= next.figures().count();
    let only_labels = between.iter().all(|line| is_lone_label(line, columns));
    let heads_columns = |line: &Line| columns.headings(line).nth(1).is_some();
    if columns.are_ruled_through(&lines[0], next, rules)
        || (columns.share_frame(&lines[0], next, rules) && !between.iter().any(heads_columns))
    {
        return false;
    }
    // The totals of the two sides of a balance sheet are set level, however short one side is.
    let is_far_total = between.is_empty()
        && strays == 0
        && columns.is_label(&next.phrases[0])
        && next.figures().all(|figure| figure.text.len() > 4);
    let most = if only_labels && in_line && widest < 3.5 { MAX_LABELS } else { MAX_HEADINGS };
    if between.len() > most || (widest > if in_line { 7.0 } else { 4.5 } && !is_far_total) {
        return true;
    }

    let starts_headings = |line: &Line| {
        let headings = columns.headings(line);
        let is_garbled = |text: &str| {
            text.trim_end_matches([',', '.']).len() < text.len()
                && !text.contains(char::is_alphabetic)
        };
        let count = headings
            .filter(|text| {
                text.kind == Kind::Year || (text.text.len() > 4 && !is_garbled(&text.text))
            })
            .count();
        count >= 2 || (count == 1 && !in_line && !columns.is_label(&line.phrases[0]))
    };
    let new_headings = (widest > BLANK || !in_line) && between.iter().any(starts_headings);

    let has_heading = between.iter().any(|line| columns.headings(line).next().is_some());
    let set_off = drops().filter(|&drop| drop > BLANK).count() >= 2;
    let crossing = between.iter().filter(|line| columns.is_crossed_by(line)).count();
    let is_sentence = |line: &Line| {
        let last = &line.phrases[line.phrases.len() - 1];
        last.text.ends_with('.') || (last.words >= 16 && widest > BLANK)
    };
    let brings_in = set_off && (crossing > 1 || between.iter().any(Line::ends_sentence));
    let is_prose = crossing > 2
        || (crossing > 0
            && (has_heading || brings_in || !in_line || between.iter().any(is_sentence)));

    new_headings || is_prose || (set_off && has_heading && between.len() > 1)
}

fn is_lone_label(line: &Line, columns: &Columns) -> bool {
    columns.is_label(&line.phrases[0])
        && columns.headings(line).next().is_none()
        && !columns.is_crossed_by(line)
}

/// How many lines after the first, which is the table's last, are labels in step with it.
pub(super) fn labels_below(lines: &[Line], columns: &Columns) -> usize {
    let follows = |two: &&[Line]| {
        is_lone_label(&two[1], columns)
            && two[1].drop_from(&two[0]) < 3.0
            && !two[1].text().ends_with('.')
    };
    lines.windows(2).take(MAX_LABELS).take_while(follows).count()
}

/// A table's body with its headings and the rest of its last row, as far as there is `room`.
pub(super) fn extent(
    lines: &[Line],
    body: Range<usize>,
    room: Range<usize>,
    columns: &Columns,
    rules: &Rules,
) -> Range<usize> {
    let (above, below) = (&lines[room.start..=body.start], &lines[body.end - 1..room.end]);
    let are_framed = |two: &&[Line]| columns.share_frame(&two[0], &two[1], rules);
    let ruled_above = above.windows(2).rev().take(MAX_LABELS).take_while(are_framed).count();
    let ruled_below = below.windows(2).take(MAX_LABELS).take_while(are_framed).count();
    // Lines that the rules join to the next table are its headings.
    let meets_next = ruled_below + 1 == below.len() && room.end < lines.len();
    let trailing =
        rows::trailing_lines(below, columns).max(if meets_next { 0 } else { ruled_below });
    body.start - headings_above(above, columns).max(ruled_above)..body.end + trailing
}

/// How many lines above the last, which has the first figures, belong to the table.
fn headings_above(lines: &[Line], columns: &Columns) -> usize {
    let size = lines[lines.len() - 1].size;
    let (mut count, mut headed, mut crossed, mut labels) = (0, false, false, 0);
    for (taken, pair) in (1..).zip(lines.windows(2).rev().take(MAX_LABELS)) {
        let (line, drop) = (&pair[0], pair[1].drop_from(&pair[0]));
        let alone = line.phrases.len() == 1;
        let headings = columns.headings(line).count();
        let is_title = alone
            && (line.size > 1.15 * size
                || (headed && line.phrases[0].words > 2 && columns.is_centred(line)));
        // The name of the first section may be long enough to run over the figures.
        let crosses = columns.is_crossed_by(line) && (headed || alone);
        let is_prose = crosses && (headed || crossed || line.text().ends_with('.'));
        let is_stray = crossed && !headed && headings == 1;
        if drop > if headed { 2.3 } else { 5.0 }
            || taken > labels + MAX_HEADINGS
            || line.has_figures()
            || line.phrases[0].kind == Kind::RunningHead
            || is_title
            || is_prose
            || is_stray
        {
            break;
        }
        if crosses {
            crossed = true;
        } else if headings > 0 {
            (count, headed) = (taken, true);
        } else if headed {
            // A label above the headings is the title, unless more headings stand above it.
            if drop > 1.0 && (taken > count + 1 || drop > 1.6) {
                break;
            }
        } else if drop < BLANK && count + 1 == taken && !line.text().ends_with('.') {
            (count, labels) = (taken, taken);
        }
    }
    count
}
