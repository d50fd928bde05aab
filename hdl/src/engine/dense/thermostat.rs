//! How far uphill a flip may go: noise plus the escape offset.
//!
//! For each group the noise rises by the heat, or one time in four falls to zero. It is therefore
//! distributed geometrically, which gives the Metropolis rule at a temperature of about 3.5 heats
//! with no table and no multiplier. The escape offset rises by the heat after each step that
//! finds no flip. Both start from zero in each stage, and stay there if its heat is zero.

use hopsum_twin::Core;
use hopsum_twin::layout::stage;
use rust_hdl::prelude::*;

use crate::engine::parameter::Parameter;

#[derive(LogicBlock, Default)]
pub(in crate::engine) struct Thermostat<const F: usize> {
    pub clock: Signal<In, Clock>,
    pub running: Signal<In, Bit>,
    pub stage: Signal<In, Bits<64>>,
    pub stage_ends: Signal<In, Bit>,
    pub random: Signal<In, Bits<32>>,
    pub draw: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub has_flip: Signal<In, Bit>,
    /// Follows `draw` by two clocks.
    pub allowance: Signal<Out, Bits<F>>,
    noise: DFF<Bits<F>>,
    escape: DFF<Bits<F>>,
    total: DFF<Bits<F>>,
    heat: Signal<Local, Bits<F>>,
    heat_offset: Parameter<8>,
    heat_mask: Parameter<F>,
    /// The noise stops rising once this bit is set.
    ceiling: Parameter<8>,
}

impl<const F: usize> Thermostat<F> {
    pub fn new(core: Core) -> Self {
        Self {
            heat_offset: Parameter::new(stage::HEAT),
            heat_mask: Parameter::low_bits(core.heat_bits()),
            ceiling: Parameter::new(core.heat_bits()),
            ..Self::default()
        }
    }
}

impl<const F: usize> Logic for Thermostat<F> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, noise, escape, total);
        self.heat.next =
            self.stage.val().get_bits::<F>(self.heat_offset.val().index()) & self.heat_mask.val();
        if self.draw.val() {
            if !self.random.val().get_bits::<2>(0).any() {
                self.noise.d.next = 0.into();
            } else if !self.noise.q.val().get_bit(self.ceiling.val().index()) {
                self.noise.d.next = self.noise.q.val() + self.heat.val();
            }
        }
        if self.step.val() {
            self.escape.d.next = self.escape.q.val() + self.heat.val();
            if self.has_flip.val() {
                self.escape.d.next = 0.into();
            }
        }
        if !self.running.val() || (self.step.val() && self.stage_ends.val()) {
            self.noise.d.next = 0.into();
            self.escape.d.next = 0.into();
        }
        self.total.d.next = self.noise.q.val() + self.escape.q.val();
        self.allowance.next = self.total.q.val();
    }
}
