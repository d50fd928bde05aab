//! `--review`.

use lopdf::LoadOptions;
use serde_json::json;

use super::documents::{bytes, pdf};
use super::marked::annotations;
use super::workpaper::part;
use super::{INVENTORIES, check, checked, inventories_csv, list, mended_csv, report, text};
use crate::support::{Ran, Scratch, example};

/// A file of version 1, which every later release must go on applying to these figures.
const STORED: &str = r#"{"version": 1, "decisions": [
  {"key": "7e1f46a40b058a05-1a479151", "decision": "accepted", "note": "=Agreed <b>with</b> Zoë"}]}"#;

fn reviewed(content: &str, review: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let review = scratch.file("review.json", review);
    let options = [&["--review", review.to_str().unwrap()], options].concat();
    check(&scratch.file("draft", content), &options)
}

/// A review that accepts the findings of `content` with these numbers.
fn accepting(content: &str, numbers: &[u64]) -> String {
    let document = checked(content);
    let chosen = list(&document["review"]).iter();
    let chosen = chosen.filter(|it| numbers.contains(&it["number"].as_u64().unwrap()));
    let decisions: Vec<_> =
        chosen.map(|it| json!({"key": it["key"], "decision": "accepted"})).collect();
    assert_eq!(decisions.len(), numbers.len());
    json!({"version": 1, "decisions": decisions}).to_string()
}

fn decisions(content: &str, review: &str) -> Vec<String> {
    let json = reviewed(content, review, &["--format", "json", "--no-ties"]).json();
    list(&json["documents"][0]["review"]).iter().map(|it| text(&it["decision"]).into()).collect()
}

/// The inventories as a Markdown table, with another label on the total.
fn table(total: &str) -> String {
    let [head, rows @ ..] = INVENTORIES.map(|row| format!("| {} |\n", row.join(" | ")));
    format!("{head}|-|-|-|\n{}\n", rows.concat().replace("Total inventories", total))
}

#[test]
fn an_accepted_finding_is_shown_but_does_not_fail_the_run() {
    let ran = reviewed(&inventories_csv(), STORED, &[]);
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    assert!(ran.stdout.starts_with("accepted: Total inventories [2025] is 90.0 more"));
    assert!(ran.stdout.contains("review: Accepted: =Agreed <b>with</b> Zoë"));
    assert!(ran.stdout.contains("No open findings (1 accepted)."));

    let json = reviewed(&inventories_csv(), STORED, &["--format", "json"]).json();
    assert_eq!(
        (&json["summary"]["findings"], &json["summary"]["accepted"]),
        (&json!(1), &json!(1))
    );
    assert_eq!(json["documents"][0]["status"], "accepted");
}

#[test]
fn a_confirmed_finding_still_fails_it() {
    let ran = reviewed(&inventories_csv(), &STORED.replace("accepted", "confirmed"), &[]);
    assert_eq!(ran.code, 1);
    assert!(ran.stdout.contains("suspect: ") && ran.stdout.contains("review: Confirmed: =Agreed"));
}

#[test]
fn a_decision_follows_its_figures_to_another_place_format_and_label() {
    let other = "| | 2025 |\n|-|-|\n| Rent | 1,207 |\n| Wages | 8,431 |\n| Total | 9,638 |\n\n";
    assert_eq!(decisions(&(other.to_owned() + &table("Total stocks")), STORED), ["accepted"]);
}

#[test]
fn a_decision_lapses_when_any_of_its_figures_changes() {
    for (old, new) in [("4,323.8", "4,333.8"), ("73.6", "73.9")] {
        let ran = reviewed(&inventories_csv().replace(old, new), STORED, &[]);
        assert_eq!(ran.code, 1);
        assert!(ran.stderr.contains("1 decision(s) of the review fit no finding"));
    }
    assert_eq!(reviewed(&mended_csv(), STORED, &[]).code, 0);
}

#[test]
fn a_decision_is_not_lent_to_another_finding_with_the_same_figures() {
    let (group, company) = (table("Total, group"), table("Total, company"));
    let both = group.clone() + &company;
    let review = accepting(&both, &[1]);
    assert_eq!(decisions(&both, &review), ["accepted", "open"]);
    assert_eq!(decisions(&(company.clone() + &group), &review), ["open", "accepted"]);
    assert_eq!(decisions(&group, &review), ["accepted"]);
    assert_eq!(decisions(&company, &review), ["open"]);
    assert_eq!(decisions(&both, &accepting(&company, &[1])), ["open", "accepted"]);
    assert_eq!(decisions(&group.repeat(2), &accepting(&group, &[1])), ["accepted", "open"]);
}

#[test]
fn findings_of_ties_are_accepted_too() {
    let draft = example("report-2025.md");
    let document = checked(&draft);
    assert!(!list(&document["tie_findings"]).is_empty());
    let all: Vec<_> = (1..=list(&document["review"]).len() as u64).collect();
    assert_eq!(reviewed(&draft, &accepting(&draft, &all), &[]).code, 0);
    assert_eq!(reviewed(&draft, &accepting(&draft, &all[1..]), &[]).code, 1);
}

#[test]
fn the_note_is_in_every_report_as_text() {
    let scratch = Scratch::new();
    let review = scratch.file("review.json", format!("\u{feff}{STORED}"));
    let options = ["--review", review.to_str().unwrap()];
    let (original, note) = (bytes(pdf(&INVENTORIES, false)), "Accepted: =Agreed <b>with</b> Zoë");
    let escaped = note.replace('<', "&lt;").replace('>', "&gt;");

    let (_, comments) = annotations(&report(&original, "--pdf", &options), LoadOptions::default());
    assert_eq!(comments.iter().filter(|comment| comment.contains(note)).count(), 2);
    let workbook = report(&original, "--xlsx", &options);
    assert!(part(&workbook, "xl/sharedStrings.xml").contains(&escaped));
    assert!(String::from_utf8(report(&original, "--html", &options)).unwrap().contains(&escaped));
}

#[test]
fn a_file_that_is_no_review_is_refused() {
    let entry = &STORED[STORED.find("{\"key").unwrap()..STORED.len() - 2];
    let twice = STORED.replace(entry, &format!("{entry}, {entry}"));
    for (review, cause) in [
        ("Rent,12", "line 1 column 1"),
        (r#"{"version": 1, "documents": []}"#, "missing field `decisions`"),
        (r#"{"version": 2}"#, "update hopsum"),
        (&STORED.replace("accepted", "fine"), "\"fine\" is not accepted"),
        (&STORED.replace("\"key\": \"", "\"key\": \"z"), "is not the key of a finding"),
        (&twice, "is decided twice"),
    ] {
        reviewed(&inventories_csv(), review, &[]).assert_error(&["review.json", cause]);
    }
}
