//! The values that printed figures allow for a quotient, a product or a change.

use crate::Relation;
use crate::layout::Figure;

/// The sizes that a figure, or a result, may have before rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// `one` is the worth of 1 at the grid's scale.
    pub fn of(figure: &Figure, one: f64) -> Self {
        let (size, half) = (figure.approx.abs() / one, figure.slack() / one / 2.0);
        Self { low: (size - half).max(0.0), high: size + half }
    }

    /// The size of a relation's result. `b` must not reach zero.
    pub fn between(relation: Relation, a: Self, b: Self) -> Self {
        let (low, high) = (a.low / b.high, a.high / b.low);
        match relation {
            Relation::Product => Self { low: a.low * b.low, high: a.high * b.high },
            Relation::Change => Self {
                low: (low - 1.0).max(1.0 - high).max(0.0),
                high: (high - 1.0).max(1.0 - low),
            },
            _ => Self { low, high },
        }
    }

    pub fn middle(self) -> Self {
        let middle = self.low.midpoint(self.high);
        Self { low: middle, high: middle }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { low: self.low * factor, high: self.high * factor }
    }

    /// How far apart two intervals are, and 0 if they meet.
    pub fn distance(self, other: Self) -> f64 {
        // The factor covers the error of floating point.
        (self.low - other.high * (1.0 + 1e-12)).max(other.low - self.high * (1.0 + 1e-12)).max(0.0)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_change_between_short_figures_is_known_only_roughly() {
        let about = |size: f64| Interval { low: size - 0.5, high: size + 0.5 };
        let change = Interval::between(Relation::Change, about(12.0), about(10.0));
        assert_abs_diff_eq!(change.low, 11.5 / 10.5 - 1.0);
        assert_abs_diff_eq!(change.high, 12.5 / 9.5 - 1.0);
        assert_eq!(Interval::between(Relation::Change, about(10.0), about(10.0)).low, 0.0);
        assert_abs_diff_eq!(about(3.0).distance(about(7.0)), 3.0, epsilon = 1e-9);
    }
}
