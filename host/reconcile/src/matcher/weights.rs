//! The weights of evidence, in bits, and the limits that follow from them.

/// A match is sure when its evidence exceeds its price, rivals included, by this much. So is a sum
/// in `check`.
pub const SURE_MARGIN: f64 = 3.0;

/// A shared reference or name mainly lowers the price, as it makes the pool small. A reference has
/// these bits on top. They are few, so that where all amounts are equal, many lines must find their
/// partners.
pub const REFERENCE_BITS: f64 = 5.0;
/// With a name in full, two equal amounts have at least this evidence. It is not added, as unrelated
/// lists may have the same customers.
pub const NAME_BITS: f64 = 5.5;

/// One line against one with this much to spare is not worth a search for groups that rival it.
pub const PLAIN_BITS: f64 = 10.0;

/// A group is sought even if its price passes its evidence by this much, since a family that mostly
/// succeeds makes up for it.
pub const CREDIT_BITS: f64 = 2.0;
/// In a large pool, the search ends where it would find something for one anchor in eight by chance.
pub const CREDIT_BITS_OF_A_LARGE_POOL: f64 = -3.0;

/// The matches that a family is expected to have in lists that show no sign of belonging together.
/// It is shared among all anchors, so each doubling of the lines tried costs a bit.
pub const MATCHES_IF_UNRELATED: f64 = 1.0 / 256.0;
/// The same, where all other lines are matched.
pub const MATCHES_IF_RELATED: f64 = 0.5;
/// The same, for an exact match with a reference or a name in full.
pub const MATCHES_IF_VOUCHED_FOR: f64 = 0.25;

/// A line whose candidates together have lower odds stays open.
pub const POSSIBLE_ODDS: f64 = 1.0 / 8.0;
/// A group or a fee with fewer bits gains nothing from its family's rate, when it comes to what is
/// possible: a family that always finds something cannot be told from one that is always right.
pub const TELLING_BITS: f64 = 4.0;
/// The matches that a family of groups or fees is given on trust, when it comes to what is possible.
pub const MATCHES_ON_TRUST: f64 = 1.0 / 8.0;
