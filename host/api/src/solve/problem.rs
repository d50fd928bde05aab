//! A subset-sum problem, with what is needed to answer it in the user's terms.

use std::str::FromStr;
use std::sync::Arc;

use hopsum_ledger::{Currency, Side, Warning, excerpt, without_residue};
use hopsum_report::printable;
use hopsum_solve::SolveError;
use hopsum_solve::subset::SubsetSum;
use hopsum_tables::{Amount, AmountError, NumberFormat};

use crate::Error;

/// A problem in integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The name of its file, or its own in JSON Lines.
    pub name: String,
    /// As in JSON Lines.
    pub group: Option<String>,
    /// What an engine is given.
    pub sum: SubsetSum,
    /// The integers count units of `10^-scale`.
    pub scale: u32,
    /// One for each amount of a list; none for JSON Lines.
    pub rows: Arc<[Row]>,
    /// What the user should know about the reading.
    pub warnings: Vec<Warning>,
    /// The side that was made positive for want of signs, if the user did not choose it.
    pub(super) assumed_positive: Option<Side>,
}

/// Where an amount of a list stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// From 1.
    pub line: usize,
    /// The row's other fields.
    pub label: String,
    /// If the file names it.
    pub currency: Option<Currency>,
}

/// How far a sum may miss the target. It parses from `0.05` or `2%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tolerance {
    /// At most this much.
    Amount(Amount),
    /// At most this many hundredths of the target.
    Percent(Amount),
}

impl Row {
    /// A row in no known currency.
    pub fn new(line: usize, label: String) -> Self {
        Self { line, label, currency: None }
    }
}

impl Problem {
    /// A problem that is already in integers. `rows` has one for each amount, or none.
    pub fn new(name: String, sum: SubsetSum, scale: u32, rows: Vec<Row>) -> Self {
        let rows = rows.into();
        Self { name, group: None, sum, scale, rows, warnings: Vec::new(), assumed_positive: None }
    }

    /// A list of amounts in memory, whose lines count from 1. Float residue is removed.
    ///
    /// # Errors
    /// If there is no amount, the tolerance is negative, or the sums could overflow.
    pub fn of_amounts(
        name: &str,
        amounts: &[Amount],
        target: Amount,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let refused = |cause| Error::Problem { name: name.to_owned(), cause };
        if amounts.is_empty() {
            return Err(refused("no amounts found".to_owned()));
        }
        let amounts: Vec<Amount> = amounts.iter().copied().map(without_residue).collect();
        let place = |i| format!("amounts[{i}]");
        let (sum, scale) =
            in_integers(&amounts, without_residue(target), tolerance, &place).map_err(refused)?;
        let rows = (1..=amounts.len()).map(|line| Row::new(line, String::new())).collect();
        Ok(Self::new(name.to_owned(), sum, scale, rows))
    }

    /// One of the problem's integers as the amount that it stands for.
    pub fn amount(&self, units: i64) -> Amount {
        Amount::new(units.into(), self.scale)
    }

    /// Whether the amounts have rows.
    pub fn is_list(&self) -> bool {
        !self.rows.is_empty()
    }

    /// The name with its group, safe to print on a terminal.
    pub fn title(&self) -> String {
        let group = self.group.as_ref().map(|group| format!("{group}/")).unwrap_or_default();
        printable(&(group + &self.name)).into_owned()
    }

    /// The sum of a subset, in the problem's units.
    pub(super) fn total(&self, indices: &[usize]) -> i64 {
        indices.iter().map(|&i| self.sum.amounts()[i]).sum()
    }

    /// The same problem with the sign of every amount changed.
    pub(super) fn turned(&self) -> Result<Self, SolveError> {
        let amounts = self.sum.amounts().iter().map(|amount| -amount).collect();
        let sum = SubsetSum::new(amounts, self.sum.target())?
            .with_tolerance(self.sum.tolerance().unsigned_abs())?
            .with_max_parts(self.sum.max_parts());
        Ok(Self { sum, ..self.clone() })
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::Amount(Amount::ZERO)
    }
}

impl Tolerance {
    pub(super) fn read(text: &str, format: NumberFormat) -> Result<Self, String> {
        Ok(match text.trim().strip_suffix('%') {
            Some(share) => Self::Percent(option_amount(
                "--tolerance",
                &share.replace(',', "."),
                NumberFormat::Point,
            )?),
            None => Self::Amount(option_amount("--tolerance", text, format)?),
        })
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, NumberFormat::Point).map_err(Error::Options)
    }
}

/// An option's amount: in the file's format if it fits that, and otherwise in the other one.
pub(super) fn option_amount(
    option: &str,
    text: &str,
    format: NumberFormat,
) -> Result<Amount, String> {
    let parsed = match format.parse(text) {
        _ if !text.contains(char::is_numeric) || text.contains('%') => Err(AmountError::NotANumber),
        Err(AmountError::OtherFormat(_)) => NumberFormat::detect([text]).format.parse(text),
        parsed => parsed,
    };
    parsed.map(without_residue).map_err(|error| format!("{option} {} {error}", excerpt(text)))
}

/// Brings all figures to their finest decimal place. `place` names an amount by its index.
pub(super) fn in_integers(
    amounts: &[Amount],
    target: Amount,
    tolerance: Tolerance,
    place: &dyn Fn(usize) -> String,
) -> Result<(SubsetSum, u32), String> {
    let finest = amounts.iter().chain([&target]).map(|amount| amount.scale()).max().unwrap_or(0);
    let overflow = |place: &str, scale: u32| {
        format!("{place}: {} (the unit is {})", SolveError::Overflow, Amount::new(1, scale))
    };
    let tolerance = match tolerance {
        Tolerance::Amount(size) | Tolerance::Percent(size) if size < Amount::ZERO => {
            return Err("--tolerance must not be negative".to_owned());
        }
        Tolerance::Amount(size) => size,
        // Every miss is a whole number of units, so rounding down loses none.
        Tolerance::Percent(share) => {
            let product =
                target.units_at(finest).and_then(|it| it.checked_abs()?.checked_mul(share.units()));
            let units = product.zip(10i128.checked_pow(share.scale().saturating_add(2)));
            let (product, hundred) = units.ok_or_else(|| overflow("--tolerance", finest))?;
            Amount::new(product / hundred, finest)
        }
    };
    let (scale, mut size) = (finest.max(tolerance.scale()), 0i64);
    let mut units = |amount: Amount| {
        let units = i64::try_from(amount.units_at(scale)?).ok()?;
        size = size.checked_add(units.checked_abs()?).filter(|&size| size < 1 << 62)?;
        Some(units)
    };
    let target = units(target).ok_or_else(|| overflow("the target", scale))?;
    let tolerance = units(tolerance).ok_or_else(|| overflow("--tolerance", scale))?;
    let amounts = (amounts.iter().enumerate())
        .map(|(i, &amount)| units(amount).ok_or_else(|| overflow(&place(i), scale)))
        .collect::<Result<_, _>>()?;
    let sum =
        SubsetSum::new(amounts, target).and_then(|it| it.with_tolerance(tolerance.unsigned_abs()));
    Ok((sum.map_err(|error| error.to_string())?, scale))
}
