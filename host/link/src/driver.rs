//! A core on the far side of a line.

use std::time::Duration;

use hopsum_solve::SolveError;
use hopsum_twin::{Core, Device, EngineKind};

use crate::exchange::{ATTEMPTS, Exchange};
use crate::protocol::{IDENTITY_LEN, Identity, Opcode, Reply, Request, flag};
use crate::{Line, LinkError, Monitor};

/// The longest load. A USB bridge may add 16 ms to each round trip, so frames are large.
const MAX_LOAD: usize = 16_384;
/// Each failed try quarters the load, down to this, so that a noisy line still gets through.
/// Loads stay powers of two, since a core must get each of its 8-byte words from the start.
const MIN_LOAD: usize = 16;
const MAX_READ: usize = 256;

/// The pause between polls doubles from the first value to the second.
const POLL_PAUSE: [Duration; 2] = [Duration::from_micros(100), Duration::from_millis(20)];
/// Polls after which a core that was told to stop counts as stuck.
const STOP_POLLS: usize = 200;

/// Drives a board over any [`Line`]. As a [`Device`] it stands for one of the board's cores.
pub struct Driver<L> {
    exchange: Exchange<L>,
    identity: Identity,
    slot: u8,
    /// The last reply. `None` after an error, until the next handshake.
    last: Option<Reply>,
    load_len: usize,
    pause: Duration,
}

impl<L: Line> Driver<L> {
    /// Shakes hands with the board, and selects its first core.
    ///
    /// # Errors
    /// If no board answers, or it speaks another version of the protocol.
    pub fn connect(line: L) -> Result<Self, LinkError> {
        let mut exchange = Exchange::new(line);
        let (identity, reply) = handshake(&mut exchange)?;
        exchange.baud = Some(identity.baud);
        let (load_len, pause) = (MAX_LOAD, POLL_PAUSE[0]);
        Ok(Self { exchange, identity, slot: 0, last: Some(reply), load_len, pause })
    }

    /// Selects the core with this engine, if the board has one.
    #[must_use]
    pub fn select(mut self, kind: EngineKind) -> Self {
        let slot = self.identity.cores.iter().position(|core| core.kind() == kind);
        self.slot = slot.map_or(self.slot, |slot| slot as u8);
        self
    }

    /// What the board said in the handshake.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// A view of the bytes, retries and errors on the line.
    pub fn monitor(&self) -> Monitor {
        self.exchange.monitor.clone()
    }

    /// Gives the line back.
    pub fn into_line(self) -> L {
        self.exchange.line
    }

    /// One round trip that changes nothing.
    pub(crate) fn ping(&mut self) -> Result<(), LinkError> {
        self.ask(Opcode::Status, 0, 0).map(drop)
    }

    fn last_had(&self, flag: u8) -> bool {
        self.last.as_ref().is_some_and(|reply| reply.has(flag))
    }

    fn ask(&mut self, opcode: Opcode, address: u32, length: usize) -> Result<&Reply, LinkError> {
        self.last = None;
        let request = Request { slot: self.slot, ..Request::new(opcode, address, length as u16) };
        let reply = self.exchange.ask(request)?;
        self.accept(reply)
    }

    fn accept(&mut self, reply: Reply) -> Result<&Reply, LinkError> {
        if reply.has(flag::GREETED) { Ok(self.last.insert(reply)) } else { Err(LinkError::Reset) }
    }

    /// Clears up after an error, or after a program that left the core running.
    fn make_idle(&mut self) -> Result<(), LinkError> {
        if self.last.is_none() {
            let (identity, reply) = handshake(&mut self.exchange)?;
            if identity != self.identity {
                return Err(LinkError::Reset);
            }
            self.last = Some(reply);
        }
        for _ in 0..STOP_POLLS {
            if !self.last_had(flag::BUSY) {
                return Ok(());
            }
            self.ask(Opcode::Abort, 0, 0)?;
        }
        Err(LinkError::Stuck)
    }

    /// Loads one frame from the front of `bytes`, and returns its length.
    fn load_some(&mut self, address: u32, bytes: &[u8]) -> Result<usize, LinkError> {
        self.last = None;
        for attempt in 1..=ATTEMPTS {
            let payload = &bytes[..bytes.len().min(self.load_len)];
            let load = Request { slot: self.slot, ..Request::load(address, payload) };
            if let Some(reply) = self.exchange.try_load(load, attempt)? {
                self.load_len = (self.load_len * 2).min(MAX_LOAD);
                let refused = self.accept(reply)?.has(flag::REFUSED);
                return if refused { Err(LinkError::Stuck) } else { Ok(payload.len()) };
            }
            self.load_len = (payload.len().next_power_of_two() / 4).max(MIN_LOAD);
        }
        Err(self.exchange.failure())
    }
}

fn handshake<L: Line>(exchange: &mut Exchange<L>) -> Result<(Identity, Reply), LinkError> {
    let reply = exchange.ask(Request::new(Opcode::Hello, 0, IDENTITY_LEN as u16))?;
    Ok((Identity::from_bytes(&reply.data)?, reply))
}

impl<L: Line> Device for Driver<L> {
    fn core(&self) -> Core {
        self.identity.cores[usize::from(self.slot)]
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        self.make_idle()?;
        let mut sent = 0;
        while sent < bytes.len() {
            sent += self.load_some(address + sent as u32, &bytes[sent..])?;
        }
        Ok(())
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        for (address, part) in (address..).step_by(MAX_READ).zip(bytes.chunks_mut(MAX_READ)) {
            part.copy_from_slice(&self.ask(Opcode::Read, address, part.len())?.data);
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(), SolveError> {
        if self.last.is_none() {
            self.ping()?;
        }
        // Naming the parity that the new run will have makes a repeated start harmless.
        let parity = !self.last_had(flag::RUN_PARITY);
        self.pause = POLL_PAUSE[0];
        let started = self.ask(Opcode::Start, parity.into(), 0)?.has(flag::RUN_PARITY) == parity;
        if started { Ok(()) } else { Err(LinkError::Stuck.into()) }
    }

    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError> {
        if self.last.is_some() && !self.last_had(flag::BUSY) {
            return Ok(false);
        }
        self.exchange.line.pause(self.pause.min(at_most)).map_err(LinkError::Disconnected)?;
        self.pause = (self.pause * 2).min(POLL_PAUSE[1]);
        Ok(self.ask(Opcode::Status, 0, 0)?.has(flag::BUSY))
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        self.pause = POLL_PAUSE[0];
        self.ask(Opcode::Abort, 0, 0)?;
        Ok(())
    }
}
