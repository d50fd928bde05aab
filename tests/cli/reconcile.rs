//! `hopsum reconcile`. The matcher's own tests are in its crate.

use std::fs;
use std::io::Read;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Ran, Scratch, assert_text, example, hopsum, run};

const EXAMPLES: [&str; 2] = ["examples/bank.csv", "examples/cash-book.csv"];

fn examples(options: &[&str]) -> Ran {
    run(hopsum().arg("reconcile").args(EXAMPLES).args(options))
}

fn reconcile(left: &str, right: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let files = [scratch.file("left.csv", left), scratch.file("right.csv", right)];
    run(hopsum().arg("reconcile").args(files).args(options))
}

fn lines(rows: &Value) -> Vec<u64> {
    rows.as_array().unwrap().iter().map(|row| row["line"].as_u64().unwrap()).collect()
}

fn part(workbook: &Path, name: &str) -> String {
    let (mut zip, mut text) =
        (zip::ZipArchive::new(fs::File::open(workbook).unwrap()).unwrap(), String::new());
    zip.by_name(name).unwrap().read_to_string(&mut text).unwrap();
    text
}

#[test]
fn the_examples_in_the_terminal() {
    let ran = examples(&[]);
    assert_eq!(ran.code, 1, "{}", ran.stderr);
    assert_text("reconcile", &ran.stdout);
}

#[test]
fn json_has_every_line_once_and_the_proof() {
    let result = examples(&["--format", "json"]).json();
    assert_eq!((&result["version"], &result["signs"]), (&json!(1), &json!("opposite")));
    let matches = result["matches"].as_array().unwrap();
    for (side, last) in [("left", 10), ("right", 12)] {
        let others = [&result["unmatched"][side], &result[side]["left_out"]];
        let mut all: Vec<u64> =
            matches.iter().map(|it| &it[side]).chain(others).flat_map(lines).collect();
        all.sort_unstable();
        assert!(all.into_iter().eq(2..=last), "{side}");
    }
    assert_eq!((lines(&matches[1]["left"]), lines(&matches[1]["right"])), (vec![4], vec![3, 4, 5]));
    assert_eq!(
        (&matches[1]["confidence"], &matches[1]["difference"]),
        (&json!("sure"), &json!("0.00"))
    );
    let summary = json!({
        "sure": 5, "possible": 1, "total": {"left": "8812.80", "right": "8601.24"}, "difference": "211.56",
        "open": {"left": "-12.50", "right": "-224.06"}, "within_matches": "0.00", "unexplained": "0.00",
    });
    assert_eq!(result["summary"], summary);
}

#[test]
fn only_sure_matches_for_every_line_give_status_0() {
    assert_eq!(reconcile("7412.35\n", "5120.10\n2292.25\n", &[]).code, 0);
    assert_eq!(reconcile("7412.35\n", "5120.10\n2292.25\n1.00\n", &[]).code, 1);
    assert_eq!(reconcile("50.00\n50.00\n", "50.00\n50.00\n", &[]).code, 1);
}

#[test]
fn other_engines_give_the_same_matches() {
    let expected = examples(&["--format", "json"]).json();
    for backend in ["exact", "anneal", "twin"] {
        let result = examples(&["--format", "json", "--backend", backend]).json();
        assert_eq!(result["backend"], backend);
        assert_eq!(result["summary"], expected["summary"], "{backend}");
    }
}

#[test]
fn options_name_columns_and_choose_rows() {
    let left = "When,First,Second\n03/04/2026,1.00,7412.35\n";
    let right = "Date,Account,Amount\n2026-03-04,1200,7412.35\n2026-03-04,4000,-7412.35\n";
    let options = [
        "--left-amount",
        "second",
        "--left-date",
        "1",
        "--right-where",
        "Account=1200",
        "--days",
        "0",
    ];
    let with_order =
        |order| reconcile(left, right, &[&options[..], &["--left-date-order", order]].concat());
    assert_eq!((with_order("mdy").code, with_order("dmy").code), (0, 1));
}

#[test]
fn what_cannot_be_read_is_an_error_with_its_place() {
    let damaged = example("cash-book.csv").replace("2480.75", "24x0.75");
    reconcile(&example("bank.csv"), &damaged, &[]).assert_error(&[
        "right.csv",
        "line 4",
        "24x0.75",
    ]);
    examples(&["--left-amount", "Gross"]).assert_error(&["bank.csv", "Gross"]);
    examples(&["--tolerance", "a lot"]).assert_error(&["--tolerance", "percentage"]);
    run(hopsum().args(["reconcile", "-", "-"])).assert_error(&["standard input"]);
}

#[test]
fn the_workbook_is_never_an_input() {
    let scratch = Scratch::new();
    let ledger = scratch.file("ledger.csv", "12.34\n");
    run(hopsum().args(["reconcile", EXAMPLES[0]]).arg(&ledger).arg("--xlsx").arg(&ledger))
        .assert_error(&["it is an input"]);
    assert_eq!(fs::read_to_string(ledger).unwrap(), "12.34\n");
}

#[test]
fn text_from_the_files_stays_text() {
    let scratch = Scratch::new();
    let workbook = scratch.path("out.xlsx");
    let left = "Text,Amount\n=HYPERLINK(A1),7412.35\nred\x1b[31m,18.20\n";
    let ran = reconcile(left, "7412.35\n", &["--xlsx", workbook.to_str().unwrap()]);
    assert!(ran.stdout.contains("red\u{fffd}[31m"), "{}", ran.stdout);
    assert!(part(&workbook, "xl/sharedStrings.xml").contains("<t>=HYPERLINK(A1)</t>"));
    let matches = part(&workbook, "xl/worksheets/sheet4.xml");
    assert!(
        !matches.contains("HYPERLINK") && matches.contains("<f>ROUND(SUM(G2:G3)-SUM(H2:H3),2)</f>")
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn the_formulas_give_the_figures_shown() {
    let scratch = Scratch::new();
    let (written, blank) = (scratch.path("written.xlsx"), scratch.path("blank.xlsx"));
    let bank = scratch
        .file("bank.csv", example("bank.csv").replace("642.18,,23170.17", "645.18,,23167.17"));
    hopsum()
        .arg("reconcile")
        .arg(bank)
        .args([EXAMPLES[1], "--tolerance", "5", "--xlsx"])
        .arg(&written)
        .assert()
        .code(1);

    // With its stored results gone, every formula has to be worked out.
    let mut copy = zip::ZipWriter::new(fs::File::create(&blank).unwrap());
    let zip = zip::ZipArchive::new(fs::File::open(&written).unwrap()).unwrap();
    for name in zip.file_names().map(|name| name.unwrap()) {
        let text = part(&written, &name);
        let mut pieces = text.split("</f><v>");
        let first = pieces.next().unwrap().to_owned();
        let text =
            pieces.fold(first, |text, piece| text + "</f>" + piece.split_once("</v>").unwrap().1);
        copy.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut copy, text.as_bytes()).unwrap();
    }
    copy.finish().unwrap();
    let mut office = assert_cmd::Command::new("soffice");
    office.env("HOME", scratch.path("")).current_dir(scratch.path(""));
    office
        .args(["--headless", "--convert-to", "xlsx", "--outdir", "worked", "blank.xlsx"])
        .assert()
        .success();

    let results = |workbook: &Path, sheet: u8| -> Vec<f64> {
        let text = part(workbook, &format!("xl/worksheets/sheet{sheet}.xml"));
        text.split("</f><v>")
            .skip(1)
            .map(|it| it.split_once('<').unwrap().0.parse().unwrap())
            .collect()
    };
    assert_eq!(
        results(&written, 1),
        [208.56, -12.5, 1.0, 224.06, 2.0, -3.0, 16.0, 0.0, 0.0, 5.0, 1.0]
    );
    for sheet in [1, 4] {
        assert_eq!(results(&scratch.path("worked/blank.xlsx"), sheet), results(&written, sheet));
    }
}
