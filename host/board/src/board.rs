//! What the table says about a board.

use hopsum_hdl::Wiring;
use hopsum_link::protocol::Identity;
use hopsum_twin::{Core, Cores, EngineKind};

use crate::{BOARDS, BoardError, Memory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Ice40,
    Ecp5,
}

/// A development board.
#[derive(Debug)]
#[non_exhaustive]
pub struct Board {
    /// What `--board` takes.
    pub name: &'static str,
    /// What people call it.
    pub title: &'static str,
    pub(crate) family: Family,
    /// Added to yosys's `synth_ice40` or `synth_ecp5`.
    pub(crate) synth_options: &'static [&'static str],
    /// Names the part to nextpnr.
    pub(crate) route_options: &'static [&'static str],
    pub(crate) pins: &'static str,
    pub(crate) wiring: Wiring,
    /// The line rate of its bitstreams.
    pub baud: u32,
    /// The board's name in openFPGALoader.
    pub(crate) loader_name: &'static str,
    /// Where a bitstream goes unless the user says otherwise.
    pub default_memory: Memory,
    /// What the FPGA answers over JTAG, if it is loaded that way.
    pub(crate) idcode: Option<u32>,
    /// The vendor and product numbers of its USB bridge.
    pub usb_id: (u16, u16),
    /// The first is the default.
    pub bitstreams: &'static [Bitstream],
}

/// One design for a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bitstream {
    /// One core, or two with different engines.
    pub cores: &'static [Core],
    /// What the PLL makes, exactly.
    pub clock_hz: u32,
    /// The seed of place and route.
    pub seed: u32,
}

impl Board {
    /// The board that `--board` takes this name for.
    pub fn named(name: &str) -> Option<&'static Self> {
        BOARDS.iter().find(|board| board.name == name)
    }

    /// The bitstream that holds this engine.
    ///
    /// # Errors
    /// If the board has none.
    pub fn bitstream(&self, engine: EngineKind) -> Result<Bitstream, BoardError> {
        let found = self.bitstreams.iter().find(|bitstream| bitstream.core(engine).is_some());
        found.copied().ok_or(BoardError::NoSuchEngine { board: self.name })
    }

    /// The board's core with this engine.
    ///
    /// # Errors
    /// If the board has none.
    pub fn core(&self, engine: EngineKind) -> Result<Core, BoardError> {
        let found = self.bitstreams.iter().find_map(|bitstream| bitstream.core(engine));
        found.ok_or(BoardError::NoSuchEngine { board: self.name })
    }

    /// The bitstream whose dense core has narrow weights and room for more variables.
    ///
    /// # Errors
    /// If the board has none.
    pub fn narrow_bitstream(&self) -> Result<Bitstream, BoardError> {
        let is_narrow = |each: &&Bitstream| each.cores.iter().any(|core| core.is_narrow());
        let found = self.bitstreams.iter().find(is_narrow);
        found.copied().ok_or(BoardError::NoSuchEngine { board: self.name })
    }

    /// The cores of all its bitstreams.
    ///
    /// # Errors
    /// If the board lacks the subset-sum or the dense engine.
    pub fn cores(&self) -> Result<Cores, BoardError> {
        let mut cores = Cores::new(self.core(EngineKind::Subset)?, self.core(EngineKind::Dense)?);
        cores.narrow = self.narrow_bitstream().ok().and_then(|each| each.core(EngineKind::Dense));
        Ok(cores)
    }

    /// What the bitstream says in its handshake.
    ///
    /// # Errors
    /// If its clock is too slow for the board's line rate.
    pub fn identity(&self, bitstream: &Bitstream) -> Result<Identity, BoardError> {
        if bitstream.clock_hz / self.baud < 4 {
            return Err(BoardError::SlowClock { baud: self.baud });
        }
        Ok(Identity::new(bitstream.cores, bitstream.clock_hz, self.baud))
    }
}

impl Bitstream {
    /// The core with this engine, if the bitstream has one.
    pub fn core(&self, engine: EngineKind) -> Option<Core> {
        self.cores.iter().copied().find(|core| core.kind() == engine)
    }
}
