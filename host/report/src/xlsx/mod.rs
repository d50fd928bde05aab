//! The workpaper: the findings, and each table with its sums as live formulas.

mod formula;
mod looks;
mod table;

use std::io::Write;

use rust_xlsxwriter::{Format, FormatAlign, Formula, Url, Workbook, Worksheet, XlsxError};

use crate::marks::Tick;
use crate::report::Input;
use crate::summary::Tally;
use crate::view::TableView;
use crate::{Report, WriteError};
use looks::{amount_format, bold, fitted, headings, new_sheet, title, wrapped};
use table::TableSheet;

/// Excel takes no more links on one sheet.
const MAX_LINKS: u32 = 65_000;

impl From<XlsxError> for WriteError {
    fn from(error: XlsxError) -> Self {
        Self::Workbook(error.to_string())
    }
}

impl Report {
    /// Writes an xlsx workbook in which a reviewer can re-perform every sum.
    pub fn write_xlsx(&self, mut out: impl Write) -> Result<(), WriteError> {
        let views: Vec<_> = self.inputs.iter().map(Input::tables).collect();
        let tables: Vec<Vec<_>> = ((1..).zip(&views))
            .map(|(file, views)| {
                let file = (self.inputs.len() > 1).then_some(file);
                views.iter().map(|view| TableSheet::new(view, file)).collect()
            })
            .collect();
        let mut workbook = Workbook::new();
        workbook.push_worksheet(self.findings_sheet(&tables)?);
        workbook.push_worksheet(self.gaps_sheet(&views, &tables)?);
        workbook.push_worksheet(index_sheet(&tables)?);
        workbook.push_worksheet(self.record_sheet()?);
        for table in tables.iter().flatten() {
            workbook.push_worksheet(table.write()?);
        }
        out.write_all(&workbook.save_to_buffer()?)?;
        Ok(out.flush()?)
    }

    fn findings_sheet(&self, tables: &[Vec<TableSheet<'_>>]) -> Result<Worksheet, XlsxError> {
        let mut sheet = new_sheet("Findings")?;
        let verdict = format!("{}: {}", self.subject(), self.verdict());
        sheet.write_string_with_format(0, 0, fitted(&verdict), &title())?;
        sheet.write_string(1, 0, self.coverage())?;
        let columns = [
            ("No.", 4),
            ("Finding", 30),
            ("Place", 20),
            ("Printed", 15),
            ("Re-added", 15),
            ("Difference", 15),
            ("Suspect", 38),
            ("Why a sum", 18),
            ("Go to", 14),
            ("Reviewer's note", 20),
        ];
        headings(&mut sheet, 3, &columns, 3..6)?;
        let findings = tables.iter().flatten().flat_map(|t| t.view.findings().map(move |f| (t, f)));
        let mut findings: Vec<_> = findings.collect();
        findings.sort_by_key(|(_, finding)| finding.number);
        for (row, (table, finding)) in (4..).zip(findings) {
            let (view, sum) = (finding.view, finding.first_sum());
            let suspects: Vec<_> = finding.suspects().iter().map(|it| view.suspicion(it)).collect();
            let left = wrapped().set_align(FormatAlign::Left);
            sheet.write_number_with_format(row, 0, finding.number as f64, &left)?;
            let place = format!("{}: {}", view.path, finding.place());
            texts(&mut sheet, row, 1, &[&finding.headline(), &place])?;
            for (column, (reference, amount)) in (3..).zip(table.results(finding.finding.sums[0])) {
                let formula = Formula::new(reference).set_result(amount.to_string());
                let format = amount_format(sum.difference.scale(), None);
                sheet.write_formula_with_format(row, column, formula, &format)?;
            }
            let basis = finding.finding.basis.to_string();
            texts(&mut sheet, row, 6, &[&suspects.join("\nOr: "), &basis])?;
            link(&mut sheet, row, 8, &table.reference(Some(sum.total)))?;
        }
        Ok(sheet)
    }

    fn gaps_sheet(
        &self,
        views: &[Vec<TableView<'_>>],
        tables: &[Vec<TableSheet<'_>>],
    ) -> Result<Worksheet, XlsxError> {
        let mut sheet = new_sheet("Not checked")?;
        headings(&mut sheet, 0, &[("File", 30), ("Place", 30), ("What", 90), ("Go to", 18)], 0..0)?;
        let mut row = 0;
        for ((input, views), tables) in self.inputs.iter().zip(views).zip(tables) {
            for gap in input.gaps(views) {
                row += 1;
                let place = gap.place.as_deref().unwrap_or_default();
                texts(&mut sheet, row, 0, &[&input.path, place, &gap.message])?;
                if let Some((table, cell)) = gap.target {
                    link(&mut sheet, row, 3, &tables[table].reference(cell))?;
                }
            }
        }
        sheet.write_string(
            row + 2,
            0,
            "Figures that are in no sum are in italics in each table.",
        )?;
        Ok(sheet)
    }

    fn record_sheet(&self) -> Result<Worksheet, XlsxError> {
        let mut sheet = new_sheet("Record")?;
        sheet.set_column_width(0, 14)?.set_column_width(1, 110)?;
        let record = self.record().into_iter().chain([("Marks", Tick::legend())]);
        for (row, (term, value)) in (0..).zip(record) {
            sheet.write_string_with_format(row, 0, term, &bold())?;
            texts(&mut sheet, row, 1, &[&value])?;
        }
        Ok(sheet)
    }
}

fn index_sheet(tables: &[Vec<TableSheet<'_>>]) -> Result<Worksheet, XlsxError> {
    let mut sheet = new_sheet("Tables")?;
    let columns = [
        ("Go to", 20),
        ("File", 28),
        ("Place", 22),
        ("Title", 60),
        ("Exact", 10),
        ("Rounding", 10),
        ("Broken", 10),
        ("In no sum", 10),
    ];
    headings(&mut sheet, 0, &columns, 4..8)?;
    for (row, table) in (1..).zip(tables.iter().flatten()) {
        let view = table.view;
        let mut tally = Tally::default();
        tally.add(view.audit);
        link(&mut sheet, row, 0, &table.reference(None))?;
        let title = view.title().unwrap_or_default();
        texts(&mut sheet, row, 1, &[view.path, &view.table_place(), &title])?;
        let counts = [tally.exact, tally.rounding, tally.broken, tally.unchecked];
        sheet.write_row_with_format(row, 4, counts.map(|count| count as f64), &wrapped())?;
    }
    Ok(sheet)
}

/// Writes cells that stay text, whatever they start with.
fn texts(sheet: &mut Worksheet, row: u32, from: u16, texts: &[&str]) -> Result<(), XlsxError> {
    for (column, text) in (from..).zip(texts) {
        sheet.write_string_with_format(row, column, fitted(text), &wrapped())?;
    }
    Ok(())
}

fn link(sheet: &mut Worksheet, row: u32, column: u16, reference: &str) -> Result<(), XlsxError> {
    let text = reference.trim_end_matches("!A1").replace('\'', "");
    if row > MAX_LINKS {
        return texts(sheet, row, column, &[&text]);
    }
    let url = Url::new(format!("internal:{reference}")).set_text(text);
    let format = Format::new().set_hyperlink().set_align(FormatAlign::Top);
    sheet.write_url_with_format(row, column, url, &format).map(drop)
}
