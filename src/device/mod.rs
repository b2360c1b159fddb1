//! A controller on a bus: what it is, what it reads, and the one guarded path that writes to it.

mod any_line;
pub mod clock;
mod command;
mod continuity;
mod controller;
mod error;
mod evidence;
mod execute;
mod fingerprint;
mod first_read;
pub mod identify;
pub mod identity;
pub mod line_search;
mod local_time;
mod meaning;
mod mode;
mod probe;
mod proof;
mod read;
mod read_limit;
mod register_fit;
mod write;

pub use any_line::call_at_any_line;
pub use command::find_command;
pub use controller::{Basis, Device};
pub use error::DeviceError;
pub use execute::{Change, Plan, Progress, Step, changed_nothing, in_doubt};
pub use identity::Identity;
#[cfg(test)]
pub use local_time::LocalTime;
pub use read::Snapshot;

#[cfg(test)]
mod tests;
