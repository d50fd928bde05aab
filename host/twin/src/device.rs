//! The level at which a board, the simulated gateware and the twin look alike.

use std::time::Duration;

use hopsum_solve::SolveError;

use crate::Core;

/// A core, seen as bytes at addresses below 2^24, a start button and a stop button.
///
/// [`layout`](crate::layout) says what the bytes mean. `write` and `read` are only called while
/// the core is idle.
pub trait Device: Send {
    /// The core's parameters.
    fn core(&self) -> Core;

    /// Writes `bytes` to consecutive addresses, in order. Repeating a write does no harm,
    /// except in a narrow core's list of weights, and there the core reports it.
    ///
    /// # Errors
    /// If the device fails; so for every method below.
    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError>;

    /// Fills `bytes` from consecutive addresses.
    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError>;

    /// Starts the loaded job. A run uses up a QUBO's fields, and leaves the rest of its job.
    fn start(&mut self) -> Result<(), SolveError>;

    /// Lets the core run until it stops or about `at_most` of wall time has passed, and tells
    /// whether it still runs. It may return sooner, and makes headway even with no time.
    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError>;

    /// Asks the core to stop and keep its best state, which takes it a few thousand cycles at
    /// most. Does nothing to an idle core.
    fn abort(&mut self) -> Result<(), SolveError>;
}

impl<D: Device + ?Sized> Device for Box<D> {
    fn core(&self) -> Core {
        (**self).core()
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        (**self).write(address, bytes)
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        (**self).read(address, bytes)
    }

    fn start(&mut self) -> Result<(), SolveError> {
        (**self).start()
    }

    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError> {
        (**self).wait(at_most)
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        (**self).abort()
    }
}
