//! Ways to line a table's figures up, so that one search serves every direction.

use std::ops::Range;

use super::{Cues, Figure, Grid};
use crate::Direction;

/// The search weighs a structure in at most this many tracks. All are checked once it is accepted.
const SAMPLED_TRACKS: usize = 48;
/// Beside amounts it weighs only this many tracks of rates, which seldom add up.
const SAMPLED_RATES: usize = 6;

/// Lines that may add up, and tracks in which they do so side by side.
/// Looking down a table, the lines are its rows and the tracks are its columns.
#[derive(Clone)]
pub(crate) struct View<'a> {
    pub grid: &'a Grid,
    pub direction: Direction,
    pub lines: Vec<Cues>,
    pub tracks: Vec<Cues>,
    /// The tracks that the search weighs.
    pub sample: Vec<usize>,
    /// Whether the lines run backwards, so that totals come before their parts in the table.
    pub mirrored: bool,
    /// Bits that every structure pays for being sought in this view.
    pub handicap: f64,
    cells: Vec<Option<u32>>,
}

type Line = (Cues, Vec<Option<u32>>);

impl<'a> View<'a> {
    pub fn down(grid: &'a Grid) -> Self {
        let row = |row| (0..grid.columns.len()).map(|column| grid.index(row, column)).collect();
        let lines = grid.rows.iter().enumerate().map(|(at, &cues)| (cues, row(at)));
        Self::new(grid, Direction::Down, lines.collect(), &grid.columns, 0.0)
    }

    pub fn across(grid: &'a Grid) -> Self {
        let column = |column| (0..grid.rows.len()).map(|row| grid.index(row, column)).collect();
        let lines = grid.columns.iter().enumerate().map(|(at, &cues)| (cues, column(at)));
        Self::new(grid, Direction::Across, lines.collect(), &grid.rows, 1.0)
    }

    /// Neighbouring columns that take turns, as inner and outer columns do, each folded into one
    /// track. `None` if the table has no such columns.
    pub fn staircase(grid: &'a Grid, despite_headings: bool) -> Option<Self> {
        let mut groups: Vec<Range<usize>> = Vec::new();
        let has = |row: usize, column: usize| grid.index(row, column).is_some();
        let count =
            |test: &dyn Fn(usize) -> bool| (0..grid.rows.len()).filter(|&r| test(r)).count();

        for column in (0..grid.columns.len()).filter(|&c| count(&|row| has(row, c)) > 0) {
            let takes_turns = |group: &Range<usize>| {
                let in_group = |row| group.clone().any(|c| has(row, c));
                let both = count(&|row| in_group(row) && has(row, column));
                let fewer = count(&in_group).min(count(&|row| has(row, column)));
                let either = count(&|row| in_group(row) || has(row, column));
                group.len() < 4 && both < fewer && 2 * both < either
            };
            match groups.last_mut().filter(|group| takes_turns(group)) {
                Some(group) => group.end = column + 1,
                None => groups.push(column..column + 1),
            }
        }

        let differ = |group: &Range<usize>| {
            let mut keys =
                grid.columns[group.clone()].iter().map(|c| c.full_key).filter(|&key| key != 0);
            keys.next().is_some_and(|first| keys.any(|key| key != first))
        };
        groups.retain(|group| group.len() > 1 && (despite_headings || !differ(group)));
        let handicap = if groups.iter().any(differ) { 6.0 } else { 1.0 };
        (!groups.is_empty()).then(|| Self::folded(grid, &groups, handicap))
    }

    /// Every figure in one track, in reading order.
    pub fn reading_order(grid: &'a Grid) -> Self {
        Self::folded(grid, std::slice::from_ref(&(0..grid.columns.len())), 5.0)
    }

    fn folded(grid: &'a Grid, groups: &[Range<usize>], handicap: f64) -> Self {
        let mut lines = Vec::new();
        for (row, &cues) in grid.rows.iter().enumerate() {
            let figures = |group: &Range<usize>| -> Vec<u32> {
                group.clone().filter_map(|column| grid.index(row, column)).collect()
            };
            let tracks: Vec<Vec<u32>> = groups.iter().map(figures).collect();
            for nth in 0..tracks.iter().map(Vec::len).max().unwrap_or(0) {
                let cues = Cues { opens_block: cues.opens_block && nth == 0, ..cues };
                lines.push((cues, tracks.iter().map(|track| track.get(nth).copied()).collect()));
            }
        }
        Self::new(grid, Direction::Scattered, lines, &vec![Cues::default(); groups.len()], handicap)
    }

    fn new(
        grid: &'a Grid,
        direction: Direction,
        mut lines: Vec<Line>,
        tracks: &[Cues],
        handicap: f64,
    ) -> Self {
        lines.retain(|(_, cells)| cells.iter().any(Option::is_some));
        let filled = |&track: &usize| lines.iter().filter(|(_, c)| c[track].is_some()).count() > 1;
        let kept: Vec<usize> = (0..tracks.len()).filter(filled).collect();
        let cells: Vec<_> =
            lines.iter().flat_map(|(_, c)| kept.iter().map(|&track| c[track])).collect();
        let mut lines: Vec<Cues> = lines.iter().map(|&(cues, _)| cues).collect();
        if let [first, .., last] = &mut lines[..] {
            (first.opens_block, last.closes_block) = (true, true);
        }
        let is_rate = |&nth: &usize| {
            let mut figures = (0..lines.len()).filter_map(|line| cells[line * kept.len() + nth]);
            tracks[kept[nth]].rate || figures.all(|at| grid.figures[at as usize].percent)
        };
        let (rates, amounts): (Vec<usize>, Vec<usize>) = (0..kept.len()).partition(is_rate);
        let rates = spread(&rates, if amounts.len() > 1 { SAMPLED_RATES } else { SAMPLED_TRACKS });
        let mut sample: Vec<usize> = spread(&amounts, SAMPLED_TRACKS).chain(rates).collect();
        sample.sort_unstable();
        let tracks = kept.iter().map(|&track| tracks[track]).collect();
        Self { grid, direction, lines, tracks, sample, mirrored: false, handicap, cells }
    }

    /// The same view with its lines in reverse order.
    pub fn mirror(&self) -> Self {
        let flip =
            |c: &Cues| Cues { opens_block: c.closes_block, closes_block: c.opens_block, ..*c };
        Self {
            lines: self.lines.iter().rev().map(flip).collect(),
            cells: self.cells.chunks(self.tracks.len().max(1)).rev().flatten().copied().collect(),
            mirrored: !self.mirrored,
            tracks: self.tracks.clone(),
            sample: self.sample.clone(),
            ..*self
        }
    }

    /// The same view with just these lines.
    pub fn only(&self, lines: &[usize]) -> Self {
        let width = self.tracks.len();
        let mut cues: Vec<Cues> = lines.iter().map(|&line| self.lines[line]).collect();
        if let [first, .., last] = &mut cues[..] {
            (first.opens_block, last.closes_block) = (true, true);
        }
        Self {
            lines: cues,
            cells: lines.iter().flat_map(|&l| &self.cells[l * width..][..width]).copied().collect(),
            tracks: self.tracks.clone(),
            sample: self.sample.clone(),
            ..*self
        }
    }

    pub fn get(&self, line: usize, track: usize) -> Option<&'a Figure> {
        let index = self.cells[line * self.tracks.len() + track]?;
        Some(&self.grid.figures[index as usize])
    }

    /// Whether two figures lie in the same line.
    pub fn same_line(&self, a: &Figure, b: &Figure) -> bool {
        match self.direction {
            Direction::Across => a.cell.column == b.cell.column,
            _ => a.cell.row == b.cell.row,
        }
    }

    /// An estimate of a figure, and 0 for a blank.
    pub fn approx(&self, line: usize, track: usize) -> f64 {
        self.get(line, track).map_or(0.0, |figure| figure.approx)
    }

    /// A line's figures in the sampled tracks.
    pub fn figures(&self, line: usize) -> impl Iterator<Item = &'a Figure> {
        self.sample.iter().filter_map(move |&track| self.get(line, track))
    }

    /// Whether a line has only zeros, dashes and blanks.
    pub fn is_nil(&self, line: usize) -> bool {
        (0..self.tracks.len()).all(|track| self.approx(line, track) == 0.0)
    }
}

/// At most this many of the tracks, evenly spaced.
fn spread(tracks: &[usize], most: usize) -> impl Iterator<Item = usize> {
    let count = tracks.len().min(most);
    (0..count).map(move |nth| tracks[nth * tracks.len() / count])
}
