//! Joins the words of a line into phrases, each of which may become a cell.

use super::raised;
use super::rules::Rules;
use super::words::{Word, follows_typed_space, gap, touches};
use crate::grid;
use crate::number::{self, marks};

/// Words further apart than this, in units of the type size, are in different cells.
const CELL_GAP: f32 = 0.75;
/// The same after a typed space, which justified text stretches.
const STRETCHED_SPACE: f32 = 1.3;
/// The widest gap between groups of digits, unless a space was typed there.
const GROUP_GAP: f32 = 0.42;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number or a nil dash.
    Figure,
    /// A number that may well be a heading.
    Year,
    /// A currency sign, a bracket, a footnote mark or a typed rule.
    Mark,
    /// A number that is no figure: that of a page, or of an item in a list.
    Note,
    /// Part of the line at the top of a page that names the report or the chapter.
    RunningHead,
    Text,
}

#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub(super) text: String,
    pub(super) kind: Kind,
    pub(super) left: f32,
    pub(super) right: f32,
    pub(super) top: f32,
    pub(super) bottom: f32,
    pub(super) baseline: f32,
    pub(super) size: f32,
    pub(super) bold: bool,
    pub(super) words: usize,
    /// The width of the first word.
    pub(super) lead: f32,
    /// The left and right edges of its cell, in a row that is ruled on all sides.
    pub(super) walls: Option<(f32, f32)>,
    /// The ways to part figures from the ends of a text, likeliest first. They are cells of their
    /// own if they stand in columns.
    pub(super) partings: Vec<Parting>,
}

#[derive(Clone, Debug)]
pub(super) struct Parting {
    pub(super) parts: Vec<Phrase>,
    /// A space was typed between the text and the figures.
    pub(super) typed_space: bool,
}

impl Phrase {
    fn new(words: &[Word]) -> Self {
        let (first, last) = (&words[0], &words[words.len() - 1]);
        let main = words.iter().fold(first, |a, b| if b.size > 1.05 * a.size { b } else { a });
        let text = joined(words);
        Self {
            kind: kind(&text),
            text,
            left: first.left,
            right: last.right,
            top: main.baseline - 0.8 * main.size,
            bottom: main.baseline + 0.2 * main.size,
            baseline: main.baseline,
            size: main.size,
            bold: main.bold,
            words: words.len(),
            lead: first.right - first.left,
            walls: None,
            partings: Vec::new(),
        }
    }

    pub(super) fn is_figure(&self) -> bool {
        self.kind == Kind::Figure
    }

    pub(super) fn has_letters(&self) -> bool {
        self.kind == Kind::Text && self.text.contains(char::is_alphabetic)
    }

    pub(super) fn has_digits(&self) -> bool {
        self.text.contains(|c: char| c.is_ascii_digit())
    }

    /// Whether its ruled cell has no room for another digit, given the usual padding.
    pub(super) fn fills_cell(&self) -> bool {
        self.walls.is_some_and(|(left, right)| right - left - self.width() < 2.0 * self.size)
    }

    /// The height of the middle of its small letters.
    pub(super) fn middle(&self) -> f32 {
        self.baseline - 0.3 * self.size
    }

    pub(super) fn width(&self) -> f32 {
        self.right - self.left
    }

    pub(super) fn overlaps(&self, left: f32, right: f32) -> bool {
        self.left < right && left < self.right
    }
}

/// Adds the next line of a text. No gap follows a hyphen, or parts Chinese or Japanese characters.
pub(super) fn continue_text(text: &mut String, gap: char, more: &str) {
    let is_unspaced = |c: char| matches!(c, '\u{3000}'..='\u{9fff}' | '\u{ff00}'..='\u{ffef}');
    if !(text.ends_with('-') || (text.ends_with(is_unspaced) && more.starts_with(is_unspaced))) {
        text.push(gap);
    }
    text.push_str(more);
}

fn joined(words: &[Word]) -> String {
    let mut text = String::with_capacity(words.iter().map(|word| word.text.len() + 1).sum());
    for (index, word) in words.iter().enumerate() {
        if index > 0 && !touches(&words[index - 1], word) {
            text.push(' ');
        }
        text.push_str(&word.text);
    }
    text
}

fn kind(text: &str) -> Kind {
    if text.len() > 40 && !grid::is_typed_rule(text) {
        Kind::Text
    } else if grid::is_typed_rule(text) {
        Kind::Mark
    } else if number::is_numeric(text) {
        if number::is_year(text) { Kind::Year } else { Kind::Figure }
    } else if text.contains(|c: char| c.is_ascii_digit()) {
        // Either bracket may hang in a cell of its own. "1)" numbers an item, though.
        let unclosed = text.contains('(') && number::is_numeric(&format!("{text})"));
        let unopened = text.len() > 3 && is_unopened(text);
        if unclosed || unopened { Kind::Figure } else { Kind::Text }
    } else if text.bytes().filter(u8::is_ascii_alphabetic).count() > 3 {
        // "Percent" could follow a figure, but alone it is a heading.
        Kind::Text
    } else if marks::is_prefix(text) || marks::is_suffix(text) {
        Kind::Mark
    } else {
        Kind::Text
    }
}

fn is_unopened(text: &str) -> bool {
    text.contains(')') && !text.contains('(') && number::is_numeric(&format!("({text}"))
}

fn is_opening(word: &Word) -> bool {
    word.text.starts_with('(') && marks::is_prefix(&word.text)
}

/// Parts the bracket that ends one figure from the one that starts the next: `120)(`, `(120)(4,500)`.
fn part_brackets(words: Vec<Word>) -> Vec<Word> {
    let mut parted = Vec::with_capacity(words.len());
    for mut word in words {
        while let Some(at) = word.text.find(")(").filter(|_| word.text.len() < 200)
            && is_figure_piece(&word)
            && !word.text[at + 1..].split_inclusive(')').all(marks::is_footnotes)
        {
            let text = word.text.split_off(at + 1);
            let width = |text: &str| -> f32 {
                text.chars().map(|c| if "(),.".contains(c) { 0.55 } else { 1.0 }).sum()
            };
            let share = width(&word.text) / (width(&word.text) + width(&text));
            let left = word.left + share * (word.right - word.left);
            let next = Word { text, left, spaced_from: None, ..word };
            parted.push(Word { right: left, ..std::mem::replace(&mut word, next) });
        }
        parted.push(word);
    }
    parted
}

fn is_near(before: &Word, word: &Word) -> bool {
    gap(before, word) < GROUP_GAP || follows_typed_space(before, word)
}

fn is_hyphen(word: &Word) -> bool {
    matches!(&*word.text, "-" | "–" | "—")
}

/// The phrases of one line, whose words are sorted from left to right.
pub(super) fn phrases(mut words: Vec<Word>, rules: &Rules) -> Vec<Phrase> {
    words.dedup_by(|again, first| {
        again.text == first.text && (again.left - first.left).abs() < 0.15 * first.size
    });
    let words = part_brackets(raised::with_superscripts(words));
    let same_phrase = |before: &Word, word: &Word| {
        let wordy = |word: &Word| word.text.contains(char::is_alphabetic);
        let stretched = follows_typed_space(before, word) && (wordy(before) || wordy(word));
        let starts_cell = is_opening(word) && before.text.ends_with(')');
        let brackets_meet = before.text.ends_with(')')
            && word.text.starts_with('(')
            && touches(before, word)
            && !marks::is_footnotes(&word.text)
            && !wordy(before)
            && !wordy(word);
        (-0.5..if stretched { STRETCHED_SPACE } else { CELL_GAP }).contains(&gap(before, word))
            && !(starts_cell || brackets_meet)
            && !rules.divides(before.right - 0.5, word.left + 0.5, word.baseline - 0.3 * word.size)
    };
    let mut phrases = Vec::new();
    words.chunk_by(same_phrase).for_each(|run| split_figures(run, &mut phrases));
    for at in 1..phrases.len() {
        let opened = phrases[at - 1].kind == Kind::Mark && phrases[at - 1].text.starts_with('(');
        if opened && is_unopened(&phrases[at].text) {
            phrases[at].kind = Kind::Figure;
        }
    }
    phrases
}

/// Whether the word can be part of a figure.
fn is_figure_piece(word: &Word) -> bool {
    !word.text.contains(|c: char| c.is_alphabetic() && !marks::RAISED.contains(c))
}

/// Adds a run of words as one phrase, unless it is several figures in tight columns.
fn split_figures(run: &[Word], phrases: &mut Vec<Phrase>) {
    const MAX_PIECES: usize = 200;
    let label = run.iter().rposition(|word| !is_figure_piece(word)).map_or(0, |last| last + 1);
    let mut starts = vec![label];
    for at in (label + 1..run.len()).take(MAX_PIECES) {
        if starts_figure(&run[starts[starts.len() - 1]..at], &run[at]) {
            starts.push(at);
        }
    }
    starts.push(run.len());
    let pieces = || starts.windows(2).map(|ends| Phrase::new(&run[ends[0]..ends[1]]));
    // "3 - 40" is a range, and "- 12 -" the number of a page.
    let is_dashed = matches!(run, [a, b, c] if (is_hyphen(b) || (is_hyphen(a) && is_hyphen(c))) && is_near(a, b) && is_near(b, c));
    if label == 0 && !is_dashed && pieces().all(|piece| piece.kind != Kind::Text) {
        return phrases.extend(pieces());
    }
    if let [text @ .., bracket] = run
        && !text.is_empty()
        && label == text.len()
        && is_opening(bracket)
    {
        return phrases.extend([Phrase::new(text), Phrase::new(std::slice::from_ref(bracket))]);
    }
    let mut whole = Phrase::new(run);
    if 0 < label && label < run.len() && whole.kind == Kind::Text {
        let pieces: Vec<Phrase> = pieces().collect();
        // The first numbers may be part of the label: "Notes due 2031".
        for (skipped, &at) in starts[..pieces.len()].iter().enumerate().take(3) {
            let figures = &pieces[skipped..];
            if figures.iter().all(|piece| piece.kind != Kind::Text)
                && figures.iter().any(Phrase::is_figure)
                && !touches(&run[at - 1], &run[at])
            {
                let typed_space = follows_typed_space(&run[at - 1], &run[at]);
                let parts = [&[Phrase::new(&run[..at])], figures].concat();
                whole.partings.push(Parting { parts, typed_space });
            }
        }
    }
    // A column of remarks may follow close on a column of figures.
    if let [first, second, ..] = run
        && label > 1
        && !phrases.is_empty()
        && kind(&first.text) == Kind::Figure
        && whole.kind == Kind::Text
        && !touches(first, second)
    {
        let parts = vec![Phrase::new(&run[..1]), Phrase::new(&run[1..])];
        whole.partings.push(Parting { parts, typed_space: follows_typed_space(first, second) });
    }
    phrases.push(whole);
}

/// Whether `word` starts a new cell after the words of a figure.
fn starts_figure(figure: &[Word], word: &Word) -> bool {
    let before = &figure[figure.len() - 1];
    let is_digit = |c: char| c.is_ascii_digit();
    if word.text.starts_with(marks::is_currency_sign) {
        return !matches!(&*before.text, "(" | "-" | "−");
    }
    if touches(before, word) || !word.text.contains(|c| is_digit(c) || marks::is_dash(c)) {
        return is_opening(word) && !before.text.ends_with(marks::is_currency_sign);
    }
    let near = is_near(before, word);
    let is_sign = matches!(&*before.text, "(" | "△" | "▲" | "+");
    let joined = format!("{} {}", joined(figure), word.text);
    let unfinished = joined.contains('(') && number::is_numeric(&format!("{joined})"));
    let is_nil = |word: &Word| word.text.starts_with('—');
    !((near || is_sign)
        && !is_nil(before)
        && !is_nil(word)
        && (unfinished || number::is_numeric(&joined)))
        || before.text.ends_with(marks::is_currency_sign)
}
