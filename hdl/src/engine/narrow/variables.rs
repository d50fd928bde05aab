//! The variables, in one bank for each lane of a tile, and the best state.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::TILE_LANES;
use crate::engine::dense::pass::{Flip, Slot};
use crate::engine::dense::states::States;
use crate::engine::memory::Memory;
use crate::engine::parameter::Parameter;

/// The inputs from the pass are timed as for [`States`].
#[derive(LogicBlock, Default)]
pub(super) struct Variables {
    pub clock: Signal<In, Clock>,
    pub running: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub group: Signal<In, Bits<16>>,
    pub third: Signal<In, Slot>,
    pub flip: Signal<In, Flip>,
    /// The flip's lane within its tile; it changes with `flip`.
    pub flip_lane: Signal<In, Bits<2>>,
    pub is_record: Signal<In, Bit>,
    pub address: Signal<In, Bits<24>>,
    /// The group in stage 4, in the order of its variables.
    pub fourth: Signal<Out, Bits<64>>,
    /// Follows `address` by 2 clocks, once a run is over.
    pub best_byte: Signal<Out, Bits<8>>,
    banks: Vec<States>,
    best: Memory<64, 64>,
    byte: DFF<Bits<8>>,
    own_flip: Signal<Local, Flip>,
    is_set: Signal<Local, Bit>,
    word: Signal<Local, Bits<64>>,
    word_shift: Parameter<2>,
    place_mask: Parameter<3>,
}

impl Variables {
    pub fn new(core: Core) -> Self {
        let (lanes, bytes) = (core.lanes(), core.lanes() / 8);
        Self {
            banks: (0..TILE_LANES).map(|_| States::new(core, lanes / TILE_LANES)).collect(),
            best: Memory::new(core.capacity() / lanes).narrowed_to(lanes),
            word_shift: Parameter::new(clog2(bytes)),
            place_mask: Parameter::new(bytes - 1),
            ..Self::default()
        }
    }
}

impl Logic for Variables {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, best);
        dff_setup!(self, clock, byte);
        for i in 0..self.banks.len() {
            self.banks[i].clock.next = self.clock.val();
            self.banks[i].running.next = self.running.val();
            self.banks[i].step.next = self.step.val();
            self.banks[i].group.next = self.group.val();
            self.banks[i].third.next = self.third.val();
            self.banks[i].is_record.next = self.is_record.val();
            self.own_flip.next = self.flip.val();
            if self.flip_lane.val().index() != i {
                self.own_flip.next.valid = false;
            }
            self.banks[i].flip.next = self.own_flip.val();
        }
        self.word.next = 0.into();
        for tile in 0..16 {
            for i in 0..self.banks.len() {
                self.is_set.next = self.banks[i].fourth.val().get_bit(tile);
                self.word.next =
                    (self.word.val() >> 1) | (bit_cast::<64, 1>(self.is_set.val().into()) << 63);
            }
        }
        self.fourth.next = self.word.val();

        self.best.write.next = self.banks[0].best.val().write;
        self.best.write_address.next = bit_cast::<24, 16>(self.banks[0].best.val().address);
        self.best.write_data.next = self.word.val();
        self.best.read_address.next = self.address.val() >> self.word_shift.val();
        for i in 0..8 {
            if (self.address.val().get_bits::<3>(0) & self.place_mask.val()).index() == i {
                self.byte.d.next = self.best.read_data.val().get_bits::<8>(8 * i);
            }
        }
        self.best_byte.next = self.byte.q.val();
    }
}
