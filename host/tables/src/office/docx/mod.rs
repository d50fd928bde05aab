//! Reads the tables of a Word document (docx), as they stand once tracked changes are accepted.

mod merged;

use super::archive::{Archive, Relation};
use super::xml::{Element, Xml};
use super::{not_read_as_part, pictures};
use crate::document::quoted;
use crate::grid::{Collector, Grid, Origin, RawCell, Titles, superscript};
use crate::{Notice, NoticeKind, ReadError, Style, limits};

const TWIPS_A_POINT: u32 = 20;
/// The notice on pictures names this many places.
const MAX_PLACES: usize = 3;

pub(super) fn read(
    archive: &mut Archive<'_>,
    xml: Xml<'_>,
    root: &Element<'_>,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    for relation in read_part(archive, xml, root, collector)? {
        if matches!(relation.kind.as_str(), "footnotes" | "endnotes") {
            let part = archive.part(&relation.target)?;
            let (xml, root) = Xml::open(&part)?;
            read_part(archive, xml, &root, collector)?;
        }
    }
    Ok(())
}

/// Reads the body or the notes, and gives the links that start there.
fn read_part(
    archive: &mut Archive<'_>,
    xml: Xml<'_>,
    root: &Element<'_>,
    collector: &mut Collector,
) -> Result<Vec<Relation>, ReadError> {
    let relations = archive.relations(xml.part_name)?;
    let (titles, pictures) = Default::default();
    let mut reader = Reader { xml, archive, relations: &relations, collector, titles, pictures };
    reader.body(root)?;
    let Pictures { count, places, has_more_places, .. } = reader.pictures;
    let more = if has_more_places { " and elsewhere" } else { "" };
    let place = (!places.is_empty()).then(|| format!("below {}{more}", places.join(", ")));
    let embedded = relations.iter().filter(|relation| relation.is_embedded_file());
    let embedded = embedded.map(|relation| not_read_as_part(&relation.target));
    embedded.chain(pictures::notice(count, place)).for_each(|notice| collector.notice(notice));
    Ok(relations)
}

struct Reader<'a, 'zip> {
    xml: Xml<'a>,
    archive: &'a mut Archive<'zip>,
    relations: &'a [Relation],
    collector: &'a mut Collector,
    titles: Titles,
    pictures: Pictures,
}

/// A Word file has no pages, so a picture is found by the text above it.
#[derive(Default)]
struct Pictures {
    count: usize,
    places: Vec<String>,
    has_more_places: bool,
    text_above: Option<String>,
}

impl Pictures {
    fn add(&mut self) {
        self.count += 1;
        if let Some(text) = self.text_above.take() {
            self.has_more_places |= self.places.len() == MAX_PLACES;
            self.places.extend((!self.has_more_places).then(|| quoted(text.trim())));
        }
    }
}

/// The text of a paragraph or a cell, and its look.
#[derive(Default)]
struct Passage {
    text: String,
    style: Style,
    has_light_type: bool,
    /// The paragraph's end is a tracked deletion.
    runs_on: bool,
}

impl Passage {
    fn is_bold(&self) -> bool {
        !self.has_light_type && !self.text.trim().is_empty()
    }
}

/// What is left out with all that it holds: deletions, and a drawing's copy for old programs.
fn is_left_out(element: &Element<'_>) -> bool {
    matches!(element.name(), "del" | "moveFrom" | "Fallback")
}

impl<'a> Reader<'a, '_> {
    /// The next element with one of these names, whatever content controls are wrapped around it.
    fn next(
        &mut self,
        parent: &Element<'_>,
        names: &[&str],
    ) -> Result<Option<Element<'a>>, ReadError> {
        while let Some(element) = self.xml.descendant(parent)? {
            if names.contains(&element.name()) {
                return Ok(Some(element));
            }
            if is_left_out(&element) {
                self.xml.skip(&element)?;
            }
        }
        Ok(None)
    }

    fn body(&mut self, body: &Element<'_>) -> Result<(), ReadError> {
        while let Some(block) = self.next(body, &["p", "tbl", "altChunk"])? {
            if block.name() == "tbl" {
                self.table(&block)?;
            } else if block.name() == "altChunk" {
                self.merged(&block)?;
            } else {
                let mut passage = Passage::default();
                self.paragraph(&block, &mut passage)?;
                self.titles.push(&passage.text, passage.style.heading || passage.is_bold());
                self.collector.paragraph(&passage.text);
                if passage.text.contains(char::is_alphabetic) {
                    self.pictures.text_above = Some(passage.text);
                }
            }
        }
        Ok(())
    }

    fn merged(&mut self, chunk: &Element<'_>) -> Result<(), ReadError> {
        let id = chunk.attribute("id").unwrap_or_default();
        let relation = self.relations.iter().find(|relation| relation.id == id);
        let name = relation.map(|relation| relation.target.as_str());
        if let Some(name) = name.filter(|name| self.archive.has(name)) {
            return merged::read(self.archive, name, self.collector);
        }
        let message = "a file that should be merged in is missing";
        self.collector.notice(Notice::new(NoticeKind::NotRead, name.map(str::to_owned), message));
        Ok(())
    }

    /// Reads the text boxes of a drawing, and counts its pictures. That of an embedded file is
    /// listed with the file.
    fn drawing(&mut self, drawing: &Element<'_>) -> Result<(), ReadError> {
        let mut area = None;
        while let Some(element) =
            self.next(drawing, &["txbxContent", "extent", "blip", "imagedata"])?
        {
            match element.name() {
                "txbxContent" => self.body(&element)?,
                "extent" => area = pictures::area(&element),
                _ if drawing.name() != "object" && pictures::is_listed(area) => self.pictures.add(),
                _ => {}
            }
        }
        Ok(())
    }

    fn table(&mut self, table: &Element<'_>) -> Result<(), ReadError> {
        let (title, mut grid, mut index) = (self.titles.take(), self.collector.grid(), 0);
        while let Some(row) = self.next(table, &["tr"])? {
            index += u32::from(self.row(&row, index, &mut grid)?);
        }
        self.collector.table(grid, Origin { title, ..Origin::default() })
    }

    /// Gives false for a deleted row.
    fn row(&mut self, row: &Element<'_>, index: u32, grid: &mut Grid) -> Result<bool, ReadError> {
        let (mut column, mut is_heading) = (0, false);
        while let Some(element) = self.next(row, &["trPr", "tc"])? {
            if element.name() == "tc" {
                let mut cell = self.cell(&element, index, column)?;
                cell.style.heading = is_heading;
                column = cell.columns.end;
                limits::check(column as usize, limits::MAX_COLUMNS, "columns")?;
                grid.push(cell)?;
                continue;
            }
            while let Some(property) = self.xml.child(&element)? {
                match property.name() {
                    "del" => return self.xml.skip(row).map(|()| false),
                    "gridBefore" => column = property.number::<u16>("val").unwrap_or(0).into(),
                    "tblHeader" => is_heading = property.is_on(),
                    _ => {}
                }
            }
        }
        Ok(true)
    }

    fn cell(&mut self, cell: &Element<'_>, row: u32, column: u32) -> Result<RawCell, ReadError> {
        let (mut passage, mut span, mut is_shown) = (Passage::default(), 1, true);
        while let Some(element) = self.next(cell, &["tcPr", "p", "tbl", "altChunk"])? {
            match element.name() {
                "p" => self.paragraph(&element, &mut passage)?,
                "tbl" => self.table(&element)?,
                "altChunk" => self.merged(&element)?,
                _ => {
                    while let Some(property) = self.xml.child(&element)? {
                        match property.name() {
                            "gridSpan" => span = property.number("val").unwrap_or(1u32),
                            "tcBorders" => self.borders(&property, &mut passage.style)?,
                            "vMerge" => is_shown &= property.has("val", "restart"),
                            "cellDel" => is_shown = false,
                            _ => {}
                        }
                    }
                }
            }
        }
        Ok(RawCell {
            row,
            columns: column..column.saturating_add(span.max(1)),
            style: Style { bold: passage.is_bold(), ..passage.style },
            text: if is_shown { passage.text } else { String::new() },
            ..RawCell::default()
        })
    }

    fn borders(&mut self, borders: &Element<'_>, style: &mut Style) -> Result<(), ReadError> {
        while let Some(side) = self.xml.child(borders)? {
            style.rule_above |= side.name() == "top" && side.is_on();
            style.rule_below |= side.name() == "bottom" && side.is_on();
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Element<'_>, to: &mut Passage) -> Result<(), ReadError> {
        if !std::mem::take(&mut to.runs_on) && !to.text.is_empty() {
            to.text.push('\n');
        }
        // Word cuts runs anywhere, also within a footnote mark.
        let mut raised = String::new();
        while let Some(element) = self.next(paragraph, &["pPr", "r"])? {
            if element.name() == "r" {
                self.run(&element, to, &mut raised)?;
            } else {
                self.paragraph_properties(&element, to)?;
            }
        }
        to.text += &superscript(&raised);
        Ok(())
    }

    fn paragraph_properties(
        &mut self,
        properties: &Element<'_>,
        to: &mut Passage,
    ) -> Result<(), ReadError> {
        while let Some(property) = self.xml.child(properties)? {
            match property.name() {
                "pStyle" => {
                    let name = property.attribute("val").unwrap_or_default().to_lowercase();
                    to.style.heading =
                        ["heading", "title", "caption"].iter().any(|w| name.contains(w));
                }
                "outlineLvl" => to.style.heading = !property.has("val", "9"),
                "ind" => {
                    let twips = |name| property.number::<u32>(name).unwrap_or(0).min(1 << 16);
                    let first_line = twips("left") + twips("start") + twips("firstLine");
                    let indent = first_line.saturating_sub(twips("hanging")) / TWIPS_A_POINT;
                    to.style.indent = indent as u16;
                }
                "pBdr" => self.borders(&property, &mut to.style)?,
                "rPr" => to.runs_on = self.next(&property, &["del"])?.is_some(),
                _ => {}
            }
        }
        Ok(())
    }

    fn run(
        &mut self,
        run: &Element<'_>,
        to: &mut Passage,
        raised: &mut String,
    ) -> Result<(), ReadError> {
        let (mut text, mut is_bold, mut is_raised) = (String::new(), false, false);
        while let Some(element) = self.xml.child(run)? {
            match element.name() {
                "t" => text += &self.xml.text(&element)?,
                "tab" | "ptab" => text.push(' '),
                "br" | "cr" => text.push('\n'),
                "noBreakHyphen" => text.push('-'),
                // The minus of the Symbol font.
                "sym" if element.has("char", "F02D") => text.push('−'),
                "rPr" => {
                    while let Some(property) = self.xml.child(&element)? {
                        match property.name() {
                            "b" => is_bold = property.is_on(),
                            "vertAlign" => is_raised = property.has("val", "superscript"),
                            "rStyle" => is_raised = property.has("val", "FootnoteReference"),
                            "vanish" if property.is_on() => return self.xml.skip(run),
                            _ => {}
                        }
                    }
                }
                _ => self.drawing(&element)?,
            }
        }
        if is_raised {
            *raised += &text;
        } else if !text.is_empty() {
            to.has_light_type |= !is_bold && text.contains(char::is_alphanumeric);
            to.text += &superscript(&std::mem::take(raised));
            to.text += &text;
        }
        Ok(())
    }
}
