//! The kinds of slip, and how one is made in a cell.

use hopsum_tables::{Amount, Cell, Content};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

/// A figure with fewer digits is often a count or a reference, and has little room for a slip.
const LEAST_UNITS: u128 = 100;
/// The characters by which a figure is shown to be negative.
const MINUS_MARKS: [char; 7] = ['-', '−', '–', '(', ')', '△', '▲'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    SwappedDigits,
    WrongDigit,
    DroppedDigit,
    WrongSign,
    Stale,
}

impl Kind {
    pub const ALL: [Self; 5] =
        [Self::SwappedDigits, Self::WrongDigit, Self::DroppedDigit, Self::WrongSign, Self::Stale];

    pub fn name(self) -> &'static str {
        match self {
            Self::SwappedDigits => "Two digits swapped",
            Self::WrongDigit => "One digit wrong",
            Self::DroppedDigit => "One digit dropped",
            Self::WrongSign => "The wrong sign",
            Self::Stale => "Off by 2 to 30%",
        }
    }

    /// One try, which fails if it changes nothing or leaves a leading zero.
    fn attempt(self, units: i128, rng: &mut impl Rng) -> Option<i128> {
        let mut digits = units.unsigned_abs().to_string().into_bytes();
        let at = rng.random_range(0..digits.len());
        match self {
            Self::SwappedDigits => digits.swap(at.checked_sub(1)?, at),
            Self::WrongDigit => digits[at] = rng.random_range(b'0'..=b'9'),
            Self::DroppedDigit => drop(digits.remove(at)),
            Self::WrongSign => return Some(-units),
            Self::Stale => {
                let change = units * rng.random_range(200..=3000) / 10_000;
                return Some(if rng.random() { units + change } else { units - change });
            }
        }
        let size: i128 = str::from_utf8(&digits).ok()?.parse().ok()?;
        Some(size * units.signum()).filter(|&slipped| slipped != units && digits[0] != b'0')
    }
}

/// Decided without the audit, which could otherwise choose the figures that it is good at.
pub fn can_slip(cell: &Cell) -> bool {
    let is_year = cell.text.parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
    !is_year && cell.amount().is_some_and(|amount| amount.units().unsigned_abs() >= LEAST_UNITS)
}

/// Changes the value and the text of a cell that [`can_slip`].
pub fn plant(cell: &mut Cell, rng: &mut impl Rng) -> Option<Kind> {
    const TRIES: usize = 50;
    let Content::Figure(figure) = &mut cell.content else { return None };
    let right = figure.amount;
    // A kind may be impossible, as a swap is in 777.
    let (kind, units) = loop {
        let kind = *Kind::ALL.choose(rng)?;
        if let Some(units) = (0..TRIES).find_map(|_| kind.attempt(right.units(), rng)) {
            break (kind, units);
        }
    };
    figure.amount = Amount::new(units, right.scale());
    cell.text = retyped(&cell.text, right, figure.amount).unwrap_or(figure.amount.to_string());
    Some(kind)
}

/// The text with other digits and the same marks, as the audit may read those too.
fn retyped(text: &str, right: Amount, wrong: Amount) -> Option<String> {
    let digits = |amount: Amount| amount.to_string().replace(['-', '.'], "");
    if text.replace(|c: char| !c.is_ascii_digit(), "") != digits(right) {
        return None;
    }
    if wrong == -right {
        let is_negative = wrong < Amount::ZERO;
        return Some(if is_negative { format!("-{text}") } else { text.replace(MINUS_MARKS, "") });
    }
    let start = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let mut marks = text[start..end].chars().rev().peekable();
    let mut backwards = String::new();
    for digit in digits(wrong).chars().rev() {
        backwards.extend(std::iter::from_fn(|| marks.next_if(|c| !c.is_ascii_digit())));
        marks.next();
        backwards.push(digit);
    }
    let number: String = backwards.chars().rev().collect();
    Some([&text[..start], &number, &text[end..]].concat())
}

#[cfg(test)]
mod tests {
    use hopsum_tables::{NumberFormat, Table};
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn cell(text: &str) -> Cell {
        Table::from_rows([[text]]).cell(0, 0).clone()
    }

    #[test]
    fn years_and_short_figures_get_no_slip() {
        let texts = ["2024", "99", "–", "Rent", "2,024", "(100)", "4.25"];
        assert_eq!(
            texts.map(|text| can_slip(&cell(text))),
            [false, false, false, false, true, true, true]
        );
    }

    #[test]
    fn a_slip_is_of_its_kind_and_the_text_says_the_same() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut seen = Vec::new();
        for text in ["$ 1,204.50", "(98,765)", "777", "1,000", "0.125"].repeat(40) {
            let (right, mut slipped) = (cell(text).amount().unwrap().units(), cell(text));
            let kind = plant(&mut slipped, &mut rng).unwrap();
            let wrong = slipped.amount().unwrap();
            assert_eq!(
                NumberFormat::default().parse(&slipped.text).ok(),
                Some(wrong),
                "{slipped:?}"
            );
            let wrong = wrong.units();
            let [a, b] = [right, wrong].map(|units| units.to_string().into_bytes());
            let changed = a.iter().zip(&b).filter(|(a, b)| a != b).count();
            let fits = match kind {
                Kind::SwappedDigits => changed == 2 && (right - wrong) % 9 == 0,
                Kind::WrongDigit => changed == 1 && a.len() == b.len(),
                Kind::DroppedDigit => b.len() + 1 == a.len(),
                Kind::WrongSign => wrong == -right,
                Kind::Stale => (1..=30).contains(&((wrong - right) * 100 / right).abs()),
            };
            assert!(fits, "{kind:?} made {wrong} of {right}");
            seen.push(kind);
        }
        assert!(Kind::ALL.iter().all(|kind| seen.contains(kind)));
    }
}
