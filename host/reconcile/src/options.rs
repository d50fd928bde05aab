//! What may be matched.

use std::fmt;
use std::str::FromStr;

use hopsum_ledger::Amount;

use crate::ReconcileError;

/// What may be matched. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most days between a payment and a line that it settles, in either direction.
    pub days: u16,
    /// How far the two sides of a match may differ, as by a fee.
    pub tolerance: Tolerance,
    /// How the signs of the two lists relate. By default, that is worked out.
    pub signs: Option<Signs>,
}

impl Options {
    /// The default of [`days`](Self::days).
    pub const DEFAULT_DAYS: u16 = 90;
}

impl Default for Options {
    fn default() -> Self {
        Self { days: Self::DEFAULT_DAYS, tolerance: Tolerance::default(), signs: None }
    }
}

/// How the signs of two lists relate. It parses from, and displays as, `same` or `opposite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signs {
    /// A receipt has the same sign in both.
    Same,
    /// What is positive in one is negative in the other.
    Opposite,
}

impl Signs {
    /// What the right list's amounts are multiplied by.
    pub(crate) fn factor(self) -> i64 {
        if self == Self::Same { 1 } else { -1 }
    }
}

impl FromStr for Signs {
    type Err = ReconcileError;

    fn from_str(name: &str) -> Result<Self, ReconcileError> {
        match name {
            "same" => Ok(Self::Same),
            "opposite" => Ok(Self::Opposite),
            _ => Err(ReconcileError::Option(format!("{name:?} is not same or opposite"))),
        }
    }
}

impl fmt::Display for Signs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Same { "same" } else { "opposite" })
    }
}

/// An amount plus a percentage of a match's larger side. It parses from `15`, `2.5%` or
/// `2.9%+0.30`, with a point or a comma. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tolerance {
    amount: Amount,
    percent: Amount,
}

/// From here on, a side could be twice the other.
const MAX_PERCENT: Amount = Amount::new(50, 0);
const MAX_DIGITS: usize = 12;

impl Tolerance {
    pub(crate) fn is_none(self) -> bool {
        self == Self::default()
    }

    /// The largest difference for a match whose larger side is `gross`, both in `10^-scale`.
    pub(crate) fn allowed(self, gross: i64, scale: u32) -> i64 {
        let power = |exponent: u32| 10i128.pow(exponent);
        let fixed = self.amount.units() * power(scale) / power(self.amount.scale());
        // Rounded up, as a fee may be.
        let hundred = power(self.percent.scale() + 2);
        let share = (i128::from(gross) * self.percent.units() + hundred - 1) / hundred;
        (fixed + share).min(1 << 58) as i64
    }

    /// The largest difference for a match of which one side, perhaps the smaller, is `amount`.
    pub(crate) fn reach(self, amount: i64, scale: u32) -> i64 {
        let widen = |reach: &i64| {
            Some(self.allowed(amount.abs() + reach, scale)).filter(|wider| wider > reach)
        };
        std::iter::successors(Some(0), widen).last().unwrap_or(0)
    }
}

impl FromStr for Tolerance {
    type Err = ReconcileError;

    fn from_str(text: &str) -> Result<Self, ReconcileError> {
        let refused = || {
            let forms = "an amount such as 15.00, a percentage below 50%, or both, as in 2.9%+0.30";
            ReconcileError::Option(format!("{text:?} is not {forms}"))
        };
        let (mut amount, mut percent) = (None, None);
        for term in text.split('+').map(str::trim) {
            let earlier = match term.strip_suffix('%') {
                Some(number) => percent.replace(decimal(number.trim_end()).ok_or_else(refused)?),
                // It may as well be a thousand as one.
                None if term.split_once(',').is_some_and(|(_, rest)| rest.len() == 3) => {
                    return Err(refused());
                }
                None => amount.replace(decimal(term).ok_or_else(refused)?),
            };
            if earlier.is_some() || percent >= Some(MAX_PERCENT) {
                return Err(refused());
            }
        }
        Ok(Self { amount: amount.unwrap_or_default(), percent: percent.unwrap_or_default() })
    }
}

fn decimal(text: &str) -> Option<Amount> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let digits = format!("{whole}{fraction}");
    let units = digits.parse::<u64>().ok().filter(|_| digits.len() <= MAX_DIGITS)?;
    Some(Amount::new(units.into(), fraction.len() as u32))
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.percent == Amount::ZERO, self.amount == Amount::ZERO) {
            (true, _) => write!(f, "{}", self.amount),
            (false, true) => write!(f, "{}%", self.percent),
            (false, false) => write!(f, "{}%+{}", self.percent, self.amount),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_is_of_the_larger_side() {
        let tolerance: Tolerance = "2,5 % + 0.30".parse().unwrap();
        assert_eq!(tolerance.to_string(), "2.5%+0.30");
        assert_eq!(tolerance.allowed(40_000, 2), 1030);
        assert_eq!(tolerance.allowed(40_001, 2), 1031);
        assert_eq!(tolerance.reach(40_000 - 1030, 2), 1030);
    }

    #[test]
    fn unclear_tolerances_are_refused() {
        for text in ["", "-1", "1,000", "1.2.3", "50%", "1%+2%", "1+2", "1e3", "9999999999999"] {
            assert!(text.parse::<Tolerance>().is_err(), "{text}");
        }
    }
}
