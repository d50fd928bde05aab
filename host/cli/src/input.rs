//! Input files: reading one within the limit on size, and knowing one under another name.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use hopsum_solve::Cancel;
use hopsum_tables::MAX_FILE_BYTES;
use same_file::Handle;

/// How often a wait for input looks whether it is cancelled.
const POLL: Duration = Duration::from_millis(20);

/// The content of `path`, or of standard input for `-`. The caller adds the name to an error.
pub fn load(path: &Path) -> anyhow::Result<Vec<u8>> {
    let too_large = || format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        ensure!(!path.is_dir(), "this is a folder; name the files in it");
        let file = File::open(path).context("cannot open the file")?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        ensure!(size <= MAX_FILE_BYTES, too_large());
        bytes.reserve(size as usize);
        Box::new(file)
    };
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).context("cannot read the file")?;
    ensure!(bytes.len() as u64 <= MAX_FILE_BYTES, too_large());
    Ok(bytes)
}

/// Like [`load`], for a command that catches Ctrl-C. A pipe or a terminal may keep its reader
/// waiting for ever, so that is left to a thread which can be abandoned.
pub fn load_until(path: &Path, cancel: &Cancel) -> anyhow::Result<Vec<u8>> {
    if path != Path::new("-") && path.is_file() {
        return load(path);
    }
    let ((sender, loaded), path) = (mpsc::channel(), path.to_owned());
    let reader = std::thread::Builder::new().spawn(move || drop(sender.send(load(&path))));
    reader.context("cannot start a thread to read the file")?;
    while !cancel.is_cancelled() {
        match loaded.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            result => return result.context("cannot read the file")?,
        }
    }
    bail!("the run was interrupted while it waited for this file")
}

pub fn resolved(path: &Path) -> anyhow::Result<PathBuf> {
    if let Ok(present) = path.canonicalize() {
        return Ok(present);
    }
    let path = std::path::absolute(path)?;
    let (folder, name) = path.parent().zip(path.file_name()).context("it names no file")?;
    Ok(folder.canonicalize().context("its folder cannot be found")?.join(name))
}

/// Sees through links and redirection. Only plain files are opened, as a pipe would block.
pub fn is_input(target: &Path, input: &Path) -> bool {
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = if input == Path::new("-") { Handle::stdin().ok() } else { handle(input) };
    (source.is_some() && source == handle(target)) || resolved(input).is_ok_and(|it| it == target)
}
