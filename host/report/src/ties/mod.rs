//! Ties in the words and the arithmetic that every report uses for them.

mod finding;
mod marks;
mod movement;
mod printing;
mod working;

pub(crate) use finding::TieFindingView;
pub(crate) use marks::TieMark;
pub(crate) use printing::{Printing, Site};
pub(crate) use working::{TieView, difference};
