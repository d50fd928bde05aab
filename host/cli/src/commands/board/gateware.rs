//! `hopsum board verilog` and `build`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use hopsum_board::{Bitstream, Board, Project, Report};
use indicatif::{ProgressBar, ProgressStyle};

use super::Engine;
use crate::backend::board_name;
use crate::console::{stdout, tell};
use crate::options::cancel_on_ctrl_c;

#[derive(clap::Args)]
pub struct Design {
    /// The board
    #[arg(long, value_parser = board_name())]
    pub board: &'static Board,
    /// The engine that the bitstream must hold
    #[arg(long, value_enum, default_value_t = Engine::Subset)]
    engine: Engine,
    /// The folder for sources, logs and the bitstream
    #[arg(short, long, value_name = "DIR", default_value = "build")]
    pub output: PathBuf,
    /// Another clock than the board's tested one
    #[arg(long, value_name = "MHZ", value_parser = megahertz)]
    clock: Option<u32>,
}

#[derive(clap::Args)]
pub struct BuildArgs {
    #[command(flatten)]
    pub design: Design,
    /// Another seed for place and route than the board's tested one
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Give up on a build that takes longer
    #[arg(long, value_name = "SECONDS", default_value_t = 3600, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
}

fn megahertz(text: &str) -> Result<u32, String> {
    match text.parse::<f64>() {
        Ok(mhz) if (1.0..=1000.0).contains(&mhz) => Ok((mhz * 1e6).round() as u32),
        _ => Err("expected a number of megahertz from 1 to 1000".to_owned()),
    }
}

impl Design {
    fn project(&self, seed: Option<u32>) -> anyhow::Result<(Project, Bitstream)> {
        let mut bitstream = self.engine.bitstream(self.board)?;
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

impl BuildArgs {
    /// The design's bitstream file, which is built unless the folder has it.
    pub fn up_to_date(&self) -> anyhow::Result<(PathBuf, Bitstream)> {
        let (project, bitstream) = self.design.project(self.seed)?;
        let build = || build_and_report(self, &project, &bitstream);
        Ok((project.up_to_date().map_or_else(build, Ok)?, bitstream))
    }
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
pub struct Steps(ProgressBar);

impl Steps {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed_precise}");
        let bar = ProgressBar::new_spinner();
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.enable_steady_tick(Duration::from_millis(200));
        Self(bar)
    }

    pub fn begin(&self, step: String) {
        let seconds = self.0.elapsed().as_secs();
        self.0.suspend(|| tell!("[{}:{:02}] {step}", seconds / 60, seconds % 60));
    }
}

impl Drop for Steps {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
