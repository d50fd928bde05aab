//! Decides whether an amount that is only near its row's figure is a mistake.

use super::statements::Statement;
use super::{Link, Reading, size, step};
use crate::layout::{Cue, Words};
use crate::ties::catalog::Catalog;
use crate::weights::prose::{
    ALSO_AGREES, ALSO_DIFFERS, AMBIGUOUS, ANCHORED, AT_FIRST, BESIDE_TABLE, DATED, INDIRECT,
    ONE_IS_FAR, OTHER_WORDS, SHARED_WORDS, SLIGHT, SWAPPED, WHOLE_LABEL,
};
use crate::weights::ties::{LABEL, SAME_NAME};

/// In bits. `change_holds` if a percentage beside the amount is the change in its row.
pub(super) fn odds(
    catalog: &Catalog<'_>,
    statement: &Statement<'_>,
    reading: &Reading<'_>,
    link: &Link<'_>,
    change_holds: bool,
) -> f64 {
    let (own, naming, mention) =
        (&catalog.printings[link.printing], reading.naming, link.stated.mention);
    let row = catalog.lines[own.lines[0]].members.iter();
    let of_its_year = row.filter(|&&at| catalog.printings[at].year == own.year).count();
    let printed = size(catalog.amount(link.printing)) * 10f64.powi(reading.scale - mention.power);
    let expected = (printed / step(mention.amount)).round() as u128;
    let is_swapped = has_swapped_digits(mention.amount.units().unsigned_abs(), expected);
    let is_slight = !is_swapped && (size(mention.amount) / printed).ln().abs() < SLIGHT.0;
    let agreeing = reading.links.iter().filter(|link| link.agrees).count();
    let is_anchored = change_holds || reading.is_sure() && agreeing > 0;
    let bits = |applies: bool, bits: f64| if applies { bits } else { 0.0 };
    AT_FIRST
        + SHARED_WORDS[0] * naming.of_label
        + SHARED_WORDS[1] * naming.of_subject
        + bits(naming.of_label > SAME_NAME, WHOLE_LABEL)
        + OTHER_WORDS
            * (naming.between.min(LABEL) + naming.qualifier + naming.trailing.min(2.0 * LABEL))
        + bits(!change_holds && Words::new(&statement.before).has(Cue::Indirect), INDIRECT)
        + bits(is_anchored, ANCHORED)
        + ALSO_AGREES * agreeing.min(2) as f64
        + bits(reading.links.len() > agreeing + 1, ALSO_DIFFERS)
        + bits(reading.links.len() < statement.amounts.len(), ONE_IS_FAR)
        + bits(link.stated.year.is_some() && link.stated.year == own.year, DATED)
        + AMBIGUOUS * (of_its_year as f64).log2()
        + bits(reading.is_beside, BESIDE_TABLE)
        + bits(is_slight, SLIGHT.1)
        + bits(is_swapped, SWAPPED)
}

fn has_swapped_digits(a: u128, b: u128) -> bool {
    let [a, b] = [a, b].map(|number| {
        let mut digits = number.to_string().into_bytes();
        digits.sort_unstable();
        digits
    });
    a == b
}
