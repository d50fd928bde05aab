//! The annealing engines, behind one byte-wide bus.
//!
//! `hopsum_twin::layout` gives the bytes their meaning, and docs/core.md explains the design.
//!
//! Some `for` loops here make one pass or none. rust-hdl cannot leave a block out, so an optional
//! one is a list of at most one, wired in a loop. Nor does it take `len()` in an index, so the end
//! of a list is reached by a loop over just that index. Both are unrolled before synthesis.

mod console;
mod dense;
mod memory;
mod narrow;
mod parameter;
mod port;
mod readout;
mod repeater;
mod rings;
mod scheduler;
mod subset;
#[cfg(test)]
mod tests;

use hopsum_twin::{Core, EngineKind};
use rust_hdl::prelude::*;

use self::console::Console;
use self::dense::Dense;
use self::narrow::Narrow;
use self::port::ConsolePort;
use self::readout::Readout;
pub(crate) use self::rings::Rings;
use self::subset::Subset;

/// One core: any engine, with its registers, schedule, random numbers and counters.
///
/// It needs no reset. Writes must be 4 clocks apart, and come while it is idle and at least 4
/// clocks before a start; 40 clocks for the narrow engine. Nothing waits: the shell's bytes come no
/// faster.
#[derive(LogicBlock, Default)]
pub(crate) struct Engine {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<24>>,
    pub write_data: Signal<In, Bits<8>>,
    /// High for one clock, like `start` and `abort`.
    pub write: Signal<In, Bit>,
    /// Follows `address` by 2 clocks.
    pub read_data: Signal<Out, Bits<8>>,
    pub start: Signal<In, Bit>,
    pub abort: Signal<In, Bit>,
    /// High from 2 clocks after `start` until the result can be read.
    pub running: Signal<Out, Bit>,
    console: Console,
    readout: Readout,
    // A width is part of a type, so each has its own list. One list has one entry.
    subset32: Vec<Subset<32>>,
    subset64: Vec<Subset<64>>,
    dense16: Vec<Dense<16, 32, 40>>,
    dense32: Vec<Dense<32, 48, 56>>,
    narrow: Vec<Narrow>,
}

impl Engine {
    pub fn new(core: Core) -> Self {
        fn build<T>(wanted: bool, new: fn(Core) -> T, core: Core) -> Vec<T> {
            wanted.then(|| new(core)).into_iter().collect()
        }
        let is = |kind, width| (core.kind(), core.width()) == (kind, width);
        Self {
            console: Console::new(),
            readout: Readout::new(core),
            subset32: build(is(EngineKind::Subset, 32), Subset::new, core),
            subset64: build(is(EngineKind::Subset, 64), Subset::new, core),
            dense16: build(is(EngineKind::Dense, 16), Dense::new, core),
            dense32: build(is(EngineKind::Dense, 32), Dense::new, core),
            narrow: build(core.is_narrow(), Narrow::new, core),
            ..Self::default()
        }
    }
}

impl Logic for Engine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, console, readout);
        self.console.address.next = self.address.val();
        self.console.write_data.next = self.write_data.val();
        self.console.write.next = self.write.val();
        self.console.start.next = self.start.val();
        self.console.abort.next = self.abort.val();
        self.running.next = self.console.running.val();
        self.readout.address.next = self.address.val();
        self.readout.steps.next = self.console.steps.val();
        self.readout.cycles.next = self.console.cycles.val();
        self.read_data.next = self.readout.read_data.val();
        for i in 0..self.subset32.len() {
            self.subset32[i].clock.next = self.clock.val();
            ConsolePort::join(&mut self.console.port, &mut self.subset32[i].port);
            self.readout.best.next = self.subset32[i].best.val();
        }
        for i in 0..self.subset64.len() {
            self.subset64[i].clock.next = self.clock.val();
            ConsolePort::join(&mut self.console.port, &mut self.subset64[i].port);
            self.readout.best.next = self.subset64[i].best.val();
        }
        for i in 0..self.dense16.len() {
            self.dense16[i].clock.next = self.clock.val();
            ConsolePort::join(&mut self.console.port, &mut self.dense16[i].port);
            self.readout.best.next = self.dense16[i].best.val();
        }
        for i in 0..self.dense32.len() {
            self.dense32[i].clock.next = self.clock.val();
            ConsolePort::join(&mut self.console.port, &mut self.dense32[i].port);
            self.readout.best.next = self.dense32[i].best.val();
        }
        for i in 0..self.narrow.len() {
            self.narrow[i].clock.next = self.clock.val();
            ConsolePort::join(&mut self.console.port, &mut self.narrow[i].port);
            self.readout.best.next = self.narrow[i].best.val();
            if self.address.val().get_bit(16) {
                self.read_data.next = self.narrow[i].state_byte.val();
            }
        }
    }
}
