//! Sends the groups down the pipeline, and takes the first flip that comes out of it.

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use super::tournament::Entrant;
use crate::engine::parameter::Parameter;

/// Stages before the tournament.
const LANE_STAGES: usize = 6;

/// A group of variables on its way down the pipeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(in crate::engine) struct Slot {
    pub valid: Bit,
    pub is_last: Bit,
    pub group: Bits<16>,
}

/// The flip that the present pass applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(in crate::engine) struct Flip {
    pub valid: Bit,
    /// It is valid and clears its variable.
    pub clears: Bit,
    pub group: Bits<16>,
    pub lane: Bits<5>,
}

#[derive(LogicBlock, Default)]
pub(in crate::engine) struct Pass {
    pub clock: Signal<In, Clock>,
    pub launch: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub searching: Signal<In, Bit>,
    pub size: Signal<In, Bits<16>>,
    pub random: Signal<In, Bits<32>>,
    /// The tournament's winner, which is taken in the clock that its group is due. Nothing waits.
    pub champion: Signal<In, Entrant>,
    /// The groups about to enter stage 1, in stage 1 and in stage 3.
    pub next_group: Signal<Out, Bits<16>>,
    pub group: Signal<Out, Bits<16>>,
    pub third: Signal<Out, Slot>,
    /// The lane that wins ties in this pass.
    pub favourite: Signal<Out, Bits<5>>,
    /// High from the clock after the first accepted champion to the end of the pass.
    pub has_winner: Signal<Out, Bit>,
    /// Changes in the clock after `ends`, and holds through the next pass.
    pub flip: Signal<Out, Flip>,
    /// High in the last clock of a pass.
    pub ends: Signal<Out, Bit>,
    /// Low for at least one clock between passes.
    pub busy: Signal<Out, Bit>,
    last_group: DFF<Bits<16>>,
    has_ended: DFF<Bit>,
    is_passing: DFF<Bit>,
    is_issuing: DFF<Bit>,
    to_issue: DFF<Bits<16>>,
    lucky_lane: DFF<Bits<5>>,
    slots: Vec<DFF<Slot>>,
    winner: DFF<Flip>,
    applied: DFF<Flip>,
    following: Signal<Local, Bits<16>>,
    /// The group whose champion is known, and the one before it.
    judged: Signal<Local, Slot>,
    finished: Signal<Local, Slot>,
    lane_bits: Parameter<4>,
    group_mask: Parameter<16>,
}

impl Pass {
    /// `rounds` is the clocks that the tournament takes.
    pub fn new(core: Core, rounds: usize) -> Self {
        Self {
            slots: vec![DFF::default(); LANE_STAGES + rounds + 1],
            lane_bits: Parameter::new(clog2(core.lanes())),
            group_mask: Parameter::new(core.capacity() / core.lanes() - 1),
            ..Self::default()
        }
    }
}

impl Logic for Pass {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_group, has_ended, is_passing, is_issuing, to_issue);
        dff_setup!(self, clock, lucky_lane, winner, applied);
        for i in 0..self.slots.len() {
            self.slots[i].clock.next = self.clock.val();
        }
        for i in 1..self.slots.len() {
            self.slots[i].d.next = self.slots[i - 1].q.val();
        }
        self.last_group.d.next =
            ((self.size.val() >> self.lane_bits.val()) - 1) & self.group_mask.val();
        self.following.next = (self.slots[0].q.val().group + 1) & self.group_mask.val();
        if self.slots[0].q.val().group == self.last_group.q.val() {
            self.following.next = 0.into();
        }

        self.slots[0].d.next = self.slots[0].q.val();
        self.slots[0].d.next.valid = self.is_issuing.q.val();
        self.slots[0].d.next.is_last = self.is_issuing.q.val() && !self.to_issue.q.val().any();
        if self.is_issuing.q.val() {
            self.slots[0].d.next.group = self.following.val();
            self.to_issue.d.next = (self.to_issue.q.val() - 1) & self.group_mask.val();
            self.is_issuing.d.next = self.to_issue.q.val().any();
        }
        if self.launch.val() || (self.has_ended.q.val() && self.searching.val()) {
            self.is_passing.d.next = true;
            self.is_issuing.d.next = true;
            self.to_issue.d.next = self.last_group.q.val();
            self.lucky_lane.d.next = self.random.val().get_bits::<5>(8);
        }

        // One pass, to name the last index.
        for last in (self.slots.len() - 1)..self.slots.len() {
            self.judged.next = self.slots[last - 1].q.val();
            self.finished.next = self.slots[last].q.val();
        }
        if !self.winner.q.val().valid {
            self.winner.d.next.valid = self.judged.val().valid && self.champion.val().accepted;
            self.winner.d.next.clears = self.champion.val().is_set;
            self.winner.d.next.group = self.judged.val().group;
            self.winner.d.next.lane = self.champion.val().lane;
        }
        self.ends.next = self.finished.val().is_last;
        self.has_ended.d.next = self.ends.val();
        if self.ends.val() {
            self.is_passing.d.next = false;
            self.winner.d.next.valid = false;
            self.applied.d.next.valid = self.winner.q.val().valid;
            self.applied.d.next.clears = false;
            if self.winner.q.val().valid {
                self.applied.d.next = self.winner.q.val();
                self.slots[0].d.next.group = self.winner.q.val().group;
            }
        }
        if !self.running.val() {
            self.applied.d.next.valid = false;
            self.applied.d.next.clears = false;
            self.slots[0].d.next.group = self.last_group.q.val();
        }

        self.next_group.next = self.following.val();
        self.group.next = self.slots[0].q.val().group;
        self.third.next = self.slots[2].q.val();
        self.favourite.next = self.lucky_lane.q.val();
        self.has_winner.next = self.winner.q.val().valid;
        self.flip.next = self.applied.q.val();
        self.busy.next = self.is_passing.q.val();
    }
}
