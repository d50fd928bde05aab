//! The choice of engine.

mod attached;
mod simulated;

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hopsum_board::{BOARDS, Board};
use hopsum_link::protocol::DEFAULT_BAUD;
use hopsum_link::{Driver, LinkError, SerialLine};
use hopsum_sim::{Cable, Gateware};
use hopsum_solve::qubo::{self, QuboSolver};
use hopsum_solve::subset::{self, SubsetSolver};
use hopsum_twin::{Core, Cores, Device, EngineKind, TwinSolver};

use self::attached::Attached;
use self::simulated::SimulatedQubo;
use crate::console::tell;

/// The board that `twin`, `sim` and `board emulate` stand for, unless `--board` names another.
pub const DEFAULT_BOARD: &str = "icebreaker";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Backend {
    /// The fastest software engine; with --port, the board
    Auto,
    /// Complete search
    Exact,
    /// The paper's algorithm: random starts, steepest descent
    Hopfield,
    /// The tuned CPU annealer
    Anneal,
    /// The software equivalent of the FPGA core, bit for bit
    Twin,
    /// The gateware, cycle by cycle, through its UART pins
    Sim,
    /// A board on --port; never falls back
    Fpga,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Engine")]
pub struct BackendArgs {
    /// The engine that searches
    #[arg(long, value_enum, default_value_t = Backend::Auto)]
    pub backend: Backend,
    /// The serial port of a board; no other port is ever opened
    #[arg(long, value_name = "PATH")]
    pub port: Option<PathBuf>,
    /// The port's line rate
    #[arg(long, value_name = "N", value_parser = baud(), default_value_t = DEFAULT_BAUD, requires = "port")]
    baud: u32,
    /// The board whose cores `twin` and `sim` copy [default: icebreaker]
    #[arg(long, value_parser = board_name())]
    board: Option<&'static Board>,
    /// Record every signal of `sim` in a VCD file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

impl BackendArgs {
    pub fn subset_solver(&self) -> anyhow::Result<Box<dyn SubsetSolver>> {
        let (engine, auto) = (EngineKind::Subset, subset::Auto::default());
        self.refuse_unused_options()?;
        Ok(match self.backend {
            Backend::Auto => match self.optional_board(engine) {
                Some(driver) => Box::new(Attached::new(driver, Some(auto))),
                None => Box::new(auto),
            },
            Backend::Exact => Box::new(subset::Exact::default()),
            Backend::Hopfield => Box::new(subset::Hopfield::default()),
            Backend::Anneal => Box::new(subset::Anneal::default()),
            Backend::Twin => Box::new(TwinSolver::new(self.cores()?)),
            Backend::Sim => {
                Box::new(simulated::annealer(self.cores()?.subset, self.trace.as_deref())?)
            }
            Backend::Fpga => Box::new(Attached::<subset::Auto>::new(self.attach(engine)?, None)),
        })
    }

    pub fn qubo_solver(&self) -> anyhow::Result<Box<dyn QuboSolver>> {
        let (engine, auto) = (EngineKind::Dense, qubo::Auto::default());
        self.refuse_unused_options()?;
        Ok(match self.backend {
            Backend::Auto => match self.optional_board(engine) {
                Some(driver) => Box::new(Attached::new(driver, Some(auto))),
                None => Box::new(auto),
            },
            Backend::Exact => Box::new(qubo::Exact::default()),
            Backend::Hopfield => Box::new(qubo::Hopfield::default()),
            Backend::Anneal => Box::new(qubo::Anneal::default()),
            Backend::Twin => Box::new(TwinSolver::new(self.cores()?)),
            Backend::Sim => {
                Box::new(SimulatedQubo { cores: self.cores()?, trace: self.trace.clone() })
            }
            Backend::Fpga => Box::new(Attached::<qubo::Auto>::new(self.attach(engine)?, None)),
        })
    }

    fn refuse_unused_options(&self) -> anyhow::Result<()> {
        use Backend::{Auto, Fpga, Sim, Twin};
        if self.port.is_some() && !matches!(self.backend, Auto | Fpga) {
            bail!("--port goes with `--backend auto` or `--backend fpga`");
        }
        if self.board.is_some() && !matches!(self.backend, Twin | Sim) {
            bail!(
                "--board goes with `--backend twin` or `--backend sim`; a real board is named by --port"
            );
        }
        if self.trace.is_some() && self.backend != Sim {
            bail!("--trace goes with `--backend sim`");
        }
        Ok(())
    }

    fn cores(&self) -> anyhow::Result<Cores> {
        let board = self.board.or_else(|| Board::named(DEFAULT_BOARD)).context("name a --board")?;
        Ok(board.cores()?)
    }

    fn attach(&self, engine: EngineKind) -> anyhow::Result<Driver<SerialLine>> {
        let Some(port) = &self.port else {
            bail!("`--backend fpga` needs --port; `hopsum board list` shows the ports");
        };
        let driver = connect(port, self.baud)?.select(engine);
        if driver.core().kind() != engine {
            let name = engine_name(engine);
            bail!(
                "the board on {} has no {name} engine; load it with `hopsum board flash --engine {name}`",
                port.display()
            );
        }
        Ok(driver)
    }

    /// The board on `--port`, if one is named and can be used.
    fn optional_board(&self, engine: EngineKind) -> Option<Driver<SerialLine>> {
        self.port.as_ref()?;
        let warn = |error: &anyhow::Error| tell!("warning: solving in software: {error}");
        self.attach(engine).inspect_err(warn).ok()
    }
}

/// What `--engine` takes.
pub fn engine_name(engine: EngineKind) -> &'static str {
    if engine == EngineKind::Subset { "subset" } else { "dense" }
}

/// Parses `--board`.
pub fn board_name() -> impl TypedValueParser<Value = &'static Board> {
    let names = BOARDS.iter().map(|board| PossibleValue::new(board.name).help(board.title));
    PossibleValuesParser::new(names).try_map(|name| Board::named(&name).ok_or("no such board"))
}

/// Parses `--baud`. On a slower line the handshake would outlast its time-out.
pub fn baud() -> impl TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(1200..)
}

pub fn connect(port: &Path, baud: u32) -> Result<Driver<SerialLine>, LinkError> {
    Driver::connect(SerialLine::open(port, baud)?)
}

/// Powers on the simulated gateware.
pub fn simulate(cores: &[Core], trace: Option<&Path>) -> std::io::Result<Cable<Gateware>> {
    let mut gateware = Gateware::new(cores);
    if let Some(path) = trace {
        gateware.trace(path)?;
    }
    Ok(gateware.into_cable())
}
