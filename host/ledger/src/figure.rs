//! One amount as a ledger writes it: with a currency, a mark for its side, or float residue.

use hopsum_tables::AmountError;

use crate::grid::Row;
use crate::{Amount, Currency, NumberFormat, Side, words};

/// A field, taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Figure<'a> {
    /// The digits with their sign, and whatever mark was not understood.
    front: &'a str,
    back: &'a str,
    pub currency: Option<Currency>,
    pub side: Option<Side>,
}

impl<'a> Figure<'a> {
    pub fn of(text: &'a str) -> Self {
        // An apostrophe keeps a spreadsheet from changing the figure; "/-" ends whole rupees.
        let text = text.strip_prefix('\'').unwrap_or(text);
        let text = text.strip_suffix("/-").unwrap_or(text);
        let mut figure = Self { front: text, back: "", currency: None, side: None };
        if text.len() > 64 || text.bytes().all(|b| b < b'A' && b != b'$') {
            return figure;
        }
        let (Some(first), Some(last)) = (text.find(is_digit), text.rfind(is_digit)) else {
            return figure;
        };
        let mut end = text.len();
        // "(Dr)" is a mark in brackets, and "(12 EUR)" a negative amount.
        while let Some(word) = text[last..end].rsplit(is_gap).find(|word| is_mark(word))
            && figure.take(word)
        {
            let at = last + text[last..end].rfind(word).unwrap_or(0);
            let rest = text[at + word.len()..end].trim();
            match text[..at].strip_suffix('(').filter(|_| rest == ")") {
                Some(before) => end = before.len(),
                None if rest.is_empty() || figure.back.is_empty() => {
                    (end, figure.back) = (at, if rest.is_empty() { figure.back } else { rest });
                }
                None => return Self { front: text, back: "", currency: None, side: None },
            }
        }
        figure.front = &text[..end];
        if let Some(word) = text[..first].split(is_gap).find(|word| is_mark(word)) {
            // In "$.50" the point is the figure's, and in "Rs.50" it is not.
            let word =
                if word.contains(char::is_alphabetic) { word } else { word.trim_end_matches('.') };
            let at = text.find(word).unwrap_or(0);
            // "C-12" and "D12" are codes, so a side must stand apart from its figure.
            let is_code = word.len() <= 2 && !text[at + word.len()..].starts_with(' ');
            let is_clear = !(is_code && words::side(word).is_some()) && figure.back.is_empty();
            if is_clear && figure.take(word) {
                (figure.front, figure.back) = (&text[..at], &text[at + word.len()..end]);
            } else {
                figure.currency = figure.currency.or(Currency::named(word));
            }
        }
        figure
    }

    fn take(&mut self, word: &str) -> bool {
        match Currency::named(word) {
            Some(currency) if self.currency.is_none_or(|known| known.may_be(currency)) => {
                self.currency.get_or_insert(currency);
                true
            }
            // "5k" is five thousand.
            None if self.side.is_none() && !word.eq_ignore_ascii_case("k") => {
                let is_capital = word.len() > 1 || word.starts_with(char::is_uppercase);
                self.side = words::side(word).filter(|_| is_capital && word != "in");
                self.side.is_some()
            }
            _ => false,
        }
    }

    /// The figure without the marks that were understood.
    pub fn bare(&self) -> std::borrow::Cow<'a, str> {
        match (self.front, self.back) {
            (only, "") | ("", only) => only.into(),
            (front, back) => [front, back].concat().into(),
        }
    }

    /// The value as signed in the field, whatever its side.
    pub fn value(&self, format: NumberFormat) -> Result<Amount, AmountError> {
        let bare = self.bare();
        if let Some(amount) = plain(&bare, format) {
            return Ok(amount);
        }
        match format.parse(&bare) {
            // 2.8421709430404007e-14 has too many decimals to be held.
            Err(AmountError::Overflow) if is_zero_with_residue(&bare) => Ok(Amount::ZERO),
            parsed => parsed,
        }
    }
}

/// The value of `-1234.56`, as most amounts are written, without the search for marks.
fn plain(text: &str, format: NumberFormat) -> Option<Amount> {
    let mark = if format == NumberFormat::Comma { b',' } else { b'.' };
    let (sign, digits) = match text.as_bytes() {
        [b'-', digits @ ..] => (-1, digits),
        digits => (1, digits),
    };
    let (mut units, mut scale) = (0i64, None);
    // "000" heads a column of thousands.
    if !matches!(digits, [b'0'..=b'9', ..]) || digits.len() > 15 || digits == b"000" {
        return None;
    }
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => units = 10 * units + i64::from(byte - b'0'),
            _ if byte == mark && scale.is_none() && at + 1 < digits.len() => {
                scale = Some(digits.len() - at - 1)
            }
            _ => return None,
        }
    }
    Some(Amount::new((sign * units).into(), scale.unwrap_or(0) as u32))
}

fn is_digit(c: char) -> bool {
    c.is_numeric()
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || is_digit(c) || matches!(c, '(' | ')' | '-' | '−' | '–' | '+' | ',')
}

fn is_mark(word: &str) -> bool {
    word.contains(|c: char| c.is_alphabetic() || c == '$' || !c.is_ascii())
}

fn is_plain(text: &str) -> bool {
    plain(text, NumberFormat::Point).or_else(|| plain(text, NumberFormat::Comma)).is_some()
}

/// Whether any field is a number. Plain ones are looked for first, as text takes longer to refuse.
pub(crate) fn has_number(row: Row<'_>) -> bool {
    row.fields().any(is_plain) || row.fields().any(is_number)
}

/// Whether the text is an amount in some format, readable or not.
pub(crate) fn is_number(text: &str) -> bool {
    is_plain(text)
        || text.len() <= 400
            && text.contains(is_digit)
            && Figure::of(text).value(NumberFormat::Point) != Err(AmountError::NotANumber)
}

/// Whether the text is what is left of a float that should be zero, such as `1.13687E-13`.
pub(crate) fn is_zero_with_residue(text: &str) -> bool {
    text.contains(['e', 'E'])
        && text.replace(',', ".").parse().is_ok_and(|value: f64| value.abs() < 5e-9)
}

/// The amount that a binary float stood for: 5.57 for 5.569999999999709.
///
/// Only an amount of 13 digits or more is changed, and only if five zeros or nines in a row follow
/// its last real decimal. Nobody types such a figure.
pub fn without_residue(amount: Amount) -> Amount {
    let (units, scale) = (amount.units(), amount.scale());
    // Up to eight decimals are real, as in amounts of coins.
    if !(9..=30).contains(&scale) || units.unsigned_abs() < 10u128.pow(12) {
        return amount;
    }
    let rounded = |decimals: u32| {
        let step = 10i128.pow(scale - decimals);
        let kept = units.checked_add(units.signum() * (step / 2))? / step;
        let rest = (units - kept * step).abs();
        (rest < step / 100_000).then(|| Amount::new(kept, decimals))
    };
    (2..=(scale - 5).min(8)).find_map(rounded).unwrap_or(amount)
}
