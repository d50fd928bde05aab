//! A table on the page: as it was printed, with its tick marks.

use std::collections::{BTreeMap, HashSet};

use hopsum_audit::{Position, Spot, Sum};
use hopsum_tables::{Cell, Content};
use maud::{Markup, html};

use super::{File, findings, tick, ties};
use crate::marks::{Mark, Tick};
use crate::summary::{Tally, counted};
use crate::ties::{TieMark, marks_in};
use crate::view::TableView;

const MAX_INDENT_POINTS: u16 = 36;
/// A table with more columns is printed in smaller type.
const MAX_NARROW_COLUMNS: usize = 8;

pub(super) fn verdict(file: &File<'_>, view: &TableView<'_>) -> Option<Tick> {
    let of_ties = marks_in(&file.marks, view)
        .map(|mark| if mark.is_broken() { Tick::Broken } else { Tick::Exact });
    view.audit.sums.iter().map(|sum| Tick::of(sum.status)).chain(of_ties).max()
}

pub(super) fn prior_card(file: &File<'_>, view: &TableView<'_>) -> Markup {
    html! {
        article .table {
            details {
                summary {
                    @if let Some(title) = view.title() { h3 { (title) } }
                    p .place { (view.table_place()) }
                }
                (Sheet::new(file, view, true).figures())
            }
        }
    }
}

pub(super) fn card(file: &File<'_>, view: &TableView<'_>, may_fold: bool) -> Markup {
    let mut tally = Tally::default();
    tally.add(view.audit);
    let sheet = Sheet::new(file, view, false);
    let (differing, tied): (Vec<_>, Vec<_>) =
        marks_in(&file.marks, view).partition(|mark| mark.is_broken());
    let caption = html! {
        @if let Some(title) = &view.table.title { h3 { (title) } }
        p .place {
            (view.table_place()) " · "
            @if tally.findings > 0 { b .broken { (tally.verdict()) } " · " }
            @if view.audit.sums.is_empty() {
                "no sums found"
            } @else {
                (counted(tally.holding(), "sum holds", "sums hold"))
            }
            @if !tied.is_empty() { " · " (counted(tied.len(), "figure ties", "figures tie")) }
            @if !differing.is_empty() { " · " b .broken { (counted(differing.len(), "figure differs", "figures differ")) } }
        }
    };
    let figures = sheet.figures();
    html! {
        article .table id=(file.table_id(view.index)) {
            @if may_fold && sheet.marks.is_empty() && differing.is_empty() {
                details { summary { (caption) } (figures) }
            } @else {
                (caption) (figures)
            }
        }
    }
}

/// The marks by one cell, wherever it is drawn.
pub(super) struct Pencil<'a> {
    pub id: Option<String>,
    pub classes: Vec<&'static str>,
    is_total: bool,
    pub tick: Option<Tick>,
    pub tied: Option<&'a TieMark<'a>>,
    pub finding: Option<usize>,
    /// What it should be, if it is a suspect.
    expected: Option<String>,
    pub tips: Markup,
}

pub(super) struct Sheet<'a> {
    file: &'a File<'a>,
    view: &'a TableView<'a>,
    marks: BTreeMap<Position, Mark<'a>>,
    unchecked: HashSet<Position>,
    is_prior: bool,
    heading_rows: usize,
    margins: Vec<u16>,
}

impl<'a> Sheet<'a> {
    pub fn new(file: &'a File<'a>, view: &'a TableView<'a>, is_prior: bool) -> Self {
        Self {
            file,
            view,
            marks: view.marks(),
            unchecked: view.uncovered.iter().copied().collect(),
            is_prior,
            heading_rows: view.heading_rows(),
            margins: view.margins(),
        }
    }

    fn figures(&self) -> Markup {
        let (head, table) = (self.head_rows(), self.view.table);
        html! {
            div .scroll {
                table .figures.wide[table.width() > MAX_NARROW_COLUMNS] {
                    thead { @for row in 0..head { (self.row(row)) } }
                    tbody { @for row in head..table.height() { (self.row(row)) } }
                }
            }
        }
    }

    /// The heading rows, without the label of a first section below them.
    fn head_rows(&self) -> usize {
        let heads_columns = |row: &[Cell]| row.iter().skip(1).any(|cell| !cell.text.is_empty());
        let last = (0..self.heading_rows).rfind(|&row| heads_columns(self.view.table.row(row)));
        last.map_or(0, |row| row + 1)
    }

    fn row(&self, row: usize) -> Markup {
        let cells = self.view.table.row(row).iter().enumerate();
        html! {
            tr {
                @for (column, cell) in cells.filter(|(_, cell)| cell.span > 0) {
                    (self.cell(Position { row, column }, cell))
                }
            }
        }
    }

    fn cell(&self, at: Position, cell: &Cell) -> Markup {
        let span = (cell.span > 1).then_some(cell.span);
        if self.is_heading(at) {
            return html! { th scope="col" colspan=[span] { (cell.text) } };
        }
        let (pencil, is_figure) = (self.pencil(at), is_figure(cell));
        let looks = [
            (is_figure || (at.column > 0 && cell.text.len() <= 12), "figure"),
            (cell.style.bold, "bold"),
            (cell.style.rule_above, "ruled"),
        ];
        let classes: Vec<_> = chosen(&looks).chain(pencil.classes).collect();
        let indent = cell.style.indent.saturating_sub(self.margins[at.column]);
        let indent = (indent > 0 && !is_figure)
            .then(|| format!("padding-left:{}pt", 4 + indent.min(MAX_INDENT_POINTS)));
        html! {
            td id=[pencil.id] class=[(!classes.is_empty()).then(|| classes.join(" "))] colspan=[span]
                style=[indent] tabindex=[pencil.is_total.then_some(0)] {
                @if let Some(tied) = pencil.tied { (ties::references(self.file, tied)) }
                (cell.text)
                @if pencil.tick.is_some() { (tick(pencil.tick)) }
                @if let Some(number) = pencil.finding { (ties::note(number, pencil.expected.as_deref())) }
                (pencil.tips)
            }
        }
    }

    fn spot(&self, cell: Position) -> Spot {
        let table = self.view.index;
        if self.is_prior { Spot::Prior { table, cell } } else { Spot::Cell { table, cell } }
    }

    pub fn is_heading(&self, at: Position) -> bool {
        let has_text = !self.view.cell(at).text.is_empty();
        let is_in_tie = || self.file.in_ties.contains(&self.spot(at));
        at.row < self.heading_rows && at.column > 0 && has_text && !is_in_tie()
    }

    pub fn pencil(&self, at: Position) -> Pencil<'a> {
        let (mark, tied) = (self.marks.get(&at), self.file.marks.get(&self.spot(at)));
        let sums = mark.map_or(&[][..], |mark| &mark.sums);
        let expected = mark.and_then(|mark| mark.suspect).map(|it| self.view.amount(it.expected));
        let expected = expected.or_else(|| tied?.expected.clone());
        let tick = mark.and_then(Mark::tick);
        let classes = [
            (self.unchecked.contains(&at), "loose"),
            (!sums.is_empty(), "total"),
            (tick == Some(Tick::Broken), "broken"),
            (tied.is_some(), "tied"),
            (tied.is_some_and(TieMark::is_broken), "differs"),
            (expected.is_some(), "suspect"),
        ];
        let has_id = is_figure(self.view.cell(at)) || mark.is_some();
        Pencil {
            id: has_id.then(|| self.file.spot_id(self.spot(at))).flatten(),
            classes: chosen(&classes).collect(),
            is_total: !sums.is_empty(),
            tick,
            tied,
            finding: mark.and_then(|mark| mark.finding).or_else(|| tied?.finding),
            expected,
            tips: html! {
                @if !sums.is_empty() || tied.is_some() {
                    template {
                        @for sum in sums { (self.tip(sum)) }
                        @if let Some(tied) = tied { (ties::tips(self.file, tied)) }
                    }
                }
            },
        }
    }

    fn tip(&self, sum: &Sum) -> Markup {
        let status = Tick::of(sum.status);
        html! {
            div data-parts=(parts(sum)) {
                p .(status.name()) { (status.symbol()) " " (status.meaning()) }
                (findings::working(self.view, sum, None))
            }
        }
    }
}

/// What the script lights up the parts by: a sign, a row and a column for each.
pub(super) fn parts(sum: &Sum) -> String {
    let parts = sum.parts.iter().map(|part| {
        let sign = if part.sign < 0 { '-' } else { '+' };
        format!("{sign}{}-{}", part.cell.row + 1, part.cell.column + 1)
    });
    parts.collect::<Vec<_>>().join(" ")
}

fn is_figure(cell: &Cell) -> bool {
    matches!(cell.content, Content::Figure(_) | Content::Nil)
}

fn chosen(classes: &[(bool, &'static str)]) -> impl Iterator<Item = &'static str> {
    classes.iter().filter(|class| class.0).map(|class| class.1)
}
