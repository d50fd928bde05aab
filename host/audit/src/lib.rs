//! Finds the sums and ties in a document, and those that are broken.
//!
//! A structure, "this line is the total of those", is accepted when the evidence of its figures
//! outweighs the number of structures that were tried. `docs/evidence.md` and `docs/ties.md`
//! explain the model, and the module `weights` holds its numbers.
//!
//! # Nouns, in the order of the work
//!
//! | Noun | Meaning | Module |
//! | --- | --- | --- |
//! | grid | A table's amounts, without the numbers that only name things | `layout` |
//! | cue | What a label or a look suggests: a total, a rate, a heading over other lines | `layout` |
//! | view | A grid seen as lines that may add up: down, across, upwards or folded | `layout` |
//! | line, track | Looking down, a row is a line and a column is a track. Across, they swap. | `layout` |
//! | structure | A total line and its signed terms, for all tracks at once | `search` |
//! | footing | One structure in one track: its figures and its difference | `footing` |
//! | evidence | Bits for a structure, from the footings in its tracks | `evidence` |
//! | price, standing | Bits against its shape, and bits for its line being a total | `weights` |
//! | contest | All the structures offered for one total, of which the best wins | `search` |
//! | forest | The structures accepted in one view, and the lines still free to be parts | `search` |
//! | claim | A footing that holds, or that may be broken, with the odds that it is meant | `survey` |
//! | slip | One way for one figure to be wrong, such as two swapped digits | `slips` |
//! | echo | Another place where a figure of a failed claim, or its mended value, is printed | `verdict` |
//! | printing | One figure in one place, with its row, its column and its year | `ties` |
//! | anchor, pairing | Two equal printings, and two in corresponding places of anchored lines | `ties` |
//! | finding | One mistake, with all the sums and ties that it breaks | `verdict`, `ties` |
//!
//! ```
//! use hopsum_audit::{Options, Status, audit};
//! use hopsum_solve::{Run, subset::Auto};
//! use hopsum_tables::{Document, Format, Table};
//!
//! let table = Table::from_rows([
//!     ["Rent", "1,200", "1,150"],
//!     ["Wages", "8,431", "7,904"],
//!     ["Total", "9,631", "9,504"],
//! ]);
//! let document = Document::new(Format::Csv, vec![table]);
//! let result = audit(&document, &Options::default(), &Auto::default(), &Run::default())?;
//! let table = &result.tables[0];
//! assert_eq!(table.sums[0].status, Status::Exact);
//! assert_eq!(table.findings[0].suspects[0].expected.to_string(), "9054");
//! # Ok::<(), hopsum_solve::SolveError>(())
//! ```

mod compare;
mod evidence;
mod footing;
mod layout;
mod naming;
mod options;
mod play;
mod result;
mod search;
mod slips;
mod survey;
mod ties;
mod verdict;
mod weights;

use std::sync::Mutex;

use hopsum_solve::subset::SubsetSolver;
use hopsum_solve::{Run, SolveError};
use hopsum_tables::Document;
use rayon::prelude::*;

pub use compare::{Change, Comparison, DraftFigure, compare};
use layout::Grid;
pub use naming::{column_label, row_label};
pub use options::Options;
pub use result::{
    Audit, Basis, Cause, Coverage, CutShort, Direction, Finding, Part, Position, PriorMatch,
    Reason, Relation, Spot, Status, Sum, Suspect, TableAudit, Tie, TieFinding, TieKind, TieSuspect,
    TiedFigure,
};
use search::Engine;
use verdict::Echoes;

/// Audits every table of a document, side by side on the current rayon pool, and then its ties.
///
/// # Errors
/// If the engine's device fails, or the engine gives a wrong answer.
pub fn audit(
    document: &Document,
    options: &Options,
    engine: &dyn SubsetSolver,
    run: &Run,
) -> Result<Audit, SolveError> {
    audit_against(document, None, options, engine, run)
}

/// The same, and ties the comparatives to the `prior` report, if there is one.
///
/// # Errors
/// As for [`audit`].
pub fn audit_against(
    document: &Document,
    prior: Option<&Document>,
    options: &Options,
    engine: &dyn SubsetSolver,
    run: &Run,
) -> Result<Audit, SolveError> {
    let mut grids: Vec<Grid> = document.tables.par_iter().map(Grid::new).collect();
    layout::mark_converted(&mut grids);
    let mut audit = audit_grids(&grids, options, engine, run)?;
    if survey::looks_rounded_down(&audit.tables) && !run.cancel.is_cancelled() {
        grids.iter_mut().for_each(Grid::round_down);
        audit = audit_grids(&grids, options, engine, run)?;
    }
    survey::excuse_totals_footed_elsewhere(&grids, &mut audit.tables);
    if (prior.is_some() || !options.no_ties) && !run.cancel.is_cancelled() {
        ties::add(&mut audit, document, &grids, prior, options);
    }
    Ok(audit)
}

fn audit_grids(
    grids: &[Grid],
    options: &Options,
    engine: &dyn SubsetSolver,
    run: &Run,
) -> Result<Audit, SolveError> {
    let (echoes, turn) = (Echoes::new(grids), Mutex::new(()));
    let audit_table = |(table, grid)| {
        let mut engine = Engine::new(engine, run, &turn);
        let claims = survey::claims(grid, options, &mut engine)?;
        let mut audit = verdict::judge(table, claims, &echoes, options);
        let (cut_short, warnings) = engine.finish();
        audit.coverage = survey::coverage(grid, &audit.sums, cut_short);
        Ok((audit, warnings))
    };
    let results: Result<Vec<_>, SolveError> =
        grids.par_iter().enumerate().map(audit_table).collect();
    let mut audit = Audit::default();
    for (table, warnings) in results? {
        audit.tables.push(table);
        for warning in warnings {
            if !audit.warnings.contains(&warning) {
                audit.warnings.push(warning);
            }
        }
    }
    Ok(audit)
}
