//! The words of headings, fields and dates, in many languages.
//!
//! A line of a list is `cue: entry, entry`, or `not cue: entry` for words that rule the cue out. An
//! entry matches whole words anywhere in a text; `*` stands for the rest of a word, `^` for the
//! text's start and `$` for its end. Case, accents, digits and punctuation are ignored.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    Amount,
    Debit,
    Credit,
    Direction,
    Balance,
    Date,
    /// A value date or a due date, which gives way to the date of booking.
    LaterDate,
    Currency,
    Reference,
    /// Numbers that are neither money nor a reference.
    Account,
    Name,
    Description,
    Kind,
    /// Figures beside the amount: fees, taxes, rates, foreign amounts.
    Aside,
    Reversal,
    Total,
    PlainTotal,
    PlainBalance,
}

const NAMES: [(&str, Cue); 18] = [
    ("amount", Cue::Amount),
    ("debit", Cue::Debit),
    ("credit", Cue::Credit),
    ("direction", Cue::Direction),
    ("balance", Cue::Balance),
    ("date", Cue::Date),
    ("later date", Cue::LaterDate),
    ("currency", Cue::Currency),
    ("reference", Cue::Reference),
    ("account", Cue::Account),
    ("name", Cue::Name),
    ("description", Cue::Description),
    ("kind", Cue::Kind),
    ("aside", Cue::Aside),
    ("reversal", Cue::Reversal),
    ("total", Cue::Total),
    ("plain total", Cue::PlainTotal),
    ("plain balance", Cue::PlainBalance),
];

/// No heading or label of a total is longer, in bytes.
const LONGEST: usize = 160;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cues(u32);

impl Cues {
    pub fn has(self, cue: Cue) -> bool {
        self.0 >> cue as u32 & 1 == 1
    }

    pub fn has_any(self, cues: &[Cue]) -> bool {
        cues.iter().any(|&cue| self.has(cue))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The one side that the text names.
    pub fn side(self) -> Option<Side> {
        match (self.has(Cue::Debit), self.has(Cue::Credit)) {
            (true, false) => Some(Side::Debit),
            (false, true) => Some(Side::Credit),
            _ => None,
        }
    }
}

struct List {
    matcher: AhoCorasick,
    /// For each pattern, its cue and whether it rules that out.
    meanings: Vec<(Cue, bool)>,
}

impl List {
    fn parse(text: &str) -> Self {
        let (mut patterns, mut meanings) = (Vec::new(), Vec::new());
        for line in lines(text) {
            let (name, entries) = line.split_once(':').expect("each line of a list names its cue");
            let excepted = name.strip_prefix("not ");
            let known = NAMES.iter().find(|(known, _)| *known == excepted.unwrap_or(name));
            for entry in entries.split(',').map(str::trim) {
                let edge = |open: bool, fixed: bool, mark| match (open, fixed) {
                    (true, _) => "",
                    (_, true) => mark,
                    _ => " ",
                };
                let start = edge(entry.starts_with('*'), entry.starts_with('^'), "^ ");
                let end = edge(entry.ends_with('*'), entry.ends_with('$'), " $");
                patterns.push(format!("{start}{}{end}", folded(entry)));
                meanings.push((known.expect("each cue has a name").1, excepted.is_some()));
            }
        }
        Self { matcher: AhoCorasick::new(patterns).expect("the lists are small"), meanings }
    }

    fn cues(&self, text: &str) -> Cues {
        if text.len() > LONGEST || !text.contains(char::is_alphabetic) {
            return Cues::default();
        }
        let mut marked = String::with_capacity(text.len() + 4);
        marked.push_str("^ ");
        fold_into(text, &mut marked);
        marked.push_str(" $");
        let (mut found, mut ruled_out) = (0, 0);
        for hit in self.matcher.find_overlapping_iter(&marked) {
            let (cue, is_exception) = self.meanings[hit.pattern()];
            *(if is_exception { &mut ruled_out } else { &mut found }) |= 1 << cue as u32;
        }
        Cues(found & !ruled_out)
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The words of a text, in lower case and without accents, with one space between them.
fn folded(text: &str) -> String {
    let mut words = String::new();
    fold_into(text, &mut words);
    words
}

fn fold_into(text: &str, words: &mut String) {
    let (start, mut is_parted) = (words.len(), false);
    let mut push = |c: char| {
        if !c.is_alphabetic() {
            is_parted = true;
            return;
        }
        if std::mem::take(&mut is_parted) && words.len() > start {
            words.push(' ');
        }
        match c {
            'ı' => words.push('i'),
            _ if c.is_ascii() => words.push(c.to_ascii_lowercase()),
            _ => words.extend(c.to_lowercase()),
        }
    };
    if text.is_ascii() {
        text.chars().for_each(&mut push);
    } else {
        text.nfkd().filter(|&c| !is_combining_mark(c)).for_each(&mut push);
    }
}

pub(crate) fn of_heading(text: &str) -> Cues {
    static LIST: LazyLock<List> =
        LazyLock::new(|| List::parse(include_str!("../words/headings.txt")));
    // Programs write "BookingDate" and "DebitAmount".
    let mut parted = String::new();
    for c in text.chars().take(LONGEST + 1) {
        if c.is_uppercase() && parted.ends_with(char::is_lowercase) {
            parted.push(' ');
        }
        parted.push(c);
    }
    LIST.cues(text).with(LIST.cues(&parted))
}

pub(crate) fn of_field(text: &str) -> Cues {
    static LIST: LazyLock<List> =
        LazyLock::new(|| List::parse(include_str!("../words/fields.txt")));
    LIST.cues(text)
}

/// The side that a field such as `DR`, `Haben` or `-` names.
pub(crate) fn side(text: &str) -> Option<Side> {
    match text {
        "-" | "−" => Some(Side::Debit),
        "+" => Some(Side::Credit),
        _ if text.len() > 24 || text.contains(char::is_numeric) => None,
        _ => of_field(text).side(),
    }
}

/// The names of each month, and last the other words of dates.
static CALENDAR: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let names = |line: &str| line.split(' ').map(folded).collect();
    lines(include_str!("../words/calendar.txt")).map(names).collect()
});

pub(crate) fn month(word: &str) -> Option<u32> {
    let word = folded(word);
    let is_named = |names: &[String]| names.iter().any(|name| name.starts_with(&word));
    let mut months = (1..=12).zip(&*CALENDAR).filter(|(_, names)| is_named(names));
    match word.as_str() {
        // It also starts the Finnish name of November.
        "mar" => Some(3),
        _ if word.chars().count() < 3 || is_date_filler(&word) => None,
        _ => months.next().filter(|_| months.next().is_none()).map(|(month, _)| month),
    }
}

pub(crate) fn is_date_filler(word: &str) -> bool {
    CALENDAR[12].contains(&folded(word))
}
