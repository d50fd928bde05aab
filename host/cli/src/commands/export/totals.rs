//! One subset-sum problem for each total of a document, as in the paper's quantum experiment: the
//! total is the target, and every other figure of its column or row is on offer.

use std::collections::BTreeSet;

use anyhow::{Context, ensure};
use hopsum_api::solve::{Problem, Row};
use hopsum_audit::{Direction, Options, Position, Sum, TableAudit, audit, column_label, row_label};
use hopsum_solve::subset::{Auto, SubsetSum};
use hopsum_solve::{Run, SolveError};
use hopsum_tables::{Amount, ReadOptions, Table};

use super::source::SourceArgs;
use crate::console::tell;

/// A problem, and the answers to it that the audit found.
type Total = (Problem, Vec<Vec<usize>>);

pub fn read(bytes: &[u8], name: &str, args: &SourceArgs) -> anyhow::Result<Vec<Total>> {
    const HINT: &str =
        "this is no model and has no totals; a list of amounts needs --target AMOUNT";
    let mut options = ReadOptions::default();
    options.number_format = args.problem.number_format;
    options.delimiter = args.problem.delimiter;
    options.encoding = args.problem.encoding;
    let document = hopsum_tables::read(bytes, name, &options)?;
    for notice in &document.notices {
        let place = notice.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        tell!("warning: {name}: {place}{}", notice.message);
    }
    let count = document.tables.len();
    if let Some(wanted) = args.table {
        ensure!(wanted.get() <= count, "there is no table {wanted}: it has {count}");
    }
    let audited = audit(&document, &Options::default(), &Auto::default(), &Run::default())?;
    ensure!(audited.tables.iter().any(|table| !table.sums.is_empty()), HINT);

    let mut totals = Vec::new();
    for (number, (table, audit)) in (1..).zip(document.tables.iter().zip(&audited.tables)) {
        if args.table.is_some_and(|wanted| wanted.get() != number) {
            continue;
        }
        let figures = figures(table, audit);
        for sums in by_total(audit) {
            let cell = sums[0].total;
            if args
                .problem
                .column
                .as_deref()
                .is_some_and(|wanted| !is_in_column(table, cell, wanted))
            {
                continue;
            }
            let group = (count > 1).then(|| format!("table {number}"));
            let place = table.locate(cell.row, cell.column);
            totals.push(
                problem(table, &figures, &sums, group)
                    .with_context(|| format!("table {number}, {place}"))?,
            );
        }
    }
    ensure!(!totals.is_empty(), "--table and --column select no total");
    Ok(totals)
}

fn is_in_column(table: &Table, cell: Position, wanted: &str) -> bool {
    let is_heading = |heading: String| heading.to_lowercase() == wanted.trim().to_lowercase();
    wanted.trim().parse() == Ok(table.cell(cell.row, cell.column).place.column)
        || column_label(table, cell).is_some_and(is_heading)
}

/// The cells that count as figures, which leaves out years and note references. A zero would only
/// double the answers.
fn figures(table: &Table, audit: &TableAudit) -> Vec<(Position, Amount)> {
    let in_sums =
        audit.sums.iter().flat_map(|sum| sum.parts.iter().map(|part| part.cell).chain([sum.total]));
    let cells: BTreeSet<Position> =
        in_sums.chain(audit.coverage.unchecked.iter().copied()).collect();
    let figure = |cell: Position| Some((cell, table.cell(cell.row, cell.column).amount()?));
    cells.into_iter().filter_map(figure).filter(|(_, amount)| *amount != Amount::ZERO).collect()
}

/// The sums that share a total and a direction, and so a problem.
fn by_total(audit: &TableAudit) -> Vec<Vec<&Sum>> {
    let mut sums: Vec<&Sum> = audit
        .sums
        .iter()
        .filter(|sum| sum.parts.iter().any(|part| part.value != Amount::ZERO))
        .collect();
    sums.sort_by_key(|sum| {
        (sum.direction != Direction::Down, sum.direction.name(), sum.total.column, sum.total.row)
    });
    sums.chunk_by(|a, b| (a.total, a.direction) == (b.total, b.direction))
        .map(<[_]>::to_vec)
        .collect()
}

fn problem(
    table: &Table,
    figures: &[(Position, Amount)],
    sums: &[&Sum],
    group: Option<String>,
) -> Result<Total, SolveError> {
    let &Sum { total, direction, value, .. } = sums[0];
    let in_line = |cell: Position| match direction {
        Direction::Down => cell.column == total.column,
        Direction::Across => cell.row == total.row,
        _ => true,
    };
    let line: Vec<_> =
        figures.iter().filter(|(cell, _)| *cell != total && in_line(*cell)).collect();
    // Where anything is subtracted, every figure is offered with both signs.
    let subtracts = sums
        .iter()
        .flat_map(|sum| &sum.parts)
        .any(|part| part.sign < 0 && part.value != Amount::ZERO);
    let signs: &[i8] = if subtracts { &[1, -1] } else { &[1] };
    let offers: Vec<_> = signs
        .iter()
        .flat_map(|&sign| line.iter().map(move |&&(cell, amount)| (cell, amount, sign)))
        .collect();

    let scale = offers.iter().map(|(_, amount, _)| amount.scale()).fold(value.scale(), u32::max);
    let units = |amount: Amount, sign: i8| {
        amount
            .units_at(scale)
            .and_then(|units| i64::try_from(units * i128::from(sign)).ok())
            .ok_or(SolveError::Overflow)
    };
    let amounts =
        offers.iter().map(|&(_, amount, sign)| units(amount, sign)).collect::<Result<_, _>>()?;
    let sum = SubsetSum::new(amounts, units(value, 1)?)?;

    let subset = |sum: &&Sum| -> Vec<usize> {
        let is_part = |&i: &usize| {
            sum.parts.iter().any(|part| (part.cell, part.sign) == (offers[i].0, offers[i].2))
        };
        (0..offers.len()).filter(is_part).collect()
    };
    let expected = sums.iter().map(subset).filter(|subset| sum.is_solution(subset)).collect();
    let row = |&(cell, _, sign): &(Position, Amount, i8)| {
        let label = if direction == Direction::Across {
            column_label(table, cell)
        } else {
            row_label(table, cell)
        };
        let label = label.unwrap_or_default() + if sign < 0 { " (subtracted)" } else { "" };
        Row::new(table.cell(cell.row, cell.column).place.row as usize, label)
    };
    let mut name = table.locate(total.row, total.column);
    if direction != Direction::Down {
        name = format!("{name}, {}", direction.name());
    }
    let mut problem = Problem::new(name, sum, scale, offers.iter().map(row).collect());
    problem.group = group;
    Ok((problem, expected))
}
