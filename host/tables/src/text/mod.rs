//! Files of plain text: their encoding, and the ways in which they lay out a table.

pub(crate) mod aligned;
mod decode;
pub(crate) mod delimited;
pub(crate) mod markdown;
mod records;
mod splitter;

pub use decode::decode;
pub use records::{Record, Records, Split, records, split};

/// The lines of a text with Unix, Windows or old Mac line ends.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}
