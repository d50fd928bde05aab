//! Four lanes behind one set of registers, and the choice among them.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::TILE_LANES;
use super::dispatcher::Command;
use super::lane::Lane;
use crate::engine::dense::tournament::Entrant;
use crate::engine::parameter::Parameter;
use crate::engine::repeater::Repeater;

/// Every input goes into a register, and every output comes from one.
#[derive(LogicBlock, Default)]
pub(super) struct Tile {
    pub clock: Signal<In, Clock>,
    pub command: Signal<In, Command>,
    pub target: Signal<In, Bits<4>>,
    /// The variables in stage 4.
    pub are_set: Signal<In, Bits<4>>,
    /// The chosen flip of the group in stage 7, under the tile's number.
    pub entrant: Signal<Out, Entrant>,
    /// Along with it: its lane's cost, and above that the lane's number.
    pub bid: Signal<Out, Bits<18>>,
    told: Repeater<Command>,
    is_target: DFF<Bit>,
    /// In stages 3, 4 and 5.
    groups: [DFF<Bits<5>>; 3],
    storing: DFF<Bit>,
    /// In stages 5 and 6.
    now_set: DFF<Bits<4>>,
    were_set: DFF<Bits<4>>,
    lanes: Vec<Lane>,
    chosen: DFF<Entrant>,
    chosen_bid: DFF<Bits<18>>,
    address: Signal<Local, Bits<15>>,
    named: Signal<Local, Bits<2>>,
    lower_has_one: Signal<Local, Bit>,
    upper_has_one: Signal<Local, Bit>,
    pick: Signal<Local, Bits<2>>,
    cost: Signal<Local, Bits<16>>,
    index: Parameter<4>,
}

impl Tile {
    pub fn new(core: Core, index: usize) -> Self {
        Self {
            lanes: (0..TILE_LANES).map(|_| Lane::new(core)).collect(),
            index: Parameter::new(index),
            ..Self::default()
        }
    }
}

impl Logic for Tile {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, told, is_target, storing, now_set, were_set);
        dff_setup!(self, clock, chosen, chosen_bid);
        self.told.d.next = self.command.val();
        self.is_target.d.next = self.target.val() == self.index.val();
        self.storing.d.next = self.told.q.val().store;
        self.now_set.d.next = self.are_set.val();
        self.were_set.d.next = self.now_set.q.val();
        self.address.next = self.told.q.val().address;
        self.named.next = self.told.q.val().lane;
        for i in 0..3 {
            self.groups[i].clock.next = self.clock.val();
        }
        self.groups[0].d.next = self.address.val().get_bits::<5>(0);
        self.groups[1].d.next = self.groups[0].q.val();
        self.groups[2].d.next = self.groups[1].q.val();
        for i in 0..self.lanes.len() {
            self.lanes[i].clock.next = self.clock.val();
            self.lanes[i].command.next = self.told.q.val();
            self.lanes[i].is_target.next =
                self.is_target.q.val() && (self.named.val().index() == i);
            self.lanes[i].read_group.next = self.groups[0].q.val();
            self.lanes[i].write_group.next = self.groups[2].q.val();
            self.lanes[i].store.next = self.storing.q.val();
            self.lanes[i].is_set.next = self.now_set.q.val().get_bit(i);
        }

        // Two rounds of the tournament in one clock, which the short wires allow.
        self.lower_has_one.next = self.lanes[0].accepted.val() || self.lanes[1].accepted.val();
        self.upper_has_one.next = self.lanes[2].accepted.val() || self.lanes[3].accepted.val();
        self.pick.next = 0.into();
        if self.upper_has_one.val() && (!self.lower_has_one.val() || self.named.val().get_bit(1)) {
            self.pick.next = 2.into();
            if self.lanes[3].accepted.val()
                && (!self.lanes[2].accepted.val() || self.named.val().get_bit(0))
            {
                self.pick.next = 3.into();
            }
        } else if self.lanes[1].accepted.val()
            && (!self.lanes[0].accepted.val() || self.named.val().get_bit(0))
        {
            self.pick.next = 1.into();
        }
        self.cost.next = self.lanes[0].cost.val();
        self.chosen.d.next.accepted = self.lower_has_one.val() || self.upper_has_one.val();
        self.chosen.d.next.lane = bit_cast::<5, 4>(self.index.val());
        for i in 0..self.lanes.len() {
            if self.pick.val().index() == i {
                self.chosen.d.next.is_set = self.were_set.q.val().get_bit(i);
                self.cost.next = self.lanes[i].cost.val();
            }
        }
        self.chosen_bid.d.next =
            (bit_cast::<18, 2>(self.pick.val()) << 16) | bit_cast::<18, 16>(self.cost.val());
        self.entrant.next = self.chosen.q.val();
        self.bid.next = self.chosen_bid.q.val();
    }
}
