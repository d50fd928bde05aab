//! The marks that refer to a note, before or after a figure.

/// Characters of footnote marks, and the same as superscripts.
pub(crate) const PLAIN: &str = "0123456789()[],abcdefghijklmnoprstuvwxyz";
pub(crate) const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁽⁾˒ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";

pub(super) fn is_footnote_sign(c: char) -> bool {
    matches!(c, '*' | '†' | '‡' | '§' | '※') || RAISED.contains(c)
}

/// The length of the footnote reference that starts the text: `(1)`, `(a)`, `[12]`, `(1,2)`, `b)`.
pub(super) fn footnote(text: &str) -> Option<usize> {
    let end = text.bytes().take(10).position(|b| b == b')' || b == b']')?;
    let is_reference = |key: &str| match key.trim().as_bytes() {
        [only] => only.is_ascii_alphanumeric(),
        [b'1'..=b'9', b'0'..=b'9'] | b"ii" | b"iii" | b"iv" => true,
        _ => false,
    };
    let inner = &text[..end];
    inner.strip_prefix(['(', '[']).unwrap_or(inner).split(',').all(is_reference).then_some(end + 1)
}

/// Whether the text is empty, or only marks of footnotes.
pub(crate) fn is_footnotes(text: &str) -> bool {
    let text = text.trim_matches(|c| c == ' ' || is_footnote_sign(c));
    text.is_empty() || (text.starts_with(['(', '[']) && footnote(text) == Some(text.len()))
}

/// The length of the numbered sign that starts the text: `※7`, `※1,2`, `*3`, `(注1)`, `(※)`.
pub(super) fn numbered_sign(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('(');
    let mut rest = inside.unwrap_or(text).strip_prefix(['※', '注', '*', '†'])?;
    let mut key = rest;
    while let digits @ 1..=2 = key.bytes().take_while(u8::is_ascii_digit).count() {
        rest = &key[digits..];
        let Some(next) = rest.strip_prefix([',', '、']) else { break };
        key = next;
    }
    // In "*1,234" and "※12.5" the digits are the figure's own.
    if rest.trim_start_matches([',', '.', '\'']).starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let rest = if inside.is_some() { rest.strip_prefix(')')? } else { rest };
    Some(text.len() - rest.len())
}

/// The text after the marks that start it: `※1,※2 500`, `(a) 500`, `² 500`. A number in brackets
/// is not taken for one, as it may be a negative figure.
pub(super) fn after_leading_marks(text: &str) -> &str {
    let mut rest = text;
    loop {
        let is_lettered = matches!(rest.as_bytes(), [b'(', b'a'..=b'z', b')', ..] | [b'[', ..]);
        let sign = rest.chars().next().filter(|&c| is_footnote_sign(c) && c != '§');
        let length = numbered_sign(rest)
            .filter(|&length| !is_starred_figure(rest.split_at(length)))
            .or_else(|| footnote(rest).filter(|_| is_lettered))
            .or(sign.map(char::len_utf8));
        let Some(length) = length else { return rest };
        let after = &rest[length..];
        rest = after
            .strip_prefix([',', '、'])
            .filter(|next| !next.starts_with(char::is_numeric))
            .unwrap_or(after)
            .trim_start();
    }
}

/// Whether the digits after a star are a figure or its first group: `*75`, `*12-`, `*1 234,50`.
fn is_starred_figure((mark, after): (&str, &str)) -> bool {
    if !mark.starts_with('*') || after.starts_with([',', '*']) {
        return false;
    }
    let Some(figure) = after.strip_prefix([' ', '\n']) else { return true };
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    match digits(figure) {
        3 => figure[3..].strip_prefix(',').is_none_or(|more| digits(more) != 3),
        _ => !figure.contains(|c: char| c.is_ascii_digit()),
    }
}
