//! The words and the numbers of a text, in a form that two programs' spellings share.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A shorter number is a reference only together with its letters, as in `INV-7`.
const LEAST_DIGITS: usize = 3;
/// Shorter letters beside digits are a prefix such as `INV`, and no name.
const LEAST_LETTERS_BESIDE_DIGITS: usize = 4;

/// Calls `found` with each token. One that has a digit is a number, and any other a word.
pub fn scan(text: &str, found: &mut dyn FnMut(&str)) {
    let text = folded(text);
    let chunks = text.split_whitespace().filter(|chunk| !is_date_or_amount(chunk));
    for chunk in chunks.flat_map(|chunk| chunk.split([',', ';', '|'])) {
        let runs = runs(chunk);
        let has_digits = runs.iter().any(|run| is_number(run));
        for run in &runs {
            if is_number(run) {
                if run.len() >= LEAST_DIGITS && !bare(run).is_empty() {
                    found(bare(run));
                }
            } else if run.starts_with(is_unspaced) {
                pairs(run, found);
            } else if run.chars().count()
                >= if has_digits { LEAST_LETTERS_BESIDE_DIGITS } else { 2 }
            {
                word(run, found);
            }
        }
        if has_digits && runs.len() > 1 {
            found(
                &runs
                    .iter()
                    .map(|run| if run.len() > 1 { bare(run) } else { run })
                    .collect::<String>(),
            );
        }
    }
}

pub fn is_number(token: &str) -> bool {
    token.bytes().any(|byte| byte.is_ascii_digit())
}

fn bare(run: &str) -> &str {
    run.trim_start_matches('0')
}

/// In lower case and without accents, as banks drop both.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::new();
    for letter in text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase) {
        match letter {
            'ß' => folded.push_str("ss"),
            'æ' => folded.push('a'),
            'ø' | 'œ' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ => folded.push(letter),
        }
    }
    folded
}

/// `ü` may have been written `ue`, and `å` `aa`.
fn word(run: &str, found: &mut dyn FnMut(&str)) {
    let (mut word, mut last) = (String::with_capacity(run.len()), ' ');
    for letter in run.chars() {
        if !matches!((last, letter), ('a' | 'o' | 'u', 'e') | ('a', 'a')) {
            word.push(letter);
        }
        last = letter;
    }
    found(&word);
}

/// Thai, Japanese and Chinese put no spaces between words.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{e7f}' | '\u{3040}'..='\u{9fff}')
}

fn pairs(run: &str, found: &mut dyn FnMut(&str)) {
    let starts: Vec<usize> = run.char_indices().map(|(at, _)| at).chain([run.len()]).collect();
    starts.windows(3).for_each(|three| found(&run[three[0]..three[2]]));
}

/// The stretches of digits, and those of letters.
fn runs(chunk: &str) -> Vec<&str> {
    let class = |c: char| {
        (c.is_ascii_digit() || c.is_alphabetic()).then(|| (c.is_ascii_digit(), is_unspaced(c)))
    };
    let (mut runs, mut start, mut current) = (Vec::new(), 0, None);
    for (at, next) in
        chunk.char_indices().map(|(at, c)| (at, class(c))).chain([(chunk.len(), None)])
    {
        if next != current {
            runs.extend(current.map(|_| &chunk[start..at]));
            (start, current) = (at, next);
        }
    }
    runs
}

fn is_date_or_amount(chunk: &str) -> bool {
    let chunk = chunk.trim_matches(|c: char| !c.is_alphanumeric());
    if !chunk.bytes().all(|byte| byte.is_ascii_digit() || b".,-/:'".contains(&byte)) {
        return false;
    }
    let lengths: Vec<usize> = chunk.split(|c: char| !c.is_ascii_digit()).map(str::len).collect();
    let has_cents = chunk.len() > 3 && b".,:".contains(&chunk.as_bytes()[chunk.len() - 3]);
    has_cents || matches!(lengths[..], [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 2 | 4] | [1 | 2, 1 | 2])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<String> {
        let mut all = Vec::new();
        scan(text, &mut |token| all.push(token.to_owned()));
        all
    }

    #[test]
    fn spellings_of_one_name_agree() {
        assert_eq!(tokens("Müller & Søn, Großhandel"), tokens("MUELLER SOEN GROSSHANDEL"));
        assert_eq!(tokens("Société Łódź"), ["societe", "lodz"]);
        assert_eq!(tokens("山田商事"), ["山田", "田商", "商事"]);
    }

    #[test]
    fn references_are_kept_whole_and_in_parts() {
        assert_eq!(tokens("RE-004711,INV7"), ["4711", "re4711", "inv7"]);
        assert_eq!(tokens("12.03.2026 2026-03-12 1,234.56 (17,50) 14:05 42"), [""; 0]);
    }
}
