//! What a font's codes mean, and how wide they are.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use hayro_cmap::{BfString, CMap, CidFamily};
use hayro_font::{CMapResolverFn, FontCache, FontGlyph, FontQuery, FontResolverFn};
use hayro_syntax::object::{self, Array, Dict, Name, Stream};

use crate::ReadError;
use crate::pdf::streams;

/// The fonts loaded so far, by where their dictionaries lie in memory.
#[derive(Default)]
pub(in crate::pdf) struct Fonts<'a> {
    programs: FontCache<'a>,
    loaded: HashMap<*const u8, Option<Rc<Font<'a>>>>,
}

impl<'a> Fonts<'a> {
    /// `None` if the font is damaged.
    pub(super) fn get(&mut self, dict: &Dict<'a>) -> Result<Option<Rc<Font<'a>>>, ReadError> {
        let key = dict.data().as_ptr();
        if let Some(font) = self.loaded.get(&key) {
            return Ok(font.clone());
        }
        let font = Font::load(dict, &self.programs)?.map(Rc::new);
        self.loaded.insert(key, font.clone());
        Ok(font)
    }
}

pub(super) struct Font<'a> {
    inner: hayro_font::Font<'a>,
    /// The dictionary with the widths: the font's own, or that of its descendant.
    face: Dict<'a>,
    composite: bool,
    pub(super) bold: bool,
    /// The height of the type at size 1. Only Type 3 fonts choose their own.
    pub(super) height: f64,
    /// Indexed by code, and filled as codes are met.
    characters: RefCell<Vec<Option<Character>>>,
    collection: OnceCell<Option<CMap>>,
}

#[derive(Clone)]
pub(super) struct Character {
    /// Several for a ligature.
    pub(super) text: Rc<[char]>,
    /// The advance at size 1.
    pub(super) width: f64,
}

impl<'a> Font<'a> {
    fn load(dict: &Dict<'a>, programs: &FontCache<'a>) -> Result<Option<Self>, ReadError> {
        let descendant: Option<Dict<'a>> =
            dict.get::<Array<'a>>("DescendantFonts").and_then(|fonts| fonts.iter().next());
        let composite = descendant.is_some();
        let face = descendant.unwrap_or_else(|| dict.clone());
        let descriptor: Dict<'a> = face.get("FontDescriptor").unwrap_or_default();
        for owner in [dict, &face, &descriptor] {
            let keys =
                ["ToUnicode", "Encoding", "CIDToGIDMap", "FontFile", "FontFile2", "FontFile3"];
            for stream in keys.iter().filter_map(|key| owner.get::<Stream<'_>>(key)) {
                streams::check_size(&stream)?;
            }
        }
        if !has_sane_widths(&face) {
            return Ok(None);
        }
        let substitute: FontResolverFn = Arc::new(|query| match query {
            FontQuery::Standard(font) => Some(font.get_font_data()),
            FontQuery::Fallback(like) => Some(like.pick_standard_font().get_font_data()),
        });
        let maps: CMapResolverFn = Arc::new(hayro_cmap::load_embedded);
        Ok(programs.font(dict, &substitute, &maps).map(|inner| Self {
            bold: is_bold(&face, &descriptor),
            height: if dict.contains_key("CharProcs") { type3_height(&inner) } else { 1.0 },
            inner,
            face,
            composite,
            characters: RefCell::default(),
            collection: OnceCell::new(),
        }))
    }

    /// The code that starts the bytes, and its length.
    pub(super) fn code(&self, bytes: &[u8]) -> (u32, usize) {
        let (code, length) = self.inner.read_code(bytes, 0);
        (code, length.clamp(1, bytes.len()))
    }

    pub(super) fn character(&self, code: u32) -> Character {
        let Ok(index) = u16::try_from(code).map(usize::from) else { return self.look_up(code) };
        let mut known = self.characters.borrow_mut();
        if known.len() <= index {
            known.resize(index + 1, None);
        }
        known[index].get_or_insert_with(|| self.look_up(code)).clone()
    }

    fn look_up(&self, code: u32) -> Character {
        let named = match self.inner.glyph(self.inner.map_code(code), code) {
            FontGlyph::Outline(glyph) => glyph.as_unicode(),
            FontGlyph::Type3(glyph) => glyph.as_unicode(),
        };
        let text = match named.or_else(|| self.unnamed(code)) {
            Some(BfString::Char(c)) => plain(c),
            Some(BfString::String(text)) => text.chars().take(8).flat_map(plain).collect(),
            None => vec![char::REPLACEMENT_CHARACTER],
        };
        Character { text: text.into(), width: self.inner.code_advance(code).x / 1000.0 }
    }

    /// The meaning of a code that the font does not name: ASCII, or from a standard CJK collection.
    fn unnamed(&self, code: u32) -> Option<BfString> {
        if !self.composite {
            let ascii = char::from_u32(code).filter(|c| (' '..='~').contains(c));
            // A subset that is numbered from 1 in order of use has nothing to do with ASCII.
            let renumbered = self.face.get::<u32>("FirstChar").is_some_and(|first| first == 1);
            return ascii.filter(|_| !renumbered).map(BfString::Char);
        }
        let load = || {
            let info: Dict<'_> = self.face.get("CIDSystemInfo")?;
            let ordering: object::String<'_> = info.get("Ordering")?;
            let name = CidFamily::from_registry_ordering(b"Adobe", ordering.as_bytes()).ucs2_cmap();
            CMap::parse(hayro_cmap::load_embedded(name?)?, hayro_cmap::load_embedded)
        };
        self.collection.get_or_init(load).as_ref()?.lookup_bf_string(code)
    }
}

/// The library stores a width for each code of a range, however long a damaged range is.
fn has_sane_widths(face: &Dict<'_>) -> bool {
    let is_sane = |widths: Array<'_>| {
        let numbers = widths.iter::<object::Object<'_>>().filter_map(|item| item.into_f32());
        numbers.fold(0.0, f32::max) <= f32::from(u16::MAX)
    };
    ["W", "W2"].iter().filter_map(|key| face.get(key)).all(is_sane)
}

fn is_bold(face: &Dict<'_>, descriptor: &Dict<'_>) -> bool {
    let name = face.get::<Name<'_>>("BaseFont").or_else(|| descriptor.get("FontName"));
    let name = name.map(|name| name.as_str().to_ascii_lowercase()).unwrap_or_default();
    ["bold", "black", "heavy", "demi", "-bd", "cmbx"].iter().any(|mark| name.contains(mark))
        || descriptor.get::<f32>("FontWeight").is_some_and(|weight| weight >= 600.0)
}

/// A character is about half as wide as its type is high.
fn type3_height(font: &hayro_font::Font<'_>) -> f64 {
    let widths = (0..256).map(|code| font.code_advance(code).x.abs() / 1000.0).filter(|w| *w > 0.0);
    let mean = widths.clone().sum::<f64>() / widths.count() as f64;
    if mean.is_nan() || (0.2..1.3).contains(&mean) { 1.0 } else { 2.0 * mean }
}

/// The ordinary characters for one that fonts use in a special way.
pub(super) fn plain(c: char) -> Vec<char> {
    match c {
        '\u{fb00}'..='\u{fb04}' => {
            ["ff", "fi", "fl", "ffi", "ffl"][c as usize - 0xfb00].chars().collect()
        }
        // A soft hyphen that is drawn is a hyphen, and may be a minus sign.
        '\u{ad}' => vec!['-'],
        // The Symbol font, and Adobe's old-style figures, keep their digits in the private area.
        '\u{f020}'..='\u{f039}' | '\u{f724}' | '\u{f730}'..='\u{f739}' => vec![char::from(c as u8)],
        '\u{f000}'..='\u{f0ff}' => vec!['•'],
        '\u{e000}'..='\u{f8ff}' | '\0' => vec![char::REPLACEMENT_CHARACTER],
        c if c.is_whitespace() || c.is_control() => vec![' '],
        c if crate::number::marks::is_invisible(c) => Vec::new(),
        c => vec![c],
    }
}
