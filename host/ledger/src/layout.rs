//! Where the table lies among the rows of a file.

use std::ops::Range;

use crate::Options;
use crate::date::Written;
use crate::figure::{has_number, is_number};
use crate::grid::{Grid, Row};
use crate::words::{self, Cue};

pub(crate) struct Layout {
    /// The row of headings, or two if a heading spans those below it.
    pub head: Range<usize>,
    pub body: Range<usize>,
    /// Whether the headings are known words, or were named by an option.
    pub is_known: bool,
    /// The first row of another table that may hold entries too.
    pub rival: Option<usize>,
}

/// A table under known headings.
struct Section {
    head: usize,
    end: usize,
    is_dated: bool,
    figures: usize,
}

pub(crate) fn find(grid: &Grid, options: &Options) -> Layout {
    let sections = sections(grid, options);
    let best = sections.iter().rev().max_by_key(|section| (section.is_dated, section.figures));
    let Some(best) = best else { return by_shape(grid) };
    let is_rival = |other: &&Section| other.head != best.head && other.is_dated >= best.is_dated;
    let is_upper = |row: Row<'_>| {
        let below = grid.row(best.head);
        let fills_gap = |at: usize| below.get(at).is_empty() && !row.get(at).is_empty();
        !below.follows_blank()
            && row.filled().count() > 2
            && is_all_words(row)
            && (0..row.len()).any(fills_gap)
    };
    let upper = best.head.checked_sub(1).filter(|&above| is_upper(grid.row(above)));
    Layout {
        head: upper.unwrap_or(best.head)..best.head + 1,
        body: best.head + 1..best.end,
        is_known: true,
        rival: sections.iter().find(is_rival).map(|section| section.head),
    }
}

/// Whether some table has headings for both dates and amounts.
pub(crate) fn has_dated_headings(grid: &Grid, options: &Options) -> bool {
    sections(grid, options).iter().any(|section| section.is_dated)
}

fn sections(grid: &Grid, options: &Options) -> Vec<Section> {
    let named = options.amount.as_ref().or(options.debit.as_ref());
    // A small number is a column's place, unless no row is that wide.
    let is_place = |name: &&String| name.trim().parse().is_ok_and(|n: usize| n <= grid.width);
    let named = named.filter(|name| !is_place(name)).map(|name| name.trim().to_lowercase());
    let mut sections: Vec<Section> = Vec::new();
    let mut follows_figures = false;
    for row in grid.rows() {
        let has_name = |name: &String| row.filled().any(|field| is_called(field, name));
        let is_first_named = sections.is_empty() && named.as_ref().is_some_and(has_name);
        let has_figures = has_number(row);
        let is_head = !has_figures
            && is_known_head(row, follows_figures, named.as_ref())
            && (sections.is_empty() && !follows_figures || stands_over_figures(grid, row));
        if is_first_named || is_head {
            match sections.last_mut() {
                Some(open) if is_repeat(row, grid.row(open.head)) => continue,
                Some(open) => open.end = row.index,
                None => {}
            }
            let is_dated = row.filled().any(|field| words::of_heading(field).has(Cue::Date));
            sections.push(Section { head: row.index, end: grid.len(), is_dated, figures: 0 });
        } else if has_figures {
            follows_figures = true;
            sections.last_mut().into_iter().for_each(|open| open.figures += 1);
        }
    }
    let has_name = |section: &Section| {
        let head = grid.row(section.head);
        named.as_ref().is_none_or(|name| head.filled().any(|field| is_called(field, name)))
    };
    sections.retain(|section| section.figures > 0 && has_name(section));
    sections
}

/// Whether a heading is `name`, which is in lower case.
pub(crate) fn is_called(heading: &str, name: &str) -> bool {
    let heading = heading.chars().map(|c| if c.is_whitespace() { ' ' } else { c });
    heading.flat_map(char::to_lowercase).map(final_sigma).eq(name.chars().map(final_sigma))
}

fn final_sigma(c: char) -> char {
    if c == 'ς' { 'σ' } else { c }
}

/// Whether the row is the headings once more, as on each printed page.
pub(crate) fn is_repeat(row: Row<'_>, head: Row<'_>) -> bool {
    (0..row.len().max(head.len())).all(|at| row.get(at) == head.get(at))
}

/// Below figures it takes more to be a row of headings, as "Direct debit, amount unknown" is none.
fn is_known_head(row: Row<'_>, follows_figures: bool, named: Option<&String>) -> bool {
    if !is_all_words(row) {
        return false;
    }
    let cues: Vec<_> = row.filled().map(words::of_heading).collect();
    let has_money = cues.iter().any(|cues| cues.has_any(&[Cue::Amount, Cue::Debit, Cue::Credit]))
        || named.is_some_and(|name| row.filled().any(|field| is_called(field, name)));
    let known = cues.iter().filter(|cues| !cues.is_empty()).count();
    let is_dated = cues.iter().any(|cues| cues.has(Cue::Date));
    let stands_out = row.follows_blank() || is_dated || known > 2;
    has_money
        && (known >= 2 && (stands_out || !follows_figures) || row.index == 0 && cues.len() > 1)
}

/// Whether figures soon follow below one of its words, as they do not below "INV-7, Deposit".
fn stands_over_figures(grid: &Grid, row: Row<'_>) -> bool {
    let below = || (row.index + 1..grid.len()).take(20).map(|at| grid.row(at));
    let is_over_figures = |at: usize| below().any(|below| is_number(below.get(at)));
    (0..row.len()).any(|at| !row.get(at).is_empty() && is_over_figures(at))
}

fn is_all_words(row: Row<'_>) -> bool {
    row.filled().all(could_be_heading)
}

/// A mistyped amount, such as `12x` or `#REF!`, must not pass for a heading.
pub(crate) fn could_be_heading(text: &str) -> bool {
    let count = |kind: fn(char) -> bool| text.chars().filter(|&c| kind(c)).count();
    let is_word = count(char::is_alphabetic) > 1 || text.starts_with(char::is_alphabetic);
    let is_failure = text.len() > 1 && text.starts_with('#') && text.ends_with(['!', '?', '#'])
        || ["nan", "n/a", "#n/a", "null", "inf"].iter().any(|bad| bad.eq_ignore_ascii_case(text));
    !is_failure
        && (is_word || count(char::is_numeric) == 0)
        && !is_number(text)
        && Written::scan(text).is_none()
}

/// Without known words, the headings are the fullest row of words above the first entry.
fn by_shape(grid: &Grid) -> Layout {
    let is_dated = |row: &Row<'_>| row.filled().any(|field| Written::scan(field).is_some());
    let figures = || grid.rows().filter(|&row| has_number(row));
    let sample: Vec<Row<'_>> = figures().take(200).collect();
    let dated: Vec<&Row<'_>> = sample.iter().filter(|row| is_dated(row)).collect();
    let words_above = |end: usize| {
        let above = (0..end).rev().map(|at| grid.row(at)).take_while(|&row| is_all_words(row));
        above.max_by_key(|row| row.filled().count())
    };
    // Dated entries may have a summary above their headings.
    let below_summary = dated.iter().take(8).find_map(|first| {
        let head = words_above(first.index)?;
        let below = dated.iter().filter(|row| row.index > head.index).count();
        (head.filled().count() >= first.filled().count() && 2 * below > sample.len())
            .then_some(head)
    });
    let head = below_summary.or_else(|| words_above(sample.first()?.index));
    let head = head.map_or(0..0, |row| row.index..row.index + 1);
    Layout { body: head.end..grid.len(), head, is_known: false, rival: None }
}
