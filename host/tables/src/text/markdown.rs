//! Reads the pipe tables of Markdown.

use super::lines;
use crate::grid::{Collector, Origin, RawCell, Titles};
use crate::{ReadError, html};

/// Whether the line is the `|---|--:|` under a table's headings.
fn is_delimiter_row(line: &str) -> bool {
    line.bytes().all(|b| b"|-:+> \t".contains(&b))
        && line.contains('|')
        && (line.contains("--")
            || line.contains("-:")
            || line.contains(":-")
            || line.contains("|-"))
}

pub(crate) fn has_table(text: &str) -> bool {
    lines(text)
        .zip(lines(text).skip(1))
        .any(|(first, second)| is_delimiter_row(second) && first.contains('|'))
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let (mut titles, mut paragraph) = (Titles::default(), String::new());
    let mut lines =
        lines(text).map(|line| line.trim_start_matches([' ', '>']).trim_end()).peekable();
    while let Some(line) = lines.next() {
        if !line.contains('|') || lines.next_if(|next| is_delimiter_row(next)).is_none() {
            let (text, bold) = plain(line.trim_matches('#'));
            titles.push(&text, bold || line.starts_with('#'));
            paragraph.extend([&text, " "]);
            if text.is_empty() || line.starts_with('#') {
                collector.paragraph(&std::mem::take(&mut paragraph));
            }
            continue;
        }
        collector.paragraph(&std::mem::take(&mut paragraph));
        let mut grid = collector.grid();
        let body = std::iter::from_fn(|| lines.next_if(|line| line.contains('|')));
        for (row, line) in (0..).zip(std::iter::once(line).chain(body)) {
            let line = line.strip_prefix('|').unwrap_or(line).replace("\\|", "&#124;");
            for (column, source) in (0..).zip(line.split('|')) {
                let (text, bold) = plain(source);
                let mut cell = RawCell::new(row, column, text);
                (cell.style.bold, cell.style.heading) = (bold, row == 0);
                grid.push(cell)?;
            }
        }
        collector.table(grid, Origin { title: titles.take(), page: None })?;
    }
    collector.paragraph(&paragraph);
    Ok(())
}

/// The text without its inline markup, and whether it is bold.
fn plain(source: &str) -> (String, bool) {
    let mut text = source.trim().to_owned();
    let mut bold = text.contains("<b>") || text.contains("<strong>");
    for mark in ["**", "__", "*", "_", "`"] {
        if let Some((before, rest)) = text.split_once(mark)
            && let Some((inner, after)) = rest.rsplit_once(mark)
            && !inner.is_empty()
            && !before.ends_with(|c: char| c.is_alphanumeric() || c == '\\')
        {
            bold |= mark.len() == 2;
            text = format!("{before}{}{after}", inner.replace(mark, ""));
        }
    }
    if let Some((label, target)) = text.strip_prefix('[').and_then(|rest| rest.split_once("](")) {
        text = format!("{label}{}", target.split_once(')').map_or("", |(_, after)| after));
    }
    let text = text.replace("[^", "[").replace('\\', "");
    (if text.contains(['<', '&']) { html::text_of(&text) } else { text }, bold)
}
