//! What a controller asks of its plant, and what the plant says of itself.

use std::collections::BTreeSet;
use std::time::Duration;

/// The names of what is true now. `maps/simulation.toml` lists them.
pub type Facts = BTreeSet<String>;

/// The rules of these names in `maps/simulation.toml`, worked out.
#[derive(Debug, Clone, Copy)]
pub struct Orders {
    pub run_now: bool,
    pub run_after_delay: bool,
    pub stop_at_once: bool,
    pub shutdown: bool,
    pub mains_failed: bool,
    pub transfers_by_itself: bool,
    pub gen_wanted: bool,
    pub close_gen_now: bool,
    pub close_mains_now: bool,
    pub open_gen_now: bool,
}

/// The controller's settings.
#[derive(Debug, Clone, Default)]
pub struct Delays {
    pub start: Duration,
    pub preheat: Duration,
    pub fire: Duration,
    pub crank: Duration,
    pub crank_rest: Duration,
    pub crank_attempts: u32,
    pub idle: Duration,
    pub warm_up: Duration,
    pub cool_down: Duration,
    pub stop: Duration,
    /// For each generator.
    pub to_gen: [Duration; 2],
    pub to_mains: Duration,
    pub off_position: Duration,
    /// How long each of two generators stays on duty.
    pub period: [Duration; 2],
}
