//! One problem from a list of amounts or a CSV column.

use anyhow::{Context, bail, ensure};
use hopsum_tables::{Amount, NumberFormat};

use super::column::{self, Fields, is_number};
use super::{Problem, ProblemArgs, Row, excerpt, in_integers, option_amount, tolerance_amount};
use crate::console::tell;

pub fn read(
    text: &str,
    name: &str,
    args: &ProblemArgs,
    tolerance: Option<&str>,
) -> anyhow::Result<Problem> {
    let target = args.target.as_deref().context("a list needs --target AMOUNT")?;
    let warn = |line: usize, message: &str| tell!("warning: {name}: line {line}: {message}");
    let records;
    let rows = if let Some(rows) = on_one_line(text, args) {
        rows
    } else {
        records = hopsum_tables::records(text, args.delimiter)?;
        if let Some(notice) = &records.notice {
            let place = notice.place.as_deref().unwrap_or_default();
            // With a delimiter, the notice is of a figure that fell into two fields.
            ensure!(records.delimiter.is_none(), "{place}: {}", notice.message);
            tell!("warning: {name}: {place}: {}", notice.message);
        }
        let rows = records.records.iter().filter(|record| !record.is_blank()).map(|record| {
            Fields { line: record.line, fields: record.fields.iter().map(|f| f.trim()).collect() }
        });
        split_aligned(rows.filter(|row| !is_comment(row)).collect())
    };

    let column = column::choose(&rows, args.column.as_deref())?;
    let (cells, empty): (Vec<&Fields<'_>>, Vec<_>) =
        rows[column.first_row..].iter().partition(|row| !row.get(column.index).is_empty());
    let texts: Vec<&str> = cells.iter().map(|row| row.get(column.index)).collect();
    ensure!(!texts.is_empty(), "no amounts found in column {}", column.index + 1);
    if let Some(row) = column.doubtful_heading.map(|at| &rows[at]) {
        warn(
            row.line,
            &format!("{} is read as a heading, not an amount", excerpt(row.get(column.index))),
        );
    }
    if let Some(first) = empty.first() {
        warn(first.line, &format!("no amount; {} such row(s) left out", empty.len()));
    }
    let is_year = |text: &str| text.parse().is_ok_and(|year: u16| (1990..2100).contains(&year));
    if column.first_row == 0 && cells[0].fields.len() > 1 && is_year(texts[0]) {
        let year = texts[0];
        warn(
            cells[0].line,
            &format!("{year} is read as an amount; --column {year} makes it a heading"),
        );
    }

    let format = args.number_format.unwrap_or_else(|| {
        let mut choice = NumberFormat::detect(&texts);
        if choice.ambiguous.is_some() {
            choice = NumberFormat::detect(texts.iter().chain([&target]));
        }
        if let Some(i) = choice.ambiguous.filter(|&i| i < texts.len()) {
            let (text, format) = (excerpt(texts[i]), choice.format);
            warn(
                cells[i].line,
                &format!("{text} is read like {format}; --number-format settles it"),
            );
        }
        choice.format
    });
    let place = |i: usize| match cells[i].fields.len() {
        1 => format!("line {}", cells[i].line),
        _ => format!("line {}, column {}", cells[i].line, column.index + 1),
    };
    let amounts = (texts.iter().enumerate())
        .map(|(i, text)| {
            format.parse(text).or_else(|e| bail!("{}: {} {e}", place(i), excerpt(text)))
        })
        .collect::<anyhow::Result<Vec<Amount>>>()?;
    let target = option_amount("--target", target, format)?;
    let (sum, scale) = in_integers(&amounts, target, tolerance_amount(tolerance, format)?, place)?;
    let rows = cells.iter().map(|row| Row { line: row.line, label: label(row, column.index) });
    Ok(Problem { name: name.to_owned(), group: None, sum, scale, rows: rows.collect() })
}

fn label(row: &Fields<'_>, amounts: usize) -> String {
    let others = row.fields.iter().enumerate().filter(|&(i, f)| i != amounts && !f.is_empty());
    others.map(|(_, field)| *field).collect::<Vec<_>>().join(", ")
}

fn is_comment(row: &Fields<'_>) -> bool {
    (row.get(0).strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_whitespace))
        || row.fields == ["#"])
        && !row.fields.iter().any(|f| is_number(f))
}

/// A whole list typed on one line: `12 -7 30`, `12, -7, 30`, `1,5; 2,25` or `[12,-7,30]`.
fn on_one_line<'a>(text: &'a str, args: &ProblemArgs) -> Option<Vec<Fields<'a>>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (line, only) = lines.next().filter(|_| lines.next().is_none())?;
    let only = only.trim();
    let only = only.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(only);
    if args.column.is_some() || args.delimiter.is_some() || only.contains(['\r', '"']) {
        return None;
    }
    let mark = [";", "\t", ", ", " ", ","].into_iter().find(|&mark| only.contains(mark))?;
    let items: Vec<&str> =
        only.split(mark).map(str::trim).filter(|item| !item.is_empty()).collect();
    let rows = items.iter().map(|&item| Fields { line, fields: vec![item] });
    items.first().is_some_and(|first| is_number(first)).then(|| rows.collect())
}

/// Parts lines such as `Rent  1,200.00`, in a file that has no delimiter and no bare amount.
fn split_aligned(mut rows: Vec<Fields<'_>>) -> Vec<Fields<'_>> {
    if rows.iter().all(|row| row.fields.len() == 1 && !is_number(row.get(0))) {
        for row in &mut rows {
            let text = row.get(0);
            // In "Invoice 12 300" the space might group digits, so that stays whole and is refused.
            let is_clear = |(label, _): &(&str, &str)| !label.ends_with(char::is_numeric);
            let parts = text.rsplit_once("  ").or(text.rsplit_once(' ').filter(is_clear));
            let (label, amount) = parts.unwrap_or(("", text));
            row.fields = vec![label.trim(), amount.trim()];
        }
    }
    rows
}
