//! The comparison for programs. Fields are only ever added.

use std::io::{self, Write};

use hopsum_audit::Change;
use serde::Serialize;

use super::{DraftReport, Kind, difference};
use crate::document::DocumentView;
use crate::json::{Each, FigureJson, NoticeJson, figure, notices, write_line};
use crate::report::VERSION;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct ComparisonJson<'a, C> {
    version: u32,
    hopsum: &'a str,
    old: DraftJson<'a>,
    new: DraftJson<'a>,
    summary: SummaryJson,
    changes: C,
}

#[derive(Serialize)]
struct DraftJson<'a> {
    path: &'a str,
    format: Option<&'static str>,
    sha256: Option<&'a str>,
    notices: Vec<NoticeJson<'a>>,
}

#[derive(Serialize)]
struct SummaryJson {
    changed: usize,
    added: usize,
    removed: usize,
    unchanged: usize,
    stale: usize,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    kind: &'static str,
    old: Option<FigureJson<'a>>,
    new: Option<FigureJson<'a>>,
    difference: Option<String>,
    stale: Vec<FigureJson<'a>>,
}

impl DraftReport {
    /// Writes one JSON object, on one line.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let documents = self.documents();
        let [old, new] = documents.each_ref().map(draft);
        let [changed, added, removed] = Kind::ALL.map(|kind| self.changes(kind).count());
        let (unchanged, stale) = (self.comparison.unchanged, self.stale_count());
        let comparison = ComparisonJson {
            version: FORMAT_VERSION,
            hopsum: VERSION,
            old,
            new,
            summary: SummaryJson { changed, added, removed, unchanged, stale },
            changes: Each(self.comparison.changes.iter().map(|it| change(it, &documents))),
        };
        write_line(&comparison, out)
    }
}

fn draft<'a>(document: &DocumentView<'a>) -> DraftJson<'a> {
    let checked = document.input.result.as_ref().ok();
    DraftJson {
        path: &document.input.path,
        format: checked.map(|it| it.document.format.name()),
        sha256: checked.map(|it| &*it.sha256),
        notices: notices(checked.map(|it| &it.document)),
    }
}

fn change<'a>(change: &Change, documents: &'a [DocumentView<'a>; 2]) -> ChangeJson<'a> {
    let [old, new] = documents;
    ChangeJson {
        kind: Kind::of(change).name(),
        old: change.old.map(|it| figure(old.draft_figure(it), None)),
        new: change.new.map(|it| figure(new.draft_figure(it), None)),
        difference: difference(change, documents).map(|amount| amount.to_string()),
        stale: change.stale.iter().map(|&it| figure(new.draft_figure(it), None)).collect(),
    }
}
