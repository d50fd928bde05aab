//! What a sentence states: lists of amounts, each with its years and the words that it is about.

use hopsum_tables::{FigureKind, Mention, Sentence};

/// Amounts with no more letters than this between them are one list: ", and".
const LIST_GAP: usize = 4;
/// A list is about this many words before it, and this many after.
const BEFORE: usize = 14;
const AFTER: usize = 7;

/// One amount of a sentence.
pub(super) struct Stated<'a> {
    /// Its index in the sentence.
    pub number: usize,
    pub mention: &'a Mention,
    pub year: Option<u16>,
}

/// Amounts that say one thing of several periods: "was 5.2, 4.9 and 4.1 million".
pub(super) struct Statement<'a> {
    pub amounts: Vec<Stated<'a>>,
    /// The words before it, back to the last list but one that has words of its own.
    pub before: String,
    pub after: String,
}

fn year(sentence: &Sentence, mention: &Mention) -> Option<u16> {
    let text = &sentence.text[mention.span.clone()];
    text.parse()
        .ok()
        .filter(|year| mention.kind == FigureKind::Plain && (1950..2100).contains(year))
}

/// Bare short numbers are days, notes and counts.
fn is_amount(sentence: &Sentence, mention: &Mention) -> bool {
    let units = mention.amount.units().unsigned_abs();
    let is_grouped = || sentence.text[mention.span.clone()].contains(|c: char| !c.is_ascii_digit());
    if mention.kind == FigureKind::Plain { units >= 1000 && is_grouped() } else { units > 0 }
}

pub(super) fn of(sentence: &Sentence) -> Vec<Statement<'_>> {
    let text = &sentence.text;
    let numbers = || sentence.numbers.iter().enumerate();
    let years: Vec<(usize, u16)> =
        numbers().filter_map(|(at, m)| Some((at, year(sentence, m)?))).collect();
    let amounts: Vec<(usize, &Mention)> =
        numbers().filter(|(_, m)| is_amount(sentence, m)).collect();
    let letters = |from: usize, to: usize| {
        text.get(from..to).map_or(0, |gap| gap.chars().filter(|c| c.is_alphabetic()).count())
    };
    let is_listed = |a: &(usize, &Mention), b: &(usize, &Mention)| {
        (a.1.kind == FigureKind::Percent) == (b.1.kind == FigureKind::Percent)
            && a.0 + 1 == b.0
            && letters(a.1.span.end, b.1.span.start) <= LIST_GAP
    };
    let lists: Vec<&[(usize, &Mention)]> = amounts.chunk_by(is_listed).collect();
    let mut statements: Vec<Statement<'_>> = Vec::new();
    for (nth, list) in lists.iter().enumerate() {
        let (first, last) = (list[0], list[list.len() - 1]);
        let from = nth
            .checked_sub(1)
            .and_then(|nth| lists[nth].last())
            .map_or(0, |before| before.1.span.end);
        let next = lists.get(nth + 1).map(|next| next[0]);
        let own = text.get(from..first.1.span.start).unwrap_or("");
        // "rose 12% to 1.2 billion from 1.1 billion" says three things of one subject.
        let words =
            own.split(' ').filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 3);
        let carried =
            statements.last().filter(|_| words.count() < 3).map_or("", |last| &last.before);
        let before = last_words(&format!("{carried} {own}"), BEFORE);
        let after = text
            .get(last.1.span.end..next.map_or(text.len(), |next| next.1.span.start))
            .unwrap_or("");
        let after = after.split(' ').take(AFTER + 1).collect::<Vec<_>>().join(" ");

        let own_years =
            years.iter().filter(|year| year.0 > last.0 && next.is_none_or(|next| year.0 < next.0));
        let earlier = || years.iter().filter(|year| year.0 < first.0);
        let fits = |years: Vec<u16>| Some(years).filter(|years| years.len() == list.len());
        let dated = fits(own_years.map(|year| year.1).collect())
            .or_else(|| fits(earlier().map(|year| year.1).collect()))
            .or_else(|| fits(years.iter().map(|year| year.1).collect()));
        let stated = |(at, &(number, mention))| Stated {
            number,
            mention,
            year: dated.as_ref().map(|years: &Vec<u16>| years[at]),
        };
        statements.push(Statement {
            amounts: list.iter().enumerate().map(stated).collect(),
            before,
            after,
        });
    }
    statements
}

fn last_words(text: &str, count: usize) -> String {
    let start = text.trim_end().rmatch_indices(' ').nth(count - 1).map_or(0, |(at, _)| at);
    // Scripts without spaces have one long word.
    let least = text.char_indices().rev().nth(12 * count).map_or(0, |(at, _)| at);
    text[start.max(least)..].to_owned()
}
