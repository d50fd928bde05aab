//! Every weight of the evidence model, with its reason. Bits are base-2 logarithms of odds.
//!
//! They are round figures chosen by judgement and tried on real reports, not fitted ones. Limits
//! on work are no weights, and stand beside the loops that they bound.

pub(crate) mod evidence;
pub(crate) mod mistakes;
pub(crate) mod prices;
pub(crate) mod standing;
pub(crate) mod ties;
