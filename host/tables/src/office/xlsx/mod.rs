//! Reads an Office Open XML workbook (xlsx, xlsm).

mod drawing;
mod styles;

use std::collections::HashMap;

use super::archive::{Archive, Part};
use super::workbook::{Area, Look, MAX_POSITION, Value, Workbook};
use super::xml::{Element, Xml};
use super::{damaged, not_read_as_part};
use crate::ReadError;
use crate::grid::{Collector, superscript};

pub(super) fn read(
    archive: &mut Archive<'_>,
    mut xml: Xml<'_>,
    root: &Element<'_>,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let relations = archive.relations(xml.part_name)?;
    let mut reader = Reader {
        workbook: Workbook::new(collector),
        strings: Vec::new(),
        looks: Vec::new(),
        awaits_calculation: false,
    };
    for relation in &relations {
        match relation.kind.as_str() {
            "sharedStrings" => reader.strings = shared_strings(&archive.part(&relation.target)?)?,
            "styles" => reader.looks = styles::read(&archive.part(&relation.target)?)?,
            _ => {}
        }
    }
    let mut sheets = Vec::new();
    while let Some(element) = xml.descendant(root)? {
        let is_set = |name| element.has(name, "1") || element.has(name, "true");
        let field = |name| element.attribute(name).unwrap_or_default().into_owned();
        match element.name() {
            "workbookPr" => reader.workbook.counts_from_1904 |= is_set("date1904"),
            "calcPr" => reader.awaits_calculation = is_set("fullCalcOnLoad"),
            "sheet" => sheets.push((field("name"), field("id"))),
            _ => {}
        }
    }
    let by_id: HashMap<_, _> = relations.iter().map(|relation| (&relation.id, relation)).collect();
    for (name, id) in sheets {
        match by_id.get(&id) {
            Some(relation) if relation.kind == "worksheet" => {
                reader.sheet(&archive.part(&relation.target)?)?;
                reader.overlays(archive, &relation.target)?;
                reader.workbook.end_sheet(&name)?;
            }
            None if !id.is_empty() => return Err(damaged(format!("sheet {name} is missing"))),
            _ => {
                let message = "a chart or macro sheet is not read".to_owned();
                reader.workbook.not_read(format!("sheet {name}"), message);
            }
        }
    }
    Ok(())
}

struct Reader<'a> {
    workbook: Workbook<'a>,
    strings: Vec<String>,
    looks: Vec<Look>,
    /// Programs that cannot calculate set this, and may store 0 for every formula.
    awaits_calculation: bool,
}

impl Reader<'_> {
    /// Notes the pictures and the embedded files on a sheet.
    fn overlays(&mut self, archive: &mut Archive<'_>, sheet: &str) -> Result<(), ReadError> {
        for relation in archive.relations(sheet)? {
            if relation.is_embedded_file() {
                self.workbook.collector.notice(not_read_as_part(&relation.target));
            } else if relation.kind == "drawing" && archive.has(&relation.target) {
                self.workbook.pictures +=
                    drawing::count_pictures(&archive.part(&relation.target)?)?;
            }
        }
        Ok(())
    }

    fn sheet(&mut self, part: &Part) -> Result<(), ReadError> {
        let (mut xml, root) = Xml::open(part)?;
        // A row or a cell without a reference follows the one before it.
        let (mut row_number, mut next_column) = (0u32, 0);
        while let Some(element) = xml.descendant(&root)? {
            let unplaced = |xml: &Xml<'_>| xml.damaged("a cell reference is not valid");
            match element.name() {
                "row" => {
                    row_number = element.number("r").unwrap_or(row_number.saturating_add(1));
                    next_column = 0;
                }
                "c" => {
                    let (row, column) = match element.attribute("r") {
                        Some(reference) => position(&reference).ok_or_else(|| unplaced(&xml))?,
                        None => (row_number.saturating_sub(1), next_column),
                    };
                    self.cell(&mut xml, &element, row, column)?;
                    next_column = column + 1;
                }
                "mergeCell" => {
                    let area = element.attribute("ref").and_then(|reference| area(&reference));
                    self.workbook.merge(area.ok_or_else(|| unplaced(&xml))?)?;
                }
                "extLst" => xml.skip(&element)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn cell(
        &mut self,
        xml: &mut Xml<'_>,
        cell: &Element<'_>,
        row: u32,
        column: u32,
    ) -> Result<(), ReadError> {
        let (mut stored, mut is_formula) = (None, false);
        while let Some(child) = xml.child(cell)? {
            match child.name() {
                "v" => stored = Some(xml.text(&child)?),
                "is" => stored = Some(rich_text(xml, &child)?),
                "f" => is_formula = true,
                _ => {}
            }
        }
        let value = match (cell.attribute("t").as_deref(), stored) {
            (Some("str" | "inlineStr"), Some(text)) => Value::Text(text),
            (kind, Some(text)) if !text.trim().is_empty() => (self.value(kind, text.trim()))
                .ok_or_else(|| xml.damaged("a cell's value does not fit its type"))?,
            _ if is_formula => Value::Uncomputed,
            _ => Value::Empty,
        };
        let is_result = is_formula && value != Value::Uncomputed;
        let may_be_placeholder = self.awaits_calculation && value == Value::Number(0.0);
        let look = self.looks.get(cell.number("s").unwrap_or(0)).copied().unwrap_or_default();
        self.workbook.put(row, column..column + 1, value, look)?;
        if is_result {
            self.workbook.mark_as_result(may_be_placeholder);
        }
        Ok(())
    }

    fn value(&self, kind: Option<&str>, text: &str) -> Option<Value> {
        Some(match kind {
            Some("s") => Value::Text(self.strings.get(text.parse::<usize>().ok()?)?.clone()),
            Some("b") => Value::truth(text != "0"),
            Some("d") => Value::Label(text.trim_end_matches("T00:00:00").to_owned()),
            Some("e") => Value::Error(text.to_owned()),
            _ => Value::Number(text.parse().ok()?),
        })
    }
}

fn shared_strings(part: &Part) -> Result<Vec<String>, ReadError> {
    let (mut xml, root) = Xml::open(part)?;
    let mut strings = Vec::new();
    while let Some(item) = xml.child(&root)? {
        strings.push(rich_text(&mut xml, &item)?);
        crate::limits::check(strings.len(), crate::limits::MAX_CELLS, "shared texts")?;
    }
    Ok(strings)
}

fn rich_text(xml: &mut Xml<'_>, item: &Element<'_>) -> Result<String, ReadError> {
    let (mut text, mut is_raised) = (String::new(), false);
    while let Some(element) = xml.descendant(item)? {
        match element.name() {
            "r" => is_raised = false,
            "vertAlign" => is_raised = element.has("val", "superscript"),
            "t" if is_raised => text += &superscript(&xml.text(&element)?),
            "t" => text += &xml.text(&element)?,
            // A guide to pronunciation.
            "rPh" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(if text.contains("_x000") {
        text.replace("_x000D_", "").replace("_x000A_", "\n")
    } else {
        text
    })
}

/// The row and the column of `C14`, from 0.
fn position(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    if letters.len() > 3 || !letters.bytes().all(|letter| letter.is_ascii_alphabetic()) {
        return None;
    }
    let rank = |letter: u8| u32::from(letter.to_ascii_uppercase() - b'A') + 1;
    let column = letters.bytes().fold(0, |column, letter| column * 26 + rank(letter));
    let row = digits.parse::<u32>().ok().filter(|&row| row < MAX_POSITION)?;
    Some((row.checked_sub(1)?, column.checked_sub(1)?))
}

fn area(reference: &str) -> Option<Area> {
    let (first, last) = reference.split_once(':').unwrap_or((reference, reference));
    let ((top, left), (bottom, right)) = (position(first)?, position(last)?);
    Some(Area { rows: top..bottom + 1, columns: left..right + 1 })
}
