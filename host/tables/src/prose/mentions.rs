//! Finds the numbers in a sentence, each with its currency and its word of scale.

use std::ops::Range;

use super::Mention;
use crate::number::marks::is_currency_sign;
use crate::{FigureKind, NumberFormat};

/// The starts of words of scale, in lower case, with their powers of ten. The first that fits counts.
const SCALE_STEMS: [(&str, i32); 29] = [
    ("billion", 9),
    ("milliard", 9),
    ("miljard", 9),
    ("miliard", 9),
    ("miliar", 9),
    ("bilh", 9),
    ("million", 6),
    ("millón", 6),
    ("miljoen", 6),
    ("miljon", 6),
    ("miljoon", 6),
    ("milion", 6),
    ("milh", 6),
    ("juta", 6),
    ("trillion", 12),
    ("triliun", 12),
    ("thousand", 3),
    ("tausend", 3),
    ("crore", 7),
    ("lakh", 5),
    ("百万", 6),
    ("百萬", 6),
    ("千", 3),
    ("仟", 3),
    ("万", 4),
    ("萬", 4),
    ("億", 8),
    ("亿", 8),
    ("兆", 12),
];
/// The same for whole words.
const SCALE_WORDS: [(&str, i32); 19] = [
    ("bn", 9),
    ("b", 9),
    ("mrd", 9),
    ("md", 9),
    ("mld", 9),
    ("m", 6),
    ("mm", 6),
    ("mn", 6),
    ("mio", 6),
    ("mln", 6),
    ("meur", 6),
    ("msek", 6),
    ("mkr", 6),
    ("k", 3),
    ("tsd", 3),
    ("teur", 3),
    ("tchf", 3),
    ("keur", 3),
    ("tkr", 3),
];
const PERCENT_WORDS: [&str; 6] = ["%", "％", "percent", "per cent", "prozent", "procent"];

/// Dates and the numbers of sections are numbers too, where they can be read as such.
pub(super) fn find(text: &str, format: NumberFormat) -> Vec<Mention> {
    let (mut mentions, mut from) = (Vec::new(), 0);
    while let Some(start) = text[from..].find(|c: char| c.is_ascii_digit()).map(|at| from + at) {
        let digits = start..start + digits_length(&text[start..], format);
        let mention = mention(text, digits.clone(), format);
        from = mention.as_ref().map_or(digits.end, |mention| mention.span.end);
        mentions.extend(mention);
    }
    mentions
}

fn digits_length(text: &str, format: NumberFormat) -> usize {
    let run = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (mut end, mut group) = (run(text), run(text));
    while let Some(mark) = text[end..].chars().next() {
        let next = run(&text[end + mark.len_utf8()..]);
        let goes_on = match mark {
            '.' | ',' | '\'' | '’' => next > 0,
            ' ' => format == NumberFormat::Comma && next == 3 && group <= 3,
            _ => false,
        };
        if !goes_on {
            break;
        }
        (end, group) = (end + mark.len_utf8() + next, next);
    }
    end
}

fn mention(text: &str, digits: Range<usize>, format: NumberFormat) -> Option<Mention> {
    let (before, after) = (&text[..digits.start], &text[digits.end..]);
    let printed = &text[digits.clone()];
    let amount = format.parse(printed).or_else(|_| format.other().parse(printed)).ok()?;
    let unbracketed = before.strip_suffix('(').filter(|_| after.starts_with(')'));
    let lead = unbracketed.unwrap_or(before);
    let currency = lead.strip_suffix(' ').unwrap_or(lead).strip_suffix(is_currency_sign);
    let rest = &after[usize::from(unbracketed.is_some())..];
    let (length, kind, power) = match unit(rest.strip_prefix(' ').unwrap_or(rest)) {
        Some((length, kind, power)) => (length + usize::from(rest.starts_with(' ')), kind, power),
        None if currency.is_some() => (0, FigureKind::Currency, 0),
        None => (0, FigureKind::Plain, 0),
    };
    // "Q4", "10-K", "5th" and "1/2" are names.
    let is_joined = |c: char| c.is_ascii_lowercase() || c == '/';
    let follows_code = before.chars().rev().take_while(char::is_ascii_uppercase).count();
    let is_name = before.ends_with(is_joined)
        || matches!(follows_code, 1 | 4..)
        || (length == 0
            && (rest.starts_with(is_joined)
                || rest.starts_with('-')
                || rest.starts_with(|c: char| c.is_ascii_uppercase())));
    let span = currency.unwrap_or(lead).len()..text.len() - rest.len() + length;
    let amount = if unbracketed.is_some() && kind != FigureKind::Plain { -amount } else { amount };
    (!is_name).then_some(Mention { span, amount, kind, power, region: None })
}

/// The length of the unit that starts a text, and what it makes of a number.
fn unit(text: &str) -> Option<(usize, FigureKind, i32)> {
    let starts =
        |stem: &str| text.get(..stem.len()).is_some_and(|start| start.to_lowercase() == stem);
    let word = text.find(|c: char| !c.is_alphabetic() || c >= '\u{0e00}').unwrap_or(text.len());
    if let Some(percent) = PERCENT_WORDS.iter().find(|stem| starts(stem)) {
        return Some((percent.len().max(word), FigureKind::Percent, 0));
    }
    let whole = || SCALE_WORDS.iter().find(|(known, _)| known.len() == word && starts(known));
    let (stem, power) = SCALE_STEMS.iter().find(|(stem, _)| starts(stem)).or_else(whole)?;
    Some((stem.len().max(word), FigureKind::Scaled, *power))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str, format: NumberFormat) -> Vec<String> {
        let written = |m: Mention| format!("{}={}e{}", &text[m.span], m.amount, m.power);
        find(text, format).into_iter().map(written).collect()
    }

    #[test]
    fn numbers_take_their_signs_and_scales_along() {
        let text =
            "In Q4, per the 10-K, it rose 12% to $1.2 billion, from $(3,407) thousand and £5m.";
        let expected = ["12%=12e0", "$1.2 billion=1.2e9", "$(3,407) thousand=-3407e3", "£5m=5e6"];
        assert_eq!(found(text, NumberFormat::Point), expected);
        let text = "2025 stieg er auf 1 204,5 Mio. Euro, am 31.12.2024 waren es 38億円";
        assert_eq!(
            found(text, NumberFormat::Comma),
            ["2025=2025e0", "1 204,5 Mio=1204.5e6", "38億=38e8"]
        );
    }
}
