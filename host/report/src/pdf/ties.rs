//! The marks of ties: a reference by each tied figure, a link to its twin, and the findings' words.

use hopsum_audit::TieKind;

use super::annotation::{Annotation, Reference};
use crate::document::DocumentView;
use crate::ties::{Site, TieFindingView, TieView};

pub(super) fn annotations(document: &DocumentView<'_>) -> Vec<Annotation> {
    let ticks: Vec<_> = document.tables.iter().map(|view| view.marks()).collect();
    let mut annotations = Vec::new();
    for mark in document.tie_marks().values().filter(|mark| !mark.figure.is_prior()) {
        let Some(region) = mark.figure.region() else { continue };
        let is_ticked = matches!(mark.figure.site, Site::Cell(view, at)
            if ticks[view.index].get(&at).is_some_and(|mark| mark.tick().is_some()));
        let reference = Reference {
            labels: mark.labels().map(|it| it.map(|(label, tick)| (label, tick.colour()))),
            is_broken: mark.is_broken(),
            is_in_prose: mark.figure.is_prose(),
            is_ticked,
        };
        let lines = mark
            .ties
            .iter()
            .map(|tie| format!("{} {}", mark.figure.printed(), tie.sentence(mark.figure)));
        annotations.push(Annotation::reference(
            region,
            &reference,
            lines.collect::<Vec<_>>().join("\n"),
        ));
        let leads_on = |tie: &TieView<'_>| tie.is_spread() && tie.tie.kind != TieKind::Prior;
        if let Some(tie) = mark.leading_ties().find(leads_on) {
            let twin = tie.other(mark.figure).region();
            annotations
                .extend(twin.map(|twin| Annotation::link(region, twin, tie.outcome(mark.figure))));
        }
    }
    annotations
}

/// A broken tie on one line, with the place of each figure.
pub(super) fn line(tie: TieView<'_>) -> String {
    let figures =
        tie.figures().map(|it| format!("{}: {} ({})", it.name(), it.printed(), it.place()));
    match tie.is_pair() {
        true => figures.collect::<Vec<_>>().join(", against "),
        false => format!("{}: {} = {}", tie.figure(0).name(), tie.arithmetic(), tie.expected()),
    }
}

pub(super) fn comment(finding: TieFindingView<'_>) -> Vec<String> {
    let moved = finding.moved().into_iter().map(|tie| {
        let [old, new, difference] = tie.movement();
        format!(
            "{}: was {old} ({}), now {new}, difference {difference}",
            tie.figure(0).name(),
            tie.figure(1).reference()
        )
    });
    let mut lines: Vec<_> = moved.collect();
    lines.extend(finding.nets().iter().map(|net| format!("{}: {}", net.label, net.text)));
    lines.extend(finding.other_ties().map(line));
    lines.push(format!("Why: {}.", finding.basis()));
    lines.extend(finding.suspect().map(|suspect| format!("Suspect: {}.", suspect.sentence())));
    lines
}
