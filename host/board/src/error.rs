use std::io;
use std::path::{Path, PathBuf};

use hopsum_hdl::UnreachableClock;

use crate::Adapter;

const ACCESS_REMEDY: &str = if cfg!(target_os = "linux") {
    "close any program that uses the board, and install the udev rule in docs/boards.md"
} else if cfg!(windows) {
    "give its programming interface the WinUSB driver, as docs/boards.md describes"
} else {
    "close any program that uses the board"
};

/// Why a bitstream could not be built or loaded. Each text ends in the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BoardError {
    /// The table has no bitstream with the engine for this board.
    #[error("{board} has no bitstream with that engine; `hopsum board list` shows those it has")]
    NoSuchEngine {
        /// The board's name.
        board: &'static str,
    },
    /// The PLL cannot make the clock.
    #[error(transparent)]
    Clock(#[from] UnreachableClock),
    /// The UART needs four clocks to a bit.
    #[error("the clock is too slow for {baud} baud; choose one of at least four times that")]
    SlowClock {
        /// The board's line rate.
        baud: u32,
    },
    /// A program is not installed.
    #[error(
        "{0} is not on PATH; run scripts/install-tools.sh from the hopsum repository, or put the \
         OSS CAD Suite on PATH (docs/boards.md)"
    )]
    MissingTool(&'static str),
    /// A file could not be read or written, or a program could not be started.
    #[error("{}: {cause}", path.display())]
    Io {
        /// The file or program.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A program failed.
    #[error("{tool} failed: {cause}; see {}", log.display())]
    Tool {
        /// The program.
        tool: &'static str,
        /// Its last error message.
        cause: String,
        /// All that it printed.
        log: PathBuf,
    },
    /// A program ran past the time limit.
    #[error("{0} did not finish in time; raise --time-limit, or try another --seed")]
    TimedOut(&'static str),
    /// The user ended the build.
    #[error("interrupted")]
    Cancelled,
    /// The design needs more of a resource than the part has.
    #[error(
        "the design does not fit: it needs {used} {resource} and the part has {available}; give \
         the board fewer lanes or less capacity in its table entry (docs/boards.md)"
    )]
    DoesNotFit {
        /// nextpnr's name for the resource.
        resource: String,
        /// How many the design needs.
        used: u32,
        /// How many the part has.
        available: u32,
    },
    /// The routed design is slower than its clock.
    #[error(
        "timing is not met: the design reaches {fmax_mhz:.2} MHz and its clock is {clock_mhz} MHz, \
         so no bitstream was written; try another --seed or a lower --clock (the slowest path is \
         in {})", log.display()
    )]
    Timing {
        /// The highest clock that the routed design allows.
        fmax_mhz: f64,
        /// The clock that it would get.
        clock_mhz: f64,
        /// nextpnr's log.
        log: PathBuf,
    },
    /// The loader found no board.
    #[error(
        "no {0} is attached; plug it in with a cable that carries data, and check with `hopsum board list`"
    )]
    NotAttached(&'static str),
    /// The loader found the board and could not open it.
    #[error("the board is attached but cannot be opened ({0}); {ACCESS_REMEDY}")]
    NoAccess(String),
    /// More than one attached adapter could be the board's.
    #[error(
        "several adapters could be this board's: {0}; choose one with --adapter BUS:DEVICE and \
         name its serial port with --port, or unplug the others"
    )]
    SeveralAdapters(String),
    /// The chosen adapter is not attached, or is not of the board's kind.
    #[error("there is no adapter for this board at {chosen}; those attached: {attached}")]
    NoSuchAdapter {
        /// The one that was asked for.
        chosen: Adapter,
        /// Those of the board's kind.
        attached: String,
    },
    /// The bitstream is for another size of FPGA.
    #[error(
        "the bitstream is for another chip: the attached board is a {found}; use `--board {name}`"
    )]
    WrongChip {
        /// The title of the board that has the attached FPGA.
        found: &'static str,
        /// Its name.
        name: &'static str,
    },
    /// The FPGA did not start after loading.
    #[error(
        "the FPGA did not take the bitstream; an iCE40 board loads either SRAM or flash, as its \
         programming jumpers are set, so {0}"
    )]
    NotConfigured(&'static str),
}

impl BoardError {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }
}
