//! The report files. An input is never overwritten, and a file appears whole or not at all.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use hopsum_report::{Report, WriteError};

use super::Args;
use crate::console::tell;
use crate::draft::{Draft, output_target};

#[derive(Clone, Copy)]
enum Kind {
    Html,
    Xlsx,
    Pdf,
}

struct Output<'a> {
    kind: Kind,
    given: &'a Path,
    /// Absolute, and with links followed.
    target: PathBuf,
}

pub struct Outputs<'a>(Vec<Output<'a>>);

impl<'a> Outputs<'a> {
    /// Refuses what cannot work before any file is read.
    pub fn plan(args: &'a Args) -> anyhow::Result<Self> {
        let mut outputs: Vec<Output<'_>> = Vec::new();
        let wanted = [(Kind::Html, &args.html), (Kind::Xlsx, &args.xlsx), (Kind::Pdf, &args.pdf)];
        let inputs: Vec<_> = args.files.iter().chain(&args.prior).chain(&args.review).collect();
        for (kind, given) in wanted.into_iter().filter_map(|(k, path)| Some((k, path.as_ref()?))) {
            let name = given.display();
            let target = output_target(given, &inputs)?;
            ensure!(
                outputs.iter().all(|other| other.target != target),
                "cannot write two reports to {name}"
            );
            outputs.push(Output { kind, given, target });
        }
        Ok(Self(outputs))
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|output| output.given)
    }

    /// Makes every report before it puts any in place. `pdf` holds the input's bytes.
    pub fn write(&self, report: &Report, pdf: &[u8], password: Option<&str>) -> anyhow::Result<()> {
        let failed = |output: &Output<'_>| format!("cannot write {}", output.given.display());
        let mut drafts = Vec::new();
        for output in &self.0 {
            let (mut bytes, mut warnings) = (Vec::new(), Vec::new());
            let made = match output.kind {
                Kind::Html => report.write_html(&mut bytes).map_err(WriteError::from),
                Kind::Xlsx => report.write_xlsx(&mut bytes),
                Kind::Pdf => report
                    .write_pdf_with_warnings(pdf, password, &mut bytes)
                    .map(|said| warnings = said),
            };
            made.with_context(|| failed(output))?;
            let draft = Draft::new(&output.target, bytes).with_context(|| failed(output))?;
            drafts.push((output, draft, warnings));
        }
        for (output, draft, warnings) in drafts {
            draft.put_in_place().with_context(|| failed(output))?;
            warnings.iter().for_each(|text| tell!("warning: {}: {text}", output.given.display()));
        }
        Ok(())
    }
}
