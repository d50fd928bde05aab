//! Superscripts, which must never be read as digits of the figure beside them.

use super::words::{self, KERNING, Word, gap, touches};
use crate::grid;
use crate::number::marks;

/// Moves each superscript or subscript to the baseline of the word beside it.
pub(super) fn attach_small_words(levels: &mut [Vec<Word>]) {
    const REACH: usize = 3;
    for index in 0..levels.len() {
        let others = (index + 1..levels.len()).take(REACH).chain(index.checked_sub(1));
        for other in others {
            let Ok([level, hosts]) = levels.get_disjoint_mut([index, other]) else { continue };
            let distance = |a: &Word, b: &Word| (a.baseline - b.baseline).abs() / b.size;
            if level.first().zip(hosts.first()).is_none_or(|(a, b)| distance(a, b) > 0.9) {
                continue;
            }
            let mut moved: Vec<Word> = Vec::new();
            for word in std::mem::take(level) {
                let follows =
                    moved.last().is_some_and(|last| word.left - last.right < 0.5 * word.size);
                if follows || has_host(&word, hosts) { moved.push(word) } else { level.push(word) }
            }
            if !moved.is_empty() {
                hosts.append(&mut moved);
                hosts.sort_by(|a, b| a.left.total_cmp(&b.left));
            }
        }
    }
}

fn has_host(word: &Word, hosts: &[Word]) -> bool {
    let next = hosts.partition_point(|host| host.left < word.left);
    let beside = &hosts[next.saturating_sub(1)..hosts.len().min(next + 1)];
    let gap = |host: &Word| (word.left - host.right).max(host.left - word.right) / host.size;
    let carries = |host: &Word| {
        let rise = (host.baseline - word.baseline) / host.size;
        let small = word.size < 0.9 * host.size && word.size > 0.35 * host.size;
        let reach = if word.size < 0.76 * host.size && word.text.len() <= 4 { 2.0 } else { 0.8 };
        (small && (-0.3..0.7).contains(&rise) && gap(host) < reach)
            || ((0.0..0.5).contains(&rise) && gap(host) < 0.15)
    };
    beside.iter().all(|host| gap(host) > -0.3) && beside.iter().any(carries)
}

/// Joins the pieces of each word, and writes raised small ones in superscript characters.
pub(super) fn with_superscripts(mut words: Vec<Word>) -> Vec<Word> {
    words.dedup_by(|next, word| {
        let joins = touches(word, next)
            && gap(word, next) > -0.5
            && (next.baseline - word.baseline).abs() < 0.12 * word.size
            && (next.size - word.size).abs() < 0.1 * word.size
            && !next.text.starts_with(|c| words::starts_next_figure(&word.text, c));
        if joins {
            word.text.push_str(&next.text);
            word.right = next.right;
        }
        joins
    });
    let mut before = None;
    for index in 0..words.len() {
        let hosts = before.into_iter().chain([index + 1]).filter_map(|at| words.get(at));
        if is_superscript(&words[index], hosts) {
            let text = grid::superscript(&words[index].text);
            // Some fonts name the raised digit of "1)" as such, but not its bracket.
            let is_raised = |c| marks::RAISED.contains(c);
            let closes = text == ")"
                && words[..index].last().is_some_and(|key| key.text.ends_with(is_raised));
            let is_mark = closes || text.contains(is_raised);
            words[index].text =
                if is_mark { text.replace('(', "⁽").replace(')', "⁾") } else { text };
        } else {
            before = Some(index);
        }
    }
    words
}

fn is_superscript<'w>(word: &Word, mut hosts: impl Iterator<Item = &'w Word> + Clone) -> bool {
    let rise = |host: &Word| (host.baseline - word.baseline) / host.size;
    let leans_on = |host: &Word| {
        let distance = gap(host, word).max(gap(word, host));
        (word.size < 0.9 * host.size && rise(host) > 0.12 && distance < 0.8)
            || (rise(host) > 0.25 && distance < KERNING)
    };
    // A mark in a cell of its own is much smaller than all around it.
    let is_dwarfed = |host: &Word| {
        word.size < 0.76 * host.size
            && (marks::is_footnotes(&word.text) || (word.text.len() <= 2 && rise(host) > 0.12))
    };
    hosts.clone().any(leans_on) || (hosts.clone().next().is_some() && hosts.all(is_dwarfed))
}
