//! The marks on a page. Each carries its own drawing, so that all viewers and printers agree.

use hopsum_tables::Region;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary, text_string};

use super::frame::{Bounds, Frame, Point};
use super::sheet::Sheet;
use crate::marks::Tick;

/// The annotation flag that asks for it to be printed.
const PRINT: i64 = 4;
const HIGHLIGHT: u32 = 0xff_e0_66;
const COVER: u32 = 0x0b_57_d0;
/// More would cover what stands beside the table, so the rest are stacked.
const MAX_NOTES_ABREAST: usize = 3;
/// From a row to its first note, in heights of its line. The tick of its last figure fits between.
const NOTE_MARGIN: f32 = 1.1;
/// From one note to the next, unless they are wider. Numbers of two digits fit.
const NOTE_PITCH: f32 = 1.6;

pub(super) struct Annotation {
    pub page: u32,
    entries: Dictionary,
    bounds: Bounds,
    /// In the page's own coordinates.
    drawing: String,
}

struct Note<'a> {
    /// What the page shows: only digits and ASCII letters.
    label: &'a str,
    subject: &'a str,
    colour: u32,
    text: String,
}

fn note_width(label: &str) -> f32 {
    0.48 + 0.51 * label.len() as f32
}

fn strokes(tick: Tick) -> &'static [&'static [Point]] {
    match tick {
        Tick::Exact => &[&[(0.2, 0.48), (0.42, 0.2), (0.88, 0.85)]],
        Tick::Rounding => &[
            &[(0.2, 0.58), (0.38, 0.72), (0.68, 0.58), (0.86, 0.72)],
            &[(0.2, 0.28), (0.38, 0.42), (0.68, 0.28), (0.86, 0.42)],
        ],
        Tick::Unexplained => &[
            &[(0.3, 0.72), (0.4, 0.86), (0.62, 0.86), (0.72, 0.7), (0.5, 0.5), (0.5, 0.38)],
            &[(0.5, 0.16), (0.5, 0.14)],
        ],
        Tick::Broken => &[&[(0.25, 0.2), (0.82, 0.8)], &[(0.25, 0.8), (0.82, 0.2)]],
    }
}

impl Annotation {
    /// A pen mark just after a total.
    pub fn tick(region: Region, tick: Tick, text: String) -> Self {
        let frame = Frame::after(region);
        let mut drawing =
            format!("{} {} RG 0.13 w 1 J 1 j", frame.enter(), operands(tick.colour()));
        let mut ink = Vec::new();
        for stroke in strokes(tick) {
            for (index, (x, y)) in stroke.iter().enumerate() {
                drawing += &format!(" {x} {y} {}", if index == 0 { 'm' } else { 'l' });
            }
            ink.push(reals(stroke.iter().flat_map(|&point| <[f32; 2]>::from(frame.at(point)))));
        }
        let mut entries = entries("Ink", tick.meaning(), tick.colour(), &text);
        entries.set("InkList", ink);
        let bounds = frame.bounds((0.1, 0.0), (1.0, 1.0));
        Self { page: region.page, entries, bounds, drawing: drawing + " S" }
    }

    /// A marker stroke over a suspect.
    pub fn highlight(region: Region, text: String) -> Self {
        let (left, right) = (region.left - 1.0, region.right + 1.0);
        let (bottom, top) = (region.bottom, region.top);
        let mut entries = entries("Highlight", "suspect", HIGHLIGHT, &text);
        entries.set("QuadPoints", reals([left, top, right, top, left, bottom, right, bottom]));
        let (colour, width, height) = (operands(HIGHLIGHT), right - left, top - bottom);
        let drawing = format!("/Marker gs {colour} rg {left} {bottom} {width} {height} re f");
        Self { page: region.page, entries, bounds: [left, bottom, right, top], drawing }
    }

    /// A numbered note beside the row whose `ends` are given, next to its `earlier` notes. It
    /// follows the row if the page has room there, and else it stands before it.
    pub fn comment(
        sheet: &Sheet,
        ends: [Region; 2],
        earlier: usize,
        number: usize,
        text: String,
    ) -> Self {
        let ([first, last], label) = (ends, number.to_string());
        let (frame, width) = (Frame::after(last), note_width(&label));
        let offsets = (0..MAX_NOTES_ABREAST).map(|n| n as f32 * NOTE_PITCH.max(width + 0.1));
        let row_start = frame.start_of(first);
        let after = offsets.clone().map(|offset| NOTE_MARGIN + offset);
        let before = offsets.map(|offset| row_start - NOTE_MARGIN / 2.0 - width - offset);
        let room = frame.extent(sheet.visible);
        let fits = |start: &f32| room.contains(start) && room.contains(&(start + width));
        let start = after.chain(before).filter(fits).take(earlier + 1).last();
        let note = Note {
            label: &label,
            subject: &format!("Finding {number}"),
            colour: Tick::Broken.colour(),
            text,
        };
        Self::note(sheet, last, start.unwrap_or(room.end() - width), note)
    }

    /// The note that sums up the run, in the corner of the first page.
    pub fn cover_note(sheet: &Sheet, text: String) -> Self {
        let note = Note { label: "hopsum", subject: "Check of the sums", colour: COVER, text };
        Self::note(sheet, sheet.corner(), 0.0, note)
    }

    fn note(sheet: &Sheet, region: Region, start: f32, note: Note<'_>) -> Self {
        let Note { label, subject, colour, text } = note;
        // A viewer never turns a Text annotation with its page, and moves it instead. A stamp turns.
        let is_turned = sheet.quarter_turns != 0 || region.quarter_turns != 0;
        let mut entries = entries(if is_turned { "Stamp" } else { "Text" }, subject, colour, &text);
        let (frame, width) = (Frame::after(region), note_width(label));
        entries.set("Name", "Comment");
        let drawing = format!(
            "{} {} rg {start} 0 {width} 1 re f 1 g BT /Label 0.8 Tf {} 0.22 Td ({label}) Tj ET",
            frame.enter(),
            operands(colour),
            start + 0.25
        );
        let bounds = frame.bounds((start, 0.0), (start + width, 1.0));
        Self { page: region.page, entries, bounds, drawing }
    }

    pub fn add_to(mut self, document: &mut Document, page: ObjectId) -> lopdf::Result<ObjectId> {
        let mut resources = Dictionary::new();
        if self.drawing.contains("/Label") {
            let font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica-Bold" };
            resources.set("Font", dictionary! { "Label" => font });
        }
        if self.drawing.contains("/Marker") {
            resources
                .set("ExtGState", dictionary! { "Marker" => dictionary! { "BM" => "Multiply" } });
        }
        let form = dictionary! {
            "Type" => "XObject",
            "Subtype" => "Form",
            "BBox" => reals(self.bounds),
            "Resources" => resources,
        };
        let appearance = document.try_add_object(Stream::new(form, self.drawing.into_bytes()))?;
        self.entries.set("AP", dictionary! { "N" => appearance });
        self.entries.set("Rect", reals(self.bounds));
        self.entries.set("P", page);
        document.try_add_object(self.entries)
    }
}

fn entries(kind: &str, subject: &str, colour: u32, text: &str) -> Dictionary {
    dictionary! {
        "Type" => "Annot",
        "Subtype" => kind,
        "F" => PRINT,
        "C" => reals(channels(colour)),
        "T" => text_string("hopsum"),
        "Subj" => text_string(subject),
        "Contents" => text_string(text),
    }
}

fn reals(numbers: impl IntoIterator<Item = f32>) -> Object {
    Object::Array(numbers.into_iter().map(Object::from).collect())
}

fn channels(colour: u32) -> [f32; 3] {
    let [_, channels @ ..] = colour.to_be_bytes();
    channels.map(|channel| f32::from(channel) / 255.0)
}

fn operands(colour: u32) -> String {
    channels(colour).map(|channel| format!("{channel:.3}")).join(" ")
}
