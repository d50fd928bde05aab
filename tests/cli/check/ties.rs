//! Ties in each report, `--no-ties` and `--prior`.

use hopsum_audit::{Options, Spot, Status, TieKind, audit_against};
use hopsum_report::{Checked, Report, TextOptions};
use hopsum_solve::{Run, subset::Auto};
use hopsum_tables::{Amount, ReadOptions};
use lopdf::Document;
use serde_json::{Value, json};

use super::documents::{bytes, pdf_of_pages};
use super::workpaper::part;
use super::{check, list, report, text};
use crate::support::{Ran, Scratch, example, hopsum, repository, run};

pub const REPORT: &str = "examples/report-2025.md";
pub const PRIOR: &str = "examples/report-2024.md";
const DRAFT: &str = "examples/report-2025-draft.md";

fn checked(file: &str, options: &[&str]) -> (Ran, Value) {
    let ran = check(file.as_ref(), &[options, &["--format", "json"]].concat());
    let document = ran.json()["documents"][0].take();
    (ran, document)
}

fn broken<'a>(document: &'a Value, kind: &str) -> Vec<&'a Value> {
    let ties = list(&document["ties"]).iter();
    ties.filter(|tie| tie["status"] == "broken" && tie["kind"] == kind).collect()
}

fn written(flag: &str) -> Vec<u8> {
    report(example("report-2025.md"), flag, &["--prior", PRIOR])
}

#[test]
fn broken_ties_are_findings_although_every_sum_holds() {
    let (ran, document) = checked(REPORT, &[]);
    assert_eq!((ran.code, text(&document["status"])), (1, "findings"));
    assert_eq!(document["summary"]["broken"], 0);
    assert!(list(&document["tables"]).iter().all(|table| table["findings"] == json!([])));
    let mut findings = list(&document["tie_findings"]).to_vec();
    assert_eq!(document["summary"]["findings"], findings.len());
    findings.sort_by_key(|finding| finding["number"].as_u64());
    assert!(findings.is_sorted_by(|a, b| a["odds"].as_f64() >= b["odds"].as_f64()));

    let between_tables = |tie: &&Value| tie["figures"][0]["table"].is_u64();
    let tie = broken(&document, "internal").into_iter().find(between_tables).unwrap();
    let place = |it: &Value| json!([it["table"], it["row"], it["column"], it["value"]]);
    let places: Vec<_> = list(&tie["figures"]).iter().map(place).collect();
    assert!(places.contains(&json!([1, 3, 2, "15487"])), "{places:?}");
    assert!(places.contains(&json!([3, 5, 2, "15847"])), "{places:?}");
    let ratio = broken(&document, "ratio")[0];
    assert_eq!(
        [&ratio["relation"], &ratio["expected"], &ratio["difference"]],
        ["change", "7.8", "0.9"]
    );
}

#[test]
fn a_figure_in_a_sentence_comes_with_its_words() {
    let (_, document) = checked(REPORT, &[]);
    let figures = list(&document["ties"])
        .iter()
        .filter(|tie| tie["status"] == "broken")
        .map(|tie| &tie["figures"][0]);
    let figure = figures.into_iter().find(|figure| figure["value"] == "15").unwrap();
    assert!(text(&figure["text"]).starts_with("Revenue rose 15% to"));
    assert_eq!(figure["printed"], "15%");
}

#[test]
fn ties_cover_figures_that_are_in_no_sum_unless_turned_off() {
    let ((ran, tied), (_, plain)) = (checked(DRAFT, &[]), checked(REPORT, &["--no-ties"]));
    assert_eq!(
        (ran.code, &plain["status"], &plain["ties"]),
        (0, &json!("no_findings"), &json!([]))
    );
    let counts = |it: &Value| {
        ["figures", "unchecked", "covered"].map(|name| it["summary"][name].as_u64().unwrap())
    };
    assert_eq!([counts(&tied), counts(&plain)], [[80, 20, 68], [80, 20, 60]]);
    assert_eq!([&tied, &plain].map(|it| list(&it["tables"][0]["uncovered"]).len()), [0, 8]);
}

#[test]
fn a_reclassification_is_one_finding_with_its_net() {
    let (ran, document) = checked(DRAFT, &["--prior", PRIOR]);
    assert_eq!((ran.code, text(&document["prior"]["status"])), (1, "earlier"));
    assert_eq!(document["prior"]["sha256"], checked(PRIOR, &[]).1["sha256"]);
    let [finding] = list(&document["tie_findings"]) else { panic!("{}", document["tie_findings"]) };
    assert_eq!(
        (&finding["restatement"], &finding["net"][0]["difference"]),
        (&json!(true), &json!("0"))
    );
    let moved = |tie: &&Value| {
        json!([tie["difference"], tie["figures"][1]["prior"], tie["figures"][1]["value"]])
    };
    let moved: Vec<_> = broken(&document, "prior").iter().map(moved).collect();
    assert_eq!(moved, [json!(["315", true, "2416"]), json!(["-315", true, "1780"])]);
}

#[test]
fn the_net_of_a_restatement_leaves_out_subtotals() {
    let [document, prior] = ["report-2025-draft.md", "report-2024.md"].map(|name| {
        hopsum_tables::read(example(name).as_bytes(), name, &ReadOptions::default()).unwrap()
    });
    let mut audit = audit_against(
        &document,
        Some(&prior),
        &Options::default(),
        &Auto::default(),
        &Run::default(),
    )
    .unwrap();
    // In 2024's income statement: revenue, distribution costs, and the profits below them.
    let moves = [(1, 200), (3, 200), (4, -50), (6, 150), (8, 150)];
    audit.tie_findings[0].ties.clear();
    for (row, by) in moves {
        let is_there = |spot| matches!(spot, Spot::Cell { table: 0, cell } if (cell.row, cell.column) == (row, 2));
        let at = audit
            .ties
            .iter()
            .position(|tie| tie.kind == TieKind::Prior && is_there(tie.figures[0].spot))
            .unwrap();
        let tie = &mut audit.ties[at];
        (tie.status, tie.expected) =
            (Status::Broken, tie.expected.checked_add(Amount::new(-by, 0)).unwrap());
        audit.tie_findings[0].ties.push(at);
    }
    let (mut report, mut text) = (Report::default(), Vec::new());
    report.add("report.md", Ok(Checked::new(b"", document, audit)));
    report.write_text(&mut text, TextOptions::default()).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.contains(" 150  Net effect on Profit for the year [2024]\n  why"), "{text}");
}

#[test]
fn a_prior_report_that_cannot_be_used_fails_the_run_and_keeps_the_other_checks() {
    let scratch = Scratch::new();
    let other = scratch.file(
        "other.csv",
        "Cargo,2025,2024\nGrain,771203,690457\nOre,553918,602741\nTotal,1325121,1293198\n",
    );
    for (file, prior, status, words) in [
        (DRAFT, "examples/none.pdf", "error", "could not be read"),
        (DRAFT, other.to_str().unwrap(), "unrelated", "another entity"),
        (DRAFT, REPORT, "same_period", "the same period"),
        (PRIOR, DRAFT, "later", "a later report"),
    ] {
        let (page, workpaper) = (scratch.path("page"), scratch.path("workpaper"));
        let reports = ["--html", page.to_str().unwrap(), "--xlsx", workpaper.to_str().unwrap()];
        let (ran, document) = checked(file, &[&["--prior", prior][..], &reports].concat());
        ran.assert_error(&[prior, words]);
        assert_eq!(document["prior"]["status"], status);
        assert!(document["summary"]["exact"].as_u64() > Some(4));
        assert!(std::fs::read_to_string(page).unwrap().contains(words));
        assert!(part(&std::fs::read(workpaper).unwrap(), "xl/sharedStrings.xml").contains(words));
        assert!(check(file.as_ref(), &["--prior", prior]).stdout.contains(words));
    }
}

#[test]
fn the_prior_report_is_an_input_and_goes_with_one_file() {
    let scratch = Scratch::new();
    let prior = scratch.file("prior.md", example("report-2024.md"));
    let prior = prior.to_str().unwrap();
    check(REPORT.as_ref(), &["--prior", prior, "--html", prior]).assert_error(&["it is an input"]);
    assert_eq!(std::fs::read(prior).unwrap(), std::fs::read(repository().join(PRIOR)).unwrap());
    check(REPORT.as_ref(), &[DRAFT, "--prior", prior]).assert_error(&["--prior", "2 were given"]);
    run(hopsum().args(["check", "-", "--prior", "-"])).assert_error(&["standard input"]);
}

#[test]
fn every_reference_in_the_page_leads_to_its_figure() {
    let page = String::from_utf8(written("--html")).unwrap();
    super::page::assert_links_resolve(&page);
    for words in [
        r##"href="#f1t3-4-2" aria-label="agrees with table 3""##,
        r##"href="#prior-f1t1-2-2" aria-label="agrees with table 1 of the prior report""##,
        "(-6,439) - (-5,972)",
        "Net of 2 lines [2024]",
        "Revenue rose <span",
    ] {
        assert!(page.contains(words), "no {words:?}");
    }
}

#[test]
fn a_tie_in_the_workpaper_is_a_formula_over_both_cells() {
    let workbook = written("--xlsx");
    let [findings, ties, quoted] =
        [1, 5, 6].map(|nth| part(&workbook, &format!("xl/worksheets/sheet{nth}.xml")));
    assert!(
        ties.contains("<f>ROUND(('Table 1'!B9-'Table 1'!C9)/'Table 1'!C9*100,1)</f><v>7.8</v>")
    );
    let value_of = |formula: &str| {
        let cell = formula.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap();
        let xml = quoted.split_once(&format!("<c r=\"{cell}\"")).unwrap().1;
        xml.split_once("<v>").unwrap().1.split_once('<').unwrap().0.to_owned()
    };
    let values: Vec<_> = ties.split("'Quoted figures'!").skip(1).map(value_of).collect();
    assert!(
        ["2416", "42906", "48.2"].iter().all(|it| values.contains(&it.to_string())),
        "{values:?}"
    );
    assert!(findings.contains("<f>Ties!E") && findings.contains("+Ties!E"));
}

const ASSETS: [[&str; 3]; 5] = [
    ["", "2025", "2024"],
    ["Plant", "31,246", "29,875"],
    ["Inventories", "15,487", "14,219"],
    ["Cash", "4,304", "3,718"],
    ["Total assets", "51,397", "47,812"],
];

const STOCK: [[&str; 3]; 5] = [
    ["Note 2: Inventories", "", ""],
    ["", "2025", "2024"],
    ["Raw materials", "6,202", "5,620"],
    ["Finished goods", "9,645", "8,599"],
    ["Total inventories", "15,847", "14,219"],
];

#[test]
fn twins_in_a_pdf_link_to_each_other() {
    let marked = report(bytes(pdf_of_pages(&[&ASSETS, &STOCK], false)), "--pdf", &[]);
    let document = Document::load_mem(&marked).unwrap();
    let pages = document.get_pages();
    for (page, other) in [(1, 2), (2, 1)] {
        let annotations = document.get_page_annotations(pages[&page]).unwrap();
        let link = |annotation: &&lopdf::Dictionary| {
            let target = annotation.get(b"Dest").ok()?.as_array().ok()?[0].as_reference().ok()?;
            Some((annotation.get(b"Contents").and_then(lopdf::decode_text_string).ok()?, target))
        };
        let links: Vec<_> = annotations.iter().filter_map(link).collect();
        let expected = ["differs from", "agrees with"]
            .map(|words| (format!("{words} p. {other}"), pages[&other]));
        assert_eq!(links, expected);
    }
}

#[test]
fn pages_are_chosen_in_the_checked_file_only() {
    let earlier = [
        ["", "2024", "2023"],
        ["Raw materials", "5,620", "5,113"],
        ["Finished goods", "8,599", "7,945"],
        ["Total inventories", "14,219", "13,058"],
    ];
    let scratch = Scratch::new();
    let file = scratch.file("report.pdf", bytes(pdf_of_pages(&[&ASSETS, &STOCK], false)));
    let prior = scratch.file("prior.pdf", bytes(pdf_of_pages(&[&earlier], false)));
    let (ran, document) =
        checked(file.to_str().unwrap(), &["--pages", "2", "--prior", prior.to_str().unwrap()]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    assert_eq!([0, 1].map(|nth| &document["ties"][0]["figures"][nth]["page"]), [2, 1]);
}
