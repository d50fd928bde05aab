//! Reads the lists of cue words in `words/`, whose README gives their format.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

macro_rules! languages {
    ($($code:literal)*) => {
        [$(($code, include_str!(concat!("../../words/", $code, ".txt")))),*]
    };
}

const LANGUAGES: &[(&str, &str)] = &languages!(
    "ar" "cs" "da" "de" "el" "en" "es" "fi" "fr" "hr" "hu" "id" "it" "ja" "ko" "nl" "no" "pl" "pt"
    "ru" "sv" "th" "tr" "zh"
);

/// What a word hints at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    Total,
    BareTotal,
    Result,
    Balance,
    Less,
    Cost,
    Memo,
    Rate,
    Percent,
    Except,
    Change,
    Nil,
    Reference,
    Code,
    Number,
    Debit,
    Credit,
    TrialBalance,
    Assets,
    Funding,
    NetAssets,
    Equity,
    RoundedDown,
    Reaching,
    Indirect,
    Thousands,
    Millions,
}

impl Cue {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "total" => Self::Total,
            "bare total" => Self::BareTotal,
            "result" => Self::Result,
            "balance" => Self::Balance,
            "less" => Self::Less,
            "cost" => Self::Cost,
            "memo" => Self::Memo,
            "rate" => Self::Rate,
            "percent" => Self::Percent,
            "except" => Self::Except,
            "change" => Self::Change,
            "nil" => Self::Nil,
            "reference" => Self::Reference,
            "code" => Self::Code,
            "number" => Self::Number,
            "debit" => Self::Debit,
            "credit" => Self::Credit,
            "trial balance" => Self::TrialBalance,
            "assets" => Self::Assets,
            "funding" => Self::Funding,
            "net assets" => Self::NetAssets,
            "equity" => Self::Equity,
            "rounded down" => Self::RoundedDown,
            "reaching" => Self::Reaching,
            "indirect" => Self::Indirect,
            "thousands" => Self::Thousands,
            "millions" => Self::Millions,
            _ => return None,
        })
    }
}

/// What one entry of a list says about a label that has it.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub cue: Cue,
    /// Whether it takes the cue away.
    pub denies: bool,
}

/// Every entry of every language, to be sought in a [`spelled`] label in one pass.
pub(super) struct Vocabulary {
    pub patterns: AhoCorasick,
    pub entries: Vec<Entry>,
}

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    // A test reads every line of the lists, which are built in.
    let lines = LANGUAGES.iter().flat_map(|(_, list)| list.lines());
    let (patterns, entries): (Vec<_>, Vec<_>) = lines.filter_map(read_line).flatten().unzip();
    let patterns =
        AhoCorasick::builder().kind(Some(AhoCorasickKind::ContiguousNFA)).build(patterns);
    Vocabulary { patterns: patterns.expect("the lists are far below the size limit"), entries }
});

/// A label as `^ its words $`: in lower case, with single spaces for all that is not a letter.
pub(super) fn spelled(label: &str) -> String {
    let mut words = String::from("^ ");
    for c in label.chars().take(200) {
        if c.is_alphabetic() {
            words.extend(c.to_lowercase());
        } else if !words.ends_with(' ') {
            words.push(' ');
        }
    }
    words.push_str(if words.ends_with(' ') { "$" } else { " $" });
    words
}

/// The patterns of a line. `None` if it names no cue, or an entry has no letters.
fn read_line(line: &str) -> Option<Vec<(String, Entry)>> {
    let line = line.split('#').next()?.trim();
    if line.is_empty() {
        return Some(Vec::new());
    }
    let (name, entries) = line.split_once(':')?;
    let denied = name.strip_prefix("not ");
    let entry = Entry { cue: Cue::named(denied.unwrap_or(name))?, denies: denied.is_some() };
    entries.split(',').map(|text| Some((pattern(text.trim())?, entry))).collect()
}

fn pattern(entry: &str) -> Option<String> {
    let whole = spelled(entry);
    let cut = |mark: Option<char>, anchor: char| match mark {
        Some('*') => 2,
        mark => usize::from(mark != Some(anchor)),
    };
    let (start, end) = (cut(entry.chars().next(), '^'), cut(entry.chars().next_back(), '$'));
    (whole != "^ $").then(|| whole[start..whole.len() - end].to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_every_list_can_be_read() {
        for (code, list) in LANGUAGES {
            for (number, line) in (1..).zip(list.lines()) {
                assert!(read_line(line).is_some(), "words/{code}.txt, line {number}: {line}");
            }
        }
    }

    #[test]
    fn every_list_is_built_in() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/words")).unwrap();
        for name in files.map(|file| file.unwrap().file_name().into_string().unwrap()) {
            let is_listed = |code| LANGUAGES.iter().any(|language| language.0 == code);
            assert!(name.strip_suffix(".txt").is_none_or(is_listed), "{name} is not in LANGUAGES");
        }
    }

    #[test]
    fn marks_set_the_edges_of_an_entry() {
        let patterns = ["Net Income", "*summe", "sub*", "^of which", "^n/a$"].map(pattern);
        let expected = [" net income ", "summe ", " sub", "^ of which ", "^ n a $"];
        assert_eq!(patterns.map(Option::unwrap), expected);
        assert!(read_line("totl: sum").is_none() && read_line("total: sum,, all").is_none());
    }
}
