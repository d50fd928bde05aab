//! Decides which failed sums are broken, and gathers them into one finding for each wrong cell.

mod blame;
mod echoes;

use blame::{Blame, Witnesses};
pub(crate) use echoes::Echoes;

use crate::footing::Fit;
use crate::layout::Grid;
use crate::survey::Claim;
use crate::weights::evidence::MARGIN;
use crate::weights::mistakes::{SUSPECT_SHARE, TELLING_ECHO};
use crate::{Basis, Finding, Options, Part, Reason, Status, Sum, Suspect, TableAudit};

const MAX_SUSPECTS: usize = 3;

/// The sums and findings of the document's n-th table.
pub(crate) fn judge(
    table: usize,
    mut claims: Vec<Claim<'_>>,
    echoes: &Echoes<'_>,
    options: &Options,
) -> TableAudit {
    let grid = &echoes.grids[table];
    claims.sort_by_key(|claim| (claim.footing.total.cell, claim.direction));
    let witnesses = Witnesses::new(table, &claims, echoes);
    let mut statuses: Vec<_> = claims.iter().map(|claim| status(grid, claim, options)).collect();
    let mut findings: Vec<Finding> = (0..claims.len())
        .filter(|&at| statuses[at] == Some(Status::Broken))
        .map(|at| Finding {
            sums: vec![at],
            ties: Vec::new(),
            basis: Basis::Rounding,
            suspects: Vec::new(),
            odds: 0.0,
        })
        .collect();

    let mut mistakes = Vec::new();
    for at in (0..claims.len()).filter(|&at| statuses[at].is_none()) {
        let blames = witnesses.blame(at);
        let odds = witnesses.odds_of_mistake(at, &blames);
        if odds >= MARGIN {
            mistakes.push((at, odds, blames));
        }
    }
    mistakes.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut is_mistake = vec![false; claims.len()];
    mistakes.iter().for_each(|&(at, ..)| is_mistake[at] = true);
    for (at, odds, mut blames) in mistakes {
        if statuses[at].is_some() {
            continue;
        }
        // One mistake that breaks two sums is likelier than two mistakes of the same size.
        let is_open = |&sum: &usize| is_mistake[sum] && statuses[sum].is_none();
        blames
            .sort_by_key(|blame| witnesses.mended_by(&blame.slip).filter(is_open).nth(1).is_none());
        let mended = witnesses.mended_by(&blames[0].slip);
        let others = mended.filter(|&sum| sum != at && is_mistake[sum] && statuses[sum].is_none());
        let sums: Vec<usize> = std::iter::once(at).chain(others).collect();
        sums.iter().for_each(|&sum| statuses[sum] = Some(Status::Broken));
        let mends_all = |blame: &&Blame<'_>| {
            sums.iter().all(|&sum| witnesses.mended_by(&blame.slip).any(|mended| mended == sum))
        };
        let likely = blames.iter().take_while(|b| b.weight >= SUSPECT_SHARE * blames[0].weight);
        let suspects = likely.filter(mends_all).take(MAX_SUSPECTS);
        let suspects =
            suspects.map(|blame| suspect(grid, blame, sums.len(), claims[at].basis)).collect();
        findings.push(Finding { sums, ties: Vec::new(), basis: claims[at].basis, suspects, odds });
    }

    let (mut sums, mut places) = (Vec::new(), Vec::new());
    for (claim, status) in claims.iter().zip(statuses) {
        places.push(sums.len());
        sums.extend(status.map(|status| sum(grid, claim, status)));
    }
    findings.iter_mut().flat_map(|finding| &mut finding.sums).for_each(|sum| *sum = places[*sum]);
    findings.sort_by_key(|finding| finding.sums.iter().min().copied());
    TableAudit { sums, findings, ..TableAudit::default() }
}

/// `None` for a miss, which is broken only if it is meant to add up.
fn status(grid: &Grid, claim: &Claim<'_>, options: &Options) -> Option<Status> {
    let gap = grid.amount(claim.footing.difference.saturating_abs(), 0);
    let too_large = options.tolerance.is_some_and(|tolerance| gap > tolerance.max(-tolerance));
    match claim.fit {
        Fit::Exact => Some(Status::Exact),
        Fit::Rounding if options.strict || too_large => Some(Status::Broken),
        Fit::Rounding => Some(Status::Rounding),
        Fit::Miss => None,
    }
}

fn sum(grid: &Grid, claim: &Claim<'_>, status: Status) -> Sum {
    let footing = &claim.footing;
    let parts = footing.parts.iter();
    let mut parts: Vec<Part> = parts
        .map(|&(part, sign)| Part { cell: part.cell, value: grid.printed(part), sign })
        .collect();
    parts.sort_by_key(|part| part.cell);
    Sum {
        status,
        direction: claim.direction,
        total: footing.total.cell,
        value: grid.printed(footing.total),
        parts,
        difference: grid.amount(footing.difference, footing.decimals()),
        evidence: claim.score,
    }
}

fn suspect(grid: &Grid, blame: &Blame<'_>, mended: usize, basis: Basis) -> Suspect {
    let Blame { slip, echo, .. } = blame;
    // One side is always printed elsewhere: as the other.
    let telling = echo.filter(|echo| echo.weight > TELLING_ECHO && basis != Basis::Sides);
    let elsewhere =
        telling.map(|echo| Reason::PrintedElsewhere { table: echo.table, cell: echo.cell });
    let crossing = (mended > 1).then_some(Reason::MendsSums(mended));
    let mut reasons: Vec<Reason> = crossing.into_iter().chain(elsewhere).collect();
    if reasons.is_empty() || slip.reason != Reason::Mends {
        reasons.push(slip.reason);
    }
    Suspect {
        cell: slip.figure.cell,
        value: grid.printed(slip.figure),
        expected: grid.amount(slip.expected, slip.figure.decimals),
        reasons,
    }
}
