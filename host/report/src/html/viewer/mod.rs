//! The HTML report in pieces, for a page that sets the findings beside the document.
//!
//! A figure has the same id, classes and tips in a table and on a PDF page, so one script serves both.

mod overlay;

use hopsum_audit::Spot;
use hopsum_tables::{Document, Format};
use maud::html;
use serde::Serialize;

use super::{File, all_tables, card, not_checked, prior_tables, record, tables, text};
use crate::document::{AnyFinding, DocumentView};
use crate::{Prior, Report, printable};

/// A piece of what `dist/hopsum.html` shows. Its markup follows that page, and may change with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewerPart {
    /// The verdict and the findings, as JSON.
    Findings,
    /// The tables and the tied sentences, as HTML.
    Tables,
    /// For each page of a PDF, a layer of HTML with its marks.
    Marks,
    /// The prior report's tables that have a figure in a tie.
    PriorTables,
    /// The marks on the prior report's pages.
    PriorMarks,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Outline {
    verdict: String,
    coverage: String,
    tone: &'static str,
    /// What makes the whole check doubtful.
    faults: Vec<String>,
    is_pdf: bool,
    /// `None` if no figure is tied to a prior report.
    prior_is_pdf: Option<bool>,
    findings: Vec<Listed>,
    /// What was not checked, and the record of the run.
    appendix: String,
}

#[derive(Serialize)]
struct Listed {
    number: usize,
    key: String,
    headline: String,
    /// `p. 41`
    reference: String,
    card: String,
    /// The id of the figure that it is named after.
    figure: Option<String>,
    /// As in a tip's `data-parts`.
    parts: String,
    /// The ids of the figures in its ties.
    twins: Vec<String>,
}

impl Report {
    /// One piece of the first input's report, or nothing if there is no input.
    pub fn viewer_part(&self, part: ViewerPart) -> String {
        let Some(input) = self.inputs.first() else { return String::new() };
        let document = DocumentView::new(input);
        let files = [File::new(1, &document)];
        let markup = match part {
            ViewerPart::Findings => {
                let outline = self.outline(&files);
                return serde_json::to_string(&outline).expect("texts and numbers are always JSON");
            }
            ViewerPart::Tables => html! { (all_tables(&files)) (text(&files)) },
            ViewerPart::Marks => overlay::of_report(&files[0]),
            ViewerPart::PriorTables => prior_tables(&files),
            ViewerPart::PriorMarks => overlay::of_prior(&files[0]),
        };
        markup.into_string()
    }

    fn outline(&self, files: &[File<'_>; 1]) -> Outline {
        let [file] = files;
        let (input, keys) = (file.document.input, file.document.keys());
        let is_pdf = |document: &Document| document.format == Format::Pdf;
        let prior = input.prior().and_then(Prior::document);
        let findings = file.document.findings().into_iter();
        Outline {
            verdict: self.verdict(),
            coverage: self.coverage(),
            tone: self.tone().name(),
            faults: self.prior_faults().map(|fault| printable(&fault).into()).collect(),
            is_pdf: input.result.as_ref().is_ok_and(|checked| is_pdf(&checked.document)),
            prior_is_pdf: prior.filter(|_| !file.tied_prior_tables().is_empty()).map(is_pdf),
            findings: findings.map(|it| listed(file, it, keys[&it.number()].to_string())).collect(),
            appendix: html! { (not_checked(files)) (record(self)) }.into_string(),
        }
    }
}

fn listed(file: &File<'_>, finding: AnyFinding<'_>, key: String) -> Listed {
    let (figure, parts) = match finding {
        AnyFinding::Sums(it) => {
            let (sum, table) = (it.first_sum(), it.view.index);
            let total = file.document.printing_at(Spot::Cell { table, cell: sum.total }, sum.value);
            (total, tables::parts(sum))
        }
        AnyFinding::Ties(it) => (it.figure(), String::new()),
    };
    let tied = file.document.ties_of(finding).flat_map(|tie| tie.figures());
    Listed {
        number: finding.number(),
        key,
        headline: finding.headline(),
        reference: figure.reference(),
        card: card(file, finding, false).into_string(),
        figure: file.id(figure),
        parts,
        twins: tied.filter(|it| it.spot != figure.spot).filter_map(|it| file.id(it)).collect(),
    }
}
