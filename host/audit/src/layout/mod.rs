//! Decides what each figure is, once and before any search, and lines the figures up in views.

mod conversions;
mod cues;
mod grid;
mod identifiers;
mod outline;
mod unread;
mod view;
mod vocabulary;
mod words;

pub(crate) use conversions::mark_converted;
pub(crate) use cues::Cues;
pub(crate) use grid::{Figure, Grid};
pub(crate) use unread::Unread;
pub(crate) use view::View;
pub(crate) use vocabulary::Cue;
pub(crate) use words::Words;
