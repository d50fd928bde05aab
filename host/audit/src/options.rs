//! How exacting an audit is.

use hopsum_tables::Amount;

/// Settings for an audit. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Counts a rounding difference as broken.
    pub strict: bool,
    /// Takes the place of the rounding interval: a difference up to this size, in the figures'
    /// printed unit, is rounding, and a larger one is broken. [`strict`](Self::strict) wins.
    pub tolerance: Option<Amount>,
    /// Ignores the layout, and gives the engine each figure against all the others.
    pub layout_free: bool,
    /// Leaves out the ties and ratios within the document. Those to an earlier report stay.
    pub no_ties: bool,
}
