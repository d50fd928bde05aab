//! What CSS says about where an element stands.

/// The width of a page in points, for lengths that are a share of an unknown whole.
pub(super) const PAGE_WIDTH: f32 = 600.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Length {
    Points(f32),
    Percent(f32),
}

impl Length {
    /// A number without a unit counts pixels, as in a `width` attribute.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim_end_matches("!important").trim_ascii();
        let digits = text.find(|c: char| c.is_alphabetic() || c == '%').unwrap_or(text.len());
        let number = text[..digits].parse::<f32>().ok()?.clamp(-1e6, 1e6);
        let points_a_unit = match &text[digits..] {
            "%" => return Some(Self::Percent(number)),
            "pt" => 1.0,
            "px" | "" => 0.75,
            "em" | "rem" => 10.0,
            "in" => 72.0,
            "cm" => 28.3,
            "mm" => 2.83,
            _ => return None,
        };
        Some(Self::Points(number * points_a_unit))
    }

    /// The length in points, within a whole of this many.
    pub(super) fn of(self, whole: f32) -> f32 {
        match self {
            Self::Points(points) => points,
            Self::Percent(percent) => (whole * percent / 100.0).clamp(-1e8, 1e8),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Position {
    #[default]
    Static,
    Relative,
    Absolute,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Display {
    /// As the element's name has it.
    #[default]
    Usual,
    Block,
    Inline,
    InlineBlock,
    TableCell,
    /// A flex container whose children stand side by side.
    Row,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Placement {
    pub(super) position: Position,
    pub(super) display: Display,
    pub(super) left: Option<Length>,
    pub(super) right: Option<Length>,
    pub(super) top: Option<Length>,
    pub(super) bottom: Option<Length>,
    pub(super) width: Option<Length>,
    pub(super) height: Option<Length>,
    pub(super) padding_top: Option<Length>,
    pub(super) floats_left: bool,
    pub(super) floats_right: bool,
    pub(super) clears: bool,
    /// A flex container whose children stand one below another.
    pub(super) stacks: bool,
    pub(super) is_page: bool,
    /// Scaled or turned, so that its lengths do not say where its text stands.
    pub(super) is_transformed: bool,
}

impl Placement {
    pub(super) fn set(&mut self, name: &str, value: &str) {
        let word = || value.trim_end_matches("!important").trim_ascii();
        match name {
            "position" => {
                self.position = match word() {
                    "relative" => Position::Relative,
                    "absolute" => Position::Absolute,
                    _ => Position::Static,
                }
            }
            "display" => {
                self.display = match word() {
                    "block" => Display::Block,
                    "inline" => Display::Inline,
                    "inline-block" => Display::InlineBlock,
                    "table-cell" => Display::TableCell,
                    "flex" => Display::Row,
                    _ => Display::Usual,
                }
            }
            "left" => self.left = Length::parse(value),
            "right" => self.right = Length::parse(value),
            "top" => self.top = Length::parse(value),
            "bottom" => self.bottom = Length::parse(value),
            "width" => self.width = Length::parse(value),
            "height" => self.height = Length::parse(value),
            "padding-top" => self.padding_top = Length::parse(value),
            "float" => {
                (self.floats_left, self.floats_right) = (word() == "left", word() == "right")
            }
            "clear" => self.clears = word() != "none",
            "flex-direction" => self.stacks = value.starts_with("column"),
            "page-break-before" | "page-break-after" => self.is_page |= word() == "always",
            "transform" => self.is_transformed = word() != "none",
            _ => {}
        }
    }

    /// Whether the element is set at a height of its own, out of the run of the text.
    pub(super) fn has_coordinates(&self) -> bool {
        self.position == Position::Absolute && self.top.or(self.bottom).is_some()
    }

    /// Whether the element stands beside the one before it, in a width of its own.
    pub(super) fn stands_beside(&self) -> bool {
        self.floats_left
            || self.floats_right
            || self.display == Display::TableCell
            || (self.display == Display::InlineBlock && self.width.is_some())
            || (self.position == Position::Absolute && self.left.is_some())
    }
}
