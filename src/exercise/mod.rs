//! A test run: starts a set, watches it, and brings it back to AUTO.
//!
//! `controller` reads and writes, `state` says what a reading means for the test, `check` decides
//! whether it may begin, and `sequence` is the test itself. None of them prints or can be held up
//! by printing: all that goes through a [`Host`].

mod check;
mod controller;
mod ending;
mod host;
mod returning;
mod running;
mod sequence;
mod state;

pub use check::{Briefing, LoadPlan, start_of};
pub use controller::Controller;
pub use ending::{Afterwards, Ending, Reason};
pub use host::{Host, News, Stage};
pub use returning::PATIENCE;
pub use running::Limits;
pub use sequence::run;

#[cfg(test)]
mod tests;
