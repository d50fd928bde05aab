//! What the sums that hold say about how the figures were rounded.

use std::collections::HashMap;

use super::{Claim, Shape};
use crate::footing::{Fit, Footing};
use crate::weights::mistakes::{EXACT_TABLE, EXACT_TO_THE_CENT, FAR_OUT, ROUNDED_DOWN_SUMS};
use crate::{Status, TableAudit};

/// A sum of fewer figures than this cannot be far out and still within its interval.
const LONG_SUM: usize = 24;

/// Takes a difference within the rounding interval as a miss where rounding cannot be its cause:
/// the table's other sums are exact, or the errors of many figures would all have to lean one way.
pub(super) fn rule_out_rounding(claims: &mut [Claim<'_>]) {
    let exactness = exactness(claims);
    for claim in claims.iter_mut().filter(|claim| claim.fit == Fit::Rounding) {
        let footing = &claim.footing;
        if footing.figures().any(|f| f.percent || f.rounded_down || f.converted_at > 0.0) {
            continue;
        }
        let unit = footing.figures().map(|figure| figure.unit).fold(0.0, f64::max);
        let steps = (footing.difference as f64).abs() / unit;
        let is_exact_table = (steps > 1.0 && exactness >= EXACT_TABLE)
            || (footing.decimals() == 2 && exactness >= EXACT_TO_THE_CENT);
        if is_exact_table || is_far_out(footing) {
            (claim.fit, claim.shape) = (Fit::Miss, claim.shape.max(Shape::Proven));
        }
    }
}

/// Bits for the figures being exact, and not rounded one by one.
fn exactness(claims: &[Claim<'_>]) -> f64 {
    /// What one inexact sum costs an exact table, in which it would be a slip.
    const SLIP: f64 = 7.0;
    let sums = claims.iter().filter(|claim| claim.footing.addends() > 1);
    let bits = |claim: &Claim<'_>| match claim.fit {
        Fit::Exact => {
            let terms = claim.footing.addends() as f64 + 1.0;
            (std::f64::consts::TAU * terms / 12.0).sqrt().log2()
        }
        Fit::Rounding => -SLIP,
        Fit::Miss => 0.0,
    };
    sums.map(bits).sum::<f64>() + SLIP
}

fn is_far_out(footing: &Footing<'_>) -> bool {
    if footing.parts.len() < LONG_SUM {
        return false;
    }
    // Equal figures have equal errors.
    let mut errors: HashMap<i128, f64> = HashMap::new();
    footing.figures().for_each(|figure| *errors.entry(figure.value).or_default() += figure.unit);
    let variance: f64 = errors.values().map(|width| width * width / 12.0).sum();
    (footing.difference as f64).abs() > FAR_OUT * variance.sqrt()
}

/// Whether a document's totals so often exceed their parts by a little, and so seldom fall short,
/// that its figures must be rounded down.
pub(crate) fn looks_rounded_down(tables: &[TableAudit]) -> bool {
    let (mut over, mut under) = (0, 0);
    for sum in tables.iter().flat_map(|table| &table.sums).filter(|sum| sum.status != Status::Exact)
    {
        let way = sum.value.units().signum();
        let only_adds = sum.parts.iter().all(|p| p.sign > 0 && p.value.units().signum() != -way);
        let excess = sum.difference.units() * way;
        if only_adds && excess.unsigned_abs() < sum.parts.len() as u128 {
            *if excess > 0 { &mut over } else { &mut under } += 1;
        }
    }
    over >= ROUNDED_DOWN_SUMS * under.max(1)
}
