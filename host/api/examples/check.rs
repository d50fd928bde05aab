//! Prints the findings of a report: `cargo run -p hopsum-api --example check -- report.pdf`

use hopsum_api::{Auto, CheckOptions, Run, Source, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = Source::open(std::env::args_os().nth(1).ok_or("name a report")?)?;
    let report = check(&source, &CheckOptions::default(), &Auto::default(), &Run::default())?;
    report.findings().iter().for_each(|it| println!("{}: {}", it.place, it.headline));
    Ok(report.write_xlsx(std::fs::File::create("workpaper.xlsx")?)?)
}
