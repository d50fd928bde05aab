//! Reads an OpenDocument spreadsheet (ods).

use std::collections::HashMap;
use std::ops::Range;

use super::archive::Archive;
use super::mask::Mask;
use super::workbook::{Area, Look, MAX_POSITION, Value, Workbook};
use super::xml::{Element, Node, Xml};
use super::{ENCRYPTED, pictures, unsupported};
use crate::grid::{Collector, superscript};
use crate::{NumberFormat, ReadError, Style, limits};

const MANIFEST: &str = "META-INF/manifest.xml";

pub(super) fn read(archive: &mut Archive<'_>, collector: &mut Collector) -> Result<(), ReadError> {
    if archive.has(MANIFEST) && archive.part(MANIFEST)?.text.contains("encryption-data") {
        return Err(unsupported(ENCRYPTED));
    }
    let part = archive.part("content.xml")?;
    let (xml, root) = Xml::open(&part)?;
    let workbook = Workbook::new(collector);
    let mut reader = Reader { xml, workbook, styles: HashMap::new(), columns: Vec::new() };
    while let Some(element) = reader.xml.descendant(&root)? {
        match element.name() {
            "style" => reader.style(&element)?,
            "spreadsheet" => {
                while let Some(child) = reader.xml.child(&element)? {
                    if child.name() == "table" {
                        reader.sheet(&child)?;
                    }
                }
                return Ok(());
            }
            _ => {}
        }
    }
    Err(unsupported("of OpenDocument files only spreadsheets are read; save it as docx or PDF"))
}

#[derive(Clone, Copy, Default)]
struct Named {
    style: Style,
    is_raised: bool,
}

struct Reader<'a> {
    xml: Xml<'a>,
    workbook: Workbook<'a>,
    styles: HashMap<String, Named>,
    /// The end of each run of columns, and the style of its cells that name none.
    columns: Vec<(u32, Style)>,
}

struct Cell {
    /// The columns that it is repeated in.
    columns: Range<u32>,
    /// The rows and the columns that it is merged over.
    span: (u32, u32),
    value: Value,
    look: Look,
}

impl Reader<'_> {
    fn style(&mut self, element: &Element<'_>) -> Result<(), ReadError> {
        let mut named = Named::default();
        while let Some(set) = self.xml.child(element)? {
            let is_drawn = |side| set.attribute(side).is_some_and(|line| line != "none");
            named.style.bold |= set.has("font-weight", "bold");
            named.style.rule_above |= is_drawn("border") || is_drawn("border-top");
            named.style.rule_below |= is_drawn("border") || is_drawn("border-bottom");
            named.style.indent |=
                set.attribute("margin-left").and_then(|m| points(&m)).unwrap_or(0);
            named.is_raised |= (set.attribute("text-position"))
                .is_some_and(|shift| !shift.starts_with(['0', '-']) && !shift.starts_with("sub"));
        }
        self.styles.insert(element.attribute("name").unwrap_or_default().into_owned(), named);
        Ok(())
    }

    fn named(&self, element: &Element<'_>, attribute: &str) -> Option<Named> {
        Some(self.styles.get(&*element.attribute(attribute)?).copied().unwrap_or_default())
    }

    fn sheet(&mut self, table: &Element<'_>) -> Result<(), ReadError> {
        self.columns.clear();
        let mut next_row = 0;
        while let Some(element) = self.xml.descendant(table)? {
            match element.name() {
                "table-column" => {
                    let start = self.columns.last().map_or(0, |run| run.0);
                    let named = self.named(&element, "default-cell-style-name").unwrap_or_default();
                    let end = run(start, &element, "number-columns-repeated").end;
                    self.columns.push((end, named.style));
                }
                "table-row" => {
                    let rows = run(next_row, &element, "number-rows-repeated");
                    next_row = rows.end;
                    self.row(&element, rows)?;
                }
                "shapes" => self.drawings(&element)?,
                _ => {}
            }
        }
        self.workbook.end_sheet(&table.attribute("name").unwrap_or_default())
    }

    /// Counts the pictures in a frame, or in a group of frames.
    fn drawings(&mut self, element: &Element<'_>) -> Result<(), ReadError> {
        let side = |name| Some(f32::from(points(&element.attribute(name)?)?));
        let area = side("width").zip(side("height")).map(|(width, height)| width * height);
        // A frame shows its first child that it can: a chart comes before the picture of it.
        let mut is_first = true;
        while let Some(child) = self.xml.child(element)? {
            if std::mem::take(&mut is_first) && matches!(child.name(), "image" | "object-ole") {
                self.workbook.pictures += usize::from(pictures::is_listed(area));
            } else {
                self.drawings(&child)?;
            }
        }
        Ok(())
    }

    fn row(&mut self, row: &Element<'_>, rows: Range<u32>) -> Result<(), ReadError> {
        let mut next_column = 0;
        while let Some(element) = self.xml.child(row)? {
            let Cell { columns, span, value, look } = self.cell(&element, next_column)?;
            next_column = columns.end;
            if span != (1, 1) {
                let (top, left) = (rows.start, columns.start);
                self.workbook
                    .merge(Area { rows: top..top + span.0, columns: left..left + span.1 })?;
            }
            // Blanks are repeated to the end of the sheet, and only their borders matter.
            if value == Value::Empty {
                self.workbook.put(rows.start, columns, value, look)?;
                continue;
            }
            limits::check(columns.end as usize, limits::MAX_COLUMNS, "columns")?;
            self.workbook.make_room(rows.len().saturating_mul(columns.len()))?;
            for row in rows.clone() {
                for column in columns.clone() {
                    self.workbook.put(row, column..column + 1, value.clone(), look)?;
                }
            }
        }
        Ok(())
    }

    fn cell(&mut self, cell: &Element<'_>, column: u32) -> Result<Cell, ReadError> {
        let mut paragraphs = Vec::new();
        while let Some(child) = self.xml.child(cell)? {
            if child.name() == "p" {
                paragraphs.push(self.text(&child)?);
            } else {
                self.drawings(&child)?;
            }
        }
        let shown = paragraphs.join("\n");
        let mut mask = Mask::default();
        let value = match cell.attribute("value-type").as_deref() {
            _ if cell.has("value-type", "error") => Value::Error(shown),
            Some(kind @ ("float" | "percentage" | "currency"))
                if cell.attribute("value").is_some() =>
            {
                let number = cell.number("value");
                let number = number.ok_or_else(|| self.xml.damaged("a value is not a number"))?;
                mask = mask_of(&shown, number, kind == "percentage");
                Value::Number(number)
            }
            Some("date") if shown.is_empty() => {
                Value::Label(cell.attribute("date-value").unwrap_or_default().into_owned())
            }
            Some("date" | "time" | "boolean") => Value::Label(shown),
            _ if !shown.is_empty() => Value::Text(shown),
            Some("string") => match cell.attribute("string-value") {
                Some(text) if !text.is_empty() => Value::Text(text.into_owned()),
                _ => Value::Empty,
            },
            // A result of "" has an empty paragraph or a string type; this one has neither.
            _ if paragraphs.is_empty() && cell.attribute("formula").is_some() => Value::Uncomputed,
            _ => Value::Empty,
        };
        let of_column = self.columns.get(self.columns.partition_point(|run| run.0 <= column));
        let style = self.named(cell, "style-name").map(|named| named.style);
        let length = |name| run(0, cell, name).end;
        Ok(Cell {
            columns: run(column, cell, "number-columns-repeated"),
            span: (length("number-rows-spanned"), length("number-columns-spanned")),
            value,
            look: Look { mask, style: style.or(of_column.map(|run| run.1)).unwrap_or_default() },
        })
    }

    fn text(&mut self, element: &Element<'_>) -> Result<String, ReadError> {
        let mut text = String::new();
        while let Some(node) = self.xml.node(element)? {
            match node {
                Node::Text(piece) => text += &piece,
                Node::Element(inner) => match inner.name() {
                    "s" | "tab" => text += &" ".repeat(inner.number("c").unwrap_or(1).min(8)),
                    "line-break" => text.push('\n'),
                    _ if self.named(&inner, "style-name").is_some_and(|named| named.is_raised) => {
                        text += &superscript(&self.xml.text(&inner)?);
                    }
                    _ => {}
                },
            }
        }
        Ok(text)
    }
}

/// The positions from `start` on that an element is repeated or spans over.
fn run(start: u32, element: &Element<'_>, count: &str) -> Range<u32> {
    let count = element.number::<u64>(count).unwrap_or(1).clamp(1, MAX_POSITION.into());
    start..(start + count as u32).min(MAX_POSITION + 1)
}

/// The format of a number, worked out from the text that the file keeps beside it.
fn mask_of(shown: &str, number: f64, is_percent: bool) -> Mask {
    let size = number.abs() * if is_percent { 100.0 } else { 1.0 };
    let readings = [NumberFormat::Point, NumberFormat::Comma].map(|format| format.parse(shown));
    let printed = readings.into_iter().flatten().find(|amount| {
        (amount.units().abs() as f64 - size * 10f64.powi(amount.scale() as i32)).abs() <= 0.51
    });
    let decimals = printed.map(|amount| amount.scale());
    let digits = shown.trim_matches(|c: char| !c.is_ascii_digit());
    let marks = digits.chars().filter(|c| !c.is_ascii_digit()).count();
    Mask {
        is_percent,
        currency: super::mask::currency_in(shown),
        decimals,
        groups_digits: marks > usize::from(decimals != Some(0)),
        brackets_negatives: shown.contains('('),
        dashes_zero: digits.is_empty() && shown.contains(['-', '–', '—']),
        is_date: false,
    }
}

fn points(length: &str) -> Option<u16> {
    let units = [("pt", 1.0), ("mm", 2.835), ("cm", 28.35), ("in", 72.0)];
    let (number, factor) =
        units.iter().find_map(|&(unit, factor)| Some((length.strip_suffix(unit)?, factor)))?;
    Some((number.parse::<f32>().ok()? * factor).round() as u16)
}
