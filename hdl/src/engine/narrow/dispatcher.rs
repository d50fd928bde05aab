//! The one set of wires from the centre to the tiles, shared by loading and searching.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::TILE_LANES;
use super::list::Load;
use crate::engine::dense::pass::{Flip, Slot};
use crate::engine::parameter::Parameter;

/// What every tile is told. It is valid in every clock, and nothing waits.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Command {
    pub running: Bit,
    /// The row, and in the low bits the group. In a run, that of stage 1.
    pub address: Bits<15>,
    pub weight: Bits<2>,
    /// To `lane` of the target tile; `fill` goes to every lane.
    pub write_weight: Bit,
    pub fill: Bit,
    /// In a run, every lane writes back the group of stage 3. Otherwise one lane takes `level`.
    pub store: Bit,
    /// In a run, minus the allowance, rounded so that a cost is accepted if their sum is negative.
    pub level: Bits<16>,
    /// In a run, the lane of each tile that wins ties.
    pub lane: Bits<2>,
    /// There is a flip to apply, and it clears its variable. Both hold through a pass.
    pub applies: Bit,
    pub clears: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct Dispatcher {
    pub clock: Signal<In, Clock>,
    pub running: Signal<In, Bit>,
    /// Obeyed while `running` is low. The rest is obeyed while it is high.
    pub load: Signal<In, Load>,
    pub is_passing: Signal<In, Bit>,
    pub random: Signal<In, Bits<32>>,
    pub flip: Signal<In, Flip>,
    pub flip_lane: Signal<In, Bits<2>>,
    pub next_group: Signal<In, Bits<16>>,
    pub third: Signal<In, Slot>,
    pub allowance: Signal<In, Bits<24>>,
    /// Follows the inputs by one clock, except that `store` follows `third` at once.
    pub command: Signal<Out, Command>,
    /// The tile that a load is for, along with `command`.
    pub target: Signal<Out, Bits<4>>,
    given: DFF<Command>,
    tile: DFF<Bits<4>>,
    lucky_lane: DFF<Bits<2>>,
    row: Signal<Local, Bits<16>>,
    column: Signal<Local, Bits<16>>,
    group: Signal<Local, Bits<16>>,
    word: Signal<Local, Bits<16>>,
    negated: Signal<Local, Bits<24>>,
    lane_bits: Parameter<4>,
    group_bits: Parameter<4>,
    tile_mask: Parameter<4>,
}

impl Dispatcher {
    pub fn new(core: Core) -> Self {
        Self {
            lane_bits: Parameter::new(clog2(core.lanes())),
            group_bits: Parameter::new(clog2(core.capacity() / core.lanes())),
            tile_mask: Parameter::new(core.lanes() / TILE_LANES - 1),
            ..Self::default()
        }
    }
}

impl Logic for Dispatcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, given, tile, lucky_lane);
        if !self.is_passing.val() {
            self.lucky_lane.d.next = self.random.val().get_bits::<2>(13);
        }
        self.column.next = self.load.val().column;
        self.negated.next = !self.allowance.val();
        self.negated.next = self.negated.val() + 1;
        if self.running.val() {
            self.row.next = (self.flip.val().group << self.lane_bits.val())
                | (bit_cast::<16, 5>(self.flip.val().lane) << 2)
                | bit_cast::<16, 2>(self.flip_lane.val());
            self.group.next = self.next_group.val();
            self.given.d.next.level = self.negated.val().get_bits::<16>(8);
            self.given.d.next.lane = self.lucky_lane.q.val();
        } else {
            self.row.next = self.load.val().row;
            self.group.next = self.column.val() >> self.lane_bits.val();
            self.given.d.next.level = self.load.val().field;
            self.given.d.next.lane = self.column.val().get_bits::<2>(0);
        }
        self.word.next = (self.row.val() << self.group_bits.val()) | self.group.val();
        self.given.d.next.address = self.word.val().get_bits::<15>(0);
        self.given.d.next.running = self.running.val();
        self.given.d.next.weight = self.load.val().weight;
        self.given.d.next.write_weight = self.load.val().write_weight;
        self.given.d.next.fill = self.load.val().fill;
        self.given.d.next.store = self.load.val().write_field;
        self.given.d.next.applies = self.flip.val().valid;
        self.given.d.next.clears = self.flip.val().clears;
        self.tile.d.next = self.column.val().get_bits::<4>(2) & self.tile_mask.val();

        self.command.next = self.given.q.val();
        self.command.next.store = self.given.q.val().store || self.third.val().valid;
        self.target.next = self.tile.q.val();
    }
}
