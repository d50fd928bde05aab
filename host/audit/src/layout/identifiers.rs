//! Tells the numbers that name something from those that count something.

use hopsum_tables::{Amount, Cell, Content, FigureKind, Table};

use super::{Cue, Words};
use crate::naming::{heading_rows, is_year};

/// A column needs this many numbers before their order alone shows that they are no amounts.
const TELLING_RUN: usize = 5;

/// For each cell, whether a number there names something: a year, note, page, account or rank.
pub(super) fn identifier_cells(table: &Table) -> Vec<bool> {
    let (width, top) = (table.width(), heading_rows(table));
    let marks_thousands = table.rows().flatten().any(has_thousands_mark);
    let is_stray_year = |cell: &Cell| marks_thousands && is_year(cell);
    let mut cells: Vec<bool> = table.rows().flatten().map(is_stray_year).collect();
    for (row, in_row) in table.rows().enumerate() {
        if is_row_of_years(in_row)
            || (row <= top + 1 && numbers_the_columns(in_row))
            || (row < top && width > 1)
            || (row == 0 && top > 0)
        {
            cells[row * width..][..width].fill(true);
        }
    }
    for column in 0..width {
        let rows = (top..table.height()).filter(|&row| {
            !cells[row * width + column] && table.cell(row, column).amount().is_some()
        });
        if (Column { table, top, column, rows: rows.collect() }).names_things() {
            (0..table.height()).for_each(|row| cells[row * width + column] = true);
        }
    }
    cells
}

fn is_row_of_years(cells: &[Cell]) -> bool {
    let year = |cell: &Cell| cell.amount().filter(|_| is_year(cell)).map(Amount::units);
    let years: Vec<i128> = cells.iter().filter_map(year).collect();
    let only_years = years.len() == cells.iter().filter_map(Cell::amount).count();
    let unlabelled = cells[0].content != Content::Text;
    let in_series = years.len() > 1 && years.windows(2).all(|y| (y[0] - y[1]).abs() <= 2);
    let alone_in_front = years.len() == 1 && cells.len() > 1 && is_year(&cells[0]);
    let consecutive = years.windows(2).all(|y| (y[0] - y[1]).abs() == 1);
    only_years && (alone_in_front || (in_series && (unlabelled || consecutive)))
}

/// As official forms do under their headings: `1 2 3`, or `a b 1 2`.
fn numbers_the_columns(cells: &[Cell]) -> bool {
    let numbers = || cells.iter().filter_map(Cell::amount);
    let small: Vec<i128> = numbers()
        .filter(|n| n.scale() == 0)
        .map(|n| n.units().abs())
        .filter(|&n| n < 100)
        .collect();
    let letters =
        cells.iter().filter(|cell| cell.text.len() == 1 && cell.content == Content::Text).count();
    small.len() == numbers().count()
        && small.windows(2).all(|pair| pair[1] == pair[0] + 1)
        && (letters > 1 || small.len() + letters > 3)
        && !cells.iter().any(is_wordy)
}

/// A column, and the rows in which it has a number.
struct Column<'t> {
    table: &'t Table,
    top: usize,
    column: usize,
    rows: Vec<usize>,
}

impl Column<'_> {
    fn names_things(&self) -> bool {
        let only_years = self.cells().all(is_year) && (self.column == 0 || self.rows.len() > 1);
        if only_years || self.rows.is_empty() {
            return only_years;
        }
        if !self.cells().all(is_bare) {
            return self.cells().all(is_code_with_side) && self.is_headed(Cue::Code);
        }
        let is_small = self
            .amounts()
            .all(|amount| amount.units().abs() < 10i128.pow(2 + amount.scale().max(1)));
        let is_whole = self.amounts().all(|amount| amount.scale() == 0 && amount.units() >= 0);
        let counts_up = self.rows.len() > 3 && self.steps().all(|step| step == 1);
        if (is_small && self.is_headed(Cue::Reference)) || (is_whole && self.is_headed(Cue::Code)) {
            return true;
        }
        if counts_up
            || self.holds_account_numbers()
            || self.holds_close_codes()
            || (is_whole && self.holds_even_codes())
        {
            return true;
        }
        let is_likely = self.is_headed(Cue::Number)
            || self.numbers_the_labels()
            || (is_whole && (self.holds_pages() || self.holds_ranks() || self.is_an_axis()))
            || self.is_a_scale()
            || self.holds_notes();
        is_small && is_likely && !self.has_total()
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().map(|&row| self.table.cell(row, self.column))
    }

    fn amounts(&self) -> impl Iterator<Item = Amount> + Clone {
        self.cells().filter_map(Cell::amount)
    }

    /// From each number to the next, taking `4.9, 4.10, 5` as sections are numbered.
    fn steps(&self) -> impl Iterator<Item = i128> {
        let parts = self.amounts().map(|amount| {
            let (units, one) = (amount.units().abs(), 10i128.saturating_pow(amount.scale()));
            (units / one, units % one)
        });
        let step = |(a, b): ((i128, i128), (i128, i128))| match (a.1, b.1) {
            (0, 0) => b.0 - a.0,
            _ => 2 * (b.cmp(&a) as i128),
        };
        parts.clone().zip(parts.skip(1)).map(step)
    }

    /// Whether at most one step in `n` goes down, and most go up.
    fn ascends(&self, n: usize) -> bool {
        let count = |test: fn(&i128) -> bool| self.steps().filter(test).count();
        n * count(|&step| step < 0) < self.rows.len()
            && 2 * count(|&step| step > 0) >= self.rows.len()
    }

    /// Headings also stand further down, where one table follows another.
    fn is_headed(&self, cue: Cue) -> bool {
        let last = self.rows.last().map_or(0, |&row| row);
        (0..last).any(|row| {
            let cell = match row < self.top {
                true => self.table.covering(row, self.column),
                false => self.table.cell(row, self.column),
            };
            // "2031 Notes" are bonds.
            let has_year =
                cue == Cue::Reference && cell.text.bytes().filter(u8::is_ascii_digit).count() > 3;
            cell.content == Content::Text && !has_year && Words::new(&cell.text).has(cue)
        })
    }

    /// Whether the row has a label, with none before this column.
    fn precedes_label(&self, row: usize) -> bool {
        let (before, after) = self.table.row(row).split_at(self.column);
        let next = after[1..].iter().take(2).find(|cell| cell.content == Content::Text);
        next.is_some_and(is_wordy) && !before.iter().any(is_wordy)
    }

    fn holds_account_numbers(&self) -> bool {
        let is_code =
            |cell: &Cell| cell.text.bytes().all(|b| b.is_ascii_digit() || b".*".contains(&b));
        let has_amounts = |row: &[Cell]| row[1..].iter().any(|cell| cell.amount().is_some());
        let is_labelled =
            |&row: &usize| self.table.row(row).get(1).is_some_and(|c| c.content == Content::Text);
        self.column == 0
            && self.cells().all(is_code)
            && self.rows.iter().all(is_labelled)
            && self.table.rows().skip(self.top).any(has_amounts)
    }

    /// As exhibits, footnotes and sections are numbered, or notes put before their lines.
    fn numbers_the_labels(&self) -> bool {
        let leading = self.rows.iter().filter(|&&row| self.precedes_label(row)).count();
        5 * leading >= 4 * self.rows.len() && (self.ascends(4) || self.is_dwarfed())
    }

    fn holds_pages(&self) -> bool {
        self.rows.len() > TELLING_RUN && self.ascends(12) && !self.has_neighbours()
    }

    /// Whether the numbers are 1, 2, 3 and so on in any order, with a few ties.
    fn holds_ranks(&self) -> bool {
        let mut ranks: Vec<i128> = self.amounts().map(Amount::units).collect();
        ranks.sort_unstable();
        let in_place = (1..).zip(&ranks).filter(|&(place, &rank)| place == rank).count();
        ranks.len() > TELLING_RUN && 5 * in_place >= 4 * ranks.len()
    }

    /// Whether the numbers go down in equal steps, as on the side of a chart.
    fn is_an_axis(&self) -> bool {
        let steps: Vec<i128> = self.steps().collect();
        let is_even = |run: &[i128]| run[0] < 0 && run.iter().all(|&step| step == run[0]);
        steps.windows(TELLING_RUN).any(is_even) && !self.has_neighbours()
    }

    /// Whether the first column goes up in equal steps, as grades do.
    fn is_a_scale(&self) -> bool {
        let units: Vec<i128> = self.amounts().map(Amount::units).collect();
        let is_even = |run: &[i128]| {
            run[0] < run[1] && run.windows(2).all(|pair| pair[1] - pair[0] == run[1] - run[0])
        };
        self.column == 0 && units.windows(2 * TELLING_RUN).any(is_even)
    }

    /// Whether long numbers creep upwards, as the codes of an official form do.
    fn holds_close_codes(&self) -> bool {
        let close = self.steps().zip(self.amounts());
        let close = close
            .filter(|&(step, code)| code.scale() == 0 && step > 0 && 50 * step < code.units())
            .count();
        close >= TELLING_RUN && 2 * close > self.rows.len() && !self.has_neighbours()
    }

    /// Whether the numbers all have one length, and no thousands mark where the amounts have one.
    fn holds_even_codes(&self) -> bool {
        let length = self.cells().next().map_or(0, |cell| cell.text.len());
        let is_before_amount =
            |&row: &usize| self.table.row(row)[self.column..].iter().any(has_thousands_mark);
        self.rows.len() > TELLING_RUN
            && length > 3
            && self.cells().all(|cell| cell.text.len() == length)
            && self.rows.iter().any(is_before_amount)
            && !self.has_total()
    }

    /// Notes without a heading: the first numbers after the labels, on some lines only.
    fn holds_notes(&self) -> bool {
        let has_figure = |cells: &[Cell]| cells.iter().any(|cell| cell.amount().is_some());
        let lines = self.table.rows().skip(self.top).filter(|row| has_figure(row)).count();
        let is_first =
            self.rows.iter().all(|&row| !has_figure(&self.table.row(row)[..self.column]));
        let is_unheaded =
            (0..self.top).all(|row| self.table.cell(row, self.column).text.is_empty());
        is_first
            && is_unheaded
            && 3 * self.rows.len() <= 2 * lines
            && (self.rows.len() == 1 || self.ascends(4))
            && self.is_dwarfed()
    }

    /// Whether the numbers are under 100, and most rows have a figure of four digits after them.
    fn is_dwarfed(&self) -> bool {
        let is_large = |cell: &Cell| cell.amount().is_some_and(|a| a.units().abs() >= 1000);
        let dwarfs = |&&row: &&usize| self.table.row(row)[self.column + 1..].iter().any(is_large);
        self.amounts().all(|amount| Amount::ZERO < amount && amount < Amount::new(100, 0))
            && 2 * self.rows.iter().filter(dwarfs).count() >= self.rows.len()
    }

    /// Whether most of the numbers have another right beside them.
    fn has_neighbours(&self) -> bool {
        let beside = |&&row: &&usize| {
            let near = self.table.row(row).iter().skip(self.column.saturating_sub(1));
            let near = near.take(2 + usize::from(self.column > 0));
            near.filter(|cell| cell.amount().is_some() || cell.content == Content::Nil).count() > 1
        };
        2 * self.rows.iter().filter(beside).count() > self.rows.len()
    }

    /// Whether the last number is the sum of the others, or any is labelled as a total.
    fn has_total(&self) -> bool {
        let says_total = |cell: &Cell| Words::new(&cell.text).has(Cue::Total);
        let sum = self.amounts().try_fold(Amount::ZERO, Amount::checked_add);
        let last = self.amounts().last().filter(|_| self.rows.len() > 2);
        last.is_some_and(|last| last.checked_add(last) == sum)
            || self.rows.iter().any(|&row| self.table.row(row).iter().any(says_total))
    }
}

/// Whether a number is printed with no currency, percent sign, minus or thousands mark.
fn is_bare(cell: &Cell) -> bool {
    let Content::Figure(figure) = cell.content else { return false };
    figure.kind == FigureKind::Plain
        && !has_thousands_mark(cell)
        && (figure.amount >= Amount::ZERO || cell.text.starts_with('('))
}

/// An account's number with its usual side, such as `2440 CR`, which reads as a negative amount.
fn is_code_with_side(cell: &Cell) -> bool {
    let digits = cell.text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace());
    digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn has_thousands_mark(cell: &Cell) -> bool {
    cell.amount().is_some_and(|amount| {
        let digits = cell.text.trim_matches(|c: char| !c.is_ascii_digit());
        let marks = digits.chars().filter(|c| !c.is_ascii_digit()).count();
        marks > usize::from(amount.scale() > 0) && amount.units().abs() >= 1000
    })
}

fn is_wordy(cell: &Cell) -> bool {
    cell.content == Content::Text && cell.text.chars().filter(|c| c.is_alphabetic()).count() > 1
}
