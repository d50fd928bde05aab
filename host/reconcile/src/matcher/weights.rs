//! The weights of evidence, in bits, and the limits that follow from them.

/// A match is sure when its evidence exceeds its price, rivals included, by this much. So is a sum
/// in `check`.
pub const SURE_MARGIN: f64 = 3.0;

/// A shared reference or name mainly lowers the price, as it makes the pool small. These bits come on
/// top. They are few, so that where all amounts are equal, nearly every line must find its partner.
pub const REFERENCE_BITS: f64 = 5.0;
pub const NAME_BITS: f64 = 2.0;

/// One line against one with this much to spare is not worth a search for groups that rival it.
pub const PLAIN_BITS: f64 = 10.0;

/// A group is sought even if its price passes its evidence by this much, since a family that mostly
/// succeeds makes up for it.
pub const CREDIT_BITS: f64 = 2.0;

/// The matches that a family is expected to have in lists that show no sign of belonging together.
/// It is shared among all anchors, so each doubling of the lines tried costs a bit.
pub const MATCHES_IF_UNRELATED: f64 = 1.0 / 256.0;
/// The same, where all other lines are matched.
pub const MATCHES_IF_RELATED: f64 = 0.5;

/// A line whose candidates together have lower odds stays open.
pub const POSSIBLE_ODDS: f64 = 1.0 / 8.0;
/// The least that a possible group or fee has to spare: with a shared reference or name, and without.
pub const POSSIBLE_BITS: [f64; 2] = [-2.0, 3.0];
