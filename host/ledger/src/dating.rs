//! The dates of a column, in one order of day and month.

use crate::date::Written;
use crate::grid::Row;
use crate::{Cause, Date, DateOrder, Warning, excerpt};

pub(crate) struct Dates {
    /// One for each row.
    pub days: Vec<Option<Date>>,
    pub order: Option<DateOrder>,
    /// Set if another order would do as well.
    pub guess: Option<Warning>,
}

/// A field without digits, such as `Pending`, is no date and no error.
pub(crate) fn read(
    rows: &[Row<'_>],
    column: usize,
    given: Option<DateOrder>,
) -> Result<Dates, Cause> {
    let scan = |&row: &Row<'_>| match Written::scan_in_column(row.get(column)) {
        None if row.get(column).contains(char::is_numeric) => {
            Err(Cause::in_field(row, column, "is not a date"))
        }
        written => Ok(written),
    };
    let written = rows.iter().map(scan).collect::<Result<Vec<_>, _>>()?;
    let days = |order| written.iter().map(move |date| date.and_then(|date| date.read(order)));
    let misfit =
        |order| days(order).zip(&written).position(|(day, text)| day.is_none() && text.is_some());
    let Some(open) = written.iter().position(|date| matches!(date, Some(Written::Open(_)))) else {
        return Ok(Dates { days: days(DateOrder::DayFirst).collect(), order: None, guess: None });
    };
    let tried = given.map_or(DateOrder::ALL.to_vec(), |given| vec![given]);
    let mut orders: Vec<DateOrder> =
        tried.iter().copied().filter(|&it| misfit(it).is_none()).collect();
    let sample = rows[open].get(column);
    if given.is_none() {
        // Where dates have points, the day comes first.
        let is_usual = |&order: &DateOrder| match order {
            DateOrder::DayFirst => true,
            DateOrder::MonthFirst => !sample.contains('.'),
            DateOrder::YearFirst => !sample.contains('.') && is_compact(&mut days(order)),
        };
        if orders.iter().any(is_usual) {
            orders.retain(is_usual);
        }
    }
    // Entries follow one another closely, and a wrong order scatters them.
    let travel = |order| {
        let days: Vec<i32> = days(order).flatten().map(Date::days).collect();
        days.windows(2).map(|pair| u64::from(pair[0].abs_diff(pair[1]))).sum::<u64>()
    };
    let Some(order) = orders.iter().copied().min_by_key(|&order| travel(order)) else {
        let last = tried.iter().filter_map(|&order| misfit(order)).max().unwrap_or(open);
        let problem = match given {
            Some(_) => "does not fit --date-order",
            None => "has its day and month in another order than the dates above",
        };
        return Err(Cause::in_field(rows[last], column, problem));
    };
    let is_rival = |&&other: &&DateOrder| {
        other != DateOrder::YearFirst || travel(other) <= 4 * travel(order) && sample.contains('-')
    };
    let guess = orders.iter().filter(is_rival).find_map(|&other| {
        let at = days(order).zip(days(other)).position(|(a, b)| a != b)?;
        let (text, day) = (excerpt(rows[at].get(column)), days(order).nth(at)??);
        let message = format!("{text} is read as {day}; --date-order dmy, mdy or ymd settles it");
        Some(Warning::note(rows[at].line(), message))
    });
    Ok(Dates { days: days(order).collect(), order: Some(order), guess })
}

/// Whether the days lie within three years, as those of one ledger do.
fn is_compact(days: &mut dyn Iterator<Item = Option<Date>>) -> bool {
    let years: Vec<u32> = days.flatten().map(|day| day.parts().0).collect();
    years.iter().max().zip(years.iter().min()).is_some_and(|(last, first)| last - first < 3)
}
