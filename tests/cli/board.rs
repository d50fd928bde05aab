//! `hopsum board`, and the backends that run the FPGA core.

mod backends;
#[cfg(unix)]
mod flash;
#[cfg(unix)]
mod port;
#[cfg(unix)]
mod terminals;
#[cfg(unix)]
mod toolchain;
