//! Simulated controllers on a simulated line.
//!
//! A `controller` answers requests from its map, `machine` makes its values follow the mode,
//! `faults` spoils replies by name, and `wire` gives bytes their time and lets them collide. None of
//! them does I/O: the wire is a link's peer in this process, or is served on a `pty`.

mod behaviour;
mod controller;
mod faults;
mod machine;
#[cfg(unix)]
pub mod pty;
mod spec;
mod wire;

pub use spec::Spec;
pub use wire::Wire;

#[cfg(test)]
mod tests;
