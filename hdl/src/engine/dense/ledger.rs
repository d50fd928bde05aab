//! The energy and the best energy, counted from the empty state.

use rust_hdl::prelude::*;

use crate::engine::parameter::Parameter;

#[derive(LogicBlock, Default)]
pub(in crate::engine) struct Ledger<const F: usize, const E: usize> {
    pub clock: Signal<In, Clock>,
    pub running: Signal<In, Bit>,
    /// Taken until `has_winner` rises, and booked at the next `step`.
    pub cost: Signal<In, Bits<F>>,
    pub has_winner: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub bar: Signal<In, Bits<E>>,
    /// Both are right within 4 clocks of a step.
    pub is_record: Signal<Out, Bit>,
    pub reached: Signal<Out, Bit>,
    change: DFF<Bits<E>>,
    energy: DFF<Bits<E>>,
    is_lower: DFF<Bit>,
    best: DFF<Bits<E>>,
    has_record: DFF<Bit>,
    is_below_bar: DFF<Bit>,
    difference: Signal<Local, Bits<E>>,
    cost_sign: Parameter<8>,
    sign_extension: Parameter<E>,
    sign: Parameter<8>,
}

impl<const F: usize, const E: usize> Ledger<F, E> {
    pub fn new() -> Self {
        Self {
            cost_sign: Parameter::new(F - 1),
            sign_extension: Parameter::high_bits(F),
            sign: Parameter::new(E - 1),
            ..Self::default()
        }
    }

    #[cfg(test)]
    pub fn energy(&self) -> i64 {
        (self.energy.q.val().to_u64() << (64 - E)) as i64 >> (64 - E)
    }
}

impl<const F: usize, const E: usize> Logic for Ledger<F, E> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, change, energy, is_lower, best, has_record, is_below_bar);
        if !self.has_winner.val() {
            self.change.d.next = bit_cast::<E, F>(self.cost.val());
            if self.cost.val().get_bit(self.cost_sign.val().index()) {
                self.change.d.next = bit_cast::<E, F>(self.cost.val()) | self.sign_extension.val();
            }
        }
        if self.step.val() {
            self.has_record.d.next = false;
            if self.has_winner.val() {
                self.energy.d.next = self.energy.q.val() + self.change.q.val();
            }
        }
        self.difference.next = self.energy.q.val() - self.best.q.val();
        self.is_lower.d.next = self.difference.val().get_bit(self.sign.val().index());
        if self.is_lower.q.val() {
            self.best.d.next = self.energy.q.val();
            self.has_record.d.next = true;
        }
        self.difference.next = self.best.q.val() - self.bar.val();
        self.is_below_bar.d.next = self.difference.val().get_bit(self.sign.val().index());
        if !self.running.val() {
            self.energy.d.next = 0.into();
            self.best.d.next = 0.into();
            self.has_record.d.next = true;
        }
        self.is_record.next = self.has_record.q.val();
        self.reached.next = self.is_below_bar.q.val();
    }
}
