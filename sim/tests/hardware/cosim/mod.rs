//! What `hopsum board verilog` and yosys make of the design, under the real driver.

mod verilated;

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use hopsum_board::{BOARDS, Board, Project};
use hopsum_link::Driver;
use hopsum_sim::Cable;
use hopsum_solve::Cancel;
use hopsum_twin::{Core, EngineKind};

use self::verilated::{Verilated, run_tool};
use crate::cases::{Case, annealer, assert_solves};

/// Runs each design's Verilog at its own size and line rate, with the clock 2% slow and 2% fast.
fn assert_verilog_matches_twin(is_wanted: fn(Core) -> bool) {
    let designs = BOARDS.iter().flat_map(|b| b.bitstreams.iter().map(move |&each| (b, each)));
    let mut done = HashSet::new();
    for (board, bitstream) in designs.filter(|(_, bitstream)| is_wanted(bitstream.cores[0])) {
        let (folder, core) = (tempfile::tempdir().unwrap(), bitstream.cores[0]);
        let identity = board.identity(&bitstream).unwrap();
        let sources =
            Project::new(board, bitstream, folder.path()).unwrap().write_sources().unwrap();
        // Several sizes of a chip may get the same design.
        if !done.insert(fs::read(&sources[0]).unwrap()) {
            continue;
        }
        let mut model = Verilated::new(folder.path(), &sources[0], &[], "-O1");
        for (factor, first_seed) in [(0.98, 0), (1.02, 100)] {
            let cable = Cable::new(&mut model, identity.clocks_per_bit() * factor);
            let driver = Driver::connect(cable).unwrap();
            assert_eq!(*driver.identity(), identity);
            let (monitor, gateware) = (driver.monitor(), annealer(driver));
            assert_solves(&gateware, core);
            // Loading a full matrix takes most of the cycles, so that is done once.
            let is_full = core.kind() == EngineKind::Subset || first_seed == 0;
            let largest = if is_full { core.capacity() } else { 33 };
            for (seed, size) in (first_seed..).zip([largest, 1, 2, 3, 7, 16, 17, 24, 31]) {
                Case::random(core, size, seed, 30_000).assert_matches_twin(&gateware, core);
            }
            assert_eq!(monitor.traffic().trouble_since(Default::default()), None, "{}", board.name);
        }
    }
    assert!(!done.is_empty(), "no board has such a design");
}

#[test]
#[ignore = "needs verilator"]
fn every_boards_subset_verilog_matches_the_twin() {
    assert_verilog_matches_twin(|core| core.kind() == EngineKind::Subset && core.rings() == 1);
}

#[test]
#[ignore = "needs verilator"]
fn the_verilog_with_several_rings_matches_the_twin() {
    assert_verilog_matches_twin(|core| core.rings() > 1);
}

#[test]
#[ignore = "needs verilator"]
fn every_boards_dense_verilog_matches_the_twin() {
    assert_verilog_matches_twin(|core| core.kind() == EngineKind::Dense && !core.is_narrow());
}

#[test]
#[ignore = "needs verilator"]
fn the_narrow_verilog_matches_the_twin() {
    assert_verilog_matches_twin(Core::is_narrow);
}

/// The cell models that yosys read, according to its log.
fn cell_models(netlist: &Path) -> String {
    let log = fs::read_to_string(netlist.with_extension("synth.log")).unwrap();
    let path = log.lines().filter_map(|line| line.split_once("Verilog-2005 frontend: "));
    let mut paths = path.map(|(_, path)| path.trim());
    paths
        .find(|path| path.ends_with("ice40/cells_sim.v"))
        .expect("the iCE40 cell models")
        .to_owned()
}

fn assert_netlist_matches_twin(engine: EngineKind) {
    let (board, folder) = (Board::named("icebreaker").unwrap(), tempfile::tempdir().unwrap());
    let (bitstream, core) = (board.bitstream(engine).unwrap(), board.core(engine).unwrap());
    let project = Project::new(board, bitstream, folder.path()).unwrap();
    let netlist = project.synthesise(Duration::from_secs(1200), &Cancel::default()).unwrap();
    // Single-bit nets spare Verilator the false loops through a vector's bits.
    let script = "splitnets; opt_clean -purge; write_verilog -noattr netlist.v";
    run_tool(Command::new("yosys").current_dir(&folder).arg(&netlist).args(["-q", "-p", script]));
    let models = cell_models(&netlist);
    let options = ["-DNO_ICE40_DEFAULT_ASSIGNMENTS", "--timescale", "1ps/1ps", "-v", &models];
    let model = Verilated::new(folder.path(), Path::new("netlist.v"), &options, "-O0");

    let clocks_per_bit = board.identity(&bitstream).unwrap().clocks_per_bit();
    let gateware =
        annealer(Driver::connect(Cable::new(model, clocks_per_bit)).unwrap().select(engine));
    assert_solves(&gateware, core);
    let size = if engine == EngineKind::Subset { core.capacity() } else { 20 };
    Case::random(core, size, 1, 10_000).assert_matches_twin(&gateware, core);
}

#[test]
#[ignore = "needs yosys and verilator"]
fn the_icebreaker_subset_netlist_solves_from_power_on() {
    assert_netlist_matches_twin(EngineKind::Subset);
}

#[test]
#[ignore = "needs yosys and verilator"]
fn the_icebreaker_dense_netlist_solves_from_power_on() {
    assert_netlist_matches_twin(EngineKind::Dense);
}
