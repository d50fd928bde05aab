//! Reads an Excel 97-2003 workbook (xls).

mod cipher;
mod globals;
mod records;

use super::workbook::{Area, Value, Workbook};
use super::{damaged, unsupported};
use crate::ReadError;
use crate::grid::Collector;
use globals::Globals;
use records::Record;

pub(super) const TOO_OLD: &str = "a workbook older than Excel 97 is not read; save it as xlsx";

const BIFF8: u16 = 0x0600;
/// The type of an `OBJECT`.
const PICTURE: u8 = 8;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const OBJECT: u16 = 0x005d;
/// A picture in the older form, which some programs still write.
const BITMAP: u16 = 0x007f;
const PACKED_NUMBERS: u16 = 0x00bd;
const BLANKS: u16 = 0x00be;
const RICH_LABEL: u16 = 0x00d6;
const MERGED_CELLS: u16 = 0x00e5;
const SHARED_LABEL: u16 = 0x00fd;
const BLANK: u16 = 0x0201;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const TRUTH_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT: u16 = 0x0207;
const PACKED_NUMBER: u16 = 0x027e;
const BEGIN: u16 = 0x0809;

pub(super) fn read(
    stream: &mut [u8],
    password: Option<&str>,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    cipher::decrypt(stream, password)?;
    let (mut globals, mut end) = (Globals::default(), 0);
    substream(stream, &mut end, |record| match record.kind {
        BEGIN => (record.u16() == Some(BIFF8)).then_some(()).ok_or_else(|| unsupported(TOO_OLD)),
        _ => globals.take(record).ok_or_else(|| malformed(record)),
    })?;
    let mut workbook = Workbook::new(collector);
    workbook.counts_from_1904 = globals.counts_from_1904;
    for (&start, name) in &globals.sheets {
        if start < end {
            return Err(damaged(format!("sheet {name} overlaps another")));
        }
        end = start;
        let mut sheet = Sheet { globals: &globals, found: Vec::new(), awaiting_text: None };
        substream(stream, &mut end, |record| {
            sheet.take(record).ok_or_else(|| malformed(record))?;
            sheet.found.drain(..).try_for_each(|found| found.add_to(&mut workbook, &globals))
        })?;
        workbook.end_sheet(name)?;
    }
    Ok(())
}

/// Visits the records from a `BEGIN` to its `END`, without those of the charts within.
fn substream(
    stream: &[u8],
    offset: &mut usize,
    mut visit: impl FnMut(&mut Record<'_>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut depth = 0;
    loop {
        let mut record =
            Record::at(stream, offset).ok_or_else(|| damaged("the workbook ends early"))?;
        match (record.kind, depth) {
            (BEGIN, _) => depth += 1,
            (_, 0) => return Err(malformed(&record)),
            (END, 1) => return Ok(()),
            _ => {}
        }
        if depth == 1 {
            visit(&mut record)?;
        }
        depth -= usize::from(record.kind == END);
    }
}

fn malformed(record: &Record<'_>) -> ReadError {
    damaged(format!("the record at byte {} of the workbook is not valid", record.offset))
}

#[derive(Clone, Copy)]
struct Slot {
    row: u32,
    column: u32,
    format: u16,
}

enum Found {
    Constant(Slot, Value),
    Result(Slot, Value),
    Merged(Area),
    Picture,
}

impl Found {
    fn add_to(self, workbook: &mut Workbook<'_>, globals: &Globals) -> Result<(), ReadError> {
        let (slot, value, is_result) = match self {
            Self::Merged(area) => return workbook.merge(area),
            Self::Picture => {
                workbook.pictures += 1;
                return Ok(());
            }
            Self::Constant(slot, value) => (slot, value, false),
            Self::Result(slot, value) => (slot, value, true),
        };
        // Programs that cannot calculate store an empty text for every formula.
        let may_be_placeholder = value == Value::Text(String::new());
        workbook.put(slot.row, slot.column..slot.column + 1, value, globals.look(slot.format))?;
        if is_result {
            workbook.mark_as_result(may_be_placeholder);
        }
        Ok(())
    }
}

struct Sheet<'a> {
    globals: &'a Globals,
    found: Vec<Found>,
    /// A formula whose text comes in a record of its own.
    awaiting_text: Option<Slot>,
}

impl Sheet<'_> {
    /// Gives `None` if the record is not valid.
    fn take(&mut self, record: &mut Record<'_>) -> Option<()> {
        match record.kind {
            FORMULA => self.formula(record)?,
            FORMULA_TEXT => {
                let slot = self.awaiting_text.take()?;
                self.found.push(Found::Result(slot, Value::Text(record.text()?)));
            }
            OBJECT => {
                let is_picture = matches!(record.bytes(), Some([0x15, 0, _, _, PICTURE, 0]));
                self.found.extend(is_picture.then_some(Found::Picture));
            }
            BITMAP => self.found.push(Found::Picture),
            MERGED_CELLS => {
                for _ in 0..record.u16()? {
                    let mut range = || Some(u32::from(record.u16()?)..u32::from(record.u16()?) + 1);
                    self.found.push(Found::Merged(Area { rows: range()?, columns: range()? }));
                }
            }
            PACKED_NUMBERS | BLANKS => {
                let (row, mut column) = (record.u16()?.into(), record.u16()?.into());
                // The last two bytes repeat the last column.
                while record.remaining() > 2 {
                    let slot = Slot { row, column, format: record.u16()? };
                    self.found.push(Found::Constant(slot, self.constant(record)?));
                    column += 1;
                }
            }
            NUMBER | PACKED_NUMBER | LABEL | RICH_LABEL | SHARED_LABEL | TRUTH_OR_ERROR | BLANK => {
                self.found.push(Found::Constant(slot(record)?, self.constant(record)?));
            }
            _ => {}
        }
        Some(())
    }

    fn constant(&self, record: &mut Record<'_>) -> Option<Value> {
        Some(match record.kind {
            NUMBER => Value::Number(f64::from_le_bytes(record.bytes()?)),
            PACKED_NUMBER | PACKED_NUMBERS => Value::Number(record.packed_number()?),
            LABEL | RICH_LABEL => Value::Text(record.text()?),
            SHARED_LABEL => Value::Text(self.globals.strings.get(record.u32()? as usize)?.clone()),
            TRUTH_OR_ERROR => match record.bytes()? {
                [truth, 0] => Value::truth(truth != 0),
                [code, _] => error(code),
            },
            _ => Value::Empty,
        })
    }

    fn formula(&mut self, record: &mut Record<'_>) -> Option<()> {
        let slot = slot(record)?;
        let value = match record.bytes::<8>()? {
            [0, .., 0xff, 0xff] => {
                self.awaiting_text = Some(slot);
                return Some(());
            }
            [1, _, truth, .., 0xff, 0xff] => Value::truth(truth != 0),
            [2, _, code, .., 0xff, 0xff] => error(code),
            [.., 0xff, 0xff] => Value::Text(String::new()),
            bytes => Value::Number(f64::from_le_bytes(bytes)),
        };
        self.found.push(Found::Result(slot, value));
        Some(())
    }
}

fn slot(record: &mut Record<'_>) -> Option<Slot> {
    Some(Slot { row: record.u16()?.into(), column: record.u16()?.into(), format: record.u16()? })
}

fn error(code: u8) -> Value {
    let name = match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0f => "#VALUE!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        _ => "#N/A",
    };
    Value::Error(name.to_owned())
}
