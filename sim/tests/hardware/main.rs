//! The gateware behind the real driver: in rust-hdl, in Verilator and as a synthesised netlist.

mod cases;
mod cosim;
mod faults;
mod line;
mod model;
mod protocol;
mod twin;
mod version1;
