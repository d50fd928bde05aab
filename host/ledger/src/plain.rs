//! Text to rows: delimited text, and lists as people type them.

use hopsum_tables::ReadError;

use crate::figure::is_number;
use crate::grid::{Grid, is_padding};
use crate::source::Table;
use crate::{Cause, Options, Warning};

/// Formats that would split at commas into nonsense, by a text near their start.
const NOT_TABLES: [(&str, &str); 7] = [
    ("%PDF-", "a PDF"),
    ("OFXHEADER", "an OFX statement"),
    ("<OFX>", "an OFX statement"),
    ("!Type:", "a QIF statement"),
    ("\n:60F:", "an MT940 statement"),
    ("<?xml", "an XML file"),
    ("\n#SIETYP", "an SIE file"),
];

pub(crate) fn read(text: &str, options: &Options) -> Result<Table, Cause> {
    if text.trim().is_empty() {
        return Err(Cause::NoAmounts(": the input is empty".to_owned()));
    }
    let head = &text[..text.floor_char_boundary(1024)];
    if let Some((_, kind)) = NOT_TABLES.iter().find(|(sign, _)| head.contains(sign)) {
        let remedy = format!("{kind} is not read as a ledger; export it as CSV or a workbook");
        return Err(ReadError::Unsupported(remedy).into());
    }
    if let Some(grid) = on_one_line(text, options) {
        return Ok(Table { grid, ..Table::default() });
    }
    let split = hopsum_tables::split(text, options.delimiter)?;
    let (mut table, mut follows_blank) = (Table::default(), false);
    for record in split.records() {
        let fields = record.fields.iter().map(|field| &**field);
        if fields.clone().all(|field| field.chars().all(is_padding)) {
            follows_blank = true;
        } else if is_comment(&record.fields) {
            table.comments.push((record.line, record.fields.join(", ")));
        } else {
            let fields = fields.map(|field| (field, false));
            table.grid.push(record.line, std::mem::take(&mut follows_blank), fields);
        }
    }
    table.delimiter = split.delimiter();
    if table.delimiter.is_none() {
        if let Some(notice) = split.notice() {
            table.warnings.push(Warning::doubt(None, notice.to_string()));
        }
        table.grid = split_aligned(table.grid);
        table.warnings.extend(more_figures(&table.grid));
    }
    Ok(table)
}

fn is_comment(fields: &[std::borrow::Cow<'_, str>]) -> bool {
    let rest = fields[0].trim().strip_prefix('#');
    rest.is_some_and(|rest| rest.starts_with(' ') || rest.is_empty() && fields.len() == 1)
        && !fields.iter().any(|field| is_number(field))
}

/// A whole list typed on one line: `12 -7 30`, `12, -7, 30`, `1,5; 2,25` or `[12,-7,30]`.
fn on_one_line(text: &str, options: &Options) -> Option<Grid> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (line, only) = lines.next().filter(|_| lines.next().is_none())?;
    let only = only.trim();
    let only = only.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(only);
    if options.amount.is_some() || options.delimiter.is_some() || only.contains(['\r', '"']) {
        return None;
    }
    let mark = [";", "\t", ", ", " ", ","].into_iter().find(|&mark| only.contains(mark))?;
    let mut items = only.split(mark).map(str::trim).filter(|item| !item.is_empty()).peekable();
    items.peek().filter(|first| is_number(first))?;
    let mut grid = Grid::default();
    items.for_each(|item| grid.push(line, false, [(item, false)]));
    Some(grid)
}

/// Parts lines such as `Rent  1,200.00`, in a file that has no delimiter and no bare amount.
fn split_aligned(grid: Grid) -> Grid {
    if grid.rows().any(|row| is_number(row.get(0))) {
        return grid;
    }
    let mut parted = Grid::default();
    for row in grid.rows() {
        let text = row.get(0);
        // In "Invoice 12 300" the space might group digits, so that stays whole and is refused.
        let is_clear = |(label, _): &(&str, &str)| !label.ends_with(char::is_numeric);
        let parts = text.rsplit_once("  ").or(text.rsplit_once(' ').filter(is_clear));
        let (label, amount) = parts.unwrap_or(("", text));
        parted.push(row.line(), row.follows_blank(), [(label, false), (amount, false)]);
    }
    parted
}

/// Lines with several figures may end in a balance, and not in their amount.
fn more_figures(grid: &Grid) -> Option<Warning> {
    let is_figure = |word: &str| word.contains(['.', ',']) && is_number(word);
    let ends_in_figure = |label: &str| label.rsplit(' ').next().is_some_and(is_figure);
    let row = grid.rows().find(|row| row.len() == 2 && ends_in_figure(row.get(0)))?;
    let message = "the line has several figures, and the last is taken; CSV would tell them apart";
    Some(Warning::doubt(row.line(), message.to_owned()))
}
