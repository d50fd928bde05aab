//! The comparison for a terminal: table by table what differs, then the old values that still stand.

use std::io::{self, Write};

use hopsum_audit::{Change, Spot};
use hopsum_tables::NoticeKind;

use super::{DraftReport, Kind, difference, notices};
use crate::TextOptions;
use crate::document::DocumentView;
use crate::summary::counted;
use crate::text::{BOLD, DIM, GREEN, Page, RED, YELLOW, aside};
use crate::ties::{Printing, Site};

type Documents<'a> = [DocumentView<'a>; 2];

impl DraftReport {
    /// Writes the changes, the places that they missed, and one line of counts.
    pub fn write_text(&self, out: impl Write, options: TextOptions) -> io::Result<()> {
        let (mut page, documents) = (Page { out, options }, self.documents());
        let block = |change: &Change| {
            let table = change.new.or(change.old).and_then(|figure| match figure.spot {
                Spot::Cell { table, .. } => Some(table),
                _ => None,
            });
            (change.new.is_some(), table)
        };
        for changes in self.comparison.changes.chunk_by(|a, b| block(a) == block(b)) {
            page.changes(changes, &documents)?;
        }
        self.changes(Kind::Changed).try_for_each(|change| page.stale(change, &documents))?;
        for document in &documents {
            for notice in notices(document) {
                let lead = if notice.kind == NoticeKind::Ambiguous {
                    "ambiguous: "
                } else {
                    "not compared: "
                };
                page.line(&[(YELLOW, lead), ("", &format!("{}: {notice}", document.input.path))])?;
            }
        }
        let same = counted(self.comparison.unchanged, "figure is", "figures are");
        let [changed, added, removed] = Kind::ALL.map(|kind| self.changes(kind).count());
        let counts = format!(
            "{} changed, {added} added, {removed} removed.",
            counted(changed, "figure", "figures")
        );
        let verdict = match self.comparison.changes[..] {
            [] => (GREEN, "No figure differs."),
            _ => (RED, &*counts),
        };
        let stale = match self.stale_count() {
            0 => String::new(),
            count => {
                format!(" An old value still stands in {}.", counted(count, "place", "places"))
            }
        };
        page.line(&[verdict, ("", &format!("{stale} {same} the same."))])?;
        page.out.flush()
    }
}

fn figures<'a>(change: &Change, [old, new]: &'a Documents<'a>) -> [Option<Printing<'a>>; 2] {
    [change.old.map(|it| old.draft_figure(it)), change.new.map(|it| new.draft_figure(it))]
}

impl<W: Write> Page<W> {
    /// The changes in one table, or in the text, of one draft.
    fn changes(&mut self, changes: &[Change], documents: &Documents<'_>) -> io::Result<()> {
        let mut rows = Vec::new();
        for change in changes {
            let [old, new] = figures(change, documents);
            let Some(figure) = new.or(old) else { continue };
            let moved = difference(change, documents).map(|amount| figure.like(amount));
            let amounts = [old.map(Printing::printed), new.map(Printing::printed), moved];
            rows.push((Kind::of(change), amounts.map(Option::unwrap_or_default), figure));
        }
        let Some(&(kind, _, first)) = rows.first() else { return Ok(()) };
        let path = &documents[usize::from(kind != Kind::Removed)].input.path;
        let place = match first.site {
            Site::Cell(view, _) => view.table_place(),
            _ => "Text".to_owned(),
        };
        self.line(&[(BOLD, &format!("{path}: {place}")), (DIM, &aside(first.title()))])?;
        let headings = ["Old", "New", "Difference"];
        let widths = |at: usize| rows.iter().map(move |row| row.1[at].chars().count());
        let [a, b, c] = [0, 1, 2].map(|at| widths(at).fold(headings[at].len(), usize::max));
        let columns = |[old, new, moved]: [&str; 3]| format!("  {old:>a$}  {new:>b$}  {moved:>c$}");
        self.line(&[(DIM, &format!("{:9}{}", "", columns(headings)))])?;
        for (kind, amounts, figure) in &rows {
            let place = match figure.site {
                Site::Cell(view, at) => view.table.locate(at.row, at.column),
                _ => figure.place(),
            };
            self.line(&[
                ([YELLOW, GREEN, RED][*kind as usize], &format!("  {:7}", kind.name())),
                (
                    "",
                    &format!(
                        "{}  {}",
                        columns(amounts.each_ref().map(String::as_str)),
                        figure.name()
                    ),
                ),
                (DIM, &format!(" ({place})")),
            ])?;
        }
        self.line(&[])
    }

    fn stale(&mut self, change: &Change, documents: &Documents<'_>) -> io::Result<()> {
        let ([Some(old), Some(new)], [_, ..]) = (figures(change, documents), &change.stale[..])
        else {
            return Ok(());
        };
        let (was, is) = (old.printed(), new.printed());
        let headline = format!("{} went from {was} to {is}", new.name());
        self.line(&[
            (RED, "old value stands: "),
            (BOLD, &headline),
            (DIM, &format!(" ({})", new.place())),
        ])?;
        for figure in change.stale.iter().map(|&it| documents[1].draft_figure(it)) {
            let text = format!("  still {}: {}", figure.printed(), figure.name());
            let title = figure.title().map(|title| format!(": {title}")).unwrap_or_default();
            self.line(&[("", &text), (DIM, &format!(" ({}{title})", figure.place()))])?;
        }
        self.line(&[])
    }
}
