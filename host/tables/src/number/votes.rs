//! The evidence that a set of figures gives about its decimal mark.

use super::marks::{self, Printed};
use super::{NumberFormat, digits, is_year};

/// A figure with two separators cannot be a note number such as 4.1, so it counts for more.
const STRONG: usize = 10;
const POINT_CURRENCIES: [char; 4] = ['$', '£', '¥', '₹'];

#[derive(Clone, Copy, Default)]
pub(crate) struct Votes {
    point: usize,
    comma: usize,
    /// Whether a figure with two separators or a currency sign has voted.
    has_strong: bool,
    /// Figures such as 1.234 and 1,234, which fit both formats with different values.
    ambiguous_points: usize,
    ambiguous_commas: usize,
    /// Whole numbers of two or three digits, and of more, without a separator.
    short_wholes: usize,
    long_wholes: usize,
    /// Whether a heading such as `£` or `$'000` names a currency that is written with a point.
    has_point_currency: bool,
    pub(crate) first_ambiguous: Option<usize>,
}

impl Votes {
    pub(crate) fn count(&mut self, index: usize, text: &str) {
        let text = marks::normalised(text);
        let Printed::Number { digits, .. } = marks::scan(&text) else {
            self.has_point_currency |= text.len() <= 8 && text.starts_with(POINT_CURRENCIES);
            return;
        };
        let separators = digits.bytes().filter(|b| !b.is_ascii_digit()).count();
        if separators == 0 {
            self.short_wholes += usize::from((2..=3).contains(&digits.len()));
            self.long_wholes += usize::from(digits.len() > 3 && !is_year(digits));
            return;
        }
        let weight = if separators > 1 { STRONG } else { 1 };
        let before = self.point + self.comma;
        match (digits::fits(digits, NumberFormat::Point), digits::fits(digits, NumberFormat::Comma))
        {
            (true, false) => self.point += weight,
            (false, true) => self.comma += weight,
            // Where these signs come first, the point is the decimal mark.
            (true, true)
                if digits.contains(',')
                    && text.trim_start_matches(['(', '-']).starts_with(POINT_CURRENCIES) =>
            {
                (self.point, self.has_strong) = (self.point + 1, true)
            }
            (true, true) if digits.contains(['.', ',']) => {
                *(if digits.contains('.') {
                    &mut self.ambiguous_points
                } else {
                    &mut self.ambiguous_commas
                }) += 1;
                self.first_ambiguous.get_or_insert(index);
            }
            _ => {}
        }
        self.has_strong |= self.point + self.comma >= before + STRONG;
    }

    /// Counts a number that a workbook stores. It has no separators to tell the format by, but it
    /// does not scale with the texts around it.
    pub(crate) fn count_stored(&mut self, text: &str) {
        let is_whole = !text.contains('.') && text.len() > 1 && !is_year(text);
        self.short_wholes += usize::from(is_whole);
    }

    /// The format that more figures need.
    pub(crate) fn winner(&self) -> Option<NumberFormat> {
        (self.point != self.comma).then_some(if self.point > self.comma {
            NumberFormat::Point
        } else {
            NumberFormat::Comma
        })
    }

    /// The winner, if it leads by more than a few note numbers could explain.
    pub(crate) fn clear_winner(&self) -> Option<NumberFormat> {
        self.winner().filter(|_| self.point.abs_diff(self.comma) >= STRONG)
    }

    /// The clear winner, unless a column of note numbers could have made it so.
    pub(crate) fn certain_winner(&self) -> Option<NumberFormat> {
        self.clear_winner().filter(|_| self.has_strong || self.first_ambiguous.is_none())
    }

    /// Under a heading in pounds or dollars, the comma of 1,234 groups thousands.
    pub(crate) fn by_currency(&self) -> Option<NumberFormat> {
        (self.has_point_currency && self.ambiguous_points == 0).then_some(NumberFormat::Point)
    }

    /// Whether the sums depend on the format. They do not if it scales every figure alike.
    pub(crate) fn format_matters(&self) -> bool {
        self.first_ambiguous.is_some() && self.short_wholes + self.long_wholes > 0
    }

    /// Adds the figures that need one format.
    pub(crate) fn add(&mut self, other: &Self) {
        self.point += other.point;
        self.comma += other.comma;
        self.has_strong |= other.has_strong;
        self.first_ambiguous = self.first_ambiguous.or(other.first_ambiguous);
    }

    /// The likelier format when no figure needs either. Beside 997, the mark in 1.234 groups
    /// thousands; beside 4997, it does not.
    pub(crate) fn guess(&self) -> NumberFormat {
        let comma_is_decimal = if self.ambiguous_points > self.ambiguous_commas {
            self.short_wholes > 0 && self.long_wholes == 0
        } else {
            self.ambiguous_commas > 0 && self.long_wholes > self.ambiguous_commas
        };
        if comma_is_decimal { NumberFormat::Comma } else { NumberFormat::Point }
    }
}
