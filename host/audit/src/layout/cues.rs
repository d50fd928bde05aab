//! Hints about a row or a column, from its label and its look.

use hopsum_tables::{Cell, Content, Table};

use super::outline::{self, Setting};
use super::{Cue, Grid, Words};
use crate::Position;
use crate::naming::{heading_rows, headings, row_label};

/// What a row's or column's label and look suggest. All off for a bare list of numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cues {
    /// Equal for equal labels, digits aside; 0 without a label.
    pub key: u64,
    /// The same for all of a column's headings together.
    pub full_key: u64,
    /// The label says "total".
    pub total: bool,
    /// It says nothing else, so the figure can be nothing else.
    pub only_total: bool,
    /// The label has a word that results often have, such as "net".
    pub result: bool,
    /// The label names an opening or closing balance.
    pub balance: bool,
    /// Ruled off, bold or unlabelled, where most lines are not.
    pub set_off: bool,
    /// The label says "less".
    pub less: bool,
    /// The label names something that is often subtracted.
    pub cost: bool,
    /// The label says "of which".
    pub memo: bool,
    /// The label names a rate, an average or a per-share figure.
    pub rate: bool,
    /// The heading names a change between periods, whose sign may mean better or worse.
    pub change: bool,
    /// A heading, or the table's edge, comes before it.
    pub opens_block: bool,
    /// A heading, or the table's edge, comes after it.
    pub closes_block: bool,
    pub indent: u16,
    /// Set only for reading upwards: the line is known as the total of lines above it.
    pub has_parts_above: bool,
    /// The label starts with a mark such as `B.` or `IV.`.
    pub numbered: bool,
    /// All that the label says, or the lowest of the headings.
    pub words: Words,
    /// The row, and the last of the rows that are set as its parts. Both 0 for a column.
    pub outline: (u32, u32),
}

impl Cues {
    fn from_label(label: &str) -> Self {
        let words = Words::new(label);
        Self {
            key: words.key,
            total: words.has(Cue::Total),
            only_total: words.has(Cue::BareTotal),
            result: words.has(Cue::Result),
            balance: words.has(Cue::Balance),
            less: words.has(Cue::Less) || label.starts_with("./."),
            cost: words.has(Cue::Cost),
            memo: words.has(Cue::Memo),
            rate: words.has(Cue::Rate) || says_percent(label),
            words,
            ..Self::default()
        }
    }

    /// Whether the line is marked clearly enough for a nil in it to be a total.
    pub fn may_total_nil(&self) -> bool {
        self.total || self.balance || self.set_off
    }

    /// Whether the rows after this one are set as its parts.
    pub fn heads_rows(&self) -> bool {
        self.outline.1 > self.outline.0
    }

    /// Whether another row is set as one of this one's parts.
    pub fn heads(&self, other: &Self) -> bool {
        (self.outline.0 + 1..=self.outline.1).contains(&other.outline.0)
    }

    /// Whether anything suggests that the line is worked out from others.
    pub fn hints_at_total(&self) -> bool {
        self.total || self.result || self.balance || self.set_off
    }
}

fn says_percent(label: &str) -> bool {
    label.starts_with('%') || label.trim_end_matches(')').ends_with('%')
}

/// The cues of every row.
pub(super) fn of_rows(table: &Table, grid: &Grid) -> Vec<Cues> {
    let mut cues = vec![Cues::default(); table.height()];
    // For each row with figures: whether it is ruled, bold, unlabelled.
    let mut looks: Vec<(usize, [bool; 3])> = Vec::new();
    let mut settings = Vec::new();
    let (mut heading, mut opens_block) = (Cues::default(), true);
    let first_figure = |row: usize| (0..table.width()).find(|&c| grid.index(row, c).is_some());
    let wraps = labels_wrap(table);
    let goes_on =
        |row: usize| wraps && row < table.height() && starts_small(label_cell(table, row));
    for row in 0..table.height() {
        let Some(column) = first_figure(row) else {
            let is_wrapped = goes_on(row) || (goes_on(row + 1) && first_figure(row + 1).is_some());
            if !is_wrapped || label_cell(table, row).text.ends_with(':') {
                (heading, opens_block) = (Cues::from_label(&table.cell(row, 0).text), true);
                cues[row].words = heading.words;
            }
            continue;
        };
        let mut label = row_label(table, Position { row, column });
        if goes_on(row) && row > 0 && first_figure(row - 1).is_none() && !opens_block {
            label = label.map(|end| format!("{} {end}", label_cell(table, row - 1).text));
        }
        let (first, figure) = (label_cell(table, row), table.cell(row, column));
        let own = Cues::from_label(label.as_deref().unwrap_or(""));
        let memo = own.memo || (opens_block && heading.memo);
        let rate = own.rate || (heading.rate && figure.amount().is_some_and(|a| a.scale() > 1));
        let total = own.total || says_total_further_on(&table.row(row)[column..]);
        let indent = first.style.indent;
        cues[row] = Cues { opens_block, memo, rate, total, closes_block: true, indent, ..own };
        if let Some(&(previous, _)) = looks.last() {
            cues[previous].closes_block = opens_block;
        }
        let under_rule = row > 0 && table.cell(row - 1, column).style.rule_below;
        let ruled = !opens_block && (figure.style.rule_above || under_rule);
        looks.push((row, [ruled, first.style.bold, label.is_none()]));
        let setting = Setting::new(label.as_deref().unwrap_or(""), indent, first.style.bold);
        cues[row].numbered = setting.is_numbered();
        settings.push(setting);
        opens_block = false;
    }
    for look in 0..3 {
        let rows = || looks.iter().filter(|(_, has)| has[look]).map(|&(row, _)| row);
        // A look that nearly every row has sets none of them off.
        if 3 * rows().count() < 2 * looks.len() {
            rows().for_each(|row| cues[row].set_off = true);
        }
    }
    for (&(row, _), end) in looks.iter().zip(outline::ends(&settings)) {
        cues[row].outline = (row as u32, looks[end].0 as u32);
    }
    cues
}

/// A row's first text, or else its first cell.
fn label_cell(table: &Table, row: usize) -> &Cell {
    let cells = table.row(row);
    cells.iter().take(3).find(|cell| cell.content == Content::Text).unwrap_or(&cells[0])
}

/// Whether labels start with capitals, so that one which does not is the rest of another.
fn labels_wrap(table: &Table) -> bool {
    let labels = || (0..table.height()).map(|row| label_cell(table, row));
    let capitals = labels().filter(|cell| cell.text.starts_with(char::is_uppercase)).count();
    capitals >= labels().filter(|cell| starts_small(cell)).count()
}

fn starts_small(cell: &Cell) -> bool {
    let first_word = cell.text.split(' ').next().unwrap_or("");
    first_word.chars().all(char::is_lowercase)
        && !first_word.is_empty()
        && !Words::new(&cell.text).has(Cue::Memo)
}

/// Whether "Total" stands right before one of these figures.
fn says_total_further_on(cells: &[Cell]) -> bool {
    cells.windows(2).any(|pair| {
        pair[0].content == Content::Text
            && pair[1].amount().is_some()
            && Words::new(&pair[0].text).has(Cue::BareTotal)
    })
}

/// The cues of every column.
pub(super) fn of_columns(table: &Table) -> Vec<Cues> {
    let top = heading_rows(table);
    let groups = |cell: &Cell| cell.span > 1 && cell.content != Content::Blank;
    let of_column = |column: usize| {
        let label = headings(table, top, column);
        let mut upwards = (0..top).rev().map(|row| &table.covering(row, column).text);
        let lowest = upwards.find(|text| !text.is_empty()).map_or("", String::as_str);
        let (own, all) =
            (Cues::from_label(lowest), Cues::from_label(label.as_deref().unwrap_or("")));
        // "Earnings per share" may head a group of columns, of which only one is per share.
        let mut alone = (0..top).map(|row| table.cell(row, column)).filter(|cell| cell.span == 1);
        let is_own_rate =
            own.key == 0 || own.rate || alone.any(|cell| Words::new(&cell.text).has(Cue::Rate));
        Cues {
            key: own.key,
            full_key: all.key,
            only_total: own.only_total,
            rate: all.rate && is_own_rate,
            change: all.words.has(Cue::Change),
            words: own.words,
            opens_block: (0..top).any(|row| groups(table.cell(row, column))),
            ..all
        }
    };
    let mut cues: Vec<Cues> = (0..table.width()).map(of_column).collect();
    for column in 1..cues.len() {
        cues[column - 1].closes_block = cues[column].opens_block;
    }
    cues
}
