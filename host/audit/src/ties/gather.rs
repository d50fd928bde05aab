//! Gathers broken ties into findings, so that one wrong figure is one finding.

use std::collections::HashMap;

use hopsum_tables::Amount;

use super::Weighed;
use super::catalog::Catalog;
use crate::{
    Audit, Finding, Position, Reason, Relation, Spot, Status, Suspect, Tie, TieFinding, TieKind,
    TieSuspect, slips,
};

/// From this many comparatives of one table on, their differences are a restatement.
const RESTATED: usize = 2;
const MAX_SUSPECTS: usize = 3;

/// Where a broken tie is reported.
#[derive(Clone, Copy)]
enum Home {
    /// With a finding of this table's sums.
    Sums(usize, usize),
    Ties(usize),
}

/// What broken ties have in common if they have one cause.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Figure(Spot),
    /// A late change moves its subtotals by the same amount.
    Difference(Amount, usize),
    Restated(usize),
}

pub(super) fn into_audit(catalog: &Catalog<'_>, mut ties: Vec<Weighed>, audit: &mut Audit) {
    ties.sort_by_key(|weighed| {
        (weighed.tie.figures[0].spot, weighed.tie.kind, weighed.tie.figures[1].spot)
    });
    ties.dedup_by(|a, b| {
        let is_same = a.tie.kind == b.tie.kind && a.tie.figures == b.tie.figures;
        b.odds = if is_same { b.odds.max(a.odds) } else { b.odds };
        is_same
    });
    let mut broken: Vec<usize> =
        (0..ties.len()).filter(|&at| ties[at].tie.status == Status::Broken).collect();
    broken.sort_by(|&a, &b| ties[b].odds.total_cmp(&ties[a].odds));

    let mut homes = homes_with_sums(audit);
    let mut moved: HashMap<usize, usize> = HashMap::new();
    for tie in broken.iter().map(|&at| &ties[at].tie).filter(|tie| tie.kind == TieKind::Prior) {
        if !homes.contains_key(&Cause::Figure(tie.figures[0].spot)) {
            *moved.entry(table_of(tie.figures[0].spot)).or_default() += 1;
        }
    }
    for at in broken {
        let Weighed { tie, odds, culprit } = &ties[at];
        let is_restated = tie.kind == TieKind::Prior
            && moved.get(&table_of(tie.figures[0].spot)).is_some_and(|&count| count >= RESTATED);
        let causes = causes(tie, *culprit, is_restated);
        // A restatement keeps each comparative that is not itself in doubt, and hides no wrong ratio.
        let may_join = |home: &Home| match *home {
            Home::Ties(finding) if is_restated => (audit.tie_findings[finding].suspect.as_ref())
                .is_none_or(|suspect| suspect.figure.spot == tie.figures[0].spot),
            Home::Ties(finding) if tie.kind == TieKind::Ratio => {
                !audit.tie_findings[finding].is_restatement
            }
            _ => true,
        };
        let known = causes.iter().filter_map(|cause| homes.get(cause).copied()).find(may_join);
        let home = known.unwrap_or_else(|| {
            let suspect = culprit.filter(|_| !is_restated).and_then(|_| suspect(catalog, tie));
            audit.tie_findings.push(TieFinding {
                ties: Vec::new(),
                is_restatement: is_restated,
                suspect,
                odds: *odds,
            });
            Home::Ties(audit.tie_findings.len() - 1)
        });
        match home {
            Home::Sums(table, finding) => {
                let finding = &mut audit.tables[table].findings[finding];
                if finding.ties.is_empty()
                    && *culprit == Some(0)
                    && table_of(tie.figures[0].spot) == table
                {
                    lead_with(finding, catalog, tie);
                    finding.odds += odds.max(0.0);
                }
                finding.ties.push(at);
            }
            Home::Ties(finding) => audit.tie_findings[finding].ties.push(at),
        }
        for cause in causes {
            homes.entry(cause).or_insert(home);
        }
    }
    audit
        .tie_findings
        .iter_mut()
        .filter(|finding| finding.is_restatement)
        .for_each(|finding| finding.ties.sort_unstable());
    audit.tie_findings.sort_by_key(|finding| finding.ties[0]);
    audit.ties = ties.into_iter().map(|weighed| weighed.tie).collect();
}

/// Any figure of a broken sum may be the wrong one.
fn homes_with_sums(audit: &Audit) -> HashMap<Cause, Home> {
    let mut homes = HashMap::new();
    for (table, audit) in audit.tables.iter().enumerate() {
        for (nth, finding) in audit.findings.iter().enumerate() {
            for sum in finding.sums.iter().map(|&sum| &audit.sums[sum]) {
                for cell in sum.parts.iter().map(|part| part.cell).chain([sum.total]) {
                    homes
                        .entry(Cause::Figure(Spot::Cell { table, cell }))
                        .or_insert(Home::Sums(table, nth));
                }
            }
        }
    }
    homes
}

fn table_of(spot: Spot) -> usize {
    match spot {
        Spot::Cell { table, .. } | Spot::Prior { table, .. } => table,
        Spot::Prose { .. } => usize::MAX,
    }
}

fn causes(tie: &Tie, culprit: Option<usize>, is_restated: bool) -> Vec<Cause> {
    let figures = tie.figures.iter().enumerate();
    let blamed = figures.filter(|&(at, _)| {
        tie.relation != Relation::Equal || culprit.is_none_or(|culprit| culprit == at)
    });
    let mut causes: Vec<Cause> = blamed.map(|(_, figure)| Cause::Figure(figure.spot)).collect();
    if is_restated {
        causes.push(Cause::Restated(table_of(tie.figures[0].spot)));
    } else if tie.kind == TieKind::Internal && tie.relation == Relation::Equal {
        let difference = tie.figures[0].value.checked_add(-tie.expected).map(|d| d.max(-d));
        let tables = tie.figures.iter().map(|figure| table_of(figure.spot));
        causes.extend(
            difference
                .into_iter()
                .flat_map(|d| tables.clone().map(move |table| Cause::Difference(d, table))),
        );
    }
    causes
}

fn cell_of(tie: &Tie) -> Option<(usize, Position)> {
    match tie.figures[0].spot {
        Spot::Cell { table, cell } => Some((table, cell)),
        _ => None,
    }
}

/// The kind of slip that would turn a tie's expected figure into its first, if it is a typical one.
fn typical_slip(catalog: &Catalog<'_>, tie: &Tie) -> Option<Reason> {
    let (table, cell) = cell_of(tie)?;
    let grid = catalog.grids[table];
    slips::kind(grid.get(cell.row, cell.column)?, tie.expected.units_at(grid.scale)?)
}

fn suspect(catalog: &Catalog<'_>, tie: &Tie) -> Option<TieSuspect> {
    let is_twin = tie.kind == TieKind::Internal && cell_of(tie).is_some();
    let first = if is_twin { Reason::TwinIsConfirmed } else { Reason::MendsTies(1) };
    let reasons = [first].into_iter().chain(typical_slip(catalog, tie)).collect();
    Some(TieSuspect { figure: tie.figures[0], expected: tie.expected, reasons })
}

/// Makes a tie's first figure the first suspect of a broken sum.
fn lead_with(finding: &mut Finding, catalog: &Catalog<'_>, tie: &Tie) {
    let Some((_, cell)) = cell_of(tie).filter(|_| tie.relation == Relation::Equal) else { return };
    let known = finding.suspects.iter().position(|suspect| suspect.cell == cell);
    let known = known.map(|at| finding.suspects.remove(at));
    let crossing = known
        .iter()
        .flat_map(|suspect| &suspect.reasons)
        .filter(|r| matches!(r, Reason::MendsSums(_)));
    let twin = match tie.figures[1].spot {
        Spot::Cell { table, cell } => Reason::PrintedElsewhere { table, cell },
        _ => Reason::MendsTies(1),
    };
    let reasons = crossing.copied().chain([twin]).chain(typical_slip(catalog, tie)).collect();
    finding
        .suspects
        .insert(0, Suspect { cell, value: tie.figures[0].value, expected: tie.expected, reasons });
    finding.suspects.truncate(MAX_SUSPECTS);
}
