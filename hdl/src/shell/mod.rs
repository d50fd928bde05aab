//! Everything between the UART pins and the engines.
//!
//! The shell is half duplex and has no buffer: it is deaf while it replies, and a load goes to
//! the engine as it arrives. A byte lasts 40 clocks or more, so most signals have time to settle
//! and need no handshake.

mod baud;
mod commands;
mod crc;
mod header;
mod parser;
mod power;
mod replier;
mod uart;
mod unstuff;

use hopsum_link::protocol::{IDENTITY_LEN, Identity};
use rust_hdl::prelude::*;

use self::commands::Commands;
use self::crc::Crc;
use self::header::Header;
use self::parser::Parser;
pub use self::power::RESET_CYCLES;
use self::power::{Heartbeat, PowerOnReset};
use self::replier::Replier;
use self::uart::{Receiver, Transmitter};
use self::unstuff::Unstuffer;
use crate::engine::{Engine, Rings};

const IDENTITY_BITS: usize = clog2(IDENTITY_LEN);

/// The whole design below the PLL: UART, command processor, reset, LEDs and engines.
#[derive(LogicBlock)]
pub struct System {
    /// The one clock.
    pub clock: Signal<In, Clock>,
    /// High while the clock is good. Low resets the design.
    pub locked: Signal<In, Bit>,
    /// The UART line from the host.
    pub rx: Signal<In, Bit>,
    /// The UART line to the host.
    pub tx: Signal<Out, Bit>,
    /// Blinks until a host has shaken hands, and then stays high.
    pub led_ready: Signal<Out, Bit>,
    /// High during a run.
    pub led_busy: Signal<Out, Bit>,
    power: PowerOnReset,
    heartbeat: Heartbeat,
    receiver: Receiver,
    unstuffer: Unstuffer,
    parser: Parser,
    header: Header,
    crc: Crc,
    commands: Commands,
    replier: Replier,
    transmitter: Transmitter,
    identity: ROM<Bits<8>, IDENTITY_BITS>,
    engines: Vec<Engine>,
    ring_cores: Vec<Rings>,
    line_errors: DFF<Bits<8>>,
    busy: DFF<Bit>,
    fetched: DFF<Bits<8>>,
    writing: DFF<Bit>,
    advancing: DFF<Bit>,
    truncating: DFF<Bit>,
    feeding: DFF<Bit>,
    draining: DFF<Bit>,
    clearing: DFF<Bit>,
    checked: DFF<Bits<8>>,
}

impl System {
    /// The design that gives this identity in its handshake.
    pub fn new(identity: &Identity) -> Self {
        let (single, ringed): (Vec<_>, Vec<_>) =
            identity.cores.iter().enumerate().partition(|(_, core)| core.rings() == 1);
        Self {
            clock: Signal::default(),
            locked: Signal::default(),
            rx: Signal::default(),
            tx: Signal::default(),
            led_ready: Signal::default(),
            led_busy: Signal::default(),
            power: PowerOnReset::default(),
            heartbeat: Heartbeat::new(identity.clock_hz),
            receiver: Receiver::new(identity.clocks_per_bit()),
            unstuffer: Unstuffer::default(),
            parser: Parser::default(),
            header: Header::default(),
            crc: Crc::default(),
            commands: Commands::default(),
            replier: Replier::default(),
            transmitter: Transmitter::new(identity.clocks_per_bit()),
            identity: identity.to_bytes().into_iter().map(ToBits::to_bits).into(),
            engines: single.into_iter().map(|(_, &core)| Engine::new(core)).collect(),
            ring_cores: ringed.into_iter().map(|(slot, &core)| Rings::new(core, slot)).collect(),
            line_errors: DFF::default(),
            busy: DFF::default(),
            fetched: DFF::default(),
            writing: DFF::default(),
            advancing: DFF::default(),
            truncating: DFF::default(),
            feeding: DFF::default(),
            draining: DFF::default(),
            clearing: DFF::default(),
            checked: DFF::default(),
        }
    }
}

impl Logic for System {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power, heartbeat, receiver, unstuffer, parser, header, crc);
        clock!(self, clock, commands, replier, transmitter);
        dff_setup!(self, clock, line_errors, busy, fetched, writing, advancing, truncating);
        dff_setup!(self, clock, feeding, draining, clearing, checked);

        self.power.locked.next = self.locked.val();
        self.heartbeat.reset.next = self.power.reset.val();
        self.heartbeat.connected.next = self.commands.connected.val();
        self.led_ready.next = self.heartbeat.led.val();
        self.led_busy.next = self.busy.q.val();

        // From the pin to a request.
        self.receiver.pin.next = self.rx.val();
        self.unstuffer.stuffed.next = self.receiver.data.val();
        self.unstuffer.received.next = self.receiver.valid.val();
        self.parser.deaf.next = self.power.reset.val() || self.replier.active.val();
        self.parser.data.next = self.unstuffer.data.val();
        self.parser.valid.next = self.unstuffer.valid.val();
        self.parser.delimiter.next = self.unstuffer.delimiter.val();
        self.parser.check.next = self.crc.check.val();
        self.parser.has_payload.next = self.commands.loads.val();
        self.parser.exhausted.next = self.header.exhausted.val();
        self.header.data.next = self.unstuffer.data.val();
        self.header.take.next = self.parser.header_byte.val();
        self.header.advance.next = self.advancing.q.val();
        self.header.truncate.next = self.truncating.q.val();
        self.advancing.d.next = self.parser.payload_byte.val()
            || (self.replier.send.val() && self.replier.in_data.val());
        self.truncating.d.next =
            self.parser.finished.val() && !self.commands.replies_with_data.val();
        if self.power.reset.val() {
            self.line_errors.d.next = 0.into();
        } else if self.receiver.error.val() || self.parser.error.val() {
            self.line_errors.d.next = self.line_errors.q.val() + 1;
        }

        // From a request to the engines.
        self.commands.reset.next = self.power.reset.val();
        self.commands.opcode.next = self.header.opcode.val();
        self.commands.wanted_parity.next = self.header.address.val().get_bit(0);
        self.commands.accepted.next = self.parser.accepted.val();
        self.commands.finished.next = self.parser.finished.val();
        self.commands.frame_error.next = self.parser.error.val();
        self.commands.busy.next = self.busy.q.val();
        self.writing.d.next = self.parser.payload_byte.val() && self.commands.may_write.val();
        self.busy.d.next = false;
        self.fetched.d.next = 0.into();
        for i in 0..self.engines.len() {
            self.engines[i].clock.next = self.clock.val();
            self.engines[i].address.next = self.header.address.val();
            self.engines[i].write_data.next = self.unstuffer.data.val();
            self.engines[i].abort.next = self.commands.abort.val();
            self.engines[i].write.next = false;
            self.engines[i].start.next = false;
            if self.header.slot.val().index() == i {
                self.engines[i].write.next = self.writing.q.val();
                self.engines[i].start.next = self.commands.start.val();
                self.fetched.d.next = self.engines[i].read_data.val();
            }
            if self.engines[i].running.val() {
                self.busy.d.next = true;
            }
        }
        for i in 0..self.ring_cores.len() {
            self.ring_cores[i].clock.next = self.clock.val();
            self.ring_cores[i].address.next = self.header.address.val();
            self.ring_cores[i].write_data.next = self.unstuffer.data.val();
            self.ring_cores[i].abort.next = self.commands.abort.val();
            self.ring_cores[i].write.next = false;
            self.ring_cores[i].start.next = false;
            // A plain engine beside the rings has whichever slot they leave.
            for other in 0..self.engines.len() {
                self.engines[other].write.next = self.writing.q.val();
                self.engines[other].start.next = self.commands.start.val();
                self.fetched.d.next = self.engines[other].read_data.val();
            }
            if self.header.slot.val() == self.ring_cores[i].slot.val() {
                self.ring_cores[i].write.next = self.writing.q.val();
                self.ring_cores[i].start.next = self.commands.start.val();
                self.fetched.d.next = self.ring_cores[i].read_data.val();
                for other in 0..self.engines.len() {
                    self.engines[other].write.next = false;
                    self.engines[other].start.next = false;
                }
            }
            if self.ring_cores[i].running.val() {
                self.busy.d.next = true;
            }
        }
        self.identity.address.next = self.header.address.val().get_bits::<IDENTITY_BITS>(0);
        if self.commands.hello.val() {
            self.fetched.d.next = self.identity.data.val();
        }

        // From the engines to the pin.
        self.replier.reset.next = self.power.reset.val();
        self.replier.launch.next = self.parser.finished.val();
        self.replier.line_ready.next = self.transmitter.ready.val();
        self.replier.serial.next = self.header.serial.val();
        self.replier.flags.next = self.commands.flags.val();
        self.replier.line_errors.next = self.line_errors.q.val();
        self.replier.length.next = self.header.length.val();
        self.replier.exhausted.next = self.header.exhausted.val();
        self.replier.read_data.next = self.fetched.q.val();
        self.replier.check.next = self.crc.check.val();
        self.transmitter.data.next = self.replier.data.val();
        self.transmitter.send.next = self.replier.send.val();
        self.tx.next = self.transmitter.pin.val();

        // Requests and replies take turns at one CRC.
        if self.replier.send.val() {
            self.checked.d.next = self.replier.data.val();
            self.feeding.d.next = !self.replier.in_check.val();
            self.draining.d.next = self.replier.in_check.val();
        } else {
            self.checked.d.next = self.unstuffer.data.val();
            self.feeding.d.next = self.parser.header_byte.val() || self.parser.payload_byte.val();
            self.draining.d.next = self.parser.check_byte.val();
        }
        self.clearing.d.next = self.parser.frame_starts.val() || self.parser.finished.val();
        self.crc.data.next = self.checked.q.val();
        self.crc.feed.next = self.feeding.q.val();
        self.crc.drain.next = self.draining.q.val();
        self.crc.clear.next = self.clearing.q.val();
    }
}
