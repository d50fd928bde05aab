//! A document's ties, their findings and its prior report.

use hopsum_audit::Relation;
use serde::Serialize;

use super::{NamedCellJson, NoticeJson, bits, named_cell, notices};
use crate::report::Input;
use crate::ties::{Printing, Site, TieFindingView, TieView, difference};

#[derive(Serialize)]
pub(super) struct TieJson<'a> {
    kind: &'static str,
    status: &'static str,
    relation: &'static str,
    sign: i8,
    power: i32,
    expected: String,
    difference: String,
    evidence: f64,
    figures: Vec<FigureJson<'a>>,
}

#[derive(Serialize)]
pub(crate) struct FigureJson<'a> {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    prior: bool,
    #[serde(flatten)]
    site: SiteJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sign: Option<i8>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum SiteJson<'a> {
    Cell {
        table: usize,
        #[serde(flatten)]
        cell: NamedCellJson,
    },
    Prose {
        text: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        page: Option<u32>,
        value: String,
        printed: String,
    },
    Unknown {
        value: String,
    },
}

pub(super) fn tie(view: TieView<'_>) -> TieJson<'_> {
    let tie = view.tie;
    let is_signed = tie.relation == Relation::WeightedAverage;
    let figures = view.figures().zip(&tie.figures);
    TieJson {
        kind: tie.kind.name(),
        status: tie.status.name(),
        relation: view.relation_name(),
        sign: tie.sign,
        power: tie.power,
        expected: tie.expected.to_string(),
        difference: difference(tie).to_string(),
        evidence: bits(tie.evidence),
        figures: figures.map(|(it, own)| figure(it, is_signed.then_some(own.sign))).collect(),
    }
}

pub(crate) fn figure(figure: Printing<'_>, sign: Option<i8>) -> FigureJson<'_> {
    let value = figure.value.to_string();
    let site = match figure.site {
        Site::Cell(view, at) => SiteJson::Cell { table: view.index, cell: named_cell(view, at) },
        Site::Prose(sentence, _) => SiteJson::Prose {
            text: &sentence.text,
            page: figure.page(),
            value,
            printed: figure.printed(),
        },
        Site::Unknown => SiteJson::Unknown { value },
    };
    FigureJson { prior: figure.is_prior(), site, sign }
}

#[derive(Serialize)]
pub(super) struct TieFindingJson<'a> {
    number: usize,
    message: String,
    basis: &'static str,
    odds: f64,
    restatement: bool,
    ties: &'a [usize],
    suspect: Option<SuspectJson<'a>>,
    net: Vec<NetJson>,
}

#[derive(Serialize)]
struct SuspectJson<'a> {
    #[serde(flatten)]
    figure: FigureJson<'a>,
    expected: String,
    reason: String,
}

#[derive(Serialize)]
struct NetJson {
    label: String,
    difference: String,
}

pub(super) fn finding(view: TieFindingView<'_>) -> TieFindingJson<'_> {
    let suspect = view.suspect().zip(view.finding.suspect.as_ref());
    let nets = view.nets().into_iter();
    TieFindingJson {
        number: view.number,
        message: view.headline(),
        basis: view.basis(),
        odds: bits(view.finding.odds),
        restatement: view.finding.is_restatement,
        ties: &view.finding.ties,
        suspect: suspect.map(|(words, suspect)| SuspectJson {
            figure: figure(words.figure, None),
            expected: suspect.expected.to_string(),
            reason: words.reasons,
        }),
        net: nets
            .map(|net| NetJson { label: net.label, difference: net.amount.to_string() })
            .collect(),
    }
}

#[derive(Serialize)]
pub(super) struct PriorJson<'a> {
    path: &'a str,
    status: &'static str,
    error: Option<String>,
    format: Option<&'static str>,
    sha256: Option<&'a str>,
    notices: Vec<NoticeJson<'a>>,
}

pub(super) fn prior(input: &Input) -> Option<PriorJson<'_>> {
    let prior = input.prior()?;
    Some(PriorJson {
        path: &prior.path,
        status: input.prior_match().map_or("error", |found| found.name()),
        error: input.prior_fault(),
        format: prior.document().map(|document| document.format.name()),
        sha256: prior.sha256.as_deref(),
        notices: notices(prior.document()),
    })
}
