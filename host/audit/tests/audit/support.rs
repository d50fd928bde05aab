use hopsum_audit::{Audit, Options, Status, Sum, Suspect, TableAudit, Tie, audit};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use hopsum_tables::{Document, Format, Table};

/// A table with `|` between its cells. A leading `^` rules a row off, and each `>` indents it.
pub fn table(text: &str) -> Table {
    let lines = || text.trim().lines().map(str::trim);
    let rows: Vec<String> = lines().map(|l| l.trim_start_matches('^').replace('>', "  ")).collect();
    let mut table = Table::from_rows(rows.iter().map(|row| row.split('|')));
    for (row, _) in lines().enumerate().filter(|(_, line)| line.starts_with('^')) {
        (0..table.width()).for_each(|column| table.cell_mut(row, column).style.rule_above = true);
    }
    table
}

pub fn document(tables: &[&str]) -> Document {
    Document::new(Format::Csv, tables.iter().map(|text| table(text)).collect())
}

pub fn check_all(document: &Document, options: &Options) -> Vec<TableAudit> {
    audit(document, options, &Auto::default(), &Run::default()).unwrap().tables
}

pub fn check_with(text: &str, options: &Options) -> TableAudit {
    check_all(&document(&[text]), options).remove(0)
}

pub fn check(text: &str) -> TableAudit {
    check_with(text, &Options::default())
}

fn relation(status: Status) -> &'static str {
    match status {
        Status::Exact => "=",
        Status::Rounding => "~",
        Status::Broken => "!=",
    }
}

/// `7 = 9 - 2`, with `~` for rounding and `!=` for a broken sum.
fn written(sum: &Sum) -> String {
    let relation = relation(sum.status);
    let term =
        |p: &hopsum_audit::Part| format!(" {} {}", if p.sign > 0 { '+' } else { '-' }, p.value);
    let terms: String = sum.parts.iter().map(term).collect();
    format!("{} {relation}{}", sum.value, terms.strip_prefix(" +").unwrap_or(&terms))
}

pub fn all(audit: &TableAudit) -> Vec<String> {
    audit.sums.iter().map(written).collect()
}

pub fn sums(text: &str) -> Vec<String> {
    all(&check(text))
}

/// The sums whose totals are in one column, of a table in which nothing is broken.
#[track_caller]
pub fn sums_in(column: usize, text: &str) -> Vec<String> {
    let audit = check(text);
    assert!(audit.findings.is_empty(), "{:#?}", all(&audit));
    audit.sums.iter().filter(|sum| sum.total.column == column).map(written).collect()
}

pub fn broken(audit: &TableAudit) -> Vec<String> {
    audit.sums.iter().filter(|sum| sum.status == Status::Broken).map(written).collect()
}

/// The first suspect of the only finding.
#[track_caller]
pub fn suspect(audit: &TableAudit) -> &Suspect {
    assert_eq!(audit.findings.len(), 1, "{:#?}", all(audit));
    &audit.findings[0].suspects[0]
}

/// That suspect as `printed -> expected`.
#[track_caller]
pub fn correction(audit: &TableAudit) -> String {
    format!("{} -> {}", suspect(audit).value, suspect(audit).expected)
}

/// Each tie as `7 = 7`, or as `50 = 3, 2` with the figures that it comes from.
pub fn ties(audit: &Audit) -> Vec<String> {
    let written = |tie: &Tie| {
        let others: Vec<String> = tie.figures[1..].iter().map(|f| f.value.to_string()).collect();
        format!("{} {} {}", tie.figures[0].value, relation(tie.status), others.join(", "))
    };
    audit.ties.iter().map(written).collect()
}
