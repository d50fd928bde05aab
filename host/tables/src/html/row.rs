//! Boxes that CSS sets side by side in the run of the text: floats, inline blocks, flex items.

use super::css::Styled;
use super::piece::Piece;
use super::placement::{PAGE_WIDTH, Position};

/// The width in points of a box that states none.
const USUAL_WIDTH: f32 = 120.0;

#[derive(Default)]
pub(super) struct Row {
    /// The number of elements that are open around each box.
    pub(super) depth: usize,
    pub(super) pieces: Vec<Piece>,
    /// Whether the last box still takes text.
    pub(super) is_open: bool,
    /// The widths that boxes have taken from the left and from the right.
    used: (f32, f32),
}

impl Row {
    pub(super) fn at(depth: usize) -> Self {
        Self { depth, ..Self::default() }
    }

    /// Takes the text that stands before the first box, which moves no box along.
    pub(super) fn lead(&mut self, piece: Piece) {
        self.pieces.push(Piece { room: 0.0..1.0, ..piece });
    }

    pub(super) fn open_box(&mut self, styled: &Styled) {
        let placement = &styled.placement;
        let width = placement.width.map_or(USUAL_WIDTH, |width| width.of(PAGE_WIDTH));
        let left = match placement.left.filter(|_| placement.position == Position::Absolute) {
            Some(left) => left.of(PAGE_WIDTH),
            None if placement.floats_right => {
                self.used.1 += width;
                2.0 * PAGE_WIDTH - self.used.1
            }
            None => {
                self.used.0 += width;
                self.used.0 - width
            }
        };
        let Styled { look, rule_above, rule_below, .. } = *styled;
        let room = left..left + width;
        self.pieces.push(Piece { text: String::new(), look, room, rule_above, rule_below });
        self.is_open = true;
    }

    /// Adds a paragraph to the open box.
    pub(super) fn fill(&mut self, paragraph: Piece) {
        let Some(open) = self.pieces.last_mut() else { return };
        if open.text.is_empty() {
            open.look = paragraph.look;
        } else {
            open.text.push('\n');
        }
        open.text += &paragraph.text;
    }

    pub(super) fn into_line(mut self) -> Vec<Piece> {
        self.pieces.sort_by(|a, b| a.room.start.total_cmp(&b.room.start));
        self.pieces
    }
}
