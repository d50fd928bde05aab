//! The workpaper's first sheet: each finding, with a row under it for each tie that it breaks.

use hopsum_audit::Spot;
use hopsum_tables::Amount;
use rust_xlsxwriter::{FormatAlign, Worksheet, XlsxError};

use super::looks::{fitted, headings, new_sheet, title, wrapped};
use super::ties::TieRows;
use super::{link, results, texts};
use crate::Report;
use crate::document::AnyFinding;
use crate::ties::{Net, TieFindingView, TieView};
use crate::view::FindingView;

const COLUMNS: [(&str, u8); 10] = [
    ("No.", 4),
    ("Finding", 36),
    ("Place", 28),
    ("Printed", 15),
    ("Re-added or tied", 17),
    ("Difference", 15),
    ("Suspect", 38),
    ("Why", 22),
    ("Go to", 14),
    ("Reviewer's note", 30),
];

#[derive(Default)]
struct Row {
    what: String,
    place: String,
    /// Formulas with their values, which end in the column of differences.
    results: Vec<(String, Amount)>,
    suspect: String,
    why: String,
    target: Option<Spot>,
    review: Option<String>,
}

pub(super) fn sheet(report: &Report, documents: &[TieRows<'_>]) -> Result<Worksheet, XlsxError> {
    let mut sheet = new_sheet("Findings")?;
    let verdict = format!("{}: {}", report.subject(), report.verdict());
    sheet.write_string_with_format(0, 0, fitted(&verdict), &title())?;
    sheet.write_string(1, 0, report.coverage())?;
    sheet.write_string(2, 0, fitted(&report.prior_faults().collect::<String>()))?;
    headings(&mut sheet, 3, &COLUMNS, 3..6)?;
    let mut lines = 4..;
    for ties in documents {
        for finding in ties.document.findings() {
            let mut rows = match finding {
                AnyFinding::Sums(finding) => of_sums(ties, finding),
                AnyFinding::Ties(finding) => of_ties(ties, finding),
            };
            rows[0].review = ties.document.input.review_of(finding.number());
            for (row, line) in rows.into_iter().zip(&mut lines) {
                let left = wrapped().set_align(FormatAlign::Left);
                sheet.write_number_with_format(line, 0, finding.number() as f64, &left)?;
                row.write(&mut sheet, line, ties)?;
            }
        }
    }
    Ok(sheet)
}

fn of_sums(ties: &TieRows<'_>, finding: FindingView<'_>) -> Vec<Row> {
    let view = finding.view;
    let suspects: Vec<_> = finding.suspects().iter().map(|it| view.suspicion(it)).collect();
    let first = Row {
        what: finding.headline(),
        place: format!("{}: {}", view.path, finding.place()),
        results: ties.tables[view.index].results(finding.finding.sums[0]).collect(),
        suspect: suspects.join("\nOr: "),
        why: finding.finding.basis.to_string(),
        target: Some(Spot::Cell { table: view.index, cell: finding.first_sum().total }),
        review: None,
    };
    let broken = ties.document.ties_of(AnyFinding::Sums(finding));
    [first].into_iter().chain(broken.map(|tie| Row::of_tie(ties, tie))).collect()
}

fn of_ties(ties: &TieRows<'_>, finding: TieFindingView<'_>) -> Vec<Row> {
    let mut rows = Vec::new();
    rows.extend(finding.finding.is_restatement.then(|| Row {
        what: finding.headline(),
        place: format!("{}: {}", ties.document.input.path, finding.figure().place()),
        ..Row::default()
    }));
    rows.extend(finding.moved().into_iter().map(|tie| Row::of_tie(ties, tie)));
    rows.extend(finding.nets().into_iter().map(|net| Row::of_net(ties, net)));
    rows.extend(finding.other_ties().map(|tie| Row::of_tie(ties, tie)));
    rows[0].suspect = finding.suspect().map(|it| it.sentence()).unwrap_or_default();
    rows[0].why = finding.basis().to_owned();
    rows
}

impl Row {
    fn of_tie(ties: &TieRows<'_>, tie: TieView<'_>) -> Self {
        let mut place = format!("{}: {}", ties.document.input.path, tie.figure(0).place());
        if tie.is_spread() {
            place += &format!("\nagainst {}", tie.figure(1).place());
        }
        let (results, target) = (ties.results(tie.index).into(), Some(tie.figure(0).spot));
        Self { what: tie.headline(), place, results, target, ..Self::default() }
    }

    fn of_net(ties: &TieRows<'_>, net: Net) -> Self {
        let term = |&(index, sign): &(usize, i8)| {
            let [.., (difference, _)] = ties.results(index);
            format!("{}{difference}", if sign < 0 { '-' } else { '+' })
        };
        let formula: String = net.terms.iter().map(term).collect();
        let results = vec![(formula.trim_start_matches('+').to_owned(), net.amount)];
        Self { what: net.label, results, ..Self::default() }
    }

    fn write(self, sheet: &mut Worksheet, row: u32, ties: &TieRows<'_>) -> Result<(), XlsxError> {
        texts(sheet, row, 1, &[&self.what, &self.place])?;
        let decimals = self.results.iter().map(|result| result.1.scale()).max().unwrap_or(0);
        results(sheet, row, 6 - self.results.len() as u16, self.results, decimals)?;
        texts(sheet, row, 6, &[&self.suspect, &self.why])?;
        texts(sheet, row, 9, self.review.as_deref().as_slice())?;
        self.target.map_or(Ok(()), |spot| link(sheet, row, 8, &ties.reference(spot)))
    }
}
