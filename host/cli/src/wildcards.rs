//! `*` and `?` in the names of files.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use glob::{MatchOptions, glob_with};

use crate::console::tell;

/// Replaces each pattern by its files. Quotes do not prevent it: a path with a space needs them,
/// and no name on Windows can hold either sign.
pub fn expand(paths: &[PathBuf]) -> anyhow::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        match path.to_str().filter(|text| text.trim_start_matches(r"\\?\").contains(['*', '?'])) {
            Some(pattern) => files.extend(matching(pattern).with_context(|| pattern.to_owned())?),
            None => files.push(path.clone()),
        }
    }
    Ok(files)
}

fn matching(pattern: &str) -> anyhow::Result<Vec<PathBuf>> {
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let mut files = Vec::new();
    // On Windows a bracket is a letter like any other.
    for path in glob_with(&pattern.replace('[', "[[]"), options)? {
        match path? {
            path if path.is_dir() => tell!("note: {} is a folder, and is left out", path.display()),
            path if is_office_lock(&path) => {
                tell!(
                    "note: {} only marks a file as open in Office, and is left out",
                    path.display()
                );
            }
            path => files.push(path),
        }
    }
    ensure!(!files.is_empty(), "no file matches");
    Ok(files)
}

fn is_office_lock(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"~$"))
}
