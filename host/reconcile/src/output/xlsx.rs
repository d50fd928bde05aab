//! The reconciliation as a workbook. Each line stands on one sheet, and every sum is a formula but
//! the two files' totals, so the proof fails if a line is later changed or lost.

use std::io::Write;

use hopsum_ledger::Amount;
use hopsum_report::{WriteError, printable};
use rust_xlsxwriter::{
    ExcelDateTime, Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet, XlsxError,
};

use super::{INTERRUPTED, SIDES};
use crate::{Confidence, Reconciliation};

/// A cell holds 32,767 UTF-16 units.
const MAX_CELL_CHARS: usize = 16_000;
/// A spreadsheet's numbers hold 15 digits.
const MAX_UNITS: i128 = 10i128.pow(15);
const OPEN_SHEETS: [&str; 2] = ["Open left", "Open right"];

impl Reconciliation {
    /// Writes an xlsx workbook.
    ///
    /// # Errors
    /// If the output fails, or there are more rows or digits than a workbook holds.
    pub fn write_xlsx(&self, mut out: impl Write) -> Result<(), WriteError> {
        let bytes = Book::new(self).bytes().map_err(|it| WriteError::Workbook(it.to_string()))?;
        Ok(out.write_all(&bytes)?)
    }
}

struct Book<'a> {
    of: &'a Reconciliation,
    money: Format,
    date: Format,
}

impl<'a> Book<'a> {
    fn new(of: &'a Reconciliation) -> Self {
        let decimals = "0".repeat(of.scale() as usize);
        let code = format!("#,##0.{decimals}");
        let money = Format::new().set_num_format(code.trim_end_matches('.'));
        Self { of, money, date: Format::new().set_num_format("yyyy-mm-dd") }
    }

    fn bytes(&self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        for sheet in
            [self.summary()?, self.open(0)?, self.open(1)?, self.matches()?, self.left_out()?]
        {
            book.push_worksheet(sheet);
        }
        book.save_to_buffer()
    }

    fn summary(&self) -> Result<Worksheet, XlsxError> {
        let (of, proof) = (self.of, &self.of.proof);
        let mut sheet = sheet(
            "Reconciliation",
            &[("Reconciliation", 34), ("Amount", 18), ("Lines", 10)],
            &[1, 2],
        )?;
        for (row, side) in [(1, 0), (2, 1)] {
            sheet.write_string(row, 0, ["Left total, as read", "Right total, as read"][side])?;
            sheet.write_number_with_format(row, 1, number(proof.totals[side])?, &self.money)?;
            sheet.write_number(row, 2, of.ledger(side).entries.len() as f64)?;
        }
        let matched: usize = of.matches.iter().map(|it| it.entries().count()).sum();
        let count = |formula: &'static str, count: usize| Some((formula, count));
        let rows = [
            ("Difference", "B2-B3", proof.difference, None),
            (
                "    Open on the left",
                "SUM('Open left'!D:D)",
                proof.open[0],
                count("COUNT('Open left'!D:D)", of.open[0].len()),
            ),
            (
                "    Less open on the right",
                "-SUM('Open right'!D:D)",
                -proof.open[1],
                count("COUNT('Open right'!D:D)", of.open[1].len()),
            ),
            (
                "    Differences in matches",
                "SUM(Matches!I:I)",
                proof.within_matches,
                count("COUNT(Matches!G:H)", matched),
            ),
            ("Unexplained", "B4-SUM(B5:B7)", proof.unexplained, count("C2+C3-SUM(C5:C7)", 0)),
        ];
        for (row, (label, formula, amount, lines)) in (3..).zip(rows) {
            let look = |format: Format| {
                if label.starts_with(' ') {
                    format
                } else {
                    format.set_bold().set_border_top(FormatBorder::Thin)
                }
            };
            sheet.write_string_with_format(row, 0, label, &look(Format::new()))?;
            sheet.write_formula_with_format(
                row,
                1,
                self.rounded(formula, amount)?,
                &look(self.money.clone()),
            )?;
            if let Some((formula, count)) = lines {
                let formula = Formula::new(formula).set_result(count.to_string());
                sheet.write_formula_with_format(row, 2, formula, &look(Format::new()))?;
            }
        }
        for (row, label, confidence) in [
            (9, "Sure matches", Confidence::Sure),
            (10, "Possible matches, to confirm", Confidence::Possible),
        ] {
            let formula =
                format!("COUNTIFS(Matches!B:B,\"{}\",Matches!J:J,\"?*\")", confidence.name());
            sheet.write_string(row, 0, label)?;
            sheet.write_formula(
                row,
                1,
                Formula::new(formula).set_result(of.count(confidence).to_string()),
            )?;
        }
        let mut record = of.record();
        record.extend(
            ["SHA-256, left", "SHA-256, right"]
                .into_iter()
                .zip(of.lists.iter().map(|it| it.sha256.clone())),
        );
        record.push((
            "Made by",
            format!("hopsum {}, engine {}", env!("CARGO_PKG_VERSION"), of.backend),
        ));
        record.extend((!of.is_complete).then(|| ("Incomplete", INTERRUPTED.to_owned())));
        record.extend(of.warnings.iter().map(|warning| ("Warning", warning.clone())));
        record.extend([("Prepared by", String::new()), ("Reviewed by", String::new())]);
        for (row, (heading, text)) in (12..).zip(record) {
            sheet.write_string(row, 0, heading)?.write_string(row, 1, fitted(&text))?;
        }
        Ok(sheet)
    }

    fn open(&self, side: usize) -> Result<Worksheet, XlsxError> {
        let columns =
            [("Line", 8), ("Date", 12), ("Details", 60), ("Amount", 16), ("Explanation", 40)];
        let mut sheet = sheet(OPEN_SHEETS[side], &columns, &[0, 1, 3])?;
        for (row, &entry) in (1..).zip(&self.of.open[side]) {
            self.entry(&mut sheet, (row, 0, 3), side, entry)?;
        }
        Ok(sheet)
    }

    fn matches(&self) -> Result<Worksheet, XlsxError> {
        let columns = [
            ("Match", 8),
            ("Confidence", 12),
            ("Side", 7),
            ("Line", 8),
            ("Date", 12),
            ("Details", 50),
            ("Left", 16),
            ("Right", 16),
            ("Difference", 14),
            ("Basis", 12),
            ("Doubt", 50),
        ];
        let (mut sheet, mut row) = (sheet("Matches", &columns, &[0, 3, 4, 6, 7, 8])?, 1);
        for (number, it) in (1u32..).zip(&self.of.matches) {
            let first = row;
            for (side, entry) in it.entries() {
                sheet.write_number(row, 0, number)?.write_string(row, 1, it.confidence.name())?;
                sheet.write_string(row, 2, SIDES[side])?;
                self.entry(&mut sheet, (row, 3, 6 + side as u16), side, entry)?;
                row += 1;
            }
            let formula = format!("SUM(G{top}:G{row})-SUM(H{top}:H{row})", top = first + 1);
            sheet.write_formula_with_format(
                first,
                8,
                self.rounded(&formula, it.difference)?,
                &self.money,
            )?;
            sheet.write_string(first, 9, it.basis.name())?;
            if it.confidence == Confidence::Possible {
                sheet.write_string(first, 10, fitted(&self.of.doubt(it)))?;
            }
        }
        sheet.autofilter(0, 0, row - 1, 10)?;
        Ok(sheet)
    }

    fn left_out(&self) -> Result<Worksheet, XlsxError> {
        let mut sheet =
            sheet("Left out", &[("Side", 7), ("Line", 8), ("Why", 22), ("Text", 90)], &[1])?;
        let rows = [0, 1]
            .into_iter()
            .flat_map(|side| self.of.ledger(side).left_out.iter().map(move |it| (side, it)));
        for (row, (side, it)) in (1..).zip(rows) {
            sheet.write_string(row, 0, SIDES[side])?.write_number(row, 1, it.line as f64)?;
            sheet.write_string(row, 2, it.reason.to_string())?.write_string(
                row,
                3,
                fitted(&it.text),
            )?;
        }
        Ok(sheet)
    }

    /// Writes the line, the date and the details from `column` on, and the amount.
    fn entry(
        &self,
        sheet: &mut Worksheet,
        (row, column, amount_column): (u32, u16, u16),
        side: usize,
        index: usize,
    ) -> Result<(), XlsxError> {
        let entry = self.of.entry(side, index);
        sheet.write_number(row, column, entry.line as f64)?;
        if let Some(date) = entry.date {
            let (year, month, day) = date.parts();
            match ExcelDateTime::from_ymd(year as u16, month as u8, day as u8) {
                Ok(date) => sheet.write_datetime_with_format(row, column + 1, date, &self.date)?,
                // A workbook's dates begin in 1900.
                Err(_) => sheet.write_string(row, column + 1, date.to_string())?,
            };
        }
        sheet.write_string(row, column + 2, fitted(&self.of.details(side, index)))?;
        sheet
            .write_number_with_format(
                row,
                amount_column,
                number(self.of.turned(side, index))?,
                &self.money,
            )
            .map(drop)
    }

    /// Rounding takes off what adding in binary leaves behind.
    fn rounded(&self, formula: &str, result: Amount) -> Result<Formula, XlsxError> {
        let formula = Formula::new(format!("ROUND({formula},{})", self.of.scale()));
        Ok(formula.set_result(number(result)?.to_string()))
    }
}

/// A sheet with a row of headings that stays in sight, each with its column's width.
fn sheet(name: &str, columns: &[(&str, u8)], numeric: &[u16]) -> Result<Worksheet, XlsxError> {
    let mut sheet = Worksheet::new();
    sheet.set_name(name)?.set_landscape().set_print_fit_to_pages(1, 0).set_footer("&L&A&R&P");
    let heading = Format::new()
        .set_bold()
        .set_background_color(0xee_f0_f3)
        .set_border_bottom(FormatBorder::Thin);
    for (column, &(text, width)) in (0..).zip(columns) {
        let align = if numeric.contains(&column) { FormatAlign::Right } else { FormatAlign::Left };
        sheet.write_string_with_format(0, column, text, &heading.clone().set_align(align))?;
        sheet.set_column_width(column, width)?;
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    Ok(sheet)
}

fn number(amount: Amount) -> Result<f64, XlsxError> {
    if amount.units().abs() >= MAX_UNITS {
        return Err(XlsxError::CustomError(format!("{amount} has more than 15 digits")));
    }
    Ok(amount.units() as f64 / 10f64.powi(amount.scale() as i32))
}

fn fitted(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(printable).collect();
    let text = lines.join(" ");
    match text.char_indices().nth(MAX_CELL_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
