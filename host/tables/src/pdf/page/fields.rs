//! The fields of a form. Tax forms keep their figures there.

use hayro_font::kurbo::Rect;
use hayro_syntax::object::{self, Array, Dict, Name, Stream};
use hayro_syntax::page::Page;

use super::canvas::{Canvas, Ink};
use super::{Glyph, fonts, rect, upright};
use crate::pdf::streams::Budget;
use crate::{ReadError, limits};

pub(super) struct Field<'a> {
    widget: Dict<'a>,
    pub(super) place: Rect,
}

pub(super) fn visible<'a>(page: &Page<'a>) -> Vec<Field<'a>> {
    const HIDDEN: u32 = 2;
    let field = |widget: Dict<'a>| {
        let is_field = widget.get::<Name<'_>>("Subtype")?.as_str() == "Widget";
        let shows = widget.get::<u32>("F").unwrap_or(0) & HIDDEN == 0;
        let place = rect(widget.get("Rect")?);
        (is_field && shows).then_some(Field { widget, place })
    };
    let annotations = page.raw().get::<Array<'a>>("Annots");
    annotations.map_or_else(Vec::new, |list| list.iter().filter_map(field).collect())
}

impl<'a> Field<'a> {
    /// The instructions that draw the field. Programs that fill forms often leave them out.
    pub(super) fn look(&self) -> Option<Stream<'a>> {
        self.widget.get::<Dict<'a>>("AP")?.get("N")
    }

    /// Sets the value in the field's box on one line, as a viewer does for a field without a look.
    pub(super) fn set_value(&self, canvas: &mut Canvas, budget: &Budget) -> Result<(), ReadError> {
        /// The width of a digit, in units of the type size.
        const ADVANCE: f64 = 0.5;
        const PADDING: f64 = 2.0;
        let Some(value) = self.value() else { return Ok(()) };
        budget.spend(value.len())?;
        limits::check(value.len(), limits::MAX_PAGE_CHARACTERS, "characters on a page")?;

        let degrees = self.widget.get::<Dict<'_>>("MK").and_then(|look| look.get::<i32>("R"));
        let quarter_turns = (degrees.unwrap_or(0) / 90).rem_euclid(4) as u8;
        let frame = upright(quarter_turns).transform_rect_bbox(self.place);
        let size = self.type_size().unwrap_or(10.0).min(frame.height());
        let room = frame.width() - 2.0 * PADDING;
        let step = (ADVANCE * size).min(room / value.len() as f64);
        if size < 0.5 || step <= 0.0 {
            return Ok(());
        }
        // 0 is flush left, 1 centred and 2 flush right.
        let alignment = self.inherited(|field| field.get::<u8>("Q")).unwrap_or(0).min(2);
        let spare = room - step * value.len() as f64;
        let start = frame.x0 + PADDING + spare * f64::from(alignment) / 2.0;
        let (baseline, size) = ((frame.center().y + 0.3 * size) as f32, size as f32);
        let middle = self.place.center();
        for (index, text) in value.into_iter().enumerate() {
            let [left, right] = [index, index + 1].map(|at| (start + step * at as f64) as f32);
            let glyph = Glyph { text, left, right, baseline, size, quarter_turns, bold: false };
            canvas.glyph(glyph, middle, Ink::Visible);
        }
        canvas.check_size()
    }

    fn value(&self) -> Option<Vec<char>> {
        const PASSWORD: u32 = 1 << 13;
        if self.inherited(|field| field.get::<u32>("Ff")).unwrap_or(0) & PASSWORD != 0 {
            return None;
        }
        let value = self.inherited(|field| field.get::<object::String<'_>>("V"))?;
        let text = lopdf::decode_text_string(&lopdf::Object::string_literal(value.as_bytes()));
        Some(text.ok()?.chars().flat_map(fonts::plain).collect())
    }

    /// The size in the field's style, such as `/Helv 9 Tf 0 g`. Zero leaves it to the viewer.
    fn type_size(&self) -> Option<f64> {
        let style = self.inherited(|field| field.get::<object::String<'_>>("DA"))?;
        let (before, _) = str::from_utf8(style.as_bytes()).ok()?.rsplit_once("Tf")?;
        before.split_whitespace().next_back()?.parse().ok().filter(|&size| size > 0.0)
    }

    /// An entry of the field, or of the nearest group above it that has one.
    fn inherited<T>(&self, entry: impl Fn(&Dict<'a>) -> Option<T>) -> Option<T> {
        let line = std::iter::successors(Some(self.widget.clone()), |field| field.get("Parent"));
        line.take(limits::MAX_NESTING).find_map(|field| entry(&field))
    }
}
