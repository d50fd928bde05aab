//! Whether two lists use opposite signs.

use std::collections::HashSet;

use crate::Signs;

/// One way must have this many more equal amounts than the other, and this many times as many.
const CLEAR_LEAD: usize = 8;
const CLEAR_RATIO: usize = 4;

/// The ways worth trying, the likelier first. Only one, if the equal amounts leave no doubt.
pub fn to_try(left: &[i64], right: &[i64]) -> Vec<Signs> {
    let distinct = |amounts: &[i64]| amounts.iter().copied().collect::<HashSet<i64>>();
    let (ours, theirs) = (distinct(left), distinct(right));
    // An amount that is there with both signs tells nothing.
    let only = |sign: i64| {
        let has = |amount: i64| theirs.contains(&amount);
        ours.iter().filter(|&&amount| has(sign * amount) && !has(-sign * amount)).count()
    };
    let (same, opposite) = (only(1), only(-1));
    let leaning = |amounts: &[i64]| amounts.iter().sum::<i64>().signum();
    let is_same = same > opposite || (same == opposite && leaning(left) * leaning(right) >= 0);
    let mut ways = if is_same {
        vec![Signs::Same, Signs::Opposite]
    } else {
        vec![Signs::Opposite, Signs::Same]
    };
    let (more, fewer) = (same.max(opposite), same.min(opposite));
    if more >= fewer + CLEAR_LEAD && more >= fewer * CLEAR_RATIO {
        ways.truncate(1);
    }
    ways
}
