//! Output files, which appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use tempfile::NamedTempFile;

use crate::console::Closable;
use crate::input::{is_input, resolved};

/// Where the report that is `given` goes, unless that cannot work or is one of the `inputs`.
pub fn output_target(given: &Path, inputs: &[&PathBuf]) -> anyhow::Result<PathBuf> {
    let name = given.display();
    ensure!(given != Path::new("-"), "a report needs a file name, not -");
    ensure!(!given.is_dir(), "cannot write {name}: it is a folder");
    let target = resolved(given).with_context(|| format!("cannot write {name}"))?;
    ensure!(
        !inputs.iter().any(|input| is_input(&target, input)),
        "cannot write {name}: it is an input, and inputs are never overwritten"
    );
    Ok(target)
}

/// The content of a file that is not yet in place.
pub struct Draft<'a> {
    target: &'a Path,
    content: Content,
}

enum Content {
    /// Beside its target, and removed if it is dropped.
    File(NamedTempFile),
    /// For a pipe or a device, which must not be replaced.
    Stream(Vec<u8>),
}

impl<'a> Draft<'a> {
    /// `target` is [resolved], so that a link is followed, not replaced.
    pub fn new(target: &'a Path, bytes: Vec<u8>) -> io::Result<Self> {
        let present = fs::metadata(target).ok();
        if present.as_ref().is_some_and(|present| !present.is_file()) {
            return Ok(Self { target, content: Content::Stream(bytes) });
        }
        refuse_if_in_use(target)?;
        // Made like any new file: a temporary file's own permissions would be private.
        let mut file = (tempfile::Builder::new().prefix(".hopsum-"))
            .make_in(target.parent().unwrap_or(target), |path| File::create_new(path))?;
        if let Some(present) = present {
            file.as_file().set_permissions(present.permissions())?;
        }
        file.as_file_mut().write_all(&bytes)?;
        file.as_file().sync_all()?;
        Ok(Self { target, content: Content::File(file) })
    }

    pub fn put_in_place(self) -> io::Result<()> {
        match self.content {
            Content::File(file) => file.persist(self.target).map(drop).map_err(|it| it.error),
            Content::Stream(bytes) => Closable::new(File::create(self.target)?).write_all(&bytes),
        }
    }
}

/// Windows cannot replace a file that Excel or a PDF reader has open, and would say only that
/// access is denied.
#[cfg(windows)]
fn refuse_if_in_use(target: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARING_VIOLATION: i32 = 32;

    match File::options().read(true).share_mode(0).open(target) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Err(io::Error::other(
            "another program has it open; close it there, or give another name",
        )),
        _ => Ok(()),
    }
}

#[cfg(not(windows))]
fn refuse_if_in_use(_: &Path) -> io::Result<()> {
    Ok(())
}
