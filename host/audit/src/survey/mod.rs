//! Looks at a table from every side, and lists the sums that it may hold.

mod claims;
mod coverage;

use hopsum_solve::SolveError;

use crate::Options;
use crate::evidence::Outcome;
use crate::footing::Fit;
use crate::layout::{Grid, View};
use crate::search::{self, Engine, Forest, Structure};
use claims::Claims;
pub(crate) use claims::{Claim, Shape};
pub(crate) use coverage::coverage;

/// A table of more figures than this is not also read as one long list.
const SMALL_TABLE: usize = 400;

pub(crate) fn claims<'a>(
    grid: &'a Grid,
    options: &Options,
    engine: &mut Engine<'_>,
) -> Result<Vec<Claim<'a>>, SolveError> {
    let tolerance = options.tolerance.map_or(0.0, |amount| grid.approx(amount).abs());
    let mut claims = Claims::default();
    if options.layout_free {
        claims.add(&engine.each_against_all(View::reading_order(grid), tolerance)?);
        return Ok(claims.finish());
    }
    let cancel = engine.cancel();
    let parse = |view| search::parse(view, tolerance, &cancel);
    let mut forests = vec![parse(View::down(grid)), parse(View::across(grid))];
    forests.iter().for_each(|forest| claims.add(forest));
    // Columns under different headings are folded only if nothing else explains the table.
    if let Some(staircase) = View::staircase(grid, claims.settled.is_empty()).map(parse) {
        claims.add(&staircase);
        forests.push(staircase);
    }
    if let Some(ledger) = View::running_balance(grid).map(parse) {
        let balances =
            ledger.accepted.iter().filter(|structure| carries_forward(&ledger, structure));
        balances.for_each(|structure| claims.add_structure(&ledger, structure));
    }
    for forest in &mut forests {
        if engine.explain(forest, &claims.settled)? {
            claims.add(forest);
        }
    }
    if grid.figures.len() <= SMALL_TABLE && forests[0].view.tracks.len() != 1 {
        claims.settle_failures();
        let mut list = Forest::new(View::reading_order(grid), tolerance);
        engine.explain(&mut list, &claims.settled)?;
        claims.add(&list);
    }
    Ok(claims.finish())
}

/// Whether a structure makes a running balance from the one before it, in several rows.
fn carries_forward(ledger: &Forest<'_>, Structure { total, terms, .. }: &Structure) -> bool {
    let carried = |outcome: &&Outcome<'_>| {
        outcome.fit == Fit::Exact && ledger.view.approx(0, outcome.track) != 0.0
    };
    terms[0] == (0, 1)
        && total + 1 == ledger.view.lines.len()
        && ledger.weigh(*total, terms).outcomes.iter().filter(carried).count() > 1
}
