//! What was checked and what was not, in numbers and in words.

use hopsum_audit::{Direction, Position, Status, TableAudit};
use hopsum_tables::NoticeKind;
use serde::Serialize;

use crate::marks::Tick;
use crate::report::{Input, VERSION};
use crate::view::TableView;
use crate::{Report, printable};

/// Counts over any number of tables.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Tally {
    pub tables: usize,
    pub findings: usize,
    pub exact: usize,
    pub rounding: usize,
    pub broken: usize,
    pub figures: usize,
    pub unchecked: usize,
    pub unexplained: usize,
    pub cut_short: usize,
}

impl Tally {
    pub fn add(&mut self, audit: &TableAudit) {
        self.tables += 1;
        self.findings += audit.findings.len();
        for sum in &audit.sums {
            *match sum.status {
                Status::Exact => &mut self.exact,
                Status::Rounding => &mut self.rounding,
                Status::Broken => &mut self.broken,
            } += 1;
        }
        self.figures += audit.coverage.figures;
        self.unchecked += audit.coverage.unchecked.len();
        self.unexplained += audit.coverage.unexplained.len();
        self.cut_short += audit.coverage.cut_short.len();
    }

    pub fn holding(&self) -> usize {
        self.exact + self.rounding
    }

    /// The result in a few words. It says "No findings" only if something was verified.
    pub fn verdict(&self) -> String {
        match (self.findings, self.holding(), self.tables) {
            (0, _, 0) => "Nothing was checked".to_owned(),
            (0, 0, _) => "Nothing was verified".to_owned(),
            (0, _, _) => "No findings".to_owned(),
            (findings, _, _) => counted(findings, "finding", "findings"),
        }
    }

    /// The sentences that follow the verdict.
    pub fn coverage(&self) -> String {
        let tables = counted(self.tables, "table", "tables");
        let holding = counted(self.holding(), "sum holds", "sums hold");
        let mut text = match (self.holding() + self.broken, self.rounding) {
            _ if self.tables == 0 => return "No table of figures was found.".to_owned(),
            (0, _) => format!("No sums were found in {tables}."),
            (_, 0) => format!("{holding} in {tables}."),
            (_, rounding) => format!("{holding} in {tables}, {rounding} of them within rounding."),
        };
        let gaps = [
            (self.unchecked, format!("of {} figures (in no sum)", self.figures)),
            (self.unexplained, plural(self.unexplained, "likely total", "likely totals").into()),
            (self.cut_short, format!("{} cut short", plural(self.cut_short, "search", "searches"))),
        ];
        let gaps: Vec<_> =
            gaps.iter().filter(|gap| gap.0 > 0).map(|(n, what)| format!("{n} {what}")).collect();
        if !gaps.is_empty() {
            text += &format!(" Not checked: {}.", gaps.join(", "));
        }
        text
    }
}

impl Report {
    /// The name of the one input, or the number of inputs.
    pub(crate) fn subject(&self) -> String {
        match &self.inputs[..] {
            [input] => printable(input.path.rsplit(['/', '\\']).next().unwrap_or_default()).into(),
            inputs => counted(inputs.len(), "file", "files"),
        }
    }

    fn files_missed(&self) -> usize {
        self.failures().count() + self.without_tables().count()
    }

    /// A pass only if something was verified, and no file was missed.
    pub(crate) fn tone(&self) -> Tick {
        match self.tally() {
            Tally { findings: 1.., .. } => Tick::Broken,
            tally if tally.holding() == 0 || self.files_missed() > 0 => Tick::Unexplained,
            _ => Tick::Exact,
        }
    }

    pub(crate) fn verdict(&self) -> String {
        let verdict = self.tally().verdict();
        match (self.inputs.len(), self.files_missed()) {
            (1, _) => verdict,
            (all, missed) if missed == 0 || missed == all => format!("{verdict} in {all} files"),
            (all, missed) => {
                let checked = counted(all - missed, "file", "files");
                format!("{verdict} in {checked}; {missed} not checked")
            }
        }
    }

    pub(crate) fn coverage(&self) -> String {
        if self.failures().count() == self.inputs.len() {
            return "No file could be read.".to_owned();
        }
        self.tally().coverage()
    }

    /// What it takes to repeat the run, as terms and their values.
    pub(crate) fn record(&self) -> Vec<(&'static str, String)> {
        let mut record = vec![("Program", format!("hopsum {VERSION}"))];
        record.push(("Options", printable(&self.options_line()).into()));
        record.extend(self.warnings().iter().map(|text| ("Warning", printable(text).into())));
        for input in &self.inputs {
            record.push(("File", printable(&input.path).into()));
            record.extend(input.result.iter().map(|checked| ("SHA-256", checked.sha256.clone())));
        }
        record
    }
}

pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", plural(count, one, many))
}

fn plural<'a>(count: usize, one: &'a str, many: &'a str) -> &'a str {
    if count == 1 { one } else { many }
}

/// Something that a reviewer has to check by other means.
pub(crate) struct Gap {
    pub kind: GapKind,
    pub place: Option<String>,
    pub message: String,
    /// The index of its table, and its cell there.
    pub target: Option<(usize, Option<Position>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum GapKind {
    /// All of a file.
    File,
    NotRead,
    Ambiguous,
    CutShort,
    Unexplained,
}

impl Gap {
    pub fn sentence(&self) -> String {
        match &self.place {
            Some(place) => format!("{place}: {}", self.message),
            None => self.message.clone(),
        }
    }
}

impl Input {
    /// The gaps in this input, gravest first. `tables` are its own.
    pub fn gaps(&self, tables: &[TableView<'_>]) -> Vec<Gap> {
        let whole =
            |message: String| Gap { kind: GapKind::File, place: None, message, target: None };
        let checked = match &self.result {
            Ok(checked) => checked,
            Err(cause) => return vec![whole(cause.clone())],
        };
        let mut gaps = Vec::new();
        gaps.extend(tables.is_empty().then(|| whole("no table of figures was found".to_owned())));
        gaps.extend(checked.document.notices.iter().map(|notice| Gap {
            kind: match notice.kind {
                NoticeKind::Ambiguous => GapKind::Ambiguous,
                _ => GapKind::NotRead,
            },
            place: notice.place.clone(),
            message: notice.message.clone(),
            target: None,
        }));
        for view in tables {
            gaps.extend(view.audit.coverage.cut_short.iter().map(|cut| Gap {
                kind: GapKind::CutShort,
                place: Some(cut.total.map_or_else(|| view.table_place(), |at| view.place(at))),
                message: format!("the search was cut short: {}", cut.cause),
                target: Some((view.index, cut.total)),
            }));
        }
        for view in tables {
            gaps.extend(view.likely_totals().map(|totals| Gap {
                kind: GapKind::Unexplained,
                place: Some(view.place(totals[0])),
                message: format!(
                    "{}: no parts were found for {}",
                    view.line_name(totals),
                    view.figures(totals)
                ),
                target: Some((view.index, Some(totals[0]))),
            }));
        }
        gaps
    }
}

impl TableView<'_> {
    /// The likely totals without parts, row by row.
    pub fn likely_totals(&self) -> impl Iterator<Item = &[Position]> {
        self.audit.coverage.unexplained.chunk_by(|a, b| a.row == b.row)
    }

    /// What some cells of one row are called together.
    pub fn line_name(&self, cells: &[Position]) -> String {
        match *cells {
            [only] => self.name(only),
            _ => self.name_within(cells[0], Direction::Down),
        }
    }

    pub fn figures(&self, cells: &[Position]) -> String {
        cells.iter().map(|&at| self.cell(at).text.as_str()).collect::<Vec<_>>().join("; ")
    }
}
