//! Pairs the cells of two drafts: first tables, then their rows, then their columns.

use std::collections::{BTreeMap, HashMap};

use super::draft::{Draft, Number, key};
use super::matching::{Among, Features, Matching, Side};

/// The least likeness of two drafts of one table, of one row and of one column.
const SAME_TABLE: f64 = 0.2;
const SAME_ROW: f64 = 0.33;
const SAME_COLUMN: f64 = 0.3;
/// The pieces, as from page breaks, in which one table's changed rows are sought.
const MAX_PIECES: usize = 64;

#[derive(Clone, Copy)]
struct Both<'a>(&'a Draft, &'a Draft);

/// Pairs of rows, by the pair of tables that they are in.
type RowsByTables = BTreeMap<(usize, usize), Vec<(usize, usize)>>;

pub(super) fn pair(old: &Draft, new: &Draft, numbers: &mut Matching) {
    let both = Both(old, new);
    for (tables, rows) in both.by_tables(&both.rows()) {
        let columns = both.columns(tables, &rows);
        for (from, to) in rows {
            let cells =
                [&old.lines[from], &new.lines[to]].map(|it| Vec::from_iter(it.numbers.clone()));
            let number = |side, at: usize| &both.on(side).numbers[at];
            let among = [&cells[0][..], &cells[1]];
            numbers.by_key(among, |side, at| columns.pair_of(side, number(side, at).slot));
            // Formats differ in the columns that they give a table with ragged rows.
            numbers.by_key(among, |side, at| Some(number(side, at).worth()));
        }
    }
}

impl<'a> Both<'a> {
    fn on(self, side: Side) -> &'a Draft {
        side.of(self.0, self.1)
    }

    fn tables(self) -> Matching {
        let all = [self.0, self.1].map(|draft| Vec::from_iter(0..draft.sheets.len()));
        let (among, mut tables) =
            ([&all[0][..], &all[1]], Matching::new(all[0].len(), all[1].len()));
        let title = |side, at: usize| &self.on(side).sheets[at].title;
        let each_row = |side, at: usize, of: fn(&Draft, usize) -> u64| {
            let draft = self.on(side);
            key(Vec::from_iter(draft.sheets[at].lines.clone().map(|line| of(draft, line))))
        };
        let labels = |side, at| each_row(side, at, Draft::label);
        tables.by_key(among, |side, at| {
            Some((title(side, at), labels(side, at), each_row(side, at, Draft::values)))
        });
        tables.by_unique_key(among, |side, at| Some((title(side, at), labels(side, at))));
        tables.by_likeness(among, SAME_TABLE, |side, at| {
            let draft = self.on(side);
            let rows = draft.sheets[at].lines.clone().flat_map(|line| draft.features(line));
            rows.chain(title(side, at).iter().map(|&word| (key(word), 2))).collect()
        });
        tables.by_key(among, |side, at| Some(labels(side, at)));
        tables.by_unique_key(among, |side, at| Some(title(side, at)));
        tables
    }

    fn rows_of(self, (old, new): (usize, usize)) -> [Vec<usize>; 2] {
        [&self.0.sheets[old], &self.1.sheets[new]].map(|sheet| sheet.lines.clone().collect())
    }

    fn rows(self) -> Matching {
        let mut rows = Matching::new(self.0.lines.len(), self.1.lines.len());
        let content = |side, at| Some((self.on(side).label(at), self.on(side).values(at)));
        let mut tables: Vec<_> = self.tables().pairs().collect();
        for [old, new] in tables.iter().map(|&pair| self.rows_of(pair)) {
            rows.by_key([&old, &new], content);
        }
        // A row that went to another table shows that the table was split or merged.
        let [old, new] = [self.0, self.1].map(|draft| Vec::from_iter(0..draft.sentences.start));
        rows.by_key([&old, &new], |side, at| {
            content(side, at).filter(|_| self.is_telling(side, at))
        });
        let mut pieces = HashMap::<_, usize>::new();
        tables.extend(self.by_tables(&rows).into_keys().filter(|&(old, new)| {
            [(0, old), (1, new)].into_iter().all(|table| {
                *pieces.entry(table).and_modify(|count| *count += 1).or_insert(1) <= MAX_PIECES
            })
        }));
        for [old, new] in tables.into_iter().map(|pair| self.rows_of(pair)) {
            self.changed_rows([&old, &new], &mut rows);
        }
        rows
    }

    fn is_telling(self, side: Side, row: usize) -> bool {
        self.on(side).numbers_of(row).iter().any(Number::is_telling)
    }

    fn changed_rows(self, among: Among<'_>, rows: &mut Matching) {
        let label = |side, at| self.on(side).label(at);
        let name =
            |side, at: usize| (!self.on(side).lines[at].words.is_empty()).then(|| label(side, at));
        rows.by_key(among, |side, at| Some((label(side, at), self.on(side).values(at))));
        rows.by_unique_key(among, name);
        rows.by_unique_key(among, |side, at| Some(self.on(side).values(at)));
        rows.by_likeness(among, SAME_ROW, |side, at| self.on(side).features(at));
        // Rows with one label, or with none, are told apart by the paired row above them.
        let mut above = [HashMap::new(), HashMap::new()];
        for (side, all) in [Side::Old, Side::New].into_iter().zip(among) {
            all.iter().fold(None, |last, &at| {
                above[side as usize].insert(at, last);
                rows.pair_of(side, at).or(last)
            });
        }
        rows.by_key(among, |side, at| Some((label(side, at), above[side as usize][&at])));
        rows.by_key(among, |side, at| Some(label(side, at)));
    }

    fn by_tables(self, rows: &Matching) -> RowsByTables {
        let mut by_tables = RowsByTables::new();
        for (old, new) in rows.pairs() {
            if let Some(tables) = self.0.lines[old].sheet.zip(self.1.lines[new].sheet) {
                by_tables.entry(tables).or_default().push((old, new));
            }
        }
        by_tables
    }

    fn columns(self, (old, new): (usize, usize), rows: &[(usize, usize)]) -> Matching {
        let headings = |side: Side| &self.on(side).sheets[side.of(old, new)].headings;
        let contents = [Side::Old, Side::New].map(|side| {
            let mut columns = BTreeMap::<usize, Features>::new();
            for (nth, &(old, new)) in rows.iter().enumerate() {
                for number in self.on(side).numbers_of(side.of(old, new)) {
                    columns.entry(number.slot).or_default().insert(key((nth, number.worth())), 1);
                }
            }
            columns
        });
        let used = contents.each_ref().map(|columns| Vec::from_iter(columns.keys().copied()));
        let among = [&used[0][..], &used[1]];
        let mut columns = Matching::new(headings(Side::Old).len(), headings(Side::New).len());
        let name =
            |side, at: usize| Some(&headings(side)[at].words).filter(|words| !words.is_empty());
        columns.by_unique_key(among, name);
        columns.by_likeness(among, SAME_COLUMN, |side, at| contents[side as usize][&at].clone());
        columns.by_key(among, name);
        let [left, right] = columns.free(among);
        if left.len() == right.len() {
            for (old, new) in left.into_iter().zip(right) {
                let years = headings(Side::Old)[old].year.zip(headings(Side::New)[new].year);
                if years.is_none_or(|(old, new)| old == new) {
                    columns.join(old, new);
                }
            }
        }
        columns
    }
}
