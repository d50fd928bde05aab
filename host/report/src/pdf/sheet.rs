//! A page as a viewer shows it: how much of it, and which way up.

use hopsum_tables::Region;
use lopdf::{Document, Object, ObjectId};

use super::frame::Bounds;

/// What viewers assume for a page that gives no size.
const LETTER: Bounds = [0.0, 0.0, 612.0, 792.0];
/// A tree of pages that is deeper than this runs in a circle.
const MAX_ANCESTORS: usize = 64;
/// In points, from the edges of the page to the note in its corner.
const CORNER_MARGIN: f32 = 3.0;
const CORNER_HEIGHT: f32 = 12.0;

pub(super) struct Sheet {
    pub visible: Bounds,
    /// Clockwise. Text that runs as many turns anticlockwise is shown upright.
    pub quarter_turns: u8,
}

impl Sheet {
    pub fn of(document: &Document, page: ObjectId) -> Self {
        let lineage = std::iter::successors(document.get_dictionary(page).ok(), |node| {
            document.get_dict_in_dict(node, b"Parent").ok()
        });
        let inherited = |key: &[u8]| {
            lineage.clone().take(MAX_ANCESTORS).find_map(|node| node.get_deref(key, document).ok())
        };
        let number = |object: &Object| document.dereference(object).ok()?.1.as_float().ok();
        let bounds = |key: &[u8]| {
            let edges: Vec<_> = inherited(key)?.as_array().ok()?.iter().flat_map(number).collect();
            let [x0, y0, x1, y1] = Bounds::try_from(edges).ok()?;
            Some([x0.min(x1), y0.min(y1), x0.max(x1), y0.max(y1)])
        };
        let paper = bounds(b"MediaBox").unwrap_or(LETTER);
        let degrees = inherited(b"Rotate").and_then(number).unwrap_or(0.0);
        Self {
            visible: bounds(b"CropBox").and_then(|crop| overlap(crop, paper)).unwrap_or(paper),
            quarter_turns: (degrees as i64 / 90).rem_euclid(4) as u8,
        }
    }

    /// An empty upright line on page 1, in the corner that is shown at the top left.
    pub fn corner(&self) -> Region {
        let [x0, y0, x1, y1] = self.visible;
        let (left, bottom) = (x0 + CORNER_MARGIN, y0 + CORNER_MARGIN);
        let (right, top) = (x1 - CORNER_MARGIN, y1 - CORNER_MARGIN);
        let mut region = Region::default();
        (region.page, region.quarter_turns) = (1, self.quarter_turns);
        [region.left, region.bottom, region.right, region.top] = match self.quarter_turns {
            0 => [left, top - CORNER_HEIGHT, left, top],
            1 => [left, bottom, left + CORNER_HEIGHT, bottom],
            2 => [right, bottom, right, bottom + CORNER_HEIGHT],
            _ => [right - CORNER_HEIGHT, top, right, top],
        };
        region
    }
}

fn overlap(a: Bounds, b: Bounds) -> Option<Bounds> {
    let both = [a[0].max(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].min(b[3])];
    (both[0] < both[2] && both[1] < both[3]).then_some(both)
}
