//! Plants slips in any documents, and prints the share that the audit catches.
//!
//! ```sh
//! cargo run --release --example plant_slips -- --slips 50 reports/*.pdf
//! ```

mod slip;
mod trial;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use hopsum_report::printable;
use hopsum_tables::ReadOptions;

use slip::Kind;
use trial::{Outcome, Trial};

const METHOD: &str = "\
Slips are planted one at a time, in the tables as they were read. This measures the audit and not
the reader: a figure that was not read gets no slip. Any figure of three digits or more may get one,
unless it looks like a year, and whether or not it is in a sum or a tie.

Caught    the figure is in a broken sum or tie that was not broken before
Traced    the figure is that finding's first suspect
Checked   the slips in figures that were in a sum or tie that held, and the share of those caught
Findings  in the untouched document: false alarms, or real mistakes";

/// Plant slips in documents, and print the share that the audit catches
#[derive(Parser)]
#[command(name = "plant_slips", after_help = METHOD)]
struct Args {
    /// The documents, in any format that `hopsum check` reads. They are not changed.
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Slips for each document, and at most one for each figure
    #[arg(long, value_name = "N", default_value_t = 20)]
    slips: usize,
    /// The same seed gives a document the same slips, whatever else is given
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn main() -> ExitCode {
    let mut errors = io::stderr();
    match run(&Args::parse(), &mut io::stdout(), &mut errors) {
        Ok(0) => return ExitCode::SUCCESS,
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(errors, "error: {error}");
        }
        _ => {}
    }
    ExitCode::from(2)
}

/// Returns the number of files that could not be measured.
fn run(args: &Args, out: &mut impl Write, errors: &mut impl Write) -> io::Result<usize> {
    writeln!(out, "Planted        Caught        Traced   Checked  Caught  Findings")?;
    let (mut outcomes, mut findings, mut failures) = (Vec::new(), 0, 0);
    for path in &args.files {
        let name = path.to_string_lossy();
        match measure(path, args) {
            Ok(trial) => {
                row(out, &trial.outcomes, Some(trial.findings), &printable(&name))?;
                findings += trial.findings;
                outcomes.extend(trial.outcomes);
            }
            Err(error) => {
                writeln!(errors, "error: {}", printable(&format!("{name}: {error:#}")))?;
                failures += 1;
            }
        }
    }
    writeln!(out)?;
    for kind in Kind::ALL {
        let of_kind: Vec<_> = outcomes.iter().filter(|it| it.kind == kind).copied().collect();
        row(out, &of_kind, None, kind.name())?;
    }
    let total = format!("Total of {} document(s)", args.files.len() - failures);
    row(out, &outcomes, Some(findings), &total)?;
    writeln!(out, "\n{METHOD}")?;
    Ok(failures)
}

fn measure(path: &Path, args: &Args) -> anyhow::Result<Trial> {
    let bytes = std::fs::read(path)?;
    let document = hopsum_tables::read(&bytes, &path.to_string_lossy(), &ReadOptions::default())?;
    // Each document gets its own random numbers, so that their luck does not go together.
    let seed = bytes.iter().fold(args.seed, |seed, &byte| seed.wrapping_mul(257) ^ u64::from(byte));
    Ok(Trial::run(document, args.slips, seed)?)
}

fn row(
    out: &mut impl Write,
    outcomes: &[Outcome],
    findings: Option<usize>,
    name: &str,
) -> io::Result<()> {
    let count = |counts: fn(&&Outcome) -> bool| outcomes.iter().filter(counts).count();
    let (planted, checked) = (outcomes.len(), count(|it| it.was_checked));
    let (caught, traced) = (count(|it| it.is_caught), count(|it| it.is_traced));
    writeln!(
        out,
        "{planted:7} {caught:6} {:>6} {traced:6} {:>6} {checked:9} {:>7} {:>9}  {name}",
        share(caught, planted),
        share(traced, planted),
        share(count(|it| it.was_checked && it.is_caught), checked),
        findings.map(|count| count.to_string()).unwrap_or_default(),
    )
}

fn share(part: usize, whole: usize) -> String {
    match whole {
        0 => "-".to_owned(),
        _ => format!("{:.1}%", 100.0 * part as f64 / whole as f64),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of failures, the output and the errors, for files of `examples/`.
    fn planted(files: &[&str], seed: u64) -> (usize, String, String) {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
        let files = files.iter().map(|name| folder.join(name)).collect();
        let (mut out, mut errors) = (Vec::new(), Vec::new());
        let failures = run(&Args { files, slips: 12, seed }, &mut out, &mut errors).unwrap();
        (failures, String::from_utf8(out).unwrap(), String::from_utf8(errors).unwrap())
    }

    /// Planted, caught, traced, checked, and findings, on the line that ends with `name`.
    fn counts(out: &str, name: &str) -> Vec<usize> {
        let line = out.lines().find(|line| line.ends_with(name)).unwrap();
        line.split_whitespace().flat_map(str::parse).take(5).collect()
    }

    #[test]
    fn the_total_adds_up_the_documents_that_could_be_read() {
        let (failures, out, errors) = planted(&["income-statement.csv", "none", "notes.html"], 0);
        assert_eq!((failures, errors.lines().count()), (1, 1));
        assert!(errors.contains("none: "), "{errors}");
        let (clean, slipped) = (counts(&out, "income-statement.csv"), counts(&out, "notes.html"));
        assert_eq!([clean[0], clean[4], slipped[0], slipped[4]], [12, 0, 12, 1]);
        let both: Vec<_> = clean.iter().zip(slipped).map(|(a, b)| a + b).collect();
        assert_eq!(counts(&out, "Total of 2 document(s)"), both);
    }

    #[test]
    fn the_seed_alone_decides_the_slips() {
        let with = |seed| planted(&["notes.html"], seed).1;
        assert_eq!(with(5), with(5));
        assert_ne!(with(5), with(6));
        let second = planted(&["balance-sheet.csv", "notes.html"], 5).1;
        assert_eq!(counts(&second, "notes.html"), counts(&with(5), "notes.html"));
    }
}
