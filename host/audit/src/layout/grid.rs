//! The figures of a table, as integers at one scale.

use hopsum_tables::{Amount, Cell, Content, FigureKind, Table};

use super::cues::{self, Cues};
use super::identifiers::identifier_cells;
use super::unread::UnreadCells;
use super::{Cue, Words};
use crate::Position;
use crate::naming::{heading_rows, headings};

/// A number or a dash that may take part in a sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Figure {
    pub cell: Position,
    /// The value at the grid's scale.
    pub value: i128,
    /// The same, for estimates only.
    pub approx: f64,
    /// The worth of the last printed digit.
    pub unit: f64,
    /// The worth of the last digit that is not zero.
    pub grain: f64,
    /// The number of printed decimals.
    pub decimals: u32,
    /// Printed as a percentage or a multiple.
    pub percent: bool,
    pub dash: bool,
    /// Cut off after its last digit, and not rounded to the nearest.
    pub rounded_down: bool,
    /// If it was converted from a rounded figure, that one's last digit in its own. Otherwise 0.
    pub converted_at: f32,
}

/// A table without the numbers that are no amounts.
pub(crate) struct Grid {
    /// In reading order.
    pub figures: Vec<Figure>,
    /// The most decimals that any figure has.
    pub scale: u32,
    pub rows: Vec<Cues>,
    pub columns: Vec<Cues>,
    width: usize,
    indices: Vec<Option<u32>>,
    pub unread: UnreadCells,
    /// What the title and the lines above the headings say.
    pub title: Words,
    /// Whether the table was pieced together from a page, and so may lack some of its lines.
    pub is_from_page: bool,
    /// Whether its lines have dates, as a journal's or a statement's do.
    pub is_dated: bool,
}

impl Grid {
    pub fn new(table: &Table) -> Self {
        let (width, labels) = (table.width(), identifier_cells(table));
        let cells = || table.rows().flatten().zip(&labels);
        let scales = cells().filter_map(|(cell, &label)| cell.amount().filter(|_| !label));
        let scale = scales.map(Amount::scale).max().unwrap_or(0);
        let mut figures = Vec::new();
        let mut indices = Vec::with_capacity(labels.len());
        for (at, (cell, &label)) in cells().enumerate() {
            let position = Position { row: at / width, column: at % width };
            let figure = if label { None } else { Figure::new(cell, position, scale) };
            indices.push(figure.map(|_| figures.len() as u32));
            figures.extend(figure);
        }
        let columns = cues::of_columns(table);
        let unread = UnreadCells::new(table, &figures);
        let top = heading_rows(table);
        let above = || table.rows().take(top).flatten().map(|cell| &*cell.text);
        let titles = || table.title.iter().chain(&table.sheet).map(String::as_str).chain(above());
        let mut grid = Self {
            figures,
            scale,
            rows: Vec::new(),
            columns,
            width,
            indices,
            unread,
            title: titles().map(Words::new).fold(Words::default(), Words::and),
            is_from_page: table.page.is_some(),
            is_dated: is_dated(table),
        };
        grid.rows = cues::of_rows(table, &grid);
        if grid.title.has(Cue::RoundedDown) {
            grid.round_down();
        }
        (0..width).for_each(|column| grid.spread_percent(table, top, column));
        grid
    }

    /// Takes the figures as cut off, and not rounded to the nearest.
    pub fn round_down(&mut self) {
        self.figures.iter_mut().for_each(|figure| figure.rounded_down = true);
    }

    /// Reports print `%` on a column's first figure only, or in its heading.
    fn spread_percent(&mut self, table: &Table, top: usize, column: usize) {
        let indices: Vec<u32> = (0..table.height()).filter_map(|r| self.index(r, column)).collect();
        let figures = || indices.iter().map(|&at| &self.figures[at as usize]).filter(|f| !f.dash);
        let Some(first) = figures().next() else { return };
        let heading = headings(table, top, column).unwrap_or_default();
        let is_amount = |figure: &Figure| match table.cell(figure.cell.row, column).content {
            Content::Figure(printed) if printed.kind == FigureKind::Currency => true,
            _ => !figure.percent && figure.approx.abs() >= 1e3 * 10f64.powi(self.scale as i32),
        };
        let says_percent = heading.starts_with('%')
            || heading.trim_end_matches(')').ends_with('%')
            || Words::new(&heading).has(Cue::Percent);
        if (first.percent || says_percent) && !figures().any(is_amount) {
            indices.iter().for_each(|&at| self.figures[at as usize].percent = true);
        }
    }

    /// The place of a cell's figure in [`figures`](Self::figures).
    pub fn index(&self, row: usize, column: usize) -> Option<u32> {
        self.indices[row * self.width + column]
    }

    pub fn get(&self, row: usize, column: usize) -> Option<&Figure> {
        self.index(row, column).map(|at| &self.figures[at as usize])
    }

    /// A value at the grid's scale as an amount, with `decimals` decimals or as many as it needs.
    pub fn amount(&self, value: i128, decimals: u32) -> Amount {
        let (mut units, mut scale) = (value, self.scale);
        while scale > decimals && units % 10 == 0 {
            (units, scale) = (units / 10, scale - 1);
        }
        Amount::new(units, scale)
    }

    /// An estimate of an amount at the grid's scale.
    pub fn approx(&self, amount: Amount) -> f64 {
        let scaled =
            || amount.units() as f64 * 10f64.powi(self.scale as i32 - amount.scale() as i32);
        amount.units_at(self.scale).map_or_else(scaled, |units| units as f64)
    }

    /// A figure as printed.
    pub fn printed(&self, figure: &Figure) -> Amount {
        self.amount(figure.value, figure.decimals)
    }
}

/// Whether many rows start with a short text of several numbers, or one such as `3 May`.
fn is_dated(table: &Table) -> bool {
    let is_date = |cell: &Cell| {
        let numbers = cell.text.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty());
        let is_day_first =
            cell.text.starts_with(|c: char| c.is_ascii_digit()) && cell.text.len() < 9;
        cell.content == Content::Text
            && cell.text.len() < 20
            && (is_day_first || numbers.count() > 1)
    };
    2 * table.rows().filter(|row| row.iter().take(3).any(is_date)).count() > table.height()
}

impl Figure {
    fn new(source: &Cell, cell: Position, scale: u32) -> Option<Self> {
        let (amount, kind) = match source.content {
            Content::Figure(figure) => (figure.amount, Some(figure.kind)),
            Content::Nil => (Amount::ZERO, None),
            _ => return None,
        };
        let value = amount.units_at(scale)?;
        let unit = 10f64.powi((scale - amount.scale()) as i32);
        let (mut digits, mut grain) = (amount.units() as i64, unit);
        while digits != 0 && digits % 10 == 0 {
            (digits, grain) = (digits / 10, grain * 10.0);
        }
        Some(Self {
            cell,
            value,
            approx: value as f64,
            unit,
            grain,
            decimals: amount.scale(),
            percent: matches!(kind, Some(FigureKind::Percent | FigureKind::Ratio)),
            dash: kind.is_none(),
            rounded_down: false,
            converted_at: 0.0,
        })
    }

    /// Twice the most by which the figure can differ from the true amount.
    pub fn slack(&self) -> f64 {
        self.unit * f64::from(self.converted_at + 1.0) * if self.rounded_down { 2.0 } else { 1.0 }
    }
}
