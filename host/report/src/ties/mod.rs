//! Ties in the words and the arithmetic that every report uses for them.

mod finding;
mod marks;
mod movement;
mod printing;
mod working;

pub(crate) use finding::TieFindingView;
pub(crate) use marks::{TieMark, marks_in};
pub(crate) use movement::Net;
pub(crate) use printing::{Printing, Site, prose_place};
pub(crate) use working::{TieView, difference};
