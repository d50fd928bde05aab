//! The signed amount and the currency of a row, by rules that hold for the whole table.

use hopsum_tables::AmountError;

use crate::columns::{Columns, Money};
use crate::figure::{Figure, is_zero_with_residue, without_residue};
use crate::grid::Row;
use crate::words::{self, Cue};
use crate::{Amount, Cause, Currency, NumberFormat, Options, Role, Side, Warning, excerpt};

/// A field's value as it is signed there, or `None` if the field is empty.
pub(crate) fn value(
    row: Row<'_>,
    column: usize,
    format: NumberFormat,
) -> Result<Option<Amount>, AmountError> {
    let format = if row.is_stored(column) { NumberFormat::Point } else { format };
    let text = Some(row.get(column)).filter(|text| !text.is_empty());
    text.map(|text| Figure::of(text).value(format).map(without_residue)).transpose()
}

/// What gives an amount in one column its sign.
#[derive(Clone, Copy)]
enum Signs {
    Written,
    /// A mark beside the figure or in this column. A figure without one is on the side given.
    Marked {
        column: Option<usize>,
        unmarked: Option<Side>,
    },
}

pub(crate) struct Amounts {
    money: Money,
    pub format: NumberFormat,
    /// The side that counts as positive, if the file has sides in place of signs.
    pub positive: Option<Side>,
    signs: Signs,
    /// Whether the column of debits, and that of credits, writes its usual entry with a minus.
    is_negated: [bool; 2],
    /// Whether figures such as `1E-13` stand among ordinary ones, and so are residue.
    has_plain_figures: bool,
    currency_column: Option<usize>,
    heading_currency: Option<Currency>,
}

impl Amounts {
    /// `rows` are those that look like entries.
    pub fn of(
        rows: &[Row<'_>],
        columns: &Columns,
        options: &Options,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let money = columns.money;
        let headings = money.columns().map(|at| &*columns.all[at].heading);
        let is_plain = |text: &str| !text.is_empty() && !text.contains(['e', 'E']);
        let mut amounts = Self {
            money,
            format: options
                .number_format
                .unwrap_or_else(|| format(rows, columns, options, warnings)),
            positive: None,
            signs: Signs::Written,
            is_negated: [false; 2],
            has_plain_figures: rows
                .iter()
                .any(|row| money.columns().any(|at| is_plain(row.get(at)))),
            currency_column: columns.find(Role::Currency),
            heading_currency: headings.into_iter().find_map(Currency::in_heading),
        };
        let usual = match money {
            Money::One(only) => amounts.learn_marks(rows, only, columns, options, warnings),
            Money::Two { debit, credit } => {
                amounts.is_negated = [debit, credit].map(|at| {
                    let values =
                        rows.iter().filter_map(|&row| value(row, at, amounts.format).ok()?);
                    values.map(|value| value.units().signum()).sum::<i128>() < 0
                });
                Some(Side::Credit)
            }
        };
        amounts.positive = usual.map(|usual| options.positive.unwrap_or(usual));
        amounts
    }

    /// Decides how marks apply to one column of amounts, and gives the side that is then positive.
    fn learn_marks(
        &mut self,
        rows: &[Row<'_>],
        only: usize,
        columns: &Columns,
        options: &Options,
        warnings: &mut Vec<Warning>,
    ) -> Option<Side> {
        let column = columns.find(Role::Direction);
        // The amounts that are positive and negative, among debits, credits and unmarked ones.
        let mut counts = [[0usize; 2]; 3];
        for &row in rows {
            let size = value(row, only, self.format).ok().flatten().unwrap_or_default().units();
            let side = mark(row, only, column).map_or(2, |side| side as usize);
            counts[side][usize::from(size < 0)] += usize::from(size != 0);
        }
        let [debits, credits, unmarked] = counts;
        let none = [0, 0];
        // Signs that agree with the marks must not be applied twice.
        let is_signed =
            |minus: [usize; 2], plus: [usize; 2]| minus[1] > minus[0] && plus[1] <= plus[0];
        if debits == none && credits == none && column.is_none() {
            if unmarked[1] == 0 && options.direction.is_none() {
                warnings.extend(hidden_signs(rows, columns));
            }
            return None;
        }
        if is_signed(debits, credits) || is_signed(credits, debits) {
            return None;
        }
        // Where only one side is marked, it is the exception: CR on a credit note, DR on a charge.
        let unmarked = match (debits == none, credits == none) {
            _ if unmarked == none => None,
            (true, false) => Some(Side::Debit),
            (false, true) => Some(Side::Credit),
            _ => None,
        };
        self.signs = Signs::Marked { column, unmarked };
        Some(unmarked.unwrap_or(Side::Credit))
    }

    /// `None` if the row has no amount.
    pub fn read(&self, row: Row<'_>) -> Result<Option<Amount>, Cause> {
        let field = |at: usize| {
            if self.has_plain_figures && is_zero_with_residue(row.get(at)) {
                return Ok(Some(Amount::ZERO));
            }
            value(row, at, self.format).map_err(|why| Cause::not_an_amount(row, at, why))
        };
        let as_credit = match (self.money, self.signs) {
            (Money::One(only), Signs::Written) => return field(only),
            (Money::One(only), Signs::Marked { column, unmarked }) => {
                let Some(value) = field(only)? else { return Ok(None) };
                let is_blank = column.is_none_or(|at| row.get(at).is_empty());
                match mark(row, only, column).or(unmarked.filter(|_| is_blank)) {
                    Some(Side::Debit) => -value,
                    None if value != Amount::ZERO => {
                        let at = column.filter(|_| !is_blank).unwrap_or(only);
                        return Err(Cause::in_field(row, at, "does not say debit or credit"));
                    }
                    _ => value,
                }
            }
            (Money::Two { debit, credit }, _) => {
                let side = |at: usize, side: Side| {
                    let is_negated = self.is_negated[side as usize];
                    let is_other = Figure::of(row.get(at)).side.is_some_and(|mark| mark != side);
                    Ok::<_, Cause>(
                        field(at)?.map(|it| if is_negated != is_other { -it } else { it }),
                    )
                };
                match (side(debit, Side::Debit)?, side(credit, Side::Credit)?) {
                    (None, None) => return Ok(None),
                    (out, into) => (into.unwrap_or_default().checked_add(-out.unwrap_or_default()))
                        .ok_or_else(|| Cause::not_an_amount(row, debit, AmountError::Overflow))?,
                }
            }
        };
        Ok(Some(if self.positive == Some(Side::Debit) { -as_credit } else { as_credit }))
    }

    /// The size of the row's amount, whatever its side.
    pub fn unsigned(&self, row: Row<'_>) -> Option<Amount> {
        self.money.columns().find_map(|at| value(row, at, self.format).ok()?)
    }

    pub fn currency(&self, row: Row<'_>) -> Option<Currency> {
        let own = self.money.columns().find_map(|at| Figure::of(row.get(at)).currency);
        let beside = self.currency_column.and_then(|at| Currency::named(row.get(at)));
        // Beside "Amount (EUR)", a column of currencies is that of the original payments.
        match (own, self.heading_currency.or(beside)) {
            (Some(sign), Some(code)) if sign.may_be(code) && code.as_str().len() == 3 => Some(code),
            (own, other) => own.or(other),
        }
    }
}

fn mark(row: Row<'_>, amount: usize, column: Option<usize>) -> Option<Side> {
    Figure::of(row.get(amount)).side.or_else(|| words::side(row.get(column?)))
}

/// Warns of a column that seems to give signs, in words that are not all understood.
fn hidden_signs(rows: &[Row<'_>], columns: &Columns) -> Option<Warning> {
    let is_kind = |at: &usize| {
        let cues = words::of_heading(&columns.all[*at].heading);
        let names_sides = || rows.iter().all(|row| words::side(row.get(*at)).is_some());
        cues.has_any(&[Cue::Kind, Cue::Direction]) || cues.is_empty() && names_sides()
    };
    (0..columns.all.len()).filter(is_kind).find_map(|at| {
        let goes_against = |text: &str| {
            let cues = words::of_field(text);
            cues.has(Cue::Reversal) || cues.side().is_some()
        };
        let row = rows.iter().find(|row| goes_against(row.get(at)))?;
        rows.iter().find(|other| other.get(at) != row.get(at))?;
        let kind = excerpt(row.get(at));
        let message = format!("no amount has a sign, so this {kind} is added like the other rows");
        Some(Warning::doubt(row.line(), message))
    })
}

/// The decimal mark of the amounts, or else of the balances, or else of the user's own figure.
fn format(
    rows: &[Row<'_>],
    columns: &Columns,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> NumberFormat {
    let places = |columns: Vec<usize>| {
        let fields =
            rows.iter().flat_map(move |&row| columns.clone().into_iter().map(move |at| (row, at)));
        fields.filter(|&(row, at)| !row.is_stored(at))
    };
    let amounts = || places(columns.money.columns().collect());
    // Left on, a currency's sign is evidence too.
    fn text<'a>((row, at): (Row<'a>, usize)) -> std::borrow::Cow<'a, str> {
        match Figure::of(row.get(at)) {
            figure if row.get(at).contains(char::is_alphabetic) => figure.bare(),
            _ => row.get(at).into(),
        }
    }
    // A figure in the other format is an error in any case, so the first thousand may decide.
    let parted = amounts().filter(|&(row, at)| row.get(at).contains(['.', ',']));
    let early = NumberFormat::detect(parted.take(1000).map(text));
    if early.ambiguous.is_none() {
        return early.format;
    }
    let mut choice = NumberFormat::detect(amounts().map(text));
    let Some((row, at)) = choice.ambiguous.and_then(|index| amounts().nth(index)) else {
        return choice.format;
    };
    let balances = || places(columns.find(Role::Balance).into_iter().collect());
    let sample = options.sample_amount.as_deref().map(Into::into);
    choice = NumberFormat::detect(amounts().chain(balances()).map(text).chain(sample));
    if choice.ambiguous.is_some() {
        let (text, format) = (excerpt(row.get(at)), choice.format);
        let message = format!("{text} is read like {format}; --number-format settles it");
        warnings.push(Warning::doubt(row.line(), message));
    }
    choice.format
}
