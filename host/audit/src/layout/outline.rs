//! Which lines stand under which, by their numbering, indent and type.

/// Indents that differ by no more points than this are the same.
const SAME_INDENT: u16 = 2;
/// A line has at most this many levels above it. It bounds the work on a ragged margin.
const MAX_DEPTH: usize = 12;

/// The sort of mark that numbers a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Numbering {
    Capital,
    Roman,
    Small,
    SmallRoman,
    /// With this many numbers, as 2 in `1.4`.
    Arabic(usize),
    Han {
        bracketed: bool,
    },
}

/// How a row's label is set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    numbering: Option<Numbering>,
    indent: u16,
    bold: bool,
    capitals: bool,
}

impl Setting {
    pub fn new(label: &str, indent: u16, bold: bool) -> Self {
        let capitals =
            label.chars().any(char::is_uppercase) && !label.chars().any(char::is_lowercase);
        Self { numbering: numbering(label), indent, bold, capitals }
    }

    pub fn is_numbered(&self) -> bool {
        self.numbering.is_some()
    }

    /// Whether a later line is set as part of this one. `above` are the lines over this one.
    fn outranks(&self, later: &Self, mut above: impl Iterator<Item = Self>) -> bool {
        match (self.numbering, later.numbering) {
            (Some(own), Some(other)) => {
                own != other && !above.any(|line| line.numbering == Some(other))
            }
            _ if self.indent.abs_diff(later.indent) > SAME_INDENT => self.indent < later.indent,
            _ if self.bold != later.bold => self.bold,
            _ => self.bold && self.capitals && !later.capitals,
        }
    }
}

/// For each line, the last one that stands under it, or else itself.
pub(super) fn ends(lines: &[Setting]) -> Vec<usize> {
    let mut ends: Vec<usize> = (0..lines.len()).collect();
    let mut open: Vec<usize> = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        while let Some((&last, above)) = open.split_last()
            && (above.len() >= MAX_DEPTH
                || !lines[last].outranks(line, above.iter().map(|&head| lines[head])))
        {
            open.pop();
        }
        open.iter().for_each(|&head| ends[head] = at);
        open.push(at);
    }
    ends
}

fn numbering(label: &str) -> Option<Numbering> {
    let text = label.trim_start_matches(['(', '（']);
    let end = text.find([' ', ')', '）', '、', '．'])?;
    let mark = text[..end].trim_end_matches('.');
    let is_closed = mark.len() < end || !text[end..].starts_with(' ');
    let only = |set: &str| !mark.is_empty() && mark.chars().all(|c| set.contains(c));
    let is_letter = |test: fn(&u8) -> bool| is_closed && matches!(mark.as_bytes(), [c] if test(c));
    Some(match () {
        _ if only("IVX") && is_closed => Numbering::Roman,
        _ if only("ivx") && is_closed => Numbering::SmallRoman,
        _ if is_letter(u8::is_ascii_uppercase) => Numbering::Capital,
        _ if is_letter(u8::is_ascii_lowercase) => Numbering::Small,
        _ if only("0123456789.") && (is_closed || mark.contains('.')) => {
            Numbering::Arabic(mark.split('.').count())
        }
        _ if only("一二三四五六七八九十") => {
            Numbering::Han { bracketed: text.len() < label.len() }
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbering_nests_in_the_order_of_its_first_use() {
        let labels = ["A. Fixed", "I. Land", "1. Own", "2. Leased", "II. Plant", "B. Current"];
        assert_eq!(ends(&labels.map(|label| Setting::new(label, 0, false))), [4, 3, 2, 3, 4, 5]);
    }

    #[test]
    fn indent_counts_before_bold_and_bold_before_capitals() {
        let lines = [("DEBTS", 0, true), ("Long", 1, true), ("Bank", 9, true), ("Short", 0, true)];
        assert_eq!(
            ends(&lines.map(|(l, indent, bold)| Setting::new(l, indent, bold))),
            [3, 2, 2, 3]
        );
    }

    #[test]
    fn a_word_or_a_count_is_no_mark() {
        assert_eq!(["A shares", "12 months", "Total"].map(numbering), [None; 3]);
    }
}
