//! The terminal and JSON reports, the options and the exit status.

use serde_json::json;

use super::{check, checked, inventories_csv, list, mended_csv, text};
use crate::support::{Scratch, closed_pipe, hopsum, process, run};

#[test]
fn a_finding_comes_first_with_its_arithmetic_and_suspect() {
    let scratch = Scratch::new();
    let ran = check(&scratch.file("stock.csv", inventories_csv()), &[]);
    assert_eq!(ran.code, 1);
    let lines: Vec<_> = ran.stdout.lines().collect();
    assert_eq!(lines[0], "broken: Total inventories [2025] is 90.0 more than its parts");
    assert!(lines[1].ends_with("stock.csv: row 8, column 2"), "{}", lines[1]);
    for words in ["+  -110.0  Allowance", "= 4,233.8", "reads 4,323.8, expected 4,233.8"] {
        assert!(ran.stdout.contains(words), "no {words:?} in {}", ran.stdout);
    }
    assert!(lines.last().unwrap().starts_with("1 finding. 3 sums hold in 1 table."));
}

#[test]
fn json_has_the_published_fields() {
    let document = checked(inventories_csv());
    let sum = &document["tables"][0]["sums"][2];
    let cell = |cell: &serde_json::Value| json!([cell["row"], cell["column"], cell["value"]]);
    assert_eq!(json!([sum["status"], sum["difference"]]), json!(["broken", "90.0"]));
    assert_eq!(cell(&sum["total"]), json!([8, 2, "4323.8"]));
    assert_eq!(sum["parts"][1], json!({"row": 6, "column": 2, "value": "-110.0", "sign": 1}));
    assert_eq!(cell(&sum["suspects"][0]), json!([8, 2, "4323.8"]));
    assert_eq!(sum["suspects"][0]["expected"], "4233.8");
}

#[test]
fn a_report_records_the_digest_and_the_options_but_no_password() {
    let arguments = ["check", "-", "--format", "json", "--strict", "--password", "sesame"];
    let ran = run(hopsum().args(arguments).write_stdin("abc"));
    let report = ran.json();
    let digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(report["documents"][0]["sha256"], digest);
    assert_eq!(report["version"], 1);
    assert_eq!(report["hopsum"], env!("CARGO_PKG_VERSION"));
    assert_eq!(report["options"]["strict"], "true");
    assert!(!ran.stdout.contains("sesame"));
}

#[test]
fn rounding_passes_unless_strict() {
    let scratch = Scratch::new();
    let file = scratch.file("stock.csv", mended_csv().replace("4,233.8", "4,233.9"));
    assert!(check(&file, &[]).stdout.contains("1 of them within rounding"));
    for (options, code) in [(&[][..], 0), (&["--strict"], 1), (&["--tolerance", "0.05"], 1)] {
        assert_eq!(check(&file, options).code, code, "{options:?}");
    }
    check(&file, &["--tolerance", "(1)"]).assert_error(&["0 or more"]);
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    let files = [
        scratch.file("cut.xlsx", b"PK\x03\x04 and no more"),
        scratch.file("broken.csv", inventories_csv()),
        scratch.path("missing.csv"),
        scratch.path(""),
        scratch.file("clean.csv", mended_csv()),
    ];
    let with = |threads| {
        run(hopsum().arg("check").args(&files).args(["--format", "json", "--threads", threads]))
    };
    let ran = with("3");
    ran.assert_error(&["cut.xlsx: the file is truncated", "missing.csv: cannot open", "folder"]);
    let report = ran.json();
    let statuses: Vec<_> = list(&report["documents"]).iter().map(|d| text(&d["status"])).collect();
    assert_eq!(statuses, ["error", "findings", "error", "error", "no_findings"]);
    assert_eq!(with("1").stdout, ran.stdout);
}

#[test]
fn a_file_without_tables_is_no_pass() {
    let scratch = Scratch::new();
    let prose = scratch.file("letter.html", "<html><p>It was a good year.</p></html>");
    let alone = check(&prose, &[]);
    alone.assert_error(&["letter.html", "nothing was checked"]);
    assert!(alone.stdout.contains("Nothing was checked"));

    let clean = scratch.file("clean.csv", mended_csv());
    assert_eq!(check(&clean, &[]).code, 0);
    let together = run(hopsum().arg("check").args([clean, prose]));
    assert_eq!(together.code, 1);
    assert!(together.stdout.contains("No findings in 1 file; 1 not checked"));
}

#[test]
fn figures_without_sums_are_not_called_verified() {
    let ran = run(hopsum().args(["check", "-"]).write_stdin("Staff,5127\nSites,38\n"));
    assert!(ran.stdout.starts_with("Nothing was verified."), "{}", ran.stdout);
}

#[test]
fn only_hopsum_colours_the_output() {
    let scratch = Scratch::new();
    let steering = inventories_csv().replace("Total inv", "Total \x1b[2J\u{9b}\u{202e}inv");
    let file = scratch.file("stock.csv", steering);
    let with = |variables: &[&str]| {
        let variables = variables.iter().map(|&name| (name, "1"));
        run(hopsum().env_clear().envs(variables).args(["check", "-v"]).arg(&file)).stdout
    };
    let coloured = with(&["CLICOLOR_FORCE"]);
    assert!(coloured.contains("\x1b[1;31m") && !coloured.contains("\x1b[2J"));
    for plain in [with(&[]), with(&["CLICOLOR_FORCE", "NO_COLOR"])] {
        assert!(plain.contains("broken: ") && !plain.contains(['\x1b', '\u{9b}', '\u{202e}']));
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let scratch = Scratch::new();
    let mut command = process();
    command.arg("check").arg(scratch.file("stock.csv", inventories_csv())).stdout(closed_pipe());
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}
