//! Looks at a table from every side, and lists the sums that it may hold.

mod claims;
mod coverage;
mod ledger;
mod precision;
mod sides;

use hopsum_solve::SolveError;

use crate::layout::{Grid, View};
use crate::search::{self, Engine, Forest};
use crate::{Options, Position};
use claims::Claims;
pub(crate) use claims::{Claim, Shape};
pub(crate) use coverage::{coverage, excuse_totals_footed_elsewhere};
pub(crate) use precision::looks_rounded_down;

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
    let mut forests = parse(View::down(grid));
    let is_one_column = forests[0].view.tracks.len() == 1;
    forests.extend(parse(View::across(grid)));
    forests.iter().for_each(|forest| claims.add(forest));
    let balances = ledger::claims(grid, &claims.footed_across(), tolerance);
    if let Some(balance) = balances.first().map(|claim| claim.footing.total.cell.column) {
        // A statement's lines are what happened to be paid, so only its labelled lines are totals.
        claims.retain(|Position { row, column }| {
            grid.columns[column].total
                || (column != balance && (grid.rows[row].total || grid.rows[row].set_off))
        });
        claims.extend(balances);
    } else {
        // Columns under different headings are folded only if nothing else explains the table.
        let staircase = View::staircase(grid, claims.settled.is_empty());
        for forest in staircase.into_iter().flat_map(parse) {
            claims.add(&forest);
            forests.push(forest);
        }
        for forest in &mut forests {
            if engine.explain(forest, &claims.settled)? {
                claims.add(forest);
            }
        }
        if grid.figures.len() <= SMALL_TABLE && !is_one_column {
            claims.settle_failures();
            let mut list = Forest::new(View::reading_order(grid), tolerance);
            engine.explain(&mut list, &claims.settled)?;
            claims.add(&list);
        }
    }
    let mut claims = claims.finish();
    claims.extend(sides::claims(grid, &claims, tolerance));
    if options.tolerance.is_none() && !options.strict {
        precision::rule_out_rounding(&mut claims);
    }
    Ok(claims)
}
