//! A finding on the page, and the arithmetic of a sum.

use hopsum_audit::{Position, Spot, Sum};
use maud::{Markup, html};

use super::{File, ties};
use crate::document::AnyFinding;
use crate::printable;
use crate::view::{FindingView, TableView};
use crate::working::Role;

pub(super) fn card(file: &File<'_>, finding: FindingView<'_>, names_file: bool) -> Markup {
    let view = finding.view;
    let link = |at| html! { a href={ "#" (file.cell_id(view.index, at)) } { (view.place(at)) } };
    let first_suspect = finding.suspects().first().map(|suspect| suspect.cell);
    html! {
        article .finding id={ "finding-" (finding.number) } {
            h3 { span .number { (finding.number) } (finding.headline()) }
            p .place {
                @if names_file { (printable(view.path)) " · " }
                @if let Some(title) = view.title() { (title) " · " }
                (link(finding.first_sum().total))
            }
            div .columns {
                (working(view, finding.first_sum(), first_suspect))
                dl {
                    @for (index, suspect) in finding.suspects().iter().enumerate() {
                        dt { @if index == 0 { "Suspect" } @else { "Or" } }
                        dd {
                            (view.name(suspect.cell)) " reads " b { (view.amount(suspect.value)) }
                            ", expected " b { (view.amount(suspect.expected)) } ": "
                            (view.reasons(suspect)) ". " (link(suspect.cell))
                        }
                    }
                    @for sum in finding.sums().skip(1) {
                        dt { "Also broken" }
                        dd { (view.name(sum.total)) ": " (view.equation(sum)) ". " (link(sum.total)) }
                    }
                    dt { (finding.question()) }
                    dd .sentence { (finding.finding.basis) "." }
                    (review(file, finding.number))
                }
            }
            @let suspect = first_suspect.map(|cell| Spot::Cell { table: view.index, cell });
            (ties::also(file, file.document.ties_of(AnyFinding::Sums(finding)), suspect))
        }
    }
}

pub(super) fn review(file: &File<'_>, number: usize) -> Markup {
    html! { @if let Some(review) = file.document.input.review_of(number) { dt { "Review" } dd { (review) } } }
}

pub(super) fn working(view: &TableView<'_>, sum: &Sum, suspect: Option<Position>) -> Markup {
    html! {
        table .working {
            @for line in view.working(sum, suspect) {
                @let is_suspect = line.cell.is_some() && line.cell == suspect;
                tr class=[(line.role == Role::Result).then_some("result")] {
                    td { (line.label) @if is_suspect { " " mark { "suspect" } } }
                    td { (line.operator.replace('-', "−")) }
                    td { (line.amount) }
                }
            }
        }
    }
}
