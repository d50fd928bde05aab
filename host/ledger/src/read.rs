//! The steps from bytes to a ledger.

use std::collections::BTreeMap;

use crate::grid::Row;
use crate::rows::{self, Sorted};
use crate::{
    Cause, Entry, Ledger, LedgerError, LeftOut, Options, Reason, Role, Warning, balance, columns,
    dating, excerpt, layout, source,
};

/// Reads the file called `name`: delimited text, a typed list, a workbook or an HTML table.
pub fn read(bytes: &[u8], name: &str, options: &Options) -> Result<Ledger, LedgerError> {
    let named = |cause| LedgerError { name: name.to_owned(), cause };
    let mut ledger = entries(bytes, name, options).map_err(named)?;
    add_dates(&mut ledger, options).and_then(|()| select(&mut ledger, options)).map_err(named)?;
    ledger.left_out.sort_by_key(|row| row.line);
    warn_of_rows(&mut ledger, options);
    warn_of_currencies(&mut ledger);
    Ok(ledger)
}

fn entries(bytes: &[u8], name: &str, options: &Options) -> Result<Ledger, Cause> {
    let mut table = source::read(bytes, options)?;
    let mut warnings = std::mem::take(&mut table.warnings);
    let layout = layout::find(&table.grid, options);
    let columns = columns::choose(&table.grid, &layout, options, &mut warnings)?;
    let Sorted { entries, mut left_out, amounts } =
        rows::sort(&table, &layout, &columns, options, &mut warnings)?;
    let column = columns.money.columns().next().unwrap_or(0);
    let Some(first) = entries.first() else {
        let has_totals =
            left_out.iter().any(|row| matches!(row.reason, Reason::Total | Reason::Balance));
        let remedy = if has_totals { ", apart from totals; --keep-totals keeps them" } else { "" };
        return Err(Cause::NoAmounts(format!(" in column {}{remedy}", column + 1)));
    };
    let (row, heading) = (table.grid.row(first.row), &columns.all[column].heading);
    let is_year = |text: &str| text.parse().is_ok_and(|year: u16| (1990..2100).contains(&year));
    if first.row == 0 && row.len() > 1 && is_year(row.get(column)) {
        let year = row.get(column);
        let message = format!("{year} is read as an amount; --column {year} makes it a heading");
        warnings.push(Warning::doubt(first.line, message));
    } else if !layout.is_known && heading.contains(char::is_numeric) {
        let message = format!("{} is read as a heading, not an amount", excerpt(heading));
        warnings.push(Warning::doubt(table.grid.row(layout.head.start).line(), message));
    }
    if let Some(running) = columns.find(Role::Balance).filter(|_| !options.keep_totals) {
        let check =
            if amounts.positive.is_some() { balance::check_sides } else { balance::check_signs };
        warnings.extend(check(&table.grid, &entries, running, amounts.format));
    }
    let comment = |(line, text)| LeftOut { line, reason: Reason::Heading, amount: None, text };
    left_out.extend(table.comments.into_iter().map(comment));
    Ok(Ledger {
        name: name.to_owned(),
        sheet: table.sheet,
        columns: columns.all,
        entries,
        left_out,
        warnings,
        number_format: amounts.format,
        date_order: None,
        date_order_is_guessed: false,
        positive: amounts.positive,
        grid: table.grid,
    })
}

fn rows_of(ledger: &Ledger) -> Vec<Row<'_>> {
    ledger.entries.iter().map(|entry| ledger.grid.row(entry.row)).collect()
}

fn add_dates(ledger: &mut Ledger, options: &Options) -> Result<(), Cause> {
    let column = ledger.columns.iter().position(|it| it.role == Role::Date);
    let Some(column) = column.filter(|_| !options.ignore_dates) else {
        return Ok(());
    };
    let dates = dating::read(&rows_of(ledger), column, options.date_order)?;
    ledger.entries.iter_mut().zip(dates.days).for_each(|(entry, day)| entry.date = day);
    (ledger.date_order, ledger.date_order_is_guessed) = (dates.order, dates.guess.is_some());
    ledger.warnings.extend(dates.guess);
    Ok(())
}

/// Applies the filters and the choice of a currency.
fn select(ledger: &mut Ledger, options: &Options) -> Result<(), Cause> {
    if options.filters.is_empty() && options.currency.is_none() {
        return Ok(());
    }
    let is_wanted =
        |entry: &Entry| options.currency.zip(entry.currency).is_none_or(|(a, b)| a.may_be(b));
    let mut passed: Vec<bool> = ledger.entries.iter().map(is_wanted).collect();
    let headings: Vec<&str> = ledger.columns.iter().map(|column| &*column.heading).collect();
    let (rows, mut guesses) = (rows_of(ledger), Vec::new());
    for filter in &options.filters {
        let (passes, guess) =
            filter.apply(&rows, &headings, ledger.number_format, options.date_order)?;
        passed.iter_mut().zip(passes).for_each(|(passed, passes)| *passed &= passes);
        guesses.extend(guess.map(|guess| Warning { is_doubt: true, ..guess }));
    }
    guesses.dedup();
    ledger.warnings.retain(|known| guesses.iter().all(|guess| guess.message != known.message));
    ledger.warnings.extend(guesses);
    for (entry, passed) in std::mem::take(&mut ledger.entries).into_iter().zip(passed) {
        if passed {
            ledger.entries.push(entry);
        } else {
            let row = ledger.grid.row(entry.row);
            ledger.left_out.push(rows::left_out(row, Reason::Filtered, Some(entry.amount)));
        }
    }
    if ledger.entries.is_empty() {
        return Err(Cause::NoAmounts(": no row passes the filters".to_owned()));
    }
    Ok(())
}

fn warn_of_rows(ledger: &mut Ledger, options: &Options) {
    let mut warn = |fits: fn(&LeftOut) -> bool, message: fn(usize, String) -> String| {
        let mut rows = ledger.left_out.iter().filter(|row| fits(row));
        if let Some(first) = rows.next() {
            let message = message(1 + rows.count(), excerpt(&first.text));
            ledger.warnings.push(Warning::note(first.line, message));
        }
    };
    warn(
        |row| row.reason == Reason::NoAmount,
        |count, _| format!("no amount; {count} such row(s) left out"),
    );
    warn(
        |row| matches!(row.reason, Reason::Total | Reason::Balance) && row.amount.is_some(),
        |count, text| {
            format!(
                "{text} is a total or a balance; {count} such row(s) left out, unless --keep-totals"
            )
        },
    );
    warn(
        |row| row.reason == Reason::OutsideTable && row.amount.is_some(),
        |count, text| {
            format!("{text} is outside the table; {count} such row(s) with a figure left out")
        },
    );
    let mut undated = ledger.entries.iter().filter(|entry| entry.date.is_none());
    if ledger.columns.iter().any(|column| column.role == Role::Date)
        && let Some(first) = undated.next().filter(|_| !options.ignore_dates)
    {
        let message = format!("no date; {} such row(s) kept without one", 1 + undated.count());
        ledger.warnings.push(Warning::note(first.line, message));
    }
}

fn warn_of_currencies(ledger: &mut Ledger) {
    let mut counts = BTreeMap::new();
    for entry in &ledger.entries {
        entry
            .currency
            .into_iter()
            .for_each(|it| counts.entry(it).or_insert((entry.line, 0usize)).1 += 1);
    }
    let clashes = |a: &&crate::Currency| counts.keys().any(|b| !a.may_be(*b));
    let mut lines: Vec<usize> = counts.keys().filter(clashes).map(|it| counts[it].0).collect();
    lines.sort_unstable();
    if let Some(&second) = lines.get(1) {
        let listed: Vec<String> =
            counts.iter().map(|(it, (_, count))| format!("{count} in {it}")).collect();
        let message = format!(
            "the amounts are in several currencies ({}); --currency takes one",
            listed.join(", ")
        );
        ledger.warnings.push(Warning::doubt(second, message));
    }
}
