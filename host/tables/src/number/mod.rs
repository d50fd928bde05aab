//! Figures as people print them.

mod digits;
pub(crate) mod marks;
mod notes;
mod units;
mod votes;

use std::fmt;
use std::str::FromStr;

use crate::{Amount, AmountError, Content, Figure, FigureKind, OptionError};
use marks::Printed;
pub(crate) use votes::Votes;

/// The decimal mark. Digits may be grouped by the other mark, by spaces or by apostrophes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberFormat {
    /// `1,234.56`, `1 234.56`, `1'234.56`, `12,34,567.8`
    #[default]
    Point,
    /// `1.234,56`, `1 234,56`
    Comma,
}

/// The number format chosen for a set of texts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormatChoice {
    /// The likelier format.
    pub format: NumberFormat,
    /// If nothing settles the format, the index of the first text whose value depends on it.
    pub ambiguous: Option<usize>,
}

impl NumberFormat {
    /// Chooses one format for all the texts. Those that are not numbers have no say.
    pub fn detect(texts: impl IntoIterator<Item = impl AsRef<str>>) -> FormatChoice {
        let mut votes = Votes::default();
        for (index, text) in texts.into_iter().enumerate() {
            votes.count(index, text.as_ref());
        }
        match votes.winner() {
            Some(format) => FormatChoice { format, ambiguous: None },
            None => FormatChoice { format: votes.guess(), ambiguous: votes.first_ambiguous },
        }
    }

    /// The signed amount in a text such as `$ (1,234.50)`, `123-` or `△123`. A nil dash is zero.
    pub fn parse(self, text: &str) -> Result<Amount, AmountError> {
        match self.content(text)? {
            Content::Figure(Figure { kind: FigureKind::Scaled | FigureKind::Ratio, .. }) => {
                Err(AmountError::Scaled)
            }
            Content::Figure(figure) => Ok(figure.amount),
            Content::Nil => Ok(Amount::ZERO),
            Content::Blank | Content::Text => Err(AmountError::NotANumber),
        }
    }

    /// What a cell with this text holds. An error means that it looks like a figure but is none.
    pub(crate) fn content(self, text: &str) -> Result<Content, AmountError> {
        Ok(match marks::scan(&marks::normalised(text)) {
            Printed::Blank => Content::Blank,
            Printed::Nil => Content::Nil,
            Printed::Number { digits, exponent, negative, kind } if digits::fits(digits, self) => {
                let size = digits::value(digits, exponent, self)?;
                Content::Figure(Figure { amount: if negative { -size } else { size }, kind })
            }
            Printed::Number { digits, .. } if digits::fits(digits, self.other()) => {
                return Err(AmountError::OtherFormat(self));
            }
            Printed::Number { .. } | Printed::Text => Content::Text,
        })
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    fn decimal_mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

/// Takes `point`, `comma`, or an example that fits only one of them, such as `1.234,56`.
impl FromStr for NumberFormat {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        let mut votes = Votes::default();
        votes.count(0, name);
        match name {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => votes.winner().ok_or_else(|| {
                OptionError(format!(
                    "{name:?} is not point (as in 1,234.56) or comma (as in 1.234,56)"
                ))
            }),
        }
    }
}

/// An example, which also parses back: `1,234.56` or `1.234,56`.
impl fmt::Display for NumberFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Point => "1,234.56",
            Self::Comma => "1.234,56",
        })
    }
}

/// Whether the text is a number or a nil dash in some format.
pub(crate) fn is_numeric(text: &str) -> bool {
    match marks::scan(&marks::normalised(text)) {
        Printed::Number { digits, .. } => {
            digits::fits(digits, NumberFormat::Point) || digits::fits(digits, NumberFormat::Comma)
        }
        Printed::Nil => true,
        Printed::Blank | Printed::Text => false,
    }
}

/// Whether the text is a year of this century or the last, with at most a footnote mark or
/// the unit of a column.
pub(crate) fn is_year(text: &str) -> bool {
    let ([b'1', b'9', tens, ones, ..] | [b'2', b'0', tens, ones, ..]) = text.as_bytes() else {
        return false;
    };
    tens.is_ascii_digit()
        && ones.is_ascii_digit()
        && (marks::is_footnotes(&text[4..])
            || text[4..].strip_prefix([' ', '\n']).is_some_and(marks::is_suffix))
}
