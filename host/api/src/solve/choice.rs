//! Where many subsets fit a list, chooses the one most likely meant.

use hopsum_solve::Run;
use hopsum_solve::subset::{self, Status};

use super::Answer;
use super::answer::{POSSIBLY_CHANCE, PROBABLY_CHANCE, Rivals};
use super::neighbours::{self, Places, spread};

/// Partial sums to spend on finding a plainer answer than a likely coincidence.
const SECOND_LOOK: u64 = 300_000_000;
/// And on finding a rival to an answer that is none.
pub(super) const GLANCE: u64 = 20_000_000;
/// The answers that are compared.
const CANDIDATES: usize = 200;

/// Fewest parts go first, then lines that stand together. An unbroken run of lines goes before both
/// if it is too good to be luck and they are not.
pub(super) fn choose(answer: &mut Answer, mut run: Run) {
    let Some(found) = answer.outcome.indices().map(<[usize]>::to_vec) else { return };
    let sum = &answer.problem.sum;
    let is_chance = subset::matches_by_chance(sum, found.len()) >= PROBABLY_CHANCE;
    run.effort = Some(if is_chance { SECOND_LOOK } else { GLANCE });
    let plainer = sum.clone().with_max_parts(found.len());
    let mut listing = subset::list_shortest_answers(&plainer, CANDIDATES, &run);
    if listing.answers.is_empty() {
        listing.answers.push(found);
    }
    let places = Places::of(sum);
    let ways = listing.answers.iter().map(|it| places.ways(it)).fold(0, u64::saturating_add);
    let placed = listing.answers.iter().map(|it| places.closest(it));
    let mut best = placed.min_by_key(|it| (spread(it), it.clone())).unwrap_or_default();
    answer.rivals =
        Some(Rivals { count: ways - 1, is_exact: listing.is_complete && ways < u64::MAX });

    let chance = subset::matches_by_chance(sum, best.len());
    if chance >= POSSIBLY_CHANCE
        && let Some((lines, run_chance)) = neighbours::run(sum)
        && run_chance < chance.min(PROBABLY_CHANCE)
    {
        answer.rivals = answer.rivals.filter(|_| lines.len() == best.len());
        (best, answer.run_chance) = (lines, Some(run_chance));
    }
    if sum.is_solution(&best) {
        answer.outcome.status = Status::Solved(best);
    }
}
