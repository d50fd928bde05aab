//! The narrow engine: the dense engine's search, on 2-bit weights that fill the chip's RAM.
//!
//! That RAM lies all over the die, so the lanes are in tiles of four, and every wire between the
//! centre and a tile runs from one register to another. Variable `v` is in lane `v mod 4` of tile
//! `v / 4 mod tiles`. To the parts shared with the dense engine, a tile is a lane.
//!
//! The stages of a group: 1 address, 2 address in the tile, 3 read, 4 operands, 5 new field,
//! 6 verdict, 7 the tile's choice; and then one for each round between tiles.

mod dispatcher;
mod lane;
mod list;
mod tile;
mod variables;

use hopsum_twin::Core;
use hopsum_twin::layout::narrow::{
    FIELD_BITS, FIELD_FRACTION, HEAT_BITS, HEAT_FRACTION, WEIGHT_BITS,
};
use rust_hdl::prelude::*;

use self::dispatcher::Dispatcher;
use self::list::List;
use self::tile::Tile;
use self::variables::Variables;
use super::dense::ledger::Ledger;
use super::dense::pass::Pass;
use super::dense::thermostat::Thermostat;
use super::dense::tournament::{Contest, contests};
use super::port::{BestState, EnginePort};

const _: () = assert!(
    matches!(
        [WEIGHT_BITS, FIELD_BITS, FIELD_FRACTION, HEAT_BITS, HEAT_FRACTION],
        [2, 16, 2, 19, 8]
    ),
    "the widths in this module assume these"
);

const TILE_LANES: usize = 4;

#[derive(LogicBlock, Default)]
pub(super) struct Narrow {
    pub clock: Signal<In, Clock>,
    pub port: EnginePort,
    /// Only the report's flags; the state is in `state_byte`.
    pub best: Signal<Out, BestState>,
    /// Follows the port's address by 2 clocks.
    pub state_byte: Signal<Out, Bits<8>>,
    pass: Pass,
    list: List,
    dispatcher: Dispatcher,
    thermostat: Thermostat<24>,
    variables: Variables,
    tiles: Vec<Tile>,
    /// A heap, as in the dense engine.
    contests: Vec<Contest<18>>,
    ledger: Ledger<16, 32>,
    /// The lane within its tile of the flip that is winning, and of the one being applied.
    winning_lane: DFF<Bits<2>>,
    flip_lane: DFF<Bits<2>>,
}

impl Narrow {
    pub fn new(core: Core) -> Self {
        let tiles = core.lanes() / TILE_LANES;
        Self {
            pass: Pass::new(core, 1 + clog2(tiles)),
            list: List::new(core),
            dispatcher: Dispatcher::new(core),
            thermostat: Thermostat::new(core),
            variables: Variables::new(core),
            tiles: (0..tiles).map(|index| Tile::new(core, index)).collect(),
            contests: contests(tiles),
            ledger: Ledger::new(),
            ..Self::default()
        }
    }
}

impl Logic for Narrow {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pass, list, dispatcher, thermostat, variables, ledger);
        dff_setup!(self, clock, winning_lane, flip_lane);
        self.pass.launch.next = self.port.launch.val();
        self.pass.searching.next = self.port.searching.val();
        self.pass.running.next = self.port.running.val();
        self.pass.champion.next = self.contests[0].winner.val();
        self.pass.random.next = self.port.random.val();
        self.pass.size.next = self.port.size.val();
        self.port.draw.next = self.pass.third.val().valid;
        self.port.tick.next = self.pass.ends.val();
        self.port.step.next = self.pass.ends.val();
        self.port.busy.next = self.pass.busy.val();
        if !self.pass.has_winner.val() {
            self.winning_lane.d.next = self.contests[0].cost.val().get_bits::<2>(16);
        }
        if self.pass.ends.val() {
            self.flip_lane.d.next = self.winning_lane.q.val();
        }

        self.list.address.next = self.port.address.val();
        self.list.data.next = self.port.data.val();
        self.list.write_weight.next = self.port.write_weight.val();
        self.list.write_field.next = self.port.write_item.val();
        self.best.next.write = false;
        self.best.next.address = 0.into();
        self.best.next.word = 0.into();
        self.best.next.origin = bit_cast::<16, 1>(self.list.is_whole.val().into());
        self.best.next.found = true;

        self.thermostat.draw.next = self.pass.third.val().valid;
        self.thermostat.step.next = self.pass.ends.val();
        self.thermostat.has_flip.next = self.pass.has_winner.val();
        self.thermostat.random.next = self.port.random.val();
        self.thermostat.running.next = self.port.running.val();
        self.thermostat.stage.next = self.port.stage.val();
        self.thermostat.stage_ends.next = self.port.stage_ends.val();

        self.dispatcher.running.next = self.port.running.val();
        self.dispatcher.load.next = self.list.load.val();
        self.dispatcher.is_passing.next = self.pass.busy.val();
        self.dispatcher.random.next = self.port.random.val();
        self.dispatcher.flip.next = self.pass.flip.val();
        self.dispatcher.flip_lane.next = self.flip_lane.q.val();
        self.dispatcher.next_group.next = self.pass.next_group.val();
        self.dispatcher.third.next = self.pass.third.val();
        self.dispatcher.allowance.next = self.thermostat.allowance.val();

        self.variables.running.next = self.port.running.val();
        self.variables.step.next = self.pass.ends.val();
        self.variables.group.next = self.pass.group.val();
        self.variables.third.next = self.pass.third.val();
        self.variables.flip.next = self.pass.flip.val();
        self.variables.flip_lane.next = self.flip_lane.q.val();
        self.variables.is_record.next = self.ledger.is_record.val();
        self.variables.address.next = self.port.address.val();
        self.state_byte.next = self.variables.best_byte.val();

        for i in 0..self.tiles.len() {
            self.tiles[i].clock.next = self.clock.val();
            self.tiles[i].command.next = self.dispatcher.command.val();
            self.tiles[i].target.next = self.dispatcher.target.val();
            self.tiles[i].are_set.next = self.variables.fourth.val().get_bits::<4>(4 * i);
        }
        for i in 0..self.contests.len() {
            self.contests[i].clock.next = self.clock.val();
            self.contests[i].favourite.next = self.pass.favourite.val();
        }
        // In the heap the tiles come after the contests. One pass, to name the index of the first.
        for first in self.contests.len()..(self.contests.len() + 1) {
            for i in 0..(self.contests.len() / 2) {
                self.contests[i].left.next = self.contests[2 * i + 1].winner.val();
                self.contests[i].right.next = self.contests[2 * i + 2].winner.val();
                self.contests[i].left_cost.next = self.contests[2 * i + 1].cost.val();
                self.contests[i].right_cost.next = self.contests[2 * i + 2].cost.val();
            }
            for i in (self.contests.len() / 2)..self.contests.len() {
                self.contests[i].left.next = self.tiles[2 * i + 1 - first].entrant.val();
                self.contests[i].right.next = self.tiles[2 * i + 2 - first].entrant.val();
                self.contests[i].left_cost.next = self.tiles[2 * i + 1 - first].bid.val();
                self.contests[i].right_cost.next = self.tiles[2 * i + 2 - first].bid.val();
            }
        }

        // Only the winner's negation is finished, by the carry that its lane left out.
        self.ledger.cost.next = self.contests[0].cost.val().get_bits::<16>(0)
            + bit_cast::<16, 1>(self.contests[0].winner.val().is_set.into());
        self.ledger.bar.next = self.port.bar.val().get_bits::<32>(0);
        self.ledger.running.next = self.port.running.val();
        self.ledger.step.next = self.pass.ends.val();
        self.ledger.has_winner.next = self.pass.has_winner.val();
        self.port.reached.next = self.ledger.reached.val();
    }
}
