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
/// The room that the reference of a tie takes after that.
const REFERENCE_ROOM: f32 = 0.8;
/// From one note to the next, unless they are wider. Numbers of two digits fit.
const NOTE_PITCH: f32 = 1.6;
/// The size of a reference's type, in heights of its line, and the widest of its characters.
const REFERENCE_SIZE: f32 = 0.44;
const REFERENCE_WIDTH: f32 = 0.67 * REFERENCE_SIZE;
/// A link shows this many points of the page above its target.
const LINK_HEADROOM: f32 = 90.0;

pub(super) struct Annotation {
    pub page: u32,
    entries: Dictionary,
    bounds: Bounds,
    /// In the page's own coordinates.
    drawing: String,
    /// Where a link leads. A link has no drawing.
    pub target: Option<Region>,
}

/// How a tied figure is marked.
pub(super) struct Reference {
    /// An upper and a lower label, of digits, ASCII letters or `=`, each with its colour.
    pub labels: [Option<(String, u32)>; 2],
    pub is_broken: bool,
    pub is_in_prose: bool,
    /// Whether the tick of a sum stands after it.
    pub is_ticked: bool,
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
        Self { page: region.page, entries, bounds, drawing: drawing + " S", target: None }
    }

    /// A marker stroke over a suspect.
    pub fn highlight(region: Region, text: String) -> Self {
        let (left, right) = (region.left - 1.0, region.right + 1.0);
        let (bottom, top) = (region.bottom, region.top);
        let mut entries = entries("Highlight", "suspect", HIGHLIGHT, &text);
        entries.set("QuadPoints", reals([left, top, right, top, left, bottom, right, bottom]));
        let (colour, width, height) = (operands(HIGHLIGHT), right - left, top - bottom);
        let drawing = format!("/Marker gs {colour} rg {left} {bottom} {width} {height} re f");
        Self {
            page: region.page,
            entries,
            bounds: [left, bottom, right, top],
            drawing,
            target: None,
        }
    }

    /// Small labels after a tied figure. In a sentence there is only room above the line, so the
    /// figure is underlined too. One that differs is boxed.
    pub fn reference(region: Region, reference: &Reference, text: String) -> Self {
        let (frame, tick) =
            (Frame::after(region), if reference.is_broken { Tick::Broken } else { Tick::Exact });
        let (from, mut end) = (frame.start_of(region), 0.2f32);
        let mut drawing = format!("{} {} RG 0.05 w", frame.enter(), operands(tick.colour()));
        if reference.is_broken {
            drawing += &format!(" {:.2} 0 {:.2} 1 re S", from - 0.1, 0.2 - from);
        } else if reference.is_in_prose {
            drawing += &format!(" {from:.2} 0.05 m 0 0.05 l S");
        }
        for ((label, colour), height) in
            reference.labels.iter().zip([0.54, 0.12]).filter_map(|(it, y)| Some((it.as_ref()?, y)))
        {
            let width = REFERENCE_WIDTH * label.len() as f32;
            let (x, y) = match reference.is_in_prose {
                true => (0.15 - width, 0.92),
                false => (if reference.is_ticked { 0.95 } else { 0.16 }, height),
            };
            let colour = operands(*colour);
            drawing += &format!(
                " {colour} rg BT /Label {REFERENCE_SIZE} Tf {x:.2} {y} Td ({label}) Tj ET"
            );
            end = end.max(x + width);
        }
        let subject = if reference.is_broken { "differs" } else { "tied" };
        let mut entries = entries("Stamp", subject, tick.colour(), &text);
        entries.set("Name", "Tie");
        let is_around = reference.is_broken || reference.is_in_prose;
        let start = if is_around {
            from.min(-1.0) - 0.2
        } else if reference.is_ticked {
            0.9
        } else {
            0.1
        };
        let bounds =
            frame.bounds((start, -0.05), (end, if reference.is_in_prose { 1.3 } else { 1.05 }));
        Self { page: region.page, entries, bounds, drawing, target: None }
    }

    /// Makes a figure lead to another.
    pub fn link(region: Region, target: Region, text: String) -> Self {
        let entries = dictionary! {
            "Type" => "Annot",
            "Subtype" => "Link",
            "Border" => reals([0.0; 3]),
            "Contents" => text_string(&text),
        };
        let bounds = [region.left, region.bottom, region.right, region.top];
        Self { page: region.page, entries, bounds, drawing: String::new(), target: Some(target) }
    }

    /// Says which object is the page of a link's target.
    pub fn lead_to(&mut self, page: ObjectId) {
        let top = self.target.map_or(Object::Null, |target| (target.top + LINK_HEADROOM).into());
        self.entries.set("Dest", vec![page.into(), "XYZ".into(), Object::Null, top, Object::Null]);
    }

    /// A numbered note beside the row whose `ends` are given, next to its `earlier` notes. It
    /// follows the row if the page has room there, and else it stands before it.
    pub fn comment(
        sheet: &Sheet,
        ends: [Region; 2],
        has_references: bool,
        earlier: usize,
        number: usize,
        text: String,
    ) -> Self {
        let ([first, last], label) = (ends, number.to_string());
        let (frame, width) = (Frame::after(last), note_width(&label));
        let offsets = (0..MAX_NOTES_ABREAST).map(|n| n as f32 * NOTE_PITCH.max(width + 0.1));
        let margin = NOTE_MARGIN + if has_references { REFERENCE_ROOM } else { 0.0 };
        let row_start = frame.start_of(first);
        let after = offsets.clone().map(|offset| margin + offset);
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

    /// A numbered note at the page's edge, on the line of a figure in a sentence.
    pub fn margin_comment(
        sheet: &Sheet,
        figure: Region,
        earlier: usize,
        number: usize,
        text: String,
    ) -> Self {
        let (label, subject) = (number.to_string(), format!("Finding {number}"));
        let edge = *Frame::after(figure).extent(sheet.visible).end();
        let start = edge - (note_width(&label) + 0.4) * (earlier % MAX_NOTES_ABREAST + 1) as f32;
        let note = Note { label: &label, subject: &subject, colour: Tick::Broken.colour(), text };
        Self::note(sheet, figure, start, note)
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
        Self { page: region.page, entries, bounds, drawing, target: None }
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
        if self.target.is_none() {
            let appearance =
                document.try_add_object(Stream::new(form, self.drawing.into_bytes()))?;
            self.entries.set("AP", dictionary! { "N" => appearance });
        }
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
