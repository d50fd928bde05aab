//! Loads a bitstream through openFPGALoader.

mod adapter;
mod verdict;

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use hopsum_solve::Cancel;

pub use self::adapter::Adapter;
use self::adapter::sightings;
use crate::tool::Tool;
use crate::{Board, BoardError};

/// Writing the ULX3S's flash over its bit-banged JTAG takes minutes.
const TIME_LIMIT: Duration = Duration::from_secs(15 * 60);
const SCAN_TIME_LIMIT: Duration = Duration::from_secs(30);

/// Where a bitstream goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Memory {
    /// The FPGA itself, until power is lost.
    Sram,
    /// The board's flash, from which the FPGA loads at every power-on.
    Flash,
}

/// An installed openFPGALoader.
#[derive(Debug)]
pub struct Loader {
    tool: Tool,
    adapter: Option<Adapter>,
}

impl Loader {
    /// Looks for the program, so that its absence shows before a long build.
    ///
    /// # Errors
    /// If it is not installed.
    pub fn find() -> Result<Self, BoardError> {
        Tool::find("openFPGALoader").map(|tool| Self { tool, adapter: None })
    }

    /// Loads through this adapter, however many are attached.
    #[must_use]
    pub fn with_adapter(self, adapter: Adapter) -> Self {
        Self { adapter: Some(adapter), ..self }
    }

    /// Counts the attached adapters that could be this board's.
    ///
    /// # Errors
    /// If there are several and none was chosen, or the chosen one is not among them.
    pub fn count_adapters(
        &self,
        board: &Board,
        log_folder: &Path,
        cancel: &Cancel,
    ) -> Result<usize, BoardError> {
        fs::create_dir_all(log_folder).map_err(BoardError::io(log_folder))?;
        let log = log_folder.join(format!("{}.scan.log", board.name));
        let scan =
            self.tool.run(&["--scan-usb"], &log, Instant::now() + SCAN_TIME_LIMIT, cancel)?;
        let seen = sightings(&scan.output, board);
        let mut names = Vec::from_iter(seen.iter().map(|each| each.description.as_str()));
        if !scan.succeeded {
            // Before version 0.10 the loader cannot scan.
            let ports = hopsum_link::list_ports().unwrap_or_default();
            names.resize(board.adapters_behind(&ports), "one that the loader does not list");
        }
        let attached = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        match self.adapter {
            None if names.len() > 1 => Err(BoardError::SeveralAdapters(attached)),
            Some(chosen) if seen.iter().all(|each| each.adapter != Some(chosen)) => {
                Err(BoardError::NoSuchAdapter { chosen, attached })
            }
            _ => Ok(names.len()),
        }
    }

    /// Loads `bitstream` into the attached board, and reads flash back to verify it. The loader's
    /// output stays in `log_folder`.
    ///
    /// # Errors
    /// If the file is unreadable, the board is missing, one of several or cannot be opened, or
    /// loading fails.
    pub fn load(
        &self,
        board: &Board,
        bitstream: &Path,
        memory: Memory,
        log_folder: &Path,
        cancel: &Cancel,
    ) -> Result<(), BoardError> {
        let readable = fs::read(bitstream).and_then(|_| std::path::absolute(bitstream));
        let bitstream = readable.map_err(BoardError::io(bitstream))?;
        self.count_adapters(board, log_folder, cancel)?;
        let mode: &[&str] = match memory {
            Memory::Sram => &["--write-sram"],
            Memory::Flash => &["--write-flash", "--verify"],
        };
        let mut arguments = vec![OsString::from("--board"), board.loader_name.into()];
        arguments.extend(mode.iter().map(OsString::from));
        if let Some(adapter) = self.adapter {
            arguments.extend(["--busdev-num".into(), adapter.to_string().into()]);
        }
        arguments.push(bitstream.into());
        let log = log_folder.join(format!("{}.flash.log", board.name));
        let finished = self.tool.run(&arguments, &log, Instant::now() + TIME_LIMIT, cancel)?;
        verdict::judge(finished, board, memory)
    }
}
