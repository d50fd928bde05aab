//! The marks around a figure's digits: signs, brackets, currencies, units and footnotes.

use std::borrow::Cow;

pub(crate) use super::notes::{PLAIN, RAISED, is_footnotes};
use super::notes::{after_leading_marks, footnote, is_footnote_sign, numbered_sign};
use super::units::{self, currency_word, leading_word};
use crate::FigureKind;

/// A text taken apart, before its decimal mark is known.
pub(crate) enum Printed<'a> {
    Blank,
    Nil,
    Number { digits: &'a str, exponent: i32, negative: bool, kind: FigureKind },
    Text,
}

pub(crate) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}' | '−' | '﹘' | '﹣' | '－' | '─' | '━' | 'ー' | 'ｰ')
}

pub(crate) fn is_currency_sign(c: char) -> bool {
    matches!(c, '$' | '¢'..='¥' | '฿' | '\u{20a0}'..='\u{20c0}' | '￡' | '￥' | '￦')
}

/// Characters that take no room, and only steer line breaks or the direction of the text.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// The text with the digits and separators of other scripts turned into ASCII.
pub(crate) fn normalised(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let shifted = |c: char, from: char, to: u8| char::from((c as u32 - from as u32) as u8 + to);
    let ascii = |c| match c {
        '！'..='～' => shifted(c, '！', b'!'),
        '٠'..='٩' => shifted(c, '٠', b'0'),
        '۰'..='۹' => shifted(c, '۰', b'0'),
        '०'..='९' => shifted(c, '०', b'0'),
        '٫' => '.',
        '٬' | '’' | '‘' | 'ʼ' => '\'',
        '٪' => '%',
        c if c.is_whitespace() && c != '\n' => ' ',
        c => c,
    };
    // In "※７17,842" only the width of the digits parts the note's number from the figure.
    let has_note = text.starts_with(['※', '注', '＊']);
    let (mut plain, mut follows_wide_digit) = (String::with_capacity(text.len()), false);
    for c in text.chars().filter(|&c| !is_invisible(c)) {
        if has_note && follows_wide_digit && c.is_ascii_digit() {
            plain.push(' ');
        }
        follows_wide_digit = matches!(c, '０'..='９');
        plain.push(ascii(c));
    }
    Cow::Owned(plain)
}

/// What the marks on both sides of the digits add up to.
#[derive(Default)]
struct Marks {
    signs: u8,
    negative: bool,
    opened: bool,
    closed: bool,
    currency: bool,
    unit: Option<FigureKind>,
}

impl Marks {
    fn sign(&mut self, negative: bool) {
        self.signs = self.signs.saturating_add(1);
        self.negative = negative;
    }

    fn read_prefix(&mut self, mut text: &str) -> Option<()> {
        while let Some(c) = text.chars().next() {
            let mut length = c.len_utf8();
            match c {
                ' ' | '\t' | '\n' | '*' => {}
                '(' if !self.opened => self.opened = true,
                '+' => self.sign(false),
                '%' => self.unit = Some(FigureKind::Percent),
                '△' | '▲' => self.sign(true),
                c if is_dash(c) => self.sign(true),
                c if is_currency_sign(c) => self.currency = true,
                _ => {
                    length = currency_word(text)?;
                    self.currency = true;
                }
            }
            text = &text[length..];
        }
        Some(())
    }

    fn read_suffix(&mut self, mut text: &str) -> Option<()> {
        while let Some(c) = text.chars().next() {
            let mut length = c.len_utf8();
            match c {
                ' ' | '\t' | '\n' => {}
                ')' if self.opened && !self.closed => self.closed = true,
                '%' | '‰' if self.unit.is_none() => self.unit = Some(FigureKind::Percent),
                '×' => self.unit = Some(FigureKind::Ratio),
                '+' if self.signs == 0 => self.sign(false),
                // The dash of "10-K" joins a name.
                c if is_dash(c) && text[length..].starts_with(char::is_alphabetic) => return None,
                c if is_dash(c) => self.sign(true),
                c if is_currency_sign(c) => self.currency = true,
                c if is_footnote_sign(c) => length = numbered_sign(text).unwrap_or(length),
                _ => {
                    length = (numbered_sign(text).or_else(|| footnote(text)))
                        .or_else(|| self.read_word(text))?
                }
            }
            text = &text[length..];
        }
        Some(())
    }

    fn read_word(&mut self, text: &str) -> Option<usize> {
        if let Some(length) = currency_word(text) {
            self.currency = true;
            return Some(length);
        }
        let word = leading_word(text);
        match units::kind_of(word) {
            Some(kind) => self.unit = Some(kind),
            None if word.eq_ignore_ascii_case("cr") => self.sign(true),
            None if word.eq_ignore_ascii_case("dr") => self.sign(false),
            None => return None,
        }
        Some(word.len() + usize::from(text[word.len()..].starts_with('.')))
    }
}

/// Whether the text is only marks that stand before a figure: `$`, `(`, `US$ (`.
pub(crate) fn is_prefix(text: &str) -> bool {
    let mut marks = Marks::default();
    text.len() <= 12
        && marks.read_prefix(&normalised(text)).is_some()
        && (marks.currency || marks.opened || text.contains(['△', '▲']))
        && marks.unit.is_none()
        && !text.contains(is_dash)
}

/// Whether the text is only marks that stand after a figure: `)`, `%`, `)%`, `CR`, `(a)`.
pub(crate) fn is_suffix(text: &str) -> bool {
    let mut marks = Marks { opened: true, ..Marks::default() };
    (1..=16).contains(&text.len())
        && !text.contains(|c: char| (c.is_numeric() && !RAISED.contains(c)) || is_dash(c))
        && marks.read_suffix(&normalised(text)).is_some()
        && marks.unit != Some(FigureKind::Scaled)
        && !matches!(text, "X" | "+")
}

/// The length of the digits and separators that start the text.
fn digits_length(text: &[u8]) -> usize {
    let digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let mut at = 0;
    loop {
        match text.get(at) {
            Some(b'0'..=b'9') => {}
            Some(b'.' | b',' | b'\'') if digit(at + 1) => {}
            Some(b' ') if digit(at + 1) && digit(at + 2) && digit(at + 3) => {}
            _ => return at,
        }
        at += 1;
    }
}

/// Splits `E+06` off the start of the text.
fn split_exponent(text: &str) -> Option<(i32, &str)> {
    let rest = text.strip_prefix(['e', 'E'])?;
    let sign = usize::from(rest.starts_with(['+', '-']));
    let length = sign + rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
    Some((rest[..length].parse::<i16>().ok()?.into(), &rest[length..]))
}

fn is_nil(text: &str) -> bool {
    let (before, after) = match text.find(is_dash) {
        Some(at) => (&text[..at], text[at..].trim_start_matches(is_dash)),
        None => return text.eq_ignore_ascii_case("nil"),
    };
    let mut marks = Marks::default();
    let after = after.strip_prefix("0-").unwrap_or(after);
    marks.read_prefix(before).and_then(|()| marks.read_suffix(after)).is_some()
}

/// Takes a [`normalised`] text apart.
pub(crate) fn scan(text: &str) -> Printed<'_> {
    let whole = text.trim();
    let text = after_leading_marks(whole);
    if whole.is_empty() {
        Printed::Blank
    } else if text.len() < whole.len() && super::is_year(text) {
        // "(a) 2024" heads a column.
        Printed::Text
    } else if let Some(number) = number(text) {
        number
    } else if text.len() <= 20 && is_nil(text) {
        Printed::Nil
    } else {
        Printed::Text
    }
}

fn number(text: &str) -> Option<Printed<'_>> {
    let mut start = text.bytes().take(24).position(|b| b.is_ascii_digit())?;
    let before = &text[..start];
    if before.strip_suffix(['.', ',']).is_some_and(|rest| !rest.ends_with(char::is_alphabetic)) {
        start -= 1;
    }
    let mut marks = Marks::default();
    marks.read_prefix(&text[..start])?;
    let (digits, rest) = text[start..].split_at(digits_length(&text.as_bytes()[start..]));
    if digits.trim_start_matches('\'') == "000" {
        // "£000" and "$'000" head a column of thousands.
        return None;
    }
    let unit = rest.trim_start();
    let names_unit = rest.starts_with('\n')
        || (unit.starts_with(is_currency_sign) && unit.ends_with(char::is_alphabetic));
    if start == 0 && names_unit && super::is_year(digits) {
        // So does "2024 £m".
        return None;
    }
    let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
    // "120.–" and "120,-" are whole amounts.
    let whole = rest.strip_prefix(['.', ',']).filter(|rest| rest.starts_with(is_dash));
    marks.read_suffix(whole.map_or(rest, |rest| rest.trim_start_matches(is_dash)))?;
    let kind =
        marks.unit.unwrap_or(if marks.currency { FigureKind::Currency } else { FigureKind::Plain });
    let negative = marks.negative || marks.opened;
    (marks.signs <= 1 && marks.opened == marks.closed).then_some(Printed::Number {
        digits,
        exponent,
        negative,
        kind,
    })
}
