//! A register at the far end of a long wire.

use rust_hdl::prelude::*;

/// A flip-flop that synthesis may not merge with others that have the same input. Each part of a
/// design that spans the chip takes its signals from its own, which the placer puts beside it.
#[derive(LogicBlock, Default)]
pub(super) struct Repeater<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    /// `d` one clock later; zero at power-on.
    pub q: Signal<Out, T>,
}

impl<T: Synth> Logic for Repeater<T> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom("initial q = 0;\n(* keep *) always @(posedge clock) q <= d;".to_owned())
    }
}
