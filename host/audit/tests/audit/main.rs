//! The audit on small tables, one for each kind of structure, mistake and trap.

mod coincidences;
mod coverage;
mod engine;
mod examples;
mod ledgers;
mod meanings;
mod mistakes;
mod parts;
mod properties;
mod prose;
mod ratios;
mod rounding;
mod sides;
mod structures;
mod support;
mod ties;
