pub mod board;
pub mod check;
pub mod compare;
pub mod completions;
pub mod export;
pub mod import;
pub mod qubo;
pub mod solve;
