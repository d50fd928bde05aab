//! A draft as lines of words and numbers. A line is a row of a table, or a sentence.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use hopsum_tables::{Amount, Content, Document, FigureKind, Mention, Sentence, Table};

use super::DraftFigure;
use super::matching::Features;
use crate::layout::Grid;
use crate::naming::{heading_rows, headings, row_label};
use crate::{Position, Spot};

/// Words are compared by this many letters, so that most endings drop out.
const STEM: usize = 7;
/// A figure of this many digits tells its line from others as much as this many words do.
const TELLING_DIGITS: u32 = 3;
/// Words that stand on this many pages, with only short plain numbers, are a header or a footer.
const RUNNING_PAGES: usize = 4;

pub(super) struct Draft {
    /// The tables' numbers in reading order, and then the sentences'.
    pub numbers: Vec<Number>,
    pub lines: Vec<Line>,
    pub sheets: Vec<Sheet>,
    /// The lines that are sentences.
    pub sentences: Range<usize>,
}

pub(super) struct Number {
    pub figure: DraftFigure,
    /// The power of ten of its word of scale.
    pub power: i32,
    pub is_percent: bool,
    /// Dashes, years and note numbers help to pair lines, but their coming and going is no news.
    pub is_figure: bool,
    pub line: usize,
    /// Its column, or in a sentence the number of words before it.
    pub slot: usize,
}

pub(super) struct Line {
    pub words: Vec<u64>,
    pub numbers: Range<usize>,
    /// The index of its table, or `None` for a sentence.
    pub sheet: Option<usize>,
}

pub(super) struct Sheet {
    pub title: Vec<u64>,
    pub lines: Range<usize>,
    pub headings: Vec<Heading>,
}

pub(super) struct Heading {
    pub words: Vec<u64>,
    pub year: Option<u16>,
}

impl Number {
    /// Its digits without the zeros that end them, and the power of ten of the last.
    pub fn worth(&self) -> (i128, i64) {
        let (mut units, mut exponent) = (self.figure.value.units(), self.exponent());
        while units != 0 && units % 10 == 0 {
            (units, exponent) = (units / 10, exponent + 1);
        }
        (units, if units == 0 { 0 } else { exponent })
    }

    /// The power of ten of its last printed digit.
    pub fn exponent(&self) -> i64 {
        i64::from(self.power) - i64::from(self.figure.value.scale())
    }

    /// Its significant digits.
    pub fn digits(&self) -> u32 {
        self.worth().0.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1)
    }

    pub fn is_telling(&self) -> bool {
        self.is_figure && self.digits() >= TELLING_DIGITS
    }
}

impl Draft {
    pub fn new(document: &Document) -> Self {
        let (numbers, lines, sheets) = (Vec::new(), Vec::new(), Vec::new());
        let mut draft = Self { numbers, lines, sheets, sentences: 0..0 };
        document.tables.iter().for_each(|table| draft.add_table(table));
        let (first, running) = (draft.lines.len(), running_lines(&document.sentences));
        for (index, sentence) in document.sentences.iter().enumerate() {
            draft.add_sentence(index, sentence, &running);
        }
        draft.sentences = first..draft.lines.len();
        draft
    }

    fn add_table(&mut self, table: &Table) {
        let (grid, top) = (Grid::new(table), heading_rows(table));
        let (index, first_line) = (self.sheets.len(), self.lines.len());
        for (row, cells) in table.rows().enumerate() {
            let (first, mut label) = (self.numbers.len(), None);
            for (column, cell) in cells.iter().enumerate() {
                let (value, is_percent) = match cell.content {
                    Content::Figure(it) => (it.amount, it.kind == FigureKind::Percent),
                    Content::Nil => (Amount::ZERO, false),
                    _ => continue,
                };
                let cell = Position { row, column };
                let is_figure = grid.get(row, column).is_some_and(|figure| !figure.dash);
                if label.is_none() && grid.get(row, column).is_some() {
                    label = Some(row_label(table, cell).unwrap_or_default());
                }
                let figure = DraftFigure { spot: Spot::Cell { table: index, cell }, value };
                let line = self.lines.len();
                self.numbers.push(Number {
                    figure,
                    power: 0,
                    is_percent,
                    is_figure,
                    line,
                    slot: column,
                });
            }
            if self.numbers.len() > first {
                let words = words(label.as_deref().unwrap_or(&cells[0].text));
                self.lines.push(Line {
                    words,
                    numbers: first..self.numbers.len(),
                    sheet: Some(index),
                });
            }
        }
        let heading = |column| {
            let text = headings(table, top, column).unwrap_or_default();
            let years = text.split(|c: char| !c.is_ascii_digit()).filter_map(as_year);
            Heading { year: years.max(), words: words(&text) }
        };
        self.sheets.push(Sheet {
            title: words(table.title.as_deref().unwrap_or_default()),
            lines: first_line..self.lines.len(),
            headings: (0..table.width()).map(heading).collect(),
        });
    }

    fn add_sentence(&mut self, index: usize, sentence: &Sentence, running: &HashSet<u64>) {
        let (words, slots) = skeleton(sentence);
        let (first, is_running) = (self.numbers.len(), running.contains(&key(&words)));
        for (number, (mention, slot)) in sentence.numbers.iter().zip(slots).enumerate() {
            let is_year = sentence.text.get(mention.span.clone()).and_then(as_year).is_some();
            self.numbers.push(Number {
                figure: DraftFigure {
                    spot: Spot::Prose { sentence: index, number },
                    value: mention.amount,
                },
                power: mention.power,
                is_percent: mention.kind == FigureKind::Percent,
                is_figure: !(is_year || is_running && may_be_page_number(mention)),
                line: self.lines.len(),
                slot,
            });
        }
        self.lines.push(Line { words, numbers: first..self.numbers.len(), sheet: None });
    }

    pub fn numbers_of(&self, line: usize) -> &[Number] {
        &self.numbers[self.lines[line].numbers.clone()]
    }

    /// The same for lines with the same words.
    pub fn label(&self, line: usize) -> u64 {
        key(&self.lines[line].words)
    }

    /// The same for lines with the same figures in the same order.
    pub fn values(&self, line: usize) -> u64 {
        let figures = self.numbers_of(line).iter().filter(|number| number.is_figure);
        key(figures.map(Number::worth).collect::<Vec<_>>())
    }

    pub fn features(&self, line: usize) -> Features {
        let weight = |number: &Number| if number.is_telling() { TELLING_DIGITS } else { 1 };
        let figures = self.numbers_of(line).iter().filter(|number| number.is_figure);
        let words = self.lines[line].words.iter().map(|&word| (word, 1));
        words.chain(figures.map(|number| (key(number.worth()), weight(number)))).collect()
    }

    /// The heading over a number of a table.
    pub fn heading(&self, number: &Number) -> Option<&Heading> {
        Some(&self.sheets[self.lines[number.line].sheet?].headings[number.slot])
    }
}

/// The same in every run.
pub(super) fn key(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// In scripts without spaces, each character is a word.
fn words(text: &str) -> Vec<u64> {
    let is_unspaced = |c: char| matches!(c, '\u{0e00}'..='\u{0eff}' | '\u{3040}'..='\u{9fff}');
    let mut words = Vec::new();
    for word in text.to_lowercase().split(|c: char| !c.is_alphanumeric()) {
        if word.contains(is_unspaced) {
            words.extend(word.chars().map(key));
        } else if word.contains(char::is_numeric) {
            words.push(key(word));
        } else if !word.is_empty() {
            words.push(key(word.chars().take(STEM).collect::<String>()));
        }
    }
    words
}

/// A sentence's words without its numbers, and how many of them stand before each number.
fn skeleton(sentence: &Sentence) -> (Vec<u64>, Vec<usize>) {
    let (mut all, mut slots, mut from) = (Vec::new(), Vec::new(), 0);
    for mention in &sentence.numbers {
        all.extend(words(sentence.text.get(from..mention.span.start).unwrap_or_default()));
        slots.push(all.len());
        from = mention.span.end;
    }
    all.extend(words(sentence.text.get(from..).unwrap_or_default()));
    (all, slots)
}

fn as_year(text: &str) -> Option<u16> {
    text.parse().ok().filter(|year| (1900..2100).contains(year))
}

fn may_be_page_number(mention: &Mention) -> bool {
    let amount = mention.amount;
    mention.kind == FigureKind::Plain && amount.scale() == 0 && (0..1000).contains(&amount.units())
}

/// The labels of the headers and footers, whose numbers change when pages move.
fn running_lines(sentences: &[Sentence]) -> HashSet<u64> {
    let mut pages: HashMap<u64, HashSet<u32>> = HashMap::new();
    for (sentence, page) in sentences.iter().filter_map(|it| Some((it, it.page?))) {
        if !sentence.text.ends_with(['.', '。']) {
            pages.entry(key(skeleton(sentence).0)).or_default().insert(page);
        }
    }
    pages.into_iter().filter(|it| it.1.len() >= RUNNING_PAGES).map(|it| it.0).collect()
}
