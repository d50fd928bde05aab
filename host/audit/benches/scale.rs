//! How the audit's time and memory grow with a table: `cargo bench -p hopsum-audit`.
//!
//! Each table is audited in a process of its own, so that the peak memory is that table's.

use std::process::Command;
use std::time::Instant;

use hopsum_audit::{Options, audit_against};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use hopsum_tables::{Cell, Document, Format, Table};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const COLUMNS: usize = 20;
const ROWS: [usize; 2] = [1_000, 10_000];
/// Columns, rows between subtotals, and rows between planted slips.
const SHAPES: [(&str, usize, usize, usize); 6] = [
    ("subtotals", COLUMNS, 10, usize::MAX),
    ("subtotals with slips", COLUMNS, 10, 100),
    ("one long sum", COLUMNS, usize::MAX, usize::MAX),
    ("no sums", COLUMNS, 0, usize::MAX),
    ("one column, no sums", 1, 0, usize::MAX),
    (TIED, 3, 0, usize::MAX),
];
/// Tables of ten rows, each printed twice, and an earlier report that has them once.
const TIED: &str = "tied tables, and prior";

fn main() {
    let numbers: Vec<usize> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    if let [shape, rows] = numbers[..] {
        return measure(shape, rows);
    }
    println!(
        "{:22}{:>8}{:>8}{:>10}{:>9}{:>6}",
        "table", "rows", "checks", "findings", "seconds", "MB"
    );
    for (shape, (name, ..)) in SHAPES.iter().enumerate() {
        let [small, large] = ROWS.map(|rows| {
            let mut child = Command::new(std::env::current_exe().expect("the benchmark's path"));
            let output = child.args([shape.to_string(), rows.to_string()]).output().expect("a run");
            let line = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            print!("{name:22}{rows:>8}{line}");
            line.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<f64>>()
        });
        println!("{:48}{:>8.1}x{:>5.1}x", "", large[2] / small[2], large[3] / small[3]);
    }
}

fn measure(shape: usize, rows: usize) {
    let (name, columns, block, slip_every) = SHAPES[shape];
    let whole = ledger(rows, columns, block, slip_every);
    let (tables, prior) = if name == TIED { tied(&whole) } else { (vec![whole], None) };
    let (document, options) = (Document::new(Format::Csv, tables), Options::default());
    let started = Instant::now();
    let result =
        audit_against(&document, prior.as_ref(), &options, &Auto::default(), &Run::default());
    let (seconds, result) = (started.elapsed().as_secs_f64(), result.expect("an audit"));
    let sums =
        result.tables.iter().map(|table| table.sums.len()).sum::<usize>() + result.ties.len();
    let findings = result.tables.iter().map(|table| table.findings.len()).sum::<usize>()
        + result.tie_findings.len();
    println!("{sums:>8}{findings:>10}{seconds:>9.3}{:>6.0}", peak_megabytes().unwrap_or(f64::NAN));
}

/// Accounts with a total column, a subtotal after each block and a grand total. With a block of 0
/// it is only random figures.
fn ledger(rows: usize, columns: usize, block: usize, slip_every: usize) -> Table {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut lines, mut subtotal, mut total) = (Vec::new(), [0; COLUMNS], [0; COLUMNS]);
    let line = |label: String, cents: [u64; COLUMNS]| -> Vec<String> {
        let figures = cents.map(|cents| format!("{}.{:02}", cents / 100, cents % 100));
        std::iter::once(label).chain(figures).take(1 + columns).collect()
    };
    for row in 1..rows {
        if block > 0 && row % block == 0 {
            lines.push(line("Subtotal".into(), std::mem::take(&mut subtotal)));
            continue;
        }
        let mut cents: [u64; COLUMNS] = std::array::from_fn(|_| rng.random_range(100..10_000_000));
        if block > 0 {
            cents[COLUMNS - 1] = cents[..COLUMNS - 1].iter().sum();
        }
        for (column, cents) in cents.iter().enumerate() {
            subtotal[column] += cents;
            total[column] += cents;
        }
        if row % slip_every == 1 && slip_every < rows {
            cents[rng.random_range(0..COLUMNS)] += 9_000;
        }
        lines.push(line(format!("Account {row}"), cents));
    }
    lines.extend((block > 0).then(|| line("Total".into(), total)));
    Table::from_rows(lines)
}

/// The first half of a table's rows as small tables, and the report of the year before them.
fn tied(whole: &Table) -> (Vec<Table>, Option<Document>) {
    let rows: Vec<&[Cell]> = whole.rows().take(whole.height() / 2).collect();
    let tables = |years: [&'static str; 3], first: usize| {
        rows.chunks(10).map(move |rows| {
            let lines =
                rows.iter().map(|row| [0, first, first + 1].map(|column| &*row[column].text));
            Table::from_rows([years].into_iter().chain(lines))
        })
    };
    let own = || tables(["", "2025", "2024"], 1);
    let prior = Document::new(Format::Csv, tables(["", "2024", "2023"], 2).collect());
    (own().chain(own()).collect(), Some(prior))
}

/// The peak resident memory, where the system tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}
