//! A finding that breaks ties and no sum.

use hopsum_audit::{Spot, TieFinding};

use super::{Printing, TieView};
use crate::document::DocumentView;
use crate::summary::counted;

#[derive(Clone, Copy)]
pub(crate) struct TieFindingView<'a> {
    /// In the same series as the findings of sums.
    pub number: usize,
    pub finding: &'a TieFinding,
    pub document: &'a DocumentView<'a>,
}

/// The figure most likely wrong, in words.
pub(crate) struct Suspicion<'a> {
    pub figure: Printing<'a>,
    pub expected: String,
    pub reasons: String,
}

impl<'a> TieFindingView<'a> {
    pub fn ties(self) -> impl Iterator<Item = TieView<'a>> {
        self.finding.ties.iter().map(|&index| self.document.tie(index))
    }

    /// The tie that the finding is named after.
    pub fn first_tie(self) -> TieView<'a> {
        self.document.tie(self.finding.ties[0])
    }

    /// Where the finding is marked.
    pub fn figure(self) -> Printing<'a> {
        self.first_tie().figure(0)
    }

    pub fn headline(self) -> String {
        match self.finding.is_restatement {
            true => {
                let moved =
                    counted(self.moved().len(), "comparative differs", "comparatives differ");
                format!("{moved} from the prior report")
            }
            false => self.first_tie().headline(),
        }
    }

    pub fn basis(self) -> &'static str {
        match self.finding.is_restatement {
            true => {
                "several lines of one table have moved, as after a restatement or a reclassification"
            }
            false => self.first_tie().basis(),
        }
    }

    pub fn suspect_spot(self) -> Option<Spot> {
        self.finding.suspect.as_ref().map(|suspect| suspect.figure.spot)
    }

    pub fn suspect(self) -> Option<Suspicion<'a>> {
        let suspect = self.finding.suspect.as_ref()?;
        let figure = self.document.printing(&suspect.figure);
        let reasons: Vec<_> = suspect.reasons.iter().map(ToString::to_string).collect();
        Some(Suspicion {
            figure,
            expected: figure.like(suspect.expected),
            reasons: reasons.join("; "),
        })
    }
}

impl Suspicion<'_> {
    pub fn sentence(&self) -> String {
        let Self { figure, expected, reasons } = self;
        let subject = match figure.is_prose() {
            true => format!("the sentence ({})", figure.place()),
            false => format!("{} at {}", figure.name(), figure.place()),
        };
        format!("{subject} reads {}, expected {expected}: {reasons}", figure.printed())
    }
}
