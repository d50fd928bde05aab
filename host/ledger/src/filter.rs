//! Conditions on the columns of an entry.

use std::cmp::Ordering;
use std::str::FromStr;

use crate::date::Written;
use crate::figure::Figure;
use crate::grid::Row;
use crate::{
    Amount, Cause, Date, DateOrder, NumberFormat, OptionError, amounts, columns, dating, excerpt,
};

/// A condition such as `Customer=Alder Joinery`, `Status!=Paid`, `Text~rent` or `Date>=2026-03-01`.
///
/// `=`, `!=`, `~` (contains) and `!~` compare text in any case, and `a|b` stands for either.
/// `<`, `<=`, `>` and `>=` compare dates or numbers, and an empty field fails them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filter {
    column: String,
    test: Test,
    value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Test {
    Equals(bool),
    Contains(bool),
    Below { or_equal: bool },
    Above { or_equal: bool },
}

const TESTS: [(&str, Test); 8] = [
    ("!=", Test::Equals(false)),
    ("!~", Test::Contains(false)),
    ("<=", Test::Below { or_equal: true }),
    (">=", Test::Above { or_equal: true }),
    ("=", Test::Equals(true)),
    ("~", Test::Contains(true)),
    ("<", Test::Below { or_equal: false }),
    (">", Test::Above { or_equal: false }),
];

impl FromStr for Filter {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let found = TESTS.iter().filter_map(|&(sign, test)| Some((text.find(sign)?, sign, test)));
        match found.min_by_key(|&(at, ..)| at) {
            Some((at @ 1.., sign, test)) => Ok(Self {
                column: text[..at].trim().to_owned(),
                test,
                value: text[at + sign.len()..].trim().to_owned(),
            }),
            _ => Err(OptionError(format!(
                "{text:?} is not a condition such as Customer=Alder, Text~rent or Date>=2026-03-01"
            ))),
        }
    }
}

impl Filter {
    /// Whether each row passes.
    pub(crate) fn apply(
        &self,
        rows: &[Row<'_>],
        headings: &[&str],
        format: NumberFormat,
        order: Option<DateOrder>,
    ) -> Result<(Vec<bool>, Option<crate::Warning>), Cause> {
        let column = columns::named(headings, &self.column)
            .map_err(|found| columns::not_named(headings, &self.column, &found))?;
        let texts = |fits: &dyn Fn(&str, &str) -> bool, wanted: bool| {
            let values = self.value.to_lowercase();
            let passes = |row: &Row<'_>| {
                let field = row.get(column).to_lowercase();
                values.split('|').any(|value| fits(&field, value.trim())) == wanted
            };
            Ok((rows.iter().map(passes).collect(), None))
        };
        let (way, or_equal) = match self.test {
            Test::Equals(wanted) => return texts(&|field, value| field == value, wanted),
            Test::Contains(wanted) => return texts(&|field, value| field.contains(value), wanted),
            Test::Below { or_equal } => (Ordering::Less, or_equal),
            Test::Above { or_equal } => (Ordering::Greater, or_equal),
        };
        let passes =
            |order: Option<Ordering>| order.is_some_and(|it| it == way || or_equal && it.is_eq());
        let refusal = || {
            Cause::BadOption(format!(
                "{} is no number, nor a date such as 2026-03-31",
                excerpt(&self.value)
            ))
        };
        if let Some(bound) = Written::scan(&self.value) {
            let dates = dating::read(rows, column, order)?;
            let bound: Date =
                bound.read(dates.order.unwrap_or(DateOrder::DayFirst)).ok_or_else(refusal)?;
            let passed = dates.days.iter().map(|day| passes(day.map(|day| day.cmp(&bound))));
            return Ok((passed.collect(), dates.guess));
        }
        let figure = Figure::of(&self.value);
        let other = || figure.value(NumberFormat::detect([figure.bare()]).format);
        let bound: Amount = figure.value(format).or_else(|_| other()).map_err(|_| refusal())?;
        let compare = |&row: &Row<'_>| {
            let value = amounts::value(row, column, format);
            let value = value.map_err(|why| Cause::not_an_amount(row, column, why))?;
            Ok(passes(value.map(|value| value.cmp(&bound))))
        };
        Ok((rows.iter().map(compare).collect::<Result<_, Cause>>()?, None))
    }
}
