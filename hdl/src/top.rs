//! The top module of a board: its PLL and the polarity of its LEDs around the [`System`].

use hopsum_link::protocol::Identity;
use rust_hdl::prelude::*;

use crate::System;
use crate::pll::{Pll, PllKind, UnreachableClock};

/// How a board is wired, apart from its pin numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wiring {
    /// The frequency on the `oscillator` pin.
    pub oscillator_hz: u32,
    /// The PLL that multiplies it.
    pub pll: PllKind,
    /// Whether a low pin lights an LED.
    pub leds_active_low: bool,
    has_esp32: bool,
}

impl Wiring {
    /// A board whose LEDs are lit by a high pin.
    pub const fn new(oscillator_hz: u32, pll: PllKind) -> Self {
        Self { oscillator_hz, pll, leds_active_low: false, has_esp32: false }
    }

    /// The same, with LEDs that are lit by a low pin.
    #[must_use]
    pub const fn with_leds_active_low(self) -> Self {
        Self { leds_active_low: true, ..self }
    }

    /// The same, with the ULX3S's ESP32, whose stock firmware loads a bitstream of its own if
    /// its GPIO 0 stays low. That pin has moved between revisions, so two ports are held high.
    #[must_use]
    pub const fn with_esp32(self) -> Self {
        Self { has_esp32: true, ..self }
    }
}

#[derive(LogicBlock)]
struct Top {
    pub oscillator: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    pub led_ready: Signal<Out, Bit>,
    pub led_busy: Signal<Out, Bit>,
    pll: Pll,
    system: System,
    led_off: Constant<Bit>,
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.pll.oscillator.next = self.oscillator.val();
        self.system.clock.next = self.pll.clock.val();
        self.system.locked.next = self.pll.locked.val();
        self.system.rx.next = self.rx.val();
        self.tx.next = self.system.tx.val();
        self.led_ready.next = self.system.led_ready.val() ^ self.led_off.val();
        self.led_busy.next = self.system.led_busy.val() ^ self.led_off.val();
    }
}

#[derive(LogicBlock)]
struct TopWithEsp32 {
    pub oscillator: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    pub led_ready: Signal<Out, Bit>,
    pub led_busy: Signal<Out, Bit>,
    pub wifi_gpio0_v30: Signal<Out, Bit>,
    pub wifi_gpio0_v31: Signal<Out, Bit>,
    fpga: Top,
}

impl Logic for TopWithEsp32 {
    #[hdl_gen]
    fn update(&mut self) {
        self.fpga.oscillator.next = self.oscillator.val();
        self.fpga.rx.next = self.rx.val();
        self.tx.next = self.fpga.tx.val();
        self.led_ready.next = self.fpga.led_ready.val();
        self.led_busy.next = self.fpga.led_busy.val();
        self.wifi_gpio0_v30.next = true;
        self.wifi_gpio0_v31.next = true;
    }
}

fn generate(mut top: impl Block) -> String {
    top.connect_all();
    generate_verilog(&top)
}

/// The Verilog of a whole bitstream. Its module `top` has the ports `oscillator`, `rx`, `tx`,
/// `led_ready` and `led_busy`, and with an ESP32 also `wifi_gpio0_v30` and `wifi_gpio0_v31`.
///
/// # Errors
/// If the PLL cannot make the identity's clock exactly.
pub fn verilog(wiring: Wiring, identity: &Identity) -> Result<String, UnreachableClock> {
    let top = Top {
        oscillator: Signal::default(),
        rx: Signal::default(),
        tx: Signal::default(),
        led_ready: Signal::default(),
        led_busy: Signal::default(),
        pll: Pll::new(wiring.pll, wiring.oscillator_hz, identity.clock_hz)?,
        system: System::new(identity),
        led_off: Constant::new(wiring.leds_active_low),
    };
    if !wiring.has_esp32 {
        return Ok(generate(top));
    }
    Ok(generate(TopWithEsp32 {
        oscillator: Signal::default(),
        rx: Signal::default(),
        tx: Signal::default(),
        led_ready: Signal::default(),
        led_busy: Signal::default(),
        wifi_gpio0_v30: Signal::default(),
        wifi_gpio0_v31: Signal::default(),
        fpga: top,
    }))
}
