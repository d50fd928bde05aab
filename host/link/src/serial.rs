//! Serial ports.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort, SerialPortType};

use crate::{Line, LinkError};

/// Without flow control, a port that takes no byte for this long is not coming back.
const SEND_TIMEOUT: Duration = Duration::from_secs(2);

/// A serial port, held exclusively.
pub struct SerialLine(Box<dyn SerialPort>);

impl SerialLine {
    /// Opens the port as 8N1 without flow control, and drops what it had received.
    ///
    /// # Errors
    /// If the port is missing, busy, forbidden or no serial port.
    pub fn open(path: &Path, baud: u32) -> Result<Self, LinkError> {
        let name = path.to_string_lossy();
        let opened =
            serialport::new(name.clone(), rate_to_ask(path, baud, std::env::consts::OS)).open();
        let cleared = opened.and_then(|port| port.clear(ClearBuffer::Input).map(|()| port));
        cleared.map(Self).map_err(|error| explain(name.into_owned(), &error))
    }
}

/// macOS refuses to set the rate of a pseudo-terminal, and serialport skips that for a rate of 0.
fn rate_to_ask(path: &Path, baud: u32, system: &str) -> u32 {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let number = target.to_str().and_then(|name| name.strip_prefix("/dev/ttys"));
    if system == "macos" && number.is_some_and(|number| number.parse::<u32>().is_ok()) {
        0
    } else {
        baud
    }
}

fn explain(port: String, error: &serialport::Error) -> LinkError {
    use serialport::ErrorKind::{Io, NoDevice};
    // Windows reports a missing port and a busy one alike.
    let is_listed = || list_ports().is_ok_and(|ports| ports.iter().any(|p| p.name == port));
    match error.kind() {
        Io(ErrorKind::NotFound) => LinkError::NoPort(port),
        Io(ErrorKind::PermissionDenied) => LinkError::Permission(port),
        NoDevice if cfg!(windows) && !is_listed() => LinkError::NoPort(port),
        NoDevice => LinkError::PortBusy(port),
        _ => LinkError::NotSerial { port, cause: error.to_string() },
    }
}

impl Line for SerialLine {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.set_timeout(SEND_TIMEOUT)?;
        self.0.write_all(bytes)
    }

    fn receive(&mut self, received: &mut Vec<u8>, deadline: Instant) -> io::Result<()> {
        let mut buffer = [0; 512];
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            // To Windows a time-out of zero means none.
            self.0.set_timeout(left.max(Duration::from_millis(1)))?;
            match self.0.read(&mut buffer) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => {
                    received.extend(&buffer[..count]);
                    break;
                }
                Err(e) if matches!(e.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
                Err(e) => return Err(e),
            }
        }
        Ok(())
    }

    fn pause(&mut self, at_most: Duration) -> io::Result<()> {
        std::thread::sleep(at_most);
        Ok(())
    }
}

/// A serial port that the system knows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortInfo {
    /// What `--port` takes.
    pub name: String,
    /// The USB vendor and product numbers, if it is on USB.
    pub usb_id: Option<(u16, u16)>,
    /// The product name that the device gives.
    pub product: Option<String>,
}

/// Lists the serial ports, by name, without opening any.
///
/// # Errors
/// If the system cannot be asked.
pub fn list_ports() -> Result<Vec<PortInfo>, LinkError> {
    // serialport panics without this folder, which some containers lack.
    if cfg!(target_os = "linux") && Path::new("/sys/class/tty").read_dir().is_err() {
        return Ok(Vec::new());
    }
    let ports = serialport::available_ports().map_err(|e| LinkError::Listing(e.to_string()))?;
    let describe = |port: serialport::SerialPortInfo| {
        let (usb_id, product) = match port.port_type {
            SerialPortType::UsbPort(usb) => (Some((usb.vid, usb.pid)), usb.product),
            _ => (None, None),
        };
        PortInfo { name: port.port_name, usb_id, product }
    };
    let mut ports: Vec<PortInfo> = ports.into_iter().map(describe).collect();
    ports.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(ports)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_pseudo_terminal_on_macos_is_opened_without_a_rate() {
        let rate = |path, system| rate_to_ask(Path::new(path), 9600, system);
        assert_eq!(rate("/dev/ttys012", "macos"), 0);
        assert_eq!(rate("/dev/tty.usbserial-12", "macos"), 9600);
        assert_eq!(rate("/dev/ttys012", "linux"), 9600);
    }

    // The superuser may open anything, so this cannot be provoked on a real port everywhere.
    #[test]
    fn a_missing_permission_comes_with_its_remedy() {
        let denied = io::Error::from(ErrorKind::PermissionDenied).into();
        let message = explain("/dev/ttyUSB1".to_owned(), &denied).to_string();
        assert!(message.starts_with("no permission to open /dev/ttyUSB1; "), "{message}");
        assert_eq!(message.contains("dialout"), cfg!(target_os = "linux"));
    }
}
