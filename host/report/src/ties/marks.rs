//! What a reviewer would pencil beside each tied figure.

use std::collections::BTreeMap;

use hopsum_audit::{Position, Spot, Status, TieKind};

use super::{Printing, TieView};
use crate::document::{AnyFinding, DocumentView};
use crate::marks::Tick;
use crate::view::TableView;

pub(crate) struct TieMark<'a> {
    pub figure: Printing<'a>,
    /// Its ties to twins, and those by which it follows from others. Broken ones come first.
    pub ties: Vec<TieView<'a>>,
    /// The number of the surest finding that has one of these ties.
    pub finding: Option<usize>,
    /// What it should be, if it is the suspect of a finding that breaks no sum.
    pub expected: Option<String>,
}

impl<'a> TieMark<'a> {
    /// Its first tie of each kind, which is all that there is room to refer to.
    pub fn leading_ties(&self) -> impl Iterator<Item = TieView<'a>> {
        let kinds = [TieKind::Internal, TieKind::Ratio, TieKind::Prior].into_iter();
        let first = |kind| self.ties.iter().copied().find(|tie| tie.tie.kind == kind);
        let mut ties: Vec<_> = kinds.filter_map(first).collect();
        ties.sort_by_key(|tie| tie.tie.status != Status::Broken);
        ties.into_iter()
    }

    /// For a PDF page: the twin's page or the sign of a calculation, and then the sign of the prior
    /// report.
    pub fn labels(&self) -> [Option<(String, Tick)>; 2] {
        [false, true].map(|is_prior| {
            let tie = self.leading_ties().find(|it| (it.tie.kind == TieKind::Prior) == is_prior)?;
            let label = match tie.other(self.figure).page().filter(|_| tie.is_spread()) {
                _ if is_prior => "PY".to_owned(),
                Some(page) => page.to_string(),
                None => "=".to_owned(),
            };
            Some((label, if tie.tie.status == Status::Broken { Tick::Broken } else { Tick::Exact }))
        })
    }

    pub fn is_broken(&self) -> bool {
        self.ties.iter().any(|tie| tie.tie.status == Status::Broken)
    }
}

impl DocumentView<'_> {
    pub fn tie_marks(&self) -> BTreeMap<Spot, TieMark<'_>> {
        let mut marks = BTreeMap::new();
        for tie in self.all_ties() {
            for figure in marked(tie) {
                let new = || TieMark { figure, ties: Vec::new(), finding: None, expected: None };
                marks.entry(figure.spot).or_insert_with(new).ties.push(tie);
            }
        }
        for finding in self.findings() {
            for figure in self.ties_of(finding).flat_map(marked) {
                marks
                    .entry(figure.spot)
                    .and_modify(|mark| _ = mark.finding.get_or_insert(finding.number()));
            }
            let AnyFinding::Ties(finding) = finding else { continue };
            let Some(suspect) = finding.suspect() else { continue };
            marks
                .entry(suspect.figure.spot)
                .and_modify(|mark| _ = mark.expected.get_or_insert(suspect.expected));
        }
        for mark in marks.values_mut() {
            mark.ties.sort_by_key(|tie| tie.tie.status != Status::Broken);
        }
        marks
    }
}

/// The marks in one of the document's own tables.
pub(crate) fn marks_in<'m, 'a>(
    marks: &'m BTreeMap<Spot, TieMark<'a>>,
    view: &TableView<'_>,
) -> impl Iterator<Item = &'m TieMark<'a>> + use<'m, 'a> {
    let start = |table| Spot::Cell { table, cell: Position { row: 0, column: 0 } };
    marks.range(start(view.index)..start(view.index + 1)).map(|(_, mark)| mark)
}

/// A ratio's mark stands by the ratio, and not by the figures that it comes from.
fn marked(tie: TieView<'_>) -> impl Iterator<Item = Printing<'_>> {
    tie.figures().take(if tie.is_pair() { 2 } else { 1 })
}
