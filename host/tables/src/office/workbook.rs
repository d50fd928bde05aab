//! What the three workbook formats share: stored values become the cells of a sheet.

use std::collections::BTreeMap;
use std::ops::Range;

use super::mask::Mask;
use super::{damaged, pictures, stored};
use crate::grid::{Collector, Grid, RawCell};
use crate::table::sheet_reference;
use crate::{Content, Notice, NoticeKind, ReadError, Style, limits};

/// Cells that were not read are listed up to this many in a sheet, and then counted.
const MAX_LISTED: usize = 20;
/// Far above any spreadsheet's rows, and low enough that sums of positions cannot overflow.
pub(super) const MAX_POSITION: u32 = 1 << 28;
pub(super) const POINTS_AN_INDENT: u16 = 9;
const DAYS_FROM_1900_TO_1904: f64 = 1462.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Value {
    #[default]
    Empty,
    Number(f64),
    /// Typed text, which may well be a figure.
    Text(String),
    /// A date or a truth value, which is never a figure.
    Label(String),
    Error(String),
    /// A formula with no cached value.
    Uncomputed,
}

impl Value {
    pub fn truth(is_true: bool) -> Self {
        Self::Label(if is_true { "TRUE" } else { "FALSE" }.to_owned())
    }
}

/// How a cell is formatted.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub mask: Mask,
    pub style: Style,
}

/// A block of cells, counted from 0.
#[derive(Clone)]
pub(super) struct Area {
    pub rows: Range<u32>,
    pub columns: Range<u32>,
}

struct Entry {
    row: u32,
    columns: Range<u32>,
    value: Value,
    look: Look,
}

/// Takes the cells of one sheet after another.
pub(super) struct Workbook<'a> {
    pub collector: &'a mut Collector,
    pub counts_from_1904: bool,
    /// The pictures on the open sheet that could show figures.
    pub pictures: usize,
    cells: usize,
    /// A shared or repeated text can make a small file large.
    text_bytes: usize,
    entries: Vec<Entry>,
    merged: Vec<Area>,
    /// Formula results that may be what a program writes when it cannot calculate.
    placeholders: Vec<usize>,
    has_results: bool,
}

impl<'a> Workbook<'a> {
    pub fn new(collector: &'a mut Collector) -> Self {
        Self {
            collector,
            counts_from_1904: false,
            pictures: 0,
            cells: 0,
            text_bytes: 0,
            entries: Vec::new(),
            merged: Vec::new(),
            placeholders: Vec::new(),
            has_results: false,
        }
    }

    /// Refuses at once what could not be added cell by cell.
    pub fn make_room(&self, cells: usize) -> Result<(), ReadError> {
        limits::check(self.cells.saturating_add(cells), limits::MAX_CELLS, "cells")
    }

    pub fn put(
        &mut self,
        row: u32,
        columns: Range<u32>,
        value: Value,
        look: Look,
    ) -> Result<(), ReadError> {
        if value == Value::Empty && !look.style.rule_above && !look.style.rule_below {
            return Ok(());
        }
        if row.max(columns.end) >= MAX_POSITION {
            return Err(damaged("a cell lies outside its sheet"));
        }
        self.make_room(1)?;
        self.cells += 1;
        let text = match &value {
            Value::Text(text) | Value::Label(text) | Value::Error(text) => text,
            _ => "",
        };
        self.text_bytes += text.len();
        limits::check_bytes(self.text_bytes, limits::MAX_UNPACKED, "the texts unpack to")?;
        self.collector.account.source_cell(text)?;
        self.entries.push(Entry { row, columns, value, look });
        Ok(())
    }

    /// Says that the cell just put holds a formula's result. Those that `may_be_placeholder` are
    /// believed only if another formula in the sheet has a real one.
    pub fn mark_as_result(&mut self, may_be_placeholder: bool) {
        if may_be_placeholder {
            self.placeholders.extend(self.entries.len().checked_sub(1));
        } else {
            self.has_results = true;
        }
    }

    pub fn merge(&mut self, area: Area) -> Result<(), ReadError> {
        self.merged.push(area);
        limits::check(self.merged.len(), limits::MAX_CELLS, "merged cells")
    }

    pub fn not_read(&mut self, place: String, message: String) {
        self.collector.notice(Notice::new(NoticeKind::NotRead, place, message));
    }

    /// Makes a sheet of all that was put since the last one.
    pub fn end_sheet(&mut self, name: &str) -> Result<(), ReadError> {
        let mut entries = std::mem::take(&mut self.entries);
        let has_results = std::mem::take(&mut self.has_results);
        for index in self.placeholders.drain(..).filter(|_| !has_results) {
            entries[index].value = Value::Uncomputed;
        }
        entries.sort_by_key(|entry| (entry.row, entry.columns.start));
        let mut merged = Merged::new(std::mem::take(&mut self.merged));
        let (mut grid, mut unread) = (Grid::default(), 0);
        for entry in entries {
            let (row, column) = (entry.row, entry.columns.start);
            let area = merged.covering(row, column);
            let (cell, trouble) = self.cell(entry, area);
            grid.push(cell)?;
            if let Some(trouble) = trouble {
                unread += 1;
                if unread <= MAX_LISTED {
                    self.not_read(sheet_reference(name, row + 1, column + 1), trouble);
                }
            }
        }
        if unread > MAX_LISTED {
            let message =
                format!("{} more cells have no value that can be read", unread - MAX_LISTED);
            self.not_read(format!("sheet {name}"), message);
        }
        let pictures =
            pictures::notice(std::mem::take(&mut self.pictures), Some(format!("sheet {name}")));
        pictures.into_iter().for_each(|notice| self.collector.notice(notice));
        self.collector.sheet(grid, Some(name))
    }

    /// The cell as it is shown, and why it is not checked, if it is not.
    fn cell(&self, entry: Entry, merged: Option<Area>) -> (RawCell, Option<String>) {
        let Entry { row, columns, value, look } = entry;
        let mut cell = RawCell { row, columns, style: look.style, ..RawCell::default() };
        if let Some(area) = merged {
            if (area.rows.start, area.columns.start) != (row, cell.columns.start) {
                let trouble = "a merged cell hides this number".to_owned();
                return (cell, matches!(value, Value::Number(_)).then_some(trouble));
            }
            cell.columns = area.columns;
        }
        let mut trouble = None;
        let mut unread = |text: String, why: String| {
            trouble = Some(why);
            (text, Some(Content::Text))
        };
        (cell.text, cell.content) = match value {
            Value::Empty => (String::new(), None),
            Value::Text(text) => (text, None),
            Value::Label(text) => (text, Some(Content::Text)),
            Value::Number(days) if look.mask.is_date => {
                let shift = if self.counts_from_1904 { DAYS_FROM_1900_TO_1904 } else { 0.0 };
                (stored::date(if days < 1.0 { days } else { days + shift }), Some(Content::Text))
            }
            Value::Number(number) => match look.mask.apply(number) {
                Some((text, content)) => (text, Some(content)),
                None => {
                    unread(format!("{number:e}"), format!("{number:e} has more than 18 digits"))
                }
            },
            Value::Error(code) => unread(code.clone(), format!("the cell holds the error {code}")),
            Value::Uncomputed => unread(
                "(no value)".to_owned(),
                "the formula has no cached value; recalculate the workbook and save it".to_owned(),
            ),
        };
        (cell, trouble)
    }
}

/// Finds the merged area over each cell, for cells that come in reading order.
struct Merged {
    /// The last to start comes first.
    waiting: Vec<Area>,
    by_first_column: BTreeMap<u32, Area>,
}

impl Merged {
    fn new(mut waiting: Vec<Area>) -> Self {
        waiting.sort_by_key(|area| std::cmp::Reverse(area.rows.start));
        Self { waiting, by_first_column: BTreeMap::new() }
    }

    fn covering(&mut self, row: u32, column: u32) -> Option<Area> {
        while let Some(area) = self.waiting.pop_if(|area| area.rows.start <= row) {
            self.by_first_column.insert(area.columns.start, area);
        }
        loop {
            let (&first, area) = self.by_first_column.range(..=column).next_back()?;
            if area.rows.contains(&row) {
                return area.columns.contains(&column).then(|| area.clone());
            }
            self.by_first_column.remove(&first);
        }
    }
}
