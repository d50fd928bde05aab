//! The ways in which a figure goes wrong, and how likely each is to give what is printed.

use crate::Reason;
use crate::footing::{Footing, miss_chance};
use crate::layout::Figure;
use crate::weights::mistakes::{
    ALSO_ROUNDED, DROPPED, EXTRA, LEFT_OUT, SHIFTED, SIGN, STALE, SWAPPED, TWICE, WRONG_DIGIT,
};

/// One way to explain a miss.
#[derive(Clone, Copy)]
pub(crate) struct Slip<'a> {
    pub figure: &'a Figure,
    /// What the figure should be, at the grid's scale.
    pub expected: i128,
    pub reason: Reason,
    /// The chance that a mistake in this figure leaves exactly what is printed.
    pub chance: f64,
}

/// For each figure of a failed sum, total first, the likeliest way for it to be the wrong one.
/// `rounds` says that the sum may be one off by rounding as well.
pub(crate) fn explanations<'a>(
    footing: &Footing<'a>,
    rounds: bool,
) -> impl Iterator<Item = Slip<'a>> {
    let (difference, grain) = (footing.difference, footing.grain());
    let in_total =
        retyped(footing.total, footing.total.value.saturating_sub(difference), grain, rounds);
    let in_total = misadded(footing).filter(|m| m.chance > in_total.chance).unwrap_or(in_total);
    let in_parts = footing.parts.iter().map(move |&(part, sign)| {
        retyped(
            part,
            part.value.saturating_add(difference.saturating_mul(sign.into())),
            grain,
            rounds,
        )
    });
    std::iter::once(in_total).chain(in_parts)
}

/// The typical slip that turns `expected` into the figure, if there is one.
pub(crate) fn kind(figure: &Figure, expected: i128) -> Option<Reason> {
    typo(figure, expected).map(|(reason, _)| reason)
}

/// Bits for the figure being a slip for `expected`, against its being a related figure of its own.
pub(crate) fn bits(figure: &Figure, expected: i128) -> f64 {
    let size = figure.approx.abs().max((expected as f64).abs());
    let chance = miss_chance(figure.unit, size, (figure.approx - expected as f64).abs());
    (retyped(figure, expected, figure.unit, false).chance / chance).log2()
}

/// A total that took one of its parts wrongly.
fn misadded<'a>(footing: &Footing<'a>) -> Option<Slip<'a>> {
    // With fewer parts, such a total merely repeats a figure, which tables do all the time.
    let (may_double, may_repeat) = (footing.addends() > 1, footing.addends() > 2);
    let (figure, difference) = (footing.total, footing.difference);
    footing.parts.iter().find_map(|&(part, sign)| {
        let term = part.value * i128::from(sign);
        let (reason, chance) = match difference {
            d if d == -term && may_repeat => (Reason::LeftOut(part.cell), LEFT_OUT),
            d if d == term && may_double => (Reason::CountedTwice(part.cell), TWICE),
            d if d == -2 * term && term > 0 && may_repeat => (Reason::WrongWay(part.cell), SIGN),
            _ => return None,
        };
        Some(Slip { figure, expected: figure.value - difference, reason, chance })
    })
}

fn retyped(figure: &Figure, expected: i128, grain: f64, rounds: bool) -> Slip<'_> {
    let stale = STALE * grain * stale_density(figure.approx, expected as f64);
    // Short figures are within one of some slip whatever they are, and cents are not rounded.
    let may_be_rounded = rounds
        && figure.decimals < 2
        && figure.approx.abs() >= 1e3 * figure.unit
        && (figure.approx - expected as f64).abs() > 20.0 * figure.unit;
    let nearly = |step: i128| {
        let expected =
            expected.checked_add(step * figure.unit as i128).filter(|_| may_be_rounded)?;
        typo(figure, expected).map(|(reason, chance)| (expected, reason, chance * ALSO_ROUNDED))
    };
    let (expected, reason, chance) = typo(figure, expected)
        .map(|(reason, chance)| (expected, reason, chance))
        .or_else(|| nearly(1).or_else(|| nearly(-1)))
        .unwrap_or((expected, Reason::Mends, 0.0));
    Slip { figure, expected, reason, chance: chance + stale.min(STALE / 10.0) }
}

/// A figure left over from a draft is mostly within a third of the right one.
fn stale_density(printed: f64, expected: f64) -> f64 {
    let gap = (printed - expected).abs();
    let (small, large) = (printed.abs().min(expected.abs()), printed.abs().max(expected.abs()));
    if gap <= 0.35 * large {
        0.28 / (gap + 0.1 * large)
    } else {
        let same_sign = if printed * expected >= 0.0 { 1.0 } else { 0.2 };
        same_sign * (0.002 + 0.04 * small / large) / gap
    }
}

fn typo(figure: &Figure, expected: i128) -> Option<(Reason, f64)> {
    if figure.value == 0 || expected == 0 {
        return None;
    }
    if figure.value.signum() != expected.signum() {
        return (figure.value == -expected).then_some((Reason::WrongSign, SIGN));
    }
    let unit = figure.unit as i128;
    let in_units = |value: i128| match unit {
        1 => u64::try_from(value.unsigned_abs()).ok(),
        _ => u64::try_from((value / unit).unsigned_abs()).ok().filter(|_| value % unit == 0),
    };
    let (printed, expected) = (in_units(figure.value)?, in_units(expected)?);
    let length = f64::from(expected.ilog10() + 1);
    match i64::from(printed.ilog10()) - i64::from(expected.ilog10()) {
        -1 if drops_a_digit(expected, printed) => Some((Reason::DroppedDigit, DROPPED / length)),
        1 if drops_a_digit(printed, expected) => Some((Reason::ExtraDigit, EXTRA / 10.0 / length)),
        shift @ (-3 | -2 | 2 | 3)
            if printed.min(expected).checked_mul(10u64.pow(shift.unsigned_abs() as u32))
                == Some(printed.max(expected)) =>
        {
            Some((Reason::ShiftedPoint, SHIFTED / 4.0))
        }
        _ => match changed_digits(printed, expected)? {
            Reason::SwappedDigits => Some((Reason::SwappedDigits, SWAPPED / length)),
            reason => Some((reason, WRONG_DIGIT / 9.0 / length)),
        },
    }
}

fn drops_a_digit(mut long: u64, mut short: u64) -> bool {
    while short > 0 && long % 10 == short % 10 {
        (long, short) = (long / 10, short / 10);
    }
    long / 10 == short
}

/// How two different numbers differ, if it is in one digit or by one swap.
fn changed_digits(mut a: u64, mut b: u64) -> Option<Reason> {
    while a != b && a % 10 == b % 10 {
        (a, b) = (a / 10, b / 10);
    }
    let swapped = a / 100 == b / 100 && a % 10 == b / 10 % 10 && b % 10 == a / 10 % 10;
    if a / 10 == b / 10 {
        Some(Reason::WrongDigit)
    } else {
        swapped.then_some(Reason::SwappedDigits)
    }
}
