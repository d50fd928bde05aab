//! Tells the numbers on a chart from a table.

use super::columns::Columns;
use super::lines::Line;
use super::phrases::Kind;
use crate::NumberFormat;

pub(super) fn is_chart(lines: &[Line], columns: &Columns) -> bool {
    let rows: Vec<&Line> = lines.iter().filter(|line| line.has_figures()).collect();
    is_scale(&rows) || is_scattered(&rows, columns)
}

/// Round numbers in equal steps, with no labels.
fn is_scale(rows: &[&Line]) -> bool {
    let value =
        |row: &&Line| NumberFormat::Point.parse(&row.figures().next()?.text).ok()?.units_at(6);
    let values: Vec<i128> = rows.iter().filter_map(value).collect();
    let falls_evenly =
        |three: &&[i128]| three[0] > three[1] && three[0] - three[1] == three[1] - three[2];
    let unlabelled = rows.iter().filter(|row| row.phrases[0].is_figure()).count();
    values.len() >= 4
        && 2 * unlabelled >= values.len()
        && 3 * values.windows(3).filter(falls_evenly).count() >= 2 * (values.len() - 2)
}

/// Numbers with no labels before them, each at the height of its own bar or point.
fn is_scattered(rows: &[&Line], columns: &Columns) -> bool {
    let is_labelled = |row: &Line| {
        let mut before = row.phrases.iter().rev().skip_while(|phrase| !phrase.is_figure());
        before.any(|text| {
            matches!(text.kind, Kind::Text | Kind::Year) || text.text.contains(char::is_alphabetic)
        })
    };
    let is_ragged = |row: &Line| {
        let askew =
            row.figures().any(|figure| (figure.baseline - row.baseline).abs() > 0.14 * row.size);
        askew || 2 * row.figures().count() <= columns.spans.len()
    };
    let count = |test: &dyn Fn(&Line) -> bool| rows.iter().filter(|row| test(row)).count();
    // A ledger of debits and credits is ragged too, but keeps an even pitch.
    let drops: Vec<f32> = rows.windows(2).map(|two| two[1].drop_from(two[0])).collect();
    let even = drops.windows(2).filter(|two| (two[0] - two[1]).abs() < 0.1).count();
    rows.len() >= 3
        && 3 * count(&is_labelled) <= rows.len()
        && 2 * count(&is_ragged) >= rows.len()
        && 3 * even < drops.len()
        && !rows.iter().flat_map(|row| row.figures()).any(|figure| figure.walls.is_some())
}
