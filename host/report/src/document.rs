//! A document together with its audit: its tables, its ties, and the findings of both.

use hopsum_audit::{Tie, TieFinding};
use hopsum_tables::Sentence;

use crate::report::Input;
use crate::ties::{TieFindingView, TieView};
use crate::view::{FindingView, TableView};

/// All its lists are empty if the input could not be checked.
pub(crate) struct DocumentView<'a> {
    pub input: &'a Input,
    pub tables: Vec<TableView<'a>>,
    /// The tables of the prior report.
    pub earlier: Vec<TableView<'a>>,
    pub sentences: &'a [Sentence],
    pub ties: &'a [Tie],
    tie_findings: &'a [TieFinding],
}

#[derive(Clone, Copy)]
pub(crate) enum AnyFinding<'a> {
    Sums(FindingView<'a>),
    Ties(TieFindingView<'a>),
}

impl<'a> DocumentView<'a> {
    pub fn new(input: &'a Input) -> Self {
        let checked = input.result.as_ref().ok();
        Self {
            input,
            tables: input.tables(),
            earlier: input.prior().map(|prior| prior.tables()).unwrap_or_default(),
            sentences: checked.map_or(&[], |it| &it.document.sentences),
            ties: checked.map_or(&[], |it| &it.audit.ties),
            tie_findings: checked.map_or(&[], |it| &it.audit.tie_findings),
        }
    }

    /// In reading order, which is not that of their numbers.
    pub fn tie_findings(&self) -> impl Iterator<Item = TieFindingView<'_>> {
        let numbered = self.input.tie_numbers.iter().copied().zip(self.tie_findings);
        numbered.map(|(number, finding)| TieFindingView { number, finding, document: self })
    }

    /// By their numbers, and so the surest first.
    pub fn findings(&self) -> Vec<AnyFinding<'_>> {
        let of_sums = self.tables.iter().flat_map(TableView::findings).map(AnyFinding::Sums);
        let mut all: Vec<_> = of_sums.chain(self.tie_findings().map(AnyFinding::Ties)).collect();
        all.sort_by_key(|finding| finding.number());
        all
    }

    pub fn ties_of<'s>(&'s self, finding: AnyFinding<'s>) -> impl Iterator<Item = TieView<'s>> {
        let indices = match finding {
            AnyFinding::Sums(it) => &it.finding.ties,
            AnyFinding::Ties(it) => &it.finding.ties,
        };
        indices.iter().map(|&index| self.tie(index))
    }
}

impl AnyFinding<'_> {
    pub fn number(self) -> usize {
        match self {
            Self::Sums(it) => it.number,
            Self::Ties(it) => it.number,
        }
    }

    pub fn headline(self) -> String {
        match self {
            Self::Sums(it) => it.headline(),
            Self::Ties(it) => it.headline(),
        }
    }

    pub fn place(self) -> String {
        match self {
            Self::Sums(it) => it.place(),
            Self::Ties(it) => it.figure().place(),
        }
    }
}
