//! Sorts words and phrases into lines.

use super::phrases::{self, Kind, Parting, Phrase};
use super::raised;
use super::rules::Rules;
use super::words::Word;

/// The phrases on one baseline, from left to right. There is at least one.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) phrases: Vec<Phrase>,
    pub(super) baseline: f32,
    pub(super) size: f32,
}

impl Line {
    pub(super) fn new(mut phrases: Vec<Phrase>) -> Option<Self> {
        phrases.sort_by(|a, b| a.left.total_cmp(&b.left));
        let main = phrases.iter().max_by_key(|phrase| (phrase.is_figure(), phrase.text.len()))?;
        let (baseline, size) = (main.baseline, main.size);
        Some(Self { phrases, baseline, size })
    }

    pub(super) fn figures(&self) -> impl DoubleEndedIterator<Item = &Phrase> + Clone {
        self.phrases.iter().filter(|phrase| phrase.is_figure())
    }

    /// The phrases that reach into a stretch, each with its place in the line.
    pub(super) fn over(&self, left: f32, right: f32) -> impl Iterator<Item = (usize, &Phrase)> {
        let first = self.phrases.partition_point(|phrase| phrase.right <= left);
        (first..).zip(&self.phrases[first..]).take_while(move |(_, phrase)| phrase.left < right)
    }

    pub(super) fn has_figures(&self) -> bool {
        self.phrases.iter().any(Phrase::is_figure)
    }

    /// Whether it is a row of cells that are ruled on all sides.
    pub(super) fn is_ruled(&self) -> bool {
        self.phrases.iter().any(|phrase| phrase.walls.is_some())
    }

    /// The height of the middle of its small letters.
    pub(super) fn middle(&self) -> f32 {
        self.baseline - 0.3 * self.size
    }

    /// Whether it ends a sentence, or one that brings in a table.
    pub(super) fn ends_sentence(&self) -> bool {
        self.phrases.last().is_some_and(|last| last.text.ends_with(['.', ':', '。', '：']))
    }

    pub(super) fn text(&self) -> String {
        self.phrases.iter().map(|phrase| &*phrase.text).collect::<Vec<_>>().join(" ")
    }

    /// The distance from the line above, in units of the type size.
    pub(super) fn drop_from(&self, above: &Self) -> f32 {
        (self.baseline - above.baseline) / self.size.max(above.size)
    }

    /// Whether no phrase of one line stands over a phrase of the other.
    pub(super) fn interleaves(&self, other: &Self) -> bool {
        let is_free = |phrase: &Phrase| {
            let next = other.phrases.partition_point(|theirs| theirs.right <= phrase.left);
            other.phrases.get(next).is_none_or(|theirs| theirs.left >= phrase.right)
        };
        self.phrases.iter().all(is_free)
    }
}

pub(super) fn from_words(mut words: Vec<Word>, rules: &Rules) -> Vec<Line> {
    words.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let mut levels: Vec<Vec<Word>> = Vec::new();
    for word in words {
        match levels.last_mut() {
            Some(level)
                if word.baseline - level[0].baseline < 0.14 * word.size.min(level[0].size) =>
            {
                level.push(word);
            }
            _ => levels.push(vec![word]),
        }
    }
    levels.iter_mut().for_each(|level| level.sort_by(|a, b| a.left.total_cmp(&b.left)));
    raised::attach_small_words(&mut levels);
    levels.into_iter().filter_map(|level| Line::new(phrases::phrases(level, rules))).collect()
}

/// Joins lines that are a little out of level, as cells set at the top and the middle of a row are.
pub(super) fn level(lines: Vec<Line>) -> Vec<Line> {
    let mut levelled: Vec<Line> = Vec::with_capacity(lines.len());
    for line in lines {
        match levelled.pop_if(|above| line.drop_from(above) < 0.8 && line.interleaves(above)) {
            Some(above) => levelled.extend(Line::new([above.phrases, line.phrases].concat())),
            None => levelled.push(line),
        }
    }
    levelled
}

/// Parts figures from the text that nearly touches them, where their columns show them to be cells.
pub(super) fn free_figures(lines: &mut [Line]) {
    for index in 0..lines.len() {
        for at in (0..lines[index].phrases.len()).rev() {
            let mut partings = std::mem::take(&mut lines[index].phrases[at].partings).into_iter();
            if let Some(parting) = partings.find(|parting| is_in_columns(parting, lines, index, at))
            {
                lines[index].phrases.splice(at..=at, parting.parts);
            }
        }
    }
}

fn is_in_columns(parting: &Parting, lines: &[Line], index: usize, at: usize) -> bool {
    const REACH: usize = 4;
    let among_figures = parting.parts[0].is_figure()
        && lines[index].phrases[..at].last().is_some_and(Phrase::is_figure);
    let fits = |lines: &[Line]| {
        parting.parts.iter().filter(|figure| figure.is_figure()).all(|figure| {
            let in_line = |other: &Phrase| {
                other.is_figure() && (other.right - figure.right).abs() < 0.4 * other.size
            };
            // In a tight table, every figure of a column may be close to its text.
            let is_tight = |other: &Phrase| {
                let mut parts = other.partings.iter().flat_map(|parting| &parting.parts);
                among_figures && parts.any(&in_line)
            };
            let mut others = lines.iter().flat_map(|line| &line.phrases);
            others.any(|other| in_line(other) || is_tight(other))
        })
    };
    let above = fits(&lines[index.saturating_sub(REACH)..index]);
    let below = fits(&lines[index + 1..lines.len().min(index + 1 + REACH)]);
    let beside =
        among_figures || lines[index].phrases[at + 1..].iter().any(|next| next.kind != Kind::Text);
    let evidence = [above, below, beside, !parting.typed_space].into_iter().filter(|&holds| holds);
    // A line of justified prose can end with a number just above a table's last column.
    (above || below) && evidence.count() >= if parting.parts[0].words > 12 { 3 } else { 2 }
}
