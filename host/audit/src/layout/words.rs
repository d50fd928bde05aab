//! What the words of a label hint at. A hint moves the odds, and none is ever required.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::vocabulary::{Cue, Entry, VOCABULARY, spelled};

/// In a label of more words than this, "total" or "as of" is said in passing, unless it is first.
const LONG_LABEL: usize = 10;

/// The cues among a label's words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Words {
    /// The same for labels that differ only in digits and marks, and 0 without letters.
    pub key: u64,
    cues: u32,
}

impl Words {
    pub fn new(label: &str) -> Self {
        if !label.chars().any(char::is_alphabetic) {
            return Self::default();
        }
        let text = spelled(label);
        let is_sentence = text.split(' ').count() > LONG_LABEL + 2;
        let (mut found, mut denied) = (0, 0);
        for hit in VOCABULARY.patterns.find_overlapping_iter(&text) {
            let Entry { cue, denies } = VOCABULARY.entries[hit.pattern()];
            let (is_first, is_last) = (hit.start() <= 2, hit.end() + 2 >= text.len());
            match cue {
                _ if denies => denied |= bit(cue),
                Cue::Rate | Cue::Percent if found & bit(Cue::Except) != 0 => {}
                Cue::Balance if is_sentence && !is_first => {}
                Cue::Total if is_sentence && !is_first && !is_last => {}
                Cue::Total if is_first && is_last => found |= bit(cue) | bit(Cue::BareTotal),
                _ => found |= bit(cue),
            }
        }
        if found & bit(Cue::Change) != 0 {
            denied |= bit(Cue::Balance);
        }
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        Self { key: hasher.finish(), cues: found & !denied }
    }

    /// The cues of both, without a key.
    pub fn and(self, other: Self) -> Self {
        Self { key: 0, cues: self.cues | other.cues }
    }

    pub fn has(self, cue: Cue) -> bool {
        self.cues & bit(cue) != 0
    }
}

fn bit(cue: Cue) -> u32 {
    1 << cue as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cues_are_found_in_their_places() {
        let in_passing =
            "Shares that make a total of one tenth of those held as of the record date";
        for (label, cue, expected) in [
            ("TOTAL (1)", Cue::BareTotal, true),
            ("Total assets", Cue::BareTotal, false),
            ("Bilanzsumme", Cue::Total, true),
            ("流動資産合計", Cue::Total, true),
            ("Summer sales", Cue::Total, false),
            ("% of total", Cue::Total, false),
            (in_passing, Cue::Total, false),
            (in_passing, Cue::Balance, false),
            ("Loans, of which overdue", Cue::Memo, false),
            ("In millions, except per share", Cue::Rate, false),
            ("Earnings per share", Cue::Rate, true),
            ("减：库存股", Cue::Less, true),
            ("股东减资", Cue::Less, false),
        ] {
            assert_eq!(Words::new(label).has(cue), expected, "{label}: {cue:?}");
        }
    }
}
