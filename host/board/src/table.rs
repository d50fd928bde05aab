//! The supported boards. A new one needs an entry here and a pin file in `constraints/`.

use hopsum_hdl::{PllKind, Wiring};
use hopsum_link::protocol::DEFAULT_BAUD;
use hopsum_twin::{Core, Cores};

use crate::Memory;
use crate::board::{Bitstream, Board, Family};

/// Every board that `--board` takes.
pub static BOARDS: &[Board] = &[
    Board {
        name: "icebreaker",
        title: "iCEBreaker (iCE40 UP5K)",
        family: Family::Ice40,
        synth_options: &["-spram"],
        route_options: &["--up5k", "--package", "sg48"],
        pins: include_str!("../../../constraints/icebreaker.pcf"),
        wiring: Wiring::new(12_000_000, PllKind::Ice40Pad).with_leds_active_low(),
        baud: DEFAULT_BAUD,
        loader_name: "ice40_generic",
        // Loading its SRAM needs solder jumpers.
        default_memory: Memory::Flash,
        idcode: None,
        usb_id: (0x0403, 0x6010),
        bitstreams: &[
            Bitstream { cores: &[Cores::ICEBREAKER.subset], clock_hz: 30_000_000, seed: 1 },
            Bitstream { cores: &[Cores::ICEBREAKER.dense], clock_hz: 36_000_000, seed: 1 },
        ],
    },
    Board {
        name: "hx8k",
        title: "iCE40-HX8K breakout board",
        family: Family::Ice40,
        synth_options: &[],
        route_options: &["--hx8k", "--package", "ct256"],
        pins: include_str!("../../../constraints/hx8k.pcf"),
        wiring: Wiring::new(12_000_000, PllKind::Ice40Core),
        baud: DEFAULT_BAUD,
        loader_name: "ice40_generic",
        default_memory: Memory::Sram,
        idcode: None,
        usb_id: (0x0403, 0x6010),
        bitstreams: &[
            Bitstream { cores: &[Cores::HX8K.subset], clock_hz: 67_500_000, seed: 1 },
            Bitstream { cores: &[Cores::HX8K.dense], clock_hz: 72_000_000, seed: 1 },
        ],
    },
    ULX3S,
    Board {
        name: "ulx3s-12f",
        title: "ULX3S (ECP5 12F)",
        route_options: &["--12k", "--package", "CABGA381", "--speed", "6"],
        idcode: Some(0x2111_1043),
        bitstreams: &[
            Bitstream { cores: &[Core::subset(16, 256, 64)], clock_hz: 100_000_000, seed: 1 },
            Bitstream { cores: &[Core::dense(16, 128, 16)], clock_hz: 75_000_000, seed: 1 },
        ],
        ..ULX3S
    },
    Board {
        name: "ulx3s-25f",
        title: "ULX3S (ECP5 25F)",
        route_options: &["--25k", "--package", "CABGA381", "--speed", "6"],
        idcode: Some(0x4111_1043),
        bitstreams: &[
            Bitstream { cores: &[Core::subset(26, 256, 64)], clock_hz: 100_000_000, seed: 1 },
            Bitstream { cores: &[Core::dense(16, 128, 16)], clock_hz: 75_000_000, seed: 1 },
        ],
        ..ULX3S
    },
    Board {
        name: "ulx3s-45f",
        title: "ULX3S (ECP5 45F)",
        route_options: &["--45k", "--package", "CABGA381", "--speed", "6"],
        idcode: Some(0x4111_2043),
        bitstreams: &[
            Bitstream {
                cores: &[Core::subset(20, 256, 64).with_rings(2)],
                clock_hz: 100_000_000,
                seed: 1,
            },
            Bitstream { cores: &[Cores::ULX3S.dense], clock_hz: 75_000_000, seed: 1 },
        ],
        ..ULX3S
    },
];

const ULX3S: Board = Board {
    name: "ulx3s",
    title: "ULX3S (ECP5 85F)",
    family: Family::Ecp5,
    synth_options: &[],
    route_options: &["--85k", "--package", "CABGA381", "--speed", "6"],
    pins: include_str!("../../../constraints/ulx3s.lpf"),
    wiring: Wiring::new(25_000_000, PllKind::Ecp5).with_esp32(),
    baud: DEFAULT_BAUD,
    loader_name: "ulx3s",
    default_memory: Memory::Sram,
    idcode: Some(0x4111_3043),
    usb_id: (0x0403, 0x6015),
    bitstreams: &[
        Bitstream { cores: &[Cores::ULX3S.subset], clock_hz: 100_000_000, seed: 1 },
        Bitstream { cores: &[Cores::ULX3S.dense], clock_hz: 75_000_000, seed: 1 },
        Bitstream { cores: Cores::ULX3S.narrow.as_slice(), clock_hz: 87_500_000, seed: 1 },
    ],
};
