//! Reads delimited text.

use super::records::Split;
use crate::grid::{Collector, RawCell};
use crate::{Delimiter, NumberFormat, ReadError};

pub(crate) fn read(split: Split<'_>, collector: &mut Collector) -> Result<(), ReadError> {
    if split.delimiter() == Some(Delimiter(b',')) {
        // Where the comma is the decimal mark, programs part fields with a semicolon.
        collector.usual_format = Some(NumberFormat::Point);
    }
    split.notice().into_iter().for_each(|notice| collector.notice(notice));
    let mut grid = collector.grid();
    for (row, record) in (0..).zip(split.records()) {
        for (column, field) in (0..).zip(record.fields).filter(|(_, field)| !field.is_empty()) {
            grid.push(RawCell::new(row, column, field))?;
        }
    }
    collector.sheet(grid, None)
}
