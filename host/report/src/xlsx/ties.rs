//! The workpaper's ties: a live formula for each, and cells for the figures that no table has.

use std::collections::BTreeMap;

use hopsum_audit::Spot;
use hopsum_tables::Amount;
use rust_xlsxwriter::{Worksheet, XlsxError};

use super::looks::{amount_format, headings, new_sheet};
use super::table::{TableSheet, float, outcome};
use super::{link_among, results, texts};
use crate::document::DocumentView;
use crate::ties::{Printing, Site, TieView, difference};

const QUOTED: &str = "Quoted figures";

/// One document's part of the sheets that all documents share.
pub(super) struct TieRows<'a> {
    pub document: &'a DocumentView<'a>,
    pub tables: &'a [TableSheet<'a>],
    /// The row of its first tie.
    first: u32,
    /// The figures of sentences and of the prior report, each with its row.
    quoted: BTreeMap<Spot, (u32, Printing<'a>)>,
}

impl<'a> TieRows<'a> {
    pub fn of(documents: &'a [DocumentView<'a>], tables: &'a [Vec<TableSheet<'a>>]) -> Vec<Self> {
        let (mut next_tie, mut rows) = (1, 1..);
        let each = documents.iter().zip(tables).map(|(document, tables)| {
            let figures = document.all_ties().flat_map(TieView::figures);
            let quoted = figures.filter(|it| !matches!(it.spot, Spot::Cell { .. }));
            let quoted: BTreeMap<_, _> = quoted.map(|it| (it.spot, it)).collect();
            let quoted =
                quoted.into_iter().zip(&mut rows).map(|((spot, it), row)| (spot, (row, it)));
            let first = next_tie;
            next_tie += document.ties.len() as u32;
            Self { document, tables, first, quoted: quoted.collect() }
        });
        each.collect()
    }

    /// The cell that holds a figure.
    pub fn reference(&self, spot: Spot) -> String {
        match spot {
            Spot::Cell { table, cell } => self.tables[table].reference(Some(cell)),
            _ => format!("'{QUOTED}'!D{}", self.quoted[&spot].0 + 1),
        }
    }

    /// The references to a tie's printed figure, its expected one and their difference.
    pub fn results(&self, index: usize) -> [(String, Amount); 3] {
        let (tie, line) = (&self.document.ties[index], self.first + index as u32 + 1);
        [('C', tie.figures[0].value), ('D', tie.expected), ('E', difference(tie))]
            .map(|(column, amount)| (format!("Ties!{column}{line}"), amount))
    }

    fn write_tie(&self, sheet: &mut Worksheet, view: TieView<'_>) -> Result<(), XlsxError> {
        let (tie, row) = (view.tie, self.first + view.index as u32);
        let (first, line) = (view.figure(0), row + 1);
        let cell = |nth: usize| self.reference(tie.figures[nth].spot);
        let decimals = first.value.scale().max(tie.expected.scale());
        let formulas = [
            (cell(0), first.value),
            (
                format!(
                    "ROUND({},{decimals})",
                    view.formula(cell, ["*", "/"]).replace(" - ", "-").replace(" + ", "+")
                ),
                tie.expected,
            ),
            (format!("ROUND(C{line}-D{line},{decimals})"), difference(tie)),
        ];
        results(sheet, row, 2, formulas, decimals)?;
        outcome(sheet, row, 4, difference(tie), tie.status)?;
        let others = view.figures().skip(1).map(|it| format!("{} ({})", it.name(), it.place()));
        let path = &self.document.input.path;
        texts(sheet, row, 0, &[&first.name(), &format!("{path}: {}", first.place())])?;
        texts(sheet, row, 7, &[tie.kind.name(), &others.collect::<Vec<_>>().join("\n")])?;
        link_among(sheet, row, 9, 2, &cell(0))?;
        link_among(sheet, row, 10, 2, &cell(1))
    }

    fn write_quoted(&self, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        for &(row, figure) in self.quoted.values() {
            let (path, words) = match figure.site {
                Site::Prose(sentence, _) => (&*self.document.input.path, sentence.text.clone()),
                Site::Cell(view, _) => (view.path, figure.name()),
                Site::Unknown => ("", figure.name()),
            };
            texts(sheet, row, 0, &[path, &figure.place(), &words])?;
            let format = amount_format(figure.value.scale(), None);
            sheet.write_number_with_format(row, 3, float(figure.value), &format)?;
            texts(sheet, row, 4, &[&figure.printed()])?;
        }
        Ok(())
    }
}

/// The sheets that have anything to show.
pub(super) fn sheets(all: &[TieRows<'_>]) -> Result<Vec<Worksheet>, XlsxError> {
    let (mut ties, mut quoted) = (new_sheet("Ties")?, new_sheet(QUOTED)?);
    let columns = [
        ("Figure", 44),
        ("Place", 30),
        ("Printed", 15),
        ("Expected", 15),
        ("Difference", 13),
        ("Now", 9),
        ("As checked", 12),
        ("Kind", 9),
        ("Tied to", 60),
        ("Go to", 20),
        ("Go to the other", 20),
    ];
    headings(&mut ties, 0, &columns, 2..7)?;
    let columns =
        [("File", 28), ("Place", 36), ("Line or sentence", 90), ("Figure", 15), ("Printed as", 18)];
    headings(&mut quoted, 0, &columns, 3..4)?;
    for rows in all {
        rows.document.all_ties().try_for_each(|tie| rows.write_tie(&mut ties, tie))?;
        rows.write_quoted(&mut quoted)?;
    }
    let count: usize = all.iter().map(|rows| rows.document.ties.len()).sum();
    ties.autofilter(0, 0, count as u32, 8)?;
    let has_quoted = all.iter().any(|rows| !rows.quoted.is_empty());
    Ok((count > 0).then_some(ties).into_iter().chain(has_quoted.then_some(quoted)).collect())
}
