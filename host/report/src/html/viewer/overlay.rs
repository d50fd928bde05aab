//! The marks that lie over the pages of a PDF.
//!
//! A CSS pixel is one unit of the page's own space, with y negated. The script maps that to the screen.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use hopsum_audit::{Position, Spot};
use hopsum_tables::Region;
use maud::{Markup, PreEscaped, html};

use crate::html::tables::Sheet;
use crate::html::{File, tick, ties};
use crate::marks::Tick;
use crate::ties::TieMark;
use crate::view::TableView;

/// Signs follow the size of their figure, within these bounds.
const SIGN_POINTS: RangeInclusive<f32> = 8.0..=11.0;

#[derive(Default)]
struct Layers(BTreeMap<u32, String>);

pub(super) fn of_report(file: &File<'_>) -> Markup {
    let mut layers = Layers::default();
    file.document.tables.iter().for_each(|view| layers.add_table(file, view, false));
    file.in_ties.iter().for_each(|&spot| _ = layers.add_mention(file, spot));
    layers.markup()
}

pub(super) fn of_prior(file: &File<'_>) -> Markup {
    let mut layers = Layers::default();
    for table in file.tied_prior_tables() {
        layers.add_table(file, &file.document.earlier[table], true);
    }
    layers.markup()
}

impl Layers {
    fn add_table(&mut self, file: &File<'_>, view: &TableView<'_>, is_prior: bool) {
        let sheet = Sheet::new(file, view, is_prior);
        let row = |row| (0..view.table.width()).map(move |column| Position { row, column });
        for at in (0..view.table.height()).flat_map(row).filter(|&at| !sheet.is_heading(at)) {
            let (cell, pencil) = (view.cell(at), sheet.pencil(at));
            let Some((region, id)) = cell.place.region.zip(pencil.id) else { continue };
            let signs = signs(pencil.tick, pencil.finding, pencil.tied);
            let content = html! { (signs) (pencil.tips) };
            self.add(region, &id, &pencil.classes.join(" "), &cell.text, content);
        }
    }

    fn add_mention(&mut self, file: &File<'_>, spot: Spot) -> Option<()> {
        let Spot::Prose { sentence, number } = spot else { return None };
        let sentence = file.document.sentences.get(sentence)?;
        let mention = sentence.numbers.get(number)?;
        let mark = file.marks.get(&spot);
        let classes = match mark {
            None => "in-text",
            Some(mark) if mark.expected.is_some() => "in-text tied differs suspect",
            Some(mark) if mark.is_broken() => "in-text tied differs",
            Some(_) => "in-text tied",
        };
        let content = html! {
            @if let Some(it) = mark { (signs(None, it.finding, mark)) template { (ties::tips(file, it)) } }
        };
        let words = sentence.text.get(mention.span.clone())?;
        self.add(mention.region?, &file.spot_id(spot)?, classes, words, content);
        Some(())
    }

    fn add(&mut self, region: Region, id: &str, classes: &str, printed: &str, content: Markup) {
        let figure = html! { span id=(id) class=(classes) aria-label=(printed) style=(placed(region)) { (content) } };
        self.0.entry(region.page).or_default().push_str(&figure.0);
    }

    fn markup(self) -> Markup {
        html! { @for (page, figures) in self.0 { div .marks data-page=(page) { (PreEscaped(figures)) } } }
    }
}

/// What stands after a figure. The number of a finding takes the place of a cross.
fn signs(sum: Option<Tick>, finding: Option<usize>, tied: Option<&TieMark<'_>>) -> Markup {
    let labels: Vec<_> = tied.into_iter().flat_map(TieMark::labels).flatten().collect();
    html! {
        @if sum.is_some() || finding.is_some() || !labels.is_empty() {
            span .signs {
                @if let Some(number) = finding {
                    a .flag href={ "#finding-" (number) } aria-label={ "finding " (number) } { (number) }
                } @else {
                    @if sum.is_some() { (tick(sum)) }
                    small { @for (label, tick) in labels { span .(tick.name()).equals[label == "="] { (label) } } }
                }
            }
        }
    }
}

/// Hangs the box from the corner above its first letter, and turns it with its text.
fn placed(region: Region) -> String {
    let Region { left, bottom, right, top, quarter_turns, .. } = region;
    let (across, up) = (right - left, top - bottom);
    let (x, y, length, height) = match quarter_turns % 4 {
        0 => (left, top, across, up),
        1 => (left, bottom, up, across),
        2 => (right, bottom, across, up),
        _ => (right, top, up, across),
    };
    let (y, size) = (-y, height.clamp(*SIGN_POINTS.start(), *SIGN_POINTS.end()));
    let mut style = format!(
        "left:{x:.1}px;top:{y:.1}px;width:{length:.1}px;height:{height:.1}px;font-size:{size:.0}px"
    );
    if quarter_turns % 4 > 0 {
        style += &format!(";rotate:-{}deg", 90 * u32::from(quarter_turns));
    }
    style
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_hangs_from_the_start_of_its_text() {
        let style = |quarter_turns| {
            let mut region = Region::default();
            [region.left, region.bottom, region.right, region.top] = [100.0, 200.0, 130.0, 210.0];
            region.quarter_turns = quarter_turns;
            placed(region)
        };
        assert_eq!(style(0), "left:100.0px;top:-210.0px;width:30.0px;height:10.0px;font-size:10px");
        assert_eq!(
            style(1),
            "left:100.0px;top:-200.0px;width:10.0px;height:30.0px;font-size:11px;rotate:-90deg"
        );
        assert_eq!(
            style(3),
            "left:130.0px;top:-210.0px;width:10.0px;height:30.0px;font-size:11px;rotate:-270deg"
        );
    }
}
