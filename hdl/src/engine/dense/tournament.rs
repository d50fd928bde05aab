//! Picks one of a group's accepted flips: that of the lane whose number differs least, by
//! exclusive or, from a random favourite's.

use rust_hdl::prelude::*;

use crate::engine::parameter::Parameter;

/// One lane's trial.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(in crate::engine) struct Entrant {
    pub accepted: Bit,
    pub is_set: Bit,
    pub lane: Bits<5>,
}

/// One match, which takes one clock.
#[derive(LogicBlock, Default)]
pub(in crate::engine) struct Contest<const F: usize> {
    pub clock: Signal<In, Clock>,
    pub favourite: Signal<In, Bits<5>>,
    pub left: Signal<In, Entrant>,
    pub left_cost: Signal<In, Bits<F>>,
    pub right: Signal<In, Entrant>,
    pub right_cost: Signal<In, Bits<F>>,
    pub winner: Signal<Out, Entrant>,
    pub cost: Signal<Out, Bits<F>>,
    held: DFF<Entrant>,
    held_cost: DFF<Bits<F>>,
    /// The bit of a lane's number that tells the two sides apart.
    side: Parameter<3>,
}

/// The matches between this many lanes, as a heap.
pub(in crate::engine) fn contests<const F: usize>(lanes: usize) -> Vec<Contest<F>> {
    let side = |place: usize| (lanes.ilog2() - 1 - place.ilog2()) as usize;
    (1..lanes)
        .map(|place| Contest { side: Parameter::new(side(place)), ..Contest::default() })
        .collect()
}

impl<const F: usize> Logic for Contest<F> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held, held_cost);
        if self.right.val().accepted
            && (!self.left.val().accepted || self.favourite.val().get_bit(self.side.val().index()))
        {
            self.held.d.next = self.right.val();
            self.held_cost.d.next = self.right_cost.val();
        } else {
            self.held.d.next = self.left.val();
            self.held_cost.d.next = self.left_cost.val();
        }
        self.winner.next = self.held.q.val();
        self.cost.next = self.held_cost.q.val();
    }
}
