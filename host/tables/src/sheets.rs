//! The cells of a workbook where they stand, for a reader that finds its own table among them.

use crate::detect::has_tag;
use crate::grid::{Collector, RawCell};
use crate::{
    Amount, Content, MAX_FILE_BYTES, ReadError, ReadOptions, decode, html, limits, office,
};

/// A worksheet, or a table of a web page or a Word document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sheet {
    /// The name of a worksheet.
    pub name: Option<String>,
    /// The cells that hold anything, in reading order.
    pub cells: Vec<SheetCell>,
}

/// A cell of a [`Sheet`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SheetCell {
    /// From 0.
    pub row: u32,
    /// From 0.
    pub column: u32,
    /// The text, with a decimal point if it is that of a stored number.
    pub text: String,
    /// The number that the cell stores. Typed text has none.
    pub number: Option<Amount>,
}

impl Sheet {
    pub(crate) fn of(cells: Vec<RawCell>, name: Option<&str>) -> Self {
        let cell = |raw: RawCell| {
            let number = match raw.content {
                Some(Content::Figure(figure)) => Some(figure.amount),
                _ => None,
            };
            SheetCell { row: raw.row, column: raw.columns.start, text: raw.text, number }
        };
        Self { name: name.map(str::to_owned), cells: cells.into_iter().map(cell).collect() }
    }
}

/// The sheets of a workbook, or the tables of a web page, which many programs export as `.xls`.
/// Any other text gives `None`.
pub fn sheets(bytes: &[u8], options: &ReadOptions) -> Result<Option<Vec<Sheet>>, ReadError> {
    limits::check_bytes(bytes.len(), MAX_FILE_BYTES as usize, "the file has")?;
    let mut collector = Collector::new(options);
    collector.sheets = Some(Vec::new());
    if office::is_office(bytes) {
        office::read(bytes, options, &mut collector)?;
    } else {
        let text = decode(bytes, options.encoding)?;
        if !(text.trim_start().starts_with('<') && has_tag(&text, "td")) {
            return Ok(None);
        }
        html::read(&text, &mut collector)?;
    }
    Ok(collector.sheets)
}
