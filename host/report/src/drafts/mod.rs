//! The comparison of two drafts, as text and as JSON.

mod json;
mod text;

use hopsum_audit::{Change, Comparison};
use hopsum_tables::{Amount, Notice};

use crate::document::DocumentView;
use crate::{Checked, Report};

/// Two drafts and how their figures differ, ready to be written.
#[derive(Clone, Debug)]
pub struct DraftReport {
    /// The old draft and the new.
    drafts: Report,
    comparison: Comparison,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Changed,
    Added,
    Removed,
}

impl DraftReport {
    /// Each draft comes with its path, the old one first.
    pub fn new(both: [(&str, Checked); 2], comparison: Comparison) -> Self {
        let mut drafts = Report::default();
        both.into_iter().for_each(|(path, draft)| drafts.add(path, Ok(draft)));
        Self { drafts, comparison }
    }

    /// The number of figures that were changed, added or removed.
    pub fn change_count(&self) -> usize {
        self.comparison.changes.len()
    }

    fn documents(&self) -> [DocumentView<'_>; 2] {
        [0, 1].map(|nth| DocumentView::new(&self.drafts.inputs[nth]))
    }

    fn changes(&self, kind: Kind) -> impl Iterator<Item = &Change> {
        self.comparison.changes.iter().filter(move |change| Kind::of(change) == kind)
    }

    fn stale_count(&self) -> usize {
        self.comparison.changes.iter().map(|change| change.stale.len()).sum()
    }
}

impl Kind {
    const ALL: [Self; 3] = [Self::Changed, Self::Added, Self::Removed];

    fn of(change: &Change) -> Self {
        match (change.old, change.new) {
            (None, _) => Self::Added,
            (_, None) => Self::Removed,
            _ => Self::Changed,
        }
    }

    fn name(self) -> &'static str {
        ["changed", "added", "removed"][self as usize]
    }
}

/// The new figure less the old, unless their words of scale differ.
fn difference(change: &Change, [old, new]: &[DocumentView<'_>; 2]) -> Option<Amount> {
    let (before, after) = (old.draft_figure(change.old?), new.draft_figure(change.new?));
    after.value.checked_add(-before.value).filter(|_| before.power() == after.power())
}

fn notices<'a>(document: &DocumentView<'a>) -> impl Iterator<Item = &'a Notice> {
    document.input.result.iter().flat_map(|checked| &checked.document.notices)
}
