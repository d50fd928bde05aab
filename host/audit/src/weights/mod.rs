//! Every weight of the evidence model, with its reason. Bits are base-2 logarithms of odds.
//!
//! They are round figures chosen by judgement and tried on real reports, except that those for a
//! wrong amount in the prose are rounded from a logistic fit to planted slips. Limits
//! on work are no weights, and stand beside the loops that they bound.

pub(crate) mod evidence;
pub(crate) mod mistakes;
pub(crate) mod prices;
pub(crate) mod prose;
pub(crate) mod standing;
pub(crate) mod ties;
