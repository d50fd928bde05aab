//! The words that name a figure's currency, scale or unit.

use super::marks::{RAISED, is_currency_sign};
use crate::FigureKind;

const CURRENCY_CODES: [&str; 48] = [
    "AED", "ARS", "AUD", "BGN", "BRL", "CAD", "CHF", "CLP", "CNY", "COP", "CZK", "DKK", "EGP",
    "EUR", "GBP", "HKD", "HUF", "IDR", "ILS", "INR", "ISK", "JPY", "KES", "KRW", "MXN", "MYR",
    "NGN", "NOK", "NZD", "PHP", "PKR", "PLN", "QAR", "RMB", "RON", "RUB", "SAR", "SEK", "SGD",
    "THB", "TRY", "TWD", "UAH", "USD", "VND", "ZAR", "TEUR", "TCHF",
];
const CURRENCY_WORDS: [&str; 17] = [
    "Rs", "Rp", "RM", "kr", "Kr", "Fr", "zł", "Kč", "Ft", "lei", "руб", "грн", "TL", "円", "元",
    "원", "Euro",
];
const PERCENT_WORDS: [&str; 9] =
    ["pt", "pts", "ppt", "ppts", "pp", "bp", "bps", "percent", "points"];
const SCALE_WORDS: [&str; 13] = [
    "k", "m", "mm", "mn", "bn", "thousand", "million", "billion", "trillion", "mio", "mrd", "lakh",
    "crore",
];

/// Chinese, Japanese and Korean write a scale and its unit as one word: 百万円, 千股, 억원.
const CJK_SCALES: &str = "十百千万萬億亿兆仟佰십백천만억조";
const CJK_CURRENCIES: [&str; 14] = [
    "円",
    "元",
    "圓",
    "원",
    "米ドル",
    "ドル",
    "ユーロ",
    "美元",
    "港元",
    "欧元",
    "歐元",
    "日元",
    "달러",
    "유로",
];
/// Shares, people, cases and the like.
const CJK_COUNTERS: [&str; 14] =
    ["株", "股", "주", "人", "名", "명", "件", "건", "口", "社", "個", "个", "台", "トン"];

/// The kind of figure that a word after it makes, unless the word is no unit or a bare currency.
pub(super) fn kind_of(word: &str) -> Option<FigureKind> {
    let among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    if among(&["x", "倍", "배"]) {
        Some(FigureKind::Ratio)
    } else if among(&PERCENT_WORDS) || among(&["ポイント", "个百分点"]) {
        Some(FigureKind::Percent)
    } else if among(&SCALE_WORDS) {
        Some(FigureKind::Scaled)
    } else if word.is_ascii() {
        None
    } else {
        cjk_kind(word)
    }
}

fn cjk_kind(word: &str) -> Option<FigureKind> {
    let unit = word.trim_start_matches(|c| CJK_SCALES.contains(c));
    let is_currency = CJK_CURRENCIES.contains(&unit);
    if !(is_currency || unit.is_empty() || CJK_COUNTERS.contains(&unit)) {
        None
    } else if unit.len() < word.len() {
        Some(FigureKind::Scaled)
    } else {
        Some(if is_currency { FigureKind::Currency } else { FigureKind::Plain })
    }
}

pub(super) fn leading_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphabetic() || RAISED.contains(c)).next().unwrap_or("")
}

/// The length of the currency code or abbreviation that starts the text: `EUR`, `Rs.`, `US$`.
pub(super) fn currency_word(text: &str) -> Option<usize> {
    let word = leading_word(text);
    let rest = &text[word.len()..];
    let names_a_sign = (1..=3).contains(&word.len())
        && word.bytes().all(|b| b.is_ascii_uppercase())
        && rest.starts_with(is_currency_sign);
    (names_a_sign || CURRENCY_CODES.contains(&word) || CURRENCY_WORDS.contains(&word))
        .then(|| word.len() + usize::from(rest.starts_with('.')))
}
