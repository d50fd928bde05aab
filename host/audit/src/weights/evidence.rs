//! What figures that add up, or fail to, say about a structure.

/// A structure is accepted when its evidence exceeds its price by this many bits.
pub(crate) const MARGIN: f64 = 3.0;
/// The odds granted to a mistake in a true sum. Far above the real rate, because a missed
/// mistake costs an auditor far more than a second look.
pub(crate) const MISTAKE: f64 = 0.08;
/// Bits for the first sum of a structure that needs rounding, and for each further one.
pub(crate) const ROUNDING_PRICE: [f64; 2] = [3.0, 0.5];
/// Further bits if that rounding is between figures with different numbers of decimals.
pub(crate) const MIXED_ROUNDING: f64 = 8.0;
/// No label makes up for fewer bits than this, if all of them come from rounding.
pub(crate) const FAINT: f64 = 4.0;
/// The most bits that all the tracks which only repeat a figure can give together.
pub(crate) const ALL_REPEATS: f64 = 9.0;
/// The most bits from a track of percentages beside amounts, from which they are worked out.
pub(crate) const DERIVED: f64 = 2.0;
/// Bits for adding up percentages that do not total 100.
pub(crate) const PERCENTAGES: f64 = 3.0;
/// A total that is wrong in one track is often wrong in the next, so that says little more.
pub(crate) const FAILS_AGAIN: f64 = -0.5;
/// The most bits for a figure that merely repeats another, as tables do for many reasons.
pub(crate) const REPEAT_BITS: f64 = 3.0;
/// Tracks that all miss by less than this share of their totals may lack one small line.
pub(crate) const SMALL_LINE: f64 = 0.02;
/// A total that looks like an average is one, unless a slip is this many times likelier than chance.
pub(crate) const TELLING_SLIP: f64 = 30.0;

// The chance that a structure spares a track, from "almost surely" down.
pub(crate) const SURELY: f64 = 0.9;
pub(crate) const PERHAPS: f64 = 0.5;
pub(crate) const SOMETIMES: f64 = 0.15;
pub(crate) const SELDOM: f64 = 0.1;
/// For a track just like those in which the structure holds.
pub(crate) const RARELY: f64 = 0.01;
/// A track that is spared more often than this is not checked.
pub(crate) const EXEMPT: f64 = 0.3;
