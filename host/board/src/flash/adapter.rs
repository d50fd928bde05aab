//! The USB adapters through which boards are loaded.

use std::fmt;
use std::str::FromStr;

use hopsum_link::PortInfo;

use crate::Board;

/// The bridge with two interfaces, of which the second is the UART.
const FT2232: (u16, u16) = (0x0403, 0x6010);

/// An adapter's place on USB, written `BUS:DEVICE` in decimal. Not every board has a serial
/// number, and openFPGALoader does not go by it on an iCE40.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Adapter {
    bus: u8,
    device: u8,
}

impl FromStr for Adapter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once(':').map(|(bus, device)| (bus.parse(), device.parse()));
        match numbers {
            Some((Ok(bus), Ok(device))) => Ok(Self { bus, device }),
            _ => Err("expected BUS:DEVICE, as `openFPGALoader --scan-usb` lists them"),
        }
    }
}

/// Without leading zeros, after which the loader would read octal.
impl fmt::Display for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.bus, self.device)
    }
}

/// An attached adapter of a board's kind.
pub(super) struct Sighting {
    /// `None` if the loader may not open it.
    pub adapter: Option<Adapter>,
    pub description: String,
}

/// Reads the lines of `--scan-usb`, such as `001 008    0x0403:0x6010 FTDI2232  maker serial name`.
pub(super) fn sightings(scan: &str, board: &Board) -> Vec<Sighting> {
    let id = format!("0x{:04x}:0x{:04x}", board.usb_id.0, board.usb_id.1);
    let sighting = |line: &str| {
        let (place, rest) = line.split_once(&id)?;
        let adapter = Vec::from_iter(place.split_whitespace()).join(":").parse::<Adapter>().ok();
        let names = Vec::from_iter(rest.split_whitespace().skip(1)).join(" ");
        let description = match adapter {
            Some(adapter) => format!("{adapter} ({names})"),
            None => "one that cannot be opened".to_owned(),
        };
        Some(Sighting { adapter, description })
    };
    scan.lines().filter_map(sighting).collect()
}

impl Board {
    /// How many adapters like this board's the serial ports belong to, at least.
    pub(super) fn adapters_behind(&self, ports: &[PortInfo]) -> usize {
        self.ports(ports).count().div_ceil(self.ports_per_adapter())
    }

    /// The board's UART, if `ports` has those of just one adapter like this board's.
    pub fn uart<'a>(&self, ports: &'a [PortInfo]) -> Option<&'a str> {
        uart_among(&Vec::from_iter(self.ports(ports)), self.ports_per_adapter())
    }

    fn ports<'a>(&self, ports: &'a [PortInfo]) -> impl Iterator<Item = &'a str> {
        let alike = ports.iter().filter(|port| port.usb_id == Some(self.usb_id));
        // macOS lists each port a second time, for dialling in.
        alike.map(|port| &*port.name).filter(|name| !name.starts_with("/dev/tty."))
    }

    fn ports_per_adapter(&self) -> usize {
        if self.usb_id == FT2232 { 2 } else { 1 }
    }
}

fn uart_among<'a>(names: &[&'a str], per_adapter: usize) -> Option<&'a str> {
    let last = names.iter().max_by_key(|name| (name.len(), **name))?;
    (names.len() <= per_adapter).then_some(*last)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_uart_is_the_last_port_of_the_only_adapter() {
        assert_eq!(uart_among(&["/dev/ttyUSB10", "/dev/ttyUSB9"], 2), Some("/dev/ttyUSB10"));
        assert_eq!(uart_among(&["/dev/ttyUSB1"], 2), Some("/dev/ttyUSB1"));
        assert_eq!(uart_among(&["COM3", "COM4"], 1), None);
        assert_eq!(uart_among(&[], 1), None);
    }
}
