//! `hopsum board`: gateware for a board, and help with bringing it up.

mod emulate;
mod flash;
mod gateware;
mod inspect;
mod selftest;

use hopsum_board::{Bitstream, Board, BoardError};
use hopsum_twin::EngineKind;

use crate::Verdict;

/// Build, load, test or emulate the FPGA gateware
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hopsum board flash --board icebreaker
  hopsum board list
  hopsum board selftest --port /dev/ttyUSB1
  hopsum board build --board ulx3s --engine dense -o bitstreams
  hopsum board emulate")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show the supported boards and this computer's serial ports, without opening any
    List(inspect::ListArgs),
    /// Show the cores of the board on a port, or of a supported board
    Info(inspect::InfoArgs),
    /// Test the board on a port step by step, or a supported board's gateware in simulation
    Selftest(inspect::Subject),
    /// Serve the simulated gateware on a pseudo-terminal, whose path is the first line printed
    Emulate(emulate::Args),
    /// Write a board's Verilog and pin file
    Verilog(gateware::Design),
    /// Make a bitstream with yosys, nextpnr and the packer
    Build(gateware::BuildArgs),
    /// Load a bitstream through openFPGALoader, building it first if need be, and test the board
    Flash(flash::Args),
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    match &args.command {
        Command::List(args) => inspect::list(args),
        Command::Info(args) => inspect::info(args),
        Command::Selftest(subject) => selftest::run(subject),
        Command::Emulate(args) => emulate::run(args),
        Command::Verilog(design) => gateware::verilog(design),
        Command::Build(args) => gateware::build(args),
        Command::Flash(args) => flash::run(args),
    }?;
    Ok(Verdict::Clean)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Engine {
    /// Subset sum, for `solve` and `check`
    Subset,
    /// A full weight matrix, for `qubo`
    Dense,
    /// For `qubo` on larger problems whose couplings fit 2 bits, such as max-cut
    Narrow,
}

impl Engine {
    fn bitstream(self, board: &Board) -> Result<Bitstream, BoardError> {
        match self {
            Self::Subset => board.bitstream(EngineKind::Subset),
            Self::Dense => board.bitstream(EngineKind::Dense),
            Self::Narrow => board.narrow_bitstream(),
        }
    }
}
