//! Where a table's figures and labels stand, as far as its lines have been read.

use super::lines::Line;
use super::phrases::{Kind, Phrase};
use super::rules::Rules;

/// The stretches that figures cover, from left to right.
#[derive(Default)]
pub(super) struct Columns {
    pub(super) spans: Vec<(f32, f32)>,
    /// The left edge of the leftmost label.
    margin: Option<f32>,
    /// Some rows have a text after their figures. Such texts head nothing.
    has_remarks: bool,
}

impl Columns {
    pub(super) fn of(line: &Line) -> Self {
        let mut columns = Self::default();
        columns.add(line);
        columns
    }

    /// The same table after its figures have changed.
    pub(super) fn refitted(mut self, lines: &[Line]) -> Self {
        self.spans.clear();
        lines.iter().filter(|line| line.has_figures()).for_each(|line| self.add(line));
        self
    }

    pub(super) fn add(&mut self, line: &Line) {
        self.add_label(&line.phrases[0]);
        // A number before the label is that of a note or an account.
        let numbered =
            line.phrases.get(1).is_some_and(Phrase::has_letters) && line.figures().nth(1).is_some();
        for figure in line.phrases.iter().skip(numbered.into()).filter(|phrase| phrase.is_figure())
        {
            let start = self.spans.partition_point(|span| span.1 < figure.left);
            let end = self.spans.partition_point(|span| span.0 <= figure.right).max(start);
            let joined = self.spans[start..end]
                .iter()
                .fold((figure.left, figure.right), |a, b| (a.0.min(b.0), a.1.max(b.1)));
            self.spans.splice(start..end, [joined]);
        }
        self.has_remarks |= self.without_remark(line).len() < line.phrases.len();
    }

    pub(super) fn add_label(&mut self, label: &Phrase) {
        if !label.is_figure() && label.kind != Kind::Mark {
            self.margin = Some(self.margin.map_or(label.left, |margin| margin.min(label.left)));
        }
    }

    pub(super) fn start(&self) -> f32 {
        self.spans.first().map_or(f32::MAX, |span| span.0)
    }

    pub(super) fn end(&self) -> f32 {
        self.spans.last().map_or(f32::MIN, |span| span.1)
    }

    /// Whether a vertical rule among the columns passes both lines.
    pub(super) fn are_ruled_through(&self, above: &Line, below: &Line, rules: &Rules) -> bool {
        let first = self.margin.map_or(self.start(), |margin| margin.min(self.start()));
        let among = (first + above.size, self.end() - above.size);
        rules.walls(among, (above.middle(), below.middle())).next().is_some()
    }

    /// Whether one ruled table holds both lines, though a row between may span all its columns.
    pub(super) fn share_frame(&self, above: &Line, below: &Line, rules: &Rules) -> bool {
        self.are_ruled_through(above, below, rules)
            || ((above.is_ruled() || below.is_ruled())
                && rules.encloses(self.end() - above.size, (above.middle(), below.middle())))
    }

    /// The phrases of a line without a text after the last column, such as the label in a second
    /// language.
    pub(super) fn without_remark<'l>(&self, line: &'l Line) -> &'l [Phrase] {
        match &line.phrases[..] {
            [cells @ .., last]
                if !cells.is_empty() && last.has_letters() && last.left > self.end() =>
            {
                cells
            }
            all => all,
        }
    }

    pub(super) fn holds(&self, figure: &Phrase) -> bool {
        let next = self.spans.partition_point(|span| span.1 <= figure.left);
        self.spans.get(next).is_some_and(|span| span.0 < figure.right)
    }

    pub(super) fn is_label(&self, phrase: &Phrase) -> bool {
        let left = phrase
            .walls
            .filter(|walls| walls.1 < self.start())
            .map_or(phrase.left, |walls| walls.0);
        !phrase.is_figure() && self.is_among_labels(left, phrase.size)
    }

    /// Whether a place is nearer to the labels than to the figures.
    pub(super) fn is_among_labels(&self, x: f32, size: f32) -> bool {
        self.margin
            .is_some_and(|margin| x < margin + (0.4 * (self.start() - margin)).min(8.0 * size))
    }

    /// Whether a line is centred over the whole table, as a title is.
    pub(super) fn is_centred(&self, line: &Line) -> bool {
        let (text, end) = (&line.phrases[0], self.spans.last().map_or(0.0, |span| span.1));
        self.margin
            .is_some_and(|margin| (text.left + text.right - margin - end).abs() < 3.0 * text.size)
    }

    /// Whether a text runs from the labels on over the figures.
    pub(super) fn is_crossed_by(&self, line: &Line) -> bool {
        let margin = self.margin.unwrap_or(self.start() - 12.0 * line.size);
        line.phrases.iter().any(|text| {
            text.words >= 6
                && text.left < margin + 5.0 * text.size
                && text.right > self.start() + text.size
        })
    }

    /// The texts that stand over the figures.
    pub(super) fn headings<'l>(&self, line: &'l Line) -> impl Iterator<Item = &'l Phrase> {
        line.phrases.iter().filter(|phrase| {
            let (left, right) = phrase.walls.unwrap_or((phrase.left, phrase.right + phrase.size));
            !matches!(phrase.kind, Kind::Mark | Kind::RunningHead)
                && !self.is_label(phrase)
                && right > self.start()
                && (left < self.end() || !self.has_remarks)
        })
    }
}
