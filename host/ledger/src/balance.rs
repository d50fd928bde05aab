//! What a running balance shows about the amounts beside it.

use crate::columns::Money;
use crate::figure::Figure;
use crate::grid::{Grid, Row};
use crate::{Amount, Entry, NumberFormat, Side, Warning, amounts};

/// An entry's amount, and the balance printed with it.
type Step = (Amount, Option<Amount>);

fn balance(row: Row<'_>, column: usize, format: NumberFormat) -> Option<Amount> {
    let value = amounts::value(row, column, format).ok()??;
    Some(if Figure::of(row.get(column)).side == Some(Side::Debit) { -value } else { value })
}

/// The places of the steps whose balance does not follow from the one before, and the number of
/// those that do.
fn breaks(steps: &mut dyn Iterator<Item = (usize, Step)>) -> (Vec<usize>, usize) {
    let (mut broken, mut held, mut running) = (Vec::new(), 0, None::<Amount>);
    for (at, (amount, printed)) in steps {
        running = running.and_then(|running| running.checked_add(amount));
        match (running, printed) {
            (Some(due), Some(printed)) if due == printed => held += 1,
            (Some(_), Some(_)) => broken.push(at),
            _ => {}
        }
        running = printed.or(running);
    }
    (broken, held)
}

/// The same, for the oldest entry first or last, whichever holds more often.
fn fewest_breaks(steps: &[Step], sign: fn(Amount) -> Amount) -> (Vec<usize>, usize) {
    let signed = || steps.iter().map(|&(amount, printed)| (sign(amount), printed)).enumerate();
    let (down, up) = (breaks(&mut signed()), breaks(&mut signed().rev()));
    if up.1 > down.1 { up } else { down }
}

/// Whether `column` is the running balance of `money`.
pub(crate) fn runs_with(
    rows: &mut dyn Iterator<Item = Row<'_>>,
    money: Money,
    column: usize,
) -> bool {
    let rows: Vec<Row<'_>> = rows.collect();
    let texts = rows.iter().map(|row| Figure::of(row.get(column)).bare());
    let format = NumberFormat::detect(texts).format;
    let step = |&row: &Row<'_>| {
        let value = |at| amounts::value(row, at, format).ok().map(Option::unwrap_or_default);
        let size = |at| value(at).map(|value| value.max(-value));
        let amount = match money {
            Money::One(only) => value(only)?,
            Money::Two { debit, credit } => size(credit)?.checked_add(-size(debit)?)?,
        };
        Some((amount, balance(row, column, format)))
    };
    let (broken, held) = fewest_breaks(&Vec::from_iter(rows.iter().filter_map(step)), |it| it);
    held >= 2 && held > 4 * broken.len()
}

/// Warns if the balance moves both ways by amounts that all have one sign.
pub(crate) fn check_signs(
    grid: &Grid,
    entries: &[Entry],
    column: usize,
    format: NumberFormat,
) -> Option<Warning> {
    if entries.iter().any(|entry| entry.amount < Amount::ZERO) {
        return None;
    }
    let step = |entry: &Entry| (entry.amount, balance(grid.row(entry.row), column, format));
    let steps: Vec<Step> =
        entries.iter().filter(|it| it.amount != Amount::ZERO).map(step).collect();
    let (rising, falling) = (fewest_breaks(&steps, |it| it), fewest_breaks(&steps, |it| -it));
    let is_mixed = rising.1 > 0 && falling.1 > 0 && !rising.0.is_empty() && !falling.0.is_empty();
    let message = "the amounts have no signs, but the balance both rises and falls by them; \
                   --direction names the column that tells which";
    is_mixed.then(|| Warning::doubt(None, message.to_owned()))
}

/// Warns if the balance often does not follow from debits and credits, whichever is positive.
pub(crate) fn check_sides(
    grid: &Grid,
    entries: &[Entry],
    column: usize,
    format: NumberFormat,
) -> Option<Warning> {
    let step = |entry: &Entry| (entry.amount, balance(grid.row(entry.row), column, format));
    let steps: Vec<Step> = entries.iter().take(1000).map(step).collect();
    let fails = |sign| {
        let (broken, held) = fewest_breaks(&steps, sign);
        broken.len() >= held.max(1)
    };
    let message = "the balance does not follow from the debits and credits as they were read";
    (fails(|it| it) && fails(|it| -it)).then(|| Warning::doubt(None, message.to_owned()))
}
