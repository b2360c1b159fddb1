//! What each controller's addresses mean, read from the TOML in `maps/` or from a user's file.
//!
//! `load` turns files into a [`Model`], and `catalogue` finds one. `select` goes from words to
//! points, and `plan` from points to requests. `docs/map-format.md` describes the format.

pub mod catalogue;
mod command;
mod condition;
pub mod criterion;
mod effect;
pub mod exceptions;
pub mod exercise;
mod guess;
pub mod identification;
mod labels;
pub mod layout;
mod level;
mod load;
mod mode;
mod model;
pub mod plan;
mod point;
mod reading;
mod report;
pub mod role;
mod rule;
pub mod search;
pub mod select;
pub mod summary;
mod switches;
mod wiring;

pub use command::{Command, Press};
pub use condition::{Condition, Need, Needs, Scope};
pub use effect::{Effect, Sought};
pub use level::Level;
pub use mode::Mode;
pub use model::Model;
#[cfg(test)]
pub use point::Access;
pub use point::{Class, Point, Sign, Summary};
pub use reading::{Reading, active_alarms};
pub use rule::Rule;
pub use wiring::{Phase, Wiring};

#[cfg(test)]
mod tests;
