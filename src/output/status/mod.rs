//! "How is this set doing?" on one screen, for `status` and the dashboard.
//!
//! It knows no model. `maps/common/status.toml` names what is shown, and each map adds the states
//! that must never be left out.

mod gauges;
mod line;
mod phases;
mod screen;
mod state;

pub use screen::{Brevity, Summary, points};

#[cfg(test)]
mod tests;
