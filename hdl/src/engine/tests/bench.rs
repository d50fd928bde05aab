//! An engine clocked directly, as a device.

use std::time::Duration;

use hopsum_solve::SolveError;
use hopsum_twin::{Core, Device};
use rust_hdl::prelude::*;

use crate::engine::Engine;

/// The gap that the engine's bus asks for.
const PAUSE: usize = 4;
const NARROW_PAUSE: usize = 40;

type Watcher = Box<dyn FnMut(&Engine) + Send>;

pub(super) struct Bench {
    core: Core,
    engine: Box<Engine>,
    watcher: Watcher,
    /// Clocks in which `running` was high.
    pub busy_cycles: u64,
}

impl Bench {
    pub fn new(core: Core) -> Self {
        Self::watched(core, |_| {})
    }

    /// Calls `watcher` after each clock of a run.
    pub fn watched(core: Core, watcher: impl FnMut(&Engine) + Send + 'static) -> Self {
        let mut engine = Box::new(Engine::new(core));
        engine.connect_all();
        Self { core, engine, watcher: Box::new(watcher), busy_cycles: 0 }
    }

    /// Strobes last for the first of these clocks.
    fn clocks(&mut self, count: usize) {
        for _ in 0..count {
            for clk in [false, true] {
                self.engine.clock.next = Clock { clk };
                assert!(simulate(&mut *self.engine, 100), "the engine does not settle");
            }
            self.engine.write.next = false;
            self.engine.start.next = false;
            self.engine.abort.next = false;
            // As in the shell, the bus moves on as soon as a byte is written.
            if self.engine.write.val() {
                self.engine.address.next = self.engine.address.val() + 1;
                self.engine.write_data.next = !self.engine.write_data.val();
            }
            if self.engine.running.val() {
                self.busy_cycles += 1;
                (self.watcher)(&self.engine);
            }
        }
    }
}

impl Device for Bench {
    fn core(&self) -> Core {
        self.core
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        for (address, &byte) in (u64::from(address)..).zip(bytes) {
            self.engine.address.next = bits(address);
            self.engine.write_data.next = byte.to_bits();
            self.engine.write.next = true;
            self.clocks(if self.core.is_narrow() { NARROW_PAUSE } else { PAUSE });
        }
        Ok(())
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        for (address, byte) in (u64::from(address)..).zip(bytes) {
            self.engine.address.next = bits(address);
            self.clocks(2);
            *byte = self.engine.read_data.val().to_u8();
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(), SolveError> {
        self.engine.start.next = true;
        self.clocks(2);
        Ok(())
    }

    fn wait(&mut self, _: Duration) -> Result<bool, SolveError> {
        self.clocks(16);
        Ok(self.engine.running.val())
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        self.engine.abort.next = true;
        self.clocks(1);
        Ok(())
    }
}
