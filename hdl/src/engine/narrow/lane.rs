//! Updates one local field and tries one flip in each clock.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::dispatcher::Command;
use crate::engine::memory::Memory;

#[derive(LogicBlock, Default)]
pub(super) struct Lane {
    pub clock: Signal<In, Clock>,
    /// The tile's copy: its address is that of stage 2, and its level that of stage 5.
    pub command: Signal<In, Command>,
    /// A load is for this lane.
    pub is_target: Signal<In, Bit>,
    /// The groups in stages 3 and 5.
    pub read_group: Signal<In, Bits<5>>,
    pub write_group: Signal<In, Bits<5>>,
    /// Both belong to stage 5.
    pub store: Signal<In, Bit>,
    pub is_set: Signal<In, Bit>,
    /// These belong to stage 6. The cost of clearing a variable is one too low.
    pub accepted: Signal<Out, Bit>,
    pub cost: Signal<Out, Bits<16>>,
    weights: Memory<2, 2>,
    fields: Memory<16, 16>,
    /// A register of its own, since block RAM takes half a clock to answer.
    weight: DFF<Bits<2>>,
    new_field: DFF<Bits<16>>,
    verdict: DFF<Bit>,
    trial_cost: DFF<Bits<16>>,
    value: Signal<Local, Bits<16>>,
    margin: Signal<Local, Bits<17>>,
}

impl Lane {
    pub fn new(core: Core) -> Self {
        let groups = core.capacity() / core.lanes();
        Self {
            weights: Memory::new(core.capacity() * groups).with_one_port(),
            fields: Memory::new(groups),
            ..Self::default()
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, weights, fields, weight, new_field, verdict, trial_cost);
        self.weights.read_address.next = bit_cast::<24, 15>(self.command.val().address);
        self.weights.write_address.next = 0.into();
        self.weights.write_data.next = self.command.val().weight;
        self.weights.write.next =
            self.command.val().fill || (self.command.val().write_weight && self.is_target.val());
        self.fields.read_address.next = bit_cast::<24, 5>(self.read_group.val());
        self.fields.write_address.next = bit_cast::<24, 5>(self.write_group.val());
        self.fields.write_data.next = self.new_field.q.val();
        self.fields.write.next =
            self.store.val() && (self.command.val().running || self.is_target.val());
        self.weight.d.next = self.weights.read_data.val();

        // The weight or its negative, in quarters.
        self.value.next = 0.into();
        if self.command.val().clears {
            match self.weight.q.val().index() {
                1 => self.value.next = 0xFFFC.into(),
                2 => self.value.next = 8.into(),
                3 => self.value.next = 4.into(),
                _ => self.value.next = 0.into(),
            }
        } else if self.command.val().applies {
            self.value.next = bit_cast::<16, 2>(self.weight.q.val()) << 2;
            if self.weight.q.val().get_bit(1) {
                self.value.next = self.value.val() | 0xFFF0;
            }
        }
        self.new_field.d.next = self.command.val().level;
        if self.command.val().running {
            self.new_field.d.next = self.fields.read_data.val() + self.value.val();
        }

        // The lowest bit of the sum carries in the one that completes a negation.
        self.value.next = self.new_field.q.val();
        if self.is_set.val() {
            self.value.next = !self.value.val();
        }
        self.margin.next = (bit_cast::<17, 16>(self.command.val().level) << 1)
            | bit_cast::<17, 1>(self.is_set.val().into());
        self.margin.next = self.margin.val() + ((bit_cast::<17, 16>(self.value.val()) << 1) | 1);
        self.verdict.d.next = self.margin.val().get_bit(16);
        self.trial_cost.d.next = self.value.val();
        self.accepted.next = self.verdict.q.val();
        self.cost.next = self.trial_cost.q.val();
    }
}
