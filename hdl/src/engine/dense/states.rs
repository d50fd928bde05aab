//! The variables, a group to a word. A pass that follows a record copies them as they go by.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::pass::{Flip, Slot};
use crate::engine::memory::Memory;
use crate::engine::parameter::Parameter;
use crate::engine::port::BestState;

#[derive(LogicBlock, Default)]
pub(in crate::engine) struct States {
    pub clock: Signal<In, Clock>,
    pub running: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub group: Signal<In, Bits<16>>,
    pub third: Signal<In, Slot>,
    pub flip: Signal<In, Flip>,
    pub is_record: Signal<In, Bit>,
    /// The group in stage 4, with the flip applied.
    pub fourth: Signal<Out, Bits<32>>,
    pub best: Signal<Out, BestState>,
    words: Memory<32, 32>,
    /// The first pass reads every variable as clear.
    has_stepped: DFF<Bit>,
    old_word: DFF<Bits<32>>,
    new_word: DFF<Bits<32>>,
    slot: DFF<Slot>,
    one: Parameter<32>,
    all_lanes: Parameter<32>,
}

impl States {
    /// Holds the variables of this many of the core's lanes.
    pub fn new(core: Core, lanes: usize) -> Self {
        Self {
            words: Memory::new(core.capacity() / core.lanes()).narrowed_to(lanes),
            one: Parameter::new(1),
            all_lanes: Parameter::low_bits(lanes),
            ..Self::default()
        }
    }
}

impl Logic for States {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, words, has_stepped, old_word, new_word, slot);
        self.has_stepped.d.next =
            self.running.val() && (self.has_stepped.q.val() || self.step.val());
        self.words.read_address.next = bit_cast::<24, 16>(self.group.val());
        self.old_word.d.next = 0.into();
        if self.has_stepped.q.val() {
            self.old_word.d.next = self.words.read_data.val() & self.all_lanes.val();
        }
        self.new_word.d.next = self.old_word.q.val();
        if self.flip.val().valid && (self.flip.val().group == self.third.val().group) {
            self.new_word.d.next = (self.old_word.q.val()
                ^ (self.one.val() << self.flip.val().lane))
                & self.all_lanes.val();
        }
        self.slot.d.next = self.third.val();
        self.words.write_address.next = bit_cast::<24, 16>(self.slot.q.val().group);
        self.words.write_data.next = self.new_word.q.val();
        self.words.write.next = self.slot.q.val().valid;
        self.fourth.next = self.new_word.q.val();

        self.best.next.write = self.slot.q.val().valid && self.is_record.val();
        self.best.next.address = self.slot.q.val().group;
        self.best.next.word = self.new_word.q.val();
        self.best.next.origin = 0.into();
        self.best.next.found = true;
    }
}
