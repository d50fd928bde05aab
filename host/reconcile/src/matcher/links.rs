//! What the texts say: which lines share a reference or a name, and which belong to one party.

use std::collections::HashMap;
use std::rc::Rc;

use hopsum_ledger::{Ledger, Role};

use super::books::{Id, LEFT, Line, RIGHT};
use super::tokens::{is_number, scan};

/// A number on more lines than this, in both lists, names a customer or an account.
const MAX_LINES_OF_A_REFERENCE: usize = 3;
const MAX_LINES_OF_A_NAME: usize = 2000;
/// The words that make a pool each on its own: so many, on no more than so many lines.
const RARE_WORDS: usize = 3;
const MAX_LINES_OF_A_RARE_WORD: usize = 200;
/// A word that a bank has cut short is completed from this many letters.
const LEAST_PREFIX: usize = 3;

type Token = usize;

/// The best that a line shares with any line of the other side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clue {
    Reference,
    Name,
    Nothing,
}

impl Clue {
    pub const COUNT: usize = 3;
}

/// The other side's lines that share a line's words. Every list ascends.
#[derive(Default)]
pub struct Namesakes {
    /// Those with its rarest word, and with as many of its other words as any of them has.
    pub closest: Rc<[Id]>,
    /// Whether those have all of its words that both sides know.
    is_whole: bool,
    /// For each of its rarest words, those that have it.
    pub by_word: Vec<Rc<[Id]>>,
}

/// Each list is indexed by line.
#[derive(Default)]
pub struct Links {
    /// For each of a line's references, the other side's lines that have it.
    pub cited: Vec<Vec<Rc<[Id]>>>,
    pub namesakes: Vec<Rc<Namesakes>>,
    /// The same number for lines of one side that name the same party.
    pub party: Vec<Option<usize>>,
    /// Whether a line has a rare word that the other side lacks, such as another surname.
    has_strange_word: Vec<bool>,
}

impl Links {
    pub fn new(ledgers: [&Ledger; 2], lines: &[Line]) -> Self {
        let texts = Texts::read(ledgers, lines);
        let mut links = Self::default();
        let mut known: HashMap<(usize, Vec<Token>), Rc<Namesakes>> = HashMap::new();
        for (line, tokens) in lines.iter().zip(&texts.of_line) {
            let mut shared: Vec<Token> =
                tokens.iter().map(|it| it.1).filter(|&it| texts.is_shared(it)).collect();
            shared.sort_unstable();
            shared.dedup();
            let (references, words): (Vec<Token>, Vec<Token>) =
                shared.iter().partition(|&&token| texts.is_reference(token));
            let other = 1 - line.side;
            let telling = references.into_iter().filter(|&token| texts.is_telling(token));
            links
                .cited
                .push(telling.map(|token| Rc::clone(&texts.lines_with[token][other])).collect());
            let namesakes = (known.entry((other, words)))
                .or_insert_with_key(|(_, words)| Rc::new(texts.namesakes(words, other)));
            links.namesakes.push(Rc::clone(namesakes));
            let is_strange = |token: Token| {
                !texts.is_number[token] && !texts.is_shared(token) && texts.is_telling(token)
            };
            links.has_strange_word.push(tokens.iter().any(|it| is_strange(it.1)));
        }
        let (left, right) = texts.of_line.split_at(texts.lengths[LEFT]);
        links.party = texts.parties(ledgers[LEFT], left, LEFT);
        links.party.extend(texts.parties(ledgers[RIGHT], right, RIGHT));
        links
    }

    /// Whether one of the two lines has every rare word of the other.
    pub fn name_each_other(&self, one: Id, other: Id) -> bool {
        [(one, other), (other, one)].into_iter().any(|(line, namesake)| {
            let Namesakes { closest, is_whole, .. } = &*self.namesakes[line];
            *is_whole && !self.has_strange_word[line] && closest.binary_search(&namesake).is_ok()
        })
    }

    pub fn clue(&self, line: Id) -> Clue {
        if !self.cited[line].is_empty() {
            Clue::Reference
        } else if !self.namesakes[line].closest.is_empty() {
            Clue::Name
        } else {
            Clue::Nothing
        }
    }
}

struct Texts {
    /// Each line's tokens, each after its column.
    of_line: Vec<Vec<(usize, Token)>>,
    /// For each token and side, the lines that have it, ascending.
    lines_with: Vec<[Rc<[Id]>; 2]>,
    is_number: Vec<bool>,
    lengths: [usize; 2],
}

impl Texts {
    fn read(ledgers: [&Ledger; 2], lines: &[Line]) -> Self {
        let columns = ledgers.map(text_columns);
        let mut tokens: HashMap<String, Token> = HashMap::new();
        let mut of_line = vec![Vec::new(); lines.len()];
        let mut is_on_side: Vec<[bool; 2]> = Vec::new();
        for (line, its_tokens) in lines.iter().zip(&mut of_line) {
            let (ledger, entry) = (ledgers[line.side], &ledgers[line.side].entries[line.entry]);
            let year = entry.date.map(|date| date.parts().0);
            let is_year = |text: &str| {
                text.parse().ok().zip(year).is_some_and(|(it, year)| year.abs_diff(it) <= 1)
            };
            for &column in &columns[line.side] {
                scan(ledger.field(entry, column), &mut |text| {
                    if !is_year(text) {
                        let token = tokens.get(text).copied().unwrap_or_else(|| {
                            tokens.insert(text.to_owned(), is_on_side.len());
                            is_on_side.push([false; 2]);
                            is_on_side.len() - 1
                        });
                        is_on_side[token][line.side] = true;
                        its_tokens.push((column, token));
                    }
                });
            }
        }
        let completed = completions(&tokens, &is_on_side);
        let mut lines_with = vec![[Vec::new(), Vec::new()]; tokens.len()];
        for (id, its_tokens) in of_line.iter_mut().enumerate() {
            for (_, token) in its_tokens {
                *token = completed[*token];
                let list = &mut lines_with[*token][lines[id].side];
                if list.last() != Some(&id) {
                    list.push(id);
                }
            }
        }
        let mut numbers = vec![false; tokens.len()];
        tokens.iter().for_each(|(text, &token)| numbers[token] = is_number(text));
        Self {
            of_line,
            lines_with: lines_with.into_iter().map(|lists| lists.map(Rc::from)).collect(),
            is_number: numbers,
            lengths: ledgers.map(|ledger| ledger.entries.len()),
        }
    }

    fn counts(&self, token: Token) -> [usize; 2] {
        self.lines_with[token].each_ref().map(|lines| lines.len())
    }

    fn is_shared(&self, token: Token) -> bool {
        !self.counts(token).contains(&0)
    }

    fn is_reference(&self, token: Token) -> bool {
        self.is_number[token] && self.counts(token).iter().any(|&it| it <= MAX_LINES_OF_A_REFERENCE)
    }

    /// Whether it singles out lines on both sides, as `payment` and `ltd` do not.
    fn is_telling(&self, token: Token) -> bool {
        let is_few = |(count, all): (usize, usize)| count <= (all / 4).max(all.min(8));
        self.counts(token).into_iter().zip(self.lengths).all(is_few)
    }

    fn namesakes(&self, words: &[Token], side: usize) -> Namesakes {
        let mut words = words.to_vec();
        words
            .sort_by_key(|&word| (!self.is_telling(word), self.counts(word).iter().sum::<usize>()));
        let lines = |word: Token| &self.lines_with[word][side];
        let is_name = |word: Token, most: usize| self.is_telling(word) && lines(word).len() <= most;
        let Some(&rarest) = words.first().filter(|&&word| is_name(word, MAX_LINES_OF_A_NAME))
        else {
            return Namesakes::default();
        };
        let (mut closest, mut is_whole) = (Rc::clone(lines(rarest)), true);
        for &word in words[1..].iter().filter(|&&word| self.is_telling(word)) {
            let both = closest.iter().copied().filter(|id| lines(word).binary_search(id).is_ok());
            let both: Vec<Id> = both.collect();
            is_whole &= !both.is_empty();
            if (1..closest.len()).contains(&both.len()) {
                closest = both.into();
            }
        }
        let rare =
            words.iter().take(RARE_WORDS).filter(|&&it| is_name(it, MAX_LINES_OF_A_RARE_WORD));
        Namesakes { closest, is_whole, by_word: rare.map(|&word| Rc::clone(lines(word))).collect() }
    }

    /// By the column of names or, without one, by the column that divides the lines best.
    fn parties(
        &self,
        ledger: &Ledger,
        lines: &[Vec<(usize, Token)>],
        side: usize,
    ) -> Vec<Option<usize>> {
        let is_lasting = |token: Token| {
            !self.is_reference(token) && self.counts(token)[side] + self.counts(token)[1 - side] > 1
        };
        let by_column = text_columns(ledger).into_iter().map(|column| {
            let (mut numbers, mut sizes) = (HashMap::new(), Vec::<f64>::new());
            let party = |tokens: &Vec<(usize, Token)>| {
                let words = tokens.iter().filter(|it| it.0 == column && is_lasting(it.1));
                let words: Vec<Token> = words.map(|it| it.1).collect();
                (!words.is_empty()).then(|| {
                    let party = *numbers.entry(words).or_insert(sizes.len());
                    sizes.resize(sizes.len().max(party + 1), 0.0);
                    sizes[party] += 1.0;
                    party
                })
            };
            let parties: Vec<Option<usize>> = lines.iter().map(party).collect();
            let bits = |size: &f64| (size - 1.0) * (lines.len() as f64 / size).log2();
            (
                ledger.columns[column].role == Role::Name,
                sizes.iter().map(bits).sum::<f64>(),
                parties,
            )
        });
        let best = by_column.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        best.map_or_else(|| vec![None; lines.len()], |(.., parties)| parties)
    }
}

fn text_columns(ledger: &Ledger) -> Vec<usize> {
    let is_text = |&column: &usize| {
        use Role::{Description, Name, Other, Reference};
        matches!(ledger.columns[column].role, Reference | Name | Description | Other)
    };
    // Any two files that number their rows share those numbers.
    let counts_rows = |column: usize| {
        let mut numbers =
            ledger.entries.iter().map(|entry| ledger.field(entry, column).parse::<usize>());
        let first = numbers.next().and_then(Result::ok).filter(|&first| first <= 2);
        first.is_some_and(|first| {
            (first + 1..).zip(numbers).all(|(next, number)| number == Ok(next))
        })
    };
    (0..ledger.columns.len()).filter(is_text).filter(|&column| !counts_rows(column)).collect()
}

/// For each token, itself or, if only one side has it, the one word of the other that it begins.
fn completions(tokens: &HashMap<String, Token>, is_on_side: &[[bool; 2]]) -> Vec<Token> {
    let mut words: Vec<(&str, Token)> = tokens
        .iter()
        .filter(|(text, _)| !is_number(text))
        .map(|(text, &token)| (&**text, token))
        .collect();
    words.sort_unstable();
    let mut completed: Vec<Token> = (0..tokens.len()).collect();
    for side in [LEFT, RIGHT] {
        let (theirs, only_ours): (Vec<_>, Vec<_>) =
            words.iter().copied().partition(|it| is_on_side[it.1][1 - side]);
        for (start, token) in
            only_ours.into_iter().filter(|it| it.0.chars().count() >= LEAST_PREFIX)
        {
            let from = theirs.partition_point(|it| it.0 < start);
            let mut longer = theirs[from..].iter().take_while(|it| it.0.starts_with(start));
            if let (Some(only), None) = (longer.next(), longer.next()) {
                completed[token] = only.1;
            }
        }
    }
    completed
}
