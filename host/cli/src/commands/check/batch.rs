//! Checks files side by side. One that fails does not stop the rest.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, ensure};
use hopsum_report::{Checked, Prior};
use hopsum_solve::subset::SubsetSolver;
use hopsum_solve::{Progress, Run};
use hopsum_tables::{Document, ReadOptions};
use rayon::prelude::*;

use crate::input::load_until;
use crate::progress::StatusLine;

/// A worker that waits for its own tables takes on other files, so its stack may hold several.
const STACK_BYTES: usize = 64 << 20;

pub struct Batch<'a> {
    pub read: ReadOptions,
    pub audit: hopsum_audit::Options,
    pub prior: Option<&'a Path>,
    pub engine: &'a dyn SubsetSolver,
    /// If set, takes the bytes of a file that was checked. A pipe cannot be read again.
    pub kept: Option<OnceLock<Vec<u8>>>,
}

impl Batch<'_> {
    /// The result for each file, in the order given.
    pub fn check_all(
        &self,
        paths: &[PathBuf],
        run: &Run,
    ) -> anyhow::Result<Vec<Result<Checked, String>>> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(run.threads.get())
            .stack_size(STACK_BYTES)
            .build()
            .context("cannot start the threads; try fewer with --threads")?;
        let mut watched = run.clone();
        if let [path] = paths {
            let _line = StatusLine::watch(&mut watched, &path.to_string_lossy());
            return Ok(vec![pool.install(|| self.check(path, &watched))]);
        }
        let _line = StatusLine::watch(&mut watched, "checking");
        let mut each = run.clone();
        each.threads =
            NonZeroUsize::new(run.threads.get() / paths.len()).unwrap_or(NonZeroUsize::MIN);
        let done = AtomicUsize::new(0);
        let check = |path: &PathBuf| {
            let result = self.check(path, &each);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            watched.report(Progress::Searching(&format!("{done} of {} files", paths.len())));
            result
        };
        Ok(pool.install(|| paths.par_iter().with_max_len(1).map(check).collect()))
    }

    fn check(&self, path: &Path, run: &Run) -> Result<Checked, String> {
        guarded(|| {
            let (own, prior) = rayon::join(
                || read(path, &self.read, run),
                || self.prior.map(|path| self.read_prior(path, run)),
            );
            let (bytes, document) = own?;
            let earlier = prior.as_ref().and_then(Prior::document);
            let audit =
                hopsum_audit::audit_against(&document, earlier, &self.audit, self.engine, run)?;
            let checked = Checked::new(&bytes, document, audit);
            if let Some(kept) = &self.kept {
                kept.get_or_init(|| bytes);
            }
            Ok(prior.into_iter().fold(checked, Checked::with_prior))
        })
    }

    fn read_prior(&self, path: &Path, run: &Run) -> Prior {
        let (name, mut options) = (path.to_string_lossy(), self.read.clone());
        options.pages = None;
        match guarded(|| read(path, &options, run)) {
            Ok((bytes, document)) => Prior::new(&name, &bytes, document),
            Err(cause) => Prior::unreadable(&name, &cause),
        }
    }
}

fn read(path: &Path, options: &ReadOptions, run: &Run) -> anyhow::Result<(Vec<u8>, Document)> {
    ensure!(!run.cancel.is_cancelled(), "the run was interrupted before this file");
    let bytes = load_until(path, &run.cancel)?;
    let document = hopsum_tables::read(&bytes, &path.to_string_lossy(), options)?;
    Ok((bytes, document))
}

/// Keeps a failure in the work on one file from the other files.
fn guarded<T>(work: impl FnOnce() -> anyhow::Result<T>) -> Result<T, String> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(|error| format!("{error:#}")),
        Err(_) => Err("hopsum failed on this file, which is a bug in hopsum".to_owned()),
    }
}
