//! Simulated controllers on a simulated line.
//!
//! A `controller` answers requests from its `machine`'s memory. Behind that, a `site` moves a
//! `plant` through time, by the `behaviour` that `maps/simulation.toml` gives the model and by the
//! user's `scenario`. `faults` spoils replies by name, and `wire` gives bytes their time and lets
//! them collide. None of them does I/O: the wire is a link's peer in this process, or is served on
//! a `pty`.

mod behaviour;
mod controller;
mod display;
mod faults;
mod machine;
mod memory;
mod plant;
#[cfg(unix)]
pub mod pty;
mod rule;
mod scenario;
mod site;
mod spec;
mod wire;

pub use spec::Spec;
pub use wire::Wire;

#[cfg(test)]
mod life_tests;
#[cfg(test)]
mod tests;
