//! Finds and runs the outside programs.

use std::env;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use hopsum_solve::Cancel;

use crate::BoardError;

/// Where `scripts/install-tools.sh` puts the programs that come from PyPI.
fn private_tools() -> Option<PathBuf> {
    let named = env::var_os("HOPSUM_TOOLS").map(PathBuf::from);
    Some(named.or_else(|| Some(env::home_dir()?.join(".local/share/hopsum/tools")))?.join("bin"))
}

#[derive(Debug)]
pub(crate) struct Tool {
    pub name: &'static str,
    path: PathBuf,
}

/// How a program ended.
pub(crate) struct Finished {
    pub succeeded: bool,
    pub output: String,
    tool: &'static str,
    log: PathBuf,
}

impl Tool {
    /// Prefers the native program to its YoWASP build, and PATH to the private folder.
    pub fn find(name: &'static str) -> Result<Self, BoardError> {
        let yowasp = format!("yowasp-{name}");
        let path = which::which(name)
            .or_else(|_| which::which(&yowasp))
            .or_else(|_| which::which_in(&yowasp, private_tools(), "."))
            .map_err(|_| BoardError::MissingTool(name))?;
        // The program is started in another folder.
        let path = std::path::absolute(&path).map_err(BoardError::io(&path))?;
        Ok(Self { name, path })
    }

    /// Runs the program in the folder of `log`, since YoWASP builds only take relative paths.
    pub fn run(
        &self,
        arguments: &[impl AsRef<OsStr>],
        log: &Path,
        deadline: Instant,
        cancel: &Cancel,
    ) -> Result<Finished, BoardError> {
        let stdout = File::create(log).map_err(BoardError::io(log))?;
        let stderr = stdout.try_clone().map_err(BoardError::io(log))?;
        let mut command = Command::new(&self.path);
        command.args(arguments).stdin(Stdio::null()).stdout(stdout).stderr(stderr);
        if let Some(folder) = log.parent().filter(|folder| folder.is_dir()) {
            command.current_dir(folder);
        }
        let mut child = command.spawn().map_err(BoardError::io(&self.path))?;
        let stopped = loop {
            let status = child.try_wait().map_err(BoardError::io(&self.path))?;
            match status {
                _ if cancel.is_cancelled() => break BoardError::Cancelled,
                Some(status) => {
                    let output = fs::read(log).map_err(BoardError::io(log))?;
                    let output = String::from_utf8_lossy(&output).into_owned();
                    let (tool, log) = (self.name, log.to_owned());
                    return Ok(Finished { succeeded: status.success(), output, tool, log });
                }
                None if Instant::now() > deadline => break BoardError::TimedOut(self.name),
                None => std::thread::sleep(Duration::from_millis(20)),
            }
        };
        child.kill().and_then(|()| child.wait()).map_err(BoardError::io(&self.path))?;
        Err(stopped)
    }
}

impl Finished {
    /// The output of a program that succeeded, or else its last complaint.
    pub fn success(self) -> Result<String, BoardError> {
        if self.succeeded {
            return Ok(self.output);
        }
        let lines = || self.output.lines().rev().map(str::trim).filter(|line| !line.is_empty());
        let complaint = lines().find(|line| line.contains("ERROR") || line.starts_with("Error"));
        let cause = complaint.or_else(|| lines().next()).unwrap_or("it printed nothing");
        Err(self.failure(cause.to_owned()))
    }

    pub fn failure(&self, cause: String) -> BoardError {
        BoardError::Tool { tool: self.tool, cause, log: self.log.clone() }
    }
}
