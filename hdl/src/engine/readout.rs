//! Keeps the best state, and shows it and the counters to the host as bytes.

use hopsum_twin::layout::{COUNTER_BITS, REPORT, STATE, report};
use hopsum_twin::{Core, EngineKind};
use rust_hdl::prelude::*;

use super::memory::Memory;
use super::parameter::Parameter;
use super::port::BestState;

const _: () = {
    use report::{CYCLES, FOUND, ORIGIN, STEPS};
    assert!(matches!([REPORT, STATE], [0xFFF0, 0x1_0000]));
    assert!(matches!([STEPS, ORIGIN, CYCLES, FOUND, COUNTER_BITS], [0, 48, 0, 48, 48]));
};

#[derive(LogicBlock, Default)]
pub(super) struct Readout {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<24>>,
    pub steps: Signal<In, Bits<COUNTER_BITS>>,
    pub cycles: Signal<In, Bits<COUNTER_BITS>>,
    pub best: Signal<In, BestState>,
    pub read_data: Signal<Out, Bits<8>>,
    state: Memory<32, 32>,
    report_byte: DFF<Bits<8>>,
    byte: DFF<Bits<8>>,
    /// How a byte's address splits into a word of the state and a place in it.
    word_shift: Parameter<2>,
    place_mask: Parameter<2>,
}

impl Readout {
    pub fn new(core: Core) -> Self {
        // The narrow engine keeps its own state, whose words are wider.
        let width =
            if core.kind() == EngineKind::Dense && !core.is_narrow() { core.lanes() } else { 8 };
        let bytes = width.div_ceil(8);
        Self {
            state: Memory::new(core.capacity() / width + 1).narrowed_to(width),
            word_shift: Parameter::new(bytes.ilog2() as usize),
            place_mask: Parameter::new(bytes - 1),
            ..Self::default()
        }
    }
}

impl Logic for Readout {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, state);
        dff_setup!(self, clock, report_byte, byte);
        self.state.write.next = self.best.val().write;
        self.state.write_address.next = bit_cast::<24, 16>(self.best.val().address);
        self.state.write_data.next = self.best.val().word;
        self.state.read_address.next = self.address.val() >> self.word_shift.val();

        match self.address.val().get_bits::<4>(0).index() {
            6 => self.report_byte.d.next = bit_cast::<8, 16>(self.best.val().origin),
            7 => self.report_byte.d.next = bit_cast::<8, 16>(self.best.val().origin >> 8),
            14 => self.report_byte.d.next = bit_cast::<8, 1>(self.best.val().found.into()),
            _ => self.report_byte.d.next = 0.into(),
        }
        for i in 0..6 {
            if self.address.val().get_bits::<4>(0).index() == i {
                self.report_byte.d.next = self.steps.val().get_bits::<8>(8 * i);
            }
            if self.address.val().get_bits::<4>(0).index() == 8 + i {
                self.report_byte.d.next = self.cycles.val().get_bits::<8>(8 * i);
            }
        }
        self.byte.d.next = self.report_byte.q.val();
        if self.address.val().get_bit(16) {
            for i in 0..4 {
                if (self.address.val().get_bits::<2>(0) & self.place_mask.val()).index() == i {
                    self.byte.d.next = self.state.read_data.val().get_bits::<8>(8 * i);
                }
            }
        }
        self.read_data.next = self.byte.q.val();
    }
}
