//! `hopsum board verilog`, `build` and `flash`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use hopsum_board::{Bitstream, Board, Loader, Memory, Project, Report};
use indicatif::{ProgressBar, ProgressStyle};

use super::Engine;
use crate::backend::board_name;
use crate::console::{stdout, tell};
use crate::options::cancel_on_ctrl_c;

#[derive(clap::Args)]
pub struct Design {
    /// The board
    #[arg(long, value_parser = board_name())]
    board: &'static Board,
    /// The engine that the bitstream must hold
    #[arg(long, value_enum, default_value_t = Engine::Subset)]
    engine: Engine,
    /// The folder for sources, logs and the bitstream
    #[arg(short, long, value_name = "DIR", default_value = "build")]
    output: PathBuf,
    /// Another clock than the board's tested one
    #[arg(long, value_name = "MHZ", value_parser = megahertz)]
    clock: Option<u32>,
}

#[derive(clap::Args)]
pub struct BuildArgs {
    #[command(flatten)]
    design: Design,
    /// Another seed for place and route than the board's tested one
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Give up on a build that takes longer
    #[arg(long, value_name = "SECONDS", default_value_t = 3600, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
}

#[derive(clap::Args)]
pub struct FlashArgs {
    #[command(flatten)]
    build: BuildArgs,
    /// Write the board's flash, so that the gateware is there after every power-on
    #[arg(long)]
    persist: bool,
    /// Load this file instead of building one
    #[arg(long, value_name = "FILE", conflicts_with_all = ["engine", "clock", "seed"])]
    bitstream: Option<PathBuf>,
}

fn megahertz(text: &str) -> Result<u32, String> {
    match text.parse::<f64>() {
        Ok(mhz) if (1.0..=1000.0).contains(&mhz) => Ok((mhz * 1e6).round() as u32),
        _ => Err("expected a number of megahertz from 1 to 1000".to_owned()),
    }
}

impl Design {
    fn project(&self, seed: Option<u32>) -> anyhow::Result<(Project, Bitstream)> {
        let mut bitstream = self.board.bitstream(self.engine.kind())?;
        bitstream.clock_hz = self.clock.unwrap_or(bitstream.clock_hz);
        bitstream.seed = seed.unwrap_or(bitstream.seed);
        Ok((Project::new(self.board, bitstream, &self.output)?, bitstream))
    }
}

pub fn verilog(design: &Design) -> anyhow::Result<()> {
    for path in design.project(None)?.0.write_sources()? {
        writeln!(stdout(), "{}", path.display())?;
    }
    Ok(())
}

pub fn build(args: &BuildArgs) -> anyhow::Result<()> {
    let (project, bitstream) = args.design.project(args.seed)?;
    build_and_report(args, &project, &bitstream).map(drop)
}

pub fn flash(args: &FlashArgs) -> anyhow::Result<()> {
    let (design, loader) = (&args.build.design, Loader::find()?);
    let path = match &args.bitstream {
        Some(path) => path.clone(),
        None => {
            let (project, bitstream) = design.project(args.build.seed)?;
            let built = project.up_to_date();
            built.map_or_else(|| build_and_report(&args.build, &project, &bitstream), Ok)?
        }
    };
    let (memory, place) =
        if args.persist { (Memory::Flash, "flash") } else { (Memory::Sram, "SRAM") };
    let steps = Steps::new();
    steps.begin(format!("loading {} into {place}", path.display()));
    loader.load(design.board, &path, memory, &design.output, &cancel_on_ctrl_c())?;
    drop(steps);
    writeln!(stdout(), "Loaded. `hopsum board list` shows the port to pass to --port.")?;
    Ok(())
}

fn build_and_report(
    args: &BuildArgs,
    project: &Project,
    bitstream: &Bitstream,
) -> anyhow::Result<PathBuf> {
    let (steps, time_limit) = (Steps::new(), Duration::from_secs(args.time_limit.into()));
    let report = project
        .build(time_limit, &cancel_on_ctrl_c(), &mut |stage| steps.begin(stage.to_string()))?;
    drop(steps);
    print_report(&report, bitstream)?;
    Ok(report.bitstream)
}

fn print_report(report: &Report, bitstream: &Bitstream) -> std::io::Result<()> {
    let mut out = stdout();
    for resource in &report.resources {
        let (name, used, available) = (&resource.name, resource.used, resource.available);
        let percent = 100.0 * f64::from(used) / f64::from(available);
        writeln!(out, "{name:<16}{used:>6} of {available:<6}{percent:>4.0}%")?;
    }
    let clock_mhz = f64::from(bitstream.clock_hz) / 1e6;
    writeln!(out, "Fmax {:.2} MHz: timing is met at {clock_mhz} MHz", report.fmax_mhz)?;
    for &core in bitstream.cores {
        writeln!(out, "{}", super::inspect::describe(core, bitstream.clock_hz))?;
    }
    writeln!(out, "{}", report.bitstream.display())
}

/// A line on standard error for each step, and on a terminal a running clock below them.
struct Steps(ProgressBar);

impl Steps {
    fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed_precise}");
        let bar = ProgressBar::new_spinner();
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.enable_steady_tick(Duration::from_millis(200));
        Self(bar)
    }

    fn begin(&self, step: String) {
        let seconds = self.0.elapsed().as_secs();
        self.0.suspend(|| tell!("[{}:{:02}] {step}", seconds / 60, seconds % 60));
    }
}

impl Drop for Steps {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
