//! Compares the figures of two drafts. `docs/compare.md` says what counts as the same figure.

mod draft;
mod matching;
mod prose;
mod stale;
mod tables;

use hopsum_tables::{Amount, Document};

use crate::{Spot, Tie};
use draft::Draft;
use matching::Matching;

/// How the figures of two drafts differ.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// Changed and added figures in the new draft's order, then removed ones in the old draft's.
    pub changes: Vec<Change>,
    /// The number of figures that are the same in both.
    pub unchanged: usize,
}

/// A figure that was changed, added or removed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// In the old draft, unless it was added.
    pub old: Option<DraftFigure>,
    /// In the new draft, unless it was removed.
    pub new: Option<DraftFigure>,
    /// Where the new draft still has the old value. A place is listed under one change only.
    pub stale: Vec<DraftFigure>,
}

/// A figure of one draft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DraftFigure {
    /// A cell or a sentence of that draft.
    pub spot: Spot,
    /// As printed, without its scale. A dash is zero.
    pub value: Amount,
}

/// Compares two drafts. `old_ties` come from an audit of `old`, and tell which places state one
/// fact. Without them an old value is only recognised by its digits and its label.
///
/// ```
/// use hopsum_tables::{Document, Format, Table};
///
/// let draft = |rows: &[[&str; 2]]| Document::new(Format::Csv, vec![Table::from_rows(rows)]);
/// let old = draft(&[["Rent", "1,200"], ["Wages", "8,431"]]);
/// let new = draft(&[["Wages", "8,613"], ["Rent", "1,200"]]);
/// let comparison = hopsum_audit::compare(&old, &new, &[]);
/// assert_eq!((comparison.changes.len(), comparison.unchanged), (1, 1));
/// ```
pub fn compare(old: &Document, new: &Document, old_ties: &[Tie]) -> Comparison {
    let (old, new) = rayon::join(|| Draft::new(old), || Draft::new(new));
    let mut numbers = Matching::new(old.numbers.len(), new.numbers.len());
    tables::pair(&old, &new, &mut numbers);
    prose::pair(&old, &new, &mut numbers);

    let mut stale = stale::Search::new(&old, &new, &numbers, old_ties);
    let mut comparison = Comparison::default();
    let kept = (0..new.numbers.len()).map(|at| (numbers.old_of(at), Some(at)));
    let removed = (0..old.numbers.len()).filter(|&at| numbers.new_of(at).is_none());
    for (from, to) in kept.chain(removed.map(|at| (Some(at), None))) {
        let both = [from.map(|at| &old.numbers[at]), to.map(|at| &new.numbers[at])];
        match both {
            _ if !both.iter().flatten().any(|number| number.is_figure) => {}
            [Some(before), Some(after)] if before.worth() == after.worth() => {
                comparison.unchanged += 1
            }
            [before, after] => comparison.changes.push(Change {
                old: before.map(|number| number.figure),
                new: after.map(|number| number.figure),
                stale: from.zip(to).map(|(from, to)| stale.places(from, to)).unwrap_or_default(),
            }),
        }
    }
    comparison
}
