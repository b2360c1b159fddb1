//! The poll schedule, and the places that its records go to.

pub mod events;
pub mod hook;
mod log_file;
pub mod mqtt;
mod polled;
mod poller;
pub mod prometheus;
mod sample;

pub use log_file::LogFile;
pub use polled::Target;
pub use poller::Poller;
pub use sample::{Cycle, Sample};

#[cfg(test)]
mod tests;
