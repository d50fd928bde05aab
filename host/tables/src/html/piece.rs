//! Text with a place across the page: what a cell is when no table holds it.

use std::ops::Range;

use super::css::{Align, Look};
use super::paragraph::is_blank;

/// The type size in points where none is stated.
const USUAL_SIZE: f32 = 10.0;
/// The width of an average character, as a share of the type size. Fonts are not read.
const CHARACTER_WIDTH: f32 = 0.5;

#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) text: String,
    pub(super) look: Look,
    /// The edges of the box that holds the text, in points.
    pub(super) room: Range<f32>,
    pub(super) rule_above: bool,
    pub(super) rule_below: bool,
}

impl Piece {
    pub(super) fn is_blank(&self) -> bool {
        is_blank(&self.text)
    }

    pub(super) fn could_number_a_page(&self) -> bool {
        let text = self.text.trim();
        (1..=3).contains(&text.len()) && text.bytes().all(|b| b.is_ascii_digit())
    }

    pub(super) fn size(&self) -> f32 {
        self.look.size.unwrap_or(USUAL_SIZE).clamp(4.0, 40.0)
    }

    /// The likely width of the longest line, if it is not wrapped.
    pub(super) fn text_width(&self) -> f32 {
        let longest = self.text.lines().map(|line| line.trim().chars().count()).max();
        longest.unwrap_or(0) as f32 * CHARACTER_WIDTH * self.size()
    }

    /// Where the text stands within its room, if it is taken to be `width` wide.
    pub(super) fn extent(&self, width: f32) -> Range<f32> {
        let Range { start, end } = self.room;
        let spare = (end - start - width).max(0.0);
        match self.look.align {
            Some(Align::Right) => start + spare..end,
            Some(Align::Centre) => start + spare / 2.0..end - spare / 2.0,
            Some(Align::Left) | None => start..end - spare,
        }
    }
}
