//! `hopsum board flash`: load a bitstream, and see that the board runs it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{anyhow, bail};
use hopsum_board::{Adapter, Board, Loader, Memory};
use hopsum_link::{LinkError, list_ports};
use hopsum_twin::Core;

use super::gateware::{BuildArgs, Steps};
use crate::backend::connect;
use crate::console::{stdout, tell};
use crate::options::cancel_on_ctrl_c;

/// The loader takes the serial port away from the system, which needs a moment to bring it back.
const PORT_RETURNS_WITHIN: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    build: BuildArgs,
    /// Write the board's flash, so that the gateware is there after every power-on [default on
    /// the iCEBreaker]
    #[arg(long)]
    persist: bool,
    /// Load only the FPGA's SRAM, for which an iCEBreaker needs solder jumpers
    #[arg(long, conflicts_with = "persist")]
    sram: bool,
    /// Load this file instead of building one
    #[arg(long, value_name = "FILE", conflicts_with_all = ["engine", "clock", "seed"])]
    bitstream: Option<PathBuf>,
    /// The USB adapter to load through, if several are attached
    #[arg(long, value_name = "BUS:DEVICE")]
    adapter: Option<Adapter>,
    /// The serial port on which to test the loaded board [default: that of the only adapter]
    #[arg(long, value_name = "PATH")]
    port: Option<PathBuf>,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let (board, folder) = (args.build.design.board, &args.build.design.output);
    let (mut loader, cancel) = (Loader::find()?, cancel_on_ctrl_c());
    if let Some(adapter) = args.adapter {
        loader = loader.with_adapter(adapter);
    }
    // A choice that the user has to make is asked for before the minutes of a build.
    loader.count_adapters(board, folder, &cancel)?;
    let (path, cores) = match &args.bitstream {
        Some(path) => (path.clone(), &[][..]),
        None => args.build.up_to_date().map(|(path, bitstream)| (path, bitstream.cores))?,
    };
    let memory = match (args.persist, args.sram) {
        (true, _) => Memory::Flash,
        (_, true) => Memory::Sram,
        _ => board.default_memory,
    };
    let is_alone = loader.count_adapters(board, folder, &cancel)? == 1;
    let place = if memory == Memory::Flash { "the board's flash" } else { "the FPGA's SRAM" };
    if memory == Memory::Flash && !args.persist {
        tell!("note: as sold, this board cannot load its SRAM, so its flash is overwritten");
    }
    let steps = Steps::new();
    steps.begin(format!("writing {} to {place}", path.display()));
    loader.load(board, &path, memory, folder, &cancel)?;
    drop(steps);
    let verified = if memory == Memory::Flash { " and verified" } else { "" };
    writeln!(stdout(), "Written to {place}{verified}.")?;

    let own_port = || patiently(|| find_uart(board), Option::is_some);
    match args.port.clone().or_else(|| is_alone.then(own_port)?) {
        Some(port) => confirm(board, cores, &port).map_err(|error| {
            anyhow!(
                "the bitstream was written, but {} does not confirm it: {error}",
                port.display()
            )
        }),
        None => {
            tell!(
                "warning: not confirmed, since the board's serial port is not known; find it \
                 with `hopsum board list` and run `hopsum board selftest --port PATH`"
            );
            Ok(())
        }
    }
}

fn find_uart(board: &Board) -> Option<PathBuf> {
    board.uart(&list_ports().ok()?).map(PathBuf::from)
}

/// Shakes hands, looks for the cores that were loaded, and tests them.
fn confirm(board: &Board, cores: &[Core], port: &Path) -> anyhow::Result<()> {
    use LinkError::{NoPort, Permission, PortBusy};
    let driver = patiently(
        || connect(port, board.baud),
        |result| !matches!(result, Err(NoPort(_) | Permission(_) | PortBusy(_))),
    )?;
    if !cores.iter().all(|core| driver.identity().cores.contains(core)) {
        bail!("it answers with another design; check that the port is this board's");
    }
    super::selftest::test(driver)?;
    super::selftest::advise_on_latency(port);
    let port = port.display();
    Ok(writeln!(stdout(), "Loaded: the board passed its self-test. Use it with --port {port}")?)
}

fn patiently<T>(attempt: impl Fn() -> T, is_final: impl Fn(&T) -> bool) -> T {
    let deadline = Instant::now() + PORT_RETURNS_WITHIN;
    loop {
        let result = attempt();
        if is_final(&result) || Instant::now() > deadline {
            return result;
        }
        std::thread::sleep(Duration::from_millis(100));
    }
}
