//! Every figure of a document and of its earlier report, with its row, its column and its year.

use std::collections::HashSet;

use hopsum_tables::{Amount, Content, Region, Table};

use super::names::{Name, Names, year_in};
use crate::layout::{Figure, Grid};
use crate::naming::{heading_rows, row_label};
use crate::{Position, Spot, Status, TableAudit, TiedFigure};

/// One place where a figure other than nil is printed.
pub(super) struct Printing<'a> {
    pub figure: &'a Figure,
    /// Among the document's tables and then the earlier report's.
    pub table: usize,
    /// Its size, in its last printed digit.
    pub units: u64,
    /// Its row and its column, in [`Catalog::lines`].
    pub lines: [usize; 2],
    pub year: Option<u16>,
    /// Whether it is in a sum of several figures that holds.
    pub is_footed: bool,
}

impl Printing<'_> {
    /// Bits against one given other figure of about its size having its digits.
    pub fn bits(&self) -> f64 {
        (self.figure.approx.abs() / self.figure.grain).log2() + 1.0
    }
}

/// A row, or a column as far as its heading holds.
#[derive(Default)]
pub(super) struct Line {
    pub name: Name,
    /// Whether the name is borrowed from a heading or the title, as that of a bare total is.
    pub is_borrowed: bool,
    /// For a total or a balance, the table's title, which says what it is the total of.
    pub topic: Name,
    /// For a row, the heading of its block.
    pub heading: Name,
    /// Its printings, in order.
    pub members: Vec<usize>,
}

pub(super) struct Catalog<'a> {
    /// In reading order.
    pub printings: Vec<Printing<'a>>,
    pub lines: Vec<Line>,
    pub names: Names,
    pub grids: Vec<&'a Grid>,
    tables: Vec<&'a Table>,
    /// The number of tables that are the document's own.
    pub own_tables: usize,
}

impl<'a> Catalog<'a> {
    /// `tables` are the document's, one for each of the `audits`, and then the earlier report's.
    pub fn new(tables: impl Iterator<Item = (&'a Table, &'a Grid)>, audits: &[TableAudit]) -> Self {
        let (printings, lines, grids) = (Vec::new(), Vec::new(), Vec::new());
        let own_tables = audits.len();
        let mut catalog = Self {
            printings,
            lines,
            names: Names::default(),
            grids,
            tables: Vec::new(),
            own_tables,
        };
        for (at, (table, grid)) in tables.enumerate() {
            catalog.add(table, grid, &audits.get(at).map(footed_cells).unwrap_or_default());
        }
        catalog
    }

    fn add(&mut self, table: &'a Table, grid: &'a Grid, footed: &HashSet<Position>) {
        let (title, top) = (table.title.as_deref().unwrap_or(""), heading_rows(table));
        let mut headings = vec![Heading::default(); table.width()];
        let (closing_years, topic) = (closing_years(table, grid), self.names.add(title));
        let mut block_name = topic.clone();
        let (mut block, mut block_year, mut after_figures) = (title, None, false);
        for (row, closing_year) in closing_years.into_iter().enumerate() {
            let figures = || (0..table.width()).filter_map(|column| grid.get(row, column));
            let Some(first) = figures().next() else {
                if heads_columns(table, row, top) {
                    if std::mem::take(&mut after_figures) {
                        headings.fill(Heading::default());
                    }
                    (0..).zip(&mut headings).for_each(|(c, heading)| heading.read(table, row, c));
                }
                let text = &table.cell(row, 0).text;
                block_year = year_in(text).or(block_year);
                if row + 1 >= top && text.contains(char::is_alphabetic) && !text.starts_with('(') {
                    (block, block_name) = (text, self.names.add(text));
                }
                continue;
            };
            after_figures = true;
            let label = row_label(table, first.cell).unwrap_or_default();
            let is_borrowed = grid.rows[row].key == 0 || grid.rows[row].only_total;
            let line = self.new_line(if is_borrowed { block } else { &label }, is_borrowed);
            self.lines[line].heading = block_name.clone();
            if is_borrowed || grid.rows[row].balance {
                self.lines[line].topic = topic.clone();
            }
            for figure in figures().filter(|figure| figure.value != 0) {
                let heading = &mut headings[figure.cell.column];
                let column =
                    *heading.line.get_or_insert_with(|| self.new_line(&heading.text, false));
                let year = closing_year
                    .filter(|_| heading.year.is_none())
                    .or(year_in(&label)
                        .filter(|_| heading.year.is_none() || grid.rows[row].balance))
                    .or(heading.year)
                    .or(block_year)
                    .or_else(|| year_in(title));
                for line in [line, column] {
                    self.lines[line].members.push(self.printings.len());
                }
                self.printings.push(Printing {
                    figure,
                    table: self.grids.len(),
                    units: u64::try_from(grid.printed(figure).units().unsigned_abs()).unwrap_or(0),
                    lines: [line, column],
                    year,
                    is_footed: footed.contains(&figure.cell),
                });
            }
        }
        self.grids.push(grid);
        self.tables.push(table);
    }

    fn new_line(&mut self, label: &str, is_borrowed: bool) -> usize {
        let name = self.names.add(label);
        self.lines.push(Line { name, is_borrowed, ..Line::default() });
        self.lines.len() - 1
    }

    pub fn is_prior(&self, printing: usize) -> bool {
        self.printings[printing].table >= self.own_tables
    }

    /// Whether a printing stands in this box of a PDF.
    pub fn overlaps(&self, printing: usize, region: Region) -> bool {
        let Printing { table, figure, .. } = self.printings[printing];
        let own = self.tables[table].cell(figure.cell.row, figure.cell.column).place.region;
        own.is_some_and(|own| {
            own.page == region.page
                && own.left.max(region.left) < own.right.min(region.right)
                && own.bottom.max(region.bottom) < own.top.min(region.top)
        })
    }

    /// The label of a printing's row, as printed.
    pub fn label(&self, printing: usize) -> Option<String> {
        let Printing { table, figure, .. } = self.printings[printing];
        row_label(self.tables[table], figure.cell)
    }

    /// The printing in a cell, unless it is nil.
    pub fn at(&self, table: usize, cell: Position) -> Option<usize> {
        self.printings.binary_search_by_key(&(table, cell), |p| (p.table, p.figure.cell)).ok()
    }

    pub fn amount(&self, printing: usize) -> Amount {
        let Printing { figure, table, .. } = self.printings[printing];
        self.grids[table].printed(figure)
    }

    pub fn tied(&self, printing: usize) -> TiedFigure {
        let (table, cell) = (self.printings[printing].table, self.printings[printing].figure.cell);
        let spot = match table.checked_sub(self.own_tables) {
            Some(table) => Spot::Prior { table, cell },
            None => Spot::Cell { table, cell },
        };
        TiedFigure { spot, value: self.amount(printing), sign: 1 }
    }

    /// Whether two printings are for different years. A year opens with the last one's balance.
    pub fn years_clash(&self, a: usize, b: usize) -> bool {
        let [a, b] = [a, b].map(|at| &self.printings[at]);
        let is_balance = |p: &Printing<'_>| {
            let grid = self.grids[p.table];
            grid.rows[p.figure.cell.row].balance || grid.columns[p.figure.cell.column].balance
        };
        a.year.zip(b.year).is_some_and(|(one, other)| match one.abs_diff(other) {
            0 => false,
            1 => !is_balance(if one > other { a } else { b }),
            _ => true,
        })
    }

    /// The likeness of two lines' names.
    pub fn likeness(&self, a: usize, b: usize) -> f64 {
        self.names.likeness(&self.lines[a].name, &self.lines[b].name)
    }

    pub fn name_bits(&self, a: usize, b: usize) -> f64 {
        self.names.bits(&self.lines[a].name, &self.lines[b].name)
    }
}

/// What stands over a column so far.
#[derive(Clone, Default)]
struct Heading {
    text: String,
    year: Option<u16>,
    line: Option<usize>,
}

impl Heading {
    fn read(&mut self, table: &Table, row: usize, column: usize) {
        let text = &table.covering(row, column).text;
        if table.cell(row, 0).span as usize <= column && self.text.len() < 200 {
            self.text.extend([" ", text]);
        }
        self.year = year_in(text).or(self.year);
    }
}

/// Whether a row without figures has headings for the columns, and not just a label.
fn heads_columns(table: &Table, row: usize, top: usize) -> bool {
    let is_heading = |column: usize| {
        let cell = table.cell(row, column);
        let mut below = (row + 1..table.height()).take(4).map(|row| table.cell(row, column));
        (year_in(&cell.text).is_some() || (cell.content == Content::Text && cell.text.len() > 3))
            && (cell.span > 1 || below.any(|cell| cell.amount().is_some()))
    };
    let is_item = table.cell(row, 0).content == Content::Text && row > top;
    let dated = |column: usize| year_in(&table.cell(row, column).text).is_some();
    (1..table.width()).any(|column| is_heading(column) && (!is_item || dated(column)))
}

/// For the movements between two dated balances, the year of the later one.
fn closing_years(table: &Table, grid: &Grid) -> Vec<Option<u16>> {
    let mut years = vec![None; table.height()];
    let dated = |row: usize| {
        let label = table.row(row).iter().find(|cell| cell.content == Content::Text)?;
        year_in(&label.text).filter(|_| grid.rows[row].balance).map(|year| (row, year))
    };
    let balances: Vec<(usize, u16)> = (0..table.height()).filter_map(dated).collect();
    for pair in balances.windows(2).filter(|pair| pair[0].1 <= pair[1].1) {
        years[pair[0].0 + 1..pair[1].0].fill(Some(pair[1].1));
    }
    years
}

fn footed_cells(audit: &TableAudit) -> HashSet<Position> {
    let sums = audit.sums.iter().filter(|sum| sum.status != Status::Broken);
    let telling = sums.filter(|sum| sum.parts.iter().any(|part| part.value != Amount::ZERO));
    telling.flat_map(|sum| sum.parts.iter().map(|part| part.cell).chain([sum.total])).collect()
}
