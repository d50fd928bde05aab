//! Bytes to the rows of one text or one worksheet.

use hopsum_tables::{ReadError, ReadOptions, Sheet};

use crate::figure::is_number;
use crate::grid::Grid;
use crate::{Cause, Delimiter, Options, Warning, excerpt, layout, plain};

/// As many as a delimited text may have.
const MAX_FIELDS: usize = 20_000_000;

#[derive(Default)]
pub(crate) struct Table {
    pub grid: Grid,
    pub sheet: Option<String>,
    pub delimiter: Option<Delimiter>,
    /// Each with its line.
    pub comments: Vec<(usize, String)>,
    pub warnings: Vec<Warning>,
}

pub(crate) fn read(bytes: &[u8], options: &Options) -> Result<Table, Cause> {
    if bytes.starts_with(b"%PDF-") {
        return plain::read("%PDF-", options);
    }
    let mut reading = ReadOptions::default();
    reading.encoding = options.encoding;
    let sheets = hopsum_tables::sheets(bytes, &reading)?;
    let has_names = sheets.iter().flatten().any(|sheet| sheet.name.is_some());
    if options.sheet.is_some() && !has_names {
        return Err(Cause::BadOption("only a workbook has sheets; leave out --sheet".to_owned()));
    }
    match sheets {
        None => plain::read(&hopsum_tables::decode(bytes, options.encoding)?, options),
        Some(sheets) if has_names => choose(&sheets, options),
        Some(tables) => Ok(Table { grid: stacked(&tables)?, ..Table::default() }),
    }
}

fn choose(sheets: &[Sheet], options: &Options) -> Result<Table, Cause> {
    let name = |sheet: &Sheet| sheet.name.clone().unwrap_or_default();
    let listed = |sheets: &[&Sheet]| {
        sheets.iter().take(30).map(|sheet| excerpt(&name(sheet))).collect::<Vec<_>>().join(", ")
    };
    let table = |sheet: &Sheet| {
        let grid = stacked(std::slice::from_ref(sheet))?;
        Ok::<_, Cause>(Table { grid, sheet: sheet.name.clone(), ..Table::default() })
    };
    if let Some(wanted) = options.sheet.as_deref().map(str::trim) {
        let named = sheets.iter().find(|sheet| name(sheet).to_lowercase() == wanted.to_lowercase());
        let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        return table(named.or_else(numbered).ok_or_else(|| {
            let all = listed(&Vec::from_iter(sheets));
            Cause::BadOption(format!("there is no sheet {}; the sheets are {all}", excerpt(wanted)))
        })?);
    }
    let has_numbers = |sheet: &&Sheet| sheet.cells.iter().any(|cell| is_number(&cell.text));
    let mut filled: Vec<&Sheet> = sheets.iter().filter(has_numbers).collect();
    match filled[..] {
        [] => return Err(Cause::NoAmounts(" in any sheet".to_owned())),
        [only] => return table(only),
        _ => {}
    }
    let mut ledgers = Vec::new();
    for (at, sheet) in filled.iter().enumerate() {
        let table = table(sheet)?;
        if ledgers.len() < 2 && layout::has_dated_headings(&table.grid, options) {
            ledgers.push((at, table));
        }
    }
    let Some((at, mut table)) = ledgers.pop().filter(|_| ledgers.is_empty()) else {
        let all = listed(&filled);
        return Err(Cause::Ambiguous(format!(
            "several sheets hold numbers; choose with --sheet: {all}"
        )));
    };
    let chosen = excerpt(&name(filled.remove(at)));
    let message = format!("sheet {chosen} is read, and not {}; --sheet chooses", listed(&filled));
    table.warnings.push(Warning::doubt(None, message));
    Ok(table)
}

/// The rows of the sheets, one below the other.
fn stacked(sheets: &[Sheet]) -> Result<Grid, Cause> {
    let (mut grid, mut above) = (Grid::default(), 0);
    for sheet in sheets {
        let mut next = None;
        for cells in sheet.cells.chunk_by(|a, b| a.row == b.row) {
            let (row, width) = (cells[0].row as usize, cells[cells.len() - 1].column as usize + 1);
            if grid.field_count() + width > MAX_FIELDS {
                let message = format!("more than {MAX_FIELDS} cells, which is the limit");
                return Err(ReadError::TooLarge(message).into());
            }
            let mut fields = vec![("", false); width];
            for cell in cells {
                fields[cell.column as usize] = (&cell.text, cell.number.is_some());
            }
            grid.push(above + row + 1, next != Some(row), fields);
            next = Some(row + 1);
        }
        above += next.unwrap_or(0);
    }
    Ok(grid)
}
