//! Makes one cell of each column heading, and stretches it over the figures that it heads.

use super::columns::Columns;
use super::lines::Line;
use super::phrases::{Kind, Phrase};
use super::rules::Rules;

/// Joins "Level 1" and the like where wide spaces have set each number apart.
pub(super) fn join_numbered(line: &mut Line) {
    let is_pair = |name: &Phrase, number: &Phrase| {
        name.words == 1
            && name.has_letters()
            && number.is_figure()
            && number.text.len() == 1
            && number.left - name.right < 2.0 * name.size
    };
    let pairs = line.phrases.windows(2).filter(|pair| is_pair(&pair[0], &pair[1])).count();
    if pairs >= 2 && pairs == line.figures().count() {
        line.phrases.dedup_by(|number, name| {
            let joins = is_pair(name, number);
            if joins {
                name.text = format!("{} {}", name.text, number.text);
                name.right = number.right;
            }
            joins
        });
    }
}

/// Joins a Chinese or Japanese date that is spread over the width of its column.
pub(super) fn join_dates(line: &mut Line) {
    let is_unit = |c| matches!(c, '年' | '月' | '日' | '度' | '至');
    let is_piece = |phrase: &Phrase| {
        phrase.text.chars().all(|c| is_unit(c) || c == ' ' || c.is_ascii_digit())
            && (phrase.text.len() <= 4 || !phrase.is_figure())
    };
    let units = line.phrases.iter().filter(|phrase| phrase.text.chars().all(is_unit)).count();
    if units < 2 || !line.figures().all(is_piece) {
        return;
    }
    line.phrases.dedup_by(|next, date| {
        let ended = date.text.ends_with(['日', '度']);
        let joins = is_piece(date) && is_piece(next) && !ended;
        if joins {
            date.text.push_str(&next.text);
            (date.kind, date.right) = (Kind::Text, next.right);
        }
        joins
    });
}

/// Marks the numbers in a line of headings: `€ 1,000`, a footnote mark, or "Airbus" over "350".
pub(super) fn disarm_numbers(lines: &mut [Line]) {
    for index in 0..lines.len() {
        let (above, [line, below @ ..]) = lines.split_at_mut(index) else { continue };
        if line.has_figures()
            && (ends_wrapped_heading(above, line, below) || heads_figures(above, line, below))
        {
            let numbers = line.phrases.iter_mut().filter(|phrase| phrase.is_figure());
            numbers.for_each(|number| number.kind = Kind::Note);
        }
    }
}

fn ends_wrapped_heading(above: &[Line], line: &Line, below: &[Line]) -> bool {
    let (Some(above), Some(below)) = (above.last(), below.first()) else { return false };
    let headings = line.phrases.iter().filter(|text| text.has_letters()).count();
    let is_under_text =
        |number: &Phrase| above.phrases.iter().any(|text| text.overlaps(number.left, number.right));
    !above.has_figures()
        && line.drop_from(above) < 1.4
        && headings >= 2
        && headings + 1 == line.phrases.len()
        && below.figures().count() > headings
        && line.figures().all(is_under_text)
}

/// Whether the line's numbers are units or marks, and its words stand over columns of figures.
fn heads_figures(above: &[Line], line: &Line, below: &[Line]) -> bool {
    let is_unit = |number: &Phrase| {
        let digits: String = number.text.chars().filter(char::is_ascii_digit).collect();
        digits == "1000" || (digits.len() == 1 && number.text.starts_with('('))
    };
    if !line.figures().all(is_unit)
        || above.last().is_some_and(|row| row.has_figures() && line.drop_from(row) < 1.9)
    {
        return false;
    }
    let rows = || below.iter().take(8).filter(|row| row.has_figures()).take(3);
    let stands_over_figures = |text: &&Phrase| {
        rows().flat_map(Line::figures).any(|figure| figure.overlaps(text.left, text.right))
    };
    let is_heading = |text: &&Phrase| {
        text.kind == Kind::Year || (text.kind == Kind::Text && text.text.len() > 4)
    };
    let headings =
        line.phrases.iter().skip(1).filter(is_heading).filter(stands_over_figures).count();
    headings >= line.figures().count().min(2)
}

/// Joins each line of a wrapped heading to the line below it.
pub(super) fn join_stacked(rows: &mut Vec<Line>, columns: &Columns, rules: &Rules) {
    const REACH: usize = 3;
    for index in 0..rows.len() {
        let (row, below) = rows[index..].split_at_mut(1);
        if row[0].has_figures() {
            continue;
        }
        let count = below.iter().take(REACH).take_while(|line| !line.has_figures()).count();
        row[0].phrases.retain(|upper| {
            let lower = below[..count].iter_mut().find_map(|line| {
                let next = line.phrases.partition_point(|phrase| phrase.right <= upper.left);
                line.phrases.get_mut(next).filter(|phrase| phrase.left < upper.right)
            });
            match lower {
                Some(lower)
                    if !columns.is_label(upper)
                        && upper.walls.is_none()
                        && goes_on(upper, lower, rules) =>
                {
                    let gap = if upper.text.ends_with('-') { "" } else { "\n" };
                    lower.text = format!("{}{gap}{}", upper.text, lower.text);
                    (lower.kind, lower.top) = (Kind::Text, upper.top);
                    (lower.left, lower.right) =
                        (lower.left.min(upper.left), lower.right.max(upper.right));
                    false
                }
                _ => true,
            }
        });
    }
    rows.retain(|row| !row.phrases.is_empty());
}

/// Whether the lower text is set close under the upper and in line with it, with no rule between.
fn goes_on(upper: &Phrase, lower: &Phrase, rules: &Rules) -> bool {
    let (left, right) = (upper.left - lower.left, upper.right - lower.right);
    let mut between = rules.between(upper.baseline, lower.baseline - 0.5 * lower.size).iter();
    lower.top - upper.bottom < 0.5 * lower.size
        && [left, right, (left + right) / 2.0].iter().any(|offset| offset.abs() < 0.8 * lower.size)
        && upper.width() < lower.width() + 8.0 * lower.size
        && !between.any(|&(_, from, to)| upper.overlaps(from, to))
}

pub(super) fn stretch(rows: &mut [Line], columns: &Columns, rules: &Rules) {
    for row in rows.iter_mut().filter(|row| !row.has_figures()) {
        let underlines = underlines(row, rules);
        for at in 0..row.phrases.len() {
            let from = at.checked_sub(1).map_or(f32::MIN, |before| row.phrases[before].right);
            let to = row.phrases.get(at + 1).map_or(f32::MAX, |next| next.left);
            let heading = &mut row.phrases[at];
            if heading.kind == Kind::Mark || columns.is_label(heading) {
                continue;
            }
            if let Some((left, right)) = heading.walls {
                (heading.left, heading.right) = (
                    heading.left.min(left.max(from) + 1.0),
                    heading.right.max(right.min(to) - 1.0),
                );
                continue;
            }
            let own = underlines.iter().find(|&&(left, right)| {
                heading.overlaps(left, right)
                    && from < left
                    && right < to
                    && !columns.is_among_labels(left, heading.size)
            });
            if let Some(&(left, right)) = own {
                (heading.left, heading.right) = (heading.left.min(left), heading.right.max(right));
            }
            // Figures are set flush right, so a heading beside them heads the next column.
            let next = columns.spans.iter().find(|span| span.1 > heading.left);
            if let Some(&(start, end)) = next
                && start - heading.right < 3.0 * heading.size
                && (start + end) / 2.0 < to
            {
                heading.right = heading.right.max(end.min(to));
            }
        }
    }
}

/// The rules just under a line, with those that touch made one.
fn underlines(line: &Line, rules: &Rules) -> Vec<(f32, f32)> {
    let under = rules.between(line.baseline, line.baseline + 0.9 * line.size);
    let mut pieces: Vec<(f32, f32)> = under.iter().map(|&(_, left, right)| (left, right)).collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    pieces.dedup_by(|next, piece| {
        let touches = next.0 < piece.1 + 1.0;
        if touches {
            piece.1 = piece.1.max(next.1);
        }
        touches
    });
    pieces
}
