//! Pairs the numbers in the sentences of two drafts.

use super::draft::Draft;
use super::matching::{Matching, Side};

/// The least likeness of two drafts of one sentence.
const SAME_SENTENCE: f64 = 0.45;

pub(super) fn pair(old: &Draft, new: &Draft, numbers: &mut Matching) {
    let on = |side: Side| side.of(old, new);
    let number = |side, at: usize| &on(side).numbers[at];
    let neighbours = |side, at| {
        let (number, draft) = (number(side, at), on(side));
        let words = &draft.lines[number.line].words;
        (words[..number.slot].last(), words.get(number.slot))
    };
    let in_place = |side, at| Some((neighbours(side, at), number(side, at).worth()));
    let sort = |side, at| (number(side, at).is_percent, number(side, at).is_figure);

    let pairs: Vec<_> = sentences(old, new).pairs().collect();
    let numbers_of = |(from, to): (usize, usize)| {
        [&old.lines[from], &new.lines[to]].map(|line| Vec::from_iter(line.numbers.clone()))
    };
    for &(from, to) in &pairs {
        let [left, right] = numbers_of((from, to));
        if old.label(from) == new.label(to) && left.len() == right.len() {
            numbers.by_key([&left, &right], |side, at| Some(number(side, at).slot));
        }
        numbers.by_key([&left, &right], in_place);
        numbers
            .by_key([&left, &right], |side, at| Some((sort(side, at), number(side, at).worth())));
    }
    // Sentences may have been split or joined, by the author or by a page break.
    let [left, right] = [old, new].map(|draft| {
        Vec::from_iter(draft.sentences.clone().flat_map(|line| draft.lines[line].numbers.clone()))
    });
    numbers.by_key([&left, &right], in_place);
    for [left, right] in pairs.into_iter().map(numbers_of) {
        numbers.by_key([&left, &right], |side, at| Some((sort(side, at), neighbours(side, at).0)));
        numbers.by_unique_key([&left, &right], |side, at| Some(sort(side, at)));
    }
}

fn sentences(old: &Draft, new: &Draft) -> Matching {
    let on = |side: Side| side.of(old, new);
    let all = [old, new].map(|draft| Vec::from_iter(draft.sentences.clone()));
    let (among, mut sentences) =
        ([&all[0][..], &all[1]], Matching::new(old.lines.len(), new.lines.len()));
    let label = |side, at| Some(on(side).label(at));
    sentences.by_key(among, |side, at| Some((label(side, at), on(side).values(at))));
    sentences.by_unique_key(among, label);
    sentences.by_likeness(among, SAME_SENTENCE, |side, at| on(side).features(at));
    sentences.by_key(among, label);
    sentences
}
