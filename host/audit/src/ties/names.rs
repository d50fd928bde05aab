//! How alike two labels are, in any language: by the words that they share, rare ones counting most.

use std::collections::HashMap;

use crate::layout::{Cue, Words};
use crate::weights::ties::{LABEL, LEAST_LIKENESS};

/// Words are compared by this many letters, so that most endings drop out.
const STEM: usize = 6;
const MAX_WORDS: usize = 24;

/// The words of a label, as numbers in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Name(Vec<u32>);

impl Name {
    pub fn new(words: impl Iterator<Item = u32>) -> Self {
        let mut words: Vec<u32> = words.collect();
        words.sort_unstable();
        words.dedup();
        Self(words)
    }

    pub fn words(&self) -> &[u32] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The words of a document's labels, and how many labels have each.
#[derive(Default)]
pub(super) struct Names {
    numbers: HashMap<String, u32>,
    counts: Vec<u32>,
    labels: u32,
}

impl Names {
    pub fn add(&mut self, label: &str) -> Name {
        let mut number = |word: String| {
            let next = self.numbers.len() as u32;
            *self.numbers.entry(word).or_insert(next)
        };
        // "Total inventories" in a note are the statement's "Inventories".
        let has_total = Words::new(label).has(Cue::Total);
        let is_total = |stem: &String| has_total && Words::new(stem).has(Cue::BareTotal);
        let name = Name::new(
            stems(label)
                .into_iter()
                .filter(|stem| !is_total(stem))
                .take(MAX_WORDS)
                .map(&mut number),
        );
        self.counts.resize(self.numbers.len(), 0);
        name.0.iter().for_each(|&word| self.counts[word as usize] += 1);
        self.labels += 1;
        name
    }

    /// The number of a stem that some label has.
    pub fn number(&self, stem: &str) -> Option<u32> {
        self.numbers.get(stem).copied()
    }

    pub fn weight(&self, word: u32) -> f64 {
        (f64::from(self.labels + 8) / f64::from(self.counts[word as usize])).log2()
    }

    fn shared(&self, a: &Name, b: &Name) -> f64 {
        a.0.iter().filter(|word| b.0.binary_search(word).is_ok()).map(|&w| self.weight(w)).sum()
    }

    /// From 0 to 1: the share of both labels' weight that they have in common.
    pub fn likeness(&self, a: &Name, b: &Name) -> f64 {
        let shared = self.shared(a, b);
        let all = || a.0.iter().chain(&b.0).map(|&word| self.weight(word)).sum::<f64>();
        if shared > 0.0 { 2.0 * shared / all() } else { 0.0 }
    }

    /// Bits against two unrelated lines having such labels.
    pub fn bits(&self, a: &Name, b: &Name) -> f64 {
        let likeness = self.likeness(a, b);
        if likeness < LEAST_LIKENESS { 0.0 } else { self.shared(a, b).min(LABEL) * likeness }
    }
}

/// Scripts without spaces are cut into pairs of characters.
pub(super) fn stems(label: &str) -> Vec<String> {
    let is_letter = |c: char| c.is_alphabetic() && !('\u{1d2c}'..='\u{1dbf}').contains(&c);
    let mut stems = Vec::new();
    for word in label.split(|c: char| !is_letter(c)) {
        let letters: Vec<char> = word.chars().take(40).flat_map(char::to_lowercase).collect();
        match letters[..] {
            [first, _, ..] if first >= '\u{0e00}' && !('\u{1e00}'..'\u{2000}').contains(&first) => {
                stems.extend(letters.windows(2).map(String::from_iter));
            }
            [ref stem @ .., 's'] if stem.len() > 2 => stems.push(stem.iter().take(STEM).collect()),
            [_, _, ..] => stems.push(letters.iter().take(STEM).collect()),
            _ => {}
        }
    }
    stems
}

/// The latest year that a text names.
pub(super) fn year_in(text: &str) -> Option<u16> {
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() == 4);
    numbers
        .filter_map(|digits| digits.parse().ok())
        .filter(|year| (1950..2100).contains(year))
        .max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rare_words_count_for_more_than_common_ones() {
        let mut names = Names::default();
        let labels =
            ["Other inventories", "Total inventory", "Other debts", "Other", "存货合计", "存货"];
        let [stock, one, debts, other, han, short] = labels.map(|label| names.add(label));
        assert!(names.likeness(&stock, &one) > names.likeness(&stock, &other));
        assert!(names.likeness(&stock, &other) > names.likeness(&stock, &debts));
        assert_eq!(names.likeness(&one, &debts), 0.0);
        assert!(names.likeness(&han, &short) > LEAST_LIKENESS);
    }

    #[test]
    fn a_year_has_four_digits() {
        let years = ["31.12.2024", "2023/2024", "Note 12024", "8,000"].map(year_in);
        assert_eq!(years, [Some(2024), Some(2024), None, None]);
    }
}
