//! What the end-to-end tests share.

use std::path::{Path, PathBuf};

use assert_cmd::Command;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The binary, run from the top of the repository so that `examples/...` resolves.
pub fn hopsum() -> Command {
    process().into()
}

/// The same, for a test that sets up the streams itself.
pub fn process() -> std::process::Command {
    let mut command = match std::env::var_os("HOPSUM_EXE") {
        Some(exe) => wine(exe),
        None => std::process::Command::new(env!("CARGO_BIN_EXE_hopsum")),
    };
    command.current_dir(repository());
    command
}

/// A Windows program. `scripts/test-windows.sh` prepares Wine, and names `hopsum.exe` above.
pub fn wine(program: impl AsRef<std::ffi::OsStr>) -> std::process::Command {
    // As arguments, Wine's settings outlast a test that clears the environment.
    let settings =
        std::env::vars().filter(|(name, _)| name.starts_with("WINE") || name == "LC_ALL");
    let mut command = std::process::Command::new("env");
    command.args(settings.map(|(name, value)| format!("{name}={value}"))).arg("wine").arg(program);
    command
}

/// An output whose reader has gone.
pub fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

/// Presses Ctrl-C once.
#[cfg(unix)]
pub fn interrupt(child: &std::process::Child) {
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).assert().success();
}

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> Ran {
    let mut output = command.output().unwrap();
    // Now and then a program that has finished under Wine ends in SIGKILL, and its status is lost.
    if output.status.code().is_none() && std::env::var_os("HOPSUM_EXE").is_some() {
        output = command.output().unwrap();
    }
    Ran {
        code: output.status.code().unwrap_or_else(|| panic!("{}: {output:?}", output.status)),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|e| panic!("{e}: {}", self.stderr))
    }

    /// Exit status 2, with each of `words` in the message.
    #[track_caller]
    pub fn assert_error(&self, words: &[&str]) {
        assert_eq!(self.code, 2, "{}{}", self.stdout, self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in {:?}", self.stderr);
        }
    }
}

/// A folder that is removed when dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// Compares a text with its reviewed copy, or rewrites that if `UPDATE_SNAPSHOTS` is set.
pub fn assert_text(name: &str, text: &str) {
    let path = repository().join(format!("tests/cli/check/snapshots/{name}.txt"));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    // Git may have changed the line ends.
    let reviewed = std::fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
    assert!(
        text == reviewed,
        "snapshots/{name}.txt has:\n{reviewed}\nbut the report is now:\n{text}"
    );
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join("examples").join(name)).unwrap()
}
