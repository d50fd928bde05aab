//! Several subset-sum engines as one core.
//!
//! Each ring is a whole [`Engine`] with its own copy of the job, so nothing wide leaves it: only
//! the byte bus crosses the chip, from register to register.

use hopsum_twin::Core;
use hopsum_twin::layout::{REGISTERS, RINGS, register};
use rust_hdl::prelude::*;

use super::Engine;
use super::parameter::Parameter;
use super::repeater::Repeater;

const _: () = assert!(matches!((REGISTERS, register::SEED, RINGS), (0xFFE8, 0, 0x80_0000)));

/// The inputs of an [`Engine`].
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Bus {
    address: Bits<17>,
    data: Bits<8>,
    write: Bit,
    start: Bit,
    abort: Bit,
}

#[derive(LogicBlock, Default)]
struct Ring {
    pub clock: Signal<In, Clock>,
    /// Reaches the engine a clock later.
    pub bus: Signal<In, Bus>,
    /// The byte on `bus` is the seed's lowest, which the ring changes by its number.
    pub is_seed: Signal<In, Bit>,
    /// The engine's, a clock later.
    pub read_data: Signal<Out, Bits<8>>,
    pub running: Signal<Out, Bit>,
    arrived: Repeater<Bus>,
    engine: Engine,
    byte: DFF<Bits<8>>,
    ran: DFF<Bit>,
    number: Parameter<8>,
}

impl Logic for Ring {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, arrived, engine, byte, ran);
        self.arrived.d.next = self.bus.val();
        if self.is_seed.val() {
            self.arrived.d.next.data = self.bus.val().data ^ self.number.val();
        }
        self.engine.address.next = bit_cast::<24, 17>(self.arrived.q.val().address);
        self.engine.write_data.next = self.arrived.q.val().data;
        self.engine.write.next = self.arrived.q.val().write;
        self.engine.start.next = self.arrived.q.val().start;
        self.engine.abort.next = self.arrived.q.val().abort;
        self.byte.d.next = self.engine.read_data.val();
        self.ran.d.next = self.engine.running.val();
        self.read_data.next = self.byte.q.val();
        self.running.next = self.ran.q.val();
    }
}

/// The inputs are those of an [`Engine`], and go to every ring. The rings start in the same clock,
/// and the first to fall idle aborts the others.
#[derive(LogicBlock, Default)]
pub(crate) struct Rings {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<24>>,
    pub write_data: Signal<In, Bits<8>>,
    pub write: Signal<In, Bit>,
    /// Follows `address` by 6 clocks.
    pub read_data: Signal<Out, Bits<8>>,
    pub start: Signal<In, Bit>,
    pub abort: Signal<In, Bit>,
    /// High from 6 clocks after `start` until every ring's result can be read.
    pub running: Signal<Out, Bit>,
    /// Constant: the slot that the core has in its bitstream.
    pub slot: Signal<Out, Bits<1>>,
    rings: Vec<Ring>,
    bus: DFF<Bus>,
    is_seed: DFF<Bit>,
    shown: DFF<Bits<3>>,
    byte: DFF<Bits<8>>,
    ran: DFF<Bit>,
    some_run: Signal<Local, Bit>,
    some_idle: Signal<Local, Bit>,
    place: Signal<Local, Bits<24>>,
    stride_bits: Parameter<2>,
    ring_mask: Parameter<3>,
    own_slot: Parameter<1>,
}

impl Rings {
    pub fn new(core: Core, slot: usize) -> Self {
        let ring = |number| Ring {
            engine: Engine::new(core.with_rings(1)),
            number: Parameter::new(number),
            ..Ring::default()
        };
        let stride_bits = clog2(core.rings());
        Self {
            rings: (0..core.rings()).map(ring).collect(),
            stride_bits: Parameter::new(stride_bits),
            ring_mask: Parameter::low_bits(stride_bits),
            own_slot: Parameter::new(slot),
            ..Self::default()
        }
    }
}

impl Logic for Rings {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bus, is_seed, shown, byte, ran);
        self.some_run.next = false;
        self.some_idle.next = false;
        self.byte.d.next = 0.into();
        for i in 0..self.rings.len() {
            self.rings[i].clock.next = self.clock.val();
            self.rings[i].bus.next = self.bus.q.val();
            self.rings[i].is_seed.next = self.is_seed.q.val();
            if self.rings[i].running.val() {
                self.some_run.next = true;
            } else {
                self.some_idle.next = true;
            }
            if self.shown.q.val().index() == i {
                self.byte.d.next = self.rings[i].read_data.val();
            }
        }

        self.place.next = self.address.val();
        if self.address.val().get_bit(23) {
            self.place.next = self.address.val() >> self.stride_bits.val();
        }
        self.bus.d.next = self.bus.q.val();
        self.bus.d.next.address = self.place.val().get_bits::<17>(0);
        self.bus.d.next.data = self.write_data.val();
        self.bus.d.next.write = self.write.val() && !self.address.val().get_bit(23);
        self.bus.d.next.start = self.start.val();
        self.bus.d.next.abort = self.abort.val() || (self.some_run.val() && self.some_idle.val());
        self.is_seed.d.next = self.address.val() == 0xFFE8;
        self.shown.d.next = self.address.val().get_bits::<3>(0) & self.ring_mask.val();
        self.ran.d.next = self.some_run.val();
        self.read_data.next = self.byte.q.val();
        self.running.next = self.ran.q.val();
        self.slot.next = self.own_slot.val();
    }
}
