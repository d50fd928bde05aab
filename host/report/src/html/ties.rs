//! Ties on the page: their findings, the references beside tied figures, and the sentences.

use hopsum_audit::{Spot, Status, TieKind};
use maud::{Markup, html};

use super::File;
use crate::marks::Tick;
use crate::printable;
use crate::ties::{Printing, TieFindingView, TieMark, TieView, prose_place};
use crate::working::Role;

/// A figure that is printed in many places leads to this many of them.
const MAX_TIES_SHOWN: usize = 3;

pub(super) fn card(file: &File<'_>, finding: TieFindingView<'_>, names_file: bool) -> Markup {
    let (figure, is_restatement) = (finding.figure(), finding.finding.is_restatement);
    html! {
        article .finding id={ "finding-" (finding.number) } {
            h3 { span .number { (finding.number) } (finding.headline()) }
            p .place {
                @if names_file { (printable(&file.document.input.path)) " · " }
                @if let Some(title) = figure.title() { (title) " · " }
                (link(file, figure, &figure.place()))
            }
            div .columns {
                @if is_restatement {
                    (movement(file, finding))
                } @else {
                    (working(file, finding.first_tie(), finding.suspect_spot()))
                }
                dl {
                    @if let Some(suspect) = finding.suspect() {
                        dt { "Suspect" }
                        dd {
                            (suspect.figure.name()) " reads " b { (suspect.figure.printed()) }
                            ", expected " b { (suspect.expected) } ": " (suspect.reasons) "."
                        }
                    }
                    dt { "Why" }
                    dd .sentence { (finding.basis()) "." }
                    (super::findings::review(file, finding.number))
                }
            }
            (also(file, finding.other_ties().skip(usize::from(!is_restatement)), finding.suspect_spot()))
        }
    }
}

/// The further ties that a finding breaks.
pub(super) fn also<'a>(
    file: &File<'_>,
    ties: impl Iterator<Item = TieView<'a>>,
    suspect: Option<Spot>,
) -> Markup {
    let ties: Vec<_> = ties.collect();
    html! {
        @if !ties.is_empty() {
            div .also {
                @for tie in ties {
                    div { h4 { "Also: " (tie.headline()) } (working(file, tie, suspect)) }
                }
            }
        }
    }
}

fn link(file: &File<'_>, figure: Printing<'_>, text: &str) -> Markup {
    html! {
        @match file.id(figure) {
            Some(id) => a href={ "#" (id) } { (text) },
            None => (text),
        }
    }
}

fn working(file: &File<'_>, tie: TieView<'_>, suspect: Option<Spot>) -> Markup {
    html! {
        table .working {
            @for line in tie.working() {
                tr class=[(line.role == Role::Result).then_some("result")] {
                    td {
                        (line.label)
                        @if line.cell.is_some_and(|it| Some(it.spot) == suspect) { " " mark { "suspect" } }
                        @if let Some(figure) = line.cell.filter(|_| tie.is_spread()) {
                            small {
                                (link(file, figure, &figure.place()))
                                @if let Some(title) = figure.title() { " · " (title) }
                            }
                        }
                    }
                    td { (line.operator) }
                    td { (line.amount) }
                }
            }
        }
    }
}

fn movement(file: &File<'_>, finding: TieFindingView<'_>) -> Markup {
    html! {
        table .working.movement {
            tr { td {} th { "Prior" } th { "Now" } th { "Difference" } }
            @for tie in finding.moved() {
                @let [old, new, difference] = tie.movement();
                tr {
                    td { (tie.figure(0).name()) }
                    td { (link(file, tie.figure(1), &old)) }
                    td { (link(file, tie.figure(0), &new)) }
                    td { (difference) }
                }
            }
            @for net in finding.nets() {
                tr .result { td colspan="3" { (net.label) } td { (net.text) } }
            }
        }
    }
}

/// The short references that stand by a tied figure, each a link to the other figure.
pub(super) fn references(file: &File<'_>, mark: &TieMark<'_>) -> Markup {
    html! {
        span .refs {
            @for tie in mark.leading_ties() {
                @let other = tie.other(mark.figure);
                a .(if tie.tie.status == Status::Broken { "broken" } else { "exact" })
                    href=[file.id(other).map(|id| format!("#{id}"))] aria-label=(tie.outcome(mark.figure)) {
                    @match tie.tie.kind {
                        TieKind::Prior if other.is_prior() => "PY",
                        _ if !tie.is_pair() => "=",
                        _ => (other.reference()),
                    }
                }
            }
        }
    }
}

/// The script lights up the other figures by the ids in `data-figures`.
pub(super) fn tips(file: &File<'_>, mark: &TieMark<'_>) -> Markup {
    html! {
        @for &tie in mark.ties.iter().take(MAX_TIES_SHOWN) {
            @let tick = Tick::of(tie.tie.status);
            @let others = tie.figures().filter(|it| it.spot != mark.figure.spot);
            @let other = tie.other(mark.figure);
            div data-figures=(others.filter_map(|it| file.id(it)).collect::<Vec<_>>().join(" ")) {
                p .(tick.name()) { (tick.symbol()) " " (tie.outcome(mark.figure)) }
                @if tie.is_pair() {
                    table .working {
                        tr {
                            td { (other.name()) @if let Some(title) = other.title() { small { (title) } } }
                            td { (other.printed()) }
                        }
                    }
                } @else {
                    (working(file, tie, None))
                }
            }
        }
    }
}

pub(super) fn note(number: usize, expected: Option<&str>) -> Markup {
    html! {
        a .note href={ "#finding-" (number) } {
            @if let Some(expected) = expected { "expected " (expected) " · " }
            "finding " (number)
        }
    }
}

/// The sentences that have a figure in a tie.
pub(super) fn sentences(file: &File<'_>) -> Markup {
    let sentence = |index: usize| {
        let sentence = &file.document.sentences[index];
        let (mut pieces, mut from) = (Vec::new(), 0);
        for (number, mention) in sentence.numbers.iter().enumerate() {
            let spot = Spot::Prose { sentence: index, number };
            let before = sentence.text.get(from..mention.span.start);
            if let Some(before) = before.filter(|_| file.in_ties.contains(&spot)) {
                let words = sentence.text.get(mention.span.clone()).unwrap_or_default();
                pieces.push(html! { (before) (mention_in(file, spot, words)) });
                from = mention.span.end;
            }
        }
        html! {
            dt { (prose_place(sentence, sentence.page)) }
            dd { @for piece in pieces { (piece) } (sentence.text.get(from..).unwrap_or_default()) }
        }
    };
    html! { article { dl .prose { @for index in file.tied_sentences() { (sentence(index)) } } } }
}

fn mention_in(file: &File<'_>, spot: Spot, words: &str) -> Markup {
    let Some(mark) = file.marks.get(&spot) else {
        return html! { span id=[file.spot_id(spot)] { (words) } };
    };
    html! {
        span .tied.differs[mark.is_broken()].suspect[mark.expected.is_some()] id=[file.spot_id(spot)] {
            (words) (references(file, mark))
            @if let Some(number) = mark.finding { " " (note(number, mark.expected.as_deref())) }
            template { (tips(file, mark)) }
        }
    }
}
