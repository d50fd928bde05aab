//! A table's sheet in the workpaper: its figures and, below them, a formula for each sum.

use std::collections::{BTreeMap, HashMap, HashSet};

use hopsum_audit::{Position, Spot, Status, Sum};
use hopsum_tables::{Amount, Cell, Content, FigureKind};
use rust_xlsxwriter::utility::{cell_range, row_col_to_cell};
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Formula, Worksheet, XlsxError};

use super::formula::{TOP, address, formulas};
use super::looks::{amount_format, code, fitted, heading, new_sheet, title, wrapped};
use crate::marks::{Mark, Tick};
use crate::ties::{TieMark, marks_in};
use crate::view::TableView;

const SUM_HEADINGS: [&str; 6] = ["Sum", "Printed", "Re-added", "Difference", "Now", "As checked"];
const POINTS_AN_INDENT: u16 = 8;
/// A spreadsheet rounds a number with more digits.
const EXACT_DIGITS: u32 = 15;

pub(super) struct TableSheet<'a> {
    pub view: &'a TableView<'a>,
    ties: &'a BTreeMap<Spot, TieMark<'a>>,
    name: String,
}

/// All that decides a cell's format.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Look {
    figure: Option<FigureLook>,
    tick: Option<Tick>,
    indent: u8,
    is_bold: bool,
    is_ruled: bool,
    is_heading: bool,
    /// If it is tied, whether it differs.
    differs: Option<bool>,
    is_suspect: bool,
    is_unchecked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum FigureLook {
    Dash,
    Number { decimals: u32, is_grouped: bool, is_percent: bool },
}

impl<'a> TableSheet<'a> {
    /// `file` is the input's number, if there are several.
    pub fn new(
        view: &'a TableView<'a>,
        ties: &'a BTreeMap<Spot, TieMark<'a>>,
        file: Option<usize>,
    ) -> Self {
        let file = file.map(|number| format!("File {number} ")).unwrap_or_default();
        Self { view, ties, name: format!("{file}Table {}", view.index + 1) }
    }

    /// The number of its figures that have the mark of a tie.
    pub fn tied(&self) -> usize {
        marks_in(self.ties, self.view).count()
    }

    /// A cell, or the top of the sheet, as other sheets refer to it.
    pub fn reference(&self, at: Option<Position>) -> String {
        format!("'{}'!{}", self.name, at.map_or("A1".to_owned(), address))
    }

    /// The references to a sum's printed total, its re-added total and their difference.
    pub fn results(&self, index: usize) -> impl Iterator<Item = (String, Amount)> {
        let (sum, row) = (&self.view.audit.sums[index], self.sum_row(index));
        let amounts = (1..).zip([sum.value, sum.computed(), sum.difference]);
        amounts.map(move |(column, amount)| {
            (format!("='{}'!{}", self.name, row_col_to_cell(row, column)), amount)
        })
    }

    fn sum_row(&self, index: usize) -> u32 {
        TOP + (self.view.table.height() + 2 + index) as u32
    }

    pub fn write(&self) -> Result<Worksheet, XlsxError> {
        let view = self.view;
        let mut sheet = new_sheet(&self.name)?;
        let name = view.title().unwrap_or_else(|| view.table_place());
        sheet.write_string_with_format(0, 0, fitted(&name), &title())?;
        sheet.write_string(1, 0, fitted(&format!("{}: {}", view.path, view.table_place())))?;
        let longest = view.table.rows().flatten().filter(|cell| cell.amount().is_some());
        let width = longest.map(|cell| cell.text.len()).max().unwrap_or(0).clamp(10, 26) + 6;
        let last = view.table.width().max(SUM_HEADINGS.len()) - 1;
        sheet.set_column_width(0, 58)?.set_column_range_width(1, last as u16, width as f64)?;
        if !view.audit.findings.is_empty() || marks_in(self.ties, view).any(TieMark::is_broken) {
            sheet.set_tab_color(Tick::Broken.colour());
        }
        self.figures(&mut sheet)?;
        if !view.audit.sums.is_empty() {
            let row = self.sum_row(0) - 1;
            let right = heading().set_align(FormatAlign::Right);
            sheet.write_row_with_format(row, 0, SUM_HEADINGS, &right)?;
            sheet.set_cell_format(row, 0, &heading())?;
        }
        for (index, sum) in view.audit.sums.iter().enumerate() {
            self.sum(&mut sheet, self.sum_row(index), sum)?;
        }
        Ok(sheet)
    }

    fn figures(&self, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        let view = self.view;
        let (marks, margins, heading_rows) = (view.marks(), view.margins(), view.heading_rows());
        let unchecked: HashSet<_> = view.uncovered.iter().collect();
        let mut formats = HashMap::new();
        for (row, cells) in view.table.rows().enumerate() {
            for (column, cell) in cells.iter().enumerate().filter(|(_, it)| !it.text.is_empty()) {
                let at = Position { row, column };
                let indent = cell.style.indent.saturating_sub(margins[column]);
                let tied = self.ties.get(&Spot::Cell { table: view.index, cell: at });
                let look = Look {
                    figure: figure_look(cell),
                    tick: marks.get(&at).and_then(Mark::tick),
                    indent: indent.div_ceil(POINTS_AN_INDENT).min(5) as u8,
                    is_bold: cell.style.bold,
                    is_ruled: cell.style.rule_above,
                    is_heading: row < heading_rows && column > 0,
                    differs: tied.map(TieMark::is_broken),
                    is_suspect: marks.get(&at).is_some_and(|mark| mark.suspect.is_some())
                        || tied.is_some_and(|mark| mark.expected.is_some()),
                    is_unchecked: unchecked.contains(&at),
                };
                let format = &*formats.entry(look).or_insert_with(|| look.format());
                let (row, column) = (TOP + row as u32, column as u16);
                if look.is_heading && cell.span > 1 {
                    let centred = format.clone().set_align(FormatAlign::Center);
                    let last = column + cell.span as u16 - 1;
                    sheet.merge_range(row, column, row, last, &fitted(&cell.text), &centred)?;
                } else if look.figure.is_some() {
                    let number = float(cell.amount().unwrap_or_default());
                    sheet.write_number_with_format(row, column, number, format)?;
                } else {
                    sheet.write_string_with_format(row, column, fitted(&cell.text), format)?;
                }
            }
        }
        Ok(())
    }

    fn sum(&self, sheet: &mut Worksheet, row: u32, sum: &Sum) -> Result<(), XlsxError> {
        let amounts = || sum.parts.iter().map(|part| part.value).chain([sum.value]);
        let decimals = amounts().map(Amount::scale).max().unwrap_or(0);
        let format = amount_format(decimals, None);
        let mut write = |column, text: String, value: Amount| {
            let formula = Formula::new(text).set_result(value.to_string());
            sheet.write_formula_with_format(row, column, formula, &format).map(drop)
        };
        let mut pieces = formulas(sum, self.view.table);
        let re_added = if pieces.len() == 1 {
            pieces.remove(0).0
        } else {
            let (first, last) =
                (SUM_HEADINGS.len() as u16, (SUM_HEADINGS.len() + pieces.len()) as u16);
            for (column, (text, value)) in (first..).zip(pieces) {
                write(column, text, value)?;
            }
            format!("=SUM({})", cell_range(row, first, row, last - 1))
        };
        let line = row + 1;
        write(1, format!("={}", address(sum.total)), sum.value)?;
        write(2, re_added, sum.computed())?;
        write(3, format!("=ROUND(B{line}-C{line},{decimals})"), sum.difference)?;

        outcome(sheet, row, 3, sum.difference, sum.status)?;
        let is_long = |amount: Amount| {
            amount.units_at(decimals).is_none_or(|units| units.abs() >= 10i128.pow(EXACT_DIGITS))
        };
        let caveat =
            if amounts().any(is_long) { " (over 15 digits: the formula rounds)" } else { "" };
        let name = format!("{}{caveat}", self.view.name(sum.total));
        sheet.write_string_with_format(row, 0, fitted(&name), &wrapped()).map(drop)
    }
}

/// After the `column` of a difference: whether that is nil now, and what the check found.
pub(super) fn outcome(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    difference: Amount,
    status: Status,
) -> Result<(), XlsxError> {
    let (right, cell) = (wrapped().set_align(FormatAlign::Right), row_col_to_cell(row, column));
    let now = Formula::new(format!(r#"=IF({cell}=0,"agrees","differs")"#))
        .set_result(if difference == Amount::ZERO { "agrees" } else { "differs" });
    sheet.write_formula_with_format(row, column + 1, now, &right)?;
    let tick = Tick::of(status);
    let status = format!("{} {}", tick.symbol(), tick.name());
    sheet
        .write_string_with_format(row, column + 2, status, &right.set_font_color(tick.colour()))
        .map(drop)
}

fn figure_look(cell: &Cell) -> Option<FigureLook> {
    match cell.content {
        Content::Nil => Some(FigureLook::Dash),
        Content::Figure(figure) => Some(FigureLook::Number {
            decimals: figure.amount.scale(),
            is_grouped: crate::notation::marks(cell).is_some_and(|(_, group)| group.is_some()),
            is_percent: figure.kind == FigureKind::Percent,
        }),
        _ => None,
    }
}

impl Look {
    fn format(self) -> Format {
        let mut format = match self.figure {
            Some(FigureLook::Number { decimals, is_grouped, is_percent }) => {
                let whole = if is_grouped { "#,##0" } else { "0" };
                let unit = if is_percent { "\"%\"" } else { "" };
                Format::new().set_num_format(code(whole, decimals, unit, self.tick))
            }
            Some(FigureLook::Dash) => {
                let signed = code("#,##0", 0, "", self.tick);
                let zero = signed.split(';').next().unwrap_or_default().replace("#,##0", "\"–\"");
                Format::new().set_num_format(format!("{signed};{zero}"))
            }
            None if self.is_heading => Format::new().set_text_wrap().set_align(FormatAlign::Right),
            None => Format::new().set_text_wrap().set_indent(self.indent),
        };
        if self.is_bold || self.is_heading {
            format = format.set_bold();
        }
        if self.is_unchecked {
            format = format.set_italic().set_font_color(0x5d_66_73);
        }
        if self.is_ruled && self.figure.is_some() {
            format = format.set_border_top(FormatBorder::Thin);
        }
        if let Some(differs) = self.differs {
            format = format.set_background_color(if differs { 0xfd_e9_e7 } else { 0xe9_f5_ed });
        }
        if self.is_suspect {
            format = format.set_background_color(0xff_ef_b3);
        }
        match self.tick {
            Some(tick) => format.set_font_color(tick.colour()),
            None => format,
        }
    }
}

/// The float nearest to an amount.
pub(super) fn float(amount: Amount) -> f64 {
    amount.to_string().parse().unwrap_or_default()
}
