//! A finding in the marked copy: a highlight on its suspect, and a numbered note.

use std::collections::BTreeMap;

use hopsum_audit::Spot;

use super::annotation::Annotation;
use super::sheet::Sheet;
use super::ties;
use crate::WriteError;
use crate::document::{AnyFinding, DocumentView};
use crate::ties::Site;
use crate::view::FindingView;

pub(super) fn annotations(
    document: &DocumentView<'_>,
    sheet: impl Fn(u32) -> Result<Sheet, WriteError>,
) -> Result<Vec<Annotation>, WriteError> {
    let (mut annotations, mut notes_in_line) = (Vec::new(), BTreeMap::new());
    let mut earlier =
        |line| *notes_in_line.entry(line).and_modify(|count| *count += 1).or_insert(0);
    for finding in document.findings() {
        let (number, text) = (finding.number(), comment(document, finding));
        annotations.extend(highlight(finding));
        let site = match finding {
            AnyFinding::Sums(it) => Site::Cell(it.view, it.first_sum().total),
            AnyFinding::Ties(it) => it.figure().site,
        };
        match (site, finding) {
            (Site::Cell(view, at), _) => {
                let mut regions =
                    view.table.row(at.row).iter().filter_map(|cell| cell.place.region);
                let Some(first) = regions.next() else { continue };
                let ends = [first, regions.next_back().unwrap_or(first)];
                let (sheet, earlier) = (sheet(ends[1].page)?, earlier((Some(view.index), at.row)));
                let has_references = !document.ties.is_empty();
                annotations.push(Annotation::comment(
                    &sheet,
                    ends,
                    has_references,
                    earlier,
                    number,
                    text,
                ));
            }
            (_, AnyFinding::Ties(it)) => {
                let (Some(region), Spot::Prose { sentence, .. }) =
                    (it.figure().region(), it.figure().spot)
                else {
                    continue;
                };
                let (sheet, earlier) = (sheet(region.page)?, earlier((None, sentence)));
                annotations.push(Annotation::margin_comment(&sheet, region, earlier, number, text));
            }
            _ => {}
        }
    }
    Ok(annotations)
}

fn highlight(finding: AnyFinding<'_>) -> Option<Annotation> {
    let (region, suspicion) = match finding {
        AnyFinding::Sums(it) => {
            let suspect = it.suspects().first()?;
            (it.view.cell(suspect.cell).place.region?, it.view.suspicion(suspect))
        }
        AnyFinding::Ties(it) => {
            let suspect = it.suspect()?;
            (suspect.figure.region()?, suspect.sentence())
        }
    };
    Some(Annotation::highlight(region, format!("Finding {}: {suspicion}", finding.number())))
}

fn comment(document: &DocumentView<'_>, finding: AnyFinding<'_>) -> String {
    let mut body = match finding {
        AnyFinding::Sums(it) => of_sums(document, it),
        AnyFinding::Ties(it) => ties::comment(it),
    };
    body.extend(
        document.input.review_of(finding.number()).map(|review| format!("Review: {review}")),
    );
    format!("Finding {}: {}.\n{}", finding.number(), finding.headline(), body.join("\n"))
}

fn of_sums(document: &DocumentView<'_>, finding: FindingView<'_>) -> Vec<String> {
    let view = finding.view;
    let sums =
        finding.sums().map(|sum| format!("{}: {}", view.name(sum.total), view.equation(sum)));
    let mut lines: Vec<_> = sums.collect();
    lines.push(format!("{}: {}.", finding.question(), finding.finding.basis));
    lines.extend(document.ties_of(AnyFinding::Sums(finding)).map(ties::line));
    lines.extend(finding.suspects().iter().map(|it| format!("Suspect: {}.", view.suspicion(it))));
    lines
}
