//! The engines against their twin, without the UART.

mod bench;
mod dense;
mod narrow;
mod subset;

use std::time::Duration;

use hopsum_solve::Run;
use hopsum_twin::{Core, Cores};
use rust_hdl::prelude::*;

use super::Engine;

/// A run that only its effort or its target ends.
fn run(seed: u64, effort: u64) -> Run {
    let mut run = Run::default();
    (run.seed, run.effort, run.time_limit) = (seed, Some(effort), Duration::MAX);
    run
}

#[test]
fn every_kind_of_core_passes_the_checks_of_the_verilog_generator() {
    let Cores { subset, dense, .. } = Cores::SMALL;
    for core in [subset, dense, Core::subset(3, 5, 32), Core::dense(4, 32, 32), Core::narrow(8, 32)]
    {
        let mut engine = Engine::new(core);
        engine.connect_all();
        assert!(generate_verilog(&engine).contains("module top$console$scheduler"), "{core:?}");
    }
}
