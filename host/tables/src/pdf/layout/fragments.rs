//! Puts together a figure that its cell was too narrow for: `182,417,3` over `36.52`.

use super::lines::Line;
use super::phrases::{Kind, Phrase};
use crate::number::{self, marks};

/// The lines of one figure are at most this far apart, in units of the type size.
const MAX_LEADING: f32 = 1.9;
const MAX_LINES: usize = 4;
/// Pieces that could be figures of their own are taken as one only from this many characters.
pub(super) const LONG: usize = 9;

/// How plain it is that some texts are one figure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// A piece is no number by itself.
    Broken,
    /// The pieces could be figures of their own: `1,234.5` over `0`.
    Possible,
}

/// `None` unless the pieces make a figure with thousands marks.
pub(super) fn evidence(pieces: &[&str]) -> Option<Evidence> {
    let whole = pieces.concat();
    let digits = whole.trim_matches(|c: char| !c.is_ascii_digit());
    let groups: Vec<&str> = digits.split([',', '.', '\'']).collect();
    let [first, thousands, ..] = groups[..] else { return None };
    if first.len() > 3 || thousands.len() != 3 || !number::is_numeric(&whole) {
        return None;
    }
    let last = groups[groups.len() - 1];
    let has_decimals = groups.len() > 2 && digits.contains('.') && digits.contains([',', '\'']);
    let is_broken = |piece: &&str| !number::is_numeric(piece) || piece.starts_with(',');
    if pieces.iter().any(is_broken) {
        Some(Evidence::Broken)
    } else {
        (last.len() <= if has_decimals { 2 } else { 3 }).then_some(Evidence::Possible)
    }
}

/// Whether the text has digits, and nothing that a figure could not have.
pub(super) fn is_fragment(phrase: &Phrase) -> bool {
    let belongs = |c: char| {
        c.is_ascii_digit()
            || ",.'()%".contains(c)
            || marks::is_dash(c)
            || marks::is_currency_sign(c)
    };
    phrase.text.contains(|c: char| c.is_ascii_digit()) && phrase.text.chars().all(belongs)
}

/// Joins the figures that wrap where no rules show the cells.
pub(super) fn join(lines: &mut Vec<Line>) {
    for index in (0..lines.len()).rev() {
        // The row's label may stand half a line down, between the pieces.
        for lower in index + 1..lines.len().min(index + MAX_LINES) {
            let Ok([head, tail]) = lines.get_disjoint_mut([index, lower]) else { continue };
            let drop = tail.baseline - head.baseline;
            if drop > MAX_LEADING * head.size {
                break;
            }
            let joined = take_tails(head, tail, 0.0);
            if joined.is_empty() {
                continue;
            }
            for &at in &joined {
                head.phrases[at].bottom += drop;
            }
            // The figures go to the line of their label.
            if joined.len() == head.phrases.len() || lower > index + 1 {
                let figures: Vec<_> =
                    joined.iter().rev().map(|&at| head.phrases.remove(at)).collect();
                let labelled = (index + 1..=lower).find(|&at| !lines[at].phrases.is_empty());
                let row = &mut lines[labelled.unwrap_or(index)];
                let baseline = row.baseline;
                row.phrases.extend(figures.into_iter().map(|figure| Phrase { baseline, ..figure }));
                row.phrases.sort_by(|a, b| a.left.total_cmp(&b.left));
            }
            break;
        }
    }
    lines.retain(|line| !line.phrases.is_empty());
}

/// Moves the numbers of `tail` onto the ends of those above them, if every one of them fits there.
/// Gives the places in `head` that grew. `shift` lines `tail` up with `head`.
pub(super) fn take_tails(head: &mut Line, tail: &mut Line, shift: f32) -> Vec<usize> {
    let above = |piece: &Phrase| {
        let at = head.phrases.partition_point(|upper| upper.right <= piece.left + shift);
        let upper = head.phrases.get(at).filter(|upper| upper.left < piece.right + shift)?;
        let fits =
            is_fragment(upper) && (piece.text.len() <= upper.text.len() || upper.fills_cell());
        Some((at, fits.then(|| evidence(&[&upper.text, &piece.text]))??))
    };
    let pieces = tail.phrases.iter().filter(|phrase| is_fragment(phrase));
    let Some(pairs) = pieces.map(above).collect::<Option<Vec<_>>>() else { return Vec::new() };
    // A row of small figures has a label, and nobody wraps a short figure.
    let unlabelled = pairs.len() == tail.phrases.len();
    let is_plain = |&(at, evidence): &(usize, Evidence)| {
        let upper = &head.phrases[at];
        evidence == Evidence::Broken
            || (upper.text.len() >= LONG && (unlabelled || upper.fills_cell()))
    };
    if !pairs.iter().any(is_plain) || pairs.windows(2).any(|two| two[0].0 >= two[1].0) {
        return Vec::new();
    }
    let pieces = tail.phrases.extract_if(.., |phrase| is_fragment(phrase));
    for (&(at, _), piece) in pairs.iter().zip(pieces) {
        head.phrases[at].text.push_str(&piece.text);
        head.phrases[at].kind = Kind::Figure;
    }
    pairs.into_iter().map(|(at, _)| at).collect()
}

#[cfg(test)]
mod tests {
    use super::{Evidence, evidence};

    #[test]
    fn pieces_must_make_a_grouped_figure() {
        for broken in [["7,654,321.", "09"], ["7,654,3", "21.09"], ["7,654", ",321"]] {
            assert!(evidence(&broken) == Some(Evidence::Broken), "{broken:?}");
        }
        for possible in [["7,654,321.0", "9"], ["7,654,321", ".09"], ["-", "7,654.32"]] {
            assert!(evidence(&possible) == Some(Evidence::Possible), "{possible:?}");
        }
        for apart in [["1,200", "300"], ["120", "300"], ["1,200.50", "7"], ["12.5", "3"]] {
            assert!(evidence(&apart).is_none(), "{apart:?}");
        }
    }
}
