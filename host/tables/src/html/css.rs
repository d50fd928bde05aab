//! The little of CSS that bears on a table: what is hidden, raised, bold, indented or ruled.

use super::placement::{Length, Placement};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

impl Align {
    pub(super) fn parse(name: &str) -> Option<Self> {
        match name.trim_end_matches("!important").trim_ascii() {
            "" => None,
            "right" | "end" => Some(Self::Right),
            "center" => Some(Self::Centre),
            _ => Some(Self::Left),
        }
    }
}

/// What an element passes on to the text within it.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub(super) bold: bool,
    pub(super) raised: bool,
    /// `display: none`, which also takes a cell out of its row.
    pub(super) absent: bool,
    /// `visibility: hidden`, often a bracket that only keeps digits in line.
    pub(super) invisible: bool,
    pub(super) indent: f32,
    pub(super) align: Option<Align>,
    /// The size of the type in points, where it is stated.
    pub(super) size: Option<f32>,
}

impl Look {
    /// Whether "(1)" in this look is a footnote mark, given the look of the figure before it.
    pub(super) fn annotates(self, figure: Self) -> bool {
        self.size.zip(figure.size).is_some_and(|(size, other)| size < 0.8 * other)
            || (self.align, figure.align) == (Some(Align::Left), Some(Align::Right))
    }
}

/// An element's look, and the borders and the place that are its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Styled {
    pub(super) look: Look,
    pub(super) rule_above: bool,
    pub(super) rule_below: bool,
    pub(super) placement: Placement,
}

impl Styled {
    pub(super) fn apply(&mut self, declarations: &str) {
        let (mut relative, mut lifted) = (false, false);
        for (name, value) in
            declarations.split(';').filter_map(|declaration| declaration.split_once(':'))
        {
            let (name, value) = (name.trim_ascii(), value.trim_ascii());
            self.placement.set(name, value);
            match name {
                "font-weight" => {
                    self.look.bold =
                        value.starts_with("bold") || value.parse().is_ok_and(|w: u16| w >= 600)
                }
                "font" => {
                    self.look.bold = value.contains("bold");
                    self.look.size = value.split([' ', '/']).find_map(type_size).or(self.look.size);
                }
                "font-size" => self.look.size = type_size(value),
                "display" => self.look.absent |= value.starts_with("none"),
                "visibility" => self.look.invisible = value.starts_with("hidden"),
                "vertical-align" => self.look.raised |= value.starts_with("super"),
                "text-align" => self.look.align = Align::parse(value),
                "position" => relative = value == "relative",
                "top" => lifted = points(value) < -1.0,
                "bottom" => lifted = points(value) > 1.0,
                "padding-left" | "margin-left" | "text-indent" => self.look.indent += points(value),
                "padding" | "margin" => self.look.indent += points(left_of(value)),
                "border-top" | "border-top-style" => self.rule_above = is_drawn(value),
                "border-bottom" | "border-bottom-style" => self.rule_below = is_drawn(value),
                _ => {}
            }
        }
        self.look.raised |= relative && lifted;
    }
}

/// The left side of a shorthand with one to four values.
fn left_of(sides: &str) -> &str {
    let side = |index| sides.split_ascii_whitespace().nth(index);
    side(3).or(side(1)).unwrap_or(sides)
}

/// An indent or a shift, for which a percentage counts as little.
fn points(length: &str) -> f32 {
    Length::parse(length).map_or(0.0, |length| length.of(400.0))
}

fn type_size(length: &str) -> Option<f32> {
    (length.ends_with("pt") || length.ends_with("px")).then(|| points(length))
}

fn is_drawn(border: &str) -> bool {
    let unseen =
        |word| matches!(word, "0" | "0pt" | "0px" | "transparent" | "white" | "#fff" | "#ffffff");
    (border.contains("solid") || border.contains("double"))
        && !border.split_ascii_whitespace().any(unseen)
}
