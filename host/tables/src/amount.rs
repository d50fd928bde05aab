//! Exact decimal amounts.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

/// An exact decimal: `units / 10^scale`, where the scale is the number of printed decimals.
///
/// Amounts compare by value, so `1.50 == 1.5`, and display as printed: `1.50`.
/// An amount read from a document has at most 18 digits and a scale of at most 18.
#[derive(Clone, Copy, Debug, Default)]
// An `i128` would pad an amount to 32 bytes and a cell to 128, in place of 20 and 96.
#[repr(Rust, packed(4))]
pub struct Amount {
    units: i128,
    scale: u32,
}

impl Amount {
    /// Zero, without decimals.
    pub const ZERO: Self = Self::new(0, 0);

    /// The amount `units / 10^scale`.
    pub const fn new(units: i128, scale: u32) -> Self {
        Self { units, scale }
    }

    /// The amount in its last printed digit: 12345 for `123.45`.
    pub const fn units(self) -> i128 {
        self.units
    }

    /// The number of printed decimals.
    pub const fn scale(self) -> u32 {
        self.scale
    }

    /// The amount in units of `10^-scale`, unless that would overflow or lose a digit.
    pub fn units_at(self, scale: u32) -> Option<i128> {
        if self.units == 0 {
            return Some(0);
        }
        let factor = 10i128.checked_pow(scale.abs_diff(self.scale))?;
        if scale >= self.scale {
            self.units.checked_mul(factor)
        } else {
            (self.units % factor == 0).then(|| self.units / factor)
        }
    }

    /// The sum, at the finer of the two scales, unless it overflows.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let scale = self.scale.max(other.scale);
        Some(Self::new(self.units_at(scale)?.checked_add(other.units_at(scale)?)?, scale))
    }

    /// The same value without trailing zeros in its decimals.
    pub(crate) fn trimmed(mut self) -> Self {
        while self.scale > 0 && self.units % 10 == 0 {
            self = Self::new(self.units / 10, self.scale - 1);
        }
        self
    }
}

impl Neg for Amount {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.units, self.scale)
    }
}

impl Ord for Amount {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        // Only the coarser amount is scaled up. If it overflows, it is the larger in size.
        match (self.units_at(scale), other.units_at(scale)) {
            (Some(left), Some(right)) => left.cmp(&right),
            (None, _) => self.units().cmp(&0),
            (_, None) => 0.cmp(&other.units()),
        }
    }
}

impl PartialOrd for Amount {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Amount {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Amount {}

impl Hash for Amount {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { units, scale } = self.trimmed();
        (units, scale).hash(state);
    }
}

/// A plain signed decimal with the printed number of decimals: `-1234.50`.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = self.scale as usize;
        let mut digits = format!("{:0width$}", self.units.unsigned_abs(), width = scale + 1);
        if scale > 0 {
            digits.insert(digits.len() - scale, '.');
        }
        f.pad_integral(self.units >= 0, "", &digits)
    }
}
