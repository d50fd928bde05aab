//! Keeps the sentences that hold numbers, so that they can be tied to the tables.

mod mentions;
mod sentence;

use std::ops::Range;

pub use sentence::{Mention, Sentence};

use crate::{NumberFormat, Region, Table};

/// A text of fewer words than this is a label or a heading.
const MIN_WORDS: usize = 5;
/// A longer sentence is cut here, at a space.
const MAX_SENTENCE: usize = 1200;
/// The format of the prose is taken from this many of the tables' cells.
const FORMAT_SAMPLE: usize = 20_000;

/// A paragraph as a reader hands it over.
#[derive(Debug, Default)]
pub(crate) struct Passage {
    pub(crate) text: String,
    /// In a PDF, the bytes and the box of each word that has a digit, in order.
    pub(crate) boxes: Vec<(Range<usize>, Region)>,
    /// Left at 0 in a PDF, where the boxes tell.
    pub(crate) tables_before: usize,
}

/// Whether a text has numbers, and enough words to say something of them.
pub(crate) fn is_worth_keeping(text: &str) -> bool {
    let is_unspaced = |c: &char| c.is_alphabetic() && *c >= '\u{0e00}';
    let has_words = || {
        let words = text.split_whitespace().filter(|word| word.contains(char::is_alphabetic));
        words.take(MIN_WORDS).count() == MIN_WORDS
            || text.chars().filter(is_unspaced).nth(2 * MIN_WORDS).is_some()
    };
    text.bytes().any(|byte| byte.is_ascii_digit()) && has_words()
}

/// The sentences of a document's passages. `format` is the one that the user chose.
pub(crate) fn sentences(
    passages: Vec<Passage>,
    tables: &[Table],
    format: Option<NumberFormat>,
) -> Vec<Sentence> {
    let cells =
        tables.iter().flat_map(Table::rows).flatten().filter(|cell| cell.amount().is_some());
    let texts = cells.take(FORMAT_SAMPLE).map(|cell| &cell.text);
    let Some(format) =
        passages.first().map(|_| format.unwrap_or_else(|| NumberFormat::detect(texts).format))
    else {
        return Vec::new();
    };
    let mut sentences = Vec::new();
    for Passage { text, boxes, tables_before } in passages {
        for span in spans(&text) {
            let mut numbers = mentions::find(&text[span.clone()], format);
            for number in &mut numbers {
                let from =
                    boxes.partition_point(|(word, _)| word.end <= span.start + number.span.start);
                let within = boxes[from..]
                    .iter()
                    .take_while(|(word, _)| word.start < span.start + number.span.end);
                number.region = within.map(|&(_, region)| region).reduce(around);
            }
            let first = numbers.iter().find_map(|number| number.region);
            let tables_before = first.map_or(tables_before, |region| tables_above(tables, region));
            if !numbers.is_empty() {
                let (text, page) = (text[span].to_owned(), first.map(|region| region.page));
                sentences.push(Sentence { text, page, tables_before, numbers });
            }
        }
    }
    sentences
}

/// The box around both, unless the second is on the next line.
fn around(a: Region, b: Region) -> Region {
    let is_level = a.bottom < b.top && b.bottom < a.top && a.quarter_turns == 0 && a.left < b.left;
    if is_level { Region { right: b.right, ..a } } else { a }
}

fn tables_above(tables: &[Table], region: Region) -> usize {
    let earlier = tables.partition_point(|table| table.page < Some(region.page));
    let is_above = |table: &&Table| {
        let start = table.rows().flatten().find_map(|cell| cell.place.region);
        table.page == Some(region.page) && start.is_some_and(|start| start.top > region.top)
    };
    earlier + tables[earlier..].iter().take_while(is_above).count()
}

/// The bytes of each sentence. A stop ends one if a capital follows and no short word, such as
/// "Mio." or "U.S.", comes before.
fn spans(text: &str) -> Vec<Range<usize>> {
    let (mut spans, mut start) = (Vec::new(), 0);
    for (at, c) in text.char_indices() {
        let end = at + c.len_utf8();
        let is_stop = match c {
            '。' | '；' => true,
            ' ' => end - start > MAX_SENTENCE,
            '.' | '!' | '?' => {
                let word = text[start..at].rsplit([' ', '.']).next().unwrap_or("");
                let is_short = word.starts_with(char::is_uppercase) && word.chars().count() < 4;
                let mut next = text[end..].chars();
                !is_short && next.next() == Some(' ') && next.next().is_some_and(char::is_uppercase)
            }
            _ => false,
        };
        if is_stop {
            spans.push(start..end);
            start = end;
        }
    }
    spans.push(start..text.len());
    let trimmed = |span: Range<usize>| {
        let own = &text[span.clone()];
        let start = span.start + own.len() - own.trim_start().len();
        start..start + own.trim().len()
    };
    spans.into_iter().map(trimmed).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_in_a_number_or_after_a_short_name_ends_no_sentence() {
        let text = "U.S. Sales were 4.2 Mio. Euro in 2025. Costs fell. 増加した。減少";
        let sentences: Vec<&str> = spans(text).into_iter().map(|span| &text[span]).collect();
        assert_eq!(
            sentences,
            ["U.S. Sales were 4.2 Mio. Euro in 2025.", "Costs fell. 増加した。", "減少"]
        );
    }
}
