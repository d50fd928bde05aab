//! Makes one label of a text and what numbers it: `(a)`, `IV.`, a bullet, the code of an account or
//! the number of an exhibit. Each row then has its label in the first column.

use super::lines::Line;
use super::phrases::{Kind, Phrase};
use crate::number::marks;

/// The widest gap between a number and its text, in units of the type size.
const MAX_GAP: f32 = 7.0;
/// How many lines above and below a number are searched for the others of its list.
const REACH: usize = 30;

pub(super) fn join_to_labels(lines: &mut [Line]) {
    let numbered: Vec<usize> =
        (0..lines.len()).filter(|&index| is_numbered(lines, index)).collect();
    for index in numbered {
        let marker = lines[index].phrases.remove(0);
        let label = &mut lines[index].phrases[0];
        label.text = format!("{} {}", marker.text, label.text);
        // Plain numbers stand in a column of their own, while their labels are indented.
        if !marker.text.bytes().all(|b| b.is_ascii_digit()) && !is_group_code(&marker.text) {
            label.left = marker.left;
        }
    }
}

fn is_numbered(lines: &[Line], index: usize) -> bool {
    let Some(marker) = leading(&lines[index]) else { return false };
    if !matches!(marker.kind, Kind::Figure | Kind::Year) {
        return marker.kind == Kind::Note
            || is_enumerator(&marker.text)
            || is_group_code(&marker.text);
    }
    let near = &lines[index.saturating_sub(REACH)..lines.len().min(index + REACH)];
    let in_column = |line: &&Line| line.phrases[0].overlaps(marker.left, marker.right);
    let mut column = near.iter().filter(in_column).filter(|line| line.phrases[0].is_figure());
    let Some(numbers) = column.clone().map(outline_number).collect::<Option<Vec<_>>>() else {
        return false;
    };
    // Some statements set the earlier year's amounts before the labels.
    let heads_amounts = |line: &Line| {
        let heading = &line.phrases[0];
        heading.right < lines[index].phrases[1].left
            && !line.has_figures()
            && (heading.kind == Kind::Year || heading.text.contains(marks::is_currency_sign))
    };
    let is_footnote = lines[index].phrases.len() == 2 && lines[index].phrases[1].words >= 8;
    !near.iter().filter(in_column).any(heads_amounts)
        && (counts_up(&numbers)
            || (is_footnote && column.all(|line| line.phrases[0].text.ends_with(')'))))
}

/// The first phrase, if a text follows it closely.
fn leading(line: &Line) -> Option<&Phrase> {
    let [marker, text, ..] = &line.phrases[..] else { return None };
    (text.has_letters() && text.left - marker.right < MAX_GAP * text.size).then_some(marker)
}

/// `a)`, `(iv)`, `B.`, `3.`, `2.1.` or a bullet.
fn is_enumerator(text: &str) -> bool {
    let key = text.trim_start_matches('(').trim_end_matches([')', '.']);
    let is_roman = key.len() <= 4 && key.chars().all(|c| "ivxIVX".contains(c));
    let is_outline = key.split('.').all(|part| part.len() <= 2 && part.parse::<u8>().is_ok());
    let is_letter = key.len() == 1 && key.starts_with(char::is_alphabetic);
    matches!(text, "•" | "·" | "▪" | "●")
        || (!key.is_empty() && key.len() < text.len() && (is_roman || is_letter || is_outline))
}

/// The code of a group of accounts: `11XX`.
fn is_group_code(text: &str) -> bool {
    let digits = text.trim_end_matches('X');
    text.len() >= 4 && digits.len() < text.len() && digits.parse::<u32>().is_ok()
}

/// The parts of a number such as `7`, `(7)`, `4010` or `10.12*` that stands before a text.
fn outline_number(line: &Line) -> Option<Vec<u32>> {
    let key = leading(line)?.text.trim_matches(|c: char| "()*†‡ ".contains(c));
    let parts = key.split('.');
    let is_grouped = parts.clone().skip(1).any(|part| part.len() == 3) && key.len() < 6;
    parts.map(|part| part.parse().ok().filter(|_| !is_grouped)).collect()
}

/// Whether the numbers go up one at a time, as items do, or are all long and alike, as codes are.
fn counts_up(numbers: &[Vec<u32>]) -> bool {
    let follows = |two: &&[Vec<u32>]| match (&two[0][..], &two[1][..]) {
        ([a @ .., last], [b @ .., next]) if a == b => next.wrapping_sub(*last) == 1,
        (before, [.., 1]) => before < &two[1][..],
        _ => false,
    };
    let steps = numbers.windows(2).filter(follows).count();
    let is_code = |number: &Vec<u32>| match number[..] {
        [code @ (1000..)] => Some(code.ilog10()) == numbers[0][0].checked_ilog10(),
        _ => false,
    };
    (steps >= 2 && 2 * steps >= numbers.len())
        || (numbers.len() >= 6 && numbers.iter().all(is_code))
}
