//! The lines that are drawn between rows and between cells.

use hayro_font::kurbo::{Affine, Rect};

use super::phrases::Phrase;

/// A search looks at this many rules. Only maps and charts have more in one place.
const SEARCHED: usize = 500;
/// Rules this close, in points, meet.
const MEETS: f32 = 3.0;

/// A rule's place across its direction, and its two ends.
pub(super) type Rule = (f32, f32, f32);

/// The edges of a ruled cell.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) left: f32,
    pub(super) right: f32,
    pub(super) top: f32,
    pub(super) bottom: f32,
}

/// Each list is sorted by place.
pub(super) struct Rules {
    /// The horizontal rules, in the pieces in which they are drawn.
    level: Vec<Rule>,
    /// The horizontal and the vertical rules, each in one piece.
    floors: Vec<Rule>,
    walls: Vec<Rule>,
}

impl Rules {
    pub(super) fn new(boxes: &[Rect], upright: Affine) -> Self {
        let (mut level, mut plumb) = (Vec::new(), Vec::new());
        for rule in boxes.iter().map(|rule| upright.transform_rect_bbox(*rule)) {
            if rule.width() > rule.height() {
                level.push((rule.center().y as f32, rule.x0 as f32, rule.x1 as f32));
            } else {
                plumb.push((rule.center().x as f32, rule.y0 as f32, rule.y1 as f32));
            }
        }
        level.sort_by(|a, b| a.0.total_cmp(&b.0));
        plumb.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { floors: whole(level.clone()), walls: whole(plumb), level }
    }

    pub(super) fn has_walls(&self) -> bool {
        !self.walls.is_empty()
    }

    /// The horizontal rules between two heights.
    pub(super) fn between(&self, top: f32, bottom: f32) -> &[Rule] {
        within(&self.level, top, bottom)
    }

    /// The places of the vertical rules between `left` and `right` that pass both heights.
    pub(super) fn walls(
        &self,
        (left, right): (f32, f32),
        (top, bottom): (f32, f32),
    ) -> impl Iterator<Item = f32> {
        let near = within(&self.walls, left, right).iter().take(SEARCHED);
        near.filter(move |rule| rule.1 < top && bottom < rule.2).map(|rule| rule.0)
    }

    /// Whether a vertical rule passes through a gap in a line of text.
    pub(super) fn divides(&self, left: f32, right: f32, height: f32) -> bool {
        self.walls((left, right), (height, height)).next().is_some()
    }

    /// The ruled cell around a phrase. The outer cells of a table may be open at the side, and a
    /// box that stands alone is no cell.
    pub(super) fn frame(&self, phrase: &Phrase) -> Option<Frame> {
        let (x, y) = ((phrase.left + phrase.right) / 2.0, phrase.middle());
        let (left, right) = around(&self.walls, x, |wall| wall.1 < y && y < wall.2);
        let walls = [left, right].map(|wall| wall.map(|wall| wall.0));
        let reaches = |floor: &Rule, wall: f32| floor.1 - MEETS < wall && wall < floor.2 + MEETS;
        let (top, bottom) = around(&self.floors, y, |floor| {
            reaches(floor, x) && walls.iter().flatten().any(|&wall| reaches(floor, wall))
        });
        let (top, bottom) = (top?, bottom?);
        let (from, to) = (top.1.min(bottom.1), top.2.max(bottom.2));
        let (left, right) = (walls[0].unwrap_or(from).max(from), walls[1].unwrap_or(to).min(to));
        let has_neighbour = left > from + 2.0 * MEETS || right < to - 2.0 * MEETS;
        let holds = left < phrase.left + phrase.size && phrase.right - phrase.size < right;
        (has_neighbour && holds).then_some(Frame { left, right, top: top.0, bottom: bottom.0 })
    }

    /// Whether two heights lie in one ruled table that has a cell at `x`: a horizontal rule between
    /// them meets a vertical rule that passes both.
    pub(super) fn encloses(&self, x: f32, heights: (f32, f32)) -> bool {
        let floors = within(&self.floors, heights.0, heights.1).iter().take(SEARCHED);
        let mut floors = floors.filter(|floor| floor.1 < x && x < floor.2).take(1);
        floors.any(|floor| self.walls((floor.1 - MEETS, floor.2 + MEETS), heights).next().is_some())
    }
}

/// Joins the pieces of each rule. They must be sorted by place.
fn whole(mut pieces: Vec<Rule>) -> Vec<Rule> {
    let mut rules = Vec::new();
    for in_line in pieces.chunk_by_mut(|a, b| b.0 - a.0 < 0.6) {
        in_line.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut joined = in_line.to_vec();
        joined.dedup_by(|next, rule| {
            let meets = next.1 < rule.2 + MEETS && (next.0 - rule.0).abs() < MEETS;
            if meets {
                rule.2 = rule.2.max(next.2);
            }
            meets
        });
        rules.append(&mut joined);
    }
    rules.sort_by(|a, b| a.0.total_cmp(&b.0));
    rules
}

/// The nearest wanted rule on each side of a place.
fn around(
    rules: &[Rule],
    place: f32,
    wanted: impl Fn(&Rule) -> bool,
) -> (Option<Rule>, Option<Rule>) {
    let (before, after) = rules.split_at(rules.partition_point(|rule| rule.0 < place));
    let before = before.iter().rev().take(SEARCHED).copied().find(&wanted);
    (before, after.iter().take(SEARCHED).copied().find(&wanted))
}

fn within(rules: &[Rule], from: f32, to: f32) -> &[Rule] {
    let rest = &rules[rules.partition_point(|rule| rule.0 < from)..];
    &rest[..rest.partition_point(|rule| rule.0 <= to)]
}
