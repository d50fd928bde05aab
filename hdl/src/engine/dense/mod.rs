//! The dense engine: a digital annealer.
//!
//! A step is one pass over the variables, a group of lanes at a time. The pass adds the weights
//! of the last flip to the local fields and tries every flip on the new fields. The first group
//! with an accepted flip, counting from the one after the last flip, supplies the next.
//!
//! The stages of a group: 1 address, 2 read, 3 operands, 4 new field, 5 cost, 6 verdict; and then
//! one for each round of the tournament.

mod addresser;
mod lane;
pub(super) mod ledger;
pub(super) mod pass;
pub(super) mod states;
pub(super) mod thermostat;
pub(super) mod tournament;

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use self::addresser::Addresser;
use self::lane::Lane;
use self::ledger::Ledger;
use self::pass::Pass;
use self::states::States;
use self::thermostat::Thermostat;
use self::tournament::{Contest, contests};
use super::port::{BestState, EnginePort};

/// The widths of a weight, a local field and an energy.
#[derive(LogicBlock, Default)]
pub(super) struct Dense<const W: usize, const F: usize, const E: usize> {
    pub clock: Signal<In, Clock>,
    pub port: EnginePort,
    pub best: Signal<Out, BestState>,
    pass: Pass,
    addresser: Addresser,
    thermostat: Thermostat<F>,
    states: States,
    lanes: Vec<Lane<W, F>>,
    /// A heap: the final first, and the matches that feed match `i` at `2i + 1` and `2i + 2`.
    contests: Vec<Contest<F>>,
    ledger: Ledger<F, E>,
}

impl<const W: usize, const F: usize, const E: usize> Dense<W, F, E> {
    pub fn new(core: Core) -> Self {
        Self {
            pass: Pass::new(core, clog2(core.lanes())),
            addresser: Addresser::new(core),
            thermostat: Thermostat::new(core),
            states: States::new(core, core.lanes()),
            lanes: (0..core.lanes()).map(|index| Lane::new(core, index)).collect(),
            contests: contests(core.lanes()),
            ledger: Ledger::new(),
            ..Self::default()
        }
    }

    #[cfg(test)]
    pub fn energy(&self) -> i64 {
        self.ledger.energy()
    }
}

impl<const W: usize, const F: usize, const E: usize> Logic for Dense<W, F, E> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pass, addresser, thermostat, states, ledger);
        self.pass.launch.next = self.port.launch.val();
        self.pass.running.next = self.port.running.val();
        self.pass.searching.next = self.port.searching.val();
        self.pass.size.next = self.port.size.val();
        self.pass.random.next = self.port.random.val();
        self.pass.champion.next = self.contests[0].winner.val();
        self.port.busy.next = self.pass.busy.val();
        self.port.step.next = self.pass.ends.val();
        self.port.tick.next = self.pass.ends.val();
        self.port.draw.next = self.pass.third.val().valid;

        self.addresser.running.next = self.port.running.val();
        self.addresser.address.next = self.port.address.val();
        self.addresser.data.next = self.port.data.val();
        self.addresser.write_weight.next = self.port.write_weight.val();
        self.addresser.write_field.next = self.port.write_item.val();
        self.addresser.flip.next = self.pass.flip.val();
        self.addresser.next_group.next = self.pass.next_group.val();
        self.addresser.third.next = self.pass.third.val();

        self.thermostat.running.next = self.port.running.val();
        self.thermostat.stage.next = self.port.stage.val();
        self.thermostat.stage_ends.next = self.port.stage_ends.val();
        self.thermostat.random.next = self.port.random.val();
        self.thermostat.draw.next = self.pass.third.val().valid;
        self.thermostat.step.next = self.pass.ends.val();
        self.thermostat.has_flip.next = self.pass.has_winner.val();

        self.states.running.next = self.port.running.val();
        self.states.step.next = self.pass.ends.val();
        self.states.group.next = self.pass.group.val();
        self.states.third.next = self.pass.third.val();
        self.states.flip.next = self.pass.flip.val();
        self.states.is_record.next = self.ledger.is_record.val();
        self.best.next = self.states.best.val();

        for i in 0..self.lanes.len() {
            self.lanes[i].clock.next = self.clock.val();
            self.lanes[i].running.next = self.port.running.val();
            self.lanes[i].access.next = self.addresser.access.val();
            self.lanes[i].write_weight.next = self.addresser.weight_writes.val().get_bit(i);
            self.lanes[i].write_field.next = self.addresser.field_writes.val().get_bit(i);
            self.lanes[i].group.next = self.pass.group.val();
            self.lanes[i].flip.next = self.pass.flip.val();
            self.lanes[i].is_set.next = self.states.fourth.val().get_bit(i);
            self.lanes[i].allowance.next = self.thermostat.allowance.val();
        }
        for i in 0..self.contests.len() {
            self.contests[i].clock.next = self.clock.val();
            self.contests[i].favourite.next = self.pass.favourite.val();
        }
        for i in 0..(self.lanes.len() / 2 - 1) {
            self.contests[i].left.next = self.contests[2 * i + 1].winner.val();
            self.contests[i].left_cost.next = self.contests[2 * i + 1].cost.val();
            self.contests[i].right.next = self.contests[2 * i + 2].winner.val();
            self.contests[i].right_cost.next = self.contests[2 * i + 2].cost.val();
        }
        // A loop of one turn is how rust-hdl lets a length into an index.
        for first in (self.lanes.len() / 2 - 1)..(self.lanes.len() / 2) {
            for i in 0..(self.lanes.len() / 2) {
                self.contests[first + i].left.next = self.lanes[2 * i].entrant.val();
                self.contests[first + i].left_cost.next = self.lanes[2 * i].cost.val();
                self.contests[first + i].right.next = self.lanes[2 * i + 1].entrant.val();
                self.contests[first + i].right_cost.next = self.lanes[2 * i + 1].cost.val();
            }
        }

        self.ledger.running.next = self.port.running.val();
        self.ledger.cost.next = self.contests[0].cost.val();
        self.ledger.has_winner.next = self.pass.has_winner.val();
        self.ledger.step.next = self.pass.ends.val();
        self.ledger.bar.next = bit_cast::<E, 64>(self.port.bar.val());
        self.port.reached.next = self.ledger.reached.val();
    }
}
