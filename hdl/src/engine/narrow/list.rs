//! Turns the host's bytes into writes to the lanes: the list of weights, and the first fields.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use crate::engine::parameter::Parameter;

/// One clock's write to the lanes' memories.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Load {
    pub row: Bits<16>,
    /// Also the variable of a field.
    pub column: Bits<16>,
    pub weight: Bits<2>,
    pub field: Bits<16>,
    pub write_weight: Bit,
    /// Writes `weight` in every lane.
    pub fill: Bit,
    /// Comes when `column` and `field` have had time to reach the last stage of a tile.
    pub write_field: Bit,
}

/// A byte is dealt with in 36 clocks at most, most of them to clear a row, and the next must not
/// come sooner. There is no signal to make the host wait.
#[derive(LogicBlock, Default)]
pub(super) struct List {
    pub clock: Signal<In, Clock>,
    /// Valid in the one clock of `write_weight` or `write_field`, like `data`.
    pub address: Signal<In, Bits<24>>,
    pub data: Signal<In, Bits<8>>,
    pub write_weight: Signal<In, Bit>,
    pub write_field: Signal<In, Bit>,
    pub load: Signal<Out, Load>,
    /// Since the list's first byte, each has come at the address after the one before.
    pub is_whole: Signal<Out, Bit>,
    // The byte, in the clock after it came.
    entry: DFF<Bits<8>>,
    has_entry: DFF<Bit>,
    is_first: DFF<Bit>,
    is_next: DFF<Bit>,
    next_offset: DFF<Bits<23>>,
    // The place in the triangle, a clock later.
    in_order: DFF<Bit>,
    row: DFF<Bits<16>>,
    column: DFF<Bits<16>>,
    begins_row: DFF<Bit>,
    has_weight: DFF<Bit>,
    // The writes.
    issued: DFF<Load>,
    will_mirror: DFF<Bit>,
    field_delay: DFF<Bits<4>>,
    offset: Signal<Local, Bits<23>>,
    gap: Signal<Local, Bits<16>>,
    variable_mask: Parameter<16>,
    lanes: Parameter<16>,
    last_group: Parameter<16>,
}

impl List {
    pub fn new(core: Core) -> Self {
        Self {
            variable_mask: Parameter::new(core.capacity() - 1),
            lanes: Parameter::new(core.lanes()),
            last_group: Parameter::new(core.capacity() - core.lanes()),
            ..Self::default()
        }
    }
}

impl Logic for List {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, entry, has_entry, is_first, is_next, next_offset, in_order);
        dff_setup!(self, clock, row, column, begins_row, has_weight);
        dff_setup!(self, clock, issued, will_mirror, field_delay);
        self.offset.next = self.address.val().get_bits::<23>(0);
        self.has_entry.d.next = self.write_weight.val();
        self.is_first.d.next = !self.offset.val().any();
        self.is_next.d.next = self.offset.val() == self.next_offset.q.val();
        if self.write_weight.val() {
            self.entry.d.next = self.data.val();
            self.next_offset.d.next = self.offset.val() + 1;
        }

        self.gap.next = bit_cast::<16, 6>(self.entry.q.val().get_bits::<6>(2));
        self.begins_row.d.next = false;
        self.has_weight.d.next = false;
        if self.has_entry.q.val() {
            self.in_order.d.next =
                self.is_first.q.val() || (self.in_order.q.val() && self.is_next.q.val());
            if self.is_first.q.val() || !self.gap.val().any() {
                self.row.d.next = (self.row.q.val() + 1) & self.variable_mask.val();
                self.column.d.next = self.variable_mask.val();
                self.begins_row.d.next = true;
            } else {
                self.column.d.next =
                    (self.column.q.val() + self.gap.val()) & self.variable_mask.val();
                self.has_weight.d.next = true;
            }
            if self.is_first.q.val() {
                self.row.d.next = 0.into();
            }
        }

        self.will_mirror.d.next = self.has_weight.q.val();
        self.issued.d.next.write_weight = self.has_weight.q.val() || self.will_mirror.q.val();
        if self.has_weight.q.val() {
            self.issued.d.next.row = self.row.q.val();
            self.issued.d.next.column = self.column.q.val();
            self.issued.d.next.weight = self.entry.q.val().get_bits::<2>(0);
        } else if self.will_mirror.q.val() {
            self.issued.d.next.row = self.column.q.val();
            self.issued.d.next.column = self.row.q.val();
        } else if self.begins_row.q.val() {
            self.issued.d.next.row = self.row.q.val();
            self.issued.d.next.column = 0.into();
            self.issued.d.next.weight = 0.into();
            self.issued.d.next.fill = true;
        } else if self.issued.q.val().fill {
            self.issued.d.next.column =
                (self.issued.q.val().column + self.lanes.val()) & self.variable_mask.val();
            self.issued.d.next.fill = self.issued.q.val().column != self.last_group.val();
        }

        self.field_delay.d.next =
            (self.field_delay.q.val() << 1) | bit_cast::<4, 1>(self.write_field.val().into());
        self.issued.d.next.write_field = self.field_delay.q.val().get_bit(3);
        if self.write_field.val() {
            self.issued.d.next.column =
                self.address.val().get_bits::<16>(1) & self.variable_mask.val();
            self.issued.d.next.field =
                (self.issued.q.val().field >> 8) | (bit_cast::<16, 8>(self.data.val()) << 8);
        }
        self.load.next = self.issued.q.val();
        self.is_whole.next = self.in_order.q.val();
    }
}
