//! The terminal report, word for word. `UPDATE_SNAPSHOTS=1 cargo test -p hopsum` rewrites
//! the files in `snapshots/`: read their diff before you commit it.

use hopsum_audit::{Audit, Position, TableAudit};
use hopsum_report::{Checked, Report, TextOptions};
use hopsum_tables::{Document, Format, Table};

use super::{inventories_csv, mended_csv};
use crate::support::{Scratch, assert_text, example, hopsum, run};

/// Runs `hopsum check` among these files, and compares both outputs and the exit status.
fn assert_snapshot(name: &str, files: &[(&str, &str)], options: &str) {
    let (scratch, mut command) = (Scratch::new(), hopsum());
    let mut arguments = vec!["check"];
    for (name, content) in files {
        scratch.file(name, content);
        arguments.push(name);
    }
    arguments.extend(options.split_whitespace());
    let ran = run(command.current_dir(scratch.path("")).env_clear().args(&arguments));
    let printed = (ran.stdout + &ran.stderr).replace(env!("CARGO_PKG_VERSION"), "VERSION");
    let session = format!("$ hopsum {}\n{printed}[exit {}]\n", arguments.join(" "), ran.code);
    assert_text(name, &session);
}

/// The text report of an audit that a test has made up.
fn written(tables: Vec<Table>, audit: Audit, verbose: bool) -> String {
    let (mut report, mut options) = (Report::default(), TextOptions::default());
    report.add("notes.csv", Ok(Checked::new(b"", Document::new(Format::Csv, tables), audit)));
    options.verbose = verbose;
    let mut text = Vec::new();
    report.write_text(&mut text, options).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_slip_in_a_part() {
    assert_snapshot("slip-in-a-part", &[("sheet.csv", &example("balance-sheet.csv"))], "");
}

#[test]
fn one_slip_that_breaks_two_sums() {
    assert_snapshot("two-sums", &[("notes.html", &example("notes.html"))], "");
}

#[test]
fn ties_ratios_sentences_and_a_restatement() {
    let (report, prior) = (example("report-2025.md"), example("report-2024.md"));
    let scratch = Scratch::new();
    scratch.file("2024.md", prior);
    scratch.file("2025.md", report);
    let ran = run(hopsum()
        .current_dir(scratch.path(""))
        .args(["check", "2025.md", "--prior", "2024.md"]));
    assert_text("ties", &ran.stdout);
}

#[test]
fn a_slip_that_breaks_a_sum_and_a_tie() {
    let report = example("report-2025-draft.md").replacen("15,847", "15,487", 1);
    assert_snapshot("sum-and-tie", &[("report.md", &report)], "");
}

#[test]
fn every_sum_and_the_record() {
    assert_snapshot("verbose", &[("stock.csv", &inventories_csv())], "--verbose");
}

#[test]
fn rounding_that_is_not_allowed() {
    let rounded = mended_csv().replace("4,233.8", "4,233.9");
    assert_snapshot("strict", &[("stock.csv", &rounded)], "--strict");
}

#[test]
fn files_that_are_not_checked() {
    let files = [
        ("stock.csv", &*mended_csv()),
        ("letter.html", "<html><p>It was a good year.</p></html>"),
        ("cut.csv", "Rent,\"1,200\nWages,300\n"),
    ];
    assert_snapshot("not-checked", &files, "");
}

#[test]
fn a_long_list_of_likely_totals_is_cut_unless_verbose() {
    let (mut tables, mut audit) = (Vec::new(), Audit::default());
    for (title, rows, columns) in [("Loans", 5, 6), ("Leases", 1, 1), ("Tax", 3, 2), ("Pay", 2, 2)]
    {
        let row = |row: usize| {
            let figures = (1..=columns).map(move |column| (310 + 10 * row + column).to_string());
            [format!("Total {title} {}", row + 1)].into_iter().chain(figures)
        };
        let (mut table, mut found) = (Table::from_rows((0..rows).map(row)), TableAudit::default());
        table.title = Some(title.to_owned());
        let cells = (0..rows).flat_map(|row| (1..=columns).map(move |column| (row, column)));
        found.coverage.unexplained.extend(cells.map(|(row, column)| Position { row, column }));
        tables.push(table);
        audit.tables.push(found);
    }
    assert_text("likely-totals", &written(tables.clone(), audit.clone(), false));
    let verbose = written(tables, audit, true);
    assert_eq!(verbose.matches("\n    Total ").count(), 11);
    assert!(verbose.contains("355; 356 (row 5") && !verbose.contains("more"), "{verbose}");
}

const SHEET: &str = "\
,2025,2024
Machinery,31240,29875
Cash,14847,12316
Total assets,46087,42191
Equity,26415,24902
Loans,19312,17289
Total equity and liabilities,45727,42191
";

const TRIAL_BALANCE: &str = "\
Trial balance,,
Account,Debit,Credit
Bank,18204.15,
Sales,,-52731.40
Wages,27655.80,
Capital,,-10000.00
Rent,16781.45,
Total,62641.40,-62731.40
";

#[test]
fn two_sides_that_should_be_equal_or_cancel() {
    assert_snapshot("sides", &[("sheet.csv", SHEET), ("trial.csv", TRIAL_BALANCE)], "--verbose");
}
