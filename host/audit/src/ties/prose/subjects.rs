//! Finds the rows that a sentence's words name.

use std::collections::HashMap;

use hopsum_tables::Sentence;

use crate::ties::catalog::Catalog;
use crate::ties::names::{Name, stems};
use crate::weights::prose::{COMMON_WORD, RARE_WORD};
use crate::weights::ties::LABEL;

/// A word that is in more rows than this leads to none of them.
const MAX_ROWS: usize = 60;
/// So many telling words on either side of a list are nearest to it.
const NEAREST: usize = 4;
const FEW_SENTENCES: f64 = 100.0;

/// A word, by its number among the labels' words if any label has it, and the bits that it carries.
type Word = (Option<u32>, f64);

/// The words that a list of amounts is about.
pub(super) struct Subject {
    /// Those before and after it that some label has.
    name: Name,
    /// The words before it and those after it, nearest first.
    nearest: [Vec<Word>; 2],
}

/// How well a subject names a row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Naming {
    /// Against the shared words being chance.
    pub bits: f64,
    /// The share of the label that the subject has.
    pub of_label: f64,
    /// The share of the words nearest to the amounts that the row or its headings have.
    pub of_subject: f64,
    /// The bits of the other words between the label and the amounts, as in "sales *fell by*".
    pub between: f64,
    /// The bits of the word on the label's far side, which may narrow it: "*overseas* sales".
    pub qualifier: f64,
    /// The bits of the other words on the amounts' far side, which may too: "*from one investment*".
    pub trailing: f64,
}

pub(super) struct Subjects<'c, 'a> {
    catalog: &'c Catalog<'a>,
    /// The document's rows that have each word.
    rows: HashMap<u32, Vec<usize>>,
    /// The bits of each word of the prose: the fewer sentences have it, the more.
    in_prose: HashMap<String, f64>,
    /// The same for the labels' words, by their numbers.
    in_labels: HashMap<u32, f64>,
}

impl<'c, 'a> Subjects<'c, 'a> {
    pub fn new(catalog: &'c Catalog<'a>, sentences: &[Sentence]) -> Self {
        let mut rows: HashMap<u32, Vec<usize>> = HashMap::new();
        for (at, line) in catalog.lines.iter().enumerate() {
            let is_own_row = |&first: &usize| {
                catalog.printings[first].lines[0] == at && !catalog.is_prior(first)
            };
            if line.members.first().is_some_and(is_own_row) {
                let words = line.name.words().iter().chain(line.topic.words());
                words.for_each(|&word| rows.entry(word).or_default().push(at));
            }
        }
        let mut in_prose: HashMap<String, f64> = HashMap::new();
        for sentence in sentences {
            let mut words = stems(&sentence.text);
            words.sort_unstable();
            words.dedup();
            words.into_iter().for_each(|word| *in_prose.entry(word).or_default() += 1.0);
        }
        // A short text cannot show which words are common, but short ones mostly are.
        let all = (sentences.len() as f64).max(FEW_SENTENCES);
        for (word, count) in &mut in_prose {
            let is_short = word.is_ascii() && word.len() <= if all > FEW_SENTENCES { 3 } else { 4 };
            *count = ((all / *count).log2() - COMMON_WORD)
                .clamp(0.0, if is_short { 1.0 } else { RARE_WORD });
        }
        let known =
            in_prose.iter().filter_map(|(word, &bits)| Some((catalog.names.number(word)?, bits)));
        Self { catalog, rows, in_labels: known.collect(), in_prose }
    }

    pub fn subject(&self, before: &str, after: &str) -> Subject {
        let word = |stem: &String| {
            (self.catalog.names.number(stem), self.in_prose.get(stem).copied().unwrap_or(0.0))
        };
        let [before, after] =
            [before, after].map(|text| stems(text).iter().map(word).collect::<Vec<Word>>());
        let name = Name::new(before.iter().chain(&after).filter_map(|word| word.0));
        Subject { name, nearest: [before.into_iter().rev().collect(), after] }
    }

    /// The rows that share an uncommon word with a subject.
    pub fn rows(&self, subject: &Subject) -> impl Iterator<Item = usize> {
        let rows = subject
            .name
            .words()
            .iter()
            .filter(|&&word| self.bits(word) > 1.0)
            .filter_map(|word| self.rows.get(word));
        rows.filter(|rows| rows.len() <= MAX_ROWS).flatten().copied()
    }

    fn bits(&self, word: u32) -> f64 {
        self.in_labels.get(&word).copied().unwrap_or(RARE_WORD).min(self.catalog.names.weight(word))
    }

    pub fn naming(&self, subject: &Subject, row: usize) -> Naming {
        let line = &self.catalog.lines[row];
        let has = |name: &Name, word: u32| name.words().binary_search(&word).is_ok();
        let by = |name: &Name| {
            let words = || name.words().iter().copied();
            let shared: f64 =
                words().filter(|&word| has(&subject.name, word)).map(|w| self.bits(w)).sum();
            (
                shared,
                if shared > 0.0 {
                    shared / words().map(|word| self.bits(word)).sum::<f64>()
                } else {
                    0.0
                },
            )
        };
        let [label, topic] = [&line.name, &line.topic].map(by);
        // A title says more than what its table is about, so it is never quoted whole.
        let topic = (topic.0, topic.1.max(topic.0 / LABEL).min(1.0));
        let (shared, of_label) = if topic.0 * topic.1 > label.0 * label.1 { topic } else { label };
        let is_known = |word: &Word| {
            word.0.is_some_and(|word| {
                [&line.name, &line.topic, &line.heading].iter().any(|name| has(name, word))
            })
        };
        let side = |words: &[Word], opposite: &[Word]| {
            let telling = || words.iter().filter(|word| word.1 > 1.0).take(NEAREST);
            let known: f64 = telling().filter(|word| is_known(word)).map(|word| word.1).sum();
            let start =
                words.iter().position(|word| word.1 > 1.0 && is_known(word)).unwrap_or(words.len());
            let beyond = words[start..].iter().find(|word| !is_known(word));
            Naming {
                bits: shared.min(1.5 * LABEL) * of_label.sqrt(),
                of_label,
                of_subject: if known > 0.0 {
                    known / telling().map(|word| word.1).sum::<f64>()
                } else {
                    0.0
                },
                between: words[..start].iter().map(|word| word.1).filter(|&bits| bits > 1.0).sum(),
                trailing: opposite
                    .iter()
                    .take(2 * NEAREST)
                    .filter(|word| word.1 > 2.0 && !is_known(word))
                    .map(|word| word.1)
                    .sum(),
                qualifier: beyond.map_or(0.0, |word| word.1),
            }
        };
        let [before, after] = &subject.nearest;
        let (before, after) = (side(before, after), side(after, before));
        if after.of_subject > before.of_subject { after } else { before }
    }
}
