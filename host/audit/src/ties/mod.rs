//! Ties: figures that should agree with others, in the document or in the earlier report.
//!
//! Equal labels alone tie the wrong figures, and equal values alone can never break. So equal
//! figures, the *anchors*, pair up lines, and a figure that differs where the rest of two lines
//! agrees is the finding. `docs/ties.md` explains this to auditors.

mod align;
mod catalog;
mod doubt;
mod equal;
mod gather;
mod index;
mod mending;
mod names;
mod prior;
mod prose;
mod ratios;

use hopsum_tables::Document;
use rayon::prelude::*;

use crate::layout::Grid;
use crate::{Audit, Options, PriorMatch, Status, Tie, TieKind};
use catalog::Catalog;
use equal::Search;

/// A tie, and for a broken one what is known of its cause.
struct Weighed {
    tie: Tie,
    /// The odds, in bits, of a real mistake.
    odds: f64,
    /// The index of the figure that is the wrong one, if that can be told. It is always the first.
    culprit: Option<usize>,
}

impl Status {
    fn of_tie(holds: bool, is_as_expected: bool) -> Self {
        match (holds, is_as_expected) {
            (false, _) => Self::Broken,
            (true, true) => Self::Exact,
            (true, false) => Self::Rounding,
        }
    }
}

/// Adds the ties to an `audit` that has the sums of the document's `grids`.
pub(crate) fn add(
    audit: &mut Audit,
    document: &Document,
    grids: &[Grid],
    prior: Option<&Document>,
    options: &Options,
) {
    let earlier = prior.map_or(&[][..], |prior| &prior.tables);
    let earlier_grids: Vec<Grid> = earlier.par_iter().map(Grid::new).collect();
    let tables = document.tables.iter().zip(grids).chain(earlier.iter().zip(&earlier_grids));
    let catalog = Catalog::new(tables, &audit.tables);
    let mut ties = Vec::new();
    if !options.no_ties {
        ties = Search::new(&catalog, TieKind::Internal).ties(&audit.tables);
        let tables = grids.par_iter().zip(&audit.tables).enumerate();
        ties.par_extend(tables.flat_map_iter(|(at, (grid, audit))| ratios::ties(at, grid, audit)));
        ties.extend(prose::ties(&catalog, &document.sentences));
        ties.extend(ratios::averages::ties(grids, &audit.tables));
    }
    if prior.is_some() {
        let comparatives = Search::new(&catalog, TieKind::Prior).ties(&audit.tables);
        audit.prior = Some(prior::recognise(&catalog, &comparatives));
        if audit.prior == Some(PriorMatch::Earlier) {
            ties.extend(comparatives);
        }
    }
    gather::into_audit(&catalog, ties, audit);
}
