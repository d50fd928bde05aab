//! From a table entry to a bitstream in a folder.

use std::fmt;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use hopsum_solve::Cancel;
use hopsum_twin::EngineKind;

use crate::board::Family;
use crate::tool::Tool;
use crate::{Bitstream, Board, BoardError, Report, report};

/// A step of a build, for a progress display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// yosys is running.
    Synthesis,
    /// nextpnr is running.
    PlaceAndRoute,
    /// The packer is running.
    Packing,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Synthesis => "synthesising",
            Self::PlaceAndRoute => "placing and routing",
            Self::Packing => "packing",
        })
    }
}

/// The programs and file endings of an FPGA family.
struct Flow {
    synth: &'static str,
    router: &'static str,
    packer: &'static str,
    pack_options: &'static [&'static str],
    pins: &'static str,
    routed_option: &'static str,
    routed: &'static str,
    packed: &'static str,
}

impl Family {
    fn flow(self) -> Flow {
        match self {
            Self::Ice40 => Flow {
                synth: "synth_ice40",
                router: "nextpnr-ice40",
                packer: "icepack",
                pack_options: &[],
                pins: "pcf",
                routed_option: "--asc",
                routed: "asc",
                packed: "bin",
            },
            Self::Ecp5 => Flow {
                synth: "synth_ecp5",
                router: "nextpnr-ecp5",
                packer: "ecppack",
                pack_options: &["--compress"],
                pins: "lpf",
                routed_option: "--textcfg",
                routed: "config",
                packed: "bit",
            },
        }
    }
}

/// One bitstream's files in a folder. They share a stem such as `icebreaker-subset`.
pub struct Project {
    board: &'static Board,
    bitstream: Bitstream,
    flow: Flow,
    folder: PathBuf,
    stem: String,
    verilog: String,
}

impl Project {
    /// Generates the Verilog, and writes nothing yet.
    ///
    /// # Errors
    /// If the board cannot run at the bitstream's clock.
    pub fn new(
        board: &'static Board,
        bitstream: Bitstream,
        folder: &Path,
    ) -> Result<Self, BoardError> {
        let verilog = hopsum_hdl::verilog(board.wiring, &board.identity(&bitstream)?)?;
        let stem = match bitstream.cores {
            [core] if core.kind() == EngineKind::Subset => format!("{}-subset", board.name),
            [core] if core.is_narrow() => format!("{}-narrow", board.name),
            [_] => format!("{}-dense", board.name),
            _ => board.name.to_owned(),
        };
        let (flow, folder) = (board.family.flow(), folder.to_owned());
        Ok(Self { board, bitstream, flow, folder, stem, verilog })
    }

    /// Writes the Verilog and the pin file, and returns their paths.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn write_sources(&self) -> Result<Vec<PathBuf>, BoardError> {
        fs::create_dir_all(&self.folder).map_err(BoardError::io(&self.folder))?;
        Ok(vec![self.write("v", &self.verilog)?, self.write(self.flow.pins, self.board.pins)?])
    }

    /// The folder's bitstream, if it is intact and was built from exactly this design.
    pub fn up_to_date(&self) -> Option<PathBuf> {
        let packed = self.path(self.flow.packed);
        let stamp = self.stamp(&fs::read(&packed).ok()?);
        (fs::read_to_string(self.path("stamp")).ok()? == stamp).then_some(packed)
    }

    /// Runs yosys alone, and returns the path of the netlist, in yosys's JSON.
    ///
    /// # Errors
    /// If yosys is missing or fails.
    pub fn synthesise(&self, time_limit: Duration, cancel: &Cancel) -> Result<PathBuf, BoardError> {
        let (yosys, [arguments, ..]) = (Tool::find("yosys")?, self.arguments());
        self.write_sources()?;
        let deadline = Instant::now() + time_limit;
        yosys.run(&arguments, &self.path("synth.log"), deadline, cancel)?.success()?;
        Ok(self.path("json"))
    }

    /// Synthesises, routes and packs. Each program's output stays in a log beside the result.
    ///
    /// # Errors
    /// If a program is missing or fails, the design does not fit, or timing is not met. The
    /// folder then holds no bitstream of this project, not even an earlier one.
    pub fn build(
        &self,
        time_limit: Duration,
        cancel: &Cancel,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Report, BoardError> {
        let products = [self.flow.packed, "stamp", "part", self.flow.routed];
        let discard = || products.iter().try_for_each(|ending| self.remove(ending));
        discard()?;
        let built = self.run_flow(Instant::now() + time_limit, cancel, progress);
        built.or_else(|error| discard().and(Err(error)))
    }

    fn run_flow(
        &self,
        deadline: Instant,
        cancel: &Cancel,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Report, BoardError> {
        // Every program is looked for before the first one takes its minutes.
        Tool::find("yosys")?;
        let (router, packer) = (Tool::find(self.flow.router)?, Tool::find(self.flow.packer)?);
        let [_, routing, packing] = self.arguments();

        progress(Stage::Synthesis);
        self.synthesise(deadline.saturating_duration_since(Instant::now()), cancel)?;

        progress(Stage::PlaceAndRoute);
        let log = self.path("route.log");
        let routed = router.run(&routing, &log, deadline, cancel)?;
        let resources = report::resources(&routed.output);
        if let Some(short) = resources.iter().find(|resource| resource.used > resource.available) {
            let (resource, used, available) = (short.name.clone(), short.used, short.available);
            return Err(BoardError::DoesNotFit { resource, used, available });
        }
        let Some(fmax_mhz) = report::fmax_mhz(&routed.success()?) else {
            let cause = "it reported no timing for the routed design".to_owned();
            return Err(BoardError::Tool { tool: router.name, cause, log });
        };
        if fmax_mhz < self.clock_mhz() {
            return Err(BoardError::Timing { fmax_mhz, clock_mhz: self.clock_mhz(), log });
        }

        // Packed under another name first, so that a killed build leaves no half a bitstream.
        progress(Stage::Packing);
        packer.run(&packing, &self.path("pack.log"), deadline, cancel)?.success()?;
        let (part, bitstream) = (self.path("part"), self.path(self.flow.packed));
        self.write("stamp", &self.stamp(&fs::read(&part).map_err(BoardError::io(&part))?))?;
        fs::rename(&part, &bitstream).map_err(BoardError::io(&bitstream))?;
        Ok(Report { bitstream, fmax_mhz, resources })
    }

    /// The arguments of yosys, nextpnr and the packer.
    fn arguments(&self) -> [Vec<String>; 3] {
        let Flow { synth, pins, routed_option, routed, pack_options, .. } = self.flow;
        let (stem, seed, mhz) = (&self.stem, self.bitstream.seed, self.clock_mhz());
        let words = |line: String| line.split_whitespace().map(str::to_owned).collect();
        let options = self.board.synth_options.join(" ");
        let script = format!("read_verilog {stem}.v; {synth} {options} -top top -json {stem}.json");
        // Timing is judged here, against the real clock, and nextpnr's log is needed for that.
        let routing = format!(
            "{} --json {stem}.json --{pins} {stem}.{pins} {routed_option} {stem}.{routed} \
             --freq {mhz} --seed {seed} --timing-allow-fail",
            self.board.route_options.join(" ")
        );
        let packing = format!("{} {stem}.{routed} {stem}.part", pack_options.join(" "));
        [vec!["-p".to_owned(), script], words(routing), words(packing)]
    }

    /// Ties a bitstream to the sources and options that made it.
    fn stamp(&self, packed: &[u8]) -> String {
        let inputs =
            [&self.verilog, self.board.pins, &self.arguments().concat().join(" ")].concat();
        let (inputs, packed) = (crc32fast::hash(inputs.as_bytes()), crc32fast::hash(packed));
        format!("hopsum stamp 1: inputs {inputs:08x}, bitstream {packed:08x}\n")
    }

    fn clock_mhz(&self) -> f64 {
        f64::from(self.bitstream.clock_hz) / 1e6
    }

    fn path(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}.{ending}", self.stem))
    }

    fn write(&self, ending: &str, text: &str) -> Result<PathBuf, BoardError> {
        let path = self.path(ending);
        fs::write(&path, text).map_err(BoardError::io(&path))?;
        Ok(path)
    }

    fn remove(&self, ending: &str) -> Result<(), BoardError> {
        let path = self.path(ending);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed.map_err(BoardError::io(&path)),
        }
    }
}
