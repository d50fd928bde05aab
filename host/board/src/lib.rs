//! Builds and flashes bitstreams with the open toolchain.

mod board;
mod error;
mod flash;
mod project;
mod report;
mod table;
mod tool;

pub use board::{Bitstream, Board};
pub use error::BoardError;
pub use flash::{Adapter, Loader, Memory};
pub use project::{Project, Stage};
pub use report::{Report, Resource};
pub use table::BOARDS;
