//! Writes computed amounts the way their table prints its own.

use hopsum_tables::{Amount, Cell, Table};

/// A table's marks for decimals and for groups of digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    decimal: char,
    group: Option<char>,
}

/// The figures at the top of a long table are enough to tell.
const SAMPLE: usize = 2000;

impl Notation {
    pub fn of(table: &Table) -> Self {
        Self::from_marks(table.rows().flatten().filter_map(marks).take(SAMPLE))
    }

    /// The notation of one figure that is printed as `text`.
    pub fn of_figure(text: &str, amount: Amount) -> Self {
        Self::from_marks([marks_in(text, amount)])
    }

    fn from_marks(marks: impl IntoIterator<Item = Marks>) -> Self {
        let (mut decimal, mut group) = (None, None);
        for (its_decimal, its_group) in marks {
            decimal = decimal.or(its_decimal);
            group = group.or(its_group);
        }
        let decimal = decimal.unwrap_or(if group == Some('.') { ',' } else { '.' });
        Self { decimal, group: group.filter(|&group| group != decimal) }
    }

    pub fn write(self, amount: Amount) -> String {
        let plain = amount.to_string();
        let mut at = plain.find('.').unwrap_or(plain.len());
        let mut text = plain.replace('.', self.decimal.encode_utf8(&mut [0; 4]));
        let first_digit = usize::from(amount.units() < 0);
        while let Some(group) = self.group.filter(|_| at > first_digit + 3) {
            at -= 3;
            text.insert(at, group);
        }
        text
    }
}

/// The decimal mark and the group mark that a figure is printed with.
type Marks = (Option<char>, Option<char>);

pub(crate) fn marks(cell: &Cell) -> Option<Marks> {
    Some(marks_in(&cell.text, cell.amount()?))
}

fn marks_in(text: &str, amount: Amount) -> Marks {
    let scale = amount.scale() as usize;
    let digits = (amount.units().unsigned_abs().checked_ilog10().unwrap_or(0) + 1) as usize;
    let whole_digits = digits.saturating_sub(scale).max(1);
    let (mut seen, mut decimal, mut group) = (0, None, None);
    for c in text.chars().skip_while(|c| !c.is_ascii_digit()) {
        match c {
            '0'..='9' => seen += 1,
            ',' | '.' | ' ' | '\'' | '’' if seen < whole_digits => group = Some(c),
            ',' | '.' if seen == whole_digits && scale > 0 => decimal = Some(c),
            _ => break,
        }
    }
    (decimal, group)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_follow_the_table() {
        for (printed, expected) in [
            ("$ (1,234.50)", "-123,456.7"),
            ("1.234,50 €", "-123.456,7"),
            ("1.234.567", "-123.456,7"),
            ("1 234,5", "-123 456,7"),
            ("1'234.5", "-123'456.7"),
            ("1234.5", "-123456.7"),
        ] {
            let notation = Notation::of(&Table::from_rows([["Rent", printed]]));
            assert_eq!(notation.write(Amount::new(-1234567, 1)), expected);
        }
    }
}
