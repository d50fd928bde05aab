//! Coordinates that follow a line of text, whichever way it runs on its page.

use std::ops::RangeInclusive;

use hopsum_tables::Region;

pub(super) type Point = (f32, f32);
/// Least x, least y, greatest x, greatest y.
pub(super) type Bounds = [f32; 4];

/// Measures from the end of a figure, along its text and up from its foot, in heights of its line.
pub(super) struct Frame {
    origin: Point,
    along: Point,
    size: f32,
}

impl Frame {
    pub fn after(region: Region) -> Self {
        let Region { left, bottom, right, top, .. } = region;
        let (origin, along, size) = match region.quarter_turns % 4 {
            0 => ((right, bottom), (1.0, 0.0), top - bottom),
            1 => ((right, top), (0.0, 1.0), right - left),
            2 => ((left, top), (-1.0, 0.0), top - bottom),
            _ => ((left, bottom), (0.0, -1.0), right - left),
        };
        Self { origin, along, size: size.clamp(4.0, 14.0) }
    }

    pub fn at(&self, (forward, up): Point) -> Point {
        let ((x, y), (cos, sin)) = (self.origin, self.along);
        (x + self.size * (forward * cos - up * sin), y + self.size * (forward * sin + up * cos))
    }

    /// The operator that makes the frame's measures the current coordinates.
    pub fn enter(&self) -> String {
        let ((x, y), cos, sin) = (self.origin, self.along.0 * self.size, self.along.1 * self.size);
        format!("{cos:.2} {sin:.2} {:.2} {cos:.2} {x:.2} {y:.2} cm", -sin)
    }

    pub fn bounds(&self, from: Point, to: Point) -> Bounds {
        let ((x0, y0), (x1, y1)) = (self.at(from), self.at(to));
        [x0.min(x1), y0.min(y1), x0.max(x1), y0.max(y1)]
    }

    /// From where to where a box reaches along the text.
    pub fn extent(&self, [x0, y0, x1, y1]: Bounds) -> RangeInclusive<f32> {
        let ((x, y), (cos, sin)) = (self.origin, self.along);
        let [a, b] = [(x0, y0), (x1, y1)].map(|p| ((p.0 - x) * cos + (p.1 - y) * sin) / self.size);
        a.min(b)..=a.max(b)
    }

    /// Where a cell of the same line starts.
    pub fn start_of(&self, cell: Region) -> f32 {
        *self.extent([cell.left, cell.bottom, cell.right, cell.top]).start()
    }
}
